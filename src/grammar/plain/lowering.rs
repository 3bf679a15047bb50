//! From the nonterminals of a [`Cfg`] to plain rules with names.

use rustc_hash::FxHashSet;

use super::names::{self, Helper, Names};
use super::{Origin, PlainAlternative, PlainRule, Standing};
use crate::grammar::{
    Cfg, Grammar, NonterminalId, Repeat, Role, Spelling, Symbol, Terminal, TokenType,
};

/// A rule for each nonterminal, in the same order, and the names that are then taken.
pub fn named_rules(written: &Grammar, cfg: &Cfg) -> (Vec<PlainRule>, Names) {
    let mut namer = Namer {
        written,
        cfg,
        names: Names::of(written.rules().map(|(_, rule)| rule)),
        spellings: cfg.spellings.iter().flatten().copied().collect(),
        words: Vec::with_capacity(cfg.nonterminals.len()),
    };
    let mut rules = Vec::with_capacity(cfg.nonterminals.len());
    for (at, nonterminal) in cfg.nonterminals.iter().enumerate() {
        let id = NonterminalId::at(at);
        let origin = Origin {
            role: nonterminal.role,
            owner: nonterminal.owner,
            span: nonterminal.span,
        };
        let productions = cfg.productions_of(id).map(|id| cfg.production(id));
        let alternatives: Vec<PlainAlternative> = productions
            .map(|production| PlainAlternative {
                symbols: production.body.to_vec(),
                span: production.span,
            })
            .collect();
        rules.push(PlainRule {
            name: namer.name_next(origin, &alternatives),
            origin,
            standing: Standing::Named,
            alternatives,
        });
    }
    (rules, namer.names)
}

/// Names the nonterminals in order. A helper comes after those within it, so it can be named
/// after them.
struct Namer<'a> {
    written: &'a Grammar,
    cfg: &'a Cfg,
    names: Names,
    /// The nonterminals that spell a terminal.
    spellings: FxHashSet<NonterminalId>,
    /// For each nonterminal so far, the word by which a helper that starts with it is named.
    words: Vec<String>,
}

impl Namer<'_> {
    fn name_next(&mut self, origin: Origin, alternatives: &[PlainAlternative]) -> String {
        let owner = self.written.rule(origin.owner);
        if let Role::Rule(_) = origin.role {
            self.words.push(names::rule_word(owner));
            return owner.name.clone();
        }
        let id = NonterminalId::at(self.words.len());
        let first = match origin.role {
            Role::Token(token) => self.token_word(token),
            _ => self.first_word(alternatives),
        };
        let is_sequence = origin.role == Role::Group && alternatives.len() == 1;
        let helper = match origin.role {
            _ if id == NonterminalId::default() => Helper::Primed(&owner.name),
            _ if self.spellings.contains(&id) => Helper::Spelling(&first),
            Role::Token(_) => Helper::Spelling(&first),
            _ if is_sequence => Helper::Item(&first),
            Role::Repeat(Repeat::Optional, _) => Helper::Optional(&first),
            Role::Repeat(..) => Helper::List(&first),
            Role::Except(barred) => Helper::Except(&first, &self.words[barred.index()]),
            _ => Helper::Part(&owner.name),
        };
        let name = self.names.fresh(helper);
        let word = if is_sequence {
            first
        } else {
            names::stem(&name)
        };
        self.words.push(word);
        name
    }

    /// A word for the first symbol that has one. A loop's own recursion has none yet.
    fn first_word(&self, alternatives: &[PlainAlternative]) -> String {
        let mut symbols = alternatives.iter().flat_map(|own| &own.symbols);
        let word = symbols.find_map(|symbol| match symbol {
            Symbol::Terminal(id) => Some(self.terminal_word(self.cfg.terminal(*id))),
            Symbol::Nonterminal(id) => self.words.get(id.index()).cloned(),
        });
        word.unwrap_or_else(|| names::EMPTY_WORD.to_owned())
    }

    fn terminal_word(&self, terminal: &Terminal) -> String {
        match terminal {
            Terminal::Tokens(types) if types.len() == 1 => self.token_word(types[0]),
            Terminal::Tokens(_) | Terminal::Pattern(_) => names::CHARACTER_WORD.to_owned(),
            Terminal::Eof => names::END_WORD.to_owned(),
            Terminal::Literal(text, _) => names::literal_word(text),
            Terminal::Set(set) => names::set_word(set),
        }
    }

    fn token_word(&self, token: TokenType) -> String {
        match self.written.vocabulary().spelling(token) {
            Spelling::Named(rule) => names::rule_word(self.written.rule(*rule)),
            Spelling::Literal(text, ..) => names::literal_word(text),
            Spelling::Set(set, _) => names::set_word(set),
        }
    }
}
