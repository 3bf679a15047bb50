//! Rewrites a grammar into the forms that another notation has, and notes what cannot be kept.
//!
//! A conversion is the list [`STEPS`]. Each step names the [`Route`]s that it is on, and asks the
//! target's descriptor whether it is needed, so a new notation is a target without a change here.
//! The steps also run before every transformation, to fit the rules to its target.

mod case;
mod characters;
mod conflicts;
mod conversion;
mod counts;
mod declared_tokens;
mod empty_rules;
mod eof;
mod exceptions;
mod groups;
mod letters;
mod lexemes;
mod lexer_losses;
mod literals;
mod meaning;
mod merged_lexer;
mod new_lexer;
mod nothing;
mod patterns;
mod pools;
pub mod precedence;
mod recursion;
mod sets;
mod skipped;
mod spaces;
mod weights;

pub use conversion::{Conversion, GapHandling, Purpose};

use self::conversion::Route::{self, OnCharacters, ToDeclaredTokens, ToLexerRules};
use self::lexemes::LexemesBecome;
use super::draft::{DraftGrammar, Rewritten};
use crate::notation::Notation;
use crate::recognize::Recognizer;
use crate::source::{Budget, Diagnostic, Stop};

type ConversionStep = fn(&mut DraftGrammar<'_>, &Conversion<'_>) -> Result<(), Stop>;

const ALL_ROUTES: &[Route] = &[OnCharacters, ToDeclaredTokens, ToLexerRules];

/// Each step, with the routes that take it. A step may make forms that a later one removes, but
/// none that an earlier one has removed.
const STEPS: &[(ConversionStep, &[Route])] = &[
    // Put all the rules on characters, with nothing implied.
    (lexemes::prepare, &[OnCharacters]),
    (case::spell_out, &[OnCharacters]),
    (merged_lexer::merge, &[OnCharacters]),
    (characters::keep_rules, &[OnCharacters]),
    (precedence::drop_if_unshared, ALL_ROUTES),
    (skipped::keep_meaning, &[OnCharacters]),
    // Write out the forms that the target lacks.
    (patterns::expand, &[OnCharacters]),
    (counts::expand, &[OnCharacters, ToLexerRules]),
    (exceptions::expand, &[OnCharacters]),
    (literals::split, &[OnCharacters]),
    (letters::split, &[OnCharacters]),
    (sets::expand, &[OnCharacters]),
    // Make up for what the target implies.
    (spaces::keep_meaning, &[OnCharacters]),
    (new_lexer::add, &[OnCharacters]),
    (declared_tokens::name_terminals, &[ToDeclaredTokens]),
    (declared_tokens::flatten, &[OnCharacters, ToDeclaredTokens]),
    (pools::note_lost, &[OnCharacters]),
    (weights::note_lost, &[OnCharacters, ToLexerRules]),
    // Tidy what the steps above have made.
    (nothing::give_a_rule, ALL_ROUTES),
    (groups::splice, ALL_ROUTES),
    (lexemes::mark_helpers, &[OnCharacters]),
    (
        groups::flatten_if_lacking,
        &[OnCharacters, ToDeclaredTokens],
    ),
    (lexemes::mark_helpers, &[OnCharacters]),
];

pub fn convert<'a>(
    recognizer: &'a Recognizer,
    target: Notation,
    budget: &Budget,
) -> Result<Rewritten<'a>, Diagnostic> {
    let draft = adapt(recognizer, target, Purpose::Writing, budget)?;
    finish(draft, target, Purpose::Writing, budget)
}

/// The closing checks of a conversion or a transformation, on the rules as they will be written.
pub fn finish<'a>(
    mut draft: DraftGrammar<'a>,
    target: Notation,
    purpose: Purpose,
    budget: &Budget,
) -> Result<Rewritten<'a>, Diagnostic> {
    letters::check(&draft, target)?;
    meaning::keep_or_note_lost(&mut draft, target, purpose);
    recursion::note_if_refused(&mut draft, target);
    let keeps_precedence = purpose == Purpose::Writing
        && draft.origin.semantics.operators == target.semantics.operators;
    if !keeps_precedence {
        conflicts::leave_open(&mut draft, target, budget)?;
    }
    empty_rules::note_if_adjacent(&mut draft, target, budget)?;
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
    let Some(route) = conversion.route() else {
        return Ok(draft);
    };
    for (step, routes) in STEPS {
        if routes.contains(&route) {
            step(&mut draft, conversion)?;
        }
    }
    Ok(draft)
}
