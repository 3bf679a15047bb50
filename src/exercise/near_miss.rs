//! Texts that are one slip away from the language, and that the recognizer really rejects.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Exercise, Order, Task};
use crate::generate::{Dice, Generator};
use crate::recognize::Recognizer;
use crate::source::{Budget, Stop};

fn leaves(recognizer: &Recognizer, text: &str, budget: &Budget) -> Result<Vec<Range<usize>>, Stop> {
    let tree = recognizer
        .parse(text, budget)?
        .ok()
        .map(|parse| parse.into_tree(recognizer))
        .transpose()?;
    Ok(tree.map_or_else(Vec::new, |tree| {
        tree.leaves()
            .filter(|bytes| !text[bytes.clone()].trim().is_empty())
            .collect()
    }))
}

/// Turns about half of each student's texts into near misses. `valid` may be fewer than the sheet needs.
pub fn mix(
    generator: &Generator,
    valid: Vec<Exercise>,
    order: &Order,
    dice: &mut Dice,
    budget: &Budget,
) -> Result<Vec<Exercise>, Stop> {
    let recognizer = generator.recognizer();
    let mut words = Vec::new();
    for exercise in valid.iter().take(50) {
        words.extend(
            leaves(recognizer, &exercise.text, budget)?
                .into_iter()
                .map(|bytes| exercise.text[bytes].to_owned()),
        );
    }
    let mut slips = Slips {
        recognizer,
        words,
        keeps_length: generator.bounds_tokens(),
        seen: FxHashSet::default(),
        budget,
    };
    // Texts beyond those that are used as they are go into near misses first.
    let (mut unused, mut sources) = (valid.iter(), valid.iter().rev().cycle());
    let mut mixed = Vec::new();
    let mut lean = 0;
    for student in 0..order.students {
        // A student's share is uneven, so that it cannot be guessed, and the next one's makes up for it.
        let most = (order.exercises / 4) as isize;
        lean = if student % 2 == 0 {
            dice.index(2 * most as usize + 1) as isize - most
        } else {
            -lean
        };
        let (first, misses) = (
            mixed.len(),
            ((order.exercises + student % 2) / 2).saturating_add_signed(lean),
        );
        for at in 0..order.exercises {
            let mut miss = None;
            for source in sources.by_ref().take(if at < misses { 5 } else { 0 }) {
                miss = slips.of(source, dice)?;
                if miss.is_some() {
                    break;
                }
            }
            mixed.extend(miss.or_else(|| unused.next().cloned()));
        }
        for at in first + 1..mixed.len() {
            mixed.swap(at, first + dice.index(at - first + 1));
        }
    }
    Ok(mixed)
}

struct Slips<'a> {
    recognizer: &'a Recognizer,
    /// Tokens of the sheet's own texts.
    words: Vec<String>,
    /// Whether a slip should leave the number of tokens alone, so that counting them tells nothing.
    keeps_length: bool,
    seen: FxHashSet<Arc<str>>,
    budget: &'a Budget,
}

impl Slips<'_> {
    fn of(&mut self, source: &Exercise, dice: &mut Dice) -> Result<Option<Exercise>, Stop> {
        let (text, leaves) = (
            &*source.text,
            leaves(self.recognizer, &source.text, self.budget)?,
        );
        let gap = if leaves.windows(2).any(|pair| pair[0].end < pair[1].start) {
            " "
        } else {
            ""
        };
        for attempt in 0..60 {
            let at = dice.index(leaves.len());
            let (own, word) = (
                leaves.get(at).cloned().unwrap_or(0..0),
                self.words
                    .get(dice.index(self.words.len()))
                    .map_or("", String::as_str),
            );
            let (before, after) = (&text[..own.start], &text[own.end..]);
            let changed: Arc<str> = match (
                dice.index(if self.keeps_length && attempt < 40 {
                    2
                } else {
                    4
                }),
                leaves.get(at + 1),
            ) {
                (0, Some(next)) => format!(
                    "{before}{}{}{}{}",
                    &text[next.clone()],
                    &text[own.end..next.start],
                    &text[own],
                    &text[next.end..]
                ),
                (0 | 1, _) => format!("{before}{word}{after}"),
                (2, _) if before.is_empty() || before.ends_with(' ') => {
                    format!("{before}{}", after.trim_start_matches(' '))
                        .trim_end_matches(' ')
                        .to_owned()
                }
                (2, _) => format!("{before}{after}"),
                _ => format!("{before}{word}{gap}{}", &text[own.start..]),
            }
            .into();
            // Nobody can see on paper that a text fails only for a space at its edge.
            if changed.trim().is_empty()
                || (changed.trim() != &*changed
                    && self.recognizer.accepts(changed.trim(), self.budget)?)
            {
                continue;
            }
            if let Err(rejection) = self.recognizer.parse(&changed, self.budget)?
                && self.seen.insert(changed.clone())
            {
                return Ok(Some(Exercise {
                    text: changed,
                    seed: source.seed,
                    task: Task::Valid(Some((rejection, source.text.clone()))),
                }));
            }
        }
        Ok(None)
    }
}
