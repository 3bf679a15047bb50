//! Which rule a grammar starts with.

use super::expr::ExprKind;
use super::rule::{Rule, RuleKind};
use super::{Grammar, RuleId};
use crate::grammar::DefaultStart;
use crate::source::Diagnostic;

const FIRST_RULE: RuleId = RuleId(0);

impl Grammar {
    /// The given start rule, or else the default one.
    pub fn start(&self, given: Option<&str>) -> Result<RuleId, Diagnostic> {
        match given {
            Some(name) => self.find(name),
            None => Ok(self.default_start()),
        }
    }

    /// The start rule if the user names none.
    pub fn default_start(&self) -> RuleId {
        match self.semantics.start {
            DefaultStart::FirstRule => FIRST_RULE,
            DefaultStart::FirstUnreferenced => self.likeliest_start(),
        }
    }

    fn likeliest_start(&self) -> RuleId {
        let is_used = self.used_by_others();
        let syntax = || self.rules().filter(|(_, rule)| rule.is_syntax());
        let unused = || syntax().filter(|(id, _)| !is_used[id.index()]);
        let found = unused()
            .find(|(_, rule)| ends_in_eof(rule))
            .or_else(|| unused().next())
            .or_else(|| syntax().next())
            .or_else(|| {
                self.rules()
                    .find(|(_, rule)| rule.kind != RuleKind::Declared)
            });
        found.map_or(FIRST_RULE, |(id, _)| id)
    }

    /// For each rule, whether another one refers to it.
    fn used_by_others(&self) -> Vec<bool> {
        let mut is_used = vec![false; self.rules.len()];
        for (id, rule) in self.rules() {
            for other in rule.references() {
                is_used[other.index()] |= other != id;
            }
        }
        is_used
    }
}

fn ends_in_eof(rule: &Rule) -> bool {
    let alternatives = rule.alternatives.iter();
    let mut last_items = alternatives.filter_map(|alternative| alternative.items.last());
    last_items.any(|item| matches!(item.kind, ExprKind::Eof))
}
