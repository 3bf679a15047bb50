//! Finding one's way by the palette, the pickers and the prompt for a file.

use super::{Bench, LARGE, SMALL};

/// The palette's first row, once it is narrowed by `words`.
fn first_command(bench: &mut Bench, words: &str) -> String {
    let screen = bench.press("ctrl+p").paste(words).screen();
    bench.press("esc");
    let row = screen.split("┃ ▶").nth(1).unwrap().split('┃').next();
    let words: Vec<&str> = row.unwrap().split_whitespace().collect();
    words.join(" ")
}

#[test]
fn the_palette_shows_only_keys_that_work_where_it_was_opened() {
    let mut bench = Bench::new(&[], SMALL);
    assert_eq!(
        first_command(&mut bench, "Show the tests"),
        "Show the tests"
    );
    assert_eq!(first_command(&mut bench, "Save"), "Save ^S");
    bench.press("shift+tab");
    assert_eq!(
        first_command(&mut bench, "Show the tests"),
        "Show the tests 4"
    );
}

#[test]
fn the_palette_finds_the_analysis_and_the_builtins() {
    let mut bench = Bench::new(&[], SMALL);
    bench
        .press("ctrl+p")
        .paste("ambig")
        .press("enter")
        .shows("[Analysis]");
    bench
        .press("ctrl+p")
        .paste("python")
        .press("enter")
        .shows("python");
    assert!(bench.grammar().contains("comparison"));
}

#[test]
fn a_missing_file_is_reported_before_work_is_at_stake() {
    let mut bench = Bench::new(&[("sums.g4", "s: 'a';")], LARGE);
    bench.paste("t").press("ctrl+o").name("sum.g4");
    bench.lacks("Unsaved").shows("Did you mean `sums.g4`?");
    bench.press("ctrl+o").name("other.bnf").shows("^L lists");
    bench
        .press("ctrl+o")
        .name("sums.g4")
        .shows("Unsaved changes");
}

#[test]
fn global_keys_close_a_picker_and_work() {
    for (key, shown) in [
        ("ctrl+p", "Commands"),
        ("f1", "Everywhere"),
        ("ctrl+s", "Save the"),
    ] {
        let mut bench = Bench::new(&[], SMALL);
        bench.press("tab down enter tab").shows("tick or untick");
        bench.press(key).lacks("tick or untick").shows(shown);
    }
}

#[test]
fn the_samples_offer_the_zoom() {
    let mut bench = Bench::new(&[], SMALL);
    bench.press("shift+tab 5").shows("F2 zoom").shows("0 kept");
    bench.click_last("F2 zoom").lacks("Constraints");
}
