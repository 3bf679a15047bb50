//! A grammar in which the lexemes are terminals, as they would be if it had a lexer.

use rustc_hash::FxHashMap;

use super::{Origin, PlainAlternative, PlainGrammar, PlainRule, Standing};
use crate::grammar::{
    CharSet, Greed, Lexemes, NonterminalId, Repeat, Role, RuleId, Symbol, Terminal, TerminalId,
};

impl PlainGrammar<'_> {
    /// The grammar with a new terminal in place of each lexeme that a phrase uses, and the lexeme of
    /// each such terminal. That is the set of the lexeme's characters if each of its texts is one,
    /// and else an empty set, which overlaps nothing. A start rule that is a lexeme stays a rule.
    pub fn with_lexemes_as_terminals(&self) -> (Self, FxHashMap<TerminalId, RuleId>) {
        let cfg = self.cfg();
        let lexemes = Lexemes::new(self.written, cfg);
        let mut plain = self.clone();
        let mut terminals = FxHashMap::default();
        if !lexemes.are_tokens() {
            return (plain, terminals);
        }
        let nullable = cfg.deriving(Terminal::may_be_empty);
        let children = cfg.children();
        let mut stand_ins = FxHashMap::default();
        for id in lexemes.tokens(cfg) {
            let characters = if lexemes.is_word(id) {
                CharSet::default()
            } else {
                cfg.first_characters_within(&children, &[id.index()])
            };
            let terminal = plain.alphabet.add_set(characters);
            terminals.insert(terminal, self.rule(id).origin.owner);
            let mut stand_in = Symbol::Terminal(terminal);
            if nullable[id.index()] {
                plain.rules_mut().push(optional(stand_in, self.rule(id)));
                stand_in = Symbol::Nonterminal(NonterminalId::at(plain.rules.len() - 1));
            }
            stand_ins.insert(Symbol::Nonterminal(id), stand_in);
        }

        for (at, rule) in plain.rules_mut().iter_mut().enumerate() {
            if lexemes.contains(NonterminalId::at(at)) {
                continue;
            }
            for symbol in rule
                .alternatives
                .iter_mut()
                .flat_map(|own| &mut own.symbols)
            {
                *symbol = stand_ins.get(symbol).copied().unwrap_or(*symbol);
            }
        }
        (plain, terminals)
    }
}

/// No token is empty, so a lexeme that can be is a token that may be left out.
fn optional(token: Symbol, lexeme: &PlainRule) -> PlainRule {
    let span = lexeme.origin.span;
    let alternative = |symbols| PlainAlternative { symbols, span };
    PlainRule {
        name: format!("{}?", lexeme.name),
        origin: Origin {
            role: Role::Repeat(Repeat::Optional, Greed::Greedy),
            ..lexeme.origin
        },
        standing: Standing::Named,
        alternatives: vec![alternative(vec![token]), alternative(Vec::new())],
    }
}
