//! What can be read off the productions: empty and endless nonterminals, edges, FIRST and FOLLOW.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fixedbitset::FixedBitSet;

use super::{Cfg, NonterminalId, ProductionId, Relation, Symbol, Terminal, TerminalId};

/// FIRST and FOLLOW of each nonterminal, over whatever classes the caller sorts terminals into.
#[derive(Clone, Debug)]
pub struct Lookahead {
    pub nullable: FixedBitSet,
    pub first: Vec<FixedBitSet>,
    pub follow: Vec<FixedBitSet>,
    of_terminal: Vec<FixedBitSet>,
    empty_terminals: FixedBitSet,
}

impl Terminal {
    /// Whether there is a place in some text where it matches no character.
    pub fn may_be_empty(&self) -> bool {
        match self {
            Self::Eof => true,
            Self::Pattern(pattern) => pattern.may_be_empty(),
            _ => false,
        }
    }
}

impl Cfg {
    /// For each nonterminal, the least cost of a tree and the production on top of it, by Knuth's
    /// generalization of Dijkstra's algorithm. `cost` gives a production's cost, if it has one, from
    /// the costs of the nonterminals in its body, and never gives less than any of them.
    pub fn cheapest(
        &self,
        mut cost: impl FnMut(ProductionId, &mut dyn Iterator<Item = u64>) -> Option<u64>,
    ) -> Vec<Option<(u64, ProductionId)>> {
        let children = |at: usize| {
            self.productions[at]
                .body
                .iter()
                .filter_map(|symbol| symbol.nonterminal())
        };
        let all = 0..self.productions.len();
        let edges = all
            .clone()
            .flat_map(|at| children(at).map(move |child| (child.index(), at)));
        let users = Relation::new(self.nonterminals.len(), edges);
        let mut missing: Vec<usize> = all.clone().map(|at| children(at).count()).collect();
        let mut best: Vec<Option<(u64, ProductionId)>> = vec![None; self.nonterminals.len()];
        let mut ready: Vec<usize> = all.filter(|at| missing[*at] == 0).collect();
        let mut heap = BinaryHeap::new();
        loop {
            for at in ready.drain(..) {
                let mut costs = children(at).filter_map(|child| Some(best[child.index()]?.0));
                heap.extend(cost(ProductionId::at(at), &mut costs).map(|cost| Reverse((cost, at))));
            }
            let Some(Reverse((cost, at))) = heap.pop() else {
                return best;
            };
            let head = self.productions[at].head.index();
            if best[head].is_none() {
                best[head] = Some((cost, ProductionId::at(at)));
                for user in users.successors(head) {
                    missing[user] -= 1;
                    ready.extend((missing[user] == 0).then_some(user));
                }
            }
        }
    }

    pub fn terminals_of(&self, production: ProductionId) -> impl Iterator<Item = TerminalId> + '_ {
        self.production(production)
            .body
            .iter()
            .filter_map(|symbol| match symbol {
                Symbol::Terminal(terminal) => Some(*terminal),
                Symbol::Nonterminal(_) => None,
            })
    }

    /// The nonterminals that have a tree of only such terminals as `usable` allows.
    pub fn deriving(&self, usable: impl Fn(&Terminal) -> bool) -> FixedBitSet {
        let best = self.cheapest(|id, _| {
            self.terminals_of(id)
                .all(|at| usable(self.terminal(at)))
                .then_some(0)
        });
        let mut set = FixedBitSet::with_capacity(best.len());
        set.extend((0..best.len()).filter(|at| best[*at].is_some()));
        set
    }

    fn relation<'a, I: Iterator<Item = &'a Symbol>>(
        &'a self,
        pick: impl Fn(&'a [Symbol]) -> I,
    ) -> Relation {
        let edges = self.productions.iter().flat_map(|production| {
            let children = pick(&production.body).filter_map(|symbol| symbol.nonterminal());
            children.map(|child| (production.head.index(), child.index()))
        });
        Relation::new(self.nonterminals.len(), edges)
    }

    pub fn is_nullable(&self, symbol: Symbol, nullable: &FixedBitSet) -> bool {
        match symbol {
            Symbol::Terminal(id) => self.terminal(id).may_be_empty(),
            Symbol::Nonterminal(id) => nullable[id.index()],
        }
    }

    /// From each nonterminal to all in its productions.
    pub fn children(&self) -> Relation {
        self.relation(|body| body.iter())
    }

    /// From each nonterminal to those that its text can start with.
    pub fn left_edges(&self, nullable: &FixedBitSet) -> Relation {
        let solid = |symbol: &Symbol| !self.is_nullable(*symbol, nullable);
        self.relation(|body| {
            body.iter()
                .take(body.iter().position(solid).map_or(body.len(), |at| at + 1))
        })
    }

    /// From each nonterminal to those that its text can end with.
    pub fn right_edges(&self, nullable: &FixedBitSet) -> Relation {
        let solid = |symbol: &Symbol| !self.is_nullable(*symbol, nullable);
        self.relation(|body| body.iter().skip(body.iter().rposition(solid).unwrap_or(0)))
    }

    /// From each nonterminal to those that can have its whole text.
    pub fn whole_edges(&self, nullable: &FixedBitSet) -> Relation {
        let solid = |symbol: &&Symbol| !self.is_nullable(**symbol, nullable);
        self.relation(|body| {
            let count = body.iter().filter(solid).count();
            body.iter()
                .filter(move |symbol| count == 0 || (count == 1 && solid(symbol)))
        })
    }
}

impl Lookahead {
    /// `of_terminal` has the classes that each terminal can start with. The class `end` follows each of `roots`.
    /// Only what they reach counts towards FOLLOW, since nothing else is in a sentential form.
    pub fn new(
        cfg: &Cfg,
        of_terminal: Vec<FixedBitSet>,
        end: usize,
        roots: &[NonterminalId],
    ) -> Self {
        let nullable = cfg.deriving(Terminal::may_be_empty);
        let none = vec![FixedBitSet::with_capacity(end + 1); cfg.nonterminals.len()];
        let mut empty_terminals = FixedBitSet::with_capacity(cfg.terminals.len());
        empty_terminals
            .extend((0..cfg.terminals.len()).filter(|at| cfg.terminals[*at].may_be_empty()));
        let mut this = Self {
            nullable,
            first: none.clone(),
            follow: none,
            of_terminal,
            empty_terminals,
        };

        for production in &cfg.productions {
            for symbol in &production.body {
                if let Symbol::Terminal(id) = symbol {
                    this.first[production.head.index()].union_with(&this.of_terminal[id.index()]);
                }
                if !this.is_nullable(*symbol) {
                    break;
                }
            }
        }
        cfg.left_edges(&this.nullable).gather(&mut this.first);

        let mut inherits = Vec::new();
        let mut after = FixedBitSet::with_capacity(end + 1);
        let reached = cfg
            .children()
            .reachable(roots.iter().map(|root| root.index()));
        for production in &cfg.productions {
            if !reached[production.head.index()] {
                continue;
            }
            after.clear();
            let mut is_last = true;
            for &symbol in production.body.iter().rev() {
                if let Symbol::Nonterminal(id) = symbol {
                    this.follow[id.index()].union_with(&after);
                    inherits.extend(is_last.then_some((id.index(), production.head.index())));
                }
                is_last &= this.prepend(symbol, &mut after);
            }
        }
        roots
            .iter()
            .for_each(|root| this.follow[root.index()].insert(end));
        Relation::new(cfg.nonterminals.len(), inherits).gather(&mut this.follow);
        this
    }

    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Terminal(id) => self.empty_terminals[id.index()],
            Symbol::Nonterminal(id) => self.nullable[id.index()],
        }
    }

    /// Turns the classes that can come after `symbol` into those that can come at it, and says if it is nullable.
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
