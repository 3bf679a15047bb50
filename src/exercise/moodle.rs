//! Moodle XML: a category for each student. Moodle marks `text` and `valid` itself.

use std::collections::BTreeSet;

use super::spelling::Gaps;
use super::wording::{Block, drawn};
use super::{Exercise, Kind, Part, Sheet, Task, html};
use crate::source::Diagnostic;
use crate::source::words::counted;
use crate::tree::escape_xml;

/// Moodle strips SVG from a question, and `nolink` keeps its filters away from the text.
fn block(block: &Block<'_>) -> String {
    let inner = if let Block::Tree(tree) = block {
        html::block(&Block::Code(drawn(tree)))
    } else {
        html::block(block)
    };
    format!("<div class=\"nolink\">{inner}</div>")
}

/// An element whose text is HTML. That is escaped rather than put in CDATA, which `]]>` would end.
fn rich(tag: &str, html: &str) -> String {
    format!(
        "    <{tag} format=\"html\"><text>{}</text></{tag}>\n",
        escape_xml(html)
    )
}

fn answer(fraction: u8, text: &str) -> String {
    format!(
        "    <answer fraction=\"{fraction}\" format=\"moodle_auto_format\"><text>{}</text></answer>\n",
        escape_xml(text)
    )
}

/// Whether Moodle can mark the answer by comparing it with the key.
fn is_short(exercise: &Exercise) -> bool {
    matches!(&exercise.task, Task::Text(_, spellings) if spellings.iter().any(|spelling| !spelling.text.is_empty()))
}

pub fn caveat(sheet: &Sheet) -> Option<Diagnostic> {
    let essays = sheet
        .exercises
        .iter()
        .filter(|exercise| !is_short(exercise))
        .count();
    (sheet.order.kind == Kind::Text && essays > 0).then(|| {
        Diagnostic::note(format!(
            "you mark {} yourself: no simple rule settles the spacing",
            counted(essays, "question")
        ))
    })
}

fn question(sheet: &Sheet, name: &str, exercise: &Exercise) -> String {
    let key = block(&exercise.answer());
    let (kind, rest) = match &exercise.task {
        Task::Valid(miss) => (
            "truefalse",
            answer(100 * u8::from(miss.is_none()), "true")
                + &answer(100 * u8::from(miss.is_some()), "false"),
        ),
        // A short answer is one line, and `*` in it is a wildcard.
        Task::Text(_, spellings) if is_short(exercise) => {
            let texts: BTreeSet<&str> = spellings
                .iter()
                .map(|spelling| spelling.text.as_str())
                .chain([exercise.text.trim()])
                .collect();
            let answers = texts
                .iter()
                .filter(|text| !text.contains(char::is_control))
                .map(|text| answer(100, &text.replace('*', "\\*")));
            (
                "shortanswer",
                "    <usecase>1</usecase>\n".to_owned() + &answers.collect::<String>(),
            )
        }
        _ => {
            let form = "<responseformat>monospaced</responseformat><responserequired>0</responserequired><responsefieldlines>15</responsefieldlines>";
            (
                "essay",
                format!(
                    "    {form}<attachments>1</attachments>\n{}",
                    rich("graderinfo", &key)
                ),
            )
        }
    };
    let instruction = sheet
        .instruction()
        .replace("each text", "this text")
        .replace("each tree", "this tree");
    let mut instruction = instruction
        .trim_end_matches(" If it is not, mark where it goes wrong.")
        .to_owned();
    // Moodle compares the spaces too.
    if let Task::Text(_, spellings) = &exercise.task {
        instruction += spellings
            .first()
            .map_or("", |spelling| match spelling.gaps {
                Gaps::None => " Leave out all spaces.",
                Gaps::Everywhere => " Put one space between any two symbols.",
            });
    }
    let parts = [
        Some(Block::Prose(instruction)),
        Some(exercise.question()),
        sheet.grammar.clone().map(Block::Code),
    ];
    let text: Vec<String> = parts.iter().flatten().map(block).collect();
    format!(
        "  <question type=\"{kind}\">\n    <name><text>{}</text></name>\n{}{}    <defaultgrade>1</defaultgrade>\n{rest}  </question>\n",
        escape_xml(name),
        rich("questiontext", &text.join("<br>")),
        rich("generalfeedback", &key),
    )
}

pub fn render(sheet: &Sheet) -> String {
    let mut out = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<quiz>\n");
    // In a category's path, `//` is a slash within a name.
    let title = escape_xml(&sheet.heading(Part::Questions).replace('/', "//"));
    for (student, exercises) in sheet.students() {
        out += &format!(
            "  <question type=\"category\">\n    <category><text>$course$/top/{title}/Sheet {student}</text></category>\n  </question>\n"
        );
        out.extend((1..).zip(exercises).map(|(number, exercise)| {
            question(
                sheet,
                &format!("Sheet {student}, exercise {number}"),
                exercise,
            )
        }));
    }
    out + "</quiz>\n"
}
