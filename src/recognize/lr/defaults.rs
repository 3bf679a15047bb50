//! The conflicts that a yacc parser settles by default, and the texts that it rejects for that.

use std::collections::BTreeSet;

use super::graph::Graph;
use super::stack::Stack;
use super::{LrParser, owner};
use crate::grammar::lr::{Action, Choices, ParseTable};
use crate::grammar::{Cfg, RuleId};
use crate::recognize::Recognizer;
use crate::source::{Budget, Stop};

/// The conflicts that precedence leaves open. As in Bison, they count for each state and token.
#[derive(Debug, Default)]
pub struct OpenConflicts {
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
    /// The rules with a reduction that a default choice passes over.
    pub losers: BTreeSet<RuleId>,
}

impl OpenConflicts {
    pub(super) fn of(table: &ParseTable, cfg: &Cfg) -> Self {
        let mut found = Self::default();
        for conflict in table.conflicts.values() {
            let [winner, losers @ ..] = &conflict.open[..] else {
                continue;
            };
            if matches!(winner, Action::Shift(_)) && !losers.is_empty() {
                found.shift_reduce += 1;
                found.reduce_reduce += losers.len() - 1;
            } else {
                found.reduce_reduce += losers.len();
            }
            for loser in losers {
                if let Action::Reduce(rule) = loser {
                    found.losers.extend(owner(table, cfg, *rule));
                }
            }
        }
        found
    }
}

impl Recognizer {
    /// The parser of a yacc grammar with conflicts, unless it follows every open choice.
    fn choosing_parser(&self) -> Option<&LrParser> {
        self.lr.as_ref().filter(|lr| !lr.is_general)
    }

    /// `None` if the grammar has no parser that could make a default choice.
    pub fn conflicts_settled_by_default(&self) -> Option<&OpenConflicts> {
        self.choosing_parser().map(|lr| &lr.open_conflicts)
    }

    /// Whether the parser rejects `text` at a token that another open choice gets past. Unlike the
    /// cause in a rejection, this never gives up, and also looks behind a `%nonassoc`.
    pub fn is_stopped_by_default(&self, text: &str, budget: &Budget) -> Result<bool, Stop> {
        let Some(lr) = self.choosing_parser() else {
            return Ok(false);
        };
        let Some(tokens) = self.tokenize(text, budget)? else {
            return Ok(false);
        };
        let input = lr.input(&tokens);
        let mut stack = Stack::new(&lr.table, budget);
        let read = stack.read_all(&input, &mut ())?;
        if read == input.len() || !stack.has_chosen {
            return Ok(false);
        }
        let mut graph = Graph::new(lr, Choices::Open, budget);
        Ok(graph.read_all(&input[..=read])? > read)
    }
}
