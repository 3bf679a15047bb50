//! A bounded search for a text with several trees. It can show ambiguity, but never rule it out.

use std::ops::ControlFlow;

use crate::language::{Effort, Reach, Speller, alphabet};
use crate::recognize::{Count, Recognizer};
use crate::source::{Budget, Stop};
use crate::tree::Tree;

#[derive(Clone, Debug)]
pub struct Ambiguity {
    /// A shortest text with several trees: how many, and the first two.
    pub found: Option<(Count, [Tree; 2])>,
    pub reach: Reach,
}

impl Ambiguity {
    pub fn search(recognizer: &Recognizer, effort: Effort, budget: &Budget) -> Result<Self, Stop> {
        let (alphabet, mut found) = (alphabet(&[recognizer]), None);
        let speller = Speller::new(recognizer, &[], budget)?.with_alphabet(&alphabet);
        let (reach, _) = speller.texts(
            if effort == Effort::Glance {
                1_000
            } else {
                30_000
            },
            effort,
            budget,
            |_, text| {
                let Some(parse) = recognizer
                    .parse(&text, budget)?
                    .ok()
                    .filter(|parse| parse.is_ambiguous())
                else {
                    return Ok(ControlFlow::Continue(()));
                };
                found = Some((
                    parse.count(budget)?,
                    [parse.tree(recognizer, 0)?, parse.tree(recognizer, 1)?],
                ));
                Ok(ControlFlow::Break(()))
            },
        )?;
        Ok(Self { found, reach })
    }
}
