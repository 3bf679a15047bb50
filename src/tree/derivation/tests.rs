//! Derivations, held against the grammar as it is written.

use std::collections::BTreeSet;

use super::{FormSymbol, Order, TreeDerivation};
use crate::grammar::{Expr, ExprKind, Repeat};
use crate::source::Budget;
use crate::testing::{all_texts, for_all, layered, load, toys, tree};
use crate::tree::Tree;

/// Of an ambiguous text, this many trees are tried.
const MOST_TREES: u64 = 3;

fn forms(tree: &Tree, order: Order, is_opened: bool) -> Vec<String> {
    let derivation = TreeDerivation::new(tree, order, |_| is_opened);
    let form = |taken| {
        let symbols = derivation.form(tree, taken);
        let written: Vec<String> = symbols.map(|symbol| symbol.written(tree)).collect();
        written.join(" ")
    };
    (0..=derivation.len()).map(form).collect()
}

/// The places in `symbols` at which `item` of a toy can end, if it starts at one of `starts`.
fn ends(
    tree: &Tree,
    item: &Expr,
    symbols: &[FormSymbol],
    starts: BTreeSet<usize>,
) -> BTreeSet<usize> {
    if let ExprKind::Repeat(inner, repeat, _) = &item.kind {
        let mut reached = ends(tree, inner, symbols, starts.clone());
        if *repeat != Repeat::Optional {
            for _ in symbols {
                reached.extend(ends(tree, inner, symbols, reached.clone()));
            }
        }
        if *repeat != Repeat::Plus {
            reached.extend(starts);
        }
        return reached;
    }
    let matches = |symbol: &FormSymbol| match &item.kind {
        ExprKind::Rule(rule) => symbol.is_nonterminal && tree.rule(symbol.node) == Some(*rule),
        ExprKind::Literal(text) => !symbol.is_nonterminal && tree.text_of(symbol.node) == text,
        other => panic!("a toy has no {other:?}"),
    };
    let matched = starts
        .into_iter()
        .filter(|at| symbols.get(*at).is_some_and(matches));
    matched.map(|at| at + 1).collect()
}

fn check(tree: &Tree, order: Order) {
    let derivation = TreeDerivation::new(tree, order, |_| false);
    let mut form: Vec<FormSymbol> = derivation.form(tree, 0).collect();
    assert_eq!(form.len(), 1);
    assert_eq!(form[0].written(tree), "<r0>");
    for step in 0..derivation.len() {
        let mut nonterminals = (0..form.len()).filter(|at| form[*at].is_nonterminal);
        let at = match order {
            Order::Leftmost => nonterminals.next().unwrap(),
            Order::Rightmost => nonterminals.next_back().unwrap(),
        };
        let node = form[at].node;
        assert_eq!(derivation.node(step), node);

        let replacement: Vec<FormSymbol> = derivation.replacement(tree, step).collect();
        let rule = tree.grammar().rule(tree.rule(node).unwrap());
        let mut reached = BTreeSet::from([0]);
        for item in &rule.alternatives[tree.alternative(node).unwrap()].items {
            reached = ends(tree, item, &replacement, reached);
        }
        assert!(reached.contains(&replacement.len()), "{tree} {step}");

        form.splice(at..=at, replacement);
        assert_eq!(derivation.form(tree, step + 1).collect::<Vec<_>>(), form);
    }
    assert!(form.iter().all(|symbol| !symbol.is_nonterminal));
    let text: String = form.iter().map(|symbol| symbol.written(tree)).collect();
    assert_eq!(text, tree.text());
}

#[test]
fn each_step_rewrites_the_outermost_nonterminal_by_its_rule_and_the_last_gives_the_text() {
    for_all(150, toys(), |toy| {
        let recognizer = toy.recognizer();
        for text in all_texts("ab", 3) {
            let Ok(parse) = recognizer.parse(&text, &Budget::default()).unwrap() else {
                continue;
            };
            for number in 0..parse.listed_trees(&recognizer).min(MOST_TREES) {
                let tree = parse.tree(&recognizer, number).unwrap();
                check(&tree, Order::Leftmost);
                check(&tree, Order::Rightmost);
            }
        }
    });
}

#[test]
fn a_token_is_one_step_and_one_with_a_single_text_is_none() {
    let grammar = load("G.g4", "s: N (PLUS N)*; N: [0-9]+; PLUS: '+';");
    assert_eq!(
        forms(&tree(&grammar, "12+3"), Order::Rightmost, false),
        ["s", "N + N", "N + 3", "12 + 3"]
    );
}

#[test]
fn a_lexeme_is_one_step_until_it_is_opened() {
    let grammar = layered("s = n, '!'; n = d, {d}; d = '4' | '2';", &["n", "d"], &[]);
    let tree = tree(&grammar, "42 !");
    assert_eq!(forms(&tree, Order::Leftmost, false), ["s", "n !", "42 !"]);
    assert_eq!(
        forms(&tree, Order::Leftmost, true),
        ["s", "n !", "d d !", "4 d !", "4 2 !"]
    );
}
