//! `sheet`: which exercises a class gets, and how each format writes them.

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
    let folder = Folder::with(&[]);
    let math = gramlab::Grammar::builtin("math").unwrap();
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
        for exercise in &all {
            assert!(
                sheet.contains(&bare(text(exercise))),
                "{extension}: {exercise}"
            );
        }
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
            assert_eq!(exercise["answer"].as_bool(), Some(place.is_none()));
            assert_eq!(exercise["error"]["column"].as_u64(), place);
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

/// The path of each category in a Moodle file, and the names of the questions in it.
fn moodle_categories(xml: &str) -> Vec<(String, Vec<String>)> {
    let up_to_end = |rest: &str| {
        let text = rest.split_once("</text>").unwrap().0;
        quick_xml::escape::unescape(text).unwrap().into_owned()
    };
    let category = |rest: &str| {
        let names = rest.split("<name><text>").skip(1).map(up_to_end);
        (up_to_end(rest), names.collect())
    };
    xml.split("<category><text>")
        .skip(1)
        .map(category)
        .collect()
}

#[test]
fn moodle_has_a_category_for_each_exercise_number() {
    let xml = Folder::with(&[]).out("sheet math -n 2 --students 3 -s 1 --title T --format moodle");
    let category = |number: usize| {
        let names = (1..=3).map(|student| format!("Sheet {student}, exercise {number}"));
        (format!("$course$/top/T/Exercise {number}"), names.collect())
    };
    assert_eq!(moodle_categories(&xml), [category(1), category(2)]);
}

#[test]
fn a_title_is_one_whole_step_of_moodles_category_path() {
    let check = |title: &str, step: &str| {
        let xml =
            Folder::with(&[]).out(&format!("sheet math -n 1 --title={title} --format moodle"));
        let path = &moodle_categories(&xml)[0].0;
        assert_eq!(*path, format!("$course$/top/{step}/Exercise 1"));
    };
    check("a/b", "a//b");
    check("/a*/", " //a*// ");
    check("<expr>&lt;", "&lt;expr&gt;&amp;lt;");
    check("", "Exercises");
    check("top", "Top");
    check(&"é".repeat(300), &"é".repeat(255));
}

#[test]
fn all_text_in_a_moodle_question_is_kept_from_the_filters() {
    let folder = Folder::with(&[("g.g4", "s: '(y)' t; t: 'a' | 'b' t;")]);
    let guarded =
        regex::Regex::new(r#"^(<(p|pre)><span class="nolink">[^<]*</span></(p|pre)>|<br>)+$"#)
            .unwrap();
    for kind in ["tree", "text", "derive", "valid"] {
        let xml = folder.out(&format!(
            "sheet g.g4 -n 2 -s 1 --kind {kind} --format moodle"
        ));
        let texts: Vec<&str> = xml.split(r#"format="html"><text>"#).skip(1).collect();
        assert!(texts.len() >= 4, "{xml}");
        for rest in texts {
            let html = quick_xml::escape::unescape(rest.split_once("</text>").unwrap().0).unwrap();
            assert!(guarded.is_match(&html), "{html}");
        }
    }
}

#[test]
fn a_spreadsheet_keeps_texts_and_seeds_as_they_are() {
    let folder = Folder::with(&[
        ("g.g4", "s: '000111' | 'true' | '20E5' | '1/2' | 'abba';"),
        ("split.g4", "s: 'a;=1';"),
    ]);
    folder.out("sheet g.g4 --kind text -n 5 -s 1000000000000 -o s.csv");
    let key = folder.read("s-answers.csv");
    let rows: Vec<Vec<&str>> = key
        .lines()
        .skip(1)
        .map(|row| row.split(',').collect())
        .collect();
    let expected = BTreeSet::from(["'000111", "'true", "'20E5", "'1/2", "abba"]);
    for column in [2, 3] {
        assert_eq!(
            rows.iter().map(|row| row[column]).collect::<BTreeSet<_>>(),
            expected
        );
    }
    assert_eq!(rows[0][4], "'1000000000000");
    let sheet = folder.out("sheet split.g4 -n 1 --format csv");
    assert!(sheet.ends_with("1,1,\"a;=1\"\n"), "{sheet}");
}

#[test]
fn latex_sets_what_its_fonts_have() {
    let folder = Folder::with(&[("g.bnf", "<věta> ::= 'a ' <Łódź>\n<Łódź> ::= '€' | '⟨ξ⟩'")]);
    let ran = folder.run("sheet g.bnf --kind derive -n 2 --title č–’“” -o s.tex");
    assert!(ran.status == 0 && !ran.err.contains("pdfLaTeX"), "{ran:?}");
    let key = folder.read("s-answers.tex");
    for words in ["č", "{–}", "{’}", "{“}", "{”}", "Łódź", "a␣", "€", r"\xi"] {
        assert!(key.contains(words), "{words}: {key}");
    }
    assert!(!(key + &folder.read("s.tex")).contains("U+"));
}

#[test]
fn latex_warns_of_what_it_cannot_set_anywhere_in_the_document() {
    // The rule in the middle is named only by the key, as the grammar is too long to print.
    let filler: String = (0..40).map(|n| format!("<f{n}> ::= 'f'\n")).collect();
    let folder = Folder::with(&[
        ("plain.g4", "s: 'a' 'b';"),
        ("unused.g4", "s: 'a' 'b'; t: '語';"),
        (
            "long.bnf",
            &format!("<s> ::= 'a' <ж>\n<ж> ::= 'b'\n{filler}"),
        ),
    ]);
    let check = |line: &str, code: &str| {
        folder.check_error(
            &format!("sheet {line} -n 1"),
            0,
            &format!("cannot set {code},"),
        );
    };
    check("plain.g4 --title ħ -o s.tex", "U+0127");
    check("plain.g4 --title ħ -o s.html --answers k.tex", "U+0127");
    check("unused.g4 s -o s.tex", "U+8A9E");
    check("long.bnf s --kind derive -o s.tex", "U+0436");
}

#[test]
fn forest_output_says_what_it_needs_and_what_it_cannot_set() {
    let folder = Folder::with(&[("g.g4", "s: '語';")]);
    assert!(folder.out("parse --help").contains("amssymb"));
    let picture = folder.out("parse g.g4 --text 語 --format forest");
    let comments = picture.split_once(r"\begin").unwrap().0;
    for words in ["amssymb", "[T1]{fontenc}", "cannot set U+8A9E"] {
        assert!(comments.contains(words), "{picture}");
    }
}

#[test]
fn every_format_says_that_spaces_are_skipped_unless_the_grammar_shows_it() {
    let filler: String = (0..40).map(|n| format!("<f{n}> ::= 'f'\n")).collect();
    let folder = Folder::with(&[
        ("g.bnf", "<s> ::= 'let' 'y' '=' 'y'"),
        ("long.bnf", &format!("<s> ::= 'a' 'b'\n{filler}")),
        ("arrow.txt", "S -> a b"),
        ("lexer.g4", "s: 'a' 'b'; WS: ' ' -> skip;"),
    ]);
    for format in ["html", "latex", "markdown", "moodle", "csv", "json"] {
        let says_so = |arguments: &str| {
            let sheet = folder.out(&format!("sheet {arguments} -n 1 --format {format}"));
            // LaTeX escapes its spaces.
            sheet.replace('\\', "").contains("Spaces may stand between")
        };
        assert!(says_so("g.bnf"), "{format}");
        assert!(says_so("long.bnf s --skip-whitespace"), "{format}");
        assert!(!says_so("g.bnf --no-skip-whitespace"), "{format}");
        assert!(!says_so("arrow.txt --skip-whitespace"), "{format}");
        assert!(!says_so("lexer.g4 --skip-whitespace"), "{format}");
    }
}

#[test]
fn a_long_latex_title_wraps_beside_the_name() {
    let title = "w".repeat(40);
    let line = format!("sheet math -n 1 -s 1 --format latex --title {title}");
    let sheet = Folder::with(&[]).out(&line);
    assert!(sheet.contains(r"\parbox[b]{\dimexpr\linewidth-\wd\whose"));
    let heading = sheet.split(r"\sheetheading{").nth(1).unwrap();
    let (set_title, beside) = heading.split_once("}{").unwrap();
    let pieces: Vec<&str> = set_title.split("\\penalty500\n").collect();
    assert!(pieces.len() > 1 && pieces.concat() == title, "{set_title}");
    assert!(beside.starts_with(r"Name: \rule{45mm}{0.4pt}\quad Sheet 1}"));
}

/// A workbook with an ambiguous grammar, and constraints that name no rule of it.
fn with_kept(texts: &[&str]) -> Folder {
    let mut workbook = "version = 2\n[grammar]\nsource = 'E -> E + E | a | b | c'\n".to_owned();
    workbook += "[constraints]\ninclude = ['gone']\n";
    for text in texts {
        workbook += &format!("[[expressions]]\ntext = '{text}'\n");
    }
    Folder::with(&[("w.toml", &workbook)])
}

#[test]
fn kept_expressions_are_dealt_in_their_order_for_every_kind() {
    let folder = with_kept(&["c+a", "b", "a+b"]);
    let texts = |flags: &str| {
        let all = exercises(&folder, &format!("sheet w.toml --kept {flags}"));
        all.iter().map(text).collect::<Vec<_>>().join(" ")
    };
    for kind in ["tree", "text", "derive", "valid"] {
        assert_eq!(texts(&format!("--kind {kind}")), "c+a b a+b");
    }
    assert_eq!(texts("--students 2"), "c+a b a+b c+a b a+b");
    assert_eq!(texts("--students 2 -n 2"), "c+a b a+b c+a");
    assert_eq!(texts("-n 2"), "c+a b");
    folder.check_error("sheet w.toml --kept -n 2", 0, "only the first 2 of 3");
    folder.check_error("sheet w.toml --kept -n 4", 2, "only 3 kept");
    folder.check_error("sheet w.toml --kept --max-tokens 3", 2, "constraints");
    folder.check_error("sheet math --kept", 2, "no kept expressions");
}

#[test]
fn a_kept_text_gets_a_sure_key_or_stops_the_sheet() {
    let folder = with_kept(&["a+b+c", "a+"]);
    for kind in ["tree", "derive"] {
        let line = format!("sheet w.toml --kept --kind {kind} -o s.html");
        folder.check_error(&line, 2, "1, `a+b+c`, is ambiguous");
        folder.check_error(&line, 2, "2, `a+`, is rejected");
    }
    folder.check_error("sheet w.toml --kept --kind text -o s.html", 2, "rejected");
    assert!(!folder.path().join("s.html").exists());
    folder.check_error("sheet w.toml --kept --kind text -n 1", 0, "first tree");

    let line = "sheet w.toml --kept --kind valid";
    folder.check_error(line, 0, "its key is \"No\"");
    let all = exercises(&folder, line);
    assert!(all[0]["answer"] == true && all[1]["answer"] == false);
    assert!(all[1]["error"]["column"] == 3 && all[1]["seed"].is_null());
    with_kept(&["a"]).check_error(line, 0, "every answer is yes");
    with_kept(&[" "]).check_error(line, 2, "could not see");
}

#[test]
fn a_parse_tree_has_each_rule_and_an_empty_leaf() {
    let folder = Folder::with(&[("g.txt", "S -> a S b | eps")]);
    let line = "sheet g.txt --kind parse-tree -n 1 --min-tokens 2 --max-tokens 2 -s 1";
    let root = &exercises(&folder, line)[0]["answer"];
    let children = root["children"].as_array().unwrap();
    let labels: Vec<_> = children.iter().map(|child| &child["label"]).collect();
    assert_eq!(root["label"], "S");
    assert_eq!(labels, ["a", "S", "b"]);
    assert_eq!(children[1]["children"][0]["label"], "ε");
}

#[test]
fn a_low_share_of_near_misses_by_chance_is_not_blamed_on_the_grammar() {
    let ran = Folder::with(&[]).run("sheet math --kind valid -n 12 -s 1 --format json");
    assert_eq!(ran.out.matches(r#""answer":false"#).count(), 3);
    assert_eq!(ran.err, "");
}
