//! Writes `a - b` without the exception.
//!
//! `b` is regular, so it has an automaton (`automaton`). The rules of `a` are multiplied by it
//! (`product`): each becomes one rule for every two states that its texts lead between. `a - b` is
//! then those parts of `a` that lead from the first state to one in which `b` has not matched.

mod automaton;
mod product;

use rustc_hash::FxHashMap;

use self::automaton::{ExceptionAutomaton, FREE};
use self::product::{Passage, PathSymbol, Product};
use super::{Conversion, groups};
use crate::grammar::plain::names::Helper;
use crate::grammar::{Alternative, Expr, ExprKind, Rule, RuleId};
use crate::source::Stop;
use crate::transform::draft::{DraftGrammar, any_of, reference, sequence};
use crate::transform::loss::LossKind;

/// Nobody would read a larger result, so past this the exception is dropped with a warning.
const MOST_SYMBOLS: usize = 200_000;

pub fn expand(draft: &mut DraftGrammar<'_>, conversion: &Conversion<'_>) -> Result<(), Stop> {
    if conversion.keeps_exceptions() {
        return Ok(());
    }
    let first_exception = draft.next_id();
    give_each_a_rule(draft);
    // The right sides are read as they were written, and the left sides from the innermost out.
    let written = draft.rules.clone();
    let inner_first = draft.references().targets_first().into_iter();
    for id in inner_first
        .map(RuleId::at)
        .filter(|id| *id >= first_exception)
    {
        conversion.budget.poll()?;
        let exception = &written[id.index()].alternatives[0].items[0];
        let ExprKind::Except(item, unless) = &exception.kind else {
            continue;
        };
        let rules_before = draft.rules.len();
        let difference = subtract(draft, id, item, unless, &written);
        if difference.is_none() {
            draft.rules.truncate(rules_before);
            draft.lose(LossKind::Exception, Some(exception.span));
        }
        let body = difference.unwrap_or_else(|| Expr::clone(item));
        draft.rule_mut(id).alternatives = vec![Alternative::of(body)];
    }
    Ok(())
}

fn give_each_a_rule(draft: &mut DraftGrammar<'_>) {
    draft.rewrite(|draft, _, expr| {
        if let ExprKind::Except(item, unless) = &expr.kind {
            let kept = draft.first_word(item);
            let barred = draft.first_word(unless);
            let only = Alternative::of(expr.clone());
            expr.kind = ExprKind::Rule(draft.add(Helper::Except(&kept, &barred), vec![only]));
        }
    });
}

/// `item - unless`, which is the rule `own`. `None` if that is too large, or holds an exception
/// that is not yet written out.
fn subtract(
    draft: &mut DraftGrammar<'_>,
    own: RuleId,
    item: &Expr,
    unless: &Expr,
    written: &[Rule],
) -> Option<Expr> {
    let mut automaton = ExceptionAutomaton::new(written);
    let start = automaton.state_of(unless)?;
    let name = draft.rule(own).name.clone();
    let root = draft.add(&name, vec![Alternative::of(item.clone())]);
    let copies = copy_flat(draft, root);
    let product = Product::new(automaton, &draft.rules, root, start)?;

    let mut writer = ProductWriter {
        product,
        name,
        rules: FxHashMap::default(),
        unwritten: Vec::new(),
        symbols: 0,
    };
    // Where the exception can no longer match, the rules serve as they were written.
    for (original, copy) in copies {
        let passage = Passage {
            rule: copy,
            from: FREE,
            to: FREE,
        };
        writer.rules.insert(passage, original);
    }
    let passages = writer.product.unmatched_passages(root, start);
    let difference = any_of(passages.into_iter().map(|own| writer.refer(draft, own)));
    writer.write_all(draft)?;
    Some(difference)
}

/// Makes the newest rule, `root`, use copies of the rules beneath it, without groups or loops.
/// Gives the copy of each of those rules.
fn copy_flat(draft: &mut DraftGrammar<'_>, root: RuleId) -> FxHashMap<RuleId, RuleId> {
    let reached = draft.references().reachable([root.index()]);
    let mut copies = FxHashMap::default();
    for id in reached.ones().map(RuleId::at).filter(|id| *id != root) {
        let original = draft.rule(id).clone();
        copies.insert(id, draft.add(original.name, original.alternatives));
    }
    let new_rules = draft.ids_from(root);
    draft.rewrite_in(&new_rules, |_, _, expr| {
        if let ExprKind::Rule(rule) = &mut expr.kind {
            *rule = copies[rule];
        }
    });
    groups::flatten(draft, &new_rules);
    copies
}

/// Adds a rule to the draft for each passage of the product that is needed.
struct ProductWriter<'r> {
    product: Product<'r>,
    /// The new rules are all named after the exception.
    name: String,
    rules: FxHashMap<Passage, RuleId>,
    /// The passages whose rules have no alternatives yet.
    unwritten: Vec<Passage>,
    symbols: usize,
}

impl ProductWriter<'_> {
    fn refer(&mut self, draft: &mut DraftGrammar<'_>, passage: Passage) -> Expr {
        let rule = self.rules.entry(passage).or_insert_with(|| {
            self.unwritten.push(passage);
            draft.add(&self.name, Vec::new())
        });
        reference(*rule)
    }

    fn write_all(&mut self, draft: &mut DraftGrammar<'_>) -> Option<()> {
        while let Some(passage) = self.unwritten.pop() {
            let mut alternatives = Vec::new();
            for alternative in draft.rule(passage.rule).alternatives.clone() {
                let paths = self.product.paths(&alternative.items, passage.from)?;
                for path in paths.into_iter().filter(|path| path.end == passage.to) {
                    alternatives.push(self.alternative(draft, path.symbols)?);
                }
            }
            draft.rule_mut(self.rules[&passage]).alternatives = alternatives;
        }
        Some(())
    }

    fn alternative(
        &mut self,
        draft: &mut DraftGrammar<'_>,
        symbols: Vec<PathSymbol>,
    ) -> Option<Alternative> {
        self.symbols += symbols.len() + 1;
        if self.symbols >= MOST_SYMBOLS {
            return None;
        }
        let items = symbols.into_iter().map(|symbol| match symbol {
            PathSymbol::Terminal(expr) => expr,
            PathSymbol::Rule(passage) => self.refer(draft, passage),
        });
        Some(sequence(items))
    }
}
