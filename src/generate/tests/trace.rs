//! What the trace says of a run.

use super::items;
use crate::generate::CandidateStatus::{Chosen, RuledOut};
use crate::generate::{Goal, Reason, Trace};
use crate::report::trace::form;
use crate::testing::load;

/// A run in which only `n n 'r'*` is possible.
fn forced_run() -> Trace {
    let grammar = "s: 'a' | gone | deep n | n n n | n n 'r'* | n 'k'; gone: 'g'; deep: n; n: 'n';";
    let words = "include=n exclude=gone depth=..1 tokens=4..4 repetitions=2";
    items(&load("G.g4", grammar), words, 1)[0].trace()
}

#[test]
fn the_trace_says_why_each_other_alternative_was_ruled_out() {
    let trace = forced_run();
    let rule = |name| trace.recognizer().grammar.find(name).unwrap();
    let candidates = trace.step(0).candidates;
    let statuses: Vec<_> = candidates.iter().map(|own| own.status).collect();
    assert_eq!(
        statuses,
        [
            RuledOut(Reason::Misses(Goal::Include(rule("n")))),
            RuledOut(Reason::Excluded(rule("gone"))),
            RuledOut(Reason::TooDeep(1)),
            RuledOut(Reason::Tokens(4)),
            Chosen,
            RuledOut(Reason::Tokens(4)),
        ]
    );
}

#[test]
fn each_step_has_its_sentential_form() {
    let trace = forced_run();
    let form_after = |index| {
        form(&trace, index)
            .into_iter()
            .map(|piece| piece.text)
            .collect()
    };
    let forms: Vec<String> = (0..trace.len()).map(form_after).collect();
    assert_eq!(forms, ["‹n›‹n›‹'r'*›", "n‹n›‹'r'*›", "nn‹'r'*›", "nnrr"]);
}
