//! The first texts of a language.

use std::ops::ControlFlow;

use super::search::{Effort, Reach, TextSearch};
use super::speller::Speller;
use crate::recognize::Recognizer;
use crate::source::{Budget, Stop};

/// Each new try keeps this many times more words, so the earlier tries cost little beside it.
const GROWTH: usize = 8;

/// With this many words to spare and still too few texts, another try would only fill memory.
const MOST_SPARE_WORDS: usize = 200_000;

/// The first `count` texts, by length and then in order.
pub fn list(
    recognizer: &Recognizer,
    count: usize,
    effort: Effort,
    budget: &Budget,
) -> Result<(Vec<String>, Reach), Stop> {
    let speller = Speller::new(recognizer, &[], budget)?;
    let mut search = TextSearch {
        speller: &speller,
        most_words: count.saturating_add(1),
        effort,
    };
    // The lexer or an exception may take away any number of the first words. If too few are left,
    // the search is run again with more.
    loop {
        let mut texts = Vec::new();
        let reach = search.run(budget, |_, text| {
            if texts.len() < count {
                texts.push(text);
            }
            if texts.len() < count {
                Ok(ControlFlow::Continue(()))
            } else {
                Ok(ControlFlow::Break(()))
            }
        })?;
        if !reach.had_too_many_words || search.most_words > count.saturating_add(MOST_SPARE_WORDS) {
            return Ok((texts, reach));
        }
        search.most_words = search.most_words.saturating_mul(GROWTH);
    }
}
