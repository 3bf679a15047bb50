//! Weights that a grammar states.

use super::{batch, items};
use crate::generate::{Ending, Repeats};
use crate::testing::load;

const TEXTS: u64 = 1000;

fn texts(name: &str, grammar: &str, words: &str, count: u64) -> Vec<String> {
    let found = items(&load(name, grammar), words, count);
    let without_spaces = found.iter().map(|item| item.text().replace(' ', ""));
    without_spaces.collect()
}

#[track_caller]
fn check_shares(grammar: &str, words: &str, shares: &[(&str, f64)]) {
    let texts = texts("g.txt", grammar, words, TEXTS);
    for (wanted, share) in shares {
        let count = texts.iter().filter(|text| text == wanted).count();
        let found = count as f64 / TEXTS as f64;
        assert!((found - share).abs() < 0.05, "{wanted}: {found}");
    }
}

#[test]
fn shares_are_as_the_weights_say() {
    let drinks = "S -> 'tea' [0.7] | 'café' [0.2] | M [0.1]\nM -> 'milk' [1.0]";
    check_shares(drinks, "", &[("tea", 0.7), ("café", 0.2), ("milk", 0.1)]);
    check_shares(drinks, "exclude=M", &[("tea", 0.78), ("café", 0.22)]);
    check_shares("S -> 'a' | 'b' | 'c' [0.6]", "", &[("a", 0.2), ("c", 0.6)]);
}

#[test]
fn recursion_and_brackets_follow_their_weights_too() {
    let list = "S -> 'a' S [0.4] | 'b' [0.6]";
    check_shares(list, "", &[("b", 0.6), ("ab", 0.24), ("aab", 0.1)]);
    let sums = "S -> '(' S ')' [0.3] | S '+' S [0.1] | 'n' [0.6]";
    check_shares(sums, "", &[("n", 0.6), ("(n)", 0.18)]);
}

#[test]
fn recursion_that_would_never_end_stays_readable() {
    for grammar in [
        "S -> S '+' S [0.95] | 'n' [0.05]",
        "S -> '[' S S ']' [0.95] | ε [0.05]",
    ] {
        for text in texts("g.txt", grammar, "", 20) {
            assert!(text.len() <= 41, "{text}");
        }
    }
}

#[test]
fn a_weight_of_nothing_is_taken_only_if_nothing_else_can_be() {
    let grammar = "S -> A [0.0] | B [1.0]\nA -> 'a' [1.0]\nB -> 'b' [1.0]";
    assert_eq!(texts("g.txt", grammar, "", 50), ["b"; 50]);
    assert_eq!(texts("g.txt", grammar, "include=A", 5), ["a"; 5]);
    assert_eq!(texts("g.txt", grammar, "exclude=B", 5), ["a"; 5]);
    let (found, ending) = batch(&load("g.txt", grammar), "", 5, Repeats::Skipped).unwrap();
    assert_eq!((found.len(), ending), (1, Ending::NotFound));
}

#[test]
fn a_token_is_not_written_as_its_own_name() {
    let grammar = "<s> ::= <list> EOF\n<list> ::= <digit> | <digit> \",\" <list>";
    for words in ["", "tokens=3..8"] {
        for text in texts("g.bnf", grammar, words, 100) {
            assert!(!text.contains(char::is_alphabetic), "{text}");
        }
    }
}
