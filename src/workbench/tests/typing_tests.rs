//! Typing and pasting in the Tests tab.

use super::{Bench, SMALL};

/// The Tests tab has the focus.
fn bench() -> Bench {
    let mut bench = Bench::new(&[("g.txt", "S -> 1 S 2 | ε")], SMALL);
    bench.press("shift+tab 4");
    bench
}

impl Bench {
    /// Some row has these words, however far apart.
    #[track_caller]
    fn has_row(&mut self, words: &str) -> &mut Self {
        let screen = self.screen();
        let squeezed: Vec<&str> = screen.split(' ').filter(|word| !word.is_empty()).collect();
        assert!(squeezed.join(" ").contains(words), "{words} in\n{screen}");
        self
    }

    fn test_titles(&self) -> Vec<String> {
        let tests = self.app.model.document.workbook.tests.iter();
        tests.map(|test| test.title()).collect()
    }
}

#[test]
fn a_text_is_judged_as_it_is_typed_and_enter_goes_on_to_the_next() {
    let mut bench = bench();
    bench.shows("Add texts to accept").shows("Enter add");
    bench
        .press("enter")
        .has_row("+ type a text; eps is ε to accept");
    bench.press("e p s enter 1").has_row("✗ 1 should accept");
    bench.has_row("✓ ε accepted");
    bench.press("2").has_row("✓ 12 accepted");
    bench.press("enter down 2 1").has_row("✓ 21 rejected");
    bench.press("enter 1 2 2 left left 1");
    bench.has_row("✗ 1122 should reject");
    bench.press("esc").shows("3 of 4 pass").shows("[Tests✗]");
    let titles = [r#"accepts """#, r#"accepts "12""#, r#"rejects "21""#];
    assert_eq!(bench.test_titles()[..3], titles);
    bench.press("1").shows("[Trace]");
}

#[test]
fn a_pasted_block_is_one_step() {
    let mut bench = bench();
    bench.paste("12\r\n\r\nε\r\n112\r\n12\r\n");
    bench.shows("Added 3 tests").has_row("✗ 112 should accept");
    bench.press("down").paste("2\n21").shows("4 of 5 pass");
    bench.press("ctrl+z").shows("2 of 3 pass");
    assert!(bench.press("ctrl+z").test_titles().is_empty());
    bench.press("ctrl+y home").paste("1\n2\n");
    bench.shows("Add 2 tests").press("down enter");
    bench.has_row("✓ 2 rejected").shows("4 of 5 pass");
}

#[test]
fn a_test_is_shown_turned_round_edited_and_removed() {
    let mut bench = bench();
    bench.paste("112\n12").press("home");
    bench.shows("it is rejected at").shows("t accept/reject");
    bench.shows("e edit").shows("Del remove");
    assert_eq!(bench.press("enter").expression(), "112");
    bench.press("t").has_row("✓ 112 rejected");
    bench.press("e 2").has_row("✗ 1122 should reject");
    bench.press("esc").has_row("✓ 112 rejected");
    bench.press("e 2 enter t").has_row("✓ 1122 accepted");
    bench.press("delete").lacks("1122").shows("1 of 1 pass");
    bench.press("ctrl+z").has_row("✓ 1122 accepted");
}

#[test]
fn a_typed_text_is_not_lost_however_its_line_is_left() {
    for keys in ["tab", "f6", "up", "esc", "ctrl+q"] {
        let mut bench = bench();
        bench.press("enter 1 2").press(keys);
        assert_eq!(bench.test_titles(), [r#"accepts "12""#], "{keys}");
    }
    let mut bench = bench();
    bench.click_last("Add texts to reject").press("1");
    assert_eq!(bench.click_last("Chart").test_titles(), [r#"rejects "1""#]);
}

#[test]
fn a_test_of_the_present_text_is_selected_and_can_be_undone() {
    let mut bench = bench();
    bench.press("ctrl+t enter").shows("1 of 1 pass");
    bench.press("home").shows("Enter show");
    assert!(bench.press("ctrl+z").test_titles().is_empty());
}

#[test]
fn a_digit_is_text_on_a_line_that_was_moved_to() {
    bench().press("down 2 1").has_row("✓ 21 rejected");
}

#[test]
fn enter_on_an_empty_line_adds_no_test() {
    let mut bench = bench();
    bench.press("down enter enter").shows("type eps or ε");
    assert!(bench.test_titles().is_empty());
    assert_eq!(bench.press("e p s enter").test_titles(), [r#"rejects """#]);
}

#[test]
fn a_test_that_is_turned_round_by_adding_its_text_is_named_and_selected() {
    let mut bench = bench();
    bench.paste("1122\n12").press("down").paste("2\n12");
    bench.shows(r#"Added 1 test. Turned round: "12" must now be rejected"#);
    assert_eq!(bench.lacks("had one").press("enter").expression(), "12");
    bench.press("end 1 1 2 2 enter").shows(r#"round: "1122""#);
    assert_eq!(bench.press("enter").expression(), "1122");
    bench.press("ctrl+z").has_row("✓ 1122 accepted");
    bench.press("ctrl+t down enter").shows(r#"round: "1122""#);
}

#[test]
fn dropping_an_exact_tree_is_told() {
    for keys in ["t", "e 1 enter"] {
        let mut bench = Bench::new(&[("g.txt", "S -> 1 S 2 | ε")], SMALL);
        bench
            .check("12")
            .press("shift+tab 4 ctrl+t down down enter home");
        bench.press(keys).shows("no longer asks for an exact tree");
        bench.press("ctrl+z").has_row("✓ 12 same tree");
        bench.press("ctrl+t enter").shows("drops 1 exact tree");
    }
}

#[test]
fn an_ambiguous_text_shows_its_trees_and_marks_the_analysis() {
    // No generated text is long enough to be ambiguous.
    let workbook =
        "version = 2\n[grammar]\nsource = 'E -> E + E | a'\n[constraints]\nmax_tokens = 1";
    let mut bench = Bench::new(&[("w.toml", workbook)], SMALL);
    bench.check("a").lacks("Ana…⚠");
    bench.check("a+a+a").shows("Ana…⚠");
    bench.check("a").shows("Ana…⚠");
    let mut bench = Bench::new(&[("w.toml", workbook)], SMALL);
    bench.check("a").press("shift+tab 4").paste("a+a\na+a+a");
    bench.has_row("✓ a+a+a accepted · 2 trees").shows("⚠");
    bench
        .has_row("✓ a+a accepted┃")
        .press("ctrl+z")
        .shows("Ana…⚠");
    bench.press("3 1").shows("Ana…⚠");
    bench.press("tab ctrl+a").paste("E -> a").lacks("Ana…⚠");
}
