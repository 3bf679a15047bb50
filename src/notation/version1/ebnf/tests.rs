//! Reading ISO EBNF.

use crate::notation::version1::testing::{check_finding, load, load_from};
use crate::testing::check_language;

#[test]
fn common_slips_are_located_and_explained() {
    check_finding(
        "g.ebnf",
        "s = 'a'+;",
        "Error 1:8 ISO EBNF has no `*` or `+`",
    );
}

#[test]
fn iso_ebnf() {
    let grammar = "(* a (* nested *) remark *) größe der zahl =
        2 * (ziffer - '0'), (/ '.' /), (: 'x' ! 'y' :) / {'z'}- | .
        ziffer = '0' | \"1\" | ? [2-4] ?;";
    let recognizer = load_from("g.ebnf", grammar, Some("größe der zahl"));
    check_language(
        &recognizer,
        &["12", "41.xyx", "zz", ""],
        &["10", "1", "12z"],
    );
    check_finding(
        "g.ebnf",
        "s = 'a' - t; t = 'a', t | 'b';",
        "Error 1:11 the right side of this exception is recursive",
    );
    check_finding(
        "g.ebnf",
        "s = ? any character ? | 'a';",
        "Warning 1:5 this special sequence matches nothing",
    );
    check_language(
        &load(
            "g.ebnf",
            "id = (l, {l}) - key; l = ? [a-z] ?; key = 'if' | 'i';",
        ),
        &["iff", "f"],
        &["if", "i"],
    );
    check_language(
        &load(
            "g.ebnf",
            "s = letter-vowel, my-name; letter = 'a'|'b'; vowel = 'a'; my-name = “c”;",
        ),
        &["bc"],
        &["ac"],
    );
}

#[test]
fn ebnf_without_commas_is_read_only_if_it_has_one_reading() {
    check_language(
        &load(
            "g.ebnf",
            "s = big word word '!'\nbig word = 'B'\nword = 'w'",
        ),
        &["Bw!"],
        &["Bww!"],
    );
    check_finding(
        "g.ebnf",
        "s = a b 'x'; a = 'a'; b = 'b'; a b = 'c';",
        "Error 1:5 this can be read as `a, b` or as `a b`; put commas",
    );
    check_finding(
        "g.ebnf",
        "s = 'x' a b = 'b'",
        "Error 1:9 it is not clear which of these words start a new rule; add `;`",
    );
}
