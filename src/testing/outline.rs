//! Which sizes the trees of a toy grammar come in, by brute force.
//!
//! A tree's *outline* is all that a constraint can see of it. Within bounds there are few outlines,
//! however many trees there are. So each rule has the set of its outlines, and each round builds on
//! those of the round before, which lets trees be one level deeper.

use std::collections::BTreeSet;

use super::toy::{Toy, ToyItem, ToyRule, ToySymbol};
use crate::grammar::Repeat;

/// The depth in levels, the tokens, the repetitions, and a bit for each rule that a tree has.
pub type Outline = (u32, u32, u32, u8);

type Outlines = BTreeSet<Outline>;

const NOTHING: Outline = (0, 0, 0, 0);
const ONE_TOKEN: Outline = (0, 1, 0, 0);
const ONE_REPETITION: Outline = (0, 0, 1, 0);

/// The outline of two trees side by side.
fn beside(left: Outline, right: Outline) -> Outline {
    let (levels, tokens, repetitions, rules) = left;
    let (other_levels, more_tokens, more_repetitions, more_rules) = right;
    (
        levels.max(other_levels),
        tokens + more_tokens,
        repetitions + more_repetitions,
        rules | more_rules,
    )
}

/// The outline of a node of `rule` above these children.
fn under(rule: usize, children: Outline) -> Outline {
    let (levels, tokens, repetitions, rules) = children;
    (levels + 1, tokens, repetitions, rules | 1 << rule)
}

/// The outlines that the rounds so far have found, within the bounds.
struct KnownOutlines {
    max_levels: u32,
    max_tokens: u32,
    max_repetitions: u32,
    rules: Vec<Outlines>,
}

impl KnownOutlines {
    fn fits(&self, &(levels, tokens, repetitions, _): &Outline) -> bool {
        levels <= self.max_levels
            && tokens <= self.max_tokens
            && repetitions <= self.max_repetitions
    }

    fn sequence(&self, first: &Outlines, second: &Outlines) -> Outlines {
        let followed = |left: Outline| second.iter().map(move |right| beside(left, *right));
        let all = first.iter().copied().flat_map(followed);
        all.filter(|outline| self.fits(outline)).collect()
    }

    /// Each round of a star costs a repetition.
    fn star(&self, once: &Outlines) -> Outlines {
        let round = self.sequence(once, &Outlines::from([ONE_REPETITION]));
        let mut all = Outlines::from([NOTHING]);
        for _ in 0..self.max_repetitions {
            all.extend(self.sequence(&all, &round));
        }
        all
    }

    fn item(&self, item: ToyItem) -> Outlines {
        let once = match item.symbol {
            ToySymbol::Rule(rule) => self.rules[rule].clone(),
            ToySymbol::Letter(_) => Outlines::from([ONE_TOKEN]),
        };
        match item.repeat {
            None => once,
            Some(Repeat::Optional) => &once | &Outlines::from([NOTHING]),
            Some(Repeat::Star) => self.star(&once),
            Some(Repeat::Plus) => self.sequence(&once, &self.star(&once)),
        }
    }

    fn rule(&self, at: usize, rule: &ToyRule) -> Outlines {
        let mut all = Outlines::new();
        for alternative in rule {
            let mut children = Outlines::from([NOTHING]);
            for item in alternative {
                children = self.sequence(&children, &self.item(*item));
            }
            all.extend(children.into_iter().map(|outline| under(at, outline)));
        }
        all.retain(|outline| self.fits(outline));
        all
    }
}

impl Toy {
    /// The outlines of all trees of `r0` that are within `most`, whose rules do not matter.
    pub fn outlines(&self, most: Outline) -> BTreeSet<Outline> {
        let (max_levels, max_tokens, max_repetitions, _) = most;
        let mut known = KnownOutlines {
            max_levels,
            max_tokens,
            max_repetitions,
            rules: vec![Outlines::new(); self.0.len()],
        };
        for _ in 0..max_levels {
            let rules = self.0.iter().enumerate();
            known.rules = rules.map(|(at, rule)| known.rule(at, rule)).collect();
        }
        known.rules.swap_remove(0)
    }
}
