//! The normal form of Roberts and Griffith, in which equal structure is written equally.

mod check;
mod passes;
mod table;

pub use check::departures;
use passes::Pass;
use table::Table;

use super::convert::{Gaps, Purpose, Rewritten, adapt};
use crate::grammar::{Case, Level, Terminal};
use crate::notation::Notation;
use crate::recognize::Recognizer;
use crate::source::{Budget, Diagnostic, Limit};

/// Which rules of a grammar with a lexer are normalized.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    ParserRules,
    AllRules,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Steps {
    Recorded,
    Skipped,
}

/// What one pass changed.
#[derive(Clone, Debug)]
pub struct Change {
    pub pass: Pass,
    /// 0 for what comes before the passes that repeat.
    pub round: usize,
    pub removed: Vec<String>,
    pub added: Vec<String>,
    pub rules: usize,
}

#[derive(Debug)]
pub struct Normalization<'a> {
    pub rewritten: Rewritten<'a>,
    pub rules_before: usize,
    pub rules_after: usize,
    pub changes: Vec<Change>,
}

pub fn normalize<'a>(
    recognizer: &'a Recognizer,
    scope: Scope,
    target: Notation,
    steps: Steps,
    budget: &Budget,
) -> Result<Normalization<'a>, Diagnostic> {
    let (grammar, has_lexer) = (&*recognizer.grammar, recognizer.cfg.level == Level::Tokens);
    let gaps = if scope == Scope::AllRules && has_lexer {
        Gaps::Dropped
    } else {
        Gaps::Kept
    };
    let keeps_lexer = has_lexer && gaps == Gaps::Kept && target.has_lexer();
    let rules_before = grammar
        .rules()
        .filter(|(_, rule)| rule.is_syntax() || (!keeps_lexer && !rule.alternatives.is_empty()))
        .count();
    let mut draft = adapt(recognizer, target, Purpose::Normalizing(gaps), budget)?;
    draft.lose_precedence();
    let mut table = Table::new(draft);
    let (mut changes, mut shown) = (
        Vec::new(),
        (steps == Steps::Recorded).then(|| table.written_rules()),
    );
    let mut run = |table: &mut Table<'_>, pass: Pass, round: usize| {
        let has_changed = table.apply(pass)?;
        if let Some(before) = shown.as_mut().filter(|_| has_changed) {
            let after = table.shown_rules();
            let only_in = |one: &[String], other: &[String]| {
                let other: rustc_hash::FxHashSet<&String> = other.iter().collect();
                one.iter()
                    .filter(|rule| !other.contains(rule))
                    .cloned()
                    .collect::<Vec<_>>()
            };
            let change = Change {
                pass,
                round,
                removed: only_in(before, &after),
                added: only_in(&after, before),
                rules: after.len(),
            };
            changes
                .extend((!change.removed.is_empty() || !change.added.is_empty()).then_some(change));
            *before = after;
        }
        Ok::<_, Diagnostic>(has_changed)
    };
    run(&mut table, Pass::Expand, 0)?;
    run(&mut table, Pass::DropEndless, 0)?;
    let mut work = 0;
    for round in 1.. {
        let mut has_changed = false;
        for pass in Pass::REPEATED {
            has_changed |= run(&mut table, pass, round)?;
        }
        work += table.size();
        budget.check(Limit::NormalSymbols, table.size().max(work / 30))?;
        if !has_changed {
            break;
        }
    }
    let rules_after = table.live().count();
    let mut draft = table.into_draft();
    draft.note_refused_recursion(target);
    Ok(Normalization {
        rewritten: draft.finish(),
        rules_before,
        rules_after,
        changes,
    })
}

/// `[b]` and `'b'` are one terminal, as some notations cannot tell them apart.
fn canonical(terminal: Terminal) -> Terminal {
    match terminal {
        Terminal::Set(set) if set.len() == 1 => {
            Terminal::Literal(set.chars().collect(), Case::Sensitive)
        }
        other => other,
    }
}
