//! A constraint that the tables do not know is met by the search, or said not to be found.

use super::characters::MAX_CHARACTERS;
use super::within_characters;
use crate::generate::{Acceptance, Batch, Constraints, Ending, Generator, Repeats};
use crate::source::{Budget, Diagnostic};
use crate::testing::load;

const SUMS: &str = "s: t ('+' t)*; t: 'one' | 'three' | '(' s ')';";

fn generator(grammar: &str, constraints: &Constraints) -> Generator {
    Generator::build(&load("G.g4", grammar), constraints, &Budget::default()).unwrap()
}

#[test]
fn it_is_met_together_with_those_of_the_tables() {
    let lengths = |mut constraints: Constraints| {
        constraints.min_tokens = Some(3);
        let generator = generator(SUMS, &constraints);
        (0..40).map(move |seed| {
            let item = generator.generate(seed).unwrap();
            assert!(item.tokens() >= 3);
            assert_eq!(item.warnings().count(), 0);
            item.text().len()
        })
    };
    assert!(lengths(Constraints::default()).any(|length| length > 7));
    assert!(lengths(within_characters(7)).all(|length| length <= 7));
}

#[test]
fn it_gives_way_to_the_more_protected_and_is_only_not_found() {
    let mut constraints = within_characters(4);
    constraints.min_tokens = Some(3);
    let generator = generator(SUMS, &constraints);
    assert_eq!(generator.conflicts(), []);
    let item = generator.generate(1).unwrap();
    assert_eq!(item.text(), "(one)");
    assert_eq!(item.conflicts()[0].constraint, MAX_CHARACTERS);
    assert_eq!(
        Vec::from_iter(item.warnings()),
        ["a text that parses to a tree with at most 4 characters was not found; the nearest has 5"]
    );
}

#[test]
fn a_batch_under_it_never_says_that_the_language_has_run_out() {
    let run = |constraints: &Constraints| {
        let batch = Batch {
            seed: 1,
            count: 9,
            repeats: Repeats::Skipped,
        };
        let mut count = 0;
        let take = |_| {
            count += 1;
            Acceptance::Taken
        };
        let generator = generator("s: 'a' | 'bb' | 'ccc';", constraints);
        let ending = generator.batch(batch, &Budget::default(), |item| Ok(Some(item)), take);
        (ending.unwrap(), count)
    };
    assert_eq!(run(&Constraints::default()), (Ending::RanOut, 3));
    assert_eq!(run(&within_characters(2)), (Ending::NotFound, 2));
}

#[test]
fn its_limit_is_checked() {
    let built = Generator::build(
        &load("G.g4", SUMS),
        &within_characters(u64::MAX),
        &Budget::default(),
    );
    let said = Diagnostic::from(built.unwrap_err()).summary();
    assert!(
        said.contains("past the limit on maximum characters: 1,000,000 characters"),
        "{said}"
    );
}
