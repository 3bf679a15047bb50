use super::Bench;

const GIVEN: &[&str] = &[
    "x = 7",
    "y = -3",
    "s = 'tree'",
    "done = False",
    "xs = [3, 1, 4]",
];

fn python() -> Bench {
    Bench::builtin("python", GIVEN)
}

fn rewritten(rules: &str) -> Bench {
    let tokens = "N: [0-9]+; X: [a-zA-Z]+; S: ' ' -> skip;";
    let source = format!("// @meaning python\ngrammar g; {rules} {tokens}");
    Bench::new("g.g4", &source, &[], GIVEN)
}

#[test]
fn ints_are_unbounded_and_division_rounds_down() {
    python().check(&[
        ("2 ** 3 ** 2", "int 512"),
        ("-2 ** 2", "int -4"),
        ("y ** 2", "int 9"),
        ("2 ** 70", "int 1180591620717411303424"),
        ("x // y", "int -3"),
        ("x % y", "int -2"),
        ("-y - -x", "int 10"),
        ("True + +True", "int 2"),
        ("1 + x % 0", "run: x % 0"),
        ("0 ** -1", "run: 0 ** -1"),
    ]);
}

#[test]
fn floats_are_written_as_repr_does() {
    python().check(&[
        ("6 / 3", "float 2.0"),
        ("0.1 + .2", "float 0.30000000000000004"),
        ("2 ** -25", "float 2.9802322387695312e-08"),
        ("1e15", "float 1000000000000000.0"),
        ("1e15 * 10", "float 1e+16"),
        ("1 / 10000", "float 0.0001"),
        ("0 / y", "float -0.0"),
        ("1 // 0.1", "float 9.0"),
        ("-7.5 % 2", "float 0.5"),
        ("-1e308 * 10", "float float('-inf')"),
        ("1e999 - 1e999", "float float('nan')"),
        ("2.0 ** 1024", "run: 2.0 ** 1024"),
        ("1 / 0.0", "run: 1 / 0.0"),
    ]);
}

#[test]
fn large_ints_are_divided_and_compared_exactly() {
    python().check(&[
        ("10 ** 400 / 10 ** 399", "float 10.0"),
        ("(2 ** 53 + 1) / 3", "float 3002399751580331.0"),
        ("3 / 2 ** 1075", "float 1e-323"),
        ("2 ** 53 + 1 > 2.0 ** 53", "bool True"),
        ("10 ** 400 < 1e999", "bool True"),
        ("10 ** 400 + 0.5", "run: 10 ** 400 + 0.5"),
    ]);
}

#[test]
fn comparisons_chain_and_stop_at_the_first_that_fails() {
    python().check(&[
        ("1 < x <= 7", "bool True"),
        ("3 > 2 > 1", "bool True"),
        ("(3 > 2) > 1", "bool False"),
        ("2 < 1 < 1 / 0", "bool False"),
        ("1 == 1.0 == True != '1'", "bool True"),
        ("'re' in s not in xs", "bool True"),
        ("[1, 2] < [1, 2, 0] < [2, 'a']", "bool True"),
        ("s < 1 < 1 / 0", "type: s < 1 < 1 / 0"),
        ("1 in s", "type: 1 in s"),
        ("1 in x", "type: 1 in x"),
    ]);
}

#[test]
fn and_or_and_the_conditional_give_an_operand() {
    python().check(&[
        ("0 or '' or xs", "list [3, 1, 4]"),
        ("done and 1 / 0", "bool False"),
        ("not x == 3", "bool True"),
        ("not []", "bool True"),
        ("1 / 0 if done else s if x else 2", "str 'tree'"),
        ("(1 if done else 2 + 3) * 2", "int 10"),
    ]);
}

#[test]
fn strings_and_lists_are_indexed_and_sliced() {
    python().check(&[
        ("s[0] + s[y] * 2", "str 'trr'"),
        ("s[1:3]", "str 're'"),
        ("s[:]", "str 'tree'"),
        ("s[::-1]", "str 'eert'"),
        ("s[99:-99:-2]", "str 'er'"),
        ("'naïve'[2:][0]", "str 'ï'"),
        ("2 * [[x], []] + xs[-1:]", "list [[7], [], [7], [], 4]"),
        ("xs[3]", "run: xs[3]"),
        ("xs[::0]", "run: xs[::0]"),
        ("xs[4 / 2]", "type: xs[4 / 2]"),
        ("x[0]", "type: x[0]"),
        ("s + 1", "type: s + 1"),
        ("s % 2", "type: s % 2"),
    ]);
}

#[test]
fn escapes_are_read_and_written() {
    python().check(&[
        (r#""it's""#, r#"str "it's""#),
        (r#"'\'' + "\"""#, r#"str '\'"'"#),
        (r"'\x41\101\u00e9\a\n\d'", r"str 'AAé\x07\n\\d'"),
        (r"len('\\\t')", "int 2"),
        (r"'\x4'", r"syntax: '\x4'"),
    ]);
}

#[test]
fn the_built_in_functions_follow_python() {
    python().check(&[
        ("len(s) + abs(y) + sum(xs, 1)", "int 16"),
        ("[min(xs), max(s), max(1, 1.0, y)]", "list [1, 't', 1]"),
        ("[round(2.5), round(3.5), int(-2.9)]", "list [2, 4, -2]"),
        ("[round(2.675, 2), round(250, -2)]", "list [2.67, 200]"),
        ("int(' -1_0 ') + float('.5e1')", "float -5.0"),
        ("str(1e999) + str([s, 2.0])", "str \"inf['tree', 2.0]\""),
        ("int('2.5')", "run: int('2.5')"),
        ("max([])", "run: max([])"),
        ("max(3)", "type: max(3)"),
        ("len(s, s)", "type: len(s, s)"),
    ]);
}

#[test]
fn a_variable_hides_the_function_of_its_name() {
    Bench::builtin("python", &["sum = 3", "max = sum + 1"]).check(&[
        ("min(sum, max)", "int 3"),
        ("max(1, 2)", "type: max(1, 2)"),
        ("max(1 / 0)", "run: 1 / 0"),
        ("f(1 / 0)", "run: f"),
        ("1 + z", "run: z"),
        ("1 + class", "syntax: class"),
    ]);
}

#[test]
fn what_is_outside_the_subset_or_the_limits_is_unsupported() {
    python().check(&[
        ("sorted(xs)", "unsupported: sorted"),
        ("len", "unsupported: len"),
        ("x == None", "unsupported: None"),
        ("'%d' % x", "unsupported: '%d' % x"),
        ("y ** 0.5", "unsupported: y ** 0.5"),
        ("sum([0.1] * 10)", "unsupported: sum([0.1] * 10)"),
        ("9 ** 9 ** 9", "unsupported: 9 ** 9 ** 9"),
        ("s * 10 ** 12", "unsupported: s * 10 ** 12"),
        ("round(1, -9 ** 9)", "unsupported: round(1, -9 ** 9)"),
        ("[] * 10 ** 12", "list []"),
    ]);
}

#[test]
fn steps_go_in_the_order_of_python() {
    let steps = |text| python().steps(text).join(" → ");
    assert_eq!(steps("y ** 2"), "y ** 2 → (-3) ** 2 → 9");
    assert_eq!(
        steps("xs[2 - 1]"),
        "xs[2 - 1] → [3, 1, 4][2 - 1] → [3, 1, 4][1] → 1"
    );
    assert_eq!(
        steps("x if done else 1 + 2"),
        "x if done else 1 + 2 → x if False else 1 + 2 → 1 + 2 → 3"
    );
    let first = &python().evaluate("1 > 2 > x").steps[0];
    assert_eq!(&first.text[first.skipped[0].clone()], "x");
}

#[test]
fn misreadings_are_those_of_students() {
    let misread = |text| python().misread(text);
    assert_eq!(misread("7 / 2"), ["WrongDivision = 3"]);
    assert_eq!(misread("7 // 2"), ["WrongDivision = 3.5"]);
    assert_eq!(misread("7.0 / 2"), [""; 0]);
    assert_eq!(misread("-2 ** 2"), ["PrecedenceIgnored (-2) ** 2 = 4"]);
    assert_eq!(misread("done and xs[9] > 0"), ["NoShortCircuit = error"]);
}

#[test]
fn a_grammar_with_loops_and_rules_for_parts_means_the_same() {
    let rules = "e: c ('or' c)*; c: t (('<' | 'not' 'in') t)*; t: f (('-' | '*') f)*;
        f: N | X | 'max' '(' arguments ')' | X '(' arguments ')' | '[' arguments? ']'
         | f '[' (e | slice) ']';
        arguments: e (',' e)* ','?; slice: e? ':' e?;";
    rewritten(rules).check(&[
        ("x - 1 - 2 * 2", "int 2"),
        ("0 or [] or 1 < 2 < 5 not in xs", "bool True"),
        ("max(1, x, 2,) * len(xs)", "int 21"),
        ("[xs[1:], xs[:], xs[0]]", "list [[1, 4], [3, 1, 4], 3]"),
    ]);
}

#[test]
fn a_grammar_that_groups_otherwise_than_python_gets_no_value() {
    rewritten("e: e '+' e | e '*' e | e '<' e | e '**' e | N;").check(&[
        ("2 * 3", "int 6"),
        ("1 + 2 * 3", "unsupported: 1 + 2 * 3"),
        ("3 < 2 < 1", "unsupported: 3 < 2 < 1"),
        ("2 ** 3 ** 2", "unsupported: 2 ** 3 ** 2"),
    ]);
    rewritten("e: t ('<' t)*; t: t 'or' f | f; f: 'not' f | N;").check(&[
        ("1 < 0 or 2 < 3", "unsupported: 1 < 0 or 2 < 3"),
        ("0 < not 0", "unsupported: 0 < not 0"),
    ]);
    rewritten("e: e '**' e | e '*' e | I; I: '-'? [0-9]+;")
        .check(&[("-2 * 2", "int -4"), ("-2 ** 2", "unsupported: -2 ** 2")]);
}

#[test]
fn what_python_has_and_the_grammar_lacks_is_no_syntax_error() {
    let meaning = Bench::builtin("python", &[]).meaning;
    let kind = |text: &str| {
        let faulty = meaning.declare(&[format!("v = {text}")]).unwrap_err();
        faulty.fault.kind.name()
    };
    let beyond = "x is None; 'a'.upper(); (1, 2); (); {1: 2}; [x for x in xs]; lambda x: x; \
                  f'{x}'; 0x1F; 1_000; 1 << 2; 5 & 3; ~1";
    for text in beyond.split("; ") {
        assert_eq!(kind(text), "unsupported", "{text}");
    }
    for text in ["1 +", "1 2", "x && y", "(1", "1 + , 2", "x ! y"] {
        assert_eq!(kind(text), "syntax", "{text}");
    }
}
