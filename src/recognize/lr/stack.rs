//! The LR parser with one stack, which takes the first open action of each cell.
//!
//! Under `e → e '+' e | N` and `%left '+'`, the text `1+2` goes like this:
//!
//! ```text
//! before 1      shift
//! before +      reduce e → N, shift
//! before 2      shift
//! at the end    reduce e → N, reduce e → e '+' e, shift the end mark, accept
//! ```

use super::Next;
use crate::grammar::lr::{Action, Cell, Choices, LrRuleId, ParseTable, StateId};
use crate::grammar::{Derivation, Step, Symbol, TerminalId};
use crate::recognize::lexer::Token;
use crate::source::{Budget, Limit, Stop};

/// A move leaves less behind than an Earley item, so this many count as one against `Limit::Chart`.
const MOVES_PER_ENTRY: usize = 2;

/// Hears of the parser's moves.
pub trait Listener {
    fn shift(&mut self, _terminal: TerminalId) {}
    fn reduce(&mut self, _rule: LrRuleId) {}
}

impl Listener for () {}

/// What the parser does with the next terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reception {
    /// It shifts it. If that is the end mark, it accepts.
    Taken,
    Unexpected,
    /// `%nonassoc` has emptied the cell.
    Forbidden,
    /// It would go on reducing for ever.
    Endless,
}

#[derive(Clone)]
pub struct Stack<'a> {
    table: &'a ParseTable,
    budget: &'a Budget,
    /// Never empty.
    states: Vec<StateId>,
    moves: usize,
    /// The transitions since the last token, from states that are still on the stack.
    recent: Vec<TakenTransition>,
    pub has_met_conflict: bool,
    /// Whether it has made a default choice among several open actions.
    pub has_chosen: bool,
}

#[derive(Clone, Copy)]
struct TakenTransition {
    /// The height of the stack, with `from` on top.
    height: usize,
    from: StateId,
    to: StateId,
}

impl<'a> Stack<'a> {
    pub fn new(table: &'a ParseTable, budget: &'a Budget) -> Self {
        Self {
            table,
            budget,
            states: vec![StateId::START],
            moves: 0,
            recent: Vec::new(),
            has_met_conflict: false,
            has_chosen: false,
        }
    }

    /// Reads as much of `input` as it can, and says how much that is.
    pub fn read_all(
        &mut self,
        input: &[Next],
        listener: &mut impl Listener,
    ) -> Result<usize, Stop> {
        for (position, next) in input.iter().enumerate() {
            let reception = self.read(*next, listener)?;
            if reception != Reception::Taken {
                return Ok(position);
            }
        }
        Ok(input.len())
    }

    /// The end mark is never used up, so a rule may name it before the top rule does.
    pub fn read(&mut self, next: Next, listener: &mut impl Listener) -> Result<Reception, Stop> {
        let Some(next) = next else {
            return Ok(Reception::Unexpected);
        };
        let grammar = &self.table.grammar;
        self.recent.clear();
        loop {
            self.moves += 1;
            self.budget
                .check(Limit::Chart, self.moves / MOVES_PER_ENTRY)?;
            let target = match self.first_action(next) {
                Err(refusal) => return Ok(refusal),
                Ok(Action::Shift(target)) if self.table.state(target).accepts(grammar) => {
                    return Ok(Reception::Taken);
                }
                Ok(Action::Shift(target)) => {
                    listener.shift(next);
                    if next != grammar.end {
                        self.states.push(target);
                        return Ok(Reception::Taken);
                    }
                    target
                }
                Ok(Action::Reduce(id)) => {
                    listener.reduce(id);
                    let rule = grammar.rule(id);
                    self.states.truncate(self.states.len() - rule.body.len());
                    self.table.goto(self.top(), Symbol::Nonterminal(rule.head))
                }
            };
            let is_repeated = self.note_transition(target);
            if is_repeated {
                return Ok(Reception::Endless);
            }
            self.states.push(target);
        }
    }

    fn top(&self) -> StateId {
        self.states[self.states.len() - 1]
    }

    fn first_action(&mut self, next: TerminalId) -> Result<Action, Reception> {
        let cell = self.table.cell(self.top(), next);
        let is_conflict = matches!(cell, Cell::Conflict(_));
        let open = cell.actions(Choices::Open);
        self.has_met_conflict |= is_conflict;
        self.has_chosen |= open.len() > 1;
        match open.first() {
            Some(action) => Ok(*action),
            None if is_conflict => Err(Reception::Forbidden),
            None => Err(Reception::Unexpected),
        }
    }

    /// Says whether the parser has taken the same transition before, and since then has read no
    /// token and has not looked beneath it. Then it is bound to do so again and again.
    fn note_transition(&mut self, to: StateId) -> bool {
        let height = self.states.len();
        let from = self.top();
        self.recent.retain(|own| own.height <= height);
        let is_repeated = self
            .recent
            .iter()
            .any(|own| own.from == from && own.to == to);
        self.recent.push(TakenTransition { height, from, to });
        is_repeated
    }
}

/// Makes the tree of the parser's moves, which give each node after its children.
pub struct TreeRecorder<'a> {
    table: &'a ParseTable,
    unread: &'a [Token],
    text_length: u32,
    nodes: Vec<RecordedNode>,
}

struct RecordedNode {
    step: Step,
    /// The index of the first node of its subtree.
    first: usize,
}

impl<'a> TreeRecorder<'a> {
    pub fn new(table: &'a ParseTable, tokens: &'a [Token], text_length: usize) -> Self {
        Self {
            table,
            unread: tokens,
            text_length: text_length as u32,
            nodes: Vec::new(),
        }
    }

    /// The tree of a text that has been accepted.
    pub fn into_derivation(mut self) -> Derivation {
        self.reduce(LrRuleId::TOP);
        let mut steps = Vec::with_capacity(self.nodes.len());
        let mut pending = vec![self.nodes.len() - 1];
        while let Some(at) = pending.pop() {
            let node = &self.nodes[at];
            steps.push(node.step);
            // The children are found from right to left, so the leftmost ends on top.
            let mut end = at;
            while end > node.first {
                pending.push(end - 1);
                end = self.nodes[end - 1].first;
            }
        }
        steps
    }
}

impl Listener for TreeRecorder<'_> {
    fn shift(&mut self, terminal: TerminalId) {
        let step = match self.unread.split_off_first() {
            Some(token) => Step::Token {
                token: token.kind,
                start: token.start,
                end: token.end,
            },
            None => Step::Match {
                terminal,
                start: self.text_length,
                end: self.text_length,
            },
        };
        let first = self.nodes.len();
        self.nodes.push(RecordedNode { step, first });
    }

    fn reduce(&mut self, rule: LrRuleId) {
        let rule = self.table.grammar.rule(rule);
        let Some(production) = rule.production else {
            return;
        };
        let mut first = self.nodes.len();
        for _ in &rule.shown {
            first = self.nodes[first - 1].first;
        }
        let step = Step::Expand(production);
        self.nodes.push(RecordedNode { step, first });
    }
}
