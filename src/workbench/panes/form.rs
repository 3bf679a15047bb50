//! A sentential form on the screen. It wraps, and scrolls to the place where the steps are.

use std::collections::VecDeque;
use std::ops::Range;

use ratatui::layout::Rect;

use crate::source::words::clipped;
use crate::tree::{FormSymbol, Shape};
use crate::workbench::editor::{Cursor, Decoration, Editor};
use crate::workbench::model::{Derived, Progress};
use crate::workbench::surface::Surface;
use crate::workbench::theme::Role;

/// Of a huge form, so many symbols are kept on either side of the step. They fill a screen.
const MOST_SYMBOLS_A_SIDE: usize = 1_000;
/// A terminal, or what is skipped before it, is cut to this many characters, which fill a pane.
const LONGEST_TEXT: usize = 1_000;

pub struct SententialForm {
    view: Editor,
    roles: Vec<(Range<usize>, Role)>,
}

impl SententialForm {
    /// With the text's own spaces, as in `12 * (‹term› + ‹term›)`. The nonterminal that the next
    /// step rewrites is marked.
    pub fn in_text(progress: Progress<'_>) -> Self {
        let Derived { tree, steps } = progress.derived;
        let next = (progress.taken < steps.len()).then(|| steps.node(progress.taken));
        let mut text = String::new();
        let mut roles = Vec::new();
        let mut last_end = None;
        for symbol in symbols_near_step(progress) {
            let bytes = tree.bytes(symbol.node);
            if !bytes.is_empty() {
                let skipped = last_end.and_then(|end| tree.text().get(end..bytes.start));
                text += &clipped(skipped.unwrap_or(""), LONGEST_TEXT);
                last_end = Some(bytes.end);
            }
            let Some(name) = tree.name_of(symbol.node).filter(|_| symbol.is_nonterminal) else {
                text += &clipped(tree.text_of(symbol.node), LONGEST_TEXT);
                continue;
            };
            let start = text.len();
            text += &format!("‹{name}›");
            let is_next = next == Some(symbol.node);
            let role = if is_next { Role::Mark } else { Role::Rule };
            roles.push((start..text.len(), role));
        }
        Self::new(&text, roles, text.len())
    }

    /// As a textbook writes it, with a space between any two symbols. If it is the current form,
    /// what the last step has written is marked. Only a form with no symbol is `ε`.
    pub fn spaced(progress: Progress<'_>, is_current: bool) -> Self {
        let tree = progress.derived.tree;
        let rewritten = progress.rewritten().filter(|_| is_current);
        let fresh = rewritten.map_or(0..0, |node| node..tree.after(node));
        let mut words = Vec::new();
        let mut place_of_fresh = 0;
        for symbol in symbols_near_step(progress) {
            let role = match symbol {
                _ if fresh.contains(&symbol.node) => Role::Mark,
                _ if symbol.is_nonterminal => Role::Rule,
                _ => Role::Literal,
            };
            let word = symbol.written(tree);
            if !word.is_empty() {
                words.push((role, clipped(&word, LONGEST_TEXT).to_string()));
            }
            if symbol.node < fresh.start {
                place_of_fresh = words.len();
            }
        }
        Self::of_words(&words, place_of_fresh)
    }

    /// Neighbours in one role make one stretch, so a mark has no gaps. The last step was
    /// taken after the first `before_step` words.
    fn of_words(words: &[(Role, String)], before_step: usize) -> Self {
        let mut text = String::new();
        let mut roles: Vec<(Range<usize>, Role)> = Vec::new();
        for (role, word) in words {
            if !text.is_empty() {
                text.push(' ');
            }
            let start = text.len();
            text += word;
            match roles.last_mut() {
                Some((bytes, last_role)) if last_role == role => bytes.end = text.len(),
                _ => roles.push((start..text.len(), *role)),
            }
        }
        let spaced_length = |(_, word): &(Role, String)| word.len() + 1;
        let place: usize = words[..before_step].iter().map(spaced_length).sum();
        Self::new(&text, roles, place.min(text.len()))
    }

    /// It scrolls to its mark, or if it has none, to the byte `place`.
    fn new(text: &str, roles: Vec<(Range<usize>, Role)>, place: usize) -> Self {
        let mut view = Editor::new(if text.is_empty() { "ε" } else { text }, None);
        let mark = roles.iter().find(|(_, role)| *role == Role::Mark);
        let shown = mark.map_or(place, |(bytes, _)| bytes.start);
        view.select(Cursor::at(shown));
        Self { view, roles }
    }

    /// The rows that it takes in so many columns, but no more than `most`.
    pub fn height(&mut self, columns: usize, most: usize) -> usize {
        self.view.height(columns, most)
    }

    pub fn fit(&mut self, area: Rect) {
        self.view.fit(area);
    }

    pub fn draw(&self, surface: &mut Surface<'_>) {
        let theme = surface.canvas.theme;
        let decoration = |(bytes, role): &(Range<usize>, Role)| Decoration {
            bytes: bytes.clone(),
            style: theme.style(*role),
            sign: None,
        };
        let marks: Vec<Decoration> = self.roles.iter().map(decoration).collect();
        self.view.draw(&mut surface.canvas, &marks, false);
        self.view.draw_scroll_position(surface);
    }
}

/// The symbols of the form, but of a huge one only those about the last step.
fn symbols_near_step(progress: Progress<'_>) -> VecDeque<FormSymbol> {
    let Derived { tree, steps } = progress.derived;
    let rewritten = progress.rewritten().unwrap_or(0);
    let mut rest = steps.form(tree, progress.taken).peekable();
    let mut symbols = VecDeque::new();
    while let Some(symbol) = rest.next_if(|symbol| symbol.node < rewritten) {
        if symbols.len() == MOST_SYMBOLS_A_SIDE {
            symbols.pop_front();
        }
        symbols.push_back(symbol);
    }
    symbols.extend(rest.take(MOST_SYMBOLS_A_SIDE));
    symbols
}
