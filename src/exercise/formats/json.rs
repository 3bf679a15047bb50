//! A sheet for other programs: each exercise's text, seed and facts, on a line of its own.
//!
//! This is not what `serde` makes of a [`Sheet`]. It leaves out the wording, and its trees are
//! nested, as programs expect. They are as deep as their texts, so it is put together by hand.

use serde_json::json;

use super::{KeyLocation, SheetFormat};
use crate::exercise::Sheet;
use crate::exercise::block::Block;
use crate::exercise::item::{Exercise, FactValue};
use crate::exercise::phrase::Phrase;
use crate::tree::Json;

pub const FORMAT: SheetFormat = SheetFormat {
    name: "json",
    extensions: &["json"],
    key: KeyLocation::WithQuestions,
    render: |sheet, _| render(sheet),
    caveat: None,
    note_on_length: None,
};

fn render(sheet: &Sheet) -> String {
    let title = Json::String(&sheet.title);
    let kind = Json::String(sheet.kind.name());
    let seed = sheet.seed;
    let note = match &sheet.grammar_note {
        Some(note) => format!(",\"note\":{}", Json::String(note)),
        None => String::new(),
    };
    let students: Vec<String> = sheet.students.iter().map(|own| student(own)).collect();
    format!(
        "{{\"title\":{title},\"kind\":{kind},\"seed\":{seed}{note},\"students\":[\n{}\n]}}\n",
        students.join(",\n")
    )
}

fn student(exercises: &[Exercise]) -> String {
    let lines: Vec<String> = exercises.iter().map(exercise).collect();
    format!("  {{\"exercises\":[\n{}\n  ]}}", lines.join(",\n"))
}

fn exercise(exercise: &Exercise) -> String {
    let text = Json::String(&exercise.text);
    let mut out = format!("    {{\"text\":{text},\"seed\":{}", json!(exercise.seed));
    for fact in &exercise.facts {
        out += &format!(",{}:{}", Json::String(&fact.name), value(&fact.value));
    }
    out + "}"
}

fn value(value: &FactValue) -> String {
    match value {
        FactValue::Block(own) => block(own),
        FactValue::Steps(steps) => json!(steps).to_string(),
        FactValue::Json(json) => json.to_string(),
    }
}

fn block(block: &Block) -> String {
    match block {
        Block::Text(text) | Block::Code(text) => Json::String(text).to_string(),
        Block::Phrases(lines) | Block::Options(lines) => {
            json!(Vec::from_iter(lines.iter().map(Phrase::plain))).to_string()
        }
        Block::Tree(tree) => Json::Abstract(tree).to_string(),
        Block::Table(table) => json!(table).to_string(),
        Block::Room(_) => "null".to_owned(),
    }
}
