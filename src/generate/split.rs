//! Shares out a production's goals and tokens among its symbols, in a way that each can still meet.

use super::costs::Cost;
use super::draw::Draw;
use super::feasible::{Feasibility, Goals, subsets};
use super::plan::{LEAF, NodeId};

/// What a subtree has to meet.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Need {
    /// The levels of rule nodes that it may have.
    pub room: u32,
    pub goals: Goals,
    /// Its exact number of tokens, where those are bounded.
    pub tokens: Option<u32>,
    /// The repetitions that it may use. For a subtree that waits its turn, those that it must have.
    pub repetitions: u32,
}

impl Feasibility {
    /// The cost of `node`'s trees and the fewest repetitions among them, if one meets `need`.
    #[inline]
    pub fn meeting(&self, node: NodeId, need: Need) -> Option<(Cost, u32)> {
        let cost = self.cost(node, need.room, need.goals);
        let repetitions = self.profiles.repetitions(cost, need.tokens)?;
        (repetitions <= need.repetitions).then_some((cost, repetitions))
    }

    /// Each way to give `first` some of `need`'s tokens and `goals`, with the rest going to `rest`.
    fn token_splits(
        &self,
        first: NodeId,
        rest: NodeId,
        goals: Goals,
        need: Need,
    ) -> impl Iterator<Item = Need> + '_ {
        let (own, other) = (
            self.cost(first, need.room, goals),
            self.cost(rest, need.room, need.goals & !goals),
        );
        let counts = need
            .tokens
            .map_or(0..=0, |all| own.tokens..=all.saturating_sub(other.tokens));
        counts.filter_map(move |count| {
            let tokens = need.tokens.map(|_| count);
            let repetitions = self.profiles.repetitions(own, tokens)?;
            let others = self
                .profiles
                .repetitions(other, need.tokens.map(|all| all - count))?;
            (repetitions.saturating_add(others) <= need.repetitions).then_some(Need {
                goals,
                tokens,
                repetitions,
                ..need
            })
        })
    }
}

/// One symbol of a production.
#[derive(Clone, Copy, Debug, Default)]
pub struct Portion {
    /// Its claim on the spare fuel.
    pub share: u64,
    /// How many places it stands for: more than one for the earlier rounds of a loop.
    pub places: u64,
    pub need: Need,
    pub size: u32,
}

/// Fills in the need and the least size of each portion. `need` is one that the production meets.
pub fn split(
    tables: &Feasibility,
    parts: &[(NodeId, NodeId)],
    mut need: Need,
    portions: &mut [Portion],
    draw: &mut Draw<'_>,
) {
    let mut shares: u64 = portions.iter().map(|portion| portion.share).sum();
    for (at, &(node, _)) in parts.iter().enumerate() {
        let mut own = need;
        if let Some(&(_, rest)) = parts.get(at + 1) {
            own.goals = 0;
            if need.goals != 0 {
                let can = |node: NodeId, goal: Goals| tables.cost(node, need.room, goal).exists();
                let bits = || {
                    (0..Goals::BITS)
                        .map(|bit| 1 << bit)
                        .filter(|goal| need.goals & goal != 0)
                };
                // A goal is as likely to go to any one place that can meet it as to any other.
                let later = |goal| {
                    parts
                        .iter()
                        .zip(&*portions)
                        .skip(at + 1)
                        .take(64)
                        .filter(|((node, _), _)| can(*node, goal))
                        .map(|(_, p)| p.places)
                        .sum()
                };
                let odds: Vec<(Goals, u64)> = bits().map(|goal| (goal, later(goal))).collect();
                let weight = |set: &Goals| {
                    let odds = odds.iter().map(|&(goal, later)| {
                        if set & goal != 0 {
                            portions[at].places
                        } else {
                            later
                        }
                    });
                    odds.fold(1, |weight: u64, odds| weight * (8 * odds).clamp(1, 60))
                };
                let mut sets: Vec<Goals> =
                    subsets(bits().filter(|goal| can(node, *goal)).sum()).collect();
                sets.retain(|set| tables.token_splits(node, rest, *set, need).next().is_some());
                own.goals = sets
                    .get(draw.choose(sets.iter().map(weight)))
                    .copied()
                    .unwrap_or(0);
            }
            if let Some(all) = need.tokens {
                let splits: Vec<Need> = tables.token_splits(node, rest, own.goals, need).collect();
                let (fewest, most) = (
                    splits.first().and_then(|own| own.tokens),
                    splits.last().and_then(|own| own.tokens),
                );
                let (fewest, most) = (
                    u64::from(fewest.unwrap_or(0)),
                    u64::from(most.unwrap_or(all)),
                );
                let liked = fewest + (most - fewest) * portions[at].share / shares.max(1);
                let weight = |own: &Need| {
                    1 + (1 << 30) / (2 + liked.abs_diff(own.tokens.unwrap_or(0).into())).pow(3)
                };
                own = splits
                    .get(draw.choose(splits.iter().map(weight)))
                    .copied()
                    .unwrap_or(own);
            }
        }
        let cost = tables.cost(node, own.room, own.goals);
        own.repetitions = tables.profiles.repetitions(cost, own.tokens).unwrap_or(0);
        (portions[at].need, portions[at].size) = (
            own,
            own.tokens.map_or(cost.size, |tokens| {
                cost.size.max(tokens.saturating_mul(LEAF))
            }),
        );
        shares -= portions[at].share;
        need.goals &= !own.goals;
        need.tokens = need
            .tokens
            .zip(own.tokens)
            .map(|(all, own)| all.saturating_sub(own));
        need.repetitions = need.repetitions.saturating_sub(own.repetitions);
    }
}
