//! Results that come after the user has gone on.

use super::{Action, Bench, LARGE};

const FIRST: &str = "S -> a S b | c\n";
const SECOND: &str = "T -> x y z\n";

fn two_files() -> Bench {
    Bench::new(&[("first.txt", FIRST), ("second.txt", SECOND)], LARGE)
}

impl Bench {
    fn ask_for_sheet(&mut self, file: &str) -> &mut Self {
        self.command(Action::Sheet)
            .press("down down down 1 down down down")
            .name(file)
    }

    fn has(&self, file: &str) -> bool {
        self.folder.path().join(file).exists()
    }
}

#[test]
fn a_normal_form_does_not_reach_another_document() {
    let mut bench = two_files();
    bench.hold().command(Action::Normalize);
    bench.press("ctrl+o").name("second.txt").release();
    bench.shows("Normalizing has stopped").press("enter ctrl+s");
    assert_eq!(bench.read("second.txt").trim(), SECOND.trim());
}

#[test]
fn a_normal_form_does_not_replace_a_later_edit() {
    let mut bench = two_files();
    bench.hold().command(Action::Normalize);
    bench.press("end").paste(" | d").release().press("enter");
    assert_eq!(bench.grammar().trim(), "S -> a S b | c | d");
}

#[test]
fn a_normal_form_outlasts_other_changes_and_waits_for_a_popup() {
    let mut bench = two_files();
    bench.hold().command(Action::Normalize);
    bench.press("ctrl+g f6 ctrl+p").release().shows("Commands");
    bench.press("esc enter").shows("is in normal form");
    assert_ne!(bench.grammar(), FIRST);
}

#[test]
fn a_normal_form_that_has_waited_does_not_reach_what_the_popup_opens() {
    let mut bench = two_files();
    bench.hold().command(Action::Normalize);
    bench.press("ctrl+o").release().name("second.txt");
    assert_eq!(bench.press("enter").grammar().trim(), SECOND.trim());
}

#[test]
fn the_workers_results_do_not_reach_another_document() {
    let mut bench = two_files();
    bench.hold().press("ctrl+g");
    let late = bench.held.take().unwrap();
    bench.press("ctrl+o").name("second.txt").deliver(late);
    assert_eq!(bench.expression().replace(' ', ""), "xyz");
}

#[test]
fn a_sheet_is_of_the_grammar_as_it_stood_when_it_was_asked_for() {
    let mut bench = Bench::new(&[("g.g4", "s: 'early';")], LARGE);
    bench.hold().press("ctrl+a").paste("s: 'asked';");
    bench.ask_for_sheet("sheet.md");
    bench.press("ctrl+a").paste("s: 'later';").release();
    let sheet = bench.shows("Wrote").read("sheet.md");
    assert!(sheet.contains("asked"), "{sheet}");
    assert!(!sheet.contains("early") && !sheet.contains("later"));
}

#[test]
fn a_cancelled_sheet_is_not_written() {
    let mut bench = two_files();
    bench.hold().ask_for_sheet("sheet.md");
    bench.press("esc").release().shows("Cancelled");
    assert!(!bench.has("sheet.md") && !bench.has("sheet-answers.md"));
}

#[test]
fn a_sheet_is_not_dropped_for_another_task_or_for_quitting() {
    let mut bench = two_files();
    bench.hold().ask_for_sheet("sheet.md");
    bench.command(Action::Normalize).shows("still being made");
    bench.press("ctrl+q").shows("has not been written");
    bench.press("w").release().shows("Wrote");
    assert!(bench.has("sheet.md") && bench.has("sheet-answers.md"));
}

#[test]
fn an_exported_parser_does_not_take_its_start_from_an_earlier_grammar() {
    let mut bench = Bench::new(&[("g.g4", "early: 'a';")], LARGE);
    bench.hold().press("ctrl+a").paste("late: 'a';");
    let module = bench
        .command(Action::ExportParser)
        .name("p.rs")
        .read("p.rs");
    assert!(module.contains("start = \"late\""), "{module}");
}

#[test]
fn a_test_is_of_the_text_that_was_shown_and_of_no_earlier_grammars_tree() {
    let mut bench = Bench::new(&[("g.g4", "s: 'a';")], LARGE);
    bench.press("ctrl+t").shows("exact tree").press("esc");
    bench.hold().press("ctrl+a").paste("t: 'b';");
    bench.press("ctrl+t").lacks("exact tree");
    bench.release().press("enter");
    assert_eq!(bench.app.model.document.workbook.tests[0].text, "a");
}

#[test]
fn a_tree_that_has_gone_is_not_said_to_be_saved() {
    let mut bench = Bench::new(&[("g.g4", "s: 'a';")], LARGE);
    bench.hold().check("b").command(Action::ExportTree);
    bench.press("enter").release().name("tree.svg");
    bench.shows("Not saved");
}
