//! A shortest text that the lexer really gives to a rule, or the proof that there is none.

use std::collections::{BTreeSet, VecDeque};

use rustc_hash::FxHashSet;

use super::nfa::Node;
use super::{Accept, Dfa, Lexer, MatcherId, StateId};
use crate::grammar::CharSet;
use crate::source::Limit;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Witness {
    Text(String, Accept),
    /// Every text of the rule goes to one of these.
    Shadowed(BTreeSet<MatcherId>),
    /// The search was cut short, or the rule matches only nothing at all.
    Unknown,
}

const MOST_STATES: usize = 3_000;

impl Lexer {
    /// Searches the automaton breadth first, through the states in which the rule is still alive.
    pub fn witness(&self, dfa: &mut Dfa, matcher: MatcherId) -> Witness {
        let start = self.start(dfa, self.nfa.matchers[matcher.index()].mode);
        let (mut open, mut seen) = (VecDeque::from([(start, String::new())]), FxHashSet::default());
        let mut winners = BTreeSet::new();
        while let Some((state, text)) = open.pop_front() {
            for next in self.ways_on(dfa, state, matcher) {
                let target = self.step(dfa, state, next);
                if seen.len() > MOST_STATES || Limit::LexerStates.check(dfa.size()).is_err() {
                    return Witness::Unknown;
                }
                if !seen.insert(target) {
                    continue;
                }
                let text: String = text.chars().chain(next).collect();
                if let Some(accept) = dfa.accept(target) {
                    if accept.matcher == matcher {
                        return Witness::Text(text, accept);
                    }
                    let ends = |node: &Node| matches!(node, Node::End(_));
                    let also = dfa
                        .threads(target)
                        .iter()
                        .any(|t| t.matcher == matcher && ends(&self.nfa.nodes[t.node.index()]));
                    winners.extend(also.then_some(accept.matcher));
                }
                open.extend(next.map(|_| (target, text)));
            }
        }
        if winners.is_empty() { Witness::Unknown } else { Witness::Shadowed(winners) }
    }

    /// One character of each kind with which `matcher` can go on from `state`, the most readable first.
    fn ways_on(&self, dfa: &Dfa, state: StateId, matcher: MatcherId) -> Vec<Option<char>> {
        let threads = dfa.threads(state);
        let ranges = |node: &Node| match node {
            Node::Char(c, _) => vec![(*c, *c)],
            Node::Set(set, _) => set.ranges().to_vec(),
            _ => Vec::new(),
        };
        // The threads of a state are in the order of their matchers.
        let own = threads[threads.partition_point(|thread| thread.matcher < matcher)..].iter();
        let own = own.take_while(|thread| thread.matcher == matcher).map(|thread| &self.nfa.nodes[thread.node.index()]);
        let set = CharSet::new(own.clone().flat_map(ranges));
        let mut ways: Vec<char> = CharSet::readable_ascii().chain('\0'..' ').chain(['\x7f']).collect();
        if set.ranges().last().is_some_and(|range| !range.1.is_ascii()) {
            let all = threads.iter().flat_map(|thread| ranges(&self.nfa.nodes[thread.node.index()]));
            let edges = all.flat_map(|(low, high)| [Some(low), (high..=char::MAX).nth(1)]).flatten();
            ways.extend(edges.chain(['\u{80}', 'é']).filter(|c| !c.is_ascii()).collect::<BTreeSet<_>>().into_iter());
            ways.sort_by_key(|c| !c.is_ascii() && !c.is_alphabetic());
        }
        let at_end = own.clone().any(|node| matches!(node, Node::Eof(_)));
        ways.into_iter().filter(|c| set.contains(*c)).map(Some).chain(at_end.then_some(None)).collect()
    }
}
