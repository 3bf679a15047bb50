//! Moodle XML: a category for each exercise number, from which a quiz draws a random question.
//! Moodle marks `text` and `valid` itself.

use std::collections::BTreeSet;

use super::spelling::Gaps;
use super::wording::{Block, drawn};
use super::{Edition, Exercise, ExerciseKind, Sheet, Task, derivation};
use crate::source::Diagnostic;
use crate::source::words::{counted, visible};
use crate::tree::escape_xml;

/// Moodle's form offers the height of a response box in these steps, up to the most. The box scrolls.
const RESPONSE_LINES_STEP: usize = 5;
const MOST_RESPONSE_LINES: usize = 40;
/// The height of the box for a tree or a text.
const USUAL_RESPONSE_LINES: usize = 15;
/// The width that Moodle asks for its response box. Most themes make it wider.
const RESPONSE_COLUMNS: usize = 60;
/// The length of a category's name in Moodle's database.
const MOST_NAME_CHARACTERS: usize = 255;

/// Moodle's filters, which make links and emoticons, skip a `span` of the class `nolink` but no
/// other element. It is the inner element, as a site that cleans HTML allows no block in a `span`.
///
/// Such a site, which has `forceclean` on, also strips SVG. Trees are drawn in text to suit all sites.
fn block(block: &Block<'_>) -> String {
    let (tag, text) = match block {
        Block::Code(text) => ("pre", escape_xml(text)),
        Block::Tree(tree) => ("pre", escape_xml(&drawn(tree))),
        Block::Prose(text) => ("p", escape_xml(text)),
    };
    format!("<{tag}><span class=\"nolink\">{text}</span></{tag}>")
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
    (sheet.order.kind == ExerciseKind::Text && essays > 0).then(|| {
        Diagnostic::note(format!(
            "you mark {} yourself: no simple rule settles the spacing",
            counted(essays, "question")
        ))
    })
}

fn response_lines(exercise: &Exercise) -> usize {
    match &exercise.task {
        Task::Derive(forms) => derivation::room(forms, RESPONSE_COLUMNS)
            .next_multiple_of(RESPONSE_LINES_STEP)
            .min(MOST_RESPONSE_LINES),
        _ => USUAL_RESPONSE_LINES,
    }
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
            let form = format!(
                "<responseformat>monospaced</responseformat><responserequired>0</responserequired><responsefieldlines>{}</responsefieldlines>",
                response_lines(exercise)
            );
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

/// `title` as the name of a category. Moodle strips tags from a name, and then shows it as HTML.
fn category_name(title: &str) -> String {
    let mut name = String::new();
    for c in visible(title).trim().chars() {
        let piece = match c {
            '&' => "&amp;".to_owned(),
            '<' => "&lt;".to_owned(),
            '>' => "&gt;".to_owned(),
            _ => c.to_string(),
        };
        if name.chars().count() + piece.chars().count() > MOST_NAME_CHARACTERS {
            break;
        }
        name += &piece;
    }
    match name.as_str() {
        "" => "Exercises".to_owned(),
        // Moodle keeps this name for the root, and would skip it.
        "top" => "Top".to_owned(),
        _ => name,
    }
}

/// `name` as a step of a category's path, where `/` parts the steps and `//` is a slash. A space,
/// which Moodle trims, keeps a slash at either end apart from the separator.
fn path_step(name: &str) -> String {
    let before = if name.starts_with('/') { " " } else { "" };
    let after = if name.ends_with('/') { " " } else { "" };
    format!("{before}{}{after}", name.replace('/', "//"))
}

pub fn render(sheet: &Sheet) -> String {
    let mut out = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<quiz>\n");
    let title = escape_xml(&path_step(&category_name(
        &sheet.heading(Edition::Questions),
    )));
    // Moodle sorts by name, so the numbers are of one length.
    let digits = sheet.order.exercises.to_string().len();
    for number in 1..=sheet.order.exercises {
        let path = format!("$course$/top/{title}/Exercise {number:0digits$}");
        out += &format!(
            "  <question type=\"category\">\n    <category><text>{path}</text></category>\n  </question>\n"
        );
        for (student, exercises) in sheet.students() {
            if let Some(exercise) = exercises.get(number - 1) {
                let name = format!("Sheet {student}, exercise {number}");
                out += &question(sheet, &name, exercise);
            }
        }
    }
    out + "</quiz>\n"
}
