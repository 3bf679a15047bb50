//! Python's words and spellings for exercises.

use super::repr::expression;
use crate::meaning::{Classroom, Value, spelling};

pub const CLASSROOM: Classroom = Classroom {
    noun: "Python expression",
    on_values: "Write a string in quotes, and a float with its point.",
    on_steps: "A condition comes before its branches, and an operand that is not needed is \
        skipped. The brackets around a value go without a step.",
    on_division: "The wrong kind of division is used: `/` keeps the fraction, and `//` rounds down.",
    on_short_circuit: "The short circuit is missed: `and` stops at a false operand, and `or` at a \
        true one.",
    spell,
    ..Classroom::USUAL
};

fn spell(value: &Value) -> Vec<String> {
    let shown = expression(value);
    let others = match value {
        Value::List(items) => {
            return spelling::with_commas(&spelling::rows(items, spell), "[", "]");
        }
        Value::Float(_) => spelling::decimals(&shown),
        Value::Text(_) => vec![in_other_quotes(&shown)],
        _ => Vec::new(),
    };
    let others = others.into_iter().filter(|other| *other != shown);
    [shown.clone()].into_iter().chain(others).collect()
}

/// An escaped quote may stay so, whichever quotes are around it.
fn in_other_quotes(literal: &str) -> String {
    let quote = if literal.starts_with('"') { "'" } else { "\"" };
    let inside = literal[1..literal.len() - 1].replace(quote, &format!("\\{quote}"));
    format!("{quote}{inside}{quote}")
}
