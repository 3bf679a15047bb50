//! The classic conflicts, and random grammars that hold the parts against each other.

use std::collections::BTreeSet;
use std::sync::Arc;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::grammar::{Cfg, Derivation, NonterminalId, Step, Symbol};
use crate::recognize::{Count, Parse, Recognizer};
use crate::source::{Budget, Limit, Stop};
use crate::testing::{accepts, all_texts, check_language, for_all, load, read_files};

const IF_ELSE: &str = "%% s: 'i' s | 'i' s 'e' s | 'x';";

fn yacc(text: &str) -> Arc<Recognizer> {
    load("g.y", &text.replace("%%", "\n%%\n"))
}

fn parse(recognizer: &Recognizer, text: &str) -> Parse {
    let verdict = recognizer.parse(text, &Budget::default()).unwrap();
    verdict.unwrap_or_else(|rejection| panic!("{text:?}: {rejection}"))
}

/// The text with brackets around each node that has several children.
fn bracketed(cfg: &Cfg, steps: &mut impl Iterator<Item = Step>, text: &str) -> String {
    match steps.next().unwrap() {
        Step::Expand(id) => {
            let body = cfg.production(id).body.iter();
            let children: Vec<String> = body.map(|_| bracketed(cfg, steps, text)).collect();
            match children.len() {
                0 | 1 => children.concat(),
                _ => format!("({})", children.concat()),
            }
        }
        leaf => text[leaf.bytes().unwrap()].to_owned(),
    }
}

/// All the trees of a text, in order.
#[track_caller]
fn check_trees(recognizer: &Recognizer, text: &str, expected: &[&str]) {
    let parse = parse(recognizer, text);
    let show = |number| {
        let steps = parse.derivation(recognizer, number).unwrap();
        bracketed(&recognizer.cfg, &mut steps.into_iter(), text)
    };
    let trees: Vec<String> = (0..parse.listed_trees(recognizer)).map(show).collect();
    assert_eq!(trees, expected);
    let count = parse.count(&Budget::default()).unwrap();
    assert_eq!(count, Count::Finite(expected.len().into()));
    assert_eq!(parse.is_ambiguous(), expected.len() > 1);
}

#[track_caller]
fn check_rejection(recognizer: &Recognizer, text: &str, expected: &str) {
    assert!(!accepts(recognizer, text));
    let verdict = recognizer.parse(text, &Budget::default()).unwrap();
    let message = verdict.unwrap_err().to_string();
    assert!(message.contains(expected), "{message}");
}

/// The length of each production that can stand at one place in an alternative of the start rule.
fn lengths_of_operand(cfg: &Cfg, alternative: usize, at: usize) -> Vec<usize> {
    let child = |head, alternative: usize, at: usize| {
        let id = cfg.productions_of(head).nth(alternative).unwrap();
        cfg.production(id).body[at].nonterminal().unwrap()
    };
    let operand = child(child(NonterminalId::TOP, 0, 0), alternative, at);
    let productions = cfg.productions_of(operand);
    productions
        .map(|id| cfg.production(id).body.len())
        .collect()
}

#[test]
fn a_grammar_without_conflicts_is_left_to_earley() {
    assert!(yacc("%left '+' %% e: e '+' 'n' | 'n';").lr.is_none());
}

#[test]
fn levels_and_grouping_leave_one_tree() {
    let grammar = yacc(
        "%left '+' '-' %left '*' %right '^' %% e: e '^' e | e '+' e | e '-' e | e '*' e | 'n';",
    );
    check_trees(&grammar, "n-n+n", &["((n-n)+n)"]);
    check_trees(&grammar, "n+n*n-n", &["((n+(n*n))-n)"]);
    check_trees(&grammar, "n^n^n*n", &["((n^(n^n))*n)"]);
}

#[test]
fn prec_gives_unary_minus_a_level_of_its_own() {
    let levels = "%left '-' %left '*' %precedence NEG %right '^'";
    let rules = "%% e: e '-' e | e '*' e | e '^' e | 'n' | '-' e";
    let with = yacc(&format!("{levels} {rules} %prec NEG;"));
    check_trees(&with, "-n*n", &["((-n)*n)"]);
    check_trees(&with, "-n^n", &["(-(n^n))"]);
    let without = yacc(&format!("{levels} {rules};"));
    check_trees(&without, "-n*n", &["(-(n*n))"]);
    check_trees(&without, "n^-n*n-n", &["((n^(-(n*n)))-n)"]);
}

#[test]
fn a_rule_has_the_level_of_its_last_token_only() {
    let grammar = yacc("%left '?' %% e: e '?' e ':' e | 'n';");
    check_trees(&grammar, "n?n:n?n:n", &["(n?n:(n?n:n))", "((n?n:n)?n:n)"]);
    let grammar = yacc("%no-default-prec %left '+' %% e: e '+' e | 'n';");
    check_trees(&grammar, "n+n+n", &["(n+(n+n))", "((n+n)+n)"]);
}

#[test]
fn nonassoc_rejects() {
    let grammar = yacc("%nonassoc '<' %left '+' %% e: e '<' e | e '+' e | 'n';");
    check_trees(&grammar, "n+n<n+n", &["((n+n)<(n+n))"]);
    check_rejection(&grammar, "n<n+n<n", "1:6: unexpected '<'");
    check_rejection(&grammar, "n<n<n", "`%nonassoc` forbids it");
    check_rejection(&grammar, "n<n n", "expected '+' or the end of the text");
    check_rejection(&grammar, "n<", "ends too soon");
    check_rejection(&grammar, "n<n$", "no token matches '$'");
}

#[test]
fn a_level_without_grouping_leaves_its_own_conflicts_open() {
    let grammar = yacc("%precedence '+' %precedence '*' %% e: e '+' e | e '*' e | 'n';");
    check_trees(&grammar, "n*n+n", &["((n*n)+n)"]);
    check_trees(&grammar, "n+n+n", &["(n+(n+n))", "((n+n)+n)"]);
}

#[test]
fn a_dangling_else_is_shifted_and_stays_ambiguous_until_it_is_declared() {
    check_trees(&yacc(IF_ELSE), "iixex", &["(i(ixex))", "(i(ix)ex)"]);
    let declared = "%precedence THEN %precedence 'e' %% s: 'i' s %prec THEN | 'i' s 'e' s | 'x';";
    check_trees(&yacc(declared), "iixex", &["(i(ixex))"]);
}

#[test]
fn precedence_can_take_texts_away() {
    let grammar = yacc(&format!("%precedence 'e' %precedence 'i' {IF_ELSE}"));
    check_trees(&grammar, "iix", &["(i(ix))"]);
    check_rejection(&grammar, "ixex", "1:3: unexpected 'e'");
    check_rejection(&grammar, "ixex", "the declared precedence rules");
}

#[test]
fn operators_are_settled_through_other_rules() {
    let grammar =
        yacc("%left '+' %left '*' %% e: sum | product | 'n'; sum: e '+' e; product: e '*' e;");
    check_trees(&grammar, "n+n*n+n", &["((n+(n*n))+n)"]);
    // A rule without a token has no level, so the parser shifts.
    let grammar = yacc("%left '+' %left '*' %% e: e op e | 'n'; op: '+' | '*';");
    check_trees(&grammar, "n*n+n", &["(n*(n+n))", "((n*n)+n)"]);
}

#[test]
fn the_earlier_rule_in_the_file_is_reduced() {
    let rules = "s: a 'x' 'a' | b 'x' 'b'; a: 'z'; b: 'n'; a: 'n';";
    let grammar = yacc(&format!("%% {rules}"));
    check_language(&grammar, &["nxb", "zxa"], &["nxa"]);
    check_rejection(&grammar, "nxa", "1:3: unexpected 'a'");
    check_rejection(&grammar, "nxa", "by default");
    let general = yacc(&format!("%glr-parser %% {rules}"));
    check_language(&general, &["nxb", "nxa"], &["zxb"]);
    check_trees(&general, "nxa", &["(nxa)"]);
    check_rejection(&general, "nxx", "expected 'a' or 'b'");
}

#[test]
fn a_general_parser_keeps_what_precedence_leaves() {
    let grammar = yacc("%glr-parser %left '+' %% e: e '+' e | e '*' e | 'n';");
    check_trees(&grammar, "n+n+n", &["((n+n)+n)"]);
    check_trees(&grammar, "n*n*n", &["(n*(n*n))", "((n*n)*n)"]);
}

#[test]
fn an_action_in_the_middle_is_a_choice() {
    let grammar = yacc("%% s: 'a' { act(); } 'b' 'c' | 'a' 'b' 'd' | 'a' { act(); } 'e';");
    check_trees(&grammar, "ae", &["(ae)"]);
    check_language(&grammar, &["abd"], &["abc"]);
}

#[test]
fn lalr_merges_states_that_lr1_keeps_apart() {
    let rules = "%% s: 'a' x 'c' | 'a' y 'd' | 'b' x 'd' | 'b' y 'c'; x: 'e'; y: 'e';";
    check_language(&yacc(rules), &["aec", "bed"], &["aed", "bec"]);
    let exact = yacc(&format!("%define lr.type ielr {rules}"));
    check_language(&exact, &["aec", "bed", "aed", "bec"], &[]);
}

#[test]
fn a_parser_that_would_reduce_for_ever_rejects() {
    let grammar = yacc("%start s %% a: a | 'x'; s: a;");
    check_language(&grammar, &[], &["x"]);
    let grammar = yacc("%start s %% e: %empty; s: e s 'x' | t; t: %empty;");
    check_language(&grammar, &[""], &["x"]);
}

#[test]
fn a_rule_may_name_the_end_of_the_text() {
    let grammar = yacc("%token END 0 %% s: e END; e: e '+' e | 'n';");
    check_trees(&grammar, "n+n+n", &["((n+(n+n)))", "(((n+n)+n))"]);
}

#[test]
fn a_long_text_that_precedence_settles_takes_linear_room() {
    let grammar = yacc("%right '+' %% e: e '+' e | 'n';");
    let text = "n+".repeat(20_000) + "n";
    assert!(parse(&grammar, &text).size() < 4 * text.len());
}

#[test]
fn the_generator_s_productions_have_precedence_built_in() {
    let grammar = yacc("%nonassoc '<' %left '+' %% e: e '<' e | e '+' e | 'n';");
    assert_eq!(lengths_of_operand(&grammar.cfg, 0, 0), [3, 1]);
    assert_eq!(lengths_of_operand(&grammar.cfg, 0, 2), [3, 1]);
    assert_eq!(lengths_of_operand(&grammar.cfg, 1, 0), [3, 1]);
    assert_eq!(lengths_of_operand(&grammar.cfg, 1, 2), [1]);
}

#[test]
fn an_automaton_of_exponential_size_meets_its_limit() {
    // The state has to tell which letters have been seen.
    let letters = || ('a'..='z').map(|letter| format!("'{letter}'"));
    let mut text = "%start s %%\n".to_owned();
    for (at, own) in letters().enumerate() {
        let others = letters().filter(|other| *other != own);
        let rounds: String = others.map(|other| format!("{other} r{at} | ")).collect();
        text += &format!("s: r{at}; r{at}: {rounds} '0';\n");
    }
    let grammar = read_files(&[("g.y", &text)]).usable().unwrap();
    let start = grammar.default_start();
    let error = Recognizer::new(grammar, start, &Budget::reduced()).unwrap_err();
    let stop = Stop::Past(Limit::Automaton, Limit::Automaton.value() / 8);
    assert_eq!(error.summary(), stop.to_string());
}

/// Two rules over `a` and `b`, with declarations and actions at random.
fn random_grammars() -> impl Strategy<Value = String> {
    let symbol = select(&["'a'", "'b'", "'a'", "'b'", "s", "s", "t", "{}"][..]);
    let prec = select(&["", "", "", "%prec 'a'", "%prec 'b'"][..]);
    let alternative = (vec(symbol, 0..4), prec);
    let alternative = alternative.prop_map(|(symbols, prec)| symbols.join(" ") + " " + prec);
    let rule = vec(alternative, 1..4).prop_map(|alternatives| alternatives.join(" | "));
    let grouping = || select(&["%left", "%right", "%nonassoc", "%precedence", "%token"][..]);
    (grouping(), grouping(), rule.clone(), rule)
        .prop_map(|(a, b, s, t)| format!("{a} 'a' {b} 'b' %% s: {s} | 'a'; t: {t} | 'b';"))
}

/// Whether each step expands the nonterminal that is due.
fn is_derivation(cfg: &Cfg, steps: &Derivation) -> bool {
    let mut due = vec![Symbol::Nonterminal(NonterminalId::TOP)];
    for step in steps {
        let symbol = due.pop();
        if let Step::Expand(id) = step {
            let production = cfg.production(*id);
            if symbol != Some(Symbol::Nonterminal(production.head)) {
                return false;
            }
            due.extend(production.body.iter().rev());
        }
    }
    due.is_empty()
}

#[test]
fn every_listed_tree_is_a_distinct_tree_of_the_copies() {
    for_all(150, random_grammars(), |source| {
        let grammar = yacc(&source);
        for text in all_texts("ab", 4) {
            let verdict = grammar.parse(&text, &Budget::default()).unwrap();
            assert_eq!(verdict.is_ok(), accepts(&grammar, &text));
            let Ok(parse) = verdict else { continue };
            let listed = parse.listed_trees(&grammar).min(20);
            let mut trees = BTreeSet::new();
            for number in 0..listed {
                let steps = parse.derivation(&grammar, number).unwrap();
                assert!(is_derivation(&grammar.cfg, &steps), "{text:?}");
                trees.insert(format!("{steps:?}"));
            }
            assert_eq!(trees.len() as u64, listed, "{text:?}");
        }
    });
}

#[test]
fn with_nothing_declared_a_general_parser_has_earley_s_trees() {
    for_all(150, random_grammars(), |source| {
        let (_, rules) = source.split_once("%%").unwrap();
        let general = yacc(&format!("%glr-parser %% {rules}"));
        let mut earley = Arc::into_inner(yacc(&format!("%% {rules}"))).unwrap();
        earley.lr = None;
        for text in all_texts("ab", 4) {
            let outcome = |recognizer: &Recognizer| {
                let budget = Budget::default();
                let verdict = recognizer.parse(&text, &budget).unwrap();
                verdict.map(|parse| parse.count(&budget).unwrap())
            };
            assert_eq!(outcome(&general), outcome(&earley), "{text:?}");
        }
    });
}
