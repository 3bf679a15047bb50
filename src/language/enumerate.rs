//! The words of a context-free grammar, length by length and in order, each once.
//!
//! Each node keeps only its first few words of each length, since the first words of a
//! concatenation or a union are made of the first words of its parts.
//!
//! A word's *excess* is how much longer it is than the shortest of its node. Round `n` finds the
//! start's words of excess `n`. For those, a node with a detour of `d` (see `lengths`) is needed
//! only up to the excess `n - d`, so the far parts of a large grammar cost nothing at first.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::graph::{START, WordNode, Words};
use super::lengths::{Detours, NEVER, least_lengths};
use crate::grammar::Relation;
use crate::source::{Budget, Stop};

// Work is counted in steps, each about as costly as copying two letters.
/// Looking whether a node takes part in a round is so cheap that this many make a step.
const NODES_PER_STEP: usize = 8;
/// Looking at a node, or allocating a word.
const STEPS_PER_ITEM: usize = 4;
/// Sharing and sorting a word that exists.
const STEPS_PER_SHARED_WORD: usize = 2;
const LETTERS_PER_STEP: usize = 2;

pub enum NextLength<'a> {
    /// The length, and the words that have it.
    Words(u64, &'a Words),
    /// The language has no longer word.
    End,
    OutOfWork,
}

/// A node whose words of one length are to be found. Short words come first, since longer ones are
/// made of them, and then later nodes, which tend to be the operands of earlier ones.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct OpenNode {
    length: u64,
    node: Reverse<usize>,
}

pub struct Enumerator {
    nodes: Vec<WordNode>,
    /// From each node to those that are made of it.
    users: Relation,
    least: Vec<u64>,
    detours: Detours,
    /// The words of each node, by their excess.
    words: Vec<Vec<Words>>,
    most_words: usize,
    round: u64,
    work_left: usize,
}

impl Enumerator {
    pub fn new(nodes: Vec<WordNode>, most_words: usize, work: usize) -> Self {
        let mut uses = Vec::new();
        for (user, node) in nodes.iter().enumerate() {
            uses.extend(node.operands().into_iter().map(|operand| (operand, user)));
        }
        let users = Relation::new(nodes.len(), uses);
        let least = least_lengths(&nodes, &users);
        Self {
            detours: Detours::new(&nodes, &least),
            words: vec![Vec::new(); nodes.len()],
            nodes,
            users,
            least,
            most_words,
            round: 0,
            work_left: work,
        }
    }

    /// The length of the shortest word, if there is any.
    pub fn least(&self) -> Option<u64> {
        Some(self.least[START]).filter(|least| *least != NEVER)
    }

    /// Takes `work` from what is left, or gives `None` if that is too little.
    pub fn spend(&mut self, work: usize) -> Option<()> {
        self.work_left = self.work_left.checked_sub(work)?;
        Some(())
    }

    /// Runs one round. Words of one length can depend on each other through empty and unit
    /// productions, so a node is looked at again whenever one of its operands has changed.
    pub fn next_length(&mut self, budget: &Budget) -> Result<NextLength<'_>, Stop> {
        if self.is_at_end() {
            return Ok(NextLength::End);
        }
        let all = 0..self.nodes.len();
        let mut open: BTreeSet<OpenNode> = all.filter_map(|at| self.in_this_round(at)).collect();
        for entry in &open {
            self.words[entry.node.0].push(Words::default());
        }
        let scanning = self.nodes.len() / NODES_PER_STEP + 1;
        self.work_left = self.work_left.saturating_sub(scanning);
        while let Some(entry) = open.pop_first() {
            budget.poll()?;
            let at = entry.node.0;
            let excess = (self.round - self.detours.to_node[at]) as usize;
            let Some(words) = self.evaluate(at, excess, entry.length) else {
                return Ok(NextLength::OutOfWork);
            };
            if words != self.words[at][excess] {
                self.words[at][excess] = words;
                let users = self.users.successors(at);
                open.extend(users.filter_map(|user| self.in_this_round(user)));
            }
        }
        let excess = self.round;
        self.round += 1;
        let words = &self.words[START][excess as usize];
        Ok(NextLength::Words(self.least[START] + excess, words))
    }

    /// A new word is made of at most two known ones, so its excess is at most twice the largest so
    /// far. Once every node has had its round for that, no more can come.
    fn is_at_end(&self) -> bool {
        if self.least[START] == NEVER {
            return true;
        }
        if self.round <= self.detours.longest {
            return false;
        }
        let largest_of =
            |by_excess: &Vec<Words>| by_excess.iter().rposition(|own| !own.first.is_empty());
        let largest = self.words.iter().filter_map(largest_of).fold(0, usize::max);
        let doubled = (largest as u64).saturating_mul(2);
        self.round > doubled.saturating_add(self.detours.longest)
    }

    /// The node with its length in this round, unless no word is yet long enough to use it.
    fn in_this_round(&self, node: usize) -> Option<OpenNode> {
        let excess = self.round.checked_sub(self.detours.to_node[node])?;
        Some(OpenNode {
            length: self.least[node].saturating_add(excess),
            node: Reverse(node),
        })
    }

    /// The words of a node that have been found with this excess, if there are any.
    fn known(&self, node: usize, excess: usize) -> Option<&Words> {
        let words = self.words[node].get(excess);
        words.filter(|words| !words.first.is_empty())
    }

    /// The first words of a node, from those of its operands. `None` when the work has run out.
    fn evaluate(&mut self, at: usize, excess: usize, length: u64) -> Option<Words> {
        let mut work = STEPS_PER_ITEM + excess;
        let mut found = match &self.nodes[at] {
            WordNode::Leaf(words) if excess == 0 => words.clone(),
            WordNode::Leaf(_) => Words::default(),
            WordNode::Choice(operands) => self.unite(operands, length, &mut work),
            WordNode::Sequence(first, rest) => {
                self.concatenate([*first, *rest], excess, length, &mut work)?
            }
        };
        found.first.sort_unstable();
        found.first.dedup();
        found.is_cut |= found.first.len() > self.most_words;
        found.first.truncate(self.most_words);
        self.spend(work)?;
        Some(found)
    }

    fn unite(&self, operands: &[usize], length: u64, work: &mut usize) -> Words {
        let of_length = |operand: &usize| {
            let excess = length.checked_sub(self.least[*operand])?;
            self.known(*operand, usize::try_from(excess).ok()?)
        };
        let mut found = Words::default();
        for words in operands.iter().filter_map(of_length) {
            found.first.extend_from_slice(&words.first);
            found.is_cut |= words.is_cut;
        }
        *work += operands.len() + found.first.len() * STEPS_PER_SHARED_WORD;
        found
    }

    /// Tries each way to share the excess between the two operands.
    fn concatenate(
        &self,
        [first, rest]: [usize; 2],
        excess: usize,
        length: u64,
        work: &mut usize,
    ) -> Option<Words> {
        let steps_per_word = STEPS_PER_ITEM + length as usize / LETTERS_PER_STEP;
        let halves =
            |share: usize| Some((self.known(first, share)?, self.known(rest, excess - share)?));
        let mut found = Words::default();
        for (starts, ends) in (0..=excess).filter_map(halves) {
            let count = starts.first.len().saturating_mul(ends.first.len());
            let kept = count.min(self.most_words);
            *work = work.saturating_add(kept.saturating_mul(steps_per_word));
            if *work > self.work_left {
                return None;
            }
            let joined = starts.first.iter().flat_map(|start| {
                let ends = ends.first.iter();
                ends.map(|end| start.iter().chain(end.iter()).copied().collect())
            });
            found.first.extend(joined.take(kept));
            found.is_cut |= starts.is_cut || ends.is_cut || kept < count;
        }
        Some(found)
    }
}
