//! Each command, run as a user runs it.

use std::process::{Command, Stdio};

use serde_json::json;

use crate::{Folder, json};

const SUMS: &str = "sum: sum '+' N | N;\nN: [0-9]+;\n";

#[test]
fn without_a_terminal_the_workbench_points_to_generate() {
    Folder::with(&[]).check_error("", 2, "gramlab generate math");
}

#[test]
fn what_each_builtin_generates_it_parses() {
    let folder = Folder::with(&[]);
    let listed = folder.out("grammars");
    assert_eq!(listed.lines().count(), 10);
    for name in listed.lines().map(|line| line.split(' ').next().unwrap()) {
        let text = folder.out(&format!("generate {name} -s 3"));
        let parsed = folder.pipe(&text, &format!("parse {name} --format none"));
        assert_eq!(parsed.status, 0, "{name}: {text}");
        let checked = folder.run(&format!("check {name}"));
        assert!(!checked.err.contains("warning"), "{name}");
    }
}

#[test]
fn each_item_of_a_batch_has_a_seed_that_gives_it_alone() {
    let folder = Folder::with(&[]);
    let batch = folder.out("generate json -n 4 -s 1 --min-depth 4 --format jsonl");
    for item in batch.lines().map(json) {
        let seed = &item["seed"];
        let alone = folder.out(&format!(
            "generate json -s {seed} --min-depth 4 --format jsonl"
        ));
        assert_eq!(json(&alone), item);
        assert_eq!(item["warnings"], json!([]));
    }
}

#[test]
fn a_conflict_warns_and_under_strict_fails() {
    let folder = Folder::with(&[]);
    folder.check_error("generate math --max-depth 2", 0, "needs depth 3 or more");
    folder.check_error(
        "generate math --max-depth 2 --strict",
        1,
        "needs depth 3 or more",
    );
    folder.check_error("generate math --include facter", 2, "`factor`");
    folder.check_error("generate math --pool NUMBER=1,x", 2, "'x'");
}

#[test]
fn a_sheet_tells_a_conflict_once_and_its_other_remarks_too() {
    let folder = Folder::with(&[("g.txt", "S -> E | K\nE -> EE | a | b | c\nK -> k")]);
    let ran = folder.run("sheet g.txt -s 1 -n 6 --include E --include K");
    assert_eq!(ran.err.matches("warning:").count(), 1, "{}", ran.err);
    assert!(
        ran.err.contains("ambiguous texts were left out"),
        "{}",
        ran.err
    );
}

#[test]
fn debugging_goes_to_standard_error_or_a_file() {
    let folder = Folder::with(&[("g.g4", SUMS)]);
    let plain = folder.run("generate g.g4 -s 5");
    let debugged = folder.run("generate g.g4 -s 5 --debug");
    assert_eq!(plain.out, debugged.out);
    assert_eq!(plain.err, "");
    assert!(debugged.err.contains("sum →"), "{}", debugged.err);
    folder.out("generate g.g4 -s 5 --debug-out log");
    assert_eq!(folder.read("log"), debugged.err);
}

#[test]
fn a_closed_pipe_ends_a_batch_quietly() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_gramlab"));
    command
        .args(["generate", "math", "-n", "1000000000", "-s", "1"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(0));
    assert_eq!(output.stderr, b"");
}

#[test]
fn parse_gives_a_tree_or_the_place_of_the_fault() {
    let folder = Folder::with(&[("g.g4", SUMS)]);
    assert_eq!(
        folder.pipe("1+23\n", "parse g.g4 --format lisp").out,
        "(sum (sum 1) + 23)\n"
    );
    assert_eq!(folder.pipe("1+23\n", "parse g.g4 --exact").status, 1);
    let number = json!({"rule": "N", "span": [0, 1], "children": [{"text": "7", "span": [0, 1]}]});
    let tree = json!({"rule": "sum", "span": [0, 1], "children": [number]});
    assert_eq!(
        json(&folder.out("parse g.g4 --text 7 --format json")),
        json!({"accepted": true, "trees": "1", "tree": tree})
    );
    let rejected = folder.run("parse g.g4 --text 1++ --format json");
    let error = &json(&rejected.out)["error"];
    assert_eq!(rejected.status, 1);
    assert_eq!(error["column"], 3);
    assert_eq!(error["expected"], json!(["N"]));
    insta::assert_snapshot!(folder.out("parse g.g4 --text 1+2 --chart --format none"));
}

#[test]
fn files_open_as_they_were_saved() {
    let folder = Folder::with(&[]);
    let utf16 = |text: &str| {
        format!("\u{feff}{text}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>()
    };
    folder.write("wide.g4", utf16("s: 'é'\u{a0}'!';\r\n"));
    folder.write("old.g4", b"s:\t'\xe9' '!';\r");
    folder.write("wide.txt", utf16("é!\r\n"));
    folder.write("old.txt", b"\xe9!");
    for line in ["wide.g4 old.txt", "old.g4 wide.txt"] {
        assert_eq!(
            folder.out(&format!("parse {line} --format lisp")),
            "(s é !)\n"
        );
    }
}

#[test]
fn a_file_that_is_no_grammar_gets_one_message() {
    let parser = "parser grammar P; options { tokenVocab = L; } s: A;";
    let folder = Folder::with(&[
        ("empty.g4", ""),
        ("binary.g4", "\x7fELF\0\0\0\x01\0"),
        ("P.g4", parser),
    ]);
    for (file, words) in [
        ("empty.g4", "empty"),
        ("binary.g4", "binary"),
        (".", "folder"),
        ("P.g4", "L.g4"),
        ("no.g4", "no.g4"),
    ] {
        let ran = folder.run(&format!("check {file}"));
        assert_eq!(ran.status, 2, "{ran:?}");
        assert_eq!(ran.err.matches("error:").count(), 1, "{ran:?}");
        assert!(ran.err.contains(words), "{ran:?}");
    }
}

#[test]
fn an_output_never_replaces_an_input() {
    let folder = Folder::with(&[("g.g4", SUMS)]);
    folder.check_error("generate g.g4 -o ./g.g4", 2, "another input");
    assert_eq!(folder.read("g.g4"), SUMS);
}

#[test]
fn list_compare_convert_and_normalize() {
    let folder = Folder::with(&[("a.txt", "S -> aSb | SS | ε"), ("b.txt", "S -> aSb | ε")]);
    assert_eq!(folder.out("list b.txt -n 3"), "\nab\naabb\n");
    let compared = folder.run("compare a.txt b.txt");
    assert_eq!(compared.status, 1, "{compared:?}");
    assert!(compared.out.contains("abab"), "{compared:?}");
    folder.out("convert b.txt --to ebnf -o c.ebnf");
    folder.out("compare b.txt c.ebnf");
    assert_eq!(folder.run("normalize a.txt --check").status, 1);
    folder.out("normalize a.txt -o normal.txt");
    folder.out("normalize normal.txt --check");
}

#[test]
fn a_workbooks_tests_run_headless() {
    let workbook = include_str!("../fixtures/version-1.toml");
    let folder = Folder::with(&[
        ("good.toml", workbook),
        ("bad.toml", &workbook.replace("12+x", "<1>")),
    ]);
    folder.out("test good.toml");
    let ran = folder.run("test bad.toml --junit report.xml");
    assert_eq!(ran.status, 1);
    assert!(ran.out.contains(": should "), "{}", ran.out);
    let report = folder.read("report.xml");
    assert!(report.contains(r#"tests="3""#), "{report}");
    assert!(report.contains(r#"failures="1""#), "{report}");
    assert!(!report.contains("<1>"), "{report}");
}

#[test]
fn the_repl_answers_each_line() {
    let ran = Folder::with(&[("g.g4", SUMS)]).pipe(
        "1+2\n1+\n:start N\n:generate 4\n:reload\n:nothing\n",
        "repl g.g4",
    );
    insta::assert_snapshot!(ran.out);
    assert!(ran.err.contains("`:nothing` is not a command"), "{ran:?}");
}

#[test]
fn help_version_and_completions() {
    let folder = Folder::with(&[]);
    assert_eq!(
        folder.out("--version"),
        concat!("gramlab ", env!("CARGO_PKG_VERSION"), "\n")
    );
    assert!(folder.out("completions bash").contains("--max-repetitions"));
    let commands =
        "generate parse check list compare normalize convert sheet test export repl grammars";
    for command in commands.split(' ') {
        let help = folder.out(&format!("{command} --help"));
        assert!(help.contains("Example"), "{command}");
    }
}

#[test]
fn a_conversion_that_fails_points_into_the_file() {
    let folder = Folder::with(&[("calc.y", "%token NUM\n%%\ne: NUM;\n")]);
    let refused = folder.run("convert calc.y --to jflap");
    let place = "terminal `NUM`\n --> calc.y:1:8";
    assert!(refused.err.contains(place), "{}", refused.err);
}

#[test]
fn a_keyword_in_the_wrong_place_is_named_whole() {
    let folder = Folder::with(&[("g.txt", "S -> if b then S | if b then S else S | a")]);
    let error = folder.pipe("if b then else", "parse g.txt").err;
    assert!(error.contains("unexpected 'else'"), "{error}");
}
