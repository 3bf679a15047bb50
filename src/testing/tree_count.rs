//! Counting the trees of a text under a toy grammar, by brute force.
//!
//! Each rule has a table of its trees for every stretch of the text. A choice adds tables, and a
//! sequence multiplies them as matrices. We start from no trees at all and work the tables out
//! again and again. Each round lets trees be one level deeper and loops one round longer, so a
//! count that still grows after many rounds has no end.

use std::collections::BTreeMap;

use super::toy::{LETTERS, Toy, ToyItem, ToyRule, ToySymbol};
use crate::grammar::Repeat;

/// A number of trees from each position of a text to each other. It stops growing at `u64::MAX`.
#[derive(Clone, PartialEq)]
struct CountTable(Vec<Vec<u64>>);

impl CountTable {
    fn new(positions: usize, cell: impl Fn(usize, usize) -> u64) -> Self {
        let forwards = |from, to| if from <= to { cell(from, to) } else { 0 };
        let row = |from| (0..positions).map(|to| forwards(from, to)).collect();
        Self((0..positions).map(row).collect())
    }

    fn or(&self, other: &Self) -> Self {
        Self::new(self.0.len(), |from, to| {
            self.0[from][to].saturating_add(other.0[from][to])
        })
    }

    fn then(&self, other: &Self) -> Self {
        Self::new(self.0.len(), |from, to| {
            let cut_at = |cut: usize| self.0[from][cut].saturating_mul(other.0[cut][to]);
            (from..=to).map(cut_at).fold(0, u64::saturating_add)
        })
    }
}

/// The trees that the rounds so far have found.
#[derive(Clone, PartialEq)]
struct KnownTrees {
    letters: Vec<char>,
    rules: Vec<CountTable>,
    /// Those of `x*`, for each symbol `x`.
    stars: BTreeMap<ToySymbol, CountTable>,
}

impl KnownTrees {
    fn none(toy: &Toy, text: &str) -> Self {
        let no_trees = CountTable::new(text.len() + 1, |_, _| 0);
        let rules = (0..toy.0.len()).map(ToySymbol::Rule);
        let symbols = rules.chain(LETTERS.map(ToySymbol::Letter));
        Self {
            letters: text.chars().collect(),
            rules: vec![no_trees.clone(); toy.0.len()],
            stars: symbols.map(|symbol| (symbol, no_trees.clone())).collect(),
        }
    }

    fn next_round(&self, toy: &Toy) -> Self {
        let mut stars = BTreeMap::new();
        for (symbol, star) in &self.stars {
            stars.insert(*symbol, self.empty().or(&self.symbol(*symbol).then(star)));
        }
        Self {
            letters: self.letters.clone(),
            rules: toy.0.iter().map(|rule| self.rule(rule)).collect(),
            stars,
        }
    }

    fn of_whole_text(&self) -> u64 {
        let CountTable(of_start_rule) = &self.rules[0];
        of_start_rule[0][self.letters.len()]
    }

    /// One tree for each stretch that `matches`.
    fn one_where(&self, matches: impl Fn(usize, usize) -> bool) -> CountTable {
        let positions = self.letters.len() + 1;
        CountTable::new(positions, |from, to| u64::from(matches(from, to)))
    }

    fn empty(&self) -> CountTable {
        self.one_where(|from, to| from == to)
    }

    fn symbol(&self, symbol: ToySymbol) -> CountTable {
        match symbol {
            ToySymbol::Rule(rule) => self.rules[rule].clone(),
            ToySymbol::Letter(c) => self.one_where(|from, to| self.letters[from..to] == [c]),
        }
    }

    fn item(&self, item: ToyItem) -> CountTable {
        let once = self.symbol(item.symbol);
        let star = &self.stars[&item.symbol];
        match item.repeat {
            None => once,
            Some(Repeat::Optional) => once.or(&self.empty()),
            Some(Repeat::Star) => star.clone(),
            Some(Repeat::Plus) => once.then(star),
        }
    }

    fn rule(&self, rule: &ToyRule) -> CountTable {
        let mut choice = self.one_where(|_, _| false);
        for alternative in rule {
            let mut sequence = self.empty();
            for item in alternative {
                sequence = sequence.then(&self.item(*item));
            }
            choice = choice.or(&sequence);
        }
        choice
    }
}

impl Toy {
    /// The number of trees of `text`, or `None` for infinitely many.
    pub fn count(&self, text: &str) -> Option<u64> {
        let mut known = KnownTrees::none(self, text);
        // On the way down a tree without a cycle, no table comes twice before the stretch gets
        // shorter. So a finite count is complete after this many rounds.
        let enough = (known.rules.len() + known.stars.len()) * (text.len() + 2);
        let mut after_enough = 0;
        for round in 1..2 * enough {
            let next = known.next_round(self);
            if next == known {
                after_enough = known.of_whole_text();
                break;
            }
            known = next;
            if round == enough {
                after_enough = known.of_whole_text();
            }
        }
        let count = known.of_whole_text();
        (count == after_enough && count != u64::MAX).then_some(count)
    }
}
