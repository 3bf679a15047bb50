//! What `Math`, strings and arrays offer.

use super::arithmetic::{either_is, unary};
use super::types::{Type, as_double, as_int, int, mismatch};
use crate::meaning::{Fault, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Member {
    Abs,
    Min,
    Max,
    StringLength,
    CharAt,
    Substring,
    Equals,
    ArrayLength,
    /// `xs[i]`
    Element,
}

impl Member {
    pub fn is_of_math(self) -> bool {
        matches!(self, Self::Abs | Self::Min | Self::Max)
    }

    /// As a message names it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Abs => "Math.abs",
            Self::Min => "Math.min",
            Self::Max => "Math.max",
            Self::StringLength => "length()",
            Self::CharAt => "charAt",
            Self::Substring => "substring",
            Self::Equals => "equals",
            Self::ArrayLength => "length",
            Self::Element => "[]",
        }
    }

    /// The first value is the string or the array, if there is one. `typing` has counted them.
    pub fn apply(self, values: &[&Value]) -> Result<Value, Fault> {
        match self {
            Self::Abs => unary(values[0], i32::wrapping_abs, f64::abs),
            Self::Min | Self::Max => self.extreme(values[0], values[1]),
            Self::StringLength => Ok(Value::Integer(characters(values[0])?.len().into())),
            Self::CharAt => {
                let all = characters(values[0])?;
                let found = element(&all, values[1], "StringIndexOutOfBoundsException")?;
                Ok(Value::Character(*found))
            }
            Self::Substring => substring(&characters(values[0])?, &values[1..]),
            Self::Equals => Ok(Value::Truth(equals(values[0], values[1]))),
            Self::ArrayLength => Ok(Value::Integer(items(values[0])?.len().into())),
            Self::Element => {
                let all = items(values[0])?;
                element(all, values[1], "ArrayIndexOutOfBoundsException").cloned()
            }
        }
    }

    /// To `Math.min` and `Math.max`, -0.0 is less than 0.0, and NaN wins over any number.
    fn extreme(self, left: &Value, right: &Value) -> Result<Value, Fault> {
        let first = as_double(left)?;
        let second = as_double(right)?;
        let chosen = if first.is_nan() || second.is_nan() {
            f64::NAN
        } else if first.total_cmp(&second).is_lt() == (self == Self::Min) {
            first
        } else {
            second
        };
        Ok(match either_is(Type::Double, left, right) {
            true => Value::Float(chosen),
            false => int(chosen as i32),
        })
    }
}

pub fn array(values: &[&Value]) -> Result<Value, Fault> {
    let widened = values.iter().map(|own| as_int(own).map(int));
    Value::list(widened.collect::<Result<Vec<_>, _>>()?)
}

/// No string holds a surrogate pair, so each of these is one `char`.
fn characters(value: &Value) -> Result<Vec<char>, Fault> {
    match value {
        Value::Text(text) => Ok(text.chars().collect()),
        _ => Err(mismatch(Type::String, Type::of(value))),
    }
}

fn items(value: &Value) -> Result<&[Value], Fault> {
    match value {
        Value::List(items) => Ok(items),
        _ => Err(mismatch(Type::Array, Type::of(value))),
    }
}

fn element<'a, T>(all: &'a [T], index: &Value, exception: &str) -> Result<&'a T, Fault> {
    let index = as_int(index)?;
    let found = usize::try_from(index).ok().and_then(|at| all.get(at));
    found.ok_or_else(|| {
        let length = all.len();
        Fault::run(format!(
            "index {index} is out of bounds for length {length} ({exception})"
        ))
    })
}

fn substring(all: &[char], bounds: &[&Value]) -> Result<Value, Fault> {
    let length = all.len();
    let begin = as_int(bounds[0])?;
    let end = bounds.get(1).map_or(Ok(length as i32), |own| as_int(own))?;
    let range = usize::try_from(begin).ok().zip(usize::try_from(end).ok());
    match range.and_then(|(begin, end)| all.get(begin..end)) {
        Some(part) => Ok(Value::Text(String::from_iter(part).into())),
        None => Err(Fault::run(format!(
            "a string of length {length} has no part from {begin} to {end} \
             (StringIndexOutOfBoundsException)"
        ))),
    }
}

/// Boxed values of two types differ. A boxed NaN equals itself, and -0.0 does not equal 0.0.
fn equals(left: &Value, right: &Value) -> bool {
    match (left, right) {
        (Value::Float(left), Value::Float(right)) => {
            left.to_bits() == right.to_bits() || (left.is_nan() && right.is_nan())
        }
        _ => left == right,
    }
}
