//! A grammar as a sheet prints it: its author's own text, less all that has no bearing on the
//! language.

mod conventions;
mod letters;
#[cfg(test)]
mod tests;

use std::ops::Range;

pub use conventions::conventions;

use super::freeform;
use super::likeness::{faithful_switches, has_same_rules};
use super::reading::{Options, read};
use super::registry::Notation;
use crate::grammar::{Expr, ExprKind, Grammar};
use crate::source::{FileId, SourceFile, Span};

/// A tab is set as this many spaces.
const TAB: &str = "    ";

/// The rules and declarations of `grammar`, if they take at most `most_lines` lines.
///
/// Students work from this text and are marked against the grammar itself, so it is read back
/// before it is given out. Should cutting the comments have changed a rule, they stay.
/// `options` are those that the grammar was read with.
pub fn listing(grammar: &Grammar, options: &Options, most_lines: usize) -> Option<String> {
    if Notation::of(grammar).forms.has_only_letters() {
        return Some(letters::arrows(grammar)).filter(|text| text.lines().count() <= most_lines);
    }
    if grammar.statements.len() > most_lines {
        return None;
    }
    let symbols = symbol_spans(grammar);
    let mut asides = grammar.asides.clone();
    asides.sort_unstable();
    let mut candidates = Vec::from_iter(without_markup(grammar));
    candidates.push(join(grammar, |statement| {
        let parts = between_asides(statement, &asides).into_iter();
        joined_parts(parts.map(|part| without_comments(grammar, part, &symbols)))
    }));
    candidates.push(join(grammar, |span| grammar.sources.slice(span).to_owned()));
    let options = with_habits_settled(grammar, options);
    candidates
        .into_iter()
        .filter(|text| text.lines().count() <= most_lines)
        .find(|text| reads_back(text, grammar, &options))
}

/// The statements of a grammar that stands in a Markdown page, as a reader of that page sees them.
fn without_markup(grammar: &Grammar) -> Option<String> {
    let [file] = grammar.sources.files() else {
        return None;
    };
    let page = freeform::grammar_of_page(file)?;
    let text_of = |span: Span| page.get(span.range()).unwrap_or_default().to_owned();
    Some(join(grammar, text_of))
}

/// Habits are found from the whole file, of which a listing is only a part.
fn with_habits_settled(grammar: &Grammar, options: &Options) -> Options {
    let mut settled = Options {
        notation: Some(Notation::of(grammar)),
        ..options.clone()
    };
    for switch in faithful_switches(grammar, options) {
        settled.switches.insert(switch.habit, switch.is_on);
    }
    if !Notation::of(grammar).forms.only_declares_tokens {
        settled.whitespace = Some(grammar.semantics.whitespace);
    }
    settled
}

/// Each statement from a new line, with no blank lines, and then any rules that are written out.
fn join(grammar: &Grammar, text_of: impl Fn(Span) -> String) -> String {
    let mut lines = Vec::new();
    for &span in &grammar.statements {
        let mut text = text_of(span);
        if text.trim().is_empty() {
            // The statement is itself a comment, such as one that declares a token.
            text = grammar.sources.slice(span).to_owned();
        }
        let statement = indentation(grammar, span).to_owned() + &text;
        let filled = statement
            .lines()
            .map(str::trim_end)
            .filter(|line| !line.is_empty());
        lines.extend(filled.map(expand_leading_tabs));
    }
    lines.extend(grammar.written_out.clone());
    lines.join("\n")
}

/// The parts of a statement that lie outside `asides`, which are in order and may overlap.
fn between_asides(statement: Span, asides: &[Span]) -> Vec<Span> {
    let first = asides
        .partition_point(|aside| (aside.file, aside.start) < (statement.file, statement.start));
    let is_within = |aside: &&Span| aside.file == statement.file && aside.end <= statement.end;
    let mut parts = Vec::new();
    let mut rest = statement;
    for aside in asides[first..].iter().take_while(is_within) {
        if aside.start > rest.start {
            parts.push(Span {
                end: aside.start,
                ..rest
            });
        }
        rest.start = rest.start.max(aside.end);
    }
    parts.push(rest);
    parts
}

/// The spaces before an aside go with it, unless they are needed to part two symbols.
fn joined_parts(parts: impl Iterator<Item = String>) -> String {
    let mut text = String::new();
    for part in parts {
        if part.starts_with(|c: char| c.is_whitespace() || c == ';') {
            text.truncate(text.trim_end_matches([' ', '\t']).len());
        }
        text += &part;
    }
    text
}

/// Only the tabs before the first quote are replaced, as one after it may be part of a terminal.
fn expand_leading_tabs(line: &str) -> String {
    let quote = line.find(['\'', '"', '[', '‘', '“']).unwrap_or(line.len());
    line[..quote].replace('\t', TAB) + &line[quote..]
}

/// The spaces before a statement that starts its line.
fn indentation(grammar: &Grammar, statement: Span) -> &str {
    let before = &grammar.sources.text(statement.file)[..statement.start as usize];
    let line = before.rsplit('\n').next().unwrap_or(before);
    if line.trim().is_empty() { line } else { "" }
}

/// Where the terminals and names are written, in order. What looks like a comment there is none.
fn symbol_spans(grammar: &Grammar) -> Vec<Span> {
    let is_symbol = |expr: &Expr| {
        matches!(
            expr.kind,
            ExprKind::Literal(_) | ExprKind::Set(_) | ExprKind::Pattern(_) | ExprKind::Rule(_)
        )
    };
    let mut spans = Vec::new();
    for (_, rule) in grammar.rules() {
        spans.push(rule.name_span);
        rule.walk(|expr| {
            if is_symbol(expr) {
                spans.push(expr.span);
            }
        });
    }
    spans.sort_unstable();
    spans
}

fn without_comments(grammar: &Grammar, statement: Span, symbols: &[Span]) -> String {
    let text = &grammar.sources.text(statement.file)[..statement.end as usize];
    let notation = Notation::of(grammar);
    let mut kept = String::new();
    let mut at = statement.start as usize;
    while at < text.len() {
        let symbol = symbol_at(symbols, statement.file, at);
        if let (None, Some(length)) = (&symbol, notation.colouring.comment_length(&text[at..])) {
            // Spaces in its place keep the symbols on either side apart, and the columns straight.
            let comment = text[at..at + length].chars();
            kept.extend(comment.map(|c| if c == '\n' { c } else { ' ' }));
            at += length;
            continue;
        }
        let end = text.ceil_char_boundary(symbol.map_or(at + 1, |bytes| bytes.end));
        kept += &text[at..end];
        at = end;
    }
    kept
}

fn symbol_at(symbols: &[Span], file: FileId, offset: usize) -> Option<Range<usize>> {
    let next = symbols.partition_point(|span| (span.file, span.start as usize) <= (file, offset));
    let span = symbols[..next].last().filter(|span| span.file == file)?;
    span.range().contains(&offset).then(|| span.range())
}

fn reads_back(text: &str, grammar: &Grammar, options: &Options) -> bool {
    let reading = read(SourceFile::grammar("listing", text), options, &Vec::new());
    reading
        .grammar
        .is_some_and(|read| has_same_rules(&read, grammar))
}
