//! Long lines and completion in the grammar's editor.

use super::harness::{Bench, SMALL};
use super::hints::click_on;

const NAMES: &str = "s : term ;\nterm : terminal | test ;\nterminal : 'a' ;\ntest : 'b' ;\n";

/// The row and the column at which the screen first shows `text`.
fn place(bench: &mut Bench, text: &str) -> (usize, usize) {
    let screen = bench.shows(text).screen();
    let before = &screen[..screen.find(text).unwrap()];
    let column = before.rsplit('\n').next().unwrap().chars().count();
    (before.matches('\n').count(), column)
}

#[test]
fn a_wrapped_rule_hangs_under_its_body() {
    let text =
        "rule : 'first' 'second one' 'third of them'\n  | 'other' 'second one, too' 'last' ;";
    let mut bench = Bench::new(&[("g.g4", text)], SMALL);
    for (start, later) in [("'first'", "'third"), ("'other'", "'last'")] {
        let (row, column) = place(&mut bench, start);
        assert_eq!(place(&mut bench, later), (row + 1, column));
    }
    click_on(&mut bench, "'third");
    bench.press("right up").paste("y").press("down").paste("x");
    assert!(
        bench
            .grammar()
            .starts_with("rule : 'yfirst' 'second one' 'txhird")
    );
}

#[test]
fn completion_opens_under_the_name_and_narrows_while_one_types() {
    let mut bench = Bench::new(&[("g.g4", NAMES)], SMALL);
    bench.press("end left").paste("t").press("ctrl+n");
    let (row, column) = place(&mut bench, "t;");
    assert_eq!(place(&mut bench, "▶term "), (row + 2, column - 1));
    bench.shows("│ test ").press("e r").lacks("│ test ");
    bench.press("backspace").shows("│ test ").paste("r");
    bench.press("down enter").lacks("▶term");
    assert!(bench.grammar().starts_with("s : term terminal;"));
}

#[test]
fn completion_serves_every_cursor_in_one_step() {
    let text = format!("top : te s te ;\n{NAMES}");
    let mut bench = Bench::new(&[("g.g4", &text)], SMALL);
    click_on(&mut bench, "te s");
    bench.press("ctrl+d ctrl+d ctrl+n s tab");
    assert!(bench.grammar().starts_with("top : s s s ;"));
    bench.press("ctrl+z ctrl+n");
    click_on(&mut bench, "test     │");
    assert_eq!(bench.grammar(), format!("top : test s test ;\n{NAMES}"));
    assert_eq!(bench.press("ctrl+z").grammar(), text);
}

#[test]
fn completion_gives_way_to_other_keys() {
    let mut bench = Bench::new(&[("g.g4", NAMES)], SMALL);
    bench.press("end left t ctrl+n space").lacks("▶term");
    bench.press("t ctrl+n ctrl+s").lacks("▶term");
    assert!(bench.read("g.g4").starts_with("s : term t t;"));
}

#[test]
fn two_cursors_in_one_word_complete_it_once() {
    let mut bench = Bench::new(&[("g.g4", "s : aa ;\naab : 'x' ;")], SMALL);
    bench.press("right right right right shift+right ctrl+d");
    bench.shows("2 cursors").press("ctrl+n");
    assert_eq!(bench.grammar(), "s : aab ;\naab : 'x' ;");
}
