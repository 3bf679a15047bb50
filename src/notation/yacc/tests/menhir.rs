use crate::notation::tests::{check_finding, findings};
use crate::notation::{Options, listing};
use crate::testing::{check_language, load, tree};

const HEADER: &str = "%token A B C\n%start <unit> s\n%%\n";

#[test]
fn ocaml_is_skipped_whatever_it_holds() {
    for code in [
        r#"let x' = '}' and y = '"' in f x' '\'' "}""#,
        "(x : 'a list), { r with a = 'b' }, (y : 'b)",
        "(* } (* \"*)\" *) ' *) 1",
        "{id| } \" |id} ^ \"\n}\"",
    ] {
        let text = format!("%{{ {code} %}}\n{HEADER}(* a: *) s: A {{ {code} }} | B {{ () }}");
        check_language(&load("g.mly", &text), &["A", "B"], &["", "A B"]);
    }
}

#[test]
fn bindings_bars_and_attributes_leave_no_trace() {
    let text = "%token <[> `A ] -> int> A [@cost 1]\n%token B \"b\"\n%start s t\n%[@x y]\n%%\n\
                %public s [@a]:\n | x = A; _ = \"b\" [@b]; t; { x } [@c]\n | B | A A { 1 };\n\
                t: | { 0 } | A { 1 }";
    let recognizer = load("g.mly", text);
    check_language(&recognizer, &["A b", "A b A", "b", "A A"], &["", "A"]);
    let listed = listing(&recognizer.grammar, &Options::default(), 20).unwrap();
    assert!(listed.ends_with(" | B | A A;\nt: | {} | A"), "{listed}");
}

#[test]
fn the_standard_library_is_written_out() {
    for (body, accepted, rejected) in [
        ("A? B* C+", ["C", "A B B C C"], ["A B", "A A C"]),
        ("separated_list(C, A)", ["", "A C A"], ["A C", "A A"]),
        ("delimited(A, ioption(B), C)", ["A C", "A B C"], ["A", "B"]),
        ("list(pair(A, B?))", ["", "A B A"], ["B", "A B B"]),
        ("nonempty_list(A B {} | C {})", ["C", "A B C"], ["", "A C"]),
    ] {
        let recognizer = load("g.mly", &format!("{HEADER}s: {body} {{}}"));
        check_language(&recognizer, &accepted, &rejected);
    }
}

#[test]
fn a_rule_with_parameters_has_an_instance_for_each_use() {
    let rules = "s: twice(A) apply(twice, B) {}\ntwice(X): X X {}\n%inline apply(f, x): f(x) {}";
    let recognizer = load("g.mly", &format!("{HEADER}{rules}"));
    let lisp = tree(&recognizer, "A A B B").lisp();
    assert_eq!(lisp, "(s (twice_A A A) (twice_B B B))");
}

#[test]
fn an_inlined_rule_multiplies_the_productions_that_use_it() {
    let rules = "s: s op s {} | C {}\n%inline op: A {} | B {}";
    let grammar = &load("g.mly", &format!("{HEADER}{rules}")).grammar;
    let alternatives = grammar.rule(grammar.default_start()).alternatives.iter();
    let shown: Vec<String> = alternatives
        .map(|own| grammar.show_items(&own.items))
        .collect();
    assert_eq!(shown, ["s A s", "s B s", "C"]);
}

#[test]
fn what_cannot_be_written_out_is_refused() {
    for (rules, finding) in [
        ("let s := A; { () }", "Error 4:1 Menhir's rules with `let`"),
        ("s: list(A, B) {}", "Error 4:4 `list` takes 1 argument"),
        ("s: option {}", "Error 4:4 `option` takes 1 argument"),
        ("s: A(B) {}", "Error 4:4 `A` takes no arguments"),
        ("s: lst(A) {}", "Error 4:4 `lst` is not defined"),
        ("s: A {} B {}", "Error 4:9 expected `|` or a new rule"),
        ("s: t {}\n%inline t: A t {}", "Error 5:9 `t` is `%inline`"),
    ] {
        check_finding("g.mly", &format!("{HEADER}{rules}"), finding);
    }
}

#[test]
fn endless_growth_meets_a_limit() {
    for rules in [
        "s: f(A) {}\nf(x): x {} | f(pair(x, x)) {}".to_owned(),
        format!("s: {} {{}}", "ioption(A) ".repeat(40)),
        format!("s: {}A{} {{}}", "list(".repeat(9999), ")".repeat(9999)),
        format!("s: A{} {{}}", "?".repeat(9999)),
    ] {
        let found = findings("g.mly", &format!("{HEADER}{rules}"));
        assert!(found[0].contains("past the limit"), "{found:?}");
    }
}
