//! What the recognizer works out once for a grammar, so that it has less to do at each position.
//!
//! **Slots.** A production with a dot in it is a *slot*. The slots of one production are numbered
//! in a row, so to move the dot is to add one.
//!
//! **Lookahead.** Each slot has the set of classes (see `classes`) that can come next in a text:
//! FIRST of what is after the dot, and FOLLOW of the head if all that can be empty. The recognizer
//! makes no item whose slot is not *viable* for what does come next.
//!
//! **Predictions without items.** In a textbook, predicting a nonterminal adds an item for each of
//! its productions, and most of these come to nothing. Here a position only records *which
//! nonterminals* are predicted, and a production gets its first item once its first symbol has been
//! found. For example:
//!
//! ```text
//! sum  → sum '+' term | term
//! term → N | '(' sum ')'
//! ```
//!
//! Predicting `sum` records the set {`sum`, `term`}. When an `N` comes, `started_by_terminal` gives
//! `term → • N`. Its head is in the set, so the item `term → N •` is made. When that completes,
//! `started_by_nonterminal` gives `sum → • term` in the same way. No item for `'(' sum ')'` is ever
//! made.
//!
//! This fails for a production that is empty, or whose first symbol can be, since there may be
//! nothing to find. Such a production has an *explicit start*: an item, as in the textbook.

mod classes;

use std::sync::OnceLock;

use fixedbitset::FixedBitSet;

pub use self::classes::{Classes, NextClass};
use super::ids::SlotId;
use crate::grammar::{
    Cfg, Lookahead, NonterminalId, Production, ProductionId, Relation, Symbol, TerminalId,
};

/// A production with a dot.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    /// The symbol after the dot. `None` if the production is complete.
    pub next: Option<Symbol>,
    pub head: NonterminalId,
    pub production: ProductionId,
    /// The number of symbols before the dot.
    pub dot: u32,
}

#[derive(Debug)]
pub struct Tables {
    pub slots: Vec<Slot>,
    pub classes: Classes,
    /// A row of bits for each slot, with one for each class that can come next there.
    viable: FixedBitSet,
    /// Nonterminals that can derive the empty text.
    pub nullable: FixedBitSet,
    /// Nonterminals that can derive themselves and nothing else.
    pub cyclic: FixedBitSet,
    /// Nonterminals worth Leo's shortcut.
    pub right_recursive: FixedBitSet,
    /// Nonterminals that have a production with an explicit start.
    pub has_explicit_starts: FixedBitSet,
    started_by_nonterminal: Relation,
    started_by_terminal: Relation,
    explicit_starts: Relation,
    /// From a nonterminal to those that its productions without an explicit start begin with.
    first_symbols: Relation,
    /// Worked out on first use, because a large grammar needs few of them for any one text.
    predictions: Vec<OnceLock<FixedBitSet>>,
}

impl Tables {
    /// Runs can start at `more_roots`, beside the top nonterminal and those of exceptions.
    pub fn new(cfg: &Cfg, token_types: usize, more_roots: &[NonterminalId]) -> Self {
        let end_class = classes::end_class(cfg.level, token_types);
        let of_terminal = classes::starting_classes(cfg, end_class);
        let classes = Classes::new(&of_terminal, end_class);
        let mut roots = roots(cfg);
        roots.extend(more_roots);
        let lookahead = Lookahead::new(cfg, of_terminal, end_class, &roots);

        let mut layout = SlotLayout::default();
        for id in useful_productions(cfg, &roots) {
            let production = cfg.production(id);
            let first_slot = layout.slots.len();
            layout.add_slots(id, production);
            layout.add_viable(production, first_slot, &lookahead, classes.count());
            layout.add_start(production, first_slot, &lookahead);
        }

        let count = cfg.nonterminals.len();
        let cyclic = cfg.whole_edges(&lookahead.nullable).cyclic();
        let mut has_explicit_starts = FixedBitSet::with_capacity(count);
        has_explicit_starts.extend(layout.explicit_starts.iter().map(|(head, _)| *head));
        Self {
            slots: layout.slots,
            classes,
            viable: layout.viable,
            nullable: lookahead.nullable,
            right_recursive: right_recursive(cfg, &cyclic),
            cyclic,
            has_explicit_starts,
            started_by_nonterminal: Relation::new(count, layout.started_by_nonterminal),
            started_by_terminal: Relation::new(cfg.terminals.len(), layout.started_by_terminal),
            explicit_starts: Relation::new(count, layout.explicit_starts),
            first_symbols: Relation::new(count, layout.first_symbols),
            predictions: vec![OnceLock::new(); count],
        }
    }

    #[inline]
    pub fn slot(&self, slot: SlotId) -> Slot {
        self.slots[slot.index()]
    }

    /// Whether an item with this slot can lead anywhere when `next` comes next.
    #[inline]
    pub fn is_viable(&self, slot: SlotId, next: NextClass) -> bool {
        next.is_none_or(|class| {
            let row = slot.index() * self.classes.count();
            self.viable.contains(row + class)
        })
    }

    /// The first slots of the productions that begin with `symbol` and have no explicit start.
    #[inline]
    pub fn started_by_nonterminal(&self, symbol: NonterminalId) -> impl Iterator<Item = SlotId> {
        let slots = self.started_by_nonterminal.successors(symbol.index());
        slots.map(SlotId::at)
    }

    /// The same for a terminal.
    #[inline]
    pub fn started_by_terminal(&self, symbol: TerminalId) -> impl Iterator<Item = SlotId> {
        let slots = self.started_by_terminal.successors(symbol.index());
        slots.map(SlotId::at)
    }

    /// The first slots of the productions of `head` that have an explicit start.
    #[inline]
    pub fn explicit_starts(&self, head: NonterminalId) -> impl Iterator<Item = SlotId> {
        let slots = self.explicit_starts.successors(head.index());
        slots.map(SlotId::at)
    }

    /// `nonterminal` and all that predicting it predicts without an item.
    pub fn predictions(&self, nonterminal: NonterminalId) -> &FixedBitSet {
        self.predictions[nonterminal.index()]
            .get_or_init(|| self.first_symbols.reachable([nonterminal.index()]))
    }
}

/// The nonterminals at which a run can start: the right side of each exception, and the top one.
fn roots(cfg: &Cfg) -> Vec<NonterminalId> {
    let barred = cfg.nonterminals.iter().filter_map(|own| own.role.barred());
    barred.chain([NonterminalId::TOP]).collect()
}

/// The productions that the roots lead to, and that derive some text.
fn useful_productions(cfg: &Cfg, roots: &[NonterminalId]) -> impl Iterator<Item = ProductionId> {
    let roots = roots.iter().map(|root| root.index());
    let reached = cfg.children().reachable(roots);
    let productive = cfg.deriving(|_| true);
    let all = (0..cfg.productions.len()).map(ProductionId::at);
    all.filter(move |id| {
        let production = cfg.production(*id);
        let mut children = production.nonterminals();
        reached[production.head.index()] && children.all(|child| productive[child.index()])
    })
}

/// The nonterminals that can end with themselves. A cyclic one is left out because its chain of
/// completions would have no end, and an exception because each completion of it must be checked.
fn right_recursive(cfg: &Cfg, cyclic: &FixedBitSet) -> FixedBitSet {
    let none_nullable = FixedBitSet::with_capacity(cfg.nonterminals.len());
    let mut found = cfg.right_edges(&none_nullable).cyclic();
    for (at, nonterminal) in cfg.nonterminals.iter().enumerate() {
        if cyclic[at] || nonterminal.role.barred().is_some() {
            found.remove(at);
        }
    }
    found
}

/// The fields of [`Tables`] that grow with each production. The pairs are a relation's edges.
#[derive(Default)]
struct SlotLayout {
    slots: Vec<Slot>,
    viable: FixedBitSet,
    started_by_nonterminal: Vec<(usize, usize)>,
    started_by_terminal: Vec<(usize, usize)>,
    explicit_starts: Vec<(usize, usize)>,
    first_symbols: Vec<(usize, usize)>,
}

impl SlotLayout {
    fn add_slots(&mut self, id: ProductionId, production: &Production) {
        let slot = |dot: usize| Slot {
            next: production.body.get(dot).copied(),
            head: production.head,
            production: id,
            dot: dot as u32,
        };
        self.slots.extend((0..=production.body.len()).map(slot));
    }

    /// Works from the last slot, where FOLLOW of the head comes next, back to the first.
    fn add_viable(
        &mut self,
        production: &Production,
        first_slot: usize,
        lookahead: &Lookahead,
        classes: usize,
    ) {
        self.viable.grow(self.slots.len() * classes);
        let mut next = lookahead.follow[production.head.index()].clone();
        for dot in (0..=production.body.len()).rev() {
            if let Some(symbol) = production.body.get(dot) {
                lookahead.prepend(*symbol, &mut next);
            }
            let row = (first_slot + dot) * classes;
            for class in next.ones() {
                self.viable.insert(row + class);
            }
        }
    }

    /// Files the production under what gives it its first item.
    fn add_start(&mut self, production: &Production, first_slot: usize, lookahead: &Lookahead) {
        let head = production.head.index();
        let first_symbol = production.body.first().copied();
        match first_symbol.filter(|symbol| !lookahead.is_nullable(*symbol)) {
            Some(Symbol::Nonterminal(child)) => {
                self.started_by_nonterminal
                    .push((child.index(), first_slot));
                self.first_symbols.push((head, child.index()));
            }
            Some(Symbol::Terminal(terminal)) => {
                self.started_by_terminal
                    .push((terminal.index(), first_slot));
            }
            None => self.explicit_starts.push((head, first_slot)),
        }
    }
}
