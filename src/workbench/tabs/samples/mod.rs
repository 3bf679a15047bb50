//! Texts to choose from, and those that are kept.
//!
//! ```text
//! ┏ Trace Chart Analysis Tests [Samples]━┓
//! ┃[✓] x + 4                    x = 3   7┃
//! ┃[✓] one of another grammar  ✗ rejected┃
//! ┃[ ] 2 * (9 - 3)                     12┃
//! ┃why there are no more                 ┃
//! ┗ ^G more  u up  d down ━━━━━━━ 2 kept ┛
//! ```

mod listing;
mod work;

use std::sync::Arc;

use listing::{Listing, Row};
use ratatui::layout::Rect;
use work::{Answer, Finding, SampleWork, Samples, Seen};

use super::text_row::{draw_margins, label};
use super::{Button, Tab};
use crate::generate::Ending;
use crate::source::words::{clipped, counted};
use crate::workbench::action::{Action, KeyScope};
use crate::workbench::evaluated::kind_in_words;
use crate::workbench::given;
use crate::workbench::model::{Component, Model, News, Wheel};
use crate::workbench::paint::{indent, row, scroll_to, width, wrapped};
use crate::workbench::surface::{Pane, Spot, Surface, leftmost, narrowed, split_top};
use crate::workbench::theme::Role;
use crate::workbench::worker::Extra;

/// A pane with fewer rows scrolls.
const LEAST_SAMPLES: usize = 10;
/// A long warning must leave room for the texts.
const MOST_REMARK_ROWS: usize = 3;
/// A value takes at most one in so many of a row's columns.
const VALUE_SHARE: usize = 3;
/// The least room on either side of a text's declarations.
const GAP: usize = 3;

#[derive(Default)]
pub struct SamplesTab {
    work: SampleWork,
    answer: Option<Answer>,
    listing: Listing,
    /// The list follows the document's seed, unless that has become one of these by showing a row.
    shown_seeds: Vec<u64>,
    selected: usize,
    top: usize,
    /// How many rows from the selected one on are to be scrolled into view.
    reveals: usize,
    height: usize,
    /// The width of the widest note in view.
    note_columns: usize,
    /// What is said beneath the list, a row each.
    remarks: Vec<(Role, String)>,
}

impl SamplesTab {
    fn samples(&self) -> Option<&Arc<Samples>> {
        Some(&self.answer.as_ref()?.samples)
    }

    /// A screenful of rows, and no kept one is left out.
    fn rows(&self) -> &[Row] {
        let listing = &self.listing;
        let least = (listing.leading + LEAST_SAMPLES).max(listing.kept_extent());
        &listing.rows[..least.max(self.height).min(listing.rows.len())]
    }

    /// The workbook's place of the selected row, if that is kept.
    fn selected_place(&self) -> Option<usize> {
        self.rows().get(self.selected)?.kept
    }

    /// Other parts of the workbench change the kept expressions too.
    fn catch_up(&mut self, model: &Model) {
        self.listing.follow(&model.document.workbook.expressions);
        self.selected = self.selected.min(self.rows().len().saturating_sub(1));
    }

    fn select(&mut self, at: usize) {
        self.selected = at.min(self.rows().len().saturating_sub(1));
        self.reveals = 1;
    }

    /// Of new samples enough come into view to be seen as new, however many are kept.
    fn take(&mut self, answer: &Answer, model: &mut Model) {
        let is_known = |known| Arc::ptr_eq(known, &answer.samples);
        if !self.samples().is_some_and(is_known) {
            let kept = &model.document.workbook.expressions;
            self.listing = Listing::new(kept, &answer.samples.expressions);
            self.select(kept.len());
            self.top = 0;
            self.reveals = (self.height / 2).max(1);
            if answer.samples.is_repeat {
                model.say(match answer.samples.ending {
                    Ok(Ending::RanOut) => "There are no other texts under these constraints.",
                    _ => "No other texts could be found.",
                });
            }
        }
        self.answer = Some(answer.clone());
    }

    /// Has the list of a new seed begin with texts that have not been listed yet.
    fn pass_over_listed(&mut self, seed: u64) {
        if let Some(samples) = self.samples()
            && !self.shown_seeds.contains(&seed)
        {
            let listed = self.rows().iter().map(|row| row.expression.text.clone());
            self.work.seen = Some(Arc::new(Seen::new(samples, listed, seed)));
        }
    }

    fn show(&mut self, model: &mut Model) {
        let Some(row) = self.rows().get(self.selected) else {
            return;
        };
        let mut seeds = vec![model.document.seed];
        seeds.extend(row.expression.seed.map(|seed| seed.0));
        model.recall(&row.expression);
        match row.kept {
            Some(_) => model.document.hold_seed(),
            None => self.shown_seeds = seeds,
        }
    }

    fn toggle(&self, model: &mut Model) {
        let Some(row) = self.rows().get(self.selected) else {
            return;
        };
        let before = self.listing.kept_before(self.selected);
        model.change_kept(|kept| match row.kept {
            Some(place) => drop(kept.remove(place)),
            None => kept.insert(before, row.expression.clone()),
        });
    }

    fn remove(&mut self, model: &mut Model) {
        let Some(place) = self.selected_place() else {
            return model.say("This text is not kept.");
        };
        self.listing.remove(self.selected);
        model.change_kept(|kept| drop(kept.remove(place)));
        model.say_removed();
    }

    /// Swaps the selected text with the kept one that is `by` places further on.
    fn shift(&mut self, by: isize, model: &mut Model) {
        let Some(place) = self.selected_place() else {
            let keep = model.hint(Action::KeepSample);
            return model.say(format!("Only kept texts have an order. {keep} keeps one."));
        };
        let Some(other) = place.checked_add_signed(by) else {
            return;
        };
        if let Some(at) = self.listing.row_of(other) {
            model.change_kept(|kept| kept.swap(place, other));
            self.select(at);
        }
    }

    fn remarks(&self, model: &Model) -> Vec<(Role, String)> {
        let Some(samples) = self.samples() else {
            let excuse = match model.results.is_outdated() {
                true => "Mend the grammar to see samples.",
                false => "Making samples…",
            };
            return vec![(Role::Muted, excuse.to_owned())];
        };
        let texts = counted(samples.expressions.len(), "text");
        let is_all_listed = self.rows().len() == self.listing.rows.len();
        let shortage = match &samples.ending {
            Err(refusal) => Some((Role::Error, format!("✗ {refusal}"))),
            Ok(Ending::RanOut) if is_all_listed => Some((
                Role::Muted,
                format!("These constraints allow only {texts}."),
            )),
            Ok(Ending::NotFound) if is_all_listed => {
                Some((Role::Muted, format!("Only {texts} could be found.")))
            }
            Ok(_) => None,
        };
        let conflicts = samples.conflicts.iter();
        let warnings = conflicts.map(|conflict| (Role::Warning, format!("⚠ {conflict}")));
        shortage.into_iter().chain(warnings).collect()
    }

    fn fit_remarks(&mut self, area: Rect, model: &Model) {
        self.remarks.clear();
        for (role, text) in self.remarks(model) {
            let rows = wrapped(&text, area.width.into()).into_iter();
            self.remarks.extend(rows.map(|text| (role, text)));
        }
        let spare_rows = self.height.saturating_sub(self.rows().len());
        let most_rows = spare_rows.max(MOST_REMARK_ROWS.min(self.height / 2));
        if self.remarks.len() > most_rows {
            self.remarks.truncate(most_rows);
            if let Some((_, last)) = self.remarks.last_mut() {
                last.push('…');
            }
        }
    }

    fn finding(&self, row: &Row) -> Option<&Finding> {
        self.answer.as_ref()?.finding(&row.expression)
    }

    /// What is written to the right of a text, in a row of so many columns.
    fn note(&self, row: &Row, columns: usize) -> (Role, String) {
        match self.finding(row) {
            None => (Role::Muted, String::new()),
            Some(Finding::Rejected) => (Role::Error, "✗ rejected".to_owned()),
            Some(Finding::Evaluated { outcome, .. }) => match outcome {
                Ok(answer) => (Role::Good, clipped(&answer.value, columns / VALUE_SHARE)),
                Err(fault) => kind_in_words(fault),
            },
        }
    }

    /// Writes a text's declarations at the end of `spare`, if they fit.
    fn draw_declarations(&self, row: &Row, spare: Rect, surface: &mut Surface<'_>) {
        let Some(Finding::Evaluated { declarations, .. }) = self.finding(row) else {
            return;
        };
        let words = given::in_words(declarations).join(" ");
        let start = usize::from(spare.width).saturating_sub(width(&words));
        if start >= GAP {
            surface
                .canvas
                .text(indent(spare, start), &words, Role::Muted);
        }
    }

    fn draw_row(&self, at: usize, area: Rect, model: &Model, surface: &mut Surface<'_>) {
        let row = &self.rows()[at];
        let text = &row.expression.text;
        let sign = match row.kept {
            Some(_) => (Role::Good, "[✓]"),
            None => (Role::Muted, "[ ]"),
        };
        let (note_role, note) = self.note(row, area.width.into());
        let room = draw_margins(area, sign, (note_role, &note), surface);
        let is_shown = text == model.document.expression.text();
        let role = if is_shown { Role::Focus } else { Role::Text };
        let rest = surface.canvas.text(room, &label(text), role);
        let spare = narrowed(area, self.note_columns + GAP).intersection(rest);
        self.draw_declarations(row, spare, surface);
        if at == self.selected && model.focus() == Pane::Inspector {
            surface.canvas.tint(room, Role::Selection);
        }
        surface.spots.add(area, Spot::Item(at));
        let sign_area = leftmost(area, width(sign.1));
        surface.spots.add(sign_area, Spot::Fold(at));
    }
}

impl Tab for SamplesTab {
    fn name(&self, _: &Model) -> String {
        "Samples".to_owned()
    }

    fn status(&self, model: &Model) -> String {
        format!("{} kept", model.document.workbook.expressions.len())
    }

    fn buttons(&self, model: &Model) -> Vec<Button> {
        let mut buttons = vec![(Action::Generate, "more")];
        if self.selected_place().is_some() && model.document.workbook.expressions.len() > 1 {
            buttons.extend([(Action::RaiseKept, "up"), (Action::LowerKept, "down")]);
        } else if !model.is_zoomed {
            buttons.push((Action::Zoom, "zoom"));
        }
        buttons
    }

    fn shortcut(&self) -> Option<Action> {
        Some(Action::ShowSamples)
    }

    fn extra(&self) -> Option<Extra> {
        let work = self.work.clone();
        let shown_seeds = self.shown_seeds.clone();
        let listed_seed = self.samples().map(|samples| samples.seed);
        Some(Extra::WithGenerator(Box::new(
            move |language, generator, job| {
                let held = listed_seed.filter(|_| shown_seeds.contains(&job.seed));
                let answer = work.answer(language, generator, held.unwrap_or(job.seed), job)?;
                Ok(Box::new(answer))
            },
        )))
    }

    /// Constraints that are refused leave no sample, and the kept texts do not depend on them.
    fn is_stale(&self, model: &Model) -> bool {
        model.results.is_outdated()
    }
}

impl Component for SamplesTab {
    fn fit(&mut self, area: Rect, model: &mut Model) {
        self.height = area.height.into();
        self.catch_up(model);
        self.fit_remarks(area, model);
        let height = self.height - self.remarks.len();
        if self.reveals > 0 {
            let wanted = self.selected..self.selected + self.reveals;
            scroll_to(&mut self.top, wanted, height);
            self.reveals = 0;
        }
        self.top = self.top.min(self.rows().len().saturating_sub(height));
        let shown = self.rows().iter().skip(self.top).take(height);
        let notes = shown.map(|row| width(&self.note(row, area.width.into()).1));
        self.note_columns = notes.max().unwrap_or(0);
    }

    fn draw(&self, area: Rect, model: &Model, surface: &mut Surface<'_>) {
        let count = self.rows().len();
        let (list, rest) = split_top(area, count.min(self.height - self.remarks.len()));
        surface.scroll_position(list, self.top, count);
        for (at, area) in (self.top..count).zip(list.rows()) {
            self.draw_row(at, area, model, surface);
        }
        for (at, (role, text)) in self.remarks.iter().enumerate() {
            surface.canvas.text(row(rest, at), text, *role);
        }
    }

    fn scopes(&self) -> Vec<KeyScope> {
        vec![KeyScope::Samples]
    }

    fn run(&mut self, action: Action, model: &mut Model) -> bool {
        self.catch_up(model);
        match action {
            Action::ShowSample => self.show(model),
            Action::KeepSample => self.toggle(model),
            Action::RemoveKept => self.remove(model),
            Action::RaiseKept => self.shift(-1, model),
            Action::LowerKept => self.shift(1, model),
            Action::Undo | Action::Redo => model.retrace_kept(action),
            _ if action.is_move() => self.select(action.moved(self.selected)),
            _ => return false,
        }
        true
    }

    fn click(&mut self, spot: Spot, model: &mut Model) {
        let (at, action) = match spot {
            Spot::Item(at) => (at, Action::ShowSample),
            Spot::Fold(at) => (at, Action::KeepSample),
            _ => return,
        };
        self.select(at);
        self.run(action, model);
    }

    fn scroll(&mut self, wheel: Wheel, _: &mut Model) {
        self.top = self.top.saturating_add_signed(wheel.rows());
    }

    fn hear(&mut self, news: &News, model: &mut Model) {
        match news {
            News::Opened => *self = Self::default(),
            News::SeedChanged => self.pass_over_listed(model.document.seed),
            News::Follow => self.reveals = self.reveals.max(1),
            _ => {}
        }
        if let Some(answer) = news.private::<Answer>() {
            self.take(answer, model);
        }
    }

    fn favourites(&self, _: &Model) -> Vec<Action> {
        vec![
            Action::KeepSample,
            Action::ShowSample,
            Action::Sheet,
            Action::Zoom,
        ]
    }

    fn is_useful(&self, action: Action, _: &Model) -> bool {
        action != Action::RemoveKept || self.selected_place().is_some()
    }
}
