//! The row or two beneath the grammar that say what is assumed of it, and how to change that.
//!
//! ```text
//! assumed: spaces are skipped
//! +3 more · Shift+F4 to change
//! ```

use ratatui::layout::Rect;

use crate::report::assumed::Clause;
use crate::source::words::counted;
use crate::workbench::action::{Action, KeyScope};
use crate::workbench::model::Model;
use crate::workbench::paint::{Line, line, row, width};
use crate::workbench::surface::{Spot, Surface, split_bottom};
use crate::workbench::theme::Role;

/// In fewer rows than this, the text needs them all.
const LEAST_HEIGHT: u16 = 3;
/// In fewer rows than this, the text can spare only one.
const LEAST_HEIGHT_FOR_TWO: u16 = 6;

#[derive(Default)]
pub struct AssumedRows {
    rows: Vec<Line>,
    area: Rect,
}

impl AssumedRows {
    /// Lays out the rows at the foot of `room`. Returns them and the room that is left.
    pub fn fit(room: Rect, model: &Model) -> (Self, Rect) {
        let compiled = model.results.compiled.as_ref();
        let clauses = compiled.map_or(&[][..], |compiled| &compiled.assumed);
        if clauses.is_empty() || room.height < LEAST_HEIGHT {
            return (Self::default(), room);
        }
        let keymap = &model.config.keymap;
        let key = keymap.key(Action::Assume, &[KeyScope::Everywhere]);
        let key = key.map_or_else(|| "click".to_owned(), |key| key.to_string());
        let rows = fullest_rows(clauses, &key, room);
        let (rest, area) = split_bottom(room, rows.len());
        (Self { rows, area }, rest)
    }

    pub fn draw(&self, surface: &mut Surface<'_>) {
        for (at, line) in self.rows.iter().enumerate() {
            surface.canvas.line(row(self.area, at), line);
        }
        surface.spots.add(self.area, Spot::Action(Action::Assume));
    }
}

/// As many of the first clauses as fit whole: in one row if any do, or else in two.
fn fullest_rows(clauses: &[Clause], key: &str, room: Rect) -> Vec<Line> {
    let with_key = |lead: String| {
        vec![
            (Role::Muted, lead),
            (Role::Key, key.to_owned()),
            (Role::Muted, " to change".to_owned()),
        ]
    };
    let said = |count: usize| {
        let words: Vec<&str> = clauses[..count].iter().map(|own| &*own.words).collect();
        format!("assumed: {}", words.join("; "))
    };
    let more = |count: usize| match clauses.len() - count {
        0 => String::new(),
        rest => format!("+{rest} more · "),
    };
    let counts = (1..=clauses.len()).rev();
    let in_one = counts
        .clone()
        .map(|count| vec![with_key(format!("{} · {}", said(count), more(count)))]);
    let in_two = counts
        .filter(|_| room.height >= LEAST_HEIGHT_FOR_TWO)
        .map(|count| vec![line(Role::Muted, said(count)), with_key(more(count))]);
    let fits = |line: &Line| {
        let columns: usize = line.iter().map(|(_, text)| width(text)).sum();
        columns <= room.width.into()
    };
    let fullest = in_one.chain(in_two).find(|rows| rows.iter().all(fits));
    fullest.unwrap_or_else(|| {
        let count = counted(clauses.len(), "assumption");
        vec![with_key(format!("{count} · "))]
    })
}
