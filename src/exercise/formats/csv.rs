//! A sheet for a spreadsheet or a mail merge, with a row for each exercise.

use csv::{QuoteStyle, WriterBuilder};

use super::{KeyLocation, SheetFormat, cell, plain};
use crate::exercise::block::Block;
use crate::exercise::{Edition, Sheet};
use crate::tree::{AbstractTree, Shape, Visit, walk};

pub const FORMAT: SheetFormat = SheetFormat {
    name: "csv",
    extensions: &["csv"],
    key: KeyLocation::Apart,
    render,
    caveat: None,
    note_on_length: None,
};

/// A spreadsheet may also split at these, unless they are in quotes, and retype the pieces.
const OTHER_SEPARATORS: [char; 2] = [';', '\t'];
/// Without this at its start, Excel takes a file in UTF-8 for one in the local code page.
const BYTE_ORDER_MARK: char = '\u{feff}';

fn render(sheet: &Sheet, edition: Edition) -> String {
    let written = write(&rows(sheet, edition));
    debug_assert!(written.is_some(), "equal rows of text always go to memory");
    let text = written.unwrap_or_default();
    if text.is_ascii() {
        text
    } else {
        format!("{BYTE_ORDER_MARK}{text}")
    }
}

fn write(rows: &[Vec<String>]) -> Option<String> {
    let mut cells = rows.iter().flatten();
    let style = if cells.any(|cell| cell.contains(OTHER_SEPARATORS)) {
        QuoteStyle::NonNumeric
    } else {
        QuoteStyle::Necessary
    };
    let mut writer = WriterBuilder::new()
        .quote_style(style)
        .from_writer(Vec::new());
    for row in rows {
        writer.write_record(row).ok()?;
    }
    String::from_utf8(writer.into_inner().ok()?).ok()
}

fn rows(sheet: &Sheet, edition: Edition) -> Vec<Vec<String>> {
    let mut header = vec!["student", "exercise", "question"];
    if edition == Edition::Key {
        header.extend(["answer", "seed"]);
    }
    if sheet.grammar_note.is_some() {
        header.push("note");
    }
    let mut rows = vec![header.into_iter().map(str::to_owned).collect()];
    for (student, exercises) in sheet.students() {
        for (number, exercise) in (1_usize..).zip(exercises) {
            let mut row = vec![student.to_string(), number.to_string()];
            let question = exercise.question_alone();
            match edition {
                Edition::Questions => row.push(cell_of(question.iter().chain(&exercise.response))),
                Edition::Key => row.extend([
                    cell_of(&question),
                    cell_of(&exercise.key),
                    exercise.seed.map(cell::seed).unwrap_or_default(),
                ]),
            }
            row.extend(sheet.grammar_note.clone());
            rows.push(row);
        }
    }
    rows
}

/// One cell, with each block on lines of its own.
fn cell_of<'a>(blocks: impl IntoIterator<Item = &'a Block>) -> String {
    let mut parts = Vec::new();
    let mut is_all_text = true;
    for block in blocks {
        parts.push(match block {
            Block::Text(text) | Block::Code(text) => text.clone(),
            Block::Phrases(phrases) => plain::phrases(phrases),
            Block::Options(options) => plain::options(options),
            Block::Tree(tree) => one_line(tree),
            Block::Table(table) => plain::table(table),
            Block::Room(_) => continue,
        });
        is_all_text &= matches!(block, Block::Text(_));
    }
    let content = parts.join("\n");
    // No spreadsheet takes our own sentences for a value.
    if is_all_text {
        content
    } else {
        cell::text(content)
    }
}

/// A tree on one line, with each node's children in angle brackets: `□+□ ⟨1, 2⟩`. A node's
/// type and value follow it as `«int 3»`.
fn one_line(tree: &AbstractTree) -> String {
    let has_children = |node: usize| tree.after(node) > node + 1;
    let mut line = String::new();
    for visit in walk(tree) {
        match visit {
            Visit::Enter(node) => {
                if !line.is_empty() && !line.ends_with('⟨') {
                    line += ", ";
                }
                line += &tree.label(node);
                if let Some(caption) = tree.caption(node) {
                    line += &format!(" «{caption}»");
                }
                if has_children(node) {
                    line += " ⟨";
                }
            }
            Visit::Leave(node) if has_children(node) => line.push('⟩'),
            Visit::Leave(_) => {}
        }
    }
    line
}
