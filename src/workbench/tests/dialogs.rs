//! Questions, the palette, and the pickers of themes and rules.

use std::fs;

use crossterm::event::{Event, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use ratatui::Terminal;
use ratatui::backend::TestBackend;
use ratatui::style::Color;

use super::{Action, Bench, Config, SMALL};
use crate::workbench::main_loop;
use crate::workbench::model::Message;

impl Bench {
    /// Clicks where the screen first shows `text`.
    pub(super) fn click_words(&mut self, text: &str) -> &mut Self {
        let screen = self.shows(text).screen();
        let (before, _) = screen.split_once(text).unwrap();
        self.send(Event::Mouse(MouseEvent {
            kind: MouseEventKind::Down(MouseButton::Left),
            column: before.rsplit('\n').next().unwrap().chars().count() as u16,
            row: before.matches('\n').count() as u16,
            modifiers: KeyModifiers::NONE,
        }))
    }
}

fn edited() -> Bench {
    let mut bench = Bench::new(&[("g.g4", "s: 'a';")], SMALL);
    bench.paste("t");
    bench
}

fn edited_and_changed_on_disk() -> Bench {
    let mut bench = edited();
    let path = bench.folder.path().join("g.g4");
    fs::write(&path, "theirs: 'b';").unwrap();
    bench.app.receive(Message::Disk(vec![path]));
    bench.wait().shows("┏ Changed on disk").shows("▶Later");
    bench
}

#[test]
fn a_question_has_a_title_and_is_answered_by_arrows_a_click_or_a_letter() {
    let mut bench = edited();
    bench.press("ctrl+q").shows("┏ Unsaved changes");
    bench.shows("▶Save").press("down").shows("▶Discard");
    bench.press("down enter").lacks("Unsaved changes");
    bench.press("ctrl+q").click_words("Cancel");
    bench.lacks("Unsaved changes");
    assert!(!bench.app.model.is_ending());
    assert_eq!(bench.press("ctrl+q S").read("g.g4"), "ts: 'a';");
}

#[test]
fn typing_on_does_not_answer_a_question_that_came_unasked() {
    let mut bench = edited_and_changed_on_disk();
    bench.press("r k up up enter enter").click_words("Reload");
    bench.wait().press("up up x enter").shows("▶Later");
    assert_eq!(bench.grammar(), "ts: 'a';");
    bench.wait().press("up up enter");
    assert_eq!(bench.grammar(), "theirs: 'b';");
    let mut bench = edited_and_changed_on_disk();
    assert_eq!(bench.shows("^R").press("ctrl+r").grammar(), "theirs: 'b';");
}

#[test]
fn typing_on_does_not_answer_a_question_that_a_slow_disk_has_held_up() {
    let mut bench = edited();
    bench.stall_disk().press("ctrl+s").wait().press("ctrl+q");
    bench.press("u").advance_disk().press("v").resume_disk();
    bench.press("d down enter").shows("Unsaved changes");
    assert!(!bench.app.model.is_ending());
}

#[test]
fn a_second_enter_does_not_replace_a_file() {
    let mut bench = Bench::new(&[("g.g4", "s: 'a';"), ("old.g4", "old")], SMALL);
    bench.command(Action::SaveGrammarAs).name("old.g4");
    bench.shows("▶Other name").press("enter");
    assert_eq!(bench.read("old.g4"), "old");
}

#[test]
fn the_palette_starts_with_what_is_recent_due_or_at_hand() {
    let mut bench = Bench::new(&[], SMALL);
    bench.press("ctrl+p").shows("▶New grammar");
    for main in ["the samples", "exercise sheet", "Present", "Open a", "Save"] {
        bench.shows(main);
    }
    bench.shows("Go to the definition").lacks("Export the tree");
    bench.press("esc tab tab tab ctrl+p");
    bench.lacks("Go to the definition").shows("Concrete or abs");
    bench.press("esc shift+tab shift+tab shift+tab").paste("(");
    bench.press("ctrl+p").shows("▶Save").shows("next error");
    bench.press("esc").command(Action::Zoom);
    bench.press("ctrl+p").shows("▶Zoom");
}

#[test]
fn the_start_of_a_word_is_a_better_match_than_its_middle() {
    let mut bench = Bench::new(
        &[("g.g4", "s: concat the_cat; concat: 'a'; the_cat: 'b';")],
        SMALL,
    );
    bench.press("tab down c a t").shows("▶  the_cat");
}

fn background(bench: &mut Bench) -> Color {
    let mut terminal = Terminal::new(TestBackend::new(SMALL.0, SMALL.1)).unwrap();
    let drawn = terminal.draw(|frame| main_loop::draw(&mut bench.app, frame));
    drawn.unwrap().buffer[(0, 0)].bg
}

fn with_config(files: &[(&str, &str)]) -> Bench {
    let mut bench = Bench::new(&[&[("g.g4", "s: 'a';")], files].concat(), SMALL);
    let folder = bench.folder.path().to_owned();
    bench.app.model.config = Config::load(Some(folder), None, None).unwrap();
    bench
}

#[test]
fn a_theme_is_previewed_until_esc_and_remembered_after_enter() {
    let mut bench = with_config(&[]);
    let folder = bench.folder.path().join("new/gramlab");
    bench.app.model.config.folder = Some(folder.clone());
    let dark = background(&mut bench);
    let light = background(bench.command(Action::Theme).press("down"));
    assert_ne!(light, dark);
    assert_eq!(background(bench.press("esc")), dark);
    assert!(!folder.exists());
    bench.command(Action::Theme).press("down enter");
    assert_eq!(background(bench.shows("remembered")), light);
    bench.command(Action::Theme).shows("▶✓ light");
    let next_run = Config::load(Some(folder), None, None).unwrap();
    assert_eq!(next_run.theme_name, "light");
}

#[test]
fn remembering_a_theme_changes_nothing_else_in_the_file() {
    let keys = "[keys] # mine\r\ngenerate = [ 'ctrl+g' ]\r\n";
    let text = format!("# top\r\ntheme  = 'dark' # why\r\n{keys}");
    let mut bench = with_config(&[("config.toml", &text)]);
    bench.command(Action::Theme).press("down enter");
    assert_eq!(
        bench.read("config.toml"),
        text.replace("'dark'", "\"light\"")
    );

    let path = bench.folder.path().join("config.toml");
    fs::write(&path, keys).unwrap();
    bench.command(Action::Theme).press("enter");
    assert_eq!(
        bench.read("config.toml"),
        format!("theme = \"light\"\r\n{keys}")
    );

    fs::write(&path, "[keys").unwrap();
    bench.command(Action::Theme).press("enter");
    assert_eq!(bench.shows("until you quit").read("config.toml"), "[keys");
}

#[test]
fn several_rules_are_ticked_in_one_list() {
    let mut bench = Bench::new(&[], SMALL);
    bench.press("tab down enter t e r enter").shows("▶✓ term");
    bench.press("f a c space").shows("▶✓ factor");
    bench.press("backspace").click_words("  NUMBER");
    bench.shows("✓ term").shows("✓ NUMBER").press("enter esc");
    bench.shows("include term, factor  ");
}

#[test]
fn a_bound_says_what_its_measure_can_be() {
    let mut bench = Bench::new(&[("g.g4", "s: 'a' 'b' 'c'?;")], SMALL);
    bench.shows("can be 2 to 3").shows("repeats up to (");
}
