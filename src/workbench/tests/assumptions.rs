//! Seeing and overruling what is assumed of a grammar.

use super::harness::{Bench, LARGE, SMALL};
use crate::workbench::action::Action;

const LOOP: &str = "<s> ::= 'while' <v> 'do' <v>\n<v> ::= 'xx' | 'yy'";

#[test]
fn an_assumption_is_shown_and_flipped_and_the_workbook_keeps_that() {
    Bench::new(&[], SMALL).lacks("assumed");
    let mut bench = Bench::new(&[("g.bnf", LOOP)], SMALL);
    bench.shows("assumed: spaces are skipped");
    bench.check("while  xx do yy").shows("✓ parses");
    bench.command(Action::Assume).paste("spaces").press("enter");
    bench.shows("assumed: spaces count").lacks("✓ parses");
    bench.command(Action::SaveWorkbookAs).name("w.toml");
    assert!(bench.read("w.toml").contains("skip_whitespace = false"));

    bench.command(Action::Assume).shows("✓ spaces count");
    bench.paste("automatic").press("enter").shows("✓ parses");
}

#[test]
fn an_assumption_that_breaks_the_grammar_can_be_flipped_back() {
    let mut bench = Bench::new(&[("g.bnf", "<s> ::= '+' '-' | '\\'")], LARGE);
    bench.lacks("error");
    for is_broken in [true, false] {
        bench.command(Action::Assume).paste("`\\`").press("enter");
        assert_eq!(bench.app.model.results.is_outdated(), is_broken);
    }
}

#[test]
fn skipping_spaces_is_switched_from_whatever_holds() {
    for (name, grammar, text) in [
        ("g.bnf", LOOP, "while  xx do yy"),
        ("g.txt", "S -> a b", "a  b"),
    ] {
        let mut bench = Bench::new(&[(name, grammar)], SMALL);
        bench.check(text).shows("✓ parses");
        bench.command(Action::SkipWhitespace).lacks("✓ parses");
        bench.command(Action::SkipWhitespace).shows("✓ parses");
    }
}

#[test]
fn a_version_1_workbook_is_read_by_habits_only_when_the_user_asks() {
    let workbook = "version = 1\n[grammar]\npath = 'g.bnf'\n";
    let mut bench = Bench::new(&[("w.toml", workbook), ("g.bnf", LOOP)], LARGE);
    bench.shows("read as in a version 1 workbook");
    bench.check("while  xx do yy").lacks("✓ parses");
    bench.command(Action::SkipWhitespace).shows("✓ parses");
    // Version 1 has no place for the typed text, so a generated one is shown for this save.
    bench.command(Action::SkipWhitespace).press("ctrl+g ctrl+s");
    assert!(bench.read("w.toml").starts_with(workbook));

    bench.check("while  xx do yy");
    bench.command(Action::CurrentReaders).shows("✓ parses");
    bench.press("ctrl+s");
    let saved = bench.read("w.toml");
    assert!(saved.starts_with("version = 2") && !saved.contains("readers"));
}

#[test]
fn rules_as_people_write_them_fold_and_complete() {
    let page = "Loops\n\n```\n1. statement => skip\n     | again statement\n2. block => sta\n```";
    let mut bench = Bench::new(&[("g.md", page)], LARGE);
    bench.press("down down down ctrl+u").lacks("| again");
    bench.press("down end ctrl+n");
    assert!(bench.grammar().contains("block => statement"));
}

#[test]
fn a_normal_form_is_not_put_where_it_would_be_misread() {
    let workbook = "version = 2\n[grammar]\npath = 'g.bnf'\nassume = ['no-quotes']\n";
    let files = [("w.toml", workbook), ("g.bnf", "<s> ::= 'a' <s> | b")];
    let mut bench = Bench::new(&files, LARGE);
    bench.command(Action::Normalize).shows("would be misread");

    let files = [
        ("w.toml", "version = 1\ngrammar.path = 'g.bnf'"),
        ("g.bnf", LOOP),
    ];
    let mut bench = Bench::new(&files, LARGE);
    bench.command(Action::Normalize).lacks("would be misread");
}

const TEXTBOOK: &str = "S -> if C then S | stop | eps\nC -> yes | ( C )";

#[test]
fn the_row_has_whole_clauses_and_a_key_and_the_list_says_what_enter_does() {
    for size in [SMALL, LARGE] {
        let mut bench = Bench::new(&[("g.txt", TEXTBOOK)], size);
        let screen = bench.shows("assumed: spaces are skipped").screen();
        let row = screen.lines().find(|row| row.contains("assumed:")).unwrap();
        assert!(!row.split('┃').nth(1).unwrap().contains('…'), "{row}");
        bench.shows(" more · Shift+F4 to change").press("shift+f4");
        bench.shows("What is assumed now → what Enter changes it to");
        bench
            .shows("bare words are terminals")
            .lacks("no-bare-words");
        bench.shows("→ bare words are names").press("enter");
        bench.shows("assumed: spaces count");
    }
}

#[test]
fn choices_from_lists_are_undone_in_turn_with_hints_and_named() {
    let mut bench = Bench::new(&[("g.txt", "S -> a\nT -> c | c T\nU -> d")], LARGE);
    bench.shows("F9 make `T` the start rule").press("f9");
    bench
        .press("tab enter U enter")
        .shows("^Z in the grammar undoes it");
    bench.press("shift+tab");
    bench
        .command(Action::Notation)
        .paste("arrow")
        .press("enter");
    bench
        .press("ctrl+z")
        .shows("Undid the choice that it is read as");
    bench
        .press("ctrl+z")
        .shows("Undid the choice that the start rule is `U`");
    let section = &bench.app.model.document.workbook.grammar;
    assert_eq!(
        (section.start.as_deref(), section.notation),
        (Some("T"), None)
    );
    bench
        .press("ctrl+y")
        .shows("Now the start rule is `U` again");
}

#[test]
fn undoing_in_another_pane_leaves_a_later_choice() {
    let mut bench = Bench::new(&[("g.bnf", "<s> ::= 'a' <s> | 'b'")], LARGE);
    bench.check("a b").press("f9").shows("✓ parses");
    bench.command(Action::SkipWhitespace).press("ctrl+z");
    bench.shows("has been replaced since");
    let section = &bench.app.model.document.workbook.grammar;
    assert_eq!(section.skip_whitespace, Some(false));
}

#[test]
fn a_setting_is_not_undone_over_a_reloaded_workbook() {
    let workbook = "version = 2\n[grammar]\npath = 'g.bnf'\n";
    let mut bench = Bench::new(&[("w.toml", workbook), ("g.bnf", LOOP)], LARGE);
    bench.press("shift+f4 enter ctrl+s");
    let theirs = bench.read("w.toml") + "max_depth = 5\n";
    std::fs::write(bench.folder.path().join("w.toml"), theirs).unwrap();
    bench.app.model.disk.check_at = Some(std::time::Instant::now());
    bench.wait().shows("Reloaded").press("ctrl+z");
    bench.shows("has been replaced since").shows("spaces count");
}
