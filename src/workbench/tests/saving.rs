//! Saving, and what other programs do to the files meanwhile.

use super::{Action, Bench, LARGE};
use crate::workbench::model::Message;

#[test]
fn a_test_is_made_of_the_text_runs_on_each_edit_and_is_saved() {
    let workbook = "version = 1 # mine\n[grammar]\npath = 'g.g4'\n";
    let mut bench = Bench::new(&[("w.toml", workbook), ("g.g4", "s: 'a';\r\n")], LARGE);
    bench
        .press("ctrl+t enter")
        .shows("1/1")
        .press("end left")
        .paste(" 'b'")
        .shows("0/1")
        .press("ctrl+s");
    assert_eq!(bench.read("g.g4"), "s: 'a' 'b';\r\n");
    assert!(
        bench.read("w.toml").starts_with(workbook)
            && bench.read("w.toml").contains("[[tests]]\ntext = \"a\"")
    );
}

#[test]
fn a_failed_save_keeps_the_buffer_and_quitting_asks() {
    let mut bench = Bench::new(&[("g.g4", "s: 'a';")], LARGE);
    std::fs::remove_dir_all(bench.folder.path()).unwrap();
    assert_eq!(
        bench
            .paste("t")
            .press("ctrl+s")
            .shows("cannot write")
            .press("ctrl+q")
            .shows("▶Save")
            .grammar(),
        "ts: 'a';"
    );
}

#[test]
fn a_save_does_not_replace_what_another_editor_wrote_even_if_that_has_an_error() {
    let workbook = "version = 1\n[grammar]\nsource = \"s: 'a';\"\n";
    let (mut bench, theirs) = (
        Bench::new(&[("w.toml", workbook)], LARGE),
        format!("{workbook}typo = 1\n"),
    );
    std::fs::write(bench.folder.path().join("w.toml"), &theirs).unwrap();
    bench
        .press("ctrl+s")
        .shows("typo")
        .paste("t")
        .press("ctrl+s r k")
        .shows("Another program");
    assert_eq!(
        (bench.read("w.toml"), bench.grammar()),
        (theirs, "ts: 'a';".to_owned())
    );
    assert!(
        bench
            .press("ctrl+k ctrl+s")
            .read("w.toml")
            .contains("ts: 'a';")
    );
}

#[test]
fn a_deleted_file_counts_as_unsaved() {
    let mut bench = Bench::new(&[("g.g4", "s: 'a';")], LARGE);
    let path = bench.folder.path().join("g.g4");
    std::fs::remove_file(&path).unwrap();
    bench.app.receive(Message::Disk(vec![path]));
    bench.wait();
    assert_eq!(
        bench.shows("deleted").press("ctrl+q s").read("g.g4"),
        "s: 'a';"
    );
}

#[test]
fn saving_an_exported_module_keeps_the_code_that_was_added_or_changed() {
    let module = include_str!("../../../tests/fixtures/exported.rs");
    for module in [
        format!("{module}fn mine() {{}}\n"),
        module.replace("pub fn parse", "fn mine() {}\npub fn parse"),
    ] {
        let saved = Bench::new(&[("p.rs", &module)], LARGE)
            .paste("// \"## new\n")
            .press("ctrl+s")
            .read("p.rs");
        assert!(
            saved.contains("fn mine") && saved.contains("// \"## new") && saved.contains("\"###;"),
            "{saved}"
        );
    }
}

#[test]
fn a_parser_grammar_that_is_saved_elsewhere_takes_its_lexer_along() {
    let lexer = "lexer grammar L; A: 'a';";
    let mut bench = Bench::new(
        &[
            ("P.g4", "parser grammar P; options {tokenVocab=L;} s: A;"),
            ("L.g4", lexer),
        ],
        LARGE,
    );
    let path = bench.folder.path().join("sub/P.g4");
    std::fs::create_dir(path.parent().unwrap()).unwrap();
    bench
        .command(Action::SaveGrammarAs)
        .paste(path.to_str().unwrap())
        .press("enter")
        .shows("✓ parses");
    assert_eq!(bench.read("sub/L.g4"), lexer);
}
