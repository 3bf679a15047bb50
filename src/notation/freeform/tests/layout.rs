//! Where rules start and end, and what stands between them.

use super::{check, check_error, check_warning};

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
fn a_line_is_an_alternative_as_in_the_c_standard() {
    let grammar = "sum:\n  sign_opt k\n  sum sign k\n\nsign: one of\n  + -";
    check("g.bnf", grammar, &["k", "-k+k"], &["+-k"]);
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
fn rules_may_share_a_line_with_no_space_around_their_signs() {
    check("g.ebnf", "s=n,n; n='a'|'b';", &["ab"], &["a"]);
    check("g.ebnf", "s='<',[item]; item='a';", &["<", "<a"], &["<i"]);
    check("g.ebnf", "s='<',[2*'a'];", &["<", "<aa"], &["<2"]);
    check("g.ebnf", "s='<',[[']'],'a'];", &["<", "<]a"], &["<'"]);
}

#[test]
fn prose_after_a_rule_in_a_code_span_is_skipped() {
    let page = "1. `list -> item list | item` is a list\n2. `item -> go`\n";
    check("g.md", page, &["go go"], &["go is a list"]);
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
fn bars_that_each_start_a_line_only_line_up() {
    check(
        "g.bnf",
        "<v> ::=\n | 'a'\n | '[' <v> ']'",
        &["[a]"],
        &["[]"],
    );
}

#[test]
fn the_legend_of_a_page_is_no_grammar() {
    let page = "```\n* -> zero or more\n```\n\n```\nsum -> 'a' ('+' 'a')*\n```";
    check("g.md", page, &["a+a"], &["zero or more"]);
}

#[test]
fn the_defining_sign_may_start_each_alternative() {
    check("g.txt", "atom : x\n     : ( atom )", &["(x)"], &[": (x)"]);
}

#[test]
fn a_semicolon_may_end_every_alternative() {
    let grammar = "sum = sum + n;\n | n;\nn = 1;\n | 2;";
    check("g.ebnf", grammar, &["1+2"], &["1;;"]);
}

#[test]
fn rarer_signs_and_primes() {
    for sign in ["=::", ":==", "::", "≔", "⟹", "\u{f0e0}", r"\to"] {
        let grammar = format!("sum {sign} 'n' more\nmore {sign} '+' sum | ''");
        check("g.txt", &grammar, &["n+n"], &["n+"]);
    }
    for prime in ['´', '`'] {
        let grammar = format!("E -> n E{prime}\nE{prime} -> + n E{prime} | - n E{prime} | ε");
        check("g.txt", &grammar, &["n + n - n"], &["n +"]);
    }
}

#[test]
fn a_grammar_may_be_all_one_comment() {
    let grammar = "/*\n * list = item\n *      | item ',' list .\n * item = 'x' .\n */\n";
    check("g.ebnf", grammar, &["x,x"], &["x,"]);
}

#[test]
fn names_may_stand_in_square_brackets() {
    let grammar = "<s> ::= '#' [Bit] ['!']\n[Bit] ::= '0' | '1'\n\n\
        <name> stands for a rule that may hold spaces.";
    check("g.bnf", grammar, &["#1", "#0!"], &["#"]);
}

#[test]
fn a_line_of_prose_may_name_the_start() {
    let grammar = "Start symbol: T\nE -> T + T\nT -> n";
    check("g.txt", grammar, &["n"], &["n + n"]);
}

#[test]
fn a_second_draft_is_skipped_and_a_shuffled_list_is_not() {
    let shared = "<a> ::= 'a'\n<b> ::= 'b'";
    let drafts = format!("<s> ::= <a> <b>\n{shared}\n\n<s> ::= <b> <a>\n{shared}");
    check("g.bnf", &drafts, &["ab"], &["ba"]);
    super::check_warning("g.bnf", &drafts, "5:1 the grammar is given again");
    let shuffled = "S -> A B\nA -> a\nS -> B A\nB -> b\nA -> c";
    check("g.txt", shuffled, &["a b", "b c"], &[]);
}

#[test]
fn an_option_on_its_own_line_continues_the_rule() {
    let grammar = "s ::= 'if' 'x'\n  ['else' 'y']\n";
    check("g.ebnf", grammar, &["if x else y"], &["else y"]);
}

#[test]
fn a_hash_before_every_rule_is_a_bullet() {
    let grammar = "# S = A B\n# A = 'a'\n  | 'c'\n# B = 'b'\n";
    check("g.txt", grammar, &["cb"], &["c"]);
    check(
        "g.txt",
        "# S -> a\n# S -> b\n# S -> c\nS -> d",
        &["d"],
        &["a"],
    );
}

#[test]
fn an_arrow_may_be_of_any_length() {
    for sign in ["===>", "=====>", "------>"] {
        let grammar = format!("<s> {sign} go <s> | <eps>");
        check("g.txt", &grammar, &["go go", ""], &["eps"]);
    }
}

#[test]
fn a_sign_that_follows_each_first_name_is_an_arrow() {
    for sign in [">", "~", "<-", "-", "- >", "~>", "↦"] {
        let letters = format!("S{sign}aS>T\nS{sign}b\nT{sign}c~ | d");
        check("g.txt", &letters, &["b", "ab>c~"], &["ab"]);
        let words = format!("My lists\nlist {sign} item , list\n  | item\nitem {sign} go");
        check("g.txt", &words, &["go, go"], &["go,"]);
    }
}

#[test]
fn an_odd_sign_needs_a_grammar_and_can_be_switched_off() {
    let message = "no line of this file is a rule";
    check_error("g.txt", "milk - two\neggs - six", &format!("1:1 {message}"));
    let switched = "// @assume no-odd-signs\nS > aS | b";
    check_error("g.txt", switched, &format!("2:1 {message}"));
    let slip = "S > A B\nA > a\nB > b\n\nA c | d";
    check_error("g.txt", slip, "5:3 unexpected `c`");
}

#[test]
fn lines_are_alternatives_before_a_mark_if_a_rule_would_never_end() {
    let grammar = "list:\n  item\n  list ',' item\n  ;\nitem:\n  'a'\n  'b'\n  ;";
    check("g.txt", grammar, &["a", "b,a"], &["ab"]);
    let wrapped = "pair:\n  item\n  ',' item\n  ;\nitem:\n  'a'\n  ;";
    check("g.ebnf", wrapped, &["a,a"], &["a"]);
}

#[test]
fn a_lone_sign_that_ends_a_list_is_the_empty_text() {
    for sign in ['`', '&', '~'] {
        let grammar = format!("S->aS\nS->{sign}");
        check("g.txt", &grammar, &["aa"], &[&format!("a{sign}")]);
    }
}
