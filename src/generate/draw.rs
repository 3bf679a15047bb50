//! Where choices come from: a seeded generator, a counter that goes through them all, or a seed
//! that spells them out.

use rand_core::Rng;
use rand_pcg::Pcg32;

use super::numbering::{Decision, Decoder};

/// PCG's default stream. Any would do, but another would change the text of every seed.
const PCG_STREAM: u64 = 0x0A02_BDBF_7BB3_C0A7;

/// The increment of SplitMix64: 2⁶⁴ divided by the golden ratio.
const SPLITMIX_INCREMENT: u64 = 0x9E37_79B9_7F4A_7C15;

/// The seed of a batch's item has at most 11 digits, which is short enough to type.
const ITEM_SEED_BITS: u32 = 36;

/// SplitMix64's finalizer, so that neighbouring seeds have nothing in common.
fn scramble(value: u64) -> u64 {
    let value = (value ^ (value >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let value = (value ^ (value >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    value ^ (value >> 31)
}

/// The seed of a batch's item. The first has the batch's own.
pub fn item_seed(seed: u64, index: u64) -> u64 {
    if index == 0 {
        return seed;
    }
    let state = scramble(seed).wrapping_add(index.wrapping_mul(SPLITMIX_INCREMENT));
    scramble(state) >> (u64::BITS - ITEM_SEED_BITS)
}

/// PCG32 with bounded and weighted draws of our own, so that no dependency update moves them.
#[derive(Clone, Debug)]
pub struct Dice(Pcg32);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(Pcg32::new(scramble(seed), PCG_STREAM))
    }

    /// A number below `bound`, or 0. With 64 random bits, the bias is too small to matter.
    pub fn below(&mut self, bound: u64) -> u64 {
        let high = u64::from(self.0.next_u32());
        let low = u64::from(self.0.next_u32());
        let bits = high << u32::BITS | low;
        ((u128::from(bits) * u128::from(bound)) >> u64::BITS) as u64
    }

    pub fn index(&mut self, length: usize) -> usize {
        self.below(length as u64) as usize
    }

    /// An index, each as likely as its weight says. It is the first if all weigh nothing.
    fn weighted(&mut self, weights: impl Iterator<Item = u64> + Clone) -> usize {
        let mut left = self.below(weights.clone().sum());
        for (at, weight) in weights.enumerate() {
            if left < weight {
                return at;
            }
            left -= weight;
        }
        0
    }
}

/// Goes through every sequence of choices in lexicographic order, one sequence for each run.
///
/// A run repeats the decisions that are stored, and takes the first option at each choice beyond
/// them. Between runs, the last decision that has a further option moves on to it.
#[derive(Clone, Debug, Default)]
pub struct ChoiceCounter {
    decisions: Vec<Decision>,
    /// How many of them the current run has made.
    made: usize,
}

impl ChoiceCounter {
    /// The decisions that the current run has made.
    pub fn decisions(&self) -> &[Decision] {
        &self.decisions[..self.made]
    }

    /// Moves on to the next sequence. Returns whether there is one.
    pub fn advance(&mut self) -> bool {
        self.decisions.truncate(self.made);
        self.made = 0;
        while let Some(last) = self.decisions.last_mut() {
            if last.chosen + 1 != last.options {
                last.chosen += 1;
                return true;
            }
            self.decisions.pop();
        }
        false
    }

    fn choose(&mut self, options: usize) -> usize {
        if self.made == self.decisions.len() {
            self.decisions.push(Decision { chosen: 0, options });
        }
        self.made += 1;
        self.decisions[self.made - 1].chosen
    }
}

/// The source of one run's choices.
pub enum Draw<'a> {
    Random(&'a mut Dice),
    /// Every sequence of choices in turn.
    Enumerated(&'a mut ChoiceCounter),
    /// One of the enumerated sequences, read from its seed.
    Decoded(&'a mut Decoder),
}

impl Draw<'_> {
    /// A choice among things that are all possible. An enumeration takes even those of weight 0.
    pub fn choose(&mut self, weights: impl ExactSizeIterator<Item = u64> + Clone) -> usize {
        match self {
            Self::Random(dice) if weights.len() > 1 => dice.weighted(weights),
            _ => self.any_of(weights.len()),
        }
    }

    /// A choice among `count` things that are equally likely.
    pub fn any_of(&mut self, count: usize) -> usize {
        match self {
            _ if count <= 1 => 0,
            Self::Random(dice) => dice.index(count),
            Self::Enumerated(counter) => counter.choose(count),
            Self::Decoded(decoder) => decoder.choose(count),
        }
    }

    /// A random number below `bound` that only shapes the odds of later choices. It is no choice
    /// itself, so it is 0 unless the run is random.
    pub fn random_below(&mut self, bound: u64) -> u64 {
        match self {
            Self::Random(dice) => dice.below(bound),
            Self::Enumerated(_) | Self::Decoded(_) => 0,
        }
    }

    /// True once in `times`, and always if the run is not random. This too only shapes the odds.
    pub fn one_in(&mut self, times: u64) -> bool {
        self.random_below(times) == 0
    }

    /// Whether there are no more choices to be had, so that the run is in vain.
    pub fn is_spent(&self) -> bool {
        matches!(self, Self::Decoded(decoder) if decoder.is_spent())
    }

    pub fn is_random(&self) -> bool {
        matches!(self, Self::Random(_))
    }
}
