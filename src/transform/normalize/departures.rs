//! Whether a grammar, as it is written, is in normal form.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::grammar::{Expr, Grammar, Rule, RuleId, RuleKind, Terminal};
use crate::notation::Notation;
use crate::source::Span;
use crate::transform::rewriting::{RuleScope, canonical};

/// One way in which a rule is not in normal form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Departure {
    pub rule: RuleId,
    pub kind: DepartureKind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DepartureKind {
    NestedOperator,
    /// It has several alternatives, and one of them has several symbols.
    MixedForm,
    SingleSymbol,
    RefersToOwnForm,
    RepeatedAlternative,
    SameRightSideAs(RuleId),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum RuleForm {
    Concatenation,
    Alternatives,
    Single,
    Mixed,
}

impl RuleForm {
    fn of(rule: &Rule) -> Self {
        match &rule.alternatives[..] {
            [only] if only.items.len() > 1 => Self::Concatenation,
            [_] => Self::Single,
            all if all.iter().all(|own| own.items.len() <= 1) => Self::Alternatives,
            _ => Self::Mixed,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum NumberedSymbol {
    Terminal(usize),
    Rule(RuleId),
}

/// The alternatives of a rule, in whatever order they were written.
type RightSide = BTreeSet<Vec<NumberedSymbol>>;

pub fn departures(grammar: &Grammar, start: RuleId, scope: RuleScope) -> Vec<Departure> {
    let pointer = start_pointer(grammar);
    let start = match pointer {
        Some((own, named)) if own == start => named,
        _ => start,
    };
    let mut checker = FormChecker {
        grammar,
        start,
        terminals: FxHashMap::default(),
        right_sides: FxHashMap::default(),
        found: Vec::new(),
    };
    for (id, rule) in grammar.rules() {
        let is_in_scope = scope == RuleScope::AllRules || grammar.level(id) == grammar.level(start);
        let is_pointer = pointer.is_some_and(|(own, _)| own == id);
        if is_in_scope && !is_pointer && rule.kind != RuleKind::Declared {
            checker.check(id);
        }
    }
    checker.found
}

/// A rule such as Lark's `start: sum`, which only says where to start, and the rule that it names.
fn start_pointer(grammar: &Grammar) -> Option<(RuleId, RuleId)> {
    let own = grammar.find(Notation::of(grammar).forms.start_name?).ok()?;
    let rule = grammar.rule(own);
    if RuleForm::of(rule) != RuleForm::Single {
        return None;
    }
    let named = rule.alternatives[0].items.first()?.as_rule()?;
    let is_used = grammar
        .references()
        .edges()
        .any(|(_, to)| to == own.index());
    (!is_used).then_some((own, named))
}

struct FormChecker<'g> {
    grammar: &'g Grammar,
    start: RuleId,
    terminals: FxHashMap<Terminal, usize>,
    /// The latest rule with each right side.
    right_sides: FxHashMap<RightSide, RuleId>,
    found: Vec<Departure>,
}

impl FormChecker<'_> {
    fn check(&mut self, id: RuleId) {
        let right_side = match self.right_side(id) {
            Ok(right_side) => right_side,
            Err(operator) => return self.depart(id, DepartureKind::NestedOperator, operator),
        };
        self.check_form(id, &right_side);
        let earlier = self.right_sides.insert(right_side, id);
        if let Some(earlier) = earlier {
            let span = self.grammar.rule(id).name_span;
            self.depart(id, DepartureKind::SameRightSideAs(earlier), span);
        }
    }

    fn check_form(&mut self, id: RuleId, right_side: &RightSide) {
        let grammar = self.grammar;
        let rule = grammar.rule(id);
        let form = RuleForm::of(rule);
        let items = rule.alternatives.iter().flat_map(|own| &own.items);
        let references: Vec<&Expr> = items
            .filter(|item| terminal(grammar, id, item).is_none())
            .collect();
        let has_same_form = |other: RuleId| RuleForm::of(grammar.rule(other)) == form;
        let mut to_rules = references.iter();
        let alike = to_rules.find(|item| item.as_rule().is_some_and(has_same_form));
        match (form, alike) {
            (RuleForm::Mixed, _) => self.depart(id, DepartureKind::MixedForm, rule.name_span),
            // A language of one terminal, or of the empty text, has no other way to be written.
            (RuleForm::Single, _) if id == self.start && references.is_empty() => {}
            (RuleForm::Single, _) => self.depart(id, DepartureKind::SingleSymbol, rule.name_span),
            (_, Some(alike)) => self.depart(id, DepartureKind::RefersToOwnForm, alike.span),
            _ if right_side.len() < rule.alternatives.len() => {
                self.depart(id, DepartureKind::RepeatedAlternative, rule.name_span);
            }
            _ => {}
        }
    }

    /// The error is the place of the first item that is no symbol.
    fn right_side(&mut self, id: RuleId) -> Result<RightSide, Span> {
        let mut right_side = RightSide::new();
        for alternative in &self.grammar.rule(id).alternatives {
            let items = alternative.items.iter();
            let symbols = items.map(|item| self.symbol(id, item).ok_or(item.span));
            right_side.insert(symbols.collect::<Result<_, _>>()?);
        }
        Ok(right_side)
    }

    fn symbol(&mut self, owner: RuleId, item: &Expr) -> Option<NumberedSymbol> {
        let Some(terminal) = terminal(self.grammar, owner, item) else {
            return item.as_rule().map(NumberedSymbol::Rule);
        };
        let next = self.terminals.len();
        let number = self.terminals.entry(canonical(terminal)).or_insert(next);
        Some(NumberedSymbol::Terminal(*number))
    }

    fn depart(&mut self, rule: RuleId, kind: DepartureKind, span: Span) {
        self.found.push(Departure { rule, kind, span });
    }
}

fn terminal(grammar: &Grammar, owner: RuleId, item: &Expr) -> Option<Terminal> {
    // A yacc file has this as one symbol.
    if item.as_end_token().is_some() {
        return Some(Terminal::Eof);
    }
    Terminal::of(
        grammar,
        item,
        grammar.level(owner),
        grammar.rule(owner).case,
    )
}
