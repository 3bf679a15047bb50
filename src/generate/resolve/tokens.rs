//! Settles the number of tokens, which gives way before all else that the user set.
//!
//! The tables tell apart only a window of numbers, from the fewest tokens up, and a wide window is
//! costly. So it starts just wide enough for the request. If it holds no number that is wanted, a
//! default depth stretches first. If no depth helps, the bounds move to the nearest number that
//! works, and the window doubles until it is sure which that is.

use std::ops::RangeInclusive;

use super::Resolver;
use super::bisect::least_depth;
use super::gap::TokenGap;
use crate::generate::constraints::{MAX_DEPTH, MAX_TOKENS, MIN_DEPTH, MIN_TOKENS};
use crate::generate::feasible::{Feasibility, UNBOUNDED};
use crate::source::{Limit, Stop};

/// A window of up to this many tokens is cheap. So all of a range that ends within it is drawn
/// from, where a longer one is cut to the grammar's usual spread.
const CHEAP_WINDOW: u32 = 300;

/// How long the texts of a search space are.
pub(super) struct Lengths {
    /// The numbers of tokens to draw from, if they are bounded at all.
    pub token_counts: Vec<u32>,
    /// Whether trees with more tokens than any of those would do as well.
    pub has_longer: bool,
    pub repetitions: u32,
}

/// The numbers of tokens that trees have within the repetitions that the user allows.
pub(super) struct TokenCounts {
    /// Those within the window, from the fewest up.
    within: Vec<TokenCount>,
    /// Whether there are any past the window.
    pub has_longer: bool,
}

struct TokenCount {
    tokens: u32,
    /// The fewest repetitions of a tree with so many tokens.
    repetitions: u32,
}

impl TokenCounts {
    pub fn numbers(&self) -> impl DoubleEndedIterator<Item = u32> {
        self.within.iter().map(|count| count.tokens)
    }

    fn has_any_of(&self, wanted: &RangeInclusive<u32>) -> bool {
        self.numbers().any(|tokens| wanted.contains(&tokens))
    }
}

/// Whether a window has passed every number of tokens that can be asked for.
pub(super) fn is_widest(window: u32) -> bool {
    u64::from(window) > Limit::MinTokens.value()
}

/// Why the search for a number of tokens ends at the widest window.
pub(super) fn too_many_tokens() -> Stop {
    Stop::Past(Limit::MinTokens, Limit::MinTokens.value())
}

impl Resolver<'_> {
    pub(super) fn settle_tokens(&mut self) -> Result<Lengths, Stop> {
        if !self.granted.bounds_tokens() {
            let needed = self.fewest_repetitions(self.granted.least(MIN_DEPTH), self.max_depth)?;
            debug_assert!(needed.is_some(), "a settled depth has a tree");
            return Ok(Lengths {
                token_counts: Vec::new(),
                has_longer: false,
                repetitions: self.repetition_budget(needed.unwrap_or_default()),
            });
        }
        let mut window = self.first_window()?;
        self.set_window(window);
        loop {
            let counts = self.token_counts(self.max_depth)?;
            if counts.has_any_of(&self.wanted_tokens()) {
                return Ok(self.lengths(counts));
            }
            let at_any_depth = self.token_counts(self.deepest_allowed())?;
            if !at_any_depth.has_any_of(&self.wanted_tokens()) {
                let gap = self.gap_in(&at_any_depth)?;
                if !gap.is_certain() && !is_widest(window) {
                    window *= 2;
                    self.set_window(window);
                    continue;
                }
                self.give_way(gap)?;
            }
            let wanted = self.wanted_tokens();
            self.max_depth = least_depth(self.max_depth, |max| {
                Ok(self.token_counts(max)?.has_any_of(&wanted))
            })?;
        }
    }

    fn wanted_tokens(&self) -> RangeInclusive<u32> {
        self.granted.least(MIN_TOKENS)..=self.granted.bound(MAX_TOKENS).unwrap_or(u32::MAX)
    }

    /// The user's maximum depth. A default one may stretch without end.
    pub(super) fn deepest_allowed(&self) -> u32 {
        self.granted.bound(MAX_DEPTH).unwrap_or(UNBOUNDED)
    }

    /// A window that reaches the most tokens that are to be drawn.
    fn first_window(&mut self) -> Result<u32, Stop> {
        let (low, high) = self.wanted_tokens().into_inner();
        let fewest = self.cost_in_bounds()?.tokens;
        self.budget.check(Limit::OutputSteps, fewest as usize)?;
        let most = if self.granted.bound(MIN_TOKENS).is_some() && high <= CHEAP_WINDOW {
            high
        } else {
            high.min(low.max(fewest) + self.tables.plan.style.spread)
        };
        if most <= CHEAP_WINDOW {
            Ok(most + 1)
        } else {
            Ok(most.saturating_sub(fewest) + 1)
        }
    }

    /// Starts the tables afresh, to tell apart so many numbers of tokens.
    pub(super) fn set_window(&mut self, window: u32) {
        let tables = &self.tables;
        self.tables = Feasibility::new(tables.plan.clone(), tables.includes.clone(), window);
    }

    pub(super) fn token_counts(&mut self, max_depth: u32) -> Result<TokenCounts, Stop> {
        let cost = self.cost(self.granted.least(MIN_DEPTH), max_depth)?;
        let profiles = &self.tables.profiles;
        let mut within = Vec::new();
        for tokens in cost.tokens..cost.tokens.saturating_add(profiles.window) {
            let needed = profiles.repetitions(cost, Some(tokens));
            if let Some(repetitions) = needed.filter(|needed| self.allows(*needed)) {
                within.push(TokenCount {
                    tokens,
                    repetitions,
                });
            }
        }
        let needed_for_longer = profiles.repetitions_past_window(cost);
        Ok(TokenCounts {
            within,
            has_longer: needed_for_longer.is_some_and(|needed| self.allows(needed)),
        })
    }

    /// The nearest of `counts` on either side of the wanted numbers, none of which it has.
    fn gap_in(&mut self, counts: &TokenCounts) -> Result<TokenGap, Stop> {
        let (low, high) = self.wanted_tokens().into_inner();
        let cost = self.cost(self.granted.least(MIN_DEPTH), self.deepest_allowed())?;
        let window_end = cost.tokens + self.tables.profiles.window - 1;
        Ok(TokenGap {
            subject: self.subject(MIN_TOKENS),
            low,
            high,
            below: counts.numbers().rfind(|tokens| *tokens < low),
            above: counts.numbers().find(|tokens| *tokens > high),
            seen_to: counts.has_longer.then_some(window_end),
        })
    }

    /// Moves both token bounds to the nearer side of the gap.
    fn give_way(&mut self, gap: TokenGap) -> Result<(), Stop> {
        let nearest = gap.nearest().ok_or_else(too_many_tokens)?;
        let conflict = gap.conflict().ok_or_else(too_many_tokens)?;
        self.conflicts.push(conflict);
        self.token_gap = Some(gap);
        self.granted.set_bound(MIN_TOKENS, Some(nearest));
        self.granted.set_bound(MAX_TOKENS, Some(nearest));
        Ok(())
    }

    /// The wanted numbers among `counts`, and a repetition budget that allows at least one.
    fn lengths(&self, counts: TokenCounts) -> Lengths {
        let wanted = self.wanted_tokens();
        let most_seen = counts.numbers().next_back();
        let wants_longer = most_seen.is_some_and(|most| most < *wanted.end());
        let mut kept = counts.within;
        kept.retain(|count| wanted.contains(&count.tokens));
        let needed = kept.iter().map(|count| count.repetitions).min();
        debug_assert!(needed.is_some(), "some wanted number has a tree");
        let repetitions = self.repetition_budget(needed.unwrap_or_default());
        kept.retain(|count| count.repetitions <= repetitions);
        Lengths {
            token_counts: kept.iter().map(|count| count.tokens).collect(),
            has_longer: counts.has_longer && wants_longer,
            repetitions,
        }
    }
}
