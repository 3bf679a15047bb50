//! Generating: one text from a seed, and why a batch of them falls short.

use std::sync::Arc;

use crate::generate::{Constraints, Ending, Generated, Generator, Refusal};
use crate::meaning::Meaning;
use crate::recognize::Recognizer;
use crate::source::Budget;
use crate::source::words::counted;

/// The text of `seed`. For several seeds, it is cheaper to build one [`Generator`] and keep it.
pub fn generate_one(
    recognizer: &Arc<Recognizer>,
    meaning: Option<&Arc<Meaning>>,
    constraints: &Constraints,
    seed: u64,
    budget: &Budget,
) -> Result<Generated, Refusal> {
    Generator::with_meaning(recognizer, meaning, constraints, budget)?.run(seed, budget)
}

/// Why a batch has only `found` texts, unless it is complete.
pub fn shortage(generator: &Generator, ending: Ending, found: usize) -> Option<String> {
    let texts = counted(found, "distinct text");
    let bounds = generator.bounds_in_words();
    match ending {
        Ending::Complete => None,
        Ending::RanOut => Some(format!(
            "the language has run out: it has only {texts} under these constraints ({bounds})"
        )),
        Ending::NotFound => Some(format!(
            "more than {texts} were not found under these constraints ({bounds})"
        )),
    }
}
