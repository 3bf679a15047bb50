//! The verdicts here are those that Lark 1.3.1 gives with its dynamic lexer.

use crate::notation::detect::detect;
use crate::notation::highlight::{Class, Highlighter};
use crate::notation::tests::{check_finding, findings};
use crate::notation::{Notation, Options, listing};
use crate::source::{Budget, SourceFile};
use crate::testing::{check_language, load, load_files, notation, read_files, tree};
use crate::transform::convert;
use crate::tree::{Abstraction, Shape};

#[track_caller]
fn check(grammar: &str, accepted: &[&str], rejected: &[&str]) {
    let recognizer = load("g.lark", grammar);
    check_language(&recognizer, accepted, rejected);
    let written = as_lark("g.lark", grammar);
    check_language(&load("g.lark", &written), accepted, rejected);
}

fn as_lark(name: &str, grammar: &str) -> String {
    let recognizer = load(name, grammar);
    let lark = notation("lark");
    let rewritten = convert(&recognizer, lark, &Budget::default()).unwrap();
    lark.write(&rewritten.document, "G", None).text
}

#[test]
fn lines_continue_with_a_bar_or_a_backslash() {
    let grammar =
        "other: \"z\"\n?start: \"a\" \\\n \"b\" // c\n\n # d\n | (\"e\"\n | \"f\") -> g\n |";
    check(grammar, &["ab", "e", "f", ""], &["a", "z"]);
}

#[test]
fn a_terminal_takes_only_its_first_match() {
    check(
        "start: N N\nN: /[0-9]+/\n%ignore \" \"",
        &["1 2", " 12  3 "],
        &["12", "1"],
    );
    check("start: /a|ab/ \"c\"", &["ac"], &["abc"]);
}

#[test]
fn a_terminal_is_joined_as_lark_joins_it() {
    check(
        "start: T \"=\"?\"!\"\nT: \"<\" | \"<=\"",
        &["<==!", "<!"],
        &["<===!"],
    );
    check("start: T \"b\"\nT: \"a\" | \"ab\"", &["abb"], &["ab"]);
    check("start: T\nT: /a|b/ \"c\"", &["a", "bc"], &["ac"]);
    // Both have the same widths, so the longer regex comes first.
    check("start: T \"b\"\nT: /a+/ | /[ab]+/", &[], &["ab"]);
    check("start: T \"b\"\nT: /[ab]+/ | /a+(?:)(?:)/", &["ab"], &[]);
    check(
        "start: T\nT: (\"a\"..\"c\")~2..3 [\"x\"i]",
        &["ab", "abcX"],
        &["a", "abca"],
    );
}

#[test]
fn escapes_are_worked_out_twice() {
    check(r#"start: "\d\\\"\x41\u00e9\t""#, &["\\d\\\"Aé\t"], &[]);
    check(r#"start: /\x2e\/\"\\n/"#, &["z/\"\\n"], &[]);
    check(r#"start: "\x2b".."\x2d""#, &["+", ",", "-"], &["."]);
    check("start: / a # one\n \\ b /x", &["a b"], &["ab"]);
}

#[test]
fn lookarounds_see_the_whole_text() {
    check("start: (\"a\" | \"b\") /(?<!a)c/", &["bc"], &["ac"]);
    check(
        "start: /if\\b/ /[a-z]+/\n%ignore \" \"",
        &["if x"],
        &["ifx"],
    );
    check("start: /a(?=bc)/ /b./", &["abc"], &["abd"]);
}

#[test]
fn common_terminals_are_imported() {
    let grammar = "start: (N | ESCAPED_STRING | CNAME)+\n%import common.SIGNED_NUMBER -> N\n\
                   %import common (WS, CNAME, ESCAPED_STRING, C_COMMENT)\n\
                   %ignore WS\n%ignore C_COMMENT";
    check(
        grammar,
        &["-1.e+5 /* \n */ .5", r#""a\"\\" _x1"#],
        &["\"a\nb\"", r#""\""#, "."],
    );
    let key = "start: KEY\nKEY: ESCAPED_STRING \":\"\n%import common.ESCAPED_STRING";
    check(key, &[r#""a":"#, r#""a"b":"#], &[r#""a\":"#]);
}

#[test]
fn an_override_reaches_imported_rules_but_not_terminals() {
    let part = "pair: ITEM sign ITEM\nsign: \"=\"\nITEM: D+\nD: \"0\"\n%ignore \" \"";
    let load_with = |more: &str| {
        let main = format!("start: pair\n%import .part (pair, sign, D)\n{more}");
        load_files(&[("g.lark", &main), ("part.lark", part)], None)
    };
    assert_eq!(
        tree(&load_with(""), "0=0").lisp(),
        "(start (pair (part__ITEM 0) (sign =) (part__ITEM 0)))"
    );
    let overridden = load_with("%override sign: \":\"\n%override D: \"1\"");
    check_language(&overridden, &["0:00"], &["0=0", "1:1", "0 :0"]);
    let extended = load_with("%extend sign: \":\"\n%extend D: \"1\"");
    check_language(&extended, &["0:01", "1=0"], &["2=0"]);
}

#[test]
fn imports_in_a_circle_are_an_error() {
    let files = [("g.lark", "%import .a.x"), ("a.lark", "%import .a.x")];
    assert_eq!(
        read_files(&files).diagnostics[0].message,
        "`a.lark` imports itself"
    );
}

#[test]
fn templates_take_terminals_rules_and_templates() {
    let grammar = "start: twice{list, \"a\"}\ntwice{f, x}: f{x, \",\"} \";\" f{f{x, /-/}, \"+\"}\n\
                   list{x, sep}: x (sep x)*";
    check(grammar, &["a,a;a-a+a", "a;a"], &["a-a;a", "a;a,a"]);
}

#[test]
fn each_count_has_one_tree() {
    for (least, most) in [(0, 0), (2, 2), (1, 4), (0, 9), (3, 18), (2, 40)] {
        let recognizer = load("g.lark", &format!("start: \"a\" ~ {least}..{most}"));
        for count in 0..50 {
            let text = "a".repeat(count);
            let verdict = recognizer.parse(&text, &Budget::default()).unwrap();
            assert_eq!(verdict.is_ok(), (least..=most).contains(&count));
            assert!(!verdict.is_ok_and(|parse| parse.is_ambiguous()));
        }
    }
}

#[test]
fn a_priority_chooses_the_first_tree() {
    for (priority, first) in [("", "(start (a x))"), (".2", "(start (b x))")] {
        let grammar = format!("start: a | b\na: \"x\"\nb{priority}: \"x\"");
        assert_eq!(tree(&load("g.lark", &grammar), "x").lisp(), first);
    }
}

#[test]
fn an_underscore_merges_a_rule_into_its_parent() {
    let grammar =
        "start: \"[\" _items \"]\" _END\n_items: N | _items \",\" N\nN: /[0-9]/\n_END: /e+/";
    let recognizer = load("g.lark", grammar);
    let concrete = tree(&recognizer, "[1,2,3]ee");
    let drawn = Abstraction::new(&recognizer.grammar, &[]).apply(&concrete);
    assert_eq!(drawn.label(0), "[□,□,□]ee");
}

#[test]
fn a_declared_terminal_is_a_token() {
    let grammar = "start: _IN OUT\n%declare _IN OUT\n// @token OUT = <+";
    check_language(&load("g.lark", grammar), &["_IN<<"], &["<"]);
    check_finding("g.lark", grammar, "Warning 1:8 `_IN` has no rule");
}

#[test]
fn slips_are_reported_where_they_are() {
    for (grammar, finding) in [
        ("start: 'a'", "Error 1:8 unexpected `'`"),
        ("start: (\"a\"\n \"b\")", "Error 1:8 this `(` is not closed"),
        (
            "start: \"a\"\n \"b\"",
            "Error 2:2 expected the name of a rule",
        ),
        ("start: fooBar", "Error 1:8 Lark does not allow the name"),
        ("start: \"\"", "Error 1:8 Lark does not allow an empty"),
        (
            "start: /(a)\\1/",
            "Error 1:12 this regex uses a back-reference",
        ),
        ("start: /a[z-a]/i", "Error 1:11 bad regex: this range runs"),
        (
            "start: A\nA: b\nb: \"x\"",
            "Error 2:4 a terminal cannot use a rule",
        ),
        (
            "start: A\nA: \"x\" A?",
            "Error 2:8 the terminal `A` is a part of",
        ),
        ("start: A\nA: B", "Error 2:4 `B` is not defined"),
        ("start: \"a\"\n%ignore WS", "Error 2:9 `WS` is not defined"),
        (
            "start: \"a\"\nstart: \"b\"",
            "Error 2:1 `start` is defined twice",
        ),
        (
            "%extend start: \"a\"\nb: \"b\"",
            "Error 1:9 there is no earlier",
        ),
        (
            "start: \"a\"\n%import common.INTT",
            "Error 2:16 `common` has no `INTT`",
        ),
        (
            "start: X\n%import python.X",
            "Error 2:1 cannot read the imported",
        ),
        ("start: f\nf{x}: x", "Error 1:8 `f` takes 1 argument"),
        ("start: /a*/", "Warning 1:8 Lark refuses a terminal"),
        ("start: \"a\"\nB: /(b)\\1/", "Warning 2:8 `B` is not used"),
    ] {
        check_finding("g.lark", grammar, finding);
    }
}

#[test]
fn what_would_grow_without_end_is_past_a_limit() {
    let chain = |parts: usize| {
        let step = |at: usize| format!("A{at}: {}\n", format!("A{} ", at + 1).repeat(parts));
        let length = if parts == 1 { 5000 } else { 60 };
        let steps: String = (0..length).map(step).collect();
        format!("start: A0\n{steps}A{length}: \"a\"")
    };
    for grammar in [
        chain(1),
        chain(2),
        "start: f{\"a\"}\nf{x}: x | f{f{x}}".to_owned(),
        format!("start: {}", "(".repeat(100_000)),
        format!("start: /{}/", "(?=".repeat(100_000)),
        format!(
            "start: {}\"a\"{}",
            "(".repeat(9),
            ")~1..4000000000".repeat(9)
        ),
    ] {
        let found = findings("g.lark", &grammar);
        assert!(found[0].contains("past the limit"), "{found:?}");
    }
}

#[test]
fn a_lark_file_is_known_by_its_text() {
    for (text, is_lark) in [
        ("a: B\n%import common.INT -> B", true),
        ("a: /[0-9]+/ \"x\"", true),
        ("start: \"a\" start?", true),
        ("a: \"b\" a | \"c\"", false),
        ("start: a / b / c", false),
        ("start: 'a';", false),
    ] {
        let found = detect(&SourceFile::grammar("g.txt", text));
        assert_eq!(found.name == "lark", is_lark, "{text}");
    }
}

#[test]
fn a_listing_has_the_directives_and_no_comments() {
    let grammar = "start: \"#\" // a\n | INT\n# b\n%import common.INT\n%ignore \" \"";
    assert_eq!(
        listing(&load("g.lark", grammar).grammar, &Options::default(), 9).unwrap(),
        "start: \"#\"\n | INT\n%import common.INT\n%ignore \" \""
    );
}

#[test]
fn heads_are_coloured_whatever_follows_their_names() {
    let text = "?a.-2: b\n | _C\n%ignore D\n%extend f{x, y}: /:/ \\\n x";
    let highlighter = Highlighter {
        notation: notation("lark"),
        file_name: "g.lark".to_owned(),
        options: Options::default(),
    };
    let syntax = highlighter.syntax_of(text);
    let rules = syntax
        .rules
        .iter()
        .map(|rule| &text[rule.head.start..rule.end]);
    assert_eq!(
        Vec::from_iter(rules),
        ["a.-2: b\n | _C", "f{x, y}: /:/ \\\n x"]
    );
    let tokens = syntax
        .pieces
        .iter()
        .filter(|(_, class)| *class == Class::Token);
    assert_eq!(
        Vec::from_iter(tokens.map(|(bytes, _)| &text[bytes.clone()])),
        ["_C", "D"]
    );
}

#[test]
fn a_written_file_starts_with_start() {
    assert_eq!(
        as_lark("g.ebnf", "ifStmt = ['a'], ? [b-d] ?, start; start = '\"';"),
        "start : if_stmt\nif_stmt : \"a\"? /[b-d]/ start_rule\nstart_rule : \"\\\"\"\n"
    );
    let written = as_lark("g.grambler", r#"start: "\d+\x{2e}";"#);
    assert_eq!(written, "start : /[0-9]+\\./\n");
}

#[test]
fn ignored_text_is_kept_in_every_notation() {
    let grammar = "start: N (\"+\" N)*\nN: \"1\" \"0\"?\n%ignore \" \"\n%ignore \"#\"";
    assert!(as_lark("g.lark", grammar).ends_with("%ignore _IGNORE_0\n%ignore _IGNORE_1\n"));
    let recognizer = load("g.lark", grammar);
    for target in Notation::all() {
        let rewritten = convert(&recognizer, target, &Budget::default()).unwrap();
        let text = target.write(&rewritten.document, "G", None).text;
        let other = load(&format!("g.{}", target.extension()), &text);
        check_language(&other, &["10+1", "# 1 +#10 #"], &["1#0", "1#1"]);
    }
}

#[test]
fn a_string_in_any_case_is_a_part_of_a_label() {
    let recognizer = load("g.lark", "start: \"let\"i /[a-z]/ \"b\"i /[0-9]/");
    let concrete = tree(&recognizer, "LetxB1");
    let drawn = Abstraction::new(&recognizer.grammar, &[]).apply(&concrete);
    assert_eq!(drawn.label(0), "Let□B□");
}
