//! The values of all languages. Each language uses some of the kinds, and has its own way to name
//! and write them.

use std::ops::Deref;
use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::Ratio;
use num_traits::{Pow, Signed};

use super::Fault;
use crate::source::Limit;

pub type Fraction = Ratio<BigInt>;

/// A decimal digit holds a little more than this many bits.
const BITS_IN_DIGIT: usize = 3;

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Integer(BigInt),
    /// An exact number, which may be whole.
    Fraction(Fraction),
    Float(f64),
    Truth(bool),
    Character(char),
    Text(Arc<str>),
    List(Items),
    /// The name of a structure type, and the values of its fields.
    Structure(Arc<str>, Items),
    /// What a definition gives.
    Nothing,
}

/// The values within another. They are within the limits, so code may recurse on them.
#[derive(Clone, Debug, PartialEq)]
pub struct Items {
    values: Arc<[Value]>,
    size: usize,
    nesting: usize,
}

impl Items {
    pub fn new(values: impl IntoIterator<Item = Value>) -> Result<Self, Fault> {
        let mut kept = Vec::new();
        let mut size = 1;
        let mut nesting = 1;
        for value in values {
            size += value.size();
            Limit::ValueSize.check(size)?;
            if let Value::List(inner) | Value::Structure(_, inner) = &value {
                nesting = nesting.max(inner.nesting + 1);
            }
            kept.push(value);
        }
        Limit::Nesting.check(nesting)?;
        Ok(Self {
            values: kept.into(),
            size,
            nesting,
        })
    }
}

impl Deref for Items {
    type Target = [Value];

    fn deref(&self) -> &[Value] {
        &self.values
    }
}

impl Value {
    pub fn list(values: impl IntoIterator<Item = Self>) -> Result<Self, Fault> {
        Items::new(values).map(Self::List)
    }

    /// About the number of its digits, characters and items.
    pub fn size(&self) -> usize {
        match self {
            Self::Integer(number) => digits(number),
            Self::Fraction(number) => digits(number.numer()) + digits(number.denom()),
            Self::Text(text) => 1 + text.len(),
            Self::List(items) | Self::Structure(_, items) => items.size,
            Self::Float(_) | Self::Truth(_) | Self::Character(_) | Self::Nothing => 1,
        }
    }

    /// Holds the value to the limits. The machine does this with every result, so an operation need
    /// only look ahead where the making itself would take long, as for a power.
    pub fn check_size(&self) -> Result<(), Fault> {
        let limit = match self {
            Self::Integer(_) | Self::Fraction(_) => Limit::NumberSize,
            _ => Limit::ValueSize,
        };
        Ok(limit.check(self.size())?)
    }

    /// The number that it is, exactly.
    pub fn as_fraction(&self) -> Option<Fraction> {
        match self {
            Self::Integer(number) => Some(Fraction::from_integer(number.clone())),
            Self::Fraction(number) => Some(number.clone()),
            Self::Float(number) => exactly(*number),
            _ => None,
        }
    }
}

fn digits(number: &BigInt) -> usize {
    1 + number.bits() as usize / BITS_IN_DIGIT
}

/// `None` for what is not finite.
fn exactly(number: f64) -> Option<Fraction> {
    if !number.is_finite() {
        return None;
    }
    let (mantissa, exponent, sign) = num_traits::Float::integer_decode(number);
    let whole = Fraction::from_integer(BigInt::from(mantissa) * sign);
    let scale = BigInt::from(1) << exponent.unsigned_abs();
    Some(if exponent < 0 {
        whole / scale
    } else {
        whole * scale
    })
}

/// The exact value of digits with at most one point among them, such as `2.50`.
pub fn decimal(text: &str) -> Result<Option<Fraction>, Fault> {
    let (whole, places) = text.split_once('.').unwrap_or((text, ""));
    let digits = [whole, places].concat();
    if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Ok(None);
    }
    Limit::NumberSize.check(digits.len())?;
    let scale = Pow::pow(BigInt::from(10), places.len());
    Ok(digits.parse().ok().map(|all| Fraction::new(all, scale)))
}

/// `base` to a whole power. `None` if that divides by zero.
pub fn power(base: &Fraction, exponent: &BigInt) -> Result<Option<Fraction>, Fault> {
    let is_zero = base.numer().bits() == 0;
    if is_zero && exponent.is_negative() {
        return Ok(None);
    }
    let bits = base.numer().bits().max(base.denom().bits()) as usize;
    let times = match usize::try_from(exponent.magnitude()) {
        Ok(times) if bits > 1 || times == 0 => times,
        // A power of 0, 1 or -1 depends only on whether the exponent is odd.
        _ if bits <= 1 => 2 - usize::from(exponent.bit(0)),
        _ => usize::MAX,
    };
    Limit::NumberSize.check((bits - 1).saturating_mul(times) / BITS_IN_DIGIT)?;
    let raised = Fraction::new_raw(Pow::pow(base.numer(), times), Pow::pow(base.denom(), times));
    Ok(Some(if exponent.is_negative() {
        raised.recip()
    } else {
        raised
    }))
}
