//! Rules and loops that can derive just themselves, such as `a: b | 'x'; b: a;` and `('x'?)*`.

use super::Linted;
use crate::grammar::plain::PlainGrammar;
use crate::grammar::{NonterminalId, Relation, Terminal};
use crate::source::{Diagnostic, DiagnosticKind, Stop};

/// A path with more names than this is shown by its two ends, so that it fits a line.
const LONGEST_PATH: usize = 12;
const NAMES_AT_START: usize = 6;
const NAMES_AT_END: usize = 4;

pub fn check(linted: &Linted<'_>) -> Result<Vec<Diagnostic>, Stop> {
    let cfg = linted.plain.cfg();
    let whole = cfg.whole_edges(&cfg.deriving(Terminal::may_be_empty));
    let mut found: Vec<Diagnostic> = whole
        .cycles()
        .filter_map(|members| warning(&linted.plain, &whole, &members))
        .collect();
    // A lexer rule's loops are there twice: in its token, and as a part of other lexer rules.
    found.sort_by_key(|diagnostic| diagnostic.span);
    found.dedup();
    Ok(found)
}

/// The warning is at the first written rule of a cycle, or else at its first helper.
fn warning(plain: &PlainGrammar<'_>, whole: &Relation, members: &[usize]) -> Option<Diagnostic> {
    let rule = |at: usize| plain.rule(NonterminalId::at(at));
    let is_helper = |at: usize| rule(at).origin.rule().is_none();
    let members = members.iter().copied();
    let first = members.min_by_key(|at| (is_helper(*at), rule(*at).origin.span))?;
    let message = if !is_helper(first) {
        let cycle = whole.cycle_through(first)?;
        let written = cycle.into_iter().filter(|at| !is_helper(*at));
        let path = round_trip(written.map(|at| rule(at).name.as_str()).collect());
        format!("`{}` is in a cycle: {path}", rule(first).name)
    } else if rule(first).origin.is_loop() {
        "this loop is a cycle: its round can be empty".to_owned()
    } else {
        return None;
    };
    let warning = Diagnostic::warning(message)
        .of_kind(DiagnosticKind::Cycle)
        .at(rule(first).origin.span)
        .help("a text that goes through it has infinitely many trees");
    Some(warning)
}

/// `a → b → a`, for the names `a` and `b`.
pub fn round_trip(mut names: Vec<&str>) -> String {
    names.push(names[0]);
    if names.len() > LONGEST_PATH {
        names.splice(NAMES_AT_START..names.len() - NAMES_AT_END, ["…"]);
    }
    names.join(" → ")
}
