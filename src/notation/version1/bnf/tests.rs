//! Reading BNF, with quotes and without.

use crate::notation::version1::testing::{check_finding, load};
use crate::testing::check_language;

#[test]
fn common_slips_are_located_and_explained() {
    check_finding("g.bnf", "<s> ::= <t>", "Error 1:9 `t` is not defined");
}

#[test]
fn bnf_with_the_w3c_forms_and_without_quotes() {
    let w3c = "[1] Name ::= Start (Char - '.')* #x21? /* c */ [ wfc: Unique ]\n\
               [2] Start ::= [^#x0-@] \n\
               [3a] Char ::= [a-c#x2E-#x30]+";
    check_language(&load("g.ebnf", w3c), &["Zab0!", "é"], &["0", "Z."]);
    check_language(
        &load(
            "g.bnf",
            "<a list> ::= <x> { \",\" <x> } [ \";\" ]\n<x> ::= 'x' | \"\"",
        ),
        &["x,,x;", ""],
        &["xx"],
    );
    check_language(
        &load("g.bnf", "<e> ::= <e> + <d> | ( <e> ) | <d>\n<d> ::= 0 | 1"),
        &["(0+1)"],
        &["01"],
    );
    check_finding(
        "g.bnf",
        "<e> ::= <e> + \"n\" | \"n\"",
        "Warning 1:13 this `+` is read as a repetition",
    );
}

#[test]
fn bnf_as_slides_and_books_set_it() {
    check_language(
        &load("g.bnf", "<n> ::= <d><n> ∣ λ\n<d> ::= 0|1|...|9"),
        &["", "597"],
        &["...", "λ"],
    );
    check_finding(
        "g.bnf",
        "<s> ::= a { <s> }",
        "Warning 1:11 this `{` is read as a terminal",
    );
}
