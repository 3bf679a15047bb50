//! Guesses that the user is told of, and the switches that take the other reading.

use super::{check, check_error, check_warning, found};
use crate::notation::listing::conventions;
use crate::source::Severity;
use crate::testing::{load, read_files};

/// Asserts that `grammar` is said to be read by `switch`, and has `texts` but not
/// `other_texts`, and the reverse under the opposite switch. Either switch ends the warnings, but for the list of tokens.
#[track_caller]
fn check_switch(name: &str, grammar: &str, switch: &str, texts: &[&str], other_texts: &[&str]) {
    let switch = switch.parse().unwrap();
    let assumed = read_files(&[(name, grammar)]).assumed;
    assert!(assumed.contains(&switch), "{assumed:?}");
    check(name, grammar, texts, other_texts);
    let [same, opposite] =
        [switch, switch.opposite()].map(|own| format!("// @assume {own}\n{grammar}"));
    check(name, &same, texts, other_texts);
    check(name, &opposite, other_texts, texts);
    for switched in [same, opposite] {
        let mut warnings = found(name, &switched, Severity::Warning);
        warnings.retain(|warning| !warning.contains("taken as"));
        assert_eq!(warnings, [""; 0]);
    }
}

#[track_caller]
fn check_quiet(name: &str, grammar: &str) {
    assert_eq!(found(name, grammar, Severity::Warning), [""; 0]);
}

#[test]
fn a_second_draft_can_be_kept() {
    let shared = "<a> ::= 'a'\n<b> ::= 'b'";
    let grammar = format!("<s> ::= <a> <b>\n{shared}\n\n<s> ::= <b> <a>\n{shared}");
    check_switch("g.bnf", &grammar, "drafts", &[], &["ba"]);
}

#[test]
fn a_rule_named_after_its_keyword_can_be_recursive_instead() {
    let grammar = "stmt -> stop | loop\nloop -> loop stmt end";
    check_switch("g.txt", grammar, "own-keywords", &["loop stop end"], &[]);
}

#[test]
fn a_bare_dot_can_be_a_terminal() {
    let grammar = "s ::= '<' [0-9] . [0-9] '>' | '(' s ')' | s '+' s";
    check_switch("g.bnf", grammar, "wildcards", &["<1x2>"], &[]);
    let switched = format!("// @assume no-wildcards\n{grammar}");
    check("g.bnf", &switched, &["<1.2>"], &[]);
}

#[test]
fn an_unquoted_equals_sign_can_be_a_slip() {
    let grammar = "s ::= '(' 'k' = 'v' ')' | '[' s ']' | s '+' s";
    check_warning("g.bnf", grammar, "1:15 `=` is read as a terminal");
    check_quiet("g.bnf", &format!("// @assume loose-signs\n{grammar}"));
    let strict = format!("// @assume no-loose-signs\n{grammar}");
    check_error("g.bnf", &strict, "2:15 unexpected `=`");
}

#[test]
fn a_bare_regex_can_be_terminals() {
    let grammar = "start -> go code\ncode -> \\d\\d";
    check_switch("g.txt", grammar, "bare-regexes", &["go 42"], &["go \\d\\d"]);
}

#[test]
fn quoted_dots_can_be_a_terminal() {
    let grammar = "s ::= 'a' | '...' | 'e'";
    check_switch("g.bnf", grammar, "quoted-ranges", &["c"], &["..."]);
}

#[test]
fn a_quoted_name_between_spaces_can_be_a_terminal() {
    let grammar = "<s> ::= \" <t> \" | \"!\" <t>\n<t> ::= \"k\"";
    check_switch("g.bnf", grammar, "quoted-names", &["\"k\""], &[" <t> "]);
}

#[test]
fn arithmetic_in_which_spaces_count_gets_a_warning() {
    let grammar = "sum ::= n '+' sum | n\nn ::= [0-9]+";
    check_warning("g.bnf", grammar, "1:11 spaces count");
    check_switch("g.bnf", grammar, "no-spaces", &[], &["12 + 3"]);
    check_quiet("g.bnf", "sum ::= n '+' sum | n\nn ::= '0' | '1'");
    check_quiet("g.bnf", "sum ::= n ' '* '+' sum | n\nn ::= [0-9]+");
    check_quiet("g.bnf", "phone ::= '+' n '/' n\nn ::= [0-9]+");
}

#[test]
fn a_textbooks_num_is_a_token_and_a_lone_id_is_not() {
    check_switch("g.txt", "L -> L , num | num", "tokens", &["4, 2"], &[]);
    check("g.txt", "L -> L , num | id", &["x, 2", "id, num"], &["2"]);
    check_switch("g.txt", "L -> L , id | id", "no-tokens", &[], &["x, y"]);
    check_quiet("g.txt", "L -> L , id | id");
}

#[test]
fn a_customary_name_among_types_gets_a_warning() {
    let grammar = "pair ::= 'is' type\ntype ::= integer | 'nil'";
    check_warning("g.bnf", grammar, "2:10 `integer` seems to name a type");
    check_switch("g.bnf", grammar, "type-keywords", &[], &["is 42"]);
}

#[test]
fn a_token_that_matches_a_keyword_gets_a_warning() {
    let grammar = "s ::= 'let' IDENT | IDENT '!'\nIDENT ::= [a-z]+";
    check_warning("g.bnf", grammar, "2:1 `IDENT` also matches keywords");
    let texts = ["let!", "let let"];
    check_switch("g.bnf", grammar, "no-reserved-words", &texts, &[]);
    let reserved = format!("// @assume reserved-words\n{grammar}");
    check("g.bnf", &reserved, &["letter!", "let le"], &[]);
    let said = conventions(&load("g.bnf", &reserved).grammar).unwrap();
    assert!(said.contains("A keyword is never an identifier."), "{said}");
    check_quiet("g.bnf", &format!("{grammar} - 'let'"));
}

#[test]
fn any_other_identifier_gets_a_note_and_may_be_recursive() {
    let grammar = "s ::= 'let' ident | ident '!'\nident ::= [a-z] | ident [a-z]";
    check_quiet("g.bnf", grammar);
    assert_eq!(
        found("g.bnf", grammar, Severity::Note),
        ["2:1 `ident` also matches keywords, such as `let`"]
    );
    let reserved = format!("// @assume reserved-words\n{grammar}");
    check("g.bnf", &reserved, &["letter!", "let letter"], &["let!"]);
}

#[test]
fn a_word_may_be_a_keyword() {
    let grammar = "s ::= 'say' word\nword ::= [a-z]+";
    check_switch("g.bnf", grammar, "no-reserved-words", &["say say"], &[]);
    check_quiet("g.bnf", grammar);
}

#[test]
fn a_string_with_a_quote_within_it_gets_a_warning() {
    let grammar = "s ::= 'say' t\nt ::= '\"' 'a' '\"' '+' '\"' 'b' '\"'";
    check_warning("g.bnf", grammar, "2:15 `t` is read as one string");
    check_switch("g.bnf", grammar, "lexemes", &[], &["say \"a\" + \"b\""]);
    check_quiet("g.bnf", "s ::= 'say' t\nt ::= '\"' '\"' 'a' '\"' '\"'");
}

#[test]
fn a_first_rule_that_could_be_the_start_gets_a_warning() {
    let rules = "list ::= '[' item* ']'\nitem ::= bit | list\nbit ::= '0' | '1'";
    let grammar = format!("{rules}\nedit ::= '!' item");
    check_warning("g.bnf", &grammar, "4:1 `edit` is the start rule");
    check_quiet("g.bnf", &format!("%start edit\n{grammar}"));
    check_quiet("g.bnf", &format!("{rules}\nprogram ::= '!' item"));
    check_quiet("g.bnf", "bit ::= '0' | '1'\npair ::= bit ',' bit");
    let mut reading = read_files(&[("g.bnf", &grammar)]);
    reading.drop_doubt_of_start();
    assert!(reading.diagnostics.is_empty());
}

#[test]
fn arithmetic_that_repeats_and_never_nests_gets_the_warning_too() {
    let grammar = "sum ::= n (plus n)*\nplus ::= '+'\nn ::= [0-9]+";
    check_warning("g.ebnf", grammar, "2:10 spaces count");
}

#[test]
fn brackets_that_end_most_lines_are_notes() {
    let grammar = "walk -> go way (ok)\n | stop (ok)\n\
        way -> up end (ok)\n | down (ok)\nend -> far (to do)\n | walk (ok)";
    check_switch("g.txt", grammar, "notes", &["stop"], &["stop (ok)"]);
    check_warning("g.txt", grammar, "1:16 most lines end in such brackets");
    let sets = grammar.replace("(ok)", "{go, stop}");
    check("g.txt", &sets, &["go up far"], &["go"]);
    let calls = "s -> a (t)\n | b (t)\n | c (t)\n | d (t)\n | f (t)\n | g (t)\nt -> x";
    check("g.txt", calls, &["a(x)"], &["a"]);
}

#[test]
fn bare_words_are_terminals_where_only_the_bodies_have_angle_brackets() {
    let grammar = "path ::= <step> '/' <path> | <step>\nstep ::= up | down";
    check("g.bnf", grammar, &["up/down"], &["up/"]);
}

#[test]
fn slashes_hold_a_keyword_where_they_also_hold_regexes() {
    let grammar = "line -> SAY WORD | WORD\nSAY -> /say/\nWORD -> /[x-z]+/";
    check_switch("g.txt", grammar, "bare-regexes", &["say x"], &["/say/ x"]);
    check("g.txt", "path -> /usr/\npath -> bin", &["/usr/"], &["usr"]);
}
