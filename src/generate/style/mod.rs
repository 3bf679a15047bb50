//! The odds that make a text read well. Nothing here decides what is possible.
//!
//! A text is given a *target size*, which each production shares out among its symbols. Only the
//! *structural* nonterminals grow to fill their part: those that can grow as far as the start rule
//! can, such as `expr` and `term`. The others, such as names and numbers, stay short.
//!
//! With a target of 9 leaves, `expr : expr '+' term | term` will likely take its first alternative.
//! That needs 3 leaves, and the 6 to spare go to `expr` and `term` at random. With a target of 1,
//! the first alternative does not fit and is all but never taken.
//!
//! The numbers in this module are matters of taste. Changing one changes the text of most seeds.

mod characters;
mod growth;
mod loops;
mod shape;
mod stated;
mod weights;

use fixedbitset::FixedBitSet;

use self::growth::Growths;
use self::shape::{Shape, Shapes};
use super::draw::Draw;
use super::lexicon::Lexicon;
use super::pool::Pools;
use crate::grammar::{Cfg, ProductionId, Role, Symbol, Terminal, TerminalId};

/// The weight of an alternative about which nothing is special. It is large enough to be divided.
pub const EVEN: u64 = 4096;

/// The weight of an alternative that is to be taken only if there is little else.
pub const LAST_RESORT: u64 = 1;

/// The spread of the smallest grammar, which is room for a short expression.
const LEAST_SPREAD: u32 = 12;

/// A larger grammar needs longer texts to show what it has, so the spread grows by this many times
/// the square root of the number of rules.
const SPREAD_GROWTH: u32 = 2;

/// The spread of the largest grammars, whose texts should still fit in a few lines.
const MOST_SPREAD: u32 = 60;

/// What a construct is about comes late in it, as the body of a loop does. So its last structural
/// symbol claims this many times as much as the others.
const LAST_SYMBOL_FACTOR: u64 = 3;

/// What a construct is about is not optional either, so a symbol that must be there claims more.
const REQUIRED_SYMBOL_FACTOR: u64 = 2;

/// A claim is multiplied by the square of a number from 1 to this, so that trees are lopsided.
const SHARE_VARIETY: u64 = 8;

/// The symbols of a production that are looked through for each one of them. Without a bound, a
/// long production would take quadratic time.
const MOST_NEIGHBOURS: usize = 8;

/// What the odds need to know of a grammar.
#[derive(Debug)]
pub struct Style {
    structural: FixedBitSet,
    nullable: FixedBitSet,
    shapes: Shapes,
    stated_weights: Vec<Option<u64>>,
    /// For each terminal that is a set, the characters to draw from and their weights.
    characters: Vec<Vec<(char, u64)>>,
    /// How many tokens a text usually has beyond the fewest, at most.
    pub spread: u32,
}

/// Where a choice is made.
#[derive(Clone, Copy, Debug, Default)]
pub struct Surroundings {
    /// The size that the subtree should have.
    pub target_size: u32,
    /// Whether brackets here would enclose the whole text, or all that other brackets enclose.
    pub is_enclosed: bool,
    /// Whether nothing that comes later can use the size that is left over here.
    pub is_last: bool,
    /// Whether this is inside a loop of a token.
    pub is_repeated: bool,
    /// Whether this comes right after a prefix operator.
    pub is_prefixed: bool,
}

impl Style {
    /// `lexical` has the nonterminals that spell tokens.
    pub fn new(cfg: &Cfg, lexicon: &Lexicon, lexical: &FixedBitSet, pools: &Pools) -> Self {
        let growths = Growths::new(cfg, lexical, pools);
        let structural = growths.structural(lexical);
        let nullable = cfg.deriving(Terminal::may_be_empty);
        let readable = |terminal: &Terminal| match terminal {
            Terminal::Set(set) => characters::readable(set),
            _ => Vec::new(),
        };
        Self {
            shapes: Shapes::new(cfg, lexicon, lexical, &growths, &structural, &nullable),
            stated_weights: stated::stated_weights(cfg),
            structural,
            nullable,
            characters: cfg.terminals.iter().map(readable).collect(),
            spread: spread(cfg, lexical),
        }
    }

    /// Whether `symbol` grows to fill its target size.
    pub fn is_structural(&self, symbol: Symbol) -> bool {
        let nonterminal = symbol.nonterminal();
        nonterminal.is_some_and(|id| self.structural[id.index()])
    }

    fn shape(&self, id: ProductionId) -> &Shape {
        &self.shapes.productions[id.index()]
    }

    /// The weight of a production, if the grammar gives weights to its choice.
    pub fn stated_weight(&self, id: ProductionId) -> Option<u64> {
        self.stated_weights[id.index()]
    }

    /// Whether a production can lead back to its own head.
    pub fn is_recursive(&self, id: ProductionId) -> bool {
        self.shape(id).is_recursive
    }

    /// Whether every text of a production has a character that is not readable ASCII.
    pub fn is_non_ascii(&self, id: ProductionId) -> bool {
        self.shape(id).is_non_ascii
    }

    /// Whether a production is brackets around something that could stand there without them.
    pub fn is_grouping(&self, id: ProductionId) -> bool {
        self.shape(id).is_grouping
    }

    /// Whether a production is a sign before an operand of its own kind.
    pub fn is_prefix(&self, id: ProductionId) -> bool {
        self.shape(id).is_prefix
    }

    /// The readable members of a set terminal, with their weights.
    pub fn characters(&self, terminal: TerminalId) -> &[(char, u64)] {
        &self.characters[terminal.index()]
    }

    /// The claim of a production's symbol `at` on the spare size, relative to those of the others.
    pub fn share(&self, cfg: &Cfg, id: ProductionId, at: usize, draw: &mut Draw<'_>) -> u64 {
        let production = cfg.production(id);
        let symbol = production.body[at];
        if !self.is_structural(symbol) {
            return 0;
        }
        if production.body.len() == 1 {
            return 1;
        }
        let mut importance = 1;
        // The operands of an operator are all alike.
        if !self.shapes.precedence_levels[production.head.index()] {
            let mut later = production.body[at + 1..].iter().take(MOST_NEIGHBOURS);
            if !later.any(|later| self.is_structural(*later)) {
                importance *= LAST_SYMBOL_FACTOR;
            }
            if !cfg.is_nullable(symbol, &self.nullable) {
                importance *= REQUIRED_SYMBOL_FACTOR;
            }
        }
        importance * (1 + draw.random_below(SHARE_VARIETY)).pow(2)
    }

    /// Whether a production's symbol `at` may well be the whole text, or all that brackets hold.
    pub fn stays_enclosed(
        &self,
        cfg: &Cfg,
        id: ProductionId,
        at: usize,
        surroundings: Surroundings,
    ) -> bool {
        if self.is_grouping(id) {
            return true;
        }
        let body = &cfg.production(id).body;
        let mut others = (0..body.len()).filter(|other| *other != at);
        surroundings.is_enclosed
            && body.len() < MOST_NEIGHBOURS
            && others.all(|other| cfg.is_nullable(body[other], &self.nullable))
    }
}

fn spread(cfg: &Cfg, lexical: &FixedBitSet) -> u32 {
    let is_parser_rule =
        |at: &usize| !lexical[*at] && matches!(cfg.nonterminals[*at].role, Role::Rule(_));
    let rules = (0..cfg.nonterminals.len()).filter(is_parser_rule).count();
    (LEAST_SPREAD + SPREAD_GROWTH * rules.isqrt() as u32).min(MOST_SPREAD)
}
