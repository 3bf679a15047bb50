//! Makes each token rule a literal, a regex or just a name, and drops the rest of the lexer.

use std::collections::BTreeMap;

use super::regex::flat_terminal;
use super::skipped;
use crate::grammar::{Alternative, Command, ModeId, Rule, RuleId, RuleKind};
use crate::source::Stop;
use crate::transform::convert::Conversion;
use crate::transform::draft::DraftGrammar;
use crate::transform::loss::LossKind;

pub fn flatten(draft: &mut DraftGrammar<'_>, conversion: &Conversion<'_>) -> Result<(), Stop> {
    if !conversion.target.forms.only_declares_tokens {
        return Ok(());
    }
    let mut tokens = draft.order();
    tokens.retain(|id| !matches!(draft.rule(*id).kind, RuleKind::Syntax | RuleKind::Fragment));
    note_commands(draft, &tokens);
    let bodies = bodies_by_token(draft, &tokens);
    draft.roots.retain(|id| draft.rules[id.index()].is_syntax());
    skipped::keep_spaces(draft, &tokens, conversion.target);

    // One token may be a part of another, so all are read as they were.
    let written = draft.rules.clone();
    let mut textless = Vec::new();
    for (id, body) in bodies {
        conversion.budget.poll()?;
        let terminal = flat_terminal(&body, written[id.index()].case, &written);
        if terminal.is_none() && !body.is_empty() {
            textless.push(id);
        }
        let rule = draft.rule_mut(id);
        rule.kind = match terminal {
            Some(_) => RuleKind::Token(ModeId::default()),
            None => RuleKind::Declared,
        };
        rule.alternatives = Vec::from_iter(terminal.map(Alternative::of));
        draft.roots.push(id);
    }
    if let Some(first) = textless.first() {
        let span = draft.rule(*first).name_span;
        draft.lose(LossKind::TokenTexts(textless), Some(span));
    }
    Ok(())
}

fn note_commands(draft: &mut DraftGrammar<'_>, tokens: &[RuleId]) {
    for id in tokens {
        let rule = draft.rule(*id);
        let span = Some(rule.name_span);
        let has_more = rule
            .alternatives
            .iter()
            .any(|own| own.commands.contains(&Command::More));
        if matches!(rule.kind, RuleKind::Token(mode) if mode != ModeId::default()) {
            draft.lose(LossKind::OtherModes, span);
        } else if has_more {
            draft.lose(LossKind::MoreCommand, span);
        }
    }
}

/// For each token that the parser can see, the alternatives that make it in the default mode.
fn bodies_by_token(
    draft: &DraftGrammar<'_>,
    tokens: &[RuleId],
) -> BTreeMap<RuleId, Vec<Alternative>> {
    let mut bodies: BTreeMap<RuleId, Vec<Alternative>> = BTreeMap::new();
    for id in tokens {
        let rule = draft.rule(*id);
        if rule.alternatives.is_empty() {
            bodies.entry(*id).or_default();
        }
        for alternative in &rule.alternatives {
            let Some(token) = alternative.yields(*id) else {
                continue;
            };
            let body = bodies.entry(token).or_default();
            if rule.kind == RuleKind::Token(ModeId::default()) {
                body.push(alternative.clone());
            }
        }
    }
    // A parser rule may name a token that the lexer never gives it.
    let syntax = draft.rules.iter().filter(|rule| rule.is_syntax());
    for used in syntax.flat_map(Rule::references) {
        if !draft.rule(used).is_syntax() {
            bodies.entry(used).or_default();
        }
    }
    bodies
}
