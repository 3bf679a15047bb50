//! Moodle XML: a category for each exercise number, from which a quiz draws a random question.
//!
//! An exercise that a program can mark becomes a true/false, short-answer, multiple-choice or
//! embedded-answers question, and any other an essay, with the key as a note for the grader.

use std::collections::BTreeSet;

use super::{KeyLocation, SheetFormat, cloze, html, plain};
use crate::exercise::Sheet;
use crate::exercise::block::Block;
use crate::exercise::item::{Choice, Exercise, Field, Marking};
use crate::exercise::phrase::Phrase;
use crate::source::Diagnostic;
use crate::source::words::{counted, visible};
use crate::tree::escape_xml;

pub const FORMAT: SheetFormat = SheetFormat {
    name: "moodle",
    extensions: &["xml"],
    key: KeyLocation::WithQuestions,
    render: |sheet, _| render(sheet),
    caveat: Some(caveat),
    note_on_length: None,
};

/// Moodle's form offers the height of a response box in these steps, up to the most. The box
/// scrolls.
const RESPONSE_LINES_STEP: usize = 5;
const MOST_RESPONSE_LINES: usize = 40;
/// The height of the box for an exercise that does not say how many lines it needs.
const USUAL_RESPONSE_LINES: usize = 15;
/// The width that Moodle asks for its response box. Most themes make it wider.
const RESPONSE_COLUMNS: usize = 60;
/// The length of a category's name in Moodle's database.
const MOST_NAME_CHARACTERS: usize = 255;

fn render(sheet: &Sheet) -> String {
    let mut out = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<quiz>\n");
    let title = escape_xml(&path_step(&category_name(&sheet.title)));
    let count = sheet.students.iter().map(Vec::len).fold(0, usize::max);
    // Moodle sorts by name, so the numbers are of one length.
    let digits = count.to_string().len();
    for number in 1..=count {
        out += &category(&format!("$course$/top/{title}/Exercise {number:0digits$}"));
        for (student, exercises) in sheet.students() {
            if let Some(exercise) = exercises.get(number - 1) {
                let name = format!("Sheet {student}, exercise {number}");
                out += &question(sheet, &name, exercise);
            }
        }
    }
    out + "</quiz>\n"
}

/// Names the essays that the instructor would expect Moodle to mark.
fn caveat(sheet: &Sheet) -> Option<Diagnostic> {
    let mut essays = 0;
    let mut reasons = BTreeSet::new();
    for exercise in sheet.exercises() {
        let reason = match &exercise.marking {
            Marking::ByPerson { reason } => reason.as_deref(),
            Marking::Fields(fields) if !fields.iter().all(cloze::can_embed) => {
                Some("Moodle cannot hold an answer that has `~`, or ends in `\\` or `&`")
            }
            _ => None,
        };
        essays += usize::from(reason.is_some());
        reasons.extend(reason);
    }
    if essays == 0 {
        return None;
    }
    let questions = counted(essays, "question");
    let reasons = Vec::from_iter(reasons).join("; ");
    let note = format!("you mark {questions} yourself: {reasons}");
    Some(Diagnostic::note(note))
}

/// The entry that puts the questions after it in the category at `path`, which is escaped.
fn category(path: &str) -> String {
    format!(
        "  <question type=\"category\">\n    \
         <category><text>{path}</text></category>\n  \
         </question>\n"
    )
}

fn question(sheet: &Sheet, name: &str, exercise: &Exercise) -> String {
    let key = stacked(exercise.key.iter().filter_map(block));
    let mut text = question_text(sheet, exercise);
    let (question_type, answers) = match &exercise.marking {
        Marking::TrueFalse(is_true) => ("truefalse", true_or_false(*is_true)),
        Marking::ShortAnswers(texts) => ("shortanswer", short_answers(texts)),
        Marking::Choices(choices) => ("multichoice", multiple_choice(choices)),
        Marking::Fields(fields) if fields.iter().all(cloze::can_embed) => {
            text = cloze::guarded(&text) + &String::from_iter(fields.iter().map(field));
            ("cloze", String::new())
        }
        Marking::Fields(_) | Marking::ByPerson { .. } => ("essay", essay(exercise, &key)),
    };
    let mut out = format!("  <question type=\"{question_type}\">\n");
    out += &format!("    <name><text>{}</text></name>\n", escape_xml(name));
    out += &rich("questiontext", &text);
    out += &rich("generalfeedback", &key);
    out += "    <defaultgrade>1</defaultgrade>\n";
    out += &answers;
    out + "  </question>\n"
}

/// A question is seen alone, so each has the instruction and the grammar.
fn question_text(sheet: &Sheet, exercise: &Exercise) -> String {
    let mut parts = vec![paragraph(&exercise.instruction)];
    let question = exercise.question_alone();
    let blocks = question.iter().chain(&exercise.response);
    parts.extend(blocks.filter_map(block));
    if let Some(grammar) = &sheet.grammar {
        parts.push(code(grammar));
    }
    if let Some(note) = &sheet.grammar_note {
        parts.push(paragraph(note));
    }
    stacked(parts)
}

fn true_or_false(is_true: bool) -> String {
    answer("true", is_true) + &answer("false", !is_true)
}

/// A short answer is one line, in which `*` is a wildcard. `usecase` makes capitals count.
fn short_answers(texts: &[String]) -> String {
    let mut out = String::from("    <usecase>1</usecase>\n");
    for text in texts {
        if !text.contains(char::is_control) {
            out += &answer(&text.replace('*', "\\*"), true);
        }
    }
    out
}

fn field(field: &Field) -> String {
    let label = escape_xml(&field.label);
    format!("<p>{label}: {}</p>", cloze::embedded(field))
}

/// The options keep their order, as the key names them by their letters.
fn multiple_choice(choices: &[Choice]) -> String {
    let mut out = String::from(
        "    <single>true</single><shuffleanswers>false</shuffleanswers>\
         <answernumbering>abc</answernumbering>\n",
    );
    for choice in choices {
        let percent = if choice.is_right { 100 } else { 0 };
        let label = escape_xml(&phrase(&choice.label));
        let feedback = choice.feedback.as_ref().map(phrase).unwrap_or_default();
        out += &format!(
            "    <answer fraction=\"{percent}\" format=\"html\"><text>{label}</text>\n  {}    \
             </answer>\n",
            rich("feedback", &feedback)
        );
    }
    out
}

fn answer(text: &str, is_right: bool) -> String {
    let percent = if is_right { 100 } else { 0 };
    format!(
        "    <answer fraction=\"{percent}\" format=\"moodle_auto_format\">\
         <text>{}</text></answer>\n",
        escape_xml(text)
    )
}

/// A box to type in, and room for one file, such as the photo of a drawing.
fn essay(exercise: &Exercise, key: &str) -> String {
    let height = match exercise.lines() {
        Some(lines) => lines
            .count(RESPONSE_COLUMNS)
            .next_multiple_of(RESPONSE_LINES_STEP)
            .min(MOST_RESPONSE_LINES),
        None => USUAL_RESPONSE_LINES,
    };
    format!(
        "    <responseformat>monospaced</responseformat><responserequired>0</responserequired>\
         <responsefieldlines>{height}</responsefieldlines><attachments>1</attachments>\n{}",
        rich("graderinfo", key)
    )
}

/// An element whose text is HTML. That is escaped rather than put in CDATA, which `]]>` would end.
fn rich(tag: &str, html: &str) -> String {
    let text = escape_xml(html);
    format!("    <{tag} format=\"html\"><text>{text}</text></{tag}>\n")
}

fn stacked(parts: impl IntoIterator<Item = String>) -> String {
    Vec::from_iter(parts).join("<br>")
}

/// The HTML of a block. Trees are drawn in text, as a site that has `forceclean` on strips SVG.
fn block(block: &Block) -> Option<String> {
    match block {
        Block::Text(text) => Some(paragraph(text)),
        Block::Code(text) => Some(code(text)),
        Block::Phrases(lines) => Some(format!("<p>{}</p>", stacked(lines.iter().map(phrase)))),
        Block::Tree(tree) => Some(code(&plain::tree(tree))),
        Block::Table(table) => Some(html::table(table, code)),
        Block::Options(_) | Block::Room(_) => None,
    }
}

fn phrase(phrase: &Phrase) -> String {
    let html = html::phrase(phrase);
    format!("<span class=\"nolink\" style=\"white-space: pre-wrap\">{html}</span>")
}

fn paragraph(text: &str) -> String {
    unfiltered("p", text)
}

fn code(text: &str) -> String {
    unfiltered("pre", text)
}

/// Moodle's filters, which make links and emoticons, skip a `span` of the class `nolink` but no
/// other element. It is the inner element, as a site that cleans HTML allows no block in a `span`.
fn unfiltered(tag: &str, text: &str) -> String {
    let text = escape_xml(text);
    format!("<{tag}><span class=\"nolink\">{text}</span></{tag}>")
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
