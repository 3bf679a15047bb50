//! Grammars that have lexemes or skipped rules, in other notations and in normal form.

use super::{check_same_language, normalized, reread};
use crate::notation::Notation;
use crate::recognize::Recognizer;
use crate::report::losses::warnings;
use crate::source::Budget;
use crate::testing::{all_texts, check_language, layered, load, notation};
use crate::transform::{RuleScope, convert};

const DECLARATION: &str = r#"
    decl = "ab" name "=" count ;
    name = letter {letter} ;
    count = digit {digit} ;
    letter = "a" | "b" ;
    digit = "0" | "1" ;
"#;

/// The text in another notation, and the warnings.
fn converted(recognizer: &Recognizer, to: Notation) -> (String, Vec<String>) {
    let rewritten = convert(recognizer, to, &Budget::default()).unwrap();
    let messages = warnings(&rewritten).into_iter().map(|own| own.message);
    let text = to.write(&rewritten.document, "G", None).text;
    (text, messages.collect())
}

#[test]
fn lexemes_stay_lexemes_where_they_are_read_as_such() {
    let source = load("g.ebnf", DECLARATION);
    let ends = all_texts("a =1", 5).into_iter();
    let texts: Vec<String> = ends.map(|end| format!("ab{end}")).collect();
    for target in ["bnf", "ebnf"].map(notation) {
        let (text, warnings) = converted(&source, target);
        assert_eq!(warnings, [""; 0], "{text}");
        check_same_language(&source, &reread(&text, target, None), &texts);
    }
}

#[test]
fn lexemes_become_tokens_that_keep_the_texts_of_keywords() {
    let (text, warnings) = converted(&load("g.ebnf", DECLARATION), notation("antlr"));
    let result = reread(&text, notation("antlr"), None);
    assert!(
        !result
            .grammar
            .rule(result.grammar.find("Name").unwrap())
            .is_syntax()
    );
    check_language(
        &result,
        &["ab ab = 10", "ab ba=1"],
        &["ab a b = 1", "aba = 1"],
    );
    assert!(matches!(&warnings[..], [only] if only.contains("longest match")));
}

#[test]
fn lexemes_that_share_a_text_get_their_spaces_written_out() {
    let grammar = "s = '<', ones | '>', bits ; ones = '1', {'1'} ; bits = '1', {'0'} ;";
    let source = layered(grammar, &["ones", "bits"], &[]);
    let (text, warnings) = converted(&source, notation("antlr"));
    let result = reread(&text, notation("antlr"), None);
    check_same_language(&source, &result, &all_texts("<>10 ", 4));
    assert!(matches!(&warnings[..], [only] if only.contains("within a word")));
}

#[test]
fn no_space_gets_into_a_lexeme_unless_a_warning_says_so() {
    let source = load("g.ebnf", DECLARATION);
    for target in Notation::all().filter(|target| target.name != "jflap") {
        let (text, warnings) = converted(&source, target);
        let mut texts = Vec::from_iter(normalized(&source, RuleScope::ParserRules, target));
        if target.name == "arrow" {
            texts.clear();
        }
        if !warnings.iter().any(|own| own.contains("inside tokens")) {
            texts.push(text);
        }
        for text in texts {
            let result = reread(&text, target, None);
            let texts = [" ab ba = 10 ", "ab b a = 1", "ab a = 1 0"].map(str::to_owned);
            check_same_language(&source, &result, &texts);
        }
    }
}

#[test]
fn a_regex_that_is_written_out_lets_no_spaces_in() {
    let source = load("g.txt", "S -> ID + ID\nID -> /[a-z]+/\n");
    for target in ["bnf", "ebnf", "abnf"].map(notation) {
        let (text, _) = converted(&source, target);
        let other = reread(&text, target, None);
        check_language(&other, &["ab + c", "a+b"], &["a b + c"]);
    }
}
