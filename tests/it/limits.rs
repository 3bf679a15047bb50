//! Extreme input ends in an answer or in a message that names a limit.

use crate::Folder;

/// Far more levels than a stack has room for, were anything to recurse on them.
const DEEP: usize = 100_000;

fn deeply_bracketed(middle: &str) -> String {
    format!("{}{middle}{}", "(".repeat(DEEP), ")".repeat(DEEP))
}

/// Rules from `{name}0` on, each twice the next, so that the only text has 2^60 letters.
fn doubling_rules(keyword: &str, name: &str) -> String {
    const DOUBLINGS: usize = 60;
    let mut rules = String::new();
    for at in 0..DOUBLINGS {
        let next = format!("{name}{}", at + 1);
        rules += &format!("{keyword}{name}{at}: {next} {next};\n");
    }
    rules + &format!("{keyword}{name}{DOUBLINGS}: 'k';")
}

#[test]
fn deep_nesting_in_a_text_is_accepted_in_every_format() {
    let folder = Folder::with(&[("deep", &deeply_bracketed("1"))]);
    for format in "tree ast lisp json dot svg forest tutor".split(' ') {
        let tree = folder.out(&format!("parse math deep --format {format}"));
        assert!(tree.len() > 2 * DEEP, "{format}");
    }
}

#[test]
fn long_right_recursion_and_a_long_chain_of_rules_are_no_trouble() {
    let chain: String = (0..20_000)
        .map(|at| format!("r{at}: r{};\n", at + 1))
        .collect();
    let folder = Folder::with(&[
        ("right.g4", "s: 'k' s | 'k';"),
        ("chain.g4", &(chain + "r20000: 'k';")),
    ]);
    let parsed = folder.pipe(&"k".repeat(300_000), "parse right.g4 --format none");
    assert_eq!(parsed.status, 0);
    assert_eq!(folder.out("generate chain.g4"), "k\n");
}

#[test]
fn past_a_limit_comes_its_name() {
    let nested = format!("s: {};", deeply_bracketed("'k'"));
    let huge_token = format!("s: T; T: R0;\n{}", doubling_rules("fragment ", "R"));
    let folder = Folder::with(&[
        ("nested.g4", &nested),
        ("token.g4", &huge_token),
        ("doubling.g4", &doubling_rules("", "r")),
        ("count.ebnf", "s = 4000000000 * 'k';"),
    ]);
    folder.check_error("check nested.g4", 2, "limit on nesting");
    folder.check_error("generate doubling.g4", 2, "limit on output size");
    folder.check_error("list token.g4", 2, "limit on search work");
    folder.check_error("generate count.ebnf", 2, "past the limit on");
    folder.check_error("generate math --min-depth 1000000000", 2, "limit on depth");
}
