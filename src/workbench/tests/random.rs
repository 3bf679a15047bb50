//! Random input. [`Bench::screen`] also checks that no control character reaches the terminal.

use crossterm::event::{Event, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};

use super::{Bench, SMALL};
use crate::generate::Dice;
use crate::workbench::action::ACTIONS;
use crate::workbench::commands::SheetForm;
use crate::workbench::keys::Key;
use crate::workbench::popups::PathPrompt;
use crate::workbook::BUILTINS;

const PASTES: [&str; 8] = [
    "",
    "\n\n",
    "x: 'é日' x?;",
    "e\u{301}\t👩‍💻",
    "\x1b[2J\0",
    "(1+",
    "/*",
    "a\r\nb",
];
const MORE_KEYS: &str =
    "enter enter tab tab esc backspace delete shift+left shift+down shift+end ' ( | ; * 9 é";
const MOUSE_KINDS: [MouseEventKind; 7] = [
    MouseEventKind::Down(MouseButton::Left),
    MouseEventKind::Down(MouseButton::Left),
    MouseEventKind::Drag(MouseButton::Left),
    MouseEventKind::Moved,
    MouseEventKind::ScrollDown,
    MouseEventKind::ScrollUp,
    MouseEventKind::ScrollRight,
];

fn one_of<T: Copy>(dice: &mut Dice, all: &[T]) -> T {
    all[dice.below(all.len() as u64) as usize]
}

/// It may be just outside the screen.
fn mouse_event(dice: &mut Dice, (columns, rows): (u16, u16)) -> MouseEvent {
    MouseEvent {
        kind: one_of(dice, &MOUSE_KINDS),
        modifiers: one_of(
            dice,
            &[KeyModifiers::NONE, KeyModifiers::ALT, KeyModifiers::SHIFT],
        ),
        column: dice.below(u64::from(columns) + 2) as u16,
        row: dice.below(u64::from(rows) + 2) as u16,
    }
}

fn act(bench: &mut Bench, dice: &mut Dice, keys: &[Key]) {
    // An answer to a question for a path would write a file outside the test's folder.
    if bench.app.model.popup_of::<PathPrompt>().is_some()
        || bench.app.model.popup_of::<SheetForm>().is_some()
    {
        bench.press("esc");
        return;
    }
    match dice.below(20) {
        0 => bench.paste(one_of(dice, &PASTES)),
        1 => {
            let columns = one_of(dice, &[0, 1, 9, 40, 80, 200]);
            let rows = one_of(dice, &[0, 1, 5, 12, 24, 60]);
            bench.size = (columns, rows);
            bench.send(Event::Resize(columns, rows))
        }
        2 => bench.wait(),
        3 if bench.held.is_some() => bench.release(),
        3 => bench.hold(),
        4..=8 => bench.send(Event::Mouse(mouse_event(dice, bench.size))),
        _ => bench.key(one_of(dice, keys)),
    };
}

#[test]
fn random_keys_pastes_clicks_and_resizes_cause_no_panic() {
    let bound = ACTIONS
        .iter()
        .flat_map(|row| row.keys)
        .map(|(_, keys)| *keys);
    let names = bound.chain([MORE_KEYS]).flat_map(str::split_whitespace);
    let keys: Vec<Key> = names
        .filter(|name| *name != "ctrl+q")
        .map(|name| Key::parse(name).unwrap())
        .collect();
    let cases = std::env::var("GRAMLAB_CASES").map_or(1, |factor| factor.parse().unwrap());
    for seed in 0..12 * cases {
        let builtin = BUILTINS[seed as usize % BUILTINS.len()];
        let mut bench = Bench::new(&[(builtin.file, builtin.source)], SMALL);
        let mut dice = Dice::new(seed);
        for _ in 0..400 {
            act(&mut bench, &mut dice, &keys);
        }
    }
}
