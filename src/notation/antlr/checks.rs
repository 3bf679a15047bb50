//! What ANTLR checks once all names are known.

use crate::grammar::{Command, Grammar, RuleKind};
use crate::source::Diagnostic;

pub fn check(grammar: &Grammar) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    let mut has_text: Vec<bool> = grammar
        .rules()
        .map(|(_, rule)| matches!(rule.kind, RuleKind::Token(_)))
        .collect();
    let mut is_seen = vec![false; has_text.len()];
    for (id, rule) in grammar
        .rules()
        .filter(|(_, rule)| matches!(rule.kind, RuleKind::Token(_)))
    {
        for alternative in &rule.alternatives {
            alternative
                .yields(id)
                .inspect(|token| is_seen[token.index()] = true);
            for command in &alternative.commands {
                if let Command::Type(token) = command {
                    has_text[token.index()] = true;
                }
            }
        }
    }
    // A token that is used but never declared was reported where it is used.
    let mut is_reported = vec![false; has_text.len()];
    for (_, rule) in grammar.rules().filter(|(_, rule)| rule.is_syntax()) {
        rule.walk(|expr| {
            let Some((id, token)) = expr.as_rule().map(|id| (id.index(), grammar.rule(id))) else {
                return;
            };
            let (what, help) = match token.kind {
                _ if is_seen[id] || is_reported[id] => return,
                RuleKind::Syntax => return,
                RuleKind::Declared => return is_reported[id] = token.name_span == expr.span,
                RuleKind::Fragment => ("a fragment", "remove `fragment` from its rule"),
                RuleKind::Token(_) => (
                    "skipped, hidden or given another type",
                    "remove it here, or remove its command",
                ),
            };
            is_reported[id] = true;
            let warning = Diagnostic::warning(format!(
                "the parser never sees `{}`, which is {what}",
                token.name
            ));
            diagnostics.push(warning.at(expr.span).help(help));
        });
    }
    for (id, token) in grammar
        .rules()
        .filter(|(_, rule)| rule.kind == RuleKind::Declared)
    {
        if !has_text[id.index()] && !is_reported[id.index()] {
            let warning = Diagnostic::warning(format!("the token `{}` has no rule", token.name));
            diagnostics.push(warning.at(token.name_span).help("give it a lexer rule"));
        }
    }
    diagnostics
}
