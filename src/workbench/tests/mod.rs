//! The workbench as a user sees it, driven by keys, with no terminal.

mod assumptions;
mod beginning;
mod choosing;
mod dialogs;
mod formulas;
mod harness;
mod hints;
mod late;
mod meaning_form;
mod opening;
mod presenting;
mod random;
mod recalling;
mod saving;
mod sheet_form;
mod slow_disk;
mod stepping;
mod trees;
mod typed_text;
mod typing_tests;
mod values;
mod writing;

use std::collections::{BTreeMap, BTreeSet};

use harness::{Bench, LARGE, SMALL};

use super::action::Action;
use super::config::Config;
use super::keys::Keymap;

#[test]
fn the_main_screens() {
    insta::assert_snapshot!("start", Bench::new(&[], SMALL).screen());
    insta::assert_snapshot!(
        "stepping",
        Bench::new(&[], LARGE).press("f8 f8 f8 f8").screen()
    );
    insta::assert_snapshot!(
        "rejection",
        Bench::new(&[], LARGE).check("1+*2").press("f6").screen()
    );
    insta::assert_snapshot!(
        "broken",
        Bench::new(&[], SMALL)
            .press("down down")
            .paste("all: exp;")
            .screen()
    );
    insta::assert_snapshot!(
        "drawing",
        Bench::new(&[], SMALL)
            .check("1+2*3")
            .press("tab tab tab a d f2")
            .screen()
    );
    insta::assert_snapshot!(
        "analysis",
        Bench::new(&[], SMALL).press("shift+tab 3 f2").screen()
    );
}

#[test]
fn typed_text_stays_until_a_new_one_is_asked_for_and_that_can_be_undone() {
    let mut bench = Bench::new(&[("g.g4", "s: 'a';")], SMALL);
    bench
        .check("ab")
        .shows("✗")
        .press("end left")
        .paste(" 'b'?")
        .shows("✓ parses");
    assert_eq!(bench.expression(), "ab");
    bench
        .check("b")
        .press("ctrl+g")
        .shows("✓ parses")
        .press("tab tab ctrl+z");
    assert_eq!(bench.expression(), "b");
}

#[test]
fn the_trees_of_an_ambiguous_text_are_paged() {
    let mut bench = Bench::new(&[("g.txt", "E -> E + E | a")], LARGE);
    bench.check("a+a+a+a").shows("5 trees").press("tab tab tab");
    let mut trees = BTreeSet::new();
    for _ in 0..5 {
        let results = &bench.press("n").app.model.results;
        trees.insert(results.trees().unwrap().concrete.tree.lisp());
    }
    assert_eq!(trees.len(), 5);
}

#[test]
fn editing_with_several_cursors_replacing_and_undoing() {
    let mut bench = Bench::new(&[("g.g4", "ab: '日本' ab | 'x';")], SMALL);
    assert_eq!(
        bench.press("ctrl+d ctrl+d").paste("s").grammar(),
        "s: '日本' s | 'x';"
    );
    bench
        .press("esc ctrl+r ctrl+x")
        .paste("'(.)'")
        .press("tab")
        .paste("'$1$1y'")
        .press("ctrl+a esc");
    assert_eq!(bench.grammar(), "s: '日本' s | 'xxy';");
    assert_eq!(
        bench.press("ctrl+z ctrl+z").grammar(),
        "ab: '日本' ab | 'x';"
    );
    assert_eq!(
        bench.press("ctrl+y ctrl+a ctrl+c").copied.as_deref(),
        Some("s: '日本' s | 'x';")
    );
}

#[test]
fn normalizing_is_one_edit() {
    let mut bench = Bench::new(&[("g.txt", "S -> a S b | c\n")], SMALL);
    assert_ne!(
        bench
            .command(Action::Normalize)
            .press("end enter")
            .grammar(),
        "S -> a S b | c\n"
    );
    assert_eq!(
        bench.shows("✓ parses").press("ctrl+z").grammar(),
        "S -> a S b | c\n"
    );
}

#[test]
fn control_characters_are_shown_as_symbols_and_an_idle_workbench_has_no_deadline() {
    let mut bench = Bench::new(&[("g.g4", r"s: '\u001b[2J';")], SMALL);
    assert_eq!(bench.shows("␛[2J").app.deadline(), None);
}

#[test]
fn the_shipped_themes_load_and_clashing_keys_do_not() {
    for theme in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/themes")).unwrap() {
        Config::load(
            None,
            theme.unwrap().path().file_stem().unwrap().to_str(),
            None,
        )
        .unwrap();
    }
    let keymap = |toml: &str| Keymap::with(&toml::from_str::<BTreeMap<_, _>>(toml).unwrap());
    assert_eq!(
        keymap("generate = ['f9']").unwrap().hint(Action::Generate),
        "F9"
    );
    for toml in [
        "generate = ['ctrl+s']",
        "generate = ['x']",
        "generat = ['f9']",
        "generate = ['hyper+x']",
    ] {
        assert!(keymap(toml).is_err(), "{toml}");
    }
}
