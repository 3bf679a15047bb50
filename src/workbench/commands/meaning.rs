//! The popups that say what texts mean: the language, a shape's formula, a variable's value.

use std::collections::BTreeMap;

use crate::meaning::{self, DeclarationSketch, Meaning, children_of, shape_key};
use crate::source::Diagnostic;
use crate::source::words::listed;
use crate::tree::Abstraction;
use crate::workbench::document::Setting;
use crate::workbench::model::Model;
use crate::workbench::popups::{Choice, Picker, Prompt};
use crate::workbench::surface::Pane;

pub fn pick(model: &mut Model) {
    let present = model.results.meaning.as_ref().map(|own| own.name());
    let choice = |label: &str, detail: &str, name: Option<String>| {
        Choice::new(label, detail, move |model| {
            model.set(&Setting::Meaning(name));
        })
    };
    let named = meaning::names().map(|name| {
        let detail = if present == Some(name) { "✓" } else { "" };
        choice(name, detail, Some(name.to_owned()))
    });
    let automatic = choice("(automatic)", "what the grammar's @meaning says", None);
    model.show(Picker::new("Meaning", named.chain([automatic])));
}

pub fn ask_for_formula(model: &mut Model, shape: &str) {
    let meaning = model.results.meaning.as_ref();
    if let Some(name) = meaning
        .filter(|own| !own.takes_formulas())
        .map(|own| own.name())
    {
        return model.say(format!("The `{name}` meaning takes no formulas."));
    }
    let mut formulas = model.document.workbook.meaning.formulas.iter();
    let present = formulas.find(|(own, _)| shape_key(own) == shape_key(shape));
    let present = present.map(|(_, formula)| formula.as_str());
    let mut note = match children_of(shape) {
        [] => "It has no children, so give its value in Python.".to_owned(),
        [child] => format!("Write it in Python. The child is {child}."),
        all => format!(
            "Write it in Python. The children are {}.",
            listed(all, "and")
        ),
    };
    if present.is_some() {
        note += " Leave it empty to remove it.";
    }
    let title = format!("Formula of {shape}");
    let shape = shape.to_owned();
    let prompt = Prompt::new(title, move |model, text| set_formula(model, &shape, text));
    model.show(prompt.suggesting(present.unwrap_or_default()).noting(note));
}

/// The text stays, as a generator with the new formula would give another.
fn set_formula(model: &mut Model, shape: &str, text: &str) -> Result<(), String> {
    let formula = Some(text.to_owned()).filter(|own| !own.is_empty());
    if formula.is_some() {
        check_formula(model, shape, text).map_err(|error| error.summary())?;
    }
    model.hold_text();
    let shape = shape.to_owned();
    model.set_in(Pane::Expression, &Setting::Formula { shape, formula });
    Ok(())
}

/// It is checked alone, so that one faulty formula does not keep another from being mended.
fn check_formula(model: &Model, shape: &str, formula: &str) -> Result<(), Diagnostic> {
    let Some(recognizer) = &model.results.recognizer else {
        return Ok(());
    };
    let grammar = &recognizer.grammar;
    let language = model.document.workbook.meaning.language.as_deref();
    let formulas = BTreeMap::from([(shape.to_owned(), formula.to_owned())]);
    Meaning::of(grammar, language, &formulas, Abstraction::new(grammar, &[])).map(drop)
}

/// Asks for a declaration, which goes into the form's `given` row.
pub fn ask_for_declaration(model: &mut Model, sketch: &DeclarationSketch) {
    let prompt = Prompt::new(format!("Declaration of {}", sketch.name), declare);
    let prompt = prompt.suggesting_part(&sketch.text, sketch.value.clone());
    model.show(prompt.noting("It goes into the `given` row of the constraints."));
}

fn declare(model: &mut Model, text: &str) -> Result<(), String> {
    if text.is_empty() {
        return Ok(());
    }
    let mut constraints = model.document.workbook.constraints();
    constraints.given.push(text.to_owned());
    if let Some(meaning) = &model.results.meaning {
        let declared = meaning.declare(&constraints.given);
        declared.map_err(|faulty| Diagnostic::from(faulty).summary())?;
    }
    model.document.workbook.set_constraints(constraints);
    model.changed();
    Ok(())
}
