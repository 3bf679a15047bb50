//! The split: shares out what a production must meet among its symbols, so that each can meet its
//! part.
//!
//! The symbols are served from left to right. The feasibility tables know the trees of the next
//! symbol, and those of all the symbols after it taken together. So a part can be drawn for the
//! next symbol from just those that leave the rest something it can do. Its goals are drawn first,
//! and then its number of tokens. The last symbol gets what is left. Goals, levels and costs are
//! explained in `feasible`.
//!
//! ```text
//! s : a b ;
//! a : 'x' | 'x' 'x' | n ;
//! b : 'y' 'y' | n ;
//! n : 'n' 'n' 'n' ;
//! ```
//!
//! Say that `s` must include `n` and have 5 tokens. Then `a` may take the goal and 3 tokens, which
//! leaves 2 for `b`. Or it may take 2 tokens and no goal, which leaves `n` and 3 for `b`. With 4
//! tokens the first way is gone, as `b` has no text of 1 token, so the goal always goes to `b`.

use super::costs::{Cost, LEAF};
use super::draw::Draw;
use super::feasible::Feasibility;
use super::goals::{Goals, members, subsets};
use super::plan::{BodySymbol, NodeId};

/// Rivals for a goal are looked for among only so many later symbols, or a long production would
/// take quadratic time. That bends the odds, but never rules out a way to meet the goal.
const MOST_RIVALS: usize = 64;

/// The odds that one occurrence of a symbol has for a goal. A side with no occurrence has odds of
/// 1, so that a loop which meant to have no further round can still take a goal.
const ODDS_PER_OCCURRENCE: u64 = 8;

/// The odds of up to 9 goals are multiplied, and up to 2⁹ such products are added. 60⁹ · 2⁹ still
/// fits in a `u64`.
const MOST_ODDS: u64 = 60;

/// The weight of a number of tokens is `1 + SCALE / (OFFSET + distance)³`, by its distance from the
/// symbol's fair part. The scale lets the weights fall over a distance of about 1,000.
const TOKEN_WEIGHT_SCALE: u64 = 1 << 30;

/// With this offset, a number next to the fair part is about a third as likely as that.
const TOKEN_DISTANCE_OFFSET: u64 = 2;

/// What a subtree has to meet.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Need {
    /// The levels of rule nodes that it may have.
    pub levels: u32,
    pub goals: Goals,
    /// Its exact number of tokens, where those are bounded.
    pub tokens: Option<u32>,
    /// The repetitions that it may use. For a subtree that waits its turn, those that it must have.
    pub repetitions: u32,
}

impl Need {
    /// The cost of the trees of `node` that fit the levels and have the goals.
    #[inline]
    pub fn cost(self, tables: &Feasibility, node: NodeId) -> Cost {
        tables.cost(node, self.levels, self.goals)
    }

    /// The least size of those trees, if one of them has the tokens and repetitions as well.
    #[inline]
    pub fn size_if_met(self, tables: &Feasibility, node: NodeId) -> Option<u32> {
        let cost = self.cost(tables, node);
        let repetitions = tables.profiles.repetitions(cost, self.tokens)?;
        (repetitions <= self.repetitions).then_some(cost.size)
    }

    /// What is left of this need once a symbol has taken `part` of it.
    fn without(self, part: Self) -> Self {
        let tokens = self.tokens.zip(part.tokens);
        Self {
            levels: self.levels,
            goals: self.goals & !part.goals,
            tokens: tokens.map(|(all, taken)| all.saturating_sub(taken)),
            repetitions: self.repetitions.saturating_sub(part.repetitions),
        }
    }
}

/// What one symbol of a production claims, and what the split gives it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Allotment {
    /// Its claim on the spare tokens and size, relative to those of the other symbols.
    pub share: u64,
    /// How many occurrences it stands for. That is 1, except for the earlier rounds of a loop.
    pub occurrences: u64,
    pub need: Need,
    /// The least size of a tree that meets `need`.
    pub size: u32,
}

/// Fills in the need and the size of each allotment. `need` is one that the production meets.
pub fn split(
    tables: &Feasibility,
    body: &[BodySymbol],
    mut need: Need,
    allotments: &mut [Allotment],
    draw: &mut Draw<'_>,
) {
    debug_assert_eq!(body.len(), allotments.len());
    let mut shares: u64 = allotments.iter().map(|allotment| allotment.share).sum();
    for (at, symbol) in body.iter().enumerate() {
        let mut part = need;
        if at + 1 < body.len() {
            let remainder = Remainder {
                tables,
                body: &body[at..],
                allotments: &allotments[at..],
                need,
            };
            part.goals = remainder.draw_goals(draw);
            part.tokens = remainder.draw_tokens(part.goals, shares, draw);
        }
        let cost = part.cost(tables, symbol.node);
        let repetitions = tables.profiles.repetitions(cost, part.tokens);
        debug_assert!(repetitions.is_some(), "no tree meets {part:?}");
        part.repetitions = repetitions.unwrap_or_default();

        let allotment = &mut allotments[at];
        allotment.need = part;
        allotment.size = match part.tokens {
            Some(tokens) => cost.size.max(tokens.saturating_mul(LEAF)),
            None => cost.size,
        };
        shares -= allotment.share;
        need = need.without(part);
    }
}

/// The two or more symbols that are still to be served, and what they must meet together.
struct Remainder<'a> {
    tables: &'a Feasibility,
    body: &'a [BodySymbol],
    allotments: &'a [Allotment],
    need: Need,
}

impl Remainder<'_> {
    /// The goals of the first symbol. A goal is about as likely to go to any one occurrence that
    /// can meet it as to any other, until a side has so many that [`MOST_ODDS`] caps its odds.
    fn draw_goals(&self, draw: &mut Draw<'_>) -> Goals {
        if self.need.goals == 0 {
            return 0;
        }
        let goals = || members(self.need.goals);
        let within_reach = goals().filter(|goal| self.can_meet(self.body[0].node, *goal));
        let sets: Vec<Goals> = subsets(within_reach.sum())
            .filter(|set| self.token_counts(*set).next().is_some())
            .collect();
        debug_assert!(!sets.is_empty(), "no split meets {:?}", self.need);

        let rivals: Vec<u64> = goals().map(|goal| self.rivals_for(goal)).collect();
        let weight = |set: &Goals| {
            let mut weight = 1;
            for (goal, &rivals) in goals().zip(&rivals) {
                let is_taken = set & goal != 0;
                let own = self.allotments[0].occurrences;
                let occurrences = if is_taken { own } else { rivals };
                weight *= (ODDS_PER_OCCURRENCE * occurrences).clamp(1, MOST_ODDS);
            }
            weight
        };
        let chosen = draw.choose(sets.iter().map(weight));
        sets.get(chosen).copied().unwrap_or_default()
    }

    fn can_meet(&self, node: NodeId, goal: Goals) -> bool {
        self.tables.cost(node, self.need.levels, goal).exists()
    }

    /// The occurrences after the first symbol that could meet `goal`.
    fn rivals_for(&self, goal: Goals) -> u64 {
        let later = self.body.iter().zip(self.allotments).skip(1);
        later
            .take(MOST_RIVALS)
            .filter(|(symbol, _)| self.can_meet(symbol.node, goal))
            .map(|(_, allotment)| allotment.occurrences)
            .sum()
    }

    /// The tokens of the first symbol, if they are bounded. The likeliest number gives it its fair
    /// part, by its share of all `shares`, of those that could go either way.
    fn draw_tokens(&self, goals: Goals, shares: u64, draw: &mut Draw<'_>) -> Option<u32> {
        let all = self.need.tokens?;
        let counts: Vec<u32> = self.token_counts(goals).collect();
        debug_assert!(!counts.is_empty(), "no split meets {:?}", self.need);
        let Some((&fewest, &most)) = counts.first().zip(counts.last()) else {
            return Some(all);
        };
        let spare = u64::from(most - fewest);
        let fair = u64::from(fewest) + spare * self.allotments[0].share / shares.max(1);
        let weight = |count: &u32| {
            let distance = fair.abs_diff(u64::from(*count));
            1 + TOKEN_WEIGHT_SCALE / (TOKEN_DISTANCE_OFFSET + distance).pow(3)
        };
        Some(counts[draw.choose(counts.iter().map(weight))])
    }

    /// Each number of tokens that the first symbol can have with `goals`, so that the others can
    /// meet the rest of the need. Where tokens are not bounded, one 0 says that they can.
    fn token_counts(&self, goals: Goals) -> impl Iterator<Item = u32> + '_ {
        let need = self.need;
        let profiles = &self.tables.profiles;
        let first = self.tables.cost(self.body[0].node, need.levels, goals);
        let other_goals = need.goals & !goals;
        let others = self
            .tables
            .cost(self.body[1].suffix, need.levels, other_goals);
        let counts = match need.tokens {
            Some(all) => first.tokens..=all.saturating_sub(others.tokens),
            None => 0..=0,
        };
        counts.filter_map(move |count| {
            let for_first = profiles.repetitions(first, need.tokens.map(|_| count))?;
            let for_others = profiles.repetitions(others, need.tokens.map(|all| all - count))?;
            (for_first.saturating_add(for_others) <= need.repetitions).then_some(count)
        })
    }
}
