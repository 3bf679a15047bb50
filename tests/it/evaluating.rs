//! Types and values on the command line and in the library.

use gramlab::{Constraints, ErrorKind, Fails, Grammar};
use serde_json::{Value, json};

use crate::{Folder, json};

/// Sums and quotients of numbers and names, with no meaning of its own.
const SUMS: &str = "grammar Sums;
sum: sum '+' part | part;
part: part '/' atom | atom;
atom: NUMBER | NAME | '(' sum ')';
NUMBER: [0-9]+;
NAME: [a-z];
SPACE: [ \\n]+ -> skip;
";

const LESSON: &str = "version = 2
grammar = { path = 'Sums.g4' }
meaning = { language = 'math' }
constraints = { given = ['x = 4'] }
";

fn folder() -> Folder {
    let meant = format!("// @meaning math\n{SUMS}");
    Folder::with(&[
        ("Sums.g4", SUMS),
        ("Meant.g4", &meant),
        ("lesson.toml", LESSON),
    ])
}

#[test]
fn eval_gives_the_value_the_type_and_the_steps() {
    let folder = folder();
    let said = json(&folder.pipe("3 + 4 * 2\n", "eval math --format json").out);
    assert_eq!(said["value"], "11");
    assert_eq!(said["steps"], json!(["3 + 4 * 2", "3 + 8", "11"]));
    let name = said["type"].as_str().unwrap();
    assert_eq!(
        folder.out("eval math --text -7/2"),
        format!("-7/2 : {name}\n")
    );

    folder.write("text", "1 +\n  2 * 3\n");
    let steps = folder.out("eval math text --steps");
    assert_eq!(steps, format!("1 + 2 * 3\n1 + 6\n7 : {name}\n"));
}

#[test]
fn eval_takes_the_workbooks_declarations_unless_flags_give_some() {
    let folder = folder();
    assert!(folder.out("eval lesson.toml --text x+1").starts_with("5 :"));
    let out = folder.out("eval lesson.toml --text x+y --given x=1 --given y=1+1");
    assert!(out.starts_with("3 :"), "{out}");
}

#[test]
fn eval_locates_each_kind_of_error() {
    let folder = folder();
    let error = |text: &str, flags: &str| {
        let ran = folder.pipe(text, &format!("eval Meant.g4 --format json {flags}"));
        assert_eq!(ran.status, 1, "{ran:?}");
        let said = json(&ran.out);
        assert!(said["steps"].is_array());
        let own = &said["error"];
        json!([own["kind"], own["line"], own["column"], own["given"]])
    };
    assert_eq!(error("1 +\n+ 2", ""), json!(["syntax", 2, 1, null]));
    assert_eq!(error("1 +\n 2 / 0", ""), json!(["run", 2, 2, null]));
    assert_eq!(error("x", "--given x=1/0"), json!(["run", 1, 3, "x=1/0"]));

    folder.check_error("eval math --text 1+2/0", 1, "<text>:1:3");
    folder.check_error("eval math --text 1 --given x=1/0", 1, "<given>:1:3");
    folder.check_error("eval Sums.g4 --text 1", 2, "// @meaning");
}

#[test]
fn eval_says_when_steps_are_left_out() {
    let text = vec!["1"; 1_200].join("+");
    let said = json(&folder().pipe(&text, "eval math --format json").out);
    assert_eq!(said["cut"], true);
    assert_eq!(said["steps"].as_array().unwrap().last().unwrap(), "1200");
}

#[test]
fn check_names_the_meaning_and_reports_a_faulty_one() {
    let folder = folder();
    assert!(
        folder
            .out("check lesson.toml")
            .contains(", meaning `math`,")
    );
    assert_eq!(
        json(&folder.out("check Meant.g4 --format json"))["meaning"],
        "math"
    );

    folder.write("Odd.g4", format!("// @meaning maths\n{SUMS}"));
    folder.check_error("check Odd.g4", 2, "Odd.g4:1:1");
    assert_eq!(
        json(&folder.run("check Odd.g4 --format json").out)["ok"],
        false
    );
    folder.out("parse Odd.g4 --text 1");
}

#[test]
fn converting_keeps_the_meaning_and_normalizing_warns_of_its_loss() {
    let folder = folder();
    for notation in ["antlr", "ebnf", "bnf", "abnf", "lark", "yacc"] {
        folder.out(&format!("convert Meant.g4 --to {notation} -o converted"));
        let line = format!("eval converted --notation {notation} --text 12/(1+3)/2");
        assert!(folder.out(&line).starts_with("3/2 :"), "{notation}");
    }
    folder.write(
        "Typed.g4",
        "// @meaning math\n// @type my_sum=number\n// @type gone=number\nmy_sum: '1';",
    );
    let converted = folder.out("convert Typed.g4 --to abnf");
    assert!(converted.contains("; @type my-sum=number\n"), "{converted}");
    assert!(!converted.contains("gone"), "{converted}");

    for line in ["convert Meant.g4 --to grambler", "normalize Meant.g4"] {
        folder.check_error(line, 0, "the `@meaning` is lost");
        assert!(!folder.out(line).contains("@meaning"), "{line}");
    }
}

#[test]
fn the_library_evaluates_by_the_workbooks_meaning_from_any_start() {
    let folder = folder();
    let lesson = Grammar::open(folder.path().join("lesson.toml")).unwrap();
    let part = lesson.with_start("part").unwrap();
    let evaluation = part.evaluate("x / 6", &["x = 4"]).unwrap();
    assert_eq!(evaluation.value(), "2/3");
    assert_eq!(evaluation.steps()[0], "x / 6");

    let error = part.evaluate("1 + 2", &[]).unwrap_err();
    assert_eq!((error.kind(), error.matched()), (ErrorKind::Rejected, "1 "));
    let error = lesson.evaluate("1 + 2/0", &[]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Run);
    assert_eq!(error.position().unwrap().column, 5);
    let error = Grammar::new(SUMS).unwrap().evaluate("1", &[]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unusable);
}

/// What `eval` says of a line of `generate python --format jsonl`, with its declarations.
fn evaluated(folder: &Folder, item: &Value) -> Value {
    let mut line = "eval python --format json".to_owned();
    for declaration in item["given"].as_array().unwrap() {
        // The line is split at spaces, which Python's declarations can do without.
        line += &format!(
            " --given {}",
            declaration.as_str().unwrap().replace(' ', "")
        );
    }
    json(&folder.pipe(item["text"].as_str().unwrap(), &line).out)
}

#[test]
fn a_generated_text_comes_with_what_eval_says_of_it() {
    let folder = folder();
    for flags in ["--type int", "--fails type", "--fails run"] {
        let lines = folder.out(&format!("generate python -n 3 -s 1 --format jsonl {flags}"));
        for item in lines.lines().map(json) {
            let said = evaluated(&folder, &item);
            for field in ["type", "value", "error"] {
                assert_eq!(item[field], said[field], "{item}");
            }
            let kind = item["type"].as_str().or(item["error"]["kind"].as_str());
            assert!(flags.ends_with(kind.unwrap()), "{item}");
        }
    }
    let item = json(&folder.out("generate python -s 1 --format jsonl --syntax-only"));
    assert!(item.get("given").is_none() && item.get("value").is_none());
}

#[test]
fn a_pipe_gets_only_the_texts_and_debug_has_the_values() {
    let folder = folder();
    let line = "generate lesson.toml -s 1 --value -9..9";
    let item = json(&folder.out(&format!("{line} --format jsonl")));
    let ran = folder.run(&format!("{line} --debug"));
    assert_eq!(ran.out, format!("{}\n", item["text"].as_str().unwrap()));
    let value = format!("value: {}\n", item["value"].as_str().unwrap());
    assert!(
        ran.err.contains("given: x = 4\n") && ran.err.contains(&value),
        "{}",
        ran.err
    );
}

#[test]
fn the_librarys_generator_keeps_the_workbooks_meaning() {
    let folder = folder();
    let lesson = Grammar::open(folder.path().join("lesson.toml")).unwrap();
    let part = lesson.with_start("part").unwrap();
    let mut constraints = Constraints::default();
    let item = part.generator(&constraints).unwrap().generate(1).unwrap();
    let given = Vec::from_iter(item.given().iter().map(String::as_str));
    let evaluation = part.evaluate(item.text(), &given).unwrap();
    assert_eq!(item.value().as_deref(), Some(evaluation.value()));
    assert_eq!(item.type_name().as_deref(), Some(evaluation.type_name()));
    assert_eq!(item.error(), None);

    constraints.fails = Some(Fails::Run);
    let math = Grammar::builtin("math").unwrap();
    let item = math.generator(&constraints).unwrap().generate(1).unwrap();
    assert_eq!(item.error().map(|error| error.kind()), Some(ErrorKind::Run));
    assert_eq!(item.value(), None);
}

#[test]
fn the_library_tells_a_type_error_from_what_is_unsupported() {
    let python = Grammar::builtin("python").unwrap();
    let kind = |text| python.evaluate(text, &["s = 'a'"]).unwrap_err().kind();
    assert_eq!(kind("s + 1"), ErrorKind::Type);
    assert_eq!(kind("9 ** 9 ** 9"), ErrorKind::Unsupported);
}

#[test]
fn check_reports_a_faulty_formula() {
    let folder = folder();
    let formula = "language = 'math', formulas = { '□+□' = 'a +' }";
    folder.write("odd.toml", LESSON.replace("language = 'math'", formula));
    folder.check_error("check odd.toml", 2, "the formula of `□+□`");
}

#[cfg(unix)]
#[test]
fn a_terminal_shows_a_texts_value_dimmed_beside_it() -> crate::terminal::Fallible<()> {
    let folder = folder();
    let line = "generate lesson.toml -s 1";
    let text = folder.out(line).trim_end().to_owned();
    let arguments = Vec::from_iter(line.split(' '));
    let with_colour = [("NO_COLOR", "".as_ref())];
    let mut terminal =
        crate::terminal::Terminal::start_with(folder.path(), &arguments, &with_colour, 200, 5)?;
    terminal.wait_for(&[&format!("{text}  ⇒ "), "given x = 4"])?;
    let is_dim = |column: usize| {
        terminal
            .parser
            .screen()
            .cell(0, column as u16)
            .unwrap()
            .dim()
    };
    assert!(!is_dim(0) && is_dim(text.len() + 2));
    Ok(())
}
