//! Removes brackets: the needless ones, or all of them along with the loops.
//!
//! Flattened, `s: 'a' ('b' | 'c') d*` is `s: 'a' s_part d_list`, with `s_part: 'b' | 'c'` and
//! `d_list: d d_list | ε`.

use std::mem;

use rustc_hash::FxHashMap;

use super::Conversion;
use crate::grammar::plain::names::Helper;
use crate::grammar::{
    Alternative, Case, Expr, ExprKind, Layer, Level, Repeat, Rule, RuleId, Terminal,
};
use crate::source::Stop;
use crate::transform::draft::{DraftGrammar, reference, sequence};

pub fn splice(draft: &mut DraftGrammar<'_>, _: &Conversion<'_>) -> Result<(), Stop> {
    splice_everywhere(draft);
    Ok(())
}

/// Removes the brackets that hold just one sequence within another.
pub fn splice_everywhere(draft: &mut DraftGrammar<'_>) {
    for rule in &mut draft.rules {
        splice_rule(rule);
    }
}

fn splice_rule(rule: &mut Rule) {
    rule.rewrite(|expr| {
        if let ExprKind::Group(group) = &mut expr.kind {
            splice_choice(group);
        }
    });
    splice_choice(&mut rule.alternatives);
}

fn splice_choice(alternatives: &mut [Alternative]) {
    for alternative in alternatives {
        for item in mem::take(&mut alternative.items) {
            match item.kind {
                ExprKind::Group(mut group) if group.len() == 1 => {
                    alternative.items.append(&mut group[0].items);
                }
                _ => alternative.items.push(item),
            }
        }
    }
}

pub fn flatten_if_lacking(
    draft: &mut DraftGrammar<'_>,
    conversion: &Conversion<'_>,
) -> Result<(), Stop> {
    if conversion.is_writing() && !conversion.target.forms.groups {
        flatten(draft, &draft.order());
    }
    Ok(())
}

/// Gives each group and loop in `rules` a rule of its own. Equal loops over one symbol share one.
pub fn flatten(draft: &mut DraftGrammar<'_>, rules: &[RuleId]) {
    for id in rules {
        unwrap_sole_group(draft.rule_mut(*id));
    }
    let first_helper = draft.next_id();
    let mut loops = SharedLoops::default();
    draft.rewrite_in(rules, |draft, owner, expr| {
        let helper = match &expr.kind {
            ExprKind::Group(group) if group.len() != 1 => {
                let owner = draft.rule(owner).name.clone();
                draft.add(Helper::Part(&owner), group.clone())
            }
            ExprKind::Repeat(item, repeat, _) => loops.rule_for(draft, owner, item, *repeat),
            _ => return,
        };
        *expr = reference(helper);
    });
    for id in rules.iter().chain(&draft.ids_from(first_helper)) {
        splice_rule(draft.rule_mut(*id));
    }
}

/// `s: (a | b)` needs no helper, since it is `s: a | b`.
fn unwrap_sole_group(rule: &mut Rule) {
    if let [only] = &mut rule.alternatives[..]
        && let [item] = &mut only.items[..]
        && let ExprKind::Group(group) = &mut item.kind
    {
        rule.alternatives = mem::take(group);
    }
}

#[derive(PartialEq, Eq, Hash)]
enum LoopedSymbol {
    Terminal(Terminal),
    Rule(RuleId),
}

#[derive(Default)]
struct SharedLoops(FxHashMap<(LoopedSymbol, Repeat, bool), RuleId>);

impl SharedLoops {
    /// A lexeme shares no loop with a phrase that skips spaces between the rounds.
    fn rule_for(
        &mut self,
        draft: &mut DraftGrammar<'_>,
        owner: RuleId,
        item: &Expr,
        repeat: Repeat,
    ) -> RuleId {
        let terminal = Terminal::of(draft.origin, item, Level::Characters, Case::Sensitive);
        let symbol = match (terminal, item.as_rule()) {
            (Some(terminal), _) => LoopedSymbol::Terminal(terminal),
            (None, Some(rule)) => LoopedSymbol::Rule(rule),
            (None, None) => return add_loop(draft, item, repeat),
        };
        let is_in_lexeme = draft.skips_spaces && draft.rule(owner).layer == Layer::Lexeme;
        let shared = self.0.entry((symbol, repeat, is_in_lexeme));
        *shared.or_insert_with(|| add_loop(draft, item, repeat))
    }
}

/// The recursion is on the right, so that a top-down parser can run it.
fn add_loop(draft: &mut DraftGrammar<'_>, item: &Expr, repeat: Repeat) -> RuleId {
    let word = draft.first_word(item);
    let once = Alternative::of(item.clone());
    let again = sequence([item.clone(), reference(draft.next_id())]);
    match repeat {
        Repeat::Optional => draft.add(Helper::Optional(&word), vec![once, sequence([])]),
        Repeat::Star => draft.add(Helper::List(&word), vec![again, sequence([])]),
        Repeat::Plus => draft.add(Helper::List(&word), vec![again, once]),
    }
}
