//! How short the words of each node can be, and how long a word must be to have the node in it.
//!
//! In `S → a | b b T`, `T → c` the shortest word has one letter, and the shortest that uses `T`
//! has three. The *detour* to `T` is 2. Both measures are shortest paths, found as Dijkstra does.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::graph::{START, WordNode};
use crate::grammar::Relation;

/// The length of a node with no word, and the detour to a node that is in no word.
pub const NEVER: u64 = u64::MAX;

/// A sum that stays below [`NEVER`].
fn sum(a: u64, b: u64) -> u64 {
    a.saturating_add(b).min(NEVER - 1)
}

/// The length of each node's shortest word. `users` leads from a node to those made of it.
pub fn least_lengths(nodes: &[WordNode], users: &Relation) -> Vec<u64> {
    let mut least = vec![NEVER; nodes.len()];
    let mut heap = BinaryHeap::new();
    for (at, node) in nodes.iter().enumerate() {
        if let WordNode::Leaf(words) = node
            && let Some(word) = words.first.first()
        {
            heap.push(Reverse((word.len() as u64, at)));
        }
    }
    while let Some(Reverse((length, at))) = heap.pop() {
        if least[at] != NEVER {
            continue;
        }
        least[at] = length;
        for user in users.successors(at) {
            let WordNode::Sequence(first, rest) = nodes[user] else {
                heap.push(Reverse((length, user)));
                continue;
            };
            if least[first] != NEVER && least[rest] != NEVER {
                heap.push(Reverse((sum(least[first], least[rest]), user)));
            }
        }
    }
    least
}

pub struct Detours {
    /// For each node, how much longer than the shortest word of all a word must be to use it.
    pub to_node: Vec<u64>,
    /// The longest detour to any operand of any node.
    pub longest: u64,
}

impl Detours {
    pub fn new(nodes: &[WordNode], least: &[u64]) -> Self {
        let mut to_node = vec![NEVER; nodes.len()];
        let mut longest = 0;
        let mut heap = BinaryHeap::from([Reverse((0, START))]);
        while let Some(Reverse((detour, at))) = heap.pop() {
            longest = longest.max(detour);
            if to_node[at] != NEVER || least[at] == NEVER {
                continue;
            }
            to_node[at] = detour;
            for operand in nodes[at].operands() {
                if least[operand] == NEVER {
                    continue;
                }
                // A sequence has its operands in every word, and so in its shortest.
                let more = match nodes[at] {
                    WordNode::Choice(_) => least[operand] - least[at],
                    _ => 0,
                };
                heap.push(Reverse((sum(detour, more), operand)));
            }
        }
        Self { to_node, longest }
    }
}
