//! What Python does with floats beyond the processor's own arithmetic.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use super::numbers::{by_zero, nearest};
use crate::meaning::Fault;

const PRECISION: i64 = f64::MANTISSA_DIGITS as i64;

/// The least float above zero is 2 to this power.
const LEAST_EXPONENT: i64 = f64::MIN_EXP as i64 - PRECISION;

fn too_large() -> Fault {
    Fault::run("the number is too large for a float")
}

/// The float that is nearest to the exact quotient. The divisor is not zero.
pub fn quotient(dividend: &BigInt, divisor: &BigInt) -> Result<f64, Fault> {
    let exactly = |number: &BigInt| {
        number
            .to_f64()
            .filter(|_| number.bits() as i64 <= PRECISION)
    };
    if let (Some(dividend), Some(divisor)) = (exactly(dividend), exactly(divisor)) {
        return Ok(dividend / divisor);
    }
    // The two sides of the quotient, which is divided by 2 to the power of `exponent`.
    let scaled = |exponent: i64| {
        let above = dividend.abs() << (-exponent).max(0);
        (above, divisor.abs() << exponent.max(0))
    };
    let estimate = dividend.bits() as i64 - divisor.bits() as i64;
    let (above, below) = scaled(estimate);
    let whole_bits = estimate + i64::from(above >= below);
    let last_place = (whole_bits - PRECISION).max(LEAST_EXPONENT);
    let (above, below) = scaled(last_place);
    let mantissa = nearest(&above, &below).to_f64().ok_or_else(too_large)?;
    let magnitude = mantissa * power_of_two(last_place).ok_or_else(too_large)?;
    if !magnitude.is_finite() {
        return Err(too_large());
    }
    let is_negative = dividend.is_negative() != divisor.is_negative();
    Ok(if is_negative { -magnitude } else { magnitude })
}

/// It is built from its bits, as `powi` promises no exact result. `None` if it is too large.
fn power_of_two(exponent: i64) -> Option<f64> {
    let stored_bits = PRECISION - 1;
    let place = exponent - LEAST_EXPONENT;
    match place {
        _ if exponent >= i64::from(f64::MAX_EXP) => None,
        _ if place < stored_bits => Some(f64::from_bits(1 << place)),
        _ => Some(f64::from_bits(
            ((place - stored_bits + 1) as u64) << stored_bits,
        )),
    }
}

/// Whether the remainder `rest` of a division towards zero lacks the divisor's sign.
fn has_other_sign(rest: f64, divisor: f64) -> bool {
    rest != 0.0 && (rest < 0.0) != (divisor < 0.0)
}

/// `%`, whose result has the sign of the divisor.
pub fn remainder(dividend: f64, divisor: f64) -> f64 {
    let rest = dividend % divisor;
    if has_other_sign(rest, divisor) {
        rest + divisor
    } else {
        rest.copysign(divisor)
    }
}

/// `//`. It goes by the remainder, so `1 // 0.1` is 9.0 though `1 / 0.1` is 10.0.
pub fn floor_quotient(dividend: f64, divisor: f64) -> f64 {
    let rest = dividend % divisor;
    let mut nearly_whole = (dividend - rest) / divisor;
    if has_other_sign(rest, divisor) {
        nearly_whole -= 1.0;
    }
    let below = nearly_whole.floor();
    if nearly_whole == 0.0 {
        0.0_f64.copysign(dividend / divisor)
    } else if nearly_whole - below > 0.5 {
        below + 1.0
    } else {
        below
    }
}

pub fn power(base: f64, exponent: f64) -> Result<f64, Fault> {
    let power = base.powf(exponent);
    if !base.is_finite() || !exponent.is_finite() {
        Ok(power)
    } else if base == 0.0 && exponent < 0.0 {
        Err(by_zero())
    } else if base < 0.0 && exponent.fract() != 0.0 {
        Err(Fault::unsupported("complex numbers are outside the subset"))
    } else if power.is_infinite() {
        Err(too_large())
    } else {
        Ok(power)
    }
}

/// The rounding errors of a sum. From 3.12 on Python's `sum` adds some of them back, and which
/// depends on the version. If neither those up nor those down change the total, none do.
#[derive(Default)]
pub struct RoundingErrors {
    up: f64,
    down: f64,
}

impl RoundingErrors {
    /// Notes the error of one addition, as Neumaier's summation finds it.
    pub fn note(&mut self, left: f64, right: f64) {
        let total = left + right;
        let error = if left.abs() >= right.abs() {
            (left - total) + right
        } else {
            (right - total) + left
        };
        self.up += error.max(0.0);
        self.down += error.min(0.0);
    }

    pub fn can_change(&self, total: f64) -> bool {
        total.is_finite() && (total + self.up != total || total + self.down != total)
    }
}
