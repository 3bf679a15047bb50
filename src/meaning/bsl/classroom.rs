//! BSL's words and spellings for exercises.

use super::literals::show;
use crate::meaning::{Classroom, Value, spelling};

pub const CLASSROOM: Classroom = Classroom {
    noun: "BSL expression",
    on_values: "Write a value as BSL does, with a string in quotes and a fraction in lowest terms.",
    on_steps: "A call of a defined function steps to its body, with the arguments in place of the \
        parameters. A question is evaluated before its answers, and an operand that is not needed \
        is skipped.",
    on_associativity: "The arguments are combined from the right, as if `(- a b c)` were \
        `(- a (- b c))`. BSL starts at the left.",
    on_division: "The wrong kind of division is used: `/` is exact, and `quotient` drops the \
        remainder.",
    on_short_circuit: "The short circuit is missed: `and` stops at the first `#false`, and `or` at \
        the first `#true`.",
    spell,
    ..Classroom::USUAL
};

fn spell(value: &Value) -> Vec<String> {
    match value {
        Value::Truth(true) => ["#true", "#t", "true"].map(str::to_owned).into(),
        Value::Truth(false) => ["#false", "#f", "false"].map(str::to_owned).into(),
        Value::List(items) => {
            let rows = spelling::rows(items, spell);
            rows.iter().flat_map(|row| lists(row)).collect()
        }
        Value::Structure(name, fields) => {
            let rows = spelling::rows(fields, spell);
            let constructor = format!("make-{name}");
            rows.iter().map(|row| call(&constructor, row)).collect()
        }
        _ => match value.as_fraction() {
            Some(number) => spelling::exact(&number),
            None => vec![show(value)],
        },
    }
}

fn lists(items: &[String]) -> [String; 3] {
    let opened: String = items.iter().map(|item| format!("(cons {item} ")).collect();
    let closed = ")".repeat(items.len());
    [
        format!("{opened}'(){closed}"),
        format!("{opened}empty{closed}"),
        call("list", items),
    ]
}

fn call(function: &str, arguments: &[String]) -> String {
    let arguments: String = arguments.iter().map(|own| format!(" {own}")).collect();
    format!("({function}{arguments})")
}
