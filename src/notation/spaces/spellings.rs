//! The rules that spell a name or a number.
//!
//! Such a rule is plain: it has no word, bracket or operator, nor has any rule that it uses. And it
//! puts characters side by side, as `letter { digit }` and `digit number` do, or builds a number
//! from such parts, as `int "." int` does. `name "." name` is plain too, but may have spaces.

use super::alphabets::Alphabets;
use super::{alphanumerics, any_expr, is_named, is_word, literal};
use crate::grammar::{Alternative, Expr, ExprKind, Layer, Repeat, Rule, RuleId};

/// No name or number takes more rules that refer to each other than this.
pub const LARGEST_SPELLING: usize = 4;
/// The words by which a rule says that it is a number, or a part of one.
const NUMBER_NAMES: &str = "number num integer int real float double decimal fraction frac \
    numeral literal lit digit mantissa sequence";
/// These parts of a number start with a letter.
const EXPONENT_NAMES: &str = "exponent scale";
const IDENTIFIER_NAMES: &str = "id ident identifier name word";
/// The signs that may stand within a name or a number.
const JOINERS: &str = "_.-+'$?!#@";

#[derive(Clone, Copy, Default)]
struct Facts {
    is_plain: bool,
    is_spelling: bool,
    starts_with_letter: bool,
}

pub struct Spellings<'a> {
    rules: &'a [Rule],
    alphabets: &'a Alphabets,
    facts: Vec<Facts>,
}

/// A rule that is being judged, with those that it is in a cycle with.
struct Candidate<'a> {
    id: RuleId,
    cycle: &'a [usize],
    is_number: bool,
    is_identifier: bool,
}

impl<'a> Spellings<'a> {
    /// `components` has each rule after those that it uses.
    pub fn of(rules: &'a [Rule], components: &[Vec<usize>], alphabets: &'a Alphabets) -> Self {
        let mut found = Self {
            rules,
            alphabets,
            facts: vec![Facts::default(); rules.len()],
        };
        for cycle in components
            .iter()
            .filter(|cycle| cycle.len() <= LARGEST_SPELLING)
        {
            let is_plain = cycle.iter().all(|at| found.is_plain(*at, cycle));
            for &at in cycle {
                found.facts[at].is_plain = is_plain;
                found.facts[at].starts_with_letter =
                    found.choice_starts_with_letter(&rules[at].alternatives);
            }
            let spells = is_plain && cycle.iter().any(|at| found.spells(*at, cycle));
            for &at in cycle {
                found.facts[at].is_spelling = spells || rules[at].layer == Layer::Lexeme;
            }
        }
        found
    }

    pub fn has(&self, rule: RuleId) -> bool {
        self.facts[rule.index()].is_spelling
    }

    pub fn is_number(&self, rule: RuleId) -> bool {
        self.has(rule) && !self.facts[rule.index()].starts_with_letter
    }

    fn is_plain(&self, at: usize, cycle: &[usize]) -> bool {
        let is_joiner = |c: char| c.is_alphanumeric() || JOINERS.contains(c);
        let is_foreign = |expr: &Expr| match &expr.kind {
            ExprKind::Literal(text) => is_word(text) || !text.chars().all(is_joiner),
            ExprKind::Set(set) => alphanumerics(set) == 0 && !set.chars().all(is_joiner),
            ExprKind::Rule(other) => {
                !self.facts[other.index()].is_plain && !cycle.contains(&other.index())
            }
            _ => false,
        };
        self.alphabets.has(RuleId::at(at)) || !any_expr(&self.rules[at], is_foreign)
    }

    fn choice_starts_with_letter(&self, choice: &[Alternative]) -> bool {
        let mut firsts = choice.iter().filter_map(|own| own.items.first());
        firsts.any(|first| self.starts_with_letter(first))
    }

    fn starts_with_letter(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Rule(rule) => self.facts[rule.index()].starts_with_letter,
            ExprKind::Group(group) => self.choice_starts_with_letter(group),
            ExprKind::Repeat(item, ..) | ExprKind::Times(item, _) | ExprKind::Except(item, _) => {
                self.starts_with_letter(item)
            }
            ExprKind::Pattern(pattern) => self.starts_with_letter(pattern.shape()),
            ExprKind::Literal(text) => text.starts_with(char::is_alphabetic),
            ExprKind::Set(set) => ('A'..='z').any(|c| c.is_alphabetic() && set.contains(c)),
            _ => false,
        }
    }

    fn spells(&self, at: usize, cycle: &[usize]) -> bool {
        let rule = &self.rules[at];
        let is_number = is_named(rule, NUMBER_NAMES) && !self.facts[at].starts_with_letter;
        let candidate = Candidate {
            id: RuleId::at(at),
            cycle,
            is_number: is_number || is_named(rule, EXPONENT_NAMES),
            is_identifier: is_named(rule, IDENTIFIER_NAMES),
        };
        if is_sum(rule, &candidate) {
            return false;
        }
        let has_run = |choice: &[Alternative]| {
            let mut pairs = choice.iter().flat_map(|own| own.items.windows(2));
            pairs.any(|pair| self.are_joined(&pair[0], &pair[1], &candidate))
        };
        let is_run = |expr: &Expr| match &expr.kind {
            ExprKind::Repeat(round, Repeat::Star | Repeat::Plus, _) | ExprKind::Times(round, _) => {
                self.alphabets.is_characters(round)
            }
            ExprKind::Group(group) => has_run(group),
            _ => false,
        };
        has_run(&rule.alternatives) || any_expr(rule, is_run)
    }

    /// Whether two neighbours show that no space is meant between them.
    fn are_joined(&self, one: &Expr, other: &Expr, rule: &Candidate<'_>) -> bool {
        let has_characters =
            self.alphabets.is_characters(one) || self.alphabets.is_characters(other);
        let [one_spells, other_spells] = [one, other].map(|expr| self.is_spelled(expr, rule));
        if rule.is_number {
            return one_spells || other_spells;
        }
        if rule.is_identifier {
            return has_characters;
        }
        let is_fraction =
            literal(one) == Some(".") && other_spells && !self.starts_with_letter(other);
        is_fraction || has_characters && one_spells && other_spells && !is_loop_of_several(other)
    }

    /// Whether `expr` holds characters, or a rule that spells with them.
    fn is_spelled(&self, expr: &Expr, rule: &Candidate<'_>) -> bool {
        let mut is_spelled = self.alphabets.is_characters(expr);
        expr.walk(&mut |inner| {
            is_spelled |= inner
                .as_rule()
                .is_some_and(|other| self.has(other) || rule.cycle.contains(&other.index()));
        });
        is_spelled
    }
}

/// `digit { "+" digit }` is a sum of digits, and no number.
fn is_loop_of_several(expr: &Expr) -> bool {
    let ExprKind::Repeat(round, ..) = &expr.kind else {
        return false;
    };
    matches!(&round.kind, ExprKind::Group(group) if group.iter().all(|own| own.items.len() > 1))
}

/// Nor is `sum "+" digit`, or a rule in a cycle of expressions.
fn is_sum(rule: &Rule, candidate: &Candidate<'_>) -> bool {
    let adds_to_itself = |own: &Alternative| {
        own.items.len() > 2
            && own
                .items
                .iter()
                .any(|item| item.as_rule() == Some(candidate.id))
            && own
                .items
                .iter()
                .any(|item| matches!(literal(item), Some("+" | "-")))
    };
    !candidate.is_identifier
        && (candidate.cycle.len() > 1 || rule.alternatives.iter().any(adds_to_itself))
}
