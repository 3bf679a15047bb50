//! What each rule becomes in the abstract tree. Nothing here sees a text, so the grammar alone
//! decides, and all trees of one grammar are drawn alike.
//!
//! - A rule of nothing but spaces is hidden (`spacing`).
//! - A rule with a few texts that are all signs, like `op: '+' | '-'`, is a piece of its parent's
//!   label, and so is a keyword's token (`texts`).
//! - A choice of a few words is a piece if some rule uses it as an operator, like `'and' | 'or'`,
//!   and otherwise a leaf, like `'true' | 'false'` (`operators`).
//! - Any other lexeme is a leaf and any other rule a node, unless its author has it inlined. Then a
//!   lexeme is a piece, and a phrase gives its pieces and children to its parent.
//!
//! A comment such as `// @tree number=leaf` overrules all this, and a workbook overrules that.

mod operators;
mod spacing;
mod texts;

use fixedbitset::FixedBitSet;
use serde::{Deserialize, Serialize};

use crate::grammar::{Grammar, Layer, Prominence, RuleId};
use crate::notation::directives::directives;
use spacing::Survey;

/// What starts a comment that gives a rule its treatment.
pub const TREE_COMMENT: &str = "@tree";

/// What a rule becomes in the abstract tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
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

impl Treatment {
    const ALL: [Self; 4] = [Self::Leaf, Self::Piece, Self::Node, Self::Hidden];

    /// What comments and workbooks call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Leaf => "leaf",
            Self::Piece => "piece",
            Self::Node => "node",
            Self::Hidden => "hidden",
        }
    }
}

/// What the grammar's comments say. One that names no rule or no treatment is only a comment.
fn declared(grammar: &Grammar) -> impl Iterator<Item = (RuleId, Treatment)> {
    let comments = directives(&grammar.sources, TREE_COMMENT).into_iter();
    comments.filter_map(|comment| {
        let mut all = Treatment::ALL.into_iter();
        let treatment = all.find(|own| own.name() == comment.value.trim())?;
        Some((grammar.find(comment.name).ok()?, treatment))
    })
}

#[derive(Clone, Debug)]
pub struct Treatments {
    pub of_rule: Vec<Treatment>,
    /// The rules whose text can start or end with spacing.
    pub padded: FixedBitSet,
    /// The rules with spacing that a tree may not show: it is optional, or a part of a regex.
    pub loose: FixedBitSet,
    /// The rules whose nodes are merged into their parents.
    pub inlined: FixedBitSet,
}

impl Treatments {
    pub fn new(grammar: &Grammar, overrides: &[(RuleId, Treatment)]) -> Self {
        let references = grammar.references();
        let survey = Survey::new(grammar, &references);

        // Only the choices of words are left without a treatment here.
        let mut settled = texts::treatments(grammar, &references);
        let mut inlined = FixedBitSet::with_capacity(settled.len());
        for (id, rule) in grammar.rules() {
            match (rule.prominence, rule.layer) {
                (Prominence::Own, _) => {
                    if grammar.is_lexeme(id) && settled[id.index()] == Some(Treatment::Node) {
                        settled[id.index()] = Some(Treatment::Leaf);
                    }
                }
                (Prominence::Inlined, Layer::Lexeme) => {
                    settled[id.index()] = Some(Treatment::Piece)
                }
                (Prominence::Inlined, Layer::Phrase) => inlined.insert(id.index()),
            }
        }
        for rule in survey.spacing_rules.ones() {
            settled[rule] = Some(Treatment::Hidden);
        }
        for (rule, treatment) in declared(grammar).chain(overrides.iter().copied()) {
            settled[rule.index()] = Some(treatment);
            inlined.remove(rule.index());
        }

        let operators = operators::find(&survey, &settled, references.cyclic());
        let treatment = |rule: usize| match settled[rule] {
            Some(treatment) => treatment,
            None if operators[rule] => Treatment::Piece,
            None => Treatment::Leaf,
        };
        Self {
            of_rule: (0..settled.len()).map(treatment).collect(),
            padded: survey.padded_rules(),
            loose: survey.loose_rules(),
            inlined,
        }
    }
}
