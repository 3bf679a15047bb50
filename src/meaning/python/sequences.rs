//! Strings and lists. The items of a string are its code points, each of them a string again.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::numbers::as_int;
use super::{a_type, type_name};
use crate::meaning::{Fault, Value};
use crate::source::Limit;

pub enum Sequence<'a> {
    Text(Vec<char>),
    List(&'a [Value]),
}

impl<'a> Sequence<'a> {
    /// `user` is what needs a sequence, as a message names it.
    pub fn of(value: &'a Value, user: &str) -> Result<Self, Fault> {
        match value {
            Value::Text(text) => Ok(Self::Text(text.chars().collect())),
            Value::List(items) => Ok(Self::List(items)),
            _ => {
                let message = format!("{user} needs a str or a list, not {}", a_type(value));
                Err(Fault::of_type(message))
            }
        }
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Text(characters) => characters.len(),
            Self::List(items) => items.len(),
        }
    }

    fn item(&self, at: usize) -> Value {
        match self {
            Self::Text(characters) => Value::Text(characters[at].to_string().into()),
            Self::List(items) => items[at].clone(),
        }
    }

    pub fn items(&self) -> impl Iterator<Item = Value> {
        (0..self.len()).map(|at| self.item(at))
    }

    /// A sequence of the same type, with the items at these places.
    fn picked(&self, places: impl Iterator<Item = usize>) -> Result<Value, Fault> {
        match self {
            Self::Text(characters) => {
                let text: String = places.map(|at| characters[at]).collect();
                Ok(Value::Text(text.into()))
            }
            Self::List(items) => Value::list(places.map(|at| items[at].clone())),
        }
    }
}

/// `+`. `None` unless both are strings or both lists.
pub fn joined(left: &Value, right: &Value) -> Result<Option<Value>, Fault> {
    Ok(match (left, right) {
        (Value::Text(left), Value::Text(right)) => {
            Some(Value::Text(format!("{left}{right}").into()))
        }
        (Value::List(left), Value::List(right)) => {
            Some(Value::list(left.iter().chain(right.iter()).cloned())?)
        }
        _ => None,
    })
}

/// `*`. `None` unless these are a sequence and an int.
pub fn repeated(sequence: &Value, times: &Value) -> Result<Option<Value>, Fault> {
    let (Ok(sequence), Some(times)) = (Sequence::of(sequence, "`*`"), as_int(times)) else {
        return Ok(None);
    };
    let too_often = || Fault::run("this int is too large to repeat something by");
    let times = times.to_i64().ok_or_else(too_often)?.max(0);
    let length = sequence.len();
    let total = length.saturating_mul(times.to_usize().unwrap_or(usize::MAX));
    Limit::ValueSize.check(total)?;
    sequence.picked((0..total).map(|at| at % length)).map(Some)
}

fn as_index(value: &Value) -> Result<BigInt, Fault> {
    let refused = || Fault::of_type(format!("an index must be an int, not {}", a_type(value)));
    as_int(value).ok_or_else(refused)
}

/// A negative index counts from the end.
fn from_start(index: BigInt, length: usize) -> BigInt {
    if index.is_negative() {
        index + length
    } else {
        index
    }
}

pub fn item(whole: &Value, index: &Value) -> Result<Value, Fault> {
    let sequence = Sequence::of(whole, "an index")?;
    let length = sequence.len();
    match from_start(as_index(index)?, length).to_usize() {
        Some(at) if at < length => Ok(sequence.item(at)),
        _ => {
            let whole = format!("a {} of length {length}", type_name(whole));
            Err(Fault::run(format!("the index is out of range for {whole}")))
        }
    }
}

pub fn slice(whole: &Value, [start, stop, step]: [Option<&Value>; 3]) -> Result<Value, Fault> {
    let sequence = Sequence::of(whole, "a slice")?;
    let length = sequence.len();
    let step = step.map_or(Ok(BigInt::from(1)), as_index)?;
    if step.is_zero() {
        return Err(Fault::run("the step of a slice cannot be zero"));
    }
    // A bound is taken for the gap before its item, or after it if the slice goes backwards.
    let gap = |bound: Option<&Value>, default: usize| -> Result<usize, Fault> {
        let Some(bound) = bound else {
            return Ok(default);
        };
        let at = from_start(as_index(bound)?, length) + u8::from(step.is_negative());
        let at = at.max(BigInt::zero()).to_usize();
        Ok(at.map_or(length, |at| at.min(length)))
    };
    let stride = step.magnitude().to_usize().unwrap_or(usize::MAX);
    if step.is_negative() {
        let places = gap(stop, 0)?..gap(start, length)?;
        sequence.picked(places.rev().step_by(stride))
    } else {
        let places = gap(start, 0)?..gap(stop, length)?;
        sequence.picked(places.step_by(stride))
    }
}
