//! The tree that a student draws, derived from the concrete one without annotations.

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::ops::Range;

use fixedbitset::FixedBitSet;

use super::{Kind, Shape, Tree};
use crate::grammar::{Alternative, Expr, ExprKind, Grammar, Level, Repeat, RuleId, Whitespace};
use crate::source::words::visible;

/// What a rule becomes in the abstract tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Treatment {
    /// A child with no children, whose label is its text.
    Leaf,
    /// A part of its parent's label.
    Piece,
    /// A child made of its own pieces and children.
    Node,
    Hidden,
}

/// The treatment of each rule of one grammar.
#[derive(Clone, Debug)]
pub struct Abstraction {
    /// `None` for a choice of words, which is an operator if it stands by an operand.
    treatments: Vec<Option<Treatment>>,
    recursive: FixedBitSet,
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
enum Part {
    Nothing,
    Piece,
    /// A child, made from this concrete node.
    Child(usize),
}

/// The texts of something, in small letters, if they are few.
type Texts = Option<BTreeSet<String>>;

impl Abstraction {
    pub fn new(grammar: &Grammar, overrides: &[(RuleId, Treatment)]) -> Self {
        let references = grammar.references();
        let mut texts: Vec<Texts> = vec![None; references.size()];
        for at in references.components().into_iter().flatten() {
            let rule = grammar.rule(RuleId::at(at));
            let is_phrase = rule.is_syntax()
                && rule.alternatives.iter().any(|a| {
                    a.items.len() > 1
                        && a.items.iter().any(|item| {
                            item.as_rule()
                                .is_some_and(|to| grammar.rule(to).is_syntax())
                        })
                });
            texts[at] = texts_of_choice(&rule.alternatives, &texts).filter(|_| !is_phrase);
        }
        let treatment = |(id, rule): (RuleId, &crate::grammar::Rule)| {
            let Some(texts) = &texts[id.index()] else {
                return Some(Treatment::Node);
            };
            let is_word =
                |text: &String| text.chars().nth(1).is_some() && !text.contains(char::is_numeric);
            if texts.iter().all(|text| is_sign(text)) || (texts.len() == 1 && !rule.is_syntax()) {
                Some(Treatment::Piece)
            } else {
                (!texts.iter().all(|text| is_sign(text) || is_word(text)))
                    .then_some(Treatment::Node)
            }
        };
        let mut treatments: Vec<_> = grammar.rules().map(treatment).collect();
        overrides
            .iter()
            .for_each(|(rule, treatment)| treatments[rule.index()] = Some(*treatment));
        Self {
            treatments,
            recursive: references.cyclic(),
        }
    }

    pub fn apply(&self, tree: &Tree) -> AbstractTree {
        let mut parts = vec![Part::Nothing; tree.size()];
        // Whether a node is shown with its own pieces and holes, and not as its text.
        let mut has_holes = FixedBitSet::with_capacity(tree.size());
        for node in (0..tree.size()).rev() {
            let text = tree.text_of(node);
            let is_blank = text.len() < 4096 && text.trim().is_empty();
            let treatment = match tree.kind(node) {
                Kind::Token(rule) => match self.treatments[rule.index()] {
                    None | Some(Treatment::Node) => Treatment::Leaf,
                    Some(treatment) => treatment,
                },
                Kind::Rule(rule) => self.treatments[rule.index()].unwrap_or(Treatment::Leaf),
                Kind::Value if !is_sign(text) => Treatment::Leaf,
                _ => Treatment::Piece,
            };
            parts[node] = match treatment {
                _ if is_blank => Part::Nothing,
                Treatment::Hidden => Part::Nothing,
                Treatment::Piece => Part::Piece,
                Treatment::Leaf => Part::Child(node),
                Treatment::Node => {
                    self.find_word_operators(tree, node, &mut parts);
                    let shown = || {
                        tree.children(node)
                            .map(|child| parts[child])
                            .filter(|part| !matches!(part, Part::Nothing))
                    };
                    has_holes.set(node, shown().any(|part| matches!(part, Part::Child(_))));
                    match (shown().next(), shown().nth(1)) {
                        (Some(Part::Child(only)), None) => Part::Child(only),
                        (None, _) => Part::Nothing,
                        _ => Part::Child(node),
                    }
                }
            };
        }
        let mut nodes: Vec<AbstractNode> = Vec::new();
        let spaces_matter = tree.grammar().whitespace == Whitespace::Significant
            && tree
                .rule(0)
                .is_some_and(|start| tree.grammar().level(start) == Level::Characters);
        let mut open = vec![if let Part::Child(root) = parts[0] {
            root
        } else {
            0
        }];
        while let Some(concrete) = open.pop() {
            let (mut pieces, first) = (Vec::new(), open.len());
            for child in tree.children(concrete).filter(|_| has_holes[concrete]) {
                match parts[child] {
                    Part::Nothing => {}
                    Part::Piece => pieces.push(Piece::Text(tree.text_of(child).trim().to_owned())),
                    Part::Child(node) => {
                        pieces.push(Piece::Hole);
                        open.push(node);
                    }
                }
            }
            open[first..].reverse();
            if pieces.is_empty() {
                pieces.push(Piece::Text(tree.text_of(concrete).trim().to_owned()));
            }
            let is_spaced = |text: &str| {
                text.starts_with(char::is_whitespace) || text.ends_with(char::is_whitespace)
            };
            let is_tight = spaces_matter
                && !tree
                    .children(concrete)
                    .any(|child| is_spaced(tree.text_of(child)));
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

    /// `and` in `e op e` is an operator, and so is `left` in `turn NUMBER`; `true` in `ID '=' bool`, or a noun by its verb, is not.
    fn find_word_operators(&self, tree: &Tree, node: usize, parts: &mut [Part]) {
        let is_words = |child: usize| {
            tree.rule(child)
                .is_some_and(|rule| self.treatments[rule.index()].is_none())
        };
        if !tree.children(node).any(is_words) {
            return;
        }
        let shown: Vec<usize> = tree
            .children(node)
            .filter(|child| !matches!(parts[*child], Part::Nothing))
            .collect();
        let operand = |at: Option<usize>| {
            at.and_then(|at| shown.get(at))
                .filter(|c| !is_words(**c))
                .and_then(|c| tree.rule(*c))
        };
        for (at, child) in shown
            .iter()
            .enumerate()
            .filter(|(_, child)| is_words(**child))
        {
            let (left, right) = (operand(at.checked_sub(1)), operand(Some(at + 1)));
            let is_recursive = |rule: RuleId| self.recursive[rule.index()];
            let is_command = shown.len() == 2
                && shown
                    .get(at + 1)
                    .is_some_and(|next| tree.text_of(*next).starts_with(char::is_numeric));
            if right.is_some_and(|right| left == Some(right) || is_recursive(right) || is_command) {
                parts[*child] = Part::Piece;
            }
        }
    }
}

fn is_sign(text: &str) -> bool {
    text.len() <= 8 && !text.contains(char::is_alphanumeric)
}

fn texts_of_choice(choice: &[Alternative], rules: &[Texts]) -> Texts {
    const MOST: usize = 32;
    let mut all = BTreeSet::new();
    for alternative in choice {
        let mut texts = BTreeSet::from([String::new()]);
        for item in &alternative.items {
            let ends = texts_of(item, rules)?;
            texts = texts
                .iter()
                .flat_map(|text| ends.iter().map(move |end| format!("{text}{end}")))
                .collect();
            (texts.len() <= MOST && texts.iter().all(|text| text.len() <= MOST * 2))
                .then_some(())?;
        }
        all.append(&mut texts);
    }
    (all.len() <= MOST).then_some(all)
}

fn texts_of(expr: &Expr, rules: &[Texts]) -> Texts {
    match &expr.kind {
        ExprKind::Literal(text) => Some(BTreeSet::from([text.to_lowercase()])),
        ExprKind::Set(set) => set
            .chars()
            .nth(16)
            .is_none()
            .then(|| set.chars().map(|c| c.to_lowercase().collect()).collect()),
        ExprKind::Pattern(pattern) => texts_of(pattern.shape(), rules),
        ExprKind::Rule(rule) => rules[rule.index()].clone(),
        ExprKind::Group(group) => texts_of_choice(group, rules),
        ExprKind::Repeat(item, Repeat::Optional, _) => Some(
            texts_of(item, rules)?
                .into_iter()
                .chain([String::new()])
                .collect(),
        ),
        _ => None,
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
        } else {
            visible(&label).into()
        }
    }

    fn is_name(&self, _: usize) -> bool {
        false
    }
}
