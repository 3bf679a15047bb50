//! Goals: what a tree must have somewhere, namely each included rule and a node at the minimum
//! depth.

/// A set of goals. Bit `n` stands for the `n`th included rule, and [`DEEP`] for the minimum depth.
pub type Goals = u16;

/// The goal of reaching the minimum depth. Its bit is above those of the 8 rules that a request may
/// include.
pub const DEEP: Goals = 1 << 8;

/// Each subset of `goals`, from the whole down to the empty one.
pub fn subsets(goals: Goals) -> impl Iterator<Item = Goals> {
    std::iter::successors(Some(goals), move |subset| {
        subset.checked_sub(1).map(|lower| lower & goals)
    })
}

/// Each of `goals` as a set of its own.
pub fn members(goals: Goals) -> impl Iterator<Item = Goals> {
    let all = (0..Goals::BITS).map(|bit| 1 << bit);
    all.filter(move |goal| goals & goal != 0)
}

/// Orders sets of included rules: more rules are better, and then those that were given earlier.
pub fn preference(includes: Goals) -> (u32, Goals) {
    (includes.count_ones(), includes.reverse_bits())
}
