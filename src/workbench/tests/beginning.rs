//! From an empty page, or from a built-in, to a grammar of one's own.

use super::harness::{Bench, LARGE, SMALL};
use crate::files::Project;
use crate::notation::Notation;
use crate::workbench::action::Action;

const DYCK: &str = "S -> aSb | eps";

/// What a sheet would be titled.
fn grammar_name(bench: &Bench) -> String {
    let recognizer = bench.app.model.results.recognizer.as_ref();
    recognizer.unwrap().grammar.name.clone()
}

#[test]
fn a_new_grammar_asks_about_unsaved_work_and_opens_an_empty_page() {
    let mut bench = Bench::new(&[], SMALL);
    bench.paste("// mine\n").command(Action::NewGrammar);
    bench.shows("unsaved changes").press("d");
    bench.shows("Grammar · untitled ").shows("S -> a S b | eps");
    bench.shows("`eps` is ε").lacks("error").lacks("Mend");
    assert_eq!(bench.grammar(), "");
    bench.paste("<s> ::= 'x'").lacks("`eps`").shows("✓ parses");
    bench.press("ctrl+s").shows("untitled.bnf");
}

#[test]
fn a_new_file_is_written_only_by_a_save() {
    let mut bench = Bench::begin("dyck.txt", SMALL);
    bench.wait().shows("Grammar · dyck.txt ").lacks("deleted");
    bench.paste(DYCK).check("aabb").shows("✓ parses").wait();
    assert!(!bench.folder.path().join("dyck.txt").exists());
    bench.press("ctrl+s").shows("Saved");
    assert_eq!(bench.read("dyck.txt"), DYCK);
}

#[test]
fn a_new_file_that_another_program_makes_is_not_replaced_unasked() {
    let mut bench = Bench::begin("dyck.txt", SMALL);
    std::fs::write(bench.folder.path().join("dyck.txt"), "S -> x").unwrap();
    bench.paste(DYCK).press("ctrl+s").shows("Another program");
    assert_eq!(bench.read("dyck.txt"), "S -> x");
}

#[test]
fn a_workbook_of_a_new_grammar_can_be_opened_again() {
    let mut own_file = Bench::begin("dyck.txt", SMALL);
    own_file
        .paste(DYCK)
        .command(Action::SaveWorkbookAs)
        .name("w.toml");
    let mut inline = Bench::begin("w.toml", SMALL);
    inline.wait().lacks("deleted").paste(DYCK).press("ctrl+s");
    for bench in [own_file, inline] {
        let project = Project::open(&bench.folder.path().join("w.toml")).unwrap();
        assert_eq!(project.folder().main().text, DYCK);
    }
}

#[test]
fn a_file_cannot_be_begun_in_a_missing_folder() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["gone/dyck.txt", "gone/"] {
        let failure = Project::begin(&folder.path().join(name)).unwrap_err();
        assert!(failure.summary().contains("there is no folder"), "{name}");
    }
}

#[test]
fn each_empty_page_shows_a_grammar_that_works_as_it_is_shown() {
    for notation in Notation::all() {
        let mut bench = Bench::begin(&format!("g.{}", notation.extension()), LARGE);
        let primer = notation.primer.text;
        bench.shows(primer.lines().next().unwrap()).paste(primer);
        bench.lacks("error").lacks("warning");
        bench.check("aabb").shows("✓ parses");
        bench.check("aab").shows("✗ rejected");
    }
}

#[test]
fn what_is_typed_over_a_builtin_has_its_own_notation_and_name() {
    for text in [DYCK, "expr : 'a' expr | 'b' ;", "<s> ::= 'a'", "s = 'a';"] {
        let mut bench = Bench::new(&[], SMALL);
        bench.press("ctrl+a").paste(text).shows("✓ parses");
        bench.shows("Grammar · untitled ●").lacks("math");
        assert_eq!(grammar_name(&bench), "untitled");
        bench.press("ctrl+z").shows("Grammar · math.g4 ");
        assert_eq!(grammar_name(&bench), "math");
    }
}

#[test]
fn a_builtin_that_is_edited_or_normalized_keeps_its_name() {
    let mut bench = Bench::new(&[], SMALL);
    bench.press("ctrl+l").paste("lambda").press("enter");
    bench.paste("/* mine */\n").shows("Grammar · lambda.bnf ●");
    bench.command(Action::Normalize).press("end enter");
    bench
        .shows("is in normal form")
        .shows("Grammar · lambda.bnf ●");
}

#[test]
fn a_chosen_notation_does_not_follow_the_text() {
    let mut bench = Bench::new(&[], SMALL);
    bench
        .command(Action::Notation)
        .paste("antlr")
        .press("enter");
    bench.press("ctrl+a").paste(DYCK).shows("1 error");
}
