//! The normal form of Roberts and Griffith, in which equal structure is written equally.
//!
//! Each rule is a concatenation of symbols, or a set of single symbols. No rule refers to another
//! of its own form, none is a single symbol, and no two have the same right side. So
//! `s: 'a' 'b' | 'c'` becomes `s: s_a | 'c'` with `s_a: 'a' 'b'`. The `passes` are repeated until
//! none changes anything.

mod body;
mod changes;
mod departures;
mod passes;
mod table;

pub use changes::{Change, Steps};
pub use departures::{Departure, DepartureKind, departures};

use self::changes::Recorder;
use self::table::RuleTable;
use super::convert::{Gaps, Purpose, adapt, conflicts, letters, precedence, recursion};
use super::draft::Rewritten;
use crate::grammar::{Case, Level, Terminal};
use crate::notation::Notation;
use crate::recognize::Recognizer;
use crate::source::{Budget, Diagnostic, Limit};

/// All rounds together may go over as many symbols as this many rounds at the limit on size do.
const ROUNDS_AT_THE_LIMIT: usize = 30;

/// Which rules of a grammar with a lexer are normalized.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    ParserRules,
    AllRules,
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
    let has_lexer = recognizer.cfg.level == Level::Tokens;
    let gaps = if has_lexer && scope == Scope::AllRules {
        Gaps::Dropped
    } else {
        Gaps::Kept
    };
    let keeps_lexer = has_lexer && gaps == Gaps::Kept && target.has_lexer();
    let rules_before = recognizer
        .grammar
        .rules()
        .filter(|(_, rule)| rule.is_syntax() || (!keeps_lexer && !rule.alternatives.is_empty()))
        .count();

    let mut draft = adapt(recognizer, target, Purpose::Normalizing(gaps), budget)?;
    precedence::remove(&mut draft, recognizer);
    let mut table = RuleTable::new(draft);
    let changes = run_passes(&mut table, steps, budget)?;
    let rules_after = table.live().count();
    let mut draft = table.into_draft();
    recursion::note_if_refused(&mut draft, target);
    letters::check(&draft, target)?;
    conflicts::leave_open(&mut draft, target, budget)?;
    Ok(Normalization {
        rewritten: draft.finish(),
        rules_before,
        rules_after,
        changes,
    })
}

fn run_passes(
    table: &mut RuleTable<'_>,
    steps: Steps,
    budget: &Budget,
) -> Result<Vec<Change>, Diagnostic> {
    let mut recorder = Recorder::new(table, steps);
    run_round(table, passes::FIRST, 0, &mut recorder)?;
    let mut work = 0;
    for round in 1.. {
        let has_changed = run_round(table, passes::REPEATED, round, &mut recorder)?;
        let size = table.size();
        work += size;
        budget.check(Limit::NormalSymbols, size.max(work / ROUNDS_AT_THE_LIMIT))?;
        if !has_changed {
            break;
        }
    }
    Ok(recorder.finish())
}

/// Says whether any of the passes changed anything.
fn run_round(
    table: &mut RuleTable<'_>,
    passes: &[passes::Pass],
    round: usize,
    recorder: &mut Recorder,
) -> Result<bool, Diagnostic> {
    let mut has_changed = false;
    for pass in passes {
        let before = table.bodies.clone();
        (pass.run)(table)?;
        if table.bodies != before {
            has_changed = true;
            recorder.note(table, *pass, round);
        }
    }
    Ok(has_changed)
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
