//! A line in which words and code alternate, and a part of the code can be marked.

use std::ops::Range;

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Style {
    Words,
    Code,
    /// Code that is not broken if it fits on a line of its own.
    Unbroken,
    /// Code that is underlined.
    Marked,
    /// Words that stand back from the rest.
    Aside,
    /// Words that stand out.
    Strong,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Run {
    pub style: Style,
    pub text: String,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Phrase {
    pub runs: Vec<Run>,
}

impl Phrase {
    pub fn new(style: Style, text: &str) -> Self {
        Self::default().then(style, text)
    }

    /// Words in which code stands between backticks. If those do not pair up, they are kept.
    pub fn of_sentence(sentence: &str) -> Self {
        if !sentence.matches('`').count().is_multiple_of(2) {
            return Self::new(Style::Words, sentence);
        }
        let styles = [Style::Words, Style::Code].into_iter().cycle();
        let runs = styles.zip(sentence.split('`'));
        runs.fold(Self::default(), |phrase, (style, text)| {
            phrase.then(style, text)
        })
    }

    pub fn with_mark(code: &str, marked: Range<usize>) -> Self {
        Self::new(Style::Code, &code[..marked.start])
            .then(Style::Marked, &code[marked.clone()])
            .then(Style::Code, &code[marked.end..])
    }

    pub fn then(mut self, style: Style, text: &str) -> Self {
        if !text.is_empty() {
            let text = text.to_owned();
            self.runs.push(Run { style, text });
        }
        self
    }

    pub fn words(self, text: &str) -> Self {
        self.then(Style::Words, text)
    }

    pub fn code(self, text: &str) -> Self {
        self.then(Style::Code, text)
    }

    pub fn and(mut self, more: Self) -> Self {
        self.runs.extend(more.runs);
        self
    }

    /// For a format without underlines, which gets brackets that no language has.
    pub fn plain(&self) -> String {
        self.runs.iter().map(Run::plain).collect()
    }
}

impl Run {
    pub fn plain(&self) -> String {
        match self.style {
            Style::Marked => format!("⟦{}⟧", self.text),
            _ => self.text.clone(),
        }
    }

    pub fn is_code(&self) -> bool {
        matches!(self.style, Style::Code | Style::Unbroken | Style::Marked)
    }
}
