//! The right side of a rule, as nothing but symbols, concatenations and alternatives.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use crate::grammar::RuleId;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum RuleBody {
    /// A terminal, by its number in the table.
    Terminal(usize),
    Rule(RuleId),
    /// With no parts, it is ε.
    Sequence(Vec<RuleBody>),
    Choice(Vec<RuleBody>),
}

pub const EMPTY: RuleBody = RuleBody::Sequence(Vec::new());

impl RuleBody {
    /// The same for two bodies that differ only in the order of their alternatives.
    pub fn key(&self) -> Self {
        match self {
            Self::Sequence(parts) => Self::Sequence(parts.iter().map(Self::key).collect()),
            Self::Choice(parts) => {
                let sorted: BTreeSet<Self> = parts.iter().map(Self::key).collect();
                Self::Choice(sorted.into_iter().collect())
            }
            _ => self.clone(),
        }
    }

    pub fn as_rule(&self) -> Option<RuleId> {
        match self {
            Self::Rule(rule) => Some(*rule),
            _ => None,
        }
    }

    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            _ => &[],
        }
    }

    pub fn parts_mut(&mut self) -> &mut [Self] {
        match self {
            Self::Sequence(parts) | Self::Choice(parts) => parts,
            _ => &mut [],
        }
    }

    /// Whether it is a terminal, a rule or ε.
    pub fn is_symbol(&self) -> bool {
        self.parts().is_empty()
    }

    /// The number of its symbols and operators.
    pub fn size(&self) -> usize {
        1 + self.parts().iter().map(Self::size).sum::<usize>()
    }

    /// Gives `visit` each rule that it refers to, from the left.
    pub fn visit_rules(&self, visit: &mut impl FnMut(RuleId)) {
        if let Self::Rule(rule) = self {
            visit(*rule);
        }
        for part in self.parts() {
            part.visit_rules(visit);
        }
    }

    /// The leftmost terminal or rule.
    pub fn first_symbol(&self) -> Option<&Self> {
        match self {
            Self::Terminal(_) | Self::Rule(_) => Some(self),
            _ => self.parts().iter().find_map(Self::first_symbol),
        }
    }

    /// Changes this and all within it, parents last.
    pub fn rewrite(&mut self, change: &mut impl FnMut(&mut Self)) {
        for part in self.parts_mut() {
            part.rewrite(change);
        }
        change(self);
    }

    /// Drops alternatives that come twice, and an operator with one operand.
    pub fn tidy(&mut self) {
        if let Self::Choice(parts) = self {
            let mut seen = FxHashSet::default();
            parts.retain(|part| seen.insert(part.key()));
        }
        if let [only] = self.parts() {
            *self = only.clone();
        }
    }
}
