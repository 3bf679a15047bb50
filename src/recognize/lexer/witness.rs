//! A shortest text that the lexer really gives to a rule, or the proof that there is none.

use std::collections::{BTreeSet, VecDeque};
use std::ops::ControlFlow;

use rustc_hash::FxHashSet;

use super::dfa::Thread;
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
const MOST_STEPS: usize = 30_000;

/// Where reading the longest match of the first rule differs from reading a rule as it is written.
#[derive(Clone, Debug, Default)]
pub struct Rivalry {
    /// The rules that take some of its texts.
    pub winners: BTreeSet<MatcherId>,
    pub starts: CharSet,
    /// The characters after which the lexer reads on, past the end of one of its texts.
    pub goes_on: CharSet,
}

fn ranges(node: &Node) -> Vec<(char, char)> {
    match node {
        Node::Char(c, _) => vec![(*c, *c)],
        Node::Set(set, _) => set.ranges().to_vec(),
        _ => Vec::new(),
    }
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
        searched.break_value().unwrap_or(if winners.is_empty() {
            Witness::Unknown
        } else {
            Witness::Shadowed(winners)
        })
    }

    /// `None` if the search was cut short.
    pub fn rivalry(&self, dfa: &mut Dfa, matcher: MatcherId) -> Option<Rivalry> {
        let start = self.start(dfa, self.nfa.matchers[matcher.index()].mode);
        let characters = |threads: &mut dyn Iterator<Item = &Thread>| {
            CharSet::new(threads.flat_map(|thread| ranges(&self.nfa.nodes[thread.node.index()])))
        };
        let mut rivalry = Rivalry {
            starts: characters(
                &mut dfa
                    .threads(start)
                    .iter()
                    .filter(|thread| thread.matcher == matcher),
            ),
            ..Rivalry::default()
        };
        let searched = self.search(dfa, matcher, |threads, _, accept| {
            rivalry
                .winners
                .extend((accept.matcher != matcher).then_some(accept.matcher));
            rivalry.goes_on = rivalry.goes_on.union(&characters(&mut threads.iter()));
            ControlFlow::Continue(())
        });
        searched.is_continue().then_some(rivalry)
    }

    /// Goes breadth first through the states in which the rule is alive, and visits each in which it has matched.
    fn search(
        &self,
        dfa: &mut Dfa,
        matcher: MatcherId,
        mut visit: impl FnMut(&[Thread], &str, Accept) -> ControlFlow<Witness>,
    ) -> ControlFlow<Witness> {
        let start = self.start(dfa, self.nfa.matchers[matcher.index()].mode);
        let (mut open, mut seen, mut steps) = (
            VecDeque::from([(start, String::new())]),
            FxHashSet::default(),
            0,
        );
        let has_matched = |thread: &Thread| {
            thread.matcher == matcher && matches!(self.nfa.nodes[thread.node.index()], Node::End(_))
        };
        while let Some((state, text)) = open.pop_front() {
            for next in self.ways_on(dfa, state, matcher) {
                let target = self.step(dfa, state, next);
                steps += 1;
                if seen.len() > MOST_STATES
                    || steps > MOST_STEPS
                    || Limit::LexerStates.check(dfa.size()).is_err()
                {
                    return ControlFlow::Break(Witness::Unknown);
                }
                if seen.insert(target) {
                    let (text, threads): (String, _) =
                        (text.chars().chain(next).collect(), dfa.threads(target));
                    if let Some(accept) = dfa
                        .accept(target)
                        .filter(|_| threads.iter().any(has_matched))
                    {
                        visit(&threads, &text, accept)?;
                    }
                    open.extend(next.map(|_| (target, text)));
                }
            }
        }
        ControlFlow::Continue(())
    }

    /// One character of each kind with which `matcher` can go on from `state`, the most readable first.
    fn ways_on(&self, dfa: &Dfa, state: StateId, matcher: MatcherId) -> Vec<Option<char>> {
        let threads = dfa.threads(state);

        // The threads of a state are in the order of their matchers.
        let own = threads[threads.partition_point(|thread| thread.matcher < matcher)..].iter();
        let own = own
            .take_while(|thread| thread.matcher == matcher)
            .map(|thread| &self.nfa.nodes[thread.node.index()]);
        let set = CharSet::new(own.clone().flat_map(ranges));
        let mut ways: Vec<char> = CharSet::readable_ascii()
            .chain('\0'..' ')
            .chain(['\x7f'])
            .collect();
        if set.ranges().last().is_some_and(|range| !range.1.is_ascii()) {
            let all = threads
                .iter()
                .flat_map(|thread| ranges(&self.nfa.nodes[thread.node.index()]));
            let edges = all
                .flat_map(|(low, high)| [Some(low), (high..=char::MAX).nth(1)])
                .flatten();
            ways.extend(
                edges
                    .chain(['\u{80}', 'é'])
                    .filter(|c| !c.is_ascii())
                    .collect::<BTreeSet<_>>(),
            );
            ways.sort_by_key(|c| !c.is_ascii() && !c.is_alphabetic());
        }
        let at_end = own.clone().any(|node| matches!(node, Node::Eof(_)));
        ways.into_iter()
            .filter(|c| set.contains(*c))
            .map(Some)
            .chain(at_end.then_some(None))
            .collect()
    }
}
