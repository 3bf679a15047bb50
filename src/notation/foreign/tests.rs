use crate::notation::tests::{check_finding, findings};
use crate::notation::{Options, read};
use crate::source::SourceFile;
use crate::testing::notation;

#[track_caller]
fn check_refused(name: &str, text: &str, title: &str) {
    check_finding(name, text, &format!("Error 1:1 this is {title}, which"));
}

#[test]
fn an_extension_is_enough() {
    for (name, title) in [
        ("g.pest", "a PEG for pest"),
        ("g.PEG", "a PEG"),
        ("g.pegjs", "a PEG for PEG.js or Peggy"),
        ("g.ohm", "a PEG for Ohm"),
        ("g.tatsu", "a PEG for TatSu"),
    ] {
        check_refused(name, "s = \"a\"", title);
    }
    check_refused("g.gram", "s: 'a' | 'b'", "a PEG for Python's pegen");
}

#[test]
fn so_is_the_content() {
    for (text, title) in [
        ("pair = { key ~ \":\" }\nkey = { \"k\" }", "a PEG for pest"),
        ("gap = _{ \" \" }", "a PEG for pest"),
        ("@@grammar :: G\ns = 'a' $ ;", "a PEG for TatSu"),
        ("G {\n  S = \"a\" | \"b\"\n}", "a PEG for Ohm"),
        ("s[int]: 'a' | 'b'", "a PEG for Python's pegen"),
        ("s: ','.item+\nitem: 'a'", "a PEG for Python's pegen"),
        ("s = w / \"b\"\nw = ~r\"a+\"", "a PEG for parsimonious"),
        ("s = d:[0-9] { return d; }", "a PEG for PEG.js or Peggy"),
        ("S <- 'a' S / 'b'", "a PEG"),
        ("s = !\"ab\" \"a\" / \"b\"", "a PEG"),
        ("s = [0-9]+ / \"b\"", "a PEG"),
        (
            "module.exports = grammar({ rules: { s: $ => 'a' } });",
            "a tree-sitter grammar",
        ),
    ] {
        check_refused("g.txt", text, title);
    }
}

#[test]
fn context_free_grammars_with_the_same_signs_are_read() {
    for (name, text) in [
        ("g.ebnf", "s = { \"a\" | \"~\" } ;"),
        ("g.ebnf", "s = \"a\" / \"!b\" ; (* !c *)"),
        ("g.txt", "s = \"a\" / 1*DIGIT ; not !this"),
        ("g.txt", "E -> E / E | !E | x <- E | n"),
        ("g.gram", "S -> a S | b"),
        ("g.g4", "s: ~'a' | 'b';"),
    ] {
        let found = findings(name, text);
        let is_error = |finding: &String| finding.starts_with("Error");
        assert!(!found.iter().any(is_error), "{found:?}");
    }
}

#[test]
fn a_notation_that_is_given_overrules_the_refusal() {
    let options = Options {
        notation: Some(notation("ebnf")),
        ..Options::default()
    };
    let file = SourceFile::grammar("g.pest", "s = { \"a\" }");
    assert!(read(file, &options, &Vec::new()).grammar.is_some());
}
