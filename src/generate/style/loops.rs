//! How many repetitions a loop would like to have.

use super::{Style, Surroundings};
use crate::generate::costs::LEAF;
use crate::generate::draw::Draw;
use crate::grammar::{Cfg, ProductionId, Repeat, Role};

// A loop that is not structural, such as that of a name's letters, stays short.

/// Blank lines and the like are seldom repeated at all.
const PERCENT_OF_PADDING_REPEATED: u64 = 5;
/// A `*` is empty without a repetition, so it has one more often than not.
const PERCENT_OF_STARS_REPEATED: u64 = 55;
/// A `+` has one round already, so most numbers have one digit.
const PERCENT_OF_PLUSES_REPEATED: u64 = 20;
/// Each further repetition has a chance of one in this many, so few names pass three letters.
const ONE_MORE_IN: u64 = 4;
/// The further repetitions end here, as they come out of the budget of the whole text.
const MOST_FURTHER_REPETITIONS: u32 = 8;

// A structural loop has to divide its size between more items and larger ones.

/// One loop in this many has no repetition, and leaves its size to what comes later.
const UNREPEATED_ONE_IN: u64 = 2;
/// The repetitions go up to the square root of this many thirds of the rounds that would fit. So a
/// list has somewhat fewer items than each item has leaves.
const THIRDS_FOR_ITEMS: u64 = 2;
/// A longer list of structures shows nothing that a shorter one does not.
const MOST_STRUCTURAL_REPETITIONS: u64 = 5;

impl Style {
    /// The repetitions for the loop whose production for one more round is `more`. The loop's
    /// smallest tree has `loop_size`, and that of one round has `round_size`.
    pub fn liked_repetitions(
        &self,
        cfg: &Cfg,
        more: ProductionId,
        loop_size: u32,
        round_size: u32,
        surroundings: Surroundings,
        draw: &mut Draw<'_>,
    ) -> u32 {
        let production = cfg.production(more);
        let is_star = matches!(cfg.role(more), Role::Repeat(Repeat::Star, _));
        if !self.structural[production.head.index()] {
            let percent = if self.shape(more).is_padding {
                PERCENT_OF_PADDING_REPEATED
            } else if is_star {
                PERCENT_OF_STARS_REPEATED
            } else {
                PERCENT_OF_PLUSES_REPEATED
            };
            return few_repetitions(percent, draw);
        }
        let spare = surroundings.target_size.saturating_sub(loop_size);
        let fitting = u64::from(spare / round_size.max(LEAF));
        if fitting == 0 {
            return 0;
        }
        if !self.is_structural(production.body[1]) {
            // The items cannot grow, so only their number can fill the target.
            return draw.random_below(fitting + 1) as u32;
        }
        // The more size an empty loop would waste for good, the rarer it is.
        let would_waste = is_star && surroundings.is_last;
        let is_unrepeated = draw.one_in(UNREPEATED_ONE_IN + if would_waste { fitting } else { 0 });
        if is_unrepeated {
            return 0;
        }
        let most = (fitting * THIRDS_FOR_ITEMS / 3).isqrt();
        1 + draw.random_below(most.min(MOST_STRUCTURAL_REPETITIONS)) as u32
    }
}

/// Some repetitions in `percent` of all cases, and then mostly just one.
fn few_repetitions(percent: u64, draw: &mut Draw<'_>) -> u32 {
    let is_repeated = draw.random_below(100) < percent;
    if !is_repeated {
        return 0;
    }
    let mut further = 0;
    while further < MOST_FURTHER_REPETITIONS {
        let goes_on = draw.one_in(ONE_MORE_IN);
        if !goes_on {
            break;
        }
        further += 1;
    }
    1 + further
}
