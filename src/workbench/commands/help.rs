//! The help and the palette, which are both made from the table of actions. The palette also has
//! every transformation.

use super::transformation;
use crate::transform::{RuleScope, TRANSFORMATIONS, Transformation};
use crate::workbench::action::{ACTIONS, Action, ActionRow, KeyScope};
use crate::workbench::keys::Keymap;
use crate::workbench::model::{Model, News};
use crate::workbench::paint::{Line, line};
use crate::workbench::popups::{Choice, Page, Pages, Picker};
use crate::workbench::theme::Role;

const WELCOME: [&str; 4] = [
    "Edit the grammar or the constraints on the left, and the expression, its tree and its trace \
     follow at once.",
    "Type in the Expression pane to check a text of your own. Step through the trace to see how a \
     text was made.",
    "^ means Ctrl. Shift with a moving key selects, and Alt+click adds a cursor. The mouse works \
     in every pane.",
    "The name on the right is the one for rebinding a key in config.toml.",
];

/// As many as fit their column.
const MOST_KEYS: usize = 2;

pub fn show_help(model: &mut Model) {
    let mut lines: Vec<Line> = WELCOME.iter().map(|text| line(Role::Text, *text)).collect();
    for &(scope, heading) in KeyScope::ALL {
        lines.push(line(Role::Text, ""));
        lines.push(line(Role::Focus, heading));
        for row in ACTIONS.iter().filter(|row| row.has_keys_in(scope)) {
            lines.push(help_line(row, scope, &model.config.keymap));
        }
    }
    let page = Page {
        title: "Help".to_owned(),
        lines,
    };
    model.show(Pages::new(vec![page], None));
}

fn help_line(row: &ActionRow, scope: KeyScope, keymap: &Keymap) -> Line {
    let keys = keymap.keys(row.action, scope).take(MOST_KEYS);
    let keys: Vec<String> = keys.map(|key| key.to_string()).collect();
    let keys = if keys.is_empty() {
        "(palette)".to_owned()
    } else {
        keys.join(" ")
    };
    vec![
        (Role::Key, format!("{keys:14}")),
        (Role::Text, format!("{:45} ", row.title)),
        (Role::Muted, row.name.to_owned()),
    ]
}

pub fn show_palette(model: &mut Model) {
    let keymap = &model.config.keymap;
    let mut choices = Vec::new();
    for row in ACTIONS {
        match row.action {
            Action::Palette => {}
            // It is one of the transformations, which all stand in its place.
            Action::Normalize => {
                let entries = TRANSFORMATIONS.iter();
                choices.extend(entries.map(|entry| transformation_choice(entry, keymap)));
            }
            action => choices.push(Choice::new(
                row.title,
                key_of(action, keymap),
                move |model| {
                    model.announce(News::Chosen(action));
                },
            )),
        }
    }
    model.show(Picker::new("Commands", choices));
}

fn transformation_choice(entry: &'static Transformation, keymap: &Keymap) -> Choice {
    let row = ACTIONS.iter().find(|row| row.name == entry.name);
    let key = row.map_or_else(String::new, |row| key_of(row.action, keymap));
    Choice::new(entry.help, key, move |model| {
        // As any action does.
        model.pointer.pause();
        transformation::start(model, entry, RuleScope::ParserRules);
    })
}

/// It is empty if the action has none.
fn key_of(action: Action, keymap: &Keymap) -> String {
    let key = keymap.key(action, &[action.scope()]);
    key.map_or_else(String::new, |key| key.to_string())
}
