//! Java's words and spellings for exercises.

use super::show::expression;
use crate::meaning::{Classroom, Value, spelling};

pub const CLASSROOM: Classroom = Classroom {
    noun: "Java expression",
    on_values: "Write a String or a char in its quotes, and a double with its point.",
    on_steps: "An operand that is not needed is skipped, and an array keeps its name. The brackets \
        around a value go without a step. Types are checked before the first step.",
    on_division: "The wrong kind of division is used: `/` drops the fraction between two ints, and \
        keeps it if one is a double.",
    on_short_circuit: "The short circuit is missed: `&&` stops at `false`, and `||` at `true`.",
    spell,
    ..Classroom::USUAL
};

/// An array may also be written as in its declaration.
const ARRAY_OPENINGS: [&str; 3] = ["new int[] {", "new int[]{", "{"];

fn spell(value: &Value) -> Vec<String> {
    match value {
        Value::Float(_) => spelling::decimals(&expression(value)),
        Value::List(items) => {
            let rows = spelling::rows(items, |item| vec![expression(item)]);
            let spelled = |open| spelling::with_commas(&rows, open, "}");
            ARRAY_OPENINGS.into_iter().flat_map(spelled).collect()
        }
        _ => Vec::new(),
    }
}
