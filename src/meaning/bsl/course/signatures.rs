//! The signatures of the forms, the primitives and the customary functions.

use crate::meaning::Scope;
use crate::meaning::bsl::{BOOLEAN, CHARACTER, LIST, NUMBER, POSN, STRING};
use crate::meaning::course::{Signature, USUAL};

const OFTEN: u64 = 4 * USUAL;
const SELDOM: u64 = USUAL / 2;
const RARE: u64 = USUAL / 4;

/// A definition that comes with each text that uses it.
struct Customary {
    definition: &'static str,
    /// Each function that it defines, with its parameters and its result.
    functions: &'static [(&'static str, &'static str, &'static str)],
}

const CUSTOMARY: &[Customary] = &[
    Customary {
        definition: "(define (double n) (* 2 n))",
        functions: &[("double", "<Number>", NUMBER)],
    },
    Customary {
        definition: "(define (big? n) (> n 5))",
        functions: &[("big?", "<Number>", BOOLEAN)],
    },
    Customary {
        definition: "(define (shout s) (string-append s \"!\"))",
        functions: &[("shout", "<String>", STRING)],
    },
    Customary {
        definition: "(define-struct rect (width height))",
        functions: &[
            ("make-rect", "<Number> <Number>", "rect"),
            ("rect-width", "<rect>", NUMBER),
            ("rect-height", "<rect>", NUMBER),
        ],
    },
];

pub fn definition_for(word: &str) -> Option<&'static str> {
    let has_word = |own: &&Customary| own.functions.iter().any(|(name, ..)| *name == word);
    CUSTOMARY.iter().find(has_word).map(|own| own.definition)
}

pub fn call(words: &str, result: &str) -> Signature {
    Signature::new(format!("( {words} )"), result)
}

pub fn of_expressions(given: &Scope) -> Vec<Signature> {
    let all = [
        numbers(),
        booleans(),
        others(),
        customary(given),
        ill_typed(),
    ];
    all.concat()
}

fn numbers() -> Vec<Signature> {
    let number = |words| call(words, NUMBER);
    vec![
        number("+|- <Number> <Number>").odds(2 * OFTEN),
        number("* <Number> <Number>").odds(OFTEN).may_fail(),
        number("/ <Number> <Number>").odds(2 * USUAL).may_fail(),
        number("+|- <Number> <Number> <Number>"),
        number("quotient|remainder <Number> <Number>").may_fail(),
        number("max|min <Number> <Number>"),
        number("add1|sub1|abs <Number>"),
        number("sqr <Number>").odds(SELDOM).may_fail(),
        number("string-length <String>"),
        number("length <List>").odds(SELDOM),
        number("first <List>").odds(SELDOM).may_fail(),
        number("posn-x|posn-y <posn>").odds(SELDOM),
    ]
}

fn booleans() -> Vec<Signature> {
    let boolean = |words| call(words, BOOLEAN);
    vec![
        boolean("=|<|>|<=|>= <Number> <Number>").odds(2 * OFTEN),
        boolean("and|or <Boolean> <Boolean>").odds(2 * USUAL),
        boolean("not <Boolean>"),
    ]
}

fn others() -> Vec<Signature> {
    vec![
        call("string-append <String> <String>", STRING),
        call("string-ref <String> <Number>", CHARACTER).odds(RARE),
        call("cons <Number> <List>", LIST),
        call("make-posn <Number> <Number>", POSN),
    ]
}

/// Those of which `given` takes no name.
fn customary(given: &Scope) -> Vec<Signature> {
    let is_free = |own: &&Customary| {
        let mut functions = own.functions.iter();
        functions.all(|(name, ..)| given.get(name).is_none())
    };
    let signature = |(name, parameters, result): &(&str, &str, &str)| {
        call(&format!("{name} {parameters}"), result).odds(SELDOM)
    };
    let functions = CUSTOMARY
        .iter()
        .filter(is_free)
        .flat_map(|own| own.functions);
    functions.map(signature).collect()
}

fn ill_typed() -> Vec<Signature> {
    let all = [
        call("+ <String> <String>", STRING),
        call("+|- <Number> <String|Boolean>", NUMBER),
    ];
    all.map(Signature::ill_typed).into()
}
