//! BSL as the first weeks of How to Design Programs use it. A generated list holds numbers.

mod binding;
mod given;
mod programs;
mod signatures;

use super::calls::Apply;
use super::control::{Cond, Connective, If};
use super::definitions::Define;
use super::{BOOLEAN, Bsl, CHARACTER, LIST, NUMBER, POSN, STRING, literals};
use crate::meaning::course::{Binding, Course, Renaming, Signature, USUAL};
use crate::meaning::terms::{Term, TermId, TermKind, Terms};
use crate::meaning::value::{Fraction, Items};
use crate::meaning::{Scope, Value};
use crate::tree::AbstractTree;

/// A variable is at most this, so that products stay small.
const GREATEST_VARIABLE: i64 = 9;

/// Brackets are tokens too, so this is about as many operators as other languages have.
const SPREAD: u32 = 16;

const NAMES: &[(&str, &str)] = &[
    ("x", NUMBER),
    ("y", NUMBER),
    ("n", NUMBER),
    ("a", NUMBER),
    ("b", NUMBER),
    ("s", STRING),
    ("word", STRING),
    ("done?", BOOLEAN),
    ("items", LIST),
    ("p", POSN),
];

impl Course for Bsl {
    fn types(&self) -> &'static [(&'static str, u64)] {
        &[
            (NUMBER, 4 * USUAL),
            (BOOLEAN, 2 * USUAL),
            (STRING, USUAL),
            (LIST, USUAL / 2),
            (POSN, USUAL / 8),
            (CHARACTER, USUAL / 8),
        ]
    }

    fn spread(&self) -> u32 {
        SPREAD
    }

    fn number_types(&self) -> &'static [&'static str] {
        &[NUMBER]
    }

    fn signatures(&self, given: &Scope) -> Vec<Signature> {
        let mut all = given::signatures(given);
        all.extend(signatures::of_expressions(given));
        all.extend(programs::signatures(given));
        all
    }

    fn literals(&self) -> &'static [&'static str] {
        &[
            "0",
            "1",
            "2",
            "3",
            "4",
            "5",
            "6",
            "7",
            "8",
            "9",
            "10",
            "#true",
            "#false",
            "\"hi\"",
            "\"red\"",
            "\"apple\"",
            "#\\a",
            "#\\b",
            "'()",
        ]
    }

    fn names(&self) -> &'static [(&'static str, &'static str)] {
        NAMES
    }

    fn values(&self, type_name: &str) -> Vec<Value> {
        values(type_name)
    }

    fn declaration(&self, name: &str, value: &Value) -> String {
        format!("(define {name} {})", literals::show(value))
    }

    fn definition_for(&self, word: &str) -> Option<&'static str> {
        signatures::definition_for(word)
    }

    fn dull_parts(&self, terms: &Terms) -> u32 {
        terms
            .iter()
            .filter(|(_, term)| is_dull(terms, term))
            .count() as u32
    }

    fn bind(&self, tree: &AbstractTree, given: &Scope, names: &mut dyn Renaming) -> Binding {
        binding::bind(tree, given, names)
    }
}

/// Whether a term asks what is written out, as `(if #true 1 2)` and `(< x x)` do, or defines an alias.
fn is_dull(terms: &Terms, term: &Term) -> bool {
    let is_literal = |id: &TermId| matches!(terms[*id].kind, TermKind::Literal(_));
    let name = |id: &TermId| terms[*id].name();
    if term.operation::<If>().is_some() || term.operation::<Cond>().is_some() {
        let mut clauses = term.operands.chunks_exact(2);
        return clauses.any(|clause| is_literal(&clause[0]));
    }
    let function = term.operation::<Apply>().map(|own| &*own.name);
    match (function, &term.operands[..]) {
        (Some("not" | "length"), [only]) => is_literal(only),
        (Some("+" | "*"), _) => false,
        (Some(_), [first, second]) => name(first).is_some() && name(first) == name(second),
        (_, [_, later @ ..]) if term.operation::<Connective>().is_some() => {
            later.iter().any(is_literal)
        }
        (_, [value]) => term.operation::<Define>().is_some() && name(value).is_some(),
        _ => false,
    }
}

fn whole(number: i64) -> Value {
    Value::Fraction(Fraction::from_integer(number.into()))
}

fn values(type_name: &str) -> Vec<Value> {
    let items = |numbers: &[i64]| Items::new(numbers.iter().copied().map(whole)).ok();
    match type_name {
        NUMBER => (1..=GREATEST_VARIABLE).map(whole).collect(),
        BOOLEAN => [true, false].map(Value::Truth).into(),
        STRING => ["tree", "sun", "hello", "blue", "go"]
            .map(|word| Value::Text(word.into()))
            .into(),
        CHARACTER => ['a', 'k', 'B', '3'].map(Value::Character).into(),
        LIST => [&[3, 1][..], &[2, 7, 4], &[5, 8], &[6, 0, 9]]
            .into_iter()
            .filter_map(items)
            .map(Value::List)
            .collect(),
        POSN => [&[3, 4][..], &[1, 2], &[5, 0], &[8, 6]]
            .into_iter()
            .filter_map(items)
            .map(|fields| Value::Structure(POSN.into(), fields))
            .collect(),
        _ => Vec::new(),
    }
}
