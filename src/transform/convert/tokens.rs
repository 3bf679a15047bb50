//! Gives a grammar on characters a lexer that cannot get in the way, for ANTLR.

use std::collections::BTreeSet;

use super::Purpose;
use super::draft::{Draft, any_of, reference};
use super::forms::spaces;
use crate::grammar::{
    Alternative, CharSet, Command, Expr, ExprKind, ModeId, Repeat, RuleKind, Whitespace,
};
use crate::source::Span;

impl Draft<'_> {
    fn terminals(&self) -> (BTreeSet<String>, BTreeSet<CharSet>) {
        let (mut literals, mut sets) = (BTreeSet::new(), BTreeSet::new());
        for id in self.order() {
            self.rules[id.index()].walk(|expr| match &expr.kind {
                ExprKind::Literal(text) => drop(literals.insert(text.clone())),
                ExprKind::Set(set) if !set.is_empty() => drop(sets.insert(set.clone())),
                _ => {}
            });
        }
        (literals, sets)
    }

    /// The literals whose text could also come about in another way, where the lexer would still take them whole.
    fn risky_literals(&self) -> BTreeSet<String> {
        let (literals, sets) = self.terminals();
        let in_sets = CharSet::new(sets.iter().flat_map(CharSet::ranges).copied());
        let is_risky = |text: &&String| {
            let ends = text.char_indices().map(|(at, _)| at).skip(1);
            text.chars().nth(1).is_some()
                && (text.starts_with(|c| in_sets.contains(c))
                    || ends.into_iter().any(|end| literals.contains(&text[..end])))
        };
        literals.iter().filter(is_risky).cloned().collect()
    }

    pub(super) fn add_lexer(&mut self, whitespace: Whitespace, purpose: Purpose) {
        let token = RuleKind::Token(ModeId::default());
        let (literals, sets) = self.terminals();
        let reads_spaces = literals
            .iter()
            .any(|text| text.starts_with(char::is_whitespace))
            || sets
                .iter()
                .any(|set| !set.intersection(&spaces()).is_empty());
        let skips =
            whitespace == Whitespace::Skipped && !reads_spaces && self.risky_literals().is_empty();
        if whitespace == Whitespace::Skipped && !skips {
            self.allow_spaces();
        }
        // With sets in its parser rules and no lexer rule, a grammar is matched on characters.
        if purpose != Purpose::Writing
            && !skips
            && self
                .find(|expr| matches!(&expr.kind, ExprKind::Set(set) if !set.is_empty()))
                .is_some()
        {
            self.roots.clear();
            if self
                .find(|expr| matches!(&expr.kind, ExprKind::Set(set) if !set.is_empty()))
                .is_some()
            {
                return;
            }
        }
        loop {
            let risky = self.risky_literals();
            if risky.is_empty() {
                break;
            }
            self.rewrite(|_, _, expr| {
                if let ExprKind::Literal(text) = &expr.kind
                    && risky.contains(text)
                {
                    *expr = Expr::sequence(
                        text.chars().map(|c| Expr::literal(c, expr.span)).collect(),
                        expr.span,
                    );
                }
            });
        }
        let (literals, sets) = self.terminals();
        let singles = CharSet::new(
            literals
                .iter()
                .filter_map(|text| text.parse().ok())
                .map(|c| (c, c)),
        );
        let atoms = CharSet::atoms(&sets)
            .into_iter()
            .map(|atom| atom.minus(&singles))
            .filter(|atom| !atom.is_empty());
        let set_of = |set: &CharSet| Expr::new(ExprKind::Set(set.clone()), Span::default());
        let atoms: Vec<_> = atoms
            .map(|atom| {
                (
                    self.add_of_kind("CHAR", token, vec![Alternative::of(set_of(&atom))]),
                    atom,
                )
            })
            .collect();
        self.rewrite(|draft, owner, expr| {
            if let (ExprKind::Set(set), true) = (&expr.kind, draft.rules[owner.index()].is_syntax())
            {
                let named = atoms
                    .iter()
                    .filter(|(_, atom)| atom.minus(set).is_empty())
                    .map(|(rule, _)| reference(*rule));
                *expr = any_of(
                    named
                        .chain(
                            set.intersection(&singles)
                                .chars()
                                .map(|c| Expr::literal(c, expr.span)),
                        )
                        .collect::<Vec<_>>(),
                );
            }
        });
        if skips {
            let space = Alternative::of(set_of(&spaces()).repeated(Repeat::Plus, Span::default()));
            let rule = self.add_of_kind(
                "WS",
                token,
                vec![Alternative {
                    commands: vec![Command::Skip],
                    ..space
                }],
            );
            self.roots.push(rule);
        }
    }
}
