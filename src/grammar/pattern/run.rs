//! A Pike VM: one run of a [`Program`] on a text.
//!
//! All threads move through the text together, in the order that a backtracking engine would try
//! them. A thread counts the rounds that it has entered since its last character, and so knows
//! when one of them was empty. A lookaround is a scan of its own, whose answer is kept.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Matching;
use super::program::{Instruction, Probe, Program};

pub struct Run<'r> {
    program: &'r Program,
    text: &'r str,
    /// Whether the body of a lookaround matches, by its place in the program and in the text.
    /// Without this, the time would be exponential in the nesting of lookarounds.
    answers: FxHashMap<(usize, usize), bool>,
    /// How many bytes all scans have read.
    pub read: usize,
    /// Whether an anchor or a lookaround might have turned out otherwise in a longer text.
    pub has_looked_at_end: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Thread {
    at: usize,
    /// How many of the innermost rounds have taken no text so far.
    empty_rounds: usize,
}

impl<'r> Run<'r> {
    pub fn new(program: &'r Program, text: &'r str) -> Self {
        Self {
            program,
            text,
            answers: FxHashMap::default(),
            read: 0,
            has_looked_at_end: false,
        }
    }

    /// Gives `found` the length of each match at the byte `start`.
    pub fn matches(&mut self, start: usize, matching: Matching, found: &mut impl FnMut(usize)) {
        let mut starts = vec![self.program.start];
        let mut preferred = None;
        let mut position = start;
        while !starts.is_empty() {
            let mut waiting = self.follow(&starts, position);
            if let Some(rank) = waiting.iter().position(|own| is_accept(own)) {
                match matching {
                    Matching::EveryLength => found(position - start),
                    Matching::LeftmostFirst => {
                        preferred = Some(position - start);
                        // Only the threads before this one can still find a better match.
                        waiting.truncate(rank);
                    }
                }
            }
            position = self.step(&waiting, position, &mut starts);
        }
        if let Some(length) = preferred {
            found(length);
        }
    }

    /// Fills `starts` with the threads that take the character at `position`, and gives the
    /// position after it.
    fn step(
        &mut self,
        waiting: &[&Instruction],
        position: usize,
        starts: &mut Vec<usize>,
    ) -> usize {
        starts.clear();
        let Some(c) = self.text[position..].chars().next() else {
            return position;
        };
        for instruction in waiting {
            if let Instruction::Take(set, next) = instruction
                && set.contains(c)
            {
                starts.push(*next);
            }
        }
        self.read += c.len_utf8();
        position + c.len_utf8()
    }

    /// Each `Take` and `Accept` that `starts` reach without taking text, the preferred ones first.
    fn follow(&mut self, starts: &[usize], position: usize) -> Vec<&'r Instruction> {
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
            let instruction = &self.program.instructions[current.at];
            match *instruction {
                Instruction::Take(..) | Instruction::Accept => waiting.push(instruction),
                Instruction::Check(anchor, next) => {
                    let (before, after) = self.text.split_at(position);
                    self.has_looked_at_end |= matches!(after, "" | "\n");
                    if anchor.holds(before, after) {
                        stack.push(thread(next, empty));
                    }
                }
                Instruction::Look(ref probe, next) => {
                    let is_found = self.look(probe, position);
                    if is_found != probe.is_negative {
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

    /// Whether the body of a lookaround that stands at `position` matches.
    fn look(&mut self, probe: &Probe, position: usize) -> bool {
        let key = (probe.start, position);
        if let Some(known) = self.answers.get(&key) {
            return *known;
        }
        let start = match probe.behind {
            None | Some(0) => Some(position),
            Some(count) => {
                let mut before = self.text[..position].char_indices();
                before.nth_back(count as usize - 1).map(|(at, _)| at)
            }
        };
        let answer = start.is_some_and(|start| self.has_any_match(probe.start, start));
        self.answers.insert(key, answer);
        answer
    }

    fn has_any_match(&mut self, instruction: usize, mut position: usize) -> bool {
        let mut starts = vec![instruction];
        while !starts.is_empty() {
            let waiting = self.follow(&starts, position);
            if waiting.iter().any(|own| is_accept(own)) {
                return true;
            }
            self.has_looked_at_end |= position == self.text.len();
            position = self.step(&waiting, position, &mut starts);
        }
        false
    }
}

fn is_accept(instruction: &Instruction) -> bool {
    matches!(instruction, Instruction::Accept)
}
