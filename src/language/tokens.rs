//! Where tokens start, in the words of a grammar that has lexemes.
//!
//! Spaces are no letters, and yet `a b` is two names where `ab` is one. So the first letter of each
//! token is *marked*, and the speller puts spaces before marked letters only. Each node that a token
//! can start with gets a marked copy, which has its words but the empty one. The copy of `x y` is
//! `x' y`, or else `y'` if `x` can be empty.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::graph::{Word, WordNode, Words};
use super::lengths::least_lengths;
use super::speller::{Letter, TokenStart};
use crate::grammar::Relation;

pub struct Marker<'a> {
    nodes: &'a mut Vec<WordNode>,
    /// In the order of their numbers.
    letters: Vec<&'a Letter>,
    numbers: &'a BTreeMap<Letter, u32>,
    /// Whether each of the unmarked nodes has the empty word.
    is_nullable: Vec<bool>,
    copies: FxHashMap<(usize, TokenStart), usize>,
    /// The copies that have a number, and nothing in them yet.
    unfilled: Vec<(usize, TokenStart)>,
}

impl<'a> Marker<'a> {
    /// `numbers` has each letter with every mark.
    pub fn new(nodes: &'a mut Vec<WordNode>, numbers: &'a BTreeMap<Letter, u32>) -> Self {
        let numbered = nodes.iter().enumerate();
        let uses =
            numbered.flat_map(|(at, node)| node.operands().into_iter().map(move |own| (own, at)));
        let least = least_lengths(nodes, &Relation::new(nodes.len(), uses));
        Self {
            nodes,
            letters: numbers.keys().collect(),
            numbers,
            is_nullable: least.into_iter().map(|length| length == 0).collect(),
            copies: FxHashMap::default(),
            unfilled: Vec::new(),
        }
    }

    /// The words of `node` as a token. `empty` is the node of the empty word.
    pub fn token(&mut self, node: usize, start: TokenStart, empty: usize) -> WordNode {
        let mut choices = vec![self.copy_of(node, start)];
        if self.is_nullable[node] {
            choices.push(empty);
        }
        while let Some((original, start)) = self.unfilled.pop() {
            let copy = self.copies[&(original, start)];
            self.nodes[copy] = self.marked(original, start);
        }
        WordNode::Choice(choices)
    }

    fn add(&mut self, node: WordNode) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    fn copy_of(&mut self, node: usize, start: TokenStart) -> usize {
        if let Some(copy) = self.copies.get(&(node, start)) {
            return *copy;
        }
        let copy = self.add(WordNode::Choice(Vec::new()));
        self.copies.insert((node, start), copy);
        self.unfilled.push((node, start));
        copy
    }

    fn marked(&mut self, node: usize, start: TokenStart) -> WordNode {
        match self.nodes[node].clone() {
            WordNode::Leaf(words) => {
                let letters = words.first.iter().filter_map(|word| word.first());
                let mark = |number: &u32| {
                    let letter = self.letters[*number as usize].starting(start);
                    Word::from([self.numbers[&letter]])
                };
                WordNode::Leaf(Words {
                    first: letters.map(mark).collect(),
                    is_cut: words.is_cut,
                })
            }
            WordNode::Sequence(first, rest) => {
                let marked_first = self.copy_of(first, start);
                let mut choices = vec![self.add(WordNode::Sequence(marked_first, rest))];
                if self.is_nullable[first] {
                    choices.push(self.copy_of(rest, start));
                }
                WordNode::Choice(choices)
            }
            WordNode::Choice(choices) => {
                let copies = choices.into_iter().map(|own| self.copy_of(own, start));
                WordNode::Choice(copies.collect())
            }
        }
    }
}
