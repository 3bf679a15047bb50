//! Stepping through the derivation of a text, and what the panes show meanwhile.

use super::{Bench, LARGE, SMALL};
use crate::tree::Shape;
use crate::workbook::Builtin;

#[test]
fn a_typed_text_steps_with_each_choice_filled_in_and_a_token_in_one_step() {
    let mut bench = Bench::new(&[], SMALL);
    bench.check("12 + 345").shows("8 steps").press("f8");
    bench.shows("▶1 expr → expr '+' term");
    bench.shows("‹expr› + ‹term›").press("f8 f8 f8 f8");
    bench.shows("▶5 NUMBER → '12'").shows("12 + ‹term›");
}

#[test]
fn one_key_turns_all_panes_to_the_rightmost_derivation() {
    let mut bench = Bench::new(&[("g.txt", "S -> A B\nA -> a\nB -> b | ε\n")], LARGE);
    bench.check("ab").press("shift+tab right right");
    bench.shows("a‹B›").shows("○ B").shows("2▶A -> a");
    bench.press("r").shows("rightmost · step 2 / 3");
    bench.shows("‹A›b").shows("○ A").lacks("○ B");
    bench.shows("▶2 B → 'b'").shows("3▶B -> b");
    bench.press("tab").check("a").shows("2 B → ε");
}

#[test]
fn a_generated_text_keeps_its_reasons_in_either_order() {
    let workbook = "version = 2\n[grammar]\nsource = \"s: a b; a: 'x'; b: 'y' | c; c: 'z';\"
[constraints]\ninclude = ['c']";
    let mut bench = Bench::new(&[("w.toml", workbook)], LARGE);
    bench.press("shift+tab r right right").shows("▶2 b → c");
    bench.shows("✗ 'y': could not include c");
    bench.shows("this b must include c");
    bench.shows("the constraints allow 19 more levels and 20 more");
}

#[test]
fn each_tree_of_an_ambiguous_text_has_its_own_steps() {
    let mut bench = Bench::new(&[("g.txt", "E -> E + E | E * E | a")], LARGE);
    bench.check("a+a*a").shows("ambiguous: see the Tree pane");
    let is_sum = bench.screen().contains("1 E → E '+' E");
    let other = if is_sum { "'*'" } else { "'+'" };
    bench.press("tab tab tab ] f8");
    bench.shows(&format!("▶1 E → E {other} E"));
}

#[test]
fn a_lexeme_opens_into_its_steps_and_closes_from_within() {
    let grammar = "sum = number, { \"plus\", number };
number = digit, { digit };\ndigit = \"4\" | \"2\";";
    let mut bench = Bench::new(&[("g.ebnf", grammar)], LARGE);
    bench.check("42 plus 2").press("shift+tab right right");
    bench.shows("▶2 number → '42'").shows("step 2 / 3");
    bench.press("enter").shows("▶2 number → digit digit");
    bench.press("right").shows("4‹digit› plus ‹number›");
    bench.press("r r").shows("step 3 / 5").press("enter");
    bench.shows("▶2 number → '42'").shows("step 2 / 3");
}

#[test]
fn an_opened_token_shows_how_it_was_spelled_or_what_it_matches() {
    let mut bench = Bench::new(&[("g.g4", "s: T; T: 'x' [0-9];")], LARGE);
    bench.press("f7").shows("a click opens this token");
    bench.press("shift+tab").shows("Enter opens this token");
    bench.lacks("[0-9] → '").press("enter").shows("[0-9] → '");
    bench.press("tab").check("x7");
    bench
        .press("shift+tab end enter")
        .shows("matches 'x' [0-9]");
}

#[test]
fn a_long_rule_is_read_whole_in_a_narrow_pane() {
    let grammar = "statement: 'if' 'condition' 'then' 'this' 'else' 'that';";
    let mut bench = Bench::new(&[("g.g4", grammar)], SMALL);
    bench.press("f8").shows("▶1 statement → 'if' 'condition'");
    bench.shows("│   'then' 'this' 'else' 'that'");
}

#[test]
fn a_step_in_another_file_names_it_and_leaves_the_editor_where_it_is() {
    let parser = "parser grammar P; options { tokenVocab = L; } s: N;";
    let files = [("P.g4", parser), ("L.g4", "lexer grammar L; N: [0-9];")];
    let mut bench = Bench::new(&files, SMALL);
    bench
        .press("f8 f8")
        .shows("Grammar · P.g4")
        .shows("▶ in L.g4");
    bench.press("ctrl+w").shows("Grammar · L.g4").shows("1▶");
}

#[test]
fn infinitely_many_trees_have_the_reason_that_holds_for_this_text() {
    let grammar = "s: 'p' a | 'q' ('x'?)* | 'r' c; a: b | 'y'; b: a; c: c | 'z';";
    let mut bench = Bench::new(&[("g.g4", grammar)], LARGE);
    bench.check("py").shows("∞ trees");
    bench.shows("because a can derive itself, through b");
    bench
        .check("qx")
        .shows("a round of ('x'?)* in s can be empty");
    bench.check("rz").shows("because c can derive itself");
}

#[test]
fn a_rule_with_a_pool_steps_through_the_rules_of_the_grammar() {
    let grammar = "// @pool f=abs\ns: f g; f: NAME; g: '!' | '?'; NAME: [a-z]+;";
    let mut bench = Bench::new(&[("g.g4", grammar)], LARGE);
    bench.press("shift+tab right right").shows("▶2 f → NAME");
    bench.shows("'abs' is from its pool").lacks("f → 'abs'");
    bench.press("right").shows("▶3 NAME → 'abs'");
    bench.press("enter").shows("matches [a-z]+");
    bench.press("right").shows("▶4 g → ").shows("possible too");
    bench.press("p").shows("⇒ NAME g");
}

#[test]
fn a_generated_text_has_the_tree_of_the_same_text_typed() {
    let python = Builtin::find("python").unwrap();
    let mut generated = Bench::new(&[(python.file, python.source)], SMALL);
    let mut typed = Bench::new(&[(python.file, python.source)], SMALL);
    let labels = |bench: &Bench| {
        let tree = &bench.app.model.results.trees().unwrap().plain.tree;
        let labels = (0..tree.size()).map(|node| (tree.label(node).into_owned(), tree.after(node)));
        labels.collect::<Vec<_>>()
    };
    let mut has_met_pool = false;
    for seed in 0..20 {
        generated.app.model.document.seed = seed;
        generated.app.model.changed();
        generated.deliver(Vec::new());
        // A space at the end keeps it from being taken for the generated text.
        typed.check(&format!("{} ", generated.expression()));
        assert_eq!(labels(&generated), labels(&typed));
        has_met_pool |= labels(&typed).iter().any(|(label, _)| label == "function");
    }
    assert!(has_met_pool);
}

#[test]
fn asking_for_two_trees_leaves_the_steps() {
    for before in ["f8", "s f8"] {
        let mut bench = Bench::new(&[("g.txt", "E -> E + E | a")], SMALL);
        bench.check("a+a+a").shows("ambiguous: see the Tree pane");
        bench.press("tab tab tab").press(before).lacks("◆");
        bench.press("s").shows("1 and 2 of 2").lacks("step 1");
    }
}

#[test]
fn the_footer_names_what_a_switch_leads_to() {
    let mut bench = Bench::new(&[], LARGE);
    bench.press("shift+tab").shows("r rightmost");
    bench.shows("o skip subtree").press("r").shows("r leftmost");
    bench.press("shift+tab").shows("d draw");
    bench.press("d").shows("d outline").lacks("d draw");
}
