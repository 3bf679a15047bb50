//! Trees as JSON. They are written by hand because `serde` would recurse as deep as the tree.

use std::fmt::{self, Display, Formatter};

use super::abstraction::Piece;
use super::{AbstractTree, NodeKind, Shape, Tree, Visit, walk};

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
            Self::Concrete(tree) => nested(
                out,
                tree,
                |node| tree.kind(node) != NodeKind::Eof,
                |out, node| {
                    let bytes = tree.bytes(node);
                    let (key, text) = tree
                        .name_of(node)
                        .map_or(("text", tree.text_of(node)), |name| ("rule", name));
                    write!(
                        out,
                        "\"{key}\":{},\"span\":[{},{}]",
                        Json::String(text),
                        bytes.start,
                        bytes.end
                    )?;
                    Ok(tree.is_name(node))
                },
            ),
            Self::Abstract(tree) => nested(
                out,
                tree,
                |_| true,
                |out, node| {
                    let (bytes, pieces) = (&tree.nodes[node].bytes, tree.nodes[node].pieces.iter());
                    let pieces: Vec<_> = pieces
                        .map(|piece| {
                            if let Piece::Text(text) = piece {
                                Some(text)
                            } else {
                                None
                            }
                        })
                        .collect();
                    let (label, pieces) = (tree.label(node), serde_json::json!(pieces));
                    write!(
                        out,
                        "\"label\":{},\"pieces\":{pieces},\"span\":[{},{}]",
                        Json::String(&label),
                        bytes.start,
                        bytes.end
                    )?;
                    Ok(true)
                },
            ),
            Self::Tutor(tree) => tutor(tree).fmt(out),
            Self::String(text)
                if text
                    .bytes()
                    .all(|byte| byte >= b' ' && byte != b'"' && byte != b'\\') =>
            {
                write!(out, "\"{text}\"")
            }
            Self::String(text) => serde_json::Value::from(text).fmt(out),
        }
    }
}

/// `fields` writes a node's own fields, and says whether it has a list of children.
fn nested(
    out: &mut Formatter<'_>,
    shape: &impl Shape,
    is_shown: impl Fn(usize) -> bool,
    fields: impl Fn(&mut Formatter<'_>, usize) -> Result<bool, fmt::Error>,
) -> fmt::Result {
    let (mut has_list, mut follows_sibling) = (Vec::new(), false);
    for visit in walk(shape) {
        match visit {
            Visit::Enter(node) if is_shown(node) => {
                out.write_str(if std::mem::take(&mut follows_sibling) {
                    ",{"
                } else {
                    "{"
                })?;
                let list = fields(out, node)?;
                out.write_str(if list { ",\"children\":[" } else { "" })?;
                has_list.push(list);
            }
            Visit::Leave(node) if is_shown(node) => {
                out.write_str(if has_list.pop() == Some(true) {
                    "]}"
                } else {
                    "}"
                })?;
                follows_sibling = true;
            }
            _ => {}
        }
    }
    Ok(())
}

fn tutor(tree: &AbstractTree) -> impl Display + '_ {
    let plug = |node: usize, place: usize| {
        fmt::from_fn(move |out| write!(out, r#"{{"valA":{node},"valB":{place}}}"#))
    };
    let node = move |out: &mut Formatter<'_>, id: usize| {
        write!(
            out,
            r#"{{"nodePlug":{},"type":"","value":"","content":["#,
            plug(id, 0)
        )?;
        let mut holes = 0;
        for (at, piece) in tree.nodes[id].pieces.iter().enumerate() {
            out.write_str(if at > 0 { "," } else { "" })?;
            match piece {
                Piece::Text(text) => write!(
                    out,
                    r#"{{"type":"other","content":{}}}"#,
                    Json::String(text)
                )?,
                Piece::Hole => {
                    holes += 1;
                    write!(out, r#"{{"type":"hole","plug":{}}}"#, plug(id, holes))?;
                }
            }
        }
        out.write_str("]}")
    };
    fmt::from_fn(move |out| {
        for id in 0..tree.size() {
            out.write_str(if id > 0 { "," } else { r#"{"nodes":["# })?;
            node(out, id)?;
        }
        out.write_str(r#"],"edges":["#)?;
        let edges = (0..tree.size()).flat_map(|id| {
            tree.children(id)
                .zip(1..)
                .map(move |(child, hole)| (id, hole, child))
        });
        for (at, (parent, hole, child)) in edges.enumerate() {
            out.write_str(if at > 0 { "," } else { "" })?;
            write!(
                out,
                r#"{{"plugA":{},"plugB":{}}}"#,
                plug(parent, hole),
                plug(child, 0)
            )?;
        }
        out.write_str(r#"],"root":"#)?;
        node(out, 0)?;
        out.write_str("}")
    })
}
