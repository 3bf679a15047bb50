use crate::notation::detect::detect;
use crate::notation::tests::{check_finding, findings};
use crate::notation::{Options, listing};
use crate::report::losses::warnings;
use crate::source::{Budget, SourceFile};
use crate::testing::{check_language, load, notation};
use crate::transform::convert;

/// A file with each production, such as `S>aS`, on a line of its own after the first.
fn file(productions: &str) -> String {
    let production = |written: &str| {
        let (left, right) = written.split_once('>').unwrap();
        format!("<production><left>{left}</left><right>{right}</right></production>\n")
    };
    let productions: String = productions.split(',').map(production).collect();
    format!("<?xml version=\"1.0\"?><structure><type>grammar</type>\n{productions}</structure>")
}

/// The converted file and what is lost, or the refusal.
fn converted(name: &str, grammar: &str) -> Result<(String, Vec<String>), String> {
    let jflap = notation("jflap");
    let source = load(name, grammar);
    let rewritten = convert(&source, jflap, &Budget::default()).map_err(|error| error.message)?;
    let losses = warnings(&rewritten).into_iter().map(|own| own.message);
    let text = jflap.write(&rewritten.document, "g", None).text;
    Ok((text, losses.collect()))
}

#[test]
fn each_character_is_a_symbol_and_the_first_variable_starts() {
    let text = file("T>&lt;TU&#62;,T>,U>λ,U>id,S>TT");
    assert_eq!(findings("g.jff", &text), [""; 0]);
    let accepted = ["", "<>", "<<id>id>"];
    check_language(&load("g.jff", &text), &accepted, &["<><>", "< >"]);
}

#[test]
fn places_are_those_in_the_xml() {
    let recognizer = load("g.jff", &file("S>é&amp;S,S><![CDATA[<]]>"));
    let grammar = &recognizer.grammar;
    let mut written = Vec::new();
    let start = grammar.rule(recognizer.cfg.start);
    start.walk(|expr| written.push(grammar.sources.slice(expr.span)));
    assert_eq!(written, ["é", "&amp;", "S", "<"]);
}

#[test]
fn a_variable_with_no_production_has_no_text() {
    let text = file("S>aB,S>c");
    check_finding("g.jff", &text, "Warning 2:35 `B` has no production");
    check_language(&load("g.jff", &text), &["c"], &["a", "aB"]);
}

#[test]
fn what_may_be_meant_otherwise_gets_a_warning() {
    check_finding("g.jff", &file("S>a|b"), "Warning 2:35 `|` is a terminal");
    check_finding("g.jff", &file("S>a b"), "Warning 2:35 a space is a");
    check_finding("g.jff", &file("S>ε"), "Warning 2:34 `ε` is read as");
}

#[test]
fn all_but_a_context_free_grammar_is_refused_as_what_it_is() {
    for (kind, what) in [
        ("fa", "a finite automaton"),
        ("pda", "a pushdown automaton"),
        ("turing", "a Turing machine"),
        ("re", "a regular expression"),
        ("lsystem", "an L-system"),
    ] {
        let text = format!("<structure><type>{kind}</type><state/></structure>");
        let error = format!("Error 1:12 this JFLAP file holds {what}");
        check_finding("g.xml", &text, &error);
    }
    for left in ["aS", "SS", "s", ""] {
        let text = file(&format!("S>a,{left}>b"));
        check_finding(
            "g.jff",
            &text,
            "Error 3:13 this grammar is not context-free",
        );
    }
}

#[test]
fn broken_xml_is_an_error_at_its_place() {
    for (text, place) in [
        ("<structure>\n<type>grammar</kind>", "2:14"),
        ("<structure><type>grammar</type>\n<production>", "2:1"),
        ("<html></html>", "1:1"),
        (&file("S>&nbsp;"), "2:34"),
        (&file("S>a</right><right>b"), "2:43"),
    ] {
        check_finding("g.jff", text, &format!("Error {place} this is not the XML"));
    }
}

#[test]
fn it_is_known_by_its_content() {
    let name_of = |text: &str| detect(&SourceFile::grammar("g.txt", text)).name;
    assert_eq!(name_of(&file("S>a")), "jflap");
    assert_eq!(name_of("<structure> ::= <type> \"x\""), "bnf");
}

#[test]
fn a_listing_has_arrows() {
    let recognizer = load("g.jff", &file("S>aSB,B>|,S>,B>C"));
    let listed = listing(&recognizer.grammar, &Options::default(), 2);
    assert_eq!(listed.as_deref(), Some("S -> a S B | ε\nB -> '|' | C"));
    assert_eq!(listing(&recognizer.grammar, &Options::default(), 1), None);
}

#[test]
fn a_conversion_renames_variables_and_says_what_is_lost() {
    let (text, losses) = converted("g.txt", "sum -> sum '<' S | S\nS -> 'id' | ε").unwrap();
    assert!(text.contains("<right>A&lt;S</right>"), "{text}");
    check_language(&load("g.jff", &text), &["id<id", "<"], &["id < id"]);
    assert!(losses[0].contains("several terminals"), "{losses:?}");
    assert!(losses[1].contains("skips no spaces"), "{losses:?}");

    let (text, losses) = converted("g.abnf", "s = \"k\"").unwrap();
    check_language(&load("g.jff", &text), &["k"], &["K"]);
    assert!(losses[0].contains("capitals"), "{losses:?}");
}

#[test]
fn what_jflap_cannot_have_is_refused() {
    let refusal = converted("g.abnf", "s = %s\"aB\"").unwrap_err();
    assert!(refusal.contains("terminal `aB`"), "{refusal}");
    let chain = |rules: usize| {
        let links = (1..rules).map(|at| format!("r{at} = \"+\" r{}\n", at + 1));
        links.collect::<String>() + &format!("r{rules} = \"-\"")
    };
    let (text, _) = converted("g.abnf", &chain(26)).unwrap();
    check_language(&load("g.jff", &text), &[&("+".repeat(25) + "-")], &["+-"]);
    let refusal = converted("g.abnf", &chain(27)).unwrap_err();
    assert!(refusal.contains("needs 27"), "{refusal}");
}
