//! The rules that are being normalized: how they come from a draft, and go back into it.

use std::fmt::Display;

use rustc_hash::{FxHashMap, FxHashSet};

use super::body::RuleBody;
use super::canonical;
use crate::grammar::plain::names::EMPTY_WORD;
use crate::grammar::{
    Alternative, Expr, ExprKind, Grammar, Level, Lexing, ModeId, Relation, Rule, RuleId, RuleKind,
    Semantics, Spelling, Terminal, TokenType,
};
use crate::source::Span;
use crate::transform::draft::{DraftGrammar, reference, sequence};

pub struct RuleTable<'a> {
    pub draft: DraftGrammar<'a>,
    /// For each rule of the draft, its body if it is still there and is one that is normalized.
    pub bodies: Vec<Option<RuleBody>>,
    /// Each terminal, as it was first written.
    terminals: Vec<Expr>,
    terminal_numbers: FxHashMap<Terminal, usize>,
    /// The draft as it came, to tell which token a literal stands for.
    adapted: Grammar,
}

impl<'a> RuleTable<'a> {
    /// The table has no bodies until the first pass fills them in.
    pub fn new(draft: DraftGrammar<'a>) -> Self {
        let origin = draft.origin;
        let had_lexer = origin.level(origin.default_start()) == Level::Tokens;
        let has_lexer_rules = draft.rules.iter().any(|rule| !rule.is_syntax());
        let mut semantics = Semantics::PLAIN;
        if draft.rule(draft.start).is_syntax() && (had_lexer || has_lexer_rules) {
            semantics.lexing = Lexing::LongestMatch;
        }
        Self {
            bodies: vec![None; draft.rules.len()],
            terminals: Vec::new(),
            terminal_numbers: FxHashMap::default(),
            adapted: Grammar::new(draft.kept_rules(), semantics),
            draft,
        }
    }

    /// The rules of the draft that are to be normalized, in the order in which they are written.
    pub fn rules_in_scope(&self) -> Vec<RuleId> {
        let mut rules = self.draft.order();
        rules.retain(|id| is_in_scope(&self.draft, *id));
        rules
    }

    pub fn live(&self) -> impl Iterator<Item = (RuleId, &RuleBody)> {
        let numbered = self.bodies.iter().enumerate();
        numbered.filter_map(|(at, body)| Some((RuleId::at(at), body.as_ref()?)))
    }

    pub fn size(&self) -> usize {
        self.live().map(|(_, body)| body.size()).sum()
    }

    pub fn references(&self) -> Relation {
        let mut edges = Vec::new();
        for (from, body) in self.live() {
            body.visit_rules(&mut |to| edges.push((from.index(), to.index())));
        }
        Relation::new(self.bodies.len(), edges)
    }

    /// The lesser of two rules that become one keeps its name: the start rule, or the earlier.
    pub fn seniority(&self, id: RuleId) -> impl Ord + use<> {
        (id != self.draft.start, id)
    }

    pub fn add(&mut self, name: impl Display, body: RuleBody) -> RuleId {
        debug_assert_eq!(self.bodies.len(), self.draft.rules.len());
        self.bodies.push(Some(body));
        self.draft.add(name, Vec::new())
    }

    /// Changes every part of every body, parents last, and tidies it.
    pub fn rewrite(&mut self, mut change: impl FnMut(&mut RuleBody)) {
        for body in self.bodies.iter_mut().flatten() {
            body.rewrite(&mut |part| {
                change(part);
                part.tidy();
            });
        }
    }

    /// Replaces each use of a rule that `by` has.
    pub fn substitute(&mut self, by: &FxHashMap<RuleId, RuleBody>) {
        self.rewrite(|body| {
            if let Some(other) = body.as_rule().and_then(|rule| by.get(&rule)) {
                *body = other.clone();
            }
        });
    }

    /// The terminal that `expr` is in the rule `owner`, if it is one.
    pub fn terminal(&mut self, expr: &Expr, owner: RuleId) -> Option<RuleBody> {
        let level = self.adapted.level(owner);
        let terminal = Terminal::of(&self.adapted, expr, level, self.adapted.rule(owner).case)?;
        let number = self.terminal_numbers.entry(canonical(terminal));
        let number = number.or_insert_with(|| {
            self.terminals.push(expr.clone());
            self.terminals.len() - 1
        });
        Some(RuleBody::Terminal(*number))
    }

    /// A word for what `body` starts with, to name a helper by.
    pub fn first_word(&self, body: &RuleBody) -> String {
        match body.first_symbol() {
            Some(first) => self.draft.first_word(&self.expr(first)),
            None => EMPTY_WORD.to_owned(),
        }
    }

    /// A body as it would be written.
    pub fn alternatives(&self, body: &RuleBody) -> Vec<Alternative> {
        let alternative = |body: &RuleBody| match body {
            RuleBody::Sequence(parts) => sequence(parts.iter().map(|part| self.expr(part))),
            _ => sequence([self.expr(body)]),
        };
        match body {
            RuleBody::Choice(parts) => parts.iter().map(alternative).collect(),
            _ => vec![alternative(body)],
        }
    }

    fn expr(&self, body: &RuleBody) -> Expr {
        match body {
            RuleBody::Terminal(at) => self.terminals[*at].clone(),
            RuleBody::Rule(rule) => reference(*rule),
            _ => Expr::group(self.alternatives(body), Span::default()),
        }
    }

    pub fn into_draft(mut self) -> DraftGrammar<'a> {
        for (at, body) in self.bodies.iter().enumerate() {
            if let Some(body) = body {
                self.draft.rules[at].alternatives = self.alternatives(body);
            }
        }
        let mut roots = self.draft.roots.clone();
        roots.retain(|id| !is_in_scope(&self.draft, *id));
        self.draft.roots = roots;
        if self.keeps_lexer() {
            self.keep_unused_tokens();
        }
        self.draft
    }

    /// Whether the result has lexer rules, or is rules that were written for a lexer.
    fn keeps_lexer(&self) -> bool {
        let had_lexer = self.draft.origin.semantics.lexing == Lexing::LongestMatch;
        let is_as_written = |rule: &Rule| !rule.span.range().is_empty();
        let mut rules = self.draft.rules.iter();
        rules.any(|rule| !rule.is_syntax() || (had_lexer && is_as_written(rule)))
    }

    /// A literal is a token even in a rule that is never used, so it must stay one when that goes.
    fn keep_unused_tokens(&mut self) {
        let used = self.unnamed_tokens_in_use();
        for (token, spelling) in self.adapted.vocabulary().types() {
            let (name, kind) = match spelling {
                _ if used.contains(&token) => continue,
                Spelling::Named(_) => continue,
                Spelling::Literal(text, ..) => ("UNUSED_LITERAL", ExprKind::Literal(text.clone())),
                Spelling::Set(set, _) => ("UNUSED_SET", ExprKind::Set(set.clone())),
            };
            let only = Alternative::of(Expr::new(kind, Span::default()));
            let in_default_mode = RuleKind::Token(ModeId::default());
            let rule = self.draft.add_of_kind(name, in_default_mode, vec![only]);
            self.draft.roots.push(rule);
        }
    }

    fn unnamed_tokens_in_use(&self) -> FxHashSet<TokenType> {
        let mut used = FxHashSet::default();
        for (id, _) in self.live() {
            self.draft.rule(id).walk(|expr| {
                if matches!(expr.kind, ExprKind::Literal(_) | ExprKind::Set(_))
                    && let Some(types) = self.adapted.vocabulary().matched_by(expr)
                {
                    used.extend(types);
                }
            });
        }
        used
    }
}

/// Only the rules on the start rule's side of a lexer are normalized.
fn is_in_scope(draft: &DraftGrammar<'_>, id: RuleId) -> bool {
    draft.rule(id).is_syntax() == draft.rule(draft.start).is_syntax()
}
