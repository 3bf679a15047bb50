use std::collections::BTreeSet;

use super::{check_no_departures, check_same_language, departures_of, normalized, reread};
use crate::notation::Notation;
use crate::report::losses::warnings;
use crate::report::normalization::errors;
use crate::source::Budget;
use crate::testing::{all_texts, check_language, for_all, load, notation, toys};
use crate::transform::{NORMALIZE, RuleScope, StepLog};

#[test]
fn a_set_of_one_character_and_its_literal_stay_in_normal_form() {
    for (name, grammar) in [
        ("g.ebnf", "s = 'b' | ? [ab] ? - 'a';"),
        ("g.bnf", "s ::= 'b' | [b] | 'c'"),
    ] {
        for target in Notation::all() {
            let text = normalized(&load(name, grammar), RuleScope::ParserRules, target).unwrap();
            check_no_departures(&reread(&text, target, Some("s")));
        }
    }
}

/// A rule of BNF, read without the product's model.
struct BnfRule<'a> {
    name: &'a str,
    alternatives: Vec<Vec<&'a str>>,
}

impl BnfRule<'_> {
    fn is_sequence(&self) -> bool {
        self.alternatives.len() == 1
    }

    fn uses(&self, other: &Self) -> bool {
        let mut alternatives = self.alternatives.iter();
        alternatives.any(|symbols| symbols.contains(&other.name))
    }
}

fn bnf_rules(bnf: &str) -> Vec<BnfRule<'_>> {
    let mut rules = Vec::new();
    let mut words = bnf.split_whitespace().peekable();
    while let Some(word) = words.next() {
        if words.peek() == Some(&"::=") {
            rules.push(BnfRule {
                name: word,
                alternatives: Vec::new(),
            });
            continue;
        }
        let alternatives = &mut rules.last_mut().unwrap().alternatives;
        match word {
            "::=" | "|" => alternatives.push(Vec::new()),
            "\"\"" => {}
            _ => alternatives.last_mut().unwrap().push(word),
        }
    }
    rules
}

/// The four conditions, checked on the written BNF.
fn check_normal_form(bnf: &str) {
    assert!(!bnf.contains(['(', '*', '+', '?']), "{bnf}");
    let rules = bnf_rules(bnf);
    let mut right_sides = BTreeSet::new();
    for (at, rule) in rules.iter().enumerate() {
        if let [symbols] = &rule.alternatives[..] {
            let is_terminals = symbols.iter().all(|symbol| symbol.starts_with('"'));
            assert!(symbols.len() > 1 || (at == 0 && is_terminals), "{bnf}");
        } else {
            assert!(rule.alternatives.iter().all(|own| own.len() <= 1), "{bnf}");
        }
        for used in rules.iter().filter(|other| rule.uses(other)) {
            assert_ne!(used.is_sequence(), rule.is_sequence(), "{bnf}");
        }
        right_sides.insert(BTreeSet::from_iter(&rule.alternatives));
    }
    assert_eq!(right_sides.len(), rules.len(), "{bnf}");
}

#[test]
fn the_normal_form_keeps_the_language_meets_its_conditions_and_is_final() {
    let bnf = notation("bnf");
    let texts = all_texts("ab", 5);
    for_all(400, toys(), |toy| {
        let source = toy.recognizer();
        let Some(text) = normalized(&source, RuleScope::ParserRules, bnf) else {
            return assert!(toy.outlines((4, 40, 0, 0)).is_empty());
        };
        check_normal_form(&text);
        let normal = reread(&text, bnf, Some("r0"));
        check_same_language(&source, &normal, &texts);
        check_no_departures(&normal);
        assert_eq!(
            normalized(&normal, RuleScope::ParserRules, bnf).unwrap(),
            text
        );
    });
}

#[test]
fn normalizing_gives_readable_names_and_leaves_the_lexer_as_it_was() {
    let antlr = notation("antlr");
    let source = load(
        "G.g4",
        "block: '{' statement* '}' EOF; statement: ID ('else' ID)? ';'; unused: 'key'; \
         ID: [a-z]+; WS: ' ' -> skip;",
    );
    let text = normalized(&source, RuleScope::ParserRules, antlr).unwrap();
    assert!(
        text.contains("block : '{' statement_list '}' EOF ;"),
        "{text}"
    );
    assert!(text.contains("\nelse_opt : "), "{text}");
    check_language(
        &reread(&text, antlr, None),
        &["{a else b; c;}"],
        &["{key;}"],
    );

    let whole = normalized(&source, RuleScope::AllRules, antlr).unwrap();
    check_language(&reread(&whole, antlr, None), &["{aelseb;key;}"], &["{ a;}"]);
}

#[test]
fn a_blow_up_is_refused() {
    let doubling: String = (0..60)
        .map(|at| format!("a{at} ::= a{0} a{0}\n", at + 1))
        .collect();
    let error = NORMALIZE
        .run(
            &load("g.bnf", &(doubling + "a60 ::= 'k'")),
            RuleScope::ParserRules,
            notation("bnf"),
            StepLog::Skipped,
            &Budget::default(),
        )
        .unwrap_err();
    assert!(error.message.contains("past the limit on normal form size"));
}

#[test]
fn each_departure_from_the_normal_form_is_named() {
    for (grammar, what) in [
        ("s ::= 'a'* 'b'", "nested operator"),
        ("s ::= 'a' 'b' | 'c'", "is neither"),
        ("s ::= t | 'a'  t ::= 'b' | 'c'", "own form"),
        ("s ::= t 'a'  t ::= 'b'", "single symbol"),
        (
            "s ::= t u  t ::= 'a' | 'b'  u ::= 'b' | 'a'",
            "same right side",
        ),
    ] {
        let recognizer = load("g.bnf", grammar);
        let errors = errors(&recognizer.grammar, &departures_of(&recognizer));
        assert!(errors[0].message.contains(what), "{grammar}");
    }
}

#[test]
fn a_normal_form_gets_the_warning_about_adjacent_empty_rules() {
    let source = load("G.g4", "s: 'a'? 'a'? 'b';");
    let is_warned_of = |target: &str| {
        let scope = RuleScope::ParserRules;
        let budget = Budget::default();
        let normal = NORMALIZE.run(&source, scope, notation(target), StepLog::Skipped, &budget);
        let said = warnings(&normal.unwrap().rewritten);
        let warning = "rules that match the empty text meet in `s`";
        said.iter().any(|own| own.message.contains(warning))
    };
    assert!(is_warned_of("grambler"));
    assert!(!is_warned_of("bnf"));
}
