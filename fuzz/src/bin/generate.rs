//! From a grammar through the generator to the recognizer: what is generated parses, and it has a
//! warning exactly if it misses a constraint.
#![no_main]

use gramlab::{Constraints, Generated, Grammar};

/// Small bounds, of a kind and size that `seed` picks. The divisors share no factor, so that all
/// combinations come up.
fn constraints_for(seed: u64) -> Constraints {
    let mut constraints = Constraints::default();
    let depth = seed % 7;
    let tokens = seed % 11;
    let slack = seed % 3;
    match seed % 4 {
        0 => {
            constraints.min_depth = Some(depth);
            constraints.max_depth = Some(depth + slack);
        }
        1 => {
            constraints.min_tokens = Some(tokens);
            constraints.max_tokens = Some(tokens + slack);
        }
        2 => constraints.max_repetitions = Some(slack),
        _ => {}
    }
    constraints
}

fn is_within(value: u64, least: Option<u64>, most: Option<u64>) -> bool {
    least.is_none_or(|least| least <= value) && most.is_none_or(|most| value <= most)
}

fn meets(item: &Generated, asked: &Constraints) -> bool {
    is_within(item.depth(), asked.min_depth, asked.max_depth)
        && is_within(item.tokens(), asked.min_tokens, asked.max_tokens)
        && is_within(item.repetitions(), None, asked.max_repetitions)
}

fn check(source: &str) {
    let Ok(grammar) = Grammar::new(source) else {
        return;
    };
    // The fuzzer gives only a grammar, so its length serves as the seed.
    let seed = source.len() as u64;
    let constraints = constraints_for(seed);
    let Ok(generator) = grammar.generator(&constraints) else {
        return;
    };
    let Ok(item) = generator.generate(seed) else {
        return;
    };
    let parsed_length = grammar.parse(item.text()).map(|tree| tree.text().len());
    assert_eq!(parsed_length, Ok(item.text().len()));
    assert_eq!(meets(&item, &constraints), item.warnings().count() == 0);
}

libfuzzer_sys::fuzz_target!(|source: &str| check(source));
