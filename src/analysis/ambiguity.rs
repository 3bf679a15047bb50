//! A bounded search for a text with several trees. It can show ambiguity, but never rule it out.

use std::ops::ControlFlow;

use crate::language::{Effort, Reach, Speller, TextSearch, Unit, alphabet};
use crate::recognize::{Count, Recognizer};
use crate::source::{Budget, Stop};
use crate::tree::Tree;

/// The words of one length that are kept, in step with how many each effort can parse.
const WORDS_AT_A_GLANCE: usize = 1_000;
const WORDS_IN_FULL: usize = 30_000;

#[derive(Clone, Debug)]
pub struct Ambiguity {
    /// A shortest text with several trees.
    pub found: Option<AmbiguousText>,
    pub reach: Reach,
}

#[derive(Clone, Debug)]
pub struct AmbiguousText {
    pub count: Count,
    /// The first two.
    pub trees: [Tree; 2],
}

impl Ambiguity {
    pub fn search(recognizer: &Recognizer, effort: Effort, budget: &Budget) -> Result<Self, Stop> {
        let alphabet = alphabet(&[recognizer]);
        let speller = || Ok(Speller::new(recognizer, &[], budget)?.with_alphabet(&alphabet));
        if !recognizer.lexemes.are_tokens() {
            return Self::search_with(recognizer, &speller()?, effort, budget);
        }
        // Characters find what is within lexemes or between them, and tokens reach further.
        let by_characters = Self::search_with(recognizer, &speller()?, effort, budget)?;
        if by_characters.found.is_some() || by_characters.reach.is_all {
            return Ok(by_characters);
        }
        let by_tokens = speller()?.in_unit(Unit::Tokens, budget)?;
        Self::search_with(recognizer, &by_tokens, effort, budget)
    }

    fn search_with(
        recognizer: &Recognizer,
        speller: &Speller<'_>,
        effort: Effort,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let search = TextSearch {
            speller,
            most_words: match effort {
                Effort::Glance => WORDS_AT_A_GLANCE,
                Effort::Thorough | Effort::Utmost => WORDS_IN_FULL,
            },
            effort,
        };
        let mut found = None;
        let reach = search.run(budget, |_, text| match recognizer.parse(&text, budget)? {
            Ok(parse) if parse.is_ambiguous() => {
                found = Some(AmbiguousText {
                    count: parse.count(budget)?,
                    trees: [parse.tree(recognizer, 0)?, parse.tree(recognizer, 1)?],
                });
                Ok(ControlFlow::Break(()))
            }
            _ => Ok(ControlFlow::Continue(())),
        })?;
        Ok(Self { found, reach })
    }
}
