//! Texts that are one slip away from the language.
//!
//! A slip swaps, replaces, deletes or inserts one token: `1 + 2` may become `+ 1 2` or `1 +`.
//! Many slips give another text of the language, so each is kept only if the recognizer rejects it.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::{SheetInputs, Texts};
use crate::generate::Dice;
use crate::recognize::Rejection;
use crate::source::Stop;

/// The tokens of this many texts are enough of a vocabulary, and each text has to be parsed.
const TEXTS_FOR_VOCABULARY: usize = 50;
/// After this many slips that were all accepted, another text is a better bet.
const MOST_ATTEMPTS: usize = 60;
/// How many of the attempts keep the number of tokens, where that matters. Some languages have no
/// near miss of the same length, so the last attempts may change it.
const ATTEMPTS_AT_SAME_LENGTH: usize = 40;

#[derive(Clone, Copy)]
enum Slip {
    Swap,
    Replace,
    Delete,
    Insert,
}

const SAME_LENGTH_SLIPS: &[Slip] = &[Slip::Swap, Slip::Replace];
const ALL_SLIPS: &[Slip] = &[Slip::Swap, Slip::Replace, Slip::Delete, Slip::Insert];

pub struct NearMiss {
    pub text: String,
    pub rejection: Rejection,
}

/// Makes near misses, and never the same one twice.
pub struct NearMisses<'a> {
    inputs: &'a SheetInputs<'a>,
    /// The tokens that a slip can bring in.
    vocabulary: Vec<String>,
    /// If the constraints bound the number of tokens, counting them must not give the answer away.
    keeps_length: bool,
    seen: FxHashSet<String>,
}

impl<'a> NearMisses<'a> {
    /// Slips will bring in only the tokens of `texts`, so that they look like the rest of a sheet.
    pub fn new<'t>(
        inputs: &'a SheetInputs<'a>,
        texts: impl Iterator<Item = &'t str>,
    ) -> Result<Self, Stop> {
        let mut vocabulary = Vec::new();
        for text in texts.take(TEXTS_FOR_VOCABULARY) {
            for token in Tokenized::new(inputs, text)?.tokens {
                vocabulary.push(text[token].to_owned());
            }
        }
        Ok(Self {
            inputs,
            vocabulary,
            keeps_length: matches!(inputs.texts, Texts::Fresh(own) if own.bounds_tokens()),
            seen: FxHashSet::default(),
        })
    }

    /// A new near miss of `text`, if one is found.
    pub fn of(&mut self, text: &str, dice: &mut Dice) -> Result<Option<NearMiss>, Stop> {
        let original = Tokenized::new(self.inputs, text)?;
        for attempt in 0..MOST_ATTEMPTS {
            let slips = if self.keeps_length && attempt < ATTEMPTS_AT_SAME_LENGTH {
                SAME_LENGTH_SLIPS
            } else {
                ALL_SLIPS
            };
            let at = dice.index(original.tokens.len());
            let word = self.vocabulary.get(dice.index(self.vocabulary.len()));
            let slip = slips[dice.index(slips.len())];
            let text = original.with(slip, at, word.map_or("", String::as_str));

            let Some(rejection) = visible_fault(self.inputs, &text)? else {
                continue;
            };
            let is_new = self.seen.insert(text.clone());
            if is_new {
                return Ok(Some(NearMiss { text, rejection }));
            }
        }
        Ok(None)
    }
}

/// Why `text` is rejected, unless it is not or nobody could see why.
fn visible_fault(inputs: &SheetInputs<'_>, text: &str) -> Result<Option<Rejection>, Stop> {
    if is_fault_hidden(inputs, text)? {
        return Ok(None);
    }
    Ok(inputs.recognizer().parse(text, inputs.budget)?.err())
}

/// Whether nobody could see on paper why `text` fails: it is blank, or fails only for a space at
/// its edge, or by a default choice of a yacc parser.
pub fn is_fault_hidden(inputs: &SheetInputs<'_>, text: &str) -> Result<bool, Stop> {
    let recognizer = inputs.recognizer();
    let budget = inputs.budget;
    let trimmed = text.trim();
    Ok(trimmed.is_empty()
        || (trimmed != text && recognizer.accepts(trimmed, budget)?)
        || recognizer.is_stopped_by_default(trimmed, budget)?
        || recognizer.is_stopped_by_default(text, budget)?)
}

/// A text of the language, with the bytes of its tokens that are not blank.
struct Tokenized<'t> {
    text: &'t str,
    tokens: Vec<Range<usize>>,
    /// What follows an inserted token: a space, if the text has anything between its own.
    gap: &'static str,
}

impl<'t> Tokenized<'t> {
    fn new(inputs: &SheetInputs<'_>, text: &'t str) -> Result<Self, Stop> {
        let mut tokens: Vec<Range<usize>> = match inputs.tree_of(text)? {
            Some(tree) => tree.tokens(),
            None => Vec::new(),
        };
        tokens.retain(|bytes| !text[bytes.clone()].trim().is_empty());
        let is_spaced = tokens.windows(2).any(|pair| pair[0].end < pair[1].start);
        let gap = if is_spaced { " " } else { "" };
        Ok(Self { text, tokens, gap })
    }

    /// The text after a slip at the token numbered `at`. `word` is the token that it may bring in.
    fn with(&self, slip: Slip, at: usize, word: &str) -> String {
        // A blank text has no tokens, so its slips happen at the start.
        let bytes = self.tokens.get(at).cloned().unwrap_or(0..0);
        let before = &self.text[..bytes.start];
        let token = &self.text[bytes.clone()];
        let after = &self.text[bytes.end..];
        match (slip, self.tokens.get(at + 1)) {
            (Slip::Swap, Some(next)) => {
                let between = &self.text[bytes.end..next.start];
                let next_token = &self.text[next.clone()];
                let rest = &self.text[next.end..];
                format!("{before}{next_token}{between}{token}{rest}")
            }
            // The last token has none to swap with.
            (Slip::Swap | Slip::Replace, _) => format!("{before}{word}{after}"),
            (Slip::Delete, _) => joined_without_trace(before, after),
            (Slip::Insert, _) => format!("{before}{word}{}{token}{after}", self.gap),
        }
    }
}

/// What stood around a deleted token. A double space would show where it was.
fn joined_without_trace(before: &str, after: &str) -> String {
    if before.is_empty() || before.ends_with(' ') {
        let joined = format!("{before}{}", after.trim_start_matches(' '));
        joined.trim_end_matches(' ').to_owned()
    } else {
        format!("{before}{after}")
    }
}
