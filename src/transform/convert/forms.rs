//! Rewrites of single forms into plainer ones with the same texts.

use super::draft::{Draft, any_of, hint, reference, sequence};
use crate::grammar::{
    Alternative, Case, CharSet, Expr, ExprKind, Level, Matching, Repeat, RuleId, RuleKind, Terminal,
};
use crate::notation::Notation;
use crate::source::Span;
use crate::source::words::is_invisible;

impl Draft<'_> {
    pub(super) fn spell_out_case(&mut self) {
        self.rewrite(|draft, owner, expr| {
            let rule = &draft.rules[owner.index()];
            // A literal of a parser rule stands for a token, which has a case of its own.
            if let (ExprKind::Literal(text), Case::Insensitive, Level::Characters) =
                (&expr.kind, rule.case, draft.origin.level(owner))
            {
                *expr = in_either_case(text, expr.span);
            }
        });
        self.rules
            .iter_mut()
            .for_each(|rule| rule.case = Case::Sensitive);
    }

    /// For a start rule that is matched on characters: keeps the rules that are, too.
    pub(super) fn keep_own_level(&mut self, target: Notation) {
        let origin = self.origin;
        self.roots.retain(|id| {
            origin.level(*id) == Level::Characters && origin.rule(*id).kind != RuleKind::Declared
        });
        self.rewrite(|_, _, expr| {
            if matches!(expr.kind, ExprKind::AnyTokenBut(_))
                && let Some(Terminal::Set(set)) =
                    Terminal::of(origin, expr, Level::Characters, Case::Sensitive)
            {
                expr.kind = ExprKind::Set(set);
            }
        });
        for rule in &mut self.rules {
            rule.span = Span::default();
            rule.alternatives
                .iter_mut()
                .for_each(|alternative| alternative.commands.clear());
            if !target.has_lexer() {
                rule.kind = RuleKind::Syntax;
            }
        }
        self.drop_eof();
    }

    /// `EOF` at the end of the start rule says nothing that is not implied. Anywhere else it is lost.
    pub(super) fn drop_eof(&mut self) {
        let is_eof = |expr: &Expr| matches!(expr.kind, ExprKind::Eof);
        let references = self.references();
        let unused: Vec<usize> = (0..self.rules.len())
            .filter(|at| self.rules[*at].is_syntax() || *at == self.start.index())
            .collect();
        let used: rustc_hash::FxHashSet<usize> = references.edges().map(|(_, to)| to).collect();
        for at in unused.into_iter().filter(|at| !used.contains(at)) {
            self.rules[at]
                .alternatives
                .iter_mut()
                .for_each(|alternative| drop(alternative.items.pop_if(|last| is_eof(last))));
        }
        if let Some(span) = self.find(is_eof) {
            self.lose(
                "this `EOF` is lost: it becomes empty, so it also matches before the end of the text",
                Some(span),
            );
        }
        self.rewrite(|_, _, expr| {
            if is_eof(expr) {
                *expr = Expr::literal("", expr.span);
            }
        });
    }

    pub(super) fn expand_patterns(&mut self, kept: Option<Matching>) {
        self.rewrite(|draft, _, expr| {
            let ExprKind::Pattern(pattern) = expr.kind.clone() else { return };
            let is_writable = kept != Some(Matching::LeftmostFirst) || pattern.quotable_source().is_some();
            if Some(pattern.matching()) == kept && is_writable {
                return;
            }
            if pattern.has_anchors() {
                draft.lose("the anchors of this regex are lost, so more texts may be accepted", Some(expr.span));
            } else if !pattern.is_its_shape() {
                draft.lose("a regex no longer takes just its one leftmost-first match, but any length, so more texts may be accepted", Some(expr.span));
            }
            *expr = pattern.shape().clone();
        });
    }

    pub(super) fn expand_counts(&mut self) {
        self.rewrite(|draft, _, expr| {
            let ExprKind::Times(item, count) = &expr.kind else {
                return;
            };
            let (name, mut power, mut items) =
                (hint(&draft.rules, item), (**item).clone(), Vec::new());
            if matches!(
                power.kind,
                ExprKind::Group(_) | ExprKind::Repeat(..) | ExprKind::Except(..)
            ) && *count > 1
            {
                power = reference(draft.add(&format!("{name}_once"), vec![Alternative::of(power)]));
            }
            let (doubled, plain) = if *count > 8 {
                (*count, 0)
            } else {
                (0, *count as usize)
            };
            items.extend(std::iter::repeat_n(power.clone(), plain));
            for bit in 0..u64::BITS - doubled.leading_zeros() {
                if bit > 0 {
                    power = reference(draft.add(
                        &format!("{name}_times_{}", 1u64 << bit),
                        vec![sequence([power.clone(), power])],
                    ));
                }
                items.extend((doubled >> bit & 1 == 1).then(|| power.clone()));
            }
            *expr = Expr::sequence(items, expr.span);
        });
    }

    /// For the notations without escapes: a literal holds one kind of quote at most, and nothing invisible.
    pub(super) fn split_literals(&mut self) {
        self.rewrite(|_, _, expr| {
            let ExprKind::Literal(text) = &expr.kind else {
                return;
            };
            let mut pieces: Vec<Expr> = Vec::new();
            for c in text.chars() {
                let clashes = |piece: &str| {
                    (c == '"' && piece.contains('\'')) || (c == '\'' && piece.contains('"'))
                };
                match pieces.last_mut().map(|piece| &mut piece.kind) {
                    _ if is_invisible(c) => {
                        pieces.push(Expr::new(ExprKind::Set(CharSet::single(c)), expr.span))
                    }
                    Some(ExprKind::Literal(piece)) if !clashes(piece) => piece.push(c),
                    _ => pieces.push(Expr::literal(c, expr.span)),
                }
            }
            *expr = Expr::sequence(pieces, expr.span);
        });
    }

    /// The arrow notation has no sets, and no way to write a line end.
    pub(super) fn expand_sets(&mut self) {
        const MOST: usize = 256;
        let mut made = rustc_hash::FxHashMap::default();
        self.rewrite(|draft, _, expr| {
            let ExprKind::Set(set) = &expr.kind else { return };
            let is_large = set.len() > MOST;
            let is_kept = |c: &char| !matches!(c, '\n' | '\r') && (!is_invisible(*c) || *c == '\t') && (!is_large || c.is_ascii());
            let members: Vec<char> = set.chars().take(MOST).filter(is_kept).collect();
            if members.len() < set.len() {
                draft.lose("the arrow notation has neither sets nor escapes, so line ends, control characters and all but ASCII in a large set are lost", Some(expr.span));
            }
            let literals = members.iter().map(|c| Expr::literal(*c, expr.span));
            *expr = match members.len() {
                0..=3 => any_of(literals),
                _ => reference(*made.entry(set.clone()).or_insert_with(|| draft.add(&hint(&draft.rules, expr), literals.map(Alternative::of).collect()))),
            };
        });
    }

    /// No notation has a way to write what matches nothing, but a rule that never ends does that.
    pub(super) fn name_nothing(&mut self) {
        let mut made: Option<RuleId> = None;
        for rule in self
            .rules
            .iter_mut()
            .filter(|rule| rule.alternatives.is_empty())
        {
            rule.alternatives.push(Alternative::of(any_of([])));
        }
        self.rewrite(|draft, _, expr| {
            if matches!(&expr.kind, ExprKind::Set(set) if set.is_empty())
                || matches!(&expr.kind, ExprKind::Group(group) if group.is_empty())
            {
                let own = reference(RuleId::at(draft.rules.len()));
                *expr = reference(*made.get_or_insert_with(|| {
                    draft.add(
                        "nothing",
                        vec![sequence([Expr::literal("x", expr.span), own])],
                    )
                }));
            }
        });
    }

    /// Gives each group and loop in `rules` a rule of its own. Equal loops share one.
    pub(super) fn flatten(&mut self, rules: Vec<usize>) {
        for at in &rules {
            if let [Alternative { items, .. }] = &mut self.rules[*at].alternatives[..]
                && let [
                    Expr {
                        kind: ExprKind::Group(group),
                        ..
                    },
                ] = &mut items[..]
            {
                self.rules[*at].alternatives = std::mem::take(group);
            }
        }
        let (first_new, mut loops) = (self.rules.len(), rustc_hash::FxHashMap::default());
        self.rewrite_in(rules.clone(), |draft, owner, expr| {
            let (name, own) = (hint(&draft.rules, expr), RuleId::at(draft.rules.len()));
            if let ExprKind::Repeat(item, repeat, _) = &expr.kind {
                let terminal = Terminal::of(draft.origin, item, Level::Characters, Case::Sensitive);
                let earlier = (terminal.is_some() || item.as_rule().is_some()).then(|| {
                    *loops
                        .entry((terminal, item.as_rule(), *repeat))
                        .or_insert(own)
                });
                if let Some(earlier) = earlier.filter(|earlier| *earlier != own) {
                    return *expr = reference(earlier);
                }
            }
            let (name, alternatives) = match expr.kind.clone() {
                ExprKind::Group(group) if group.len() != 1 => {
                    (format!("{}_part", draft.rules[owner.index()].name), group)
                }
                ExprKind::Repeat(item, Repeat::Optional, _) => (
                    format!("{name}_opt"),
                    vec![Alternative::of(*item), sequence([])],
                ),
                ExprKind::Repeat(item, Repeat::Star, _) => (
                    format!("{name}_list"),
                    vec![sequence([*item, reference(own)]), sequence([])],
                ),
                ExprKind::Repeat(item, Repeat::Plus, _) => (
                    format!("{name}_list"),
                    vec![
                        sequence([(*item).clone(), reference(own)]),
                        Alternative::of(*item),
                    ],
                ),
                _ => return,
            };
            *expr = reference(draft.add(&name, alternatives));
        });
        self.splice_groups_in(
            rules
                .into_iter()
                .chain(first_new..self.rules.len())
                .collect(),
        );
    }

    /// Lets the spaces that were skipped stand between terminals.
    pub(super) fn allow_spaces(&mut self) {
        let mut gap = None;
        let space = Expr::new(ExprKind::Set(spaces()), Span::default())
            .repeated(Repeat::Star, Span::default());
        self.rewrite(|draft, _, expr| {
            if matches!(
                expr.kind,
                ExprKind::Literal(_) | ExprKind::Set(_) | ExprKind::Pattern(_)
            ) {
                let gap = *gap
                    .get_or_insert_with(|| draft.add("ws", vec![Alternative::of(space.clone())]));
                *expr = Expr::sequence(vec![reference(gap), expr.clone()], expr.span);
            }
        });
        if let Some(gap) = gap {
            self.end_with(gap);
        }
    }

    /// Lets `gap` follow the whole text. A start rule that others use gives its name to a new one.
    pub(super) fn end_with(&mut self, gap: RuleId) {
        if self
            .references()
            .edges()
            .any(|(_, to)| to == self.start.index())
        {
            let name = self.rules[self.start.index()].name.clone();
            let outer = self.add(
                &format!("{name}_inner"),
                vec![Alternative::of(reference(self.start))],
            );
            self.rules[self.start.index()].name =
                std::mem::replace(&mut self.rules[outer.index()].name, name);
            self.start = outer;
        }
        self.rules[self.start.index()]
            .alternatives
            .iter_mut()
            .for_each(|alternative| alternative.items.push(reference(gap)));
        self.splice_groups();
    }

    /// Removes the brackets that hold just one sequence within another.
    pub(super) fn splice_groups(&mut self) {
        self.splice_groups_in((0..self.rules.len()).collect());
    }

    fn splice_groups_in(&mut self, rules: Vec<usize>) {
        fn splice(alternatives: &mut [Alternative]) {
            for alternative in alternatives {
                let open = |item: Expr| match item.kind {
                    ExprKind::Group(mut group) if group.len() == 1 => group.remove(0).items,
                    _ => vec![item],
                };
                alternative.items = std::mem::take(&mut alternative.items)
                    .into_iter()
                    .flat_map(open)
                    .collect();
            }
        }
        self.rewrite_in(rules.clone(), |_, _, expr| {
            if let ExprKind::Group(group) = &mut expr.kind {
                splice(group);
            }
        });
        rules
            .into_iter()
            .for_each(|at| splice(&mut self.rules[at].alternatives));
    }
}

pub fn spaces() -> CharSet {
    CharSet::new([('\t', '\n'), ('\r', '\r'), (' ', ' ')])
}

pub fn in_either_case(text: &str, span: Span) -> Expr {
    let letter = |c: char| match CharSet::either_case(c) {
        set if set.len() > 1 => Expr::new(ExprKind::Set(set), span),
        _ => Expr::literal(c, span),
    };
    if text.contains(char::is_alphabetic) {
        Expr::sequence(text.chars().map(letter).collect(), span)
    } else {
        Expr::literal(text, span)
    }
}
