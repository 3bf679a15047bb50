//! Finds the identifiers that a grammar's own rules spell, and can keep its keywords out of them.
//!
//! Whoever writes `"var" IDENTIFIER` and `IDENTIFIER = letter+` has a lexer in mind, for which
//! `var` is no identifier. If the user says so, the rule becomes `letter+ - "var"`. Where other
//! lexemes are built on the rule, or it is built on itself, that would also bar `variable`. Each use
//! in a phrase then gets the exception instead.

use std::mem;

use super::{any_expr, is_named, is_word, literal, references};
use crate::grammar::{Alternative, CharSet, Expr, ExprKind, Layer, Relation, Rule, RuleId};
use crate::notation::tokens::keywords;

/// The words by which a rule says that it is a programming language's identifier.
const IDENTIFIER_NAMES: &str = "id ident identifier";
/// A rule with such a name may as well be any word, as in a language of commands.
const WORD_NAMES: &str = "name word variable var";
/// Each identifier takes a walk of the grammar and a copy of the keywords, so no more are sought.
const MOST_IDENTIFIERS: usize = 16;

/// The rules that spell identifiers and could match a keyword. There is at least one.
pub struct Identifiers(Vec<Identifier>);

struct Identifier {
    rule: RuleId,
    /// The keywords that are written in its characters.
    keywords: Vec<String>,
    is_named_so: bool,
    /// Whether a lexeme refers to it, be that itself.
    is_part: bool,
}

impl Identifiers {
    /// The `supplied` tokens are not the file's own, and never match a keyword.
    pub fn of(rules: &[Rule], supplied: &[RuleId]) -> Option<Self> {
        let references = references(rules);
        let mut is_part = vec![false; rules.len()];
        let mut is_in_phrase = vec![false; rules.len()];
        for (from, to) in references.edges() {
            match rules[from].layer {
                Layer::Lexeme => is_part[to] = true,
                Layer::Phrase => is_in_phrase[to] = true,
            }
        }
        let mut all_keywords = keywords(rules);
        all_keywords.sort_unstable();
        all_keywords.dedup();
        let is_own = |at: usize| !supplied.contains(&RuleId::at(at));
        let candidates = (0..rules.len())
            .filter(|at| is_in_phrase[*at] && is_identifier(&rules[*at]) && is_own(*at));
        let mut found = Vec::new();
        for at in candidates.take(MOST_IDENTIFIERS) {
            let characters = characters(at, rules, &references);
            let mut keywords = all_keywords.clone();
            keywords.retain(|keyword| keyword.chars().all(|c| characters.contains(c)));
            found.push(Identifier {
                rule: RuleId::at(at),
                keywords,
                is_named_so: is_named(&rules[at], IDENTIFIER_NAMES),
                is_part: is_part[at],
            });
        }
        found.retain(|identifier| !identifier.keywords.is_empty());
        (!found.is_empty()).then_some(Self(found))
    }

    /// A rule that is called an identifier, and a keyword that it matches. Small letters sort last,
    /// and such a keyword is a better example than a token's name such as `EOF`.
    pub fn doubtful(&self) -> Option<(RuleId, &str)> {
        let identifier = self.0.iter().find(|own| own.is_named_so)?;
        Some((identifier.rule, identifier.keywords.last()?))
    }

    pub fn reserve_keywords(&self, rules: &mut [Rule]) {
        for identifier in &self.0 {
            if identifier.is_part {
                identifier.except_at_uses(rules);
            } else {
                identifier.except_in_rule(&mut rules[identifier.rule.index()]);
            }
        }
    }
}

impl Identifier {
    fn except_in_rule(&self, rule: &mut Rule) {
        let body = Expr::group(mem::take(&mut rule.alternatives), rule.span);
        rule.alternatives = vec![Alternative::of(self.except(body))];
    }

    fn except_at_uses(&self, rules: &mut [Rule]) {
        for phrase in rules.iter_mut().filter(|rule| rule.layer == Layer::Phrase) {
            phrase.rewrite(|expr| {
                if expr.as_rule() == Some(self.rule) {
                    *expr = self.except(expr.clone());
                }
            });
        }
    }

    /// The keywords stand nowhere in the file, so they get the place of `item`.
    fn except(&self, item: Expr) -> Expr {
        let span = item.span;
        let word = |keyword| Alternative::of(Expr::literal(keyword, span));
        let barred = Expr::group(self.keywords.iter().map(word).collect(), span);
        Expr::new(ExprKind::Except(Box::new(item), Box::new(barred)), span)
    }
}

/// Whether `rule` has an exception for keywords that its file does not show.
pub fn has_reserved_words(rule: &Rule) -> bool {
    any_expr(
        rule,
        |expr| matches!(&expr.kind, ExprKind::Except(item, barred) if item.span == barred.span),
    )
}

/// A rule that has a word in it lists its texts, or says itself which it leaves out.
fn is_identifier(rule: &Rule) -> bool {
    rule.layer == Layer::Lexeme
        && (is_named(rule, IDENTIFIER_NAMES) || is_named(rule, WORD_NAMES))
        && !any_expr(rule, |expr| literal(expr).is_some_and(is_word))
}

/// All characters that the texts of the rule `at` can have.
fn characters(at: usize, rules: &[Rule], references: &Relation) -> CharSet {
    let mut ranges = Vec::new();
    for used in references.reachable([at]).ones() {
        rules[used].walk(|expr| add_characters(expr, &mut ranges));
    }
    CharSet::new(ranges)
}

fn add_characters(expr: &Expr, ranges: &mut Vec<(char, char)>) {
    match &expr.kind {
        ExprKind::Literal(text) => ranges.extend(text.chars().map(|c| (c, c))),
        ExprKind::Set(set) => ranges.extend(set.ranges()),
        ExprKind::Pattern(pattern) => pattern
            .shape()
            .walk(&mut |inner| add_characters(inner, ranges)),
        _ => {}
    }
}
