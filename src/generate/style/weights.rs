//! The weight of each alternative that is possible, by its shape and by the target size.

use super::{EVEN, LAST_RESORT, Style, Surroundings};
use crate::generate::costs::LEAF;
use crate::grammar::{Cfg, ProductionId, Role};

// Among the alternatives of a name, a number or another nonterminal that is not structural.

/// A blank line now and then is enough.
const PADDING: u64 = EVEN / 16;
/// Recursion is less likely than stopping, so that it ends soon.
const SHORT_RECURSION: u64 = EVEN / 2;
/// An alternative with this many leaves more than the smallest would swamp a text.
const HUGE_EXTRA_LEAVES: u64 = 200;
/// Such an alternative is rare, but it is seen in a large batch.
const HUGE: u64 = EVEN / 64;
/// Inside a loop of a token, each extra leaf halves the weight this often. So a string has many
/// plain characters for each escape.
const HALVINGS_IN_TOKEN_LOOP: u64 = 3;

// Among the alternatives of a structural nonterminal.

/// Past the target size, each extra leaf halves the weight this often, so a near miss has a chance.
const HALVINGS_PAST_TARGET: u64 = 2;
/// Halving stops here, a little above [`LAST_RESORT`].
const MOST_HALVINGS: u64 = 10;

/// The steps in which it is measured how much of the target size an alternative fills.
const FULL: u64 = 64;

// The least weights of an alternative that cannot grow, however little of the target it fills.

/// Leaving out an optional part that is the last chance to reach the target size is rare.
const LEAST_FOR_LAST_OPTION: u64 = EVEN / 24;
/// Other optional parts are mostly left out, as people do.
const LEAST_FOR_OPTION: u64 = 2 * EVEN;
/// To stop at the last chance, or amid operators, would leave the text far too short.
const LEAST_FOR_EARLY_END: u64 = EVEN / 200;
/// Elsewhere a later symbol takes over the size that is left.
const LEAST_FOR_END: u64 = EVEN / 2;

/// Brackets need this much spare size to hold an operator and a second operand.
const ROOM_IN_BRACKETS: u64 = 2 * LEAF as u64;
/// Brackets as in `(x)` or `((x + y))`, which nobody would write.
const NEEDLESS_BRACKETS: u64 = EVEN / 1000;
/// A prefix fits nearly any target, so at even odds signs would be everywhere.
const PREFIX: u64 = EVEN / 4;
/// Two signs in a row, as in `--x`, look like a slip.
const SECOND_PREFIX: u64 = EVEN / 500;
/// A class within a class shows nothing new, and uses up much of the depth.
const TURNING_BACK: u64 = EVEN / 8;
/// A step to a nonterminal that can only grow by brackets, where those would be needless.
const TOWARDS_NEEDLESS_BRACKETS: u64 = EVEN / 50;

/// Sizes are rounded to whole leaves when they are compared.
const HALF_LEAF: u64 = LEAF as u64 / 2;

/// An even weight, halved so many times.
fn halved(times: u64) -> u64 {
    EVEN >> times.min(MOST_HALVINGS)
}

impl Style {
    /// The weight of a production whose smallest tree has `size`, where the smallest tree of any
    /// alternative has `least`.
    pub fn weight(
        &self,
        cfg: &Cfg,
        id: ProductionId,
        size: u32,
        least: u32,
        surroundings: Surroundings,
    ) -> u64 {
        let shape = self.shape(id);
        if let Some(weight) = shape.fixed_weight {
            return weight.max(LAST_RESORT);
        }
        let extra_leaves = (u64::from(size - least) + HALF_LEAF) / u64::from(LEAF);
        if !self.structural[cfg.production(id).head.index()] {
            return self.weight_to_stay_short(id, extra_leaves, surroundings);
        }
        let size = u64::from(size);
        let fits = size <= u64::from(surroundings.target_size.max(least)) + HALF_LEAF;
        match (fits, shape.can_grow) {
            (true, true) => self.weight_to_grow(cfg, id, size, surroundings),
            (true, false) => self.weight_to_stop(cfg, id, size, surroundings),
            (false, true) => LAST_RESORT,
            (false, false) => halved(HALVINGS_PAST_TARGET * extra_leaves),
        }
    }

    /// For a production of a nonterminal that is not structural.
    fn weight_to_stay_short(
        &self,
        id: ProductionId,
        extra_leaves: u64,
        surroundings: Surroundings,
    ) -> u64 {
        let shape = self.shape(id);
        if shape.is_padding {
            PADDING
        } else if shape.is_recursive && surroundings.target_size > 0 {
            SHORT_RECURSION
        } else if shape.is_recursive {
            LAST_RESORT
        } else if extra_leaves > HUGE_EXTRA_LEAVES {
            HUGE
        } else if surroundings.is_repeated {
            halved(HALVINGS_IN_TOKEN_LOOP * extra_leaves)
        } else {
            EVEN
        }
    }

    /// For a production that fits and cannot grow: the square of how much of the target it fills.
    fn weight_to_stop(
        &self,
        cfg: &Cfg,
        id: ProductionId,
        size: u64,
        surroundings: Surroundings,
    ) -> u64 {
        let least = match cfg.role(id) {
            Role::Repeat(..) if surroundings.is_last => LEAST_FOR_LAST_OPTION,
            Role::Repeat(..) => LEAST_FOR_OPTION,
            _ if surroundings.is_last || self.is_precedence_level(cfg, id) => LEAST_FOR_EARLY_END,
            _ => LEAST_FOR_END,
        };
        let target = u64::from(surroundings.target_size.max(1));
        let filled = (FULL * size.max(LEAF.into()) / target).min(FULL);
        (EVEN * filled * filled / (FULL * FULL)).max(least)
    }

    /// For a production that fits and can grow.
    fn weight_to_grow(
        &self,
        cfg: &Cfg,
        id: ProductionId,
        size: u64,
        surroundings: Surroundings,
    ) -> u64 {
        let shape = self.shape(id);
        let is_cramped = u64::from(surroundings.target_size) < size + ROOM_IN_BRACKETS;
        if shape.is_grouping && (surroundings.is_enclosed || is_cramped) {
            return NEEDLESS_BRACKETS;
        }
        match shape.ways_below {
            _ if shape.is_prefix && surroundings.is_prefixed => SECOND_PREFIX,
            _ if shape.is_prefix => PREFIX,
            Some(_) if shape.turns_back => TURNING_BACK,
            Some(0) if surroundings.is_enclosed => TOWARDS_NEEDLESS_BRACKETS,
            // The step to the next level stands for all operators there, so each has the same odds.
            Some(ways) if self.is_precedence_level(cfg, id) => EVEN * ways.max(1),
            _ => EVEN,
        }
    }

    fn is_precedence_level(&self, cfg: &Cfg, id: ProductionId) -> bool {
        self.shapes.precedence_levels[cfg.production(id).head.index()]
    }
}
