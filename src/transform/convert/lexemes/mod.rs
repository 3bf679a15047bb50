//! What becomes of the lexemes of a grammar that skips spaces and has no lexer.
//!
//! They can stay lexemes, become `tokens`, or become ordinary rules with the spaces written out
//! around them. The first two read far better, but depend on how the result is read: a reader
//! finds lexemes by their looks, and a lexer may give one token the texts of another. So each is
//! tried, and holds only if the result passes the checks of `read_back`.

mod read_back;
mod tokens;

pub use read_back::is_faithful;
pub use tokens::add_lexer;

use super::{Conversion, GapHandling, spaces};
use crate::grammar::{Case, Expr, ExprKind, Layer, NonterminalId, Rule, RuleId};
use crate::recognize::Recognizer;
use crate::source::Stop;
use crate::transform::draft::{DraftGrammar, find_in};
use crate::transform::loss::LossKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LexemesBecome {
    /// The result skips spaces by itself.
    Lexemes,
    Tokens,
    OrdinaryRules,
}

/// The way that is worth a try before ordinary rules, if there is one.
pub fn better_way(conversion: &Conversion<'_>) -> Option<LexemesBecome> {
    let grammar = &conversion.recognizer.grammar;
    if !conversion.recognizer.lexemes.are_tokens() || conversion.gaps() == GapHandling::Dropped {
        return None;
    }
    let phrases = grammar.rules().filter(|(id, _)| !grammar.is_lexeme(*id));
    let mut phrases = phrases.map(|(_, rule)| rule);
    if conversion.target.has_lexer() {
        let can_be_written = conversion.is_writing() || conversion.target.forms.groups;
        let fits = can_be_written
            && phrases.all(tokens::has_only_tokens)
            && tokens::has_text_in_each(conversion.recognizer);
        return fits.then_some(LexemesBecome::Tokens);
    }
    // The passes of a normalization move symbols from rule to rule, whatever their layer.
    let fits = conversion.is_writing()
        && grammar.skipped.is_empty()
        && phrases.all(|rule| keeps_its_terminals(rule, conversion));
    fits.then_some(LexemesBecome::Lexemes)
}

/// Spaces would be skipped between the parts of anything that a later step takes apart.
fn keeps_its_terminals(phrase: &Rule, conversion: &Conversion<'_>) -> bool {
    let is_taken_apart = |expr: &Expr| match expr.kind {
        ExprKind::Pattern(_) => true,
        ExprKind::Except(..) => !conversion.keeps_exceptions(),
        _ => false,
    };
    phrase.case == Case::Sensitive && find_in(phrase, is_taken_apart).is_none()
}

/// Comes before any step that takes a terminal apart.
pub fn prepare(draft: &mut DraftGrammar<'_>, conversion: &Conversion<'_>) -> Result<(), Stop> {
    match conversion.lexemes {
        LexemesBecome::Lexemes => draft.skips_spaces = true,
        LexemesBecome::Tokens => tokens::prepare(draft, conversion)?,
        LexemesBecome::OrdinaryRules if conversion.has_lexemes_among_spaces() => {
            make_ordinary(draft, conversion);
        }
        LexemesBecome::OrdinaryRules => {}
    }
    Ok(())
}

fn make_ordinary(draft: &mut DraftGrammar<'_>, conversion: &Conversion<'_>) {
    let recognizer = conversion.recognizer;
    match conversion.gaps() {
        GapHandling::Kept => spaces::write_out(draft),
        GapHandling::Implied if !recognizer.lexemes.is_empty() => {
            draft.lose(LossKind::UnbrokenTokens(conversion.target), None);
        }
        GapHandling::Implied | GapHandling::Dropped => {}
    }
    let words = words_of_phrases(recognizer);
    if !words.is_empty() && conversion.gaps() == GapHandling::Kept {
        draft.lose(LossKind::WordEdges(words), None);
    }
    for rule in &mut draft.rules {
        rule.layer = Layer::Phrase;
    }
}

/// The lexemes that the start rule's phrases use, and that neither start nor end within a word.
fn words_of_phrases(recognizer: &Recognizer) -> Vec<RuleId> {
    let is_word = |id: &NonterminalId| recognizer.lexemes.is_word(*id);
    let words = recognizer
        .lexemes
        .tokens(&recognizer.cfg)
        .into_iter()
        .filter(is_word);
    let mut rules: Vec<RuleId> = words
        .map(|id| recognizer.cfg.nonterminal(id).owner)
        .collect();
    rules.sort_unstable();
    rules
}

/// Makes lexemes of the helpers that the steps so far have given to lexemes.
pub fn mark_helpers(draft: &mut DraftGrammar<'_>, conversion: &Conversion<'_>) -> Result<(), Stop> {
    if conversion.lexemes != LexemesBecome::OrdinaryRules {
        let is_lexeme = |at: &usize| draft.rules[*at].layer == Layer::Lexeme;
        let lexemes = (0..draft.rules.len()).filter(is_lexeme);
        for at in draft.references().reachable(lexemes).ones() {
            draft.rules[at].layer = Layer::Lexeme;
        }
    }
    Ok(())
}
