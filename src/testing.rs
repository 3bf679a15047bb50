//! What the tests share: loading a grammar, small random grammars, and brute force to hold results against.

use std::collections::BTreeSet;
use std::sync::Arc;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};

use crate::notation::{self, Notation, Options, Reading};
use crate::recognize::Recognizer;
use crate::source::{Budget, SourceFile};

/// The first file is the one that is opened.
pub fn read_files(files: &[(&str, &str)]) -> Reading {
    let files: Vec<SourceFile> = files
        .iter()
        .map(|(name, text)| SourceFile::grammar(*name, text))
        .collect();
    notation::read(files[0].clone(), Options::default(), &files)
}

pub fn load_files(files: &[(&str, &str)], start: Option<&str>) -> Arc<Recognizer> {
    Recognizer::of(&read_files(files), start, &Budget::default())
        .unwrap_or_else(|failure| panic!("{}\n{}", files[0].1, failure.summary()))
}

pub fn notation(name: &str) -> Notation {
    Notation::named(name).unwrap()
}

pub fn load(name: &str, text: &str) -> Arc<Recognizer> {
    load_files(&[(name, text)], None)
}

pub fn accepts(recognizer: &Recognizer, text: &str) -> bool {
    recognizer.accepts(text, &Budget::default()).unwrap()
}

pub fn tree(recognizer: &Recognizer, text: &str) -> crate::Tree {
    let parse = recognizer
        .parse(text, &Budget::default())
        .unwrap()
        .unwrap_or_else(|rejection| panic!("{text:?}: {rejection}"));
    parse.into_tree(recognizer).unwrap()
}

#[track_caller]
pub fn check_language(recognizer: &Recognizer, accepted: &[&str], rejected: &[&str]) {
    accepted
        .iter()
        .for_each(|text| assert!(accepts(recognizer, text), "should accept {text:?}"));
    rejected
        .iter()
        .for_each(|text| assert!(!accepts(recognizer, text), "should reject {text:?}"));
}

/// Runs a property on the same values every time. `GRAMLAB_CASES` multiplies their number.
pub fn for_all<S: Strategy>(cases: u32, strategy: S, property: impl Fn(S::Value)) {
    let cases = cases * std::env::var("GRAMLAB_CASES").map_or(1, |factor| factor.parse().unwrap());
    let config = Config {
        cases,
        failure_persistence: None,
        ..Config::default()
    };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let outcome = runner.run(&strategy, |value| {
        property(value);
        Ok(())
    });
    outcome.unwrap_or_else(|error| panic!("{error}"));
}

/// All texts over `alphabet` of at most `length` characters, the shortest first.
pub fn all_texts(alphabet: &str, length: usize) -> Vec<String> {
    let longer = |texts: &Vec<String>| {
        Some(
            texts
                .iter()
                .flat_map(|text| alphabet.chars().map(move |c| format!("{text}{c}")))
                .collect(),
        )
    };
    std::iter::successors(Some(vec![String::new()]), longer)
        .take(length + 1)
        .flatten()
        .collect()
}

#[derive(Clone, Copy, Debug)]
pub enum Atom {
    Letter(char),
    Rule(usize),
}

/// A grammar over `a` and `b` whose rules are `r0`, `r1`, …. Each item has a suffix, or a space for none.
#[derive(Clone)]
pub struct Toy(pub Vec<Vec<Vec<(Atom, char)>>>);

pub fn toys() -> impl Strategy<Value = Toy> {
    (1..=3usize).prop_flat_map(|rules| {
        let atom = prop_oneof![
            prop::sample::select(vec!['a', 'b']).prop_map(Atom::Letter),
            (0..rules).prop_map(Atom::Rule)
        ];
        let item = (
            atom,
            prop::sample::select(vec![' ', ' ', ' ', ' ', ' ', ' ', ' ', '?', '*', '+']),
        );
        prop::collection::vec(
            prop::collection::vec(prop::collection::vec(item, 0..=3), 1..=3),
            rules,
        )
        .prop_map(Toy)
    })
}

impl std::fmt::Debug for Toy {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(&self.bnf())
    }
}

/// The depth in levels, the tokens, the repetitions, and a bit for each rule that a tree has.
pub type Outline = (u32, u32, u32, u8);

impl Toy {
    fn written(&self, defines: &str, empty: &str, end: &str) -> String {
        let item = |(atom, suffix): &(Atom, char)| match atom {
            Atom::Letter(c) => format!("'{c}'{suffix}"),
            Atom::Rule(rule) => format!("r{rule}{suffix}"),
        };
        let alternative = |items: &Vec<_>| {
            if items.is_empty() {
                empty.to_owned()
            } else {
                items.iter().map(item).collect::<Vec<_>>().join(" ")
            }
        };
        let rule = |(at, rule): (usize, &Vec<_>)| {
            format!(
                "r{at} {defines} {}{end}\n",
                rule.iter().map(alternative).collect::<Vec<_>>().join(" | ")
            )
        };
        self.0.iter().enumerate().map(rule).collect()
    }

    pub fn bnf(&self) -> String {
        self.written("::=", "''", "")
    }

    pub fn antlr(&self) -> String {
        self.written(":", "", ";")
    }

    pub fn recognizer(&self) -> Arc<Recognizer> {
        load_files(&[("toy.bnf", &self.bnf())], Some("r0"))
    }

    /// The number of trees of `text`, or `None` for infinitely many. Each round lets trees be one level
    /// deeper and loops one round longer, so a count that still grows after many rounds has no end.
    pub fn count(&self, text: &str) -> Option<u64> {
        let (letters, size): (Vec<char>, _) = (text.chars().collect(), text.len() + 1);
        type Table = Vec<Vec<u64>>;
        let table = |cell: &dyn Fn(usize, usize) -> u64| -> Table {
            (0..size)
                .map(|i| {
                    (0..size)
                        .map(|j| if i <= j { cell(i, j) } else { 0 })
                        .collect()
                })
                .collect()
        };
        let sum = |a: &Table, b: &Table| table(&|i, j| a[i][j].saturating_add(b[i][j]));
        let product = |a: &Table, b: &Table| {
            table(&|i, j| {
                (i..=j).fold(0, |all: u64, k| {
                    all.saturating_add(a[i][k].saturating_mul(b[k][j]))
                })
            })
        };
        let (none, empty) = (table(&|_, _| 0), table(&|i, j| u64::from(i == j)));
        // The rules, and then a star of each rule, of `a` and of `b`.
        let rules = self.0.len();
        let round = |known: &Vec<Table>| -> Vec<Table> {
            let place = |atom: Atom| {
                if let Atom::Rule(rule) = atom {
                    rule
                } else {
                    rules + usize::from(matches!(atom, Atom::Letter('b')))
                }
            };
            let once = |at: usize| {
                if at < rules {
                    known[at].clone()
                } else {
                    table(&|i, j| u64::from(j == i + 1 && letters[i] == ['a', 'b'][at - rules]))
                }
            };
            let item = |&(atom, suffix): &(Atom, char)| match suffix {
                '?' => sum(&once(place(atom)), &empty),
                '*' => known[rules + place(atom)].clone(),
                '+' => product(&once(place(atom)), &known[rules + place(atom)]),
                _ => once(place(atom)),
            };
            let sequence = |items: &Vec<_>| {
                items
                    .iter()
                    .fold(empty.clone(), |all, own| product(&all, &item(own)))
            };
            let stars =
                (0..rules + 2).map(|at| sum(&empty, &product(&once(at), &known[rules + at])));
            self.0
                .iter()
                .map(|rule| {
                    rule.iter()
                        .fold(none.clone(), |all, items| sum(&all, &sequence(items)))
                })
                .chain(stars)
                .collect()
        };
        let mut rounds = std::iter::successors(Some(vec![none.clone(); 2 * rules + 2]), |known| {
            Some(round(known)).filter(|next| next != known)
        });
        let counts: Vec<u64> = rounds
            .by_ref()
            .take(2 * (2 * rules + 2) * (size + 1))
            .map(|known| known[0][0][size - 1])
            .collect();
        let last = counts[counts.len() - 1];
        (last != u64::MAX && (rounds.next().is_none() || counts[counts.len() / 2] == last))
            .then_some(last)
    }

    /// The outlines of all trees of `r0` that are within `most`.
    pub fn outlines(&self, most: Outline) -> BTreeSet<Outline> {
        type Set = BTreeSet<Outline>;
        let fits = |own: &Outline| own.0 <= most.0 && own.1 <= most.1 && own.2 <= most.2;
        let product = |a: &Set, b: &Set, cost: u32| -> Set {
            a.iter()
                .flat_map(|a| {
                    b.iter()
                        .map(move |b| (a.0.max(b.0), a.1 + b.1, a.2 + b.2 + cost, a.3 | b.3))
                })
                .filter(fits)
                .collect()
        };
        let (empty, mut known) = (Set::from([(0, 0, 0, 0)]), vec![Set::new(); self.0.len()]);
        for _ in 0..most.0 {
            let item = |&(atom, suffix): &(Atom, char)| {
                let once = if let Atom::Rule(rule) = atom {
                    known[rule].clone()
                } else {
                    Set::from([(0, 1, 0, 0)])
                };
                let star =
                    || (0..most.2).fold(empty.clone(), |all, _| &all | &product(&all, &once, 1));
                match suffix {
                    '?' => &once | &empty,
                    '*' => star(),
                    '+' => product(&once, &star(), 0),
                    _ => once,
                }
            };
            let body = |rule: &Vec<Vec<_>>| {
                rule.iter()
                    .flat_map(|items| {
                        items
                            .iter()
                            .fold(empty.clone(), |all, own| product(&all, &item(own), 0))
                    })
                    .collect::<Set>()
            };
            let node = |(at, rule): (usize, _)| {
                body(rule)
                    .into_iter()
                    .map(|own| (own.0 + 1, own.1, own.2, own.3 | 1u8 << at))
                    .filter(fits)
                    .collect()
            };
            known = self.0.iter().enumerate().map(node).collect();
        }
        known.swap_remove(0)
    }
}
