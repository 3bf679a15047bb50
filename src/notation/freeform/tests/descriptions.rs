//! Words that describe texts in place of symbols.

use super::{check, check_error};

#[test]
fn a_description_gives_the_characters_that_it_names() {
    let with = |prose: &str| format!("s = '<', c, '>' ;\nc = ? {prose} ? ;");
    check(
        "g.ebnf",
        &with("any of 'p' to 't'"),
        &["<q>"],
        &["<u>", "<qq>"],
    );
    check(
        "g.ebnf",
        &with("eine aus a-f, X-Z"),
        &["<b>", "<Y>"],
        &["<g>"],
    );
    check("g.ebnf", &with("code point U+0021"), &["<!>"], &["<a>"]);
    check(
        "g.ebnf",
        &with("a letter a-z except 'e'"),
        &["<d>"],
        &["<e>"],
    );
    check("g.ebnf", &with("any lowercase letter"), &["<d>"], &["<D>"]);
    check("g.bnf", "n ::= digit1-9 '0'*", &["70"], &["07"]);
    check("g.bnf", "s ::= '<' printable_char '>'", &["<%>"], &["<>"]);
}

#[test]
fn a_described_rule_has_the_usual_texts_of_its_own_name() {
    for body in [
        "? a letter, and then some digits ?",
        "? name ?",
        "a letter followed by letters or digits",
        "// letter {digit}",
    ] {
        let grammar = format!("s ::= 'let' name '=' '1'\nname ::= {body}\n");
        check("g.bnf", &grammar, &["let ab1 = 1"], &["let 7 = 1"]);
    }
}

#[test]
fn a_sentence_among_quoted_keywords_is_one_token() {
    let grammar = "<s> ::= 'say' 'now' <c>\n<c> ::= jedes Zeichen ohne Anführung (\")";
    check(
        "g.bnf",
        grammar,
        &["say now jedes Zeichen ohne Anführung (\")"],
        &["say now"],
    );
    let slip = "s ::= 'say' 'now' vrb noun\nverb ::= 'go'\nnoun ::= 'it'";
    check_error("g.bnf", slip, "1:19 `vrb` is not defined");
}

#[test]
fn bare_words_with_no_subject_stay_terminals() {
    let grammar = "<s> ::= <t> and so on\n<t> ::= any of the above";
    check(
        "g.bnf",
        grammar,
        &["any of the above and so on"],
        &["x and so on"],
    );
}

#[test]
fn names_of_several_words_are_no_sentence() {
    let grammar = "s = 'go', t ;\nt = one letter, one more letter ;\n\
        one letter = 'a' ;\none more letter = 'b' ;";
    check("g.ebnf", grammar, &["go ab"], &["go a"]);
}

#[test]
fn a_bare_word_that_starts_with_any_is_a_description() {
    let grammar = "<s> ::= 'say' '<' any_digit '>'";
    check("g.bnf", grammar, &["say <7>"], &["say <x>"]);
}
