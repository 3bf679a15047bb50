//! The facts of each written rule.

mod depth;
mod recursion;
mod shortest;

pub use recursion::Recursion;
use recursion::Recursions;
pub use shortest::Shortest;
use shortest::ShortestTexts;

use super::sets::{Sets, TerminalSet};
use crate::grammar::RuleId;
use crate::grammar::plain::PlainGrammar;
use crate::language::Speller;
use crate::recognize::Recognizer;
use crate::source::{Budget, Stop};

#[derive(Clone, Debug)]
pub struct Facts {
    pub rule: RuleId,
    pub nullable: bool,
    pub first: TerminalSet,
    pub follow: TerminalSet,
    /// The fewest levels of rules beneath it in a tree.
    pub least_depth: Option<u64>,
    pub shortest: Shortest,
    pub recursion: Recursion,
    /// Whether it leads back to itself only through other rules.
    pub is_indirect: bool,
}

/// The facts of the `listed` rules, which are in order and are all in `plain`.
pub fn of_rules(
    recognizer: &Recognizer,
    listed: &[RuleId],
    plain: &PlainGrammar<'_>,
    sets: &Sets<'_>,
    budget: &Budget,
) -> Result<Vec<Facts>, Stop> {
    let recursions = Recursions::new(sets);
    let levels = depth::least_levels(plain);
    let speller = Speller::new(recognizer, listed, budget)?;
    let mut shortest_texts = ShortestTexts::new(recognizer, plain, &speller);
    let mut all = Vec::new();
    for (id, plain_rule) in plain.rules() {
        let written = plain_rule.origin.rule();
        let Some(rule) = written.filter(|rule| listed.binary_search(rule).is_ok()) else {
            continue;
        };
        budget.poll()?;
        let shortest = shortest_texts.of(id, rule, budget)?;
        let recursion = recursions.of(id);
        let names_itself = || plain.written().rule(rule).references().contains(&rule);
        all.push(Facts {
            rule,
            nullable: matches!(&shortest, Shortest::Text(text) if text.is_empty()),
            first: sets.first(id),
            follow: sets.follow(id),
            least_depth: levels[id.index()].map(|levels| levels - 1),
            shortest,
            recursion,
            is_indirect: recursion != Recursion::None && !names_itself(),
        });
    }
    all.sort_by_key(|facts| facts.rule);
    Ok(all)
}
