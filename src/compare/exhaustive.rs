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
    let units: &[Unit] = if direction.own.lexer.is_some() || direction.own.lexemes.are_tokens() {
        &[Unit::Tokens, Unit::Characters]
    } else {
        &[Unit::Characters]
    };
    for unit in units {
        let speller = Speller::new(direction.own, &[], budget)?.in_unit(*unit, budget)?;
        let search = TextSearch {
            speller: &speller.compact().with_alphabet(alphabet),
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
