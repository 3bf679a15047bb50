//! The expected readings are those of Grambler 0.26.

use crate::notation::Notation;
use crate::notation::tests::check_finding;
use crate::report::losses::warnings;
use crate::source::Budget;
use crate::testing::{check_language, load, notation, read_files};
use crate::transform::convert;

/// The grammar in another notation, and what was lost.
fn converted(name: &str, text: &str, to: Notation) -> (String, Vec<String>) {
    let recognizer = load(name, text);
    let rewritten = convert(&recognizer, to, &Budget::default()).unwrap();
    let losses = warnings(&rewritten).into_iter().map(|loss| loss.message);
    (
        to.write(&rewritten.document, "G", None).text,
        losses.collect(),
    )
}

#[test]
fn terminals_are_read_as_grambler_reads_them() {
    for (terminal, text, other) in [
        (r#"'\"'"#, r#"\""#, "\""),
        (r"'\\n'", "\n", r"\n"),
        (r"'\\\\x'", r"\\x", r"\x"),
        (r"'\\''", "'", r"\'"),
        (r"'\q\t'", "\\q\t", "q\t"),
        ("''a'", "'a", "a"),
        ("'''", "'", ""),
        (r#""a\\"b""#, r#"a\"b"#, r"a\"),
    ] {
        check_language(
            &load("g.grambler", &format!("s: {terminal};")),
            &[text],
            &[other],
        );
    }
}

#[test]
fn a_backslash_that_grambler_misreads_gets_a_warning() {
    let lenient = r"s: '\\' | ';' | '';";
    check_language(&load("g.grambler", lenient), &["\\", ";", ""], &["'"]);
    for (grammar, words) in [
        (lenient, "ends in a backslash"),
        (r"s: '\\t';", "starts an escape"),
    ] {
        let diagnostics = read_files(&[("g.grambler", grammar)]).diagnostics;
        assert!(
            diagnostics
                .iter()
                .any(|found| found.message.contains(words)),
            "{grammar}"
        );
    }
}

#[test]
fn a_class_has_the_escapes_of_java_strings() {
    let class = r#"class G extends Grammar { G() {
        addProduction("s", new String[]{"'\u00e9\uD83D\uDE00\101\477'"}); } }"#;
    check_language(&load("G.java", class), &["é😀A'7"], &[]);
}

#[test]
fn only_what_grambler_can_read_is_written() {
    let antlr = r"grammar G; é: '\\' | '\\n' | 'it\'s' | '\u2028';";
    let (text, _) = converted("G.g4", antlr, notation("grambler"));
    assert_eq!(
        text.trim_end(),
        r#"u00E9 : "[\\]" | "[\\]n" | 'it\'s' | "\x{2028}";"#
    );
    check_language(
        &load("g.grambler", &text),
        &["\\", r"\n", "it's", "\u{2028}"],
        &["\n"],
    );
}

#[test]
fn a_regex_from_a_class_is_escaped_for_a_file() {
    let class = |regex: &str| {
        format!(
            r#"class G extends Grammar {{ G() {{
                addProduction("s", new String[]{{"\"{regex}\""}}); }} }}"#
        )
    };
    let (text, _) = converted(
        "G.java",
        &class(r#"\"\n\\Q\"\\E\\\\"#),
        notation("grambler"),
    );
    assert_eq!(text.trim_end(), r#"s : "\x{22}\x{A}\Q\E\x{22}\Q\E\x{5C}";"#);
    let (text, _) = converted("G.java", &class(r"(?x)a#\nb"), notation("grambler"));
    assert_eq!(text.trim_end(), "s : 'ab';");
}

#[test]
fn a_pool_that_cannot_be_written_gets_a_warning() {
    let grammar = "s: n;\n// @pool n=1,*\nn: '1' | '2' | '*';";
    for target in [notation("grambler"), notation("ebnf")] {
        let (text, losses) = converted("g.grambler", grammar, target);
        assert!(!text.contains("@pool"), "{text}");
        assert!(losses[0].contains("`@pool` of `n` is lost"), "{losses:?}");
    }
    let (text, losses) = converted("g.grambler", grammar, notation("arrow"));
    assert!(text.contains("@pool") && !losses.concat().contains("@pool"));
}

#[test]
fn grambler_and_its_java_classes() {
    let class = r#"package p; // addProduction("no"
        public class G extends Grammar { public G() { super();
            addProduction("s", new String[]{"n", "'\\n'", "s"}, new String[]{"n"});
            addProduction("n", new String[]{"\"\\d+\""});
            addProduction("n", new String[]{"'\\''"}); } }"#;
    for recognizer in [
        load("G.java", class),
        load("g.grambler", r#"s: n '\n' s | n; n: "\d+"; n: '\'';"#),
    ] {
        check_language(&recognizer, &["12\n'"], &["12'", "٣"]);
    }
}

#[test]
fn common_slips_are_located_and_explained() {
    check_finding(
        "g.grambler",
        "s: 'a' \"b(?=c)\";",
        "Error 1:10 this regex uses lookahead",
    );
}
