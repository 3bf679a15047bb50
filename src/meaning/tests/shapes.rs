//! One meaning under grammars that cut their texts in different ways.

use super::Bench;

fn arithmetic(rules: &str) -> Bench {
    let source =
        format!("// @meaning math\ngrammar g; {rules} N: [0-9]+; X: [a-z]; S: ' ' -> skip;");
    Bench::new("g.g4", &source, &[], &["x = 10"])
}

const CASES: &[(&str, &str)] = &[
    ("x - 4 - 3 - 2", "number 1"),
    ("x - 4", "number 6"),
    ("2 + 12 / 2 / 3 * 4 - 1", "number 9"),
    ("2 * (x - 4 + 1)", "number 14"),
];

#[test]
fn loops_group_from_the_left() {
    arithmetic("e: t (('+'|'-') t)*; t: f (('*'|'/') f)*; f: N | X | '(' e ')';").check(CASES);
}

#[test]
fn one_flat_loop_groups_by_precedence() {
    arithmetic("e: f (op f)*; op: '+'|'-'|'*'|'/'; f: N | X | '(' e ')';").check(CASES);
}

#[test]
fn tails_in_place_of_left_recursion_group_from_the_left() {
    let rules =
        "e: t es; es: ('+'|'-') t es | ; t: f ts; ts: ('*'|'/') f ts | ; f: N | X | '(' e ')';";
    arithmetic(rules).check(CASES);
}

#[test]
fn in_math_the_tree_has_the_last_word() {
    arithmetic("e: N '-' e | N;").check(&[("9 - 4 - 3", "number 8")]);
}

#[test]
fn an_unknown_shape_is_not_guessed_at() {
    arithmetic("e: e '!' | e '+' e | N;").check(&[("1 + 3!", "unsupported: 3!")]);
}

#[test]
fn a_huge_power_is_past_a_limit() {
    arithmetic("e: <assoc=right> e '^' e | '-' e | '(' e ')' | e '/' e | N;").check(&[
        ("9 ^ 9 ^ 9", "unsupported: 9 ^ 9 ^ 9"),
        ("(-1) ^ 9 ^ 9", "number -1"),
        ("2 ^ -2", "number 1/4"),
        ("0 ^ -1", "run: 0 ^ -1"),
    ]);
}
