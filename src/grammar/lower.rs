//! From the model to plain productions.

use rustc_hash::FxHashMap;

use super::cfg::{Nonterminal, Production};
use super::precedence::Context;
use super::{
    Alternative, Case, Cfg, CharSet, Expr, ExprKind, Grammar, Greed, Level, ModeId, NonterminalId,
    OperatorOrder, Operators, Repeat, Role, RuleId, RuleKind, Spelling, Symbol, Terminal,
    TerminalId, TokenType,
};
use crate::source::{Budget, Limit, Span, Stop};

/// Whether ANTLR's precedence is built into the productions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Precedence {
    Applied,
    /// One nonterminal for each rule, and the same language with more trees.
    Ignored,
}

impl Cfg {
    /// The productions that `start` leads to, and those of `others`, which are of the same level.
    pub fn new(
        grammar: &Grammar,
        start: RuleId,
        others: &[RuleId],
        precedence: Precedence,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let level = grammar.level(start);
        let mut lowering = Lowering::new(grammar, start, level, precedence);
        let place = Place {
            owner: start,
            level,
            case: Case::Sensitive,
        };
        let span = grammar.rule(start).name_span;
        let top = lowering.declare(Role::Group, place, span);
        let body = vec![lowering.rule(start, None)];
        lowering.define(top, vec![Draft::new(body, 0, span)]);
        for other in others {
            lowering.rule(*other, None);
        }
        while let Some((id, job)) = lowering.jobs.pop() {
            let drafts = match job {
                Job::Rule(rule, context) => lowering.rule_productions(rule, context),
                Job::Token(token) => lowering.token_productions(token),
            };
            lowering.define(id, drafts);
            budget.check(Limit::GrammarSymbols, lowering.symbols)?;
        }
        Ok(lowering.cfg)
    }
}

impl Terminal {
    /// The terminal that `expr` is, if it is one.
    pub fn of(grammar: &Grammar, expr: &Expr, level: Level, case: Case) -> Option<Self> {
        match (&expr.kind, level) {
            (ExprKind::Eof, _) => Some(Self::Eof),
            (_, Level::Tokens) => grammar.vocabulary().matched_by(expr).map(Self::Tokens),
            (ExprKind::Literal(text), _) => Some(Self::Literal(text.clone(), case)),
            (ExprKind::Set(set), _) => Some(Self::Set(set.clone())),
            (ExprKind::Pattern(pattern), _) => Some(Self::Pattern(pattern.clone())),
            (ExprKind::AnyTokenBut(items), _) => {
                let members = |item: &Expr| match &item.kind {
                    ExprKind::Set(set) => set.clone(),
                    ExprKind::Literal(text) => text
                        .parse()
                        .map_or_else(|_| CharSet::default(), CharSet::single),
                    _ => CharSet::default(),
                };
                Some(Self::Set(
                    items
                        .iter()
                        .fold(CharSet::any(), |rest, item| rest.minus(&members(item))),
                ))
            }
            _ => None,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Job {
    Rule(RuleId, Option<Context>),
    Token(TokenType),
}

/// Where an expression is written.
#[derive(Clone, Copy)]
struct Place {
    owner: RuleId,
    level: Level,
    case: Case,
}

struct Draft {
    body: Vec<Symbol>,
    alternative: u32,
    rank: u32,
    continues: bool,
    mode: Option<ModeId>,
    span: Span,
}

impl Draft {
    fn new(body: Vec<Symbol>, alternative: usize, span: Span) -> Self {
        Self {
            body,
            alternative: alternative as u32,
            rank: alternative as u32,
            continues: false,
            mode: None,
            span,
        }
    }
}

struct Lowering<'g> {
    grammar: &'g Grammar,
    cfg: Cfg,
    precedence: Precedence,
    jobs: Vec<(NonterminalId, Job)>,
    started: FxHashMap<Job, NonterminalId>,
    terminals: FxHashMap<Terminal, TerminalId>,
    operators: FxHashMap<RuleId, Option<Operators>>,
    /// The symbols of each alternative of a rule, which its copies share.
    bodies: FxHashMap<(RuleId, usize), Vec<Symbol>>,
    /// The lexer rules that give another rule's type to their tokens, by that rule.
    retyping: FxHashMap<RuleId, Vec<(RuleId, ModeId)>>,
    symbols: usize,
}

impl<'g> Lowering<'g> {
    fn new(grammar: &'g Grammar, start: RuleId, level: Level, precedence: Precedence) -> Self {
        let mut retyping: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (id, rule) in grammar.rules() {
            let RuleKind::Token(mode) = rule.kind else {
                continue;
            };
            for other in rule
                .alternatives
                .iter()
                .filter_map(|a| a.yields(id))
                .filter(|other| *other != id)
            {
                retyping.entry(other).or_default().push((id, mode));
            }
        }
        let (nonterminals, productions, terminals, spellings) = Default::default();
        Self {
            grammar,
            cfg: Cfg {
                start,
                level,
                nonterminals,
                productions,
                terminals,
                spellings,
            },
            precedence,
            jobs: Vec::new(),
            started: FxHashMap::default(),
            terminals: FxHashMap::default(),
            operators: FxHashMap::default(),
            bodies: FxHashMap::default(),
            retyping,
            symbols: 0,
        }
    }

    fn place(&self, owner: RuleId) -> Place {
        Place {
            owner,
            level: self.grammar.level(owner),
            case: self.grammar.rule(owner).case,
        }
    }

    fn declare(&mut self, role: Role, place: Place, span: Span) -> NonterminalId {
        self.cfg.nonterminals.push(Nonterminal {
            role,
            owner: place.owner,
            span,
            productions: 0..0,
        });
        NonterminalId::at(self.cfg.nonterminals.len() - 1)
    }

    fn define(&mut self, head: NonterminalId, drafts: Vec<Draft>) {
        let first = self.cfg.productions.len() as u32;
        for Draft {
            body,
            alternative,
            rank,
            continues,
            mode,
            span,
        } in drafts
        {
            self.symbols += body.len() + 1;
            self.cfg.productions.push(Production {
                head,
                body: body.into(),
                alternative,
                rank,
                continues,
                mode,
                span,
            });
        }
        self.cfg.nonterminals[head.index()].productions = first..self.cfg.productions.len() as u32;
    }

    fn helper(
        &mut self,
        role: Role,
        place: Place,
        span: Span,
        drafts: Vec<Draft>,
    ) -> NonterminalId {
        let id = self.declare(role, place, span);
        self.define(id, drafts);
        id
    }

    fn start_job(&mut self, job: Job, role: Role, owner: RuleId, span: Span) -> NonterminalId {
        if let Some(id) = self.started.get(&job) {
            return *id;
        }
        let id = self.declare(role, self.place(owner), span);
        self.started.insert(job, id);
        self.jobs.push((id, job));
        id
    }

    fn operators(&mut self, rule: RuleId) -> Option<&Operators> {
        let applies = self.precedence == Precedence::Applied
            && self.grammar.semantics.operators == OperatorOrder::ByAlternative
            && self.grammar.rule(rule).is_syntax();
        let grammar = self.grammar;
        self.operators
            .entry(rule)
            .or_insert_with(|| applies.then(|| Operators::of(rule, grammar.rule(rule)))?)
            .as_ref()
    }

    fn rule(&mut self, rule: RuleId, context: Option<Context>) -> Symbol {
        let context = context.or_else(|| self.operators(rule).map(Operators::free));
        let span = self.grammar.rule(rule).name_span;
        Symbol::Nonterminal(self.start_job(Job::Rule(rule, context), Role::Rule(rule), rule, span))
    }

    fn body(&mut self, rule: RuleId, at: usize) -> Vec<Symbol> {
        if let Some(body) = self.bodies.get(&(rule, at)) {
            return body.clone();
        }
        let body = self.sequence(&self.grammar.rule(rule).alternatives[at], self.place(rule));
        self.bodies.insert((rule, at), body.clone());
        body
    }

    fn rule_productions(&mut self, rule: RuleId, context: Option<Context>) -> Vec<Draft> {
        let operators = self.operators(rule).cloned().zip(context);
        let mut drafts = Vec::new();
        for (at, alternative) in self.grammar.rule(rule).alternatives.iter().enumerate() {
            if operators
                .as_ref()
                .is_some_and(|(operators, context)| !operators.allows(*context, at))
            {
                continue;
            }
            let mut draft = Draft::new(self.body(rule, at), at, alternative.span);
            if let Some((operators, context)) = &operators {
                let (left, right) = operators.operands(*context, at);
                for (operand, place) in [(left, 0), (right, draft.body.len().saturating_sub(1))] {
                    if operand.is_some() {
                        draft.body[place] = self.rule(rule, operand);
                    }
                }
                (draft.rank, draft.continues) = (operators.rank(at), left.is_some());
            }
            drafts.push(draft);
        }
        drafts
    }

    fn token_productions(&mut self, token: TokenType) -> Vec<Draft> {
        let in_mode = |mode, draft| Draft {
            mode: Some(mode),
            ..draft
        };
        let (terminal, span) = match self.grammar.vocabulary().spelling(token) {
            Spelling::Literal(text, case, span) => (Terminal::Literal(text.clone(), *case), *span),
            Spelling::Set(set, span) => (Terminal::Set(set.clone()), *span),
            &Spelling::Named(id) => {
                let rule = self.grammar.rule(id);
                let mut drafts = Vec::new();
                if let RuleKind::Token(mode) = rule.kind {
                    for (at, own) in rule
                        .alternatives
                        .iter()
                        .enumerate()
                        .filter(|(_, a)| a.yields(id) == Some(id))
                    {
                        drafts.push(in_mode(mode, Draft::new(self.body(id, at), at, own.span)));
                    }
                }
                for (at, (other, mode)) in
                    self.retyping.remove(&id).into_iter().flatten().enumerate()
                {
                    let (body, span) = (
                        vec![self.rule(other, None)],
                        self.grammar.rule(other).name_span,
                    );
                    drafts.push(in_mode(
                        mode,
                        Draft::new(body, rule.alternatives.len() + at, span),
                    ));
                }
                return drafts;
            }
        };
        let body = vec![self.terminal(terminal, self.place(self.cfg.start), span)];
        vec![in_mode(ModeId::default(), Draft::new(body, 0, span))]
    }

    fn token(&mut self, token: TokenType, place: Place) -> NonterminalId {
        let (owner, span) = match self.grammar.vocabulary().spelling(token) {
            Spelling::Named(rule) => (*rule, self.grammar.rule(*rule).name_span),
            Spelling::Literal(.., span) | Spelling::Set(_, span) => (place.owner, *span),
        };
        self.start_job(Job::Token(token), Role::Token(token), owner, span)
    }

    fn terminal(&mut self, terminal: Terminal, place: Place, span: Span) -> Symbol {
        if let Some(id) = self.terminals.get(&terminal) {
            return Symbol::Terminal(*id);
        }
        let spelling = match &terminal {
            Terminal::Tokens(types) if types.len() == 1 => Some(self.token(types[0], place)),
            Terminal::Tokens(types) => {
                let tokens = types
                    .iter()
                    .map(|token| Symbol::Nonterminal(self.token(*token, place)));
                let drafts = tokens
                    .enumerate()
                    .map(|(at, token)| Draft::new(vec![token], at, span))
                    .collect();
                Some(self.helper(Role::Group, place, span, drafts))
            }
            Terminal::Pattern(pattern) => {
                let body = vec![self.symbol(pattern.shape(), place)];
                Some(self.helper(Role::Pattern, place, span, vec![Draft::new(body, 0, span)]))
            }
            _ => None,
        };
        let id = TerminalId::at(self.cfg.terminals.len());
        self.cfg.terminals.push(terminal.clone());
        self.cfg.spellings.push(spelling);
        self.terminals.insert(terminal, id);
        Symbol::Terminal(id)
    }

    fn sequence(&mut self, alternative: &Alternative, place: Place) -> Vec<Symbol> {
        alternative
            .items
            .iter()
            .map(|item| self.symbol(item, place))
            .collect()
    }

    fn symbol(&mut self, expr: &Expr, place: Place) -> Symbol {
        let span = expr.span;
        if let Some(terminal) = Terminal::of(self.grammar, expr, place.level, place.case) {
            return self.terminal(terminal, place, span);
        }
        Symbol::Nonterminal(match &expr.kind {
            ExprKind::Rule(rule) => return self.rule(*rule, None),
            ExprKind::Group(group) => {
                let drafts = group
                    .iter()
                    .enumerate()
                    .map(|(at, a)| Draft::new(self.sequence(a, place), at, a.span));
                let drafts = drafts.collect();
                self.helper(Role::Group, place, span, drafts)
            }
            ExprKind::Repeat(item, repeat, greed) => {
                self.repeat(item, *repeat, *greed, place, span)
            }
            ExprKind::Times(item, count) => {
                // By doubling, so that a count of billions takes a few dozen nonterminals.
                let (mut power, mut body) = (self.symbol(item, place), Vec::new());
                for bit in 0..u64::BITS - count.leading_zeros() {
                    if bit > 0 {
                        let twice = vec![Draft::new(vec![power, power], 0, span)];
                        power = Symbol::Nonterminal(self.helper(Role::Group, place, span, twice));
                    }
                    body.extend((count >> bit & 1 == 1).then_some(power));
                }
                self.helper(Role::Group, place, span, vec![Draft::new(body, 0, span)])
            }
            ExprKind::Except(item, unless) => {
                let barred = vec![Draft::new(vec![self.symbol(unless, place)], 0, unless.span)];
                let barred = self.helper(Role::Group, place, unless.span, barred);
                let drafts = vec![Draft::new(vec![self.symbol(item, place)], 0, span)];
                self.helper(Role::Except(barred), place, span, drafts)
            }
            // A leaf that means nothing at this level matches nothing.
            _ => self.helper(Role::Group, place, span, Vec::new()),
        })
    }

    fn repeat(
        &mut self,
        item: &Expr,
        repeat: Repeat,
        greed: Greed,
        place: Place,
        span: Span,
    ) -> NonterminalId {
        let round = self.symbol(item, place);
        let id = self.declare(Role::Repeat(repeat, greed), place, span);
        let mut more = match repeat {
            Repeat::Optional => Draft::new(vec![round], 0, item.span),
            _ => Draft {
                continues: true,
                ..Draft::new(vec![Symbol::Nonterminal(id), round], 0, span)
            },
        };
        if greed == Greed::Lazy {
            more.rank = 2;
        }
        let least = Draft::new(
            if repeat == Repeat::Plus {
                vec![round]
            } else {
                Vec::new()
            },
            1,
            span,
        );
        self.define(id, vec![more, least]);
        id
    }
}
