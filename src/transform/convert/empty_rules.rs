//! Warns of adjacent empty rules in a result, if the target's own tool fails on those.
//!
//! A plain Earley parser completes an empty rule once at each position, and what comes to want the
//! rule there after that waits for ever. Under `s: e t; t: e 'a'; e: ;` it completes `e` for `s`,
//! and so never for `t`. The shape to look for is thus two neighbours, of which the first can want
//! an empty rule at its end that the second wants at its start. Whether a text is then rejected
//! depends on the order of the parser's work, so the warning only says that it may be.

use fixedbitset::FixedBitSet;

use crate::grammar::{Cfg, Grammar, Precedence, Semantics, Symbol, Terminal};
use crate::notation::Notation;
use crate::source::{Budget, Stop};
use crate::transform::draft::DraftGrammar;
use crate::transform::loss::LossKind;

pub fn note_if_adjacent(
    draft: &mut DraftGrammar<'_>,
    target: Notation,
    budget: &Budget,
) -> Result<(), Stop> {
    if target.forms.adjacent_empty_rules {
        return Ok(());
    }
    let grammar = Grammar::new(draft.rules.clone(), Semantics::PLAIN);
    let Ok(cfg) = Cfg::new(&grammar, draft.start, &[], Precedence::Applied, budget) else {
        // A result that is past the limits on grammars can still be written.
        return budget.poll();
    };
    let wants = EmptyWants::of(&cfg);
    let mut productions = cfg.productions.iter();
    if let Some(production) = productions.find(|own| wants.meet_in(&own.body)) {
        let rule = cfg.nonterminal(production.head).owner;
        draft.lose(LossKind::AdjacentEmptyRules(target, rule), None);
    }
    Ok(())
}

/// For each nonterminal, the empty rules that can be wanted at either end of it.
struct EmptyWants<'a> {
    cfg: &'a Cfg,
    nullable: FixedBitSet,
    at_start: Vec<FixedBitSet>,
    at_end: Vec<FixedBitSet>,
}

impl<'a> EmptyWants<'a> {
    fn of(cfg: &'a Cfg) -> Self {
        let nullable = cfg.deriving(Terminal::may_be_empty);
        let none = vec![FixedBitSet::with_capacity(nullable.count_ones(..)); nullable.len()];

        let mut at_start = none.clone();
        for (number, rule) in nullable.ones().enumerate() {
            at_start[rule].insert(number);
        }
        cfg.left_edges(&nullable).gather(&mut at_start);

        // A rule that is empty ends where it starts.
        let mut at_end = none;
        for rule in nullable.ones() {
            at_end[rule].union_with(&at_start[rule]);
        }
        cfg.right_edges(&nullable).gather(&mut at_end);
        Self {
            cfg,
            nullable,
            at_start,
            at_end,
        }
    }

    /// Whether a symbol of `body` wants an empty rule that one before it has wanted at that place.
    fn meet_in(&self, body: &[Symbol]) -> bool {
        let mut wanted = FixedBitSet::new();
        for &symbol in body {
            if let Symbol::Nonterminal(rule) = symbol
                && !wanted.is_disjoint(&self.at_start[rule.index()])
            {
                return true;
            }
            if !self.cfg.is_nullable(symbol, &self.nullable) {
                wanted.clear();
            }
            if let Symbol::Nonterminal(rule) = symbol {
                wanted.union_with(&self.at_end[rule.index()]);
            }
        }
        false
    }
}
