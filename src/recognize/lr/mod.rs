//! Parsing as Bison's parser does, for a yacc grammar that has conflicts.
//!
//! Without conflicts, an LR parser and Earley's recognizer agree, and none of this is used.
//!
//! 1. `stack` is the parser itself. It gives the verdict and the first tree, in linear time.
//! 2. If it has made a default choice on the way, the text may have other trees. `graph` follows
//!    every choice that precedence leaves open, and makes a forest of them. For a `%glr-parser` it
//!    gives the verdict as well.
//! 3. If the text is rejected, `cause` finds out whether the rules alone would have gone on.
//!
//! `defaults` tells others where the parser makes default choices.

mod cause;
mod defaults;
mod graph;
mod stack;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use self::defaults::OpenConflicts;
use self::graph::Graph;
use self::stack::{Stack, TreeRecorder};
use super::ids::SlotId;
use super::lexer::Tokens;
use super::tables::Tables;
use super::{Parse, Recognizer, Verdict};
use crate::grammar::lr::{Action, Choices, Copies, LrRuleId, ParseTable};
use crate::grammar::{
    Cfg, Derivation, Grammar, Level, OperatorOrder, ParserKind, RuleId, TerminalId,
};
use crate::source::{Budget, Stop};

/// It works on the *plain* productions, which have one nonterminal for each rule. So do the
/// recognizer's `tables`, and the forests that are made here.
#[derive(Debug)]
pub struct LrParser {
    table: ParseTable,
    /// Whether it follows every open choice, as a `%glr-parser` does.
    is_general: bool,
    /// For each token type, its terminal if a rule has it.
    terminals: Vec<Option<TerminalId>>,
    /// For each production, its slot with the dot at the start.
    first_slots: Vec<SlotId>,
    /// The way to the recognizer's `cfg`, if precedence is built into that.
    copies: Option<Copies>,
    rules_in_conflict: BTreeSet<RuleId>,
    open_conflicts: OpenConflicts,
}

/// What comes at a position of a text. It is `None` where no rule can take that.
type Next = Option<TerminalId>;

impl LrParser {
    /// `None` unless the grammar has conflicts that are to be settled. If it has, `cfg` may be
    /// replaced by one with the same terminals, into which precedence is built.
    pub(super) fn new(
        grammar: &Grammar,
        cfg: &mut Cfg,
        tables: &Tables,
        budget: &Budget,
    ) -> Result<Option<Self>, Stop> {
        if grammar.semantics.operators != OperatorOrder::Declared || cfg.level != Level::Tokens {
            return Ok(None);
        }
        let table = ParseTable::new(grammar, cfg, budget)?;
        if table.conflicts.is_empty() {
            return Ok(None);
        }
        let is_general = grammar.precedence.parser == ParserKind::Glr;
        let mut parser = Self {
            is_general,
            terminals: terminals_by_type(grammar, cfg),
            first_slots: first_slots(cfg, tables),
            copies: None,
            rules_in_conflict: rules_in_conflict(&table, cfg, is_general),
            open_conflicts: OpenConflicts::of(&table, cfg),
            table,
        };
        if let Some((copied, copies)) = Copies::new(cfg, &parser.table) {
            *cfg = copied;
            parser.copies = Some(copies);
        }
        Ok(Some(parser))
    }

    pub(super) fn accepts(&self, tokens: &Tokens, budget: &Budget) -> Result<bool, Stop> {
        let input = self.input(tokens);
        let mut stack = Stack::new(&self.table, budget);
        let is_accepted = stack.read_all(&input, &mut ())? == input.len();
        if is_accepted || !(self.is_general && stack.has_chosen) {
            return Ok(is_accepted);
        }
        let mut graph = Graph::new(self, Choices::Open, budget);
        Ok(graph.read_all(&input)? == input.len())
    }

    pub(super) fn parse(
        &self,
        recognizer: &Recognizer,
        text: &str,
        tokens: Tokens,
        budget: &Budget,
    ) -> Result<Verdict, Stop> {
        let input = self.input(&tokens);
        let mut stack = Stack::new(&self.table, budget);
        let mut recorder = TreeRecorder::new(&self.table, &tokens.list, text.len());
        let read = stack.read_all(&input, &mut recorder)?;
        let first = (read == input.len()).then(|| recorder.into_derivation());
        if first.is_none() && !self.is_general {
            let fault = self.fault_of_stack(&input[..=read], budget)?;
            return Ok(Err(fault.into_rejection(recognizer, text, &tokens)));
        }
        let mut forest = None;
        if first.is_none() || stack.has_chosen {
            let mut graph = Graph::new(self, Choices::Open, budget);
            let read = graph.read_all(&input)?;
            if read < input.len() {
                let fault = self.fault_of_graph(graph, &input[..=read], budget)?;
                return Ok(Err(fault.into_rejection(recognizer, text, &tokens)));
            }
            forest = Some(graph.into_forest());
        }
        Parse::settled(text, tokens, first, forest, budget).map(Ok)
    }

    /// Turns a derivation of the plain productions into one of the recognizer's `cfg`.
    pub(super) fn translated(&self, cfg: &Cfg, mut derivation: Derivation) -> Derivation {
        if let Some(copies) = &self.copies {
            copies.translate(cfg, &mut derivation);
        }
        derivation
    }

    /// The tokens, and then the end mark unless the lexer gave up.
    fn input(&self, tokens: &Tokens) -> Vec<Next> {
        let kinds = tokens.list.iter().map(|token| token.kind);
        let mut input: Vec<Next> = kinds.map(|kind| self.terminals[kind.index()]).collect();
        input.push(
            tokens
                .unreadable
                .is_none()
                .then_some(self.table.grammar.end),
        );
        input
    }
}

impl Recognizer {
    /// The rules of a yacc grammar whose parser passes over some of their trees.
    pub fn settled_rules(&self) -> Vec<RuleId> {
        let rules = self.lr.iter().flat_map(|lr| &lr.rules_in_conflict);
        rules.copied().collect()
    }
}

fn terminals_by_type(grammar: &Grammar, cfg: &Cfg) -> Vec<Option<TerminalId>> {
    let mut terminals = vec![None; grammar.vocabulary().len()];
    for (at, terminal) in cfg.terminals.iter().enumerate() {
        if let Some(token) = terminal.sole_token() {
            terminals[token.index()] = Some(TerminalId::at(at));
        }
    }
    terminals
}

fn first_slots(cfg: &Cfg, tables: &Tables) -> Vec<SlotId> {
    let mut slots = vec![SlotId::default(); cfg.productions.len()];
    for (at, slot) in tables.slots.iter().enumerate() {
        if slot.dot == 0 {
            slots[slot.production.index()] = SlotId::at(at);
        }
    }
    slots
}

/// The rules that take part in a conflict of which some action is never taken.
fn rules_in_conflict(table: &ParseTable, cfg: &Cfg, is_general: bool) -> BTreeSet<RuleId> {
    let mut rules = BTreeSet::new();
    for conflict in table.conflicts.values() {
        if is_general && conflict.open == conflict.all {
            continue;
        }
        for action in &conflict.all {
            if let Action::Reduce(rule) = action {
                rules.extend(owner(table, cfg, *rule));
            }
        }
    }
    rules
}

/// The rule of the file that `rule` is a part of.
fn owner(table: &ParseTable, cfg: &Cfg, rule: LrRuleId) -> Option<RuleId> {
    // The rule of an action comes before that of the production which it stands in.
    let mut from_here = table.grammar.rules[rule.index()..].iter();
    let id = from_here.find_map(|own| own.production)?;
    Some(cfg.nonterminal(cfg.production(id).head).owner)
}
