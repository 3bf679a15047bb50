//! The fixes that the screen offers, each with the key that applies it.
//!
//! ```text
//! ✗ 4:17 `trem` is not defined
//! F9 change `trem` to `term`
//! Shift+F9 make `trem` a token
//! ```
//!
//! The keys serve one problem at a time, so only one pane names them.

mod applying;

pub use applying::apply;
use ratatui::layout::Rect;

use super::action::Action;
use super::document::Setting;
use super::model::Model;
use super::paint::{indent, width};
use super::panes::current_problem;
use super::results::Verdict;
use super::surface::{Pane, Spot, Surface, narrowed, split_bottom};
use super::theme::Role;
use crate::notation::{Habit, Notation, Switch};
use crate::source::Fix;

/// The action for each of a problem's fixes, in their order.
pub const FIX_ACTIONS: [Action; 3] = [
    Action::ApplyHint,
    Action::ApplyOtherHint,
    Action::ApplyThirdHint,
];

const SKIP_SPACES: Switch = Switch {
    habit: Habit::Spaces,
    is_on: true,
};

/// The fixes that the grammar's pane offers. A typed text's come first, unless it has the focus.
pub fn for_grammar(model: &Model) -> &[Fix] {
    if model.focus() != Pane::Grammar && is_rejected_for_spaces(model) {
        return &[];
    }
    current_problem(model).map_or(&[], |problem| problem.fixes())
}

fn offers_to_skip_spaces(model: &Model) -> bool {
    is_rejected_for_spaces(model) && for_grammar(model).is_empty()
}

/// Offers to let a typed text have spaces, in the bottom border of its pane.
pub fn draw_for_text(area: Rect, model: &Model, surface: &mut Surface<'_>) {
    if !offers_to_skip_spaces(model) {
        return;
    }
    let key = model.hint(Action::ApplyHint);
    let words = format!(" {}", switch_in_words(SKIP_SPACES));
    // The border's corner and a space follow it.
    let (_, border) = split_bottom(narrowed(area, 2), 1);
    let start = usize::from(border.width).saturating_sub(width(&key) + width(&words));
    surface
        .spots
        .add(indent(border, start), Spot::Action(Action::ApplyHint));
    surface.status(area, &vec![(Role::Key, key), (Role::Text, words)]);
}

fn is_rejected_for_spaces(model: &Model) -> bool {
    let results = &model.results;
    let (Some(judged), Some(recognizer)) = (&results.judged, &results.recognizer) else {
        return false;
    };
    let Verdict::Rejected(rejection) = &judged.verdict else {
        return false;
    };
    !results.is_outdated() && recognizer.rejects_all_spaces(rejection, &judged.text)
}

/// Applies the fix that `action` stands for.
pub fn run(action: Action, model: &mut Model) {
    if action == Action::ApplyHint && offers_to_skip_spaces(model) {
        model.set_focus(Pane::Expression);
        return model.set_in(Pane::Expression, &Setting::Switch(SKIP_SPACES));
    }
    let mut offered = FIX_ACTIONS.iter().zip(for_grammar(model));
    match offered.find(|(own, _)| **own == action) {
        Some((_, fix)) => apply(fix.clone(), model),
        None => model.say("There is no hint to apply here."),
    }
}

/// What a fix does, as an order.
pub fn in_words(fix: &Fix) -> String {
    match fix {
        Fix::Write { span, text } if span.range().is_empty() => format!("add `{text}`"),
        Fix::Write { text, .. } => format!("change it to `{text}`"),
        Fix::Rename { wrong, right, .. } => format!("change `{wrong}` to `{right}`"),
        Fix::Quote { name, .. } => format!("quote `{name}` as a terminal"),
        Fix::Define { name, .. } => format!("add a rule for `{name}`"),
        Fix::MakeToken(name) => format!("make `{name}` a token"),
        Fix::GiveTexts(name) => format!("say what `{name}` matches"),
        Fix::Assume(name) => name.parse().map(switch_in_words).unwrap_or_default(),
        Fix::ReadAs(name) => {
            let notation = Notation::named(name).unwrap_or_default();
            format!("switch to {}", notation.title)
        }
        Fix::ChooseNotation => "choose its notation".to_owned(),
        Fix::StartFrom(Some(name)) => format!("make `{name}` the start rule"),
        Fix::StartFrom(None) => "use the grammar's own start rule".to_owned(),
    }
}

fn switch_in_words(switch: Switch) -> String {
    match switch.habit {
        Habit::Spaces if switch.is_on => "skip spaces".to_owned(),
        Habit::Spaces => "let spaces count".to_owned(),
        _ => format!("assume {}", switch.in_words()),
    }
}
