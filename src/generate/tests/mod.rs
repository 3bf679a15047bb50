//! The generator's tests, by topic, and the helpers that they share.

mod brute_force;
mod conflicts;
mod feasibility;
mod lexemes;
mod pools;
mod seeds;
mod texts;
mod trace;
mod weights;

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{
    Acceptance, Batch, Constraints, Ending, Generated, Generator, Refusal, Repeats, split_values,
};
use crate::recognize::Recognizer;
use crate::source::{Budget, Diagnostic};
use crate::testing::load;
use crate::workbook::Builtin;

/// Constraints from words such as `include=a depth=2..5 tokens=..7 repetitions=0 ID=x,y`.
fn constraints(words: &str) -> Constraints {
    let mut own = Constraints::default();
    for word in words.split_whitespace() {
        let (key, value) = word.split_once('=').unwrap();
        let least = || value.split_once("..").unwrap().0.parse().ok();
        let most = || value.split_once("..").unwrap().1.parse().ok();
        match key {
            "include" => own.include = split_values(value),
            "exclude" => own.exclude = split_values(value),
            "depth" => {
                own.min_depth = least();
                own.max_depth = most();
            }
            "tokens" => {
                own.min_tokens = least();
                own.max_tokens = most();
            }
            "repetitions" => own.max_repetitions = value.parse().ok(),
            rule => {
                own.pools.insert(rule.to_owned(), split_values(value));
            }
        }
    }
    own
}

fn builtin(name: &str) -> Arc<Recognizer> {
    let builtin = Builtin::find(name).unwrap();
    load(builtin.file, builtin.source)
}

fn generator(recognizer: &Arc<Recognizer>, words: &str) -> Result<Generator, Refusal> {
    Generator::build(recognizer, &constraints(words), &Budget::default())
}

fn batch(
    recognizer: &Arc<Recognizer>,
    words: &str,
    count: u64,
    repeats: Repeats,
) -> Result<(Vec<Generated>, Ending), Diagnostic> {
    batch_of(&generator(recognizer, words)?, count, repeats)
}

pub(super) fn batch_of(
    generator: &Generator,
    count: u64,
    repeats: Repeats,
) -> Result<(Vec<Generated>, Ending), Diagnostic> {
    let batch = Batch {
        seed: 1,
        count,
        repeats,
    };
    let mut items = Vec::new();
    let take = |item| {
        items.push(item);
        Acceptance::Taken
    };
    let ending = generator.batch(batch, &Budget::default(), |item| Ok(Some(item)), take)?;
    Ok((items, ending))
}

fn items(recognizer: &Arc<Recognizer>, words: &str, count: u64) -> Vec<Generated> {
    batch(recognizer, words, count, Repeats::Allowed).unwrap().0
}

/// The different texts among 200 of an ANTLR grammar.
fn texts(grammar: &str, words: &str) -> BTreeSet<String> {
    let found = items(&load("G.g4", grammar), words, 200);
    found.iter().map(|item| item.text().to_owned()).collect()
}

fn set_of(texts: &[&str]) -> BTreeSet<String> {
    texts.iter().map(|text| (*text).to_owned()).collect()
}
