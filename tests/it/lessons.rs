//! An instructor's three paths through the workbench, in a real terminal, small and large.

use std::collections::HashSet;

use crate::Folder;
use crate::terminal::{Fallible, Terminal};

const SIZES: [(u16, u16); 2] = [(80, 24), (140, 40)];
const ESCAPE: &str = "\x1b";
const DOWN: &str = "\x1b[B";
const RIGHT: &str = "\x1b[C";
const END: &str = "\x1b[F";
const PREVIOUS_PANE: &str = "\x1b[Z";
const PRESENT: &str = "\x1b[21~";
const SELECT_ALL: &str = "\x01";
const PALETTE: &str = "\x10";
const SAVE: &str = "\x13";

fn paste(terminal: &mut Terminal, text: &str) -> Fallible<()> {
    terminal.press(&format!("\x1b[200~{text}\x1b[201~"))
}

/// Esc has to be seen to work before the next key, or the two would be read as one.
fn escape_from(terminal: &mut Terminal, shown: &str) -> Fallible<()> {
    terminal.wait_for(&[shown])?;
    terminal.press(ESCAPE)?;
    terminal.wait_until(|screen| !screen.contents().contains(shown))?;
    Ok(())
}

#[test]
fn three_of_ten_python_expressions_are_kept_and_printed() -> Fallible<()> {
    for (columns, rows) in SIZES {
        let folder = Folder::with(&[]);
        let mut terminal =
            Terminal::start(folder.path(), &["python", "--seed", "1"], columns, rows)?;
        terminal.wait_for(&["parses"])?;
        terminal.press(&format!("\t{DOWN}\rcomparison\rcall\r"))?;
        escape_from(&mut terminal, "Esc done")?;
        terminal.wait_for(&["comparison, call"])?;

        terminal.press(&format!("{PALETTE}samples\r"))?;
        terminal.wait_for(&["[Samples]", "[ ] "])?;
        // The first, the second and the tenth.
        terminal.press(&format!(" {DOWN} {} ", DOWN.repeat(8)))?;
        terminal.wait_for(&["3 kept"])?;
        terminal.press("s")?;
        terminal.wait_for(&["the 3 kept ones", "First exercise", "Its key", "□"])?;
        terminal.press(&format!("{}quiz.json\r", DOWN.repeat(6)))?;
        terminal.wait_for(&["Wrote 3 exercises"])?;

        let sheet: serde_json::Value = serde_json::from_str(&folder.read("quiz.json"))?;
        let exercises = sheet["students"][0]["exercises"].as_array().unwrap();
        let texts = exercises.iter().map(|own| own["text"].as_str().unwrap());
        assert_eq!(texts.clone().collect::<HashSet<_>>().len(), 3);
        for text in texts {
            let tree = folder.pipe(text, "parse python --format lisp").out;
            assert!(
                tree.contains("(comparison ") && tree.contains("(call "),
                "{tree}"
            );
        }
    }
    Ok(())
}

#[test]
fn a_new_grammar_gets_twenty_tests_and_shows_its_ambiguity() -> Fallible<()> {
    for (columns, rows) in SIZES {
        let folder = Folder::with(&[]);
        let mut terminal = Terminal::start(folder.path(), &["sums.toml"], columns, rows)?;
        terminal.wait_for(&["Type a rule", "ε"])?;
        terminal.press("E -> E + E | a")?;
        terminal.wait_for(&["parses"])?;

        terminal.press(&format!("{PREVIOUS_PANE}4\r"))?;
        let sums: Vec<String> = (0..10)
            .map(|more| format!("a{}", "+a".repeat(more)))
            .collect();
        paste(&mut terminal, &sums.join("\n"))?;
        terminal.wait_for(&["10 of 10 pass"])?;
        terminal.press(DOWN)?;
        paste(&mut terminal, &format!("{}+", sums[..9].join("+\n")))?;
        terminal.press("a + a\r")?;
        terminal.wait_for(&["19 of 20 pass", "should reject"])?;
        escape_from(&mut terminal, "Esc done")?;

        terminal.press("3")?;
        terminal.wait_for(&["Ambiguous"])?;
        terminal.press("\r")?;
        terminal.wait_for(&["1 and 2 of 2", "They part at E, over \"a"])?;
        terminal.press(SAVE)?;
        terminal.wait_for(&["Saved"])?;
        let ran = folder.pipe("", "test sums.toml");
        assert_eq!(ran.status, 1, "{ran:?}");
        assert!(ran.out.contains("19 passed, 1 failed"), "{ran:?}");
    }
    Ok(())
}

#[test]
fn a_typed_text_is_presented_step_by_step_in_either_order() -> Fallible<()> {
    for (columns, rows) in SIZES {
        let folder = Folder::with(&[]);
        let mut terminal = Terminal::start(folder.path(), &["math", "--seed", "1"], columns, rows)?;
        terminal.wait_for(&["parses"])?;
        terminal.press(&format!("\t\t{SELECT_ALL}1+2*3"))?;
        terminal.wait_for(&["1+2*3", "NUMBER \"3\"", "11 steps"])?;

        terminal.press(&format!("{PRESENT}{RIGHT}{RIGHT}"))?;
        terminal.wait_for(&["Leftmost derivation", "expr → term", "⇒ term + term"])?;
        // Once the panes are drawn over, nothing tells of the steps to come.
        terminal.wait_until(|screen| !screen.contents().contains("factor"))?;
        terminal.press("r")?;
        terminal.wait_for(&["Rightmost derivation", "⇒ expr + term * factor"])?;
        terminal.press(END)?;
        terminal.wait_for(&["⇒ 1 + 2 * 3", "NUMBER → '1'"])?;
        escape_from(&mut terminal, "Sentential form")?;
        terminal.wait_for(&["Constraints"])?;
    }
    Ok(())
}
