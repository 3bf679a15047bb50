//! Declared precedence as plain productions, so that the generator needs no idea of it.
//!
//! As for ANTLR, a rule gets a copy for each set of `bans` that it is used under. A copy lacks the
//! productions that are banned on either of its edges, and hands the bans on to its first and last
//! children. Under `%nonassoc '<'` and `%left '+'`, the rule `e → e '<' e | e '+' e | N` becomes:
//!
//! ```text
//! e  → e' '<' e' | e' '+' e" | N
//! e' → e' '+' e" | N
//! e" → N
//! ```
//!
//! Each tree of the parser is a tree of the copies. The reverse need not hold, so the parser still
//! has the last word on a generated text.

use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::bans::{Bans, Edges};
use super::table::ParseTable;
use crate::grammar::{Cfg, NonterminalId, Production, ProductionId, Relation, Role, Step, Symbol};

/// Copies that add more productions than this would slow the generator more than they help it.
const MOST_ADDED_PRODUCTIONS: usize = 20_000;

/// Nor are they worth more steps than this, which take a few tenths of a second.
const MOST_STEPS: usize = 3_000_000;

/// The way from the productions of a grammar to those of its copies.
#[derive(Debug)]
pub struct Copies {
    /// For each production of the copies, the one that it was made from.
    originals: Vec<ProductionId>,
}

/// A nonterminal of the plain grammar, under the bans of some place.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Placed {
    nonterminal: NonterminalId,
    edges: Edges,
}

#[derive(Clone, Copy)]
enum Side {
    Left,
    Right,
}

struct Copier<'a> {
    plain: &'a Cfg,
    bans: Bans<'a>,
    /// The rules that can have a contested production on an edge. No others are copied.
    affected: FixedBitSet,
    of_children: FxHashMap<(ProductionId, usize), Edges>,
    ids: FxHashMap<Placed, NonterminalId>,
    /// What each nonterminal is a copy of. The first copy of a rule takes over the rule's own id.
    copies: Vec<Option<Placed>>,
    /// The copies whose productions are still to be made.
    open: Vec<(NonterminalId, Placed)>,
    steps: usize,
}

/// A production of a copy.
struct CopiedProduction {
    original: ProductionId,
    body: Box<[Symbol]>,
}

impl Copies {
    /// The grammar with copies, which has the same terminals. `None` if precedence bans nothing, or
    /// if there would be too many.
    pub fn new(plain: &Cfg, table: &ParseTable) -> Option<(Cfg, Self)> {
        let bans = Bans::new(table, plain);
        if bans.numbers.is_empty() {
            return None;
        }
        let mut copier = Copier::new(plain, bans);
        copier.copy_of(copier.unbanned(NonterminalId::TOP));
        let mut made = FxHashMap::default();
        let mut size = 0;
        while let Some((id, placed)) = copier.open.pop() {
            let productions = copier.productions_of(&placed)?;
            size += productions.len();
            if size > plain.productions.len() + MOST_ADDED_PRODUCTIONS {
                return None;
            }
            made.insert(id, productions);
        }
        Some(copier.assemble(made))
    }

    /// Turns a derivation of the plain grammar into the same one of `copied`.
    pub fn translate(&self, copied: &Cfg, derivation: &mut [Step]) {
        let mut wanted = vec![NonterminalId::TOP];
        for step in derivation {
            let Step::Expand(id) = step else {
                continue;
            };
            let head = wanted.pop().unwrap_or_default();
            let mut productions = copied.productions_of(head);
            let found = productions.find(|own| self.originals[own.index()] == *id);
            debug_assert!(found.is_some(), "the copies lack a tree of the parser");
            *id = found.unwrap_or_default();
            let last_first = copied.production(*id).body.iter().rev();
            wanted.extend(last_first.filter_map(|symbol| symbol.nonterminal()));
        }
    }
}

impl<'a> Copier<'a> {
    fn new(plain: &'a Cfg, bans: Bans<'a>) -> Self {
        Self {
            plain,
            affected: affected_rules(plain, &bans),
            bans,
            of_children: FxHashMap::default(),
            ids: FxHashMap::default(),
            copies: vec![None; plain.nonterminals.len()],
            open: Vec::new(),
            steps: 0,
        }
    }

    fn unbanned(&self, nonterminal: NonterminalId) -> Placed {
        let edges = self.bans.free();
        Placed { nonterminal, edges }
    }

    fn allowed_productions(&self, placed: &Placed) -> Vec<ProductionId> {
        let Edges { left, right } = &placed.edges;
        let is_allowed = |id: &ProductionId| {
            let number = self.bans.numbers.get(id);
            number.is_none_or(|number| left[*number] && right[*number])
        };
        let all = self.plain.productions_of(placed.nonterminal);
        all.filter(is_allowed).collect()
    }

    /// `None` if the steps have run out.
    fn productions_of(&mut self, placed: &Placed) -> Option<Vec<CopiedProduction>> {
        let mut productions = Vec::new();
        for original in self.allowed_productions(placed) {
            let mut body = self.plain.production(original).body.clone();
            for (at, symbol) in body.iter_mut().enumerate() {
                if let Some(child) = self.child(placed, original, at) {
                    *symbol = Symbol::Nonterminal(self.copy_of(child));
                }
                if self.steps > MOST_STEPS {
                    return None;
                }
            }
            productions.push(CopiedProduction { original, body });
        }
        Some(productions)
    }

    /// The symbol number `at` of a production of `parent`, unless it is a terminal.
    fn child(&mut self, parent: &Placed, production: ProductionId, at: usize) -> Option<Placed> {
        let body = &self.plain.production(production).body;
        let nonterminal = body.get(at)?.nonterminal()?;
        // The rounds of a loop have to be all alike.
        let is_in_loop = matches!(self.plain.role(production), Role::Repeat(..));
        if is_in_loop || !self.affected[nonterminal.index()] {
            return Some(self.unbanned(nonterminal));
        }
        let known = self.of_children.entry((production, at));
        let mut edges = known
            .or_insert_with(|| self.bans.of_child(production, at))
            .clone();
        if at == 0 && self.bans.shares_left_edge(production) {
            edges.left.intersect_with(&parent.edges.left);
        }
        if at == body.len() - 1 {
            edges.right.intersect_with(&parent.edges.right);
        }
        Some(Placed { nonterminal, edges })
    }

    /// Bans that differ only in what could not stand there anyway share one copy.
    fn copy_of(&mut self, placed: Placed) -> NonterminalId {
        if let Some(id) = self.ids.get(&placed) {
            return *id;
        }
        let tightest = Placed {
            nonterminal: placed.nonterminal,
            edges: Edges {
                left: self.found_on_edge(&placed, Side::Left),
                right: self.found_on_edge(&placed, Side::Right),
            },
        };
        let id = match self.ids.get(&tightest) {
            Some(id) => *id,
            None => self.declare(tightest),
        };
        self.ids.insert(placed, id);
        id
    }

    fn declare(&mut self, placed: Placed) -> NonterminalId {
        let mut id = placed.nonterminal;
        if self.copies[id.index()].is_some() {
            id = NonterminalId::at(self.copies.len());
            self.copies.push(None);
        }
        self.copies[id.index()] = Some(placed.clone());
        self.ids.insert(placed.clone(), id);
        self.open.push((id, placed));
        id
    }

    /// The contested productions that can come to stand on one edge of `root`.
    fn found_on_edge(&mut self, root: &Placed, side: Side) -> FixedBitSet {
        // The children of a helper take their bans from its productions, not from its place.
        if !self.affected[root.nonterminal.index()] {
            return self.bans.free().left;
        }
        let mut found = FixedBitSet::with_capacity(self.bans.numbers.len());
        let mut seen = FxHashSet::default();
        let mut open = vec![root.clone()];
        while let Some(placed) = open.pop() {
            if !self.affected[placed.nonterminal.index()] || seen.contains(&placed) {
                continue;
            }
            for id in self.allowed_productions(&placed) {
                self.steps += 1;
                if let Some(number) = self.bans.numbers.get(&id) {
                    found.insert(*number);
                }
                let at = match side {
                    Side::Left => 0,
                    Side::Right => self.plain.production(id).body.len().saturating_sub(1),
                };
                if let Some(child) = self.child(&placed, id, at) {
                    open.push(child);
                }
            }
            seen.insert(placed);
        }
        found
    }

    /// A nonterminal that was never met, such as the spelling of a token, stays as it is.
    fn assemble(&self, mut made: FxHashMap<NonterminalId, Vec<CopiedProduction>>) -> (Cfg, Copies) {
        let plain = self.plain;
        let mut cfg = plain.clone();
        cfg.nonterminals.clear();
        cfg.productions.clear();
        let mut originals = Vec::new();
        let unchanged = |original: ProductionId| CopiedProduction {
            original,
            body: plain.production(original).body.clone(),
        };
        for (at, placed) in self.copies.iter().enumerate() {
            let head = NonterminalId::at(at);
            let source = placed.as_ref().map_or(head, |own| own.nonterminal);
            let productions = match made.remove(&head) {
                Some(productions) => productions,
                None => plain.productions_of(head).map(unchanged).collect(),
            };
            let first = cfg.productions.len() as u32;
            for CopiedProduction { original, body } in productions {
                originals.push(original);
                cfg.productions.push(Production {
                    head,
                    body,
                    ..plain.production(original).clone()
                });
            }
            let mut nonterminal = plain.nonterminal(source).clone();
            nonterminal.productions = first..cfg.productions.len() as u32;
            cfg.nonterminals.push(nonterminal);
        }
        (cfg, Copies { originals })
    }
}

fn affected_rules(plain: &Cfg, bans: &Bans<'_>) -> FixedBitSet {
    let mut parents = Vec::new();
    for production in &plain.productions {
        if !matches!(plain.nonterminal(production.head).role, Role::Rule(_)) {
            continue;
        }
        let ends = [production.body.first(), production.body.last()];
        for child in ends.into_iter().filter_map(|end| end?.nonterminal()) {
            parents.push((child.index(), production.head.index()));
        }
    }
    let contested = bans.numbers.keys();
    let heads = contested.map(|id| plain.production(*id).head.index());
    Relation::new(plain.nonterminals.len(), parents).reachable(heads)
}
