//! Rules in the course of being rewritten.

use rustc_hash::FxHashSet;

use super::Rewritten;
use crate::grammar::{
    Alternative, Expr, ExprKind, Grammar, OperatorOrder, Operators, Relation, Rule, RuleId,
    RuleKind, Semantics,
};
use crate::notation::{Document, Notation};
use crate::source::words::listed;
use crate::source::{Diagnostic, DiagnosticKind, Span};

#[derive(Debug)]
pub struct Draft<'a> {
    pub origin: &'a Grammar,
    pub rules: Vec<Rule>,
    pub start: RuleId,
    /// The rules that are written even if nothing refers to them.
    pub roots: Vec<RuleId>,
    pub losses: Vec<Diagnostic>,
    names: FxHashSet<String>,
}

pub fn reference(rule: RuleId) -> Expr {
    Expr::new(ExprKind::Rule(rule), Span::default())
}

pub fn sequence(items: impl IntoIterator<Item = Expr>) -> Alternative {
    Alternative::new(items.into_iter().collect(), Span::default())
}

pub fn any_of(items: impl IntoIterator<Item = Expr>) -> Expr {
    match <[Expr; 1]>::try_from(items.into_iter().collect::<Vec<_>>()) {
        Ok([only]) => only,
        Err(items) => Expr::group(
            items.into_iter().map(Alternative::of).collect(),
            Span::default(),
        ),
    }
}

impl<'a> Draft<'a> {
    pub fn new(origin: &'a Grammar, start: RuleId) -> Self {
        let (roots, rules): (Vec<RuleId>, Vec<Rule>) =
            origin.rules().map(|(id, rule)| (id, rule.clone())).unzip();
        Self {
            origin,
            names: rules.iter().map(|rule| rule.name.clone()).collect(),
            rules,
            start,
            roots,
            losses: Vec::new(),
        }
    }

    pub fn lose(&mut self, what: impl Into<String>, span: Option<Span>) {
        let warning = Diagnostic {
            span,
            ..Diagnostic::warning(what).of_kind(DiagnosticKind::Loss)
        };
        if self
            .losses
            .iter()
            .all(|earlier| earlier.message != warning.message)
        {
            self.losses.push(warning);
        }
    }

    /// `wanted`, or that with a number if it is taken.
    pub fn fresh_name(&mut self, wanted: &str) -> String {
        let far = self.names.len();
        let mut names = std::iter::once(wanted.to_owned()).chain(
            (2..20)
                .chain(far..)
                .map(|number| format!("{wanted}_{number}")),
        );
        names
            .find(|name| self.names.insert(name.clone()))
            .unwrap_or_default()
    }

    /// A new rule of the same kind as the start rule.
    pub fn add(&mut self, name: &str, alternatives: Vec<Alternative>) -> RuleId {
        let kind = if self.rules[self.start.index()].is_syntax() {
            RuleKind::Syntax
        } else {
            RuleKind::Fragment
        };
        self.add_of_kind(name, kind, alternatives)
    }

    pub fn add_of_kind(
        &mut self,
        name: &str,
        kind: RuleKind,
        alternatives: Vec<Alternative>,
    ) -> RuleId {
        let name = self.fresh_name(name);
        self.rules.push(Rule::new(name, kind, alternatives));
        RuleId::at(self.rules.len() - 1)
    }

    /// Changes every expression of `rules`, parents last.
    pub fn rewrite_in(
        &mut self,
        rules: impl IntoIterator<Item = usize>,
        mut change: impl FnMut(&mut Self, RuleId, &mut Expr),
    ) {
        for at in rules {
            let mut rule = Rule::new(
                "",
                RuleKind::Syntax,
                std::mem::take(&mut self.rules[at].alternatives),
            );
            rule.rewrite(|expr| change(self, RuleId::at(at), expr));
            self.rules[at].alternatives = rule.alternatives;
        }
    }

    /// Changes the rules that will be written. Those added on the way are not visited.
    pub fn rewrite(&mut self, change: impl FnMut(&mut Self, RuleId, &mut Expr)) {
        self.rewrite_in(self.order().into_iter().map(RuleId::index), change);
    }

    pub fn references(&self) -> Relation {
        let edges = self.rules.iter().enumerate().flat_map(|(at, rule)| {
            rule.references()
                .into_iter()
                .map(move |to| (at, to.index()))
        });
        Relation::new(self.rules.len(), edges)
    }

    /// The rules that will be written, the start rule first.
    pub fn order(&self) -> Vec<RuleId> {
        let kept = self
            .references()
            .reachable(self.roots.iter().chain([&self.start]).map(|id| id.index()));
        let mut others: Vec<RuleId> = kept
            .ones()
            .map(RuleId::at)
            .filter(|id| *id != self.start)
            .collect();
        let is_lexers = |id: &RuleId| {
            !self.rules[id.index()].is_syntax() && !self.rules[id.index()].span.range().is_empty()
        };
        // A token that stands for a literal comes before the lexer's own, as the literal did.
        others.sort_by_key(is_lexers);
        if is_lexers(&self.start) {
            others.insert(
                others.partition_point(|id| !is_lexers(id) || *id < self.start),
                self.start,
            );
            return others;
        }
        [self.start].into_iter().chain(others).collect()
    }

    /// The place of the first expression that is `wanted`, in a rule that will be written.
    pub fn find(&self, wanted: impl Fn(&Expr) -> bool) -> Option<Span> {
        let mut found = None;
        self.order().iter().for_each(|id| {
            self.rules[id.index()]
                .walk(|expr| found = found.or_else(|| wanted(expr).then_some(expr.span)))
        });
        found
    }

    pub fn lose_precedence(&mut self) {
        let origin = self.origin;
        let decides = |(id, rule): &(RuleId, &Rule)| {
            rule.is_syntax()
                && Operators::of(*id, rule).is_some_and(|operators| operators.decide_trees())
        };
        let rules: Vec<&Rule> = origin
            .rules()
            .filter(|_| origin.semantics.operators == OperatorOrder::ByAlternative)
            .filter(decides)
            .map(|(_, rule)| rule)
            .collect();
        if let Some(first) = rules.first() {
            let names = listed(rules.iter().map(|rule| format!("`{}`", rule.name)), "and");
            self.lose(
                format!("ANTLR's precedence in {names} is lost: the texts are the same, but they have other trees too"),
                Some(first.name_span),
            );
        }
        self.rules
            .iter_mut()
            .flat_map(|rule| &mut rule.alternatives)
            .for_each(|alternative| alternative.assoc = Default::default());
    }

    pub fn lose_pools(&mut self, target: Notation) {
        let origin = self.origin;
        let lost: Vec<_> = origin
            .default_pools
            .iter()
            .filter(|pool| !target.dialect.keeps_pool(pool))
            .collect();
        let Some(first) = lost.first() else { return };
        let names = lost
            .iter()
            .map(|pool| format!("`{}`", origin.rule(pool.rule).name));
        let names = listed(names, "and");
        let reason = if target.dialect.has_comments() {
            "a `*` could end the comment".to_owned()
        } else {
            format!("{} has no comments", target.title)
        };
        self.lose(
            format!("the `@pool` of {names} is lost, as {reason}: the language is the same, but other texts are generated"),
            Some(first.span),
        );
    }

    /// Warns of indirect left recursion, if the target's own tool refuses that.
    pub fn note_refused_recursion(&mut self, target: Notation) {
        if target.forms.indirect_left_recursion {
            return;
        }
        let tool = target.title;
        let grammar = Grammar::new(self.rules.clone(), Semantics::PLAIN);
        let (edges, written) = (grammar.left_edges(), self.order());
        let indirect =
            Relation::new(edges.size(), edges.edges().filter(|(from, to)| from != to)).cyclic();
        if let Some(rule) = written
            .iter()
            .find(|id| indirect[id.index()])
            .map(|id| &self.rules[id.index()])
        {
            self.lose(
                format!(
                    "`{}` is indirectly left-recursive in the output: gramlab reads that, but {tool} itself refuses it",
                    rule.name
                ),
                None,
            );
        }
    }

    pub fn finish(self) -> Rewritten<'a> {
        Rewritten {
            document: Document {
                origin: self.origin,
                order: self.order(),
                rules: self.rules,
            },
            losses: self.losses,
        }
    }
}

/// A word for what `expr` starts with, to name a rule by.
pub fn hint(rules: &[Rule], expr: &Expr) -> String {
    const SIGNS: &str = "+plus -minus *star /slash ,comma ;semicolon :colon .dot (paren [bracket {brace <less >greater =equals |bar &and !bang ?question \
        #hash @at %percent ^caret ~tilde \"quote 'quote \\backslash _underscore $dollar )close ]close }close";
    let mut word = None;
    expr.walk(&mut |expr| {
        word = word.take().or_else(|| match &expr.kind {
            ExprKind::Rule(rule) if rules[rule.index()].name.contains(char::is_lowercase) => {
                Some(rules[rule.index()].name.clone())
            }
            ExprKind::Rule(rule) if !rules[rule.index()].is_syntax() => {
                Some(rules[rule.index()].name.to_lowercase())
            }
            ExprKind::Rule(rule) => Some(rules[rule.index()].name.clone()),
            ExprKind::Literal(text) if text.starts_with(char::is_alphabetic) => Some(
                text.chars()
                    .take_while(|c| c.is_alphanumeric())
                    .take(20)
                    .collect::<String>()
                    .to_lowercase(),
            ),
            ExprKind::Literal(text) => Some(
                SIGNS
                    .split(' ')
                    .find_map(|entry| entry.strip_prefix(text.chars().next()?))
                    .unwrap_or("text")
                    .to_owned(),
            ),
            ExprKind::Set(set) if set.example().is_some_and(|c| c.is_ascii_digit()) => {
                Some("digit".to_owned())
            }
            ExprKind::Set(_) | ExprKind::Pattern(_) | ExprKind::AnyTokenBut(_) => {
                Some("char".to_owned())
            }
            ExprKind::Eof => Some("end".to_owned()),
            _ => None,
        });
    });
    word.map_or_else(
        || "empty".to_owned(),
        |word: String| word.trim_end_matches('_').chars().take(48).collect(),
    )
}
