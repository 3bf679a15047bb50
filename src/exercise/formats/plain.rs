//! Trees and tables drawn in characters, for the formats that have no pictures.

use unicode_width::UnicodeWidthStr;

use crate::exercise::block::{TableBlock, letter};
use crate::exercise::phrase::Phrase;
use crate::source::words::visible;
use crate::tree::{AbstractTree, BoxDrawing, Shape, outline};

/// A wider drawing would wrap or scroll in most windows.
const MOST_DRAWING_COLUMNS: usize = 100;

/// A tree from the top down if that is narrow enough to read, and else as an outline, which also
/// has room for types and values.
pub fn tree(tree: &AbstractTree) -> String {
    let drawing = BoxDrawing::new(tree);
    let text = if drawing.layout.columns <= MOST_DRAWING_COLUMNS && !tree.has_captions() {
        drawing.to_text(tree)
    } else {
        outline(tree).to_string()
    };
    text.trim_end().to_owned()
}

pub fn phrases(phrases: &[Phrase]) -> String {
    Vec::from_iter(phrases.iter().map(Phrase::plain)).join("\n")
}

pub fn options(options: &[Phrase]) -> String {
    phrases(&lettered(options))
}

/// Each option after its letter.
pub fn lettered(options: &[Phrase]) -> Vec<Phrase> {
    let line = |(at, option): (usize, &Phrase)| {
        let letter = Phrase::default().words(&format!("{}) ", letter(at)));
        letter.and(option.clone())
    };
    options.iter().enumerate().map(line).collect()
}

/// A line for each row. The cells are parted by `│`, as `|` is a symbol of many grammars.
pub fn table(table: &TableBlock) -> String {
    let grid = table.grid();
    let mut widths = vec![0; table.columns()];
    for row in &grid {
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = visible(cell).width().max(*width);
        }
    }
    let mut lines = Vec::new();
    for row in &grid {
        let sized = row.iter().zip(&widths);
        let cells: Vec<String> = sized.map(|(cell, width)| padded(cell, *width)).collect();
        lines.push(cells.join(" │ ").trim_end().to_owned());
    }
    lines.join("\n")
}

fn padded(cell: &str, width: usize) -> String {
    let cell = visible(cell);
    let padding = " ".repeat(width - cell.width());
    cell + &padding
}
