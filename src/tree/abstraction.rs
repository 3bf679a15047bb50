//! The tree that a student draws, derived from the concrete one without annotations.

use std::borrow::Cow;
use std::ops::Range;

use fixedbitset::FixedBitSet;

use super::content::Content;
use super::treatment::{Treatment, Treatments};
use super::{NodeKind, Shape, Tree};
use crate::grammar::{Grammar, Level, RuleId, Whitespace};
use crate::source::words::visible;

/// The treatment of each rule of one grammar.
#[derive(Clone, Debug)]
pub struct Abstraction {
    treatments: Treatments,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Piece {
    Text(String),
    Hole,
}

#[derive(Clone, Debug)]
pub struct AbstractNode {
    pub pieces: Vec<Piece>,
    /// The node of the concrete tree that it comes from.
    pub concrete: usize,
    pub bytes: Range<usize>,
    after: usize,
    /// Whether a space in its label would be one that the grammar does not allow.
    is_tight: bool,
}

#[derive(Clone, Debug)]
pub struct AbstractTree {
    pub nodes: Vec<AbstractNode>,
}

impl AbstractTree {
    /// The pieces of each node, which are the same for two trees that are drawn alike.
    pub fn pieces(&self) -> impl Iterator<Item = &Vec<Piece>> {
        self.nodes.iter().map(|node| &node.pieces)
    }

    /// What filling in all holes gives, symbol by symbol.
    pub fn symbols(&self) -> Vec<&str> {
        let (mut nodes, mut symbols) = (self.pieces(), Vec::new());
        let mut open: Vec<_> = nodes.next().map(|root| root.iter()).into_iter().collect();
        while let Some(pieces) = open.last_mut() {
            match pieces.next() {
                Some(Piece::Text(text)) => symbols.push(text.as_str()),
                Some(Piece::Hole) => open.extend(nodes.next().map(|child| child.iter())),
                None => drop(open.pop()),
            }
        }
        symbols
    }
}

/// What a concrete node gives to its parent.
#[derive(Clone, Copy)]
enum Contribution {
    Nothing,
    Piece,
    /// A child, made from this concrete node.
    Child(usize),
}

impl Abstraction {
    pub fn new(grammar: &Grammar, overrides: &[(RuleId, Treatment)]) -> Self {
        Self {
            treatments: Treatments::new(grammar, overrides),
        }
    }

    fn treatment(&self, kind: NodeKind) -> Treatment {
        match kind {
            NodeKind::Rule(rule) => self.treatments.of_rule[rule.index()],
            NodeKind::Token(rule) => match self.treatments.of_rule[rule.index()] {
                Treatment::Node => Treatment::Leaf,
                treatment => treatment,
            },
            NodeKind::Value(Content::Data) => Treatment::Leaf,
            NodeKind::Value(Content::Signs) | NodeKind::Literal => Treatment::Piece,
            NodeKind::Value(Content::Spacing) | NodeKind::Eof => Treatment::Hidden,
        }
    }

    pub fn apply(&self, tree: &Tree) -> AbstractTree {
        let mut parts = vec![Contribution::Nothing; tree.size()];
        // Whether a node is shown with its own pieces and holes, and not as its text.
        let mut has_holes = FixedBitSet::with_capacity(tree.size());
        for node in (0..tree.size()).rev() {
            let text = tree.text_of(node);
            parts[node] = match self.treatment(tree.kind(node)) {
                _ if text.is_empty() => Contribution::Nothing,
                Treatment::Piece if text.trim_start().is_empty() => Contribution::Nothing,
                Treatment::Hidden => Contribution::Nothing,
                Treatment::Piece => Contribution::Piece,
                Treatment::Leaf => Contribution::Child(node),
                Treatment::Node => {
                    let shown = || {
                        tree.children(node)
                            .map(|child| parts[child])
                            .filter(|part| !matches!(part, Contribution::Nothing))
                    };
                    has_holes.set(
                        node,
                        shown().any(|part| matches!(part, Contribution::Child(_))),
                    );
                    match (shown().next(), shown().nth(1)) {
                        (Some(Contribution::Child(only)), None) => Contribution::Child(only),
                        (None, _) => Contribution::Nothing,
                        _ => Contribution::Child(node),
                    }
                }
            };
        }
        let mut nodes: Vec<AbstractNode> = Vec::new();
        let spaces_matter = tree.grammar().semantics.whitespace == Whitespace::Significant
            && tree
                .rule(0)
                .is_some_and(|start| tree.grammar().level(start) == Level::Characters);
        let mut open = vec![if let Contribution::Child(root) = parts[0] {
            root
        } else {
            0
        }];
        while let Some(concrete) = open.pop() {
            let (mut pieces, first) = (Vec::new(), open.len());
            for child in tree.children(concrete).filter(|_| has_holes[concrete]) {
                match parts[child] {
                    Contribution::Nothing => {}
                    Contribution::Piece => {
                        pieces.push(Piece::Text(tree.text_of(child).trim().to_owned()))
                    }
                    Contribution::Child(node) => {
                        pieces.push(Piece::Hole);
                        open.push(node);
                    }
                }
            }
            open[first..].reverse();
            if pieces.is_empty() {
                let text = tree.text_of(concrete);
                let label = match (text.trim(), parts[concrete]) {
                    // A space that is data, as in a string, is all that its leaf has to show.
                    ("", Contribution::Child(_)) => text,
                    (trimmed, _) => trimmed,
                };
                pieces.push(Piece::Text(label.to_owned()));
            }
            let is_tight = spaces_matter && !self.allows_spaces(tree, concrete);
            nodes.push(AbstractNode {
                pieces,
                concrete,
                bytes: tree.bytes(concrete),
                after: 0,
                is_tight,
            });
        }
        for at in (0..nodes.len()).rev() {
            let holes = nodes[at]
                .pieces
                .iter()
                .filter(|piece| **piece == Piece::Hole);
            nodes[at].after = holes.fold(at + 1, |child, _| nodes[child].after);
        }
        AbstractTree { nodes }
    }

    /// Whether the grammar allows spaces between the children of `node`, be there any in this text or not.
    fn allows_spaces(&self, tree: &Tree, node: usize) -> bool {
        let is_padded = |child: usize| match tree.kind(child) {
            NodeKind::Rule(rule) | NodeKind::Token(rule) => self.treatments.padded[rule.index()],
            NodeKind::Literal => tree.text_of(child).trim() != tree.text_of(child),
            NodeKind::Value(content) => content == Content::Spacing,
            NodeKind::Eof => false,
        };
        let is_loose = |rule: RuleId| self.treatments.loose[rule.index()];
        tree.rule(node).is_some_and(is_loose) || tree.children(node).any(is_padded)
    }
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
        let mut label = String::new();
        for piece in &self.nodes[node].pieces {
            let text = if let Piece::Text(text) = piece {
                text
            } else {
                "□"
            };
            let (last, first) = (
                label.chars().next_back().unwrap_or(' '),
                text.chars().next().unwrap_or(' '),
            );
            let is_operand = |c: char| c.is_alphanumeric() || c == '□';
            let wants_space =
                (is_operand(last) && is_operand(first)) || (last.is_alphanumeric() && first == '(');
            if wants_space && !self.nodes[node].is_tight {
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

    fn is_name(&self, _: usize) -> bool {
        false
    }
}
