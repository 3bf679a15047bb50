//! Texts of grammars that have lexemes and no lexer.

use regex_automata::meta::Regex;

use super::{items, set_of};
use crate::testing::{layered, load};

const PROGRAM: &str = r#"
    program = statement {statement} ;
    statement = "let" name "=" sum ";" ;
    sum = operand {"+" operand} ;
    operand = name | count | "(" sum ")" ;
    name = letter {letter | digit} ;
    count = digit {digit} ;
    letter = "a" | "b" ;
    digit = "0" | "1" ;
"#;

#[track_caller]
fn check_all_match(file: &str, grammar: &str, pattern: &str) {
    let regex = Regex::new(&format!("^(?:{pattern})$")).unwrap();
    for item in items(&load(file, grammar), "", 100) {
        assert!(regex.is_match(item.text()), "{:?}", item.text());
    }
}

#[test]
fn spaces_go_between_lexemes_and_never_into_one() {
    let operand = r"\(*([ab][ab01]*|[01]+)\)*";
    let statement = format!(r"let [ab][ab01]* = {operand}( \+ {operand})*;");
    check_all_match("g.ebnf", PROGRAM, &format!("{statement}( {statement})*"));
}

#[test]
fn a_lexeme_is_exactly_one_token() {
    let recognizer = load("g.ebnf", PROGRAM);
    let token = Regex::new("[a-z01]+|[^ ]").unwrap();
    for tokens in [5, 7, 10, 21] {
        for item in items(&recognizer, &format!("tokens={tokens}..{tokens}"), 20) {
            assert_eq!(
                token.find_iter(item.text()).count(),
                tokens,
                "{}",
                item.text()
            );
            assert_eq!(item.tokens(), tokens as u64);
        }
    }
}

#[test]
fn customary_tokens_are_spaced_and_are_no_keywords_even_without_their_pools() {
    check_all_match("g.bnf", "<s> ::= <id> '+' <number>", r"[a-z]+ \+ [0-9]+");
    let recognizer = load("g.bnf", "<s> ::= 'do' <id> <id>");
    for item in items(&recognizer, "id= tokens=3..3", 300) {
        let words: Vec<&str> = item.text().split(' ').collect();
        assert_eq!(words.len(), 3);
        assert!(!words[1..].contains(&"do"));
    }
}

#[test]
fn digits_side_by_side_in_a_phrase_get_no_spaces() {
    let grammar = "<e> ::= 'sqrt' <c> <c> '.' <c> 'end'\n<c> ::= '0' | '1' | '2'";
    check_all_match("g.bnf", grammar, r"sqrt [012]{2}\.[012] end");
}

#[test]
fn a_separator_is_something_that_the_grammar_skips() {
    let texts = |skipped: &str| {
        let grammar = format!("s = word, word ; word = 'ab' ; gap = {skipped} ;");
        let found = items(&layered(&grammar, &["word"], &["gap"]), "", 5);
        found.iter().map(|item| item.text().to_owned()).collect()
    };
    assert_eq!(set_of(&["ab ab"]), texts("' ' | '_'"));
    assert_eq!(set_of(&["ab_ab"]), texts("'_', {'_'}"));
}

#[test]
fn no_space_goes_before_a_lexeme_that_would_take_it() {
    let grammar = "s = 'say', '<', mark ; mark = ' ' | '!' ;";
    for item in items(&layered(grammar, &["mark"], &[]), "", 20) {
        assert!(["say <!", "say < "].contains(&item.text()));
    }
}
