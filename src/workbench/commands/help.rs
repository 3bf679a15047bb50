//! The help, which is made from the table of actions.

use crate::workbench::action::{ACTIONS, ActionRow, KeyScope};
use crate::workbench::keys::Keymap;
use crate::workbench::model::Model;
use crate::workbench::paint::{Line, line};
use crate::workbench::popups::{Page, Pages};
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
