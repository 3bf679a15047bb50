//! The types, and the conversions between the numeric ones.

use std::fmt;

use num_traits::ToPrimitive;

use crate::meaning::{Fault, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Int,
    Double,
    Boolean,
    Char,
    String,
    /// `int[]`
    Array,
    /// That of `done ? 1 : "a"`. Its value is the chosen branch's, which Java would box.
    Object,
}

impl Type {
    const DECLARABLE: [Self; 6] = [
        Self::Int,
        Self::Double,
        Self::Boolean,
        Self::Char,
        Self::String,
        Self::Array,
    ];

    pub const fn name(self) -> &'static str {
        match self {
            Self::Int => "int",
            Self::Double => "double",
            Self::Boolean => "boolean",
            Self::Char => "char",
            Self::String => "String",
            Self::Array => "int[]",
            Self::Object => "Object",
        }
    }

    /// The type of this name, if a variable can have it.
    pub fn named(name: &str) -> Option<Self> {
        Self::DECLARABLE.into_iter().find(|own| own.name() == name)
    }

    pub fn of(value: &Value) -> Self {
        match value {
            Value::Integer(_) => Self::Int,
            Value::Float(_) => Self::Double,
            Value::Truth(_) => Self::Boolean,
            Value::Character(_) => Self::Char,
            Value::Text(_) => Self::String,
            Value::List(_) => Self::Array,
            Value::Fraction(_) | Value::Structure(..) | Value::Nothing => Self::Object,
        }
    }

    pub fn is_integral(self) -> bool {
        matches!(self, Self::Int | Self::Char)
    }

    pub fn is_numeric(self) -> bool {
        self.is_integral() || self == Self::Double
    }

    pub fn is_primitive(self) -> bool {
        self.is_numeric() || self == Self::Boolean
    }

    /// The type in which arithmetic on these two is done (JLS 5.6), if both are numeric.
    pub fn promoted(self, other: Self) -> Option<Self> {
        if self.is_integral() && other.is_integral() {
            return Some(Self::Int);
        }
        (self.is_numeric() && other.is_numeric()).then_some(Self::Double)
    }
}

/// As a message names it: "an `int`".
impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let article = match self {
            Self::Int | Self::Array | Self::Object => "an",
            Self::Double | Self::Boolean | Self::Char | Self::String => "a",
        };
        write!(out, "{article} `{}`", self.name())
    }
}

/// Types are checked first, so only a misreading can bring a value of the wrong one.
pub fn mismatch(expected: Type, found: Type) -> Fault {
    Fault::of_type(format!("expected {expected}, but this is {found}"))
}

pub fn int(number: i32) -> Value {
    Value::Integer(number.into())
}

/// An `int`, or the code of a `char`. The 2147483648 of `-2147483648` wraps, and so does its sign.
pub fn as_int(value: &Value) -> Result<i32, Fault> {
    let number = match value {
        Value::Integer(number) => number.to_i64().map(|own| own as i32),
        Value::Character(character) => Some(*character as i32),
        _ => None,
    };
    number.ok_or_else(|| mismatch(Type::Int, Type::of(value)))
}

pub fn as_double(value: &Value) -> Result<f64, Fault> {
    match value {
        Value::Float(number) => Ok(*number),
        _ => as_int(value).map(f64::from),
    }
}

pub fn as_boolean(value: &Value) -> Result<bool, Fault> {
    match value {
        Value::Truth(truth) => Ok(*truth),
        _ => Err(mismatch(Type::Boolean, Type::of(value))),
    }
}

/// The `char` with this code.
pub fn character(code: u16) -> Result<char, Fault> {
    char::from_u32(code.into())
        .ok_or_else(|| Fault::unsupported("this `char` is half of a surrogate pair"))
}

/// What `(target) value` is. Rust's `as` rounds, saturates and wraps just as Java does.
pub fn cast(value: &Value, target: Type) -> Result<Value, Fault> {
    let whole = || match value {
        Value::Float(number) => Ok(*number as i32),
        _ => as_int(value),
    };
    match target {
        Type::Int => whole().map(int),
        Type::Double => as_double(value).map(Value::Float),
        Type::Char => character(whole()? as u16).map(Value::Character),
        _ if Type::of(value) == target => Ok(value.clone()),
        _ => Err(mismatch(target, Type::of(value))),
    }
}
