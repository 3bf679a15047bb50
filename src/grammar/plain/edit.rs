//! Changing a plain grammar. A rule keeps its number whatever happens to it, and new ones come last.

use std::fmt::Display;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::names::Names;
use super::{Origin, PlainAlternative, PlainGrammar, PlainRule, Standing};
use crate::grammar::{NonterminalId, Role, Rule, RuleId, Symbol};

impl PlainGrammar<'_> {
    /// Every change goes through here, so that no fact outlives it.
    pub(super) fn rules_mut(&mut self) -> &mut Vec<PlainRule> {
        self.cfg.take();
        &mut self.rules
    }

    /// Those of [`NonterminalId::TOP`] say which rule is the start.
    pub fn alternatives_mut(&mut self, id: NonterminalId) -> &mut Vec<PlainAlternative> {
        &mut self.rules_mut()[id.index()].alternatives
    }

    /// The number that the next new rule gets, so that it can refer to itself.
    pub fn next_id(&self) -> NonterminalId {
        NonterminalId::at(self.rules.len())
    }

    /// A new rule that is made for `source`. If `name` is taken, it gets a number.
    pub fn add_rule(
        &mut self,
        name: impl Display,
        source: NonterminalId,
        alternatives: Vec<PlainAlternative>,
    ) -> NonterminalId {
        let id = self.next_id();
        let rule = PlainRule {
            name: self.names.fresh(name),
            origin: self.origin_within(source),
            standing: Standing::Named,
            alternatives,
        };
        self.rules_mut().push(rule);
        id
    }

    pub(super) fn origin_within(&self, source: NonterminalId) -> Origin {
        Origin {
            role: Role::Group,
            ..self.rule(source).origin
        }
    }

    /// Its users are left as they are, and its name stays taken.
    pub fn remove_rule(&mut self, id: NonterminalId) {
        let rule = &mut self.rules_mut()[id.index()];
        debug_assert_eq!(rule.standing, Standing::Named);
        rule.standing = Standing::Removed;
        rule.alternatives = Vec::new();
    }

    /// Replaces each use of a symbol that `by` has. The start rule stays the start.
    pub fn substitute(&mut self, by: &FxHashMap<Symbol, Symbol>) {
        for symbol in symbols_mut(&mut self.rules_mut()[1..]) {
            *symbol = by.get(symbol).copied().unwrap_or(*symbol);
        }
    }

    /// The grammar as a transformation gets it: the top, each written rule in its place, and then
    /// the helpers. Only the `listed` rules and their helpers have alternatives, and terminals have
    /// no spellings. None of these rules has an exception, which no production can express.
    pub fn in_written_order(mut self, listed: &[RuleId]) -> Self {
        debug_assert_eq!(self.lowered, self.rules.len(), "no rule has been added");
        let kept = self.parts_of(listed);
        let helpers = self.helpers_by_owner(&kept);
        let new_ids = self.ids_in_written_order(&helpers);
        self.move_rules(&new_ids, &kept, helpers.len());
        self.name_helpers_anew();
        self.alphabet.spellings.fill(None);
        self
    }

    /// The places of the `kept` helpers, in the order of the written rules that they are parts of.
    fn helpers_by_owner(&self, kept: &FixedBitSet) -> Vec<usize> {
        let is_helper = |at: &usize| *at != 0 && self.rules[*at].origin.rule().is_none();
        let mut helpers: Vec<usize> = kept.ones().filter(is_helper).collect();
        helpers.sort_by_key(|at| self.rules[*at].origin.owner);
        helpers
    }

    /// The new number of each rule. A helper that goes has that of the top, as nothing uses it.
    fn ids_in_written_order(&self, helpers: &[usize]) -> Vec<NonterminalId> {
        let place = |rule: &PlainRule| {
            rule.origin
                .rule()
                .map_or(NonterminalId::TOP, Self::place_of)
        };
        let mut new_ids: Vec<NonterminalId> = self.rules.iter().map(place).collect();
        for (new_place, at) in (self.first_helper()..).zip(helpers) {
            debug_assert!(self.rules[*at].origin.role.barred().is_none());
            new_ids[*at] = NonterminalId::at(new_place);
        }
        new_ids
    }

    /// Puts the `kept` rules at their new numbers. Any other written rule stands there as removed.
    fn move_rules(&mut self, new_ids: &[NonterminalId], kept: &FixedBitSet, helpers: usize) {
        let mut rules = vec![self.rules[0].clone()];
        rules.extend(self.written.rules().map(|(id, rule)| removed(id, rule)));
        // These only hold the helpers' places.
        rules.resize(rules.len() + helpers, self.rules[0].clone());
        for (at, rule) in self.rules_mut().drain(..).enumerate().skip(1) {
            if kept[at] {
                rules[new_ids[at].index()] = rule;
            }
        }
        for symbol in symbols_mut(&mut rules) {
            if let Symbol::Nonterminal(id) = symbol {
                *id = new_ids[id.index()];
            }
        }
        self.lowered = rules.len();
        self.rules = rules;
    }

    /// Frees the names of the helpers that have gone, and keeps the others clear of written ones.
    fn name_helpers_anew(&mut self) {
        self.names = Names::of(self.written.rules().map(|(_, rule)| rule));
        let first = self.first_helper();
        for rule in &mut self.rules[first..] {
            rule.name = self.names.fresh(&rule.name);
        }
    }

    /// Its place in written order, after the top and the written rules.
    fn first_helper(&self) -> usize {
        1 + self.written.rules().len()
    }

    /// The number of a written rule, in a grammar that is [in written order](Self::in_written_order).
    pub fn place_of(written: RuleId) -> NonterminalId {
        NonterminalId::at(written.index() + 1)
    }

    /// The `listed` rules, and the helpers for their groups and loops.
    fn parts_of(&self, listed: &[RuleId]) -> FixedBitSet {
        let is_listed: FixedBitSet = listed.iter().map(|id| id.index()).collect();
        let is_owned = |rule: &PlainRule| is_listed.contains(rule.origin.owner.index());
        let roots = self
            .rules()
            .filter(|(_, rule)| rule.origin.rule().is_some() && is_owned(rule));
        let children = self.cfg().children();
        let mut parts = children.reachable(roots.map(|(id, _)| id.index()));
        for (id, rule) in self.rules() {
            if !is_owned(rule) {
                parts.remove(id.index());
            }
        }
        parts
    }
}

fn symbols_mut(rules: &mut [PlainRule]) -> impl Iterator<Item = &mut Symbol> {
    let alternatives = rules.iter_mut().flat_map(|rule| &mut rule.alternatives);
    alternatives.flat_map(|own| &mut own.symbols)
}

fn removed(id: RuleId, rule: &Rule) -> PlainRule {
    PlainRule {
        name: rule.name.clone(),
        origin: Origin {
            role: Role::Rule(id),
            owner: id,
            span: rule.name_span,
        },
        standing: Standing::Removed,
        alternatives: Vec::new(),
    }
}
