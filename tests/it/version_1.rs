//! A version 1 workbook keeps its notation, its start rule and its language.
//!
//! What is expected of it is what the last release with that format answers. Each grammar is one
//! that today's readers take otherwise.

use crate::{Folder, json};

/// What a grammar is taken for.
#[derive(Debug, PartialEq)]
struct Meaning {
    notation: String,
    start: String,
    accepted: Vec<String>,
}

fn meaning(folder: &Folder, file: &str, texts: &[&str]) -> Meaning {
    let report = json(&folder.out(&format!("check {file} --format json")));
    let mut accepted = Vec::new();
    for text in texts {
        folder.write("text", text);
        if folder.run(&format!("parse {file} text")).status == 0 {
            accepted.push((*text).to_owned());
        }
    }
    Meaning {
        notation: report["notation"].as_str().unwrap().to_owned(),
        start: report["start"].as_str().unwrap().to_owned(),
        accepted,
    }
}

struct Case {
    file: &'static str,
    grammar: &'static str,
    notation: &'static str,
    start: &'static str,
    accepted: &'static str,
    /// A text that only today's readers accept.
    rejected: &'static str,
}

#[track_caller]
fn check(case: &Case) {
    let Case { file, grammar, .. } = case;
    let head = "version = 1\n[grammar]\nskip_whitespace = false";
    let inline = format!("{head}\nname = '{file}'\nsource = '''\n{grammar}\n'''");
    let by_path = format!("{head}\npath = '{file}'");
    let folder = Folder::with(&[
        (file, grammar),
        ("inline.toml", &inline),
        ("path.toml", &by_path),
    ]);
    folder.out("export path.toml -o module.rs");

    let texts = [case.accepted, case.rejected];
    let expected = Meaning {
        notation: case.notation.to_owned(),
        start: case.start.to_owned(),
        accepted: vec![case.accepted.to_owned()],
    };
    for workbook in ["inline.toml", "path.toml", "module.rs"] {
        assert_eq!(meaning(&folder, workbook, &texts), expected, "{workbook}");
    }
    let today = meaning(&folder, file, &texts);
    assert!(today.accepted.contains(&case.rejected.to_owned()));
}

#[test]
fn the_start_rule_is_the_first_that_nothing_uses() {
    check(&Case {
        file: "g.bnf",
        grammar: "<a> ::= 'a'\n<b> ::= <c> <c>\n<c> ::= 'c'",
        notation: "bnf",
        start: "a",
        accepted: "a",
        rejected: "cc",
    });
    check(&Case {
        file: "g.txt",
        grammar: "E -> T + E | T\nT -> ( E ) | n\nU -> u",
        notation: "arrow",
        start: "U",
        accepted: "u",
        rejected: "n+n",
    });
}

#[test]
fn no_spaces_are_skipped_between_keywords() {
    check(&Case {
        file: "g.ebnf",
        grammar: "s = 'while', v, 'do', v;\nv = 'xx' | 'yy';",
        notation: "ebnf",
        start: "s",
        accepted: "whilexxdoyy",
        rejected: "while xx do yy",
    });
}

#[test]
fn a_backslash_is_itself() {
    for (file, notation, grammar) in [
        ("g.bnf", "bnf", r"<s> ::= 'a' '\t'"),
        ("g.ebnf", "ebnf", r"s = 'a', '\t';"),
    ] {
        check(&Case {
            file,
            grammar,
            notation,
            start: "s",
            accepted: r"a\t",
            rejected: "a\t",
        });
    }
}

#[test]
fn a_full_stop_that_ends_each_rule_is_a_terminal() {
    for (file, notation, grammar) in [
        ("g.txt", "arrow", "S -> a S .\nS -> b ."),
        ("g.bnf", "bnf", "<S> ::= a <T> .\n<T> ::= b ."),
    ] {
        check(&Case {
            file,
            grammar,
            notation,
            start: "S",
            accepted: "ab..",
            rejected: "ab",
        });
    }
}

#[test]
fn rules_with_a_colon_are_antlrs() {
    check(&Case {
        file: "g.txt",
        grammar: "s : 'begin' t ;\nt : 'bb' | 'end' ;",
        notation: "antlr",
        start: "s",
        accepted: "beginend",
        rejected: "begin end",
    });
}
