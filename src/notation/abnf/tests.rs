use crate::notation::detect::detect;
use crate::notation::highlight::{Class, Highlighter};
use crate::notation::tests::{check_finding, findings};
use crate::notation::{Options, listing};
use crate::source::{Budget, SourceFile};
use crate::testing::{accepts, check_language, load, notation, tree};
use crate::transform::convert;

#[track_caller]
fn check(grammar: &str, accepted: &[&str], rejected: &[&str]) {
    check_language(&load("g.abnf", grammar), accepted, rejected);
}

fn written(name: &str, grammar: &str) -> String {
    let abnf = notation("abnf");
    let source = load(name, grammar);
    let rewritten = convert(&source, abnf, &Budget::default()).unwrap();
    abnf.write(&rewritten.document, "g", None).text
}

#[test]
fn each_string_has_its_own_case() {
    check(r#"s = "go" %i"on""#, &["GoON"], &["go on"]);
    check(r#"s = "go" %s"On" %x41"#, &["GOOnA"], &["goonA", "goOna"]);
    check(r#"s = "x" %s"On""#, &["XOn", "xOn"], &["xon"]);
    check("s = %s\"a\"\ns =/ \"bc\"", &["a", "BC"], &["A"]);
}

#[test]
fn values_come_in_three_bases_as_ranges_and_series() {
    let grammar = "s = %b1100001 %d98-99 %x64.65 [%X1F600-1F601]";
    check(grammar, &["abde", "acde😁"], &["Abde", "abDE", "adde"]);
}

#[test]
fn names_are_the_same_in_any_case_and_own_rules_come_before_core_ones() {
    let grammar = "Pair = digit hexdig ITEM\nDIGIT = \"0\"\nitem = Wsp";
    check(grammar, &["0f ", "00\t"], &["1f ", "01 "]);
    let recognizer = load("g.abnf", grammar);
    let rules = recognizer.grammar.rules();
    let names: Vec<&str> = rules.map(|(_, rule)| rule.name.as_str()).collect();
    assert_eq!(
        names,
        ["Pair", "DIGIT", "item", "HEXDIG", "WSP", "SP", "HTAB"]
    );
    check("s = 2ALPHA\nALPHA =/ \"_\"", &["a_"], &["a1"]);
    check(
        "s = BIT LWSP\nBIT = <see RFC 5234>",
        &["1 \r\n "],
        &["1\r\n"],
    );
}

#[test]
fn a_count_allows_just_its_numbers_of_rounds_and_each_in_one_way() {
    for (count, least, most) in [
        ("3", 3, 3),
        ("*2", 0, 2),
        ("1*4", 1, 4),
        ("2*21", 2, 21),
        ("*24", 0, 24),
        ("3*", 3, 30),
        ("0", 0, 0),
    ] {
        let recognizer = load("g.abnf", &format!("s = {count}\"a\""));
        for rounds in 0..=30 {
            let text = "a".repeat(rounds);
            let is_allowed = (least..=most).contains(&rounds);
            assert_eq!(accepts(&recognizer, &text), is_allowed, "{count}: {rounds}");
            if is_allowed {
                let budget = Budget::default();
                let parse = recognizer.parse(&text, &budget).unwrap().unwrap();
                let trees = parse.count(&budget).unwrap().to_string();
                assert_eq!(trees, "1", "{count}: {rounds}");
            }
        }
    }
}

#[test]
fn prose_is_a_token_unless_it_comes_no_time() {
    assert_eq!(findings("g.abnf", "s = \"a\" 0<anything>"), [""; 0]);
    check("s = \"a\" 0<anything>", &["a"], &["aanything"]);
    let grammar = "s = \"@\" <see elsewhere>";
    check_finding("g.abnf", grammar, "Warning 1:9 `see elsewhere` has no rule");
    check(grammar, &["@see elsewhere"], &["@"]);
    check("s = <t> \"!\"\nt = \"a\"", &["a!"], &["t!"]);
}

#[test]
fn a_rule_goes_on_over_a_page_break() {
    let text = "   day = \"mon\" ; the first\n\n\
        Someone      Informational      [Page 3]\n\u{c}\n\
        RFC 0000     Days      May 2001\n\n\
        \x20        / rest\n   rest\n      = \"sun\"\n";
    assert_eq!(findings("g.abnf", text), [""; 0]);
    assert_eq!(
        tree(&load("g.abnf", text), "Sun").lisp(),
        "(day (rest Sun))"
    );
}

#[test]
fn common_departures_are_read_with_a_warning() {
    for (grammar, warning, accepted, rejected) in [
        ("s = \"a\" | \"b\"", "1:9 `|` is read as `/`", "B", "|"),
        ("s = 'a'", "1:5 a string in single quotes", "a", "A"),
        ("s = 1#2BIT", "1:5 `#` is read as", "0 ,1", "0,1,0"),
        ("s = 1* BIT", "1:5 this is read as repeating", "01", ""),
        ("s = BIT\n  =/ SP", "2:3 this `=/` is read as", " ", "0 "),
        ("s =/ BIT", "1:1 `=/` adds to a rule that", "0", ""),
        (
            "s = BIT\ns  = BIT",
            "2:1 this rule is written twice",
            "0",
            "",
        ),
        (
            "s = BIT\n\nThat is all.",
            "3:1 this line is no rule",
            "0",
            "",
        ),
    ] {
        check_finding("g.abnf", grammar, &format!("Warning {warning}"));
        check(grammar, &[accepted], &[rejected]);
    }
}

#[test]
fn an_error_is_at_its_slip() {
    for (grammar, error) in [
        ("s = BIT* SP", "1:8 `*` has no element"),
        ("s = BIT+", "1:8 `+` cannot stand here"),
        ("s = ( BIT\nt = SP", "1:5 this `(` is never closed"),
        ("s = ( BIT ]", "1:11 expected `)`"),
        ("s = BIT /\nt = SP", "1:9 nothing follows `/`"),
        (r#"s = "\"""#, "1:8 this `\"` is not closed"),
        ("s = %x5A-41", "1:5 this range is backwards"),
        ("s = %x41-%x5A", "1:5 this is no numeric value"),
        ("s = %xD800", "1:5 this value is no Unicode"),
        ("s = 3*2BIT", "1:5 this count is backwards"),
        ("s = BIT\nS = SP", "2:1 `S` is defined twice"),
        ("s = BIT\nSP", "2:1 this line is no rule"),
        ("s = t\n\nt \"a\" / \"b\"", "3:1 this line is no rule"),
        ("s = missing", "1:5 `missing` is not defined"),
    ] {
        check_finding("g.abnf", grammar, &format!("Error {error}"));
    }
}

#[test]
fn nesting_and_counts_within_counts_have_limits() {
    let nested = |open: &str, depth| format!("s = {}BIT{}", open.repeat(depth), ")".repeat(depth));
    let found = findings("g.abnf", &nested("(", 10_000));
    assert!(found[0].contains("limit on nesting"), "{found:?}");
    let found = findings("g.abnf", &nested("*999999(", 9));
    assert!(found[0].contains("limit on grammar size"), "{found:?}");
}

#[test]
fn it_is_told_from_ebnf_by_its_content() {
    for (name, text, expected) in [
        ("g.txt", "n = 1*DIGIT", "abnf"),
        ("g.bnf", "s = *t\nt = \"a\" | \"b\"", "abnf"),
        ("g.ebnf", "s = %x20 ;", "abnf"),
        ("g", "s = \"a\" s / \"b\" ; or", "abnf"),
        ("g.md", "Use `x = 1`.\n```abnf\ns = \"a\"\n```\n", "abnf"),
        ("g.md", "So:\n```\ns = 2BIT\n```\n", "abnf"),
        ("g.md", "```abnf\ns = { \"a\" } | \"b\" ;\n```\n", "ebnf"),
        ("g.txt", "s = \"a\", s / \"b\" ;", "ebnf"),
        ("g.txt", "s = \"a\" / t ;\nt = \"b\" ;", "ebnf"),
        ("g.txt", "s = 3 * \"a\" | t*\nt = \"b\"", "ebnf"),
        ("g.txt", "T = T / F\nT = F\nF = n", "ebnf"),
        ("g.abnf", "<s> ::= \"a\" | \"b\"", "bnf"),
    ] {
        let found = detect(&SourceFile::grammar(name, text));
        assert_eq!(found.name, expected, "{text}");
    }
    let page = "A list:\n```abnf\ns = 2t\n```\nand `t = 1`:\n```abnf\nt = \"a\"\n```\n";
    check_language(&load("g.md", page), &["aA"], &["a a"]);
}

#[test]
fn what_is_written_keeps_to_the_rfcs() {
    assert_eq!(
        written(
            "g.g4",
            "S: 'If' ('\"' | [a-cx])+ T_u? T_U; T_u: [kK] '+'; T_U: 'é';"
        ),
        "S = %s\"If\" 1*( %x22 / ( %x61-63 / %x78 ) ) [ T-u ] T-U-2\n\
         T-u = \"k\" \"+\"\nT-U-2 = %xE9\n"
    );
    let own = "s = \"yes\" / 2( \"no\" t )\nt = %s\"X\"\n";
    assert_eq!(written("g.abnf", own), own);
}

#[test]
fn no_core_rule_is_defined_in_what_is_written() {
    let uses = "s = HEXDIG LWSP DQUOTE ALPHA\n";
    assert_eq!(written("g.abnf", uses), uses);
    assert_eq!(
        written("g.abnf", "s = char SP\nchar = \"+\""),
        "s = own-char SP\nown-char = \"+\"\n"
    );
}

#[test]
fn a_listing_has_no_comments() {
    let recognizer = load("g.abnf", "; Top\ns = \";\" ; one\n  / DIGIT\n");
    let listed = listing(&recognizer.grammar, &Options::default(), 10);
    assert_eq!(listed.as_deref(), Some("s = \";\"\n  / DIGIT"));
}

#[test]
fn counts_and_values_have_their_colours() {
    let text = "s =/ 2a-b %x41-5A ; c";
    let highlighter = Highlighter {
        notation: notation("abnf"),
        file_name: "g.abnf".to_owned(),
        options: Options::default(),
    };
    let syntax = highlighter.syntax_of(text);
    let pieces = syntax.pieces.into_iter();
    let found: Vec<_> = pieces.map(|(bytes, class)| (&text[bytes], class)).collect();
    let expected = [
        ("s", Class::Head),
        ("=/", Class::Defines),
        ("2", Class::Sign),
        ("a-b", Class::Name),
        ("%x41-5A", Class::Set),
        ("; c", Class::Comment),
    ];
    assert_eq!(found, expected);
}
