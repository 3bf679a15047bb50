//! The first texts of a language.

use std::ops::ControlFlow;

use super::search::{Effort, Reach, TextSearch};
use super::speller::{Speller, Unit};
use crate::recognize::Recognizer;
use crate::source::{Budget, Stop};

/// Each new try keeps this many times more words, so the earlier tries cost little beside it.
const GROWTH: usize = 8;

/// With this many words to spare and still too few texts, another try would only fill memory.
const MOST_SPARE_WORDS: usize = 200_000;

/// So many of a lexeme's first texts reach past the capitals, to a small letter.
const SAMPLED_TEXTS: usize = 64;

impl Speller<'_> {
    /// Counts in `unit`. As a token, a lexeme has one readable text, and the empty one if it can.
    pub fn in_unit(self, unit: Unit, budget: &Budget) -> Result<Self, Stop> {
        let mut speller = self.counting(unit);
        if !speller.samples_lexemes() {
            return Ok(speller);
        }
        let recognizer = speller.recognizer;
        let tokens = recognizer.lexemes.tokens(&recognizer.cfg).into_iter();
        for id in tokens.filter(|id| recognizer.lexemes.is_word(*id)) {
            let rule = recognizer.cfg.nonterminal(id).owner;
            // A lexeme that gets no text here is spelled out, as it is where characters count.
            if let Ok(own) = Recognizer::new(recognizer.grammar.clone(), rule, budget) {
                let (texts, _) = list(&own, SAMPLED_TEXTS, Effort::Glance, budget)?;
                speller.lexeme_texts.insert(rule, samples(texts));
            }
        }
        Ok(speller)
    }
}

/// The empty text if it is among `texts`, and the most readable of the shortest others.
fn samples(texts: Vec<String>) -> Vec<String> {
    let (mut samples, others): (Vec<_>, Vec<_>) = texts.into_iter().partition(String::is_empty);
    let is_plain = |c: char| c.is_lowercase() || c.is_ascii_digit();
    let rank = |text: &String| (text.len(), text.replace(is_plain, "").len());
    samples.extend(others.into_iter().min_by_key(rank));
    samples
}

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
