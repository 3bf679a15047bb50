//! A few characters that stand for all the others.
//!
//! A grammar with `[a-z]` and `'if'` cannot tell `b` from `c`, so a search need only try `f`, `i`
//! and one more letter.

use std::collections::BTreeSet;

use crate::grammar::{Case, CharSet, Expr, ExprKind};
use crate::recognize::Recognizer;

/// Cutting sets into disjoint parts takes quadratic time, so any further sets are taken whole.
const MOST_SETS_CUT: usize = 300;

/// One character of each kind that any of the grammars tells from the others.
pub fn alphabet(recognizers: &[&Recognizer]) -> Vec<char> {
    let mut written = WrittenCharacters::default();
    for recognizer in recognizers {
        for (_, rule) in recognizer.grammar.rules() {
            rule.walk(|expr| written.note(expr, rule.case));
        }
    }
    let named = CharSet::new(written.singles.iter().map(|c| (*c, *c)));
    let mut kinds = CharSet::atoms(written.sets.iter().take(MOST_SETS_CUT));
    kinds.extend(written.sets.into_iter().skip(MOST_SETS_CUT));

    let mut alphabet = written.singles;
    alphabet.extend(kinds.iter().filter_map(|kind| kind.minus(&named).example()));
    alphabet.into_iter().collect()
}

#[derive(Default)]
struct WrittenCharacters {
    sets: BTreeSet<CharSet>,
    /// The characters of the literals.
    singles: BTreeSet<char>,
}

impl WrittenCharacters {
    fn note(&mut self, expr: &Expr, case: Case) {
        match &expr.kind {
            ExprKind::Set(set) => {
                self.sets.insert(set.clone());
            }
            ExprKind::Literal(text) if case == Case::Sensitive => self.singles.extend(text.chars()),
            ExprKind::Literal(text) => {
                for c in text.chars() {
                    self.singles.extend(CharSet::either_case(c).chars());
                }
            }
            ExprKind::Pattern(pattern) => pattern.shape().walk(&mut |part| self.note(part, case)),
            _ => {}
        }
    }
}
