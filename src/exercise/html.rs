//! One self-contained page that prints a sheet for each student.

use super::wording::Block;
use super::{Kind, Part, Sheet};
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
.grammar { font-size: 8pt; background: #f4f4f4; padding: 2mm; margin-bottom: 2mm }
ol { flex: 1; display: grid; grid-template-columns: 1fr 1fr; gap: 3mm; list-style: none; margin: 1mm 0 0; padding: 0 }
ol.valid { flex: none; grid-template-columns: 1fr }
li { border: .5pt solid #888; border-radius: 2mm; padding: 2mm 3mm 2mm 10mm; min-width: 0; position: relative; break-inside: avoid }
li > b { position: absolute; left: 2.5mm }
li > * + * + * { margin-top: 2mm }
.derive li pre + pre { font-size: 8pt }
svg { display: block; max-width: 100%; height: auto; max-height: 52mm }
";

pub fn block(block: &Block<'_>) -> String {
    match block {
        // A line end right after the tag would be dropped.
        Block::Code(text) => {
            format!("<pre>{}{}</pre>", if text.starts_with('\n') { "\n" } else { "" }, escape_xml(text))
        }
        Block::Tree(tree) => svg(*tree).to_string(),
        Block::Prose(text) => format!("<p>{}</p>", escape_xml(text)),
    }
}

pub fn render(sheet: &Sheet, part: Part) -> String {
    let (heading, kind) = (escape_xml(&sheet.heading(part)), sheet.order.kind);
    let mut out = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<title>{heading}</title>\n<style>{STYLE}</style>\n</head>\n<body>\n"
    );
    for (student, exercises) in sheet.students() {
        let name = if part == Part::Questions { "Name: ______________________ &nbsp; " } else { "" };
        out += &format!(
            "<section>\n<header><h1>{heading}</h1><span>{name}Sheet {student}</span></header>\n<p>{}</p>\n",
            escape_xml(&sheet.instruction())
        );
        if let Some(grammar) = sheet.grammar.as_ref().filter(|_| part == Part::Questions) {
            out += &format!("<pre class=\"grammar\">{}</pre>\n", escape_xml(grammar));
        }
        out += &format!("<ol class={}>\n", serde_json::json!(kind));
        for (number, exercise) in (1..).zip(exercises) {
            let below = match (part, kind) {
                (Part::Key, _) => block(&exercise.answer()),
                (_, Kind::Valid) => "<p>☐ yes &nbsp; ☐ no</p>".to_owned(),
                _ => String::new(),
            };
            out += &format!("<li><b>{number}.</b>{}{below}</li>\n", block(&exercise.question()));
        }
        out += "</ol>\n</section>\n";
    }
    out + "</body>\n</html>\n"
}
