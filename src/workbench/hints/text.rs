//! The hints on the text that is shown.

use super::switch_in_words;
use crate::meaning::Remedy;
use crate::notation::{Habit, Switch};
use crate::workbench::commands::{ask_for_declaration, ask_for_formula};
use crate::workbench::document::Setting;
use crate::workbench::model::Model;
use crate::workbench::results::Verdict;
use crate::workbench::surface::Pane;

const SKIP_SPACES: Switch = Switch {
    habit: Habit::Spaces,
    is_on: true,
};

pub enum TextHint {
    SkipSpaces,
    Remedy(Remedy),
}

impl TextHint {
    pub fn of(model: &Model) -> Option<Self> {
        let results = &model.results;
        let judged = results.judged.as_ref().filter(|_| !model.is_stale())?;
        match &judged.verdict {
            Verdict::Rejected(rejection) => {
                let recognizer = results.recognizer.as_ref()?;
                let is_for_spaces = recognizer.rejects_all_spaces(rejection, &judged.text);
                is_for_spaces.then_some(Self::SkipSpaces)
            }
            Verdict::Accepted(trees) => trees.evaluated.as_ref()?.remedy.clone().map(Self::Remedy),
            Verdict::Unknown(_) => None,
        }
    }

    /// What it does, as an order.
    pub fn in_words(&self) -> String {
        match self {
            Self::SkipSpaces => switch_in_words(SKIP_SPACES),
            Self::Remedy(Remedy::Declaration(own)) => format!("give `{}` a value", own.name),
            Self::Remedy(Remedy::Formula(shape)) => format!("give `{shape}` a formula"),
        }
    }

    /// The focus goes to the text, in whose history a setting is undone.
    pub fn apply(&self, model: &mut Model) {
        model.set_focus(Pane::Expression);
        match self {
            Self::SkipSpaces => model.set_in(Pane::Expression, &Setting::Switch(SKIP_SPACES)),
            Self::Remedy(Remedy::Declaration(sketch)) => ask_for_declaration(model, sketch),
            Self::Remedy(Remedy::Formula(shape)) => ask_for_formula(model, shape),
        }
    }
}
