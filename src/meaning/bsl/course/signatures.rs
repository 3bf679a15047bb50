//! The signatures of expressions.

use crate::meaning::Scope;
use crate::meaning::bsl::{BOOLEAN, CHARACTER, LIST, NUMBER, POSN, STRING};
use crate::meaning::course::{Signature, USUAL};

pub const OFTEN: u64 = 4 * USUAL;
pub const SELDOM: u64 = USUAL / 2;
pub const RARE: u64 = USUAL / 8;
/// The odds of what can be misread or fail, where that is asked for.
pub const PITFALL: u64 = 4 * OFTEN;
/// Clauses are in square brackets, unless the grammar has only round ones.
const SQUARE: u64 = 1000 * USUAL;

/// The definition that comes with a text that has one of these words.
const CUSTOMARY: [(&str, &str); 4] = [
    ("double", "(define (double n) (* 2 n))"),
    ("big?", "(define (big? n) (> n 5))"),
    ("shout", "(define (shout s) (string-append s \"!\"))"),
    (RECT, "(define-struct rect (width height))"),
];
const RECT: &str = "rect|make-rect|rect?|rect-width|rect-height";

pub fn definition_for(word: &str) -> Option<&'static str> {
    let has_word = |(words, _): &&(&str, &str)| words.split('|').any(|own| own == word);
    CUSTOMARY.iter().find(has_word).map(|(_, text)| *text)
}

/// Whether `given` defines none of the words in `a|b|c`.
pub fn are_free(words: &str, given: &Scope) -> bool {
    words.split('|').all(|word| given.get(word).is_none())
}

pub fn call(words: &str, result: &str) -> Signature {
    Signature::new(format!("( {words} )"), result)
}

pub fn of_expressions(given: &Scope) -> Vec<Signature> {
    let mut all = [numbers(), booleans(), others(), unary(given)].concat();
    all.extend(conditionals());
    if are_free(RECT, given) {
        all.push(call("make-rect <Number> <Number>", "rect"));
        let selector = call("rect-width|rect-height <rect>", NUMBER);
        all.push(selector.odds(SELDOM).may_fail());
    }
    all.extend(ill_typed());
    all
}

fn numbers() -> Vec<Signature> {
    let number = |words| call(words, NUMBER);
    vec![
        number("+|- <Number> <Number>").odds(2 * OFTEN),
        number("*|expt <Number> <Number>").odds(OFTEN).may_fail(),
        number("/ <Number> <Number>")
            .odds(2 * USUAL)
            .pitfall(PITFALL)
            .may_fail(),
        number("+|- <Number> <Number> <Number>").pitfall(2 * PITFALL),
        number("quotient|remainder|modulo <Number> <Number>")
            .pitfall(PITFALL / 2)
            .may_fail(),
        number("max|min <Number> <Number>"),
        number("sqr <Number>").odds(SELDOM).may_fail(),
        number("string-length <String>").odds(SELDOM),
        number("length <List>").odds(2 * RARE),
        number("first <List>")
            .odds(SELDOM)
            .pitfall(OFTEN)
            .may_fail(),
        number("posn-x|posn-y <posn>").odds(SELDOM),
    ]
}

fn booleans() -> Vec<Signature> {
    let boolean = |words| call(words, BOOLEAN);
    vec![
        boolean("=|<|>|<=|>= <Number> <Number>").odds(2 * OFTEN),
        boolean("and|or <Boolean> <Boolean>"),
        boolean("and|or <Boolean> <Boolean> <Boolean>").odds(RARE),
        boolean("not <Boolean>"),
        boolean("string=? <String> <String>"),
        boolean("empty?|cons? <List>").odds(SELDOM),
        boolean("member? <Number> <List>"),
        boolean("number?|string? <Number|String>").odds(RARE),
        boolean("char-alphabetic?|char-upper-case? <Character>").odds(RARE),
    ]
}

fn others() -> Vec<Signature> {
    vec![
        call("string-append <String> <String>", STRING).odds(OFTEN),
        call("substring <String> <Number> <Number>", STRING).may_fail(),
        call("number->string <Number>", STRING).odds(SELDOM),
        call("string-ref <String> <Number>", CHARACTER).may_fail(),
        call("char-upcase <Character>", CHARACTER).odds(RARE),
        call("cons <Number> <List>", LIST).odds(OFTEN),
        call("list <Number> <Number> <Number>", LIST).odds(SELDOM),
        call("rest|reverse <List>", LIST).may_fail(),
        call("append <List> <List>", LIST),
        call("make-posn <Number> <Number>", POSN),
    ]
}

/// Each customary function is in a class with primitives, which take its place in a program.
fn unary(given: &Scope) -> Vec<Signature> {
    let class = |primitives: &str, customary: &str, parameter: &str, result: &str| match are_free(
        customary, given,
    ) {
        true => call(&format!("{primitives}|{customary} <{parameter}>"), result),
        false => call(&format!("{primitives} <{parameter}>"), result),
    };
    vec![
        class("add1|sub1|abs", "double", NUMBER, NUMBER),
        class("zero?|even?|odd?|positive?", "big?", NUMBER, BOOLEAN).odds(2 * USUAL),
        class("string-upcase", "shout", STRING, STRING),
    ]
}

fn conditionals() -> Vec<Signature> {
    let mut all = vec![call("if <Boolean> <Boolean> <Boolean>", BOOLEAN).odds(RARE)];
    for answer in [NUMBER, STRING] {
        let clause = format!("{answer}Clause");
        let otherwise = format!("{answer}Else");
        let first = format!("cond <{clause}>");
        all.extend([
            call(&format!("if <Boolean> <{answer}> <{answer}>"), answer),
            Signature::new(format!("[ <Boolean> <{answer}> ]"), &clause).odds(SQUARE),
            Signature::new(format!("[ else <{answer}> ]"), &otherwise).odds(SQUARE),
            call(&format!("<Boolean> <{answer}>"), &clause).odds(RARE),
            call(&format!("else <{answer}>"), &otherwise).odds(RARE),
            call(&format!("{first} <{otherwise}>"), answer).odds(2 * USUAL),
            call(&format!("{first} <{clause}> <{otherwise}>"), answer).odds(2 * USUAL),
            call(&format!("{first} <{clause}>"), answer)
                .odds(RARE)
                .may_fail(),
        ]);
    }
    all
}

fn ill_typed() -> Vec<Signature> {
    let all = [
        call("+|- <Number> <String>", NUMBER),
        call("* <String> <Number>", NUMBER),
        call("string-length <Number>", NUMBER),
        call("if <Number> <Number> <Number>", NUMBER).odds(SELDOM),
        call("=|<|>|<=|>= <String> <String>", BOOLEAN),
        call("not <Number>", BOOLEAN),
        call("string-append <String> <Number>", STRING),
        call("cons <Number> <Number>", LIST),
    ];
    all.map(Signature::ill_typed).into()
}
