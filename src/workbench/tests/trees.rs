//! Chains, two trees side by side, the analysis as a list, and scroll positions.

use crossterm::event::{Event, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};

use super::harness::{Bench, LARGE, SMALL};
use crate::generate::Dice;
use crate::workbench::surface::Pane;

const SUMS: (&str, &str) = ("g.txt", "E -> E + E | a");
const CHAINS: (&str, &str) = (
    "g.g4",
    "start: sum; sum: product ('+' product)*; product: factor; factor: power; power: primary;\n\
     primary: NAME; NAME: [a-z]+;",
);

/// Shows a text, with the focus in the Tree pane.
fn in_tree(file: (&str, &str), text: &str, size: (u16, u16)) -> Bench {
    let mut bench = Bench::new(&[file], size);
    bench.check(text).press("tab tab tab");
    bench
}

/// Clicks the first cell of `text`, where it is last on the screen.
fn click(bench: &mut Bench, text: &str) {
    let screen = bench.screen();
    let before = &screen[..screen.rfind(text).unwrap()];
    bench.send(Event::Mouse(MouseEvent {
        kind: MouseEventKind::Down(MouseButton::Left),
        column: before.rsplit('\n').next().unwrap().chars().count() as u16,
        row: before.matches('\n').count() as u16,
        modifiers: KeyModifiers::NONE,
    }));
}

fn chosen_rule(bench: &Bench) -> &str {
    let model = &bench.app.model;
    let tree = &model.results.trees().unwrap().concrete.tree;
    tree.name_of(model.pointer.node().unwrap()).unwrap()
}

#[test]
fn a_rule_that_took_the_empty_text_has_a_leaf() {
    let mut bench = in_tree(("g.txt", "S -> a S b | eps"), "ab", SMALL);
    bench.shows("┃      ε").press("d").shows("ε");
}

#[test]
fn a_chain_is_one_row_that_opens_and_folds_again() {
    let mut bench = in_tree(CHAINS, "n+m", SMALL);
    let folded = "▸ product › … › NAME \"n\"";
    bench.shows("▾ start › sum").shows(folded);
    bench.press("down space").lacks(folded).shows("▾ factor");
    bench.press("space").shows(folded);
    bench
        .press("right")
        .lacks(folded)
        .press("left")
        .shows(folded);
    bench.press("left left").shows("▸ start › sum \"n+m\"");
    bench.press("right").shows(folded);
}

#[test]
fn the_names_of_a_chain_can_be_clicked() {
    let mut bench = in_tree(CHAINS, "n", LARGE);
    click(&mut bench, "power › primary");
    assert_eq!(chosen_rule(&bench), "power");
    click(&mut bench, "› primary");
    bench.shows("▾ factor");
}

#[test]
fn the_steps_go_through_a_chain_name_by_name() {
    let grammar = "a: b; b: c; c: d; d: e; e: 'x';";
    let mut bench = Bench::new(&[("g.g4", grammar)], SMALL);
    bench
        .press("f8")
        .shows("○ a › b ")
        .press("f8")
        .shows("○ a › b › c ");
    bench
        .press("f8 f8 f8 esc")
        .shows("▸ a › b › c › d › e \"x\"");
}

#[test]
fn a_tall_drawing_cuts_its_chains_until_asked_or_stepping() {
    let grammar = "one: two; two: three; three: four; four: five; five: 'x';";
    let mut bench = Bench::new(&[("g.g4", grammar)], SMALL);
    bench.press("tab tab tab d").shows("⋮").press("down");
    assert_eq!(chosen_rule(&bench), "five");
    bench.press("space").lacks("⋮").press("up");
    assert_eq!(chosen_rule(&bench), "four");
    bench.press("space").shows("⋮").press("f8").lacks("⋮");
}

#[test]
fn two_trees_start_where_they_part() {
    let grammar = ("g.txt", "S -> x y z E\nE -> E + E | a");
    let mut bench = in_tree(grammar, "xyza+a+a", SMALL);
    bench.shows("◆ They part at E, over \"a+a+a\"");
    bench.shows("1 and 2 of 2").lacks("▾ S");
    let is_row = |row: &str, parts: [&str; 2]| {
        let halves = row.rsplit_once('│');
        halves.is_some_and(|(left, right)| left.contains(parts[0]) && right.contains(parts[1]))
    };
    let screen = bench.screen();
    for parts in [
        ["E◆", "E◆"],
        ["E \"a+a\"", "E \"a\""],
        ["E \"a\"", "E \"a+a\""],
    ] {
        assert!(screen.lines().any(|row| is_row(row, parts)), "{screen}");
    }
}

#[test]
fn two_trees_are_drawn_where_they_fit_and_are_paged() {
    let mut bench = in_tree(SUMS, "a+a+a+a", LARGE);
    bench.shows("1 and 2 of 5").shows("┼");
    assert_eq!(bench.screen().matches("E◆").count(), 2);
    click(&mut bench, "E◆");
    bench.shows("2 and 3 of 5").press("]");
    bench.shows("3 and 4 of 5").press("[ [ [");
    bench.shows("5 and 1 of 5").press("s");
    bench.shows("━ 5 of 5").lacks("◆");
}

#[test]
fn trees_that_look_alike_say_how_they_differ() {
    in_tree(("g.g4", "s: 'a' | 'a';"), "a", LARGE).shows("by alternatives 1 and 2");
    in_tree(("g.g4", "s: 'a'* 'a'*;"), "a", LARGE)
        .shows("only in which group or loop")
        .press("a")
        .shows("abstract trees are alike");
}

#[test]
fn endless_trees_say_which_are_listed() {
    in_tree(("g.txt", "S -> S | a"), "a", SMALL).shows("Tree 2 goes round a cycle.");
    in_tree(("g.txt", "S -> S | S S | a"), "aaa", SMALL).shows("Only trees without a cycle");
    in_tree(SUMS, "a+a+a", SMALL).lacks("cycle");
}

#[test]
fn the_analysis_leads_to_the_example_and_to_the_rule() {
    let mut bench = Bench::new(&[("g.txt", "S -> E\nE -> E + E | a\nU -> u")], SMALL);
    bench
        .press("shift+tab 3")
        .shows("▶⚠ Ambiguous")
        .lacks("FOLLOW  ");
    bench.press("enter").shows("They part at E");
    assert_eq!(bench.expression().replace(' ', ""), "a+a+a");
    bench.press("tab end up").shows("▶E").shows("FIRST   'a'");
    bench.press("enter").shows(" 2:1 ");
    assert_eq!(bench.app.model.focus(), Pane::Grammar);
}

#[test]
fn the_analysis_keeps_its_rule_chosen_through_an_edit() {
    let mut bench = Bench::new(&[("g.txt", "S -> a T\nT -> b")], SMALL);
    bench.press("shift+tab 3 end").shows("▶T");
    bench.press("tab end").paste(" | a").shows("▶T");
}

#[test]
fn a_thumb_shows_how_far_a_list_is_scrolled() {
    let rules: String = (0..60)
        .map(|n| format!("r{n}: 'a' r{};\n", n + 1))
        .collect();
    let mut bench = Bench::new(&[("g.g4", &(rules + "r60: 'a';"))], SMALL);
    let thumb = |bench: &mut Bench| -> Vec<usize> {
        let screen = bench.screen();
        let rows = screen.lines().enumerate();
        rows.filter(|(_, row)| row.ends_with('▐'))
            .map(|(at, _)| at)
            .collect()
    };
    bench.press("f2");
    assert_eq!(thumb(&mut bench).first(), Some(&1));
    bench.press("ctrl+end");
    assert_eq!(thumb(&mut bench).last(), Some(&21));
    bench.press("ctrl+a").paste("s: 'a';");
    assert!(thumb(&mut bench).is_empty());
}

#[test]
fn random_keys_in_two_trees_with_chains_cause_no_panic() {
    let grammar = "s: s s | a | ; a: b; b: c; c: d | e; d: e; e: N | '(' s ')'; N: [0-9]+;";
    let keys: Vec<&str> = "up down down left right right end home pagedown space space enter \
        a d s ] [ f2 f7 f8 f8 esc ctrl+g"
        .split(' ')
        .collect();
    let sizes = [SMALL, LARGE, (9, 5), (2, 2), (60, 18)];
    let mut bench = in_tree(("g.g4", grammar), "1(22)3", SMALL);
    let mut dice = Dice::new(1);
    for _ in 0..600 {
        if dice.below(10) == 0 {
            bench.size = sizes[dice.below(sizes.len() as u64) as usize];
        }
        bench.press(keys[dice.below(keys.len() as u64) as usize]);
    }
    bench.size = LARGE;
    bench.shows("Tree");
}
