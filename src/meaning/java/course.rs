//! The Java that the generator writes.

use super::types::{Type, int};
use super::{Java, show};
use crate::meaning::course::{Course, Signature, USUAL};
use crate::meaning::{Scope, Value};

const INT: &str = Type::Int.name();
const DOUBLE: &str = Type::Double.name();
const BOOLEAN: &str = Type::Boolean.name();
const CHAR: &str = Type::Char.name();
const STRING: &str = Type::String.name();
const ARRAY: &str = Type::Array.name();

/// The `int` of `c + 1`. It is a type apart, so that it stands only in `(char) (c + 1)`.
const CODE: &str = "code";

const MOSTLY: u64 = 5 * USUAL;
const OFTEN: u64 = 2 * USUAL;
const SOMETIMES: u64 = USUAL / 2;
const SELDOM: u64 = USUAL / 4;
const RARELY: u64 = USUAL / 8;

/// Halves are exact, and so are their sums and products.
const DOUBLES: [f64; 8] = [0.5, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0];
const INTS: [i32; 12] = [-3, -2, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9];
const WORDS: [&str; 6] = ["code", "loop", "class", "stack", "hello", "tree"];
const ARRAYS: [&[i32]; 5] = [
    &[3, 1, 4],
    &[2, 7, 1, 8],
    &[5, 0, 2],
    &[6, 2, 9, 4],
    &[1, 3, 0, 2, 5],
];

fn signature(pattern: &str, result: &str, odds: u64) -> Signature {
    Signature::new(pattern, result).odds(odds)
}

fn of_ints() -> Vec<Signature> {
    let of = |pattern, odds| signature(pattern, INT, odds);
    vec![
        of("<int> +|- <int>", MOSTLY),
        of("<int> * <int>", MOSTLY),
        of("<int> /|% <int>", MOSTLY).may_fail(),
        of("<char> - <char>", RARELY),
        of("- <int>", SOMETIMES),
        of("( int ) <double>", USUAL),
        of("Math . abs ( <int> )", RARELY),
        of("Math . min|max ( <int> , <int> )", SELDOM),
        of("<String> . length ( )", SELDOM),
        of("<int[]> . length", RARELY),
        of("<int[]> [ <int> ]", SELDOM).may_fail(),
    ]
}

fn of_doubles() -> Vec<Signature> {
    let of = |pattern, odds| signature(pattern, DOUBLE, odds);
    vec![
        of("<double> +|-|* <int|double>", OFTEN),
        of("<int> +|-|* <double>", OFTEN),
        of("<double> / <int|double>", OFTEN).may_fail(),
        of("<int> / <double>", OFTEN).may_fail(),
        of("- <double>", RARELY),
        of("( double ) <int>", USUAL),
        of("Math . abs ( <double> )", RARELY),
        of("Math . min|max ( <double> , <int|double> )", RARELY),
    ]
}

fn of_booleans() -> Vec<Signature> {
    let of = |pattern, odds| signature(pattern, BOOLEAN, odds);
    vec![
        of("<int> <|<=|>|>=|==|!= <int>", MOSTLY),
        of("<double> <|<=|>|>= <int|double>", SOMETIMES),
        of("<char> <|>|==|!= <char>", SELDOM),
        of("<boolean> && <boolean>", MOSTLY),
        of("<boolean> || <boolean>", MOSTLY),
        of("! <boolean>", MOSTLY),
        of("<String> . equals ( <String> )", SELDOM),
    ]
}

fn of_the_rest() -> Vec<Signature> {
    vec![
        signature("<String> + <String|int>", STRING, OFTEN),
        signature("<int> + <String>", STRING, USUAL),
        signature("<String> + <double|char>", STRING, SELDOM),
        signature("<String> . substring ( <int> )", STRING, SOMETIMES).may_fail(),
        signature("<String> . substring ( <int> , <int> )", STRING, SOMETIMES).may_fail(),
        signature("<String> . charAt ( <int> )", CHAR, OFTEN).may_fail(),
        signature("( char ) <code>", CHAR, OFTEN),
        signature("<char> + <int>", CODE, USUAL),
        signature("( <code> )", CODE, USUAL),
        signature("new int [ ] { <int> *{ , <int> }* }", ARRAY, USUAL),
    ]
}

/// Mistakes that students make, and that the compiler refuses whatever the values.
fn ill_typed() -> impl Iterator<Item = Signature> {
    let mistakes = [
        ("<boolean> <|<= <int>", BOOLEAN),
        ("<boolean> && <int>", BOOLEAN),
        ("<boolean> || <int>", BOOLEAN),
        ("! <int>", BOOLEAN),
        ("<String> <|> <String>", BOOLEAN),
        ("<String> == <char|int>", BOOLEAN),
        ("<char> . equals ( <char> )", BOOLEAN),
        ("<String> * <int>", STRING),
        ("<String> - <int>", INT),
        ("<int> + <boolean>", INT),
        ("( int ) <String>", INT),
        ("( double ) <String>", DOUBLE),
        ("<int[]> . length ( )", INT),
        ("<int[]> [ <double> ]", INT),
        ("<String> . length", INT),
        ("<String> [ <int> ]", CHAR),
        ("<String> . charAt ( <double> )", CHAR),
    ];
    let all = mistakes.into_iter();
    all.map(|(pattern, result)| Signature::new(pattern, result).ill_typed())
}

impl Course for Java {
    fn types(&self) -> &'static [(&'static str, u64)] {
        &[
            (INT, 2 * OFTEN),
            (BOOLEAN, 3 * USUAL),
            (DOUBLE, OFTEN),
            (STRING, USUAL),
            (CHAR, SELDOM),
            (ARRAY, RARELY),
        ]
    }

    fn number_types(&self) -> &'static [&'static str] {
        &[INT, DOUBLE]
    }

    fn signatures(&self, _given: &Scope) -> Vec<Signature> {
        let mut all = [of_ints(), of_doubles(), of_booleans(), of_the_rest()].concat();
        for own in [INT, DOUBLE, BOOLEAN, STRING] {
            all.push(signature(&format!("( <{own}> )"), own, USUAL));
            if own != BOOLEAN {
                let conditional = format!("<boolean> ? <{own}> : <{own}>");
                all.push(signature(&conditional, own, SELDOM));
            }
        }
        all.extend(ill_typed());
        all
    }

    fn literals(&self) -> &'static [&'static str] {
        &[
            "0", "1", "2", "3", "4", "5", "6", "7", "8", "9", "10", "0.5", "1.5", "2.0", "2.5",
            "true", "false", "'a'", "'b'", "'e'", "\"a\"", "\"hi\"", "\"java\"",
        ]
    }

    fn names(&self) -> &'static [(&'static str, &'static str)] {
        &[
            ("x", INT),
            ("y", INT),
            ("n", INT),
            ("i", INT),
            ("a", INT),
            ("b", INT),
            ("count", INT),
            ("rate", DOUBLE),
            ("price", DOUBLE),
            ("done", BOOLEAN),
            ("found", BOOLEAN),
            ("isEmpty", BOOLEAN),
            ("c", CHAR),
            ("s", STRING),
            ("word", STRING),
            ("items", ARRAY),
            ("scores", ARRAY),
            ("row", ARRAY),
        ]
    }

    fn values(&self, type_name: &str) -> Vec<Value> {
        let array = |items: &[i32]| Value::list(items.iter().copied().map(int)).ok();
        match Type::named(type_name) {
            Some(Type::Int) => INTS.map(int).into(),
            Some(Type::Double) => DOUBLES.map(Value::Float).into(),
            Some(Type::Boolean) => [true, false].map(Value::Truth).into(),
            Some(Type::Char) => ('a'..='e').map(Value::Character).collect(),
            Some(Type::String) => WORDS.map(|word| Value::Text(word.into())).into(),
            Some(Type::Array) => ARRAYS.into_iter().filter_map(array).collect(),
            Some(Type::Object) | None => Vec::new(),
        }
    }

    fn declaration(&self, name: &str, value: &Value) -> String {
        let initializer = match value {
            Value::List(items) => show::initializer(items),
            _ => show::expression(value),
        };
        format!("{} {name} = {initializer};", Type::of(value).name())
    }
}
