//! Sets whose members are quoted, as JavaCC's `["a"-"z", "_"]` and ocamllex's `['a'-'z' '_']` are.
//!
//! `["0"-"9"]` could as well be an optional digit, so the whole file decides.

use super::layout::Statement;
use super::signs::{self, Bracket, Pair};
use super::token::Token;
use crate::grammar::CharSet;

fn character(token: &Token<'_>) -> Option<char> {
    token.quoted()?.parse().ok()
}

/// The members between square brackets, if they are characters and one range at least.
fn members(mut inside: &[Token<'_>]) -> Option<Vec<(char, char)>> {
    let mut ranges = Vec::new();
    loop {
        inside = match inside {
            [comma, rest @ ..] if comma.is(',') => rest,
            [low, joint, high, rest @ ..] if joint.is('-') || joint.is_ellipsis() => {
                ranges.push((character(low)?, character(high)?));
                rest
            }
            [only, rest @ ..] => {
                ranges.push((character(only)?, character(only)?));
                rest
            }
            [] => break,
        };
    }
    let has_range = ranges.iter().any(|(low, high)| low < high);
    (has_range && ranges.iter().all(|(low, high)| low <= high)).then_some(ranges)
}

pub fn set_of(inside: &[Token<'_>]) -> Option<CharSet> {
    members(inside).map(CharSet::new)
}

/// Whether the file has such sets. `None` if it has no brackets that could be one.
pub fn is_likely(statements: &[Statement<'_>]) -> Option<bool> {
    let pairs = statements.iter().flat_map(signs::pairs);
    let square = pairs.filter(|pair| pair.bracket == Bracket::Square);
    let verdicts = square.filter_map(|pair| Some(shows_set(&pair, &members(pair.inside())?)));
    verdicts.max()
}

/// An option is hardly ever all of a rule, repeated, or a range with more beside it.
fn shows_set(pair: &Pair<'_, '_>, members: &[(char, char)]) -> bool {
    members.len() > 1 || pair.stands_alone() || pair.has_suffix()
}
