use crate::notation::tests::{check_finding, findings};
use crate::testing::{check_language, load};

#[test]
fn a_token_is_its_character_its_alias_or_its_name() {
    let text = "%token LE \"<=\" WORD _(\"a word\") IF\n%%\ns: IF '(' LE \"<=\" WORD;";
    let rejected = ["IF ( LE LE WORD", "if ( <= <= a word"];
    check_language(&load("g.y", text), &["IF(<= <=\na word"], &rejected);
}

#[test]
fn customary_tokens_have_their_usual_texts_but_for_names_and_keywords() {
    let text = "%token ID NUM LET \"let\"\n%left NEG\n%%\ns: LET ID '=' NUM;";
    let accepted = ["let ID = NUM", "let lets=1.5"];
    let rejected = ["let let = 1", "let NUM = 1", "let NEG = 1", "let x = x"];
    check_language(&load("g.y", text), &accepted, &rejected);
    let warning = "Warning 1:8 there is no lexer, so `ID` and `NUM` match their own names; ";
    assert!(matches!(&findings("g.y", text)[..], [only] if only.starts_with(warning)));
    let switched = load("g.y", &format!("// @assume no-tokens\n{text}"));
    check_language(&switched, &["let ID = NUM"], &["let x = 1"]);
}

#[test]
fn the_keyword_of_a_type_has_no_usual_texts() {
    for text in [
        "%token INT ID\n%%\ns: type ID; type: INT;",
        "%token INT\n%token <name> ID\n%%\ns: a ID; a: INT;",
    ] {
        check_language(&load("g.y", text), &["INT x"], &["1 x"]);
    }
}

#[test]
fn a_text_goes_to_the_likeliest_token() {
    let text = "%token TYPE_NAME IDENT NUMBER FLOAT\n%%\ns: TYPE_NAME IDENT NUMBER FLOAT;";
    check_language(&load("g.y", text), &["TYPE_NAME x 1 1.5"], &["x x 1 1.5"]);
    let quotes = load("g.y", "%token STRING\n%%\ns: '\"' STRING '\"';");
    check_language(&quotes, &["\" STRING \""], &[]);
}

#[test]
fn a_comment_gives_a_token_its_texts() {
    let text = "// @token hex = #[0-9a-f]{2}\n// @token NUM = [01]+\n%token NUM \"number\"\n\
                %%\ns: hex NUM;";
    check_language(
        &load("g.y", text),
        &["#a0 101"],
        &["#a 1", "#a0 2", "#a0 number"],
    );
    assert_eq!(findings("g.y", text), [""; 0]);
    check_finding(
        "g.y",
        "// @token A = ^a\n%%\ns: A;",
        "Error 1:1 the token `A` has an anchor",
    );
}

#[test]
fn spaces_are_skipped_unless_they_are_tokens() {
    for text in ["%%\ns: 'a' '\\n' 'b';", "%token EOL\n%%\ns: 'a' EOL 'b';"] {
        check_language(&load("g.y", text), &["a \t\r\n b"], &["a b", "a\n\nb"]);
    }
    check_language(
        &load("g.y", "// @assume no-spaces\n%%\ns: 'a' 'b';"),
        &["ab"],
        &["a b"],
    );
}

#[test]
fn an_end_token_is_the_end_or_its_name() {
    let by_name = load("g.mly", "%token A EOF\n%%\ns: A EOF {}");
    check_language(&by_name, &["A", "A EOF"], &["A EOF EOF", "EOF"]);
    let by_number = load("g.y", "%token STOP 0 \"stop\"\n%%\ns: 'a' STOP;");
    check_language(&by_number, &["a", "a stop"], &["a STOP"]);
}

#[test]
fn tokens_that_are_made_up_are_no_rules_of_the_file() {
    let grammar = &load("g.y", "%token A UNUSED\n%left NEG\n%%\ns: A;").grammar;
    let names: Vec<&str> = grammar
        .own_rules()
        .map(|(_, rule)| rule.name.as_str())
        .collect();
    assert_eq!(names, ["s"]);
}

#[test]
fn an_alias_of_a_customary_token_gets_a_note() {
    let text = "%token NUMBER \"number\" IF \"if\"\n%%\ns: IF NUMBER;";
    let found = findings("g.y", text);
    let [note] = &found[..] else {
        panic!("{found:?}");
    };
    assert!(
        note.starts_with("Note 1:15 `NUMBER` matches only"),
        "{note}"
    );
    let advised = note.split('`').nth_back(1).unwrap();
    let mended = load("g.y", &format!("{advised}\n{text}"));
    check_language(&mended, &["if 12"], &["if number"]);
}
