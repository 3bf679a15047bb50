//! Extreme input ends in an answer or in a message that names a limit.

use crate::Folder;

#[test]
fn deep_nesting_in_a_text_is_accepted_in_every_format() {
    let folder = Folder::with(&[(
        "deep",
        &format!("{}1{}", "(".repeat(100_000), ")".repeat(100_000)),
    )]);
    for format in [
        "tree", "ast", "lisp", "json", "dot", "svg", "forest", "tutor",
    ] {
        assert!(
            folder
                .out(&format!("parse math deep --format {format}"))
                .len()
                > 200_000,
            "{format}"
        );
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
    assert_eq!(
        folder
            .pipe(&"k".repeat(300_000), "parse right.g4 --format none")
            .status,
        0
    );
    assert_eq!(folder.out("generate chain.g4"), "k\n");
}

#[test]
fn past_a_limit_comes_its_name() {
    let doubling: String = (0..60)
        .map(|at| format!("r{at}: r{0} r{0};\n", at + 1))
        .collect();
    let folder = Folder::with(&[
        (
            "nested.g4",
            &format!("s: {}'k'{};", "(".repeat(100_000), ")".repeat(100_000)),
        ),
        (
            "token.g4",
            &format!(
                "s: T; T: R0;\n{}fragment R60: 'k';",
                doubling
                    .replace('r', "R")
                    .replace("\nR", "\nfragment R")
                    .replacen("R0", "fragment R0", 1)
            ),
        ),
        ("doubling.g4", &(doubling + "r60: 'k';")),
        ("count.ebnf", "s = 4000000000 * 'k';"),
    ]);
    folder.check_error("check nested.g4", 2, "limit on nesting");
    folder.check_error("generate doubling.g4", 2, "limit on output size");
    folder.check_error("list token.g4", 2, "limit on search work");
    folder.check_error("generate count.ebnf", 2, "past the limit on");
    folder.check_error("generate math --min-depth 1000000000", 2, "limit on depth");
}
