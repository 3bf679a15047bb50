//! Pairs the entries of a list with those of its earlier state, so that each keeps its comments.

use itertools::iproduct;
use toml::Value;

/// An edit distance takes quadratic time, so a longer change counts as rewritten throughout.
const LONGEST_COMPARED: usize = 1000;

/// For each new entry, the old one that it comes from: an equal one, or else one with the same
/// text, or else one with the same name, or else the one with the nearest text, if that is near.
pub(super) fn origins(old: &[Value], new: &[Value]) -> Vec<Option<usize>> {
    let likenesses: [fn(&Value, &Value) -> bool; 3] = [
        |old, new| old == new,
        |old, new| old.get("text") == new.get("text"),
        |old, new| old.get("name").is_some() && old.get("name") == new.get("name"),
    ];
    let mut unused: Vec<usize> = (0..old.len()).collect();
    let mut take = |is_wanted: &dyn Fn(usize) -> bool| {
        let found = unused.iter().position(|at| is_wanted(*at))?;
        Some(unused.remove(found))
    };
    let mut origins = vec![None; new.len()];
    for is_alike in likenesses {
        for (origin, value) in origins.iter_mut().zip(new) {
            *origin = origin.or_else(|| take(&|at| is_alike(&old[at], value)));
        }
    }
    let unpaired = (0..new.len()).filter(|at| origins[*at].is_none());
    let rank = |(to, from): (usize, usize)| {
        let distance = near_distance(text_of(&old[from])?, text_of(&new[to])?)?;
        Some((distance, to.abs_diff(from), to, from))
    };
    let mut pairs: Vec<_> = iproduct!(unpaired, unused).filter_map(rank).collect();
    // The nearest texts are paired first, and of equally near ones those that have moved least.
    pairs.sort_unstable();
    for (_, _, to, from) in pairs {
        if origins[to].is_none() && !origins.contains(&Some(from)) {
            origins[to] = Some(from);
        }
    }
    origins
}

fn text_of(entry: &Value) -> Option<&str> {
    entry.get("text")?.as_str()
}

/// The edit distance, unless it is more than half of the longer text, rounded up.
fn near_distance(old: &str, new: &str) -> Option<usize> {
    let old: Vec<char> = old.chars().collect();
    let new: Vec<char> = new.chars().collect();
    let most = old.len().max(new.len()).div_ceil(2);
    let mut old = old.as_slice();
    let mut new = new.as_slice();
    while !old.is_empty() && old.first() == new.first() {
        old = &old[1..];
        new = &new[1..];
    }
    while !old.is_empty() && old.last() == new.last() {
        old = &old[..old.len() - 1];
        new = &new[..new.len() - 1];
    }
    let changed = old.len().max(new.len());
    let distance = if changed > LONGEST_COMPARED {
        changed
    } else {
        strsim::levenshtein(&String::from_iter(old), &String::from_iter(new))
    };
    (distance <= most).then_some(distance)
}
