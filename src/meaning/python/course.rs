//! Python as a first course teaches it: conditions are bools, bools are no numbers, and a list holds
//! ints.

use super::{BOOL, FLOAT, INT, LIST, Python, STR, repr};
use crate::meaning::course::{Course, Signature, USUAL};
use crate::meaning::{Scope, Value};

const OFTEN: u64 = USUAL * 2;
const SOMETIMES: u64 = USUAL / 2;
const SELDOM: u64 = USUAL / 4;
const RARE: u64 = 1;

/// Halves and quarters are exact, so no rounding error shows in a value.
const FLOATS: [f64; 8] = [0.5, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0, 0.25];
const INTS: [i64; 12] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, -2, -3];
const WORDS: [&str; 8] = [
    "tree", "code", "hello", "apple", "loop", "banana", "python", "cat",
];
const LISTS: [&[i64]; 8] = [
    &[3, 1, 4],
    &[2, 7, 1, 8],
    &[5, 0, 2],
    &[1, 2, 3, 4],
    &[6, 2, 9],
    &[4, 8, 5, 1],
    &[9, 3, 6, 2, 5],
    &[2, 4, 6],
];

fn signature(pattern: &str, result: &str, odds: u64) -> Signature {
    Signature::new(pattern, result).odds(odds)
}

fn arithmetic() -> Vec<Signature> {
    vec![
        signature("<int> +|- <int>", INT, OFTEN),
        signature("<int> * <int>", INT, OFTEN),
        signature("<int> //|% <int>", INT, USUAL).may_fail(),
        signature("<int> ** <int>", INT, RARE).may_fail(),
        signature("- <int>", INT, SELDOM),
        signature("<int|float> / <int|float>", FLOAT, OFTEN * 2).may_fail(),
        signature("<float> +|-|* <int|float>", FLOAT, USUAL),
        signature("<int> +|-|* <float>", FLOAT, USUAL),
        signature("<float> //|% <int>", FLOAT, RARE).may_fail(),
        signature("<float> ** <int>", FLOAT, RARE).may_fail(),
        signature("- <float>", FLOAT, RARE),
    ]
}

fn conditions() -> Vec<Signature> {
    vec![
        signature("<int> <|<=|==|!=|>|>= <int>", BOOL, OFTEN),
        signature("<float> <|<=|==|!=|>|>= <int|float>", BOOL, SELDOM),
        signature("<int> <|<= <int> <|<= <int>", BOOL, SOMETIMES),
        signature("<str> ==|!=|< <str>", BOOL, SELDOM),
        signature("<int> in <list>", BOOL, USUAL),
        signature("<int> not in <list>", BOOL, SOMETIMES),
        signature("<str> in <str>", BOOL, SELDOM),
        signature("<bool> and|or <bool>", BOOL, USUAL),
        signature("not <bool>", BOOL, SOMETIMES),
        signature("<int> if <bool> else <int>", INT, RARE),
        signature("<str> if <bool> else <str>", STR, RARE),
    ]
}

fn sequences() -> Vec<Signature> {
    let mut all = vec![
        signature("[ <int> , <int> *{ , <int> }* ]", LIST, SOMETIMES),
        signature("<list> [ <int> ]", INT, SELDOM).may_fail(),
        signature("<str> [ <int> ]", STR, USUAL).may_fail(),
    ];
    for own in [STR, LIST] {
        let of_own = |pattern: &str, odds| signature(&pattern.replace('T', own), own, odds);
        all.extend([
            of_own("<T> + <T>", USUAL),
            of_own("<T> * <int>", SOMETIMES).may_fail(),
            of_own("<T> [ <int> : <int> ]", SOMETIMES),
            of_own("<T> [ <int> : ]", SOMETIMES),
            of_own("<T> [ : <int> ]", SOMETIMES),
            of_own("<T> [ : : <int> ]", RARE).may_fail(),
        ]);
    }
    all
}

fn calls() -> Vec<Signature> {
    vec![
        signature("len ( <str|list> )", INT, USUAL),
        signature("abs ( <int> )", INT, SELDOM),
        signature("min|max ( <int> , <int> )", INT, USUAL),
        signature("min|max ( <list> )", INT, SELDOM).may_fail(),
        signature("sum ( <list> )", INT, SOMETIMES),
        signature("int|round ( <float> )", INT, SOMETIMES),
        signature("int ( <str> )", INT, RARE).may_fail(),
        signature("float ( <int> )", FLOAT, SELDOM),
        signature("abs ( <float> )", FLOAT, SELDOM),
        signature("str ( <int> )", STR, SOMETIMES),
    ]
}

/// What students write, and Python refuses whatever the values are.
fn type_errors() -> Vec<Signature> {
    let patterns = [
        ("<str> + <int>", STR),
        ("<int> + <str>", INT),
        ("<str> -|* <str>", STR),
        ("<list> + <int>", LIST),
        ("<str> <|> <int>", BOOL),
        ("<int> in <str>", BOOL),
        ("len ( <int> )", INT),
        ("<list> [ <float> ]", INT),
    ];
    let ill_typed = |(pattern, result)| Signature::new(pattern, result).ill_typed();
    patterns.into_iter().map(ill_typed).collect()
}

impl Course for Python {
    fn types(&self) -> &'static [(&'static str, u64)] {
        &[
            (INT, OFTEN + USUAL),
            (FLOAT, USUAL),
            (BOOL, OFTEN),
            (STR, USUAL),
            (LIST, SOMETIMES),
        ]
    }

    fn number_types(&self) -> &'static [&'static str] {
        &[INT, FLOAT]
    }

    fn signatures(&self, _given: &Scope) -> Vec<Signature> {
        let brackets = vec![
            signature("( <int> )", INT, USUAL),
            signature("( <float> )", FLOAT, USUAL),
            signature("( <bool> )", BOOL, USUAL),
            signature("( <str> )", STR, SELDOM),
            signature("( <list> )", LIST, RARE),
        ];
        let groups = [
            arithmetic(),
            conditions(),
            sequences(),
            calls(),
            brackets,
            type_errors(),
        ];
        groups.concat()
    }

    fn literals(&self) -> &'static [&'static str] {
        &[
            "1", "2", "3", "4", "5", "6", "7", "8", "9", "10", "0.5", "1.5", "2.0", "2.5", "True",
            "False", "'a'", "'hi'", "'cat'", "\"a\"", "\"hi\"", "\"cat\"",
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
            ("total", INT),
            ("rate", FLOAT),
            ("price", FLOAT),
            ("done", BOOL),
            ("found", BOOL),
            ("is_empty", BOOL),
            ("s", STR),
            ("word", STR),
            ("name", STR),
            ("xs", LIST),
            ("items", LIST),
            ("scores", LIST),
            ("row", LIST),
        ]
    }

    fn values(&self, type_name: &str) -> Vec<Value> {
        let int = |number: &i64| Value::Integer((*number).into());
        let list = |items: &&[i64]| Value::list(items.iter().map(int)).ok();
        match type_name {
            INT => INTS.iter().map(int).collect(),
            FLOAT => FLOATS.map(Value::Float).into(),
            BOOL => [true, false].map(Value::Truth).into(),
            STR => WORDS.map(|word| Value::Text(word.into())).into(),
            LIST => LISTS.iter().filter_map(list).collect(),
            _ => Vec::new(),
        }
    }

    fn declaration(&self, name: &str, value: &Value) -> String {
        format!("{name} = {}", repr::expression(value))
    }
}
