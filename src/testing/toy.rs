//! Random grammars that are small enough for brute force, such as `r0 ::= 'a' r1* | ''`.
//!
//! Even these have empty rules, cycles, ambiguity and every kind of recursion.

use std::fmt;
use std::sync::Arc;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::load_files;
use crate::grammar::{Greed, Repeat};
use crate::recognize::Recognizer;

/// The most rules of a toy, alternatives of a rule and items of an alternative.
const MOST: usize = 3;

/// Of ten items, this many have no suffix. With more loops, nearly every toy would have a cycle.
const PLAIN_ITEMS: usize = 7;

pub const LETTERS: [char; 2] = ['a', 'b'];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ToySymbol {
    Letter(char),
    Rule(usize),
}

#[derive(Clone, Copy, Debug)]
pub struct ToyItem {
    pub symbol: ToySymbol,
    pub repeat: Option<Repeat>,
}

pub type ToyAlternative = Vec<ToyItem>;
pub type ToyRule = Vec<ToyAlternative>;

/// A grammar over [`LETTERS`] whose rules are `r0`, `r1`, ….
#[derive(Clone)]
pub struct Toy(pub Vec<ToyRule>);

pub fn toys() -> impl Strategy<Value = Toy> {
    (1..=MOST).prop_flat_map(|rules| {
        let alternative = vec(items(rules), 0..=MOST);
        let rule = vec(alternative, 1..=MOST);
        vec(rule, rules).prop_map(Toy)
    })
}

fn items(rules: usize) -> impl Strategy<Value = ToyItem> {
    let symbol = prop_oneof![
        select(LETTERS.to_vec()).prop_map(ToySymbol::Letter),
        (0..rules).prop_map(ToySymbol::Rule)
    ];
    let mut repeats = vec![None; PLAIN_ITEMS];
    repeats.extend([Repeat::Optional, Repeat::Star, Repeat::Plus].map(Some));
    (symbol, select(repeats)).prop_map(|(symbol, repeat)| ToyItem { symbol, repeat })
}

impl fmt::Debug for Toy {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.bnf())
    }
}

impl ToyItem {
    fn written(&self) -> String {
        let suffix = self.repeat.map_or(" ", |own| own.suffix(Greed::Greedy));
        match self.symbol {
            ToySymbol::Letter(c) => format!("'{c}'{suffix}"),
            ToySymbol::Rule(rule) => format!("r{rule}{suffix}"),
        }
    }
}

impl Toy {
    pub fn bnf(&self) -> String {
        self.written("::=", "''", "")
    }

    pub fn antlr(&self) -> String {
        self.written(":", "", ";")
    }

    pub fn recognizer(&self) -> Arc<Recognizer> {
        // A toy with no letter does not show that its suffixes are operators.
        let text = self.bnf() + "// @assume quoted-signs\n";
        load_files(&[("toy.bnf", &text)], Some("r0"))
    }

    /// In a notation with these signs for "is defined as", the empty text and the end of a rule.
    fn written(&self, defines: &str, empty: &str, end: &str) -> String {
        let alternative = |items: &ToyAlternative| {
            let items: Vec<String> = items.iter().map(ToyItem::written).collect();
            if items.is_empty() {
                empty.to_owned()
            } else {
                items.join(" ")
            }
        };
        let mut text = String::new();
        for (at, rule) in self.0.iter().enumerate() {
            let alternatives: Vec<String> = rule.iter().map(alternative).collect();
            text += &format!("r{at} {defines} {}{end}\n", alternatives.join(" | "));
        }
        text
    }
}
