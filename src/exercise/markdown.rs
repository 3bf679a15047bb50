//! CommonMark, with texts and trees in code blocks.

use super::wording::{Block, drawn};
use super::{Edition, Sheet};
use crate::source::words::{visible, visible_lines};

fn prose(text: &str) -> String {
    visible(text)
        .chars()
        .flat_map(|c| {
            "\\`*_[]<>&#|~$!"
                .contains(c)
                .then_some('\\')
                .into_iter()
                .chain([c])
        })
        .collect()
}

fn fenced(text: &str) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    format!(
        "{0}\n{1}\n{0}\n\n",
        "`".repeat(longest.max(2) + 1),
        visible_lines(text)
    )
}

fn block(block: &Block<'_>) -> String {
    match block {
        Block::Code(text) => fenced(text),
        Block::Tree(tree) => fenced(&drawn(tree)),
        Block::Prose(text) => prose(text) + "\n\n",
    }
}

pub fn render(sheet: &Sheet, part: Edition) -> String {
    let mut out = format!(
        "# {}\n\n{}\n\n",
        prose(&sheet.heading(part)),
        prose(&sheet.instruction())
    );
    out.extend(
        sheet
            .grammar
            .as_deref()
            .filter(|_| part == Edition::Questions)
            .map(fenced),
    );
    for (student, exercises) in sheet.students() {
        out += &format!("## Sheet {student}\n\n");
        for (number, exercise) in (1..).zip(exercises) {
            out += &format!("**{number}.**\n\n{}", block(&exercise.question()));
            out.extend((part == Edition::Key).then(|| block(&exercise.answer())));
        }
    }
    out.trim_end().to_owned() + "\n"
}
