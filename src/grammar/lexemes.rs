//! The lexemes among plain productions, and where a word may begin and end.
//!
//! A grammar without a lexer may still be about tokens. Its *phrases* skip spaces between their
//! symbols, and its *lexemes* spell a name, a number or a string, and skip nothing. Under
//! `decl = "new" name ";"` and `name = letter {letter}`, the text `new ab ;` is a `decl`, and
//! neither `new a b;` nor `newab;` is.

use fixedbitset::FixedBitSet;

use super::{Cfg, Grammar, Level, NonterminalId, Production, Relation, Symbol, Terminal};

/// What is known of the lexemes of a [`Cfg`]. The default is for one that has none.
#[derive(Clone, Debug, Default)]
pub struct Lexemes {
    /// The lexemes' rules, with their groups and loops.
    members: FixedBitSet,
    /// The nonterminals that may have a text of several characters.
    long: FixedBitSet,
    are_tokens: bool,
}

impl Lexemes {
    pub fn new(grammar: &Grammar, cfg: &Cfg) -> Self {
        if cfg.level == Level::Tokens || !grammar.skips_text() {
            return Self::default();
        }
        let mut members = FixedBitSet::with_capacity(cfg.nonterminals.len());
        for (at, nonterminal) in cfg.nonterminals.iter().enumerate() {
            members.set(at, grammar.is_lexeme(nonterminal.owner));
        }
        // The top nonterminal uses the start rule as a phrase would.
        members.remove(NonterminalId::TOP.index());
        if members.is_clear() {
            return Self::default();
        }
        Self {
            members,
            long: long_nonterminals(cfg),
            are_tokens: !grammar.is_lexeme(cfg.start),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    /// Whether there are lexemes, and they count as tokens. They do not if the start rule is one,
    /// as its texts would then all be one token.
    #[inline]
    pub fn are_tokens(&self) -> bool {
        self.are_tokens
    }

    /// Whether `id` is a lexeme, or a part of one.
    #[inline]
    pub fn contains(&self, id: NonterminalId) -> bool {
        self.members.contains(id.index())
    }

    /// The lexemes that phrases use, in the order of `cfg`, which is the one that this is of.
    pub fn tokens(&self, cfg: &Cfg) -> Vec<NonterminalId> {
        let phrases = cfg
            .productions
            .iter()
            .filter(|own| !self.contains(own.head));
        let mut tokens: Vec<_> = phrases.flat_map(Production::nonterminals).collect();
        tokens.retain(|id| self.contains(*id));
        tokens.sort_unstable();
        tokens.dedup();
        tokens
    }

    /// Whether `id` is a lexeme with a text of several characters. Such a one neither starts nor
    /// ends within a word, while a `digit` may stand anywhere.
    pub fn is_word(&self, id: NonterminalId) -> bool {
        self.contains(id) && self.long.contains(id.index())
    }
}

/// The nonterminals that lead to a long literal, or to two symbols in a row that both have text.
fn long_nonterminals(cfg: &Cfg) -> FixedBitSet {
    let below = |symbol: Symbol| match symbol {
        Symbol::Nonterminal(id) => Some(id),
        Symbol::Terminal(id) => cfg.spellings[id.index()],
    };
    let mut uses = Vec::new();
    let mut with_characters = Vec::new();
    let mut long = Vec::new();
    for production in &cfg.productions {
        let head = production.head.index();
        for &symbol in &production.body {
            if let Some(child) = below(symbol) {
                uses.push((child.index(), head));
            }
            match symbol.terminal().map(|id| cfg.terminal(id)) {
                Some(Terminal::Literal(text, _)) if text.chars().count() > 1 => {
                    long.push(head);
                    with_characters.push(head);
                }
                Some(Terminal::Literal(..) | Terminal::Set(_)) => with_characters.push(head),
                _ => {}
            }
        }
    }
    let users = Relation::new(cfg.nonterminals.len(), uses);
    let with_text = users.reachable(with_characters);
    let has_text = |symbol: &&Symbol| match below(**symbol) {
        Some(child) => with_text[child.index()],
        None => !cfg.is_nullable(**symbol, &with_text),
    };
    for production in &cfg.productions {
        if production.body.iter().filter(has_text).count() > 1 {
            long.push(production.head.index());
        }
    }
    users.reachable(long)
}

/// Whether a text that ends with `before` and goes on with `after` is cut within a word.
/// A number may be followed by a letter, so `2x` may be cut, while `x2y` may not.
pub fn splits_word(before: &str, after: &str) -> bool {
    let is_in_word = |c: char| c.is_alphanumeric() || c == '_';
    if !before.ends_with(is_in_word) || !after.starts_with(is_in_word) {
        return false;
    }
    if !after.starts_with(char::is_alphabetic) {
        return true;
    }
    let before_digits = before.trim_end_matches(|c: char| c.is_ascii_digit());
    before_digits.ends_with(is_in_word)
}
