//! The deterministic automaton, built only as far as texts lead.
//!
//! A state is an ordered list of threads, as in ANTLR's `LexerATNSimulator`. The order gives both
//! "first rule wins" and non-greedy loops: once a rule has matched, its later threads that went
//! through a non-greedy choice are dropped.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::nfa::{MatcherId, Nfa, Node, NodeId};
use crate::grammar::{Greed, ModeId};
use crate::source::id_type;

id_type! {
    /// A state of the [`Dfa`]. The default is the one in which no rule can match any more.
    StateId
}

impl StateId {
    pub const DEAD: Self = Self(0);
    const UNKNOWN: Self = Self(u32::MAX);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Thread {
    pub node: NodeId,
    pub matcher: MatcherId,
    /// An index into `Dfa::stacks`, plus one; 0 is the empty stack.
    stack: u32,
    greed: Greed,
}

/// A complete match: who made it, and the `End` node with its commands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Accept {
    pub matcher: MatcherId,
    pub(super) end: NodeId,
}

const ASCII: usize = 128;

/// A cache for one thread. All its methods must be given the same [`Nfa`].
#[derive(Debug)]
pub struct Dfa {
    states: Vec<Arc<[Thread]>>,
    accepts: Vec<Option<Accept>>,
    known: FxHashMap<Arc<[Thread]>, StateId>,
    ascii: Vec<StateId>,
    /// `None` is the end of the text.
    others: FxHashMap<(StateId, Option<char>), StateId>,
    starts: FxHashMap<ModeId, StateId>,
    /// Where to return to, and the stack beneath.
    stacks: Vec<(NodeId, u32)>,
    known_stacks: FxHashMap<(NodeId, u32), u32>,
    size: usize,
}

impl Default for Dfa {
    fn default() -> Self {
        Self {
            states: vec![Arc::from([])],
            accepts: vec![None],
            known: FxHashMap::from_iter([(Arc::from([]), StateId::DEAD)]),
            ascii: vec![StateId::DEAD; ASCII],
            others: FxHashMap::default(),
            starts: FxHashMap::default(),
            stacks: Vec::new(),
            known_stacks: FxHashMap::default(),
            size: 0,
        }
    }
}

/// The threads of a state in the making.
#[derive(Default)]
struct Reach {
    threads: Vec<Thread>,
    seen: FxHashSet<Thread>,
    matched: Option<MatcherId>,
    at_end: bool,
}

impl Dfa {
    /// The memory and work spent so far, in table entries.
    pub fn size(&self) -> usize {
        self.size
    }

    pub(super) fn threads(&self, state: StateId) -> Arc<[Thread]> {
        self.states[state.index()].clone()
    }

    #[inline]
    pub fn accept(&self, state: StateId) -> Option<Accept> {
        self.accepts[state.index()]
    }

    pub(super) fn start(&mut self, nfa: &Nfa, mode: ModeId) -> StateId {
        if let Some(state) = self.starts.get(&mode) {
            return *state;
        }
        let mut reach = Reach::default();
        for (at, matcher) in nfa
            .matchers
            .iter()
            .enumerate()
            .filter(|(_, matcher)| matcher.mode == mode)
        {
            let thread = Thread {
                node: matcher.entry,
                matcher: MatcherId::at(at),
                stack: 0,
                greed: Greed::Greedy,
            };
            self.close(nfa, thread, &mut reach);
        }
        let state = self.intern(nfa, reach);
        self.starts.insert(mode, state);
        state
    }

    /// The state after `next`, which is `None` at the end of the text.
    #[inline]
    pub(super) fn step(&mut self, nfa: &Nfa, state: StateId, next: Option<char>) -> StateId {
        match next
            .filter(char::is_ascii)
            .map(|c| self.ascii[state.index() * ASCII + c as usize])
        {
            Some(target) if target != StateId::UNKNOWN => target,
            _ => self.build(nfa, state, next),
        }
    }

    fn build(&mut self, nfa: &Nfa, state: StateId, next: Option<char>) -> StateId {
        if let Some(target) = self.others.get(&(state, next)) {
            return *target;
        }
        let mut reach = Reach {
            at_end: next.is_none(),
            ..Reach::default()
        };
        for thread in self.threads(state).iter() {
            let node = match (&nfa.nodes[thread.node.index()], next) {
                (Node::Char(wanted, node), Some(c)) if c == *wanted => *node,
                (Node::Set(set, node), Some(c)) if set.contains(c) => *node,
                (Node::Eof(node), None) => *node,
                _ => continue,
            };
            if thread.greed == Greed::Greedy || reach.matched != Some(thread.matcher) {
                self.close(nfa, Thread { node, ..*thread }, &mut reach);
            }
        }
        let target = self.intern(nfa, reach);
        match next.filter(char::is_ascii) {
            Some(c) => self.ascii[state.index() * ASCII + c as usize] = target,
            None => drop(self.others.insert((state, next), target)),
        }
        target
    }

    /// Follows all edges that take no character, depth first and in order. The lexer has no left recursion, so this ends.
    fn close(&mut self, nfa: &Nfa, thread: Thread, reach: &mut Reach) {
        /// Rules that each call the next twice make a number of stacks that no limit on the grammar's size bounds.
        const MOST_THREADS: usize = 2_000_000;
        let mut open = vec![thread];
        while let Some(thread) = open.pop() {
            if reach.seen.len() > MOST_THREADS {
                self.size = usize::MAX / 2;
                return;
            }
            if !reach.seen.insert(thread) {
                continue;
            }
            match &nfa.nodes[thread.node.index()] {
                Node::Split(branches, greed) => {
                    let greed = if *greed == Greed::Lazy {
                        Greed::Lazy
                    } else {
                        thread.greed
                    };
                    open.extend(branches.iter().rev().map(|&node| Thread {
                        node,
                        greed,
                        ..thread
                    }));
                }
                Node::Call(rule, back) => {
                    let frame = (*back, thread.stack);
                    let stack = *self.known_stacks.entry(frame).or_insert_with(|| {
                        self.stacks.push(frame);
                        self.stacks.len() as u32
                    });
                    open.push(Thread {
                        node: nfa.entries[rule.index()],
                        stack,
                        ..thread
                    });
                }
                Node::End(_) if thread.stack > 0 => {
                    let (node, stack) = self.stacks[thread.stack as usize - 1];
                    open.push(Thread {
                        node,
                        stack,
                        ..thread
                    });
                }
                Node::End(_) => {
                    reach.threads.push(thread);
                    reach.matched = Some(thread.matcher);
                }
                Node::Eof(node) if reach.at_end => open.push(Thread {
                    node: *node,
                    ..thread
                }),
                _ if thread.greed == Greed::Lazy && reach.matched == Some(thread.matcher) => {}
                _ => reach.threads.push(thread),
            }
        }
    }

    fn intern(&mut self, nfa: &Nfa, reach: Reach) -> StateId {
        self.size += reach.seen.len() + 1;
        if let Some(state) = self.known.get(&reach.threads[..]) {
            return *state;
        }
        let (state, threads) = (
            StateId::at(self.states.len()),
            Arc::<[Thread]>::from(reach.threads),
        );
        let first_match = threads
            .iter()
            .find(|thread| matches!(nfa.nodes[thread.node.index()], Node::End(_)));
        self.accepts.push(first_match.map(|thread| Accept {
            matcher: thread.matcher,
            end: thread.node,
        }));
        self.ascii.extend([StateId::UNKNOWN; ASCII]);
        self.size += ASCII;
        self.known.insert(threads.clone(), state);
        self.states.push(threads);
        state
    }
}
