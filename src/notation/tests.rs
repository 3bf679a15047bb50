//! What holds in every notation, and the helpers of each notation's own tests.

use super::Reading;
use crate::source::{Diagnostic, Sources};
use crate::testing::{load, read_files, tree};

/// Each diagnostic of a grammar, as `severity line:column message; help`.
pub fn findings(name: &str, text: &str) -> Vec<String> {
    findings_of(&read_files(&[(name, text)]))
}

fn findings_of(reading: &Reading) -> Vec<String> {
    let show = |found| finding(found, &reading.sources);
    reading.diagnostics.iter().map(show).collect()
}

fn finding(found: &Diagnostic, sources: &Sources) -> String {
    let place = match found.span.map(|span| sources.position(span)) {
        Some(at) => format!("{}:{} ", at.line, at.column),
        None => String::new(),
    };
    format!("{:?} {place}{}", found.severity, found.summary())
}

/// Asserts that one of a grammar's findings begins with `start`.
#[track_caller]
pub fn check_finding(name: &str, text: &str, start: &str) {
    check_reading(&read_files(&[(name, text)]), start);
}

#[track_caller]
pub fn check_reading(reading: &Reading, start: &str) {
    let found = findings_of(reading);
    assert!(found.iter().any(|own| own.starts_with(start)), "{found:#?}");
}

#[test]
fn a_file_with_no_rules_is_an_error() {
    check_finding("g.bnf", " \n", "Error `g.bnf` has no rules");
    check_finding("g.g4", "// only this", "Error `g.g4` has no rules");
}

#[test]
fn deep_nesting_is_a_limit_in_every_notation() {
    for (name, head, depth) in [
        ("G.g4", "s:", 101),
        ("G.g4", "s:", 100_000),
        ("g.ebnf", "s=", 100_000),
        ("g.bnf", "s::=", 100_000),
    ] {
        let found = findings(
            name,
            &format!("{head}{}'k'{};", "(".repeat(depth), ")".repeat(depth)),
        );
        assert!(found[0].contains("past the limit on nesting"), "{found:?}");
    }
}

#[test]
fn spaces_and_line_ends_of_any_kind_change_nothing() {
    for (name, text) in [
        ("G.g4", "s: 'a' t;\nt: 'b';\n"),
        ("g.ebnf", "s = 'a', t;\nt = 'b';\n"),
        ("g.bnf", "<s> ::= 'a' <t>\n<t> ::= 'b'\n"),
        ("g.txt", "s -> a t\nt -> b\n"),
        ("g.grambler", "s: 'a' t;\nt: 'b';\n"),
    ] {
        for (from, to) in [(" ", "\u{a0}"), (" ", "\t"), ("\n", "\r\n"), ("\n", "\r")] {
            let changed = format!("\u{feff}{}", text.replace(from, to));
            assert_eq!(tree(&load(name, &changed), "ab").lisp(), "(s a (t b))");
        }
    }
}
