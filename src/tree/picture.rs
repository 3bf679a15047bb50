//! Trees for other programs to draw: Graphviz DOT and SVG.

use std::borrow::Cow;
use std::fmt::{self, Display};

use super::{Layout, Shape, children};
use crate::source::words::visible_lines;

/// `text` for XML or HTML, which cannot hold control characters at all.
pub fn escape_xml(text: &str) -> String {
    quick_xml::escape::escape(Cow::Owned(visible_lines(text))).into_owned()
}

pub fn dot(shape: &(impl Shape + ?Sized)) -> impl Display + '_ {
    fmt::from_fn(move |out| {
        writeln!(
            out,
            "digraph tree {{\n  ordering=out;\n  edge [arrowhead=none];"
        )?;
        writeln!(
            out,
            "  node [shape=box, style=rounded, fontname=\"monospace\", height=0.3, width=0.3];"
        )?;
        for node in 0..shape.size() {
            let label = shape
                .label(node)
                .replace('\\', "\\\\")
                .replace('"', "\\\"")
                .replace('&', "&amp;");
            writeln!(
                out,
                "  n{node} [label=\"{label}\"{}];",
                if shape.is_name(node) {
                    ", shape=plaintext"
                } else {
                    ""
                }
            )?;
            children(shape, node).try_for_each(|child| writeln!(out, "  n{node} -> n{child};"))?;
        }
        writeln!(out, "}}")
    })
}

pub fn svg(shape: &(impl Shape + ?Sized)) -> impl Display + '_ {
    /// A column is as wide as a character of a 15px monospace font.
    const COLUMN: usize = 9;
    const LEVEL: usize = 42;
    const BOX: usize = 24;
    fmt::from_fn(move |out| {
        let layout = Layout::new(shape, 3);
        let (width, height) = (
            (layout.columns + 2) * COLUMN,
            layout.levels.saturating_sub(1) * LEVEL + BOX + 4,
        );
        let x = |node: usize| {
            (layout.places[node].left + 1) * COLUMN + layout.places[node].width * COLUMN / 2
        };
        let y = |node: usize| layout.places[node].level * LEVEL + 2;
        write!(
            out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}""#
        )?;
        writeln!(
            out,
            r#" role="img" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="15" text-anchor="middle">"#
        )?;
        for node in 0..shape.size() {
            let (label, span) = (shape.label(node), layout.places[node].width * COLUMN);
            // An edge leaves from its hole, where the label has one for each child.
            let mut holes: Vec<usize> = label
                .match_indices('□')
                .map(|(at, _)| unicode_width::UnicodeWidthStr::width(&label[..at]))
                .collect();
            if holes.len() != children(shape, node).count() {
                holes.clear();
            }
            for (at, child) in children(shape, node).enumerate() {
                let from = holes.get(at).map_or(x(node), |column| {
                    x(node) - span / 2 + column * COLUMN + COLUMN / 2
                });
                writeln!(
                    out,
                    r##"<path d="M{from} {}L{} {}" stroke="#555"/>"##,
                    y(node) + BOX,
                    x(child),
                    y(child)
                )?;
            }
            if !shape.is_name(node) {
                let (left, top, width) = (x(node) - span / 2 - 7, y(node), span + 14);
                writeln!(
                    out,
                    r##"<rect x="{left}" y="{top}" width="{width}" height="{BOX}" rx="6" fill="#f4f4f4" stroke="#555"/>"##
                )?;
            }
            let style = if shape.is_name(node) {
                r#" font-style="italic""#
            } else {
                ""
            };
            writeln!(
                out,
                r#"<text x="{}" y="{}"{style} xml:space="preserve">{}</text>"#,
                x(node),
                y(node) + 17,
                escape_xml(&label)
            )?;
        }
        writeln!(out, "</svg>")
    })
}
