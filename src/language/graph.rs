//! Productions as a graph of unions and of concatenations of two, with letters at its leaves.
//!
//! `S → a S b | ε` is a choice between the empty word and `Sequence(a, Sequence(S, b))`.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::speller::{Letter, LetterChoice, Speller, TokenStart, Unit};
use super::tokens::Marker;
use crate::grammar::{Cfg, Level, Lexemes, NonterminalId, Role, Symbol, Terminal};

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
        let lexemes = Lexemes::new(&speller.recognizer.grammar, cfg);
        let choices = terminal_choices(cfg, speller, most);
        let samples = lexeme_choices(cfg, speller);
        let places = samples.iter().flat_map(|(_, texts)| texts);
        let numbers = numbered_letters(choices.iter().chain(places).flatten(), &lexemes);
        let mut builder = GraphBuilder::new(cfg.nonterminals.len());
        let mut terminals = Vec::new();
        for (at, places) in choices.iter().enumerate() {
            terminals.push(match spelling(cfg, speller.unit, at) {
                Some(nonterminal) => nonterminal.index(),
                None => builder.add_terminal(places, &numbers),
            });
        }
        builder.add_productions(cfg, &terminals, &lexemes);
        for (lexeme, texts) in &samples {
            let nodes = texts.iter().map(|own| builder.add_terminal(own, &numbers));
            builder.nodes[lexeme.index()] = WordNode::Choice(nodes.collect());
        }
        builder.mark_tokens(&numbers);
        Self {
            nodes: builder.nodes,
            letters: numbers.into_keys().collect(),
        }
    }
}

/// The letters at each place of a text.
type Places = Vec<LetterChoice>;

fn places_of(text: &str) -> Places {
    match text {
        "" => Vec::new(),
        _ => vec![LetterChoice::only(text)],
    }
}

/// The places of each terminal that has letters of its own.
fn terminal_choices(cfg: &Cfg, speller: &Speller<'_>, most: usize) -> Vec<Places> {
    let places = |at: usize| {
        if has_own_letters(cfg, speller.unit, at) {
            speller.choices(&cfg.terminals[at], most)
        } else {
            Vec::new()
        }
    };
    let mut choices: Vec<Places> = (0..cfg.terminals.len()).map(places).collect();
    if speller.samples_lexemes() {
        let spellings: Vec<NonterminalId> = cfg.spellings.iter().flatten().copied().collect();
        let regexes = (0..choices.len()).filter(|at| cfg.spellings[*at].is_some());
        for (at, text) in regexes.zip(cfg.short_texts(&spellings)) {
            choices[at] = places_of(&text.unwrap_or_default());
        }
    }
    choices
}

/// The lexemes for which a few texts stand, with the places of each.
fn lexeme_choices(cfg: &Cfg, speller: &Speller<'_>) -> Vec<(NonterminalId, Vec<Places>)> {
    let mut choices = Vec::new();
    for (at, nonterminal) in cfg.nonterminals.iter().enumerate() {
        if let Role::Rule(rule) = nonterminal.role
            && let Some(texts) = speller.lexeme_texts.get(&rule)
            && !texts.is_empty()
        {
            let texts = texts.iter().map(|text| places_of(text));
            choices.push((NonterminalId::at(at), texts.collect()));
        }
    }
    choices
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

/// With lexemes, each letter comes with every mark.
fn numbered_letters<'a>(
    places: impl Iterator<Item = &'a LetterChoice>,
    lexemes: &Lexemes,
) -> BTreeMap<Letter, u32> {
    let starts: &[TokenStart] = if lexemes.are_tokens() {
        &[TokenStart::None, TokenStart::Terminal, TokenStart::Word]
    } else {
        &[TokenStart::None]
    };
    let letters = places.flat_map(|place| &place.letters);
    let marked = letters.flat_map(|letter| starts.iter().map(|start| letter.starting(*start)));
    let mut numbers: BTreeMap<Letter, u32> = marked.map(|letter| (letter, 0)).collect();
    for (number, place) in numbers.values_mut().zip(0..) {
        *number = place;
    }
    numbers
}

struct GraphBuilder {
    nodes: Vec<WordNode>,
    /// The node of the empty word.
    empty: usize,
    /// For the node of each token that a phrase uses, the node that is to have its words marked.
    tokens: BTreeMap<(usize, TokenStart), usize>,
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
            tokens: BTreeMap::new(),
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

    fn add_terminal(&mut self, places: &[LetterChoice], numbers: &BTreeMap<Letter, u32>) -> usize {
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

    /// The node for `node` as a token. It has no words until [`Self::mark_tokens`].
    fn token(&mut self, node: usize, start: TokenStart) -> usize {
        if let Some(token) = self.tokens.get(&(node, start)) {
            return *token;
        }
        let token = self.add(WordNode::Choice(Vec::new()));
        self.tokens.insert((node, start), token);
        token
    }

    fn mark_tokens(&mut self, numbers: &BTreeMap<Letter, u32>) {
        if self.tokens.is_empty() {
            return;
        }
        let mut marker = Marker::new(&mut self.nodes, numbers);
        let mut marked = Vec::new();
        for (&(node, start), &token) in &self.tokens {
            marked.push((token, marker.token(node, start, self.empty)));
        }
        for (token, words) in marked {
            self.nodes[token] = words;
        }
    }

    /// `terminals` has the node of each terminal.
    fn add_productions(&mut self, cfg: &Cfg, terminals: &[usize], lexemes: &Lexemes) {
        let spellings = cfg.spellings.iter().flatten().map(|id| id.index());
        let in_regexes = cfg.children().reachable(spellings);
        let mut bodies = vec![Vec::new(); cfg.nonterminals.len()];
        for production in &cfg.productions {
            let head = production.head;
            let has_tokens =
                lexemes.are_tokens() && !lexemes.contains(head) && !in_regexes[head.index()];
            let mut rest = None;
            for symbol in production.body.iter().rev() {
                let first = match *symbol {
                    Symbol::Terminal(id) if has_tokens => {
                        self.token(terminals[id.index()], TokenStart::Terminal)
                    }
                    Symbol::Nonterminal(id) if has_tokens && lexemes.is_word(id) => {
                        self.token(id.index(), TokenStart::Word)
                    }
                    Symbol::Nonterminal(id) if has_tokens && lexemes.contains(id) => {
                        self.token(id.index(), TokenStart::Terminal)
                    }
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
