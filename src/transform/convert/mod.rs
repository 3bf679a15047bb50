//! Rewrites a grammar into the forms that another notation has, and notes what cannot be kept.
//!
//! A conversion is the list [`STEPS`]. Each step asks the target's descriptor whether it is needed,
//! so a new notation is a target without a change here.

mod case;
mod characters;
pub mod conflicts;
mod conversion;
mod counts;
mod declared_tokens;
mod empty_rules;
mod eof;
mod exceptions;
mod groups;
pub mod letters;
mod lexemes;
mod lexer_losses;
mod literals;
mod merged_lexer;
mod new_lexer;
mod nothing;
mod patterns;
mod pools;
pub mod precedence;
pub mod recursion;
mod sets;
mod skipped;
mod spaces;
mod weights;

pub use conversion::{Conversion, GapHandling, Purpose};

use self::lexemes::LexemesBecome;
use super::draft::{DraftGrammar, Rewritten};
use crate::notation::Notation;
use crate::recognize::Recognizer;
use crate::source::{Budget, Diagnostic, Stop};

type ConversionStep = fn(&mut DraftGrammar<'_>, &Conversion<'_>) -> Result<(), Stop>;

/// A step may make forms that a later one removes, but none that an earlier one has removed.
const STEPS: &[ConversionStep] = &[
    // Put all the rules on characters, with nothing implied.
    lexemes::prepare,
    case::spell_out,
    merged_lexer::merge,
    characters::keep_rules,
    precedence::drop_if_unshared,
    skipped::keep_meaning,
    // Write out the forms that the target lacks.
    patterns::expand,
    counts::expand,
    exceptions::expand,
    literals::split,
    letters::split,
    sets::expand,
    // Make up for what the target implies.
    spaces::keep_meaning,
    new_lexer::add,
    declared_tokens::flatten,
    pools::note_lost,
    weights::note_lost,
    // Tidy what the steps above have made.
    nothing::give_a_rule,
    groups::splice,
    lexemes::mark_helpers,
    groups::flatten_if_lacking,
    lexemes::mark_helpers,
];

/// In the place of [`STEPS`], where the tokens of a lexer become tokens that the target declares.
const STEPS_ON_TOKENS: &[ConversionStep] = &[
    precedence::drop_if_unshared,
    declared_tokens::name_terminals,
    declared_tokens::flatten,
    nothing::give_a_rule,
    groups::splice,
    groups::flatten_if_lacking,
];

/// In the place of [`STEPS`], where declared tokens become the rules of the target's lexer.
const STEPS_TO_LEXER_RULES: &[ConversionStep] = &[
    precedence::drop_if_unshared,
    counts::expand,
    weights::note_lost,
    nothing::give_a_rule,
    groups::splice,
];

pub fn convert<'a>(
    recognizer: &'a Recognizer,
    target: Notation,
    budget: &Budget,
) -> Result<Rewritten<'a>, Diagnostic> {
    let mut draft = adapt(recognizer, target, Purpose::Writing, budget)?;
    recursion::note_if_refused(&mut draft, target);
    if draft.origin.semantics.operators != target.semantics.operators {
        conflicts::leave_open(&mut draft, target, budget)?;
    }
    empty_rules::note_if_adjacent(&mut draft, target, budget)?;
    letters::check(&draft, target)?;
    Ok(draft.finish())
}

pub fn adapt<'a>(
    recognizer: &'a Recognizer,
    target: Notation,
    purpose: Purpose,
    budget: &Budget,
) -> Result<DraftGrammar<'a>, Stop> {
    let ordinary = Conversion {
        recognizer,
        target,
        purpose,
        lexemes: LexemesBecome::OrdinaryRules,
        budget,
    };
    if let Some(lexemes) = lexemes::better_way(&ordinary) {
        let better = Conversion {
            lexemes,
            ..ordinary
        };
        let draft = run_steps(recognizer, &better)?;
        if lexemes::is_faithful(&draft, &better)? {
            return Ok(draft);
        }
    }
    run_steps(recognizer, &ordinary)
}

fn run_steps<'a>(
    recognizer: &'a Recognizer,
    conversion: &Conversion<'_>,
) -> Result<DraftGrammar<'a>, Stop> {
    let mut draft = DraftGrammar::new(&recognizer.grammar, recognizer.cfg.start);
    let steps = if conversion.declares_source_tokens() {
        STEPS_ON_TOKENS
    } else if conversion.spells_declared_tokens() {
        STEPS_TO_LEXER_RULES
    } else if conversion.keeps_rules_as_written() {
        &[]
    } else {
        STEPS
    };
    for step in steps {
        step(&mut draft, conversion)?;
    }
    Ok(draft)
}
