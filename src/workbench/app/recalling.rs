//! Earlier and kept expressions. Each remembers how it was made, so that it can have its trace again.

use super::{App, Document};
use crate::source::words::counted;
use crate::workbench::action::Action;
use crate::workbench::editor::Change;
use crate::workbench::results::Made;
use crate::workbook::{Expression, Recipe};

/// A generated text that was brought back. Like a typed one, it stays when the constraints change.
pub struct Recalled {
    text: String,
    recipe: Recipe,
    /// Whether the worker has yet to say if the present constraints give it too.
    is_new: bool,
}

impl Document {
    /// How the present text was once made, if it is a recalled one.
    pub fn recalled(&self) -> Option<&Recipe> {
        self.recalled
            .as_ref()
            .filter(|recalled| self.is_typed && recalled.text == self.expression.text())
            .map(|recalled| &recalled.recipe)
    }

    /// Notes that the present text has been brought back. Without a recipe, one is looked for by the text.
    pub(super) fn note_recalled(&mut self, recipe: Option<Recipe>) {
        let text = self.expression.text();
        let mut known = self.history.iter().rev().chain(&self.workbook.expressions);
        let recipe = recipe.or_else(|| known.find(|known| known.text == text)?.recipe());
        self.recalled = recipe.map(|recipe| Recalled {
            text: text.to_owned(),
            recipe,
            is_new: true,
        });
    }
}

impl App {
    /// The present expression, and how it was made unless it was typed.
    fn expression(&self) -> Expression {
        let text = self.document.expression.text();
        let traced = self.results.judged.iter().flat_map(|judged| &judged.made);
        let recipe = traced
            .chain(&self.results.made)
            .find(|made| made.item.text() == text)
            .map(|made| &made.recipe)
            .or(self.document.recalled());
        Expression::new(text.to_owned(), recipe.cloned())
    }

    pub(super) fn remember_expression(&mut self) {
        const MOST: usize = 200;
        if self.results.judged.is_none() {
            return;
        }
        let present = self.expression();
        let history = &mut self.document.history;
        history.retain(|earlier| earlier.text != present.text || earlier.seed != present.seed);
        history.push(present);
        history.drain(..history.len().saturating_sub(MOST));
    }

    /// Shows an earlier text. If its recipe still gives it, it has its trace again.
    pub(super) fn recall(&mut self, text: &str, recipe: Option<Recipe>) {
        self.remember_expression();
        self.document.expression.set_text(text, Change::Single);
        self.document.is_typed = true;
        self.document.note_recalled(recipe);
        self.tree.number = 0;
        self.changed();
    }

    /// Takes note of the run, if any, that gives the text which is shown. If the present constraints give
    /// that text, it is the generated one from now on. Only then does a recalled text bring its seed back.
    pub(super) fn note_origin(&mut self, made: Option<&Made>) {
        let document = &mut self.document;
        let recalled = document.recalled.as_mut();
        let is_new = recalled.is_some_and(|recalled| std::mem::take(&mut recalled.is_new));
        let Some(Made { recipe, .. }) = made.filter(|_| document.is_typed) else {
            return;
        };
        if recipe.constraints != document.workbook.constraints() {
            return;
        }
        if recipe.seed == document.seed {
            document.is_typed = false;
        } else if is_new {
            document.is_typed = false;
            document.seed = recipe.seed;
            self.form.show_seed(recipe.seed);
            self.changed();
        }
    }

    pub(super) fn keep_expression(&mut self) {
        let present = self.expression();
        let kept = &mut self.document.workbook.expressions;
        match kept.iter_mut().find(|kept| kept.text == present.text) {
            Some(earlier) if present.seed.is_some() => *earlier = present,
            Some(_) => {}
            None => kept.push(present),
        }
        let count = counted(kept.len(), "expression");
        self.say(format!(
            "Kept. The workbook has {count}; {} recalls them.",
            self.config.keymap.hint(Action::Recall)
        ));
        self.changed();
    }
}
