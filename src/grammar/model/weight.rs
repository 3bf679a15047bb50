//! How often the generator should take an alternative, beside the others of its choice.

use std::fmt;

/// A weight is kept in millionths, so that a seed gives the same text on every machine.
const UNIT: f64 = 1_000_000.0;
/// The weights of a choice are added up, and this keeps their sum far inside a `u64`.
const HEAVIEST: f64 = 1_000_000.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Weight(u64);

impl Weight {
    /// For an alternative that is matched, but generated only if nothing else can be.
    pub const NEVER: Self = Self(0);

    /// A probability of 1.
    pub const CERTAIN: Self = Self(UNIT as u64);

    /// A positive weight stays positive, however small it is.
    pub fn new(weight: f64) -> Self {
        let millionths = (weight.clamp(0.0, HEAVIEST) * UNIT).round() as u64;
        Self(millionths.max(u64::from(weight > 0.0)))
    }

    pub fn millionths(self) -> u64 {
        self.0
    }
}

/// A decimal number, which always has a point.
impl fmt::Display for Weight {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let number = self.0 as f64 / UNIT;
        if self.0.is_multiple_of(Self::CERTAIN.0) {
            write!(out, "{number:.1}")
        } else {
            write!(out, "{number}")
        }
    }
}
