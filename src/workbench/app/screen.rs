//! Puts the screen together, in two passes: [`App::fit`] settles the layout and all scrolling, and
//! [`App::draw`] changes nothing.
//!
//! ```text
//! ╭ panes ───────────╮╭──────────────────╮
//! │        ┏ a popup ━━━━━━━━━━━┓        │
//! │        ┗━━━━━━━━━━━━━━━━━━━━┛        │
//! ╰──────────────────╯╰──────────────────╯
//!  the footer
//! ```

use ratatui::Frame;
use ratatui::layout::Rect;

use super::App;
use super::footer::Footer;
use crate::workbench::model::{Component, KeyHint, Search};
use crate::workbench::paint::Canvas;
use crate::workbench::surface::{Pane, Spot, Spots, Surface, split_bottom};

#[derive(Default)]
pub struct Layout {
    /// The screen without the footer.
    body: Rect,
    panes: Vec<(Pane, Rect)>,
}

impl App {
    /// Whether anything has happened since the last [`Self::fit`].
    pub fn needs_drawing(&self) -> bool {
        self.needs_drawing
    }

    pub fn fit(&mut self, screen: Rect) {
        let model = &mut self.model;
        let (body, _) = split_bottom(screen, 1);
        self.layout = Layout {
            body,
            panes: self.panes.arrange(body, model),
        };
        model.search = Search::default();
        for &(pane, area) in &self.layout.panes {
            if self.finder.is_open() && pane == model.focus() {
                self.finder.fit(area, model);
            }
            self.panes.get_mut(pane).fit(area, model);
        }
        if let Some(popup) = &mut model.popup {
            popup.fit(body);
        }
        self.needs_drawing = false;
    }

    /// Draws what has been fitted, and returns what can be clicked there.
    pub fn draw(&self, frame: &mut Frame<'_>) -> Spots {
        let model = &self.model;
        let screen = frame.area();
        let previewed = model.popup.as_ref().and_then(|popup| popup.theme());
        let mut surface = Surface {
            canvas: Canvas {
                buffer: frame.buffer_mut(),
                theme: previewed.unwrap_or(&model.config.theme),
            },
            spots: Spots::default(),
            cursor: None,
        };
        surface.canvas.clear(screen);
        for &(pane, area) in &self.layout.panes {
            surface.spots.add(area, Spot::Pane(pane));
            self.panes.get(pane).draw(area, model, &mut surface);
            if self.finder.is_open() && pane == model.focus() {
                self.finder.draw(area, model, &mut surface);
            }
        }
        self.footer().draw(screen, &mut surface);
        if let Some(popup) = &model.popup {
            surface.cursor = None;
            popup.draw(self.layout.body, &mut surface);
        }
        let Surface { spots, cursor, .. } = surface;
        if let Some(cursor) = cursor {
            frame.set_cursor_position(cursor);
        }
        spots
    }

    fn footer(&self) -> Footer<'_> {
        let hints: &[KeyHint] = match &self.model.popup {
            Some(popup) => popup.hints(),
            None if self.finder.is_open() => self.finder.hints(),
            None if self.model.is_presenting() || self.model.pointer.is_at_a_step() => {
                &[("Esc", "leave")]
            }
            None => &[],
        };
        Footer {
            model: &self.model,
            focused: self.focused(),
            scopes: self.scopes(),
            hints,
        }
    }
}
