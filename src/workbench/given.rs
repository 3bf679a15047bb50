//! The declarations that a text is evaluated with.
//!
//! They come from several lists: those that were on the screen with the text, and the workbook's.
//! An earlier list wins, and a later one only adds names.

use crate::meaning::{Meaning, Scope};
use crate::source::words::clipped;

/// More than a pane shows of one declaration.
const MOST_CHARACTERS: usize = 500;

#[derive(Default)]
pub struct Given {
    declarations: Vec<Declaration>,
    pub scope: Scope,
}

struct Declaration {
    text: String,
    /// The names that it adds. It has none if it gives a name another value.
    names: Vec<String>,
}

impl Given {
    /// A faulty declaration is passed over. The form reports those of the workbook.
    pub fn new(meaning: &Meaning, lists: &[Vec<String>]) -> Self {
        let mut given = Self::default();
        for list in lists {
            let is_first = given.declarations.is_empty();
            for text in list {
                if is_first || given.texts().all(|known| known != text) {
                    given.add(meaning, text, is_first);
                }
            }
        }
        given
    }

    /// Declarations that have not been read yet, and so all count as used.
    pub fn unread(texts: &[String]) -> Self {
        let unread = |text: &String| Declaration {
            text: text.clone(),
            names: Vec::new(),
        };
        Self {
            declarations: texts.iter().map(unread).collect(),
            scope: Scope::default(),
        }
    }

    fn add(&mut self, meaning: &Meaning, text: &str, may_replace: bool) {
        let mut scope = self.scope.clone();
        let declared = meaning.declare_in(&mut scope, text);
        let all = scope.iter().map(|(name, _)| name);
        let added = all.filter(|name| self.scope.get(name).is_none());
        let names: Vec<String> = added.map(str::to_owned).collect();
        if declared.is_ok() && (may_replace || !names.is_empty()) {
            let text = text.to_owned();
            self.declarations.push(Declaration { text, names });
            self.scope = scope;
        }
    }

    pub fn texts(&self) -> impl Iterator<Item = &String> {
        self.declarations.iter().map(|own| &own.text)
    }

    /// Those whose names `text` has, with all that they need in turn.
    pub fn used_by(&self, text: &str) -> Vec<String> {
        let mut users = vec![text];
        for own in self.declarations.iter().rev() {
            let is_used = |name: &String| users.iter().any(|user| has_word(user, name));
            if own.names.is_empty() || own.names.iter().any(is_used) {
                users.push(&own.text);
            }
        }
        let used = users[1..].iter().rev();
        used.map(|text| (*text).to_owned()).collect()
    }
}

/// It may find a word within a string or a hyphenated name, which only keeps a needless declaration.
fn has_word(text: &str, word: &str) -> bool {
    let is_letter = |c: char| c.is_alphabetic() || c == '_';
    text.match_indices(word).any(|(start, _)| {
        let goes_on = |c: char| is_letter(c) || c.is_ascii_digit();
        !text[..start].ends_with(is_letter) && !text[start + word.len()..].starts_with(goes_on)
    })
}

/// Each declaration on one line, with a comma after it unless it is closed or the last.
pub fn in_words(declarations: &[String]) -> Vec<String> {
    let in_words = |(at, text): (usize, &String)| {
        let lines: Vec<&str> = text.lines().map(str::trim).collect();
        let is_closed = text.ends_with(';') || text.starts_with('(');
        let is_last = at + 1 == declarations.len();
        let comma = if is_closed || is_last { "" } else { "," };
        clipped(&lines.join(" "), MOST_CHARACTERS) + comma
    };
    declarations.iter().enumerate().map(in_words).collect()
}
