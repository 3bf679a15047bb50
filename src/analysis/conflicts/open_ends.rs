//! The regexes that can either end or go on, where what follows them comes next.
//!
//! In `/a|ab/ 'b'?`, a parser that has read `a` and sees `b` does not know whose it is.

use std::collections::BTreeMap;

use fixedbitset::FixedBitSet;

use super::Conflict;
use super::overlap::Overlaps;
use crate::analysis::sets::Sets;
use crate::grammar::{ExprKind, NonterminalId, Role, Rule, RuleId, Symbol, Terminal};
use crate::source::Span;

pub fn find(sets: &Sets<'_>, overlaps: &Overlaps, rules: &[NonterminalId]) -> Vec<Conflict> {
    let plain = &sets.plain;
    // For the place of each regex, the terminals after it that it can run into.
    let mut run_into: BTreeMap<(RuleId, Span), FixedBitSet> = BTreeMap::new();
    for id in rules {
        let rule = plain.rule(*id);
        let owner = rule.origin.owner;
        for alternative in &rule.alternatives {
            sets.visit_followers(*id, &alternative.symbols, |symbol, after| {
                if let Symbol::Terminal(regex) = symbol
                    && overlaps.has_several_ends(regex.index())
                {
                    let terminal = plain.cfg().terminal(regex);
                    let span = first_use(terminal, plain.written().rule(owner), alternative.span);
                    let is_entered = |next: &usize| overlaps.runs_into(regex.index(), *next);
                    let entered = run_into.entry((owner, span)).or_default();
                    entered.extend(after.ones().filter(is_entered));
                }
            });
        }
    }
    run_into.retain(|_, entered| !entered.is_clear());
    let conflict = |((rule, span), entered)| Conflict {
        rule,
        role: Role::Pattern,
        span,
        alternatives: Vec::new(),
        terminals: sets.terminals(entered),
        involves_follow: true,
    };
    run_into.into_iter().map(conflict).collect()
}

/// Where `regex` is first written in the part of `rule` that is `within`, or else that whole part.
fn first_use(regex: &Terminal, rule: &Rule, within: Span) -> Span {
    let mut first = None;
    rule.walk(|expr| {
        if let (ExprKind::Pattern(written), Terminal::Pattern(wanted)) = (&expr.kind, regex)
            && written == wanted
            && within.range().contains(&expr.span.range().start)
        {
            first.get_or_insert(expr.span);
        }
    });
    first.unwrap_or(within)
}
