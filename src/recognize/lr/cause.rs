//! Why the LR parser rejects a text.
//!
//! What was expected is found by offering the parser each terminal in turn. To find the cause, the
//! text is read again up to the fault with more choices. If the open ones get past it, a default
//! choice is to blame. If only all of them do, it is precedence. If none do, the rules are.

use super::graph::Graph;
use super::stack::{Reception, Stack};
use super::{LrParser, Next};
use crate::grammar::TerminalId;
use crate::grammar::lr::Choices;
use crate::recognize::Recognizer;
use crate::recognize::lexer::Tokens;
use crate::recognize::rejection::{END, Rejection, SettledBy};
use crate::source::{Budget, Stop};

/// With all choices, a long sum has so many trees that reading it takes cubic time. The search for
/// a cause gives up after this many steps, which take a fraction of a second.
const MOST_WORK_FOR_CAUSE: usize = 2_000_000;

/// Where the parser could go no further.
pub struct LrFault {
    position: usize,
    expected: Vec<TerminalId>,
    could_end: bool,
    cause: Option<SettledBy>,
}

impl LrParser {
    /// `input` ends with what the parser does not take.
    pub(super) fn fault_of_stack(&self, input: &[Next], budget: &Budget) -> Result<LrFault, Stop> {
        let position = input.len() - 1;
        let mut stack = Stack::new(&self.table, budget);
        stack.read_all(&input[..position], &mut ())?;
        let mut fault = self.fault_at(position, |next| {
            Ok(stack.clone().read(next, &mut ())? == Reception::Taken)
        })?;
        let reception = stack.read(input[position], &mut ())?;
        fault.cause = if reception == Reception::Forbidden {
            Some(SettledBy::NonAssociativity)
        } else if stack.has_chosen && self.gets_through(input, Choices::Open, budget)? {
            Some(SettledBy::DefaultChoice)
        } else if stack.has_met_conflict && self.gets_through(input, Choices::All, budget)? {
            Some(SettledBy::Precedence)
        } else {
            None
        };
        Ok(fault)
    }

    /// The same where every open choice was followed. `graph` has read all of `input` but the last.
    pub(super) fn fault_of_graph(
        &self,
        mut graph: Graph<'_>,
        input: &[Next],
        budget: &Budget,
    ) -> Result<LrFault, Stop> {
        let mut fault = self.fault_at(input.len() - 1, |next| graph.would_take(next))?;
        if self.gets_through(input, Choices::All, budget)? {
            fault.cause = Some(SettledBy::Precedence);
        }
        Ok(fault)
    }

    fn fault_at(
        &self,
        position: usize,
        mut would_take: impl FnMut(Next) -> Result<bool, Stop>,
    ) -> Result<LrFault, Stop> {
        let mut expected = Vec::new();
        for &terminal in self.terminals.iter().flatten() {
            if would_take(Some(terminal))? {
                expected.push(terminal);
            }
        }
        Ok(LrFault {
            position,
            expected,
            could_end: would_take(Some(self.table.grammar.end))?,
            cause: None,
        })
    }

    /// Whether these choices are found to lead through all of `input`.
    fn gets_through(
        &self,
        input: &[Next],
        choices: Choices,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let mut graph = Graph::new(self, choices, budget);
        for next in input {
            let is_read = graph.read(*next)?;
            if !is_read || graph.work > MOST_WORK_FOR_CAUSE {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl LrFault {
    pub fn into_rejection(self, recognizer: &Recognizer, text: &str, tokens: &Tokens) -> Rejection {
        let terminals = self.expected.iter().map(|id| recognizer.cfg.terminal(*id));
        let mut expected: Vec<String> = terminals
            .flat_map(|terminal| recognizer.grammar.show_terminal(terminal))
            .collect();
        expected.sort();
        if self.could_end {
            expected.push(END.to_owned());
        }
        let input = recognizer.input(text, Some(tokens));
        Rejection {
            settled_by: self.cause,
            ..recognizer.rejection_at(input, self.position, expected)
        }
    }
}
