//! The rules whose texts are single characters, and among them the alphabets that tokens are
//! spelled in.

use super::{alphanumerics, is_named};
use crate::grammar::{Alternative, CharSet, Expr, ExprKind, Rule, RuleId};

/// A choice of this many letters or digits is an alphabet, whatever its name. Fewer may be
/// variables.
const SMALLEST_ALPHABET: usize = 8;
/// The words by which a smaller choice says that it is one.
const ALPHABET_NAMES: &str =
    "letter digit alpha char character bit hex alnum upper lower vowel consonant";

pub struct Alphabets {
    /// For each rule whose texts are single characters, those characters.
    classes: Vec<Option<CharSet>>,
    is_alphabet: Vec<bool>,
}

impl Alphabets {
    /// `components` has each rule after those that it uses.
    pub fn of(rules: &[Rule], components: &[Vec<usize>]) -> Self {
        let mut found = Self {
            classes: vec![None; rules.len()],
            is_alphabet: vec![false; rules.len()],
        };
        for &at in components.iter().flatten() {
            let rule = &rules[at];
            let class = found.class_of_choice(&rule.alternatives);
            let size = class.as_ref().map_or(0, alphanumerics);
            let holds_alphabet = rule.references().into_iter().any(|other| found.has(other));
            let is_said_to_be = holds_alphabet || is_named(rule, ALPHABET_NAMES);
            found.is_alphabet[at] = size >= SMALLEST_ALPHABET || size > 0 && is_said_to_be;
            found.classes[at] = class;
        }
        found
    }

    pub fn has(&self, rule: RuleId) -> bool {
        self.is_alphabet[rule.index()]
    }

    pub fn is_class(&self, rule: RuleId) -> bool {
        self.classes[rule.index()].is_some()
    }

    fn class_of_choice(&self, choice: &[Alternative]) -> Option<CharSet> {
        let mut ranges = Vec::new();
        for alternative in choice {
            let [only] = &alternative.items[..] else {
                return None;
            };
            ranges.extend(self.class_of(only)?.ranges());
        }
        Some(CharSet::new(ranges))
    }

    /// The characters of `expr`, if each of its texts is one.
    pub fn class_of(&self, expr: &Expr) -> Option<CharSet> {
        match &expr.kind {
            ExprKind::Literal(text) => text.parse().ok().map(CharSet::single),
            ExprKind::Set(set) => Some(set.clone()),
            ExprKind::Pattern(pattern) => self.class_of(pattern.shape()),
            ExprKind::Rule(rule) => self.classes[rule.index()].clone(),
            ExprKind::Group(group) => self.class_of_choice(group),
            ExprKind::Except(item, _) => self.class_of(item),
            _ => None,
        }
    }

    /// Whether `expr` is characters of an alphabet: one, or several, or perhaps none.
    pub fn is_characters(&self, expr: &Expr) -> bool {
        let is_large = || {
            self.class_of(expr)
                .is_some_and(|set| alphanumerics(&set) >= SMALLEST_ALPHABET)
        };
        let is_characters =
            |own: &Alternative| matches!(&own.items[..], [only] if self.is_characters(only));
        match &expr.kind {
            ExprKind::Rule(rule) => self.has(*rule),
            ExprKind::Repeat(item, ..) | ExprKind::Times(item, _) | ExprKind::Except(item, _) => {
                self.is_characters(item)
            }
            ExprKind::Set(set) => alphanumerics(set) > 1,
            ExprKind::Group(group) => group.iter().any(is_characters) || is_large(),
            _ => is_large(),
        }
    }
}
