//! Earlier and kept expressions. Each remembers how it was made, so that it can have its trace
//! again.

use super::Document;
use crate::workbook::{Expression, Recipe};

/// More than anyone looks through, and few enough to search at each recall.
const MOST_REMEMBERED: usize = 200;

/// A generated text that was brought back. Like a typed one, it stays when the constraints change.
pub struct Recalled {
    text: String,
    recipe: Recipe,
    /// Whether its seed is to come back, once the worker says that the present constraints give it.
    brings_seed: bool,
}

impl Document {
    /// How the present text was once made, if it is a recalled one.
    pub fn recalled(&self) -> Option<&Recipe> {
        let recalled = self.recalled.as_ref()?;
        let is_shown = self.is_typed && recalled.text == self.expression.text();
        is_shown.then_some(&recalled.recipe)
    }

    /// Notes that the present text has been brought back, as `expression` if that is known. What
    /// is not known is looked for by the text.
    pub fn note_recalled(&mut self, expression: Option<&Expression>) {
        let text = self.expression.text().to_owned();
        let mut all = self.history.iter().rev().chain(&self.workbook.expressions);
        let found = all.find(|known| known.text == text).cloned();
        let recipe = expression.and_then(Expression::recipe);
        let recipe = recipe.or_else(|| found.as_ref()?.recipe());
        let declaring = found.as_ref().filter(|own| !own.given.is_empty());
        if let Some(known) = expression.or(declaring) {
            self.hold_declarations(&known.given);
        }
        self.recalled = recipe.map(|recipe| Recalled {
            text,
            recipe,
            brings_seed: true,
        });
    }

    /// The text that was just recalled is not to bring its seed back.
    pub fn hold_seed(&mut self) {
        if let Some(recalled) = &mut self.recalled {
            recalled.brings_seed = false;
        }
    }

    /// Takes note of the run, if any, that gives the text which is shown. If the present
    /// constraints give that text, it is the generated one from now on. Only then does a recalled
    /// text bring its seed back.
    pub fn note_origin(&mut self, recipe: Option<&Recipe>) {
        let mut brings_seed = false;
        if let Some(recalled) = &mut self.recalled {
            brings_seed = recalled.brings_seed;
            recalled.brings_seed = false;
        }
        if let Some(recipe) = recipe
            && self.is_typed
            && recipe.constraints == self.workbook.constraints()
            && (recipe.seed == self.seed || brings_seed)
        {
            self.is_typed = false;
            self.seed = recipe.seed;
        }
    }

    pub fn remember(&mut self, expression: Expression) {
        let history = &mut self.history;
        history
            .retain(|earlier| earlier.text != expression.text || earlier.seed != expression.seed);
        history.push(expression);
        if history.len() > MOST_REMEMBERED {
            history.remove(0);
        }
    }
}
