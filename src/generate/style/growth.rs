//! How far the texts of each nonterminal can grow, which tells structure from names and numbers.
//!
//! Nonterminals that lead to each other grow alike, so the strongly connected components are looked
//! at one by one, each after those beneath it. `digits : digits DIGIT | DIGIT` is a list,
//! `path : path '.' digits | digits` is lists of lists, and `term : '(' term ')' | path` nests.

use fixedbitset::FixedBitSet;

use crate::generate::pool::Pools;
use crate::grammar::{Cfg, NonterminalId, Relation, Role, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Growth {
    None,
    /// A list of things that do not grow, such as digits.
    List,
    /// Lists of lists, to a fixed depth.
    Lists,
    /// Things within things of the same kind.
    Nesting,
}

/// The growth of each nonterminal.
pub struct Growths {
    growth: Vec<Growth>,
    /// The number of each nonterminal's strongly connected component.
    component: Vec<usize>,
}

impl Growths {
    /// A rule with a pool is a leaf, so it does not grow. Nor does a phrase grow by its `lexical`
    /// parts.
    pub fn new(cfg: &Cfg, lexical: &FixedBitSet, pools: &Pools) -> Self {
        let count = cfg.nonterminals.len();
        let is_pooled = |at: usize| match cfg.nonterminals[at].role {
            Role::Rule(rule) => pools.contains_key(&rule),
            _ => false,
        };
        let all_children = cfg.children();
        let edges = all_children.edges();
        let edges = edges.filter(|&(from, to)| !is_pooled(from) && (lexical[from] || !lexical[to]));
        let children = Relation::new(count, edges);
        let mut growths = Self {
            growth: vec![Growth::None; count],
            component: vec![usize::MAX; count],
        };
        for (number, members) in children.components().into_iter().enumerate() {
            for &member in &members {
                growths.component[member] = number;
            }
            let growth = growths.of_component(cfg, &children, &members, number);
            for &member in &members {
                growths.growth[member] = growth;
            }
        }
        growths
    }

    pub fn of(&self, id: NonterminalId) -> Growth {
        self.growth[id.index()]
    }

    /// Whether two nonterminals lead to each other, or are the same.
    pub fn are_mutually_recursive(&self, a: NonterminalId, b: NonterminalId) -> bool {
        self.component[a.index()] == self.component[b.index()]
    }

    /// The nonterminals outside tokens that grow, and do so as far as a whole text can.
    pub fn structural(&self, lexical: &FixedBitSet) -> FixedBitSet {
        let least = self.of(NonterminalId::default()).max(Growth::List);
        let mut structural = FixedBitSet::with_capacity(self.growth.len());
        for (at, growth) in self.growth.iter().enumerate() {
            structural.set(at, !lexical[at] && *growth >= least);
        }
        structural
    }

    fn of_component(
        &self,
        cfg: &Cfg,
        children: &Relation,
        members: &[usize],
        number: usize,
    ) -> Growth {
        let mut beneath = Growth::None;
        let mut is_recursive = false;
        for child in members.iter().flat_map(|at| children.successors(*at)) {
            if self.component[child] == number {
                is_recursive = true;
            } else {
                beneath = beneath.max(self.growth[child]);
            }
        }
        if !is_recursive {
            return beneath;
        }
        let is_list = members
            .iter()
            .flat_map(|at| cfg.productions_of(NonterminalId::at(*at)))
            .all(|id| self.keeps_to_list(&cfg.production(id).body, number));
        match beneath {
            Growth::None if is_list => Growth::List,
            Growth::List | Growth::Lists if is_list => Growth::Lists,
            _ => Growth::Nesting,
        }
    }

    /// Whether `body` leads back into the component `number` at most once, and at one of its ends.
    fn keeps_to_list(&self, body: &[Symbol], number: usize) -> bool {
        let leads_back = |at: &usize| {
            let child = body[*at].nonterminal();
            child.is_some_and(|child| self.component[child.index()] == number)
        };
        let mut positions = (0..body.len()).filter(leads_back);
        let Some(first) = positions.next() else {
            return true;
        };
        let is_only = positions.next().is_none();
        is_only && (first == 0 || first + 1 == body.len())
    }
}
