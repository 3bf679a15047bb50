//! What ANTLR checks once all names are known: that the lexer can give each token.

use rustc_hash::FxHashSet;

use crate::grammar::{Alternative, Command, Grammar, RuleId, RuleKind};
use crate::source::{Diagnostic, Span};

/// A name in a parser rule.
struct NameUse {
    rule: RuleId,
    span: Span,
}

pub fn check(grammar: &Grammar) -> Vec<Diagnostic> {
    let given = tokens_given_to_parser(grammar);
    let mut warnings = Vec::new();
    let mut reported = FxHashSet::default();
    for NameUse { rule, span } in uses_in_parser_rules(grammar) {
        if given.contains(&rule) || reported.contains(&rule) {
            continue;
        }
        if let Some(warning) = never_seen(grammar, rule) {
            warnings.push(warning.at(span));
            reported.insert(rule);
        } else if grammar.rule(rule).name_span == span {
            // Only this use declares the token, and resolving its name has reported that.
            reported.insert(rule);
        }
    }
    let set_by_commands = types_set_by_commands(grammar);
    for (id, token) in grammar.rules() {
        let has_no_text = token.kind == RuleKind::Declared && !set_by_commands.contains(&id);
        if has_no_text && !reported.contains(&id) {
            let warning = Diagnostic::warning(format!("the token `{}` has no rule", token.name));
            warnings.push(warning.at(token.name_span).help("give it a lexer rule"));
        }
    }
    warnings
}

/// The warning for a parser rule's use of a lexer rule that gives it no token.
fn never_seen(grammar: &Grammar, id: RuleId) -> Option<Diagnostic> {
    let rule = grammar.rule(id);
    let (what, help) = match rule.kind {
        RuleKind::Syntax | RuleKind::Declared => return None,
        RuleKind::Fragment => ("a fragment", "remove `fragment` from its rule"),
        RuleKind::Token(_) => (
            "skipped, hidden or given another type",
            "remove it here, or remove its command",
        ),
    };
    let message = format!("the parser never sees `{}`, which is {what}", rule.name);
    Some(Diagnostic::warning(message).help(help))
}

fn uses_in_parser_rules(grammar: &Grammar) -> Vec<NameUse> {
    let mut uses = Vec::new();
    for (_, parser_rule) in grammar.rules().filter(|(_, rule)| rule.is_syntax()) {
        parser_rule.walk(|expr| {
            if let Some(rule) = expr.as_rule() {
                let span = expr.span;
                uses.push(NameUse { rule, span });
            }
        });
    }
    uses
}

/// Each alternative of a token, with that token.
fn token_alternatives(grammar: &Grammar) -> impl Iterator<Item = (RuleId, &Alternative)> {
    grammar
        .rules()
        .filter(|(_, rule)| matches!(rule.kind, RuleKind::Token(_)))
        .flat_map(|(id, rule)| rule.alternatives.iter().map(move |own| (id, own)))
}

fn tokens_given_to_parser(grammar: &Grammar) -> FxHashSet<RuleId> {
    token_alternatives(grammar)
        .filter_map(|(token, alternative)| alternative.yields(token))
        .collect()
}

/// Each `T` of a `-> type(T)`.
fn types_set_by_commands(grammar: &Grammar) -> FxHashSet<RuleId> {
    let mut types = FxHashSet::default();
    for (_, alternative) in token_alternatives(grammar) {
        for command in &alternative.commands {
            if let Command::Type(token) = command {
                types.insert(*token);
            }
        }
    }
    types
}
