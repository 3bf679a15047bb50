//! ```text
//! ┏ Commands ━━━━━━━━━━━━━━━━━━━━━━━━━━━━┓
//! ┃› sa                                  ┃
//! ┃▶ Save                             ^S ┃
//! ┃  Save the grammar as                 ┃
//! ┗━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━━┛
//! ```

use ratatui::layout::{Position, Rect};

use super::inspector::scrolled;
use super::{border, foot, input_line, right_aligned};
use crate::workbench::app::{App, Spot};
use crate::workbench::paint::{Canvas, below, indent, line, row, scroll_to, width, wrapped};
use crate::workbench::popup::Popup;
use crate::workbench::theme::Role;

pub fn draw(app: &mut App, canvas: &mut Canvas<'_>, body: Rect) -> Option<Position> {
    let (popup, spots) = (app.popup.as_mut()?, &mut app.spots);
    let columns = usize::from(body.width.min(if matches!(popup, Popup::Pages(_)) {
        100
    } else {
        68
    }));
    let text_rows = |text: &str| wrapped(text, columns.saturating_sub(4)).len();
    let (title, rows) = match popup {
        Popup::Picker(picker) => (picker.title.clone(), 1 + picker.count().clamp(1, 16)),
        Popup::Prompt(prompt) => (
            prompt.title.clone(),
            1 + prompt
                .note
                .iter()
                .map(|(_, text)| text_rows(text))
                .sum::<usize>()
                + prompt.paths.len().min(10),
        ),
        Popup::Question(text, _) => (String::new(), text_rows(text) + 2),
        Popup::Pages(pages) => (pages.pages[pages.page].0.clone(), usize::MAX / 2),
    };
    let height = (rows + 2).min(body.height.into()) as u16;
    let area = Rect::new(
        body.x + (body.width - columns as u16) / 2,
        body.y + (body.height - height).min(body.height / 6),
        columns as u16,
        height,
    );
    // A wide character that the popup cuts in half would push its border aside.
    area.rows()
        .filter_map(|row| Some((row.x.checked_sub(1)?, row.y)))
        .for_each(|place| {
            _ = canvas
                .buffer
                .cell_mut(place)
                .filter(|cell| width(cell.symbol()) > 1)
                .map(|cell| cell.set_symbol(" "))
        });
    canvas.clear(area);
    spots.push((area, Spot::Popup));
    let (title_room, inner) = border(canvas, area, true);
    canvas.text(
        title_room,
        &if title.is_empty() {
            title
        } else {
            format!(" {title} ")
        },
        Role::Focus,
    );
    let inner = Rect {
        width: inner.width.saturating_sub(2),
        ..indent(inner, 1)
    };
    let mut list = |canvas: &mut Canvas<'_>,
                    area: Rect,
                    at: usize,
                    label: &str,
                    detail: &str,
                    is_selected: bool| {
        let detail_width = width(detail).min(usize::from(area.width) * 3 / 5);
        let room = Rect {
            width: area.width.saturating_sub(detail_width as u16 + 1),
            ..area
        };
        canvas.text(
            room,
            &format!("{}{label}", if is_selected { '▶' } else { ' ' }),
            Role::Text,
        );
        canvas.text(
            indent(area, usize::from(room.width) + 1),
            detail,
            Role::Muted,
        );
        if is_selected {
            canvas.tint(area, Role::Selection);
        }
        spots.push((area, Spot::Choice(at)));
    };
    match popup {
        Popup::Picker(picker) => {
            let (rest, room) = (canvas.text(row(inner, 0), "› ", Role::Key), below(inner, 1));
            scroll_to(
                &mut picker.top,
                picker.selected..picker.selected + 1,
                room.height.into(),
            );
            for (place, (at, choice)) in picker
                .shown()
                .enumerate()
                .skip(picker.top)
                .take(room.height.into())
                .enumerate()
            {
                list(
                    canvas,
                    row(room, place),
                    at,
                    &choice.label,
                    &choice.detail,
                    at == picker.selected,
                );
            }
            match picker.count() {
                0 => _ = canvas.text(row(room, 0), " Nothing matches.", Role::Muted),
                count if count > room.height.into() => right_aligned(
                    canvas,
                    foot(area),
                    &line(Role::Muted, format!("{} of {count}", picker.selected + 1)),
                ),
                _ => {}
            }
            Some(input_line(canvas, rest, &picker.input))
        }
        Popup::Prompt(prompt) => {
            let rest = canvas.text(row(inner, 0), "› ", Role::Key);
            let room = prompt
                .note
                .iter()
                .fold(below(inner, 1), |room, (role, text)| {
                    canvas.paragraph(room, text, *role)
                });
            let top = prompt
                .selected
                .map_or(0, |at| (at + 1).saturating_sub(room.height.into()));
            for (place, (at, path)) in prompt
                .paths
                .iter()
                .enumerate()
                .skip(top)
                .take(room.height.into())
                .enumerate()
            {
                list(
                    canvas,
                    row(room, place),
                    at,
                    path,
                    "",
                    prompt.selected == Some(at),
                );
            }
            Some(input_line(canvas, rest, &prompt.input))
        }
        Popup::Question(text, answers) => {
            canvas.paragraph(inner, text, Role::Text);
            let mut rest = row(inner, usize::from(inner.height).saturating_sub(1));
            for (at, (label, intent)) in answers.iter().enumerate() {
                let control = if intent.needs_control() { "Ctrl+" } else { "" };
                let width = rest.width.min((control.len() + label.len() + 2) as u16);
                spots.push((Rect { width, ..rest }, Spot::Choice(at)));
                rest = canvas.text(rest, &format!("[{control}{}]", &label[..1]), Role::Key);
                rest = indent(canvas.text(rest, &label[1..], Role::Text), 3);
            }
            None
        }
        Popup::Pages(pages) => {
            scrolled(canvas, inner, &pages.pages[pages.page].1, &mut pages.top);
            if pages.pages.len() > 1 {
                right_aligned(
                    canvas,
                    foot(area),
                    &line(
                        Role::Muted,
                        format!("{} of {}", pages.page + 1, pages.pages.len()),
                    ),
                );
            }
            None
        }
    }
}
