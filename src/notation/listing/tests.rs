use super::{conventions, listing};
use crate::notation::{Options, Readers, read};
use crate::source::SourceFile;
use crate::testing::{accepts, all_texts, for_all, load, load_files, toys};
use crate::workbook::BUILTINS;

fn listed(name: &str, text: &str) -> String {
    listing(&load(name, text).grammar, &Options::default(), 50).unwrap()
}

#[test]
fn a_line_that_starts_with_a_comment_keeps_its_alternative() {
    let text = "grammar G; // top\ns : 'a'\n/* b */ | '//' s /* x */\n// | 'old'\n  ;\n// end";
    assert_eq!(listed("G.g4", text), "s : 'a'\n        | '//' s\n  ;");
    let text = "s = 'a'\n(* b *) | ('b')\n;";
    assert_eq!(listed("g.ebnf", text), "s = 'a'\n        | ('b')\n;");
    let text = "s ::= 'a' ; first\n/* b */ | ('b') /* last */\n/* t */ t ::= #x41";
    assert_eq!(
        listed("g.bnf", text),
        "s ::= 'a'\n        | ('b')\nt ::= #x41"
    );
}

#[test]
fn a_head_that_comes_again_is_printed_again() {
    let text = "# title\nS -> a # T   # why\nT -> t\n\n# more\nS -> b";
    assert_eq!(listed("g.txt", text), "S -> a # T\nT -> t\nS -> b");
}

#[test]
fn declarations_that_change_the_language_are_printed() {
    let text = "lexer grammar L;\noptions { caseInsensitive = true; }\n\
                A: 'a' -> mode(M);\nmode M;\nB: 'b';";
    assert_eq!(listed("L.g4", text), text.split_once('\n').unwrap().1);
}

#[test]
fn comments_stay_where_cutting_them_would_cut_a_rule() {
    let text = "s: 'a' { log(\"//\"); } | 'b';";
    assert_eq!(listed("G.g4", text), text);
}

#[test]
fn imports_are_printed_without_the_rules_that_are_overridden() {
    let files = [
        ("A.g4", "grammar A; import B; s: b c; c: 'own';"),
        ("B.g4", "parser grammar B; b: 'b'; c: 'lost';"),
    ];
    let printed = listing(&load_files(&files, None).grammar, &Options::default(), 50);
    assert_eq!(printed.unwrap(), "s: b c;\nc: 'own';\nb: 'b';");
}

#[test]
fn every_builtin_fits_on_a_sheet_without_its_comments() {
    for builtin in BUILTINS {
        let printed = listing(
            &load(builtin.file, builtin.source).grammar,
            &Options::default(),
            36,
        )
        .unwrap();
        assert!(!printed.contains("@pool"), "{printed}");
    }
}

#[test]
fn what_is_printed_has_the_same_language() {
    for_all(60, toys(), |toy| {
        for (name, text) in [("G.g4", toy.antlr()), ("g.bnf", toy.bnf())] {
            let commented = text.replace('|', "\n/* or */ | /* else */\n// | 'c'\n");
            let original = load_files(&[(name, &commented)], Some("r0"));
            let printed = listing(&original.grammar, &Options::default(), 100).unwrap();
            assert!(!printed.contains('/'), "{printed}");
            let read_back = load_files(&[(name, &printed)], Some("r0"));
            for text in all_texts("ab", 4) {
                assert_eq!(accepts(&read_back, &text), accepts(&original, &text));
            }
        }
    });
}

fn listed_under(name: &str, text: &str, options: &Options) -> Option<String> {
    let reading = read(SourceFile::grammar(name, text), options, &Vec::new());
    listing(&reading.usable().unwrap(), options, 50)
}

#[test]
fn a_listing_is_read_back_as_its_grammar_was_read() {
    let declared = Options {
        tokens: [("colour".to_owned(), "red|blue".to_owned())].into(),
        ..Options::default()
    };
    let text = "s ::= 'paint' colour";
    assert_eq!(listed_under("g.bnf", text, &declared).unwrap(), text);

    let old = Options {
        readers: Readers::Version1,
        ..Options::default()
    };
    let text = "S -> a S .\nS -> b .";
    assert_eq!(listed_under("g.txt", text, &old).unwrap(), text);
}

#[test]
fn of_the_comments_only_those_that_declare_tokens_are_printed() {
    let text = "// Paint.\n// @assume no-escapes\n// @token colour = red|blue\ns ::= '\\n' colour";
    let printed = listed("g.bnf", text);
    assert_eq!(printed, "s ::= '\\n' colour\n// @token colour = red|blue");
}

#[test]
fn a_markdown_page_is_printed_without_its_prose_and_markup() {
    let fenced = "# Sums\n\nA sum is:\n\n```bnf\n<s> ::= <s> '+' 'n'\n  | 'n'\n```\nDone.";
    assert_eq!(listed("g.md", fenced), "<s> ::= <s> '+' 'n'\n  | 'n'");
    let marked = "# Sums\n\n&lt;s&gt; ::= **a** &lt;s&gt; | **b**\n";
    let printed = listed("g.md", marked);
    let words: Vec<&str> = printed.split_whitespace().collect();
    assert_eq!(words, ["<s>", "::=", "a", "<s>", "|", "b"]);
}

#[test]
fn students_are_told_what_no_rule_says() {
    let told = |text| conventions(&load("g.bnf", text).grammar);
    assert_eq!(told("s ::= 'a' s | 'b'"), None);
    assert_eq!(
        told("s ::= 'let' identifier '=' integer").unwrap(),
        [
            "The token identifier is any text that matches /[A-Za-z_][A-Za-z0-9_]*/ \
             but a keyword or a token's name, or is written \"identifier\".",
            "The token integer is any text that matches /[0-9]+/, or is written \"integer\".",
            "Spaces may stand between symbols, but not within: identifier, integer.",
        ]
        .join(" ")
    );
}
