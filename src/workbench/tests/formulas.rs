//! Giving a shape a formula.

use super::{Action, Bench, LARGE, SMALL};

const WORKBOOK: &str = "version = 2\n\
    [grammar]\n\
    name = 'g.g4'\n\
    source = \"e: e '^' e | e '#' e | N; N: [1-4];\"\n\
    [meaning.formulas]\n\
    # Powers.\n\
    \"□ ^ □\" = 'a ** b' # as in maths\n";

#[test]
fn a_formula_is_offered_for_a_shape_without_one_and_refused_if_faulty() {
    let mut bench = Bench::new(&[("w.toml", WORKBOOK)], SMALL);
    bench.check("2^3#4").shows("F9 give `□#□` a formula");
    bench.press("f9").shows("The children are a and b.");
    bench.paste("a - c").press("enter").shows("`c` is no child");
    bench.press("backspace b enter").shows("✓ parses · int 4");
    bench.press("ctrl+z").shows("F9 give `□#□` a formula");
    bench.press("ctrl+y ctrl+s");
    assert!(bench.read("w.toml").contains("\"□#□\" = \"a - b\""));
}

#[test]
fn a_formula_is_changed_or_removed_from_the_tree_and_comments_stay() {
    let mut bench = Bench::new(&[("w.toml", WORKBOOK)], LARGE);
    bench.check("2^3").press("tab tab tab f").shows("› a ** b");
    bench
        .paste("b ** a")
        .press("enter ctrl+s")
        .shows("□^□  int 9");
    let changed = "# Powers.\n\"□ ^ □\" = \"b ** a\" # as in maths\n";
    assert!(bench.read("w.toml").contains(changed));

    bench
        .command(Action::SetFormula)
        .press("delete enter ctrl+s");
    let saved = bench.lacks("int 9").read("w.toml");
    assert!(!saved.contains("b ** a") && saved.contains("# Powers."));
    bench.press("ctrl+z").shows("□^□  int 9");
}

#[test]
fn a_generated_text_stays_while_its_shapes_get_formulas() {
    let grammar = "e: N '^' N '#' N; N: [1-4];";
    let mut bench = Bench::new(&[("g.g4", grammar)], LARGE);
    let text = bench.expression();
    bench.press("tab tab tab f").paste("0 * c").press("enter");
    assert_eq!(bench.shows("✓ parses · int 0").expression(), text);
    bench.press("ctrl+q").shows("the workbook");
}

#[test]
fn a_real_language_without_formulas_says_so() {
    let mut bench = Bench::new(&[("g.g4", "// @meaning java\ne: '1';")], SMALL);
    bench.press("tab tab tab f").shows("takes no formulas");
}
