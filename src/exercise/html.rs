//! One self-contained page that prints a sheet for each student.

use super::page::{ANSWER_LINE_HEIGHT, Width};
use super::wording::Block;
use super::{Edition, ExerciseKind, Sheet};
use crate::tree::{escape_xml, svg};

const STYLE: &str = "
@page { margin: 14mm }
body { font: 11pt/1.35 system-ui, sans-serif; color: #000; background: #fff; max-width: 186mm; margin: 0 auto }
section { display: flex; flex-direction: column; min-height: 246mm; break-after: page }
section:last-child { break-after: auto }
@media screen { section { padding: 12mm 4mm; border-bottom: 1px dashed #888 } }
header { display: flex; justify-content: space-between; gap: 8mm; align-items: baseline; border-bottom: 1.5pt solid }
h1 { font-size: 15pt; margin: 0 0 1mm }
p { margin: 2mm 0 }
pre { font: 11pt/1.3 'DejaVu Sans Mono', Menlo, Consolas, monospace; font-variant-ligatures: none; white-space: pre-wrap; overflow-wrap: anywhere; margin: 0 }
.grammar { display: flex; gap: 4mm; background: #f4f4f4; padding: 2mm; margin-bottom: 2mm }
.grammar pre { font-size: 8pt }
.grammar pre:not(:only-child) { font-size: 6.5pt }
ol { flex: 1; display: grid; grid-template-columns: 1fr 1fr; gap: 3mm; list-style: none; margin: 1mm 0 0; padding: 0 }
ol.valid { flex: none }
li { border: .5pt solid #888; border-radius: 2mm; padding: 2mm 3mm 2mm 10mm; min-width: 0; position: relative; break-inside: avoid }
li > b { position: absolute; left: 2.5mm }
li.whole { grid-column: 1 / -1 }
li > small { position: absolute; right: 2mm; bottom: 1mm; font-size: 6pt; color: #777 }
li > * + * + * { margin-top: 2mm }
.derive li pre + pre { font-size: 8pt; text-indent: 4ch hanging each-line }
li.whole:has(.room) { break-inside: auto }
.room { break-before: avoid; padding-bottom: 3mm }
.room hr { box-sizing: border-box; height: var(--line); margin: 0; border: 0; border-bottom: .5pt solid #ccc; break-inside: avoid }
svg { display: block; max-width: 100%; height: auto; max-height: var(--tree) }
";

fn block(block: &Block<'_>) -> String {
    match block {
        // A line end right after the tag would be dropped.
        Block::Code(text) => {
            format!(
                "<pre>{}{}</pre>",
                if text.starts_with('\n') { "\n" } else { "" },
                escape_xml(text)
            )
        }
        Block::Tree(tree) => svg(*tree).to_string(),
        Block::Prose(text) => format!("<p>{}</p>", escape_xml(text)),
    }
}

/// Ruled lines to write on. Each is an element, so that a page can end between any two.
fn room(lines: usize) -> String {
    format!(
        "<div class=\"room\" style=\"--line: {ANSWER_LINE_HEIGHT}mm\">{}</div>",
        "<hr>".repeat(lines)
    )
}

pub fn render(sheet: &Sheet, part: Edition) -> String {
    let (heading, kind) = (escape_xml(&sheet.heading(part)), sheet.order.kind);
    let mut out = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<title>{heading}</title>\n<style>{STYLE}</style>\n</head>\n<body>\n"
    );
    for (student, exercises) in sheet.students() {
        let name = if part == Edition::Questions {
            "Name: ______________________ &nbsp; "
        } else {
            ""
        };
        out += &format!(
            "<section>\n<header><h1>{heading}</h1><span>{name}Sheet {student}</span></header>\n<p>{}</p>\n",
            escape_xml(&sheet.instruction())
        );
        let grammar: String = sheet
            .grammar_columns(part)
            .into_iter()
            .map(|text| block(&Block::Code(text)))
            .collect();
        if !grammar.is_empty() {
            out += &format!("<div class=\"grammar\">{grammar}</div>\n");
        }
        out += &format!("<ol class={}>\n", serde_json::json!(kind));
        for ((number, exercise), frame) in (1..).zip(exercises).zip(sheet.frames(exercises, part)) {
            let below = match (part, kind) {
                (Edition::Key, _) => block(&exercise.answer()),
                (_, ExerciseKind::Valid) => "<p>☐ yes &nbsp; ☐ no</p>".to_owned(),
                (_, ExerciseKind::Derive) => room(frame.answer_lines),
                _ => String::new(),
            };
            let class = if frame.width == Width::Whole {
                " class=\"whole\""
            } else {
                ""
            };
            out += &format!(
                "<li{class} style=\"--tree: {}mm\"><b>{number}.</b>",
                frame.tree_height
            );
            // A frame that runs onto a second page still says whose it is.
            out += &format!(
                "{}{below}<small>Sheet {student}</small></li>\n",
                block(&exercise.question())
            );
        }
        out += "</ol>\n</section>\n";
    }
    out + "</body>\n</html>\n"
}
