//! One rule: its name, its kind and its alternatives.

use super::RuleId;
use super::expr::{Alternative, Expr, ExprKind};
use super::lexer::{Case, ModeId};
use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RuleKind {
    /// An ANTLR parser rule, or any rule of another notation.
    Syntax,
    /// A lexer rule that makes tokens in this mode.
    Token(ModeId),
    /// A lexer rule that is only a part of others.
    Fragment,
    /// A token that is declared or used, but has no rule.
    Declared,
}

/// Where spaces are skipped, in a grammar that skips them and has no lexer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layer {
    /// Before each of the rule's symbols.
    Phrase,
    /// Nowhere within the rule, which spells one token. All that it uses is a lexeme too.
    Lexeme,
}

/// What a rule's author has said of its place in the abstract tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prominence {
    Own,
    /// It makes no node: its pieces and children are those of its parent.
    Inlined,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub name: String,
    pub kind: RuleKind,
    pub alternatives: Vec<Alternative>,
    /// Holds for the literals; the sets already have their members in both cases.
    pub case: Case,
    pub layer: Layer,
    pub prominence: Prominence,
    pub name_span: Span,
    pub span: Span,
}

impl Rule {
    /// A rule that stands in no file.
    pub fn new(name: impl Into<String>, kind: RuleKind, alternatives: Vec<Alternative>) -> Self {
        Self {
            name: name.into(),
            kind,
            alternatives,
            case: Case::Sensitive,
            layer: Layer::Phrase,
            prominence: Prominence::Own,
            name_span: Span::default(),
            span: Span::default(),
        }
    }

    pub fn is_syntax(&self) -> bool {
        self.kind == RuleKind::Syntax
    }

    /// Whether a file has it, or else gramlab has made it up.
    pub fn is_written(&self) -> bool {
        !self.span.range().is_empty()
    }

    /// Visits each of its expressions, parents first.
    pub fn walk<'a>(&'a self, mut visit: impl FnMut(&'a Expr)) {
        for alternative in &self.alternatives {
            alternative.walk(&mut visit);
        }
    }

    /// Changes each of its expressions, parents last.
    pub fn rewrite(&mut self, mut change: impl FnMut(&mut Expr)) {
        for alternative in &mut self.alternatives {
            alternative.rewrite(&mut change);
        }
    }

    /// The rules that it refers to, each as often as it is written.
    pub fn references(&self) -> Vec<RuleId> {
        let mut rules = Vec::new();
        self.walk(|expr| {
            if let Some(rule) = expr.as_rule() {
                rules.push(rule);
            }
        });
        rules
    }

    /// The literal of a rule that is nothing else, such as `PLUS: '+';`.
    pub fn sole_literal(&self) -> Option<&str> {
        if let [alternative] = &self.alternatives[..]
            && let [item] = &alternative.items[..]
            && let ExprKind::Literal(text) = &item.kind
        {
            return Some(text);
        }
        None
    }
}
