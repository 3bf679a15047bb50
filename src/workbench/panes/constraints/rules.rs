//! The fields whose values are chosen among the grammar's rules.

use super::form::constrain;
use crate::generate::{RuleList, join_values, split_values};
use crate::grammar::RuleKind;
use crate::workbench::document::Setting;
use crate::workbench::model::Model;
use crate::workbench::popups::{Choice, Picker, Prompt};

/// A rule to choose, and its label, which has a tick if it is chosen already.
struct RuleChoice {
    name: String,
    label: String,
}

/// The grammar's rules. A chosen one that is gone is listed too, so that it can be taken off.
fn candidates(model: &Model, chosen: &[String]) -> impl Iterator<Item = RuleChoice> {
    let results = &model.results;
    let present = results
        .compiled
        .as_ref()
        .and_then(|compiled| compiled.reading.grammar.as_ref());
    let last_good = results
        .recognizer
        .as_ref()
        .map(|recognizer| &recognizer.grammar);
    let rules = present
        .or(last_good)
        .into_iter()
        .flat_map(|grammar| grammar.rules());
    let defined = rules.filter(|(_, rule)| rule.kind != RuleKind::Declared);
    let mut names: Vec<String> = defined.map(|(_, rule)| rule.name.clone()).collect();
    for name in chosen {
        if !names.contains(name) {
            names.push(name.clone());
        }
    }
    names.into_iter().map(move |name| {
        let tick = if chosen.contains(&name) { '✓' } else { ' ' };
        RuleChoice {
            label: format!("{tick} {name}"),
            name,
        }
    })
}

pub fn start_picker(model: &Model) -> Picker {
    let chosen = model.document.workbook.grammar.start.as_slice();
    let choice =
        |RuleChoice { name, label }| Choice::new(label, "", |model| set_start(model, Some(name)));
    let automatic = Choice::new("  (automatic)", "", |model| set_start(model, None));
    Picker::new(
        "Start rule",
        candidates(model, chosen).map(choice).chain([automatic]),
    )
}

pub fn set_start(model: &mut Model, start: Option<String>) {
    model.set(&Setting::Start(start));
}

pub fn list_picker(model: &Model, list: &'static RuleList) -> Picker {
    Picker::ticking(list.picker_title, model, move |model| {
        let constraints = model.document.workbook.constraints();
        let choice = |RuleChoice { name, label }| {
            Choice::new(label, "", move |model| toggle(model, list, name))
        };
        candidates(model, list.get(&constraints))
            .map(choice)
            .collect()
    })
}

fn toggle(model: &mut Model, list: &RuleList, name: String) {
    change_list(model, list, |names| {
        if names.contains(&name) {
            names.retain(|own| *own != name);
        } else {
            names.push(name);
        }
    });
}

pub fn remove_last(model: &mut Model, list: &RuleList) {
    change_list(model, list, |names| {
        names.pop();
    });
}

fn change_list(model: &mut Model, list: &RuleList, change: impl FnOnce(&mut Vec<String>)) {
    constrain(model, |constraints| {
        let mut names = list.get(constraints).to_vec();
        change(&mut names);
        list.set(constraints, names);
    });
}

pub fn pool_picker(model: &Model) -> Picker {
    let chosen: Vec<String> = model
        .document
        .workbook
        .constraints()
        .pools
        .into_keys()
        .collect();
    let choice = |RuleChoice { name, label }| {
        Choice::new(label, pool_text(model, &name), |model| {
            ask_for_pool(model, name)
        })
    };
    Picker::new(
        "Pool of which rule?",
        candidates(model, &chosen).map(choice),
    )
}

fn ask_for_pool(model: &mut Model, name: String) {
    let values = pool_text(model, &name);
    let prompt = Prompt::new(format!("Pool of {name}"), move |model, text| {
        set_pool(model, &name, text);
        Ok(())
    });
    let note = "Such as x,y,total or 1..20. Leave it empty for no pool.";
    model.show(prompt.suggesting(&values).noting(note));
}

/// The values of a rule's pool: the user's, or else those that the grammar brings.
fn pool_text(model: &Model, name: &str) -> String {
    if let Some(values) = model.document.workbook.constraints().pools.get(name) {
        return join_values(values);
    }
    let Some(recognizer) = &model.results.recognizer else {
        return String::new();
    };
    let grammar = &recognizer.grammar;
    let pool = grammar
        .default_pools
        .iter()
        .find(|pool| grammar.rule(pool.rule).name == name);
    pool.map_or_else(String::new, |pool| pool.values.trim().to_owned())
}

/// No values remove the user's pool; if there is none, they turn the grammar's off.
fn set_pool(model: &mut Model, name: &str, text: &str) {
    let values = split_values(text);
    let had_values = !pool_text(model, name).is_empty();
    constrain(model, |constraints| {
        let had_own = constraints.pools.remove(name).is_some();
        if !values.is_empty() || (had_values && !had_own) {
            constraints.pools.insert(name.to_owned(), values);
        }
    });
}
