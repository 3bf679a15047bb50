use std::cell::Cell;
use std::sync::Arc;

use proptest::prelude::*;

use crate::analysis::Analysis;
use crate::grammar::Whitespace;
use crate::recognize::Recognizer;
use crate::report::analysis as words;
use crate::source::Budget;
use crate::testing::{all_texts, for_all, layered, load_files};

/// The start rule is `S`.
fn recognizer(name: &str, text: &str, whitespace: Whitespace) -> Recognizer {
    let loaded = load_files(&[(name, text)], Some("S"));
    let mut grammar = (*loaded.grammar).clone();
    grammar.semantics.whitespace = whitespace;
    Recognizer::new(Arc::new(grammar), loaded.cfg.start, &Budget::default()).unwrap()
}

fn analyse(recognizer: &Recognizer) -> Analysis {
    Analysis::new(recognizer, &Budget::default()).unwrap()
}

fn conflicts_with(name: &str, text: &str, whitespace: Whitespace) -> Vec<String> {
    let recognizer = recognizer(name, text, whitespace);
    let conflicts = analyse(&recognizer).conflicts;
    conflicts
        .iter()
        .map(|conflict| words::conflict(&recognizer.grammar, conflict))
        .collect()
}

fn conflicts(name: &str, text: &str) -> Vec<String> {
    conflicts_with(name, text, Whitespace::Significant)
}

#[test]
fn terminals_conflict_if_a_text_of_one_starts_with_a_text_of_the_other() {
    assert_eq!(
        conflicts("g.bnf", "S ::= 'ab' | 'a' 'b'"),
        ["S: alternatives 1 and 2, on 'a' and 'ab' (FIRST/FIRST)"]
    );
    assert_eq!(
        conflicts("g.bnf", "S ::= 'do'? [a-f]+"),
        ["S: taking or leaving 'do'?, on 'do' and [a-f] (FIRST/FOLLOW)"]
    );
    assert_eq!(
        conflicts("g.grambler", r#"S: "x\d+" | 'x1y' | 'xy';"#),
        [r"S: alternatives 1 and 2, on 'x1y' and /x\d+/ (FIRST/FIRST)"]
    );
}

#[test]
fn terminals_that_part_before_either_ends_do_not_conflict() {
    for (name, text) in [
        ("g.bnf", "S ::= 'if' | 'in' | [0-9]"),
        ("g.grambler", r#"S: "a+b" | "a+c" | "a{3}d";"#),
    ] {
        assert!(conflicts(name, text).is_empty(), "{text}");
    }
}

#[test]
fn a_lexer_keeps_terminals_apart() {
    let analysis = analyse(&load_files(&[("G.g4", "s: 'ab' | 'a' 'b';")], None));
    assert_eq!(words::conflict_count(&analysis), "LL(1): no conflicts");
}

#[test]
fn a_regex_conflicts_with_what_it_can_run_into() {
    assert_eq!(
        conflicts("g.ebnf", "S = ? a|ab ?, ['b'], ? c+ ?, 'd';"),
        ["S: going on with or leaving ? a|ab ?, on 'b' (FIRST/FOLLOW)"]
    );
    // Grambler's regexes have one match at a place.
    assert!(conflicts("g.grambler", r#"S: "a+" "a*";"#).is_empty());
}

#[test]
fn skipped_spaces_make_terminals_overlap() {
    for text in ["S ::= ' a' | 'a'", "S ::= ' '? 'a'", "S ::= 'a' ' '?"] {
        assert!(conflicts("g.bnf", text).is_empty(), "{text}");
        let skipping = conflicts_with("g.bnf", text, Whitespace::Skipped);
        assert_eq!(skipping.len(), 1, "{text}");
    }
}

#[test]
fn in_arrows_an_overlap_is_a_caveat() {
    let verdict =
        |text| words::conflict_count(&analyse(&recognizer("g.txt", text, Whitespace::Skipped)));
    assert_eq!(
        verdict("S -> 'ab' | 'a' 'b'"),
        "LL(1): no conflicts if each terminal is one symbol; in a text, 'a' and 'ab' overlap"
    );
    assert_eq!(verdict("S -> 'ab' 'a' | 'b'"), "LL(1): no conflicts");
}

#[test]
fn what_the_start_rule_does_not_reach_is_in_no_follow_or_conflict() {
    for text in [
        "S ::= A 'q'\nA ::= 'p'?\nU ::= A 'p' | A 'r'",
        "S ::= (A - (A 'p' | 'p' 'r')) 'q'\nA ::= 'p'?",
        "S ::= (A - B) 'q'\nA ::= 'p'?\nB ::= A 'p' | 'p' 'r'",
    ] {
        let analysis = analyse(&recognizer("g.bnf", text, Whitespace::Significant));
        assert_eq!(analysis.rules[1].follow.names(), ["'q'"], "{text}");
        assert_eq!(analysis.conflicts, [], "{text}");
    }
}

/// A file name, what defines a rule, what parts items, what ends a rule, and terminals that
/// overlap.
type Dialect = (&'static str, [&'static str; 3], &'static [&'static str]);

const DIALECTS: [Dialect; 4] = [
    (
        "g.bnf",
        ["::=", " ", ""],
        &["[ab]", "'a'?", "'ab'*", "'b'+", "' '?", "([ab]+ - 'ab')"],
    ),
    (
        "g.ebnf",
        ["=", ", ", ";"],
        &[
            "? a+ ?",
            "? b* ?",
            "? a|ab ?",
            "? (ba){1,2} ?",
            r"? a\s? ?",
            "['b']",
        ],
    ),
    (
        "g.grambler",
        [":", " ", ";"],
        &[r#""a+""#, r#""b*""#, r#""a|ab""#, r#""[ab]b""#, r#""\s*b""#],
    ),
    ("g.txt", ["->", " ", ""], &["'bb'", "'aba'"]),
];

/// A file name, and a grammar with the rules `S` and `T`.
fn overlapping_grammars() -> impl Strategy<Value = (&'static str, String)> {
    prop::sample::select(&DIALECTS[..]).prop_flat_map(|(name, [defines, comma, end], own)| {
        let common = ["'a'", "'b'", "'ab'", "'ba'", "' a'", "T", "T"];
        let item = prop::sample::select([&common, own].concat());
        let alternative = prop::collection::vec(item, 1..=3).prop_map(|items| items.join(comma));
        let choice = prop::collection::vec(alternative, 1..=2).prop_map(|all| all.join(" | "));
        (choice.clone(), choice).prop_map(move |(s, t)| {
            let text = format!("S {defines} {s}{end}\nT {defines} {t}{end}\n");
            (name, text)
        })
    })
}

#[test]
fn a_grammar_that_is_called_ll1_without_a_caveat_has_no_ambiguous_text() {
    let texts = [all_texts("ab", 6), all_texts("ab ", 4)].concat();
    let called_ll1 = Cell::new(0);
    let whitespace = prop::sample::select(&[Whitespace::Significant, Whitespace::Skipped][..]);
    let cases = (overlapping_grammars(), whitespace);
    for_all(500, cases, |((name, grammar), whitespace)| {
        let recognizer = recognizer(name, &grammar, whitespace);
        if words::conflict_count(&analyse(&recognizer)) != "LL(1): no conflicts" {
            return;
        }
        called_ll1.set(called_ll1.get() + 1);
        for text in &texts {
            let verdict = recognizer.parse(text, &Budget::default()).unwrap();
            assert!(!verdict.is_ok_and(|parse| parse.is_ambiguous()), "{text:?}");
        }
    });
    assert!(called_ll1.get() >= 100, "only {called_ll1:?} were LL(1)");
}

#[test]
fn a_lexeme_is_one_terminal_and_the_verdict_says_so() {
    let grammar = "s = 'go', name, ones | name ; name = 'g' | name, 'o' ; ones = {'1'} ;";
    let analysis = analyse(&layered(grammar, &["name", "ones"], &[]));
    assert_eq!(analysis.rules.len(), 1);
    assert_eq!(analysis.rules[0].first.names(), ["'go'", "name"]);
    assert_eq!(
        words::conflict_count(&analysis),
        "LL(1): no conflicts if a lexer reads name and ones"
    );
    for clashing in ["s = n, 'a' | n ; n = 'n', 'n' ;", "s = n, n ; n = {'n'} ;"] {
        assert_eq!(analyse(&layered(clashing, &["n"], &[])).conflicts.len(), 1);
    }
}
