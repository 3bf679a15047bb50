//! What was assumed of a grammar, in one line and as JSON.

use serde_json::{Value, json};

use crate::grammar::{Grammar, RuleId, Whitespace};
use crate::notation::{Habit, Readers, Reading, Switch};
use crate::source::words::listed;

/// How a grammar was read, where its text left a choice. A wrong choice may be why it has errors.
pub struct Assumed<'r> {
    reading: &'r Reading,
    /// The name of the start rule, if nobody has named it and it is not the first.
    start: Option<&'r str>,
}

/// One thing that was assumed.
pub struct Clause {
    pub words: String,
    pub remedy: Remedy,
}

/// What overrules an assumption.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Remedy {
    Switch(Switch),
    NameStart,
    CurrentReaders,
}

impl<'r> Assumed<'r> {
    /// `given_start` is the start rule that the user has named.
    pub fn of(reading: &'r Reading, given_start: Option<&str>) -> Self {
        let grammar = reading.grammar.as_deref();
        let start = grammar.filter(|_| given_start.is_none());
        Self {
            reading,
            start: start.and_then(surprising_start),
        }
    }

    /// Those that bear most on the language come first, as a screen may show only a few.
    pub fn clauses(&self) -> Vec<Clause> {
        let mut clauses = Vec::new();
        if self.reading.readers == Readers::Version1 {
            clauses.push(Clause {
                words: "read as in a version 1 workbook".to_owned(),
                remedy: Remedy::CurrentReaders,
            });
        }
        if let Some(start) = self.start {
            clauses.push(Clause {
                words: format!("the start rule is `{start}`"),
                remedy: Remedy::NameStart,
            });
        }
        let mut switches = self.reading.assumed.clone();
        switches.sort_by_key(|switch| match switch.habit {
            Habit::Spaces => 0,
            Habit::Lexemes => 1,
            Habit::BareWords | Habit::Letters => 2,
            _ => 3,
        });
        for switch in switches {
            clauses.push(Clause {
                words: self.in_words(switch),
                remedy: Remedy::Switch(switch.opposite()),
            });
        }
        clauses
    }

    fn in_words(&self, switch: Switch) -> String {
        let lexemes = self.lexemes();
        if switch.habit != Habit::Lexemes || !switch.is_on || lexemes.is_empty() {
            return switch.in_words().to_owned();
        }
        let names = listed(lexemes.iter().map(|name| format!("`{name}`")), "or");
        format!("no spaces within {names}")
    }

    /// The rules within which spaces are not skipped, where they otherwise are.
    fn lexemes(&self) -> Vec<&'r str> {
        match self.reading.grammar.as_deref() {
            Some(grammar) if skips_spaces(grammar) => names(grammar, &grammar.outer_lexemes()),
            _ => Vec::new(),
        }
    }

    /// For the command line. `None` if nothing was assumed.
    pub fn line(&self) -> Option<String> {
        let clauses = self.clauses();
        let mut parts = Vec::new();
        let mut has_switch = false;
        for Clause { words, remedy } in &clauses {
            has_switch |= matches!(remedy, Remedy::Switch(_));
            parts.push(match remedy {
                Remedy::Switch(switch) => format!("{words} ({switch})"),
                Remedy::NameStart => format!("{words} (--start)"),
                Remedy::CurrentReaders => format!("{words} (the workbench can change that)"),
            });
        }
        if has_switch {
            parts.push("`--assume` with a word in brackets says otherwise".to_owned());
        }
        (!parts.is_empty()).then(|| format!("assumed: {}", parts.join("; ")))
    }

    /// `null` for a grammar that could not be read.
    pub fn to_json(&self) -> Value {
        let Some(grammar) = &self.reading.grammar else {
            return Value::Null;
        };
        json!({
            "switches": self.reading.assumed,
            "skips_spaces": skips_spaces(grammar),
            "lexemes": self.lexemes(),
            "tokens": names(grammar, &grammar.supplied_tokens),
            "start": self.start,
            "readers": self.reading.readers,
            "summary": self.line(),
        })
    }
}

/// The default start rule, unless the file declares it or it is the first.
fn surprising_start(grammar: &Grammar) -> Option<&str> {
    let (first, _) = grammar.rules().find(|(_, rule)| rule.is_syntax())?;
    let start = grammar.default_start();
    let is_evident = grammar.declared_start.is_some() || start == first;
    (!is_evident).then(|| grammar.rule(start).name.as_str())
}

fn skips_spaces(grammar: &Grammar) -> bool {
    grammar.semantics.whitespace == Whitespace::Skipped
}

fn names<'g>(grammar: &'g Grammar, rules: &[RuleId]) -> Vec<&'g str> {
    let name = |id: &RuleId| grammar.rule(*id).name.as_str();
    rules.iter().map(name).collect()
}
