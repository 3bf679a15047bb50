//! Tokens that the lexer never gives, because earlier rules take all their texts.

use super::Linted;
use crate::grammar::{Grammar, Spelling, TokenType};
use crate::recognize::lexer::Witness;
use crate::source::words::listed;
use crate::source::{Diagnostic, DiagnosticKind, Span, Stop};

const HELP: &str =
    "of two rules that match the same text, the earlier wins: move it up, or make it a fragment";

pub fn check(linted: &Linted<'_>) -> Result<Vec<Diagnostic>, Stop> {
    let Some(lexer) = &linted.recognizer.lexer else {
        return Ok(Vec::new());
    };
    let dfa = &mut *linted.recognizer.dfa();
    let mut found = Vec::new();
    for (matcher, token, _) in lexer.matchers() {
        linted.budget.poll()?;
        if let Witness::Shadowed(winners) = lexer.witness(dfa, matcher) {
            let winners: Vec<TokenType> = winners.iter().map(|own| lexer.own_type(*own)).collect();
            found.push(warning(linted.grammar, token, &winners));
        }
    }
    Ok(found)
}

fn warning(grammar: &Grammar, token: TokenType, winners: &[TokenType]) -> Diagnostic {
    let loser = name(grammar, token);
    let names = listed(winners.iter().map(|own| name(grammar, *own)), "and");
    let warning = Diagnostic::warning(format!("{loser} is always shadowed by {names}"))
        .of_kind(DiagnosticKind::Shadowed)
        .at(definition(grammar, token))
        .help(HELP);
    match winners.first() {
        Some(first) => warning.related(definition(grammar, *first), "this comes first"),
        None => warning,
    }
}

fn name(grammar: &Grammar, token: TokenType) -> String {
    match grammar.vocabulary().spelling(token) {
        Spelling::Named(rule) => format!("`{}`", grammar.rule(*rule).name),
        Spelling::Literal(..) | Spelling::Set(..) => grammar.show_token(token),
    }
}

fn definition(grammar: &Grammar, token: TokenType) -> Span {
    match grammar.vocabulary().spelling(token) {
        Spelling::Named(rule) => grammar.rule(*rule).name_span,
        Spelling::Literal(.., span) | Spelling::Set(_, span) => *span,
    }
}
