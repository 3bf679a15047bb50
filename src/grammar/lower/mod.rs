//! From the model to plain productions, which is called *lowering*.
//!
//! A plain production is a sequence of symbols, so each bracket and loop gets a *helper*
//! nonterminal of its own. `list: '[' (N ',')* ']'` becomes:
//!
//! ```text
//! top   → list
//! list  → '[' loop ']'
//! loop  → loop group | ε
//! group → N ','
//! ```
//!
//! Each nonterminal keeps a [`Role`] that says what it was written as, so that trees and traces can
//! speak of the user's rules.
//!
//! A helper is defined on the spot. A rule or a token is only declared when it is first met, and a
//! [`LoweringJob`] defines it later, so nothing recurses from rule to rule. This file runs the
//! jobs; `rules` and `tokens` do them, and `expressions` makes the symbols and the helpers.

mod expressions;
mod rules;
mod tokens;

use rustc_hash::FxHashMap;

use super::precedence::OperandContext;
use super::{
    Case, Cfg, Grammar, Level, ModeId, Nonterminal, NonterminalId, Operators, Production, Role,
    RuleId, Symbol, Terminal, TerminalId, TokenType, Weight,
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
        let mut lowering = Lowering::new(grammar, start, precedence);
        let span = grammar.rule(start).name_span;
        let top = lowering.declare(Role::Group, start, span);
        debug_assert_eq!(top, NonterminalId::TOP);
        let body = vec![lowering.rule(start)];
        lowering.define(top, vec![RightSide::new(body, 0, span)]);
        for other in others {
            lowering.rule(*other);
        }
        while let Some((id, job)) = lowering.jobs.pop() {
            let sides = match job {
                LoweringJob::Rule(rule, context) => lowering.rule_sides(rule, context),
                LoweringJob::Token(token) => lowering.token_sides(token),
            };
            lowering.define(id, sides);
            budget.check(Limit::GrammarSymbols, lowering.symbols)?;
        }
        Ok(lowering.cfg)
    }
}

/// What a nonterminal that has been declared is to be defined as.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum LoweringJob {
    /// A rule, or with a context one copy of a rule that has precedence.
    Rule(RuleId, Option<OperandContext>),
    /// The spelling of a token.
    Token(TokenType),
}

/// The rule in which an expression is written, and what that means for its terminals.
#[derive(Clone, Copy)]
struct EnclosingRule {
    id: RuleId,
    level: Level,
    case: Case,
}

/// A [`Production`] that has no head yet.
struct RightSide {
    body: Vec<Symbol>,
    alternative: u32,
    rank: u32,
    continues: bool,
    mode: Option<ModeId>,
    weight: Option<Weight>,
    span: Span,
}

impl RightSide {
    /// One that is tried in the order in which it is written.
    fn new(body: Vec<Symbol>, alternative: usize, span: Span) -> Self {
        Self {
            body,
            alternative: alternative as u32,
            rank: alternative as u32,
            continues: false,
            mode: None,
            weight: None,
            span,
        }
    }

    fn weighing(self, weight: Option<Weight>) -> Self {
        Self { weight, ..self }
    }

    fn in_mode(self, mode: ModeId) -> Self {
        Self {
            mode: Some(mode),
            ..self
        }
    }

    fn with_head(self, head: NonterminalId) -> Production {
        Production {
            head,
            body: self.body.into(),
            alternative: self.alternative,
            rank: self.rank,
            continues: self.continues,
            mode: self.mode,
            weight: self.weight,
            span: self.span,
        }
    }
}

/// A lexer rule that gives the type of another to its tokens.
struct RetypingRule {
    id: RuleId,
    mode: ModeId,
}

struct Lowering<'g> {
    grammar: &'g Grammar,
    precedence: Precedence,
    cfg: Cfg,
    /// The size of `cfg` so far.
    symbols: usize,
    /// The jobs that are still to be done.
    jobs: Vec<(NonterminalId, LoweringJob)>,
    /// The nonterminal of every job, done or not.
    declared: FxHashMap<LoweringJob, NonterminalId>,
    terminals: FxHashMap<Terminal, TerminalId>,
    operators: FxHashMap<RuleId, Option<Operators>>,
    /// The symbols of each alternative of a rule, which its copies share.
    bodies: FxHashMap<(RuleId, usize), Vec<Symbol>>,
    /// By the rule whose type they give.
    retyping: FxHashMap<RuleId, Vec<RetypingRule>>,
}

impl<'g> Lowering<'g> {
    fn new(grammar: &'g Grammar, start: RuleId, precedence: Precedence) -> Self {
        Self {
            grammar,
            precedence,
            cfg: Cfg {
                start,
                level: grammar.level(start),
                nonterminals: Vec::new(),
                productions: Vec::new(),
                terminals: Vec::new(),
                spellings: Vec::new(),
            },
            symbols: 0,
            jobs: Vec::new(),
            declared: FxHashMap::default(),
            terminals: FxHashMap::default(),
            operators: FxHashMap::default(),
            bodies: FxHashMap::default(),
            retyping: tokens::retyping_rules(grammar),
        }
    }

    fn inside(&self, id: RuleId) -> EnclosingRule {
        EnclosingRule {
            id,
            level: self.grammar.level(id),
            case: self.grammar.rule(id).case,
        }
    }

    /// A new nonterminal, with no production yet.
    fn declare(&mut self, role: Role, owner: RuleId, span: Span) -> NonterminalId {
        self.cfg.nonterminals.push(Nonterminal {
            role,
            owner,
            span,
            productions: 0..0,
        });
        NonterminalId::at(self.cfg.nonterminals.len() - 1)
    }

    /// Gives a nonterminal all its productions at once, so that they stand in a row.
    fn define(&mut self, head: NonterminalId, sides: Vec<RightSide>) {
        let first = self.cfg.productions.len() as u32;
        for side in sides {
            self.symbols += side.body.len() + 1;
            self.cfg.productions.push(side.with_head(head));
        }
        let end = self.cfg.productions.len() as u32;
        self.cfg.nonterminals[head.index()].productions = first..end;
    }

    /// The nonterminal that `job` defines. The first time, it is declared and the job is queued.
    fn schedule(&mut self, job: LoweringJob, owner: RuleId, span: Span) -> NonterminalId {
        if let Some(id) = self.declared.get(&job) {
            return *id;
        }
        let role = match job {
            LoweringJob::Rule(rule, _) => Role::Rule(rule),
            LoweringJob::Token(token) => Role::Token(token),
        };
        let id = self.declare(role, owner, span);
        self.declared.insert(job, id);
        self.jobs.push((id, job));
        id
    }
}
