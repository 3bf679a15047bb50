//! Applying a hint with a key or a click, and undoing that.

use crossterm::event::{Event, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};

use super::harness::{Bench, LARGE, SMALL};

/// Clicks on the first place where the screen shows `text`.
pub fn click_on(bench: &mut Bench, text: &str) {
    let screen = bench.shows(text).screen();
    let before = &screen[..screen.find(text).unwrap()];
    bench.send(Event::Mouse(MouseEvent {
        kind: MouseEventKind::Down(MouseButton::Left),
        column: before.rsplit('\n').next().unwrap().chars().count() as u16,
        row: before.matches('\n').count() as u16,
        modifiers: KeyModifiers::NONE,
    }));
}

/// A file, the offer that it gets, and its text once that is applied.
const EDITS: &[(&str, &str, &str, &str)] = &[
    (
        "g.g4",
        "s: trem trem; term: 'a';",
        "F9 change `trem` to `term`",
        "s: term term; term: 'a';",
    ),
    (
        "g.bnf",
        "<s> ::= <trem> 'b'\n<term> ::= 'a'",
        "F9 change `trem` to `term`",
        "<s> ::= <term> 'b'\n<term> ::= 'a'",
    ),
    ("g.g4", "s: t\nt: 'a';", "F9 add `;`", "s: t;\nt: 'a';"),
    (
        "g.g4",
        "grammar g; s: WORD;",
        "F9 say what `WORD` matches",
        "grammar g; s: WORD;\nWORD : 'WORD' ;\n",
    ),
    (
        "g.ebnf",
        "s = 'a', HUE;",
        "F9 say what `HUE` matches",
        "(* @token HUE = HUE *)\ns = 'a', HUE;",
    ),
    (
        "g.y",
        "%token HUE\n%%\ns: HUE;",
        "F9 say what `HUE` matches",
        "// @token HUE = HUE\n%token HUE\n%%\ns: HUE;",
    ),
    (
        "g.y",
        "%tokne A \"a\"\n%%\ns: 'a';",
        "F9 change `tokne` to `token`",
        "%token A \"a\"\n%%\ns: 'a';",
    ),
    (
        "g.lark",
        "start: NUMBER\n%import common.NUMBR",
        "F9 change `NUMBR` to `NUMBER`",
        "start: NUMBER\n%import common.NUMBER",
    ),
];

#[test]
fn a_fix_to_the_text_is_one_key_and_one_step() {
    for (name, text, offer, mended) in EDITS {
        let mut bench = Bench::new(&[(name, text)], SMALL);
        bench.shows(offer).press("f9").shows("^Z undoes it");
        assert_eq!(bench.grammar(), *mended);
        bench
            .lacks(offer)
            .lacks("error")
            .press("ctrl+z")
            .shows(offer);
        assert_eq!(bench.grammar(), *text);
    }
}

#[test]
fn the_second_fix_has_a_key_and_a_new_token_is_ready_to_be_typed_over() {
    let mut bench = Bench::new(&[("g.bnf", "<s> ::= <hue> <due>\n<due> ::= '!'")], SMALL);
    bench.shows("Shift+F9 make `hue` a token").press("shift+f9");
    bench.paste("red|blue").check("blue!").shows("✓ parses");
}

#[test]
fn a_missing_rule_is_begun_in_the_manner_of_its_user() {
    for (name, text, body, whole) in [
        (
            "g.txt",
            "S -> a A\n  | b\n",
            "c",
            "S -> a A\n  | b\nA -> c\n",
        ),
        (
            "g.g4",
            "grammar g;\ns: hue; // s\nX: 'x';",
            "X",
            "grammar g;\ns: hue; // s\nhue : X ;\nX: 'x';",
        ),
        (
            "g.bnf",
            "<s> ::= 'a' <hue>",
            "'b'",
            "<s> ::= 'a' <hue>\n<hue> ::= 'b'",
        ),
        (
            "g.y",
            "%%\ns: hue ;\n%%\nint x;",
            "'b'",
            "%%\ns: hue ;\nhue : 'b' ;\n%%\nint x;",
        ),
    ] {
        let mut bench = Bench::new(&[(name, text)], SMALL);
        bench.shows("F9 add a rule for").press("f9").paste(body);
        assert_eq!(bench.shows("✓ parses").grammar(), whole);
    }
}

#[test]
fn a_notation_is_switched_by_a_click_and_undone_in_turn_with_edits() {
    let offer = "F9 switch to the arrow notation";
    let mut bench = Bench::new(&[("g.g4", "")], SMALL);
    bench.paste("S -> aSb | eps").lacks("--notation");
    click_on(&mut bench, offer);
    bench.shows("✓ parses").paste(" | c").press("ctrl+z");
    bench.shows("✓ parses").press("ctrl+z").shows(offer);
    assert_eq!(bench.grammar(), "S -> aSb | eps");
    bench.press("ctrl+y").shows("✓ parses");
}

#[test]
fn a_doubt_is_settled_either_way_in_the_file() {
    for (key, comment) in [("f9", "@assume no-groups"), ("shift+f9", "@assume groups")] {
        let mut bench = Bench::new(&[("g.txt", "S -> a ( b | c ) | ( S )")], LARGE);
        bench.shows("F9 assume `( )`").lacks("--assume").press(key);
        bench.shows(comment).lacks("F9 assume");
    }
}

#[test]
fn a_typed_text_that_fails_at_a_space_offers_to_skip_them() {
    let mut bench = Bench::new(&[("g.bnf", "<s> ::= 'a' <s> | 'b'")], SMALL);
    bench.check("ac").lacks("skip spaces");
    bench.press("tab tab ctrl+a").paste("a b");
    bench.shows("F9 skip spaces").press("f9").shows("✓ parses");
    bench.press("ctrl+z").shows("✗ rejected");
    assert_eq!(bench.expression(), "a b");
    click_on(&mut bench, "F9 skip spaces");
    bench.shows("✓ parses");
}

#[test]
fn a_start_rule_that_is_chosen_leaves_only_dead_rules_to_warn_of() {
    let mut bench = Bench::new(
        &[("g.txt", "S -> a A\nA -> b\nT -> c | c T\nU -> d")],
        SMALL,
    );
    bench
        .shows("2 warnings")
        .shows("F9 make `T` the start rule");
    bench
        .press("f9")
        .shows("1 warning ")
        .check("cc")
        .shows("✓ parses");
    bench
        .press("ctrl+z")
        .shows("2 warnings")
        .shows("✗ rejected");
}

#[test]
fn a_start_rule_that_is_gone_can_be_given_up() {
    let mut bench = Bench::new(&[], SMALL);
    bench.press("tab enter").paste("factor").press("enter");
    bench.shows("factor").lacks("warning").lacks("unreachable");
    bench
        .press("tab shift+tab shift+tab ctrl+a")
        .paste("S -> a");
    bench.shows("own start rule").press("f9").shows("✓ parses");
}

#[test]
fn a_fix_for_an_earlier_text_is_not_applied() {
    let mut bench = Bench::new(&[("g.g4", "s: trem; term: 'a';")], SMALL);
    bench
        .hold()
        .paste("é ")
        .press("f9")
        .shows("still being read");
    assert_eq!(bench.grammar(), "é s: trem; term: 'a';");
}

#[test]
fn a_foreign_notation_leads_to_the_list_of_notations() {
    let mut bench = Bench::new(&[("g.peg", "s = 'a';")], LARGE);
    bench.shows("F9 choose its notation").lacks("--notation");
    bench
        .press("f9")
        .paste("ebnf")
        .press("enter")
        .shows("✓ parses");
}

#[test]
fn a_new_rule_splits_no_rule_or_comment_and_ends_as_its_user_does() {
    for (name, before, rule, after) in [
        ("g.g4", "a : foo ; b : 'y'\n | a ;", "foo : 'x' ;", "\n"),
        ("g.g4", "a : foo ; /* note\n more */", "foo : 'x' ;", "\n"),
        (
            "g.ebnf",
            "a = 'a', foo ; (* note\n more *)",
            "foo = 'x' ;",
            "\n",
        ),
        ("g.ebnf", "a = foo, b ; b = 'y'\n | a ;", "foo = 'x' ;", ""),
        ("g.ebnf", "a = foo b .", "foo = 'x' .", "\nb = 'y' ."),
        (
            "g.ebnf",
            "a = foo b. (* a *)",
            "foo = 'x' .",
            "\n(* b *)\nb = 'y'.",
        ),
    ] {
        let mut bench = Bench::new(&[(name, &format!("{before}{after}"))], LARGE);
        bench.shows("F9 add a rule for").press("f9").paste("'x'");
        assert_eq!(bench.grammar(), format!("{before}\n{rule}{after}"));
        bench.shows("✓ parses");
    }
}

#[test]
fn the_second_fix_quotes_a_name_that_has_no_rule() {
    for (name, text, written, quoted) in [
        ("g.g4", "e : e '+' hue | hue ;", "hue", "'hue'"),
        ("g.bnf", "<e> ::= <e> '+' <hue> | <hue>", "<hue>", "\"hue\""),
        ("g.ebnf", "e = e, '+', hue | hue ;", "hue", "'hue'"),
        ("g.abnf", "e = e \"+\" hue / hue\n", "hue", "\"hue\""),
        ("g.lark", "start: start \"+\" hue | hue\n", "hue", "\"hue\""),
        ("g.y", "%%\ne : e '+' hue | hue ;", "hue", "\"hue\""),
        (
            "g.txt",
            "Stmt -> if Cond then Stmt | C\nC -> go",
            "Cond",
            "\"Cond\"",
        ),
    ] {
        let mut bench = Bench::new(&[(name, text)], SMALL);
        bench.shows("F9 add a rule for").shows("Shift+F9 quote `");
        bench.press("shift+f9").shows("✓ parses").lacks("F9");
        assert_eq!(bench.grammar(), text.replace(written, quoted));
        assert_eq!(bench.press("ctrl+z").grammar(), text);
    }
}

#[test]
fn the_third_fix_makes_a_token() {
    let mut bench = Bench::new(&[("g.bnf", "<s> ::= 'a' <hue>")], SMALL);
    bench.shows("F9 make `hue` a token").press("ctrl+f9");
    let mended = "/* @token hue = hue */\n<s> ::= 'a' <hue>";
    assert_eq!(bench.lacks("error").grammar(), mended);
}
