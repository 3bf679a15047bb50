//! CommonMark, with texts and trees in code blocks. Tables are those of GitHub's Markdown.

use super::{KeyLocation, SheetFormat, plain};
use crate::exercise::block::{Block, TableBlock};
use crate::exercise::{Edition, Sheet};
use crate::source::words::{visible, visible_lines};

pub const FORMAT: SheetFormat = SheetFormat {
    name: "markdown",
    extensions: &["md"],
    key: KeyLocation::Apart,
    render,
    caveat: None,
    note_on_length: None,
};

/// What means something within a line, to CommonMark or to one of its common extensions.
const SPECIAL_CHARACTERS: &str = "\\`*_[]<>&#|~$!";
/// CommonMark's shortest fence.
const LEAST_BACKTICKS: usize = 3;

fn render(sheet: &Sheet, edition: Edition) -> String {
    let mut out = format!("# {}\n\n", escaped(&sheet.heading(edition)));
    out += &paragraph(&sheet.instruction);
    if let Some(grammar) = sheet.grammar_in(edition) {
        out += &fenced(grammar);
    }
    if let Some(note) = &sheet.grammar_note {
        out += &paragraph(note);
    }
    for (student, exercises) in sheet.students() {
        out += &format!("## Sheet {student}\n\n");
        for (number, exercise) in (1..).zip(exercises) {
            out += &format!("**{number}.**\n\n");
            out.extend(exercise.blocks(edition).map(block));
        }
    }
    format!("{}\n", out.trim_end())
}

fn block(block: &Block) -> String {
    match block {
        Block::Text(text) => paragraph(text),
        Block::Code(text) => fenced(text),
        Block::Tree(tree) => fenced(&plain::tree(tree)),
        Block::Table(own) => table(own),
        Block::Room(_) => String::new(),
    }
}

fn escaped(text: &str) -> String {
    let mut out = String::new();
    for c in visible(text).chars() {
        if SPECIAL_CHARACTERS.contains(c) {
            out.push('\\');
        }
        out.push(c);
    }
    out
}

fn paragraph(text: &str) -> String {
    escaped(text) + "\n\n"
}

/// The fence is longer than any run of backticks in `text`, so that none of them ends the block.
fn fenced(text: &str) -> String {
    let runs = text.split(|c| c != '`');
    let length = runs
        .map(|run| run.len() + 1)
        .fold(LEAST_BACKTICKS, usize::max);
    let fence = "`".repeat(length);
    format!("{fence}\n{}\n{fence}\n\n", visible_lines(text))
}

fn table(table: &TableBlock) -> String {
    let mut out = String::new();
    for (at, row) in table.grid().into_iter().enumerate() {
        let cells: Vec<String> = row.into_iter().map(escaped).collect();
        out += &format!("| {} |\n", cells.join(" | "));
        if at == 0 {
            out += &format!("|{}\n", "---|".repeat(cells.len()));
        }
    }
    out + "\n"
}
