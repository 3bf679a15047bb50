//! BSL as the first weeks of How to Design Programs use it. A generated list holds numbers.

mod given;
mod signatures;

use super::{BOOLEAN, Bsl, CHARACTER, LIST, NUMBER, POSN, STRING, literals};
use crate::meaning::course::{Course, Signature, USUAL};
use crate::meaning::value::{Fraction, Items};
use crate::meaning::{Scope, Value};

/// A variable is at most this, so that products stay small.
const GREATEST_VARIABLE: i64 = 9;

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

    fn number_types(&self) -> &'static [&'static str] {
        &[NUMBER]
    }

    fn signatures(&self, given: &Scope) -> Vec<Signature> {
        let mut all = given::signatures(given);
        all.extend(signatures::of_expressions(given));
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
        &[
            ("x", NUMBER),
            ("y", NUMBER),
            ("n", NUMBER),
            ("a", NUMBER),
            ("b", NUMBER),
            ("s", STRING),
            ("word", STRING),
            ("name", STRING),
            ("done?", BOOLEAN),
            ("open?", BOOLEAN),
            ("items", LIST),
            ("nums", LIST),
            ("p", POSN),
            ("c", CHARACTER),
        ]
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
