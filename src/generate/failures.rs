//! Counts why runs gave no text, and says so if none did.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::mem::discriminant;

use super::plan::Plan;
use super::verify::RunFailure;
use super::writer::Clash;
use crate::grammar::{ModeId, TokenType};
use crate::recognize::Rejection;
use crate::source::words::{clipped, quoted};
use crate::source::{Budget, Diagnostic};

/// A refusal names this many causes. Rarer ones mostly follow from those.
const MOST_CAUSES: usize = 3;

/// A refusal shows this much of a rejected text, which keeps it to about one line.
const MOST_SHOWN: usize = 60;

/// How often each failure has come up.
#[derive(Default)]
pub struct FailureCounts(BTreeMap<RunFailure, usize>);

impl FailureCounts {
    /// All rejected texts count as one failure, which keeps the first of them as its example. So do
    /// all that do not run.
    pub fn add(&mut self, mut failure: RunFailure) {
        let is_alike = |known: &&RunFailure| discriminant(*known) == discriminant(&failure);
        if matches!(failure, RunFailure::Rejected(_) | RunFailure::Fails(_))
            && let Some(earlier) = self.0.keys().find(is_alike)
        {
            failure = earlier.clone();
        }
        *self.0.entry(failure).or_default() += 1;
    }

    /// Says that no text was found, with the commonest causes.
    pub fn diagnostic(&self, plan: &Plan, budget: &Budget) -> Diagnostic {
        let recognizer = &plan.recognizer;
        let mut failures: Vec<_> = self.0.iter().collect();
        failures.sort_by_key(|(_, count)| Reverse(**count));
        let causes: Vec<String> = failures
            .into_iter()
            .take(MOST_CAUSES)
            .map(|(failure, _)| explain(plan, failure, budget))
            .collect();
        let is_forbidden = |failure: &RunFailure| {
            matches!(failure, RunFailure::Excluded(_) | RunFailure::NotInPool(_))
        };
        let what = if self.0.keys().any(|own| matches!(own, RunFailure::Fails(_))) {
            "runs"
        } else if self.0.keys().any(is_forbidden) {
            "parses to a tree that is allowed"
        } else if recognizer.lexer.is_some() && recognizer.settled_rules().is_empty() {
            "survives the lexer"
        } else {
            "parses"
        };
        let start = recognizer.grammar.rule(recognizer.cfg.start);
        Diagnostic::error(format!("no text of `{}` was found that {what}", start.name))
            .at(start.name_span)
            .help(causes.join("; "))
    }
}

fn explain(plan: &Plan, failure: &RunFailure, budget: &Budget) -> String {
    match failure {
        RunFailure::Clash(clash) => explain_clash(plan, *clash),
        RunFailure::Rejected(text) => explain_rejection(plan, text, budget),
        RunFailure::Excluded(rule) => {
            let name = plan.quoted_name(*rule);
            format!("the first tree of the text has {name}, which is excluded")
        }
        RunFailure::NotInPool(rule) => {
            let name = plan.quoted_name(*rule);
            format!("the first tree of the text gives {name} a value that is not in its pool")
        }
        RunFailure::Fails(why) => format!("{why}; other pools may help, or ask for syntax only"),
        RunFailure::OtherTokens => "the text is read as other tokens than were written".to_owned(),
    }
}

fn explain_rejection(plan: &Plan, text: &str, budget: &Budget) -> String {
    if text.is_empty()
        && let Some(token) = empty_token(plan)
    {
        let name = plan.recognizer.grammar.show_token(token);
        return Rejection::empty_token_in_words(&name);
    }
    let shown = quoted(&clipped(text, MOST_SHOWN), '\'');
    match plan.recognizer.parse(text, budget) {
        Ok(Err(rejection)) => format!("{shown} is rejected: {}", rejection.diagnostic().summary()),
        _ => format!("{shown} is rejected"),
    }
}

/// The token that the lexer matches without reading anything, if there is one.
fn empty_token(plan: &Plan) -> Option<TokenType> {
    let lexer = plan.recognizer.lexer.as_ref()?;
    let dfa = &mut *plan.recognizer.dfa();
    let state = lexer.run(dfa, ModeId::default(), "");
    Some(lexer.own_type(dfa.accept(state)?.matcher))
}

fn explain_clash(plan: &Plan, clash: Clash) -> String {
    let show = |token: Option<TokenType>| match token {
        Some(token) => plan.recognizer.grammar.show_token(token),
        None if plan.pools.is_empty() => "a piece of the text".to_owned(),
        None => "a pool's value".to_owned(),
    };
    match clash {
        Clash::Fused(first, second) => format!(
            "{} and {} run together, and no skipped token parts them",
            show(first),
            show(second)
        ),
        Clash::Misread(token, other @ Some(_)) => {
            format!("the lexer reads {} as {}", show(token), show(other))
        }
        Clash::Misread(token, None) => {
            format!("the lexer does not read {} where it stands", show(token))
        }
        Clash::AfterEnd => "a token would have to follow EOF".to_owned(),
        Clash::Overrun => "a regex takes text that is meant for what follows it".to_owned(),
        Clash::Excepted => "an exception takes away every text that was tried".to_owned(),
        Clash::DeadEnd => "no alternative fits what is left of the bounds".to_owned(),
    }
}
