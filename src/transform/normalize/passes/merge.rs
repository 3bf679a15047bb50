//! `a: x | y` and `b: y | x` become one rule.
//!
//! Equal rules form a class, which is known by the first of them that is found.

use std::mem;

use rustc_hash::FxHashMap;

use super::{Pass, seniority};
use crate::grammar::plain::{PlainGrammar, Standing};
use crate::grammar::{NonterminalId, Symbol};
use crate::source::Diagnostic;
use crate::transform::normalize::nesting::{self, Key};
use crate::transform::rewriting::Rewriting;

pub const PASS: Pass = Pass {
    title: "merge rules with equal right sides",
    run,
};

fn run(rewriting: &mut Rewriting<'_>) -> Result<(), Diagnostic> {
    let plain = &mut rewriting.plain;
    let class_of = classes(plain);
    if class_of.iter().all(|(id, class)| id == class) {
        return Ok(());
    }
    let mut kept_of_class: FxHashMap<NonterminalId, NonterminalId> = FxHashMap::default();
    for (id, class) in &class_of {
        let kept = kept_of_class.entry(*class).or_insert(*id);
        if seniority(plain, *id) < seniority(plain, *kept) {
            *kept = *id;
        }
    }
    // The kept rule takes the alternatives of the first of its class, which is known to end without
    // the others.
    for (first, kept) in &kept_of_class {
        *plain.alternatives_mut(*kept) = mem::take(plain.alternatives_mut(*first));
    }
    let mut replacements = FxHashMap::default();
    for (id, class) in &class_of {
        let kept = kept_of_class[class];
        if kept != *id {
            plain.remove_rule(*id);
            replacements.insert(Symbol::Nonterminal(*id), Symbol::Nonterminal(kept));
        }
    }
    plain.substitute(&replacements);
    nesting::tidy_all(plain);
    Ok(())
}

/// The class of each rule. A rule is looked at after those that it uses, so that one pass merges
/// whole chains.
fn classes(plain: &PlainGrammar<'_>) -> FxHashMap<NonterminalId, NonterminalId> {
    let mut class_of_key: FxHashMap<Key, NonterminalId> = FxHashMap::default();
    let mut class_of: FxHashMap<NonterminalId, NonterminalId> = FxHashMap::default();
    for at in plain.references().targets_first() {
        let id = NonterminalId::at(at);
        let rule = plain.rule(id);
        if id == NonterminalId::TOP || rule.standing != Standing::Named {
            continue;
        }
        let class = |used| class_of.get(&used).copied().unwrap_or(used);
        let key = nesting::renamed_key(plain, &rule.alternatives, &class);
        let class = class_of_key.entry(key).or_insert(id);
        class_of.insert(id, *class);
    }
    class_of
}
