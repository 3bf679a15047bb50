//! A diagnostic's help as data, for a front end that can act on it and has no flags to advise.

use super::words::visible;
use super::{Diagnostic, Span};

/// What stands in for a diagnostic's `help` in an editor.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Hint {
    /// What is left to say beside the fixes.
    advice: Option<String>,
    /// The likeliest is the first.
    fixes: Vec<Fix>,
}

/// One change that may mend a fault. Notations, switches and rules go by their names.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fix {
    /// Writes `text` in the place of `span`, which may be empty.
    Write {
        span: Span,
        text: String,
    },
    /// Changes a misspelt name at each of its uses.
    Rename {
        uses: Vec<Span>,
        wrong: String,
        right: String,
    },
    /// Makes a terminal of a name, at each of these uses.
    Quote {
        uses: Vec<Span>,
        name: String,
    },
    /// Begins a rule for the name that is used at `span`.
    Define {
        span: Span,
        name: String,
    },
    /// Makes a token of a name that is not defined.
    MakeToken(String),
    /// Gives a regex to a token that has none.
    GiveTexts(String),
    Assume(String),
    ReadAs(&'static str),
    ChooseNotation,
    /// `None` leaves the start rule to the grammar.
    StartFrom(Option<String>),
}

impl Fix {
    pub fn rename(uses: Vec<Span>, wrong: &str, right: &str) -> Self {
        Self::Rename {
            uses,
            wrong: wrong.to_owned(),
            right: right.to_owned(),
        }
    }
}

impl Diagnostic {
    /// Adds a fix. An editor then shows the fixes and the advice, and not the help.
    pub fn fix(mut self, fix: Fix) -> Self {
        self.hint.get_or_insert_default().fixes.push(fix);
        self
    }

    /// Sets what an editor says in the place of the help.
    pub fn advice(mut self, advice: impl Into<String>) -> Self {
        self.hint.get_or_insert_default().advice = Some(advice.into());
        self
    }

    pub fn fixes(&self) -> &[Fix] {
        self.hint.as_ref().map_or(&[], |hint| &hint.fixes)
    }

    /// Like [`Self::summary`], but with no word of a flag or of what a fix does.
    pub fn plain_summary(&self) -> String {
        match self.hint.as_ref().map(|hint| &hint.advice) {
            Some(Some(advice)) => visible(&format!("{}; {advice}", self.message)),
            Some(None) => visible(&self.message),
            None => self.summary(),
        }
    }
}
