//! The warnings and refusals for constraints that cannot be met.

use super::{batch, items};
use crate::generate::Repeats;
use crate::testing::load;

#[track_caller]
fn check_warning(grammar: &str, words: &str, text: &str, warning: &str) {
    let item = items(&load("G.g4", grammar), words, 1).remove(0);
    assert_eq!(item.text(), text);
    assert_eq!(item.warnings().collect::<Vec<_>>().join("; "), warning);
}

fn refusal(grammar: &str, words: &str) -> String {
    let batch = batch(&load("G.g4", grammar), words, 1, Repeats::Allowed);
    batch.unwrap_err().summary()
}

#[test]
fn conflicts_give_way_in_order_and_name_the_fix() {
    let grammar = "s: 'x' | '(' t* ')'; t: u u; u: 'u';";
    check_warning(
        grammar,
        "include=u depth=..1 tokens=..4",
        "(uu)",
        "`s` with `u` needs depth 2 or more; the maximum is 1",
    );
    check_warning(
        grammar,
        "include=t repetitions=0",
        "(uu)",
        "`s` with `t` needs 1 repetition or more; the maximum is 0",
    );
    check_warning(
        grammar,
        "depth=1.. repetitions=0 tokens=1..1",
        "x",
        "`s` with at most 0 repetitions reaches depth 0 at most; the minimum is 1",
    );
    check_warning(
        grammar,
        "include=t exclude=u tokens=..1",
        "x",
        "`s` without `u` has no tree with `t` in it; leave that rule out",
    );
    check_warning(
        grammar,
        "tokens=5..5",
        "(uu)",
        "`s` has no text of 5 tokens; 4 or 6 would work",
    );
    check_warning(
        grammar,
        "tokens=9.. repetitions=1",
        "(uu)",
        "`s` with at most 1 repetition has at most 4 tokens; the minimum is 9",
    );
    check_warning(
        "s: N; K: 'a'; N: 'a'+;",
        "repetitions=0",
        "aa",
        "a text that parses to a tree with at most 0 repetitions was not found; the nearest has 1",
    );
}

#[test]
fn what_cannot_be_generated_is_explained() {
    assert!(
        refusal("s: N N; N: [0-9]+;", "")
            .ends_with("N and N run together, and no skipped token parts them")
    );
    assert!(
        refusal("s: K; ID: [a-z]+; K: 'k';", "").ends_with("the lexer reads every text of K as ID")
    );
    assert!(refusal("s: 'a' s;", "").starts_with("`s` has no text at all; it never ends"));
    assert!(refusal("s: t; t: 'a';", "exclude=t").starts_with("`s` has no text without `t`"));
    assert!(refusal("s: 'a' EOF; t: 'b';", "include=t").starts_with("`t` cannot be included"));
    assert!(
        refusal("s: 'a';", "depth=3..2")
            .starts_with("the minimum depth, 3, is above the maximum, 2")
    );
    assert!(refusal("s: 'a';", "depth=1000000000..").contains("past the limit on depth"));
    assert!(
        refusal("s: 'if' ID; ID: [a-z]+;", "ID=x,if")
            .starts_with("`ID` does not match 'if', a value of its pool")
    );
}

#[test]
fn a_refusal_names_its_true_cause() {
    let check = |grammar: &str, words: &str, cause: &str| {
        let said = refusal(grammar, words);
        assert!(said.contains(cause), "{said}");
        assert_eq!(said.contains("pool"), cause.contains("pool"), "{said}");
    };
    check("s: ; A: 'a'*;", "", "A matches the empty text");
    check(
        "s: t | u; t: 'a'; u: 'a';",
        "exclude=t",
        "has `t`, which is excluded",
    );
    check(
        "s: t u; t: 'a'+; u: 'a'+;",
        "t=a u=aa",
        "a value that is not in its pool",
    );
    check("s: B; A: 'a'; B: 'a';", "", "every text of B as A");
    check("s: A; A: 'a';", "exclude=A", "`s` has no text without `A`");
    check(
        "s: K; t: 'b'; ID: [a-z]+; K: 'k';",
        "exclude=t",
        "the lexer reads every text of K as ID",
    );
}
