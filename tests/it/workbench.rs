//! The workbench in a real terminal, with its threads, its files and their watcher.

use std::fs;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::Path;
use std::thread;
use std::time::Duration;

use crate::Folder;
use crate::terminal::{Fallible, Terminal};

const QUIT: &str = "\x11";
const COPY_ALL: &str = "\x01\x03";
const SAVE: &str = "\x13";

fn open(folder: &Folder) -> Fallible<Terminal> {
    let mut terminal = Terminal::start(folder.path(), &["g.g4"], 80, 24)?;
    terminal.wait_for(&["parses"])?;
    Ok(terminal)
}

#[test]
fn typing_a_rule_changes_expression_tree_and_trace_with_no_further_key() -> Fallible<()> {
    let folder = Folder::with(&[("g.g4", "\nword: 'hi';\n")]);
    let mut terminal = open(&folder)?;
    terminal.press("twice: word '-' word;")?;
    terminal.wait_for(&["hi-hi", "▾ twice", "twice → word '-' word", "parses"])?;
    terminal.press(&format!("{SAVE}{QUIT}"))?;
    terminal.wait_until(|screen| !screen.alternate_screen())?;
    assert!(terminal.child.wait()?.success());
    let screen = terminal.parser.screen();
    assert!(!screen.hide_cursor() && !screen.bracketed_paste());
    assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
    assert_eq!(folder.read("g.g4"), "twice: word '-' word;\nword: 'hi';\n");
    Ok(())
}

/// Waits until a snapshot of unsaved work has `text` in it, for a minute at most.
fn wait_until_recorded(folder: &Folder, text: &str) -> Fallible<()> {
    let has_text = |path: &Path| {
        path.extension().is_some_and(|own| own == "json")
            && fs::read_to_string(path).is_ok_and(|snapshot| snapshot.contains(text))
    };
    for _ in 0..6_000 {
        if let Ok(entries) = fs::read_dir(folder.path().join("gramlab/recovery"))
            && entries.flatten().any(|entry| has_text(&entry.path()))
        {
            return Ok(());
        }
        thread::sleep(Duration::from_millis(10));
    }
    Err(format!("no snapshot has {text}").into())
}

#[test]
fn unsaved_work_is_offered_after_the_terminal_has_gone_and_does_not_replace_a_newer_file()
-> Fallible<()> {
    let folder = Folder::with(&[("g.g4", "\nword: 'hi';\n")]);
    let mut terminal = open(&folder)?;
    terminal.press("all: word '!';")?;
    terminal.wait_for(&["hi!"])?;
    wait_until_recorded(&folder, "'!';")?;
    drop(terminal);
    folder.write("g.g4", "word: 'newer';");
    let mut terminal = Terminal::start(folder.path(), &["g.g4"], 80, 24)?;
    terminal.wait_for(&["unsaved work"])?;
    terminal.press("r")?;
    terminal.wait_for(&["hi!", "Another program"])?;
    assert_eq!(folder.read("g.g4"), "word: 'newer';");
    Ok(())
}

#[test]
fn a_change_on_disk_is_loaded_unless_it_would_replace_an_edit() -> Fallible<()> {
    let folder = Folder::with(&[("g.g4", "word: 'hi';\n")]);
    let mut terminal = open(&folder)?;
    folder.write("g.g4", "word: 'good' 'day';\n");
    terminal.wait_for(&["goodday"])?;
    terminal.press("my")?;
    terminal.wait_for(&["myword →"])?;
    folder.write("g.g4", "word: 'other';\n");
    terminal.wait_for(&["Another program", "myword"])?;
    Ok(())
}

/// Makes `name` a link to `target` in one step, as `ln -sf` does.
fn relink(folder: &Folder, target: &str, name: &str) -> Fallible<()> {
    let fresh = folder.path().join("fresh");
    symlink(target, &fresh)?;
    Ok(fs::rename(fresh, folder.path().join(name))?)
}

#[test]
fn an_open_link_is_followed_wherever_it_comes_to_lead() -> Fallible<()> {
    let folder = Folder::with(&[]);
    for name in ["one", "two", "three"] {
        fs::create_dir(folder.path().join(name))?;
        folder.write(&format!("{name}/real.g4"), format!("s: 'in' '{name}';"));
    }
    relink(&folder, "one/real.g4", "g.g4")?;
    relink(&folder, "two", "current")?;
    let mut terminal = open(&folder)?;
    relink(&folder, "current/real.g4", "g.g4")?;
    terminal.wait_for(&["intwo"])?;
    relink(&folder, "three", "current")?;
    terminal.wait_for(&["inthree"])?;
    folder.write("three/real.g4", "s: 'ed' 'ited';");
    terminal.wait_for(&["edited"])?;
    Ok(())
}

#[test]
fn a_hard_link_is_saved_and_reloaded_under_both_names() -> Fallible<()> {
    let folder = Folder::with(&[("g.g4", "word: 'hi';\n")]);
    fs::create_dir(folder.path().join("sub"))?;
    fs::hard_link(folder.path().join("g.g4"), folder.path().join("sub/h.g4"))?;
    let mut terminal = open(&folder)?;
    terminal.press(&format!("my{SAVE}"))?;
    terminal.wait_for(&["Saved"])?;
    assert_eq!(folder.read("sub/h.g4"), "myword: 'hi';\n");
    folder.write("sub/h.g4", "word: 'good' 'day';\n");
    terminal.wait_for(&["goodday"])?;
    Ok(())
}

#[test]
fn a_command_does_not_write_over_its_grammar_through_a_hard_link() -> Fallible<()> {
    let folder = Folder::with(&[("g.g4", "word: 'hi';\n")]);
    fs::hard_link(folder.path().join("g.g4"), folder.path().join("out"))?;
    let ran = folder.pipe("", "generate g.g4 -o out");
    assert!(ran.err.contains("another input"), "{ran:?}");
    assert_eq!(folder.read("g.g4"), "word: 'hi';\n");
    Ok(())
}

#[test]
fn a_copy_says_how_far_it_got() -> Fallible<()> {
    const KEEP: &str = "read -r text; echo \"$* $text\" > loaded";
    let old = format!("[ \"$2\" = -w ] && exit 1; {KEEP}");
    let cases = [
        ("", KEEP, "Sent 8 characters to the terminal", ""),
        (
            "in",
            KEEP,
            "tmux's buffer, and",
            "load-buffer -w - s: 'hi';\n",
        ),
        ("in", &old, "tmux's buffer.", "load-buffer - s: 'hi';\n"),
        ("in", "exit 1", "tmux did not take it", ""),
    ];
    for (socket, script, notice, loaded) in cases {
        let folder = Folder::with(&[("g.g4", "s: 'hi';"), ("loaded", "")]);
        folder.write("tmux", format!("#!/bin/sh\n{script}\n"));
        fs::set_permissions(
            folder.path().join("tmux"),
            fs::Permissions::from_mode(0o755),
        )?;
        let variables = [
            ("TMUX", socket.as_ref()),
            ("PATH", folder.path().as_os_str()),
        ];
        let mut terminal = Terminal::start_with(folder.path(), &["g.g4"], &variables, 120, 24)?;
        terminal.wait_for(&["parses"])?;
        terminal.press(COPY_ALL)?;
        terminal.wait_for(&[notice])?;
        assert_eq!(folder.read("loaded"), loaded);
    }
    Ok(())
}
