//! The tree that a student draws.
//!
//! A node's label is made of pieces: its own symbols, and a hole for each child. The tree of
//! `1 + 2*3` has the nodes `□+□`, `1`, `□*□`, `2` and `3`.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::{NodeKind, Shape, Tree};
use crate::source::words::visible;

/// How a label shows a hole.
pub const HOLE: &str = "□";

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Piece {
    Text(String),
    Hole,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct AbstractNode {
    pub pieces: Vec<Piece>,
    /// The name that is shown in place of its pieces, in a tree that keeps every rule.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) rule: Option<String>,
    /// The node of the concrete tree that it comes from.
    pub concrete: usize,
    pub bytes: Range<usize>,
    /// What the node came to, in a tree that has been evaluated.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub annotation: Option<Annotation>,
    /// Whether a space in its label would be one that the grammar does not allow.
    pub(super) is_tight: bool,
    /// The first node after its subtree. The holes settle it, so the tree fills it in.
    #[serde(skip)]
    pub(super) after: usize,
}

/// What a node came to when its text was evaluated.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Annotation {
    Value {
        #[serde(rename = "type")]
        type_name: String,
        value: String,
    },
    /// It was not evaluated. Only a language with static types knows its type.
    Skipped {
        #[serde(rename = "type")]
        type_name: Option<String>,
    },
    Failed,
}

impl Annotation {
    /// Such as `int 7`. A type that is empty is left out.
    pub fn in_words(&self) -> String {
        let words = match self {
            Self::Value { type_name, value } if type_name.is_empty() => value,
            Self::Value { type_name, value } => &format!("{type_name} {value}"),
            Self::Skipped { type_name: None } => "skipped",
            Self::Skipped {
                type_name: Some(type_name),
            } => &format!("{type_name}, skipped"),
            Self::Failed => "error",
        };
        visible(words)
    }
}

/// Clones share their nodes. `serde` sees the flat list of them.
#[derive(Clone, Debug)]
pub struct AbstractTree {
    pub nodes: Arc<[AbstractNode]>,
}

impl AbstractTree {
    /// `nodes` are in preorder, and make one tree with a child for each hole.
    pub(super) fn new(mut nodes: Vec<AbstractNode>) -> Self {
        debug_assert!(is_one_tree(&nodes));
        for node in (0..nodes.len()).rev() {
            let mut next = node + 1;
            for _ in 0..nodes[node].holes() {
                next = nodes[next].after;
            }
            nodes[node].after = next;
        }
        Self {
            nodes: nodes.into(),
        }
    }

    /// The parse tree as a textbook draws it: a node for each rule, a token in one piece, and `ε`
    /// beneath a rule that took the empty text.
    pub fn with_every_rule(tree: &Tree) -> Self {
        let (shown, origins) = tree.as_in_a_textbook();
        let node = |at: usize| AbstractNode {
            pieces: match shown.kind(at) {
                _ if shown.is_name(at) => shown.children(at).map(|_| Piece::Hole).collect(),
                NodeKind::Eof => vec![Piece::Text(shown.label(at).into_owned())],
                _ => vec![Piece::Text(shown.text_of(at).to_owned())],
            },
            rule: shown.is_name(at).then(|| shown.label(at).into_owned()),
            concrete: origins[at] as usize,
            bytes: shown.bytes(at),
            annotation: None,
            is_tight: true,
            after: 0,
        };
        Self::new((0..shown.size()).map(node).collect())
    }

    /// The same tree with these annotations, one for each node.
    pub fn annotated(&self, annotations: Vec<Option<Annotation>>) -> Self {
        debug_assert_eq!(annotations.len(), self.nodes.len());
        let annotate = |(node, annotation): (&AbstractNode, _)| AbstractNode {
            annotation,
            ..node.clone()
        };
        let nodes = self.nodes.iter().zip(annotations).map(annotate).collect();
        Self { nodes }
    }

    /// The pieces of each node, which are the same for two trees that are drawn alike.
    pub fn pieces(&self) -> impl Iterator<Item = &Vec<Piece>> {
        self.nodes.iter().map(|node| &node.pieces)
    }

    /// What filling in all holes gives, symbol by symbol.
    pub fn symbols(&self) -> Vec<&str> {
        let mut symbols = Vec::new();
        // The pieces still to be read of each node on the path. Holes are met in preorder, so the
        // next node always fills the next hole.
        let mut path = vec![self.nodes[0].pieces.iter()];
        let mut next_node = 1;
        while let Some(pieces) = path.last_mut() {
            match pieces.next() {
                Some(Piece::Text(text)) => symbols.push(text.as_str()),
                Some(Piece::Hole) => {
                    path.push(self.nodes[next_node].pieces.iter());
                    next_node += 1;
                }
                None => {
                    path.pop();
                }
            }
        }
        symbols
    }
}

impl AbstractNode {
    fn holes(&self) -> usize {
        let is_hole = |piece: &&Piece| **piece == Piece::Hole;
        self.pieces.iter().filter(is_hole).count()
    }
}

/// Whether each node but the root fills a hole, and no hole stays empty.
fn is_one_tree(nodes: &[AbstractNode]) -> bool {
    let mut missing = 1;
    for node in nodes {
        if missing == 0 {
            return false;
        }
        missing = missing - 1 + node.holes();
    }
    missing == 0
}

impl Shape for AbstractTree {
    fn size(&self) -> usize {
        self.nodes.len()
    }

    fn after(&self, node: usize) -> usize {
        self.nodes[node].after
    }

    /// `□+□`, `if □ then □`
    fn label(&self, node: usize) -> Cow<'_, str> {
        let node = &self.nodes[node];
        if let Some(rule) = &node.rule {
            return visible(rule).into();
        }
        let mut label = String::new();
        for piece in &node.pieces {
            let text = match piece {
                Piece::Text(text) => text,
                Piece::Hole => HOLE,
            };
            if !node.is_tight && would_run_together(&label, text) {
                label.push(' ');
            }
            label.push_str(text);
        }
        if label.is_empty() {
            "ε".into()
        } else if label.trim().is_empty() {
            visible(&label.replace(' ', "␣")).into()
        } else {
            visible(&label).into()
        }
    }

    fn is_name(&self, node: usize) -> bool {
        self.nodes[node].rule.is_some()
    }

    fn caption(&self, node: usize) -> Option<String> {
        let annotation = self.nodes[node].annotation.as_ref();
        annotation.map(Annotation::in_words)
    }
}

/// Words and holes are kept apart, and so are a word and a bracket, which would look like a call.
fn would_run_together(left: &str, right: &str) -> bool {
    let is_operand = |c: char| c.is_alphanumeric() || HOLE.starts_with(c);
    let joins_operands = left.ends_with(is_operand) && right.starts_with(is_operand);
    joins_operands || (left.ends_with(char::is_alphanumeric) && right.starts_with('('))
}

impl Serialize for AbstractTree {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.nodes.iter())
    }
}

impl<'de> Deserialize<'de> for AbstractTree {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let nodes = Vec::deserialize(deserializer)?;
        if !is_one_tree(&nodes) {
            return Err(de::Error::custom("a tree needs one child for each hole"));
        }
        Ok(Self::new(nodes))
    }
}
