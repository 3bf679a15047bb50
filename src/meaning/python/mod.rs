//! Python's expressions on int, float, bool, str and list, as CPython 3 evaluates them.
//!
//! `forms` says which operation a shape is. `operators` and `functions` hold the operations, and
//! leave the work on values to `numbers`, `floats`, `comparison` and `sequences`. `literals` reads
//! values, and `repr` writes them.
//!
//! A formula over the `math` meaning brings exact numbers in, which behave as `fractions.Fraction`.

mod beyond;
mod classroom;
mod comparison;
mod course;
mod floats;
mod forms;
mod functions;
mod literals;
mod names;
mod numbers;
mod operators;
mod repr;
mod sequences;

use num_traits::{Signed, Zero};

use super::course::Course;
use super::language::{Authority, Form, Language, Leaf, Level, Shape};
use super::own_grammar::{self, OwnGrammar};
use super::{Classroom, Fault, Scope, Value};

const INT: &str = "int";
const FLOAT: &str = "float";
const BOOL: &str = "bool";
const STR: &str = "str";
const LIST: &str = "list";

#[derive(Debug)]
pub struct Python;

fn type_name(value: &Value) -> &'static str {
    match value {
        Value::Integer(_) => INT,
        Value::Fraction(_) => "Fraction",
        Value::Float(_) => FLOAT,
        Value::Truth(_) => BOOL,
        Value::Text(_) => STR,
        Value::List(_) => LIST,
        Value::Character(_) | Value::Structure(..) | Value::Nothing => "object",
    }
}

/// The type of `value` for a message: `an int`, `a str`.
fn a_type(value: &Value) -> String {
    let name = type_name(value);
    let article = if name.starts_with(['i', 'o']) {
        "an"
    } else {
        "a"
    };
    format!("{article} {name}")
}

/// Whether `value` counts as true, as all do but zero and what is empty.
fn is_true(value: &Value) -> bool {
    match value {
        Value::Integer(number) => !number.is_zero(),
        Value::Fraction(number) => !number.is_zero(),
        Value::Float(number) => *number != 0.0,
        Value::Truth(truth) => *truth,
        Value::Text(text) => !text.is_empty(),
        Value::List(items) => !items.is_empty(),
        Value::Character(_) | Value::Structure(..) | Value::Nothing => true,
    }
}

impl Language for Python {
    fn name(&self) -> &'static str {
        super::PYTHON
    }

    fn own_grammar(&self) -> &'static OwnGrammar {
        static GRAMMAR: OwnGrammar =
            OwnGrammar::new("python.g4", include_str!("../../../grammars/python.g4"));
        &GRAMMAR
    }

    fn leaf(&self, text: &str) -> Result<Leaf, Fault> {
        match literals::read(text)? {
            Some(value) => Ok(Leaf::Literal(value)),
            None => names::check(text).map(|()| Leaf::Name),
        }
    }

    fn form(&self, shape: &Shape<'_>) -> Result<Option<Form>, Fault> {
        Ok(forms::of(shape))
    }

    fn authority(&self) -> Authority {
        Authority::Language
    }

    fn beyond_subset(&self, text: &str, at: usize) -> Option<Fault> {
        let (before, rest) = text.split_at_checked(at)?;
        beyond::fault(before, rest)
    }

    fn undeclared(&self, name: &str) -> Fault {
        names::undeclared(name)
    }

    fn declare(&self, text: &str, scope: &mut Scope) -> Result<(), Fault> {
        own_grammar::assign(&Self, text, scope)
    }

    fn type_of(&self, value: &Value) -> String {
        type_name(value).to_owned()
    }

    fn show(&self, value: &Value) -> String {
        repr::expression(value)
    }

    fn level_of(&self, value: &Value) -> Option<Level> {
        let has_sign = match value {
            Value::Integer(number) => number.is_negative(),
            Value::Float(number) => number.is_finite() && number.is_sign_negative(),
            _ => false,
        };
        has_sign.then_some(forms::SIGN)
    }

    fn adopt(&self, value: Value) -> Option<Value> {
        Some(value)
    }

    fn classroom(&self) -> Classroom {
        classroom::CLASSROOM
    }

    fn course(&self) -> &'static dyn Course {
        &Self
    }
}
