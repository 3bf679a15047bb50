//! CommonMark, with texts and trees in code blocks. Tables are those of GitHub's Markdown.

use super::{KeyLocation, SheetFormat, plain};
use crate::exercise::block::{Block, TableBlock};
use crate::exercise::phrase::{Phrase, Run, Style};
use crate::exercise::{Edition, Sheet, given};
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
        out.extend(given::at_top(exercises).as_ref().map(block));
        for (number, exercise) in (1..).zip(exercises) {
            out += &format!("**{number}.**\n\n");
            out.extend(exercise.question_on_page().iter().map(block));
            out.extend(exercise.below(edition).iter().map(block));
        }
    }
    format!("{}\n", out.trim_end())
}

fn block(block: &Block) -> String {
    match block {
        Block::Text(text) => paragraph(text),
        Block::Code(text) => fenced(text),
        Block::Phrases(lines) => phrases(lines),
        Block::Options(options) => phrases(&plain::lettered(options)),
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

/// Two spaces at the end of a line break it.
fn phrases(lines: &[Phrase]) -> String {
    Vec::from_iter(lines.iter().map(phrase)).join("  \n") + "\n\n"
}

fn phrase(phrase: &Phrase) -> String {
    let mut out = String::new();
    for runs in phrase.runs.chunk_by(|a, b| a.is_code() && b.is_code()) {
        let text: String = runs.iter().map(Run::plain).collect();
        out += &match runs[0].style {
            Style::Code | Style::Unbroken | Style::Marked => code_span(&visible(&text)),
            Style::Words | Style::Aside => escaped(&text),
            Style::Strong => format!("**{}**", escaped(&text)),
        };
    }
    out
}

/// A reader takes a space off each end, which keeps a backtick of the text from the fence.
fn code_span(text: &str) -> String {
    let fence = fence(text, 1);
    let space = if text.contains('`') { " " } else { "" };
    format!("{fence}{space}{text}{space}{fence}")
}

/// It is longer than any run of backticks in `text`, so that none of them ends the code.
fn fence(text: &str, least: usize) -> String {
    let runs = text.split(|c| c != '`');
    "`".repeat(runs.map(|run| run.len() + 1).fold(least, usize::max))
}

fn fenced(text: &str) -> String {
    let fence = fence(text, LEAST_BACKTICKS);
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
