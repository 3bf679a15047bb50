//! A Pike VM, for the two things that Java decides differently from `regex-automata`: anchors, and
//! loops whose body can be empty.
//!
//! All threads move through the text together, in the order that a backtracking engine would try
//! them. Java leaves a loop after a round that took no text, so `(a||b)*` takes just `a` from `ab`.
//! To do the same, a thread counts the rounds that it has entered since its last character.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::anchor::Anchor;
use super::node::{RegexNode, Rounds};
use super::{Matching, SIZE_LIMIT};
use crate::grammar::{CharSet, Greed};

/// The numbers are places in the program.
#[derive(Debug)]
enum Instruction {
    Take(Arc<CharSet>, usize),
    Check(Anchor, usize),
    /// Goes both ways, and prefers the first.
    Fork(usize, usize),
    EnterRound(usize),
    LeaveRound {
        next: usize,
        if_empty: usize,
    },
    Accept,
}

#[derive(Debug)]
pub struct Program {
    instructions: Vec<Instruction>,
    start: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Thread {
    at: usize,
    /// How many of the innermost rounds have taken no text so far.
    empty_rounds: usize,
}

impl Program {
    /// `None` if the program would be past the limit on size.
    pub fn new(node: &RegexNode) -> Option<Self> {
        let mut program = Self {
            instructions: Vec::new(),
            start: 0,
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
        (0..count.min).try_fold(start, |next, _| self.compile_round(body, next, exit))
    }

    fn compile_round(&mut self, body: &RegexNode, next: usize, if_empty: usize) -> Option<usize> {
        let leave = self.add(Instruction::LeaveRound { next, if_empty })?;
        let start = self.compile(body, leave)?;
        self.add(Instruction::EnterRound(start))
    }

    /// As [`super::Pattern::matches`].
    pub fn matches(&self, text: &str, matching: Matching, found: &mut impl FnMut(usize)) -> usize {
        let mut starts = vec![self.start];
        let mut preferred = None;
        let mut read = 0;
        while !starts.is_empty() {
            let (before, after) = text.split_at(read);
            let next_char = after.chars().next();
            let waiting = self.follow(&starts, before, after);
            starts.clear();
            for instruction in waiting {
                match (instruction, matching) {
                    (Instruction::Take(set, next), _)
                        if next_char.is_some_and(|c| set.contains(c)) =>
                    {
                        starts.push(*next);
                    }
                    (Instruction::Accept, Matching::EveryLength) => found(read),
                    (Instruction::Accept, Matching::LeftmostFirst) => {
                        // Only the threads before this one can still find a better match.
                        preferred = Some(read);
                        break;
                    }
                    _ => {}
                }
            }
            read += next_char.map_or(0, char::len_utf8);
        }
        if let Some(length) = preferred {
            found(length);
        }
        read
    }

    /// Each `Take` and `Accept` that `starts` reach without taking text, the preferred ones first.
    fn follow(&self, starts: &[usize], before: &str, after: &str) -> Vec<&Instruction> {
        let thread = |at, empty_rounds| Thread { at, empty_rounds };
        let mut stack: Vec<Thread> = starts.iter().rev().map(|at| thread(*at, 0)).collect();
        let mut seen = FxHashSet::default();
        let mut waiting = Vec::new();
        while let Some(current) = stack.pop() {
            let is_new = seen.insert(current);
            if !is_new {
                continue;
            }
            let empty = current.empty_rounds;
            let instruction = &self.instructions[current.at];
            match *instruction {
                Instruction::Take(..) | Instruction::Accept => waiting.push(instruction),
                Instruction::Check(anchor, next) => {
                    if anchor.holds(before, after) {
                        stack.push(thread(next, empty));
                    }
                }
                Instruction::Fork(first, second) => {
                    stack.extend([thread(second, empty), thread(first, empty)]);
                }
                Instruction::EnterRound(next) => stack.push(thread(next, empty + 1)),
                Instruction::LeaveRound { next, if_empty } => stack.push(match empty {
                    0 => thread(next, 0),
                    _ => thread(if_empty, empty - 1),
                }),
            }
        }
        waiting
    }
}
