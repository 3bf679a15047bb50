//! A sheet for a spreadsheet or a program: CSV and JSON.

use csv::{QuoteStyle, WriterBuilder};
use serde_json::json;

use super::wording::Block;
use super::{Edition, Exercise, Sheet, Task, cell};
use crate::tree::{AbstractTree, Json, Shape, Visit, walk};

/// A tree on one line, with each node's children in angle brackets: `□+□ ⟨1, 2⟩`.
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

fn block(block: Block<'_>) -> String {
    match block {
        Block::Code(text) => cell::text(text),
        Block::Tree(tree) => cell::text(one_line(tree)),
        // These are our own sentences, which no spreadsheet takes for a value.
        Block::Prose(text) => text,
    }
}

fn rows(sheet: &Sheet, part: Edition) -> Vec<Vec<String>> {
    let mut header = vec!["student", "exercise", "question"];
    if part == Edition::Key {
        header.extend(["answer", "seed"]);
    }
    let mut rows = vec![header.into_iter().map(str::to_owned).collect()];
    for (student, exercises) in sheet.students() {
        for (number, exercise) in (1_usize..).zip(exercises) {
            let question = block(exercise.question());
            let mut row = vec![student.to_string(), number.to_string(), question];
            if part == Edition::Key {
                row.extend([block(exercise.answer()), cell::seed(exercise.seed)]);
            }
            rows.push(row);
        }
    }
    rows
}

pub fn csv(sheet: &Sheet, part: Edition) -> String {
    let rows = rows(sheet, part);
    // A spreadsheet may also split at these, unless they are in quotes, and retype the pieces.
    let has_other_separator = rows.iter().flatten().any(|cell| cell.contains([';', '\t']));
    let style = if has_other_separator {
        QuoteStyle::NonNumeric
    } else {
        QuoteStyle::Necessary
    };
    let mut writer = WriterBuilder::new()
        .quote_style(style)
        .from_writer(Vec::new());
    for row in rows {
        // Writing to memory cannot fail.
        drop(writer.write_record(row));
    }
    let text = String::from_utf8(writer.into_inner().unwrap_or_default()).unwrap_or_default();
    // Without the mark, Excel takes UTF-8 for the local code page.
    if text.is_ascii() {
        text
    } else {
        format!("\u{feff}{text}")
    }
}

pub fn json(sheet: &Sheet) -> String {
    let exercise = |exercise: &Exercise| {
        let rest = match &exercise.task {
            Task::Tree(tree) => Json::Abstract(tree).to_string(),
            Task::Text(tree, _) => format!(
                "{},\"tree\":{}",
                Json::String(&exercise.text),
                Json::Abstract(tree)
            ),
            Task::Derive(forms) => json!(forms).to_string(),
            Task::Valid(None) => "true".to_owned(),
            Task::Valid(Some((rejection, original))) => {
                format!(
                    "false,\"error\":{},\"original\":{}",
                    rejection.to_json(),
                    Json::String(original)
                )
            }
        };
        format!(
            "    {{\"text\":{},\"seed\":{},\"answer\":{rest}}}",
            Json::String(&exercise.text),
            exercise.seed
        )
    };
    let student = |(_, exercises): (usize, &[Exercise])| {
        format!(
            "  {{\"exercises\":[\n{}\n  ]}}",
            exercises
                .iter()
                .map(exercise)
                .collect::<Vec<_>>()
                .join(",\n")
        )
    };
    let (title, kind, students) = (
        Json::String(&sheet.order.title),
        json!(sheet.order.kind),
        sheet.students().map(student).collect::<Vec<_>>(),
    );
    format!(
        "{{\"title\":{title},\"kind\":{kind},\"seed\":{},\"students\":[\n{}\n]}}\n",
        sheet.order.seed,
        students.join(",\n")
    )
}
