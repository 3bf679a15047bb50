//! Trees as nested JSON. They are written by hand because `serde` would recurse as deep as a tree.

use std::fmt::{self, Display, Formatter};

use super::{AbstractTree, Annotation, NodeKind, Piece, Shape, Tree, Visit, walk};

/// Displays as JSON.
pub enum Json<'a> {
    Concrete(&'a Tree),
    Abstract(&'a AbstractTree),
    /// A diagram of Expression Tutor.
    Tutor(&'a AbstractTree),
    String(&'a str),
}

impl Display for Json<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Concrete(tree) => write_nested(out, tree),
            Self::Abstract(tree) => write_nested(out, tree),
            Self::Tutor(tree) => write_diagram(out, tree),
            Self::String(text) => write_string(out, text),
        }
    }
}

/// Most strings need no escapes, and are written without a copy.
fn write_string(out: &mut Formatter<'_>, text: &str) -> fmt::Result {
    let needs_escape = |byte: u8| byte < b' ' || byte == b'"' || byte == b'\\';
    if text.bytes().any(needs_escape) {
        serde_json::Value::from(text).fmt(out)
    } else {
        write!(out, "\"{text}\"")
    }
}

/// A tree whose nodes are written as objects, each within its parent's list of children.
trait Nested: Shape {
    fn is_written(&self, node: usize) -> bool;

    /// Whether the object has a list of children, be it empty or not.
    fn has_list(&self, node: usize) -> bool;

    /// Writes all other fields.
    fn write_fields(&self, out: &mut Formatter<'_>, node: usize) -> fmt::Result;
}

impl Nested for Tree {
    fn is_written(&self, node: usize) -> bool {
        self.kind(node) != NodeKind::Eof
    }

    fn has_list(&self, node: usize) -> bool {
        self.is_name(node)
    }

    fn write_fields(&self, out: &mut Formatter<'_>, node: usize) -> fmt::Result {
        match self.name_of(node) {
            Some(name) => write!(out, "\"rule\":{}", Json::String(name))?,
            None => write!(out, "\"text\":{}", Json::String(self.text_of(node)))?,
        }
        let bytes = self.bytes(node);
        write!(out, ",\"span\":[{},{}]", bytes.start, bytes.end)
    }
}

impl Nested for AbstractTree {
    fn is_written(&self, _: usize) -> bool {
        true
    }

    fn has_list(&self, _: usize) -> bool {
        true
    }

    fn write_fields(&self, out: &mut Formatter<'_>, node: usize) -> fmt::Result {
        let label = self.label(node);
        write!(out, "\"label\":{},\"pieces\":[", Json::String(&label))?;
        let mut comma = Comma::default();
        for piece in &self.nodes[node].pieces {
            comma.write(out)?;
            match piece {
                Piece::Text(text) => write_string(out, text)?,
                Piece::Hole => out.write_str("null")?,
            }
        }
        let bytes = &self.nodes[node].bytes;
        write!(out, "],\"span\":[{},{}]", bytes.start, bytes.end)?;

        let annotation = self.nodes[node].annotation.as_ref();
        if let Some(type_name) = annotation.and_then(type_of) {
            write!(out, ",\"type\":{}", Json::String(type_name))?;
        }
        match annotation {
            Some(Annotation::Value { value, .. }) => {
                write!(out, ",\"value\":{}", Json::String(value))
            }
            Some(Annotation::Skipped { .. }) => out.write_str(",\"skipped\":true"),
            Some(Annotation::Failed) => out.write_str(",\"failed\":true"),
            None => Ok(()),
        }
    }
}

fn type_of(annotation: &Annotation) -> Option<&str> {
    match annotation {
        Annotation::Value { type_name, .. } => Some(type_name),
        Annotation::Skipped { type_name } => type_name.as_deref(),
        Annotation::Failed => None,
    }
}

fn write_nested(out: &mut Formatter<'_>, tree: &impl Nested) -> fmt::Result {
    let mut follows_sibling = false;
    for visit in walk(tree) {
        match visit {
            Visit::Enter(node) if tree.is_written(node) => {
                out.write_str(if follows_sibling { ",{" } else { "{" })?;
                tree.write_fields(out, node)?;
                if tree.has_list(node) {
                    out.write_str(",\"children\":[")?;
                }
                follows_sibling = false;
            }
            Visit::Leave(node) if tree.is_written(node) => {
                out.write_str(if tree.has_list(node) { "]}" } else { "}" })?;
                follows_sibling = true;
            }
            _ => {}
        }
    }
    Ok(())
}

/// What goes before each item of a list: nothing at first, and then a comma.
#[derive(Default)]
struct Comma {
    is_due: bool,
}

impl Comma {
    fn write(&mut self, out: &mut Formatter<'_>) -> fmt::Result {
        if self.is_due {
            out.write_str(",")?;
        }
        self.is_due = true;
        Ok(())
    }
}

/// Where an edge of Expression Tutor can end: at the top of a node, or at one of its holes.
struct Plug {
    node: usize,
    /// The top is 0, and the holes are counted from 1.
    number: usize,
}

impl Plug {
    fn top(node: usize) -> Self {
        Self { node, number: 0 }
    }
}

impl Display for Plug {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        write!(out, r#"{{"valA":{},"valB":{}}}"#, self.node, self.number)
    }
}

/// A diagram lists its nodes and its edges, and then has the root once more.
fn write_diagram(out: &mut Formatter<'_>, tree: &AbstractTree) -> fmt::Result {
    out.write_str(r#"{"nodes":["#)?;
    let mut comma = Comma::default();
    for node in 0..tree.size() {
        comma.write(out)?;
        write_diagram_node(out, tree, node)?;
    }

    out.write_str(r#"],"edges":["#)?;
    let mut comma = Comma::default();
    for node in 0..tree.size() {
        for (number, child) in (1..).zip(tree.children(node)) {
            let hole = Plug { node, number };
            comma.write(out)?;
            write!(out, r#"{{"plugA":{hole},"plugB":{}}}"#, Plug::top(child))?;
        }
    }

    out.write_str(r#"],"root":"#)?;
    write_diagram_node(out, tree, 0)?;
    out.write_str("}")
}

fn write_diagram_node(out: &mut Formatter<'_>, tree: &AbstractTree, node: usize) -> fmt::Result {
    let mut plug = Plug::top(node);
    // Expression Tutor has both as strings, which are empty where a node is not labelled.
    let annotation = tree.nodes[node].annotation.as_ref();
    let type_name = Json::String(annotation.and_then(type_of).unwrap_or_default());
    let value = Json::String(match annotation {
        Some(Annotation::Value { value, .. }) => value,
        _ => "",
    });
    write!(
        out,
        r#"{{"nodePlug":{plug},"type":{type_name},"value":{value},"#
    )?;
    out.write_str(r#""content":["#)?;
    let mut comma = Comma::default();
    for piece in &tree.nodes[node].pieces {
        comma.write(out)?;
        match piece {
            Piece::Text(text) => {
                let content = Json::String(text);
                write!(out, r#"{{"type":"other","content":{content}}}"#)?;
            }
            Piece::Hole => {
                plug.number += 1;
                write!(out, r#"{{"type":"hole","plug":{plug}}}"#)?;
            }
        }
    }
    out.write_str("]}")
}
