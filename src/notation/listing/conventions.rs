//! What students must be told beside the rules: the key depends on it, and no rule says it.

use crate::grammar::{ExprKind, Grammar, Level, Rule, Whitespace};
use crate::notation::Notation;

const SPACES_ARE_SKIPPED: &str = "Spaces may stand between symbols, and at either end of a text.";

/// Sentences on the tokens that have no rule in the file, and on where spaces may stand.
pub fn conventions(grammar: &Grammar) -> Option<String> {
    let tokens = grammar.supplied_tokens.iter();
    let mut sentences: Vec<String> = tokens
        .map(|token| what_matches(grammar, grammar.rule(*token)))
        .collect();
    sentences.extend(where_spaces_stand(grammar));
    (!sentences.is_empty()).then(|| sentences.join(" "))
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
