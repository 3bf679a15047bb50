//! A regex as a program for a Pike VM, which `run` is. It serves for what `regex-automata` lacks or
//! decides differently: anchors, lookarounds, and loops whose body can be empty.
//!
//! Java and Python leave a loop after a round that took no text, so `(a||b)*` takes just `a` from
//! `ab`. To do the same, a program marks where each round is entered and left.

use std::sync::Arc;

use super::anchor::Anchor;
use super::node::{RegexNode, Rounds};
use super::{RegexDialect, SIZE_LIMIT};
use crate::grammar::{CharSet, Greed};

/// The numbers are places in the program.
#[derive(Debug)]
pub enum Instruction {
    Take(Arc<CharSet>, usize),
    Check(Anchor, usize),
    Look(Box<Probe>, usize),
    /// Goes both ways, and prefers the first.
    Fork(usize, usize),
    EnterRound(usize),
    LeaveRound {
        next: usize,
        if_empty: usize,
    },
    Accept,
}

/// A lookaround, whose body is a part of the program with an `Accept` of its own.
#[derive(Debug)]
pub struct Probe {
    pub start: usize,
    /// How many characters before the place the body starts, if it looks behind.
    pub behind: Option<u64>,
    pub is_negative: bool,
}

#[derive(Debug)]
pub struct Program {
    pub instructions: Vec<Instruction>,
    pub start: usize,
    dialect: RegexDialect,
}

impl Program {
    /// `None` if the program would be past the limit on size.
    pub fn new(node: &RegexNode, dialect: RegexDialect) -> Option<Self> {
        let mut program = Self {
            instructions: Vec::new(),
            start: 0,
            dialect,
        };
        let accept = program.add(Instruction::Accept)?;
        program.start = program.compile(node, accept)?;
        Some(program)
    }

    fn add(&mut self, instruction: Instruction) -> Option<usize> {
        let at = self.instructions.len();
        self.instructions.push(instruction);
        (at < SIZE_LIMIT / size_of::<Instruction>()).then_some(at)
    }

    /// Adds what matches `node` and goes on to `next`, and returns where that starts.
    fn compile(&mut self, node: &RegexNode, next: usize) -> Option<usize> {
        match node {
            RegexNode::Set(set) => self.add(Instruction::Take(set.clone(), next)),
            RegexNode::Anchor(anchor) => self.add(Instruction::Check(*anchor, next)),
            RegexNode::Look(look) => {
                let accept = self.add(Instruction::Accept)?;
                let probe = Probe {
                    start: self.compile(&look.body, accept)?,
                    behind: look.behind,
                    is_negative: look.is_negative,
                };
                self.add(Instruction::Look(Box::new(probe), next))
            }
            RegexNode::LineBreak => self.compile(&RegexNode::line_breaks(), next),
            RegexNode::Sequence(parts) => parts
                .iter()
                .try_rfold(next, |next, part| self.compile(part, next)),
            RegexNode::Choice(parts) => {
                let (last, earlier) = parts.split_last()?;
                let last = self.compile(last, next)?;
                earlier.iter().try_rfold(last, |later, part| {
                    let preferred = self.compile(part, next)?;
                    self.add(Instruction::Fork(preferred, later))
                })
            }
            RegexNode::Repeat(body, count) => self.compile_loop(body, *count, next),
        }
    }

    fn compile_loop(&mut self, body: &RegexNode, count: Rounds, exit: usize) -> Option<usize> {
        let optional = |round| match count.greed {
            Greed::Greedy => Instruction::Fork(round, exit),
            Greed::Lazy => Instruction::Fork(exit, round),
        };
        let mut start = exit;
        if let Some(max) = count.max {
            for _ in count.min..max {
                let round = self.compile_round(body, start, exit)?;
                start = self.add(optional(round))?;
            }
        } else {
            // The round leads back to the fork, so the fork gets its place first.
            start = self.add(optional(exit))?;
            let round = self.compile_round(body, start, exit)?;
            self.instructions[start] = optional(round);
        }
        (0..count.min).try_fold(start, |next, _| match self.dialect {
            RegexDialect::Java => self.compile_round(body, next, exit),
            // Python makes all the required rounds, empty or not.
            RegexDialect::Python => self.compile_round(body, next, next),
        })
    }

    fn compile_round(&mut self, body: &RegexNode, next: usize, if_empty: usize) -> Option<usize> {
        let leave = self.add(Instruction::LeaveRound { next, if_empty })?;
        let start = self.compile(body, leave)?;
        self.add(Instruction::EnterRound(start))
    }
}
