//! What the trace says of a run.

use super::items;
use crate::generate::CandidateStatus::{Chosen, RuledOut};
use crate::generate::{Goal, Reason, Trace};
use crate::report::trace::headline;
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
fn a_node_has_the_steps_of_its_alternative_and_its_loops() {
    let trace = forced_run();
    let headlines = |node| -> Vec<String> {
        let steps = trace.steps_of_node(node);
        steps.map(|at| headline(&trace, &trace.step(at))).collect()
    };
    assert_eq!(headlines(0), ["s → n n 'r'*", "'r'* → 2 rounds"]);
    assert_eq!(headlines(3), ["n → 'n'"]);
}
