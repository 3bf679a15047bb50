//! The ways in which the texts change: by an edit, by generating, and by recalling.

use super::{Model, News};
use crate::source::words::counted;
use crate::workbench::action::Action;
use crate::workbench::editor::{EditKind, Editor};
use crate::workbench::surface::Pane;
use crate::workbook::Expression;

impl Model {
    /// The expression's editor if that has the focus, and else the grammar's.
    pub fn editor(&mut self) -> &mut Editor {
        if self.focus == Pane::Expression {
            &mut self.document.expression
        } else {
            self.document.grammar()
        }
    }

    /// Changes the text of that editor.
    pub fn edit<T>(&mut self, change: impl FnOnce(&mut Editor) -> T) -> T {
        let outcome = change(self.editor());
        self.after_edit(self.focus);
        outcome
    }

    pub fn after_edit(&mut self, pane: Pane) {
        self.pointer.leave();
        if pane == Pane::Expression {
            let document = &mut self.document;
            let is_generated = self.results.made.as_ref().is_some_and(|made| {
                made.item.text() == document.expression.text() && made.item.seed() == document.seed
            });
            document.is_typed = !is_generated;
            document.is_touched = true;
            document.tree_number = 0;
        }
        self.changed();
    }

    /// Asks for a new expression, which takes the place of a typed text too.
    pub fn generate(&mut self, seed: u64) {
        self.remember_expression();
        if self.document.is_typed && self.document.recalled().is_none() {
            let undo = self.hint(Action::Undo);
            self.say(format!(
                "{undo} in the Expression pane brings your text back."
            ));
        }
        self.document.is_typed = false;
        self.document.is_touched = false;
        self.document.seed = seed;
        self.document.next_replacement = EditKind::Single;
        self.document.tree_number = 0;
        self.announce(News::SeedChanged);
        self.changed();
    }

    /// Shows an earlier text with its declarations. If its recipe still gives it, it has its trace
    /// again.
    pub fn recall(&mut self, expression: &Expression) {
        self.bring_back(&expression.text, Some(expression));
    }

    /// The same for a text of which nothing else is at hand.
    pub fn recall_text(&mut self, text: &str) {
        self.bring_back(text, None);
    }

    /// Makes a generated text stay through the next changes, as a recalled one does.
    pub fn hold_text(&mut self) {
        if !self.document.is_typed {
            let expression = self.expression();
            self.document.is_typed = true;
            self.document.note_recalled(Some(&expression));
        }
    }

    fn bring_back(&mut self, text: &str, expression: Option<&Expression>) {
        self.remember_expression();
        self.document.expression.set_text(text, EditKind::Single);
        self.document.is_typed = true;
        self.document.is_touched = false;
        self.document.note_recalled(expression);
        self.document.tree_number = 0;
        self.changed();
    }

    /// A text is kept once, with its present declarations. A typed one leaves it its seed.
    pub fn keep_expression(&mut self) {
        let new = self.expression();
        self.change_kept(
            |kept| match kept.iter_mut().find(|old| old.text == new.text) {
                Some(old) if new.seed.is_some() => *old = new,
                Some(old) => old.given = new.given,
                None => kept.push(new),
            },
        );
        let count = counted(self.document.workbook.expressions.len(), "kept expression");
        let key = self.hint(Action::NextTab);
        self.say(format!(
            "Kept. The Samples tab lists your {count}; {key} changes tabs."
        ));
    }

    fn remember_expression(&mut self) {
        if self.results.judged.is_some() {
            self.document.remember(self.expression());
        }
    }

    /// The present expression, and how it was made unless it was typed.
    fn expression(&self) -> Expression {
        let text = self.document.expression.text();
        let traced = self.results.judged.iter().flat_map(|judged| &judged.made);
        let mut runs = traced.chain(&self.results.made);
        let run = runs.find(|made| made.item.text() == text);
        let recipe = run.map(|made| &made.recipe).or(self.document.recalled());
        let mut expression = Expression::new(text.to_owned(), recipe.cloned());
        expression.given = self.document.used_declarations();
        expression
    }
}
