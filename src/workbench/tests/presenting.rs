//! The presentation: what a slide shows, what it hides, and what stays in place.

use crossterm::event::{Event, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};

use super::{Bench, LARGE, SMALL};
use crate::workbook::Builtin;

const TEXTBOOK: [(&str, &str); 1] = [("g.txt", "S -> A B\nA -> a A | ε\nB -> b\n")];
const DANGLING_ELSE: [(&str, &str); 1] = [(
    "g.txt",
    "S -> if C then S E | a\nE -> else S | eps\nC -> b | c\n",
)];

impl Bench {
    /// The rows of the slide's tree, from the left edge of its frame.
    fn slide_tree(&mut self) -> Vec<Vec<char>> {
        let screen = self.screen();
        let mut rows = screen.lines().skip_while(|row| !row.contains("╭ Tree"));
        let title = rows.next().unwrap();
        let left = title[..title.find("╭ Tree").unwrap()].chars().count();
        let inside = rows.take_while(|row| !row.contains('╯'));
        inside.map(|row| row.chars().skip(left).collect()).collect()
    }

    fn slide_tree_text(&mut self) -> String {
        self.slide_tree().concat().into_iter().collect()
    }
}

#[test]
fn a_slide_has_the_text_the_rule_the_forms_and_the_tree_so_far() {
    let mut bench = Bench::new(&TEXTBOOK, SMALL);
    bench.check("ab").press("f10").shows("text  ab");
    bench.lacks("→ A").lacks("A B").lacks("Grammar");
    bench.press("space pagedown").lacks("ε").lacks("'b'");
    insta::assert_snapshot!("slide", bench.press("right").screen());
    bench.press("end").shows("step 4, the last").shows("⇒ a b");
    bench.press("pageup").shows("rule  A → ε");
    bench.press("r").shows("Rightmost").shows("⇒ a A b");
    bench.press("home left").shows("start").lacks("⇒");
}

#[test]
fn keys_change_no_text_and_leaving_returns_to_the_pane_and_the_step() {
    let mut bench = Bench::new(&TEXTBOOK, SMALL);
    bench
        .check("ab")
        .press("f8 f10 down x delete enter")
        .paste("y");
    bench.press("esc").shows("┏ Grammar").shows("step 1 / 4");
    assert_eq!(bench.grammar(), TEXTBOOK[0].1);
    assert_eq!(bench.expression(), "ab");
    bench.press("shift+tab f2 p right").shows("rule  A → 'a' A");
    bench.press("ctrl+z").lacks("Leftmost derivation");
}

#[test]
fn a_click_and_the_wheel_step_and_the_cross_leaves() {
    let mouse = |kind, column, row| {
        Event::Mouse(MouseEvent {
            kind,
            column,
            row,
            modifiers: KeyModifiers::NONE,
        })
    };
    let click = |column, row| mouse(MouseEventKind::Down(MouseButton::Left), column, row);
    let mut bench = Bench::new(&TEXTBOOK, SMALL);
    bench.check("ab").press("f10");
    bench.send(click(60, 5)).shows("step 1  ✕");
    bench
        .send(mouse(MouseEventKind::ScrollDown, 9, 9))
        .shows("step 2  ✕");
    bench
        .send(mouse(MouseEventKind::ScrollUp, 9, 9))
        .shows("step 1  ✕");
    bench.send(click(77, 0)).shows("┏ Grammar");
}

#[test]
fn a_text_that_does_not_parse_is_not_presented() {
    let mut bench = Bench::new(&TEXTBOOK, SMALL);
    bench.check("ba").press("f10").shows("┏ Grammar");
    bench.shows(" Only a text that parses has steps.");
}

#[test]
fn another_tree_starts_afresh() {
    let mut bench = Bench::new(&[("g.txt", "E -> E + E | E * E | a")], LARGE);
    bench.check("a+a*a").press("f10 right").shows("tree 1 of 2");
    let is_sum = bench.screen().contains("⇒ E + E");
    bench
        .press("]")
        .shows("tree 2 of 2")
        .lacks("⇒")
        .press("right");
    bench.shows(if is_sum { "⇒ E * E" } else { "⇒ E + E" });
}

#[test]
fn a_tree_that_fits_only_grows() {
    for order in ["f10", "f10 r"] {
        let mut bench = Bench::new(&[], SMALL);
        let mut before = bench.check("1 + 2 * 3").press(order).slide_tree().concat();
        while !bench.screen().contains("the last") {
            let after = bench.press("right").slide_tree().concat();
            let is_kept = |(old, new): (&char, &char)| *old == ' ' || old == new;
            assert!(before.iter().zip(&after).all(is_kept), "{}", bench.screen());
            assert_ne!(before, after);
            before = after;
        }
    }
}

#[test]
fn a_large_tree_keeps_the_rewritten_node_in_view() {
    let python = Builtin::find("python").unwrap();
    for order in ["f10", "f10 r"] {
        let mut bench = Bench::new(&[(python.file, python.source)], SMALL);
        bench
            .check("abs(1 - y) < 2 * f(x + row[i]) + 30 and not done")
            .press(order);
        while !bench.screen().contains("the last") {
            let screen = bench.press("right").screen();
            let (_, rule) = screen.split_once("rule  ").unwrap();
            let (head, _) = rule.split_once(' ').unwrap();
            assert!(bench.slide_tree_text().contains(head), "{screen}");
        }
    }
}

#[test]
fn a_lexeme_is_one_leaf_unless_it_has_been_opened() {
    let grammar = "sum = number, { \"plus\", number };
number = digit, { digit };\ndigit = \"4\" | \"2\";";
    let mut bench = Bench::new(&[("g.ebnf", grammar)], SMALL);
    bench.check("42 plus 2").press("f10 right right");
    assert!(bench.lacks("digit").slide_tree_text().contains("'42'"));
    bench
        .press("esc shift+tab right right enter p")
        .shows("⇒ digit digit");
    assert!(bench.slide_tree_text().contains("digit"));
}

#[test]
fn only_a_form_with_no_symbol_is_epsilon() {
    let mut bench = Bench::new(&DANGLING_ELSE, LARGE);
    bench.check("if b then a").press("f10 end");
    bench.shows("rule  E → ε").shows("⇒ if b then a  ");
    let mut bench = Bench::new(&[("g.txt", "S -> ε")], SMALL);
    bench.press("f10 end").shows("⇒ ε");
}

#[test]
fn an_ambiguous_text_ends_in_two_trees_and_paging_stays_there() {
    for size in [SMALL, LARGE] {
        let mut bench = Bench::new(&DANGLING_ELSE, size);
        bench.check("if b then if c then a else a").press("f10");
        bench.shows("ambiguous: tree 1 of 2").shows("] next tree");
        bench.press("end").shows("then both trees").lacks("◆");
        bench.press("right").shows("Trees 1 and 2");
        bench.shows("◆ They part at S");
        bench.shows("⇒ if b then if c then a else a  ");
        bench.press("]").shows("tree 2 of 2").shows("the last");
        bench.shows("Trees 2 and 1");
        bench.press("[").shows("tree 1 of 2").shows("the last");
        bench.press("left").shows("then both trees").lacks("◆");
        bench.hold().press("end ] ctrl+g").release().shows("start");
    }
}

#[test]
fn leaving_shows_the_panes_as_they_were() {
    for keys in ["tab", "shift+tab 3", "f8 f8", "tab tab tab down f2"] {
        let mut bench = Bench::new(&DANGLING_ELSE, LARGE);
        bench.check("if b then if c then a else a");
        let before = bench.press(keys).screen();
        assert_eq!(bench.press("f10 right end esc").screen(), before, "{keys}");
    }
}
