//! Whether a result that keeps its lexemes, or makes tokens of them, is read as it is meant.

use super::{Conversion, LexemesBecome};
use crate::grammar::{CharSet, Expr, ExprKind, Grammar, Rule, RuleId, Spelling};
use crate::notation::{Options, Reading, read};
use crate::recognize::Recognizer;
use crate::recognize::lexer::MatcherId;
use crate::source::{SourceFile, Stop};
use crate::transform::draft::{DraftGrammar, Rewritten};
use crate::transform::loss::{Loss, LossKind};

pub fn is_faithful(draft: &DraftGrammar<'_>, conversion: &Conversion<'_>) -> Result<bool, Stop> {
    let Rewritten { document, losses } = draft.clone().finish();
    let is_avoidable = |loss: &Loss| {
        matches!(
            loss.kind,
            LossKind::SkippedTokens(_) | LossKind::TokenTexts(_)
        )
    };
    if losses.iter().any(is_avoidable) {
        return Ok(false);
    }
    let text = conversion.target.write(&document, "G", None).text;
    let options = Options {
        notation: Some(conversion.target),
        ..Options::default()
    };
    let reading = read(SourceFile::grammar("G", &text), &options, &Vec::new());
    let is_faithful = match (conversion.lexemes, &reading.grammar) {
        (_, None) => false,
        (LexemesBecome::Tokens, Some(_)) => has_distinct_tokens(&reading, conversion),
        (_, Some(grammar)) => has_same_layers(draft, &document.order, grammar),
    };
    conversion.budget.poll()?;
    Ok(is_faithful)
}

/// `grammar` is what has been read from the rules of `order`.
fn has_same_layers(draft: &DraftGrammar<'_>, order: &[RuleId], grammar: &Grammar) -> bool {
    if !grammar.skips_text() || grammar.rules().len() != order.len() {
        return false;
    }
    let is_character = characters(draft);
    let reached = draft.references().reachable([draft.start.index()]);
    let is_same = |(id, (_, read)): (&RuleId, (RuleId, &Rule))| {
        let rule = draft.rule(*id);
        rule.layer == read.layer
            || !reached[id.index()]
            || is_character[id.index()]
            || is_alias(rule)
    };
    order.iter().zip(grammar.rules()).all(is_same)
}

/// Whether a rule is nothing but the name of another.
fn is_alias(rule: &Rule) -> bool {
    match &rule.alternatives[..] {
        [only] => matches!(&only.items[..], [item] if item.as_rule().is_some()),
        _ => false,
    }
}

/// For each rule, whether it is a choice of single characters. Its layer then makes no difference.
fn characters(draft: &DraftGrammar<'_>) -> Vec<bool> {
    let mut is_character = vec![false; draft.rules.len()];
    for at in draft.references().targets_first() {
        let is_one = |item: &Expr| match &item.kind {
            ExprKind::Literal(text) => text.chars().count() == 1,
            ExprKind::Set(_) => true,
            ExprKind::Rule(id) => is_character[id.index()],
            _ => false,
        };
        let mut alternatives = draft.rules[at].alternatives.iter();
        is_character[at] = alternatives.all(|own| matches!(&own.items[..], [only] if is_one(only)));
    }
    is_character
}

/// Whether no token loses a text to another, except to a literal, which the parser rules allow for.
/// Nor may one start with a space, where a lexer skips those.
fn has_distinct_tokens(reading: &Reading, conversion: &Conversion<'_>) -> bool {
    let Ok(recognizer) = Recognizer::of(reading, None, conversion.budget) else {
        return false;
    };
    let Some(lexer) = &recognizer.lexer else {
        return false;
    };
    let grammar = &recognizer.grammar;
    let rule_of = |matcher: MatcherId| match grammar.vocabulary().spelling(lexer.own_type(matcher))
    {
        Spelling::Named(rule) => Some(grammar.rule(*rule)),
        Spelling::Literal(..) | Spelling::Set(..) => None,
    };
    let is_literal =
        |matcher: &MatcherId| rule_of(*matcher).is_none_or(|rule| rule.sole_literal().is_some());
    let is_skipped = |rule: &Rule| rule.alternatives.iter().any(|own| !own.commands.is_empty());
    let skips_spaces = conversion.recognizer.grammar.skipped.is_empty();
    let spaces = CharSet::spaces();
    let dfa = &mut *recognizer.dfa();
    lexer.matchers().all(|(matcher, ..)| {
        let Some(rivalry) = lexer.rivalry(dfa, matcher) else {
            return false;
        };
        if rule_of(matcher).is_some_and(is_skipped) {
            return skips_spaces
                || rivalry
                    .winners
                    .iter()
                    .all(|own| rule_of(*own).is_some_and(is_skipped));
        }
        let takes_space = skips_spaces && !rivalry.starts.intersection(&spaces).is_empty();
        !takes_space && rivalry.winners.iter().all(is_literal)
    })
}
