//! The fields for types and values, which are chosen from a list or typed into a prompt.

use super::form::constrain;
use crate::generate::{self, Constraint, Declarations, Phrase};
use crate::workbench::model::{Model, Popup};
use crate::workbench::popups::{Choice, Picker, Prompt};

/// Whether the form has these fields: the grammar has a meaning, or one of them is set.
pub fn is_wanted(model: &Model) -> bool {
    if model.results.meaning.is_some() {
        return true;
    }
    let constraints = model.document.workbook.constraints();
    Constraint::listed().any(|own| own.is_on_meaning() && own.is_set(&constraints))
}

fn ticked(name: &str, chosen: Option<&str>) -> String {
    let tick = if chosen == Some(name) { '✓' } else { ' ' };
    format!("{tick} {name}")
}

pub fn type_picker(model: &Model, phrase: &'static Phrase) -> Picker {
    let constraints = model.document.workbook.constraints();
    let chosen = phrase.get(&constraints);
    let choice = |label: String, name: Option<String>| {
        Choice::new(label, "", move |model| {
            constrain(model, |constraints| phrase.set(constraints, name));
        })
    };
    let mut choices = Vec::new();
    for name in model.results.meaning.iter().flat_map(|own| own.types()) {
        choices.push(choice(ticked(name, chosen), Some(name.to_owned())));
    }
    choices.push(choice("  (any)".to_owned(), None));
    Picker::new("Type of the result", choices)
}

pub fn choice_picker(model: &Model, title: &str, setting: &'static generate::Choice) -> Picker {
    let chosen = setting.get(&model.document.workbook.constraints());
    let choice = |label: String, name: Option<&'static str>| {
        Choice::new(label, "", move |model| {
            constrain(model, |constraints| setting.set(constraints, name));
        })
    };
    let names = setting.names.iter();
    let choices = names.map(|name| choice(ticked(name, chosen), Some(name)));
    Picker::new(title, choices.chain([choice("  (no)".to_owned(), None)]))
}

/// Asks for the value. What has been `typed` already replaces the present one.
pub fn ask_for_value(model: &mut Model, phrase: &'static Phrase, typed: &str) {
    let constraints = model.document.workbook.constraints();
    let prompt = Prompt::new("Value of the result", move |model, text| {
        constrain(model, |own| phrase.set(own, Some(text.to_owned())));
        Ok(())
    });
    let present = phrase.get(&constraints).unwrap_or_default();
    let note = "A value of the language, or a range such as 0..20. Leave it empty for any.";
    show_with(prompt.suggesting(present).noting(note), typed, model);
}

fn show_with(mut prompt: Prompt, typed: &str, model: &mut Model) {
    if !typed.is_empty() {
        prompt.paste(typed, model);
    }
    model.show(prompt);
}

/// Offers the declarations for editing. If there is none, or something has been `typed`, it asks
/// for a new one.
pub fn change_declarations(model: &mut Model, list: &'static Declarations, typed: &str) {
    let present = list.get(&model.document.workbook.constraints()).to_vec();
    if present.is_empty() || !typed.is_empty() {
        return show_with(declaration_prompt(list, None), typed, model);
    }
    let add = Choice::new("(add another)", "", move |model| {
        model.show(declaration_prompt(list, None));
    });
    let edits = present.into_iter().map(|declaration| {
        Choice::new(declaration.clone(), "edit", move |model| {
            model.show(declaration_prompt(list, Some(declaration)));
        })
    });
    model.show(Picker::new("Declarations", [add].into_iter().chain(edits)));
}

/// Asks for a declaration, which takes the place of `edited` or else comes last.
fn declaration_prompt(list: &'static Declarations, edited: Option<String>) -> Prompt {
    let note = match edited {
        Some(_) => "Leave it empty to remove it.",
        None => "As the language writes it, such as x = 3, int x = 3; or (define x 3).",
    };
    let suggestion = edited.clone().unwrap_or_default();
    let prompt = Prompt::new("Declaration", move |model, text| {
        change_list(model, list, |all| {
            match all.iter().position(|own| Some(own) == edited.as_ref()) {
                Some(at) => all[at] = text.to_owned(),
                None => all.push(text.to_owned()),
            }
            all.retain(|own| !own.is_empty());
        });
        Ok(())
    });
    prompt.suggesting(&suggestion).noting(note)
}

pub fn remove_last(model: &mut Model, list: &Declarations) {
    change_list(model, list, |all| {
        all.pop();
    });
}

fn change_list(model: &mut Model, list: &Declarations, change: impl FnOnce(&mut Vec<String>)) {
    constrain(model, |constraints| {
        let mut all = list.get(constraints).to_vec();
        change(&mut all);
        list.set(constraints, all);
    });
}
