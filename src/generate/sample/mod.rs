//! One run of the generator: a leftmost derivation, made only of choices that can still succeed.
//!
//! The tables rule out every choice that would break a constraint. What they cannot foresee is the
//! lexer, so when a token will not be read back, the run goes back a little and draws again.

mod expand;
mod spell;

use std::ops::Range;

use super::draw::Draw;
use super::feasible::Goals;
use super::plan::{LEAF, Plan};
use super::resolve::Stage;
use super::split::{Need, Portion};
use super::style::Setting;
use super::writer::{Clash, Mark, Writer};
use crate::grammar::{Derivation, NonterminalId, ProductionId, Step, Symbol, Terminal, TerminalId};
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
    Close { first_leaf: u32 },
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
    pub fn new(
        stage: &'a Stage,
        draw: Draw<'a>,
        temper: Temper,
        dfa: &'a mut Dfa,
        budget: &'a Budget,
    ) -> Self {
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
            checkpoints: Vec::new(),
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
        // Most runs meet no clash, so until one does, the start is the only place to go back to.
        let (mut furthest, mut steps, mut has_clashed) = (0, 0, false);
        while let Some(top) = self.now.top {
            if self.draw.is_spent() {
                return Ok(Err(Clash::DeadEnd));
            }
            let Pending { task, below, .. } = self.stack[top as usize];
            if (has_clashed || steps == 0) && self.piece.is_none() && self.is_checkpoint(task) {
                let lengths = [
                    self.stack.len(),
                    self.draft.steps.len(),
                    self.draft.spelled.len(),
                ];
                self.checkpoints.push(Checkpoint {
                    progress: self.now,
                    mark: self.writer.mark(),
                    lengths,
                });
            }
            self.now.top = below;
            (steps, *work) = (steps + 1, *work + 1);
            self.budget.check(Limit::OutputSteps, steps)?;
            match self.perform(task) {
                Ok(())
                    if self.setbacks > 0
                        && self.writer.tokens.len().max(self.draft.spelled.len())
                            > furthest + 1 =>
                {
                    self.setbacks = 0
                }
                Ok(()) => {}
                Err(Halt::Stop(stop)) => return Err(stop),
                Err(Halt::Clash(_)) if !has_clashed && self.go_back() => {
                    (has_clashed, steps) = (true, 0)
                }
                Err(Halt::Clash(clash)) => {
                    furthest = furthest
                        .max(self.writer.tokens.len())
                        .max(self.draft.spelled.len());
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
        let need = Need {
            room: stage.max_depth + 1,
            goals: stage.goals(),
            tokens,
            repetitions: 0,
        };
        let spread =
            u64::from(self.plan.style.spread) * if self.draw.whim(20) == 0 { 2 } else { 1 };
        let extra = if self.temper == Temper::Frugal {
            0
        } else {
            (spread / 3 + self.draw.whim(spread)) as u32 * LEAF
        };
        let least = stage
            .tables
            .cost(self.plan.root(), need.room, need.goals)
            .size;
        let fuel = tokens.map_or(least.saturating_add(extra), |tokens| {
            tokens.saturating_mul(LEAF)
        });
        let setting = Setting {
            fuel,
            is_enclosed: true,
            is_last: true,
            ..Setting::default()
        };
        self.push(Task::Derive {
            symbol: Symbol::Nonterminal(NonterminalId::default()),
            need,
            setting,
            rounds: None,
        });
    }

    fn is_checkpoint(&self, task: Task) -> bool {
        let cfg = self.plan.cfg();
        self.draw.is_random()
            && match task {
                Task::Derive {
                    symbol: Symbol::Nonterminal(id),
                    ..
                } => {
                    cfg.productions_of(id).len() > 1
                        || self.plan.pool(id).is_some()
                        || id.index() == 0
                }
                Task::Derive {
                    symbol: Symbol::Terminal(id),
                    ..
                } => !matches!(cfg.terminal(id), Terminal::Literal(..) | Terminal::Eof),
                _ => false,
            }
    }

    /// Goes back one choice at first, and ever further while that does not help.
    fn go_back(&mut self) -> bool {
        let distance =
            self.draw
                .whim(1 << (self.setbacks.saturating_sub(2) / 3).min(20)) as usize;
        self.checkpoints
            .truncate(self.checkpoints.len().saturating_sub(distance).max(1));
        let Some(Checkpoint {
            progress,
            mark,
            lengths: [stack, steps, spelled],
        }) = self.checkpoints.pop()
        else {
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
        self.temper == Temper::Bold || (self.setbacks > 8 && self.setbacks.is_multiple_of(2))
    }

    /// The repetitions and the fuel that the waiting tasks have been promised.
    fn promised(&self) -> (u32, u32) {
        self.now.top.map_or((0, 0), |top| {
            (
                self.stack[top as usize].repetitions,
                self.stack[top as usize].fuel,
            )
        })
    }

    fn push(&mut self, task: Task) {
        let (mut repetitions, mut fuel) = self.promised();
        if let Task::Derive { need, setting, .. } = task {
            (repetitions, fuel) = (
                repetitions + need.repetitions,
                fuel.saturating_add(setting.fuel),
            );
        }
        self.stack.push(Pending {
            task,
            below: self.now.top,
            repetitions,
            fuel,
        });
        self.now.top = Some(self.stack.len() as u32 - 1);
    }

    fn record(&mut self, step: Step, need: Need) {
        self.draft.steps.push(step);
        self.draft.needs.push(need);
    }

    fn perform(&mut self, task: Task) -> Result<(), Halt> {
        let cfg = self.plan.cfg();
        match task {
            Task::Derive {
                symbol,
                mut need,
                setting,
                rounds,
            } => {
                need.repetitions = self
                    .stage
                    .repetitions
                    .saturating_sub(self.now.repetitions + self.promised().0);
                match symbol {
                    Symbol::Nonterminal(id) => self.expand(id, need, setting, rounds),
                    Symbol::Terminal(terminal) => match cfg.spellings[terminal.index()] {
                        Some(id) => {
                            self.push(Task::Write {
                                terminal,
                                first_step: self.draft.steps.len(),
                            });
                            self.spare_piece.clear();
                            self.piece = Some((std::mem::take(&mut self.spare_piece), false));
                            self.expand(
                                id,
                                need,
                                Setting {
                                    fuel: 4 * LEAF,
                                    ..Setting::default()
                                },
                                None,
                            )
                        }
                        None => self.terminal(terminal, need),
                    },
                }
            }
            Task::Write {
                terminal,
                first_step,
            } => self.write_piece(terminal, first_step),
            Task::Close { first_leaf } => {
                let (inner, is_whole) = (
                    (first_leaf + 1, self.now.leaves - 1),
                    first_leaf == 0 && self.promised().1 <= LEAF,
                );
                self.now.blemishes +=
                    u32::from(inner.1 <= inner.0 + 1 || inner == self.now.enclosed || is_whole);
                self.now.enclosed = (first_leaf, self.now.leaves);
                Ok(())
            }
            Task::Check { barred, first_byte } => {
                let is_barred = self
                    .plan
                    .recognizer
                    .is_barred(barred, &self.writer.text[first_byte..], self.budget)
                    .map_err(Halt::Stop)?;
                if is_barred {
                    Err(Halt::Clash(Clash::Excepted))
                } else {
                    Ok(())
                }
            }
        }
    }
}
