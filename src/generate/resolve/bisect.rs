//! Finds the least depth with some property, in few questions to the tables.

use crate::source::{Limit, Stop};

/// The least depth from `low` on for which `holds`. It must hold for all greater ones too.
///
/// The steps double until one depth holds, and then the last step is halved again and again.
pub fn least_depth(
    low: u32,
    mut holds: impl FnMut(u32) -> Result<bool, Stop>,
) -> Result<u32, Stop> {
    // The answer is never below `from`. After the first loop, it is not above `to` either.
    let mut from = low;
    let mut to = low;
    let mut step = 1;
    while !holds(to)? {
        Limit::Depth.check(to as usize)?;
        from = to + 1;
        to += step;
        step *= 2;
    }
    while from < to {
        let middle = (from - 1).midpoint(to);
        if holds(middle)? {
            to = middle;
        } else {
            from = middle + 1;
        }
    }
    Ok(to)
}
