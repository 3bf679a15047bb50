//! Reading textbook arrows.

use crate::notation::version1::testing::{check_finding, load, read_file};
use crate::source::Severity;
use crate::testing::{check_language, tree};

#[test]
fn common_slips_are_located_and_explained() {
    check_finding("g.txt", "S -> a\nT b", "Error 2:3 unexpected `b`");
}

#[test]
fn textbook_arrows() {
    let ll = "E -> T E'\nE’ → + T E' | ε\nT -> (E)\n   | id | 'a|b'";
    assert_eq!(
        tree(&load("g.txt", ll), " id\u{a0}+\ta|b ").lisp(),
        "(E (T id) (E' + (T a|b) E'))"
    );
    assert_eq!(
        tree(&load("g.txt", "S -> aSb | ab"), "aabb").lisp(),
        "(S a (S a b) b)"
    );
    check_language(
        &load(
            "g.txt",
            "# c\nStmt -> id:=Expr | <long name>\nExpr -> Expr || Expr | NUM |\n<long name> -> λ",
        ),
        &["id := NUM || ", ""],
        &["id : = NUM"],
    );
    assert!(
        read_file("g.txt", "S -> aSB | b")
            .diagnostics
            .iter()
            .any(|found| found.severity == Severity::Warning)
    );
}

#[test]
fn arrows_as_slides_and_books_set_them() {
    let check = |grammar, accepted: &[&str], rejected: &[&str]| {
        check_language(&load("g.txt", grammar), accepted, rejected)
    };
    check(
        "S0 -> S\nS -> aSb ∣ lambda",
        &["", "aabb"],
        &["aSb", "lambda"],
    );
    check(
        "S → S₁ | S_2\nS₁ → 0S₁1 | 𝜀\nS_2 → 1S_20 | \\epsilon",
        &["0011", "10", ""],
        &["0110"],
    );
    check(
        "E -> T E1\nE1 -> plus T E1 | ε\nT -> NUM",
        &["NUM plus NUM"],
        &["NUM p l u s NUM"],
    );
    check("S → aSa,\nS → bSb,\nS → λ.", &["abba"], &["a.a,"]);
    check(
        "1 Goal → Expr\n(2) Expr → Expr + name\n3      | name",
        &["name+name"],
        &["name 3"],
    );
    check(
        "S -> A # A   // start | x\nA -> a | b | ... | z\t# any\nA -> 0 |\n 1 | 2",
        &["q#1"],
        &["x", "...#a"],
    );
    check_finding(
        "g.txt",
        "Start -> S\nS -> aSb | c",
        "Warning 2:6 `aSb` is one terminal",
    );
    check_finding("g.txt", "S -> a | ... | 9", "Error 1:10 these dots");
}
