//! What a seed promises: the same text again, on any thread, in bounded time.

use rayon::ThreadPoolBuilder;

use super::{batch, builtin, generator, items};
use crate::generate::{Ending, Generated, Generator, Repeats};
use crate::source::Budget;
use crate::testing::load;

/// The text of a seed, and the steps that it takes.
fn run_counting(generator: &Generator, seed: u64) -> (Generated, usize) {
    let mut work = 0;
    let item = generator.run_counting(seed, &mut work, &Budget::default());
    (item.unwrap(), work)
}

#[test]
fn no_seed_takes_more_work_than_ten_ordinary_ones() {
    let generator = generator(&builtin("math"), "").unwrap();
    let work = |seed: u64| run_counting(&generator, seed).1;
    let ordinary = (0..200).map(work).max().unwrap();
    let numbered = (0..200).map(|step| (1 << 52) + step * ((1 << 52) / 200));
    for seed in numbered.chain([4_503_599_629_370_495, (1 << 53) - 1, u64::MAX]) {
        let work = work(seed);
        assert!(work <= 10 * ordinary, "{seed}: {work} against {ordinary}");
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
        let generator = generator(&recognizer, words).unwrap();
        for item in found {
            let text = item.text();
            let (again, work) = run_counting(&generator, item.seed());
            assert_eq!(again.text(), text);
            assert!(work <= 100 * (text.len() + 5), "{work} for {text}");
        }
    }
}

#[test]
fn a_unique_batch_finds_every_text_and_each_seed_gives_its_own() {
    let recognizer = load("g.txt", "S -> aSb | ε");
    let (found, ending) = batch(&recognizer, "depth=..40", 100, Repeats::Skipped).unwrap();
    assert_eq!((found.len(), ending), (41, Ending::RanOut));
    let generator = generator(&recognizer, "depth=..40").unwrap();
    for item in found {
        assert_eq!(generator.generate(item.seed()).unwrap().text(), item.text());
    }
}

/// A line for each of many texts of some built-in grammars.
fn lines_of_builtins() -> Vec<String> {
    let mut lines = Vec::new();
    for name in ["math", "json", "bsl"] {
        for item in items(&builtin(name), "", 300) {
            lines.push(format!("{name} {} {}", item.seed(), item.text()));
        }
    }
    lines
}

#[test]
fn seeds_give_the_same_texts_on_any_number_of_threads() {
    let run = |threads: usize| {
        let pool = ThreadPoolBuilder::new().num_threads(threads).build();
        pool.unwrap().install(lines_of_builtins)
    };
    let alone = run(1);
    assert_eq!(run(4), alone);
    let sample: Vec<String> = alone.into_iter().step_by(60).collect();
    insta::assert_snapshot!(sample.join("\n"));
}
