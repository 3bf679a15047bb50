//! Tries random texts of one grammar on the other. The seeds are fixed, so the result is too.

use super::shrink::shrink;
use super::{Comparison, Direction};
use crate::generate::{Constraints, Generator, item_seed};
use crate::grammar::Grammar;
use crate::recognize::Recognizer;
use crate::source::{Budget, Stop};

/// This many texts are of the usual size, and as many are deep.
const TEXTS_OF_A_SIZE: u64 = 1_000;

/// The bounds of the deep texts are far above the usual ones, to reach the remote rules.
const DEEP_LEVELS: u64 = 80;
const DEEP_REPETITIONS: u64 = 100;

/// Each difference is shrunk, which is costly. More than this seldom give a shorter one.
const MOST_DIFFERENCES: usize = 20;

/// This bounds the time that a grammar with very long texts takes.
const MOST_BYTES: usize = 2_000_000;

pub fn search(
    comparison: &mut Comparison,
    direction: Direction<'_>,
    budget: &Budget,
) -> Result<(), Stop> {
    let mut differences = 0;
    let mut bytes = 0;
    for constraints in usual_and_deep(&direction.own.grammar) {
        let Ok(generator) = Generator::build(direction.own, &constraints, budget) else {
            continue;
        };
        // The two sizes draw from different seeds.
        let seed = constraints.max_depth.unwrap_or(1);
        for index in 0..TEXTS_OF_A_SIZE {
            budget.poll()?;
            let Ok(generated) = generator.run(item_seed(seed, index), budget) else {
                break;
            };
            let text = without_implied_spaces(generated.text(), direction.own, budget)?;
            comparison.random_texts += 1;
            bytes += text.len();
            if !direction.other.accepts(&text, budget)? {
                comparison.offer(shrink(&text, direction, budget)?, direction.side);
                differences += 1;
            }
            if differences >= MOST_DIFFERENCES || bytes > MOST_BYTES {
                return Ok(());
            }
        }
    }
    Ok(())
}

/// The grammar's own pools are emptied, since they would hide the other texts of their rules.
fn usual_and_deep(grammar: &Grammar) -> [Constraints; 2] {
    let pools = grammar.default_pools.iter();
    let emptied = pools.map(|pool| (grammar.rule(pool.rule).name.clone(), Vec::new()));
    let usual = Constraints {
        pools: emptied.collect(),
        ..Constraints::default()
    };
    let deep = Constraints {
        max_depth: Some(DEEP_LEVELS),
        max_repetitions: Some(DEEP_REPETITIONS),
        ..usual.clone()
    };
    [usual, deep]
}

/// Spaces that are skipped without being written in the grammar are no part of what is compared.
fn without_implied_spaces(text: &str, own: &Recognizer, budget: &Budget) -> Result<String, Stop> {
    if own.grammar.skips_text() {
        let compact = text.replace(' ', "");
        if own.accepts(&compact, budget)? {
            return Ok(compact);
        }
    }
    Ok(text.to_owned())
}
