//! Rules that the start rule never leads to, and tokens that no parser rule takes.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::Linted;
use crate::grammar::{Grammar, Level, Relation, Role, Rule, RuleId, RuleKind};
use crate::recognize::Recognizer;
use crate::source::{Diagnostic, DiagnosticKind, Fix, Severity, Stop};

pub fn check(linted: &Linted<'_>) -> Result<Vec<Diagnostic>, Stop> {
    let grammar = linted.grammar;
    let start = linted.recognizer.cfg.start;
    let has_lexer = grammar.level(start) == Level::Tokens;
    let is_token = |rule: &Rule| has_lexer && matches!(rule.kind, RuleKind::Token(_));

    let references = grammar.references();
    let reached = reached_from(start, grammar, &references);
    let used = used_rules(linted, &references);

    let mut found = Vec::new();
    for (id, rule) in grammar.own_rules() {
        let name = &rule.name;
        let finding = if is_token(rule) && !used[id.index()] && gives_only_itself(id, rule) {
            Diagnostic::note(format!("no parser rule uses the token `{name}`"))
                .help("a text that has it is rejected")
        } else if rule.kind == RuleKind::Declared || reached[id.index()] {
            continue;
        } else if used[id.index()] {
            let start = &grammar.rule(start).name;
            let message = format!("`{name}` is unreachable from the start rule, `{start}`");
            Diagnostic::warning(message).help("use it, or choose another start rule")
        } else {
            Diagnostic::warning(format!("`{name}` is unreachable: it is never used"))
                .help("use it, or remove it")
        };
        let mut finding = finding.of_kind(DiagnosticKind::Unreachable);
        if rule.is_syntax() {
            let fix = Fix::StartFrom(Some(name.clone()));
            finding = finding.advice("use it in a rule").fix(fix);
        }
        found.push(finding.at(rule.name_span));
    }
    Ok(found)
}

fn reached_from(start: RuleId, grammar: &Grammar, references: &Relation) -> FixedBitSet {
    // The lexer tries every token, whether or not the parser wants it.
    let has_lexer = grammar.level(start) == Level::Tokens;
    let rules = grammar.rules();
    let tokens = rules.filter(|(_, rule)| has_lexer && matches!(rule.kind, RuleKind::Token(_)));
    let roots = tokens.map(|(id, _)| id).chain([start]);
    let roots = roots.chain(grammar.skipped.iter().copied());
    references.reachable(roots.map(RuleId::index))
}

/// Makes a mere note of each rule that is unreachable only because the user has chosen another
/// start rule than the grammar's own.
pub fn excuse_chosen_start(findings: &mut [Diagnostic], recognizer: &Recognizer) {
    let grammar = &*recognizer.grammar;
    let own_start = grammar.default_start();
    if recognizer.cfg.start == own_start {
        return;
    }
    let reached = reached_from(own_start, grammar, &grammar.references());
    let excused = grammar.rules().filter(|(id, _)| reached[id.index()]);
    let excused: FxHashSet<_> = excused.map(|(_, rule)| rule.name_span).collect();
    for finding in findings {
        let is_excused = finding.span.is_some_and(|span| excused.contains(&span));
        if finding.kind == DiagnosticKind::Unreachable && is_excused {
            finding.severity = Severity::Note;
        }
    }
}

/// The rules that another names, and the tokens that it takes by their literal or by a wildcard.
fn used_rules(linted: &Linted<'_>, references: &Relation) -> FixedBitSet {
    let mut used = FixedBitSet::with_capacity(references.size());
    for (from, to) in references.edges() {
        if from != to {
            used.insert(to);
        }
    }
    for (_, rule) in linted.plain.rules() {
        if let Role::Token(token) = rule.origin.role
            && let Some(written) = linted.grammar.vocabulary().rule_of(token)
        {
            used.insert(written.index());
        }
    }
    used
}

/// Whether a token rule does nothing but give the parser its own token.
fn gives_only_itself(id: RuleId, rule: &Rule) -> bool {
    let mut alternatives = rule.alternatives.iter();
    alternatives.all(|own| own.yields(id) == Some(id) && own.commands.is_empty())
}
