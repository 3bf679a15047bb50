//! FIRST and FOLLOW as a textbook has them: over tokens, or over the terminals as they are written.

use fixedbitset::FixedBitSet;

use crate::grammar::{
    Cfg, Grammar, Level, Lookahead, NonterminalId, ProductionId, Symbol, Terminal, TokenType,
};

pub struct Sets {
    /// With each loop turned right-recursive, as a top-down parser runs it.
    pub cfg: Cfg,
    pub lookahead: Lookahead,
    /// The last is the end of the text.
    names: Vec<String>,
}

impl Sets {
    pub fn new(grammar: &Grammar, mut cfg: Cfg) -> Self {
        for id in (0..cfg.productions.len()).map(ProductionId::at) {
            if cfg.repeats(id) {
                cfg.productions[id.index()].body.reverse();
            }
        }
        let mut names: Vec<String> = match cfg.level {
            Level::Tokens => grammar
                .vocabulary()
                .types()
                .map(|(token, _)| grammar.show_token(token))
                .collect(),
            Level::Characters => cfg
                .terminals
                .iter()
                .map(|terminal| grammar.show_terminal(terminal).concat())
                .collect(),
        };
        let end = names.len();
        names.push("$".to_owned());
        let classes = |(at, terminal): (usize, &Terminal)| {
            let mut classes = FixedBitSet::with_capacity(end + 1);
            match (terminal, cfg.level) {
                (Terminal::Eof, _) => classes.insert(end),
                (Terminal::Tokens(types), _) => {
                    classes.extend(types.iter().map(|token| token.index()))
                }
                (_, Level::Characters) => classes.insert(at),
                (_, Level::Tokens) => {}
            }
            classes
        };
        let lookahead = Lookahead::new(
            &cfg,
            cfg.terminals.iter().enumerate().map(classes).collect(),
            end,
            &[NonterminalId::default()],
        );
        Self {
            cfg,
            lookahead,
            names,
        }
    }

    /// The number of token types or terminals, with the end of the text.
    pub fn class_count(&self) -> usize {
        self.names.len()
    }

    /// In alphabetical order, but for the end of the text.
    pub fn names(&self, classes: &FixedBitSet) -> Vec<String> {
        let mut names: Vec<String> = classes
            .ones()
            .map(|class| self.names[class].clone())
            .collect();
        names.sort_by(|a, b| (a == "$", a).cmp(&(b == "$", b)));
        names
    }

    /// What can come next where `symbols` start, in a production of `head`; and whether they can be empty.
    pub fn next(&self, head: NonterminalId, symbols: &[Symbol]) -> (FixedBitSet, bool) {
        let mut classes = self.lookahead.follow[head.index()].clone();
        let mut is_nullable = true;
        for symbol in symbols.iter().rev() {
            is_nullable &= self.lookahead.prepend(*symbol, &mut classes);
        }
        (classes, is_nullable)
    }

    /// For each token type, the types that can come right after it.
    pub fn followers(&self) -> Vec<Vec<TokenType>> {
        let end = self.names.len() - 1;
        let mut followers = vec![FixedBitSet::with_capacity(end + 1); end];
        for production in &self.cfg.productions {
            let mut after = self.lookahead.follow[production.head.index()].clone();
            for symbol in production.body.iter().rev() {
                if let Symbol::Terminal(id) = symbol
                    && let Terminal::Tokens(types) = self.cfg.terminal(*id)
                {
                    types
                        .iter()
                        .for_each(|token| followers[token.index()].union_with(&after));
                }
                self.lookahead.prepend(*symbol, &mut after);
            }
        }
        followers
            .iter()
            .map(|classes| {
                classes
                    .ones()
                    .filter(|class| *class < end)
                    .map(TokenType::at)
                    .collect()
            })
            .collect()
    }
}
