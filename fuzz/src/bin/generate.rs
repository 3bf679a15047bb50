//! From a grammar through the generator to the recognizer. The grammar's length picks the constraints.
#![no_main]

use gramlab::{Constraints, Grammar};

fn check(source: &str) {
    let Ok(grammar) = Grammar::new(source) else {
        return;
    };
    let (seed, mut constraints) = (source.len() as u64, Constraints::default());
    match seed % 4 {
        0 => {
            (constraints.min_depth, constraints.max_depth) =
                (Some(seed % 7), Some(seed % 7 + seed % 3))
        }
        1 => {
            (constraints.min_tokens, constraints.max_tokens) =
                (Some(seed % 11), Some(seed % 11 + seed % 3))
        }
        2 => constraints.max_repetitions = Some(seed % 3),
        _ => {}
    }
    let Ok(item) = grammar
        .generator(&constraints)
        .and_then(|generator| generator.generate(seed))
    else {
        return;
    };
    assert_eq!(
        grammar.parse(item.text()).map(|tree| tree.text().len()),
        Ok(item.text().len())
    );
    let within = |value: u64, least: Option<u64>, most: Option<u64>| {
        (least.unwrap_or(0)..=most.unwrap_or(u64::MAX)).contains(&value)
    };
    let is_met = within(item.depth(), constraints.min_depth, constraints.max_depth)
        && within(
            item.tokens(),
            constraints.min_tokens,
            constraints.max_tokens,
        )
        && within(item.repetitions(), None, constraints.max_repetitions);
    assert_eq!(is_met, item.warnings().count() == 0);
}

libfuzzer_sys::fuzz_target!(|source: &str| check(source));
