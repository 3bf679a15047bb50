//! Carries out a fix, as one step that can be undone.
//!
//! What can be said in the grammar's text is written there, so that the file works by itself. The
//! rest is a setting, which a workbook keeps.

use std::sync::Arc;

use crate::notation::{Notation, Readers, Reading, Switch};
use crate::source::{Fix, Span};
use crate::workbench::action::Action;
use crate::workbench::document::Setting;
use crate::workbench::editor::{Cursor, Edit, EditKind};
use crate::workbench::model::{Model, News};
use crate::workbench::results::Compiled;
use crate::workbench::surface::Pane;

/// `fix` is of the last reading, and is refused if the text has changed since.
pub fn apply(fix: Fix, model: &mut Model) {
    let Some(compiled) = fresh_result(model) else {
        return model.say("The grammar is still being read. Try again.");
    };
    let reading = &compiled.reading;
    match fix {
        Fix::Write { span, text } => write(vec![(span, text)], reading, model),
        Fix::Rename { uses, wrong, right } => {
            let edit = |span: Span| {
                let written = &reading.sources.text(span.file)[span.range()];
                (span, renamed(written, &wrong, &right))
            };
            write(uses.into_iter().map(edit).collect(), reading, model);
        }
        Fix::Quote { uses, name } => {
            let edit = |span| (span, reading.notation.terminal(&name));
            write(uses.into_iter().map(edit).collect(), reading, model);
        }
        Fix::Define { span, name } => add_rule(span, &name, reading, model),
        Fix::MakeToken(name) | Fix::GiveTexts(name) => add_token(&name, reading.notation, model),
        Fix::Assume(name) => match name.parse() {
            Ok(switch) => assume(switch, reading, model),
            Err(why) => model.complain(why),
        },
        Fix::ReadAs(name) => set(&Setting::Notation(Notation::named(name)), model),
        Fix::ChooseNotation => model.announce(News::Chosen(Action::Notation)),
        Fix::StartFrom(start) => set(&Setting::Start(start), model),
    }
}

/// The last reading, if it is of the files as they stand.
fn fresh_result(model: &Model) -> Option<Arc<Compiled>> {
    let compiled = model.results.compiled.clone()?;
    let document = &model.document;
    let is_fresh = compiled.reading.sources.files().iter().all(|source| {
        let file = document.file_named(&source.name);
        file.is_some_and(|at| document.files[at].source().text == source.text)
    });
    is_fresh.then_some(compiled)
}

/// Brackets and suffixes around the name stay.
fn renamed(written: &str, wrong: &str, right: &str) -> String {
    if written.contains(wrong) {
        written.replacen(wrong, right, 1)
    } else if written.starts_with('<') {
        format!("<{right}>")
    } else {
        right.to_owned()
    }
}

/// Each file has its own history, so only the edits in the file of the first are made.
fn write(edits: Vec<(Span, String)>, reading: &Reading, model: &mut Model) {
    let Some(file) = edits.first().map(|(span, _)| span.file) else {
        return;
    };
    let Some(at) = model.document.file_named(reading.sources.name(file)) else {
        return;
    };
    let mut edits: Vec<Edit> = edits
        .into_iter()
        .filter(|(span, _)| span.file == file)
        .map(|(span, text)| (span.range(), text))
        .collect();
    edits.sort_by_key(|(bytes, _)| bytes.start);
    edits.dedup();
    edit_file(at, edits, model);
    tell("Done.", model);
}

/// Leaves one cursor, after the first edit.
fn edit_file(at: usize, edits: Vec<Edit>, model: &mut Model) {
    model.set_focus(Pane::Grammar);
    model.document.current = at;
    model.edit(|editor| {
        editor.replace(EditKind::Single, edits);
        editor.select(editor.cursors()[0]);
    });
}

/// The cursor is left where the rule's body is to be typed.
fn add_rule(used_at: Span, name: &str, reading: &Reading, model: &mut Model) {
    let document = &model.document;
    let Some(file) = document.file_named(reading.sources.name(used_at.file)) else {
        return;
    };
    let Some(rule) = document.files[file].editor.new_rule(used_at.range(), name) else {
        return model.say("Write that rule yourself: its place is not clear.");
    };
    let text = format!("{}{}", rule.opening, rule.ending);
    edit_file(file, vec![(rule.at..rule.at, text)], model);
    let body = Cursor::at(rule.at + rule.opening.len());
    model.document.grammar().select(body);
    tell(&format!("Type the alternatives of `{name}`."), model);
}

/// What the token matches is left selected, to be typed over.
fn add_token(name: &str, notation: Notation, model: &mut Model) {
    let line = notation.token_line(name);
    let text = model.document.files[0].editor.text();
    let at = if line.is_rule { text.len() } else { 0 };
    let needs_break = line.is_rule && !text.ends_with('\n');
    let lead = if needs_break { "\n" } else { "" };
    edit_file(0, vec![(at..at, format!("{lead}{}", line.text))], model);
    let start = at + lead.len();
    let pattern = start + line.pattern.start..start + line.pattern.end;
    model.document.grammar().select(Cursor::over(pattern));
    tell(
        &format!("Type what `{name}` matches, such as [a-z]+, or leave it."),
        model,
    );
}

/// A comment would not overrule the workbook, and version 1 does not heed one.
fn assume(switch: Switch, reading: &Reading, model: &mut Model) {
    let section = &model.document.workbook.grammar;
    let heeds_comment = section.readers == Readers::Current && !section.has_settled(switch.habit);
    let comment = reading.notation.assumption_line(switch);
    match comment.filter(|_| heeds_comment) {
        Some(comment) => {
            edit_file(0, vec![(0..0, comment)], model);
            tell(&format!("Now {}.", switch.in_words()), model);
        }
        None => set(&Setting::Switch(switch), model),
    }
}

/// The grammar takes the focus, as it does for a fix to its text.
fn set(setting: &Setting, model: &mut Model) {
    model.set_focus(Pane::Grammar);
    model.set(setting);
}

fn tell(news: &str, model: &mut Model) {
    model.say(format!("{news} {} undoes it.", model.hint(Action::Undo)));
}
