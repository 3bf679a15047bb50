//! How declared precedence settles a conflict between a shift and a reduction.
//!
//! After `1 + 2`, the parser can reduce by `e → e '+' e`, or shift the next token. If both the rule
//! and the token have a level, the higher wins: `*` is shifted, and before `<` the sum is reduced.
//! On one level, `%left` reduces, `%right` shifts, and `%nonassoc` does neither.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::rules::{LrGrammar, LrRuleId, marks_of};
use crate::grammar::{Cfg, Grammar, Grouping, Spelling, Terminal, TerminalId, TokenName};

/// What precedence says of a rule and the token after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ruling {
    Shift,
    Reduce,
    Reject,
}

#[derive(Clone, Copy)]
struct Rank {
    /// A higher one binds more tightly.
    level: usize,
    grouping: Grouping,
}

/// The level of each terminal and each rule, if it has one.
pub struct Ranks {
    of_terminal: Vec<Option<Rank>>,
    of_rule: Vec<Option<Rank>>,
}

type DeclaredRanks<'g> = FxHashMap<&'g TokenName, Rank>;

impl Ranks {
    pub fn new(grammar: &Grammar, cfg: &Cfg, lr: &LrGrammar) -> Self {
        let declared = declared_ranks(grammar);
        let terminals = cfg.terminals.iter();
        let mut of_terminal: Vec<Option<Rank>> = terminals
            .map(|terminal| rank_of_terminal(grammar, terminal, &declared))
            .collect();
        of_terminal.resize(lr.terminals, None);

        let rank_of_production = |id| {
            let prec = marks_of(grammar, cfg, id).and_then(|marks| marks.prec.as_ref());
            match prec {
                Some(name) => declared.get(name).copied(),
                None if grammar.precedence.needs_prec => None,
                // The last token counts even if it has no level and an earlier one has.
                None => of_terminal[cfg.terminals_of(id).last()?.index()],
            }
        };
        let productions = lr.rules.iter().map(|rule| rule.production);
        let of_rule = productions.map(|id| rank_of_production(id?)).collect();
        Self {
            of_terminal,
            of_rule,
        }
    }

    /// `None` if the declarations leave it open.
    pub fn ruling(&self, rule: LrRuleId, next: TerminalId) -> Option<Ruling> {
        let of_rule = self.of_rule[rule.index()]?;
        let of_token = self.of_terminal[next.index()]?;
        match (of_rule.level.cmp(&of_token.level), of_token.grouping) {
            (Ordering::Greater, _) | (Ordering::Equal, Grouping::Left) => Some(Ruling::Reduce),
            (Ordering::Less, _) | (Ordering::Equal, Grouping::Right) => Some(Ruling::Shift),
            (Ordering::Equal, Grouping::Forbidden) => Some(Ruling::Reject),
            (Ordering::Equal, Grouping::Unsaid) => None,
        }
    }
}

fn declared_ranks(grammar: &Grammar) -> DeclaredRanks<'_> {
    let mut ranks = DeclaredRanks::default();
    for (level, declared) in grammar.precedence.levels.iter().enumerate() {
        let grouping = declared.grouping;
        for name in &declared.tokens {
            ranks.insert(name, Rank { level, grouping });
        }
    }
    ranks
}

fn rank_of_terminal(
    grammar: &Grammar,
    terminal: &Terminal,
    declared: &DeclaredRanks<'_>,
) -> Option<Rank> {
    let of_literal = |text: &str| declared.get(&TokenName::Literal(text.to_owned()));
    let rank = match grammar.vocabulary().spelling(terminal.sole_token()?) {
        Spelling::Literal(text, ..) => of_literal(text),
        Spelling::Named(id) => {
            let rule = grammar.rule(*id);
            let by_name = declared.get(&TokenName::Named(rule.name.clone()));
            by_name.or_else(|| of_literal(rule.sole_literal()?))
        }
        Spelling::Set(..) => None,
    };
    rank.copied()
}
