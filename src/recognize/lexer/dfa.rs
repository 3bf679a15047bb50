//! The deterministic automaton, built only as far as texts lead.
//!
//! A *thread* is one way in which a rule may have read the text so far. A state is the ordered list
//! of all of them, as in ANTLR's `LexerATNSimulator`. With `IF: 'if'; ID: [a-z]+;`, the state after
//! `if` has three: `IF` at its end, `ID` before another letter, and `ID` at its end. The first
//! thread that is at an end says what a state accepts, so the first rule wins.
//!
//! The order also gives non-greedy loops. Once a rule has matched, its later threads that went
//! through a non-greedy choice are dropped, so `'/*' .*? '*/'` stops at the first `*/`.
//!
//! A rule may call itself, so a thread has a stack and the states have no bound. That is why each
//! is made only when a text first needs it.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::nfa::{MatcherId, Nfa, NfaNode, NodeId};
use crate::grammar::{Greed, ModeId};
use crate::source::id_type;

/// Each state has a row of the table with an entry for each ASCII character.
const ASCII: usize = 128;

/// Rules that each call the next twice make a number of stacks that no limit on the grammar's size
/// bounds. A state with more threads than this puts the automaton past its limit.
const MOST_THREADS: usize = 2_000_000;

/// A size that is past every limit, and can still be added to.
const TOO_LARGE: usize = usize::MAX / 2;

id_type! {
    /// A state of the [`Dfa`]. The default is the one in which no rule can match any more.
    StateId
}

impl StateId {
    pub const DEAD: Self = Self(0);
    /// In the table, an edge that no text has taken yet.
    const UNKNOWN: Self = Self(u32::MAX);
}

/// A stack of calls. Equal stacks have one id, which is one more than the index of the top frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct StackId(u32);

impl StackId {
    const EMPTY: Self = Self(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct CallFrame {
    return_to: NodeId,
    beneath: StackId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct LexerThread {
    pub node: NodeId,
    pub matcher: MatcherId,
    stack: StackId,
    /// Lazy once it has gone through a non-greedy choice.
    greed: Greed,
}

/// A complete match: who made it, and the `End` node with its commands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Accept {
    pub matcher: MatcherId,
    pub(super) end: NodeId,
}

/// A cache, which one caller uses at a time. All its methods must be given the same [`Nfa`].
#[derive(Debug)]
pub struct Dfa {
    states: Vec<Arc<[LexerThread]>>,
    accepts: Vec<Option<Accept>>,
    state_ids: FxHashMap<Arc<[LexerThread]>, StateId>,
    /// The edges for ASCII characters, as a row for each state.
    ascii_edges: Vec<StateId>,
    /// The other edges. `None` is the end of the text.
    other_edges: FxHashMap<(StateId, Option<char>), StateId>,
    starts: FxHashMap<ModeId, StateId>,
    frames: Vec<CallFrame>,
    stack_ids: FxHashMap<CallFrame, StackId>,
    size: usize,
}

impl Default for Dfa {
    /// Only the dead state.
    fn default() -> Self {
        Self {
            states: vec![Arc::from([])],
            accepts: vec![None],
            state_ids: FxHashMap::from_iter([(Arc::from([]), StateId::DEAD)]),
            ascii_edges: vec![StateId::DEAD; ASCII],
            other_edges: FxHashMap::default(),
            starts: FxHashMap::default(),
            frames: Vec::new(),
            stack_ids: FxHashMap::default(),
            size: 0,
        }
    }
}

/// A state in the making.
#[derive(Default)]
struct NewState {
    threads: Vec<LexerThread>,
    /// The threads, and those that they came through.
    seen: FxHashSet<LexerThread>,
    /// The last matcher that has reached its end. The threads of one matcher come in a row.
    matched: Option<MatcherId>,
    /// Whether the end of the text has been read.
    at_end: bool,
}

impl NewState {
    /// Whether `thread` is a lazy one whose rule has matched already.
    fn cuts_off(&self, thread: &LexerThread) -> bool {
        thread.greed == Greed::Lazy && self.matched == Some(thread.matcher)
    }
}

impl LexerThread {
    fn at(self, node: NodeId) -> Self {
        Self { node, ..self }
    }
}

fn ascii_edge(state: StateId, c: char) -> usize {
    state.index() * ASCII + c as usize
}

impl Dfa {
    /// The memory and work spent so far, in table entries.
    pub fn size(&self) -> usize {
        self.size
    }

    /// In the order of their matchers.
    pub(super) fn threads(&self, state: StateId) -> Arc<[LexerThread]> {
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
        let mut new = NewState::default();
        for (at, matcher) in nfa.matchers.iter().enumerate() {
            if matcher.mode != mode {
                continue;
            }
            let thread = LexerThread {
                node: matcher.entry,
                matcher: MatcherId::at(at),
                stack: StackId::EMPTY,
                greed: Greed::Greedy,
            };
            self.close(nfa, thread, &mut new);
        }
        let state = self.intern(nfa, new);
        self.starts.insert(mode, state);
        state
    }

    /// The state after `next`, which is `None` at the end of the text.
    #[inline]
    pub(super) fn step(&mut self, nfa: &Nfa, state: StateId, next: Option<char>) -> StateId {
        let ascii = next.filter(char::is_ascii);
        match ascii.map(|c| self.ascii_edges[ascii_edge(state, c)]) {
            Some(target) if target != StateId::UNKNOWN => target,
            _ => self.step_slowly(nfa, state, next),
        }
    }

    /// Takes an edge that the table does not have, and makes it if it is new.
    fn step_slowly(&mut self, nfa: &Nfa, state: StateId, next: Option<char>) -> StateId {
        if let Some(target) = self.other_edges.get(&(state, next)) {
            return *target;
        }
        let mut new = NewState {
            at_end: next.is_none(),
            ..NewState::default()
        };
        for thread in self.threads(state).iter() {
            let after = match (nfa.node(thread.node), next) {
                (NfaNode::Char(wanted, after), Some(c)) if c == *wanted => *after,
                (NfaNode::Set(set, after), Some(c)) if set.contains(c) => *after,
                (NfaNode::Eof(after), None) => *after,
                _ => continue,
            };
            if !new.cuts_off(thread) {
                self.close(nfa, thread.at(after), &mut new);
            }
        }
        let target = self.intern(nfa, new);
        if let Some(c) = next.filter(char::is_ascii) {
            self.ascii_edges[ascii_edge(state, c)] = target;
        } else {
            self.other_edges.insert((state, next), target);
        }
        target
    }

    /// Follows all edges that take no character, depth first and in order, and adds the threads
    /// that they end at. The lexer has no left recursion, so this ends.
    fn close(&mut self, nfa: &Nfa, thread: LexerThread, new: &mut NewState) {
        let mut open = vec![thread];
        while let Some(mut thread) = open.pop() {
            if new.seen.len() > MOST_THREADS {
                self.size = TOO_LARGE;
                return;
            }
            let is_new = new.seen.insert(thread);
            if !is_new {
                continue;
            }
            match nfa.node(thread.node) {
                NfaNode::Split(branches, greed) => {
                    if *greed == Greed::Lazy {
                        thread.greed = Greed::Lazy;
                    }
                    open.extend(branches.iter().rev().map(|branch| thread.at(*branch)));
                }
                NfaNode::Call(rule, return_to) => {
                    thread.stack = self.push_frame(*return_to, thread.stack);
                    open.push(thread.at(nfa.entries[rule.index()]));
                }
                NfaNode::End(_) if thread.stack != StackId::EMPTY => {
                    let frame = self.top_frame(thread.stack);
                    thread.stack = frame.beneath;
                    open.push(thread.at(frame.return_to));
                }
                NfaNode::End(_) => {
                    new.threads.push(thread);
                    new.matched = Some(thread.matcher);
                }
                NfaNode::Eof(after) if new.at_end => open.push(thread.at(*after)),
                _ if new.cuts_off(&thread) => {}
                _ => new.threads.push(thread),
            }
        }
    }

    fn push_frame(&mut self, return_to: NodeId, beneath: StackId) -> StackId {
        let frame = CallFrame { return_to, beneath };
        *self.stack_ids.entry(frame).or_insert_with(|| {
            self.frames.push(frame);
            StackId(self.frames.len() as u32)
        })
    }

    fn top_frame(&self, stack: StackId) -> CallFrame {
        self.frames[stack.0 as usize - 1]
    }

    /// The id of the state with these threads, which is added if there is none.
    fn intern(&mut self, nfa: &Nfa, new: NewState) -> StateId {
        self.size += new.seen.len() + 1;
        if let Some(state) = self.state_ids.get(&new.threads[..]) {
            return *state;
        }
        let state = StateId::at(self.states.len());
        let threads: Arc<[LexerThread]> = new.threads.into();
        let first_match = threads.iter().find(|thread| nfa.node(thread.node).is_end());
        self.accepts.push(first_match.map(|thread| Accept {
            matcher: thread.matcher,
            end: thread.node,
        }));
        self.ascii_edges.extend([StateId::UNKNOWN; ASCII]);
        self.size += ASCII;
        self.state_ids.insert(threads.clone(), state);
        self.states.push(threads);
        state
    }
}
