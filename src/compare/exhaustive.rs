//! Tries all the short texts of one grammar on the other.

use std::ops::ControlFlow;

use super::{Comparison, Direction};
use crate::language::{Effort, Speller, TextSearch, Unit};
use crate::source::{Budget, Stop};

/// A thorough search has not the work to parse many more words than this of one length.
const MOST_WORDS: usize = 40_000;

pub fn search(
    comparison: &mut Comparison,
    direction: Direction<'_>,
    alphabet: &[char],
    budget: &Budget,
) -> Result<(), Stop> {
    // Tokens reach further into the syntax. Characters find the differences between lexers.
    let units: &[Unit] = match direction.own.lexer {
        Some(_) => &[Unit::Tokens, Unit::Characters],
        None => &[Unit::Characters],
    };
    for unit in units {
        let speller = Speller::new(direction.own, &[], budget)?;
        let search = TextSearch {
            speller: &speller.compact(*unit).with_alphabet(alphabet),
            most_words: MOST_WORDS,
            effort: Effort::Thorough,
        };
        let reach = search.run(budget, |length, text| {
            let shortest = comparison.shortest();
            if shortest.is_some_and(|shortest| length > shortest as u64) {
                return Ok(ControlFlow::Break(()));
            }
            if !direction.other.accepts(&text, budget)? {
                comparison.offer(text, direction.side);
            }
            Ok(ControlFlow::Continue(()))
        })?;
        comparison.reaches.push((direction.side, reach));
    }
    Ok(())
}
