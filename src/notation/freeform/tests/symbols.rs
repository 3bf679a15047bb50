//! What the words, signs and brackets of a body mean.

use super::{check, check_error, check_warning};
use crate::testing::{load, tree};

#[test]
fn quotes_within_quotes() {
    check(
        "g.bnf",
        r#"s ::= 'don''t' | "\"\x41\\" | '''' | `\`"#,
        &["don't", "\"A\\", "'", "\\"],
        &["dont"],
    );
    check("g.bnf", "s ::= 'a''b' | ”c“", &["ab", "c"], &["a'b"]);
    check("g.bnf", "<s> ::= \" <c> \"\n<c> ::= k", &["\"k\""], &["k"]);
}

#[test]
fn ranges_and_counts() {
    let grammar = "s ::= ('a'..'c' | '0' - '9'){2,3} | 2 * '!' | #x41 … #x43 [\\d_]";
    check(
        "g.bnf",
        grammar,
        &["a7", "bc9", "!!", "B_"],
        &["a", "aaaa", "d1", "!"],
    );
    check(
        "g.txt",
        "N -> 8 | 9 | ... | 12 | a | b ... | e",
        &["10", "d"],
        &["13", "f"],
    );
    check_error("g.bnf", "s ::= 'z'..'a'", "1:7 this range runs backwards");
}

#[test]
fn the_empty_text_has_many_names() {
    for word in [
        "ε",
        "Epsilon",
        "EMPTY",
        "<empty>",
        "(empty)",
        "%empty",
        "λ",
        "\"\"",
        "/* empty */",
    ] {
        check(
            "g.bnf",
            &format!("<s> ::= 'k' <s> | {word}"),
            &["", "kk"],
            &["kempty"],
        );
    }
}

#[test]
fn square_brackets_hold_a_set_or_symbols() {
    let grammar = "s ::= [t] [a-c] ['-' t] [+*] [\"']\nt ::= 't'";
    check("g.bnf", grammar, &["a+'", "tb-t*\""], &["-+'", "a-+'"]);
}

#[test]
fn bare_brackets_are_operators_where_they_make_no_sense_as_terminals() {
    let grammar = "<e> ::= [ - ] <f> { ( + | - ) <f> }\n<f> ::= ( <e> ) | k";
    check(
        "g.bnf",
        grammar,
        &["k", "-k+(k-k)"],
        &["[-]k", "k{+k}", "(k"],
    );
    check_warning("g.bnf", grammar, "1:9 `[ ]` is read here as an option");
    check(
        "g.txt",
        "list -> ( item (, item)* )\nitem -> k | list",
        &["(k, (k))"],
        &["k", "(k(,k)*)"],
    );
    check("g.txt", "S -> [S] | {S} | SS | ε", &["[{}][]"], &["["]);
    check(
        "g.txt",
        "Re -> Re* | Re + Re | ( Re ) | k",
        &["(k+k)*"],
        &["k k"],
    );
}

#[test]
fn a_slash_parts_alternatives_only_where_nothing_else_does() {
    check("g.txt", "S -> aS / b", &["aab"], &["a/b"]);
    check("g.txt", "E -> E / k\nE -> k", &["k/k"], &["kk"]);
}

#[test]
fn signs_may_be_quoted_and_keywords_bare() {
    let grammar = "stat ::= while exp do stat end | exp ‘;’\nexp ::= nil | ‘(’ exp ‘)’";
    check(
        "g.bnf",
        grammar,
        &["while (nil) do nil; end"],
        &["while nil end"],
    );
}

#[test]
fn names_may_have_hyphens_primes_and_spaces() {
    let grammar = "if-stmt -> T' - T\nT -> k\nT' -> T-T";
    assert_eq!(
        tree(&load("g.txt", grammar), "k-k-k").lisp(),
        "(if-stmt (T' (T k) - (T k)) - (T k))"
    );
    check(
        "g.ebnf",
        "two bits = one bit, one bit;\none bit = '0' | '1';",
        &["01"],
        &["0"],
    );
}

#[test]
fn a_lone_e_is_the_empty_text_unless_it_is_one_of_several_letters() {
    check("g.txt", "S -> aSb | e", &["", "ab"], &["e"]);
    check_warning(
        "g.txt",
        "S -> aSb | e",
        "1:12 `e` on its own is read as the empty text",
    );
    check("g.txt", "S -> aS | d | e", &["ae"], &[""]);
}

#[test]
fn a_group_may_start_and_end_with_a_special_sequence() {
    let grammar = "s = n - (? [a-b] ?, ? [a-b] ?); n = 'a' | 'b', n;";
    check("g.ebnf", grammar, &["a", "bba"], &["ba"]);
}

#[test]
fn a_slash_may_be_division() {
    let fraction = "<f> ::= <n> / <n>\n<n> ::= [0-9]";
    check_warning("g.bnf", fraction, "1:13 `/` is read here as parting");
    let hanging = "term:\n  term / prim\n  prim\nprim:\n  one\n  one = prim";
    check("g.txt", hanging, &["one / one = one"], &["one one"]);
}

#[test]
fn suffixes_need_no_space_after_them_among_sets() {
    check("g.bnf", "<n> ::= [-]?[0-9]+", &["-12", "3"], &["?3"]);
}

#[test]
fn null_is_the_empty_text_among_single_letters() {
    check("g.txt", "S -> aSb | null", &["ab"], &["anullb"]);
    check("g.txt", "S -> a S b | <null>", &["ab"], &["a<null>b"]);
}

#[test]
fn a_raw_string_is_a_regex() {
    check("g.ebnf", r#"digits = r"\d+";"#, &["12"], &["r1"]);
}

#[test]
fn a_bare_name_or_constant_is_a_token_and_a_type_is_a_keyword() {
    let grammar = "decl -> var name : type = value\ntype -> integer\nvalue -> name | constant";
    let accepted = ["var x : integer = 3", "var x : integer = y"];
    check("g.txt", grammar, &accepted, &["var x : 3 = 3"]);
}

#[test]
fn a_star_before_a_group_repeats_that() {
    let list = "<list> ::= '[' <n> *(',' <n>) ']'\n<n> ::= 1*('1' | '2')";
    check("g.bnf", list, &["[1]", "[12,2]"], &["[]", "[,2]"]);
}

#[test]
fn bare_prose_is_a_token() {
    let grammar = "<s> ::= '#' { any character except newline }";
    check("g.bnf", grammar, &["#hi"], &["#a\nb"]);
    let joined = "<s> ::= 'say' <boolean> ':' <any_character>";
    check("g.bnf", joined, &["say true:h"], &["say 1:h"]);
}

#[test]
fn dots_may_span_both_cases_or_all_signs() {
    check("g.bnf", "<c> ::= 'a' | ... | 'Z'", &["z", "A"], &["_"]);
    check("g.bnf", "<c> ::= ' ' | ... | '~'", &["z", "_"], &["é"]);
}

#[test]
fn a_lone_sign_is_the_empty_text_where_it_ends_a_list() {
    check("g.txt", "List -> item List | #", &["item"], &["item #"]);
    check("g.txt", "S -> 0S1 | #", &["0#1"], &["01"]);
    check(
        "g.txt",
        "# @assume empty-words\nS -> 0S1 | #",
        &["01"],
        &["0#1"],
    );
}

#[test]
fn a_sign_may_be_escaped_among_sets() {
    check("g.txt", r"real -> [0-9]+\.[0-9]\.?", &["1.5"], &[r"1\.5"]);
}

#[test]
fn a_weight_may_follow_a_colon() {
    let grammar = "S -> NP run:1\nNP -> we:0.5 | you:0.5";
    check("g.txt", grammar, &["we run"], &["we:0.5 run:1"]);
}

#[test]
fn a_bare_fraction_is_a_weight_only_where_most_rules_end_in_one() {
    let weighted = "S -> NP 'run' 1.0\nNP -> 'we' 0.6\nNP -> 'you' 0.4";
    check("g.txt", weighted, &["we run"], &["we 0.6 run 1.0"]);
    let scaled = "size -> half unit\nhalf -> times 0.5\nunit -> cm";
    check("g.txt", scaled, &["times 0.5 cm"], &["times cm"]);
}

#[test]
fn a_digit_may_touch_a_name() {
    check("g.txt", "bits -> 0bits | 1bits | ε", &["10"], &["0bits"]);
}

#[test]
fn two_bars_on_their_own_are_a_terminal() {
    let grammar = "<e> ::= a <op> b\n<op> ::= &&\n | ||";
    check("g.bnf", grammar, &["a||b"], &["ab"]);
}

#[test]
fn prose_about_white_space_matches_only_that() {
    let grammar = "s = 'a', ? white space characters ?, 'b' ;";
    check("g.ebnf", grammar, &["a b"], &["a%b"]);
}

#[test]
fn sets_of_quoted_characters() {
    let grammar = "n ::= ['a'-'c', '_'] ['0'-'9']\n";
    check("g.bnf", grammar, &["b1", "_2"], &["b", "1", "a_1"]);
    check("g.bnf", "n ::= (['0'-'9'])+", &["12"], &[""]);
    check("g.bnf", "n ::= '#' ['0'-'9']", &["#", "#1"], &["1"]);
}

#[test]
fn quoted_dots_between_letters_are_a_range() {
    check("g.bnf", "c ::= 'a' | '...' | 'e'", &["c"], &["..."]);
    check("g.bnf", "c ::= '+' | '...' | '/'", &["..."], &["-"]);
}

#[test]
fn a_body_may_be_one_bare_regex() {
    let grammar = "Sum -> NUM PLUS NUM\nNUM -> \\d+(\\.\\d+)?\nPLUS -> \\+";
    check("g.txt", grammar, &["1.5 + 20"], &["1. + 2"]);
    check("g.txt", "T -> \\(T\\)\nT -> x", &["\\(x\\)"], &["(T)"]);
}

#[test]
fn a_quoted_epsilon_is_empty_unless_the_language_has_the_sign() {
    let list = "l = 'a', l | 'ε' ;";
    check("g.ebnf", list, &["", "aa"], &["aε"]);
    check_warning("g.ebnf", list, "1:14 `'ε'` on its own is read as the empty");
    check("g.bnf", "r ::= r '|' r | 'a' | 'ε'", &["a|ε"], &["a|"]);
    check("g.bnf", "t ::= l 'x'\nl ::= 'λ' | '^'", &["λx"], &["x"]);
}

#[test]
fn a_rule_named_after_its_keyword_still_ends() {
    let grammar = "program -> program id ; body .\nbody -> begin end";
    check(
        "g.txt",
        grammar,
        &["program p ; begin end ."],
        &["p ; begin end ."],
    );
    check_warning("g.txt", grammar, "1:12 `program` is read here as a keyword");
}

#[test]
fn actions_are_left_out_and_directives_are_not() {
    let grammar = "Sum -> Sum + #push Term #add | Term\nTerm -> x #load";
    check("g.txt", grammar, &["x + x"], &["x #load"]);
    check_warning(
        "g.txt",
        grammar,
        "1:14 `#push` and its like are read as actions",
    );
    let directives = "Line -> x #define y | x #undef y";
    check("g.txt", directives, &["x #undef y"], &["x y"]);
}

#[test]
fn a_bare_sign_that_is_no_operator_is_a_terminal_among_quoted_ones() {
    let grammar = "s ::= 'let' v = v ';' | '(' v ')' | v '+' v\nv ::= 'x'";
    check("g.bnf", grammar, &["let x = x;"], &["let x x;"]);
    check_warning("g.bnf", grammar, "1:15 `=` is read as a terminal");
}

#[test]
fn quotes_set_off_from_a_name_are_terminals_beside_real_literals() {
    let grammar = "<s> ::= \"say\" \" <w> \" | \"<w>\"\n<w> ::= hi";
    check("g.bnf", grammar, &["say \"hi\"", "<w>"], &["say hi"]);
}

#[test]
fn tokens_stand_out_by_brackets_or_by_a_capital() {
    check("g.txt", "Put -> put <INT_LITERAL>", &["put 12"], &["put x"]);
    check(
        "g.txt",
        "Doc -> <id> x </id>",
        &["<id> x </id>"],
        &["a x </id>"],
    );
    let grammar = "<s> -> if Integer then print";
    check("g.txt", grammar, &["if 3 then print"], &["if x then print"]);
}

#[test]
fn spaces_that_are_only_in_passing() {
    check("g.bnf", "S ::= a S b | ε", &["a a b b", "ab"], &["a"]);
    let rules = "<d> ::= 'def' <v>\n<r> ::= 'ret' <v>\n<v> ::= 'x'";
    let in_passing = format!("<s> ::= 'if' ' (' <d> <r> ')'\n{rules}");
    check("g.bnf", &in_passing, &["if (def x ret x)"], &[]);
    let meant = format!("<s> ::= <d> ' ' <r>\n{rules}");
    check("g.bnf", &meant, &["defx retx"], &["def x retx"]);
}

#[test]
fn regexes_as_python_and_clojure_mark_them() {
    let grammar = r#"s ::= r"\"[a-z]*\"" #'[0-9]+'"#;
    check("g.bnf", grammar, &["\"ab\"12"], &["r\"ab\"12"]);
}

#[test]
fn a_bare_dot_among_sets_is_any_character() {
    check(
        "g.bnf",
        "s ::= '<' ( [a-z] | '-' | '%' . )* '>'",
        &["<a%!>"],
        &["<!>"],
    );
}

#[test]
fn dots_between_codes() {
    let grammar = r#"c = "\u0021" | ... | "\u4e00" ;"#;
    check("g.ebnf", grammar, &["a", "é", "一"], &[" ", "丁"]);
}

#[test]
fn an_escaped_quote_can_look_like_a_lone_backslash() {
    let grammar = r#"s ::= "f(\"" "x" "\")" | "g(\"" "y" "\",""#;
    check(
        "g.bnf",
        &format!("{grammar}\nt ::= \"\\\");\""),
        &["f(\"x\")"],
        &[],
    );
}

#[test]
fn quotes_that_hide_a_name_are_terminals() {
    let grammar = "<s> ::= get(\"size_<n>\") | \"none\"\n<n> ::= 1 | 2";
    check("g.bnf", grammar, &["get(\"size_2\")"], &["none"]);
}

#[test]
fn brackets_that_lead_an_alternative_are_an_option() {
    let grammar = "<s> ::= [<article>] <noun>\n<article> ::= the\n<noun> ::= cat";
    check("g.bnf", grammar, &["cat", "the cat"], &["[the] cat"]);
}

#[test]
fn null_ends_a_list_of_letters_only() {
    check("g.txt", "AS -> AS c | null", &["", "c c"], &["null"]);
    check("g.txt", "Val -> not Val | null", &["not null"], &["not"]);
}

#[test]
fn a_letter_and_a_number_are_one_word() {
    let grammar = "s = 'load', r ;\nr = 'R', number | 'SP' ;\nnumber = digit, {digit} ;";
    check("g.ebnf", grammar, &["load R12", "load SP"], &["load R 12"]);
}

#[test]
fn a_range_within_quotes() {
    let grammar = "n = 'A-Za-z_', '0...9', 'a-b' ;";
    check("g.ebnf", grammar, &["_7a-b"], &["_7a"]);
    check_warning(
        "g.ebnf",
        grammar,
        "1:5 `'A-Za-z_'` is read as one character",
    );
    let switched = format!("(* @assume no-quoted-ranges *)\n{grammar}");
    check("g.ebnf", &switched, &["A-Za-z_0...9a-b"], &["_7a-b"]);
}

#[test]
fn a_keyword_makes_a_phrase_of_a_rule_that_is_named_as_a_token() {
    let grammar = "s = GATE, comment ;\nGATE = 'gate', name, bit ;\nbit = '0' | '1' ;\n\
        name = letter, {letter} ;\ncomment = 'NOTE', 'END' ;";
    check(
        "g.ebnf",
        grammar,
        &["gate ab 1 NOTE END"],
        &["gate a b 1 NOTE END"],
    );
}

#[test]
fn nested_operators_with_nothing_in_them_are_no_set() {
    check("g.ebnf", "s = [({()}-)], 'a' ;", &["a"], &["(a"]);
}

#[test]
fn a_lone_quote_that_ends_a_list_is_empty() {
    check("g.txt", "L ::= x L\nL ::= \"", &["", "x x"], &["x \""]);
}

#[test]
fn customary_names_of_other_languages() {
    check(
        "g.bnf",
        "<s> ::= let <标识符> = <numero>",
        &["let x = 1"],
        &["let 1 = x"],
    );
}
