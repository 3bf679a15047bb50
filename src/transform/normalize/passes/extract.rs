//! `s: a (b | c)` becomes `s: a b_or_c`, with `b_or_c: b | c`.

use std::mem;

use super::Pass;
use crate::grammar::RuleId;
use crate::grammar::plain::names::{Helper, stem};
use crate::source::Diagnostic;
use crate::transform::normalize::body::{EMPTY, RuleBody};
use crate::transform::normalize::table::RuleTable;

pub const PASS: Pass = Pass {
    title: "move nested operators into rules of their own",
    run,
};

fn run(table: &mut RuleTable<'_>) -> Result<(), Diagnostic> {
    // New rules are added at the end, so they are reached too.
    let mut at = 0;
    while at < table.bodies.len() {
        extract_from(table, RuleId::at(at));
        at += 1;
    }
    Ok(())
}

fn extract_from(table: &mut RuleTable<'_>, owner: RuleId) {
    let Some(mut body) = table.bodies[owner.index()].take() else {
        return;
    };
    let is_choice = matches!(body, RuleBody::Choice(_));
    for part in body.parts_mut() {
        let name = match &*part {
            _ if part.is_symbol() => continue,
            RuleBody::Choice(options) => choice_name(table, part, options),
            _ => sequence_name(table, part, owner, is_choice),
        };
        let nested = mem::replace(part, EMPTY);
        *part = RuleBody::Rule(table.add(name, nested));
    }
    table.bodies[owner.index()] = Some(body);
}

fn choice_name(table: &RuleTable<'_>, choice: &RuleBody, options: &[RuleBody]) -> String {
    let first = table.first_word(choice);
    match options {
        [.., last] if *last == EMPTY => Helper::Optional(&first).to_string(),
        [last] | [_, last] => Helper::Either(&first, &table.first_word(last)).to_string(),
        _ => Helper::Either(&first, "other").to_string(),
    }
}

/// A sequence is named after its owner, and a symbol that tells it from that.
fn sequence_name(
    table: &RuleTable<'_>,
    sequence: &RuleBody,
    owner: RuleId,
    is_alternative: bool,
) -> String {
    let owner_name = stem(&table.draft.rule(owner).name);
    let first = table.first_word(sequence);
    match sequence.parts() {
        [.., RuleBody::Rule(last)] if is_alternative && *last == owner => {
            Helper::More(&owner_name).to_string()
        }
        _ if !owner_name.starts_with(&first) => Helper::Within(&owner_name, &first).to_string(),
        [_, second, ..] => Helper::Within(&owner_name, &table.first_word(second)).to_string(),
        _ => Helper::Part(&owner_name).to_string(),
    }
}
