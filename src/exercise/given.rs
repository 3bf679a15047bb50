//! The declarations that an exercise's text runs with, and where they are shown.
//!
//! Those that all exercises of a page begin with stand once at its top. A format that asks each
//! question alone shows them with that.

use serde::{Deserialize, Serialize};
use unicode_width::UnicodeWidthStr;

use super::block::Block;
use super::item::Exercise;
use super::phrase::{Phrase, Style};

/// Longer declarations get a line each.
const MOST_COLUMNS_IN_ONE_LINE: usize = 70;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Given {
    declarations: Vec<Declaration>,
    /// How many of the first ones stand at the top of the page.
    shared: usize,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
struct Declaration {
    text: String,
    is_needed: bool,
}

impl Given {
    /// `needed` says for each of `texts` whether the exercise uses it.
    pub fn new(texts: &[String], needed: Vec<bool>) -> Self {
        let declaration = |(text, is_needed): (&String, bool)| Declaration {
            text: text.clone(),
            is_needed,
        };
        Self {
            declarations: texts.iter().zip(needed).map(declaration).collect(),
            shared: 0,
        }
    }

    pub fn needed(&self) -> Vec<&str> {
        needed_among(&self.declarations)
    }

    /// For a question that stands alone.
    pub fn alone(&self) -> Option<Block> {
        block("given ", &self.needed())
    }

    /// For a question on a page, which has the shared ones at its top.
    pub fn on_page(&self) -> Option<Block> {
        block(
            "given ",
            &needed_among(self.declarations.get(self.shared..)?),
        )
    }
}

fn needed_among(declarations: &[Declaration]) -> Vec<&str> {
    let needed = declarations.iter().filter(|own| own.is_needed);
    needed.map(|own| own.text.as_str()).collect()
}

/// Finds the declarations that all exercises of a `page` begin with.
pub fn share(page: &mut [Exercise]) {
    let [first, others @ ..] = &*page else { return };
    let in_common = |other: &Exercise| {
        let pairs = first.given.declarations.iter();
        let pairs = pairs.zip(&other.given.declarations);
        pairs.take_while(|(a, b)| a.text == b.text).count()
    };
    let shared = others.iter().map(in_common).min().unwrap_or(0);
    for exercise in page {
        exercise.given.shared = shared;
    }
}

/// The shared declarations that some exercise of a `page` uses.
pub fn at_top(page: &[Exercise]) -> Option<Block> {
    let first = &page.first()?.given;
    let is_needed = |at: usize| {
        let mut all = page.iter().filter_map(|own| own.given.declarations.get(at));
        all.any(|own| own.is_needed)
    };
    let shared = first.declarations.iter().take(first.shared).enumerate();
    let needed = shared.filter(|(at, _)| is_needed(*at));
    let texts: Vec<&str> = needed.map(|(_, own)| own.text.as_str()).collect();
    block("Given in all exercises: ", &texts)
}

fn block(lead: &str, texts: &[&str]) -> Option<Block> {
    let (first, others) = texts.split_first()?;
    let lead = Phrase::new(Style::Aside, lead);
    let columns: usize = texts.iter().map(|text| text.width()).sum();
    if columns > MOST_COLUMNS_IN_ONE_LINE && !others.is_empty() {
        let lines = texts.iter().map(|text| Phrase::new(Style::Code, text));
        return Some(Block::Phrases([lead].into_iter().chain(lines).collect()));
    }
    let mut line = lead.then(Style::Unbroken, first);
    for (before, text) in texts.iter().zip(others) {
        let ends_itself = before.ends_with(';') || before.starts_with('(');
        let gap = if ends_itself { "  " } else { ",  " };
        line = line.words(gap).then(Style::Unbroken, text);
    }
    Some(Block::Phrases(vec![line]))
}
