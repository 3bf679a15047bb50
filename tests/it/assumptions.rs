//! How the commands tell what is assumed of a grammar, and how that is overruled.

use serde_json::json;

use crate::{Folder, json};

const LET: &str = r#"<digit> ::= "0" | "1"
<number> ::= <digit> | <digit> <number>
<let> ::= "let" <identifier> "=" <number> "\t"
"#;

fn folder() -> Folder {
    Folder::with(&[("let.bnf", LET), ("paint.bnf", "<s> ::= 'paint' <colour>")])
}

fn accepts(folder: &Folder, grammar: &str, text: &str) -> bool {
    folder.write("text", text);
    let ran = folder.run(&format!("parse {grammar} text"));
    assert!(ran.status < 2, "{}", ran.err);
    ran.status == 0
}

#[test]
fn check_says_in_one_line_what_is_assumed_and_how_to_switch_it() {
    let folder = folder();
    let report = folder.out("check let.bnf");
    let line = report.lines().nth(1).unwrap();
    for clause in [
        "assumed: the start rule is `let` (--start)",
        "spaces are skipped (no-spaces)",
        "no spaces within `number` or `identifier` (no-lexemes)",
        "`\\` escapes (no-escapes)",
        "`--assume`",
    ] {
        assert!(line.contains(clause), "{line}");
    }
    assert!(!folder.out("check let.bnf --start let").contains("--start"));
    assert!(!folder.out("check math").contains("assumed"));

    let assumed = &json(&folder.out("check let.bnf --format json"))["assumed"];
    assert_eq!(assumed["summary"], line);
    assert_eq!(assumed["start"], "let");
    assert_eq!(assumed["skips_spaces"], true);
    assert_eq!(assumed["lexemes"], json!(["number", "identifier"]));
    assert_eq!(assumed["tokens"], json!(["identifier"]));
}

#[test]
fn each_flag_changes_the_language() {
    let folder = folder();
    assert!(accepts(&folder, "let.bnf", "let x = 10\t"));
    for flags in ["--no-skip-whitespace", "--assume no-spaces"] {
        let grammar = format!("let.bnf {flags}");
        assert!(!accepts(&folder, &grammar, "let x = 10\t"));
        assert!(accepts(&folder, &grammar, "letx=10\t"));
    }
    let grammar = "let.bnf --assume no-escapes,no-lexemes,spaces";
    assert!(accepts(&folder, grammar, r"let x = 1 0 \t"));

    folder.check_error("check paint.bnf", 2, "`colour` is not defined");
    let grammar = "paint.bnf --token colour=red|blue";
    assert!(accepts(&folder, grammar, "paint blue"));
    assert!(!accepts(&folder, grammar, "paint green"));
}

#[test]
fn what_has_no_effect_gets_a_note_or_an_error() {
    let folder = folder();
    for (flags, status, words) in [
        ("let.bnf --assume weights", 0, "`weights` has no effect"),
        ("let.bnf --token number=1", 0, "has a rule of that name"),
        ("let.bnf --token identifer=x", 0, "mean `identifier`?"),
        ("math --token X=x", 0, "the grammar has a lexer"),
        ("math --no-skip-whitespace", 0, "`no-spaces` has no effect"),
        ("let.bnf --assume escaps", 2, "did you mean `escapes`?"),
        ("let.bnf --token colour", 2, "a name, `=` and a regex"),
        ("paint.bnf --token colour=(", 2, "in the token `colour`"),
    ] {
        folder.check_error(&format!("generate {flags}"), status, words);
        folder.check_error(&format!("check {flags}"), status, words);
    }
    let ran = folder.run("compare let.bnf paint.bnf --token colour=red --assume weights");
    assert!(ran.err.contains("`weights`") && !ran.err.contains("`colour`"));
}

#[test]
fn export_writes_down_what_was_assumed() {
    let folder = folder();
    folder.out("export let.bnf --token identifier=[xy] -o let.rs");
    let module = folder.read("let.rs");
    for pinned in [
        "version = 2",
        "start = \"let\"",
        "skip_whitespace = true",
        "\"escapes\"",
        "identifier = \"[xy]\"",
    ] {
        assert!(module.contains(pinned), "{module}");
    }
    let ran = folder.run("generate let.rs -n 9 -s 1");
    let direct = folder.out("generate let.bnf --token identifier=[xy] -n 9 -s 1");
    assert_eq!(ran.out, direct);
    assert!(!ran.err.contains("no effect"), "{}", ran.err);
}

#[test]
fn export_writes_down_no_switch_that_would_change_the_language() {
    let mixed = "<sum> ::= <term> ( + <term> | - <term> )*\n<term> ::= n | ( <sum> )";
    let folder = Folder::with(&[("g.bnf", mixed)]);
    folder.out("export g.bnf -o g.rs");
    for grammar in ["g.bnf", "g.rs"] {
        assert!(accepts(&folder, grammar, "(n+n)-n"), "{grammar}");
    }
    assert!(!accepts(&folder, "g.bnf --assume groups", "(n+n)-n"));
    assert!(folder.out("sheet g.bnf --format markdown").contains(mixed));
}

#[test]
fn a_version_2_workbook_is_read_as_its_keys_say() {
    let folder = Folder::with(&[("w.toml", include_str!("../fixtures/version-2.toml"))]);
    assert_eq!(folder.out("test w.toml"), "2 passed, 0 failed\n");
    let ran = folder.run("test w.toml --assume spaces");
    assert!(ran.out.ends_with("0 passed, 2 failed\n"), "{}", ran.out);
}

#[test]
fn a_sheet_tells_students_what_a_token_matches() {
    let folder = folder();
    for format in ["markdown", "html", "moodle"] {
        let line = format!("sheet paint.bnf --token colour=red|blue -n 1 --format {format}");
        let sheet = folder.out(&line);
        assert!(sheet.contains("The token colour is any text that matches"));
        assert!(sheet.contains("::="), "{sheet}");
    }
}

#[test]
fn a_space_that_no_rule_allows_gets_a_hint() {
    let folder = Folder::with(&[
        ("g.bnf", "<s> ::= 'a' '=' 'b'"),
        ("spaced", "a = b"),
        ("wrong", "a=c"),
    ]);
    let hints = |text| {
        folder
            .run(&format!("parse g.bnf {text}"))
            .err
            .contains("`--skip-whitespace`")
    };
    assert!(hints("spaced"));
    assert!(!hints("wrong"));
}
