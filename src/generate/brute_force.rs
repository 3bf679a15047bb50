//! Small random grammars with lexer rules and pools, whose trees are listed by brute force and held
//! against what the generator finds possible, warns of and offers as ranges.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::sync::Arc;

use proptest::prelude::*;

use super::{Constraints, Field, Generator, Range};
use crate::recognize::Recognizer;
use crate::source::Budget;
use crate::testing::{for_all, load_files};

/// Three parser rules, two tokens and a fragment.
const NAMES: [&str; 6] = ["s", "p", "q", "T", "U", "F"];
const TOKENS: RangeInclusive<usize> = 3..=4;
const FRAGMENT: usize = 5;

/// Brute force lists the trees that are within these bounds.
const MOST_DEPTH: u64 = 5;
const MOST_TOKENS: u64 = 6;
const MOST_REPETITIONS: u64 = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum PoolKind {
    None,
    Default,
    Given,
}

/// A rule or else a letter, and a suffix or else a space.
type Item = (Option<usize>, char);

#[derive(Clone, Debug)]
struct Rule {
    alternatives: Vec<Vec<Item>>,
    pool: PoolKind,
}

/// Each token starts with a letter of its own, and spaces are skipped, so the lexer takes no tree away.
#[derive(Clone)]
struct Toy(Vec<Rule>);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Outline {
    levels: u64,
    tokens: u64,
    repetitions: u64,
    /// A bit for each rule that the tree has.
    rules: u8,
}

type Outlines = BTreeSet<Outline>;

fn rules(
    refers_to: RangeInclusive<usize>,
    pools: &[PoolKind],
) -> impl Strategy<Value = Rule> + use<> {
    let suffix = prop::sample::select(vec![' ', ' ', ' ', ' ', ' ', ' ', '?', '*', '+']);
    let item = (prop::option::weighted(0.6, refers_to), suffix);
    let alternatives = prop::collection::vec(prop::collection::vec(item, 1..=3), 1..=2);
    (alternatives, prop::sample::select(pools.to_vec()))
        .prop_map(|(alternatives, pool)| Rule { alternatives, pool })
}

fn toys() -> impl Strategy<Value = Toy> {
    use PoolKind::{Default, Given, None};
    let pools = [None, None, Default, Default, Default, Given];
    let rules = vec![
        rules(0..=4, &[None]),
        rules(1..=4, &pools),
        rules(2..=4, &pools),
        rules(FRAGMENT..=FRAGMENT, &pools),
        rules(FRAGMENT..=FRAGMENT, &pools),
        rules(FRAGMENT..=FRAGMENT, &[None]),
    ];
    rules.prop_map(|mut rules| {
        // A first alternative refers only to later rules, so every rule has a text.
        for (at, rule) in rules.iter_mut().enumerate() {
            for (target, _) in &mut rule.alternatives[0] {
                *target = target.filter(|target| *target > at);
            }
        }
        Toy(rules)
    })
}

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

impl std::fmt::Debug for Toy {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            out,
            "{}given: {:?}",
            self.antlr(),
            self.pooled(PoolKind::Given)
        )
    }
}

/// The trees that have one of `left` beside one of `right`, and `rounds` repetitions more.
fn product(left: &Outlines, right: &Outlines, rounds: u64) -> Outlines {
    let beside = |a: &Outline, b: &Outline| Outline {
        levels: a.levels.max(b.levels),
        tokens: a.tokens + b.tokens,
        repetitions: a.repetitions + b.repetitions + rounds,
        rules: a.rules | b.rules,
    };
    left.iter()
        .flat_map(|a| right.iter().map(move |b| beside(a, b)))
        .filter(|own| own.tokens <= MOST_TOKENS && own.repetitions <= MOST_REPETITIONS)
        .collect()
}

fn leaf(tokens: u64) -> Outlines {
    Outlines::from([Outline {
        tokens,
        ..Outline::default()
    }])
}

fn bits(names: &[String]) -> u8 {
    let is_named = |at: &usize| names.iter().any(|name| name == NAMES[*at]);
    (0..NAMES.len()).filter(is_named).map(|at| 1 << at).sum()
}

fn meets(tree: &Outline, asked: &Constraints) -> bool {
    let within = |value, min: Option<u64>, max: Option<u64>| {
        (min.unwrap_or(0)..=max.unwrap_or(u64::MAX)).contains(&value)
    };
    within(tree.levels - 1, asked.min_depth, asked.max_depth)
        && within(tree.tokens, asked.min_tokens, asked.max_tokens)
        && within(tree.repetitions, None, asked.max_repetitions)
        && tree.rules & bits(&asked.include) == bits(&asked.include)
        && tree.rules & bits(&asked.exclude) == 0
}

impl Toy {
    fn letter(rule: usize) -> &'static str {
        if rule < *TOKENS.start() { "a" } else { "z" }
    }

    fn antlr(&self) -> String {
        let mut text = "grammar G;\n".to_owned();
        for (at, rule) in self.0.iter().enumerate() {
            let item = |(target, suffix): &Item| match target {
                Some(target) => format!("{}{suffix}", NAMES[*target]),
                None => format!("'{}'{suffix}", Self::letter(at)),
            };
            let alternative =
                |items: &Vec<Item>| items.iter().map(item).collect::<Vec<_>>().join(" ");
            let alternatives: Vec<String> = rule.alternatives.iter().map(alternative).collect();
            let (name, body) = (NAMES[at], alternatives.join(" | "));
            if rule.pool == PoolKind::Default {
                text += &format!("// @pool {name}={}\n", self.value(at));
            }
            text += &match at {
                FRAGMENT => format!("fragment {name}: 'f' ({body});\n"),
                _ if TOKENS.contains(&at) => format!("{name}: '{name}' ({body});\n"),
                // The brackets keep left recursion free of ANTLR's precedence.
                _ => format!("{name}: ({body});\n"),
            };
        }
        text + "SPACE: ' ' -> skip;\n"
    }

    /// The one value of a rule's pool: the text of its first alternative, with each item once.
    fn value(&self, rule: usize) -> String {
        let item = |(target, _): &Item| match target {
            Some(target) => self.value(*target),
            None => Self::letter(rule).to_owned(),
        };
        let pieces: Vec<String> = self.0[rule].alternatives[0].iter().map(item).collect();
        match rule {
            FRAGMENT => format!("f{}", pieces.concat()),
            _ if TOKENS.contains(&rule) => format!("{}{}", NAMES[rule], pieces.concat()),
            _ => pieces.join(" "),
        }
    }

    /// A bit for each rule that the value of a rule's pool may hold.
    fn value_rules(&self, rule: usize) -> u8 {
        let alternatives = &self.0[rule].alternatives;
        let read = if rule < *TOKENS.start() {
            1
        } else {
            alternatives.len()
        };
        let targets = alternatives[..read]
            .iter()
            .flatten()
            .filter_map(|(target, _)| *target);
        let beneath = targets.filter(|target| *target > rule);
        beneath.fold(1 << rule, |all, target| all | self.value_rules(target))
    }

    fn pooled(&self, kind: PoolKind) -> Vec<usize> {
        (0..NAMES.len())
            .filter(|at| self.0[*at].pool == kind)
            .collect()
    }

    /// The trees of a rule's body, given those of each rule.
    fn body(&self, rule: usize, known: &[Outlines]) -> Outlines {
        let item = |(target, suffix): &Item| {
            let once = match target {
                Some(target) => known[*target].clone(),
                None => leaf(u64::from(rule < *TOKENS.start())),
            };
            let round = |all: Outlines, _| &all | &product(&all, &once, 1);
            let star = || (0..MOST_REPETITIONS).fold(leaf(0), round);
            match suffix {
                '?' => &once | &leaf(0),
                '*' => star(),
                '+' => product(&once, &star(), 0),
                _ => once,
            }
        };
        let start = leaf(u64::from(TOKENS.contains(&rule)));
        let sequence = |items: &Vec<Item>| {
            items
                .iter()
                .fold(start.clone(), |all, own| product(&all, &item(own), 0))
        };
        self.0[rule]
            .alternatives
            .iter()
            .flat_map(sequence)
            .collect()
    }

    /// The trees of `s` in which just the rules `pooled` are leaves.
    fn outlines(&self, pooled: &[usize]) -> Outlines {
        let mut known = vec![Outlines::new(); NAMES.len()];
        for _ in 0..=MOST_DEPTH {
            let trees = |rule: usize| {
                let body = if pooled.contains(&rule) {
                    leaf(self.value(rule).split(' ').count() as u64)
                } else {
                    self.body(rule, &known)
                };
                let node = |own: Outline| Outline {
                    levels: own.levels + 1,
                    rules: own.rules | 1 << rule,
                    ..own
                };
                body.into_iter().map(node).collect()
            };
            known = (0..NAMES.len()).map(trees).collect();
        }
        known.swap_remove(0)
    }
}

/// A toy, and its trees for each choice of default pools.
struct Subject {
    recognizer: Arc<Recognizer>,
    given: Constraints,
    /// The number of default pools that are left out, and the trees without them.
    trees: Vec<(usize, Outlines)>,
}

impl Subject {
    fn new(toy: &Toy, asked: &Constraints) -> Self {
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
        let has_tree = |(_, trees): &&(_, Outlines)| trees.iter().any(|tree| meets(tree, asked));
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

    /// Checks that `field` works at `named`, and at no value from `from` up to that.
    fn check_nearest(&self, asked: &Constraints, field: Field, from: u64, named: u64) {
        for value in from.min(named)..=from.max(named) {
            let probe = with_value(asked, field, value);
            assert_eq!(
                self.works(&probe),
                value == named,
                "{field:?} {named}: {probe:?}"
            );
        }
    }

    fn check_range(&self, asked: &Constraints, fields: [Field; 2], range: Range) {
        self.check_nearest(asked, fields[1], 0, range.least);
        let beyond = |value| {
            let mut probe = with_value(asked, fields[0], value);
            probe.max_tokens = None;
            self.works(&probe)
        };
        match range.most {
            Some(most) => assert!(beyond(most) && !beyond(most + 1), "{range:?}: {asked:?}"),
            None => assert!(beyond(range.least + 30), "{range:?}: {asked:?}"),
        }
    }
}

/// `asked` with `field` at `value`, and without the constraints that give way before that one.
fn with_value(asked: &Constraints, field: Field, value: u64) -> Constraints {
    let mut own = asked.clone();
    let bounds = [
        (Field::Repetitions, &mut own.max_repetitions),
        (Field::MinDepth, &mut own.min_depth),
        (Field::MaxDepth, &mut own.max_depth),
        (Field::MinTokens, &mut own.min_tokens),
    ];
    for (other, bound) in bounds {
        if other >= field {
            *bound = (other == field).then_some(value);
        }
    }
    own.max_tokens = None;
    if field >= Field::MinTokens {
        own.min_tokens = Some(value);
        own.max_tokens = Some(value);
    }
    own
}

/// The numbers that a warning names as ones that work.
fn named_values(message: &str) -> Vec<u64> {
    let part = if message.ends_with("would work") {
        message.rsplit(';').next()
    } else {
        let verbs = [" needs ", " reaches ", " has "];
        let after = verbs.iter().find_map(|verb| message.split_once(verb));
        after.and_then(|(_, rest)| rest.split(';').next())
    };
    let words = part.unwrap().split(' ');
    words.filter_map(|word| word.parse().ok()).collect()
}

/// Checks the values that a warning names, and moves the constraint to the first of them.
fn follow_warning(subject: &Subject, asked: &mut Constraints, field: Field, message: &str) {
    if field == Field::Include {
        let (_, rest) = message.split_once("no tree with `").unwrap();
        asked
            .include
            .retain(|name| !rest.starts_with(name.as_str()));
        return;
    }
    let values = named_values(message);
    for &named in &values {
        let from = match field {
            Field::Repetitions => asked.max_repetitions,
            Field::MinDepth => asked.min_depth,
            Field::MaxDepth => asked.max_depth,
            _ if Some(named) < asked.min_tokens => asked.max_tokens,
            _ => asked.min_tokens,
        };
        subject.check_nearest(asked, field, from.unwrap(), named);
    }
    match field {
        Field::Repetitions => asked.max_repetitions = Some(values[0]),
        Field::MinDepth => asked.min_depth = Some(values[0]),
        Field::MaxDepth => asked.max_depth = Some(values[0]),
        _ => {
            let mut beyond = asked.clone();
            if message.contains(" has at most ") {
                beyond.max_tokens = None;
            } else if message.contains(" needs ") {
                beyond.min_tokens = None;
            }
            assert!(!subject.works(&beyond), "{message}");
            *asked = with_value(asked, field, values[0]);
        }
    }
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
            let is_it = |tree: &Outline| {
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
            follow_warning(&subject, &mut asked, conflict.field, &conflict.message);
        }
        assert!(subject.works(&asked), "{asked:?}");

        let ranges = generator.ranges().unwrap();
        subject.check_nearest(&asked, Field::Repetitions, 0, ranges.repetitions.least);
        subject.check_range(&asked, [Field::MinTokens, Field::MaxTokens], ranges.tokens);
        asked.min_depth = None;
        subject.check_range(&asked, [Field::MinDepth, Field::MaxDepth], ranges.depth);
    });
}
