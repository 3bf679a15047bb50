//! Undoing and copying. In all panes but the grammar's, these are for the expression.

use crate::source::words::counted;
use crate::workbench::action::Action;
use crate::workbench::clipboard::Clip;
use crate::workbench::document::Direction;
use crate::workbench::editor::EditKind;
use crate::workbench::model::{Effect, Model};
use crate::workbench::surface::Pane;

pub fn undo(model: &mut Model) {
    move_in_history(model, Direction::Undo);
}

pub fn redo(model: &mut Model) {
    move_in_history(model, Direction::Redo);
}

fn move_in_history(model: &mut Model, direction: Direction) {
    let is_grammar = model.focus() == Pane::Grammar;
    let document = &mut model.document;
    let editor = if is_grammar {
        document.grammar()
    } else {
        &mut document.expression
    };
    let (step, verb) = match direction {
        Direction::Undo => (editor.undo(), "undo"),
        Direction::Redo => (editor.redo(), "redo"),
    };
    if step.is_none() {
        model.say(format!("There is nothing to {verb} in this pane."));
    } else if let Some(EditKind::Setting(number)) = step {
        model.retrace_setting(number, direction);
    } else if is_grammar {
        model.after_edit(Pane::Grammar);
    } else {
        // Undoing back to an earlier generated text is like recalling it.
        document.note_recalled(None);
        model.after_edit(Pane::Expression);
    }
}

pub fn cut(model: &mut Model) {
    let has_selection = !selection(model).is_empty();
    copy(model);
    if has_selection {
        model.edit(|editor| editor.insert(""));
    }
}

/// With nothing selected, this copies the whole expression.
pub fn copy(model: &mut Model) {
    let mut text = selection(model);
    let mut name = counted(text.chars().count(), "character");
    if text.is_empty() && model.focus() != Pane::Grammar {
        text = model.document.expression.text().to_owned();
        name = "the expression".to_owned();
    }
    if text.is_empty() {
        return model.say(format!(
            "Nothing is selected. {} quits.",
            model.hint(Action::Quit)
        ));
    }
    model.clipboard.clone_from(&text);
    let revision = model.revision();
    model.effects.push(Effect::Copy(Clip {
        revision,
        text,
        name,
    }));
}

fn selection(model: &mut Model) -> String {
    if model.focus().is_editor() {
        model.editor().copied()
    } else {
        String::new()
    }
}
