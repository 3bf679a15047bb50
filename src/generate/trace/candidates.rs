//! The alternatives that a step had, and why each that was ruled out was.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::{Goal, Trace};
use crate::generate::goals::Goals;
use crate::generate::sample::TOO_LARGE;
use crate::generate::split::Need;
use crate::grammar::{Production, ProductionId, Role, RuleId};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Candidate {
    /// Where it stands in the grammar. For an option and a loop, the first candidate is to take one
    /// more, and the second to stop.
    pub span: Span,
    pub status: CandidateStatus,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CandidateStatus {
    Chosen,
    Possible,
    RuledOut(Reason),
}

impl CandidateStatus {
    /// Of the copies of an alternative, the one that came nearest to being chosen speaks for it.
    fn nearness(self) -> u8 {
        match self {
            Self::RuledOut(Reason::Type) => 0,
            Self::RuledOut(_) => 1,
            Self::Possible => 2,
            Self::Chosen => 3,
        }
    }
}

/// Why an alternative could not be taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// Its text would be read with another grouping.
    Precedence,
    /// Its text would not have the type that is needed here.
    Type,
    Excluded(RuleId),
    /// It has no tree that fits under this depth, which is the maximum.
    TooDeep(u32),
    /// It has no tree at any depth.
    NoText,
    Misses(Goal),
    /// It can meet each goal, but not all at once.
    MissesSome,
    /// It has no tree of the number of tokens that is wanted here.
    Tokens(u32),
    /// It needs this many repetitions.
    Repetitions(u32),
    NotAscii,
    TooLarge,
}

impl Trace {
    /// The alternatives beside `chosen` and itself, in the order of the grammar.
    pub(super) fn candidates(&self, chosen: ProductionId, need: Need) -> Vec<Candidate> {
        let plan = self.plan();
        let cfg = plan.cfg();
        let head = cfg.production(chosen).head;
        let size_of = |id: ProductionId| need.size_if_met(&self.space.tables, plan.production(id));
        let least = cfg.productions_of(head).filter_map(size_of).min();
        let mut candidates = BTreeMap::new();
        // Precedence leaves some alternatives out of a copy of a rule. They are the ones that no
        // production replaces below.
        if let Role::Rule(rule) = cfg.nonterminal(head).role {
            let alternatives = &plan.recognizer.grammar.rule(rule).alternatives;
            for (number, alternative) in alternatives.iter().enumerate() {
                let span = alternative.span;
                let status = CandidateStatus::RuledOut(Reason::Precedence);
                candidates.insert(number, Candidate { span, status });
            }
        }
        // Types leave out more, and make several copies of one alternative.
        let original = &plan.recognizer.cfg;
        for id in original.productions_of(plan.origin(head)) {
            let Production {
                alternative, span, ..
            } = *original.production(id);
            let status = CandidateStatus::RuledOut(Reason::Type);
            candidates.insert(alternative as usize, Candidate { span, status });
        }
        for id in cfg.productions_of(head) {
            let extra_size = size_of(id).zip(least).map(|(size, least)| size - least);
            let status = match extra_size {
                _ if id == chosen => CandidateStatus::Chosen,
                None => CandidateStatus::RuledOut(self.reason(id, need)),
                Some(TOO_LARGE..) => CandidateStatus::RuledOut(Reason::TooLarge),
                Some(_) if plan.style.is_non_ascii(id) && !plan.style.is_non_ascii(chosen) => {
                    CandidateStatus::RuledOut(Reason::NotAscii)
                }
                Some(_) => CandidateStatus::Possible,
            };
            let production = cfg.production(id);
            if let Some(known) = candidates.get_mut(&(production.alternative as usize))
                && status.nearness() > known.status.nearness()
            {
                known.status = status;
            }
        }
        candidates.into_values().collect()
    }

    /// Why no tree of the production `id` meets `need`. The parts of the need are added one by one,
    /// and the first that leaves no tree is to blame.
    fn reason(&self, id: ProductionId, need: Need) -> Reason {
        let tables = &self.space.tables;
        let node = self.plan().production(id);
        let has_tree = |goals: Goals| tables.cost(node, need.levels, goals).exists();
        if !has_tree(0) {
            return self.reason_for_no_tree(id);
        }
        for traced in &self.goals {
            if need.goals & traced.bit != 0 && !has_tree(traced.bit) {
                return Reason::Misses(traced.goal);
            }
        }
        if !has_tree(need.goals) {
            return Reason::MissesSome;
        }
        let cost = need.cost(tables, node);
        match tables.profiles.repetitions(cost, need.tokens) {
            Some(needed) => Reason::Repetitions(needed),
            None => Reason::Tokens(need.tokens.unwrap_or(cost.tokens)),
        }
    }

    /// Why the production `id` has no tree in the levels that are left, whatever the goals.
    fn reason_for_no_tree(&self, id: ProductionId) -> Reason {
        let tables = &self.space.tables;
        if tables.fewest_levels(self.plan().production(id)).is_none() {
            if let Some(rule) = self.excluded_beneath(id) {
                return Reason::Excluded(rule);
            }
            if tables.is_settled() {
                return Reason::NoText;
            }
        }
        Reason::TooDeep(self.space.max_depth)
    }

    /// An excluded rule that is reached from a production through nonterminals that have no tree.
    fn excluded_beneath(&self, id: ProductionId) -> Option<RuleId> {
        let plan = self.plan();
        if plan.excluded.is_empty() {
            return None;
        }
        let mut open = vec![id];
        let mut seen = FxHashSet::default();
        while let Some(id) = open.pop() {
            for child in plan.beneath(id) {
                let has_tree = self.space.tables.fewest_levels(plan.node(child)).is_some();
                if has_tree || seen.contains(&child) {
                    continue;
                }
                if plan.is_excluded(child) {
                    return plan.rule(child);
                }
                seen.insert(child);
                open.extend(plan.cfg().productions_of(child));
            }
        }
        None
    }
}
