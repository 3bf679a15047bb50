//! Slips, and readings that could go either way.

use super::{check, check_error, check_warning, found};
use crate::source::Severity;

#[test]
fn braces_that_could_be_either_get_a_warning() {
    let grammar = "<block> ::= do { <step> }\n<step> ::= go";
    check("g.bnf", grammar, &["do { go }"], &["do go"]);
    check_warning("g.bnf", grammar, "1:16 `{ }` is read here as terminals");
}

#[test]
fn a_slip_is_an_error_at_its_place() {
    check_error(
        "g.bnf",
        "s ::= '(' s ')' | 'k\n",
        "1:19 this quote is never closed",
    );
    check_error(
        "g.bnf",
        "s ::= ('+' | '-' s",
        "1:7 this `(` is never closed",
    );
    check_error("g.txt", "S -> a T\nT - > b", "2:3 unexpected `-`");
    check_error(
        "g.bnf",
        "<s> ::= <t>\n\n<t> 'k' | 'l'",
        "3:5 unexpected `'k'`",
    );
    check_error(
        "g.ebnf",
        "s = 'go', trem, trem;\nterm = 'k';",
        "1:11 `trem` is not defined",
    );
}

#[test]
fn a_second_grammar_in_a_page_is_left_out_with_a_warning() {
    let page = "```\nS -> aS | b\n```\nOr else:\n```\nS -> c\n```";
    check("g.md", page, &["ab"], &["c"]);
    check_warning("g.md", page, "6:1 the page has another grammar");
}

#[test]
fn a_comment_overrules_a_habit() {
    let grammar = "<block> ::= do { <step> }\n<step> ::= go";
    let switched = format!("// @assume repetitions\n{grammar}");
    check("g.bnf", &switched, &["do", "do go go"], &["do { go }"]);
    assert_eq!(found("g.bnf", &switched, Severity::Warning), [""; 0]);
    check(
        "g.bnf",
        "# @assume no-escapes, no-spaces\ns ::= 'go' '\\n'",
        &["go\\n"],
        &["go\n", "go \\n"],
    );
    let misspelt = "# @assume escaps\ns ::= 'k'";
    check_error(
        "g.bnf",
        misspelt,
        "1:1 there is no assumption `escaps`; did you mean `escapes`?",
    );
}

#[test]
fn two_slashes_that_could_start_a_remark_get_a_warning() {
    let grammar = "term -> term // factor | factor\nfactor -> num";
    check_warning("g.txt", grammar, "1:14 `//` is read here as a terminal");
    let remark = "// @assume remarks\nterm -> go factor // factor\nfactor -> stop";
    check("g.txt", remark, &["go stop"], &["go stop // stop"]);
}

#[test]
fn characters_side_by_side_among_keywords_get_a_warning() {
    let grammar = "<e> ::= sin(<e>) | <c><c>\n<c> ::= 0 | 1 | ... | 9";
    check_warning("g.bnf", grammar, "1:20 spaces may stand between these");
}

#[test]
fn a_word_that_is_close_to_a_name_gets_a_warning() {
    for slip in ["expresion", "expr"] {
        let grammar = format!("expression -> term | term + {slip}\nterm -> x");
        check_warning("g.txt", &grammar, &format!("1:29 `{slip}` heads no rule"));
    }
    let keyword = "stmt -> showstmt\nshowstmt -> show x";
    assert_eq!(found("g.txt", keyword, Severity::Warning), [""; 0]);
}

#[test]
fn a_name_that_has_lost_an_angle_bracket_is_an_error() {
    for slip in ["<sum", "sum>"] {
        let grammar = format!("<sum> ::= x | ( {slip} )");
        check_error("g.bnf", &grammar, "1:17 this name lacks an angle bracket");
    }
}

#[test]
fn only_what_is_in_doubt_gets_a_warning() {
    let counted = "<s> ::= 'b'{2,4}";
    assert_eq!(found("g.bnf", counted, Severity::Warning), [""; 0]);
    check_warning("g.bnf", "<s> ::= 'a' # x y", "1:13 `#` is read here");
    check_warning("g.bnf", "s :\n | 'a'\n | 'b'", "2:2 this `|` is read");
}

#[test]
fn a_lone_dollar_is_the_empty_text_or_gets_a_warning() {
    check("g.txt", "list -> item list | $", &["item"], &["item $"]);
    check_warning("g.txt", "init -> = value | $", "1:19 `$` on its own");
}

#[test]
fn what_a_parser_generator_needs_is_dropped_or_gets_a_warning() {
    check(
        "g.txt",
        "expr -> x\n | - expr %prec UMINUS",
        &["- x"],
        &["-"],
    );
    check_warning("g.txt", "factor -> #pid x", "1:11 `#pid` and its like");
}

#[test]
fn a_word_among_keywords_is_not_cut_into_letters() {
    let grammar = "S -> if Cond then S | stop\nC -> yes | no";
    super::check("g.txt", grammar, &["stop"], &["s t o p"]);
    check_warning("g.txt", grammar, "1:9 `Cond` heads no rule");
    super::check("g.txt", "S -> Cond\nC -> y", &["yond"], &["Cond"]);
}

#[test]
fn a_capital_without_a_rule_is_doubted_beside_a_misspelt_head() {
    check_warning(
        "g.txt",
        "xE -> E + E | n O\nO -> ! | eps",
        "1:7 `E` heads no rule",
    );
}
