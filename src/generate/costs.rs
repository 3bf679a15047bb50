//! What a set of trees costs: for each number of tokens, the fewest repetitions.

use std::sync::Arc;

use rustc_hash::FxHashMap;

const NEVER: i16 = i16::MAX;

/// All that feasibility needs to know of a set of trees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cost {
    /// The fewest tokens of any of them.
    pub tokens: u32,
    /// The least size, which only steers the odds.
    pub size: u32,
    /// With no window, the fewest repetitions. Else the number of a profile in [`Profiles`].
    profile: u32,
}

impl Cost {
    /// The cost of the empty set.
    pub const NONE: Self = Self {
        tokens: u32::MAX,
        size: u32::MAX,
        profile: u32::MAX,
    };

    pub fn exists(self) -> bool {
        self.profile != u32::MAX
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Operation {
    Sum(u32, u32),
    Union(u32, u32, u32),
    Round(u32),
}

/// A profile has the fewest repetitions for 0, 1, … `window - 1` tokens above the fewest, and then for
/// all larger numbers together. Counting from the fewest makes most profiles equal, so each is stored
/// once and each operation on them is done once.
#[derive(Debug)]
pub struct Profiles {
    pub window: u32,
    all: Vec<Arc<[i16]>>,
    known: FxHashMap<Arc<[i16]>, u32>,
    done: FxHashMap<Operation, u32>,
    pub steps: usize,
}

impl Profiles {
    pub fn new(window: u32) -> Self {
        let mut profiles = Self {
            window,
            all: Vec::new(),
            known: FxHashMap::default(),
            done: FxHashMap::default(),
            steps: 0,
        };
        profiles.intern(
            [0].into_iter()
                .chain(std::iter::repeat_n(NEVER, window as usize))
                .collect(),
        );
        profiles
    }

    /// The memory in use, in table entries.
    pub fn size(&self) -> usize {
        self.all.len() * (self.window as usize / 6 + 4) + self.done.len() * 2
    }

    fn intern(&mut self, profile: Vec<i16>) -> u32 {
        if let Some(id) = self.known.get(&profile[..]) {
            return *id;
        }
        let profile = Arc::<[i16]>::from(profile);
        self.all.push(profile.clone());
        self.known.insert(profile, self.all.len() as u32 - 1);
        self.all.len() as u32 - 1
    }

    fn perform(&mut self, operation: Operation) -> u32 {
        self.steps += 4;
        if let Some(id) = self.done.get(&operation) {
            return *id;
        }
        let (window, of) = (self.window as usize, |id: u32| &self.all[id as usize][..]);
        let mut work = window;
        let profile = match operation {
            Operation::Round(id) => of(id)
                .iter()
                .map(|rounds| rounds.saturating_add(1))
                .collect(),
            Operation::Union(first, second, shift) => {
                let mut profile = of(first).to_vec();
                lower(&mut profile, of(second), shift as usize, 0);
                profile
            }
            Operation::Sum(first, second) => {
                let mut profile = vec![NEVER; window + 1];
                let filled = |id: u32| of(id).iter().filter(|rounds| **rounds != NEVER).count();
                let (sparse, dense) = if filled(first) <= filled(second) {
                    (first, second)
                } else {
                    (second, first)
                };
                for (shift, rounds) in of(sparse)
                    .iter()
                    .enumerate()
                    .filter(|(_, rounds)| **rounds != NEVER)
                {
                    lower(&mut profile, of(dense), shift, *rounds);
                    work += window / 8 + 8;
                }
                profile
            }
        };
        self.steps += work / 4;
        let id = self.intern(profile);
        self.done.insert(operation, id);
        id
    }

    pub fn leaf(tokens: u32, size: u32) -> Cost {
        Cost {
            tokens,
            size,
            profile: 0,
        }
    }

    /// The cost of one tree from each set, side by side.
    #[inline]
    pub fn sum(&mut self, a: Cost, b: Cost) -> Cost {
        let profile = match (a.profile.min(b.profile), a.profile.max(b.profile)) {
            (_, u32::MAX) => return Cost::NONE,
            (0, other) => other,
            (low, high) if self.window == 0 => low.saturating_add(high).min(u32::MAX - 1),
            (low, high) => self.perform(Operation::Sum(low, high)),
        };
        Cost {
            tokens: a.tokens.saturating_add(b.tokens),
            size: a.size.saturating_add(b.size),
            profile,
        }
    }

    #[inline]
    pub fn union(&mut self, a: Cost, b: Cost) -> Cost {
        let (a, b) = if (a.tokens, a.profile) <= (b.tokens, b.profile) {
            (a, b)
        } else {
            (b, a)
        };
        let profile = match b.tokens - a.tokens {
            _ if !b.exists() => return a,
            _ if self.window == 0 => a.profile.min(b.profile),
            0 if a.profile == b.profile => a.profile,
            shift => self.perform(Operation::Union(
                a.profile,
                b.profile,
                shift.min(self.window),
            )),
        };
        Cost {
            size: a.size.min(b.size),
            profile,
            ..a
        }
    }

    /// The same trees with one repetition more.
    pub fn round(&mut self, cost: Cost) -> Cost {
        match self.window {
            _ if !cost.exists() => cost,
            0 => Cost {
                profile: cost.profile.saturating_add(1).min(u32::MAX - 1),
                ..cost
            },
            _ => Cost {
                profile: self.perform(Operation::Round(cost.profile)),
                ..cost
            },
        }
    }

    /// The fewest repetitions of a tree with exactly `tokens`, or with any number. Past the window, the answer is `None`.
    #[inline]
    pub fn repetitions(&self, cost: Cost, tokens: Option<u32>) -> Option<u32> {
        if !cost.exists() || self.window == 0 {
            return cost.exists().then_some(cost.profile);
        }
        let profile = &self.all[cost.profile as usize];
        let rounds = match tokens {
            Some(tokens) => {
                *profile[..self.window as usize].get(tokens.checked_sub(cost.tokens)? as usize)?
            }
            None => *profile.iter().min()?,
        };
        (rounds != NEVER).then_some(rounds as u32)
    }

    /// The fewest repetitions of a tree with more tokens than the window holds.
    pub fn repetitions_past_window(&self, cost: Cost) -> Option<u32> {
        let rounds = *self.all.get(cost.profile as usize)?.last()?;
        (rounds != NEVER).then_some(rounds as u32)
    }
}

/// Lowers `profile` to `other`, moved up by `shift` tokens and `rounds` repetitions.
fn lower(profile: &mut [i16], other: &[i16], shift: usize, rounds: i16) {
    let window = profile.len() - 1;
    let (within, past) = other.split_at(window - shift);
    for (own, other) in profile[shift..window].iter_mut().zip(within) {
        *own = (*own).min(other.saturating_add(rounds));
    }
    profile[window] = profile[window].min(
        past.iter()
            .fold(NEVER, |least, other| least.min(*other))
            .saturating_add(rounds),
    );
}
