//! What students must be told beside the rules: the key depends on it, and no rule says it.

use std::collections::BTreeSet;

use crate::grammar::{Expr, ExprKind, Grammar, Level, OperatorOrder, Rule, Whitespace};
use crate::notation::{Notation, spaces};

const SPACES_ARE_SKIPPED: &str = "Spaces may stand between symbols, and at either end of a text.";

/// Sentences on the tokens that have no rule in the file, on those for the end of the text, and on
/// where spaces may stand.
pub fn conventions(grammar: &Grammar) -> Option<String> {
    let tokens = grammar.supplied_tokens.iter();
    let mut sentences: Vec<String> = tokens
        .map(|token| what_matches(grammar, grammar.rule(*token)))
        .collect();
    for name in end_tokens(grammar) {
        sentences.push(format!(
            "{name} stands for the end of the text, so texts and derivations leave it out."
        ));
    }
    if has_reserved_words(grammar) {
        sentences.push("A keyword is never an identifier.".to_owned());
    }
    sentences.extend(where_spaces_stand(grammar));
    (!sentences.is_empty()).then(|| sentences.join(" "))
}

/// What is said of a token that has no rule in the file covers this already.
fn has_reserved_words(grammar: &Grammar) -> bool {
    let is_written = |id| !grammar.supplied_tokens.contains(&id);
    let mut rules = grammar.rules();
    rules.any(|(id, rule)| spaces::has_reserved_words(rule) && is_written(id))
}

/// Such as `number is any text that matches /[0-9]+/, or is written "number".`
fn what_matches(grammar: &Grammar, token: &Rule) -> String {
    let mut ways = Vec::new();
    for alternative in &token.alternatives {
        let items = &alternative.items[..];
        ways.push(match items.first().map(|item| &item.kind) {
            Some(ExprKind::Literal(text)) if *text == token.name => {
                format!("is written \"{text}\"")
            }
            Some(ExprKind::Except(pattern, _)) => {
                let pattern = grammar.show_items(std::slice::from_ref(pattern));
                format!("is any text that matches {pattern} but a keyword or a token's name")
            }
            _ => format!("is any text that matches {}", grammar.show_items(items)),
        });
    }
    format!("The token {} {}.", token.name, ways.join(", or "))
}

/// The tokens of a yacc file that match the end of the text, though they are declared like others.
fn end_tokens(grammar: &Grammar) -> BTreeSet<String> {
    let mut names = BTreeSet::new();
    if grammar.semantics.operators != OperatorOrder::Declared {
        return names;
    }
    for (_, rule) in grammar.rules() {
        rule.walk(|expr| names.extend(end_token(grammar, expr)));
    }
    names
}

/// The reader makes each use of such a token a choice between the end and the token itself.
fn end_token(grammar: &Grammar, expr: &Expr) -> Option<String> {
    let ExprKind::Group(alternatives) = &expr.kind else {
        return None;
    };
    let [end, token] = &alternatives[..] else {
        return None;
    };
    let is_end = matches!(end.items.first()?.kind, ExprKind::Eof);
    is_end.then(|| grammar.show_items(&token.items))
}

fn where_spaces_stand(grammar: &Grammar) -> Option<String> {
    if grammar.semantics.whitespace != Whitespace::Skipped {
        return None;
    }
    let lexemes = grammar.outer_lexemes();
    if lexemes.is_empty() {
        return hides_skipping(grammar).then(|| SPACES_ARE_SKIPPED.to_owned());
    }
    let names: Vec<&str> = lexemes
        .iter()
        .map(|id| grammar.rule(*id).name.as_str())
        .collect();
    Some(format!(
        "Spaces may stand between symbols, but not within: {}.",
        names.join(", ")
    ))
}

/// Whether neither a lexer's rules nor the notation would tell a student that spaces are skipped.
fn hides_skipping(grammar: &Grammar) -> bool {
    let is_implied = Notation::of(grammar).semantics.whitespace == Whitespace::Skipped;
    !is_implied && grammar.level(grammar.default_start()) == Level::Characters
}
