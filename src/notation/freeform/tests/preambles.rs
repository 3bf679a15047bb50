//! Headers, lists of symbols and tables of tokens around the rules.

use super::{check, check_error, check_warning};

const SKIPPED: &str = "1:1 the lists of symbols are no rules";

#[test]
fn headers_may_have_the_sign_of_the_rules() {
    let grammar = "variables: A, B\nterminals: x, y\ninitial: B\nrules\nA: y\nB: xA";
    check("g.txt", grammar, &["xy"], &["y"]);
    check_warning("g.txt", grammar, SKIPPED);
}

#[test]
fn a_list_may_stand_below_its_header() {
    let grammar = "Non terminals:\n  S A\nTerminals:\n  a,\n  b\nRules:\nS: aA\nA: b";
    check("g.txt", grammar, &["ab"], &["a,b"]);
}

#[test]
fn a_tuples_letters_are_no_rules_though_rules_have_their_names() {
    let lists = "N = {E, T}\nT = {a, +}\nS = E\n";
    for rules in [
        "T -> a\nE -> E + T | T",
        "P = {\n  T -> a,\n  E -> E + T | T\n}",
        "P = {T -> a, E -> E + T | T}",
    ] {
        let grammar = format!("{lists}{rules}");
        check("g.txt", &grammar, &["a+a"], &["{a,+}", "a,", "a}"]);
        check_warning("g.txt", &grammar, SKIPPED);
    }
}

#[test]
fn rules_that_are_used_are_no_headers() {
    let grammar = "pair: variable terminal\nvariable: capital\nterminal: 'x'\ncapital: 'A'";
    check("g.bnf", grammar, &["Ax"], &["A"]);
}

#[test]
fn headers_can_be_read_as_rules() {
    let grammar = "variables ::= x x\nterminals ::= 'b'\nx ::= 'a'";
    check("g.bnf", grammar, &["a"], &["aa"]);
    let switched = format!("// @assume no-headers\n{grammar}");
    check("g.bnf", &switched, &["aa"], &["a"]);
}

#[test]
fn a_table_of_tokens_is_skipped_before_the_rules_only() {
    let rule = "set := ID ASSIGN ID SEMI";
    let grammar = format!("ASSIGN =\nSEMI ';'\n{rule}");
    check("g.txt", &grammar, &["x ASSIGN y SEMI"], &["x ASSIGN y"]);
    check_warning(
        "g.txt",
        &grammar,
        "1:1 this line is no rule, and is skipped",
    );
    let slip = format!("{rule}\n\nSEMI ';'");
    check_error("g.txt", &slip, "3:6 unexpected `';'`");
}

#[test]
fn a_list_of_tokens_before_two_percent_signs_is_not_yaccs() {
    let grammar = "GO\nSTOP\n%%\nmoves : GO moves\nmoves : STOP";
    check("g.txt", grammar, &["GO STOP"], &["GO"]);
}

#[test]
fn a_caption_may_follow_the_rules() {
    let grammar = "S -> aS | b\nTest input: aab";
    check("g.txt", grammar, &["aab"], &["aa"]);
    check_warning("g.txt", grammar, "2:1 this line is no rule, and is skipped");
}
