use super::Bench;
use crate::meaning::FaultKind;
use crate::tree::Annotation;

const GIVEN: [&str; 3] = [
    "int x = 7, max = -3; double t = 2; boolean done = false; char c = 'e';",
    "String s = \"tree\"; int[] xs = {3, 1, 4}",
    "final int k = 97 + 1;",
];

fn java() -> Bench {
    Bench::builtin("java", &GIVEN)
}

#[test]
fn an_int_wraps_and_its_division_drops_the_fraction() {
    java().check(&[
        ("3 + 4 * 2", "int 11"),
        ("-7 / 2", "int -3"),
        ("-x % max", "int -1"),
        ("5-max", "int 8"),
        ("Integer.MAX_VALUE + 1", "int -2147483648"),
        ("-2147483648 / -1", "int -2147483648"),
        ("Math.abs(-2147483648)", "int -2147483648"),
        ("-(2147483648)", "syntax: 2147483648"),
        ("1 - 2147483648", "syntax: 2147483648"),
        ("1 + x % 0", "run: x % 0"),
    ]);
}

#[test]
fn numbers_are_promoted_and_cast() {
    java().check(&[
        ("x / t", "double 3.5"),
        ("(double) x / 2", "double 3.5"),
        ("(double) (x / 2)", "double 3.0"),
        ("(int) -2.9", "int -2"),
        ("(int) 1e10", "int 2147483647"),
        ("c + 1", "int 102"),
        ("(char) (c + 1)", "char 'f'"),
        ("(char) -1", "char '\\uffff'"),
        ("Math.max(c, 1)", "int 101"),
        ("Math.min(0, -0.0)", "double -0.0"),
        ("Math.max(1, 0 / 0.0)", "double Double.NaN"),
        ("-1 / 0.0 + 1", "double Double.NEGATIVE_INFINITY"),
        ("Double.NaN == Double.NaN", "boolean false"),
        ("1e999", "syntax: 1e999"),
    ]);
}

#[test]
fn a_concatenation_prints_as_java_does() {
    java().check(&[
        ("1 + 2 + s + 1 + 2", r#"String "3tree12""#),
        (r#"c + "" + done + '"'"#, r#"String "efalse\"""#),
        (r#""" + (0.1 + 0.2)"#, r#"String "0.30000000000000004""#),
        (r#""" + 1e7 + 100.0"#, r#"String "1.0E7100.0""#),
        (r#"0.001 + " " + 0.00012"#, r#"String "0.001 1.2E-4""#),
        (r#""" + 1 / 0.0"#, r#"String "Infinity""#),
        (r#""\u0041\012""#, r#"String "A\n""#),
    ]);
}

#[test]
fn strings_and_arrays_have_their_members() {
    java().check(&[
        ("s.substring(1).charAt(0)", "char 'r'"),
        ("s.substring(4) + s.substring(1, 3)", r#"String "re""#),
        (r#"(s + "s").length()"#, "int 5"),
        (r#""e".equals(c)"#, "boolean false"),
        ("xs[xs.length - 1]", "int 4"),
        ("new int[] {c, x + 1}", "int[] new int[] {101, 8}"),
        ("(done ? xs : new int[] { }).length", "int 0"),
        ("1 + xs[3]", "run: xs[3]"),
        ("s.charAt(-1)", "run: s.charAt(-1)"),
        ("s.substring(2, 1)", "run: s.substring(2, 1)"),
    ]);
}

#[test]
fn a_conditional_has_one_type_for_both_branches() {
    java().check(&[
        ("!done ? x + 1 : t", "double 8.0"),
        ("done ? 'a' : 98", "char 'b'"),
        ("done ? 'a' : k + 1", "char 'c'"),
        ("!done ? 'a' : x", "int 97"),
        ("!done ? 'a' : 65536", "int 97"),
        ("!done ? 'a' : 1 / 0", "int 97"),
        ("done ? 1 : x > 9 ? 2 : 3", "int 3"),
        ("s + (done ? s : x + 1)", r#"String "tree8""#),
        ("(done ? s : x).equals(7)", "boolean true"),
        ("1 + (done ? s : x)", "type: 1 + (done ? s : x)"),
    ]);
}

#[test]
fn types_are_checked_before_anything_runs() {
    java().check(&[
        ("done && 1 / 0 > 0", "boolean false"),
        ("done && x", "type: x"),
        ("1 / 0 + true", "type: 1 / 0 + true"),
        ("true || unknown", "type: unknown"),
        ("1 < x < 9", "type: 1 < x < 9"),
        ("s == 'a'", "type: s == 'a'"),
        ("s.length", "type: s.length"),
        ("xs.length()", "type: xs.length()"),
        ("xs[t]", "type: t"),
        ("(int) s", "type: (int) s"),
        ("s == s && x", "type: x"),
    ]);
}

#[test]
fn what_is_beyond_the_subset_gets_no_value() {
    let java = java();
    let texts = [
        "s == s",
        "xs != xs",
        "xs.equals(xs)",
        "s + xs",
        "s + 2e23",
        "done ? 1 : s",
        "(char) 55296",
        "\"😀\"",
        "'\\u0027'",
        "null",
    ];
    for text in texts {
        assert_eq!(java.result(text), format!("unsupported: {text}"));
    }
    assert_eq!(java.result("(long) -1"), "unsupported: long");
}

#[test]
fn java_that_the_grammar_lacks_is_no_syntax_error() {
    let java = java();
    let kind = |text: &str| {
        let declared = java.meaning.declare(&[format!("int n = {text};")]);
        declared.unwrap_err().fault.kind
    };
    let beyond = "x++ · --x · 1 << 2 · 1 & 2 · x += 1 · 010 · 1L · 0x1F · 1.5f · Math.pow(2, 3) · \
        s.trim() · Integer.parseInt(s) · f(1) · (long) 1 · new int[3] · new String() · 1 /* a */";
    for text in beyond.split(" · ") {
        assert_eq!(kind(text), FaultKind::Unsupported, "{text}");
    }
    for text in [
        "1 +", "1 2", "2x", "2(3)", "(x) 1", "2 ** 3", "x and y", "'ab'",
    ] {
        assert_eq!(kind(text), FaultKind::Syntax, "{text}");
    }
}

#[test]
fn steps_keep_the_type_and_leave_an_array_its_name() {
    let steps = |text| java().steps(text).join(" → ");
    assert_eq!(steps("xs[x - 6]"), "xs[x - 6] → xs[7 - 6] → xs[1] → 1");
    assert_eq!(steps("true ? 1 + 2 : 4"), "true ? 1 + 2 : 4 → 1 + 2 → 3");
    assert_eq!(steps("true ? 1 + 2 : 0.5"), "true ? 1 + 2 : 0.5 → 3.0");
    assert_eq!(steps("-max"), "-max → -(-3) → 3");
    assert_eq!(steps("5-max*2"), "5-max*2 → 5-(-3)*2 → 5-(-6) → 11");
}

#[test]
fn a_skipped_operand_still_has_its_type() {
    let tree = java().evaluate("done && x > 1").tree;
    let type_name = Some("boolean".to_owned());
    let skipped = Some(Annotation::Skipped { type_name });
    assert_eq!(tree.nodes[2].annotation, skipped);
}

#[test]
fn misreadings_are_those_of_a_first_course() {
    let java = java();
    assert_eq!(java.misread("x / 2"), ["WrongDivision = 3.5"]);
    assert_eq!(java.misread("x / t"), ["WrongDivision = 3.0"]);
    assert_eq!(java.misread("xs[3 / 2]"), [""; 0]);
    assert_eq!(
        java.misread("done && xs[x] > 0"),
        ["NoShortCircuit = error"]
    );
    assert_eq!(
        java.misread("1 + 2 + s"),
        ["WrongAssociativity 1 + (2 + s) = \"12tree\""]
    );
}

#[test]
fn a_declaration_converts_as_an_assignment_does() {
    let given = ["char c = 97; int n = c; String s = \"a;b, \\\"c\"; int [] xs = {n, c};"];
    Bench::builtin("java", &given).check(&[
        ("c", "char 'a'"),
        ("n", "int 97"),
        ("s.length()", "int 7"),
        ("xs", "int[] new int[] {97, 97}"),
    ]);
}

#[test]
fn a_faulty_declaration_is_located() {
    let java = java();
    let cases = [
        ("int x = 2.5;", "type: 2.5"),
        ("int n = 97; char c = n;", "type: n"),
        ("int x = 1; double x = 2;", "type: x"),
        ("int[] xs = {1, 1 / 0};", "run: 1 / 0"),
        ("int x = {1};", "type: {1}"),
        ("int class = 1;", "syntax: class"),
        ("x = 3", "syntax: x = 3"),
        ("int x = ;", "syntax: int x ="),
        ("long n = 1;", "unsupported: long"),
        ("int x;", "unsupported: int x"),
    ];
    for (text, expected) in cases {
        let fault = java.meaning.declare(&[text.to_owned()]).unwrap_err().fault;
        let blamed = &text[fault.bytes.unwrap()];
        assert_eq!(format!("{}: {blamed}", fault.kind.name()), expected);
    }
}

#[test]
fn another_grammar_may_have_names_as_leaves() {
    let source = "// @meaning java\ngrammar g;
        e : ID | NUMBER | STRING | e '.' ID | e '.' ID '(' (e (',' e)*)? ')' | e '+' e ;
        ID : [a-zA-Z_]+ ; NUMBER : [0-9] [0-9a-zA-Z]* ; STRING : '\"' ~'\"'* '\"' ;
        SPACE : ' ' -> skip ;";
    Bench::new("g.g4", source, &[], &GIVEN).check(&[
        ("Math.max(xs.length, s.length())", "int 4"),
        ("Integer.MAX_VALUE", "int 2147483647"),
        ("s.charAt()", "type: s.charAt()"),
        ("s.trim()", "unsupported: s.trim()"),
        ("010", "unsupported: 010"),
        ("1L", "unsupported: 1L"),
        ("1f", "unsupported: 1f"),
    ]);
}
