//! What the user has said of a grammar to no effect.

use super::habit::{Habit, Switch};
use super::reading::{Options, Readers, Reading};
use super::registry::Notation;
use crate::grammar::{Grammar, Level, Lexing, Whitespace};
use crate::source::Diagnostic;
use crate::source::words::likely;

#[derive(Clone, Debug)]
pub struct Unheeded {
    pub subject: Said,
    why: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Said {
    Switch(Switch),
    Token(String),
}

impl Unheeded {
    /// Each switch and each token of `options` that has no bearing on the grammar.
    pub fn all(reading: &Reading, options: &Options) -> Vec<Self> {
        let Some(grammar) = &reading.grammar else {
            return Vec::new();
        };
        let mut switches = options.switches.clone();
        if options.whitespace == Some(Whitespace::Significant) {
            switches.insert(Habit::Spaces, false);
        }
        let mut all = Vec::new();
        for (habit, is_on) in switches {
            if let Some(why) = why_switch_is_idle(habit, reading, grammar) {
                all.push(Self {
                    subject: Said::Switch(Switch { habit, is_on }),
                    why: why.to_owned(),
                });
            }
        }
        for name in options.tokens.keys() {
            if let Some(why) = why_token_is_idle(name, grammar) {
                let subject = Said::Token(name.clone());
                all.push(Self { subject, why });
            }
        }
        all
    }

    pub fn note(&self) -> Diagnostic {
        let subject = match &self.subject {
            Said::Switch(switch) => format!("`{switch}`"),
            Said::Token(name) => format!("the token `{name}`"),
        };
        Diagnostic::note(format!("{subject} has no effect: {}", self.why))
    }
}

fn why_switch_is_idle(habit: Habit, reading: &Reading, grammar: &Grammar) -> Option<&'static str> {
    if habit == Habit::Spaces && !reading.notation.forms.only_declares_tokens {
        let has_lexer = grammar.level(grammar.default_start()) == Level::Tokens;
        return has_lexer.then_some("the grammar's lexer says what is skipped");
    }
    if reading.assumed.iter().any(|switch| switch.habit == habit) {
        return None;
    }
    Some(match reading.readers {
        Readers::Current => "nothing in this grammar depends on it",
        Readers::Version1 => "this workbook is read as in version 1, which assumes nothing",
    })
}

fn why_token_is_idle(name: &str, grammar: &Grammar) -> Option<String> {
    let has_lexer = grammar.semantics.lexing != Lexing::Scannerless;
    if has_lexer && !Notation::of(grammar).forms.only_declares_tokens {
        return Some("the grammar has a lexer, in which a token needs a rule".to_owned());
    }
    let supplied = &grammar.supplied_tokens;
    match grammar.find(name) {
        Ok(rule) if supplied.contains(&rule) => None,
        Ok(_) => Some("the grammar has a rule of that name".to_owned()),
        Err(_) => {
            let names = supplied.iter().map(|id| grammar.rule(*id).name.as_str());
            let why = "the grammar has no undefined name like it";
            Some(match likely(name, names) {
                Some(other) => format!("{why}; did you mean `{other}`?"),
                None => why.to_owned(),
            })
        }
    }
}
