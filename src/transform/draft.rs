//! A grammar in the course of being rewritten.

use std::fmt::Display;
use std::mem;

use super::loss::{Loss, LossKind};
use crate::grammar::plain::names::{self, Names};
use crate::grammar::{
    Alternative, CharSet, DeclaredPrecedence, Expr, ExprKind, Grammar, Relation, Rule, RuleId,
    RuleKind,
};
use crate::notation::{Document, MeaningComments};
use crate::source::Span;

/// A grammar that is ready to be written.
#[derive(Debug)]
pub struct Rewritten<'a> {
    pub document: Document<'a>,
    pub losses: Vec<Loss>,
}

#[derive(Clone, Debug)]
pub struct DraftGrammar<'a> {
    pub origin: &'a Grammar,
    /// The rules of `origin` keep their ids, and new ones come after them. A rule is dropped by no
    /// longer referring to it.
    pub rules: Vec<Rule>,
    pub start: RuleId,
    /// The rules that are written even if nothing refers to them.
    pub roots: Vec<RuleId>,
    pub precedence: DeclaredPrecedence,
    /// The rules that the written grammar names as skipped.
    pub skipped: Vec<RuleId>,
    /// Whether the result is to skip spaces by itself, whatever its notation usually does.
    pub skips_spaces: bool,
    /// The rule that takes what a lexer skipped, once that lexer is merged into the rules.
    pub gap: Option<RuleId>,
    pub meaning: Option<MeaningComments>,
    losses: Vec<Loss>,
    names: Names,
}

pub fn reference(rule: RuleId) -> Expr {
    Expr::new(ExprKind::Rule(rule), Span::default())
}

pub fn set_of(set: CharSet, span: Span) -> Expr {
    Expr::new(ExprKind::Set(set), span)
}

pub fn sequence(items: impl IntoIterator<Item = Expr>) -> Alternative {
    Alternative::new(items.into_iter().collect(), Span::default())
}

/// A choice of `items`, without brackets if there is just one.
pub fn any_of(items: impl IntoIterator<Item = Expr>) -> Expr {
    match <[Expr; 1]>::try_from(Vec::from_iter(items)) {
        Ok([only]) => only,
        Err(items) => {
            let alternatives = items.into_iter().map(Alternative::of).collect();
            Expr::group(alternatives, Span::default())
        }
    }
}

impl<'a> DraftGrammar<'a> {
    pub fn new(origin: &'a Grammar, start: RuleId) -> Self {
        let rules: Vec<Rule> = origin.rules().map(|(_, rule)| rule.clone()).collect();
        Self {
            origin,
            start,
            roots: origin.rules().map(|(id, _)| id).collect(),
            precedence: origin.precedence.clone(),
            skipped: Vec::new(),
            skips_spaces: false,
            gap: None,
            meaning: None,
            losses: Vec::new(),
            names: Names::of(&rules),
            rules,
        }
    }

    pub fn rule(&self, id: RuleId) -> &Rule {
        &self.rules[id.index()]
    }

    pub fn rule_mut(&mut self, id: RuleId) -> &mut Rule {
        &mut self.rules[id.index()]
    }

    /// The id that the next new rule gets, so that it can refer to itself.
    pub fn next_id(&self) -> RuleId {
        RuleId::at(self.rules.len())
    }

    /// The rules from `first` to the newest, whether or not they will be written.
    pub fn ids_from(&self, first: RuleId) -> Vec<RuleId> {
        (first.index()..self.rules.len()).map(RuleId::at).collect()
    }

    /// Notes a loss, unless the same has been noted at an earlier place.
    pub fn lose(&mut self, kind: LossKind, span: Option<Span>) {
        if self.losses.iter().all(|earlier| earlier.kind != kind) {
            self.losses.push(Loss { kind, span });
        }
    }

    /// A word for what `expr` starts with, to name a helper by.
    pub fn first_word(&self, expr: &Expr) -> String {
        names::first_word(|id| self.rule(id), expr)
    }

    /// A new rule that is matched on the same level as the start rule.
    pub fn add(&mut self, name: impl Display, alternatives: Vec<Alternative>) -> RuleId {
        let kind = if self.rule(self.start).is_syntax() {
            RuleKind::Syntax
        } else {
            RuleKind::Fragment
        };
        self.add_of_kind(name, kind, alternatives)
    }

    pub fn add_of_kind(
        &mut self,
        name: impl Display,
        kind: RuleKind,
        alternatives: Vec<Alternative>,
    ) -> RuleId {
        let id = self.next_id();
        let name = self.names.fresh(name);
        self.rules.push(Rule::new(name, kind, alternatives));
        id
    }

    /// Changes every expression of `rules`, parents last. `change` is told the rule that it is in,
    /// whose alternatives are away from the draft for that time.
    pub fn rewrite_in(
        &mut self,
        rules: &[RuleId],
        mut change: impl FnMut(&mut Self, RuleId, &mut Expr),
    ) {
        for &id in rules {
            let mut alternatives = mem::take(&mut self.rule_mut(id).alternatives);
            for item in alternatives.iter_mut().flat_map(|own| &mut own.items) {
                item.rewrite(&mut |expr| change(self, id, expr));
            }
            self.rule_mut(id).alternatives = alternatives;
        }
    }

    /// Changes the rules that will be written. Those added on the way are not visited.
    pub fn rewrite(&mut self, change: impl FnMut(&mut Self, RuleId, &mut Expr)) {
        self.rewrite_in(&self.order(), change);
    }

    pub fn references(&self) -> Relation {
        let mut edges = Vec::new();
        for (from, rule) in self.rules.iter().enumerate() {
            edges.extend(rule.references().iter().map(|to| (from, to.index())));
        }
        Relation::new(self.rules.len(), edges)
    }

    /// The rules that will be written, the start rule first.
    ///
    /// The order of a written lexer's rules is part of their meaning, so they keep it and come
    /// last. A new token that stands for a literal thus comes before them, as the literal did.
    pub fn order(&self) -> Vec<RuleId> {
        let roots = self.roots.iter().chain([&self.start]);
        let kept = self.references().reachable(roots.map(|id| id.index()));
        let mut order: Vec<RuleId> = kept.ones().map(RuleId::at).collect();
        order.sort_by_key(|id| {
            let rule = self.rule(*id);
            let is_written_lexers = !rule.is_syntax() && !rule.span.range().is_empty();
            (is_written_lexers, is_written_lexers || *id != self.start)
        });
        order
    }

    /// All the rules, with those emptied that will not be written, as their literals are no tokens.
    pub fn kept_rules(&self) -> Vec<Rule> {
        let emptied = |rule: &Rule| Rule::new(&rule.name, rule.kind, Vec::new());
        let mut rules: Vec<Rule> = self.rules.iter().map(emptied).collect();
        for id in self.order() {
            rules[id.index()] = self.rule(id).clone();
        }
        rules
    }

    /// The place of the first expression that is `wanted`, in a rule that will be written.
    pub fn find(&self, wanted: impl Fn(&Expr) -> bool) -> Option<Span> {
        let mut rules = self.order().into_iter();
        rules.find_map(|id| find_in(self.rule(id), &wanted))
    }

    pub fn finish(self) -> Rewritten<'a> {
        Rewritten {
            document: Document {
                origin: self.origin,
                order: self.order(),
                rules: self.rules,
                skips_spaces: self.skips_spaces,
                precedence: self.precedence,
                skipped: self.skipped,
                meaning: self.meaning,
            },
            losses: self.losses,
        }
    }
}

/// The place of the first expression of `rule` that is `wanted`.
pub fn find_in(rule: &Rule, wanted: impl Fn(&Expr) -> bool) -> Option<Span> {
    let mut found = None;
    rule.walk(|expr| {
        if found.is_none() && wanted(expr) {
            found = Some(expr.span);
        }
    });
    found
}
