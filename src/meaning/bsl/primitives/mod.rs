//! The functions that BSL brings with it, in a table for each type.

mod arguments;
mod lists;
mod numbers;
mod strings;

use super::POSN;
use super::calls::Arity::{self, AtLeast, Exactly};
use super::definitions::{construct, is_structure, select};
use super::literals::excerpt;
use crate::meaning::reading::MOST_SHOWN;
use crate::meaning::value::Fraction;
use crate::meaning::{Fault, Value};
use crate::source::words::{clipped, visible};
pub use arguments::Arguments;

type Outcome = Result<Value, Fault>;

#[derive(Debug)]
pub struct Primitive {
    pub name: &'static str,
    pub arity: Arity,
    /// It is given as many arguments as `arity` allows.
    pub apply: fn(&Arguments<'_>) -> Outcome,
}

const fn primitive(
    name: &'static str,
    arity: Arity,
    apply: fn(&Arguments<'_>) -> Outcome,
) -> Primitive {
    Primitive { name, arity, apply }
}

const fn unary(name: &'static str, apply: fn(&Arguments<'_>) -> Outcome) -> Primitive {
    primitive(name, Exactly(1), apply)
}

const fn binary(name: &'static str, apply: fn(&Arguments<'_>) -> Outcome) -> Primitive {
    primitive(name, Exactly(2), apply)
}

pub fn all() -> impl Iterator<Item = &'static Primitive> {
    let tables = [numbers::TABLE, strings::TABLE, lists::TABLE, TABLE];
    tables.into_iter().flatten()
}

const TABLE: &[Primitive] = &[
    unary("boolean?", |a| truth(matches!(a.value(0), Value::Truth(_)))),
    unary("false?", |a| truth(*a.value(0) == Value::Truth(false))),
    unary("not", |a| truth(!a.boolean(0)?)),
    binary("boolean=?", |a| truth(a.boolean(0)? == a.boolean(1)?)),
    unary("boolean->string", |a| text(format!("#{}", a.boolean(0)?))),
    binary("equal?", |a| truth(a.value(0) == a.value(1))),
    // The subset has no way to make a symbol.
    unary("symbol?", |_| truth(false)),
    unary("struct?", |a| {
        truth(matches!(a.value(0), Value::Structure(..)))
    }),
    binary("make-posn", |a| construct(POSN, a)),
    unary("posn?", |a| Ok(is_structure(POSN, a))),
    unary("posn-x", |a| select(POSN, 0, a)),
    unary("posn-y", |a| select(POSN, 1, a)),
    primitive("error", AtLeast(0), error),
];

fn error(arguments: &Arguments<'_>) -> Outcome {
    let in_words = |value: &Value| match value {
        Value::Text(text) => text.to_string(),
        _ => excerpt(value),
    };
    let words = String::from_iter(arguments.values().map(in_words));
    let words = visible(&clipped(&words, 2 * MOST_SHOWN));
    Err(Fault::run(format!("`error` is called: {words}")))
}

fn truth(truth: bool) -> Outcome {
    Ok(Value::Truth(truth))
}

fn text(text: impl AsRef<str>) -> Outcome {
    Ok(Value::Text(text.as_ref().into()))
}

fn whole(number: impl Into<num_bigint::BigInt>) -> Outcome {
    Ok(Value::Fraction(Fraction::from_integer(number.into())))
}

/// Whether each item stands in this relation to the next.
fn chain<T>(items: Vec<T>, holds: fn(&T, &T) -> bool) -> Outcome {
    truth(items.is_sorted_by(holds))
}
