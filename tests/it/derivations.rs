//! `sheet --kind derive`: the key, and the room that a student gets for it.

use std::collections::BTreeSet;

use crate::{Folder, json};

/// Each production, as a head and a body whose symbols are parted by spaces. The first head starts.
type Productions = [(&'static str, &'static str)];

const SUMS: &Productions = &[
    ("E", "E + T"),
    ("E", "T"),
    ("T", "T * F"),
    ("T", "F"),
    ("F", "( E )"),
    ("F", "a"),
    ("F", "b"),
];
const BRACKETS: &Productions = &[("S", "( S ) S"), ("S", "")];
const OPTIONAL_ENDS: &Productions = &[
    ("S", "A c B"),
    ("A", "a A"),
    ("A", ""),
    ("B", "B b"),
    ("B", ""),
];

fn folder_with(productions: &Productions) -> Folder {
    let line = |(head, body): &(&str, &str)| {
        format!("{head} -> {}\n", if body.is_empty() { "ε" } else { body })
    };
    Folder::with(&[("g.txt", &productions.iter().map(line).collect::<String>())])
}

/// Each text of the sheet, with the forms of its key.
fn keys(folder: &Folder, arguments: &str) -> Vec<(String, Vec<String>)> {
    let sheet = json(&folder.out(&format!("sheet {arguments} --kind derive --format json")));
    let exercises = sheet["students"][0]["exercises"].as_array().unwrap();
    let key = |exercise: &serde_json::Value| {
        let text = exercise["text"].as_str().unwrap().to_owned();
        let forms = serde_json::from_value(exercise["answer"].clone()).unwrap();
        (text, forms)
    };
    exercises.iter().map(key).collect()
}

fn symbols(form: &str) -> Vec<&str> {
    form.split_whitespace()
        .filter(|symbol| *symbol != "ε")
        .collect()
}

/// Every form that one leftmost step makes of `form`.
fn successors<'a>(productions: &Productions, form: &[&'a str]) -> Vec<Vec<&'a str>> {
    let is_rule = |symbol: &&str| productions.iter().any(|(head, _)| head == symbol);
    let Some(at) = form.iter().position(is_rule) else {
        return Vec::new();
    };
    productions
        .iter()
        .filter(|(head, _)| *head == form[at])
        .map(|(_, body)| [&form[..at], &symbols(body), &form[at + 1..]].concat())
        .collect()
}

#[test]
fn a_key_goes_from_the_start_rule_to_the_text_by_leftmost_steps() {
    for productions in [SUMS, BRACKETS, OPTIONAL_ENDS] {
        let keys = keys(
            &folder_with(productions),
            "g.txt -n 20 --max-tokens 12 -s 1",
        );
        assert_eq!(keys.len(), 20);
        for (text, forms) in &keys {
            let forms: Vec<Vec<&str>> = forms.iter().map(|form| symbols(form)).collect();
            assert_eq!(forms[0], [productions[0].0]);
            for pair in forms.windows(2) {
                assert!(
                    successors(productions, &pair[0]).contains(&pair[1]),
                    "{pair:?}"
                );
            }
            assert_eq!(forms.last().unwrap().concat(), text.replace(' ', ""));
        }
    }
}

#[test]
fn a_key_is_written_in_the_grammars_own_terms() {
    let check = |name: &str, grammar: &str, forms: &[&str]| {
        let folder = Folder::with(&[(name, grammar)]);
        assert_eq!(keys(&folder, &format!("{name} -n 1 -s 1"))[0].1, forms);
    };
    check("g.txt", "S -> A A\nA -> ε", &["S", "A A", "A", "ε"]);
    check(
        "g.bnf",
        "<s> ::= 'a ' <t>\n<t> ::= 'b'",
        &["<s>", "a␣ <t>", "a␣ b"],
    );
    // A token of one text is that text, any other takes a step, and a group takes none.
    check(
        "g.g4",
        "s: (LET N) EOF; LET: 'let'; N: [7]; S: ' ' -> skip;",
        &["s", "let N", "let 7"],
    );
}

#[test]
fn a_text_with_two_leftmost_derivations_is_not_asked() {
    let folder = folder_with(&[("E", "E + E"), ("E", "a")]);
    let keys = keys(&folder, "g.txt -n 2 --max-tokens 7 -s 1");
    let texts: BTreeSet<String> = keys.iter().map(|(text, _)| text.replace(' ', "")).collect();
    assert_eq!(texts, ["a".to_owned(), "a+a".to_owned()].into());
    folder.check_error(
        "sheet g.txt --kind derive -n 3 --max-tokens 7 -s 1",
        2,
        "only 2",
    );
}

#[test]
fn the_room_for_an_answer_grows_with_its_key() {
    let folder = folder_with(SUMS);
    for tokens in [3, 7, 13] {
        let arguments = format!("g.txt -n 1 -s 1 --min-tokens {tokens} --max-tokens {tokens}");
        let steps = keys(&folder, &arguments)[0].1.len();
        let sheet = |format: &str| {
            folder.out(&format!(
                "sheet {arguments} --kind derive --format {format}"
            ))
        };
        let moodle = sheet("moodle");
        let response_lines = moodle.split("responsefieldlines>").nth(1).unwrap();
        let rooms = [
            sheet("html").matches("<hr>").count(),
            sheet("latex").matches(r"\answerline{").count(),
            response_lines.trim_end_matches("</").parse().unwrap(),
        ];
        for lines in rooms {
            assert!(
                (steps + 1..steps + 8).contains(&lines),
                "{steps} steps: {rooms:?}"
            );
        }
    }
}

#[test]
fn a_form_that_is_wider_than_the_page_gets_several_lines() {
    let folder = Folder::with(&[("g.g4", &format!("s: '{}' 'b';", "a".repeat(600)))]);
    let html = folder.out("sheet g.g4 -n 1 --kind derive");
    assert!(html.matches("<hr>").count() > 10 && html.contains("<li class=\"whole\""));
}

#[test]
fn each_students_printed_pages_have_their_number_in_the_margin() {
    let folder = folder_with(SUMS);
    folder.out("sheet g.txt --kind derive -n 1 -s 1 --students 2 -o s.html");
    for html in [folder.read("s.html"), folder.read("s-answers.html")] {
        for n in 1..=2 {
            let named = format!("section:nth-of-type({n}) {{ page: sheet{n} }}");
            let margin = format!("@page sheet{n} {{ @top-right {{ content: 'Sheet {n}'");
            assert!(html.contains(&named) && html.contains(&margin), "{html}");
        }
    }
}

#[test]
fn a_sheet_whose_room_overfills_a_page_gets_a_note() {
    let folder = folder_with(SUMS);
    let notes = |arguments: &str| {
        let ran = folder.run(&format!("sheet g.txt -s 1 --students 2 {arguments}"));
        assert_eq!(ran.status, 0, "{ran:?}");
        ran.err.matches("`--max-tokens`").count()
    };
    let long = "--kind derive -n 1 --min-tokens 31";
    assert_eq!(notes(&format!("{long} -o s.html --answers k.tex")), 1);
    assert_eq!(notes(&format!("{long} -o s.tex")), 1);
    assert_eq!(notes(&format!("{long} -o s.md --answers k.html")), 0);
    assert_eq!(notes("--kind derive -n 8 --max-tokens 5 -o s.html"), 1);
    assert_eq!(notes("--kind derive -n 2 --max-tokens 3 -o s.html"), 0);
    assert_eq!(notes("--kind valid -n 30 -o s.html"), 0);
}
