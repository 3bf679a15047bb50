//! A result is written, read again, and held against the grammar that it came from.

mod convert;
mod lexemes;
mod normalize;
mod rewriting;
mod weights;

use std::sync::Arc;

use super::{Departure, NORMALIZE, RuleScope, StepLog, departures};
use crate::notation::Notation;
use crate::recognize::Recognizer;
use crate::source::Budget;
use crate::testing::{accepts, load_files};

fn reread(text: &str, notation: Notation, start: Option<&str>) -> Arc<Recognizer> {
    // Where names become capitals, the start rule is known by coming first.
    let start = start.filter(|_| !notation.forms.has_only_letters());
    load_files(&[(&format!("g.{}", notation.extension()), text)], start)
}

fn normalized(recognizer: &Recognizer, scope: RuleScope, to: Notation) -> Option<String> {
    let normal = NORMALIZE
        .run(recognizer, scope, to, StepLog::Skipped, &Budget::default())
        .ok()?;
    Some(to.write(&normal.rewritten.document, "G", None).text)
}

fn departures_of(recognizer: &Recognizer) -> Vec<Departure> {
    departures(
        &recognizer.grammar,
        recognizer.cfg.start,
        RuleScope::ParserRules,
    )
}

#[track_caller]
fn check_no_departures(recognizer: &Recognizer) {
    let written = recognizer.grammar.sources.text(Default::default());
    assert_eq!(departures_of(recognizer), [], "{written}");
}

#[track_caller]
fn check_same_language(one: &Recognizer, other: &Recognizer, texts: &[String]) {
    let written = other.grammar.sources.text(Default::default());
    for text in texts {
        let expected = accepts(one, text);
        assert_eq!(accepts(other, text), expected, "{text:?} in\n{written}");
    }
}
