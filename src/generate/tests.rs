use std::collections::BTreeSet;
use std::sync::Arc;

use proptest::prelude::*;

use super::{
    Batch, Constraints, Ending, Generated, Generator, Outcome, Reason, Repeats, split_values,
};
use crate::grammar::Step;
use crate::recognize::Recognizer;
use crate::source::{Budget, Diagnostic};
use crate::testing::{Outline, all_texts, for_all, load, load_files, toys, tree};
use crate::workbook::{BUILTINS, Builtin};

/// Constraints from words such as `include=a depth=2..5 tokens=..7 repetitions=0 ID=x,y`.
fn constraints(words: &str) -> Constraints {
    let mut own = Constraints::default();
    let range = |text: &str| {
        text.split_once("..")
            .map(|(low, high)| (low.parse().ok(), high.parse().ok()))
            .unwrap()
    };
    for (key, value) in words
        .split_whitespace()
        .map(|word| word.split_once('=').unwrap())
    {
        match key {
            "include" => own.include = split_values(value),
            "exclude" => own.exclude = split_values(value),
            "depth" => (own.min_depth, own.max_depth) = range(value),
            "tokens" => (own.min_tokens, own.max_tokens) = range(value),
            "repetitions" => own.max_repetitions = value.parse().ok(),
            _ => drop(own.pools.insert(key.to_owned(), split_values(value))),
        }
    }
    own
}

fn builtin(name: &str) -> Arc<Recognizer> {
    Builtin::find(name)
        .map(|builtin| load(builtin.file, builtin.source))
        .unwrap()
}

fn batch(
    recognizer: &Arc<Recognizer>,
    words: &str,
    count: u64,
    repeats: Repeats,
) -> Result<(Vec<Generated>, Ending), Diagnostic> {
    let (generator, mut items) = (
        Generator::build(recognizer, &constraints(words), &Budget::default())?,
        Vec::new(),
    );
    let ending = generator.batch(
        Batch {
            seed: 1,
            count,
            repeats,
        },
        &Budget::default(),
        |item| Ok(Some(item)),
        |item| {
            items.push(item);
            super::Acceptance::Taken
        },
    )?;
    Ok((items, ending))
}

fn items(recognizer: &Arc<Recognizer>, words: &str, count: u64) -> Vec<Generated> {
    batch(recognizer, words, count, Repeats::Allowed).unwrap().0
}

fn texts(grammar: &str, words: &str) -> BTreeSet<String> {
    items(&load("G.g4", grammar), words, 200)
        .iter()
        .map(|item| item.text().to_owned())
        .collect()
}

#[track_caller]
fn check_warning(grammar: &str, words: &str, text: &str, warning: &str) {
    let item = items(&load("G.g4", grammar), words, 1).remove(0);
    assert_eq!(
        (item.text(), item.warnings().collect::<Vec<_>>().join("; ")),
        (text, warning.to_owned())
    );
}

fn refusal(grammar: &str, words: &str) -> String {
    batch(&load("G.g4", grammar), words, 1, Repeats::Allowed)
        .unwrap_err()
        .summary()
}

/// The outline of the tree that `parse` gives for a text of a toy grammar.
fn parsed_outline(recognizer: &Recognizer, text: &str) -> Option<Outline> {
    fn levels_and_rules(node: crate::Node<'_>) -> (u32, u8) {
        let Some(name) = node.name() else {
            return (0, 0);
        };
        let (levels, rules) = node
            .children()
            .map(levels_and_rules)
            .fold((0, 0), |all, own| (all.0.max(own.0), all.1 | own.1));
        (levels + 1, rules | 1 << name[1..].parse::<u8>().unwrap())
    }
    let steps = recognizer
        .parse(text, &Budget::default())
        .unwrap()
        .ok()?
        .derivation(recognizer, 0)
        .unwrap();
    let repetitions = steps
        .iter()
        .filter(|step| matches!(step, Step::Expand(id) if recognizer.cfg.repeats(*id)))
        .count();
    let (levels, rules) = levels_and_rules(tree(recognizer, text).root());
    Some((levels, text.len() as u32, repetitions as u32, rules))
}

#[test]
fn feasibility_is_that_of_brute_force_and_holds_on_the_parsed_tree() {
    let bounds = (
        0..4u32,
        0..3u32,
        0..5u32,
        0..3u32,
        0..3u32,
        0..8u8,
        prop_oneof![4 => Just(0u8), 1 => Just(2), 1 => Just(4)],
    );
    for_all(
        500,
        (toys(), bounds),
        |(
            toy,
            (min_depth, more_depth, min_tokens, more_tokens, repetitions, included, excluded),
        )| {
            let (max_depth, max_tokens, all) = (
                min_depth + more_depth,
                min_tokens + more_tokens,
                (1u8 << toy.0.len()) - 1,
            );
            let (included, excluded) = (included & all, excluded & all);
            let names = |rules: u8| {
                (0..3)
                    .filter(|rule| rules >> rule & 1 == 1)
                    .map(|rule| format!("r{rule}"))
                    .collect::<Vec<_>>()
                    .join(",")
            };
            let words = format!(
                "depth={min_depth}..{max_depth} tokens={min_tokens}..{max_tokens} repetitions={repetitions} include={} exclude={}",
                names(included),
                names(excluded)
            );
            let meets = |&(levels, tokens, rounds, rules): &Outline| {
                (min_depth..=max_depth).contains(&(levels - 1))
                    && (min_tokens..=max_tokens).contains(&tokens)
                    && rounds <= repetitions
                    && rules & included == included
                    && rules & excluded == 0
            };
            let (recognizer, exists) = (
                toy.recognizer(),
                toy.outlines((max_depth + 1, max_tokens, repetitions, 0))
                    .iter()
                    .any(meets),
            );
            let generator = Generator::build(&recognizer, &constraints(&words), &Budget::default());
            assert_eq!(
                generator
                    .as_ref()
                    .is_ok_and(|generator| generator.conflicts().is_empty()),
                exists,
                "{words}"
            );
            let Some(generator) = generator.ok().filter(|_| exists) else {
                return;
            };
            // In an ambiguous grammar, a tree that exists may be the first tree of no text.
            let is_reachable = all_texts("ab", max_tokens as usize)
                .iter()
                .filter_map(|text| parsed_outline(&recognizer, text))
                .any(|outline| meets(&outline));
            for item in (0..3)
                .map(|seed| generator.run(seed, &Budget::default()))
                .filter(|item| is_reachable || item.is_ok())
                .map(Result::unwrap)
            {
                let outline = parsed_outline(&recognizer, item.text()).unwrap();
                assert_eq!(
                    (item.depth() + 1, item.tokens(), item.repetitions()),
                    (outline.0.into(), outline.1.into(), outline.2.into())
                );
                assert_eq!(
                    (meets(&outline), item.warnings().count() == 0),
                    (is_reachable, is_reachable),
                    "{words} {:?}",
                    item.text()
                );
                assert_eq!(item.tree().lisp(), tree(&recognizer, item.text()).lisp());
                let trace = item.trace();
                (0..trace.len()).for_each(|step| {
                    assert_eq!(
                        trace
                            .step(step)
                            .candidates
                            .iter()
                            .filter(|own| own.outcome == Outcome::Chosen)
                            .count(),
                        1
                    )
                });
            }
        },
    );
}

#[test]
fn a_maximum_gives_way_by_as_little_as_it_can() {
    for_all(300, (toys(), 0..4u32, 0..6u32), |(toy, depth, tokens)| {
        let (recognizer, outlines) = (toy.recognizer(), toy.outlines((7, 12, 1, 0)));
        let stage = |words: &str| {
            Generator::build(&recognizer, &constraints(words), &Budget::default())
                .unwrap()
                .stage
        };
        if let Some(least) = outlines
            .iter()
            .map(|own| own.0 - 1)
            .filter(|own| *own >= depth)
            .min()
            .filter(|least| *least <= depth + 1)
        {
            assert!(stage(&format!("depth={depth}..{depth} repetitions=1")).max_depth <= least);
        }
        if let Some(distance) = outlines
            .iter()
            .filter(|own| own.0 <= 4)
            .map(|own| own.1.abs_diff(tokens))
            .min()
            .filter(|distance| *distance <= 6)
        {
            assert_eq!(
                stage(&format!(
                    "depth=..3 tokens={tokens}..{tokens} repetitions=1"
                ))
                .token_counts[0]
                    .abs_diff(tokens),
                distance
            );
        }
    });
}

#[test]
fn conflicts_give_way_in_order_and_name_the_fix() {
    let grammar = "s: 'x' | '(' t* ')'; t: u u; u: 'u';";
    check_warning(
        grammar,
        "include=u depth=..1 tokens=..4",
        "(uu)",
        "`s` with `u` needs depth 2 or more; the maximum is 1",
    );
    check_warning(
        grammar,
        "include=t repetitions=0",
        "(uu)",
        "`s` with `t` needs 1 repetition or more; the maximum is 0",
    );
    check_warning(
        grammar,
        "depth=1.. repetitions=0 tokens=1..1",
        "x",
        "`s` with at most 0 repetitions reaches depth 0 at most; the minimum is 1",
    );
    check_warning(
        grammar,
        "include=t exclude=u tokens=..1",
        "x",
        "`s` without `u` has no tree with `t` in it; leave that rule out",
    );
    check_warning(
        grammar,
        "tokens=5..5",
        "(uu)",
        "`s` has no text of 5 tokens; 4 or 6 would work",
    );
    check_warning(
        grammar,
        "tokens=9.. repetitions=1",
        "(uu)",
        "`s` with at most 1 repetition has at most 4 tokens; the minimum is 9",
    );
    check_warning(
        "s: N; K: 'a'; N: 'a'+;",
        "repetitions=0",
        "aa",
        "a text that parses to a tree with at most 0 repetitions was not found; the nearest has 1",
    );
}

#[test]
fn a_limit_that_was_not_set_stretches_silently() {
    for (name, words, depth, tokens) in [
        ("math", "depth=200..", Some(200), None),
        ("json", "tokens=200..200", None, Some(200)),
        ("bsl", "depth=30.. tokens=200..200", None, Some(200)),
    ] {
        for item in items(&builtin(name), words, 3) {
            assert_eq!(
                (
                    item.warnings().count(),
                    depth.map(|_| item.depth()),
                    tokens.map(|_| item.tokens())
                ),
                (0, depth, tokens)
            );
        }
    }
}

#[test]
fn eight_inclusions_hold_with_all_other_bounds() {
    let rules = "lambda,otherwise,clause,call,CHARACTER,BOOLEAN,STRING,NUMBER";
    for item in items(
        &builtin("bsl"),
        &format!("include={rules} depth=9..9 tokens=60..60 repetitions=3"),
        5,
    ) {
        assert_eq!(
            (
                item.warnings().count(),
                item.depth(),
                item.tokens(),
                item.repetitions() <= 3
            ),
            (0, 9, 60, true)
        );
        let json = crate::tree::Json::Concrete(&item.tree()).to_string();
        assert!(
            rules
                .split(',')
                .all(|rule| json.contains(&format!("\"rule\":\"{rule}\""))),
            "{}",
            item.text()
        );
    }
}

#[test]
fn the_feasible_ranges() {
    let generator = Generator::build(
        &load("G.g4", "s: t | t t t; t: 'a' | u+; u: 'u';"),
        &constraints("include=u repetitions=2"),
        &Budget::default(),
    )
    .unwrap();
    let ranges = generator.ranges().unwrap();
    assert_eq!(
        [ranges.depth, ranges.tokens, ranges.repetitions].map(|range| (range.least, range.most)),
        [(2, Some(2)), (1, Some(5)), (0, None)]
    );
}

#[test]
fn any_place_may_meet_a_goal_and_the_rest_is_free() {
    let all = ["wwn", "wnw", "wnn", "nww", "nwn", "nnw", "nnn"]
        .map(str::to_owned)
        .into();
    assert_eq!(texts("s: v v v; v: n | 'w'; n: 'n';", "include=n"), all);
    assert_eq!(texts("s: v v v; v: n | 'w'; n: 'n';", "depth=2.."), all);
}

#[test]
fn tokens_are_spelled_so_that_the_lexer_gives_them_back() {
    let set = |texts: &[&str]| {
        texts
            .iter()
            .map(|text| (*text).to_owned())
            .collect::<BTreeSet<_>>()
    };
    assert_eq!(texts("s: ID | 'x' '!'; ID: [xy];", ""), set(&["y", "x!"]));
    assert_eq!(
        texts(
            "s: '/' '/' | '/' '*'; C: '//' -> skip; NL: '\\n' -> skip;",
            ""
        ),
        set(&["/\n/", "/*"])
    );
    assert_eq!(
        texts("s: C; C: '<' [a>]*? '>';", "repetitions=1"),
        set(&["<>", "<a>"])
    );
    assert_eq!(
        texts("tokens { V } s: V | T; T: [\\uD800-\\uE000];", ""),
        set(&["\u{e000}"])
    );
    assert_eq!(texts("s: ('a' | EOF) 'b';", ""), set(&["ab"]));
    assert_eq!(
        texts(
            "s: 'if' '(' X '<' '-' X ')' X '(' X ',' X ')' ';'; X: [x]+; WS: ' ' -> skip;",
            "repetitions=0 X=x"
        ),
        set(&["if (x < -x) x(x, x);"])
    );
    let lexer = "lexer grammar L; A: 'a'; GO: '>' -> skip, pushMode(M); Q: '\"' -> more, mode(S); mode M; B: 'b' -> popMode; mode S; T: '\"' -> mode(DEFAULT_MODE);";
    let recognizer = load_files(
        &[
            (
                "P.g4",
                "parser grammar P; options { tokenVocab = L; } s: A B T A;",
            ),
            ("L.g4", lexer),
        ],
        None,
    );
    assert_eq!(items(&recognizer, "", 1)[0].text(), "a>b\"\"a");
}

#[test]
fn what_cannot_be_generated_is_explained() {
    assert!(
        refusal("s: N N; N: [0-9]+;", "")
            .ends_with("N and N run together, and no skipped token parts them")
    );
    assert!(
        refusal("s: K; ID: [a-z]+; K: 'k';", "")
            .ends_with("the lexer reads every text of 'k' as ID")
    );
    assert!(refusal("s: 'a' s;", "").starts_with("`s` has no text at all; it never ends"));
    assert!(refusal("s: t; t: 'a';", "exclude=t").starts_with("`s` has no text without `t`"));
    assert!(refusal("s: 'a' EOF; t: 'b';", "include=t").starts_with("`t` cannot be included"));
    assert!(
        refusal("s: 'a';", "depth=3..2")
            .starts_with("the minimum depth, 3, is above the maximum, 2")
    );
    assert!(refusal("s: 'a';", "depth=1000000000..").contains("past the limit on depth"));
    assert!(
        refusal("s: 'if' ID; ID: [a-z]+;", "ID=x,if")
            .starts_with("`ID` does not match 'if', a value of its pool")
    );
}

#[test]
fn a_refusal_names_its_true_cause() {
    let check = |grammar: &str, words: &str, cause: &str| {
        let said = refusal(grammar, words);
        assert!(said.contains(cause), "{said}");
        assert_eq!(said.contains("pool"), cause.contains("pool"), "{said}");
    };
    check("s: ; A: 'a'*;", "", "A matches the empty text");
    check(
        "s: t | u; t: 'a'; u: 'a';",
        "exclude=t",
        "has `t`, which is excluded",
    );
    check(
        "s: t u; t: 'a'+; u: 'a'+;",
        "t=a u=aa",
        "a value that is not in its pool",
    );
    check("s: A; A: 'a';", "exclude=A", "`s` has no text without `A`");
    check(
        "s: K; t: 'b'; ID: [a-z]+; K: 'k';",
        "exclude=t",
        "the lexer reads every text of 'k' as ID",
    );
}

/// The warnings and then the notes on the first text.
fn remarks(recognizer: &Arc<Recognizer>, words: &str) -> Vec<String> {
    let item = items(recognizer, words, 1).remove(0);
    item.warnings()
        .chain(item.notes())
        .map(str::to_owned)
        .collect()
}

#[test]
fn a_depth_that_only_the_default_pools_allow_is_the_one_named() {
    let python = builtin("python");
    assert_eq!(
        remarks(&python, "include=comparison,call depth=..8"),
        ["`expression` with `comparison` and `call` needs depth 9 or more; the maximum is 8"]
    );
    assert!(remarks(&python, "include=comparison,call depth=..9").is_empty());
}

#[test]
fn only_the_default_pools_that_must_go_do_and_that_is_said() {
    let grammar = "grammar G; s: t u;\n// @pool t=a\nt: 'a' | v;\n// @pool u=c\nu: 'c' | w; v: 'v'; w: 'w' | x; x: 'x';";
    let in_the_way = "the default pool of `u` is not used: it stands in the way of the constraints";
    for words in ["depth=3..", "include=x"] {
        assert_eq!(remarks(&load("G.g4", grammar), words), [in_the_way]);
        assert_eq!(texts(grammar, words), BTreeSet::from(["ax".to_owned()]));
    }
    assert!(remarks(&load("G.g4", grammar), "exclude=v").is_empty());
    assert!(remarks(&builtin("python"), "include=NAME").is_empty());
    assert_eq!(
        remarks(&builtin("python"), "exclude=NUMBER"),
        [
            "the default pool of `exponent` is not used: a value may hold `NUMBER`, which is excluded"
        ]
    );
}

#[test]
fn among_many_default_pools_those_that_can_stay_do() {
    let rule = |at| format!("// @pool r{at}=a\nr{at}: 'a' | d{at}; d{at}: 'd';\n");
    let rules: String = (0..8).map(rule).collect();
    let recognizer = load(
        "G.g4",
        &format!("grammar G; s: r0 r1 r2 r3 r4 r5 r6 r7;\n{rules}"),
    );
    let item = items(&recognizer, "include=d2,d5", 1).remove(0);
    assert_eq!((item.text(), item.notes().count()), ("aadaadaa", 2));
    assert!(remarks(&recognizer, "depth=3..")[0].ends_with("default pools was not found)"));
}

#[test]
fn no_seed_takes_more_work_than_ten_ordinary_ones() {
    let generator =
        Generator::build(&builtin("math"), &constraints(""), &Budget::default()).unwrap();
    let work = |seed: u64| {
        let mut work = 0;
        generator
            .run_counting(seed, &mut work, &Budget::default())
            .unwrap();
        work
    };
    let ordinary = (0..200).map(work).max().unwrap();
    let spread = (0..200).map(|step| (1 << 52) + step * ((1 << 52) / 200));
    for seed in spread.chain([4_503_599_629_370_495, (1 << 53) - 1, u64::MAX]) {
        assert!(
            work(seed) <= 10 * ordinary,
            "{seed}: {} against {ordinary}",
            work(seed)
        );
    }
}

#[test]
fn long_derivations_have_seeds_that_give_them_in_one_run() {
    for (grammar, words, count) in [
        ("S -> aSb | ε", "depth=..200", 201),
        ("S -> aT | ε\nT -> bS | cccc", "depth=..120", 121),
        ("S -> aS | T\nT -> bT | ε", "depth=..30", 465),
    ] {
        let recognizer = load("g.txt", grammar);
        let (found, ending) = batch(&recognizer, words, 1_000, Repeats::Skipped).unwrap();
        assert_eq!((found.len(), ending), (count, Ending::RanOut));
        let generator =
            Generator::build(&recognizer, &constraints(words), &Budget::default()).unwrap();
        for item in found {
            let mut work = 0;
            let again = generator.run_counting(item.seed(), &mut work, &Budget::default());
            assert_eq!(again.unwrap().text(), item.text());
            assert!(
                work <= 100 * (item.text().len() + 5),
                "{work} for {}",
                item.text()
            );
        }
    }
}

#[test]
fn a_pooled_rule_is_a_leaf() {
    let recognizer = load(
        "G.g4",
        "s: N '=' e; e: e '+' e | N; N: D+; fragment D: [0-9]; WS: ' ' -> skip;",
    );
    let found = items(&recognizer, "N=9..11 e=1+2,7 tokens=5..5", 50);
    assert!(
        found
            .iter()
            .all(|item| (item.depth(), item.repetitions(), item.tokens()) == (1, 0, 5))
    );
    assert_eq!(
        found.iter().map(Generated::text).collect::<BTreeSet<_>>(),
        ["9 = 1+2", "10 = 1+2", "11 = 1+2"].into()
    );
}

#[test]
fn the_tree_of_a_generated_text_respects_precedence_and_the_dangling_else() {
    for (grammar, can_be_ambiguous) in [
        ("e: e '*' e | e '+' e | '-' e | '(' e ')' | 'n';", false),
        ("s: 'i' s ('e' s)? | 'x';", true),
    ] {
        let recognizer = load("G.g4", grammar);
        let found = items(&recognizer, "", 200);
        found
            .iter()
            .for_each(|item| assert_eq!(item.tree().lisp(), tree(&recognizer, item.text()).lisp()));
        assert_eq!(found.iter().any(Generated::is_ambiguous), can_be_ambiguous);
    }
}

#[test]
fn a_unique_batch_finds_every_text_and_each_seed_gives_its_own() {
    let recognizer = load("g.txt", "S -> aSb | ε");
    let (found, ending) = batch(&recognizer, "depth=..40", 100, Repeats::Skipped).unwrap();
    assert_eq!((found.len(), ending), (41, Ending::RanOut));
    let generator =
        Generator::build(&recognizer, &constraints("depth=..40"), &Budget::default()).unwrap();
    found
        .iter()
        .for_each(|item| assert_eq!(generator.generate(item.seed()).unwrap().text(), item.text()));
}

#[test]
fn the_trace_says_why_each_other_alternative_was_ruled_out() {
    let grammar = "s: 'a' | gone | deep n | n n n | n n 'r'* | n 'k'; gone: 'g'; deep: n; n: 'n';";
    let found = items(
        &load("G.g4", grammar),
        "include=n exclude=gone depth=..1 tokens=4..4 repetitions=2",
        1,
    );
    let outcomes: Vec<Outcome> = found[0]
        .trace()
        .step(0)
        .candidates
        .iter()
        .map(|candidate| candidate.outcome)
        .collect();
    let (id, out) = (
        |name| found[0].trace().recognizer().grammar.find(name).unwrap(),
        Outcome::RuledOut,
    );
    let misses = out(Reason::Misses(super::Goal::Include(id("n"))));
    assert_eq!(
        outcomes,
        [
            misses,
            out(Reason::Excluded(id("gone"))),
            out(Reason::TooDeep(1)),
            out(Reason::Tokens(4)),
            Outcome::Chosen,
            out(Reason::Tokens(4))
        ]
    );
    let trace = found[0].trace();
    let forms: Vec<String> = (0..trace.len())
        .map(|step| {
            crate::report::trace::form(&trace, step)
                .into_iter()
                .map(|(_, text)| text)
                .collect()
        })
        .collect();
    assert_eq!(forms, ["‹n›‹n›‹'r'*›", "n‹n›‹'r'*›", "nn‹'r'*›", "nnrr"]);
}

#[test]
fn every_builtin_reads_well() {
    for own in BUILTINS {
        let found = items(&builtin(own.name()), "", 1_000);
        let mut lengths: Vec<usize> = found
            .iter()
            .map(|item| item.text().chars().count())
            .collect();
        lengths.sort_unstable();
        let distinct = found
            .iter()
            .map(Generated::text)
            .collect::<BTreeSet<_>>()
            .len();
        assert!(
            (8..=80).contains(&lengths[500]) && lengths[990] <= 400 && distinct >= 700,
            "{}: {} {} {distinct}",
            own.name(),
            lengths[500],
            lengths[990]
        );
        assert!(found.iter().all(|item| !item.is_ambiguous()
            && item.warnings().count() == 0
            && item.depth() <= 20
            && item.repetitions() <= 20));
    }
}

#[test]
fn an_independent_parser_accepts_the_json() {
    for item in items(&builtin("json"), "STRING=", 1_000) {
        // JSON's grammar allows numbers and escapes that no program can hold.
        assert!(
            serde_json::from_str::<serde::de::IgnoredAny>(item.text()).is_ok(),
            "{}",
            item.text()
        );
    }
}

#[test]
fn seeds_give_the_same_texts_on_any_number_of_threads() {
    let run = |threads: usize| {
        let texts = |name: &&str| {
            items(&builtin(name), "", 300)
                .iter()
                .map(|item| format!("{name} {} {}", item.seed(), item.text()))
                .collect::<Vec<_>>()
        };
        rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap()
            .install(|| {
                ["math", "json", "bsl"]
                    .iter()
                    .flat_map(texts)
                    .collect::<Vec<_>>()
            })
    };
    let alone = run(1);
    assert_eq!(run(4), alone);
    insta::assert_snapshot!(
        alone
            .iter()
            .step_by(60)
            .cloned()
            .collect::<Vec<_>>()
            .join("\n")
    );
}
