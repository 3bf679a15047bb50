//! From a key to the screen, on the real binary in a pseudo-terminal.

#[path = "../tests/it/terminal.rs"]
mod terminal;

use std::time::{Duration, Instant};

use terminal::{Fallible, Terminal};

/// Enough for a 99th percentile.
const SAMPLES: usize = 300;
/// A person's pace, so that one edit's work is over before the next.
const PAUSE: Duration = Duration::from_millis(15);
/// An error in every notation. BNF, EBNF and arrows skip the first line as prose, and fail at the
/// second.
const BREAKAGE: &str = "<'\n// @assume nonsense\n";
const UNDO: &str = "\x1a";
const NEXT_PANE: &str = "\t";
const PREVIOUS_PANE: &str = "\x1b[Z";
const BUILTINS: [&str; 10] = [
    "math", "json", "bsl", "python", "java", "logic", "lambda", "regex", "commands", "starter",
];

fn report(name: &str, mut times: Vec<Duration>) {
    times.sort();
    println!(
        "{name}: median {:.1?}, 99th percentile {:.1?}",
        times[times.len() / 2],
        times[times.len() * 99 / 100]
    );
}

/// What a terminal sends when `text` is pasted.
fn pasted(text: &str) -> String {
    format!("\x1b[200~{text}\x1b[201~")
}

/// How long it takes from `keys` until the screen `shows` their effect.
fn time(
    terminal: &mut Terminal,
    keys: &str,
    shows: impl Fn(&vt100::Screen) -> bool,
) -> Fallible<Duration> {
    std::thread::sleep(PAUSE);
    let pressed = Instant::now();
    terminal.press(keys)?;
    Ok(terminal.wait_until(shows)? - pressed)
}

/// Breaks the grammar and mends it. Mending reads it, generates, verifies and draws all panes anew.
fn edit_to_panes(builtin: &str) -> Fallible<Vec<Duration>> {
    let folder = tempfile::tempdir()?;
    let mut terminal = Terminal::start(folder.path(), &[builtin, "--seed", "1"], 140, 40)?;
    let is_good = |screen: &vt100::Screen| {
        screen
            .rows(0, 140)
            .next()
            .is_some_and(|top| top.contains("parses"))
    };
    terminal.wait_until(is_good)?;
    let mut sample = || {
        terminal.press(&pasted(BREAKAGE))?;
        terminal.wait_until(|screen| !is_good(screen))?;
        time(&mut terminal, UNDO, is_good)
    };
    (0..SAMPLES).map(|_| sample()).collect()
}

/// Types into a grammar while the worker parses a text that takes it seconds.
fn key_to_screen() -> Fallible<Vec<Duration>> {
    let folder = tempfile::tempdir()?;
    std::fs::write(folder.path().join("k.grambler"), "\ns: s s | 'k';")?;
    let mut terminal = Terminal::start(folder.path(), &["k.grambler"], 140, 40)?;
    terminal.wait_for(&["parses"])?;
    let text = pasted(&"k".repeat(300_000));
    terminal.press(
        &[
            NEXT_PANE,
            NEXT_PANE,
            &text,
            PREVIOUS_PANE,
            PREVIOUS_PANE,
            "//",
        ]
        .concat(),
    )?;
    terminal.wait_for(&[" 1:3 "])?;
    let mut sample = |at: usize| {
        let place = format!(" 1:{} ", at + 4);
        time(&mut terminal, "x", |screen| {
            screen.contents().contains(&place)
        })
    };
    (0..SAMPLES).map(&mut sample).collect()
}

fn main() -> Fallible<()> {
    for builtin in BUILTINS {
        report(
            &format!("edit to panes, {builtin}"),
            edit_to_panes(builtin)?,
        );
    }
    report("key to screen, while the worker is busy", key_to_screen()?);
    Ok(())
}
