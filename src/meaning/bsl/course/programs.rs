//! The signatures of definitions and programs.
//!
//! They have finer types than BSL, so that few programs are drawn in vain:
//!
//! - A `Formula` is a number and a `Test` a boolean with at least one name in it, and `Formulas` has
//!   two. A `Phrase` is such a string. So a body has places for its parameters.
//! - Each kind of function has a type for its definition, and another for an expression that calls
//!   it. A program pairs the two. So its function is used, and no other text can call that.

use super::signatures::{OFTEN, PITFALL, RARE, SELDOM, are_free, call};
use crate::meaning::Scope;
use crate::meaning::bsl::{BOOLEAN, CHARACTER, LIST, NUMBER, POSN, STRING};
use crate::meaning::course::{DEFINITION, Signature, USUAL};

/// A lone expression is a program too, at the usual odds. The others are so many times as likely.
const PROGRAM_FACTOR: u64 = 16;

/// A kind of function that a program may define.
struct Kind {
    /// What the names of its types are made from.
    name: &'static str,
    words: &'static str,
    parameters: &'static str,
    body: &'static str,
    arguments: &'static str,
    result: &'static str,
    odds: u64,
}

const KINDS: [Kind; 4] = [
    Kind {
        name: "Unary",
        words: "f|g",
        parameters: "<name>",
        body: "<Formula>",
        arguments: "<Number>",
        result: NUMBER,
        odds: OFTEN,
    },
    Kind {
        name: "Binary",
        words: "h|mix",
        parameters: "<name> <name>",
        body: "<Formulas>",
        arguments: "<Number> <Number>",
        result: NUMBER,
        odds: 2 * USUAL,
    },
    Kind {
        name: "Predicate",
        words: "ok?|good?",
        parameters: "<name>",
        body: "<Test>",
        arguments: "<Number>",
        result: BOOLEAN,
        odds: USUAL,
    },
    Kind {
        name: "Wording",
        words: "label|tag",
        parameters: "s|word",
        body: "<Phrase>",
        arguments: "<String>",
        result: STRING,
        odds: USUAL,
    },
];

const BALL: &str = "ball|make-ball|ball?|ball-size|ball-speed";

pub fn signatures(given: &Scope) -> Vec<Signature> {
    let mut all = [bodies(), with_variables()].concat();
    for kind in KINDS.iter().filter(|kind| are_free(kind.words, given)) {
        all.extend(kind.signatures());
    }
    if are_free(BALL, given) {
        all.extend([
            call("define-struct ball ( size speed )", "DefinitionOfBall").odds(SELDOM),
            call("make-ball <Number> <Number>", "ball"),
            call("ball-size|ball-speed <ball>", "BallUse"),
            program("<DefinitionOfBall> <BallUse>", NUMBER, USUAL),
        ]);
    }
    // Whoever gives functions wants them called, which a lone expression does best.
    if given.iter().any(|(name, _)| given.value(name).is_none()) {
        for program in all.iter_mut().filter(|own| own.pattern.starts_with('<')) {
            program.odds = RARE;
        }
    }
    all
}

fn program(forms: &str, result: &str, odds: u64) -> Signature {
    Signature::new(forms, result).odds(PROGRAM_FACTOR * odds)
}

fn bodies() -> Vec<Signature> {
    vec![
        call("+|- <name|Formula> <Number>", "Formula").odds(OFTEN),
        call("* <Number> <name|Formula>", "Formula").odds(OFTEN / 2),
        call("/ <name|Formula> <Number>", "Formula")
            .odds(SELDOM)
            .pitfall(PITFALL)
            .may_fail(),
        call("+|- <name> <Number> <Number>", "Formula")
            .odds(RARE)
            .pitfall(PITFALL),
        call("+|- <name|Formula> <name|Formula>", "Formulas").odds(OFTEN),
        call("* <name|Formula> <name|Formula>", "Formulas"),
        call("if <Test> <Number> <Number>", "Formula"),
        Signature::new("[ <Test> <Number> ]", "FormulaClause"),
        call("cond <FormulaClause> <NumberElse>", "Formula"),
        call("=|<|>|<=|>= <name|Formula> <Number>", "Test").odds(OFTEN),
        call("and|or <Test> <Test>", "Test"),
        call("string-append s|word <String>", "Phrase"),
        call("string-append <String> s|word", "Phrase"),
    ]
}

fn with_variables() -> Vec<Signature> {
    let mut all = vec![
        call("define <name> <Number>", DEFINITION).odds(OFTEN),
        call("define s|word <String>", "DefinitionOfString").odds(SELDOM),
        call("define items <List>", "DefinitionOfList").odds(RARE),
        call("define p <posn>", "DefinitionOfPosn").odds(RARE),
        program("<Definition> <Formula>", NUMBER, SELDOM),
        program("<Definition> <Definition> <Formulas>", NUMBER, USUAL),
        program("<Definition> <Test>", BOOLEAN, SELDOM),
        program("<DefinitionOfString> <Phrase>", STRING, SELDOM),
    ];
    // These are for the other types, and for long programs.
    let any = "<Definition|DefinitionOfString|DefinitionOfList|DefinitionOfPosn>";
    for result in [NUMBER, BOOLEAN, STRING, LIST, POSN, CHARACTER] {
        let forms = format!("{any} *{{ {any} }}* <{result}>");
        all.push(Signature::new(forms, result));
    }
    all
}

impl Kind {
    fn signatures(&self) -> Vec<Signature> {
        let Self {
            name,
            words,
            parameters,
            body,
            arguments,
            result,
            odds,
        } = self;
        let defined = format!("{DEFINITION}Of{name}");
        let used = format!("{name}Use");
        let mut all = vec![
            call(&format!("define ( {words} {parameters} ) {body}"), &defined),
            call(&format!("{words} {arguments}"), &used).odds(OFTEN),
            program(&format!("<{defined}> <{used}>"), result, *odds),
        ];
        if *result == NUMBER {
            let lambda = format!("{name}Lambda");
            all.extend([
                call(&format!("lambda ( {parameters} ) {body}"), &lambda),
                call(&format!("define {words} <{lambda}>"), &defined).odds(RARE),
                call(&format!("+|- <{used}> <Number|{used}>"), &used),
                call(&format!("* <Number> <{used}>"), &used).may_fail(),
                program(
                    &format!("<Definition> <{defined}> <{used}>"),
                    result,
                    SELDOM,
                ),
            ]);
        }
        all
    }
}
