//! What can go between two tokens, in a grammar that has no lexer and skips text.

use super::lexicon::BLANKS;
use crate::grammar::{NonterminalId, Role};
use crate::recognize::Recognizer;
use crate::source::{Budget, Stop};

/// The grammar's own skipped texts that are tried as separators.
const MOST_TRIED: usize = 4;

/// Texts that the recognizer really skips: blanks, or else a short text of each skipped rule. That
/// comes with a line end if it can, as a line comment needs one.
pub fn without_lexer(recognizer: &Recognizer, budget: &Budget) -> Result<Vec<String>, Stop> {
    let mut candidates: Vec<String> = BLANKS.map(str::to_owned).into();
    let cfg = &recognizer.cfg;
    let is_skipped = |at: &usize| match cfg.nonterminals[*at].role {
        Role::Rule(rule) => recognizer.grammar.skipped.contains(&rule),
        _ => false,
    };
    let skipped = (0..cfg.nonterminals.len()).filter(is_skipped);
    let roots: Vec<NonterminalId> = skipped.take(MOST_TRIED).map(NonterminalId::at).collect();
    for text in cfg.short_texts(&roots).into_iter().flatten() {
        candidates.push(format!("{text}\n"));
        candidates.push(text);
    }
    let mut separators = Vec::new();
    for text in candidates {
        if !separators.contains(&text) && recognizer.skips(&text, budget)? {
            separators.push(text);
        }
    }
    Ok(separators)
}
