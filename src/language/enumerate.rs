//! The words of a context-free grammar, length by length and in order, each once.
//!
//! Each node keeps only its first few words of each length: the first words of a concatenation or a
//! union are made of the first words of its parts. Lengths are counted from a node's least, and a
//! node is worked on only as far as a word of the current length has room for it.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};
use std::rc::Rc;

use crate::grammar::Relation;
use crate::source::{Budget, Stop};

pub type Word = Rc<[u32]>;

#[derive(Clone, Debug)]
pub enum Node {
    /// Words of one length, in order, and whether they are all.
    Words(Vec<Word>, bool),
    Sequence(usize, usize),
    Choice(Vec<usize>),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Words {
    pub first: Vec<Word>,
    /// Whether there are more.
    pub is_cut: bool,
}

pub enum Next<'a> {
    Length(u64, &'a Words),
    /// The language has no longer word.
    End,
    OutOfWork,
}

const NEVER: u64 = u64::MAX;

pub struct Enumerator {
    nodes: Vec<Node>,
    users: Relation,
    least: Vec<u64>,
    /// How much longer than the shortest word of all one must be to use the node.
    price: Vec<u64>,
    /// The words of each node, by their length above its least.
    words: Vec<Vec<Words>>,
    most_words: usize,
    excess: u64,
    /// No word is further above the least than this, unless one that is nearer has yet to be found.
    horizon: u64,
    pub work_left: usize,
}

fn operands(node: &Node) -> Vec<usize> {
    match node {
        Node::Words(..) => Vec::new(),
        Node::Sequence(first, rest) => vec![*first, *rest],
        Node::Choice(nodes) => nodes.clone(),
    }
}

impl Enumerator {
    /// Node 0 is the start.
    pub fn new(nodes: Vec<Node>, most_words: usize, work: usize) -> Self {
        let users = Relation::new(
            nodes.len(),
            nodes
                .iter()
                .enumerate()
                .flat_map(|(at, node)| operands(node).into_iter().map(move |part| (part, at))),
        );
        let mut least = vec![NEVER; nodes.len()];
        let leaf = |(at, node): (usize, &Node)| {
            if let Node::Words(words, _) = node {
                Some(Reverse((words.first()?.len() as u64, at)))
            } else {
                None
            }
        };
        let mut heap: BinaryHeap<_> = nodes.iter().enumerate().filter_map(leaf).collect();
        while let Some(Reverse((length, at))) = heap.pop() {
            if least[at] == NEVER {
                least[at] = length;
                heap.extend(users.successors(at).filter_map(|user| match nodes[user] {
                    Node::Sequence(first, rest) if least[first].max(least[rest]) == NEVER => None,
                    Node::Sequence(first, rest) => Some(Reverse((
                        least[first].saturating_add(least[rest]).min(NEVER - 1),
                        user,
                    ))),
                    _ => Some(Reverse((length, user))),
                }));
            }
        }
        let (mut price, mut heap, mut horizon) = (
            vec![NEVER; nodes.len()],
            BinaryHeap::from([Reverse((0u64, 0))]),
            0,
        );
        while let Some(Reverse((paid, at))) = heap.pop() {
            if price[at] == NEVER && least[at] != NEVER {
                (price[at], horizon) = (paid, horizon.max(paid));
                let more = |part: usize| {
                    if matches!(nodes[at], Node::Choice(_)) {
                        least[part] - least[at]
                    } else {
                        0
                    }
                };
                let parts = operands(&nodes[at])
                    .into_iter()
                    .filter(|part| least[*part] != NEVER);
                heap.extend(
                    parts.map(|part| {
                        Reverse((paid.saturating_add(more(part)).min(NEVER - 1), part))
                    }),
                );
            }
            horizon = horizon.max(paid);
        }
        Self {
            words: vec![Vec::new(); nodes.len()],
            nodes,
            users,
            least,
            price,
            most_words,
            excess: 0,
            horizon,
            work_left: work,
        }
    }

    /// The length of the shortest word, if there is any.
    pub fn least(&self) -> Option<u64> {
        (self.least[0] != NEVER).then_some(self.least[0])
    }

    pub fn next(&mut self, budget: &Budget) -> Result<Next<'_>, Stop> {
        let excess = self.excess;
        let newest = |words: &Vec<Words>| {
            words
                .iter()
                .rposition(|words| !words.first.is_empty())
                .unwrap_or(0) as u64
        };
        let reach = || {
            self.words
                .iter()
                .map(newest)
                .max()
                .unwrap_or(0)
                .saturating_mul(2)
                .saturating_add(self.horizon)
        };
        if self.least[0] == NEVER || (excess > self.horizon && excess > reach()) {
            return Ok(Next::End);
        }
        let active = (0..self.nodes.len()).filter(|at| self.price[*at] <= excess);
        let mut open: BTreeSet<(u64, Reverse<usize>)> = active
            .map(|at| {
                (
                    self.least[at].saturating_add(excess - self.price[at]),
                    Reverse(at),
                )
            })
            .collect();
        open.iter()
            .for_each(|(_, Reverse(at))| self.words[*at].push(Words::default()));
        self.work_left = self.work_left.saturating_sub(self.nodes.len() / 8 + 1);
        while let Some((length, Reverse(at))) = open.pop_first() {
            budget.poll()?;
            let own = (excess - self.price[at]) as usize;
            let Some(words) = self.evaluate(at, own, length) else {
                return Ok(Next::OutOfWork);
            };
            if words != self.words[at][own] {
                self.words[at][own] = words;
                let users = self
                    .users
                    .successors(at)
                    .filter(|user| self.price[*user] <= excess);
                open.extend(users.map(|user| {
                    (
                        self.least[user].saturating_add(excess - self.price[user]),
                        Reverse(user),
                    )
                }));
            }
        }
        self.excess += 1;
        Ok(Next::Length(
            self.least[0] + excess,
            &self.words[0][excess as usize],
        ))
    }

    /// `None` when the work has run out.
    fn evaluate(&mut self, at: usize, excess: usize, length: u64) -> Option<Words> {
        let (mut found, most) = (Words::default(), self.most_words);
        let of = |node: usize, excess: usize| {
            self.words[node]
                .get(excess)
                .filter(|words| !words.first.is_empty())
        };
        let mut work = 4 + excess;
        match &self.nodes[at] {
            Node::Words(words, is_whole) if excess == 0 => {
                found = Words {
                    first: words.clone(),
                    is_cut: !is_whole,
                }
            }
            Node::Words(..) => {}
            Node::Choice(parts) => {
                let within = |part: &usize| {
                    of(
                        *part,
                        usize::try_from(length.checked_sub(self.least[*part])?).ok()?,
                    )
                };
                for words in parts.iter().filter_map(within) {
                    found.first.extend_from_slice(&words.first);
                    found.is_cut |= words.is_cut;
                }
                work += parts.len() + found.first.len() * 2;
            }
            Node::Sequence(first, rest) => {
                for (starts, ends) in
                    (0..=excess).filter_map(|own| of(*first, own).zip(of(*rest, excess - own)))
                {
                    let count = starts.first.len().saturating_mul(ends.first.len());
                    work = work
                        .saturating_add(count.min(most).saturating_mul(4 + length as usize / 2));
                    (work <= self.work_left).then_some(())?;
                    let pairs = starts.first.iter().flat_map(|start| {
                        ends.first
                            .iter()
                            .map(move |end| start.iter().chain(end.iter()).copied().collect())
                    });
                    found.first.extend(pairs.take(most));
                    found.is_cut |= starts.is_cut || ends.is_cut || count > most;
                }
            }
        }
        found.first.sort_unstable();
        found.first.dedup();
        found.is_cut |= found.first.len() > most;
        found.first.truncate(most);
        self.work_left = self.work_left.checked_sub(work)?;
        Some(found)
    }
}
