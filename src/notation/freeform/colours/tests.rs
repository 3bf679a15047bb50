//! Colours follow what the reader makes of a text.

use crate::notation::highlight::{Class, Highlighter, Syntax};
use crate::notation::{Habit, Options, Readers};
use crate::source::SourceFile;

fn syntax_under(name: &str, text: &str, options: Options) -> Syntax {
    let highlighter = Highlighter {
        notation: options.notation_of(&SourceFile::grammar(name, text)),
        file_name: name.to_owned(),
        options,
    };
    highlighter.syntax_of(text)
}

fn of_class<'t>(syntax: &Syntax, text: &'t str, wanted: Class) -> Vec<&'t str> {
    let pieces = syntax.pieces.iter().filter(|(_, class)| *class == wanted);
    pieces.map(|(bytes, _)| &text[bytes.clone()]).collect()
}

#[track_caller]
fn check(name: &str, text: &str, expected: &[(Class, &[&str])]) {
    let syntax = syntax_under(name, text, Options::default());
    for (class, pieces) in expected {
        assert_eq!(of_class(&syntax, text, *class), *pieces, "{class:?}");
    }
}

#[test]
fn bare_keywords_numbers_and_remarks() {
    let text =
        "1. <stmt> ⩴ while <test> do <stmt>   -- the loop\n  | skip\n2. <test> ⩴ <id> < <id>";
    check(
        "g.bnf",
        text,
        &[
            (Class::Head, &["<stmt>", "<test>"]),
            (Class::Defines, &["⩴", "⩴"]),
            (Class::Literal, &["while", "do", "skip", "<"]),
            (Class::Name, &["<test>", "<stmt>"]),
            (Class::Token, &["<id>", "<id>"]),
            (Class::Sign, &["|"]),
            (Class::Comment, &["1.", "-- the loop", "2."]),
        ],
    );
    let rules = syntax_under("g.bnf", text, Options::default()).rules;
    assert!(text[..rules[0].end].ends_with("| skip"));
}

#[test]
fn letters_side_by_side_are_symbols() {
    let expected: [(Class, &[&str]); 2] =
        [(Class::Name, &["S"]), (Class::Literal, &["a", "b", "c"])];
    check("g.txt", "S => aSb | c", &expected);
}

#[test]
fn only_the_grammar_of_a_page_has_colours() {
    let fenced = "# It's `a`\n\nSo: s = t\n```ebnf\ns = 'a', s | 'b' ;\n```\nThat's all.";
    let expected: [(Class, &[&str]); 2] =
        [(Class::Head, &["s"]), (Class::Literal, &["'a'", "'b'"])];
    check("g.md", fenced, &expected);
    let marked = "Sums\n\n&lt;s&gt; ::= n &lt;s&gt; | n\n";
    let name: &[&str] = &["&lt;s&gt;"];
    check("g.md", marked, &[(Class::Head, name), (Class::Name, name)]);
}

#[test]
fn colours_go_on_past_slips() {
    check(
        "g.bnf",
        "<s> ::= ( 'a' '+' <t>\n<t> 'b' | 'c'\n<t> ::= '-'",
        &[
            (Class::Head, &["<s>", "<t>"]),
            (Class::Literal, &["'a'", "'+'", "'b'", "'c'", "'-'"]),
        ],
    );
}

#[test]
fn switches_and_readers_change_the_colours_as_they_do_the_language() {
    let text = "S -> a S .\nS -> b .";
    let literals = |options| of_class(&syntax_under("g.txt", text, options), text, Class::Literal);
    assert_eq!(literals(Options::default()), ["a", "b"]);
    let switched = Options {
        switches: [(Habit::RuleEnds, false)].into(),
        ..Options::default()
    };
    let old = Options {
        readers: Readers::Version1,
        ..Options::default()
    };
    for options in [switched, old] {
        assert_eq!(literals(options), ["a", ".", "b", "."]);
    }
}

#[test]
fn a_text_that_is_being_typed_always_has_its_pieces_in_order() {
    let whole =
        "Größe:\n[1] <é> → “ü” <b c> { 0 | … | 9 } ε  # ß\n&lt;b c&gt; → &epsilon; /[ä]/ 3*(x)?\n";
    for name in ["g.txt", "g.md"] {
        for (cut, _) in whole.char_indices() {
            for text in [&whole[..cut], &whole[cut..]] {
                let mut end = 0;
                for (bytes, _) in syntax_under(name, text, Options::default()).pieces {
                    assert!(end <= bytes.start && text.get(bytes.clone()).is_some());
                    end = bytes.end;
                }
            }
        }
    }
}
