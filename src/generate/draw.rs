//! Where choices come from: a seeded generator, a counter that goes through them all, or a seed
//! that spells them out.

use rand_core::Rng;
use rand_pcg::Pcg32;

use super::numbering::Decoder;

/// PCG32 with bounded and weighted draws of our own, so that no dependency update moves them.
#[derive(Clone, Debug)]
pub struct Dice(Pcg32);

/// SplitMix64's finalizer, so that neighbouring seeds have nothing in common.
fn scramble(value: u64) -> u64 {
    let value = (value ^ (value >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let value = (value ^ (value >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    value ^ (value >> 31)
}

/// The seed of a batch's item. The first has the batch's own, and the others are short enough to type.
pub fn item_seed(seed: u64, index: u64) -> u64 {
    if index == 0 {
        seed
    } else {
        scramble(scramble(seed).wrapping_add(index.wrapping_mul(0x9E37_79B9_7F4A_7C15))) >> 28
    }
}

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(Pcg32::new(scramble(seed), 0x0A02_BDBF_7BB3_C0A7))
    }

    /// A number below `bound`, or 0. With 64 random bits, the bias is too small to matter.
    pub fn below(&mut self, bound: u64) -> u64 {
        let bits = u64::from(self.0.next_u32()) << 32 | u64::from(self.0.next_u32());
        ((u128::from(bits) * u128::from(bound)) >> 64) as u64
    }

    pub fn index(&mut self, length: usize) -> usize {
        self.below(length as u64) as usize
    }

    /// The first, if all weigh nothing.
    fn weighted(&mut self, weights: impl Iterator<Item = u64> + Clone) -> usize {
        let mut left = self.below(weights.clone().sum());
        weights
            .into_iter()
            .position(|weight| left.checked_sub(weight).map(|rest| left = rest).is_none())
            .unwrap_or(0)
    }
}

/// Goes through every sequence of choices, the last choice turning fastest.
#[derive(Clone, Debug, Default)]
pub struct Odometer {
    /// Each choice of the current sequence, and how many it had.
    wheels: Vec<(usize, usize)>,
    used: usize,
}

impl Odometer {
    /// The choices that the current run has made, each with its number of options.
    pub fn choices(&self) -> &[(usize, usize)] {
        &self.wheels[..self.used]
    }

    /// Moves on to the next sequence, if there is one.
    pub fn turn(&mut self) -> bool {
        self.wheels.truncate(std::mem::take(&mut self.used));
        while self
            .wheels
            .pop_if(|(choice, count)| *choice + 1 == *count)
            .is_some()
        {}
        self.wheels
            .last_mut()
            .map(|(choice, _)| *choice += 1)
            .is_some()
    }
}

pub enum Draw<'a> {
    Random(&'a mut Dice),
    InTurn(&'a mut Odometer),
    /// One of the sequences that are made in turn, read from its seed.
    Decoded(&'a mut Decoder),
}

impl Draw<'_> {
    /// A choice among things that are all possible. In turn, even those of weight 0 are taken.
    pub fn choose(&mut self, weights: impl ExactSizeIterator<Item = u64> + Clone) -> usize {
        match self {
            Self::Random(dice) if weights.len() > 1 => dice.weighted(weights),
            _ => self.any_of(weights.len()),
        }
    }

    pub fn any_of(&mut self, count: usize) -> usize {
        match self {
            _ if count <= 1 => 0,
            Self::Random(dice) => dice.index(count),
            Self::Decoded(decoder) => decoder.choose(count),
            Self::InTurn(odometer) => {
                if odometer.used == odometer.wheels.len() {
                    odometer.wheels.push((0, count));
                }
                odometer.used += 1;
                odometer.wheels[odometer.used - 1].0
            }
        }
    }

    /// A number below `bound` that only shapes the odds of later choices. In turn it is 0.
    pub fn whim(&mut self, bound: u64) -> u64 {
        if let Self::Random(dice) = self {
            dice.below(bound)
        } else {
            0
        }
    }

    /// Whether there are no more choices to be had, so that the run is in vain.
    pub fn is_spent(&self) -> bool {
        matches!(self, Self::Decoded(decoder) if decoder.is_spent())
    }

    pub fn is_random(&self) -> bool {
        matches!(self, Self::Random(_))
    }
}
