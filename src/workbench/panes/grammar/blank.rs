//! What an empty page shows in the place of a text.
//!
//! ```text
//!  1 S -> a S b | eps
//!
//!    Type a rule like this one.
//!    eps stands for ε, the empty text.
//! ```

use std::path::Path;

use ratatui::layout::Rect;

use crate::notation::Notation;
use crate::workbench::action::Action;
use crate::workbench::document::Document;
use crate::workbench::model::Model;
use crate::workbench::paint::below;
use crate::workbench::surface::Surface;
use crate::workbench::theme::Role;

/// It is the quickest to type, and so is shown where nothing has chosen another.
const FIRST_NOTATION: &str = "arrow";

/// The notation that the user or the file's extension has chosen.
fn chosen_notation(document: &Document) -> Option<Notation> {
    let by_name = || Notation::of_path(Path::new(&document.files[0].name));
    document.workbook.grammar.notation.or_else(by_name)
}

pub fn draw(area: Rect, model: &Model, surface: &mut Surface<'_>) {
    let chosen = chosen_notation(&model.document);
    let notation = chosen.or_else(|| Notation::named(FIRST_NOTATION));
    let primer = &notation.unwrap_or_default().primer;
    let mut lines: Vec<String> = primer.text.lines().map(str::to_owned).collect();
    lines.push(String::new());
    lines.push("Type a rule like this one.".to_owned());
    lines.push(format!("{} is ε, the empty text.", primer.empty));
    if chosen.is_none() {
        lines.push("BNF, EBNF and ANTLR work too.".to_owned());
    }
    lines.push(format!(
        "{} opens an example.",
        model.hint(Action::OpenBuiltin)
    ));
    let mut rest = area;
    for line in lines {
        rest = match line.as_str() {
            "" => below(rest, 1),
            line => surface.canvas.paragraph(rest, line, Role::Muted),
        };
    }
}
