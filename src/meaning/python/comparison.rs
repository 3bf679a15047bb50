//! Equality, order and membership.

use std::cmp::Ordering;

use super::a_type;
use super::numbers::Number;
use crate::meaning::{Fault, Value};

#[derive(Clone, Copy, Debug)]
pub enum Relation {
    Less,
    AtMost,
    Equal,
    Unequal,
    Greater,
    AtLeast,
    In,
    NotIn,
}

impl Relation {
    pub fn of(words: &[&str]) -> Option<Self> {
        Some(match words {
            ["<"] => Self::Less,
            ["<="] => Self::AtMost,
            ["=="] => Self::Equal,
            ["!="] => Self::Unequal,
            [">"] => Self::Greater,
            [">="] => Self::AtLeast,
            ["in"] => Self::In,
            ["not", "in"] => Self::NotIn,
            _ => return None,
        })
    }

    pub fn holds(self, left: &Value, right: &Value) -> Result<bool, Fault> {
        let is_ordered = |test: fn(Ordering) -> bool| Ok(order(left, right)?.is_some_and(test));
        match self {
            Self::Less => is_ordered(Ordering::is_lt),
            Self::AtMost => is_ordered(Ordering::is_le),
            Self::Greater => is_ordered(Ordering::is_gt),
            Self::AtLeast => is_ordered(Ordering::is_ge),
            Self::Equal => are_equal(left, right),
            Self::Unequal => Ok(!are_equal(left, right)?),
            Self::In => contains(right, left),
            Self::NotIn => Ok(!contains(right, left)?),
        }
    }
}

fn are_equal(left: &Value, right: &Value) -> Result<bool, Fault> {
    Ok(match (left, right) {
        (Value::Text(left), Value::Text(right)) => left == right,
        (Value::List(left), Value::List(right)) => {
            left.len() == right.len() && first_difference(left, right)?.is_none()
        }
        _ => {
            let numbers = Number::of(left).zip(Number::of(right));
            numbers.is_some_and(|(left, right)| left.compare(&right) == Some(Ordering::Equal))
        }
    })
}

/// In a list an object equals itself even if it is `nan`, and we do not know objects apart.
fn are_equal_items(left: &Value, right: &Value) -> Result<bool, Fault> {
    match (left, right) {
        (Value::Float(left), Value::Float(right)) if left.is_nan() && right.is_nan() => {
            let message = "a `nan` in a list equals another only if the two are one object";
            Err(Fault::unsupported(message))
        }
        _ => are_equal(left, right),
    }
}

/// The first place at which both have items, and those differ.
fn first_difference(left: &[Value], right: &[Value]) -> Result<Option<usize>, Fault> {
    for (at, (left, right)) in left.iter().zip(right).enumerate() {
        if !are_equal_items(left, right)? {
            return Ok(Some(at));
        }
    }
    Ok(None)
}

/// `None` if it comes down to a `nan`, which is neither less nor greater than anything.
fn order(left: &Value, right: &Value) -> Result<Option<Ordering>, Fault> {
    match (left, right) {
        (Value::Text(left), Value::Text(right)) => Ok(Some(left.cmp(right))),
        (Value::List(left), Value::List(right)) => match first_difference(left, right)? {
            Some(at) => order(&left[at], &right[at]),
            None => Ok(Some(left.len().cmp(&right.len()))),
        },
        _ => match Number::of(left).zip(Number::of(right)) {
            Some((left, right)) => Ok(left.compare(&right)),
            None => {
                let types = format!("{} and {}", a_type(left), a_type(right));
                Err(Fault::of_type(format!("there is no order between {types}")))
            }
        },
    }
}

fn contains(whole: &Value, part: &Value) -> Result<bool, Fault> {
    match (whole, part) {
        (Value::Text(whole), Value::Text(part)) => Ok(whole.contains(&**part)),
        (Value::Text(_), _) => {
            let message = format!("only a str can be `in` a str, not {}", a_type(part));
            Err(Fault::of_type(message))
        }
        (Value::List(items), _) => {
            for item in items.iter() {
                if are_equal_items(item, part)? {
                    return Ok(true);
                }
            }
            Ok(false)
        }
        _ => {
            let message = format!("`in` needs a str or a list, not {}", a_type(whole));
            Err(Fault::of_type(message))
        }
    }
}
