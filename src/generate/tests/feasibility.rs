//! What the tables find possible, held against brute force on small grammars with no lexer rules.

use std::ops::RangeInclusive;

use proptest::prelude::*;

use super::{builtin, generator, items, set_of, texts};
use crate::Node;
use crate::generate::{CandidateStatus, Generated};
use crate::grammar::Step;
use crate::recognize::Recognizer;
use crate::source::Budget;
use crate::testing::{Outline, Toy, all_texts, for_all, load, toys, tree};
use crate::tree::Json;

/// Constraints on the trees of a toy grammar.
#[derive(Clone, Debug)]
struct ToyRequest {
    depth: RangeInclusive<u32>,
    tokens: RangeInclusive<u32>,
    repetitions: u32,
    /// A bit for each rule.
    included: u8,
    excluded: u8,
}

fn toy_requests() -> impl Strategy<Value = ToyRequest> {
    let range = |starts: u32| (0..starts, 0..3u32).prop_map(|(start, more)| start..=start + more);
    let excluded = prop_oneof![4 => Just(0u8), 1 => Just(2), 1 => Just(4)];
    let parts = (range(4), range(5), 0..3u32, 0..8u8, excluded);
    parts.prop_map(
        |(depth, tokens, repetitions, included, excluded)| ToyRequest {
            depth,
            tokens,
            repetitions,
            included,
            excluded,
        },
    )
}

impl ToyRequest {
    /// Leaves out the rules that `toy` does not have.
    fn keep_to_rules_of(&mut self, toy: &Toy) {
        let all = (1 << toy.0.len()) - 1;
        self.included &= all;
        self.excluded &= all;
    }

    fn words(&self) -> String {
        let range = |range: &RangeInclusive<u32>| format!("{}..{}", range.start(), range.end());
        let names = |rules: u8| {
            let rules = (0..3).filter(|rule| rules >> rule & 1 == 1);
            let names: Vec<String> = rules.map(|rule| format!("r{rule}")).collect();
            names.join(",")
        };
        format!(
            "depth={} tokens={} repetitions={} include={} exclude={}",
            range(&self.depth),
            range(&self.tokens),
            self.repetitions,
            names(self.included),
            names(self.excluded)
        )
    }

    fn is_met_by(&self, &(levels, tokens, repetitions, rules): &Outline) -> bool {
        self.depth.contains(&(levels - 1))
            && self.tokens.contains(&tokens)
            && repetitions <= self.repetitions
            && rules & self.included == self.included
            && rules & self.excluded == 0
    }

    fn has_tree_in(&self, toy: &Toy) -> bool {
        let most = (
            self.depth.end() + 1,
            *self.tokens.end(),
            self.repetitions,
            0,
        );
        toy.outlines(most).iter().any(|tree| self.is_met_by(tree))
    }

    /// In an ambiguous grammar, a tree that exists may be the first tree of no text.
    fn has_first_tree_in(&self, recognizer: &Recognizer) -> bool {
        all_texts("ab", *self.tokens.end() as usize)
            .iter()
            .filter_map(|text| parsed_outline(recognizer, text))
            .any(|tree| self.is_met_by(&tree))
    }
}

fn levels(node: Node<'_>) -> u32 {
    let below = node.children().map(levels).max();
    node.name().map_or(0, |_| below.unwrap_or(0) + 1)
}

/// A bit for each rule of a toy grammar that is at or beneath `node`.
fn rules(node: Node<'_>) -> u8 {
    let own = node
        .name()
        .map_or(0, |name| 1 << name[1..].parse::<u8>().unwrap());
    node.children().fold(own, |all, child| all | rules(child))
}

/// The outline of the tree that `parse` gives for a text of a toy grammar.
fn parsed_outline(recognizer: &Recognizer, text: &str) -> Option<Outline> {
    let parse = recognizer.parse(text, &Budget::default()).unwrap().ok()?;
    let steps = parse.derivation(recognizer, 0).unwrap();
    let repeats = |step: &&Step| matches!(step, Step::Expand(id) if recognizer.cfg.repeats(*id));
    let repetitions = steps.iter().filter(repeats).count() as u32;
    let tree = tree(recognizer, text);
    let root = tree.root();
    Some((levels(root), text.len() as u32, repetitions, rules(root)))
}

/// Checks that `item` tells the truth about its text, and returns the outline of its tree.
fn checked_outline(recognizer: &Recognizer, item: &Generated) -> Outline {
    let outline = parsed_outline(recognizer, item.text()).unwrap();
    let (levels, tokens, repetitions, _) = outline;
    assert_eq!(item.depth() + 1, u64::from(levels));
    assert_eq!(item.tokens(), u64::from(tokens));
    assert_eq!(item.repetitions(), u64::from(repetitions));
    assert_eq!(item.tree().lisp(), tree(recognizer, item.text()).lisp());
    let trace = item.trace();
    for index in 0..trace.len() {
        let candidates = trace.step(index).candidates.into_iter();
        let chosen = candidates.filter(|own| own.status == CandidateStatus::Chosen);
        assert_eq!(chosen.count(), 1);
    }
    outline
}

#[test]
fn feasibility_is_that_of_brute_force_and_holds_on_the_parsed_tree() {
    for_all(500, (toys(), toy_requests()), |(toy, mut request)| {
        request.keep_to_rules_of(&toy);
        let words = request.words();
        let recognizer = toy.recognizer();
        let generator = generator(&recognizer, &words).ok();
        let generator = generator.filter(|generator| generator.conflicts().is_empty());
        assert_eq!(generator.is_some(), request.has_tree_in(&toy), "{words}");
        let Some(generator) = generator else {
            return;
        };
        let is_reachable = request.has_first_tree_in(&recognizer);
        for seed in 0..3 {
            let item = generator.run(seed, &Budget::default());
            if !is_reachable && item.is_err() {
                continue;
            }
            let item = item.unwrap();
            let is_met = request.is_met_by(&checked_outline(&recognizer, &item));
            let is_silent = item.warnings().count() == 0;
            assert_eq!(is_met, is_reachable, "{words} {:?}", item.text());
            assert_eq!(is_silent, is_reachable, "{words} {:?}", item.text());
        }
    });
}

#[test]
fn a_maximum_gives_way_by_as_little_as_it_can() {
    for_all(300, (toys(), 0..4u32, 0..6u32), |(toy, depth, tokens)| {
        let recognizer = toy.recognizer();
        let outlines = toy.outlines((7, 12, 1, 0));
        let space = |words: &str| generator(&recognizer, words).unwrap().space;

        let depths = outlines.iter().map(|(levels, ..)| levels - 1);
        let least = depths.filter(|own| *own >= depth).min();
        if let Some(least) = least.filter(|least| *least <= depth + 1) {
            let space = space(&format!("depth={depth}..{depth} repetitions=1"));
            assert!(space.max_depth <= least);
        }

        let shallow = outlines.iter().filter(|(levels, ..)| *levels <= 4);
        let distance = shallow.map(|(_, own, ..)| own.abs_diff(tokens)).min();
        if let Some(distance) = distance.filter(|distance| *distance <= 6) {
            let space = space(&format!(
                "depth=..3 tokens={tokens}..{tokens} repetitions=1"
            ));
            assert_eq!(space.token_counts[0].abs_diff(tokens), distance);
        }
    });
}

#[test]
fn the_example_of_the_tables_is_true() {
    let recognizer = load("G.g4", "s: 'x' | '(' s ')' | p; p: 'a' 'b';");
    let token_counts = |words: &str| {
        let generator = generator(&recognizer, &format!("tokens=0..9 {words}")).unwrap();
        generator.space.token_counts.clone()
    };
    assert_eq!(token_counts("depth=..0"), [1]);
    assert_eq!(token_counts("depth=..1"), [1, 2, 3]);
    assert_eq!(token_counts("depth=..2"), [1, 2, 3, 4, 5]);
    assert_eq!(token_counts("depth=..1 include=p"), [2]);
    assert_eq!(token_counts("depth=..2 include=p"), [2, 4]);
    assert_eq!(token_counts("depth=2..2"), [4, 5]);
}

#[test]
fn the_example_of_the_split_is_true() {
    let grammar = "s: a b; a: 'x' | 'x' 'x' | n; b: 'y' 'y' | n; n: 'n' 'n' 'n';";
    let texts = |tokens: u32| texts(grammar, &format!("include=n tokens={tokens}..{tokens}"));
    assert_eq!(texts(5), set_of(&["nnnyy", "xxnnn"]));
    assert_eq!(texts(4), set_of(&["xnnn"]));
}

#[test]
fn a_limit_that_was_not_set_stretches_silently() {
    for (name, words, depth, tokens) in [
        ("math", "depth=200..", Some(200), None),
        ("json", "tokens=200..200", None, Some(200)),
        ("bsl", "depth=30.. tokens=200..200", None, Some(200)),
    ] {
        for item in items(&builtin(name), words, 3) {
            assert_eq!(item.warnings().count(), 0);
            assert_eq!(depth.map(|_| item.depth()), depth);
            assert_eq!(tokens.map(|_| item.tokens()), tokens);
        }
    }
}

#[test]
fn eight_inclusions_hold_with_all_other_bounds() {
    let rules = "lambda,otherwise,clause,call,CHARACTER,BOOLEAN,STRING,NUMBER";
    let words = format!("include={rules} depth=9..9 tokens=60..60 repetitions=3");
    for item in items(&builtin("bsl"), &words, 5) {
        assert_eq!(item.warnings().count(), 0);
        assert_eq!(item.depth(), 9);
        assert_eq!(item.tokens(), 60);
        assert!(item.repetitions() <= 3);
        let json = Json::Concrete(&item.tree()).to_string();
        for rule in rules.split(',') {
            let field = format!("\"rule\":\"{rule}\"");
            assert!(json.contains(&field), "{}", item.text());
        }
    }
}

#[test]
fn the_feasible_ranges() {
    let recognizer = load("G.g4", "s: t | t t t; t: 'a' | u+; u: 'u';");
    let generator = generator(&recognizer, "include=u repetitions=2").unwrap();
    let ranges = generator.ranges().unwrap();
    assert_eq!(
        [ranges.depth, ranges.tokens, ranges.repetitions].map(|range| (range.least, range.most)),
        [(2, Some(2)), (1, Some(5)), (0, None)]
    );
}

#[test]
fn any_place_may_meet_a_goal_and_the_rest_is_free() {
    let grammar = "s: v v v; v: n | 'w'; n: 'n';";
    let all = set_of(&["wwn", "wnw", "wnn", "nww", "nwn", "nnw", "nnn"]);
    assert_eq!(texts(grammar, "include=n"), all);
    assert_eq!(texts(grammar, "depth=2.."), all);
}
