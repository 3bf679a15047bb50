//! What the components draw on, and the pieces that several of them draw alike.

use std::ops::Range;

use ratatui::layout::{Margin, Position, Rect};
use ratatui::style::Modifier;
use ratatui::widgets::{Block, BorderType, Widget};

use super::action::Action;
use super::paint::{Canvas, Line, below, indent, line, row, width, wrapped};
use super::theme::Role;

/// The panes, in the order in which the focus goes through them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pane {
    Grammar,
    Constraints,
    Expression,
    Tree,
    Inspector,
    /// It takes the whole screen in place of the others, and is not among [`Self::ALL`].
    Presentation,
}

impl Pane {
    pub const ALL: [Self; 5] = [
        Self::Grammar,
        Self::Constraints,
        Self::Expression,
        Self::Tree,
        Self::Inspector,
    ];

    pub fn next(self) -> Self {
        Self::ALL[(self as usize + 1) % Self::ALL.len()]
    }

    pub fn previous(self) -> Self {
        Self::ALL[(self as usize + Self::ALL.len() - 1) % Self::ALL.len()]
    }

    pub fn is_editor(self) -> bool {
        matches!(self, Self::Grammar | Self::Expression)
    }
}

/// What a part of the screen is to the mouse.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spot {
    Pane(Pane),
    /// The text of a pane's editor.
    Text,
    Action(Action),
    /// The name of a tab.
    Tab(usize),
    /// Something that the pane or tab numbers itself: a field, a node, a step or a test.
    Item(usize),
    /// The sign that folds an item.
    Fold(usize),
    /// An answer in a popup.
    Choice(usize),
    /// A click here does nothing, and leaves a popup open.
    Inert,
}

/// The spots of one drawing. Later ones lie over earlier ones.
#[derive(Default)]
pub struct Spots(Vec<(Rect, Spot)>);

impl Spots {
    pub fn add(&mut self, area: Rect, spot: Spot) {
        self.0.push((area, spot));
    }

    /// All that is at a position, from the top down.
    pub fn at(&self, position: Position) -> impl Iterator<Item = Spot> {
        let from_top = self.0.iter().rev();
        from_top
            .filter(move |(area, _)| area.contains(position))
            .map(|(_, spot)| *spot)
    }
}

/// All that a drawing gives.
pub struct Surface<'a> {
    pub canvas: Canvas<'a>,
    pub spots: Spots,
    /// Where the terminal's cursor goes, if it is to be shown.
    pub cursor: Option<Position>,
}

impl Surface<'_> {
    /// Draws a border, which is heavy for the focus, and a name on it. Returns the rest of the
    /// title's row.
    pub fn frame(&mut self, area: Rect, name: &str, has_focus: bool) -> Rect {
        let lines = if has_focus {
            BorderType::Thick
        } else {
            BorderType::Rounded
        };
        let border = if has_focus { Role::Focus } else { Role::Border };
        let style = self
            .canvas
            .theme
            .style(border)
            .remove_modifier(Modifier::BOLD);
        let block = Block::bordered().border_type(lines).border_style(style);
        block.render(area, self.canvas.buffer);
        let title = row(area, 0).inner(Margin::new(1, 0));
        if name.is_empty() {
            return title;
        }
        let role = if has_focus { Role::Focus } else { Role::Text };
        self.canvas.text(title, &format!(" {name} "), role)
    }

    /// Writes one of several names in a title, in brackets if it is the chosen one. Returns the
    /// room that it takes and the rest of the title.
    pub fn option(&mut self, title: Rect, name: &str, is_chosen: bool, role: Role) -> (Rect, Rect) {
        let text = if is_chosen {
            format!("[{name}]")
        } else {
            format!(" {name} ")
        };
        let rest = self.canvas.text(title, &text, role);
        (narrowed(title, rest.width.into()), rest)
    }

    /// Writes `line` at the right end of `area`, between spaces.
    pub fn right_aligned(&mut self, area: Rect, line: &Line) {
        let columns: usize = line.iter().map(|(_, text)| width(text)).sum();
        if columns == 0 {
            return;
        }
        let start = usize::from(area.width).saturating_sub(columns + 2);
        let rest = self.canvas.text(indent(area, start), " ", Role::Text);
        let rest = self.canvas.line(rest, line);
        if rest.width > 0 {
            self.canvas.text(rest, " ", Role::Text);
        }
    }

    /// Writes `line` into the bottom border of `area`.
    pub fn status(&mut self, area: Rect, line: &Line) {
        let bottom = row(area, usize::from(area.height).saturating_sub(1));
        self.right_aligned(bottom.inner(Margin::new(1, 0)), line);
    }

    /// Shows how far a list is scrolled, by a thumb on the border just right of `list`. The list
    /// has `rows` rows, and `top` is the first that is shown. One that fits has no thumb.
    pub fn scroll_position(&mut self, list: Rect, top: usize, rows: usize) {
        for at in thumb(list.height.into(), top, rows) {
            self.set_symbol(Position::new(list.right(), list.y + at as u16), "▐");
        }
    }

    /// The same for what scrolls sideways, on the border just beneath `window`.
    pub fn sideways_position(&mut self, window: Rect, left: usize, columns: usize) {
        for at in thumb(window.width.into(), left, columns) {
            self.set_symbol(Position::new(window.x + at as u16, window.bottom()), "▄");
        }
    }

    /// The cell keeps its style.
    fn set_symbol(&mut self, position: Position, symbol: &str) {
        if let Some(cell) = self.canvas.buffer.cell_mut(position) {
            cell.set_symbol(symbol);
        }
    }

    /// Greys out what has been drawn in `area`.
    pub fn dim(&mut self, area: Rect) {
        let style = self
            .canvas
            .theme
            .style(Role::Muted)
            .add_modifier(Modifier::DIM);
        self.canvas.buffer.set_style(area, style);
    }

    /// Draws as many of `lines` as fit.
    pub fn lines(&mut self, area: Rect, lines: &[Line]) {
        let rows = lines.iter().flat_map(|line| rows_of(line, area));
        for (at, line) in rows.take(area.height.into()).enumerate() {
            self.canvas.line(row(area, at), &line);
        }
    }
}

/// The cells of a thumb on a track as long as the window. Where there is room, it touches an end
/// of the track only if the window is at that end.
fn thumb(window: usize, start: usize, whole: usize) -> Range<usize> {
    if window == 0 || whole <= window {
        return 0..0;
    }
    let length = (window * window / whole).max(1);
    let travel = window - length;
    let last_start = whole - window;
    let first = match start {
        0 => 0,
        _ if start >= last_start => travel,
        _ => (start * travel / last_start).max(1).min(travel),
    };
    first..first + length
}

/// The rows that a line takes in `area`. Only one that is all in one role wraps.
fn rows_of(whole: &Line, area: Rect) -> Vec<Line> {
    let [(role, text)] = &whole[..] else {
        return vec![whole.clone()];
    };
    let rows = wrapped(text, area.width.into());
    rows.into_iter().map(|text| line(*role, text)).collect()
}

/// The furthest that `lines` can be scrolled in `area`: the first line from which the rest fits.
pub fn last_top(lines: &[Line], area: Rect) -> usize {
    let mut filled = 0;
    for (at, line) in lines.iter().enumerate().rev() {
        filled += rows_of(line, area).len();
        if filled > usize::from(area.height) {
            return (at + 1).min(lines.len() - 1);
        }
    }
    0
}

/// The room inside a border.
pub fn inside(area: Rect) -> Rect {
    area.inner(Margin::new(1, 1))
}

/// `area` without its last columns.
pub fn narrowed(area: Rect, columns: usize) -> Rect {
    let width = usize::from(area.width).saturating_sub(columns) as u16;
    Rect { width, ..area }
}

/// The first columns of `area`.
pub fn leftmost(area: Rect, columns: usize) -> Rect {
    let width = usize::from(area.width).min(columns) as u16;
    Rect { width, ..area }
}

/// The first rows of `area`, and the rest.
pub fn split_top(area: Rect, rows: usize) -> (Rect, Rect) {
    let rest = below(area, rows);
    (
        Rect {
            height: area.height - rest.height,
            ..area
        },
        rest,
    )
}

/// `area` without its last rows, and those rows.
pub fn split_bottom(area: Rect, rows: usize) -> (Rect, Rect) {
    split_top(area, usize::from(area.height).saturating_sub(rows))
}
