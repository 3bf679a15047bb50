//! Trees for other programs to draw: Graphviz DOT and SVG.

use std::borrow::Cow;
use std::fmt::{self, Display, Formatter};

use unicode_width::UnicodeWidthStr;

use super::abstract_tree::HOLE;
use super::{Layout, Shape, children};
use crate::source::words::visible_lines;

/// The least columns between two labels of a picture, which leave room for their boxes.
const PICTURE_GAP: usize = 3;

// These are in pixels, and suit a monospace font of 15 of them.
/// The width of a character.
const COLUMN_WIDTH: usize = 9;
/// From the top of a box to the top of those beneath it.
const LEVEL_HEIGHT: usize = 42;
const BOX_HEIGHT: usize = 24;
/// Between a label and either side of its box.
const BOX_PADDING: usize = 7;
/// From the top of a box to the line that its label stands on.
const BASELINE: usize = 17;
/// A caption stands beneath its label, in a smaller font, and makes each box higher by this much.
const CAPTION_HEIGHT: usize = 17;
const CAPTION_FONT_SIZE: usize = 13;
/// The width of a character of that font.
const CAPTION_COLUMN_WIDTH: usize = 8;
/// Above and below the picture, so that no box's outline is cut. At either side it is a column.
const MARGIN: usize = 2;

/// `text` for XML or HTML, which cannot hold control characters at all.
pub fn escape_xml(text: &str) -> String {
    quick_xml::escape::escape(Cow::Owned(visible_lines(text))).into_owned()
}

pub fn dot(shape: &(impl Shape + ?Sized)) -> impl Display + '_ {
    const HEAD: &str = "digraph tree {\n  ordering=out;\n  edge [arrowhead=none];\n  \
        node [shape=box, style=rounded, fontname=\"monospace\", height=0.3, width=0.3];";
    fmt::from_fn(move |out| {
        writeln!(out, "{HEAD}")?;
        for node in 0..shape.size() {
            let mut label = escape_dot(&shape.label(node));
            if let Some(caption) = shape.caption(node) {
                label += &format!("\\n{}", escape_dot(&caption));
            }
            let style = if shape.is_name(node) {
                ", shape=plaintext"
            } else {
                ""
            };
            writeln!(out, "  n{node} [label=\"{label}\"{style}];")?;
            for child in children(shape, node) {
                writeln!(out, "  n{node} -> n{child};")?;
            }
        }
        writeln!(out, "}}")
    })
}

/// Graphviz reads both backslashes and HTML's entities in a quoted label.
fn escape_dot(text: &str) -> String {
    text.replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('&', "&amp;")
}

/// Where the nodes of an SVG go. Each is as wide as its label and its caption need.
pub fn picture_layout(shape: &(impl Shape + ?Sized)) -> Layout {
    Layout::with_widths(shape, PICTURE_GAP, |node| {
        let caption = shape.caption(node).map_or(0, |own| own.width());
        let caption_columns = (caption * CAPTION_COLUMN_WIDTH).div_ceil(COLUMN_WIDTH);
        shape.label(node).width().max(caption_columns)
    })
}

/// Names are in italics, and pieces of the text in boxes.
pub fn svg(shape: &(impl Shape + ?Sized)) -> impl Display + '_ {
    fmt::from_fn(move |out| {
        let picture = Picture {
            shape,
            layout: picture_layout(shape),
            caption_height: usize::from(shape.has_captions()) * CAPTION_HEIGHT,
        };
        picture.write_start(out)?;
        for node in 0..shape.size() {
            let label = shape.label(node);
            picture.write_edges(out, node, &label)?;
            picture.write_label(out, node, &label)?;
            picture.write_caption(out, node)?;
        }
        writeln!(out, "</svg>")
    })
}

/// A layout, turned into the pixels of an SVG.
struct Picture<'a, S: ?Sized> {
    shape: &'a S,
    layout: Layout,
    /// What each box has beneath its label.
    caption_height: usize,
}

impl<S: Shape + ?Sized> Picture<'_, S> {
    fn left(&self, node: usize) -> usize {
        (self.layout.places[node].left + 1) * COLUMN_WIDTH
    }

    fn width(&self, node: usize) -> usize {
        self.layout.places[node].width * COLUMN_WIDTH
    }

    fn middle(&self, node: usize) -> usize {
        self.left(node) + self.width(node) / 2
    }

    fn top(&self, node: usize) -> usize {
        MARGIN + self.layout.places[node].level * self.level_height()
    }

    fn level_height(&self) -> usize {
        LEVEL_HEIGHT + self.caption_height
    }

    fn box_height(&self) -> usize {
        BOX_HEIGHT + self.caption_height
    }

    fn write_start(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let width = (self.layout.columns + 2) * COLUMN_WIDTH;
        let above_last_level = self.layout.levels.saturating_sub(1) * self.level_height();
        let height = above_last_level + self.box_height() + 2 * MARGIN;
        writeln!(
            out,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" role=\"img\" \
             font-family=\"DejaVu Sans Mono, Menlo, Consolas, monospace\" font-size=\"15\" \
             text-anchor=\"middle\">"
        )
    }

    /// An edge leaves from its hole if the label has one for each child, and else from the middle.
    fn write_edges(&self, out: &mut Formatter<'_>, node: usize, label: &str) -> fmt::Result {
        let holes = label.match_indices(HOLE);
        let hole_columns: Vec<usize> = holes.map(|(at, _)| label[..at].width()).collect();
        let starts_at_holes = hole_columns.len() == children(self.shape, node).count();
        let from_y = self.top(node) + self.box_height();
        let label_left = self.middle(node) - label.width() * COLUMN_WIDTH / 2;
        for (at, child) in children(self.shape, node).enumerate() {
            let from_x = if starts_at_holes {
                label_left + hole_columns[at] * COLUMN_WIDTH + COLUMN_WIDTH / 2
            } else {
                self.middle(node)
            };
            let to_x = self.middle(child);
            let to_y = self.top(child);
            writeln!(
                out,
                r##"<path d="M{from_x} {from_y}L{to_x} {to_y}" stroke="#555"/>"##
            )?;
        }
        Ok(())
    }

    fn write_label(&self, out: &mut Formatter<'_>, node: usize, label: &str) -> fmt::Result {
        let is_name = self.shape.is_name(node);
        if !is_name {
            self.write_box(out, node)?;
        }
        let style = if is_name {
            r#" font-style="italic""#
        } else {
            ""
        };
        let x = self.middle(node);
        let y = self.top(node) + BASELINE;
        let label = escape_xml(label);
        writeln!(
            out,
            r#"<text x="{x}" y="{y}"{style} xml:space="preserve">{label}</text>"#
        )
    }

    fn write_caption(&self, out: &mut Formatter<'_>, node: usize) -> fmt::Result {
        let Some(caption) = self.shape.caption(node) else {
            return Ok(());
        };
        let x = self.middle(node);
        let y = self.top(node) + BASELINE + CAPTION_HEIGHT;
        let caption = escape_xml(&caption);
        writeln!(
            out,
            "<text x=\"{x}\" y=\"{y}\" font-size=\"{CAPTION_FONT_SIZE}\" font-style=\"italic\" \
             fill=\"#124\" xml:space=\"preserve\">{caption}</text>"
        )
    }

    fn write_box(&self, out: &mut Formatter<'_>, node: usize) -> fmt::Result {
        let left = self.left(node) - BOX_PADDING;
        let top = self.top(node);
        let width = self.width(node) + 2 * BOX_PADDING;
        let height = self.box_height();
        writeln!(
            out,
            "<rect x=\"{left}\" y=\"{top}\" width=\"{width}\" height=\"{height}\" rx=\"6\" \
             fill=\"#f4f4f4\" stroke=\"#555\"/>"
        )
    }
}
