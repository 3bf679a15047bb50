//! What was assumed of a grammar, in one line and as JSON.

use serde_json::{Value, json};

use crate::grammar::{Grammar, RuleId, Whitespace};
use crate::notation::{Habit, Readers, Reading, Switch};
use crate::source::words::listed;

/// How a usable grammar was read, where its text left a choice.
pub struct Assumed<'r> {
    reading: &'r Reading,
    grammar: &'r Grammar,
    /// The start rule, if nobody has named it and it is not the first.
    start: Option<RuleId>,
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
    pub fn of(reading: &'r Reading, given_start: Option<&str>) -> Option<Self> {
        let grammar = reading.grammar.as_deref()?;
        let is_open = given_start.is_none() && grammar.declared_start.is_none();
        let mut rules = grammar.rules();
        let first = rules.find(|(_, rule)| rule.is_syntax()).map(|(id, _)| id);
        let start = Some(grammar.default_start())
            .filter(|start| is_open && first.is_some_and(|first| first != *start));
        Some(Self {
            reading,
            grammar,
            start,
        })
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
                words: format!("the start rule is `{}`", self.grammar.rule(start).name),
                remedy: Remedy::NameStart,
            });
        }
        let mut switches = self.reading.assumed.clone();
        switches.sort_by_key(|switch| match switch.habit {
            Habit::Spaces => 0,
            Habit::Lexemes => 1,
            _ => 2,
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

    fn skips_spaces(&self) -> bool {
        self.grammar.semantics.whitespace == Whitespace::Skipped
    }

    /// The rules within which spaces are not skipped, where they otherwise are.
    fn lexemes(&self) -> Vec<&str> {
        if !self.skips_spaces() {
            return Vec::new();
        }
        let lexemes = self.grammar.outer_lexemes().into_iter();
        lexemes.map(|id| &*self.grammar.rule(id).name).collect()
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

    pub fn to_json(&self) -> Value {
        let grammar = self.grammar;
        let name = |id: &RuleId| &grammar.rule(*id).name;
        json!({
            "switches": self.reading.assumed,
            "skips_spaces": self.skips_spaces(),
            "lexemes": self.lexemes(),
            "tokens": Vec::from_iter(grammar.supplied_tokens.iter().map(name)),
            "start": self.start.as_ref().map(name),
            "readers": self.reading.readers,
            "summary": self.line(),
        })
    }
}
