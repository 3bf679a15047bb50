//! Holds what the generator finds possible, warns of and offers as ranges against the trees that
//! brute force lists, on grammars with lexer rules and pools.

mod toy;

use std::sync::Arc;

use proptest::prelude::*;

use self::toy::{
    MOST_DEPTH, MOST_REPETITIONS, MOST_TOKENS, NAMES, PoolKind, PooledToy, TreeOutline,
    TreeOutlines, bits, toys,
};
use crate::generate::constraints::{
    ConstraintRef, INCLUDE, MAX_DEPTH, MAX_REPETITIONS, MAX_TOKENS, MIN_DEPTH, MIN_TOKENS,
};
use crate::generate::{Constraints, Generator, Range};
use crate::recognize::Recognizer;
use crate::source::Budget;
use crate::testing::{for_all, load_files};

fn requests() -> impl Strategy<Value = Constraints> {
    let names = |most| prop::sample::subsequence(NAMES[1..].to_vec(), 0..=most);
    let bounds = (0..4u64, 0..3u64, 0..5u64, 0..3u64, 0..=MOST_REPETITIONS);
    let excluded = prop_oneof![3 => Just(Vec::new()), 1 => names(1)];
    (bounds, names(2), excluded).prop_map(|(bounds, include, exclude)| {
        let (min_depth, more_depth, min_tokens, more_tokens, repetitions) = bounds;
        Constraints {
            include: include.into_iter().map(str::to_owned).collect(),
            exclude: exclude.into_iter().map(str::to_owned).collect(),
            min_depth: Some(min_depth),
            max_depth: Some(min_depth + more_depth),
            max_repetitions: Some(repetitions),
            min_tokens: Some(min_tokens),
            max_tokens: Some(min_tokens + more_tokens),
            ..Constraints::default()
        }
    })
}

fn meets(tree: &TreeOutline, asked: &Constraints) -> bool {
    let within = |value, min: Option<u64>, max: Option<u64>| {
        (min.unwrap_or(0)..=max.unwrap_or(u64::MAX)).contains(&value)
    };
    within(tree.levels - 1, asked.min_depth, asked.max_depth)
        && within(tree.tokens, asked.min_tokens, asked.max_tokens)
        && within(tree.repetitions, None, asked.max_repetitions)
        && tree.rules & bits(&asked.include) == bits(&asked.include)
        && tree.rules & bits(&asked.exclude) == 0
}

/// A toy, and its trees for each choice of default pools.
struct Subject {
    recognizer: Arc<Recognizer>,
    given: Constraints,
    /// The number of default pools that are left out, and the trees without them.
    trees: Vec<(usize, TreeOutlines)>,
}

impl Subject {
    fn new(toy: &PooledToy, asked: &Constraints) -> Self {
        let recognizer = load_files(&[("G.g4", &toy.antlr())], Some("s"));
        let mut given = asked.clone();
        for rule in toy.pooled(PoolKind::Given) {
            given
                .pools
                .insert(NAMES[rule].to_owned(), vec![toy.value(rule)]);
        }
        let mut defaults = toy.pooled(PoolKind::Default);
        defaults.retain(|rule| toy.value_rules(*rule) & bits(&asked.exclude) == 0);
        let without = |set: usize| {
            let mut pooled = toy.pooled(PoolKind::Given);
            pooled.extend(
                (0..defaults.len())
                    .filter(|at| set >> at & 1 == 0)
                    .map(|at| defaults[at]),
            );
            (set.count_ones() as usize, toy.outlines(&pooled))
        };
        Self {
            recognizer,
            given,
            trees: (0..1 << defaults.len()).map(without).collect(),
        }
    }

    fn generator(&self, asked: &Constraints) -> Option<Generator> {
        Generator::build(&self.recognizer, asked, &Budget::default()).ok()
    }

    /// The fewest default pools that must go for a listed tree to meet `asked`.
    fn fewest_left_out(&self, asked: &Constraints) -> Option<usize> {
        let has_tree =
            |(_, trees): &&(_, TreeOutlines)| trees.iter().any(|tree| meets(tree, asked));
        self.trees
            .iter()
            .filter(has_tree)
            .map(|(count, _)| *count)
            .min()
    }

    /// Whether `asked` is granted as it stands. Brute force must agree as far as it reaches.
    fn works(&self, asked: &Constraints) -> bool {
        let generator = self.generator(asked);
        let works = generator.is_some_and(|generator| generator.conflicts().is_empty());
        let is_listed = asked.max_depth.is_some_and(|most| most <= MOST_DEPTH)
            && asked.max_tokens.is_some_and(|most| most <= MOST_TOKENS)
            && asked
                .max_repetitions
                .is_some_and(|most| most <= MOST_REPETITIONS);
        let exists = self.fewest_left_out(asked).is_some();
        if is_listed || exists {
            assert_eq!(works, exists, "{asked:?}");
        }
        works
    }

    /// Checks that `constraint` works at `named`, and at no value from `from` up to that.
    fn check_nearest(&self, asked: &Constraints, constraint: ConstraintRef, from: u64, named: u64) {
        for value in from.min(named)..=from.max(named) {
            let probe = with_value(asked, constraint, value);
            assert_eq!(
                self.works(&probe),
                value == named,
                "{constraint:?} {named}: {probe:?}"
            );
        }
    }

    fn check_range(&self, asked: &Constraints, constraints: [ConstraintRef; 2], range: Range) {
        self.check_nearest(asked, constraints[1], 0, range.least);
        let beyond = |value| {
            let mut probe = with_value(asked, constraints[0], value);
            probe.max_tokens = None;
            self.works(&probe)
        };
        match range.most {
            Some(most) => assert!(beyond(most) && !beyond(most + 1), "{range:?}: {asked:?}"),
            None => assert!(beyond(range.least + 30), "{range:?}: {asked:?}"),
        }
    }
}

/// `asked` with `constraint` at `value`, and without the constraints that give way before that one.
fn with_value(asked: &Constraints, constraint: ConstraintRef, value: u64) -> Constraints {
    let mut own = asked.clone();
    let bounds = [
        (MAX_REPETITIONS, &mut own.max_repetitions),
        (MIN_DEPTH, &mut own.min_depth),
        (MAX_DEPTH, &mut own.max_depth),
        (MIN_TOKENS, &mut own.min_tokens),
    ];
    for (other, bound) in bounds {
        if other >= constraint {
            *bound = (other == constraint).then_some(value);
        }
    }
    own.max_tokens = None;
    if constraint >= MIN_TOKENS {
        own.min_tokens = Some(value);
        own.max_tokens = Some(value);
    }
    own
}

/// The numbers that a warning names as ones that work.
fn named_values(message: &str) -> Vec<u64> {
    let clause = if message.ends_with("would work") {
        message.rsplit(';').next()
    } else {
        let verbs = [" needs ", " reaches ", " has "];
        let after = verbs.iter().find_map(|verb| message.split_once(verb));
        after.and_then(|(_, rest)| rest.split(';').next())
    };
    let words = clause.unwrap().split(' ');
    words.filter_map(|word| word.parse().ok()).collect()
}

/// Checks the values that a warning names, and moves the constraint to the first of them.
fn follow_warning(
    subject: &Subject,
    asked: &mut Constraints,
    constraint: ConstraintRef,
    message: &str,
) {
    if constraint == INCLUDE {
        let (_, rest) = message.split_once("no tree with `").unwrap();
        asked
            .include
            .retain(|name| !rest.starts_with(name.as_str()));
        return;
    }
    let bound = constraint.bound().unwrap();
    let values = named_values(message);
    for &named in &values {
        let from = if constraint < MIN_TOKENS {
            bound.get(asked)
        } else if Some(named) < asked.min_tokens {
            asked.max_tokens
        } else {
            asked.min_tokens
        };
        subject.check_nearest(asked, constraint, from.unwrap(), named);
    }
    if constraint < MIN_TOKENS {
        bound.set(asked, Some(values[0]));
        return;
    }
    let mut beyond = asked.clone();
    if message.contains(" has at most ") {
        beyond.max_tokens = None;
    } else if message.contains(" needs ") {
        beyond.min_tokens = None;
    }
    assert!(!subject.works(&beyond), "{message}");
    *asked = with_value(asked, constraint, values[0]);
}

#[test]
fn with_tokens_and_pools_feasibility_is_that_of_brute_force_and_the_fewest_pools_go() {
    for_all(400, (toys(), requests()), |(toy, asked)| {
        let subject = Subject::new(&toy, &asked);
        if !subject.works(&subject.given) {
            return;
        }
        let generator = subject.generator(&subject.given).unwrap();
        let in_the_way = generator
            .notes()
            .iter()
            .filter(|note| note.contains("in the way"));
        assert_eq!(Some(in_the_way.count()), subject.fewest_left_out(&asked));
        // An earlier reading of an ambiguous text may take the tree away, which is then said.
        let item = generator.run(1, &Budget::default());
        if let Some(item) = item.ok().filter(|item| item.warnings().count() == 0) {
            let is_it = |tree: &TreeOutline| {
                (tree.levels - 1, tree.tokens, tree.repetitions)
                    == (item.depth(), item.tokens(), item.repetitions())
            };
            let mut trees = subject.trees.iter().flat_map(|(_, trees)| trees);
            assert!(trees.any(|tree| is_it(tree) && meets(tree, &asked)));
        }
    });
}

#[test]
fn each_value_that_a_warning_or_a_range_names_works_and_is_the_nearest() {
    for_all(150, (toys(), requests()), |(toy, asked)| {
        let subject = Subject::new(&toy, &asked);
        let Some(generator) = subject.generator(&subject.given) else {
            return;
        };
        let mut asked = subject.given.clone();
        for conflict in generator.conflicts() {
            follow_warning(&subject, &mut asked, conflict.constraint, &conflict.message);
        }
        assert!(subject.works(&asked), "{asked:?}");

        let ranges = generator.ranges().unwrap();
        subject.check_nearest(&asked, MAX_REPETITIONS, 0, ranges.repetitions.least);
        subject.check_range(&asked, [MIN_TOKENS, MAX_TOKENS], ranges.tokens);
        asked.min_depth = None;
        subject.check_range(&asked, [MIN_DEPTH, MAX_DEPTH], ranges.depth);
    });
}
