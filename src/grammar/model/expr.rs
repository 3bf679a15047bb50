//! The right side of a rule: alternatives, and the expressions in them.

use std::sync::Arc;

use super::RuleId;
use super::declared::YaccMarks;
use super::lexer::Command;
use super::weight::Weight;
use crate::grammar::{CharSet, Pattern};
use crate::source::Span;

#[derive(Clone, Debug, Default)]
pub struct Alternative {
    pub items: Vec<Expr>,
    pub assoc: Assoc,
    pub commands: Vec<Command>,
    /// How often it is generated, if its author has said.
    pub weight: Option<Weight>,
    /// Boxed, since few alternatives have any.
    pub marks: Option<Box<YaccMarks>>,
    pub span: Span,
}

/// How an alternative that is a binary operator groups with itself.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Assoc {
    #[default]
    Left,
    Right,
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

/// The readers keep the nesting under `Limit::Nesting`, so walks over this may recurse.
#[derive(Clone, Debug)]
pub enum ExprKind {
    /// Never empty.
    Literal(String),
    /// An empty set matches nothing.
    Set(CharSet),
    Pattern(Arc<Pattern>),
    Rule(RuleId),
    Eof,
    /// Any one token but these: ANTLR's `.` and `~` in a parser rule.
    AnyTokenBut(Vec<Expr>),
    /// With no alternative, it matches nothing.
    Group(Vec<Alternative>),
    Repeat(Box<Expr>, Repeat, Greed),
    /// Exactly this many times.
    Times(Box<Expr>, u64),
    /// The texts of the first that are not texts of the second.
    Except(Box<Expr>, Box<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Repeat {
    Optional,
    Star,
    Plus,
}

/// Whether a loop prefers another round, or to stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Greed {
    Greedy,
    Lazy,
}

impl Expr {
    pub fn new(kind: ExprKind, span: Span) -> Self {
        Self { kind, span }
    }

    pub fn group(alternatives: Vec<Alternative>, span: Span) -> Self {
        Self::new(ExprKind::Group(alternatives), span)
    }

    /// One expression for a sequence.
    pub fn sequence(items: Vec<Expr>, span: Span) -> Self {
        match <[Expr; 1]>::try_from(items) {
            Ok([item]) => item,
            Err(items) => Self::group(vec![Alternative::new(items, span)], span),
        }
    }

    /// A literal, or the empty sequence for an empty `text`.
    pub fn literal(text: impl Into<String>, span: Span) -> Self {
        let text = text.into();
        if text.is_empty() {
            Self::sequence(Vec::new(), span)
        } else {
            Self::new(ExprKind::Literal(text), span)
        }
    }

    pub fn repeated(self, repeat: Repeat, span: Span) -> Self {
        let kind = ExprKind::Repeat(Box::new(self), repeat, Greed::Greedy);
        Self::new(kind, span)
    }

    pub fn as_rule(&self) -> Option<RuleId> {
        match self.kind {
            ExprKind::Rule(rule) => Some(rule),
            _ => None,
        }
    }

    /// The token, if this is yacc's `EOF`: the end of the text, or a token that is never generated.
    pub fn as_end_token(&self) -> Option<RuleId> {
        if let ExprKind::Group(group) = &self.kind
            && let [end, token] = &group[..]
            && let ([end], [item]) = (&end.items[..], &token.items[..])
            && matches!(end.kind, ExprKind::Eof)
            && token.weight == Some(Weight::NEVER)
        {
            return item.as_rule();
        }
        None
    }

    /// Whether this is nothing but the empty sequence.
    pub fn is_empty(&self) -> bool {
        let ExprKind::Group(group) = &self.kind else {
            return false;
        };
        matches!(&group[..], [only] if only.items.is_empty())
    }

    /// Visits this expression and all within it, parents first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        match &self.kind {
            ExprKind::Group(group) => {
                for alternative in group {
                    alternative.walk(visit);
                }
            }
            ExprKind::AnyTokenBut(items) => {
                for item in items {
                    item.walk(visit);
                }
            }
            ExprKind::Repeat(item, ..) | ExprKind::Times(item, _) => item.walk(visit),
            ExprKind::Except(item, unless) => {
                item.walk(visit);
                unless.walk(visit);
            }
            _ => {}
        }
    }

    /// Changes this expression and all within it, parents last.
    pub fn rewrite(&mut self, change: &mut impl FnMut(&mut Expr)) {
        match &mut self.kind {
            ExprKind::Group(group) => {
                for alternative in group {
                    alternative.rewrite(change);
                }
            }
            ExprKind::AnyTokenBut(items) => {
                for item in items {
                    item.rewrite(change);
                }
            }
            ExprKind::Repeat(item, ..) | ExprKind::Times(item, _) => item.rewrite(change),
            ExprKind::Except(item, unless) => {
                item.rewrite(change);
                unless.rewrite(change);
            }
            _ => {}
        }
        change(self);
    }
}

impl Alternative {
    /// Items that are only the empty sequence are left out.
    pub fn new(mut items: Vec<Expr>, span: Span) -> Self {
        items.retain(|item| !item.is_empty());
        Self {
            items,
            span,
            ..Self::default()
        }
    }

    pub fn of(item: Expr) -> Self {
        let span = item.span;
        Self::new(vec![item], span)
    }

    pub(super) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        for item in &self.items {
            item.walk(visit);
        }
    }

    pub(super) fn rewrite(&mut self, change: &mut impl FnMut(&mut Expr)) {
        for item in &mut self.items {
            item.rewrite(change);
        }
    }

    /// The token that the parser sees when this alternative of the lexer rule `own` matches.
    pub fn yields(&self, own: RuleId) -> Option<RuleId> {
        if self.last_command(Command::sets_channel) == Some(Command::Hide) {
            return None;
        }
        match self.last_command(Command::sets_type) {
            None => Some(own),
            Some(_) => self.retyped(),
        }
    }

    /// The rule whose type a `type` command gives to its matches.
    pub(super) fn retyped(&self) -> Option<RuleId> {
        match self.last_command(Command::sets_type) {
            Some(Command::Type(rule)) => Some(rule),
            _ => None,
        }
    }

    /// Of several commands that decide the same thing, the last counts.
    fn last_command(&self, decides: fn(Command) -> bool) -> Option<Command> {
        let mut commands = self.commands.iter().copied();
        commands.rfind(|command| decides(*command))
    }
}
