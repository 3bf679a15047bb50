//! One run of the generator: a leftmost derivation, made only of choices that can still succeed.
//!
//! The tables rule out every choice that would break a constraint. What they cannot foresee is the
//! lexer, so when a token will not be read back, the run goes back a little and draws again.

use std::ops::Range;

use super::draw::Draw;
use super::feasible::Goals;
use super::plan::{LEAF, Plan};
use super::pool::Pool;
use super::resolve::Stage;
use super::split::{Need, Portion, split};
use super::style::{EVEN, Setting};
use super::writer::{Clash, Mark, Meant, Writer};
use crate::grammar::{
    Derivation, Matching, NonterminalId, ProductionId, Repeat, Role, Step, Symbol, Terminal, TerminalId,
};
use crate::recognize::lexer::{Dfa, Token};
use crate::source::{Budget, Limit, Stop};

/// An alternative whose smallest tree is this much larger than another's is never drawn.
pub const TOO_LARGE: u32 = 20_000 * LEAF;

/// A text, and the derivation that made it.
#[derive(Debug, Default)]
pub struct Draft {
    pub text: String,
    pub steps: Derivation,
    /// What each step had to meet.
    pub needs: Vec<Need>,
    pub tokens: Vec<Token>,
    /// The terminals that were spelled: which, their bytes, and their steps.
    pub spelled: Vec<(TerminalId, Range<u32>, Range<usize>)>,
    /// How often brackets had to go where nobody would put them.
    pub blemishes: u32,
}

/// How a run departs from the usual odds, after others have failed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Temper {
    Usual,
    /// As small a tree as can be.
    Frugal,
    /// Longer tokens, and any character.
    Bold,
}

#[derive(Clone, Copy)]
enum Task {
    Derive {
        symbol: Symbol,
        need: Need,
        setting: Setting,
        rounds: Option<u32>,
    },
    /// The spelling that began at this step is complete.
    Write {
        terminal: TerminalId,
        first_step: usize,
    },
    /// The brackets that opened at this leaf are closed.
    Close {
        first_leaf: u32,
    },
    /// The text from this byte on is complete, and must not be one of `barred`'s.
    Check {
        barred: NonterminalId,
        first_byte: usize,
    },
}

/// An entry of a stack whose popped entries stay, so that any earlier state of it can be returned to.
#[derive(Clone, Copy)]
struct Pending {
    task: Task,
    below: Option<u32>,
    /// What this task and all below it have been promised.
    repetitions: u32,
    fuel: u32,
}

#[derive(Clone, Copy, Default)]
struct Progress {
    top: Option<u32>,
    met: Goals,
    repetitions: u32,
    /// Fuel that an earlier symbol had no use for.
    unused_fuel: u32,
    leaves: u32,
    /// The leaves of the brackets that were closed last.
    enclosed: (u32, u32),
    blemishes: u32,
}

struct Checkpoint {
    progress: Progress,
    mark: Mark,
    /// The lengths of the stack's arena, the steps and the spelled terminals.
    lengths: [usize; 3],
}

pub struct Sampler<'a> {
    stage: &'a Stage,
    plan: &'a Plan,
    draw: Draw<'a>,
    temper: Temper,
    budget: &'a Budget,
    writer: Writer<'a>,
    draft: Draft,
    stack: Vec<Pending>,
    now: Progress,
    checkpoints: Vec<Checkpoint>,
    /// The token being spelled, and whether it counts on the end of the text.
    piece: Option<(String, bool)>,
    spare_piece: String,
    options: Vec<(ProductionId, u32, u64)>,
    portions: Vec<Portion>,
    /// Clashes since the run last got further than ever before.
    setbacks: u32,
}

enum Halt {
    Clash(Clash),
    Stop(Stop),
}

impl<'a> Sampler<'a> {
    pub fn new(stage: &'a Stage, draw: Draw<'a>, temper: Temper, dfa: &'a mut Dfa, budget: &'a Budget) -> Self {
        let plan = stage.plan();
        Self {
            stage,
            plan,
            draw,
            temper,
            budget,
            writer: Writer::new(&plan.lexicon, plan.recognizer.lexer.as_ref(), dfa),
            draft: Draft {
                steps: Vec::with_capacity(256),
                needs: Vec::with_capacity(256),
                spelled: Vec::with_capacity(32),
                ..Draft::default()
            },
            stack: Vec::with_capacity(256),
            now: Progress::default(),
            checkpoints: Vec::with_capacity(128),
            piece: None,
            spare_piece: String::new(),
            options: Vec::new(),
            portions: Vec::new(),
            setbacks: 0,
        }
    }

    /// Adds the steps that it takes to `work`.
    pub fn run(mut self, work: &mut usize) -> Result<Result<Draft, Clash>, Stop> {
        const MOST_SETBACKS: u32 = 60;
        self.start();
        let (mut furthest, mut steps) = (0, 0);
        while let Some(top) = self.now.top {
            let Pending { task, below, .. } = self.stack[top as usize];
            if self.piece.is_none() && self.is_checkpoint(task) {
                let lengths = [self.stack.len(), self.draft.steps.len(), self.draft.spelled.len()];
                self.checkpoints.push(Checkpoint { progress: self.now, mark: self.writer.mark(), lengths });
            }
            self.now.top = below;
            (steps, *work) = (steps + 1, *work + 1);
            self.budget.check(Limit::OutputSteps, steps)?;
            match self.perform(task) {
                Ok(())
                    if self.setbacks > 0 && self.writer.tokens.len().max(self.draft.spelled.len()) > furthest + 1 =>
                {
                    self.setbacks = 0
                }
                Ok(()) => {}
                Err(Halt::Stop(stop)) => return Err(stop),
                Err(Halt::Clash(clash)) => {
                    furthest = furthest.max(self.writer.tokens.len()).max(self.draft.spelled.len());
                    self.setbacks += 1;
                    if self.setbacks > MOST_SETBACKS || !self.go_back() {
                        return Ok(Err(clash));
                    }
                }
            }
        }
        Ok(Ok(Draft {
            text: self.writer.text,
            tokens: self.writer.tokens,
            blemishes: self.now.blemishes,
            ..self.draft
        }))
    }

    fn start(&mut self) {
        let (stage, counts) = (self.stage, &self.stage.token_counts);
        let tokens = counts.get(self.draw.any_of(counts.len())).copied();
        let need = Need { room: stage.max_depth + 1, goals: stage.goals(), tokens, repetitions: 0 };
        let spread = u64::from(self.plan.style.spread) * if self.draw.whim(20) == 0 { 2 } else { 1 };
        let extra = if self.temper == Temper::Frugal { 0 } else { (spread / 3 + self.draw.whim(spread)) as u32 * LEAF };
        let least = stage.tables.cost(self.plan.root(), need.room, need.goals).size;
        let fuel = tokens.map_or(least.saturating_add(extra), |tokens| tokens.saturating_mul(LEAF));
        let setting = Setting { fuel, is_enclosed: true, is_last: true, is_repeated: false };
        self.push(Task::Derive { symbol: Symbol::Nonterminal(NonterminalId::default()), need, setting, rounds: None });
    }

    fn is_checkpoint(&self, task: Task) -> bool {
        let cfg = self.plan.cfg();
        self.draw.is_random()
            && match task {
                Task::Derive { symbol: Symbol::Nonterminal(id), .. } => {
                    cfg.productions_of(id).len() > 1 || self.plan.pool(id).is_some() || id.index() == 0
                }
                Task::Derive { symbol: Symbol::Terminal(id), .. } => {
                    !matches!(cfg.terminal(id), Terminal::Literal(..) | Terminal::Eof)
                }
                _ => false,
            }
    }

    /// Goes back one choice at first, and ever further while that does not help.
    fn go_back(&mut self) -> bool {
        let distance = self.draw.whim(1 << (self.setbacks.saturating_sub(2) / 3).min(20)) as usize;
        self.checkpoints.truncate(self.checkpoints.len().saturating_sub(distance).max(1));
        let Some(Checkpoint { progress, mark, lengths: [stack, steps, spelled] }) = self.checkpoints.pop() else {
            return false;
        };
        self.writer.rewind(&mark);
        self.stack.truncate(stack);
        self.draft.steps.truncate(steps);
        self.draft.needs.truncate(steps);
        self.draft.spelled.truncate(spelled);
        (self.now, self.piece) = (progress, None);
        true
    }

    fn is_bold(&self) -> bool {
        self.temper == Temper::Bold || (self.setbacks > 8 && self.setbacks % 2 == 0)
    }

    /// The repetitions and the fuel that the waiting tasks have been promised.
    fn promised(&self) -> (u32, u32) {
        self.now.top.map_or((0, 0), |top| (self.stack[top as usize].repetitions, self.stack[top as usize].fuel))
    }

    fn push(&mut self, task: Task) {
        let (mut repetitions, mut fuel) = self.promised();
        if let Task::Derive { need, setting, .. } = task {
            (repetitions, fuel) = (repetitions + need.repetitions, fuel.saturating_add(setting.fuel));
        }
        self.stack.push(Pending { task, below: self.now.top, repetitions, fuel });
        self.now.top = Some(self.stack.len() as u32 - 1);
    }

    fn record(&mut self, step: Step, need: Need) {
        self.draft.steps.push(step);
        self.draft.needs.push(need);
    }

    fn perform(&mut self, task: Task) -> Result<(), Halt> {
        let cfg = self.plan.cfg();
        match task {
            Task::Derive { symbol, mut need, setting, rounds } => {
                need.repetitions = self.stage.repetitions.saturating_sub(self.now.repetitions + self.promised().0);
                match symbol {
                    Symbol::Nonterminal(id) => self.expand(id, need, setting, rounds),
                    Symbol::Terminal(terminal) => match cfg.spellings[terminal.index()] {
                        Some(id) => {
                            self.push(Task::Write { terminal, first_step: self.draft.steps.len() });
                            self.spare_piece.clear();
                            self.piece = Some((std::mem::take(&mut self.spare_piece), false));
                            self.expand(id, need, Setting { fuel: 4 * LEAF, ..Setting::default() }, None)
                        }
                        None => self.terminal(terminal, need),
                    },
                }
            }
            Task::Write { terminal, first_step } => self.write_piece(terminal, first_step),
            Task::Close { first_leaf } => {
                let (inner, is_whole) =
                    ((first_leaf + 1, self.now.leaves - 1), first_leaf == 0 && self.promised().1 <= LEAF);
                self.now.blemishes += u32::from(inner.1 <= inner.0 + 1 || inner == self.now.enclosed || is_whole);
                self.now.enclosed = (first_leaf, self.now.leaves);
                Ok(())
            }
            Task::Check { barred, first_byte } => {
                let is_barred = self
                    .plan
                    .recognizer
                    .is_barred(barred, &self.writer.text[first_byte..], self.budget)
                    .map_err(Halt::Stop)?;
                if is_barred { Err(Halt::Clash(Clash::Excepted)) } else { Ok(()) }
            }
        }
    }

    fn expand(
        &mut self,
        id: NonterminalId,
        mut need: Need,
        mut setting: Setting,
        rounds: Option<u32>,
    ) -> Result<(), Halt> {
        let (plan, tables, role) = (self.plan, &self.stage.tables, self.plan.cfg().nonterminal(id).role);
        // A goal that was met elsewhere binds this subtree no longer.
        let freed = Need { goals: need.goals & !self.now.met, ..need };
        if freed.goals != need.goals && (need.tokens.is_none() || tables.meeting(plan.node(id), freed).is_some()) {
            need = freed;
        }
        if matches!(role, Role::Token(_) | Role::Pattern) {
            need.tokens = need.tokens.map(|_| 0);
        }
        if let Some(rule) = plan.rule(id) {
            let met = tables.met_by(rule, need.room);
            (self.now.met, need.goals, need.room) =
                (self.now.met | met, need.goals & !met, need.room.saturating_sub(1));
            if let Some(pool) = plan.pools.get(&rule) {
                return self.pooled(id, pool, need);
            }
        }
        if plan.style.absorbs(Symbol::Nonterminal(id)) && need.tokens.is_none() {
            setting.fuel = setting.fuel.saturating_add(std::mem::take(&mut self.now.unused_fuel));
        }
        let rounds = match role {
            Role::Repeat(Repeat::Star | Repeat::Plus, _) => rounds.or_else(|| Some(self.rounds(id, need, setting))),
            _ => None,
        };
        let production = self.choose(id, need, setting, rounds).ok_or(Halt::Clash(Clash::Excepted))?;
        self.record(Step::Expand(production), need);
        if plan.cfg().repeats(production) {
            (self.now.repetitions, need.repetitions) = (self.now.repetitions + 1, need.repetitions - 1);
        }
        if let Role::Except(barred) = role {
            self.push(Task::Check { barred, first_byte: self.writer.text.len() });
        }
        if plan.style.is_grouping(production) {
            self.push(Task::Close { first_leaf: self.now.leaves });
        }
        setting.is_repeated |= rounds.is_some() && self.piece.is_some();
        self.push_symbols(production, need, setting, rounds);
        Ok(())
    }

    /// How many repetitions a loop would like. It leaves those who come later their part of the budget.
    fn rounds(&mut self, id: NonterminalId, need: Need, setting: Setting) -> u32 {
        let (plan, tables) = (self.plan, &self.stage.tables);
        let Some(more) = plan.cfg().productions_of(id).next() else { return 0 };
        let sizes = [0, 1].map(|place| tables.cost(plan.parts(more)[place].0, need.room, 0).size);

        let liked = plan.style.rounds(plan.cfg(), more, sizes, setting, &mut self.draw);
        if self.is_bold() {
            return liked + self.draw.whim(3) as u32;
        }
        let (own, later) = (u64::from(setting.fuel.max(LEAF)), u64::from(self.promised().1));
        let fair = (u64::from(need.repetitions) * own + self.draw.whim(own + later)) / (own + later);
        if self.temper == Temper::Frugal { 0 } else { liked.min(fair as u32) }
    }

    fn choose(&mut self, id: NonterminalId, need: Need, setting: Setting, rounds: Option<u32>) -> Option<ProductionId> {
        let (plan, cfg, tables) = (self.plan, self.plan.cfg(), &self.stage.tables);
        if cfg.productions_of(id).len() == 1 {
            return cfg.productions_of(id).next();
        }
        self.options.clear();
        for production in cfg.productions_of(id) {
            self.options
                .extend(tables.meeting(plan.production(production), need).map(|(cost, _)| (production, cost.size, 0)));
        }
        let least = self.options.iter().map(|(_, size, _)| *size).min()?;
        let (is_bold, mode) = (self.is_bold(), self.writer.mode());
        let has_plain = self
            .options
            .iter()
            .any(|(production, size, _)| !plan.style.is_exotic(*production) && size - least < TOO_LARGE);
        let is_in_token = self.piece.is_some();
        for (production, size, weight) in &mut self.options {
            let written = cfg.production(*production);
            *weight = match rounds {
                _ if *size - least >= TOO_LARGE || (has_plain && !is_bold && plan.style.is_exotic(*production)) => 0,
                _ if written.mode.is_some_and(|own| own != mode) => 1,
                // A line reads better with its line end, and ANTLR's interpreter cannot match `(NL | EOF)` at the end.
                _ if matches!(written.body[..], [Symbol::Terminal(only)] if *cfg.terminal(only) == Terminal::Eof) => 0,
                Some(rounds) => {
                    if cfg.repeats(*production) == (rounds > 0) {
                        EVEN
                    } else {
                        1
                    }
                }
                None if is_bold && is_in_token => EVEN,
                // Most numbers have no sign, fraction or exponent.
                None if is_in_token && matches!(cfg.role(*production), Role::Repeat(..)) => {
                    if written.body.is_empty() {
                        EVEN
                    } else {
                        EVEN / 6
                    }
                }
                None => plan.style.weight(cfg, *production, *size, least, setting),
            };
        }
        if !self.draw.is_random() {
            self.options.sort_by_key(|(_, size, weight)| (*weight == 0, *size));
        }
        Some(self.options[self.draw.choose(self.options.iter().map(|(.., weight)| *weight))].0)
    }

    fn push_symbols(&mut self, id: ProductionId, need: Need, setting: Setting, rounds: Option<u32>) {
        let (plan, cfg) = (self.plan, self.plan.cfg());
        let (production, mut portions) = (cfg.production(id), std::mem::take(&mut self.portions));
        let earlier_rounds = rounds.filter(|_| cfg.repeats(id)).map(|rounds| rounds.saturating_sub(1));
        portions.clear();
        for place in 0..production.body.len() {
            let share = if production.body.len() > 1 { plan.style.share(cfg, id, place, &mut self.draw) } else { 1 };
            portions.push(Portion {
                share: share * u64::from(plan.style.absorbs(production.body[place])),
                places: 1,
                ..Portion::default()
            });
        }
        if let Some(earlier) = earlier_rounds {
            portions[0].places = u64::from(earlier) + u64::from(matches!(cfg.role(id), Role::Repeat(Repeat::Plus, _)));
            portions[0].share = portions[0].places * 80;
        }
        split(&self.stage.tables, plan.parts(id), need, &mut portions, &mut self.draw);
        let shares: u64 = portions.iter().map(|portion| portion.share).sum();
        let spare = portions.iter().fold(setting.fuel, |spare, portion| spare.saturating_sub(portion.size));
        let head_absorbs = plan.style.absorbs(Symbol::Nonterminal(production.head));
        if head_absorbs && shares == 0 {
            self.now.unused_fuel = spare;
        }
        let mut is_last = setting.is_last;
        for (place, portion) in portions.iter().enumerate().rev() {
            let symbol = production.body[place];
            let fuel = match symbol {
                _ if plan.style.absorbs(symbol) && need.tokens.is_some() => portion.size,
                _ if plan.style.absorbs(symbol) => {
                    portion.size.saturating_add((u64::from(spare) * portion.share / shares.max(1)) as u32)
                }
                // Recursion that absorbs no fuel may go on for a few levels.
                Symbol::Nonterminal(_) if head_absorbs => 3 * LEAF,
                Symbol::Nonterminal(_) => setting.fuel.saturating_sub(LEAF),
                Symbol::Terminal(_) => LEAF,
            };
            let setting =
                Setting { fuel, is_enclosed: plan.style.stays_enclosed(cfg, id, place, setting), is_last, ..setting };
            is_last &= portion.share == 0;
            self.push(Task::Derive {
                symbol,
                need: portion.need,
                setting,
                rounds: earlier_rounds.filter(|_| place == 0),
            });
        }
        self.portions = portions;
    }

    fn terminal(&mut self, terminal: TerminalId, need: Need) -> Result<(), Halt> {
        let mut buffer = [0; 4];
        let text: &str = match self.plan.cfg().terminal(terminal) {
            Terminal::Literal(text, _) => text,
            Terminal::Set(set) => {
                let readable = self.plan.style.characters(terminal);
                let c = if !self.draw.is_random() {
                    let others = set.chars().filter(|c| readable.iter().all(|(other, _)| other != c));
                    readable.iter().map(|(c, _)| *c).chain(others).nth(self.draw.any_of(set.len()))
                } else if self.is_bold() && self.draw.whim(2) == 0 {
                    let (low, high) = set.ranges()[self.draw.any_of(set.ranges().len())];
                    (low..=high).nth(self.draw.any_of((low..=high).count())).filter(|c| *c != '\0').or(set.example())
                } else {
                    readable.get(self.draw.choose(readable.iter().map(|(_, weight)| *weight))).map(|(c, _)| *c)
                };
                c.map_or("", |c| c.encode_utf8(&mut buffer))
            }
            _ => {
                self.piece.as_mut().map_or_else(|| self.writer.end(), |(_, ends)| *ends = true);
                ""
            }
        };
        let (start, end) = self.emit(text, Meant { is_keyword: true, ..Meant::tokens(1) })?;
        self.record(Step::Match { terminal, start, end }, need);
        Ok(())
    }

    fn pooled(&mut self, id: NonterminalId, pool: &Pool, need: Need) -> Result<(), Halt> {
        let fits = |tokens: u32| self.piece.is_some() || need.tokens.is_none_or(|wanted| wanted == tokens);
        let groups: Vec<_> = pool.groups.iter().filter(|(tokens, _)| fits(*tokens)).collect();
        let (tokens, values) = groups
            .get(self.draw.choose(groups.iter().map(|(_, values)| values.len() as u64)))
            .ok_or(Halt::Clash(Clash::Excepted))?;
        let value = &values[self.draw.any_of(values.len())];
        let (start, end) = self.emit(value, Meant::tokens(*tokens))?;
        let nonterminal = self.plan.cfg().nonterminal(id);
        let step = match nonterminal.role {
            Role::Token(token) => Step::Token { token, start, end },
            _ => Step::Pooled { rule: nonterminal.owner, start, end },
        };
        self.record(step, need);
        Ok(())
    }

    /// Adds `text` to the token being spelled, or else to the text itself. Returns its bytes there.
    fn emit(&mut self, text: &str, meant: Meant) -> Result<(u32, u32), Halt> {
        let start = match &mut self.piece {
            Some((piece, _)) => {
                piece.push_str(text);
                piece.len() - text.len()
            }
            None => {
                let start = self.writer.write(text, meant, false).map_err(Halt::Clash)?;
                self.now.leaves += 1;
                self.check_patterns()?;
                start
            }
        };
        self.budget.check(Limit::OutputBytes, start + text.len()).map_err(Halt::Stop)?;
        Ok((start as u32, (start + text.len()) as u32))
    }

    fn write_piece(&mut self, terminal: TerminalId, first_step: usize) -> Result<(), Halt> {
        let (plan, cfg) = (self.plan, self.plan.cfg());
        let (piece, ends) = self.piece.take().unwrap_or_default();
        let steps = &mut self.draft.steps[first_step..];
        let token = |step: &Step| match *step {
            Step::Expand(id) => {
                if let Role::Token(token) = cfg.role(id) {
                    Some(Meant::token(token, cfg.production(id).mode?))
                } else {
                    None
                }
            }
            Step::Token { token, .. } => {
                Some(Meant::token(token, plan.pools.get(&plan.recognizer.grammar.vocabulary().rule_of(token)?)?.mode))
            }
            _ => None,
        };
        let meant = steps.iter().find_map(token).unwrap_or(Meant::tokens(1));
        let is_spelled_out = |step: &Step| match *step {
            Step::Expand(id) => !matches!(cfg.role(id), Role::Repeat(..)),
            step => matches!(step, Step::Match { .. }),
        };
        let is_keyword = steps.iter().all(is_spelled_out) && piece.starts_with(char::is_alphabetic);
        let first = self.writer.write(&piece, Meant { is_keyword, ..meant }, ends).map_err(Halt::Clash)? as u32;
        self.now.leaves += 1;
        let (last, mut is_first) = (self.writer.text.len() as u32, true);
        for step in steps {
            if let Step::Match { start, end, .. } | Step::Token { start, end, .. } | Step::Pooled { start, end, .. } =
                step
            {
                // Text that a `more` put before the token goes to its first leaf.
                let shift = last - piece.len() as u32;
                (*start, *end) = (if std::mem::take(&mut is_first) { first } else { *start + shift }, *end + shift);
            }
        }
        self.draft.spelled.push((terminal, first..last, first_step..self.draft.steps.len()));
        self.spare_piece = piece;
        self.budget.check(Limit::OutputBytes, last as usize).map_err(Halt::Stop)?;
        self.check_patterns()
    }

    /// Checks that the last few regexes still take just what was written for them.
    fn check_patterns(&self) -> Result<(), Halt> {
        for (terminal, bytes, _) in self.draft.spelled.iter().rev().take(4) {
            let Terminal::Pattern(pattern) = self.plan.cfg().terminal(*terminal) else { break };
            if pattern.matching() == Matching::LeftmostFirst && !pattern.has_anchors() {
                let mut is_same = false;
                pattern
                    .matches(&self.writer.text[bytes.start as usize..], &mut |length| is_same = length == bytes.len());
                is_same.then_some(()).ok_or(Halt::Clash(Clash::Overrun))?;
            }
        }
        Ok(())
    }
}
