//! The form for a sheet, its preview, and the files that it writes.

use std::fs;

use super::{Action, Bench, LARGE, SMALL};
use crate::exercise::ExerciseKind;

const SUMS: &str = "E -> E + E | a | b | c";

fn with_kept(texts: &[&str]) -> Bench {
    let mut workbook = "version = 2\n[grammar]\npath = 'g.txt'\n".to_owned();
    for text in texts {
        workbook += &format!("[[expressions]]\ntext = '{text}'\n");
    }
    let mut bench = Bench::new(&[("w.toml", &workbook), ("g.txt", SUMS)], SMALL);
    bench.command(Action::Sheet);
    bench
}

fn texts_in(json: &str) -> Vec<String> {
    let sheet: serde_json::Value = serde_json::from_str(json).unwrap();
    let exercises = sheet["students"][0]["exercises"].as_array().unwrap();
    let text = |exercise: &serde_json::Value| exercise["text"].as_str().unwrap().to_owned();
    exercises.iter().map(text).collect()
}

#[test]
fn the_kept_expressions_are_the_default_and_both_files_are_named() {
    let mut bench = with_kept(&["c+a", "b+b"]);
    bench.shows("the 2 kept ones").shows("c+a").shows("□+□");
    bench.paste("Quiz 1").press("up").name("quiz");
    bench.shows("Wrote 2 exercises").shows("quiz.html");
    let sheet = bench.shows("quiz-answers.html").read("quiz.html");
    assert!(sheet.contains("Quiz 1"));
    assert!(sheet.find("c+a").unwrap() < sheet.find("b+b").unwrap());
    assert_eq!(bench.read("quiz-answers.html").matches("<svg").count(), 2);
}

#[test]
fn the_preview_is_the_first_exercise_that_is_written_of_every_kind() {
    for kind in ExerciseKind::all() {
        let mut bench = Bench::new(&[], LARGE);
        bench.press("tab down down down down down down 9");
        bench.command(Action::Sheet).press("down space");
        bench
            .paste(kind.summary())
            .press("enter down down 7 down 3");
        let screen = bench.screen();
        let preview = screen.split_once("First exercise").unwrap().1;
        bench.press("down down").name("s.json");
        let texts = texts_in(&bench.read("s.json"));
        assert_eq!(texts.len(), 7);
        let first_row = preview.lines().nth(1).unwrap();
        assert!(
            first_row.contains(&format!(" {} ", texts[0])),
            "{texts:?}\n{screen}"
        );
    }
}

#[test]
fn format_and_ending_go_together_and_the_values_are_remembered() {
    let mut bench = with_kept(&["a+b"]);
    bench.press("up").paste("quiz.tex").shows("‹ latex ›");
    bench
        .press("up left")
        .shows("quiz.md")
        .shows("quiz-answers.md");
    bench.click_words("markdown").click_words("moodle");
    bench.shows("quiz.xml").shows("holds the answers");
    bench.click_words("the kept one").press("esc right esc");
    bench
        .command(Action::Sheet)
        .shows("quiz.xml")
        .shows("fresh ones");
}

#[test]
fn a_kept_text_with_no_sure_key_stops_the_sheet() {
    let mut bench = with_kept(&["a+b", "a+b+c", "a+"]);
    bench.shows("2, `a+b+c`, is ambiguous").shows("`a+`");
    bench.press("up").name("s.json").shows("Nothing is written");
    assert!(!bench.folder.path().join("s.json").exists());
    bench
        .click_words("Draw the abstract tree")
        .click_words("in the language");
    bench.shows("Yes.").shows("its key is \"No\"");
    bench.click_words("Write the sheet ]");
    assert_eq!(texts_in(&bench.read("s.json")), ["a+b", "a+b+c", "a+"]);
}

#[test]
fn an_old_key_is_not_replaced_unasked() {
    let mut bench = with_kept(&["a+b"]);
    fs::write(bench.folder.path().join("s-answers.md"), "old").unwrap();
    bench
        .press("up")
        .name("s.md")
        .shows("`s-answers.md` exists");
    bench.press("enter").shows("▶File");
    assert_eq!(bench.read("s-answers.md"), "old");
    bench.press("enter r").shows("Wrote");
    assert!(bench.read("s-answers.md").contains("□+□"));
}

#[test]
fn a_value_that_will_not_do_keeps_the_form_open() {
    let mut bench = with_kept(&["a+b"]);
    bench.press("down down down 0 up enter").shows("▶How many");
    bench.shows("whole number").press("2").shows("only 1 kept");
    bench
        .press("left down down down")
        .name("s.pdf")
        .shows("end it in");
    bench.name("gone/s.md").shows("▶File").shows("the folder");
}

#[test]
fn the_preview_follows_the_grammar_and_drops_what_comes_late() {
    let mut bench = with_kept(&["a+b"]);
    bench.hold().press("down right right").shows("Working…");
    let late = bench.held.take().unwrap();
    bench.press("right").deliver(late).shows("⇒ a + E");
    let path = bench.folder.path().join("g.txt");
    fs::write(&path, "E -> a + B\nB -> b").unwrap();
    // A save reloads what has changed, and on a slow disk the form is open by then.
    bench.stall_disk().press("esc ctrl+s").wait();
    bench.command(Action::Sheet).shows("⇒ a + E");
    bench.resume_disk().shows("⇒ a + B");
}

#[test]
fn a_long_key_scrolls_and_no_size_is_too_small() {
    let mut bench = Bench::new(&[], SMALL);
    bench
        .check("1+2*3+4*5+6")
        .press("ctrl+k")
        .command(Action::Sheet);
    bench
        .press("down right right right")
        .shows("PgDn")
        .lacks("5 + 6");
    for _ in 0..10 {
        bench.press("pagedown");
    }
    bench.shows("5 + 6");
    for columns in [0, 1, 5, 9, 40, 60] {
        for rows in [0, 1, 3, 11, 12, 13, 24] {
            bench.size = (columns, rows);
            bench.press("down pagedown");
        }
    }
}
