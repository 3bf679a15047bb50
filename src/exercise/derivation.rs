//! The leftmost derivation of a tree, as a student writes it.

use unicode_width::UnicodeWidthStr;

use crate::notation::Notation;
use crate::source::words::visible;
use crate::source::{Limit, Stop};
use crate::tree::{NodeKind, Shape, Tree};

/// A form is written after an arrow and a space.
const ARROW_COLUMNS: usize = 2;
/// Room for a slip. It also keeps the room from telling the exact number of steps.
const SPARE_LINES: usize = 2;

/// The columns that `form` takes in an answer.
pub fn columns(form: &str) -> usize {
    ARROW_COLUMNS + form.width()
}

/// How many lines of `line_columns` each a student is given to write `forms` on.
pub fn room(forms: &[String], line_columns: usize) -> usize {
    let lines = forms
        .iter()
        .map(|form| columns(form).div_ceil(line_columns));
    (lines.sum::<usize>() + SPARE_LINES).next_multiple_of(SPARE_LINES)
}

/// Each sentential form, from the start rule to the text. A token with many texts is a step of its own.
pub fn leftmost(tree: &Tree) -> Result<Vec<String>, Stop> {
    let grammar = tree.grammar();
    let is_open = |node: usize| match tree.kind(node) {
        NodeKind::Rule(_) => true,
        NodeKind::Token(rule) => grammar.rule(rule).sole_literal().is_none(),
        _ => false,
    };
    let show = |node: usize| match tree.name_of(node).filter(|_| is_open(node)) {
        Some(name) if name.contains(' ') => {
            format!("<{name}>")
        }
        Some(name) => Notation::of(grammar).show_name(name),
        None => {
            let text = tree.text_of(node);
            // Spaces part the symbols here, so one at the edge of a terminal has to be seen.
            visible(&if text.trim() == text {
                text.to_owned()
            } else {
                text.replace(' ', "␣")
            })
        }
    };
    let (mut done, mut ahead, mut forms, mut bytes) = (Vec::new(), vec![0], Vec::new(), 0);
    loop {
        while let Some(node) = ahead.pop_if(|node| !is_open(*node)) {
            done.push(show(node));
        }
        let symbols: Vec<String> = done
            .iter()
            .cloned()
            .chain(ahead.iter().rev().map(|node| show(*node)))
            .filter(|symbol| !symbol.is_empty())
            .collect();
        forms.push(if symbols.is_empty() {
            "ε".to_owned()
        } else {
            symbols.join(" ")
        });
        bytes += symbols.iter().map(|symbol| symbol.len() + 1).sum::<usize>() + ahead.len();
        Limit::OutputBytes.check(bytes)?;
        let Some(node) = ahead.pop() else {
            return Ok(forms);
        };
        let first = ahead.len();
        ahead.extend(tree.children(node));
        ahead[first..].reverse();
    }
}
