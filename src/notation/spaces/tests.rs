use crate::grammar::{Layer, Whitespace};
use crate::testing::load;

const CHARACTERS: &str = "letter = 'a'..'z'; digit = '0'..'9';";

/// The lexemes among `rules`, which a start rule with a keyword uses through its first.
fn lexemes(rules: &str) -> Vec<String> {
    let first = rules.split(' ').next().unwrap();
    let grammar = &load("g.ebnf", &format!("s = 'go' {first}; {rules} {CHARACTERS}")).grammar;
    let own = grammar.rules().take(grammar.rules().len() - 2);
    own.filter(|(_, rule)| rule.layer == Layer::Lexeme)
        .map(|(_, rule)| rule.name.clone())
        .collect()
}

fn skips_spaces(grammar: &str) -> bool {
    load("g.ebnf", grammar).grammar.semantics.whitespace == Whitespace::Skipped
}

#[test]
fn names_numbers_and_strings_are_lexemes() {
    assert_eq!(lexemes("v = letter {letter | digit | '_'};"), ["v"]);
    assert_eq!(lexemes("v = digit | v digit;"), ["v"]);
    assert_eq!(lexemes("v = letter w; w = digit w | ;"), ["v", "w"]);
    assert_eq!(lexemes("v = w '.' w; w = digit+;"), ["v", "w"]);
    assert_eq!(lexemes("number = ['-'] w; w = digit+;"), ["number", "w"]);
    assert_eq!(
        lexemes("v = '\"' {w} '\"'; w = letter | ' ' | '(';"),
        ["v", "w"]
    );
}

#[test]
fn lists_sums_and_paths_are_phrases() {
    assert_eq!(lexemes("v = digit {'+' digit};"), [""; 0]);
    assert_eq!(lexemes("v = v '-' digit | digit;"), [""; 0]);
    assert_eq!(lexemes("v = w {',' w}; w = letter+;"), ["w"]);
    assert_eq!(lexemes("v = w '.' w; w = letter+;"), ["w"]);
    assert_eq!(lexemes("v = w w; w = 'x' | 'y';"), [""; 0]);
    assert_eq!(lexemes("v = '\"' s '\"';"), [""; 0]);
}

#[test]
fn spaces_are_skipped_only_between_words_that_never_mention_one() {
    assert!(skips_spaces("s = 'go' '!';"));
    assert!(skips_spaces("s = '(' number ')';"));
    assert!(skips_spaces("s = 'go' '!' '\\n'; blank = ' ';"));
    assert!(skips_spaces("s = 'say' t; t = '\"' {' ' | 'k'} '\"';"));
    assert!(!skips_spaces("s = '(' s ')' | 'k';"));
    assert!(!skips_spaces("s = 'go ' 'k';"));
    assert!(!skips_spaces("s = 'go' gap 'k'; gap = {' '};"));
}

#[test]
fn expressions_between_quotes_are_no_string() {
    let rules = "v = '\"' expr '\"'; expr = term {'+' term}; term = w | '(' expr ')'; w = digit+;";
    assert_eq!(lexemes(rules), ["w"]);
}
