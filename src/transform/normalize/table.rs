//! The rules that are being normalized, as nothing but symbols, concatenations and alternatives.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::grammar::{
    Alternative, Expr, ExprKind, Grammar, Level, Lexing, ModeId, Repeat, RuleId, RuleKind,
    Semantics, Spelling, Terminal,
};
use crate::source::Span;
use crate::transform::convert::{Draft, hint, reference, sequence};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Body {
    Terminal(usize),
    Rule(RuleId),
    /// With no parts, it is ε.
    Sequence(Vec<Body>),
    Choice(Vec<Body>),
}

pub const EMPTY: Body = Body::Sequence(Vec::new());

impl Body {
    /// The same for two bodies that differ only in the order of their alternatives.
    pub fn key(&self) -> Body {
        match self {
            Self::Sequence(parts) => Self::Sequence(parts.iter().map(Self::key).collect()),
            Self::Choice(parts) => Self::Choice(
                parts
                    .iter()
                    .map(Self::key)
                    .collect::<std::collections::BTreeSet<_>>()
                    .into_iter()
                    .collect(),
            ),
            _ => self.clone(),
        }
    }

    pub fn parts(&self) -> &[Body] {
        if let Self::Sequence(parts) | Self::Choice(parts) = self {
            parts
        } else {
            &[]
        }
    }

    pub fn walk(&self, visit: &mut impl FnMut(&Body)) {
        visit(self);
        self.parts().iter().for_each(|part| part.walk(visit));
    }

    /// Changes this and all within it, parents last.
    pub fn rewrite(&mut self, change: &mut impl FnMut(&mut Body)) {
        if let Self::Sequence(parts) | Self::Choice(parts) = self {
            parts.iter_mut().for_each(|part| part.rewrite(change));
        }
        change(self);
    }

    /// Drops alternatives that come twice, and operators with one operand.
    pub fn tidy(&mut self) {
        if let Self::Choice(parts) = self {
            let mut seen = FxHashSet::default();
            parts.retain(|part| seen.insert(part.key()));
        }
        if let [only] = self.parts() {
            *self = only.clone();
        }
    }
}

pub struct Table<'a> {
    pub draft: Draft<'a>,
    /// For each rule of the draft, its body if it is still there and is one that is normalized.
    pub bodies: Vec<Option<Body>>,
    /// The number of rules that the user wrote.
    pub own_rules: usize,
    terminals: Vec<Expr>,
    known_terminals: FxHashMap<Terminal, usize>,
    loops: FxHashMap<Body, RuleId>,
    /// The draft as it came, to tell which token a literal stands for.
    adapted: Grammar,
}

impl<'a> Table<'a> {
    pub fn new(draft: Draft<'a>) -> Self {
        let has_tokens = draft.rules[draft.start.index()].is_syntax()
            && (draft.rules.iter().any(|rule| !rule.is_syntax())
                || draft.origin.level(draft.origin.default_start()) == Level::Tokens);
        let lexing = if has_tokens {
            Lexing::LongestMatch
        } else {
            Lexing::Scannerless
        };
        let adapted = Grammar::new(
            draft.rules.clone(),
            Semantics {
                lexing,
                ..Semantics::PLAIN
            },
        );
        let (own_rules, bodies) = (draft.origin.rules().len(), vec![None; draft.rules.len()]);
        Self {
            draft,
            bodies,
            own_rules,
            terminals: Vec::new(),
            known_terminals: FxHashMap::default(),
            loops: FxHashMap::default(),
            adapted,
        }
    }

    fn is_normalized(&self, id: RuleId) -> bool {
        self.draft.rules[id.index()].is_syntax()
            == self.draft.rules[self.draft.start.index()].is_syntax()
    }

    pub fn live(&self) -> impl Iterator<Item = (RuleId, &Body)> {
        self.bodies
            .iter()
            .enumerate()
            .filter_map(|(at, body)| Some((RuleId::at(at), body.as_ref()?)))
    }

    pub fn size(&self) -> usize {
        let mut size = 0;
        self.live()
            .for_each(|(_, body)| body.walk(&mut |_| size += 1));
        size
    }

    pub fn name(&self, id: RuleId) -> &str {
        &self.draft.rules[id.index()].name
    }

    pub fn add(&mut self, name: &str, body: Body) -> RuleId {
        self.bodies.push(Some(body));
        self.draft.add(name, Vec::new())
    }

    /// A word for what `body` starts with, to name a rule by.
    pub fn hint(&self, body: &Body) -> String {
        let mut first = None;
        body.walk(&mut |part| {
            first = first.take().or_else(|| {
                matches!(part, Body::Rule(_) | Body::Terminal(_)).then(|| self.expr(part))
            })
        });
        first.map_or_else(
            || "empty".to_owned(),
            |first| hint(&self.draft.rules, &first),
        )
    }

    /// `x+` becomes `x x*`, `x?` becomes `(x | ε)`, and `x*` a rule `R: x R | ε` that equal loops share.
    pub fn expand(&mut self) {
        for id in self
            .draft
            .order()
            .into_iter()
            .filter(|id| self.is_normalized(*id))
            .collect::<Vec<_>>()
        {
            let alternatives = std::mem::take(&mut self.draft.rules[id.index()].alternatives);
            self.bodies[id.index()] = Some(self.choice(&alternatives, id));
        }
    }

    fn choice(&mut self, alternatives: &[Alternative], owner: RuleId) -> Body {
        let mut one = |alternative: &Alternative| {
            let mut body = Body::Sequence(
                alternative
                    .items
                    .iter()
                    .map(|item| self.body(item, owner))
                    .collect(),
            );
            body.tidy();
            body
        };
        let mut body = Body::Choice(alternatives.iter().map(&mut one).collect());
        body.tidy();
        body
    }

    fn body(&mut self, expr: &Expr, owner: RuleId) -> Body {
        if let Some(terminal) = Terminal::of(
            &self.adapted,
            expr,
            self.adapted.level(owner),
            self.adapted.rule(owner).case,
        ) {
            return Body::Terminal(
                *self
                    .known_terminals
                    .entry(super::canonical(terminal))
                    .or_insert_with(|| {
                        self.terminals.push(expr.clone());
                        self.terminals.len() - 1
                    }),
            );
        }
        match &expr.kind {
            ExprKind::Rule(rule) => Body::Rule(*rule),
            ExprKind::Group(group) => self.choice(group, owner),
            ExprKind::Repeat(item, Repeat::Optional, _) => {
                Body::Choice(vec![self.body(item, owner), EMPTY])
            }
            ExprKind::Repeat(item, repeat, _) => {
                let mut round = self.body(item, owner);
                let (key, name) = (round.key(), self.hint(&round));
                let mut size = 0;
                round.walk(&mut |_| size += 1);
                // `x` is written twice, so `+` within `+` would double at each level.
                if *repeat == Repeat::Plus && size > 50 {
                    round = Body::Rule(self.add(&format!("{name}_item"), round));
                }
                let list = self.loops.get(&key).copied().unwrap_or_else(|| {
                    let own = Body::Rule(RuleId::at(self.bodies.len()));
                    self.add(
                        &format!("{name}_list"),
                        Body::Choice(vec![Body::Sequence(vec![round.clone(), own]), EMPTY]),
                    )
                });
                self.loops.insert(key, list);
                if *repeat == Repeat::Plus {
                    Body::Sequence(vec![round, Body::Rule(list)])
                } else {
                    Body::Rule(list)
                }
            }
            _ => Body::Choice(Vec::new()),
        }
    }

    fn expr(&self, body: &Body) -> Expr {
        match body {
            Body::Terminal(at) => self.terminals[*at].clone(),
            Body::Rule(rule) => reference(*rule),
            _ => Expr::group(self.alternatives(body), Span::default()),
        }
    }

    fn alternatives(&self, body: &Body) -> Vec<Alternative> {
        let one = |body: &Body| {
            if let Body::Sequence(parts) = body {
                sequence(parts.iter().map(|part| self.expr(part)))
            } else {
                sequence([self.expr(body)])
            }
        };
        if let Body::Choice(parts) = body {
            parts.iter().map(one).collect()
        } else {
            vec![one(body)]
        }
    }

    fn show(&self, rules: impl Iterator<Item = (RuleId, Vec<Alternative>)>) -> Vec<String> {
        let names =
            self.draft.rules.iter().map(|rule| {
                crate::grammar::Rule::new(rule.name.clone(), RuleKind::Syntax, Vec::new())
            });
        let grammar = Grammar::new(names.collect(), Semantics::PLAIN);
        let show = |(id, alternatives): (RuleId, Vec<Alternative>)| {
            format!(
                "{}: {}",
                self.name(id),
                alternatives
                    .iter()
                    .map(|a| grammar.show_items(&a.items))
                    .collect::<Vec<_>>()
                    .join(" | ")
            )
        };
        rules.map(show).collect()
    }

    /// The rules before the first pass, one to a line.
    pub fn written_rules(&self) -> Vec<String> {
        self.show(
            self.draft
                .order()
                .into_iter()
                .filter(|id| self.is_normalized(*id))
                .map(|id| (id, self.draft.rules[id.index()].alternatives.clone())),
        )
    }

    pub fn shown_rules(&self) -> Vec<String> {
        self.show(self.live().map(|(id, body)| (id, self.alternatives(body))))
    }

    pub fn into_draft(mut self) -> Draft<'a> {
        let written: Vec<_> = self
            .live()
            .map(|(id, body)| (id, self.alternatives(body)))
            .collect();
        let mut still_used = FxHashSet::default();
        for (id, alternatives) in written {
            self.draft.rules[id.index()].alternatives = alternatives;
            self.draft.rules[id.index()].walk(|expr| {
                if matches!(expr.kind, ExprKind::Literal(_) | ExprKind::Set(_)) {
                    still_used.extend(
                        self.adapted
                            .vocabulary()
                            .matched_by(expr)
                            .into_iter()
                            .flatten(),
                    );
                }
            });
        }
        self.draft.roots = self
            .draft
            .roots
            .iter()
            .copied()
            .filter(|id| !self.is_normalized(*id))
            .collect();
        // A literal is a token even in a rule that is never used, so it must stay one when that rule goes.
        let keeps_lexer = self.draft.rules.iter().any(|rule| !rule.is_syntax())
            || self.draft.rules.iter().any(|rule| {
                !rule.span.range().is_empty()
                    && self.draft.origin.semantics.lexing == Lexing::LongestMatch
            });
        for (_, spelling) in self
            .adapted
            .vocabulary()
            .types()
            .filter(|(token, _)| keeps_lexer && !still_used.contains(token))
        {
            let (name, kind) = match spelling {
                Spelling::Named(_) => continue,
                Spelling::Literal(text, ..) => ("UNUSED_LITERAL", ExprKind::Literal(text.clone())),
                Spelling::Set(set, _) => ("UNUSED_SET", ExprKind::Set(set.clone())),
            };
            let token = self.draft.add_of_kind(
                name,
                RuleKind::Token(ModeId::default()),
                vec![Alternative::of(Expr::new(kind, Span::default()))],
            );
            self.draft.roots.push(token);
        }
        self.draft
    }
}
