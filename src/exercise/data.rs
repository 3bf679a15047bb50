//! A sheet for a spreadsheet or a program: CSV and JSON.

use serde_json::json;

use super::wording::Block;
use super::{Exercise, Part, Sheet, Task};
use crate::tree::{Json, Shape, Visit, walk};

/// A spreadsheet takes a cell that starts with an apostrophe as text, and one with these signs as a formula.
fn cell(block: Block<'_>) -> String {
    let text = match block {
        Block::Code(text) | Block::Prose(text) => text,
        Block::Tree(tree) => walk(tree).fold(String::new(), |line, visit| match visit {
            Visit::Enter(node) => {
                let separator = if line.is_empty() || line.ends_with('⟨') {
                    ""
                } else {
                    ", "
                };
                line + separator
                    + &tree.label(node)
                    + if tree.after(node) > node + 1 {
                        " ⟨"
                    } else {
                        ""
                    }
            }
            Visit::Leave(node) => {
                line + if tree.after(node) > node + 1 {
                    "⟩"
                } else {
                    ""
                }
            }
        }),
    };
    if text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with(['\t', '\r', '\'']) {
        format!("'{text}")
    } else {
        text
    }
}

pub fn csv(sheet: &Sheet, part: Part) -> String {
    let (mut writer, columns) = (
        csv::Writer::from_writer(Vec::new()),
        if part == Part::Key { 5 } else { 3 },
    );
    let header = ["student", "exercise", "question", "answer", "seed"].map(str::to_owned);
    let row = |student: usize, number: usize, exercise: &Exercise| {
        [
            student.to_string(),
            number.to_string(),
            cell(exercise.question()),
            cell(exercise.answer()),
            exercise.seed.to_string(),
        ]
    };
    let rows = sheet.students().flat_map(|(student, exercises)| {
        (1..)
            .zip(exercises)
            .map(move |(number, exercise)| row(student, number, exercise))
    });
    // Writing to memory cannot fail.
    std::iter::once(header)
        .chain(rows)
        .for_each(|row| drop(writer.write_record(&row[..columns])));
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
