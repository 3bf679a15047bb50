use crate::source::{Diagnostic, Severity};
use crate::testing::{check_language, load, read_files, tree};

#[track_caller]
fn check(name: &str, grammar: &str, accepted: &[&str], rejected: &[&str]) {
    check_language(&load(name, grammar), accepted, rejected);
}

/// The diagnostics of one severity, as `line:column message`.
fn found(name: &str, grammar: &str, severity: Severity) -> Vec<String> {
    let reading = read_files(&[(name, grammar)]);
    let wanted = reading
        .diagnostics
        .iter()
        .filter(|found| found.severity == severity);
    let show = |found: &Diagnostic| {
        let at = reading.sources.position(found.span.unwrap());
        format!("{}:{} {}", at.line, at.column, found.message)
    };
    wanted.map(show).collect()
}

#[track_caller]
fn check_error(name: &str, grammar: &str, expected: &str) {
    assert_eq!(found(name, grammar, Severity::Error), [expected]);
}

#[track_caller]
fn check_warning(name: &str, grammar: &str, expected: &str) {
    let warnings = found(name, grammar, Severity::Warning);
    assert!(
        warnings.iter().any(|warning| warning.starts_with(expected)),
        "{warnings:#?}"
    );
}

#[test]
fn any_defining_sign_goes_with_any_ending() {
    for sign in ["::=", ":=", "=", ":", "->", "→", "=>"] {
        for end in ["", " ;", ".", ";"] {
            for comma in ["", ","] {
                let grammar =
                    format!("s {sign} '('{comma} t{comma} ')'{end}\nt {sign} s\n  | 'k'{end}");
                check(
                    "g.bnf",
                    &grammar,
                    &["(k)", "((k))"],
                    &["k", "(k);", "(,k,)"],
                );
            }
        }
    }
}

#[test]
fn rules_may_be_numbered_repeated_and_set_apart() {
    let grammar =
        "Sums\n====\n\n1. s ::= n '+' s\n(2) s ::= n\n--------\n[3a] n\n  ::= '0'\n  ::= '1'";
    check("g.bnf", grammar, &["0+1"], &["0+", "01"]);
    check_warning("g.bnf", grammar, "1:1 this line is no rule, and is skipped");
}

#[test]
fn each_usual_kind_of_comment() {
    let grammar = "# a\n// b\n-- c\n% d\n; e\n\
                   s ::= '(' /* f\n g */ t (* h (* i *) *) ')' // it's j\n\
                   t ::= '#' # k\n  | '//' -- more words\n  | ';' ; the last";
    check("g.bnf", grammar, &["(#)", "(//)", "(;)"], &["()"]);
}

#[test]
fn a_mark_of_comments_is_a_terminal_among_bare_symbols() {
    check(
        "g.txt",
        "# title\nS -> A # A\nA -> a % a | a",
        &["a#a%a"],
        &["a"],
    );
}

#[test]
fn a_remark_may_start_with_an_article() {
    let grammar = "<s> ::= go <s>   -- a loop\n  | stop";
    check("g.bnf", grammar, &["go stop"], &["go stop -- a loop"]);
}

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
fn braces_that_could_be_either_get_a_warning() {
    let grammar = "<block> ::= do { <step> }\n<step> ::= go";
    check("g.bnf", grammar, &["do { go }"], &["do go"]);
    check_warning("g.bnf", grammar, "1:16 `{ }` is read here as terminals");
}

#[test]
fn a_line_is_an_alternative_as_in_the_c_standard() {
    let grammar = "sum:\n  sign_opt k\n  sum sign k\n\nsign: one of\n  + -";
    check("g.bnf", grammar, &["k", "-k+k"], &["+-k"]);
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
fn a_slip_is_an_error_at_its_place() {
    check_error(
        "g.bnf",
        "s ::= '(' s ')' | 'k\n",
        "1:19 this quote is never closed",
    );
    check_error(
        "g.bnf",
        "s ::= ('+' | '-' s",
        "1:7 this `(` is never closed",
    );
    check_error("g.txt", "S -> a T\nT - > b", "2:3 unexpected `-`");
    check_error(
        "g.bnf",
        "<s> ::= <t>\n\n<t> 'k' | 'l'",
        "3:5 unexpected `'k'`",
    );
    check_error(
        "g.ebnf",
        "s = 'go', trem, trem;\nterm = 'k';",
        "1:11 `trem` is not defined",
    );
}

#[test]
fn a_page_gives_its_grammar_blocks() {
    let page = "# Lists\n\nSyntax: see below.\n\n```\nlist -> '[' items ']'\n```\n\n\
                ```c\nint x = 1;\n```\n\n\
                ```\nitems -> 'k' items | ε\n```\n";
    check("g.md", page, &["[kk]"], &["k"]);
    check(
        "g.md",
        "Rules:\n\n1. `S -> aS | T`\n2. T -> **b**\n\nThat is all.",
        &["aab"],
        &["a"],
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
fn a_second_grammar_in_a_page_is_left_out_with_a_warning() {
    let page = "```\nS -> aS | b\n```\nOr else:\n```\nS -> c\n```";
    check("g.md", page, &["ab"], &["c"]);
    check_warning("g.md", page, "6:1 the page has another grammar");
}

#[test]
fn a_comment_overrules_a_habit() {
    let grammar = "<block> ::= do { <step> }\n<step> ::= go";
    let switched = format!("// @assume repetitions\n{grammar}");
    check("g.bnf", &switched, &["do", "do go go"], &["do { go }"]);
    assert_eq!(found("g.bnf", &switched, Severity::Warning), [""; 0]);
    check(
        "g.bnf",
        "# @assume no-escapes, no-spaces\ns ::= 'go' '\\n'",
        &["go\\n"],
        &["go\n", "go \\n"],
    );
    let misspelt = "# @assume escaps\ns ::= 'k'";
    check_error(
        "g.bnf",
        misspelt,
        "1:1 there is no assumption `escaps`; did you mean `escapes`?",
    );
}

#[test]
fn a_group_may_start_and_end_with_a_special_sequence() {
    let grammar = "s = n - (? [a-b] ?, ? [a-b] ?); n = 'a' | 'b', n;";
    check("g.ebnf", grammar, &["a", "bba"], &["ba"]);
}

#[test]
fn rules_may_share_a_line_with_no_space_around_their_signs() {
    check("g.ebnf", "s=n,n; n='a'|'b';", &["ab"], &["a"]);
    check("g.ebnf", "s='<',[item]; item='a';", &["<", "<a"], &["<i"]);
    check("g.ebnf", "s='<',[2*'a'];", &["<", "<aa"], &["<2"]);
    check("g.ebnf", "s='<',[[']'],'a'];", &["<", "<]a"], &["<'"]);
}

#[test]
fn two_slashes_that_could_start_a_remark_get_a_warning() {
    let grammar = "term -> term // factor | factor\nfactor -> num";
    check_warning("g.txt", grammar, "1:14 `//` is read here as a terminal");
    let remark = "// @assume remarks\nterm -> go factor // factor\nfactor -> stop";
    check("g.txt", remark, &["go stop"], &["go stop // stop"]);
}

#[test]
fn prose_after_a_rule_in_a_code_span_is_skipped() {
    let page = "1. `list -> item list | item` is a list\n2. `item -> go`\n";
    check("g.md", page, &["go go"], &["go is a list"]);
}

#[test]
fn characters_side_by_side_among_keywords_get_a_warning() {
    let grammar = "<e> ::= sin(<e>) | <c><c>\n<c> ::= 0 | 1 | ... | 9";
    check_warning("g.bnf", grammar, "1:20 spaces may stand between these");
}

#[test]
fn a_slash_may_be_division() {
    let fraction = "<f> ::= <n> / <n>\n<n> ::= [0-9]";
    check_warning("g.bnf", fraction, "1:13 `/` is read here as parting");
    let hanging = "term:\n  term / prim\n  prim\nprim:\n  one\n  one = prim";
    check("g.txt", hanging, &["one / one = one"], &["one one"]);
}

#[test]
fn a_word_that_is_close_to_a_name_gets_a_warning() {
    for slip in ["expresion", "expr"] {
        let grammar = format!("expression -> term | term + {slip}\nterm -> x");
        check_warning("g.txt", &grammar, &format!("1:29 `{slip}` heads no rule"));
    }
    let keyword = "stmt -> showstmt\nshowstmt -> show x";
    assert_eq!(found("g.txt", keyword, Severity::Warning), [""; 0]);
}

#[test]
fn a_name_that_has_lost_an_angle_bracket_is_an_error() {
    for slip in ["<sum", "sum>"] {
        let grammar = format!("<sum> ::= x | ( {slip} )");
        check_error("g.bnf", &grammar, "1:17 this name lacks an angle bracket");
    }
}

#[test]
fn suffixes_need_no_space_after_them_among_sets() {
    check("g.bnf", "<n> ::= [-]?[0-9]+", &["-12", "3"], &["?3"]);
}

#[test]
fn each_symbol_of_a_page_may_be_a_code_span() {
    check(
        "g.md",
        "`s` -> `s` `'+'` `s`\n  | `x`",
        &["x+x"],
        &["x'+'x"],
    );
}

#[test]
fn a_textbook_may_number_its_rules_after_them_or_put_several_on_a_line() {
    check("g.txt", "S -> aSb (1)\nS -> c (2)", &["acb"], &["c(2)"]);
    check("g.txt", "S -> aA; A -> b", &["ab"], &["aA;", "ab;"]);
    check("g.txt", "S -> aA, A -> b", &["ab"], &["aA,", "ab,"]);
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
fn only_what_is_in_doubt_gets_a_warning() {
    let counted = "<s> ::= 'b'{2,4}";
    assert_eq!(found("g.bnf", counted, Severity::Warning), [""; 0]);
    check_warning("g.bnf", "<s> ::= 'a' # x y", "1:13 `#` is read here");
    check_warning("g.bnf", "s :\n | 'a'\n | 'b'", "2:2 this `|` is read");
}

#[test]
fn a_bare_name_or_constant_is_a_token_and_a_type_is_a_keyword() {
    let grammar = "decl -> var name : type = value\ntype -> integer\nvalue -> name | constant";
    let accepted = ["var x : integer = 3", "var x : integer = y"];
    check("g.txt", grammar, &accepted, &["var x : 3 = 3"]);
}

#[test]
fn a_comment_may_open_with_a_ruler() {
    for (open, close) in [("(* =====", "===== *)"), ("/*******", "*******/")] {
        let grammar = format!("s = 'a' ;\n{open}\ns = 'b' ;\n{close}");
        check("g.ebnf", &grammar, &["a"], &["b"]);
    }
    let wrapped = "s ::= 'a'\n  'b' '+' '-' // --------\n  | 'c'";
    check("g.bnf", wrapped, &["ab+-"], &["a"]);
}

#[test]
fn a_semicolon_starts_a_comment_among_quoted_signs() {
    for comment in [" ; a list", "\n; Where:\n; <n> is a number"] {
        let grammar = format!("<list> ::= '[' <n> ']'{comment}\n<n> ::= '1' | '2'");
        check("g.bnf", &grammar, &["[1]"], &["[1];"]);
    }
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
fn bars_that_each_start_a_line_only_line_up() {
    check(
        "g.bnf",
        "<v> ::=\n | 'a'\n | '[' <v> ']'",
        &["[a]"],
        &["[]"],
    );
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
fn the_legend_of_a_page_is_no_grammar() {
    let page = "```\n* -> zero or more\n```\n\n```\nsum -> 'a' ('+' 'a')*\n```";
    check("g.md", page, &["a+a"], &["zero or more"]);
}

#[test]
fn a_lone_dollar_is_the_empty_text_or_gets_a_warning() {
    check("g.txt", "list -> item list | $", &["item"], &["item $"]);
    check_warning("g.txt", "init -> = value | $", "1:19 `$` on its own");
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
fn what_a_parser_generator_needs_is_dropped_or_gets_a_warning() {
    check(
        "g.txt",
        "expr -> x\n | - expr %prec UMINUS",
        &["- x"],
        &["-"],
    );
    check_warning("g.txt", "factor -> #pid x", "1:11 `#pid` and its like");
}

#[test]
fn the_defining_sign_may_start_each_alternative() {
    check("g.txt", "atom : x\n     : ( atom )", &["(x)"], &[": (x)"]);
}

#[test]
fn two_bars_on_their_own_are_a_terminal() {
    let grammar = "<e> ::= a <op> b\n<op> ::= &&\n | ||";
    check("g.bnf", grammar, &["a||b"], &["ab"]);
}

#[test]
fn a_semicolon_may_end_every_alternative() {
    let grammar = "sum = sum + n;\n | n;\nn = 1;\n | 2;";
    check("g.ebnf", grammar, &["1+2"], &["1;;"]);
}

#[test]
fn prose_about_white_space_matches_only_that() {
    let grammar = "s = 'a', ? white space characters ?, 'b' ;";
    check("g.ebnf", grammar, &["a b"], &["a%b"]);
}
