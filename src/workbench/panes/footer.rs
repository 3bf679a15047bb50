//! ```text
//!  F1 help  ^P commands  ^G new  Tab pane  ^N complete  F12 go to  ^S save  ^Q quit
//! ```

use ratatui::layout::Rect;

use crate::workbench::action::{ACTIONS, Action, Scope};
use crate::workbench::app::{App, Pane, Place, Spot};
use crate::workbench::paint::{Canvas, below, indent, width, wrapped};
use crate::workbench::popup::Popup;
use crate::workbench::theme::Role;

/// The actions that are worth a place now, the most wanted first. Those that do not fit are left out.
fn wanted(app: &App, scopes: &[Scope]) -> Vec<Action> {
    let is_useful = |action: &Action| match action {
        Action::SwitchFile => app.document.files.len() > 1,
        Action::NextTree => app.results.trees().is_some_and(|trees| trees.listed > 1),
        Action::ReplaceAll => app.finder.replacement.is_some(),
        Action::Increase | Action::Decrease => app.form.selected.is_number(),
        Action::Change => !app.form.selected.is_number(),
        _ => true,
    };
    let is_own = |(scope, _): &(Scope, &str)| {
        !matches!(scope, Scope::Everywhere | Scope::Moving) && scopes.contains(scope)
    };
    let own = ACTIONS
        .iter()
        .filter(|entry| !entry.label.is_empty() && entry.keys.iter().any(is_own))
        .map(|entry| entry.action);
    let extra: &[Action] = match app.focus {
        Pane::Grammar if app.results.is_outdated() => &[Action::NextProblem, Action::Undo],
        Pane::Grammar if app.document.files.len() > 1 => &[Action::SwitchFile],
        Pane::Expression => &[Action::AddTest, Action::Recall],
        Pane::Tree => &[Action::NextTree, Action::SwitchTree, Action::SwitchDrawing],
        _ => &[],
    };
    let mut all = vec![Action::Help, Action::Palette, Action::Quit];
    if app.finder.is_open {
        return own.filter(is_useful).collect();
    }
    let is_editor = matches!(
        app.focus,
        Pane::Grammar | Pane::Expression | Pane::Constraints
    );
    all.extend(
        [Action::NextPane]
            .into_iter()
            .chain(is_editor.then_some(Action::Generate))
            .chain((app.focus == Pane::Grammar).then_some(Action::Save)),
    );
    let rest = [
        Action::NextTab,
        Action::Generate,
        Action::Save,
        Action::StepForward,
        Action::Zoom,
        Action::OpenBuiltin,
        Action::Open,
        Action::Find,
    ];
    for action in extra
        .iter()
        .copied()
        .chain(own)
        .filter(is_useful)
        .chain(rest)
    {
        all.extend((!all.contains(&action)).then_some(action));
    }
    all
}

pub fn draw(app: &mut App, canvas: &mut Canvas<'_>, screen: Rect) {
    let last_rows = |rows: usize| below(screen, usize::from(screen.height).saturating_sub(rows));
    let busy = app
        .task
        .as_ref()
        .map(|_| (Role::Text, "Working… Esc cancels.".to_owned()));
    if let Some((role, text)) = app.notice.clone().or(busy) {
        let area = last_rows(
            wrapped(&text, usize::from(screen.width).saturating_sub(1))
                .len()
                .min(4),
        );
        canvas.clear(area);
        canvas.paragraph(indent(area, 1), &text, role);
        return;
    }
    let fixed: &[(&str, &str)] = match &app.popup {
        Some(Popup::Picker(_)) => &[
            ("↑↓", "move"),
            ("Enter", "choose"),
            ("Esc", "close"),
            ("", "type to narrow"),
        ],
        Some(Popup::Prompt(_)) => &[("Enter", "go on"), ("Esc", "cancel")],
        Some(Popup::Question(..)) => &[("", "press the key in an answer's brackets")],
        Some(Popup::Pages(pages)) if pages.result.is_some() => &[
            ("← →", "pass"),
            ("↑↓", "scroll"),
            ("Enter", "apply the result"),
            ("Esc", "close"),
        ],
        Some(Popup::Pages(_)) => &[("↑↓ PgUp PgDn", "scroll"), ("Esc", "close")],
        None if app.finder.is_open && app.finder.replacement.is_some() => {
            &[("Esc", "close"), ("Tab", "field"), ("Enter", "replace one")]
        }
        None if app.finder.is_open => &[("Esc", "close")],
        None if matches!(app.place, Place::Step(_)) => &[("Esc", "leave")],
        None => &[],
    };
    let mut items: Vec<(String, &str, Option<Action>)> = fixed
        .iter()
        .map(|(key, label)| ((*key).to_owned(), *label, None))
        .collect();
    let (scopes, item_width) = (
        app.scopes(),
        |(key, label, _): &(String, &str, Option<Action>)| width(key) + width(label) + 3,
    );
    for action in wanted(app, &scopes)
        .into_iter()
        .filter(|_| app.popup.is_none())
    {
        let item = app
            .config
            .keymap
            .key(action, &scopes)
            .map(|key| (key.to_string(), action.entry().label, Some(action)));
        items.extend(item.filter(|item| {
            items.iter().chain([item]).map(item_width).sum::<usize>()
                <= usize::from(screen.width) + 1
        }));
    }
    items.sort_by_key(|(.., action)| *action == Some(Action::Quit));
    let mut rest = indent(last_rows(1), 1);
    for (key, label, action) in items {
        app.spots
            .extend(action.map(|action| (rest, Spot::Action(action))));
        rest = canvas.text(rest, &key, Role::Key);
        rest = indent(
            canvas.text(
                indent(rest, usize::from(!key.is_empty())),
                label,
                Role::Muted,
            ),
            2,
        );
    }
    app.spots.push((rest, Spot::Popup));
}
