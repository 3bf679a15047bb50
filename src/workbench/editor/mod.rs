//! A text editor with several cursors, colours, folds and undo.
//!
//! Every position is a byte offset into the text. Each file of this folder adds one job to
//! [`Editor`]. To show an editor, first [`Editor::fit`] it to an area, which wraps and scrolls it,
//! and then [`Editor::draw`] it, which changes nothing.

mod cursor;
mod draw;
mod edit;
mod find;
mod fold;
mod hanging;
mod history;
mod layout;
mod motion;
mod new_rule;

pub use cursor::Cursor;
pub use draw::Decoration;
pub use edit::Edit;
pub use find::Query;
pub use history::EditKind;
pub use layout::Hit;
pub use motion::Motion;

use ratatui::layout::Rect;

use crate::notation::highlight::{Highlighter, Syntax};
use history::History;
use layout::View;

pub struct Editor {
    text: String,
    /// They never overlap. The last is the main one, which the view follows.
    cursors: Vec<Cursor>,
    history: History,
    /// `None` for a text that is no grammar.
    highlighter: Option<Highlighter>,
    pub syntax: Syntax,
    /// Where each folded rule starts, in order.
    folds: Vec<usize>,
    view: View,
}

impl Editor {
    pub fn new(text: &str, highlighter: Option<Highlighter>) -> Self {
        Self {
            text: text.to_owned(),
            cursors: vec![Cursor::default()],
            history: History::new(text),
            syntax: syntax_of(text, highlighter.as_ref()),
            highlighter,
            folds: Vec::new(),
            view: View::default(),
        }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn set_highlighter(&mut self, highlighter: Highlighter) {
        if self.highlighter.as_ref() != Some(&highlighter) {
            self.highlighter = Some(highlighter);
            self.refresh();
        }
    }

    fn is_grammar(&self) -> bool {
        self.highlighter.is_some()
    }

    /// Brings up to date all that depends on the text. A fold goes when its rule has gone.
    fn refresh(&mut self) {
        self.syntax = syntax_of(&self.text, self.highlighter.as_ref());
        self.folds.retain(|start| {
            let rule = self.syntax.rule_at(*start);
            rule.is_some_and(|rule| rule.head.start == *start)
        });
        self.view.forget_rows();
    }

    /// The line that `offset` is in.
    pub fn line_at(&self, offset: usize) -> &str {
        &self.text[self.line_start(offset)..self.line_end(offset)]
    }

    /// Where the text is drawn, beside the gutter.
    pub fn text_area(&self) -> Rect {
        self.view.text_area
    }

    fn line_start(&self, offset: usize) -> usize {
        self.text[..offset].rfind('\n').map_or(0, |at| at + 1)
    }

    fn line_end(&self, offset: usize) -> usize {
        self.text[offset..]
            .find('\n')
            .map_or(self.text.len(), |at| offset + at)
    }
}

/// A text that is no grammar has no colours.
fn syntax_of(text: &str, highlighter: Option<&Highlighter>) -> Syntax {
    match highlighter {
        Some(highlighter) => highlighter.syntax_of(text),
        None => Syntax::default(),
    }
}
