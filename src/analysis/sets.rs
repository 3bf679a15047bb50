//! FIRST and FOLLOW as a textbook has them.
//!
//! Their members are *classes*: the token types if there is a lexer, and else the terminals as
//! they are written, and the lexemes that phrases use. The last class is the end of the text, `$`.

use std::sync::Arc;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use crate::grammar::plain::PlainGrammar;
use crate::grammar::{
    Level, Lookahead, NonterminalId, RuleId, Symbol, Terminal, TerminalId, TokenType,
};

/// Some classes of a grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TerminalSet {
    classes: FixedBitSet,
    /// The name of each class of the grammar.
    names: Arc<[String]>,
}

impl TerminalSet {
    pub fn is_empty(&self) -> bool {
        self.classes.is_clear()
    }

    /// In alphabetical order, but for the end of the text, which comes last.
    pub fn names(&self) -> Vec<&str> {
        let end = self.names.len() - 1;
        let mut classes: Vec<usize> = self.classes.ones().collect();
        classes.sort_by_key(|class| (*class == end, &self.names[*class]));
        classes.iter().map(|class| &*self.names[*class]).collect()
    }
}

/// What can come next at some place of a rule.
pub struct Prediction {
    pub classes: FixedBitSet,
    /// Whether the rest of the rule can be empty, so that its FOLLOW is among them.
    pub is_nullable: bool,
}

pub struct Sets<'g> {
    /// With each loop turned right-recursive, as a top-down parser runs it.
    pub plain: PlainGrammar<'g>,
    pub lookahead: Lookahead,
    /// The terminals that stand for lexemes.
    pub lexemes: FxHashMap<TerminalId, RuleId>,
    names: Arc<[String]>,
}

impl<'g> Sets<'g> {
    pub fn new(plain: &PlainGrammar<'g>) -> Self {
        let (plain, lexemes) = plain
            .with_right_recursive_loops()
            .with_lexemes_as_terminals();
        let names = class_names(&plain, &lexemes);
        let end = names.len() - 1;
        let cfg = plain.cfg();
        let classes_of = |(at, terminal): (usize, &Terminal)| {
            let mut classes = FixedBitSet::with_capacity(names.len());
            match terminal {
                Terminal::Eof => classes.insert(end),
                Terminal::Tokens(types) => classes.extend(types.iter().map(|own| own.index())),
                _ if cfg.level == Level::Characters => classes.insert(at),
                // This is a part of a token's spelling.
                _ => {}
            }
            classes
        };
        let classes = cfg.terminals.iter().enumerate().map(classes_of).collect();
        let lookahead = Lookahead::new(cfg, classes, end, &[NonterminalId::default()]);
        Self {
            plain,
            lookahead,
            lexemes,
            names: names.into(),
        }
    }

    /// The number of classes, with the end of the text.
    pub fn class_count(&self) -> usize {
        self.names.len()
    }

    pub fn terminals(&self, classes: FixedBitSet) -> TerminalSet {
        TerminalSet {
            classes,
            names: self.names.clone(),
        }
    }

    pub fn first(&self, rule: NonterminalId) -> TerminalSet {
        self.terminals(self.lookahead.first[rule.index()].clone())
    }

    pub fn follow(&self, rule: NonterminalId) -> TerminalSet {
        self.terminals(self.lookahead.follow[rule.index()].clone())
    }

    /// What can come next where `rest` is left of an alternative of `rule`.
    pub fn predict(&self, rule: NonterminalId, rest: &[Symbol]) -> Prediction {
        let mut classes = self.lookahead.follow[rule.index()].clone();
        let mut is_nullable = true;
        for symbol in rest.iter().rev() {
            is_nullable &= self.lookahead.prepend(*symbol, &mut classes);
        }
        Prediction {
            classes,
            is_nullable,
        }
    }

    /// Gives `visit` each of the `symbols` of an alternative of `rule`, from the last to the first,
    /// with the classes that can come right after it.
    pub fn visit_followers(
        &self,
        rule: NonterminalId,
        symbols: &[Symbol],
        mut visit: impl FnMut(Symbol, &FixedBitSet),
    ) {
        let mut after = self.lookahead.follow[rule.index()].clone();
        for symbol in symbols.iter().rev() {
            visit(*symbol, &after);
            self.lookahead.prepend(*symbol, &mut after);
        }
    }

    /// For each token type, the types that can come right after it, in order.
    pub fn token_followers(&self) -> Vec<Vec<TokenType>> {
        let end = self.class_count() - 1;
        let mut followers = vec![FixedBitSet::with_capacity(self.class_count()); end];
        let mut note = |symbol: Symbol, after: &FixedBitSet| {
            if let Symbol::Terminal(id) = symbol
                && let Terminal::Tokens(types) = self.plain.cfg().terminal(id)
            {
                for token in types {
                    followers[token.index()].union_with(after);
                }
            }
        };
        for (id, rule) in self.plain.rules() {
            for alternative in &rule.alternatives {
                self.visit_followers(id, &alternative.symbols, &mut note);
            }
        }
        let tokens = |classes: &FixedBitSet| {
            let tokens = classes.ones().filter(|class| *class != end);
            tokens.map(TokenType::at).collect()
        };
        followers.iter().map(tokens).collect()
    }
}

fn class_names(plain: &PlainGrammar<'_>, lexemes: &FxHashMap<TerminalId, RuleId>) -> Vec<String> {
    let grammar = plain.written();
    let mut names = Vec::new();
    if plain.cfg().level == Level::Tokens {
        for (token, _) in grammar.vocabulary().types() {
            names.push(grammar.show_token(token));
        }
    } else {
        for (at, terminal) in plain.cfg().terminals.iter().enumerate() {
            names.push(match lexemes.get(&TerminalId::at(at)) {
                Some(lexeme) => grammar.rule(*lexeme).shown_as_token(),
                None => grammar.show_terminal(terminal).concat(),
            });
        }
    }
    names.push("$".to_owned());
    names
}
