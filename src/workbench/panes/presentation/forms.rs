//! The current sentential form, beneath as many of the earlier ones as there is room for.

use ratatui::layout::Rect;

use crate::workbench::model::Progress;
use crate::workbench::paint::indent;
use crate::workbench::panes::form::SententialForm;
use crate::workbench::surface::{Surface, split_top};
use crate::workbench::theme::Role;

/// A form is written after an arrow and a space.
const ARROW_COLUMNS: usize = 2;

#[derive(Default)]
pub struct Forms(Vec<PlacedForm>);

struct PlacedForm {
    form: SententialForm,
    area: Rect,
    has_arrow: bool,
}

impl Forms {
    /// An earlier form is shown whole or not at all.
    pub fn new(progress: Progress<'_>, area: Rect) -> Self {
        let columns = usize::from(indent(area, ARROW_COLUMNS).width);
        let mut rows_left = usize::from(area.height);
        let mut latest_first = Vec::new();
        for taken in (0..=progress.taken).rev() {
            let is_current = taken == progress.taken;
            let mut form = SententialForm::spaced(Progress { taken, ..progress }, is_current);
            let rows = form.height(columns, rows_left + 1).max(1);
            if rows > rows_left && !is_current {
                break;
            }
            rows_left = rows_left.saturating_sub(rows);
            latest_first.push((form, rows, taken));
        }

        let mut rest = area;
        let mut placed = Vec::new();
        for (mut form, rows, taken) in latest_first.into_iter().rev() {
            let (area, below) = split_top(rest, rows);
            rest = below;
            form.fit(indent(area, ARROW_COLUMNS));
            placed.push(PlacedForm {
                form,
                area,
                has_arrow: taken > 0,
            });
        }
        Self(placed)
    }

    pub fn draw(&self, surface: &mut Surface<'_>) {
        for placed in &self.0 {
            if placed.has_arrow {
                surface.canvas.text(placed.area, "⇒", Role::Muted);
            }
            placed.form.draw(surface);
        }
    }
}
