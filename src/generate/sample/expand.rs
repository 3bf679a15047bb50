//! Choosing a production for a nonterminal: the tables say which are possible, and the style says
//! how likely each of those is.

use super::{Caution, Demand, Halt, Sampler, SamplerTask, Strategy, TOO_LARGE, WeightedProduction};
use crate::generate::costs::LEAF;
use crate::generate::split::Need;
use crate::generate::style::{EVEN, LAST_RESORT};
use crate::generate::writer::Clash;
use crate::grammar::{NonterminalId, ProductionId, Repeat, Role, Step, Symbol, Terminal};

/// The weight of an optional part of a token. Most numbers have no sign, fraction or exponent.
const OPTION_IN_TOKEN: u64 = EVEN / 6;

/// A varied run adds up to this many repetitions to a loop, which takes a name past the keywords.
const MOST_VARIED_REPETITIONS: u64 = 2;

impl Sampler<'_> {
    pub(super) fn expand(&mut self, id: NonterminalId, mut demand: Demand) -> Result<(), Halt> {
        let plan = self.plan;
        demand.need = self.need_of_body(id, demand.need);
        if let Some(pool) = plan.pool(id) {
            return self.write_pool_value(id, pool, demand.need);
        }
        if plan.style.is_structural(Symbol::Nonterminal(id)) && demand.need.tokens.is_none() {
            let target_size = &mut demand.surroundings.target_size;
            *target_size = target_size.saturating_add(self.now.unused_size);
            self.now.unused_size = 0;
        }
        let role = plan.cfg().nonterminal(id).role;
        if let Role::Repeat(Repeat::Star | Repeat::Plus, _) = role {
            if demand.liked_repetitions.is_none() {
                demand.liked_repetitions = Some(self.draw_repetitions(id, demand));
            }
        } else {
            debug_assert!(demand.liked_repetitions.is_none());
        }

        let production = self.choose(id, demand).ok_or(Clash::DeadEnd)?;
        self.record(Step::Expand(production), demand.need);
        if plan.cfg().repeats(production) {
            self.now.repetitions += 1;
            demand.need.repetitions -= 1;
        }
        // These tasks lie below those of the symbols, so they are done after them.
        if let Role::Except(barred) = role {
            let first_byte = self.text_in_hand().len();
            self.push(SamplerTask::CheckException { barred, first_byte });
        }
        if self.is_weightless(production) {
            self.now.weightless_choices += 1;
        }
        // Brackets with a stated weight come as often as that says, needless or not.
        if plan.style.is_grouping(production) && plan.style.stated_weight(production).is_none() {
            let first_leaf = self.now.leaves;
            self.push(SamplerTask::CloseBrackets { first_leaf });
        }
        if demand.liked_repetitions.is_some() && self.open_token.is_some() {
            demand.surroundings.is_repeated = true;
        }
        self.push_symbols(production, demand);
        Ok(())
    }

    /// What is left of a nonterminal's `need` for its production. Notes the goals that it meets.
    fn need_of_body(&mut self, id: NonterminalId, mut need: Need) -> Need {
        let tables = &self.space.tables;
        // A goal that was met elsewhere binds this subtree no longer.
        if need.goals & self.now.met != 0 {
            let freed = Need {
                goals: need.goals & !self.now.met,
                ..need
            };
            // Without the goal, the number of tokens may lie past the window of the tables.
            if need.tokens.is_none() || freed.size_if_met(tables, self.plan.node(id)).is_some() {
                need = freed;
            }
        }
        if self.plan.is_token(id) {
            need.tokens = need.tokens.map(|_| 0);
        }
        if let Some(rule) = self.plan.rule(id) {
            let met = tables.met_by(rule, need.levels);
            self.now.met |= met;
            need.goals &= !met;
            need.levels = need.levels.saturating_sub(1);
        }
        need
    }

    /// How many repetitions the loop `id` would like. It leaves the later symbols their part of the
    /// budget, in proportion to their target sizes.
    fn draw_repetitions(&mut self, id: NonterminalId, demand: Demand) -> u32 {
        let plan = self.plan;
        let first = plan.cfg().productions_of(id).next();
        let Some(more) = first.filter(|own| plan.cfg().repeats(*own)) else {
            return 0;
        };
        // The production for one more round is `loop item`.
        let size_of = |at: usize| {
            let node = plan.body(more)[at].node;
            self.space.tables.cost(node, demand.need.levels, 0).size
        };
        let loop_size = size_of(0);
        let round_size = size_of(1);
        let liked = plan.style.liked_repetitions(
            plan.cfg(),
            more,
            loop_size,
            round_size,
            demand.surroundings,
            &mut self.draw,
        );
        if self.is_varied() {
            return liked + self.draw.random_below(MOST_VARIED_REPETITIONS + 1) as u32;
        }
        let own_size = u64::from(demand.surroundings.target_size.max(LEAF));
        let all_size = own_size + u64::from(self.reserved().size);
        // The quotient is rounded up or down at random, so that a small loop has a chance too.
        let rounding = self.draw.random_below(all_size);
        let fair = (u64::from(demand.need.repetitions) * own_size + rounding) / all_size;
        match self.strategy {
            Strategy::Small => 0,
            Strategy::Usual | Strategy::Varied => liked.min(fair as u32),
        }
    }

    /// One of the productions of `id` that meet the demand, if there is one.
    fn choose(&mut self, id: NonterminalId, demand: Demand) -> Option<ProductionId> {
        let plan = self.plan;
        let mut productions = plan.cfg().productions_of(id);
        if productions.len() == 1 {
            return productions.next();
        }
        self.options.clear();
        for id in productions {
            let node = plan.production(id);
            if let Some(size) = demand.need.size_if_met(&self.space.tables, node) {
                let weight = 0;
                self.options.push(WeightedProduction { id, size, weight });
            }
        }
        self.drop_weightless_options();
        let least = self.options.iter().map(|option| option.size).min()?;
        let has_stated_weights = plan.style.stated_weight(self.options[0].id).is_some();
        if has_stated_weights {
            self.weigh_as_stated(least, demand);
        } else {
            self.weigh_options(least, demand);
        }
        self.weigh_by_type(id, least);
        if !self.draw.is_random() {
            // An enumeration comes to the small and readable texts first.
            let order = |option: &WeightedProduction| (option.weight == 0, option.size);
            self.options.sort_by_key(order);
        }
        let weights = self.options.iter().map(|option| option.weight);
        let chosen = self.draw.choose(weights);
        if has_stated_weights && self.grows_by_recursion(&self.options[chosen], least) {
            self.now.weighted_recursions += 1;
        }
        Some(self.options[chosen].id)
    }

    /// Shares the weight of each alternative among its copies, in a grammar that is refined by type.
    fn weigh_by_type(&mut self, head: NonterminalId, least: u32) {
        let Some(refined) = self.plan.refined() else {
            return;
        };
        for option in &mut self.options {
            option.weight = match refined.share(option.id) {
                _ if self.caution == Caution::AvoidsRisks && refined.may_fail(option.id) => {
                    option.weight.min(LAST_RESORT)
                }
                // The type of the whole is chosen by the language's odds. Each further leaf that a
                // type needs for the included rules halves those, so a comparison is mostly a bool.
                share if head == NonterminalId::TOP => {
                    let halved = share.checked_shr((option.size - least) / LEAF);
                    halved.unwrap_or_default().max(LAST_RESORT)
                }
                share => option.weight * share,
            };
        }
    }

    /// Weighs each option, except the huge ones and those that leave ASCII without need.
    fn weigh_options(&mut self, least: u32, demand: Demand) {
        let style = &self.plan.style;
        let is_huge = |size: u32| size - least >= TOO_LARGE;
        let is_fine =
            |option: &WeightedProduction| !style.is_non_ascii(option.id) && !is_huge(option.size);
        let keeps_to_ascii = !self.is_varied() && self.options.iter().any(is_fine);
        for at in 0..self.options.len() {
            let WeightedProduction { id, size, .. } = self.options[at];
            if !(is_huge(size) || (keeps_to_ascii && style.is_non_ascii(id))) {
                self.options[at].weight = self.weight(id, size, least, demand);
            }
        }
    }

    #[inline]
    fn weight(&self, id: ProductionId, size: u32, least: u32, demand: Demand) -> u64 {
        let cfg = self.plan.cfg();
        let production = cfg.production(id);
        if production
            .mode
            .is_some_and(|mode| mode != self.writer.mode())
        {
            return LAST_RESORT;
        }
        if self.is_weightless(id) {
            return LAST_RESORT;
        }
        // A line reads better with its line end, and ANTLR's interpreter cannot match `(NL | EOF)`
        // at the end.
        if let [Symbol::Terminal(only)] = production.body[..]
            && *cfg.terminal(only) == Terminal::Eof
        {
            return 0;
        }
        if let Some(liked) = demand.liked_repetitions {
            let is_liked = cfg.repeats(id) == (liked > 0);
            return if is_liked { EVEN } else { LAST_RESORT };
        }
        if self.open_token.is_some() {
            if self.is_varied() {
                return EVEN;
            }
            if let Role::Repeat(..) = cfg.role(id) {
                let is_left_out = production.body.is_empty();
                return if is_left_out { EVEN } else { OPTION_IN_TOKEN };
            }
        }
        let style = &self.plan.style;
        style.weight(cfg, id, size, least, demand.surroundings)
    }
}
