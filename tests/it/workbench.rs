use crate::Folder;
use crate::terminal::{Fallible, Terminal};

const QUIT: &str = "\x11";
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

#[test]
fn unsaved_work_is_offered_after_the_terminal_has_gone_and_does_not_replace_a_newer_file()
-> Fallible<()> {
    let folder = Folder::with(&[("g.g4", "\nword: 'hi';\n")]);
    let mut terminal = open(&folder)?;
    terminal.press("all: word '!';")?;
    terminal.wait_for(&["hi!"])?;
    let is_recorded = || {
        let files = std::fs::read_dir(folder.path().join("gramlab/recovery"))
            .into_iter()
            .flatten()
            .flatten();
        let mut snapshots = files
            .map(|file| file.path())
            .filter(|path| path.extension().is_some_and(|own| own == "json"));
        snapshots.any(|path| {
            std::fs::read_to_string(path).is_ok_and(|snapshot| snapshot.contains("'!';"))
        })
    };
    assert!(
        (0..6_000)
            .inspect(|_| std::thread::sleep(std::time::Duration::from_millis(10)))
            .any(|_| is_recorded())
    );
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
