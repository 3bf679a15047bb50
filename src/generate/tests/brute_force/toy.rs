//! Small random grammars with lexer rules and pools, and all their trees within small bounds.

use std::collections::BTreeSet;
use std::fmt;
use std::ops::RangeInclusive;

use proptest::prelude::*;

/// Three parser rules, two tokens and a fragment.
pub const NAMES: [&str; 6] = ["s", "p", "q", "T", "U", "F"];
const TOKENS: RangeInclusive<usize> = 3..=4;
const FRAGMENT: usize = 5;

/// Brute force lists the trees that are within these bounds.
pub const MOST_DEPTH: u64 = 5;
pub const MOST_TOKENS: u64 = 6;
pub const MOST_REPETITIONS: u64 = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PoolKind {
    None,
    Default,
    Given,
}

#[derive(Clone, Copy, Debug)]
struct PooledToyItem {
    /// A rule, or else the item is a letter.
    target: Option<usize>,
    /// `?`, `*` or `+`, or else a space.
    suffix: char,
}

#[derive(Clone, Debug)]
struct PooledToyRule {
    alternatives: Vec<Vec<PooledToyItem>>,
    pool: PoolKind,
}

/// Each token starts with a letter of its own, and spaces are skipped, so the lexer takes no tree
/// away.
#[derive(Clone)]
pub struct PooledToy(Vec<PooledToyRule>);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct TreeOutline {
    pub levels: u64,
    pub tokens: u64,
    pub repetitions: u64,
    /// A bit for each rule that the tree has.
    pub rules: u8,
}

pub type TreeOutlines = BTreeSet<TreeOutline>;

fn rules(
    refers_to: RangeInclusive<usize>,
    pools: &[PoolKind],
) -> impl Strategy<Value = PooledToyRule> + use<> {
    let suffix = prop::sample::select(vec![' ', ' ', ' ', ' ', ' ', ' ', '?', '*', '+']);
    let item = (prop::option::weighted(0.6, refers_to), suffix);
    let item = item.prop_map(|(target, suffix)| PooledToyItem { target, suffix });
    let alternatives = prop::collection::vec(prop::collection::vec(item, 1..=3), 1..=2);
    (alternatives, prop::sample::select(pools.to_vec()))
        .prop_map(|(alternatives, pool)| PooledToyRule { alternatives, pool })
}

pub fn toys() -> impl Strategy<Value = PooledToy> {
    use PoolKind::{Default, Given, None};
    let pools = [None, None, Default, Default, Default, Given];
    let rules = vec![
        rules(0..=4, &[None]),
        rules(1..=4, &pools),
        rules(2..=4, &pools),
        rules(FRAGMENT..=FRAGMENT, &pools),
        rules(FRAGMENT..=FRAGMENT, &pools),
        rules(FRAGMENT..=FRAGMENT, &[None]),
    ];
    rules.prop_map(|mut rules| {
        // A first alternative refers only to later rules, so every rule has a text.
        for (at, rule) in rules.iter_mut().enumerate() {
            for item in &mut rule.alternatives[0] {
                item.target = item.target.filter(|target| *target > at);
            }
        }
        PooledToy(rules)
    })
}

impl fmt::Debug for PooledToy {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            out,
            "{}given: {:?}",
            self.antlr(),
            self.pooled(PoolKind::Given)
        )
    }
}

/// The trees that have one of `left` beside one of `right`, and `rounds` repetitions more.
fn product(left: &TreeOutlines, right: &TreeOutlines, rounds: u64) -> TreeOutlines {
    let beside = |a: &TreeOutline, b: &TreeOutline| TreeOutline {
        levels: a.levels.max(b.levels),
        tokens: a.tokens + b.tokens,
        repetitions: a.repetitions + b.repetitions + rounds,
        rules: a.rules | b.rules,
    };
    left.iter()
        .flat_map(|a| right.iter().map(move |b| beside(a, b)))
        .filter(|own| own.tokens <= MOST_TOKENS && own.repetitions <= MOST_REPETITIONS)
        .collect()
}

fn leaf(tokens: u64) -> TreeOutlines {
    TreeOutlines::from([TreeOutline {
        tokens,
        ..TreeOutline::default()
    }])
}

/// A bit for each of the rules with these names.
pub fn bits(names: &[String]) -> u8 {
    let is_named = |at: &usize| names.iter().any(|name| name == NAMES[*at]);
    (0..NAMES.len()).filter(is_named).map(|at| 1 << at).sum()
}

impl PooledToy {
    fn letter(rule: usize) -> &'static str {
        if rule < *TOKENS.start() { "a" } else { "z" }
    }

    pub fn antlr(&self) -> String {
        let mut text = "grammar G;\n".to_owned();
        for (at, rule) in self.0.iter().enumerate() {
            let item = |PooledToyItem { target, suffix }: &PooledToyItem| match target {
                Some(target) => format!("{}{suffix}", NAMES[*target]),
                None => format!("'{}'{suffix}", Self::letter(at)),
            };
            let alternative =
                |items: &Vec<PooledToyItem>| items.iter().map(item).collect::<Vec<_>>().join(" ");
            let alternatives: Vec<String> = rule.alternatives.iter().map(alternative).collect();
            let (name, body) = (NAMES[at], alternatives.join(" | "));
            if rule.pool == PoolKind::Default {
                text += &format!("// @pool {name}={}\n", self.value(at));
            }
            text += &match at {
                FRAGMENT => format!("fragment {name}: 'f' ({body});\n"),
                _ if TOKENS.contains(&at) => format!("{name}: '{name}' ({body});\n"),
                // The brackets keep left recursion free of ANTLR's precedence.
                _ => format!("{name}: ({body});\n"),
            };
        }
        text + "SPACE: ' ' -> skip;\n"
    }

    /// The one value of a rule's pool: the text of its first alternative, with each item once.
    pub fn value(&self, rule: usize) -> String {
        let item = |PooledToyItem { target, .. }: &PooledToyItem| match target {
            Some(target) => self.value(*target),
            None => Self::letter(rule).to_owned(),
        };
        let pieces: Vec<String> = self.0[rule].alternatives[0].iter().map(item).collect();
        match rule {
            FRAGMENT => format!("f{}", pieces.concat()),
            _ if TOKENS.contains(&rule) => format!("{}{}", NAMES[rule], pieces.concat()),
            _ => pieces.join(" "),
        }
    }

    /// A bit for each rule that the value of a rule's pool may hold.
    pub fn value_rules(&self, rule: usize) -> u8 {
        let alternatives = &self.0[rule].alternatives;
        let read = if rule < *TOKENS.start() {
            1
        } else {
            alternatives.len()
        };
        let targets = alternatives[..read]
            .iter()
            .flatten()
            .filter_map(|item| item.target);
        let beneath = targets.filter(|target| *target > rule);
        beneath.fold(1 << rule, |all, target| all | self.value_rules(target))
    }

    pub fn pooled(&self, kind: PoolKind) -> Vec<usize> {
        (0..NAMES.len())
            .filter(|at| self.0[*at].pool == kind)
            .collect()
    }

    /// The trees of a rule's body, given those of each rule.
    fn body(&self, rule: usize, known: &[TreeOutlines]) -> TreeOutlines {
        let item = |PooledToyItem { target, suffix }: &PooledToyItem| {
            let once = match target {
                Some(target) => known[*target].clone(),
                None => leaf(u64::from(rule < *TOKENS.start())),
            };
            let round = |all: TreeOutlines, _| &all | &product(&all, &once, 1);
            let star = || (0..MOST_REPETITIONS).fold(leaf(0), round);
            match suffix {
                '?' => &once | &leaf(0),
                '*' => star(),
                '+' => product(&once, &star(), 0),
                _ => once,
            }
        };
        let start = leaf(u64::from(TOKENS.contains(&rule)));
        let sequence = |items: &Vec<PooledToyItem>| {
            items
                .iter()
                .fold(start.clone(), |all, own| product(&all, &item(own), 0))
        };
        self.0[rule]
            .alternatives
            .iter()
            .flat_map(sequence)
            .collect()
    }

    /// The trees of `s` in which just the rules `pooled` are leaves.
    pub fn outlines(&self, pooled: &[usize]) -> TreeOutlines {
        let mut known = vec![TreeOutlines::new(); NAMES.len()];
        for _ in 0..=MOST_DEPTH {
            let trees = |rule: usize| {
                let body = if pooled.contains(&rule) {
                    leaf(self.value(rule).split(' ').count() as u64)
                } else {
                    self.body(rule, &known)
                };
                let node = |own: TreeOutline| TreeOutline {
                    levels: own.levels + 1,
                    rules: own.rules | 1 << rule,
                    ..own
                };
                body.into_iter().map(node).collect()
            };
            known = (0..NAMES.len()).map(trees).collect();
        }
        known.swap_remove(0)
    }
}
