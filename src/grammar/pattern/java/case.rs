//! The characters that a character or range matches under the flags `i` and `u`.
//!
//! Java does not use Unicode's case folding. It compares the lower case of the upper case.

use std::sync::LazyLock;

use super::Flags;
use crate::grammar::pattern::classes::unicode;
use crate::grammar::pattern::node::RegexNode;
use crate::grammar::{CharSet, charset};

/// A character that has another case.
struct Cased {
    c: char,
    upper: char,
    folded: char,
}

static CASED: LazyLock<Vec<Cased>> = LazyLock::new(|| {
    let cased = |c| Cased {
        c,
        upper: upper(c),
        folded: folded(c),
    };
    unicode(&["Changes_When_Casemapped"])
        .chars()
        .map(cased)
        .collect()
});

/// The simple mapping, of one character to one. Rust has only the full one.
fn upper(c: char) -> char {
    // The full mapping spells out the iota under these Greek letters.
    let distance = match c {
        'ᾀ'..='ᾇ' | 'ᾐ'..='ᾗ' | 'ᾠ'..='ᾧ' => 8,
        'ᾳ' | 'ῃ' | 'ῳ' => 9,
        _ => return charset::upper(c),
    };
    char::from_u32(u32::from(c) + distance).unwrap_or(c)
}

fn folded(c: char) -> char {
    // Only `İ` has a longer lower case, and its simple one is the first character of that.
    upper(c).to_lowercase().next().unwrap_or(c)
}

fn cased_where(wanted: impl Fn(&Cased) -> bool) -> CharSet {
    let found = CASED.iter().filter(|cased| wanted(cased));
    CharSet::new(found.map(|cased| (cased.c, cased.c)))
}

pub fn range(low: u32, high: u32, flags: Flags) -> CharSet {
    let set = CharSet::of_code_points(low, high);
    if !flags.ignore_case {
        return set;
    }
    set.union(&cased_where(|cased| {
        (flags.unicode_case || cased.c.is_ascii())
            && (set.contains(cased.upper) || set.contains(cased.folded))
    }))
}

/// A character on its own. Unlike one in a run, it matches only itself if it has no upper case, as
/// `ß` does not.
pub fn single(point: u32, flags: Flags) -> CharSet {
    match char::from_u32(point) {
        Some(c) if upper(c) == folded(c) => CharSet::single(c),
        _ => in_run(point, flags),
    }
}

fn in_run(point: u32, flags: Flags) -> CharSet {
    match char::from_u32(point) {
        Some(c) if flags.ignore_case && flags.unicode_case => {
            let wanted = folded(c);
            cased_where(|cased| cased.folded == wanted).union(&CharSet::single(c))
        }
        Some(c) if flags.ignore_case && c.is_ascii() => CharSet::either_case(c),
        _ => CharSet::of_code_points(point, point),
    }
}

/// Adjacent characters, none of them repeated.
pub fn run(points: Vec<u32>, flags: Flags) -> impl Iterator<Item = RegexNode> {
    let matched = if points.len() == 1 { single } else { in_run };
    points
        .into_iter()
        .map(move |point| RegexNode::set(matched(point, flags)))
}
