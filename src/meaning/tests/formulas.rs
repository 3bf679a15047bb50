//! An instructor's own shapes.

use std::collections::BTreeMap;

use super::Bench;
use crate::meaning::Meaning;
use crate::testing;
use crate::tree::Abstraction;

const RULES: &str = "grammar g;
    e: e '!' | <assoc=right> e '^' e | '-' e | e ('mod' | '/') e | e ('+' | '-') e | e 'above' e
     | e ('nand' | '∧') e | 'when' e 'then' e 'otherwise' e | '(' e ')' | '|' e '|'
     | 'yes' | 'no' | N | X;
    N: [0-9.]+; X: [a-z]+; S: ' ' -> skip;";

const OWN: &[(&str, &str)] = &[
    ("□^□", "a ** b"),
    ("□ mod □", "a % b"),
    ("□ above □", "a > b"),
    ("when □ then □ otherwise □", "b if a else c"),
    ("yes", "True"),
    ("no", "False"),
];

fn own() -> Bench {
    Bench::new("g.g4", RULES, OWN, &["x = 2 + 3"])
}

fn over(meaning: &str, formulas: &[(&str, &str)]) -> Bench {
    let source = format!("// @meaning {meaning}\n{RULES}");
    Bench::new("g.g4", &source, formulas, &[])
}

/// Why these formulas are refused.
fn refusal(formulas: &[(&str, &str)], meaning: &str) -> String {
    let grammar = &testing::load("g.g4", RULES).grammar;
    let formulas = formulas.iter().map(|(a, b)| (a.to_string(), b.to_string()));
    let formulas = BTreeMap::from_iter(formulas);
    let abstraction = Abstraction::new(grammar, &[]);
    let meaning = Meaning::of(grammar, Some(meaning), &formulas, abstraction);
    meaning.unwrap_err().summary()
}

#[test]
fn a_shape_without_a_formula_means_what_it_does_in_python() {
    own().check(&[
        ("2 ^ 3 ^ 2 + x", "int 517"),
        ("(x + 2) mod 4 / 2", "float 1.5"),
        ("1 + 3!", "unsupported: 3!"),
    ]);
}

#[test]
fn a_formula_replaces_what_python_has_for_its_shape() {
    let bench = Bench::new("g.g4", RULES, &[("□ / □", "a // b")], &[]);
    bench.check(&[("7 / 2 + 1", "int 4")]);
}

#[test]
fn a_child_is_evaluated_only_if_the_formula_asks_for_it() {
    own().check(&[
        ("when yes then 1 otherwise 1 mod 0", "int 1"),
        ("when no then z otherwise 2", "int 2"),
        ("when yes then z otherwise 2", "run: z"),
    ]);
    let first = &own().evaluate("when no then 1 + 1 otherwise 2").steps[0];
    assert_eq!(&first.text[first.skipped[0].clone()], "1 + 1");
}

#[test]
fn children_are_evaluated_in_the_order_of_the_formula() {
    let bench = Bench::new("g.g4", RULES, &[("□^□", "b - a + b")], &[]);
    assert_eq!(
        bench.steps("(1 + 2) ^ (3 + 4)"),
        ["(1 + 2) ^ (3 + 4)", "(1 + 2) ^ 7", "3 ^ 7", "11"]
    );
}

#[test]
fn steps_and_truth_values_are_in_the_own_language() {
    own().check(&[("yes", "bool yes"), ("2 above x", "bool no")]);
    assert_eq!(
        own().steps("when x above 2 then 2 ^ 3 otherwise 0"),
        [
            "when x above 2 then 2 ^ 3 otherwise 0",
            "when 5 above 2 then 2 ^ 3 otherwise 0",
            "when yes then 2 ^ 3 otherwise 0",
            "when yes then 8 otherwise 0",
            "8"
        ]
    );
}

#[test]
fn a_fault_within_a_formula_is_put_at_its_node() {
    own().check(&[
        ("1 + 4 mod 0", "run: 4 mod 0"),
        ("1 + 9 ^ 9 ^ 9", "unsupported: 9 ^ 9 ^ 9"),
    ]);
    let bench = Bench::new("g.g4", RULES, &[("□!", "len(a)")], &[]);
    bench.check(&[("1 + 3!", "type: 3!")]);
}

#[test]
fn over_math_a_formula_is_exact() {
    let formulas = [
        ("□ mod □", "a % b"),
        ("□^□", "a ** b"),
        ("□ above □", "max(a, b) / 3"),
        ("|□|", "abs(a)"),
        ("□!", "round(a) + int(a) + a // 1"),
    ];
    over("math", &formulas).check(&[
        ("(7 / 2) mod (2 / 3)", "number 1/6"),
        ("(2 / 3) ^ (1 - 3)", "number 9/4"),
        ("1 / 2 above 1 / 3", "number 1/6"),
        ("|1 / 3 - 1|", "number 2/3"),
        ("(0 - 5 / 2)!", "number -7"),
        ("1 mod 0", "run: 1 mod 0"),
        ("2 ^ (1 / 2)", "unsupported: 2 ^ (1 / 2)"),
    ]);
}

#[test]
fn over_logic_a_formula_gives_a_truth_value() {
    let formulas = [("□ nand □", "not (a and b)"), ("□+□", "a + b")];
    over("logic", &formulas).check(&[
        ("(true nand true) ∧ true", "truth false"),
        ("false nand p", "truth true"),
        ("true + true", "unsupported: true + true"),
    ]);
}

#[test]
fn a_faulty_formula_is_refused_with_its_place() {
    let of = |shape, formula| refusal(&[(shape, formula)], "python");
    assert_eq!(
        of("□^□", "a ** c"),
        "in the formula of `□^□`, at column 6: `c` is no child; use a or b"
    );
    assert_eq!(
        of("yes", "1 + 1 / 0"),
        "in the formula of `yes`, at column 5: division by zero"
    );
    assert!(of("□^□", "a * * b").contains("at column 5"));
    assert!(of("yes", "a").contains("the shape has no `□`"));
    assert!(of(&"□,".repeat(9), "a").contains("may have 8 holes"));
    assert!(refusal(&[("□^□", "a"), ("□ ^ □", "b")], "python").contains("another formula"));
    assert!(refusal(&[("yes", "True")], "math").contains("no value of type bool"));
}
