//! The infix operators on numbers. `+` also joins strings, and `==` compares booleans.

use std::cmp::Ordering;

use super::show::printed;
use super::types::{Type, as_double, as_int, int};
use crate::meaning::{Fault, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl Arithmetic {
    pub const ALL: [Self; 5] = [
        Self::Add,
        Self::Subtract,
        Self::Multiply,
        Self::Divide,
        Self::Remainder,
    ];

    pub fn sign(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Remainder => "%",
        }
    }

    pub fn apply(self, left: &Value, right: &Value) -> Result<Value, Fault> {
        if self == Self::Add && either_is(Type::String, left, right) {
            Ok(Value::Text((printed(left)? + &printed(right)?).into()))
        } else if either_is(Type::Double, left, right) {
            let result = self.of_doubles(as_double(left)?, as_double(right)?);
            Ok(Value::Float(result))
        } else {
            self.of_ints(as_int(left)?, as_int(right)?).map(int)
        }
    }

    fn of_ints(self, left: i32, right: i32) -> Result<i32, Fault> {
        Ok(match self {
            Self::Add => left.wrapping_add(right),
            Self::Subtract => left.wrapping_sub(right),
            Self::Multiply => left.wrapping_mul(right),
            Self::Divide | Self::Remainder if right == 0 => {
                return Err(Fault::run("division by zero (ArithmeticException)"));
            }
            Self::Divide => left.wrapping_div(right),
            Self::Remainder => left.wrapping_rem(right),
        })
    }

    fn of_doubles(self, left: f64, right: f64) -> f64 {
        match self {
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left * right,
            Self::Divide => left / right,
            Self::Remainder => left % right,
        }
    }
}

pub fn either_is(wanted: Type, left: &Value, right: &Value) -> bool {
    Type::of(left) == wanted || Type::of(right) == wanted
}

/// `7 / 2` as 3.5, and `7 / 2.0` as 3.0. What leaves no fraction is divided rightly.
pub fn divide_wrongly(left: &Value, right: &Value) -> Result<Value, Fault> {
    let exact = as_double(left)? / as_double(right)?;
    match Arithmetic::Divide.apply(left, right)? {
        Value::Float(_) => Ok(Value::Float(exact.trunc())),
        whole if exact.fract() == 0.0 => Ok(whole),
        _ => Ok(Value::Float(exact)),
    }
}

/// Applies the function for the type to which `value` is promoted.
pub fn unary(
    value: &Value,
    of_int: fn(i32) -> i32,
    of_double: fn(f64) -> f64,
) -> Result<Value, Fault> {
    match value {
        Value::Float(number) => Ok(Value::Float(of_double(*number))),
        _ => as_int(value).map(of_int).map(int),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Less,
    AtMost,
    Greater,
    AtLeast,
    Equal,
    Unequal,
}

impl Comparison {
    pub const ALL: [Self; 6] = [
        Self::Less,
        Self::AtMost,
        Self::Greater,
        Self::AtLeast,
        Self::Equal,
        Self::Unequal,
    ];

    pub fn sign(self) -> &'static str {
        match self {
            Self::Less => "<",
            Self::AtMost => "<=",
            Self::Greater => ">",
            Self::AtLeast => ">=",
            Self::Equal => "==",
            Self::Unequal => "!=",
        }
    }

    pub fn is_equality(self) -> bool {
        matches!(self, Self::Equal | Self::Unequal)
    }

    /// A `double` holds every `int` exactly, so all numbers are compared as those.
    pub fn apply(self, left: &Value, right: &Value) -> Result<bool, Fault> {
        let order = match (left, right) {
            (Value::Truth(left), Value::Truth(right)) => Some(left.cmp(right)),
            _ => as_double(left)?.partial_cmp(&as_double(right)?),
        };
        Ok(match self {
            Self::Less => order.is_some_and(Ordering::is_lt),
            Self::AtMost => order.is_some_and(Ordering::is_le),
            Self::Greater => order.is_some_and(Ordering::is_gt),
            Self::AtLeast => order.is_some_and(Ordering::is_ge),
            Self::Equal => order == Some(Ordering::Equal),
            Self::Unequal => order != Some(Ordering::Equal),
        })
    }
}
