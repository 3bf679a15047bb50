//! Arithmetic. Two numbers of different types are first brought to the wider of the two.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{FromPrimitive, Signed, Zero};

use super::floats;
use crate::meaning::value::{self, Fraction};
use crate::meaning::{Fault, Value};

/// From the narrowest type to the widest. A bool counts as an int.
#[derive(Clone, Debug)]
pub enum Number {
    Int(BigInt),
    Fraction(Fraction),
    Float(f64),
}

impl From<Number> for Value {
    fn from(number: Number) -> Self {
        match number {
            Number::Int(own) => Self::Integer(own),
            Number::Fraction(own) => Self::Fraction(own),
            Number::Float(own) => Self::Float(own),
        }
    }
}

/// The int or the bool that `value` is, as an index or a count must be.
pub fn as_int(value: &Value) -> Option<BigInt> {
    match value {
        Value::Integer(number) => Some(number.clone()),
        Value::Truth(truth) => Some(u8::from(*truth).into()),
        _ => None,
    }
}

impl Number {
    pub fn of(value: &Value) -> Option<Self> {
        match value {
            Value::Fraction(number) => Some(Self::Fraction(number.clone())),
            Value::Float(number) => Some(Self::Float(*number)),
            _ => as_int(value).map(Self::Int),
        }
    }

    pub fn negated(self) -> Self {
        match self {
            Self::Int(own) => Self::Int(-own),
            Self::Fraction(own) => Self::Fraction(-own),
            Self::Float(own) => Self::Float(-own),
        }
    }

    pub fn abs(self) -> Self {
        match self {
            Self::Int(own) => Self::Int(own.abs()),
            Self::Fraction(own) => Self::Fraction(own.abs()),
            Self::Float(own) => Self::Float(own.abs()),
        }
    }

    pub fn to_float(&self) -> Result<f64, Fault> {
        match self {
            Self::Int(own) => floats::quotient(own, &BigInt::from(1)),
            Self::Fraction(own) => floats::quotient(own.numer(), own.denom()),
            Self::Float(own) => Ok(*own),
        }
    }

    /// It fails for what is not finite.
    pub fn to_fraction(&self) -> Result<Fraction, Fault> {
        let exact = Value::from(self.clone()).as_fraction();
        exact.ok_or_else(|| Fault::run("only a finite float can be made an int"))
    }

    /// What `round` gives for this number of `places` after the point.
    pub fn rounded(self, places: &BigInt) -> Result<Self, Fault> {
        Ok(match self {
            Self::Int(_) if !places.is_negative() => self,
            Self::Int(own) => Self::Int(rounded_exactly(&own.into(), places)?.to_integer()),
            Self::Fraction(own) => Self::Fraction(rounded_exactly(&own, places)?),
            Self::Float(own) if !own.is_finite() => self,
            Self::Float(own) => {
                let exact = rounded_exactly(&self.to_fraction()?, places)?;
                Self::Float(Self::Fraction(exact).to_float()?.copysign(own))
            }
        })
    }

    /// Nothing is rounded for this. `None` if one is not a number.
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Int(left), Self::Int(right)) => Some(left.cmp(right)),
            (Self::Float(left), Self::Float(right)) => left.partial_cmp(right),
            (Self::Float(_), _) => other.compare(self).map(Ordering::reverse),
            (_, Self::Float(right)) if !right.is_finite() => 0.0.partial_cmp(right),
            (Self::Int(left), Self::Float(right)) => {
                let by_whole_part = left.cmp(&BigInt::from_f64(right.trunc())?);
                Some(by_whole_part.then(0.0.partial_cmp(&right.fract())?))
            }
            _ => Some(self.to_fraction().ok()?.cmp(&other.to_fraction().ok()?)),
        }
    }
}

fn rounded_exactly(number: &Fraction, places: &BigInt) -> Result<Fraction, Fault> {
    let ten = Fraction::from_integer(10.into());
    let scale = value::power(&ten, places)?.ok_or_else(by_zero)?;
    let scaled = number * &scale;
    Ok(Fraction::from_integer(nearest(scaled.numer(), scaled.denom())) / scale)
}

/// The int that is nearest to a quotient with a positive divisor. Of two it is the even one.
pub fn nearest(dividend: &BigInt, divisor: &BigInt) -> BigInt {
    let (below, rest) = dividend.div_mod_floor(divisor);
    match (rest * 2_u8).cmp(divisor) {
        Ordering::Less => below,
        Ordering::Equal if below.is_even() => below,
        _ => below + 1,
    }
}

pub fn by_zero() -> Fault {
    Fault::run("division by zero")
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Remainder,
    Power,
}

impl Arithmetic {
    const ALL: [Self; 7] = [
        Self::Add,
        Self::Subtract,
        Self::Multiply,
        Self::Divide,
        Self::FloorDivide,
        Self::Remainder,
        Self::Power,
    ];

    pub fn of(sign: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|own| own.sign() == sign)
    }

    pub fn sign(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::FloorDivide => "//",
            Self::Remainder => "%",
            Self::Power => "**",
        }
    }

    fn divides(self) -> bool {
        matches!(self, Self::Divide | Self::FloorDivide | Self::Remainder)
    }

    pub fn apply(self, left: Number, right: Number) -> Result<Number, Fault> {
        match (&left, &right) {
            (Number::Int(left), Number::Int(right)) => self.on_ints(left, right),
            (Number::Float(_), _) | (_, Number::Float(_)) => self.on_floats(&left, &right),
            (Number::Int(base), Number::Fraction(exponent))
                if self == Self::Power && exponent.is_integer() && !exponent.is_negative() =>
            {
                self.on_ints(base, exponent.numer())
            }
            _ => self.on_fractions(left.to_fraction()?, right.to_fraction()?),
        }
    }

    fn on_ints(self, left: &BigInt, right: &BigInt) -> Result<Number, Fault> {
        if self.divides() && right.is_zero() {
            return Err(by_zero());
        }
        Ok(Number::Int(match self {
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left * right,
            Self::Divide => return floats::quotient(left, right).map(Number::Float),
            Self::FloorDivide => left.div_floor(right),
            Self::Remainder => left.mod_floor(right),
            Self::Power if right.is_negative() => {
                return self.on_floats(&Number::Int(left.clone()), &Number::Int(right.clone()));
            }
            Self::Power => {
                let power = value::power(&left.clone().into(), right)?;
                power.ok_or_else(by_zero)?.to_integer()
            }
        }))
    }

    fn on_fractions(self, left: Fraction, right: Fraction) -> Result<Number, Fault> {
        if self.divides() && right.is_zero() {
            return Err(by_zero());
        }
        Ok(Number::Fraction(match self {
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left * right,
            Self::Divide => left / right,
            Self::FloorDivide => return Ok(Number::Int((left / right).floor().to_integer())),
            Self::Remainder => &left - (&left / &right).floor() * right,
            Self::Power if !right.is_integer() => {
                return self.on_floats(&Number::Fraction(left), &Number::Fraction(right));
            }
            Self::Power => value::power(&left, right.numer())?.ok_or_else(by_zero)?,
        }))
    }

    fn on_floats(self, left: &Number, right: &Number) -> Result<Number, Fault> {
        let left = left.to_float()?;
        let right = right.to_float()?;
        if self.divides() && right == 0.0 {
            return Err(by_zero());
        }
        Ok(Number::Float(match self {
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left * right,
            Self::Divide => left / right,
            Self::FloorDivide => floats::floor_quotient(left, right),
            Self::Remainder => floats::remainder(left, right),
            Self::Power => floats::power(left, right)?,
        }))
    }
}
