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
mod text;

pub use applying::apply;
use ratatui::layout::Rect;
use text::TextHint;

use super::action::Action;
use super::model::Model;
use super::paint::{indent, width};
use super::panes::current_problem;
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

/// The fixes that the grammar's pane offers. A text's hint comes first, unless that has the focus.
pub fn for_grammar(model: &Model) -> &[Fix] {
    if model.focus() != Pane::Grammar && TextHint::of(model).is_some() {
        return &[];
    }
    current_problem(model).map_or(&[], |problem| problem.fixes())
}

fn for_text(model: &Model) -> Option<TextHint> {
    TextHint::of(model).filter(|_| for_grammar(model).is_empty())
}

/// Offers the text's hint, in the bottom border of its pane.
pub fn draw_for_text(area: Rect, model: &Model, surface: &mut Surface<'_>) {
    let Some(hint) = for_text(model) else {
        return;
    };
    let key = model.hint(Action::ApplyHint);
    let words = format!(" {}", hint.in_words());
    // The border's corner and a space follow it.
    let (_, border) = split_bottom(narrowed(area, 2), 1);
    let start = usize::from(border.width).saturating_sub(width(&key) + width(&words));
    surface
        .spots
        .add(indent(border, start), Spot::Action(Action::ApplyHint));
    surface.status(area, &vec![(Role::Key, key), (Role::Text, words)]);
}

/// Applies the fix that `action` stands for.
pub fn run(action: Action, model: &mut Model) {
    if let Some(hint) = for_text(model).filter(|_| action == Action::ApplyHint) {
        return hint.apply(model);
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
