//! A shortest text that one grammar accepts and another rejects.

#[cfg(test)]
mod tests;

use std::ops::ControlFlow;
use std::sync::Arc;

use crate::generate::{Constraints, Generator, item_seed};
use crate::grammar::Whitespace;
use crate::language::{Effort, Reach, Speller, Unit, alphabet};
use crate::recognize::Recognizer;
use crate::source::{Budget, Stop};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Side {
    First,
    Second,
}

#[derive(Clone, Debug, Default)]
pub struct Comparison {
    /// The text, and the grammar that accepts it.
    pub difference: Option<(String, Side)>,
    /// How far each exhaustive search came.
    pub reaches: Vec<(Side, Reach)>,
    pub random_texts: usize,
}

const RANDOM_TEXTS: u64 = 2_000;

pub fn compare(
    first: &Arc<Recognizer>,
    second: &Arc<Recognizer>,
    budget: &Budget,
) -> Result<Comparison, Stop> {
    let sides = [(Side::First, first, second), (Side::Second, second, first)];
    let (alphabet, mut comparison) = (alphabet(&[first, second]), Comparison::default());
    for (side, own, other) in sides {
        // Tokens reach further into the syntax; characters find the differences between lexers.
        for unit in own
            .lexer
            .iter()
            .map(|_| Unit::Tokens)
            .chain([Unit::Characters])
        {
            let speller = Speller::new(own, &[], budget)?.compact(unit, &alphabet);
            let (reach, _) = speller.texts(40_000, Effort::Thorough, budget, |length, text| {
                if comparison
                    .difference
                    .as_ref()
                    .is_some_and(|(best, _)| length > best.chars().count() as u64)
                {
                    return Ok(ControlFlow::Break(()));
                }
                if !other.accepts(&text, budget)? {
                    comparison.offer(text, side);
                }
                Ok(ControlFlow::Continue(()))
            })?;
            comparison.reaches.push((side, reach));
        }
    }
    if comparison.difference.is_none() {
        for (side, own, other) in sides {
            comparison.search_at_random(side, own, other, budget)?;
        }
    }
    Ok(comparison)
}

impl Comparison {
    fn offer(&mut self, text: String, side: Side) {
        if self
            .difference
            .as_ref()
            .is_none_or(|(best, _)| text.chars().count() < best.chars().count())
        {
            self.difference = Some((text, side));
        }
    }

    fn search_at_random(
        &mut self,
        side: Side,
        own: &Arc<Recognizer>,
        other: &Recognizer,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let pools = own
            .grammar
            .default_pools
            .iter()
            .map(|pool| (own.grammar.rule(pool.rule).name.clone(), Vec::new()));
        let usual = Constraints {
            pools: pools.collect(),
            ..Constraints::default()
        };
        let deep = Constraints {
            max_depth: Some(80),
            max_repetitions: Some(100),
            ..usual.clone()
        };
        let (mut differences, mut bytes) = (0, 0);
        for constraints in [usual, deep] {
            let Ok(generator) = Generator::build(own, &constraints, budget) else {
                continue;
            };
            for index in 0..RANDOM_TEXTS / 2 {
                budget.poll()?;
                let Ok(generated) =
                    generator.run(item_seed(constraints.max_depth.unwrap_or(1), index), budget)
                else {
                    break;
                };
                let mut text = generated.text().to_owned();
                // Spaces that are skipped without being written in the grammar are no part of what is compared.
                let compact = text.replace(' ', "");
                if own.grammar.semantics.whitespace == Whitespace::Skipped
                    && own.accepts(&compact, budget)?
                {
                    text = compact;
                }
                (self.random_texts, bytes) = (self.random_texts + 1, bytes + text.len());
                if !other.accepts(&text, budget)? {
                    self.offer(shrink(text, own, other, budget)?, side);
                    differences += 1;
                }
                if differences >= 20 || bytes > 2_000_000 {
                    return Ok(());
                }
            }
        }
        Ok(())
    }
}

/// Removes runs of characters for as long as `own` still accepts the text and `other` does not.
fn shrink(
    text: String,
    own: &Recognizer,
    other: &Recognizer,
    budget: &Budget,
) -> Result<String, Stop> {
    let (mut chars, mut tries): (Vec<char>, usize) = (text.chars().collect(), 0);
    'shorter: while tries < 1_000_000 {
        for length in (1..=chars.len()).rev() {
            for start in 0..=chars.len() - length {
                let candidate: String = chars[..start]
                    .iter()
                    .chain(&chars[start + length..])
                    .collect();
                tries += 8 + candidate.len();
                if own.accepts(&candidate, budget)? && !other.accepts(&candidate, budget)? {
                    chars = candidate.chars().collect();
                    continue 'shorter;
                } else if tries >= 1_000_000 {
                    break 'shorter;
                }
            }
        }
        break;
    }
    Ok(chars.into_iter().collect())
}
