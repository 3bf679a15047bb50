//! The commands that overrule what is assumed of the grammar. The workbook keeps their choices.

use crate::grammar::Whitespace;
use crate::notation::{Readers, Switch};
use crate::report::assumed::{Clause, Remedy};
use crate::workbench::model::Model;
use crate::workbench::panes::start_picker;
use crate::workbench::popups::{Choice, Picker};
use crate::workbook::GrammarSection;

pub fn pick(model: &mut Model) {
    let section = &model.document.workbook.grammar;
    let compiled = model.results.compiled.iter();
    let clauses = compiled.flat_map(|compiled| &compiled.assumed);
    let mut choices: Vec<Choice> = clauses.map(|clause| choice(clause, section)).collect();
    if !section.assume.is_empty() || section.skip_whitespace.is_some() {
        choices.push(Choice::new("  (automatic)", "forget each ✓", forget));
    }
    if choices.is_empty() {
        model.say("Nothing is assumed of this grammar.");
    } else {
        model.show(Picker::new("Assumed · choose what is not so", choices));
    }
}

/// What the user has settled has a tick.
fn choice(clause: &Clause, section: &GrammarSection) -> Choice {
    let label = |tick: char| format!("{tick} {}", clause.words);
    match clause.remedy {
        Remedy::Switch(switch) => {
            let is_settled = section.has_settled(switch.habit);
            let label = label(if is_settled { '✓' } else { ' ' });
            Choice::new(label, switch.to_string(), move |model| flip(model, switch))
        }
        Remedy::NameStart => Choice::new(label(' '), "choose another", |model| {
            let picker = start_picker(model);
            model.show(picker);
        }),
        Remedy::CurrentReaders => Choice::new(label(' '), "read by habits", use_current_readers),
    }
}

fn flip(model: &mut Model, switch: Switch) {
    model.document.workbook.grammar.settle(switch);
    model.changed();
    let words = switch.in_words();
    if model.document.home.is_some() {
        model.say(format!("Now {words}."));
    } else {
        model.say(format!(
            "Now {words}. To keep that, save a workbook or add `// @assume {switch}`."
        ));
    }
}

fn forget(model: &mut Model) {
    let section = &mut model.document.workbook.grammar;
    section.assume.clear();
    section.skip_whitespace = None;
    model.changed();
}

pub fn use_current_readers(model: &mut Model) {
    let section = &mut model.document.workbook.grammar;
    if section.readers == Readers::Current {
        return model.say("This grammar is read by today's habits already.");
    }
    section.readers = Readers::Current;
    model.changed();
    model.say("It is now read by its habits. Its language may differ: see to its tests.");
}

pub fn toggle_skipping(model: &mut Model) {
    let said = model.document.workbook.grammar.skip_whitespace;
    let is_skipping = said.unwrap_or_else(|| {
        let recognizer = model.results.recognizer.as_ref();
        recognizer.is_some_and(|own| own.grammar.semantics.whitespace == Whitespace::Skipped)
    });
    let skips = !is_skipping;
    // A refusal is written only where it is needed, as version 1 has no way to say it.
    let needs_key = skips || !spaces_count_unasked(model);
    model.document.workbook.grammar.skip_whitespace = needs_key.then_some(skips);
    model.changed();
    model.say(if skips {
        "A grammar without a lexer now skips spaces."
    } else {
        "Spaces count now."
    });
}

/// Whether spaces are sure to count if the workbook says nothing of them.
fn spaces_count_unasked(model: &Model) -> bool {
    let Some(compiled) = &model.results.compiled else {
        return false;
    };
    let reading = &compiled.reading;
    let is_fixed = reading.notation.has_lexer() || reading.readers == Readers::Version1;
    is_fixed && reading.notation.semantics.whitespace == Whitespace::Significant
}
