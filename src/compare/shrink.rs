//! Makes a difference shorter, by cutting out runs of characters for as long as it stays one.

use super::Direction;
use crate::source::{Budget, Stop};

/// A text has quadratically many runs, so the bytes that are parsed for it are bounded.
const MOST_WORK: usize = 1_000_000;

/// Starting a parse costs about as much as this many bytes.
const WORK_PER_TRY: usize = 8;

pub fn shrink(text: &str, direction: Direction<'_>, budget: &Budget) -> Result<String, Stop> {
    let mut text = text.to_owned();
    let mut work = 0;
    while let Some(shorter) = cut_longest_run(&text, direction, &mut work, budget)? {
        text = shorter;
    }
    Ok(text)
}

/// `text` without the longest run that it can spare, if one is found within the work.
fn cut_longest_run(
    text: &str,
    direction: Direction<'_>,
    work: &mut usize,
    budget: &Budget,
) -> Result<Option<String>, Stop> {
    let chars: Vec<char> = text.chars().collect();
    for length in (1..=chars.len()).rev() {
        for start in 0..=chars.len() - length {
            if *work >= MOST_WORK {
                return Ok(None);
            }
            let kept = chars[..start].iter().chain(&chars[start + length..]);
            let shorter: String = kept.collect();
            *work += WORK_PER_TRY + shorter.len();
            if direction.own.accepts(&shorter, budget)?
                && !direction.other.accepts(&shorter, budget)?
            {
                return Ok(Some(shorter));
            }
        }
    }
    Ok(None)
}
