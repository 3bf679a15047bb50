//! What the two panes with an editor do alike. All of it is for the one that has the focus.

use crossterm::event::{KeyCode, KeyModifiers};
use ratatui::layout::{Position, Rect};

use crate::workbench::action::{Action, KeyScope};
use crate::workbench::editor::{Cursor, Decoration, Editor, Hit, Motion};
use crate::workbench::keys::Key;
use crate::workbench::model::Model;
use crate::workbench::surface::{Pane, Surface, inside, split_bottom};
use crate::workbench::theme::Role;

pub fn run(action: Action, model: &mut Model) -> bool {
    match action {
        Action::SelectAll => model.editor().select(Cursor::over(0..usize::MAX)),
        Action::AddCursor => {
            let is_added = model.editor().add_next_occurrence();
            if !is_added {
                model.say("There is no other occurrence.");
            }
        }
        _ if action.is_move() => move_cursor(action, false, model),
        _ => return false,
    }
    true
}

pub fn press(key: Key, model: &mut Model) {
    if let Some(character) = key.character() {
        return paste(&character.to_string(), model);
    }
    let is_plain = key.modifiers.is_empty();
    let motion = match key.code {
        KeyCode::Enter => return model.edit(Editor::insert_line),
        KeyCode::Backspace if is_plain => Motion::Left,
        KeyCode::Backspace => Motion::WordLeft,
        KeyCode::Delete if is_plain => Motion::Right,
        KeyCode::Delete => Motion::WordRight,
        _ => return select_with(key, model),
    };
    select_if_untouched(model);
    model.edit(|editor| editor.delete(motion));
}

pub fn paste(text: &str, model: &mut Model) {
    select_if_untouched(model);
    model.edit(|editor| editor.insert(text));
}

fn select_if_untouched(model: &mut Model) {
    if model.focus() == Pane::Expression && model.document.is_replaced_by_typing() {
        model.editor().select(Cursor::over(0..usize::MAX));
    }
}

/// Shift with a key that moves selects.
fn select_with(mut key: Key, model: &mut Model) {
    key.modifiers.remove(KeyModifiers::SHIFT);
    if let Some(action) = model.config.keymap.action(&[KeyScope::Moving], key) {
        move_cursor(action, true, model);
    }
}

fn move_cursor(action: Action, is_selecting: bool, model: &mut Model) {
    // While stepping, the expression's pane shows no text to move in.
    if model.focus() == Pane::Expression && model.pointer.step().is_some() {
        model.pointer.leave();
    }
    model.document.is_touched |= model.focus() == Pane::Expression;
    let editor = model.editor();
    let motion = match action {
        Action::Up => Motion::Rows(-1),
        Action::Down => Motion::Rows(1),
        Action::PageUp => Motion::Rows(-editor.page()),
        Action::PageDown => Motion::Rows(editor.page()),
        Action::Top => Motion::Top,
        Action::Bottom => Motion::Bottom,
        _ if let Some(motion) = Motion::along_a_line(action) => motion,
        _ => return,
    };
    editor.go(motion, is_selecting);
}

/// Says whether dragging from this click selects.
pub fn click_text(position: Position, modifiers: KeyModifiers, model: &mut Model) -> bool {
    if model.focus() == Pane::Expression {
        model.pointer.leave();
        model.document.is_touched = true;
    }
    let editor = model.editor();
    match editor.hit(position) {
        Hit::Gutter(offset) => {
            let is_foldable = editor.toggle_fold(offset);
            if is_foldable {
                return false;
            }
            editor.select(Cursor::at(offset));
        }
        // Terminals keep one of these for themselves, but seldom both.
        Hit::Text(offset) if modifiers.intersects(KeyModifiers::ALT | KeyModifiers::CONTROL) => {
            editor.add_cursor(Cursor::at(offset));
            return false;
        }
        Hit::Text(head) if modifiers.contains(KeyModifiers::SHIFT) => {
            editor.select(Cursor {
                head,
                ..editor.cursor()
            });
        }
        Hit::Text(offset) => editor.select(Cursor::at(offset)),
    }
    true
}

pub fn drag_text(position: Position, model: &mut Model) {
    let editor = model.editor();
    let (Hit::Text(head) | Hit::Gutter(head)) = editor.hit(position);
    editor.select(Cursor {
        head,
        ..editor.cursor()
    });
}

/// The room inside a pane, less the bar for finding if that is open there.
pub fn room(pane: Pane, area: Rect, model: &Model) -> Rect {
    let bar_rows = if model.focus() == pane {
        model.search.bar_rows
    } else {
        0
    };
    split_bottom(inside(area), bar_rows).0
}

/// Draws a pane's editor with its marks, and over them what has been found in it.
pub fn draw(
    pane: Pane,
    editor: &Editor,
    mut marks: Vec<Decoration>,
    model: &Model,
    surface: &mut Surface<'_>,
) {
    let has_focus = model.focus() == pane;
    if has_focus {
        let style = surface.canvas.theme.style(Role::Match);
        let matches = model.search.matches.iter().cloned();
        marks.extend(matches.map(|bytes| Decoration {
            bytes,
            style,
            sign: None,
        }));
    }
    let cursor = editor.draw(&mut surface.canvas, &marks, has_focus);
    editor.draw_scroll_position(surface);
    if has_focus {
        surface.cursor = cursor;
    }
}
