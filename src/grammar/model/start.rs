//! Which rule a grammar starts with.

use fixedbitset::FixedBitSet;

use super::expr::ExprKind;
use super::rule::{Rule, RuleKind};
use super::{Grammar, RuleId};
use crate::grammar::DefaultStart;
use crate::source::Diagnostic;

const FIRST_RULE: RuleId = RuleId(0);
/// The search for the rule that reaches most tries no more rules than this, as each try is a walk
/// of the grammar.
const MOST_CANDIDATES: usize = 200;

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
        if let Some(declared) = self.declared_start {
            return declared;
        }
        match self.semantics.start {
            DefaultStart::FirstRule => FIRST_RULE,
            DefaultStart::FirstUnreferenced => self.likeliest_start(),
            DefaultStart::FirstUnlessS => self.first_unless_s(),
            DefaultStart::ReachingMost => self.reaching_most(),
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

    fn first_unless_s(&self) -> RuleId {
        let first = FIRST_RULE;
        let Ok(s) = self.find("S") else { return first };
        let references = self.references();
        let reaches = |from: RuleId, to: RuleId| references.reachable([from.index()])[to.index()];
        if reaches(s, first) && !reaches(first, s) {
            s
        } else {
            first
        }
    }

    /// A rule that an earlier one reaches cannot reach more than that does, so it is no candidate.
    fn reaching_most(&self) -> RuleId {
        let references = self.references();
        let mut is_reached = FixedBitSet::with_capacity(references.size());
        let mut best = (0, 0);
        for _ in 0..MOST_CANDIDATES {
            let Some(candidate) = is_reached.zeroes().next() else {
                break;
            };
            let reached = references.reachable([candidate]);
            if reached.count_ones(..) > best.1 {
                best = (candidate, reached.count_ones(..));
            }
            is_reached.union_with(&reached);
        }
        RuleId::at(best.0)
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
