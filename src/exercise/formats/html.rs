//! One self-contained page that prints a sheet for each student.

use super::page::{self, ANSWER_LINE_HEIGHT, LEAST_CELL_WIDTH, PageFrame, Width};
use super::{KeyLocation, SheetFormat, plain};
use crate::exercise::block::{Block, Room, TableBlock};
use crate::exercise::item::Exercise;
use crate::exercise::kinds::Arrangement;
use crate::exercise::phrase::{Phrase, Run, Style};
use crate::exercise::{Edition, ExerciseKind, Sheet, given};
use crate::tree::{escape_xml, svg};

pub const FORMAT: SheetFormat = SheetFormat {
    name: "html",
    extensions: &["html", "htm"],
    key: KeyLocation::Apart,
    render,
    caveat: None,
    note_on_length: Some(page::note_on_length),
};

/// The page, its heading, the grammar, and the grid of exercises.
const PAGE_STYLE: &str = "
@page { margin: 14mm }
body { font: 11pt/1.35 system-ui, sans-serif; color: #000; background: #fff; max-width: 186mm; \
    margin: 0 auto }
section { display: flex; flex-direction: column; min-height: 246mm; break-after: page }
section:last-child { break-after: auto }
@media screen { section { padding: 12mm 4mm; border-bottom: 1px dashed #888 } }
header { display: flex; justify-content: space-between; gap: 8mm; align-items: baseline; \
    border-bottom: 1.5pt solid }
header span { white-space: nowrap }
h1 { font-size: 15pt; margin: 0 0 1mm; overflow-wrap: anywhere }
p { margin: 2mm 0 }
pre { font: 11pt/1.3 'DejaVu Sans Mono', Menlo, Consolas, monospace; \
    font-variant-ligatures: none; white-space: pre-wrap; overflow-wrap: anywhere; margin: 0 }
.grammar { display: flex; gap: 4mm; background: #f4f4f4; padding: 2mm; margin-bottom: 2mm }
.grammar pre { font-size: 8pt }
.grammar pre:not(:only-child) { font-size: 6.5pt }
ol { flex: 1; display: grid; grid-template-columns: 1fr 1fr; gap: 3mm; list-style: none; \
    margin: 1mm 0 0; padding: 0 }
";

/// The frame of an exercise, with its number and its student's.
const FRAME_STYLE: &str = "\
li { border: .5pt solid #888; border-radius: 2mm; padding: 2mm 3mm 2mm 10mm; min-width: 0; \
    position: relative; break-inside: avoid }
li > b { position: absolute; left: 2.5mm }
li.whole { grid-column: 1 / -1 }
li > small { position: absolute; right: 2mm; bottom: 1mm; font-size: 6pt; color: #777 }
li > * + * + * { margin-top: 2mm }
";

/// Ruled lines and trees.
const BLOCK_STYLE: &str = "\
li.whole:has(.room) { break-inside: auto }
.room { break-before: avoid; padding-bottom: 3mm }
.room hr { box-sizing: border-box; height: var(--line); margin: 0; border: 0; \
    border-bottom: .5pt solid #ccc; break-inside: avoid }
svg { display: block; max-width: 100%; height: auto; max-height: var(--tree) }
";

/// Lines of words and code, options, and blanks to fill in.
const PHRASE_STYLE: &str = "\
code { font: 10pt 'DejaVu Sans Mono', Menlo, Consolas, monospace; font-variant-ligatures: none }
.phrases { font-size: 10pt; line-height: 1.5 }
.phrases div { white-space: pre-wrap; overflow-wrap: anywhere; padding-left: 5mm; \
    text-indent: -5mm; break-inside: avoid }
.unbroken { display: inline-block; text-indent: 0 }
.phrases i { color: #444 }
u { text-decoration-thickness: 1pt; text-underline-offset: 3pt; text-decoration-skip-ink: none }
li > pre + .phrases { margin-top: .5mm }
section > .phrases { margin-bottom: 2mm }
.options { display: flex; flex-wrap: wrap; gap: 1mm 12mm }
.options span { white-space: pre-wrap; overflow-wrap: anywhere }
.blanks { display: flex; gap: 2mm; align-items: end; height: 7mm; margin: 0 12mm 0 0 }
.blanks span { flex: 1; border-bottom: .5pt solid #888; margin-right: 4mm }
.blanks span:last-child { flex: 2 }
";

fn render(sheet: &Sheet, edition: Edition) -> String {
    let heading = escape_xml(&sheet.heading(edition));
    let style = style(sheet, edition);
    let mut out = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <title>{heading}</title>\n<style>{style}</style>\n</head>\n<body>\n"
    );
    for (student, exercises) in sheet.students() {
        out += "<section>\n";
        out += &top_of_page(sheet, edition, student);
        out.extend(given::at_top(exercises).as_ref().map(block));
        out += &format!("<ol class=\"{}\">\n", sheet.kind.name());
        let frames = page::frames(sheet, exercises, edition);
        for (number, (exercise, frame)) in (1..).zip(exercises.iter().zip(frames)) {
            out += &framed(exercise, frame, edition, student, number);
        }
        out += "</ol>\n</section>\n";
    }
    out + "</body>\n</html>\n"
}

/// A list of exercises has the name of its kind as its class, so each kind's arrangement is a rule.
fn style(sheet: &Sheet, edition: Edition) -> String {
    let mut style = PAGE_STYLE.to_owned();
    for class in classes_with(Arrangement::Compact) {
        style += &format!("ol.{class} {{ flex: none }}\n");
    }
    style += FRAME_STYLE;
    for class in classes_with(Arrangement::Worked) {
        style += &format!(
            ".{class} li pre + pre {{ font-size: 8pt; text-indent: 4ch hanging each-line }}\n"
        );
    }
    style += BLOCK_STYLE;
    if sheet.kind.needs_meaning() {
        style += PHRASE_STYLE;
    }
    if sheet.kind.arrangement == Arrangement::Worked {
        style.extend(sheet.students().map(|(student, _)| running_head(student)));
    }

    let mut blocks = sheet.exercises().flat_map(|own| own.blocks(edition));
    if blocks.any(|block| matches!(block, Block::Table(_))) {
        style += &format!(
            "table {{ border-collapse: collapse }}\n\
             th, td {{ border: .5pt solid #888; padding: 0 1.5mm; text-align: left; \
             min-width: {LEAST_CELL_WIDTH}mm; height: {ANSWER_LINE_HEIGHT}mm }}\n\
             th pre {{ font-weight: bold }}\n"
        );
    }
    style
}

/// Puts a student's number in the margin of each of their pages. A worked answer can fill a page on
/// which no frame ends, and only the end of a frame has the number.
fn running_head(student: usize) -> String {
    format!(
        "section:nth-of-type({student}) {{ page: sheet{student} }}\n\
         @page sheet{student} {{ @top-right {{ content: 'Sheet {student}'; \
         font: 8pt system-ui, sans-serif }} }}\n"
    )
}

fn classes_with(arrangement: Arrangement) -> impl Iterator<Item = &'static str> {
    let kinds = ExerciseKind::all().iter();
    kinds
        .filter(move |kind| kind.arrangement == arrangement)
        .map(|kind| kind.name())
}

/// The heading, the instruction and the grammar.
fn top_of_page(sheet: &Sheet, edition: Edition, student: usize) -> String {
    let heading = escape_xml(&sheet.heading(edition));
    let name = match edition {
        Edition::Questions => "Name: ______________________ &nbsp; ",
        Edition::Key => "",
    };
    let mut out = format!(
        "<header><h1>{heading}</h1><span>{name}Sheet {student}</span></header>\n{}\n",
        paragraph(&sheet.instruction)
    );
    let columns = page::grammar_columns(sheet, edition);
    if !columns.is_empty() {
        let grammar: String = columns.iter().map(|column| code(column)).collect();
        out += &format!("<div class=\"grammar\">{grammar}</div>\n");
    }
    if let Some(note) = &sheet.grammar_note {
        out += &format!("{}\n", paragraph(note));
    }
    out
}

/// A frame names its student, as it may be on a second page.
fn framed(
    exercise: &Exercise,
    frame: PageFrame,
    edition: Edition,
    student: usize,
    number: usize,
) -> String {
    let class = match frame.width {
        Width::Half => "",
        Width::Whole => " class=\"whole\"",
    };
    let tree_height = frame.tree_height;
    let question = exercise.question_on_page();
    let blocks = question.iter().chain(exercise.below(edition));
    let blocks: String = blocks.map(block).collect();
    format!(
        "<li{class} style=\"--tree: {tree_height}mm\"><b>{number}.</b>\
         {blocks}<small>Sheet {student}</small></li>\n"
    )
}

fn block(block: &Block) -> String {
    match block {
        Block::Text(text) => paragraph(text),
        Block::Code(text) => code(text),
        Block::Phrases(lines) => phrases(lines),
        Block::Options(own) => options(own),
        Block::Tree(tree) => svg(tree).to_string(),
        Block::Table(own) => table(own, code),
        Block::Room(Room::Lines(lines)) => ruled(page::ruled_lines(lines)),
        Block::Room(Room::Boxes(words)) => boxes(words),
        Block::Room(Room::Blanks(labels)) => blanks(labels),
        Block::Room(Room::Drawing { levels, .. }) => {
            let height = page::drawing_height(*levels);
            format!("<div style=\"height: {height}mm\"></div>")
        }
    }
}

pub fn phrase(phrase: &Phrase) -> String {
    let run = |run: &Run| {
        let text = escape_xml(&run.text);
        match run.style {
            Style::Words => text,
            Style::Code => format!("<code>{text}</code>"),
            Style::Unbroken => format!("<code class=\"unbroken\">{text}</code>"),
            Style::Marked => format!("<code><u>{text}</u></code>"),
            Style::Aside => format!("<i>{text}</i>"),
            Style::Strong => format!("<strong>{text}</strong>"),
        }
    };
    phrase.runs.iter().map(run).collect()
}

fn phrases(lines: &[Phrase]) -> String {
    let lines = lines
        .iter()
        .map(|own| format!("<div>{}</div>", phrase(own)));
    format!("<div class=\"phrases\">{}</div>", String::from_iter(lines))
}

fn options(options: &[Phrase]) -> String {
    let boxed = |own: &Phrase| format!("<span>☐ {}</span>", phrase(own));
    let options: String = plain::lettered(options).iter().map(boxed).collect();
    format!("<div class=\"options\">{options}</div>")
}

fn blanks(labels: &[String]) -> String {
    let blank = |label: &String| format!("{}:<span></span>", escape_xml(label));
    let blanks: String = labels.iter().map(blank).collect();
    format!("<div class=\"blanks\">{blanks}</div>")
}

fn paragraph(text: &str) -> String {
    format!("<p>{}</p>", escape_xml(text))
}

fn code(text: &str) -> String {
    // A browser drops a line end right after the tag, so such a text needs a second one.
    let spare = if text.starts_with('\n') { "\n" } else { "" };
    format!("<pre>{spare}{}</pre>", escape_xml(text))
}

/// A table in which `content` gives the HTML of each cell.
pub fn table(table: &TableBlock, content: fn(&str) -> String) -> String {
    let mut out = String::from("<table>");
    for (at, row) in table.grid().into_iter().enumerate() {
        let tag = if at == 0 { "th" } else { "td" };
        out += "<tr>";
        for cell in row {
            out += &format!("<{tag}>{}</{tag}>", content(cell));
        }
        out += "</tr>";
    }
    out + "</table>"
}

/// Each line is an element, so that a page can end between any two.
fn ruled(count: usize) -> String {
    let lines = "<hr>".repeat(count);
    format!("<div class=\"room\" style=\"--line: {ANSWER_LINE_HEIGHT}mm\">{lines}</div>")
}

fn boxes(words: &[String]) -> String {
    let boxed = |word: &String| format!("☐ {}", escape_xml(word));
    let boxes: Vec<String> = words.iter().map(boxed).collect();
    format!("<p>{}</p>", boxes.join(" &nbsp; "))
}
