//! Pools, and how a grammar's own give way.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{builtin, items, set_of, texts};
use crate::generate::Generated;
use crate::recognize::Recognizer;
use crate::testing::load;

/// The warnings and then the notes on the first text.
fn remarks(recognizer: &Arc<Recognizer>, words: &str) -> Vec<String> {
    let item = items(recognizer, words, 1).remove(0);
    let remarks = item.warnings().chain(item.notes());
    remarks.map(str::to_owned).collect()
}

#[test]
fn a_pooled_rule_is_a_leaf() {
    let recognizer = load(
        "G.g4",
        "s: N '=' e; e: e '+' e | N; N: D+; fragment D: [0-9]; WS: ' ' -> skip;",
    );
    let found = items(&recognizer, "N=9..11 e=1+2,7 tokens=5..5", 50);
    assert!(
        found
            .iter()
            .all(|item| (item.depth(), item.repetitions(), item.tokens()) == (1, 0, 5))
    );
    assert_eq!(
        found.iter().map(Generated::text).collect::<BTreeSet<_>>(),
        ["9 = 1+2", "10 = 1+2", "11 = 1+2"].into()
    );
}

#[test]
fn a_depth_that_only_the_default_pools_allow_is_the_one_named() {
    let python = builtin("python");
    assert_eq!(
        remarks(&python, "include=comparison,call depth=..7"),
        ["`expression` with `comparison` and `call` needs depth 8 or more; the maximum is 7"]
    );
    assert!(remarks(&python, "include=comparison,call depth=..8").is_empty());
}

#[test]
fn only_the_default_pools_that_must_go_do_and_that_is_said() {
    let grammar = "grammar G; s: t u;\n\
                   // @pool t=a\nt: 'a' | v;\n\
                   // @pool u=c\nu: 'c' | w; v: 'v'; w: 'w' | x; x: 'x';";
    let in_the_way = "the default pool of `u` is not used: it stands in the way of the constraints";
    for words in ["depth=3..", "include=x"] {
        assert_eq!(remarks(&load("G.g4", grammar), words), [in_the_way]);
        assert_eq!(texts(grammar, words), set_of(&["ax"]));
    }
    assert!(remarks(&load("G.g4", grammar), "exclude=v").is_empty());
    assert!(remarks(&builtin("python"), "include=NAME").is_empty());
    assert_eq!(
        remarks(&builtin("python"), "exclude=NUMBER"),
        [
            "the default pool of `exponent` is not used: a value may hold `NUMBER`, \
             which is excluded"
        ]
    );
}

#[test]
fn among_many_default_pools_those_that_can_stay_do() {
    let rule = |at| format!("// @pool r{at}=a\nr{at}: 'a' | d{at}; d{at}: 'd';\n");
    let rules: String = (0..8).map(rule).collect();
    let recognizer = load(
        "G.g4",
        &format!("grammar G; s: r0 r1 r2 r3 r4 r5 r6 r7;\n{rules}"),
    );
    let item = items(&recognizer, "include=d2,d5", 1).remove(0);
    assert_eq!((item.text(), item.notes().count()), ("aadaadaa", 2));
    assert!(remarks(&recognizer, "depth=3..")[0].ends_with("default pools was not found)"));
}
