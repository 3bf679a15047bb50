//! Makes token rules of the lexemes that phrases use, and fragments of the others.
//!
//! A lexer gives a keyword's text to the keyword alone. So where a lexeme has such a text too, the
//! parser rules get a choice in its place: `name_or_word: NAME | 'if'`.

use std::collections::BTreeSet;
use std::mem;

use fixedbitset::FixedBitSet;

use super::{Conversion, mark_helpers};
use crate::grammar::{
    Alternative, Case, Command, Expr, ExprKind, Layer, ModeId, Rule, RuleId, RuleKind, Terminal,
    Weight, Whitespace,
};
use crate::recognize::Recognizer;
use crate::source::{Span, Stop};
use crate::transform::convert::new_lexer::add_skipped_spaces;
use crate::transform::draft::{DraftGrammar, any_of, find_in, reference};
use crate::transform::loss::LossKind;

/// A set of up to this many characters, such as `[+-]`, is as well written as a choice of literals.
const MOST_LISTED_CHARACTERS: usize = 16;

/// Whether each terminal of a phrase can be a token as it stands.
pub fn has_only_tokens(phrase: &Rule) -> bool {
    let is_no_token = |expr: &Expr| match &expr.kind {
        ExprKind::Set(set) => set.len() > MOST_LISTED_CHARACTERS,
        ExprKind::Pattern(_) | ExprKind::Except(..) | ExprKind::AnyTokenBut(_) => true,
        _ => false,
    };
    phrase.case == Case::Sensitive && find_in(phrase, is_no_token).is_none()
}

/// Whether no lexeme of a phrase can be empty, and none is also skipped. The parser would see neither.
pub fn has_text_in_each(recognizer: &Recognizer) -> bool {
    let cfg = &recognizer.cfg;
    let nullable = cfg.deriving(Terminal::may_be_empty);
    let is_skipped = |id| {
        recognizer
            .grammar
            .skipped
            .contains(&cfg.nonterminal(id).owner)
    };
    let mut tokens = recognizer.lexemes.tokens(cfg).into_iter();
    tokens.all(|id| !nullable[id.index()] && !is_skipped(id))
}

fn rules_of(draft: &DraftGrammar<'_>, layer: Layer) -> Vec<RuleId> {
    let mut rules = draft.order();
    rules.retain(|id| draft.rule(*id).layer == layer);
    rules
}

/// The rules that those of `layer` refer to.
fn used_by(draft: &DraftGrammar<'_>, layer: Layer) -> FixedBitSet {
    let mut used = FixedBitSet::with_capacity(draft.rules.len());
    for id in rules_of(draft, layer) {
        used.extend(
            draft
                .rule(id)
                .references()
                .iter()
                .map(|other| other.index()),
        );
    }
    used
}

fn literal_of(alternative: &Alternative) -> Option<&String> {
    match &alternative.items[..] {
        [
            Expr {
                kind: ExprKind::Literal(text),
                ..
            },
        ] => Some(text),
        _ => None,
    }
}

pub fn prepare(draft: &mut DraftGrammar<'_>, conversion: &Conversion<'_>) -> Result<(), Stop> {
    let mut in_lexemes = used_by(draft, Layer::Lexeme);
    in_lexemes.extend(draft.origin.skipped.iter().map(|id| id.index()));
    let in_phrases = used_by(draft, Layer::Phrase);
    let mut tokens = Vec::new();
    for id in rules_of(draft, Layer::Lexeme) {
        let rule = draft.rule_mut(id);
        let is_literals = rule.case == Case::Sensitive
            && rule
                .alternatives
                .iter()
                .all(|own| literal_of(own).is_some());
        if in_phrases[id.index()] && is_literals && !in_lexemes[id.index()] {
            rule.layer = Layer::Phrase;
        } else if in_phrases[id.index()] {
            tokens.push(id);
        }
    }

    let mut words = list_literals(draft);
    for &id in tokens.iter().filter(|id| !in_lexemes[id.index()]) {
        words.extend(take_own_names(draft.rule_mut(id)));
    }
    let phrases = rules_of(draft, Layer::Phrase);
    let mut replacements: Vec<RuleId> = draft.ids_from(RuleId::default());
    for id in tokens {
        let mut token = id;
        if in_lexemes[id.index()] {
            let name = format!("{}_token", draft.rule(id).name);
            token = draft.add(name, vec![Alternative::of(reference(id))]);
        } else {
            drop_exceptions(draft.rule_mut(id), &words);
        }
        draft.rule_mut(token).layer = Layer::Lexeme;
        replacements[id.index()] = with_words(draft, conversion, id, token, &words)?;
    }
    draft.rewrite_in(&phrases, |_, _, expr| {
        if let ExprKind::Rule(id) = &mut expr.kind {
            *id = replacements[id.index()];
        }
    });
    draft.lose(LossKind::TouchingTokens(conversion.target), None);
    Ok(())
}

/// Turns the sets of the phrases into choices of literals, and returns all their literals.
fn list_literals(draft: &mut DraftGrammar<'_>) -> BTreeSet<String> {
    let mut words = BTreeSet::new();
    draft.rewrite_in(&rules_of(draft, Layer::Phrase), |_, _, expr| {
        match &expr.kind {
            ExprKind::Literal(text) => {
                words.insert(text.clone());
            }
            ExprKind::Set(set) => {
                words.extend(set.chars().map(String::from));
                *expr = any_of(set.chars().map(|c| Expr::literal(c, expr.span)));
            }
            _ => {}
        }
    });
    words
}

/// A token that had no rule also matches its own name, which may be a text of another token.
/// That name is taken out of it, to be a literal.
fn take_own_names(rule: &mut Rule) -> Vec<String> {
    let is_own_name = |own: &Alternative| {
        own.weight == Some(Weight::NEVER) && literal_of(own) == Some(&rule.name)
    };
    let names = rule.alternatives.extract_if(.., |own| is_own_name(own));
    names.map(|_| rule.name.clone()).collect()
}

/// The lexer keeps the literals out of a token by itself, so `name - ('if' | 'do')` is just `name`.
fn drop_exceptions(rule: &mut Rule, words: &BTreeSet<String>) {
    let is_word = |own: &Alternative| literal_of(own).is_some_and(|text| words.contains(text));
    for alternative in &mut rule.alternatives {
        if let [only] = &mut alternative.items[..]
            && let ExprKind::Except(item, unless) = &only.kind
            && let ExprKind::Group(barred) = &unless.kind
            && barred.iter().all(is_word)
        {
            *only = Expr::clone(item);
        }
    }
}

/// What the phrases use in place of `lexeme`: its `token`, or a choice of that and of those `words`
/// that are its texts too.
fn with_words(
    draft: &mut DraftGrammar<'_>,
    conversion: &Conversion<'_>,
    lexeme: RuleId,
    token: RuleId,
    words: &BTreeSet<String>,
) -> Result<RuleId, Stop> {
    let budget = conversion.budget;
    let mut alternatives = vec![Alternative::of(reference(token))];
    // The recognizer of the whole grammar has been made, so only a stop can be in the way here.
    let Ok(own) = Recognizer::new(conversion.recognizer.grammar.clone(), lexeme, budget) else {
        return budget.poll().map(|()| token);
    };
    for word in words {
        if own.accepts(word, budget)? {
            alternatives.push(Alternative::of(Expr::literal(word, Span::default())));
        }
    }
    if alternatives.len() == 1 {
        return Ok(token);
    }
    let name = format!("{}_or_word", draft.rule(lexeme).name.to_lowercase());
    Ok(draft.add(name, alternatives))
}

/// Comes after the steps that add helpers to the lexemes.
pub fn add_lexer(draft: &mut DraftGrammar<'_>, conversion: &Conversion<'_>) -> Result<(), Stop> {
    mark_helpers(draft, conversion)?;
    let in_phrases = used_by(draft, Layer::Phrase);
    for id in rules_of(draft, Layer::Lexeme) {
        draft.rule_mut(id).kind = if in_phrases[id.index()] {
            RuleKind::Token(ModeId::default())
        } else {
            RuleKind::Fragment
        };
    }
    let origin = draft.origin;
    for &id in &origin.skipped {
        let rule = draft.rule_mut(id);
        let alternatives = mem::take(&mut rule.alternatives);
        let mut only = Alternative::of(Expr::group(alternatives, Span::default()));
        only.commands.push(Command::Skip);
        rule.alternatives = vec![only];
        rule.kind = RuleKind::Token(ModeId::default());
    }
    if origin.semantics.whitespace == Whitespace::Skipped {
        add_skipped_spaces(draft);
    }
    Ok(())
}
