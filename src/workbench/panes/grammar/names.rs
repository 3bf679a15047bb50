//! The rules' names, for completing and for going to a definition. They are taken from the text as
//! it stands, so this works in a grammar that has errors.

use std::ops::Range;

use super::go_to;
use crate::workbench::document::Document;
use crate::workbench::model::Model;

/// A rule's name where it is defined.
struct Head<'a> {
    /// As it is written, with any angle brackets.
    name: &'a str,
    file: usize,
    offset: usize,
}

fn heads(document: &Document) -> impl Iterator<Item = Head<'_>> {
    document
        .files
        .iter()
        .enumerate()
        .flat_map(|(file, buffer)| {
            let editor = &buffer.editor;
            editor.syntax.rules.iter().map(move |rule| Head {
                name: &editor.text()[rule.head.clone()],
                file,
                offset: rule.head.start,
            })
        })
}

/// The bytes from the start of a name to a cursor.
pub fn begun_at(document: &Document, cursor: usize) -> Range<usize> {
    let editor = &document.shown().editor;
    let start = match editor.syntax.name_at(cursor) {
        Some(name) if name.start < cursor => name.start,
        _ => editor.word_at(cursor).start,
    };
    let has_bracket = editor.text()[..start].ends_with('<')
        && heads(document).any(|head| head.name.starts_with('<'));
    if has_bracket {
        start - 1..cursor
    } else {
        start..cursor
    }
}

/// The name that is begun at the main cursor.
pub fn typed(document: &Document) -> &str {
    let editor = &document.shown().editor;
    &editor.text()[begun_at(document, editor.cursor().range().end)]
}

/// The names that start like the begun one. Those that agree with it in case come first.
pub fn starting_alike(document: &Document) -> Vec<&str> {
    let typed = typed(document);
    let bare = typed.trim_start_matches('<');
    let starts_alike = |name: &&str| {
        let start = name.trim_start_matches('<').get(..bare.len());
        start.is_some_and(|start| start.eq_ignore_ascii_case(bare))
    };
    let mut names: Vec<&str> = heads(document)
        .map(|head| head.name)
        .filter(starts_alike)
        .collect();
    names.sort_unstable_by_key(|name| (!name.starts_with(typed), *name));
    names.dedup();
    names
}

/// Those of them that go on from it.
pub fn completions(document: &Document) -> Vec<&str> {
    let typed = typed(document);
    let mut names = starting_alike(document);
    names.retain(|name| *name != typed);
    names
}

pub fn go_to_definition(model: &mut Model) {
    let editor = &model.document.shown().editor;
    let Some(bytes) = editor.syntax.name_at(editor.cursor().head) else {
        return model.say("Put the cursor on a rule's name first.");
    };
    let name = &editor.text()[bytes];
    let bare = |name: &str| name.replace(['<', '>', ' '], "");
    let found = heads(&model.document).find(|head| bare(head.name) == bare(name));
    match found {
        Some(Head { file, offset, .. }) => go_to(model, file, offset),
        None => model.say(format!("`{name}` is not defined.")),
    }
}
