//! The names that Bison and Menhir allow, and names for tokens that have none.

use crate::grammar::Rule;
use crate::notation::tokens::is_end_name;
use crate::notation::writing::plain_name;
use crate::notation::yacc::library::LIBRARY;

const BISON_WORDS: &str = "error YYEOF YYEMPTY YYerror YYUNDEF";

/// OCaml's keywords, and the names that Menhir takes for itself.
const MENHIR_WORDS: &str = "Error error and as assert asr begin class constraint do done downto \
    else end exception external false for fun function functor if in include inherit initializer \
    land lazy let lor lsl lsr lxor match method mod module mutable new object of open or parser \
    private rec sig struct then to true try type val virtual when while with";

const SIGNS: &str = "!BANG \"QUOTE #HASH $DOLLAR %PERCENT &AMP 'TICK (LPAREN )RPAREN *STAR +PLUS \
    ,COMMA -MINUS .DOT /SLASH :COLON ;SEMI <LT =EQ >GT ?QUESTION @AT [LBRACKET \\BACKSLASH \
    ]RBRACKET ^CARET _UNDERSCORE `BACKQUOTE {LBRACE |BAR }RBRACE ~TILDE \nNEWLINE \tTAB \rRETURN";

/// The name of a token is made of no more than this many of its signs.
const MOST_SIGNS: usize = 3;

fn ascii_name(name: &str) -> String {
    let plain = plain_name(name, |_| false);
    plain_name(&plain.replace(|c: char| !c.is_ascii(), "_"), |_| false)
}

fn unreserved(mut name: String, reserved: &str) -> String {
    if reserved.split(' ').any(|word| word == name) {
        name.push('_');
    }
    name
}

pub fn for_bison(rule: &Rule) -> String {
    unreserved(ascii_name(&rule.name), BISON_WORDS)
}

/// A rule's name starts with a small letter, and a token's with a capital.
pub fn for_menhir(rule: &Rule) -> String {
    let mut name = ascii_name(&rule.name);
    if !rule.is_syntax() {
        name[..1].make_ascii_uppercase();
    } else if name.contains(char::is_lowercase) {
        name[..1].make_ascii_lowercase();
    } else {
        name.make_ascii_lowercase();
    }
    // Menhir takes a rule with a name from its library for another part of that rule.
    let mut heads = LIBRARY.lines().filter_map(|line| line.split_once('('));
    if heads.any(|(head, _)| head.split(' ').next_back() == Some(&name)) {
        name.push('_');
    }
    unreserved(name, MENHIR_WORDS)
}

/// A name for the token with this text: `WHILE` for `while`, and `LT_EQ` for `<=`.
pub fn for_literal(text: &str) -> String {
    let name = if text.starts_with(|c: char| c.is_ascii_alphabetic()) {
        ascii_name(text).to_ascii_uppercase()
    } else {
        let signs: Vec<String> = text.chars().take(MOST_SIGNS).map(sign_name).collect();
        signs.join("_")
    };
    // A token with such a name would match the end of the text too.
    if is_end_name(&name) {
        return format!("KEYWORD_{name}");
    }
    unreserved(name, BISON_WORDS)
}

fn sign_name(c: char) -> String {
    match SIGNS.split(' ').find_map(|entry| entry.strip_prefix(c)) {
        Some(name) => name.to_owned(),
        None if c == ' ' => "BLANK".to_owned(),
        None if c.is_ascii_alphanumeric() => format!("CHAR_{}", c.to_ascii_uppercase()),
        None => format!("U{:04X}", u32::from(c)),
    }
}
