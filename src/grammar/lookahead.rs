//! FIRST and FOLLOW: what the text of a nonterminal can start with, and what can come after it.
//!
//! Both are found in two steps. Each nonterminal first gets what its productions show directly, and
//! then gathers from the others along a relation. Under `s → a 'x' | 'y' a` and `a → 'z'`, FIRST of
//! `s` has `'y'` directly, and gathers `'z'` from `a`, with which it can start. FOLLOW of `a` has
//! `'x'` directly, and gathers the end of the text from `s`, which it can end.

use fixedbitset::FixedBitSet;

use super::{Cfg, NonterminalId, Relation, Symbol, Terminal};

/// FIRST and FOLLOW of each nonterminal, over whatever classes the caller sorts terminals into.
#[derive(Clone, Debug)]
pub struct Lookahead {
    pub nullable: FixedBitSet,
    pub first: Vec<FixedBitSet>,
    pub follow: Vec<FixedBitSet>,
    of_terminal: Vec<FixedBitSet>,
    empty_terminals: FixedBitSet,
}

impl Lookahead {
    /// `of_terminal` has the classes that each terminal can start with. The class `end` is the
    /// last, and follows each of `roots`. Only what they reach counts towards FOLLOW, since nothing
    /// else is in a sentential form.
    pub fn new(
        cfg: &Cfg,
        of_terminal: Vec<FixedBitSet>,
        end: usize,
        roots: &[NonterminalId],
    ) -> Self {
        let no_classes = vec![FixedBitSet::with_capacity(end + 1); cfg.nonterminals.len()];
        let mut empty_terminals = FixedBitSet::with_capacity(cfg.terminals.len());
        for (at, terminal) in cfg.terminals.iter().enumerate() {
            empty_terminals.set(at, terminal.may_be_empty());
        }
        let mut lookahead = Self {
            nullable: cfg.deriving(Terminal::may_be_empty),
            first: no_classes.clone(),
            follow: no_classes,
            of_terminal,
            empty_terminals,
        };
        lookahead.find_first(cfg);
        lookahead.find_follow(cfg, end, roots);
        lookahead
    }

    fn find_first(&mut self, cfg: &Cfg) {
        for production in &cfg.productions {
            for &symbol in &production.body {
                if let Symbol::Terminal(id) = symbol {
                    self.first[production.head.index()].union_with(&self.of_terminal[id.index()]);
                }
                if !self.is_nullable(symbol) {
                    break;
                }
            }
        }
        cfg.left_edges(&self.nullable).gather(&mut self.first);
    }

    fn find_follow(&mut self, cfg: &Cfg, end: usize, roots: &[NonterminalId]) {
        let children = cfg.children();
        let reached = children.reachable(roots.iter().map(|root| root.index()));
        // From a nonterminal to the heads whose text it can end.
        let mut ends = Vec::new();
        let mut after = FixedBitSet::with_capacity(end + 1);
        for production in &cfg.productions {
            let head = production.head.index();
            if !reached[head] {
                continue;
            }
            after.clear();
            let mut can_be_last = true;
            for &symbol in production.body.iter().rev() {
                if let Symbol::Nonterminal(id) = symbol {
                    self.follow[id.index()].union_with(&after);
                    if can_be_last {
                        ends.push((id.index(), head));
                    }
                }
                let is_nullable = self.prepend(symbol, &mut after);
                can_be_last &= is_nullable;
            }
        }
        for root in roots {
            self.follow[root.index()].insert(end);
        }
        Relation::new(cfg.nonterminals.len(), ends).gather(&mut self.follow);
    }

    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Terminal(id) => self.empty_terminals[id.index()],
            Symbol::Nonterminal(id) => self.nullable[id.index()],
        }
    }

    /// Turns the classes that can come after `symbol` into those that can come at it, and says
    /// whether it is nullable.
    pub fn prepend(&self, symbol: Symbol, classes: &mut FixedBitSet) -> bool {
        let nullable = self.is_nullable(symbol);
        if !nullable {
            classes.clear();
        }
        classes.union_with(match symbol {
            Symbol::Terminal(id) => &self.of_terminal[id.index()],
            Symbol::Nonterminal(id) => &self.first[id.index()],
        });
        nullable
    }
}
