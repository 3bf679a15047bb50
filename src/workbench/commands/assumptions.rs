//! The commands that overrule what is assumed of the grammar. The workbook keeps their choices.

use crate::grammar::Whitespace;
use crate::notation::Readers;
use crate::report::assumed::{Clause, Remedy};
use crate::workbench::document::Setting;
use crate::workbench::model::Model;
use crate::workbench::panes::start_picker;
use crate::workbench::popups::{Choice, Picker};
use crate::workbook::GrammarSection;

/// Room for the longest assumption beside its opposite.
const COLUMNS: u16 = 80;

pub fn pick(model: &mut Model) {
    let section = &model.document.workbook.grammar;
    let compiled = model.results.compiled.iter();
    let clauses = compiled.flat_map(|compiled| &compiled.assumed);
    let mut choices: Vec<Choice> = clauses.map(|clause| choice(clause, section)).collect();
    if !section.assume.is_empty() || section.skip_whitespace.is_some() {
        let forget = |model: &mut Model| model.set(&Setting::NoSwitches);
        choices.push(Choice::new(
            "  (automatic)",
            "→ forget your choices (✓)",
            forget,
        ));
    }
    if choices.is_empty() {
        model.say("Nothing is assumed of this grammar.");
    } else {
        let title = "What is assumed now → what Enter changes it to";
        model.show(Picker::new(title, choices).widened_to(COLUMNS));
    }
}

/// What the user has settled has a tick.
fn choice(clause: &Clause, section: &GrammarSection) -> Choice {
    let label = |tick: char| format!("{tick} {}", clause.words);
    match clause.remedy {
        Remedy::Switch(switch) => {
            let is_settled = section.has_settled(switch.habit);
            let label = label(if is_settled { '✓' } else { ' ' });
            let outcome = format!("→ {}", switch.in_words());
            Choice::new(label, outcome, move |model| {
                model.set(&Setting::Switch(switch))
            })
        }
        Remedy::NameStart => Choice::new(label(' '), "→ a rule that you choose", |model| {
            let picker = start_picker(model);
            model.show(picker);
        }),
        Remedy::CurrentReaders => {
            Choice::new(label(' '), "→ read by its habits", use_current_readers)
        }
    }
}

pub fn use_current_readers(model: &mut Model) {
    if model.document.workbook.grammar.readers == Readers::Current {
        return model.say("This grammar is read by today's habits already.");
    }
    model.set(&Setting::CurrentReaders);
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
    model.set(&Setting::SkipWhitespace(needs_key.then_some(skips)));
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
