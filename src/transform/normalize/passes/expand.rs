//! Reads the rules into the table, without their options and loops.
//!
//! `x?` becomes `(x | ε)`, `x+` becomes `x x*`, and `x*` becomes a rule `R: x R | ε` that equal
//! loops share.

use std::mem;

use rustc_hash::FxHashMap;

use super::Pass;
use crate::grammar::plain::names::Helper;
use crate::grammar::{Alternative, Expr, ExprKind, Repeat, RuleId};
use crate::source::Diagnostic;
use crate::transform::normalize::body::{EMPTY, RuleBody};
use crate::transform::normalize::table::RuleTable;

pub const PASS: Pass = Pass {
    title: "write out ?, * and +",
    run,
};

/// `x+` writes `x` twice, so `+` within `+` would double at each level. A larger `x` gets a rule.
const LARGEST_COPIED_ROUND: usize = 50;

fn run(table: &mut RuleTable<'_>) -> Result<(), Diagnostic> {
    let mut expander = Expander {
        table,
        loops: FxHashMap::default(),
    };
    for id in expander.table.rules_in_scope() {
        let alternatives = mem::take(&mut expander.table.draft.rule_mut(id).alternatives);
        expander.table.bodies[id.index()] = Some(expander.choice(&alternatives, id));
    }
    Ok(())
}

struct Expander<'t, 'a> {
    table: &'t mut RuleTable<'a>,
    /// The rule of each loop, by the key of its round.
    loops: FxHashMap<RuleBody, RuleId>,
}

impl Expander<'_, '_> {
    fn choice(&mut self, alternatives: &[Alternative], owner: RuleId) -> RuleBody {
        let parts = alternatives.iter().map(|own| self.sequence(own, owner));
        let mut body = RuleBody::Choice(parts.collect());
        body.tidy();
        body
    }

    fn sequence(&mut self, alternative: &Alternative, owner: RuleId) -> RuleBody {
        let parts = alternative.items.iter().map(|item| self.expr(item, owner));
        let mut body = RuleBody::Sequence(parts.collect());
        body.tidy();
        body
    }

    fn expr(&mut self, expr: &Expr, owner: RuleId) -> RuleBody {
        let terminal = self.table.terminal(expr, owner);
        terminal.unwrap_or_else(|| match &expr.kind {
            ExprKind::Rule(rule) => RuleBody::Rule(*rule),
            ExprKind::Group(group) => self.choice(group, owner),
            ExprKind::Repeat(item, repeat, _) => {
                let round = self.expr(item, owner);
                self.repeat(round, *repeat)
            }
            // A leaf that means nothing on this level matches nothing.
            _ => RuleBody::Choice(Vec::new()),
        })
    }

    fn repeat(&mut self, mut round: RuleBody, repeat: Repeat) -> RuleBody {
        if repeat == Repeat::Optional {
            return RuleBody::Choice(vec![round, EMPTY]);
        }
        let key = round.key();
        let word = self.table.first_word(&round);
        if repeat == Repeat::Plus && round.size() > LARGEST_COPIED_ROUND {
            round = RuleBody::Rule(self.table.add(Helper::Item(&word), round));
        }
        let list = self.loops.entry(key).or_insert_with(|| {
            let itself = RuleBody::Rule(self.table.draft.next_id());
            let again = RuleBody::Sequence(vec![round.clone(), itself]);
            let body = RuleBody::Choice(vec![again, EMPTY]);
            self.table.add(Helper::List(&word), body)
        });
        if repeat == Repeat::Plus {
            RuleBody::Sequence(vec![round, RuleBody::Rule(*list)])
        } else {
            RuleBody::Rule(*list)
        }
    }
}
