//! Seeds that spell out a sequence of choices, for the texts that no random run has come upon.
//!
//! This is arithmetic coding. Each choice shares out a range of seeds among its options and goes on
//! within the share of the one taken. The seed in the middle of the last share names the sequence,
//! and one run reads it back. With the seeds 0..12, the second of 2 options leaves 6..12, and then
//! the first of 3 leaves 6..8, so that sequence has the seed 7.
//!
//! Even shares last for some 49 choices of two. A longer sequence in a language that is small
//! enough to list mostly repeats itself, as that of `aaa…bbb` does. So each period has a block of
//! seeds, in which an option gets more of the range for as long as the choices keep to that period.

use std::ops::Range;

/// These seeds are above those of a batch's random items, and exact in a JSON reader's doubles.
const SEEDS: Range<u64> = 1 << 52..1 << 53;

/// The number of blocks. That of period 0 has even shares.
const PERIODS: u64 = 8;
const BLOCK: u64 = (SEEDS.end - SEEDS.start) / PERIODS;

/// With this cap every choice uses up some of the range, so a run has at most about 1,000 of them.
const LONGEST_STREAK: u64 = 15;

/// One choice that a run has made.
#[derive(Clone, Copy, Debug)]
pub struct Decision {
    pub chosen: usize,
    /// How many options there were.
    pub options: usize,
}

/// The seed that names these decisions, if the seeds suffice.
pub fn seed_of(decisions: &[Decision]) -> Option<u64> {
    (0..PERIODS).find_map(|period| {
        let mut range = SeedRange::block(period);
        for decision in decisions {
            let shares = range.shares(decision.options)?;
            range.narrow(&shares, decision.chosen as u64);
        }
        Some(range.middle())
    })
}

/// Reads the choices out of a seed.
pub struct Decoder {
    seed: u64,
    /// `None` once the range has become too small to share out.
    range: Option<SeedRange>,
}

impl Decoder {
    /// `None` for a seed that cannot name a sequence.
    pub fn new(seed: u64) -> Option<Self> {
        SEEDS.contains(&seed).then(|| Self {
            seed,
            range: Some(SeedRange::block((seed - SEEDS.start) / BLOCK)),
        })
    }

    /// The next choice. Once the range is used up it is the first option.
    pub fn choose(&mut self, options: usize) -> usize {
        let Some(range) = &mut self.range else {
            return 0;
        };
        let Some(shares) = range.shares(options) else {
            self.range = None;
            return 0;
        };
        let choice = shares.option_at(self.seed - range.start);
        range.narrow(&shares, choice);
        choice as usize
    }

    /// Whether the range is used up, so that the seed names no sequence.
    pub fn is_spent(&self) -> bool {
        self.range.is_none()
    }

    /// Whether the seed names just the choices that were read. Almost no seed does so by chance.
    pub fn is_exact(&self) -> bool {
        self.range
            .as_ref()
            .is_some_and(|range| range.middle() == self.seed)
    }
}

/// The seeds that agree with the choices so far.
struct SeedRange {
    start: u64,
    width: u64,
    period: usize,
    choices: Vec<u64>,
    /// How many choices in a row have kept to the period.
    streak: u64,
}

/// Each option has `each` seeds, and the expected one has `extra` more.
struct Shares {
    each: u64,
    expected: u64,
    extra: u64,
}

impl SeedRange {
    fn block(period: u64) -> Self {
        Self {
            start: SEEDS.start + period * BLOCK,
            width: BLOCK,
            period: period as usize,
            choices: Vec::new(),
            streak: 0,
        }
    }

    fn middle(&self) -> u64 {
        self.start + self.width / 2
    }

    /// `None` if some option would get no seed.
    fn shares(&self, options: usize) -> Option<Shares> {
        let options = options as u64;
        let period_ago = self.choices.len().checked_sub(self.period);
        let earlier = period_ago.and_then(|at| self.choices.get(at));
        let each = self.width / options / (self.streak + 1);
        (each > 0).then(|| Shares {
            each,
            expected: earlier.map_or(0, |choice| (*choice).min(options - 1)),
            extra: self.width - each * options,
        })
    }

    fn narrow(&mut self, shares: &Shares, choice: u64) {
        self.start += choice * shares.each;
        self.width = shares.each;
        if choice > shares.expected {
            self.start += shares.extra;
        } else if choice == shares.expected {
            self.width += shares.extra;
        }
        self.streak = if self.period > 0 && choice == shares.expected {
            (self.streak + 1).min(LONGEST_STREAK)
        } else {
            0
        };
        self.choices.push(choice);
    }
}

impl Shares {
    /// The option that has the seed at `offset` in the range.
    fn option_at(&self, offset: u64) -> u64 {
        if offset / self.each <= self.expected {
            offset / self.each
        } else {
            (offset.saturating_sub(self.extra) / self.each).max(self.expected)
        }
    }
}
