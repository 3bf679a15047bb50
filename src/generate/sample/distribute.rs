//! Gives each symbol of a chosen production its demand: its part of the constraints, which the
//! split draws, and its part of the target size.

use super::{Demand, Sampler, SamplerTask};
use crate::generate::costs::LEAF;
use crate::generate::split::{Allotment, split};
use crate::generate::style::Surroundings;
use crate::grammar::{ProductionId, Repeat, Role, Symbol};

/// The share of each earlier round of a loop. It is about three times the average share of the last
/// round, as the earlier ones must also pay for their least size out of it.
const SHARE_PER_ROUND: u64 = 80;

/// The target size of a name or the like within a structure. Each level beneath it takes a leaf
/// off, so its recursion may go on for a few levels.
const UNSTRUCTURED_TARGET_SIZE: u32 = 3 * LEAF;

impl Sampler<'_> {
    /// Pushes a task for each symbol of the production `id`, with the first on top.
    pub(super) fn push_symbols(&mut self, id: ProductionId, demand: Demand) {
        let cfg = self.plan.cfg();
        let style = &self.plan.style;
        let production = cfg.production(id);
        let outer = demand.surroundings;
        // One more round is `loop item`, in which `loop` stands for the rounds before it.
        let earlier_repetitions = match demand.liked_repetitions {
            Some(liked) if cfg.repeats(id) => Some(liked.saturating_sub(1)),
            _ => None,
        };
        self.draw_shares(id, earlier_repetitions);
        split(
            &self.space.tables,
            self.plan.body(id),
            demand.need,
            &mut self.allotments,
            &mut self.draw,
        );
        let sizes = TargetSizes::new(&self.allotments, demand);
        let is_in_structure = style.is_structural(Symbol::Nonterminal(production.head));
        if is_in_structure && sizes.shares == 0 {
            self.now.unused_size = sizes.spare;
        }

        let mut is_last = outer.is_last;
        for (at, &symbol) in production.body.iter().enumerate().rev() {
            let allotment = self.allotments[at];
            let surroundings = Surroundings {
                target_size: match symbol {
                    Symbol::Terminal(_) => LEAF,
                    _ if style.is_structural(symbol) => sizes.of(allotment),
                    _ if is_in_structure => UNSTRUCTURED_TARGET_SIZE,
                    _ => outer.target_size.saturating_sub(LEAF),
                },
                is_enclosed: style.stays_enclosed(cfg, id, at, outer),
                is_last,
                is_repeated: outer.is_repeated,
                is_prefixed: style.is_prefix(id) || (outer.is_prefixed && at == 0),
            };
            let demand = Demand {
                need: allotment.need,
                surroundings,
                liked_repetitions: earlier_repetitions.filter(|_| at == 0),
            };
            self.push(SamplerTask::Derive(symbol, demand));
            is_last &= allotment.share == 0;
        }
    }

    /// Starts an allotment for each symbol, with what it claims.
    fn draw_shares(&mut self, id: ProductionId, earlier_repetitions: Option<u32>) {
        let cfg = self.plan.cfg();
        self.allotments.clear();
        for at in 0..cfg.production(id).body.len() {
            self.allotments.push(Allotment {
                share: self.plan.style.share(cfg, id, at, &mut self.draw),
                occurrences: 1,
                ..Allotment::default()
            });
        }
        if let Some(repetitions) = earlier_repetitions {
            // The first round of a `+` is no repetition.
            let is_plus = matches!(cfg.role(id), Role::Repeat(Repeat::Plus, _));
            let rounds = u64::from(repetitions) + u64::from(is_plus);
            self.allotments[0].occurrences = rounds;
            self.allotments[0].share = rounds * SHARE_PER_ROUND;
        }
    }
}

/// How a production's target size is divided among its structural symbols.
struct TargetSizes {
    /// What is left when each symbol has its least size.
    spare: u32,
    shares: u64,
    /// Whether the split has settled the sizes already, by fixing the numbers of tokens.
    are_fixed: bool,
}

impl TargetSizes {
    fn new(allotments: &[Allotment], demand: Demand) -> Self {
        let mut sizes = Self {
            spare: demand.surroundings.target_size,
            shares: 0,
            are_fixed: demand.need.tokens.is_some(),
        };
        for allotment in allotments {
            sizes.spare = sizes.spare.saturating_sub(allotment.size);
            sizes.shares += allotment.share;
        }
        sizes
    }

    fn of(&self, allotment: Allotment) -> u32 {
        if self.are_fixed {
            return allotment.size;
        }
        let extra = u64::from(self.spare) * allotment.share / self.shares.max(1);
        allotment.size.saturating_add(extra as u32)
    }
}
