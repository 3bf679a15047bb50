//! How shallow a tree of each rule can be. Written rules make a level, and helpers do not.

use crate::grammar::plain::PlainGrammar;
use crate::grammar::{NonterminalId, Role};

/// For each rule that has a tree, the fewest levels in one, with its own and those of lexer rules.
pub fn least_levels(plain: &PlainGrammar<'_>) -> Vec<Option<u64>> {
    // A token's spelling holds no tokens, so a first pass without them is right for the spellings.
    let of_spellings = levels_given(plain, |_| Some(0));
    levels_given(plain, |spelling| of_spellings[spelling.index()])
}

/// The levels of each rule, given those of the rules that spell its terminals.
fn levels_given(
    plain: &PlainGrammar<'_>,
    of_spelling: impl Fn(NonterminalId) -> Option<u64>,
) -> Vec<Option<u64>> {
    let cfg = plain.cfg();
    let cheapest = cfg.cheapest(|production, children| {
        let mut beneath = children.fold(0, u64::max);
        for terminal in cfg.terminals_of(production) {
            if let Some(spelling) = cfg.spellings[terminal.index()] {
                beneath = beneath.max(of_spelling(spelling)?);
            }
        }
        let is_level = match cfg.role(production) {
            Role::Rule(_) => true,
            Role::Token(token) => plain.written().vocabulary().rule_of(token).is_some(),
            _ => false,
        };
        Some(beneath + u64::from(is_level))
    });
    let cheapest = cheapest.into_iter();
    cheapest.map(|best| best.map(|(cost, _)| cost)).collect()
}
