//! The Samples tab, and the bar that names the tabs.

use std::collections::BTreeSet;

use crossterm::event::{Event, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};

use super::{Bench, LARGE, SMALL};
use crate::workbook::Workbook;

const THREE_TEXTS: &str = "s: 'a' | 'b' | 'c';";

impl Bench {
    /// Clicks on the last place that shows `text`.
    pub(super) fn click_last(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        let before = &screen[..screen.rfind(text).unwrap()];
        let line = before.rsplit('\n').next().unwrap();
        self.send(Event::Mouse(MouseEvent {
            kind: MouseEventKind::Down(MouseButton::Left),
            modifiers: KeyModifiers::NONE,
            column: line.chars().count() as u16,
            row: before.matches('\n').count() as u16,
        }))
    }

    /// The rows of the Samples tab that are on the screen, each with its mark.
    fn listed(&mut self) -> Vec<String> {
        let listed = |line: &str| {
            let start = line.find("[ ] ").or(line.find("[✓] "))?;
            let mut row = line[start..].to_owned();
            // The border.
            row.pop();
            Some(row.trim_end().to_owned())
        };
        self.screen().lines().filter_map(listed).collect()
    }

    fn marked(&mut self) -> Vec<String> {
        let text = |row: &String| Some(row.strip_prefix("[✓] ")?.to_owned());
        self.listed().iter().filter_map(text).collect()
    }

    fn kept_texts(&self) -> Vec<String> {
        let kept = self.app.model.document.workbook.expressions.iter();
        kept.map(|kept| kept.text.clone()).collect()
    }
}

/// The Samples tab has the focus.
fn with_constraints(constraints: &str, size: (u16, u16)) -> Bench {
    let workbook = format!(
        "version = 2\n[grammar]\nsource = \"s: D | D s; D: [0-9];\"\n[constraints]\n{constraints}"
    );
    let mut bench = Bench::new(&[("w.toml", &workbook)], size);
    bench.press("shift+tab 5");
    bench
}

#[test]
fn a_small_screen_names_every_tab_and_scrolls_through_ten_samples() {
    let mut bench = with_constraints("min_tokens = 4\nmax_tokens = 4", SMALL);
    bench.shows("Trace Chart Value Ana… Tests [Samples]");
    bench.shows("Space keep").shows("s sheet").shows("^G more");
    let mut seen = BTreeSet::from_iter(bench.listed());
    seen.extend(bench.press("end").listed());
    assert_eq!(seen.len(), 10, "{seen:?}");
    bench.press("shift+f6").shows("[Tests]");
    bench.press("f6 f6").shows("[Trace]");
}

#[test]
fn showing_a_sample_gives_its_trace_and_leaves_the_list() {
    let mut bench = with_constraints("min_tokens = 4\nmax_tokens = 4", LARGE);
    let listed = bench.listed();
    for row in &listed[1..4] {
        assert_eq!(bench.press("down enter").expression(), row[4..]);
        assert_eq!(bench.listed(), listed);
    }
    bench.press("f8").shows("[Trace]").press("esc 5");
    assert_eq!(bench.listed(), listed);
    assert_ne!(bench.press("ctrl+g").listed(), listed);
}

#[test]
fn kept_texts_stay_in_their_order_and_changes_to_them_are_undone() {
    let mut bench = with_constraints("min_tokens = 4\nmax_tokens = 4", LARGE);
    let listed = bench.listed();
    let [a, b, c] = [0, 2, 4].map(|at| &listed[at][4..]);
    bench.press("down down down down space home space down down space");
    assert_eq!(bench.shows("3 kept").marked(), [a, b, c]);
    assert_eq!(bench.press("space").shows("2 kept").marked(), [a, c]);
    assert_eq!(bench.press("space d").marked(), [a, c, b]);
    assert_eq!(bench.press("u u u").marked(), [b, a, c]);
    assert_eq!(bench.press("ctrl+g home delete").lacks(b).marked(), [a, c]);
    assert_eq!(bench.press("ctrl+z").marked(), [b, a, c]);
    assert_eq!(bench.press("ctrl+z ctrl+z ctrl+y").marked(), [a, b, c]);
    assert_eq!(bench.kept_texts(), [a, b, c]);

    let saved = bench.press("ctrl+s").read("w.toml");
    let other = saved.replacen("_tokens = 4", "_tokens = 2", 2);
    let mut reopened = Bench::new(&[("w.toml", &other)], LARGE);
    assert_eq!(reopened.press("shift+tab 5").marked(), [a, b, c]);
    assert_eq!(reopened.listed()[3].len(), "[ ] 12".len());
    assert_eq!(reopened.press("home enter").expression(), a);
    assert!(reopened.app.model.results.trace().is_some());
}

#[test]
fn a_new_order_is_saved_over_the_old_with_each_recipe() {
    let mut bench = with_constraints("min_tokens = 4\nmax_tokens = 4", LARGE);
    bench.press("space down space ctrl+s u ctrl+s");
    let saved = bench.read("w.toml");
    let reopened = Bench::new(&[("w.toml", &saved)], LARGE);
    assert_eq!(
        reopened.app.model.document.workbook.expressions,
        bench.app.model.document.workbook.expressions
    );
}

#[test]
fn the_list_follows_the_grammar_and_marks_a_kept_text_that_is_rejected() {
    let mut bench = Bench::new(&[("g.g4", THREE_TEXTS)], SMALL);
    bench.check("c").press("ctrl+k").shows("The Samples tab");
    bench.press("shift+f6").shows("allow only 3 texts");
    assert_eq!(bench.marked(), ["c"]);
    bench.press("end left left backspace d").shows("[ ] d");
    assert!(bench.marked()[0].ends_with("✗ rejected"));
}

#[test]
fn a_constraint_that_gave_way_is_named_under_the_list() {
    let mut bench = with_constraints("min_tokens = 9\nmax_depth = 3", LARGE);
    bench.press("f2").shows("⚠").shows("[ ] ");
}

#[test]
fn the_mouse_keeps_shows_and_orders() {
    let mut bench = Bench::new(&[("g.g4", THREE_TEXTS)], SMALL);
    bench.click_last("Samples");
    bench
        .click_last("[ ] a")
        .click_last("[ ] b")
        .shows("2 kept");
    let order = bench.marked();
    bench.click_last(&format!(" {}     ", order[1]));
    assert_eq!(bench.expression(), order[1]);
    assert_eq!(bench.click_last("u up").marked(), [&*order[1], &*order[0]]);
}

#[test]
fn showing_a_kept_text_leaves_the_seed_and_the_list() {
    let mut bench = with_constraints("min_tokens = 4\nmax_tokens = 4", LARGE);
    let listed = bench.press("down space ctrl+g").listed();
    let seed = bench.app.model.document.seed;
    assert_eq!(bench.press("home enter").expression(), bench.marked()[0]);
    assert!(bench.app.model.results.trace().is_some());
    assert_eq!(bench.listed(), listed);
    let saved = bench.press("ctrl+s").read("w.toml");
    let workbook: Workbook = toml::from_str(&saved).unwrap();
    assert_eq!(workbook.seed(), Some(seed));
}

#[test]
fn more_samples_are_other_texts_or_it_says_that_there_are_none() {
    let mut bench = Bench::new(&[("g.txt", "S -> S S | ( S ) | eps")], SMALL);
    let mut seen = BTreeSet::from_iter(bench.press("shift+tab 5 f2").listed());
    for _ in 0..2 {
        let listed = bench.press("ctrl+g").listed();
        assert!(listed.len() >= 10, "{listed:?}");
        let is_new = |row| !seen.contains(row);
        assert!(listed[..5].iter().all(is_new), "{listed:?}");
        seen.extend(listed);
    }
    let mut bench = Bench::new(&[("g.g4", THREE_TEXTS)], SMALL);
    bench.press("shift+tab 5").lacks("no other texts");
    bench.press("ctrl+g").shows("There are no other texts");
    assert_eq!(bench.listed().len(), 3);
}
