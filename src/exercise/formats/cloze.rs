//! Moodle's embedded answers, by which one question has several fields: `{1:SHORTANSWER_C:=a~=b}`.
//!
//! Its importer ends an answer at `~`, `#` or `}`, unless a backslash stands before that. It then
//! decodes HTML's entities, and takes the backslash off `\#` and `\}`, but not off `\~`.

use crate::exercise::item::Field;

/// Whether a right answer of the field can be written at all.
pub fn can_embed(field: &Field) -> bool {
    field.right.iter().any(|answer| can_write(answer))
}

/// Some versions take a sign after `&amp;` for a part of an entity, so no answer may end in it.
fn can_write(answer: &str) -> bool {
    !answer.contains('~') && !answer.contains(char::is_control) && !answer.ends_with(['\\', '&'])
}

/// A list to choose from, or a box in which capitals count.
pub fn embedded(field: &Field) -> String {
    if field.options.is_empty() {
        let right = field.right.iter().filter(|answer| can_write(answer));
        // In a short answer, `*` is a wildcard.
        let answers = right.map(|answer| format!("={}", escaped(&answer.replace('*', "\\*"))));
        return format!("{{1:SHORTANSWER_C:{}}}", Vec::from_iter(answers).join("~"));
    }
    let option = |option: &String| {
        let mark = if field.right.contains(option) {
            "="
        } else {
            ""
        };
        format!("{mark}{}", escaped(option))
    };
    let options = field
        .options
        .iter()
        .filter(|own| can_write(own))
        .map(option);
    format!("{{1:MULTICHOICE:{}}}", Vec::from_iter(options).join("~"))
}

fn escaped(answer: &str) -> String {
    answer
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('#', "\\#")
        .replace('}', "\\}")
}

/// The HTML around the fields, in which nothing may look like one.
pub fn guarded(html: &str) -> String {
    html.replace('{', "&#123;")
}
