mod descriptions;
mod doubts;
mod layout;
mod preambles;
mod switches;
mod symbols;

use crate::source::{Diagnostic, Severity};
use crate::testing::{check_language, load, read_files};

#[track_caller]
fn check(name: &str, grammar: &str, accepted: &[&str], rejected: &[&str]) {
    check_language(&load(name, grammar), accepted, rejected);
}

/// The diagnostics of one severity, as `line:column message`.
fn found(name: &str, grammar: &str, severity: Severity) -> Vec<String> {
    let reading = read_files(&[(name, grammar)]);
    let wanted = reading
        .diagnostics
        .iter()
        .filter(|found| found.severity == severity);
    let show = |found: &Diagnostic| {
        let at = reading.sources.position(found.span.unwrap());
        format!("{}:{} {}", at.line, at.column, found.message)
    };
    wanted.map(show).collect()
}

#[track_caller]
fn check_error(name: &str, grammar: &str, expected: &str) {
    assert_eq!(found(name, grammar, Severity::Error), [expected]);
}

#[track_caller]
fn check_warning(name: &str, grammar: &str, expected: &str) {
    let warnings = found(name, grammar, Severity::Warning);
    assert!(
        warnings.iter().any(|warning| warning.starts_with(expected)),
        "{warnings:#?}"
    );
}
