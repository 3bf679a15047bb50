//! What can be read off the productions: the cheapest trees, which nonterminals have a tree at all,
//! and which can stand at the edges of which.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fixedbitset::FixedBitSet;

use super::{Cfg, CharSet, NonterminalId, ProductionId, Relation, Symbol, Terminal, TerminalId};

/// A text that takes more steps to derive than this is of no use as an example.
const MOST_EXAMPLE_STEPS: usize = 1_000;

impl Cfg {
    /// For each nonterminal, the least cost of a tree and the production on top of it.
    ///
    /// `cost` gives a production's cost, if it has one, from the costs of the nonterminals in its
    /// body, and never gives less than any of them.
    ///
    /// This is Knuth's generalization of Dijkstra's algorithm. A production is *ready* once all the
    /// nonterminals in its body are settled. The cheapest ready production settles its head, since
    /// whatever comes later costs no less. To count the terminals of `s → s s | 'k'`, only `'k'` is
    /// ready at first, and settles `s` at 1. Then `s s` is ready, with 2, and comes too late.
    pub fn cheapest(
        &self,
        mut cost: impl FnMut(ProductionId, &mut dyn Iterator<Item = u64>) -> Option<u64>,
    ) -> Vec<Option<(u64, ProductionId)>> {
        let children = |at: usize| self.productions[at].nonterminals();
        let all = || 0..self.productions.len();
        let uses = all().flat_map(|at| children(at).map(move |child| (child.index(), at)));
        let users = Relation::new(self.nonterminals.len(), uses);
        let mut unsettled: Vec<usize> = all().map(|at| children(at).count()).collect();
        let mut ready: Vec<usize> = all().filter(|at| unsettled[*at] == 0).collect();
        let mut best: Vec<Option<(u64, ProductionId)>> = vec![None; self.nonterminals.len()];
        let mut cheapest_first = BinaryHeap::new();
        loop {
            for at in ready.drain(..) {
                let settled = children(at).filter_map(|child| best[child.index()]);
                let mut costs = settled.map(|(cost, _)| cost);
                if let Some(cost) = cost(ProductionId::at(at), &mut costs) {
                    cheapest_first.push(Reverse((cost, at)));
                }
            }
            let Some(Reverse((cost, at))) = cheapest_first.pop() else {
                return best;
            };
            let head = self.productions[at].head.index();
            if best[head].is_some() {
                continue;
            }
            best[head] = Some((cost, ProductionId::at(at)));
            for user in users.successors(head) {
                unsettled[user] -= 1;
                if unsettled[user] == 0 {
                    ready.push(user);
                }
            }
        }
    }

    /// A short and readable text of each of `roots`. Exceptions and anchors are not heeded, so the
    /// recognizer may reject it.
    pub fn short_texts(&self, roots: &[NonterminalId]) -> Vec<Option<String>> {
        let cheapest = self.cheapest(|id, children| {
            let terminals = self.terminals_of(id).count() as u64;
            Some(children.fold(terminals, u64::saturating_add))
        });
        let text_of = |root: &NonterminalId| {
            let mut text = String::new();
            let mut pending = vec![Symbol::Nonterminal(*root)];
            for _ in 0..MOST_EXAMPLE_STEPS {
                match pending.pop() {
                    None => return Some(text),
                    Some(Symbol::Nonterminal(id)) => {
                        let (_, production) = cheapest[id.index()]?;
                        pending.extend(self.production(production).body.iter().rev());
                    }
                    Some(Symbol::Terminal(id)) => match self.terminal(id) {
                        Terminal::Literal(literal, _) => text.push_str(literal),
                        Terminal::Set(set) => text.push(set.example()?),
                        _ => pending.extend(self.spellings[id.index()].map(Symbol::Nonterminal)),
                    },
                }
            }
            None
        };
        roots.iter().map(text_of).collect()
    }

    /// The characters that any terminal beneath `roots` can start with. `children` is this
    /// grammar's relation of that name.
    pub fn first_characters_within(&self, children: &Relation, roots: &[usize]) -> CharSet {
        let mut ranges = Vec::new();
        for head in children.reachable(roots.iter().copied()).ones() {
            let productions = self.productions_of(NonterminalId::at(head));
            for terminal in productions.flat_map(|id| self.terminals_of(id)) {
                ranges.extend(self.terminal(terminal).first_characters().ranges());
            }
        }
        CharSet::new(ranges)
    }

    pub fn terminals_of(&self, production: ProductionId) -> impl Iterator<Item = TerminalId> + '_ {
        let body = &self.production(production).body;
        body.iter().filter_map(|symbol| symbol.terminal())
    }

    /// The nonterminals that have a tree of only such terminals as `usable` allows.
    pub fn deriving(&self, usable: impl Fn(&Terminal) -> bool) -> FixedBitSet {
        let is_usable = |id| self.terminals_of(id).all(|own| usable(self.terminal(own)));
        let best = self.cheapest(|id, _| is_usable(id).then_some(0));
        let mut set = FixedBitSet::with_capacity(best.len());
        set.extend((0..best.len()).filter(|at| best[*at].is_some()));
        set
    }

    /// Whether `symbol` can be empty, given the nonterminals that can.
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
        let needs_text = |symbol: &Symbol| !self.is_nullable(*symbol, nullable);
        self.relation(|body| match body.iter().position(needs_text) {
            Some(first) => body[..=first].iter(),
            None => body.iter(),
        })
    }

    /// From each nonterminal to those that its text can end with.
    pub fn right_edges(&self, nullable: &FixedBitSet) -> Relation {
        let needs_text = |symbol: &Symbol| !self.is_nullable(*symbol, nullable);
        self.relation(|body| match body.iter().rposition(needs_text) {
            Some(last) => body[last..].iter(),
            None => body.iter(),
        })
    }

    /// From each nonterminal to those that can have its whole text, while all beside them is empty.
    pub fn whole_edges(&self, nullable: &FixedBitSet) -> Relation {
        let needs_text = |symbol: &&Symbol| !self.is_nullable(**symbol, nullable);
        self.relation(|body| {
            let needing = body.iter().filter(needs_text).count();
            let can_have_all =
                move |own: &&Symbol| needing == 0 || (needing == 1 && needs_text(own));
            body.iter().filter(can_have_all)
        })
    }

    /// From each nonterminal to those that `pick` finds in the bodies of its productions.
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
}
