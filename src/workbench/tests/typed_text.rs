//! Typing a text over a generated one, and saving it.

use super::{Action, Bench, LARGE, SMALL};

const GRAMMAR: (&str, &str) = ("g.g4", "s: 'abc';");
const WORKBOOK: &str = "version = 1 # mine\n[grammar]\nsource = \"s: 'abc';\"\n";

#[test]
fn typing_replaces_a_generated_text_until_the_cursor_is_placed() {
    let mut bench = Bench::new(&[GRAMMAR], SMALL);
    assert_eq!(bench.press("tab tab a b c d").expression(), "abcd");
    assert_eq!(bench.press("ctrl+g").paste("x y").expression(), "x y");
    assert_eq!(bench.press("ctrl+z").expression(), "abc");
    assert_eq!(bench.press("ctrl+g end x").expression(), "abcx");
    assert_eq!(bench.press("ctrl+g left x").expression(), "abxc");
    assert_eq!(bench.press("tab shift+tab y").expression(), "abxyc");
}

#[test]
fn one_save_in_any_pane_puts_a_typed_text_in_the_workbook_and_on_no_sheet() {
    let mut bench = Bench::new(&[("w.toml", WORKBOOK)], LARGE);
    bench.check("wrong").shows("●").press("ctrl+s").lacks("●");
    bench.shows("with your typed text");
    assert!(bench.press("ctrl+q").app.model.is_ending());

    let saved = bench.read("w.toml");
    assert!(saved.contains("# mine") && saved.contains("version-1"));
    let mut reopened = Bench::new(&[("w.toml", &saved)], LARGE);
    assert_eq!(
        reopened.shows("✗ rejected").lacks("●").expression(),
        "wrong"
    );
    reopened.command(Action::Sheet).shows("fresh ones");
    reopened.press("esc ctrl+g ctrl+s");
    assert!(reopened.read("w.toml").contains("wrong"));
    reopened.press("tab tab ctrl+a delete ctrl+s");
    assert!(!reopened.read("w.toml").contains("typed"));
}

#[test]
fn without_a_workbook_a_save_says_what_is_left() {
    let mut bench = Bench::new(&[GRAMMAR], LARGE);
    bench.check("x").press("ctrl+s").lacks("nothing to save");
    bench.shows("The typed text is not saved: ^S in the Expression pane");
    bench.press("tab tab ctrl+s").name("x.txt").lacks("●");
    assert_eq!(bench.press("y tab ctrl+s").lacks("●").read("x.txt"), "xy");
}

#[test]
fn a_new_workbook_says_where_the_grammar_stays_and_takes_the_typed_text() {
    let mut bench = Bench::new(&[GRAMMAR], SMALL);
    bench.check("x").command(Action::SaveWorkbookAs);
    bench
        .shows("stays in its own file")
        .name("w.toml")
        .lacks("●");
    let mut builtin = Bench::new(&[], SMALL);
    builtin
        .command(Action::SaveWorkbookAs)
        .shows("It keeps the grammar");
}
