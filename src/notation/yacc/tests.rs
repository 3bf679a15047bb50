mod menhir;
mod tokens;
mod writing;

use crate::grammar::{Grouping, ParserKind, TokenName};
use crate::notation::detect::detect;
use crate::notation::highlight::{Class, Highlighter};
use crate::notation::tests::check_finding;
use crate::notation::{Options, listing};
use crate::source::{Diagnostic, SourceFile};
use crate::testing::{check_language, load, notation, read_files, tree};

#[test]
fn code_is_skipped_whatever_it_holds() {
    for code in [
        r#"puts("}\"}"); c = '}'; d = '\''; /* } */ // }"#,
        "if (x) { y = 1'000; } else { y = '{'; }",
        r#"s = R"x(" } )" )x";"#,
        "s := `}\n\"`",
        "s = \"\"\"\n } \" \n\"\"\";",
        "#error don't\n $<n>$ = @1.line % 2;",
        "/*\n%%\n*/ s = \"%}\";",
    ] {
        let text = format!(
            "%{{\n{code}\n%}}\n%code top {{ {code}\n}}\n%%\n\
             s: 'a' {{ {code}\n}} 'b' {{ {code}\n}} | 'c';\n%%\n}} ' \" {code}"
        );
        let recognizer = load("g.y", &text);
        assert_eq!(tree(&recognizer, "a b").lisp(), "(s a b)", "{code}");
        check_language(&recognizer, &["c"], &["a"]);
    }
}

#[test]
fn rules_need_no_semicolon_and_heads_may_repeat() {
    let recognizer = load(
        "g.y",
        "%union { int n; }\n%define api.value.type {struct a}\n%type <std::map<a, b->c>> a.b\n\
         %start s t\n%%\nt[out]: 'y'[in] <n>{ } | %empty\ns: a.b t = { old(); }\n\
         a.b: 'x'; | '\\x41';\n%token LATE \"late\";\nt: LATE",
    );
    check_language(&recognizer, &["x", "x y", "A late"], &["y", "x LATE"]);
}

#[test]
fn a_first_bar_follows_an_empty_alternative() {
    check_language(&load("g.y", "%%\ns: | s 'a';"), &["", "a a"], &["b"]);
}

#[test]
fn precedence_reaches_the_model() {
    let recognizer = load(
        "g.y",
        "%token LE \"<=\"\n%define lr.type ielr\n%nonassoc \"<=\"\n%left '-', '+'\n\
         %precedence NEG\n%%\ne: e LE e | e '-' e | '-' { } e %prec NEG { } | '1';",
    );
    let grammar = &recognizer.grammar;
    let levels = grammar.precedence.levels.iter();
    let levels: Vec<_> = levels
        .map(|own| (own.grouping, own.tokens.clone()))
        .collect();
    let named = |name: &str| TokenName::Named(name.to_owned());
    let literal = |text: &str| TokenName::Literal(text.to_owned());
    let expected = [
        (Grouping::Forbidden, vec![named("LE")]),
        (Grouping::Left, vec![literal("-"), literal("+")]),
        (Grouping::Unsaid, vec![named("NEG")]),
    ];
    assert_eq!(levels, expected);
    assert_eq!(grammar.precedence.parser, ParserKind::Lr1);
    let negation = &grammar.rule(grammar.default_start()).alternatives[2];
    let marks = negation.marks.as_ref().unwrap();
    assert_eq!(marks.prec, Some(named("NEG")));
    assert_eq!(marks.actions, [1]);
}

#[test]
fn alternatives_for_recovery_are_left_out() {
    let text = "%%\ns: 'a' | error ';' | '(' error ')';";
    check_language(&load("g.y", text), &["a"], &[";", "error ;", "( )"]);
    check_finding("g.y", text, "Note 2:10 `error` only serves");
}

#[test]
fn a_slip_is_reported_where_it_is() {
    for (text, finding) in [
        (
            "%%\ns: 'a' { if (x) { ;",
            "Error 2:8 this action is never closed",
        ),
        (
            "%{\nint x;\n%%\ns: 'a';",
            "Error 1:1 this `%{` is never closed",
        ),
        ("%%\ns: 'a;\nt: 'b'", "Error 2:4 this quote is never closed"),
        (
            "%%\ns: '\\q';",
            "Error 2:4 this literal has an unknown escape",
        ),
        ("%%\ns: t;\nt 'b';", "Error 3:1 expected `:` after `t`"),
        (
            "%%\ns: 'a'*;",
            "Error 2:7 expected a symbol or an action, not `*`",
        ),
    ] {
        check_finding("g.y", text, finding);
    }
}

#[test]
fn a_misused_name_or_directive_is_reported_where_it_is() {
    for (text, finding) in [
        (
            "%%\ns: exprr;\nexpr: 'a';",
            "Error 2:4 `exprr` is not defined; did you",
        ),
        (
            "%%\ns: 'a' %perc A | 'b';",
            "Error 2:8 `%perc` cannot stand",
        ),
        ("%%\ns: %empty 'a';", "Error 2:4 `%empty` stands"),
        ("%%\ns: 'a' %prec s;", "Error 2:14 `%prec` wants a token"),
        (
            "%token s\n%%\ns: 'a';",
            "Error 3:1 `s` is a token, and has a rule",
        ),
        (
            "%start t\n%%\ns: 'a';",
            "Error 1:8 the start rule `t` is not defined",
        ),
        (
            "%left 'a'\n%right 'a'\n%%\ns: 'a';",
            "Error 2:8 `a` is given a precedence twice",
        ),
        (
            "%token A \"a\" B \"a\"\n%%\ns: A;",
            "Error 1:14 two tokens have the alias",
        ),
        (
            "{ x' }\n%tokentype { T }\n%%",
            "Error 2:1 this is a grammar for Happy",
        ),
        ("%token A\n%%\n", "Error `g.y` has no rules"),
    ] {
        check_finding("g.y", text, finding);
    }
}

#[test]
fn what_may_be_a_slip_gets_a_warning() {
    for (text, finding) in [
        (
            "%lefft 'a'\n%%\ns: 'a';",
            "Warning 1:1 `%lefft` is an unknown declaration",
        ),
        (
            "%token PLUS\n%%\ns: PLUSS;",
            "Warning 3:4 no `%token` declares `PLUSS`; did",
        ),
        (
            "%%\ns: 'a' %prec NEG;",
            "Warning 2:14 `NEG` has no precedence",
        ),
        ("%%\ns: 'a' %dprec 1;", "Warning 2:8 `%dprec` is ignored"),
        ("%%\ns: %?{ ok } 'a';", "Warning 2:4 `%?` is ignored"),
        (
            "%%\ns: 'a' \"a\";",
            "Warning 2:8 `'a'` and `\"a\"` have the same text",
        ),
    ] {
        check_finding("g.y", text, finding);
    }
}

#[test]
fn each_start_of_a_file_gives_a_grammar_or_an_error() {
    let text = "%{ é %}\n%token <é> É _(\"é\") 'é'\n%left É\n%% (* é *) \
                s[é]: x = f(É, 'a' | é {é})+ R\"é(\" {| '\\é' |} %prec É; \
                %inline f(a, b): error {} %%";
    for (end, _) in text.char_indices() {
        for name in ["g.y", "g.mly"] {
            let reading = read_files(&[(name, &text[..end])]);
            let has_error = reading.diagnostics.iter().any(Diagnostic::is_error);
            assert_eq!(reading.grammar.is_none(), has_error);
        }
    }
}

#[test]
fn a_file_is_known_by_its_text() {
    for (text, name) in [
        ("%token A\n%%\ns\n  : A { $$ = 1; };", "yacc"),
        ("%token A\n%start <int> s\n%%\ns: | A { 1 }", "menhir"),
        ("%%\n<s> ::= <t> 'a'\n<t> ::= 'b'", "bnf"),
    ] {
        assert_eq!(detect(&SourceFile::grammar("g.txt", text)).name, name);
    }
}

#[test]
fn a_sheet_lists_the_grammar_without_its_code() {
    let recognizer = load(
        "g.y",
        "%{ int x; %}\n%token NUM\n%type <n> e\n%left '+'\n%%\n\
         e: e[a] '+' e { $$ = $a\n + $3; }\n | error ';' { }\n | NUM /* ok */\n ;\n%%\nint main;",
    );
    let listed = listing(&recognizer.grammar, &Options::default(), 20).unwrap();
    assert_eq!(listed, "%token NUM\n%left '+'\n%%\ne: e '+' e\n | NUM\n ;");
}

#[test]
fn declarations_are_coloured_and_code_holds_no_heads() {
    let text = "%{ a: %}\n%left X\n%%\nleft: X { b: } t: 'c'";
    let syntax = Highlighter {
        notation: notation("yacc"),
        file_name: "g.y".to_owned(),
        options: Options::default(),
    }
    .syntax_of(text);
    let of_class = |wanted: Class| -> Vec<&str> {
        let pieces = syntax.pieces.iter().filter(|(_, class)| *class == wanted);
        pieces.map(|(bytes, _)| &text[bytes.clone()]).collect()
    };
    assert_eq!(of_class(Class::Head), ["left", "t"]);
    assert_eq!(of_class(Class::Keyword), ["%left"]);
}
