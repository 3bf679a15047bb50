//! The choices that one terminal of lookahead does not decide: the LL(1) conflicts.
//!
//! Each alternative predicts the terminals that can come next if it is taken. Two alternatives
//! conflict if they predict *rivals*. With a lexer, a token's only rival is itself. Without one,
//! terminals that can match at the same place are rivals too, such as `'a'` and `'ab'`. A grammar
//! with lexemes is about tokens, so it is judged as if it had a lexer, and the verdict says so.

mod automaton;
mod open_ends;
mod overlap;
#[cfg(test)]
mod tests;

use fixedbitset::FixedBitSet;

use self::overlap::Overlaps;
use super::sets::{Prediction, Sets, TerminalSet};
use crate::grammar::plain::Origin;
use crate::grammar::{Level, NonterminalId, Relation, Role, RuleId, Terminal, TerminalsAre};
use crate::source::{Budget, Span, Stop};

/// A choice that one terminal of lookahead does not decide.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    pub rule: RuleId,
    /// `Role::Pattern` is the choice of where a regex ends.
    pub role: Role,
    /// Where the choice is written.
    pub span: Span,
    /// The alternatives that clash, counted from 1.
    pub alternatives: Vec<u32>,
    pub terminals: TerminalSet,
    /// Whether one of them can be empty, so that FOLLOW takes part.
    pub involves_follow: bool,
}

pub struct Ll1Verdict {
    pub conflicts: Vec<Conflict>,
    /// The terminals that decide a choice only because the grammar takes them for symbols.
    pub overlapping: TerminalSet,
}

/// Looks at all that the start rule reaches.
pub fn find(sets: &Sets<'_>, budget: &Budget) -> Result<Ll1Verdict, Stop> {
    let cfg = sets.plain.cfg();
    let reached = sets.plain.reached();
    let mut conflicts = Vec::new();
    let mut overlapping_pairs = Vec::new();
    if cfg.level == Level::Characters {
        let whitespace = sets.plain.written().semantics.whitespace;
        let overlaps = Overlaps::new(&cfg.terminals, whitespace, budget)?;
        conflicts = open_ends::find(sets, &overlaps, &reached);
        overlapping_pairs.extend(overlaps.rivals.edges());
    }
    let rivals = Rivals::new(sets, overlapping_pairs);
    let mut overlapping = FixedBitSet::with_capacity(sets.class_count());
    for rule in reached {
        budget.poll()?;
        let choice = RuleChoice::new(sets, rule);
        conflicts.extend(choice.conflict(sets, &rivals.clashing));
        overlapping.union_with(&choice.contested(&rivals.excused));
    }
    conflicts.sort_by_key(|conflict| (conflict.rule, conflict.span));
    Ok(Ll1Verdict {
        conflicts,
        overlapping: sets.terminals(overlapping),
    })
}

/// From each class of terminals to its rivals.
struct Rivals {
    clashing: Relation,
    /// Those that overlap in a text, but are two symbols to a textbook.
    excused: Relation,
}

impl Rivals {
    fn new(sets: &Sets<'_>, overlapping_pairs: Vec<(usize, usize)>) -> Self {
        let terminals = &sets.plain.cfg().terminals;
        let are_texts = sets.plain.written().semantics.terminals == TerminalsAre::Texts
            && sets.lexemes.is_empty();
        let is_character = |at: usize| terminals.get(at).is_some_and(is_one_character);
        let classes = sets.class_count();
        let mut clashing: Vec<_> = (0..classes).map(|class| (class, class)).collect();
        let mut excused = Vec::new();
        for (a, b) in overlapping_pairs {
            if are_texts || (is_character(a) && is_character(b)) {
                clashing.push((a, b));
            } else {
                excused.push((a, b));
            }
        }
        Self {
            clashing: Relation::new(classes, clashing),
            excused: Relation::new(classes, excused),
        }
    }
}

/// Two of these that overlap have a whole symbol in common.
fn is_one_character(terminal: &Terminal) -> bool {
    match terminal {
        Terminal::Set(_) => true,
        Terminal::Literal(text, _) => text.parse().is_ok_and(|c: char| !c.is_whitespace()),
        _ => false,
    }
}

/// The choice between the alternatives of a plain rule.
struct RuleChoice {
    origin: Origin,
    /// One for each alternative.
    predictions: Vec<Prediction>,
}

impl RuleChoice {
    fn new(sets: &Sets<'_>, id: NonterminalId) -> Self {
        let rule = sets.plain.rule(id);
        let alternatives = rule.alternatives.iter();
        let mut predictions: Vec<Prediction> = alternatives
            .map(|alternative| sets.predict(id, &alternative.symbols))
            .collect();
        // `x+` is `x L | x`, but a parser chooses after a round, between going on and leaving.
        if let (Role::Repeat(..), [_, leaving]) = (rule.origin.role, &mut predictions[..]) {
            *leaving = sets.predict(id, &[]);
        }
        Self {
            origin: rule.origin,
            predictions,
        }
    }

    /// The terminals of each alternative that have one of their `rivals` in another.
    fn contested(&self, rivals: &Relation) -> FixedBitSet {
        let mut earlier = FixedBitSet::with_capacity(rivals.size());
        let mut contested = earlier.clone();
        for prediction in &self.predictions {
            for class in prediction.classes.ones() {
                for rival in rivals.successors(class).filter(|rival| earlier[*rival]) {
                    contested.extend([class, rival]);
                }
            }
            earlier.union_with(&prediction.classes);
        }
        contested
    }

    fn conflict(&self, sets: &Sets<'_>, rivals: &Relation) -> Option<Conflict> {
        let contested = self.contested(rivals);
        if contested.is_clear() {
            return None;
        }
        let mut alternatives = Vec::new();
        let mut involves_follow = false;
        for (prediction, number) in self.predictions.iter().zip(1..) {
            if !prediction.classes.is_disjoint(&contested) {
                alternatives.push(number);
                involves_follow |= prediction.is_nullable;
            }
        }
        Some(Conflict {
            rule: self.origin.owner,
            role: self.origin.role,
            span: self.origin.span,
            alternatives,
            terminals: sets.terminals(contested),
            involves_follow,
        })
    }
}
