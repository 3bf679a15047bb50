//! Moodle XML: a category for each student. Moodle marks `text` and `valid` itself.

use super::wording::{Block, drawn};
use super::{Exercise, Part, Sheet, Task, html};
use crate::tree::escape_xml;

/// Moodle strips SVG from a question, and `nolink` keeps its filters away from the text.
fn block(block: &Block<'_>) -> String {
    let inner = if let Block::Tree(tree) = block { html::block(&Block::Code(drawn(tree))) } else { html::block(block) };
    format!("<div class=\"nolink\">{inner}</div>")
}

/// An element whose text is HTML. That is escaped rather than put in CDATA, which `]]>` would end.
fn rich(tag: &str, html: &str) -> String {
    format!("    <{tag} format=\"html\"><text>{}</text></{tag}>\n", escape_xml(html))
}

fn answer(fraction: u8, text: &str) -> String {
    format!(
        "    <answer fraction=\"{fraction}\" format=\"moodle_auto_format\"><text>{}</text></answer>\n",
        escape_xml(text)
    )
}

fn question(sheet: &Sheet, name: &str, exercise: &Exercise) -> String {
    let key = block(&exercise.answer());
    let (kind, rest) = match &exercise.task {
        Task::Valid(miss) => (
            "truefalse",
            answer(100 * u8::from(miss.is_none()), "true") + &answer(100 * u8::from(miss.is_some()), "false"),
        ),
        // A short answer is one line, and `*` in it is a wildcard.
        Task::Text(_, others) if !exercise.text.trim().is_empty() && !exercise.text.contains(char::is_control) => {
            let spellings = std::iter::once(&*exercise.text).chain(others.iter().map(String::as_str));
            (
                "shortanswer",
                spellings.fold("    <usecase>1</usecase>\n".to_owned(), |all, text| {
                    all + &answer(100, &text.replace('*', "\\*"))
                }),
            )
        }
        _ => {
            let form = "<responseformat>monospaced</responseformat><responserequired>0</responserequired><responsefieldlines>15</responsefieldlines>";
            ("essay", format!("    {form}<attachments>1</attachments>\n{}", rich("graderinfo", &key)))
        }
    };
    let instruction = sheet.instruction().replace("each text", "this text").replace("each tree", "this tree");
    let mut instruction = instruction.trim_end_matches(" If it is not, mark where it goes wrong.").to_owned();
    // Moodle compares the spaces too.
    if let Task::Text(_, others) = &exercise.task {
        let can_be_compact = !exercise.text.contains(' ') || others.iter().any(|text| !text.contains(' '));
        instruction += if can_be_compact {
            " Leave out all spaces."
        } else if others.is_empty() {
            ""
        } else {
            " Put one space between any two symbols."
        };
    }
    let parts = [Some(Block::Prose(instruction)), Some(exercise.question()), sheet.grammar.clone().map(Block::Code)];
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
        out.extend(
            (1..)
                .zip(exercises)
                .map(|(number, exercise)| question(sheet, &format!("Sheet {student}, exercise {number}"), exercise)),
        );
    }
    out + "</quiz>\n"
}
