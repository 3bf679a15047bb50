use crate::report::losses::warnings;
use crate::source::Budget;
use crate::testing::{check_language, load, notation};
use crate::transform::{RuleScope, convert, departures};

/// The grammar in the notation `to`, and what is said to be lost.
fn converted(name: &str, text: &str, to: &str) -> (String, Vec<String>) {
    let recognizer = load(name, text);
    let rewritten = convert(&recognizer, notation(to), &Budget::default()).unwrap();
    let losses = warnings(&rewritten).into_iter().map(|own| own.message);
    let written = notation(to).write(&rewritten.document, "G", None);
    (written.text, losses.collect())
}

const SUMS: &str = "%token NUM LE \"<=\" END 0\n%nonassoc LE\n%left '-'\n%precedence NEG\n%%\n\
    s: e END; e: e LE e | e '-' { go(); } e | '-' e %prec NEG | NUM;";

#[test]
fn levels_and_marks_are_written_back() {
    let (text, losses) = converted("g.y", SUMS, "yacc");
    assert_eq!(losses, [""; 0]);
    for part in [
        "%token LE \"<=\"\n",
        "%nonassoc \"<=\"\n%left '-'\n%precedence NEG\n",
        "  | e '-' {} e\n  | '-' e %prec NEG\n",
    ] {
        assert!(text.contains(part), "{text}");
    }
    assert_eq!(converted("g.y", &text, "yacc").0, text);
}

#[test]
fn menhir_gets_a_name_for_each_literal() {
    let (text, _) = converted("g.y", SUMS, "menhir");
    assert!(text.contains("%token MINUS \"-\"\n"), "{text}");
    assert!(text.contains("  | MINUS e %prec NEG { () }\n"), "{text}");
    check_language(
        &load("g.mly", &text),
        &["1 - -NUM <= 2", "1 END"],
        &["1 -", "NEG"],
    );
}

#[test]
fn a_lexer_becomes_comments_and_the_rest_is_said_to_be_lost() {
    let grammar = r"s: (ID | INT | NEST | 'if')+ ~ID EOF;
        INT: 'INT'; ID: LETTER (LETTER | '\\')*; NEST: '(' NEST? ')'; fragment LETTER: [a-z];
        WS: [ \t\r\n]+ -> skip; NOTE: '#' ~[\n]* -> skip;";
    for (to, file) in [("yacc", "g.y"), ("menhir", "g.mly")] {
        let (text, losses) = converted("G.g4", grammar, to);
        assert!(
            text.contains(r"// @token ID = [a-z]([a-z]|[\\])*"),
            "{text}"
        );
        check_language(
            &load(file, &text),
            &[r"a\b INT if", "NEST INT"],
            &["a a", "a 1"],
        );
        assert!(losses[0].starts_with("skipped tokens are dropped, so a text with `NOTE`"));
        assert!(
            losses[1].starts_with("the texts of `NEST` are lost"),
            "{losses:?}"
        );
    }
}

#[test]
fn only_rules_with_conflicts_ask_for_a_general_parser() {
    for (to, file, request) in [
        ("yacc", "g.y", "%glr-parser"),
        ("menhir", "g.mly", "@assume glr"),
    ] {
        let (text, _) = converted("g.bnf", "s ::= 'a' s 'a' | 'a'", to);
        assert!(text.contains(request), "{text}");
        check_language(&load(file, &text), &["a", "aaa", "aaaaa"], &["aa"]);
        let (text, _) = converted("g.bnf", "s ::= 'a' s 'b' | 'c'", to);
        assert!(!text.contains(request), "{text}");
    }
}

#[test]
fn antlr_gets_the_lexer_that_was_made_up() {
    let grammar = "// @token PAIRS = (#[01]){2}\n%token ID IF \"if\" PAIRS\n%%\ns: IF ID PAIRS;";
    let (text, losses) = converted("g.y", grammar, "antlr");
    assert_eq!(losses, [""; 0]);
    let rejected = ["if if #0#1", "ifx #0#1", "if x #0 #1"];
    check_language(&load("G.g4", &text), &["if x#0#1"], &rejected);
}

#[test]
fn an_end_token_is_one_symbol_of_a_normal_form() {
    let recognizer = load("g.mly", "%token A EOF\n%%\ns: A EOF {}");
    let start = recognizer.cfg.start;
    assert_eq!(
        departures(&recognizer.grammar, start, RuleScope::ParserRules),
        []
    );
}

#[test]
fn a_rule_keeps_clear_of_the_names_in_the_library() {
    let (text, _) = converted("g.y", "%%\nlist: pair; pair: 'a';", "menhir");
    assert!(text.contains("list_:\n  | pair_ { () }"), "{text}");
}

#[test]
fn a_token_that_jflap_cannot_have_is_named_in_full() {
    let recognizer = load("g.y", "%token NUM\n%%\ns: NUM;");
    let outcome = convert(&recognizer, notation("jflap"), &Budget::default());
    let error = outcome.err().unwrap();
    assert_eq!(error.message, "JFLAP cannot have the terminal `NUM`");
    assert_eq!(recognizer.grammar.sources.slice(error.span.unwrap()), "NUM");
    assert!(error.summary().contains("matches its own name"));
}
