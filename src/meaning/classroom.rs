//! What an exercise needs of a language: its words for students, the ways in which they may write a
//! value, and the declarations that a text uses.

use std::collections::BTreeSet;

use super::language::Authority;
use super::{Answer, Meaning, Misreading, Scope, Value, own_grammar};
use crate::tree::{AbstractTree, Tree};

/// In its sentences, code stands between backticks.
#[derive(Clone, Copy, Debug)]
pub struct Classroom {
    /// What a text is called.
    pub noun: &'static str,
    /// How to write a value, if there is any doubt.
    pub on_values: &'static str,
    /// What counts as a step, beyond what does in every language.
    pub on_steps: &'static str,
    /// What a student has done wrong, for each misreading.
    pub on_precedence: &'static str,
    pub on_associativity: &'static str,
    pub on_division: &'static str,
    pub on_short_circuit: &'static str,
    /// Whether a text whose names are declared can be without a value.
    pub can_fail: bool,
    /// Whether an operand can go without being evaluated.
    pub can_skip: bool,
    /// The right ways to write a value, besides that of `Language::show`.
    pub(super) spell: fn(&Value) -> Vec<String>,
}

impl Classroom {
    pub(super) const USUAL: Self = Self {
        noun: "expression",
        on_values: "",
        on_steps: "",
        on_precedence: "Precedence is ignored: the operators are applied from left to right.",
        on_associativity: "Operators of one level are grouped from the wrong side.",
        on_division: "The wrong kind of division is used.",
        on_short_circuit: "The short circuit is missed: the operand that would fail is skipped.",
        can_fail: true,
        can_skip: true,
        spell: |_| Vec::new(),
    };

    pub fn feedback(&self, misreading: Misreading) -> &'static str {
        match misreading {
            Misreading::PrecedenceIgnored => self.on_precedence,
            Misreading::WrongAssociativity => self.on_associativity,
            Misreading::WrongDivision => self.on_division,
            Misreading::NoShortCircuit => self.on_short_circuit,
        }
    }
}

impl Meaning {
    pub fn classroom(&self) -> Classroom {
        let own = self.language.classroom();
        if self.formulas.is_empty() {
            return own;
        }
        // Formulas make it another language, in which anything may fail or be skipped.
        Classroom {
            on_values: own.on_values,
            spell: own.spell,
            ..Classroom::USUAL
        }
    }

    /// Whether students can know how its operators group without seeing the grammar.
    pub fn is_real_language(&self) -> bool {
        self.language.authority() == Authority::Language && self.formulas.is_empty()
    }

    /// The value of a text, if it has one.
    pub fn value_of(&self, tree: &Tree, scope: &Scope) -> Option<Value> {
        let abstracted = self.abstraction.apply(tree);
        let terms = self.terms(&abstracted, tree.text().into()).ok()?;
        self.run(&terms, scope).outcome.ok()
    }

    /// The ways in which a right student may type `value`, the usual one first.
    pub fn spellings(&self, value: &Value) -> Vec<String> {
        let mut spellings = vec![self.answer(value).value];
        for other in (self.classroom().spell)(value) {
            if !spellings.contains(&other) {
                spellings.push(other);
            }
        }
        spellings
    }

    /// Whether a student could take two answers for the same, as `3` and `3.0`.
    pub fn are_alike(&self, one: &Answer, other: &Answer, scope: &Scope) -> bool {
        let read = |own: &Answer| own_grammar::evaluate(self.language, &own.value, scope);
        one.value == other.value
            || matches!((read(one), read(other)), (Ok(a), Ok(b)) if are_equal(&a, &b))
    }

    /// For each declaration, whether the text uses it, or a declaration that the text uses does.
    pub fn needed(&self, given: &[String], tree: &AbstractTree) -> Vec<bool> {
        let symbols = tree.symbols();
        let mut users: Vec<&str> = Vec::new();
        let mut needed = vec![false; given.len()];
        for (at, names) in self.new_names(given).iter().enumerate().rev() {
            let is_used = |name: &String| {
                symbols.contains(&name.as_str()) || users.iter().any(|own| has_word(own, name))
            };
            // One that brings no new name changes an old one, which may be any.
            needed[at] = names.is_empty() || names.iter().any(is_used);
            if needed[at] {
                users.push(&given[at]);
            }
        }
        needed
    }

    /// The names that each declaration adds to those before it.
    fn new_names(&self, given: &[String]) -> Vec<Vec<String>> {
        let mut scope = Scope::default();
        let mut known = BTreeSet::new();
        let mut all = Vec::new();
        for text in given {
            let declared = self.language.declare(text, &mut scope);
            debug_assert!(declared.is_ok(), "they have been declared before");
            let names = scope.iter().map(|(name, _)| name.to_owned());
            let new: Vec<String> = names.filter(|name| !known.contains(name)).collect();
            known.extend(new.iter().cloned());
            all.push(new);
        }
        all
    }
}

fn are_equal(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::List(a), Value::List(b)) => {
            a.len() == b.len() && a.iter().zip(b.iter()).all(|(a, b)| are_equal(a, b))
        }
        _ => {
            a == b
                || a.as_fraction()
                    .is_some_and(|own| Some(own) == b.as_fraction())
        }
    }
}

fn has_word(text: &str, word: &str) -> bool {
    text.match_indices(word).any(|(at, _)| {
        !text[..at].ends_with(char::is_alphanumeric)
            && !text[at + word.len()..].starts_with(char::is_alphanumeric)
    })
}
