//! Productions as a graph of unions and of concatenations of two, with letters at its leaves.
//!
//! `S → a S b | ε` is a choice between the empty word and `Sequence(a, Sequence(S, b))`.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::speller::{Letter, LetterChoice, Speller, Unit};
use crate::grammar::{Cfg, Level, NonterminalId, Symbol, Terminal};

/// The numbers of its letters.
pub type Word = Rc<[u32]>;

/// The first words of one length, in order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Words {
    pub first: Vec<Word>,
    /// Whether there are more.
    pub is_cut: bool,
}

/// Nodes refer to each other by their places in the graph.
#[derive(Clone, Debug)]
pub enum WordNode {
    Leaf(Words),
    Sequence(usize, usize),
    Choice(Vec<usize>),
}

/// The node of the whole language.
pub const START: usize = 0;

impl WordNode {
    pub fn operands(&self) -> Vec<usize> {
        match self {
            Self::Leaf(_) => Vec::new(),
            Self::Sequence(first, rest) => vec![*first, *rest],
            Self::Choice(nodes) => nodes.clone(),
        }
    }
}

pub struct WordGraph {
    /// Each nonterminal has the node of its own number.
    pub nodes: Vec<WordNode>,
    /// In order, so that words sort by their numbers as they do by their letters.
    pub letters: Vec<Letter>,
}

impl WordGraph {
    /// A set gives at most `most` letters.
    pub fn new(cfg: &Cfg, speller: &Speller<'_>, most: usize) -> Self {
        let choices: Vec<Vec<LetterChoice>> = (0..cfg.terminals.len())
            .map(|at| {
                if has_own_letters(cfg, speller.unit, at) {
                    speller.choices(&cfg.terminals[at], most)
                } else {
                    Vec::new()
                }
            })
            .collect();
        let numbers = numbered_letters(&choices);
        let mut builder = GraphBuilder::new(cfg.nonterminals.len());
        let mut terminals = Vec::new();
        for (at, places) in choices.iter().enumerate() {
            terminals.push(match spelling(cfg, speller.unit, at) {
                Some(nonterminal) => nonterminal.index(),
                None => builder.add_terminal(places, &numbers),
            });
        }
        builder.add_productions(cfg, &terminals);
        Self {
            nodes: builder.nodes,
            letters: numbers.into_keys().cloned().collect(),
        }
    }
}

/// The nonterminal that derives a terminal's letters, if those are characters.
fn spelling(cfg: &Cfg, unit: Unit, terminal: usize) -> Option<NonterminalId> {
    cfg.spellings[terminal].filter(|_| unit == Unit::Characters)
}

/// Where tokens are the letters, the terminals within their spellings are never reached.
fn has_own_letters(cfg: &Cfg, unit: Unit, terminal: usize) -> bool {
    match unit {
        Unit::Characters => spelling(cfg, unit, terminal).is_none(),
        Unit::Tokens => {
            cfg.level == Level::Characters || matches!(cfg.terminals[terminal], Terminal::Tokens(_))
        }
    }
}

fn numbered_letters(choices: &[Vec<LetterChoice>]) -> BTreeMap<&Letter, u32> {
    let letters = choices.iter().flatten().flat_map(|place| &place.letters);
    let mut numbers: BTreeMap<&Letter, u32> = letters.map(|letter| (letter, 0)).collect();
    for (number, place) in numbers.values_mut().zip(0..) {
        *number = place;
    }
    numbers
}

struct GraphBuilder {
    nodes: Vec<WordNode>,
    /// The node of the empty word.
    empty: usize,
}

impl GraphBuilder {
    fn new(nonterminals: usize) -> Self {
        let mut nodes = vec![WordNode::Choice(Vec::new()); nonterminals];
        nodes.push(WordNode::Leaf(Words {
            first: vec![Word::from([])],
            is_cut: false,
        }));
        Self {
            nodes,
            empty: nonterminals,
        }
    }

    fn add(&mut self, node: WordNode) -> usize {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// The node for `first`, followed by `rest` if there is any.
    fn prepend(&mut self, first: usize, rest: Option<usize>) -> usize {
        match rest {
            Some(rest) => self.add(WordNode::Sequence(first, rest)),
            None => first,
        }
    }

    fn add_terminal(&mut self, places: &[LetterChoice], numbers: &BTreeMap<&Letter, u32>) -> usize {
        let mut rest = None;
        for place in places.iter().rev() {
            let word = |letter: &Letter| Word::from([numbers[letter]]);
            let mut first: Vec<Word> = place.letters.iter().map(word).collect();
            first.sort_unstable();
            let is_cut = place.is_cut;
            let leaf = self.add(WordNode::Leaf(Words { first, is_cut }));
            rest = Some(self.prepend(leaf, rest));
        }
        rest.unwrap_or(self.empty)
    }

    /// `terminals` has the node of each terminal.
    fn add_productions(&mut self, cfg: &Cfg, terminals: &[usize]) {
        let mut bodies = vec![Vec::new(); cfg.nonterminals.len()];
        for production in &cfg.productions {
            let mut rest = None;
            for symbol in production.body.iter().rev() {
                let first = match symbol {
                    Symbol::Terminal(id) => terminals[id.index()],
                    Symbol::Nonterminal(id) => id.index(),
                };
                rest = Some(self.prepend(first, rest));
            }
            bodies[production.head.index()].push(rest.unwrap_or(self.empty));
        }
        for (head, bodies) in bodies.into_iter().enumerate() {
            self.nodes[head] = WordNode::Choice(bodies);
        }
    }
}
