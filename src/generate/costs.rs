//! What a set of trees costs: for each number of tokens, the fewest repetitions.
//!
//! The trees of `'[' ('x' ',')* ']'` have 2, 4, 6… tokens, with 0, 1, 2… repetitions. Their cost is
//! the fewest tokens, 2, and a *profile* that counts from there. With a *window* of 4 that is
//!
//! ```text
//! tokens above the fewest    0   1      2   3      4 or more
//! fewest repetitions         0   never  1   never  2
//! ```
//!
//! Counting from the fewest makes most profiles equal, so each is stored once, and each operation
//! on them is done once. Where tokens are not bounded the window is 0. A profile is then just one
//! number, which the cost holds itself.

use std::sync::Arc;

use rustc_hash::FxHashMap;

/// The size of one leaf. Sizes are in 32nds, so that what is no leaf can weigh a little too.
pub const LEAF: u32 = 32;

/// A rule node weighs as little as can be: it only makes a long chain of rules count for something.
const RULE_NODE_SIZE: u32 = 1;

/// A token is one leaf, and this many of its characters weigh as much as one more.
const CHARACTERS_PER_LEAF: u32 = 32;

/// In a profile: no tree has this number of tokens.
const NEVER: i16 = i16::MAX;

/// The profile of trees with one number of tokens and no repetition. A sum with it changes nothing.
const LEAF_PROFILE: u32 = 0;

/// The profile of the empty set of trees.
const NO_PROFILE: u32 = u32::MAX;

// The limits on the tables count memory in entries and time in steps. These are the rough rates.

/// The numbers of a profile that take the memory of one entry.
const NUMBERS_PER_ENTRY: usize = 6;
/// The entries that it takes to keep a profile and to find it again.
const ENTRIES_PER_PROFILE: usize = 4;
/// The entries that it takes to remember an operation.
const ENTRIES_PER_OPERATION: usize = 2;
/// The steps that it takes to look up an operation.
const STEPS_PER_LOOKUP: usize = 4;
/// The numbers that are copied and hashed in one step.
const NUMBERS_PER_STEP: usize = 4;
/// The numbers that [`lower`] handles at once with vector instructions. Starting it takes about as
/// long as so many of those.
const LANES: usize = 8;

/// All that feasibility needs to know of a set of trees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cost {
    /// The fewest tokens of any of them.
    pub tokens: u32,
    /// The least size of any of them, which only steers the odds.
    pub size: u32,
    /// With no window, the fewest repetitions. Else the number of a profile in [`Profiles`].
    profile: u32,
}

impl Cost {
    /// The cost of the empty set.
    pub const NONE: Self = Self {
        tokens: u32::MAX,
        size: u32::MAX,
        profile: NO_PROFILE,
    };

    /// The cost of one tree with no repetition.
    pub fn leaf(tokens: u32, size: u32) -> Self {
        Self {
            tokens,
            size,
            profile: LEAF_PROFILE,
        }
    }

    /// Whether the set has a tree.
    pub fn exists(self) -> bool {
        self.profile != NO_PROFILE
    }

    /// The same trees, each beneath a rule node.
    pub fn under_rule_node(self) -> Self {
        Self {
            size: self.size.saturating_add(RULE_NODE_SIZE),
            ..self
        }
    }

    /// The same trees, each as the spelling of one token.
    pub fn as_one_token(self) -> Self {
        if !self.exists() {
            return Self::NONE;
        }
        Self {
            tokens: 1,
            size: LEAF + self.size / CHARACTERS_PER_LEAF,
            ..self
        }
    }
}

/// An operation on the profiles with these numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum ProfileOperation {
    Sum(u32, u32),
    /// The trees of `longer` start `shift` tokens above those of `shorter`.
    Union {
        shorter: u32,
        longer: u32,
        shift: u32,
    },
    Round(u32),
}

/// The profiles that are in use, and the arithmetic on costs.
#[derive(Debug)]
pub struct Profiles {
    /// How many numbers of tokens a profile tells apart. It has one more entry for all beyond.
    pub window: u32,
    all: Vec<Arc<[i16]>>,
    numbers: FxHashMap<Arc<[i16]>, u32>,
    results: FxHashMap<ProfileOperation, u32>,
    /// The time that the tables have taken so far.
    pub steps: usize,
}

impl Profiles {
    pub fn new(window: u32) -> Self {
        let mut profiles = Self {
            window,
            all: Vec::new(),
            numbers: FxHashMap::default(),
            results: FxHashMap::default(),
            steps: 0,
        };
        let mut leaf = vec![NEVER; window as usize + 1];
        leaf[0] = 0;
        let number = profiles.intern(leaf);
        debug_assert_eq!(number, LEAF_PROFILE);
        profiles
    }

    /// The memory in use, in table entries.
    pub fn size(&self) -> usize {
        let per_profile = self.window as usize / NUMBERS_PER_ENTRY + ENTRIES_PER_PROFILE;
        self.all.len() * per_profile + self.results.len() * ENTRIES_PER_OPERATION
    }

    /// The cost of one tree from each set, side by side.
    #[inline]
    pub fn sum(&mut self, a: Cost, b: Cost) -> Cost {
        let profile = match (a.profile.min(b.profile), a.profile.max(b.profile)) {
            (_, NO_PROFILE) => return Cost::NONE,
            (LEAF_PROFILE, other) => other,
            (low, high) if self.window == 0 => add_repetitions(low, high),
            (low, high) => self.perform(ProfileOperation::Sum(low, high)),
        };
        Cost {
            tokens: a.tokens.saturating_add(b.tokens),
            size: a.size.saturating_add(b.size),
            profile,
        }
    }

    /// The cost of a tree from either set.
    #[inline]
    pub fn union(&mut self, mut shorter: Cost, mut longer: Cost) -> Cost {
        if (shorter.tokens, shorter.profile) > (longer.tokens, longer.profile) {
            std::mem::swap(&mut shorter, &mut longer);
        }
        if !longer.exists() {
            return shorter;
        }
        let shift = longer.tokens - shorter.tokens;
        let profile = if self.window == 0 {
            shorter.profile.min(longer.profile)
        } else if shift == 0 && shorter.profile == longer.profile {
            shorter.profile
        } else {
            self.perform(ProfileOperation::Union {
                shorter: shorter.profile,
                longer: longer.profile,
                shift: shift.min(self.window),
            })
        };
        Cost {
            tokens: shorter.tokens,
            size: shorter.size.min(longer.size),
            profile,
        }
    }

    /// The same trees with one repetition more.
    pub fn round(&mut self, cost: Cost) -> Cost {
        if !cost.exists() {
            return cost;
        }
        let profile = if self.window == 0 {
            add_repetitions(cost.profile, 1)
        } else {
            self.perform(ProfileOperation::Round(cost.profile))
        };
        Cost { profile, ..cost }
    }

    /// The fewest repetitions of a tree with exactly `tokens`, or with any number if that is
    /// `None`. There is no answer for a number past the window.
    #[inline]
    pub fn repetitions(&self, cost: Cost, tokens: Option<u32>) -> Option<u32> {
        if !cost.exists() {
            return None;
        }
        if self.window == 0 {
            return Some(cost.profile);
        }
        let profile = self.profile(cost.profile);
        let entry = match tokens {
            Some(tokens) => {
                let above_fewest = tokens.checked_sub(cost.tokens)?;
                profile[..self.window as usize].get(above_fewest as usize)?
            }
            None => profile.iter().min()?,
        };
        (*entry != NEVER).then_some(*entry as u32)
    }

    /// The fewest repetitions of a tree with more tokens than the window holds.
    pub fn repetitions_past_window(&self, cost: Cost) -> Option<u32> {
        let entry = *self.all.get(cost.profile as usize)?.last()?;
        (entry != NEVER).then_some(entry as u32)
    }

    fn profile(&self, number: u32) -> &[i16] {
        &self.all[number as usize]
    }

    /// The number of `profile`, which is stored if it is new.
    fn intern(&mut self, profile: Vec<i16>) -> u32 {
        if let Some(number) = self.numbers.get(&profile[..]) {
            return *number;
        }
        let number = self.all.len() as u32;
        let profile = Arc::<[i16]>::from(profile);
        self.all.push(profile.clone());
        self.numbers.insert(profile, number);
        number
    }

    /// The number of the profile that `operation` gives.
    fn perform(&mut self, operation: ProfileOperation) -> u32 {
        self.steps += STEPS_PER_LOOKUP;
        if let Some(number) = self.results.get(&operation) {
            return *number;
        }
        let mut work = self.window as usize;
        let profile = match operation {
            ProfileOperation::Round(number) => {
                let entries = self.profile(number).iter();
                entries.map(|entry| entry.saturating_add(1)).collect()
            }
            ProfileOperation::Union {
                shorter,
                longer,
                shift,
            } => {
                let mut profile = self.profile(shorter).to_vec();
                lower(&mut profile, self.profile(longer), shift as usize, 0);
                profile
            }
            ProfileOperation::Sum(a, b) => convolve(self.profile(a), self.profile(b), &mut work),
        };
        self.steps += work / NUMBERS_PER_STEP;
        let number = self.intern(profile);
        self.results.insert(operation, number);
        number
    }
}

/// A sum that stays below the mark of the empty set.
fn add_repetitions(a: u32, b: u32) -> u32 {
    a.saturating_add(b).min(NO_PROFILE - 1)
}

/// The profile of two trees side by side: their min-plus convolution. Adds its effort to `work`.
fn convolve<'a>(mut sparse: &'a [i16], mut dense: &'a [i16], work: &mut usize) -> Vec<i16> {
    let filled = |profile: &[i16]| profile.iter().filter(|entry| **entry != NEVER).count();
    if filled(sparse) > filled(dense) {
        std::mem::swap(&mut sparse, &mut dense);
    }
    let window = sparse.len() - 1;
    let mut profile = vec![NEVER; window + 1];
    for (shift, &repetitions) in sparse.iter().enumerate() {
        if repetitions != NEVER {
            lower(&mut profile, dense, shift, repetitions);
            *work += window / LANES + LANES;
        }
    }
    profile
}

/// Lowers `profile` to `other` wherever that is less, with `shift` tokens and `repetitions` added.
fn lower(profile: &mut [i16], other: &[i16], shift: usize, repetitions: i16) {
    let window = profile.len() - 1;
    let (within, past) = other.split_at(window - shift);
    for (own, other) in profile[shift..window].iter_mut().zip(within) {
        *own = (*own).min(other.saturating_add(repetitions));
    }
    let fewest_past = past.iter().fold(NEVER, |least, entry| least.min(*entry));
    profile[window] = profile[window].min(fewest_past.saturating_add(repetitions));
}
