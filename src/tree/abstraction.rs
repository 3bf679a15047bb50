//! Deriving the abstract tree from the concrete one, without annotations in the grammar.
//!
//! The grammar gives each rule a [`Treatment`]. A first pass, from the leaves up, works out from
//! those what each concrete node contributes to its parent: nothing, a piece of the label, or a
//! child. A node whose only contribution is one child passes it on, so chains collapse. A second
//! pass, from the root down, writes out the nodes that are left.
//!
//! So `(expr (expr (term 1)) + (term 2))` becomes `□+□`, with the children `1` and `2`.

use fixedbitset::FixedBitSet;

use super::abstract_tree::{AbstractNode, AbstractTree, Piece};
use super::content::Content;
use super::treatment::{Treatment, Treatments};
use super::{NodeKind, Shape, Tree};
use crate::grammar::{Grammar, Level, RuleId};

/// The treatment of each rule of one grammar.
#[derive(Clone, Debug)]
pub struct Abstraction {
    treatments: Treatments,
}

impl Abstraction {
    pub fn new(grammar: &Grammar, overrides: &[(RuleId, Treatment)]) -> Self {
        Self {
            treatments: Treatments::new(grammar, overrides),
        }
    }

    pub fn apply(&self, tree: &Tree) -> AbstractTree {
        let contributions = Contributions::new(self, tree);
        let spaces_matter = spaces_matter(tree);
        let root = match contributions.of_node[0] {
            ToParent::Child(root) => root,
            ToParent::Nothing | ToParent::Piece | ToParent::Parts => 0,
        };
        let mut nodes = Vec::new();
        // The concrete nodes that are still to be written out, the next one last.
        let mut pending = vec![root];
        while let Some(concrete) = pending.pop() {
            let first_child = pending.len();
            let pieces = contributions.pieces(concrete, &mut pending);
            pending[first_child..].reverse();
            nodes.push(AbstractNode {
                pieces,
                rule: None,
                concrete,
                bytes: tree.bytes(concrete),
                annotation: None,
                is_tight: spaces_matter && !self.allows_spaces(tree, concrete),
                after: 0,
            });
        }
        AbstractTree::new(nodes)
    }

    pub fn treatment(&self, kind: NodeKind) -> Treatment {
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

    fn is_inlined(&self, tree: &Tree, node: usize) -> bool {
        tree.rule(node)
            .is_some_and(|rule| self.treatments.inlined[rule.index()])
    }

    /// Whether the grammar allows spaces between the children of `node`, be there any in this text
    /// or not.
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

/// Whether a text of this tree's grammar can have spaces only where its rules say.
fn spaces_matter(tree: &Tree) -> bool {
    let grammar = tree.grammar();
    let has_no_lexer = |start: RuleId| grammar.level(start) == Level::Characters;
    !grammar.skips_text() && tree.rule(0).is_some_and(has_no_lexer)
}

/// What a concrete node gives to its parent.
#[derive(Clone, Copy, PartialEq, Eq)]
enum ToParent {
    Nothing,
    Piece,
    /// A child, made from this concrete node.
    Child(usize),
    /// All that its own children give, as its rule is inlined.
    Parts,
}

/// What each node of one concrete tree gives to its parent.
struct Contributions<'t> {
    tree: &'t Tree,
    of_node: Vec<ToParent>,
    /// The nodes that are shown with their own pieces and holes, and not as their text.
    has_holes: FixedBitSet,
}

impl<'t> Contributions<'t> {
    fn new(abstraction: &Abstraction, tree: &'t Tree) -> Self {
        let mut all = Self {
            tree,
            of_node: vec![ToParent::Nothing; tree.size()],
            has_holes: FixedBitSet::with_capacity(tree.size()),
        };
        // Backwards, so that children come before their parents.
        for node in (0..tree.size()).rev() {
            let text = tree.text_of(node);
            all.of_node[node] = match abstraction.treatment(tree.kind(node)) {
                _ if text.is_empty() => ToParent::Nothing,
                Treatment::Hidden => ToParent::Nothing,
                Treatment::Piece if text.trim_start().is_empty() => ToParent::Nothing,
                Treatment::Piece => ToParent::Piece,
                Treatment::Leaf => ToParent::Child(node),
                Treatment::Node => match all.gather(node) {
                    ToParent::Child(own) if own == node && abstraction.is_inlined(tree, node) => {
                        ToParent::Parts
                    }
                    gathered => gathered,
                },
            };
        }
        all
    }

    /// What `node` makes of its children's contributions.
    fn gather(&mut self, node: usize) -> ToParent {
        let mut count = 0;
        let mut last = ToParent::Nothing;
        for child in self.tree.children(node) {
            match self.of_node[child] {
                ToParent::Nothing => continue,
                ToParent::Parts if self.has_holes[child] => self.has_holes.insert(node),
                ToParent::Piece | ToParent::Parts => {}
                ToParent::Child(_) => self.has_holes.insert(node),
            }
            count += 1;
            last = self.of_node[child];
        }
        match last {
            ToParent::Nothing => ToParent::Nothing,
            ToParent::Child(only) if count == 1 => ToParent::Child(only),
            _ => ToParent::Child(node),
        }
    }

    /// The pieces of the label of `node`. The nodes that fill its holes are added to `children`.
    fn pieces(&self, node: usize, children: &mut Vec<usize>) -> Vec<Piece> {
        if !self.has_holes[node] {
            return vec![Piece::Text(self.whole_text(node).to_owned())];
        }
        let mut pieces = Vec::new();
        let mut next = node + 1;
        while next < self.tree.after(node) {
            let child = next;
            next = self.tree.after(child);
            match self.of_node[child] {
                ToParent::Nothing => {}
                // In preorder, its own children come next.
                ToParent::Parts => next = child + 1,
                ToParent::Piece => {
                    let text = self.tree.text_of(child).trim();
                    pieces.push(Piece::Text(text.to_owned()));
                }
                ToParent::Child(filling) => {
                    pieces.push(Piece::Hole);
                    children.push(filling);
                }
            }
        }
        pieces
    }

    /// The label of a node without children.
    fn whole_text(&self, node: usize) -> &str {
        let text = self.tree.text_of(node);
        match (text.trim(), self.of_node[node]) {
            // A space that is data, as in a string, is all that its leaf has to show.
            ("", ToParent::Child(_)) => text,
            (trimmed, _) => trimmed,
        }
    }
}
