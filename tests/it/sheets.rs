use std::collections::BTreeSet;

use serde_json::Value;

use crate::{Folder, json};

const CLASS: &str = "sheet math --min-tokens 7 --max-tokens 7 -n 5 --students 30 -s 1";

fn exercises(folder: &Folder, line: &str) -> Vec<Value> {
    let sheet = json(&folder.out(&format!("{line} --format json")));
    let students = sheet["students"].as_array().unwrap();
    students
        .iter()
        .flat_map(|student| student["exercises"].as_array().unwrap().clone())
        .collect()
}

fn text(exercise: &Value) -> &str {
    exercise["text"].as_str().unwrap()
}

#[test]
fn a_class_gets_the_same_distinct_exercises_in_every_format() {
    let (folder, math) = (
        Folder::with(&[]),
        gramlab::Grammar::builtin("math").unwrap(),
    );
    let all = exercises(&folder, CLASS);
    assert_eq!(all.iter().map(text).collect::<BTreeSet<_>>().len(), 150);
    for exercise in &all {
        let lisp = math.parse(text(exercise)).unwrap().to_string();
        let words = lisp
            .split(' ')
            .filter(|word| !["(expr", "(term", "(factor"].contains(word));
        assert_eq!(words.count(), 7, "{lisp}");
    }
    let bare = |text: &str| text.replace(|c: char| c.is_whitespace() || "\\{}~".contains(c), "");
    for extension in ["html", "md", "tex", "xml", "csv"] {
        folder.out(&format!("{CLASS} -o sheet.{extension}"));
        let sheet = bare(&folder.read(&format!("sheet.{extension}")));
        all.iter().for_each(|exercise| {
            assert!(
                sheet.contains(&bare(text(exercise))),
                "{extension}: {exercise}"
            )
        });
    }
    assert_eq!(
        folder.read("sheet-answers.html").matches("<svg").count(),
        150
    );
    assert_eq!(folder.read("sheet.html").matches("<svg").count(), 0);
}

#[test]
fn the_key_of_a_validity_sheet_is_the_recognizers_verdict() {
    for name in ["math", "logic", "json", "lambda"] {
        let grammar = gramlab::Grammar::builtin(name).unwrap();
        let all = exercises(
            &Folder::with(&[]),
            &format!("sheet {name} --kind valid -n 10 --students 4 -s 1"),
        );
        let mut rejected = 0;
        for exercise in &all {
            let place = grammar
                .parse(text(exercise))
                .err()
                .map(|error| error.position().unwrap().column as u64);
            assert_eq!(
                (
                    exercise["answer"].as_bool(),
                    exercise["error"]["column"].as_u64()
                ),
                (Some(place.is_none()), place)
            );
            rejected += usize::from(place.is_some());
        }
        assert!((14..=26).contains(&rejected), "{name}: {rejected}");
    }
}

#[test]
fn ambiguous_texts_are_left_out_and_too_few_are_counted() {
    let folder = Folder::with(&[("g.txt", "E -> E + E | a | b")]);
    folder.check_error("sheet g.txt --max-tokens 5 -n 6 -s 1", 0, "ambiguous");
    let all = exercises(&folder, "sheet g.txt --max-tokens 5 -n 6 -s 1");
    assert_eq!(
        all.iter().map(text).collect::<BTreeSet<_>>(),
        ["a", "b", "a+a", "a+b", "b+a", "b+b"].into()
    );
    folder.check_error("sheet g.txt --max-tokens 5 -n 7 -s 1", 2, "only 6");
}

#[test]
fn texts_that_differ_only_in_spacing_are_one_exercise() {
    let folder = Folder::with(&[(
        "g.bnf",
        "<s> ::= <n> <gap> '+' <gap> <n>\n<gap> ::= '' | ' '\n<n> ::= '1' | '2'",
    )]);
    let all = exercises(&folder, "sheet g.bnf --kind text -n 4 -s 1");
    assert_eq!(
        all.iter()
            .map(|own| text(own).replace(' ', ""))
            .collect::<BTreeSet<_>>()
            .len(),
        4
    );
    folder.check_error("sheet g.bnf --kind text -n 5 -s 1", 2, "only 4");
}

#[test]
fn moodle_marks_a_text_only_under_a_rule_that_settles_its_spacing() {
    let sheet = |grammar: &str| {
        Folder::with(&[("g.g4", grammar)]).out("sheet g.g4 --kind text -n 1 --format moodle")
    };
    let check = |grammar: &str, words: [&str; 2]| {
        let sheet = sheet(grammar);
        assert!(words.iter().all(|words| sheet.contains(words)), "{sheet}");
    };
    check(
        "s: t ' '? '+' t; t: [a];",
        ["Leave out all spaces", "<text>a+a</text>"],
    );
    check(
        "s: 'let' W '='; W: [a-z]+; S: ' ' -> skip;",
        ["Put one space", " =</text>"],
    );
    check("s: t ' ' t '.'; t: [ab];", ["essay", "graderinfo"]);
}

#[test]
fn text_stays_text() {
    let folder = Folder::with(&[("g.g4", r"s: '=<u>&]]>' t; t: '*\\end{x}$%_```|' '#';")]);
    let key = |extension: &str| {
        folder.out(&format!(
            "sheet g.g4 -n 1 -s 1 --kind text -o s.{extension} --answers key.{extension}"
        ));
        folder.read(&format!("key.{extension}"))
    };
    assert!(key("html").contains(r"<pre>=&lt;u&gt;&amp;]]&gt;*\end{x}$%_```|#</pre>"));
    assert!(key("xml").contains(r"<text>=&lt;u&gt;&amp;]]&gt;\*\end{x}$%_```|#</text>"));
    assert!(key("md").contains("\n````\n=<u>&]]>*\\end{x}$%_```|#\n````"));
    assert!(key("csv").contains(r",'=<u>&]]>*\end{x}$%_```|#,"));
    assert!(
        key("tex").contains(
            r"{*}\symbol{92}end\symbol{123}x\symbol{125}\symbol{36}\symbol{37}\symbol{95}"
        )
    );
}
