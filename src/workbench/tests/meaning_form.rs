//! The form's fields for types and values.

use super::harness::{Bench, SMALL};
use crate::generate::{Constraints, Fails};

/// From the grammar pane to the field `type`, which six others and the seed follow.
const TO_TYPE: &str = "tab end up up up up up up";

fn constraints(bench: &Bench) -> Constraints {
    bench.app.model.document.workbook.constraints()
}

#[test]
fn they_are_set_and_cleared_by_keys() {
    let mut bench = Bench::new(&[], SMALL);
    bench.press(TO_TYPE).press("enter enter");
    bench.press("down - 3 . . 9 enter").shows("value -3..9");
    bench.press("down x").paste(" = 3").press("enter");
    bench.press("down r enter down space down enter");
    let meaning = bench.app.model.results.meaning.clone().unwrap();
    let expected = Constraints {
        result_type: meaning.types().next().map(str::to_owned),
        value: Some("-3..9".to_owned()),
        given: vec!["x = 3".to_owned()],
        tricky: true,
        fails: Some(Fails::Run),
        syntax_only: true,
        ..Constraints::default()
    };
    assert_eq!(constraints(&bench), expected);
    bench.shows("fails   run  ✓ tricky  ✓ syntax only");

    bench.press("delete up delete up delete up delete up delete up delete");
    assert_eq!(constraints(&bench), Constraints::default());
}

#[test]
fn a_declaration_is_edited_in_its_place_or_removed() {
    let mut bench = Bench::new(&[], SMALL);
    bench.press(TO_TYPE).press("down down");
    bench
        .paste("x = 1")
        .press("enter")
        .paste("y = 2")
        .press("enter");
    bench.press("enter down enter end 0 enter");
    assert_eq!(constraints(&bench).given, ["x = 10", "y = 2"]);
    bench.press("enter down enter delete enter");
    assert_eq!(constraints(&bench).given, ["y = 2"]);
}

#[test]
fn without_a_meaning_they_show_only_while_one_is_set() {
    let workbook = "version = 2\n[grammar]\nsource = \"s: 'a';\"\n[constraints]\ntricky = true";
    let mut bench = Bench::new(&[("w.toml", workbook)], SMALL);
    bench.shows("✓ tricky").press("tab end up up enter");
    bench
        .lacks("tricky")
        .shows("▶seed")
        .press("up")
        .shows("▶pools");
}

#[test]
fn a_field_without_room_goes_to_the_next_row() {
    let mut bench = Bench::new(&[], (60, 24));
    bench
        .shows("fails   (no)  ☐ tricky")
        .shows("│         ☐ syntax only");
}
