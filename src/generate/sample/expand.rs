//! Choosing an alternative for a nonterminal, and sharing out what it must meet among its symbols.

use super::{Halt, Sampler, TOO_LARGE, Task, Temper};
use crate::generate::plan::LEAF;
use crate::generate::split::{Need, Portion, split};
use crate::generate::style::{EVEN, Setting};
use crate::generate::writer::Clash;
use crate::grammar::{NonterminalId, ProductionId, Repeat, Role, Step, Symbol, Terminal};

impl Sampler<'_> {
    pub(super) fn expand(
        &mut self,
        id: NonterminalId,
        mut need: Need,
        mut setting: Setting,
        rounds: Option<u32>,
    ) -> Result<(), Halt> {
        let (plan, tables, role) = (
            self.plan,
            &self.stage.tables,
            self.plan.cfg().nonterminal(id).role,
        );
        // A goal that was met elsewhere binds this subtree no longer.
        let freed = Need {
            goals: need.goals & !self.now.met,
            ..need
        };
        if freed.goals != need.goals
            && (need.tokens.is_none() || tables.meeting(plan.node(id), freed).is_some())
        {
            need = freed;
        }
        if matches!(role, Role::Token(_) | Role::Pattern) {
            need.tokens = need.tokens.map(|_| 0);
        }
        if let Some(rule) = plan.rule(id) {
            let met = tables.met_by(rule, need.room);
            (self.now.met, need.goals, need.room) = (
                self.now.met | met,
                need.goals & !met,
                need.room.saturating_sub(1),
            );
            if let Some(pool) = plan.pools.get(&rule) {
                return self.pooled(id, pool, need);
            }
        }
        if plan.style.absorbs(Symbol::Nonterminal(id)) && need.tokens.is_none() {
            setting.fuel = setting
                .fuel
                .saturating_add(std::mem::take(&mut self.now.unused_fuel));
        }
        let rounds = match role {
            Role::Repeat(Repeat::Star | Repeat::Plus, _) => {
                rounds.or_else(|| Some(self.rounds(id, need, setting)))
            }
            _ => None,
        };
        let production = self
            .choose(id, need, setting, rounds)
            .ok_or(Halt::Clash(Clash::DeadEnd))?;
        self.record(Step::Expand(production), need);
        if plan.cfg().repeats(production) {
            (self.now.repetitions, need.repetitions) =
                (self.now.repetitions + 1, need.repetitions - 1);
        }
        if let Role::Except(barred) = role {
            self.push(Task::Check {
                barred,
                first_byte: self.writer.text.len(),
            });
        }
        if plan.style.is_grouping(production) {
            self.push(Task::Close {
                first_leaf: self.now.leaves,
            });
        }
        setting.is_repeated |= rounds.is_some() && self.piece.is_some();
        self.push_symbols(production, need, setting, rounds);
        Ok(())
    }

    /// How many repetitions a loop would like. It leaves those who come later their part of the budget.
    fn rounds(&mut self, id: NonterminalId, need: Need, setting: Setting) -> u32 {
        let (plan, tables) = (self.plan, &self.stage.tables);
        let Some(more) = plan.cfg().productions_of(id).next() else {
            return 0;
        };
        let sizes = [0, 1].map(|place| tables.cost(plan.parts(more)[place].0, need.room, 0).size);

        let liked = plan
            .style
            .rounds(plan.cfg(), more, sizes, setting, &mut self.draw);
        if self.is_bold() {
            return liked + self.draw.whim(3) as u32;
        }
        let (own, later) = (
            u64::from(setting.fuel.max(LEAF)),
            u64::from(self.promised().1),
        );
        let fair =
            (u64::from(need.repetitions) * own + self.draw.whim(own + later)) / (own + later);
        if self.temper == Temper::Frugal {
            0
        } else {
            liked.min(fair as u32)
        }
    }

    fn choose(
        &mut self,
        id: NonterminalId,
        need: Need,
        setting: Setting,
        rounds: Option<u32>,
    ) -> Option<ProductionId> {
        let (plan, cfg, tables) = (self.plan, self.plan.cfg(), &self.stage.tables);
        if cfg.productions_of(id).len() == 1 {
            return cfg.productions_of(id).next();
        }
        self.options.clear();
        for production in cfg.productions_of(id) {
            self.options.extend(
                tables
                    .meeting(plan.production(production), need)
                    .map(|(cost, _)| (production, cost.size, 0)),
            );
        }
        let least = self.options.iter().map(|(_, size, _)| *size).min()?;
        let (is_bold, mode) = (self.is_bold(), self.writer.mode());
        let has_plain = self.options.iter().any(|(production, size, _)| {
            !plan.style.is_exotic(*production) && size - least < TOO_LARGE
        });
        let is_in_token = self.piece.is_some();
        for (production, size, weight) in &mut self.options {
            let written = cfg.production(*production);
            *weight = match rounds {
                _ if *size - least >= TOO_LARGE
                    || (has_plain && !is_bold && plan.style.is_exotic(*production)) =>
                {
                    0
                }
                _ if written.mode.is_some_and(|own| own != mode) => 1,
                // A line reads better with its line end, and ANTLR's interpreter cannot match `(NL | EOF)` at the end.
                _ if matches!(written.body[..], [Symbol::Terminal(only)] if *cfg.terminal(only) == Terminal::Eof) => {
                    0
                }
                Some(rounds) => {
                    if cfg.repeats(*production) == (rounds > 0) {
                        EVEN
                    } else {
                        1
                    }
                }
                None if is_bold && is_in_token => EVEN,
                // Most numbers have no sign, fraction or exponent.
                None if is_in_token && matches!(cfg.role(*production), Role::Repeat(..)) => {
                    if written.body.is_empty() {
                        EVEN
                    } else {
                        EVEN / 6
                    }
                }
                None => plan.style.weight(cfg, *production, *size, least, setting),
            };
        }
        if !self.draw.is_random() {
            self.options
                .sort_by_key(|(_, size, weight)| (*weight == 0, *size));
        }
        Some(
            self.options[self
                .draw
                .choose(self.options.iter().map(|(.., weight)| *weight))]
            .0,
        )
    }

    fn push_symbols(
        &mut self,
        id: ProductionId,
        need: Need,
        setting: Setting,
        rounds: Option<u32>,
    ) {
        let (plan, cfg) = (self.plan, self.plan.cfg());
        let (production, mut portions) = (cfg.production(id), std::mem::take(&mut self.portions));
        let earlier_rounds = rounds
            .filter(|_| cfg.repeats(id))
            .map(|rounds| rounds.saturating_sub(1));
        portions.clear();
        for place in 0..production.body.len() {
            let share = if production.body.len() > 1 {
                plan.style.share(cfg, id, place, &mut self.draw)
            } else {
                1
            };
            portions.push(Portion {
                share: share * u64::from(plan.style.absorbs(production.body[place])),
                places: 1,
                ..Portion::default()
            });
        }
        if let Some(earlier) = earlier_rounds {
            portions[0].places = u64::from(earlier)
                + u64::from(matches!(cfg.role(id), Role::Repeat(Repeat::Plus, _)));
            portions[0].share = portions[0].places * 80;
        }
        split(
            &self.stage.tables,
            plan.parts(id),
            need,
            &mut portions,
            &mut self.draw,
        );
        let shares: u64 = portions.iter().map(|portion| portion.share).sum();
        let spare = portions.iter().fold(setting.fuel, |spare, portion| {
            spare.saturating_sub(portion.size)
        });
        let head_absorbs = plan.style.absorbs(Symbol::Nonterminal(production.head));
        if head_absorbs && shares == 0 {
            self.now.unused_fuel = spare;
        }
        let (mut is_last, is_prefix) = (setting.is_last, plan.style.is_prefix(id));
        for (place, portion) in portions.iter().enumerate().rev() {
            let symbol = production.body[place];
            let fuel = match symbol {
                _ if plan.style.absorbs(symbol) && need.tokens.is_some() => portion.size,
                _ if plan.style.absorbs(symbol) => portion
                    .size
                    .saturating_add((u64::from(spare) * portion.share / shares.max(1)) as u32),
                // Recursion that absorbs no fuel may go on for a few levels.
                Symbol::Nonterminal(_) if head_absorbs => 3 * LEAF,
                Symbol::Nonterminal(_) => setting.fuel.saturating_sub(LEAF),
                Symbol::Terminal(_) => LEAF,
            };
            let is_enclosed = plan.style.stays_enclosed(cfg, id, place, setting);
            let is_prefixed = is_prefix || (setting.is_prefixed && place == 0);
            let setting = Setting {
                fuel,
                is_enclosed,
                is_last,
                is_prefixed,
                ..setting
            };
            is_last &= portion.share == 0;
            self.push(Task::Derive {
                symbol,
                need: portion.need,
                setting,
                rounds: earlier_rounds.filter(|_| place == 0),
            });
        }
        self.portions = portions;
    }
}
