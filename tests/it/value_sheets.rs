//! Sheets that ask what texts come to.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::{Folder, json};

const LANGUAGES: [&str; 5] = ["math", "logic", "python", "java", "bsl"];
const KINDS: [&str; 4] = ["value", "steps", "typed-tree", "choice"];

/// A folder whose `w.toml` keeps these texts of a built-in, and has these declarations.
fn keeping(language: &str, given: &[&str], texts: &[&str]) -> Folder {
    let source = Folder::with(&[]).out(&format!("grammars {language}"));
    let mut workbook = format!(
        "version = 2\n[grammar]\nsource = {}\n[constraints]\ngiven = {}\n",
        json!(source),
        json!(given)
    );
    for text in texts {
        workbook += &format!("[[expressions]]\ntext = {}\n", json!(text));
    }
    Folder::with(&[("w.toml", &workbook)])
}

fn pages(folder: &Folder, line: &str) -> Vec<Vec<Value>> {
    let sheet = json(&folder.out(&format!("sheet {line} --format json")));
    let students = sheet["students"].as_array().unwrap().iter();
    students
        .map(|own| own["exercises"].as_array().unwrap().clone())
        .collect()
}

/// The questions and the key of the kept texts.
fn written(folder: &Folder, kind: &str, ending: &str) -> (String, String) {
    folder.out(&format!("sheet w.toml --kept --kind {kind} -o s.{ending}"));
    let read = |stem| folder.read(&format!("{stem}.{ending}"));
    (read("s"), read("s-answers"))
}

/// With one layer of escapes taken off, as Moodle's XML reader does.
fn moodle(folder: &Folder, kind: &str) -> String {
    let xml = folder.out(&format!(
        "sheet w.toml --kept --kind {kind} --format moodle"
    ));
    quick_xml::escape::unescape(&xml).unwrap().into_owned()
}

#[test]
fn a_fresh_text_has_the_same_key_with_only_the_declarations_that_are_shown() {
    let folder = Folder::with(&[]);
    for (language, kind) in LANGUAGES.into_iter().zip(KINDS.into_iter().cycle()) {
        for exercise in &pages(&folder, &format!("{language} --kind {kind} -s 1 -n 3"))[0] {
            let given = exercise["given"].as_array().unwrap().iter();
            let given: Vec<&str> = given.map(|own| own.as_str().unwrap()).collect();
            let text = exercise["text"].as_str().unwrap();
            let evaluated = keeping(language, &given, &[]).pipe(text, "eval w.toml --format json");
            assert_eq!(json(&evaluated.out)["value"], exercise["value"], "{text}");
        }
    }
}

#[test]
fn a_page_has_shared_declarations_once_and_only_those_that_are_used() {
    let given = ["a = 2", "x = a + 1", "unused = 9", "y = 4"];
    let folder = keeping("python", &given, &["x * 2", "y - 1"]);
    for ending in ["md", "html", "tex"] {
        let (questions, _) = written(&folder, "value", ending);
        assert_eq!(questions.matches("Given").count(), 1, "{questions}");
        assert!(!questions.contains("given") && !questions.contains("unused"));
    }
    let page = &pages(&folder, "w.toml --kept --kind value")[0];
    assert_eq!(page[0]["given"], json!(["a = 2", "x = a + 1"]));
    assert!(
        written(&folder, "value", "csv")
            .0
            .contains("y - 1\ngiven y = 4")
    );
}

#[test]
fn the_key_of_steps_marks_what_is_reduced_and_the_room_hides_a_short_circuit() {
    let folder = keeping("python", &[], &["1 < 2 or 3 + 4 * 5 < 6"]);
    let (_, key) = written(&folder, "steps", "md");
    let steps = "`⟦1 < 2⟧ or 3 + 4 * 5 < 6`  \n\
        `⟦True or 3 + 4 * 5 < 6⟧`     skips `3 + 4 * 5 < 6`  \n`True`";
    assert!(key.contains(steps), "{key}");
    let lines = |folder: &Folder| written(folder, "steps", "html").0.matches("<hr>").count();
    let uncut = keeping("python", &[], &["2 < 1 or 3 + 4 * 5 < 6"]);
    assert_eq!(lines(&folder), lines(&uncut));
}

#[test]
fn only_a_typed_tree_has_values_and_one_type_is_not_asked_for() {
    let folder = keeping("math", &[], &["1+2*3"]);
    assert!(
        written(&folder, "typed-tree", "md")
            .1
            .contains("└─ □*□  6\n")
    );
    let plain = folder.out("sheet w.toml --kept --kind tree --format json");
    assert!(!plain.contains("\"value\""));
    assert!(!written(&folder, "value", "html").0.contains("Type"));
}

#[test]
fn a_question_does_not_give_away_that_its_text_fails() {
    let fails = keeping("python", &[], &["7 + 1 // 0"]);
    let runs = keeping("python", &[], &["7 + 1 // 2"]);
    for kind in &KINDS[..3] {
        let (questions, key) = written(&fails, kind, "html");
        let expected = written(&runs, kind, "html").0;
        assert_eq!(questions.replace("1 // 0", "1 // 2"), expected);
        assert!(key.contains("<strong>A run-time error</strong> at column 5: "));
    }
    for exercise in &pages(&fails, "java --kind value --fails type -s 1")[0] {
        assert_eq!(exercise["error"]["kind"], "type");
    }
}

#[test]
fn what_has_no_sure_key_is_an_error() {
    for (text, kind, words) in [
        ("x + 1", "value", "1, `x + 1`, has no sure key: "),
        ("9 ** 9 ** 9", "steps", "has no sure key"),
        (
            "1 + 2",
            "choice",
            "has the same value under every misreading",
        ),
        ("1 / 0", "choice", "fails, so it has no value to choose"),
    ] {
        let line = format!("sheet w.toml --kept --kind {kind}");
        keeping("python", &[], &[text]).check_error(&line, 2, words);
    }
    let folder = Folder::with(&[]);
    folder.check_error("sheet json --kind choice", 2, "has no meaning");
    folder.check_error(
        "sheet math --kind value --syntax-only",
        2,
        "only well formed",
    );
    folder.check_error("sheet math --kind choice --fails run", 2, "have a value");
}

#[test]
fn options_are_distinct_and_the_right_one_moves() {
    let folder = Folder::with(&[]);
    for language in ["math", "logic", "python"] {
        let mut letters = BTreeSet::new();
        for exercise in &pages(&folder, &format!("{language} --kind choice -s 2 -n 4"))[0] {
            let options = exercise["options"].as_array().unwrap();
            let values = BTreeSet::from_iter(options.iter().map(|own| own["value"].as_str()));
            assert!(values.len() == options.len() && options.len() > 1);
            for (letter, option) in ["a", "b", "c", "d", "e"].into_iter().zip(options) {
                let is_right = option["value"] == exercise["value"];
                assert_eq!(option["right"], is_right);
                assert_eq!(exercise["answer"] == letter, is_right);
                assert_eq!(option["feedback"].is_null(), is_right);
            }
            letters.insert(exercise["answer"].to_string());
        }
        assert!(letters.len() > 1, "{language}");
    }
}

#[test]
fn the_error_of_a_missed_short_circuit_is_shuffled_too() {
    let texts = Vec::from_iter((1..9).map(|number| format!("True or {number} / 0 > 1")));
    let folder = keeping(
        "python",
        &[],
        &Vec::from_iter(texts.iter().map(String::as_str)),
    );
    let page = &pages(&folder, "w.toml --kept --kind choice")[0];
    assert!(page.iter().any(|own| own["answer"] != page[0]["answer"]));
}

#[test]
fn each_page_of_formulas_has_both_truth_values() {
    for page in pages(
        &Folder::with(&[]),
        "logic --kind choice -s 3 -n 3 --students 4",
    ) {
        assert!(page.iter().any(|own| own["value"] != page[0]["value"]));
    }
}

#[test]
fn moodle_gives_a_wrong_option_its_feedback() {
    let xml = moodle(&keeping("bsl", &[], &["(- 9 3 2)"]), "choice");
    assert!(xml.contains("<code>8</code>") && xml.contains("combined from the right"));
    let xml = moodle(&keeping("math", &[], &["1+2*3"]), "choice");
    let option = |percent| {
        let start = format!("<answer fraction=\"{percent}\"");
        let (_, rest) = xml.split_once(&start).unwrap();
        rest.split_once("</answer>").unwrap().0
    };
    assert!(option(100).contains("<code>7</code>"));
    assert!(option(0).contains("<code>9</code>") && option(0).contains("Precedence is ignored"));
    assert!(option(0).contains("<code>(1+2)*3</code>"));
}

#[test]
fn moodle_takes_the_spellings_of_a_right_student() {
    for (language, text, field) in [
        ("python", "8 / 2", ":=4.0~=4.00~=4.}"),
        ("python", "2 + 2", ":=4}"),
        ("python", "'*#' + '}<'", r#":='\*\#\}&lt;'~="\*\#\}&lt;"}"#),
        ("python", "[1] + [2]", ":=[1, 2]~=[1,2]~"),
        ("python", "1 + 'a'", "~list~=type error~run-time error}"),
        ("java", "new int[] {1 + 1}", r"~={2\}~"),
        ("bsl", "(< 1 2)", r":=\#true~=\#t~=true}"),
        ("bsl", "(rest (list 1 2))", "~=(cons 2 empty)~=(list 2)"),
        ("math", "7/2", "<text>3.5</text>"),
    ] {
        let xml = moodle(&keeping(language, &[], &[text]), "value");
        assert!(xml.contains(field), "{xml}");
    }
}

#[test]
fn a_text_is_never_taken_for_an_embedded_answer() {
    let folder = keeping("python", &[], &["len('{1:SA:=a}')"]);
    assert!(!moodle(&folder, "value").contains("{1:SA:"));
    let line = "sheet w.toml --kept --kind value --format moodle";
    keeping("python", &[], &["'~' * 2"]).check_error(line, 0, "you mark 1 question yourself");
}
