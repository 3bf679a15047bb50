//! Where a grammar has spacing, and what stands at the edges of its sequences if that is ignored.
//!
//! The edge of a sequence is what can come first in it, or last. It reaches past spacing and
//! optional items: with `gap: ' '*`, the start of `gap '-'? N ')'` has `gap`, `'-'` and `N`.

use fixedbitset::FixedBitSet;

use crate::grammar::{Expr, ExprKind, Grammar, Relation, Repeat, Rule, RuleKind};
use crate::tree::content::Content;

/// How many optional items and spaces may stand between neighbours. The bound keeps the search
/// linear.
const MOST_BETWEEN: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum EdgeSide {
    Start,
    End,
}

/// What can stand at one side of a sequence.
pub struct Edge<'g> {
    /// Rules, literals and sets.
    pub leaves: Vec<&'g Expr>,
    /// Whether the sequence is all spacing or optional, so that what lies beyond can stand there.
    pub is_open: bool,
}

/// A grammar, with those of its rules that have nothing but spaces in any text.
pub struct Survey<'g> {
    pub grammar: &'g Grammar,
    pub spacing_rules: FixedBitSet,
}

impl<'g> Survey<'g> {
    pub fn new(grammar: &'g Grammar, references: &Relation) -> Self {
        let reversed = references.edges().map(|(user, used)| (used, user));
        let users = Relation::new(references.size(), reversed);
        // A rule is spacing unless it leads to one with a terminal that can be seen.
        let mut spacing_rules = users.reachable(rules_with_visible_terminals(grammar).ones());
        spacing_rules.toggle_range(..);
        Self {
            grammar,
            spacing_rules,
        }
    }

    pub fn is_spacing(&self, expr: &Expr) -> bool {
        let mut is_spacing = Content::of(expr) == Content::Spacing;
        expr.walk(&mut |part| {
            if let Some(rule) = part.as_rule() {
                is_spacing &= self.spacing_rules[rule.index()];
            }
        });
        is_spacing
    }

    /// The rules whose text can start or end with spacing.
    pub fn padded_rules(&self) -> FixedBitSet {
        let padded_at = |side| self.rules_with_edge(side, |leaf| is_padded(leaf, side));
        let mut padded = padded_at(EdgeSide::Start);
        padded.union_with(&padded_at(EdgeSide::End));
        padded
    }

    /// The rules with spacing that a tree may not show: it is optional, or a part of a regex.
    pub fn loose_rules(&self) -> FixedBitSet {
        let mut loose = FixedBitSet::with_capacity(self.grammar.rules().len());
        for (id, rule) in self.grammar.rules() {
            rule.walk(|expr| {
                if self.is_loose(expr) {
                    loose.insert(id.index());
                }
            });
        }
        loose
    }

    fn is_loose(&self, expr: &'g Expr) -> bool {
        let has_padding = |side: EdgeSide| {
            let edge = self.edge(std::slice::from_ref(expr), side);
            edge.leaves.iter().any(|leaf| is_padded(leaf, side))
        };
        match &expr.kind {
            ExprKind::Repeat(item, ..) => self.is_spacing(item),
            ExprKind::Pattern(_) => has_padding(EdgeSide::Start) || has_padding(EdgeSide::End),
            _ => false,
        }
    }

    /// The rules that can have, at one side of their text, a terminal for which `holds` is true.
    pub fn rules_with_edge(&self, side: EdgeSide, holds: impl Fn(&Expr) -> bool) -> FixedBitSet {
        let mut direct = Vec::new();
        let mut users = Vec::new();
        for (id, rule) in self.grammar.rules() {
            let alternatives = rule.alternatives.iter();
            for leaf in alternatives.flat_map(|own| self.edge(&own.items, side).leaves) {
                match leaf.as_rule() {
                    Some(inner) => users.push((inner.index(), id.index())),
                    None if holds(leaf) => direct.push(id.index()),
                    None => {}
                }
            }
        }
        Relation::new(self.grammar.rules().len(), users).reachable(direct)
    }

    pub fn edge(&self, items: &'g [Expr], side: EdgeSide) -> Edge<'g> {
        let mut leaves = Vec::new();
        let is_open = self.add_sequence(items, side, &mut leaves);
        Edge { leaves, is_open }
    }

    /// Adds the leaves at one side of `items`, and says whether that edge is open.
    fn add_sequence(&self, items: &'g [Expr], side: EdgeSide, leaves: &mut Vec<&'g Expr>) -> bool {
        for distance in 0..items.len() {
            let item = match side {
                EdgeSide::Start => &items[distance],
                EdgeSide::End => &items[items.len() - 1 - distance],
            };
            let is_open = self.add_item(item, side, leaves);
            if !is_open || distance == MOST_BETWEEN {
                return false;
            }
        }
        true
    }

    /// Like [`Self::add_sequence`], for one item.
    fn add_item(&self, expr: &'g Expr, side: EdgeSide, leaves: &mut Vec<&'g Expr>) -> bool {
        match &expr.kind {
            ExprKind::Group(group) => {
                let mut is_open = false;
                for alternative in group {
                    is_open |= self.add_sequence(&alternative.items, side, leaves);
                }
                is_open
            }
            ExprKind::Repeat(item, repeat, _) => {
                let is_open = self.add_item(item, side, leaves);
                is_open || *repeat != Repeat::Plus
            }
            ExprKind::Times(item, _) | ExprKind::Except(item, _) => {
                self.add_item(item, side, leaves)
            }
            ExprKind::Pattern(pattern) => self.add_item(pattern.shape(), side, leaves),
            _ => {
                leaves.push(expr);
                self.is_spacing(expr)
            }
        }
    }
}

fn rules_with_visible_terminals(grammar: &Grammar) -> FixedBitSet {
    let mut visible = FixedBitSet::with_capacity(grammar.rules().len());
    for (id, rule) in grammar.rules() {
        if has_visible_terminal(rule) {
            visible.insert(id.index());
        }
        // A token also has the texts of the lexer rules that give it their type.
        for token in rule.alternatives.iter().filter_map(|own| own.yields(id)) {
            if token != id {
                visible.insert(token.index());
            }
        }
    }
    visible
}

/// Nothing is known of a token that is only declared, so it counts as visible.
fn has_visible_terminal(rule: &Rule) -> bool {
    let mut items = rule.alternatives.iter().flat_map(|own| &own.items);
    rule.kind == RuleKind::Declared || items.any(|item| Content::of(item) != Content::Spacing)
}

/// Whether `leaf` is a terminal with spacing at one side.
fn is_padded(leaf: &Expr, side: EdgeSide) -> bool {
    match (&leaf.kind, side) {
        (ExprKind::Literal(text), EdgeSide::Start) => text.starts_with(char::is_whitespace),
        (ExprKind::Literal(text), EdgeSide::End) => text.ends_with(char::is_whitespace),
        (ExprKind::Set(set), _) => Content::of_set(set) == Content::Spacing,
        _ => false,
    }
}
