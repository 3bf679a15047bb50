//! The rows beneath the grammar: one problem, and the keys that apply its fixes.

use ratatui::layout::Rect;

use super::problems;
use crate::source::Fix;
use crate::workbench::hints::{self, FIX_ACTIONS};
use crate::workbench::model::Model;
use crate::workbench::paint::{row, wrapped};
use crate::workbench::surface::{Spot, Surface, split_bottom, split_top};
use crate::workbench::theme::Role;

/// However many fixes there are, the problem itself may have this many rows.
const LEAST_PROBLEM_ROWS: usize = 2;

struct Offer {
    fix: Fix,
    key: String,
    /// With the key at its start.
    text: String,
    rows: usize,
}

#[derive(Default)]
pub struct Message {
    problem: Option<(Role, String)>,
    problem_rows: usize,
    offers: Vec<Offer>,
    area: Rect,
}

impl Message {
    /// Lays out the message at the foot of `room`. Returns it and the room that is left.
    pub fn fit(room: Rect, hover: Option<usize>, model: &Model) -> (Self, Rect) {
        let columns = usize::from(room.width);
        let Some(shown) = problems::shown(model, hover) else {
            return (Self::default(), room);
        };
        let offer = |(action, fix): (_, &Fix)| {
            let key = model.hint(action);
            let text = format!("{key} {}", hints::in_words(fix));
            Offer {
                fix: fix.clone(),
                key,
                rows: wrapped(&text, columns).len(),
                text,
            }
        };
        let offered = FIX_ACTIONS.into_iter().zip(shown.fixes);
        let offers: Vec<Offer> = offered.map(offer).collect();
        let offer_rows: usize = offers.iter().map(|offer| offer.rows).sum();
        // A problem takes about a third of the rows at most, and gives way to a second fix.
        let share = usize::from(room.height) / 3 + 1;
        let left = share.saturating_sub(offer_rows.saturating_sub(1));
        let most_rows = left.max(LEAST_PROBLEM_ROWS).min(share);
        let problem_rows = wrapped(&shown.text, columns).len().min(most_rows);
        let (rest, area) = split_bottom(room, problem_rows + offer_rows);
        let message = Self {
            problem: Some((shown.role, shown.text)),
            problem_rows,
            offers,
            area,
        };
        (message, rest)
    }

    pub fn draw(&self, surface: &mut Surface<'_>) {
        let Some((role, text)) = &self.problem else {
            return;
        };
        let (problem_area, mut rest) = split_top(self.area, self.problem_rows);
        surface.canvas.paragraph(problem_area, text, *role);
        for (number, offer) in self.offers.iter().enumerate() {
            let (area, below) = split_top(rest, offer.rows);
            surface.canvas.paragraph(area, &offer.text, Role::Text);
            surface.canvas.text(row(area, 0), &offer.key, Role::Key);
            surface.spots.add(area, Spot::Item(number));
            rest = below;
        }
    }

    /// The fix that was drawn as this item.
    pub fn fix(&self, number: usize) -> Option<Fix> {
        Some(self.offers.get(number)?.fix.clone())
    }
}
