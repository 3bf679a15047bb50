//! A shortest text that the lexer really gives to a rule, or the proof that there is none.
//!
//! A rule does not get every text that it matches: after `ID: [a-z]+;`, the rule `IF: 'if';` gets
//! none. To find out, we go breadth first through the states in which the rule is alive. Wherever
//! it has matched, the state says who wins. The first win of its own is the *witness*, and if the
//! states run out before one, the rule is shadowed.

use std::collections::{BTreeSet, VecDeque};
use std::ops::ControlFlow;

use rustc_hash::FxHashSet;

use super::Lexer;
use super::dfa::{Accept, Dfa, LexerThread, StateId};
use super::nfa::{MatcherId, NfaNode};
use crate::grammar::CharSet;
use crate::source::Limit;

/// A recursive rule has states without end, and a lint searches for every rule of a grammar. So a
/// search gives up after this many states, or this many edges.
const MOST_STATES: usize = 3_000;
const MOST_STEPS: usize = 30_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Witness {
    Text(String, Accept),
    /// Every text of the rule goes to one of these.
    Shadowed(BTreeSet<MatcherId>),
    /// The search was cut short, or the rule matches only nothing at all.
    Unknown,
}

/// Where the lexer's reading, by longest match and first rule, differs from a rule as it is
/// written.
#[derive(Clone, Debug, Default)]
pub struct Rivalry {
    /// The rules that take some of its texts.
    pub winners: BTreeSet<MatcherId>,
    /// The characters that its texts start with.
    pub starts: CharSet,
    /// The characters after which the lexer reads on, past the end of one of its texts.
    pub goes_on: CharSet,
}

/// The ranges of the characters that a node reads.
fn ranges(node: &NfaNode) -> Vec<(char, char)> {
    match node {
        NfaNode::Char(c, _) => vec![(*c, *c)],
        NfaNode::Set(set, _) => set.ranges().to_vec(),
        _ => Vec::new(),
    }
}

/// Those of a state's threads that belong to `matcher`.
fn threads_of(threads: &[LexerThread], matcher: MatcherId) -> &[LexerThread] {
    let start = threads.partition_point(|thread| thread.matcher < matcher);
    let end = threads.partition_point(|thread| thread.matcher <= matcher);
    &threads[start..end]
}

impl Lexer {
    pub fn witness(&self, dfa: &mut Dfa, matcher: MatcherId) -> Witness {
        let mut winners = BTreeSet::new();
        let searched = self.search(dfa, matcher, |_, text, accept| {
            if accept.matcher == matcher {
                return ControlFlow::Break(Witness::Text(text.to_owned(), accept));
            }
            winners.insert(accept.matcher);
            ControlFlow::Continue(())
        });
        match searched {
            ControlFlow::Break(witness) => witness,
            ControlFlow::Continue(()) if winners.is_empty() => Witness::Unknown,
            ControlFlow::Continue(()) => Witness::Shadowed(winners),
        }
    }

    /// `None` if the search was cut short.
    pub fn rivalry(&self, dfa: &mut Dfa, matcher: MatcherId) -> Option<Rivalry> {
        let start = self.start_of(dfa, matcher);
        let mut rivalry = Rivalry {
            starts: self.next_characters(threads_of(&dfa.threads(start), matcher)),
            ..Rivalry::default()
        };
        let searched = self.search(dfa, matcher, |threads, _, accept| {
            if accept.matcher != matcher {
                rivalry.winners.insert(accept.matcher);
            }
            rivalry.goes_on = rivalry.goes_on.union(&self.next_characters(threads));
            ControlFlow::Continue(())
        });
        searched.is_continue().then_some(rivalry)
    }

    /// Visits each state in which `matcher` has matched, with its threads, a shortest text that
    /// leads there, and the match that wins. It breaks with `Unknown` if it is cut short.
    fn search(
        &self,
        dfa: &mut Dfa,
        matcher: MatcherId,
        mut visit: impl FnMut(&[LexerThread], &str, Accept) -> ControlFlow<Witness>,
    ) -> ControlFlow<Witness> {
        let mut open = VecDeque::from([(self.start_of(dfa, matcher), String::new())]);
        let mut seen = FxHashSet::default();
        let mut steps = 0;
        while let Some((state, before)) = open.pop_front() {
            for next in self.ways_on(&dfa.threads(state), matcher) {
                let target = self.step(dfa, state, next);
                steps += 1;
                let is_too_large = Limit::LexerStates.check(dfa.size()).is_err();
                if seen.len() > MOST_STATES || steps > MOST_STEPS || is_too_large {
                    return ControlFlow::Break(Witness::Unknown);
                }
                let is_new = seen.insert(target);
                if !is_new {
                    continue;
                }
                let text: String = before.chars().chain(next).collect();
                let threads = dfa.threads(target);
                if let Some(accept) = dfa.accept(target)
                    && self
                        .nodes(threads_of(&threads, matcher))
                        .any(NfaNode::is_end)
                {
                    visit(&threads, &text, accept)?;
                }
                if next.is_some() {
                    open.push_back((target, text));
                }
            }
        }
        ControlFlow::Continue(())
    }

    fn start_of(&self, dfa: &mut Dfa, matcher: MatcherId) -> StateId {
        self.start(dfa, self.nfa.matchers[matcher.index()].mode)
    }

    fn nodes(&self, threads: &[LexerThread]) -> impl Iterator<Item = &NfaNode> {
        threads.iter().map(|thread| self.nfa.node(thread.node))
    }

    /// The characters with which any of `threads` goes on.
    fn next_characters(&self, threads: &[LexerThread]) -> CharSet {
        CharSet::new(self.nodes(threads).flat_map(ranges))
    }

    /// One character of each kind with which `matcher` can go on from the state with these threads,
    /// the most readable first. `None` is the end of the text.
    fn ways_on(&self, threads: &[LexerThread], matcher: MatcherId) -> Vec<Option<char>> {
        let own = threads_of(threads, matcher);
        let wanted = self.next_characters(own);
        let controls = ('\0'..' ').chain(['\x7f']);
        let mut candidates: Vec<char> = CharSet::readable_ascii().chain(controls).collect();
        let highest = wanted.ranges().last().map(|(_, high)| *high);
        if highest.is_some_and(|c| !c.is_ascii()) {
            candidates.extend(self.kinds_beyond_ascii(threads));
            candidates.sort_by_key(|c| !c.is_ascii() && !c.is_alphabetic());
        }
        let usable = candidates.into_iter().filter(|c| wanted.contains(*c));
        let mut ways: Vec<Option<char>> = usable.map(Some).collect();
        if self.nodes(own).any(|node| matches!(node, NfaNode::Eof(_))) {
            ways.push(None);
        }
        ways
    }

    /// A character beyond ASCII for each stretch that all of `threads` treat alike. A stretch
    /// begins where ASCII ends, where a range starts, or just after one. `é` is there to read well.
    fn kinds_beyond_ascii(&self, threads: &[LexerThread]) -> BTreeSet<char> {
        let all = self.nodes(threads).flat_map(ranges);
        let edges = all.flat_map(|(low, high)| [Some(low), (high..=char::MAX).nth(1)]);
        let kinds = edges.flatten().chain(['\u{80}', 'é']);
        kinds.filter(|c| !c.is_ascii()).collect()
    }
}
