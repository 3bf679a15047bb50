//! The rows of the Value tab: those of each step's text, and the notes between them.

use std::ops::Range;

use crate::meaning::{Evaluation, Step};
use crate::source::words::{clipped, grouped, listed};
use crate::workbench::evaluated::fault_in_words;
use crate::workbench::paint::{row_length, width, wrapped};
use crate::workbench::theme::Role;

/// Of a longer step, only the rows around its reduced part are shown.
const MOST_ROWS_OF_STEP: usize = 6;
/// Enough of a skipped part to tell which it is.
const SKIPPED_CHARACTERS: usize = 30;

pub struct Row {
    pub step: usize,
    pub content: Content,
}

pub enum Content {
    /// These bytes of the step's text, and what follows them in the row.
    Text(Range<usize>, String),
    Note(Role, String),
}

/// The rows of all steps, in order.
pub fn lay_out(evaluation: &Evaluation, columns: usize) -> Vec<Row> {
    let mut rows = Vec::new();
    for (at, step) in evaluation.steps.iter().enumerate() {
        let mut contents = text_rows(step, columns);
        if at + 1 == evaluation.steps.len() {
            add_type(&mut contents, evaluation, columns);
        }
        for (role, text) in notes(evaluation, at) {
            let texts = wrapped(&text, columns).into_iter();
            contents.extend(texts.map(|text| Content::Note(role, text)));
        }
        rows.extend(
            contents
                .into_iter()
                .map(|content| Row { step: at, content }),
        );
    }
    rows
}

fn text_rows(step: &Step, columns: usize) -> Vec<Content> {
    let all = line_ranges(&step.text, columns);
    let reduced = step.reduced.as_ref().map_or(0, |own| own.start);
    let before = all.partition_point(|row| row.end < reduced);
    let last_first = all.len().saturating_sub(MOST_ROWS_OF_STEP);
    let first = before.saturating_sub(1).min(last_first);
    let end = all.len().min(first + MOST_ROWS_OF_STEP);

    let gap = || Content::Note(Role::Muted, "…".to_owned());
    let text = |bytes: &Range<usize>| Content::Text(bytes.clone(), String::new());
    let mut contents = Vec::new();
    contents.extend((first > 0).then(gap));
    contents.extend(all[first..end].iter().map(text));
    contents.extend((end < all.len()).then(gap));
    contents
}

/// The bytes of each row that `text` takes. It has one at least.
fn line_ranges(text: &str, columns: usize) -> Vec<Range<usize>> {
    let mut rows = Vec::new();
    let mut start = 0;
    for line in text.split('\n') {
        let end = start + line.len();
        loop {
            let length = row_length(&text[start..end], columns);
            rows.push(start..start + length);
            start += length;
            if start == end {
                break;
            }
        }
        start += 1;
    }
    rows
}

/// The type stands after the value, or beneath it if the row is full.
fn add_type(contents: &mut Vec<Content>, evaluation: &Evaluation, columns: usize) {
    let (Ok(answer), Some(step)) = (&evaluation.outcome, evaluation.steps.last()) else {
        return;
    };
    let words = format!("  {}", answer.type_name);
    match contents.last_mut() {
        _ if answer.value.is_empty() => {
            contents.push(Content::Note(Role::Muted, "It only defines.".to_owned()));
        }
        Some(Content::Text(bytes, after))
            if width(&step.text[bytes.clone()]) + width(&words) <= columns =>
        {
            *after = words;
        }
        _ => contents.push(Content::Note(Role::Muted, answer.type_name.clone())),
    }
}

/// What is said after a step: what it skips, that the list is cut there, and that it fails.
fn notes(evaluation: &Evaluation, at: usize) -> Vec<(Role, String)> {
    let steps = &evaluation.steps;
    let step = &steps[at];
    let mut notes = Vec::new();
    if !step.skipped.is_empty() {
        let name = |bytes: &Range<usize>| {
            let words: Vec<&str> = step.text[bytes.clone()].trim().lines().collect();
            format!("`{}`", clipped(&words.join(" "), SKIPPED_CHARACTERS))
        };
        let parts = listed(step.skipped.iter().map(name), "and");
        notes.push((Role::Muted, format!("  skips {parts}")));
    }
    let next = steps.get(at + 1);
    let is_last_reduction = step.reduced.is_some() && next.is_none_or(|own| own.reduced.is_none());
    if evaluation.is_cut && is_last_reduction {
        let count = grouped(at as u64 + 1);
        notes.push((
            Role::Warning,
            format!("⋮ the steps after these {count} are not listed"),
        ));
    }
    if let (Err(fault), None) = (&evaluation.outcome, next) {
        notes.push(fault_in_words(fault));
    }
    notes
}
