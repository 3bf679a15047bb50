use super::{Effort, list};
use crate::source::Budget;
use crate::testing::{accepts, all_texts, for_all, load, toys};

#[test]
fn the_list_is_that_of_brute_force() {
    for_all(200, toys(), |toy| {
        let recognizer = toy.recognizer();
        let expected: Vec<String> = all_texts("ab", 6)
            .into_iter()
            .filter(|text| accepts(&recognizer, text))
            .take(9)
            .collect();
        let (texts, _) = list(&recognizer, 9, Effort::Thorough, &Budget::default()).unwrap();
        assert_eq!(
            texts
                .into_iter()
                .filter(|text| text.len() <= 6)
                .collect::<Vec<_>>(),
            expected
        );
    });
}

#[test]
fn a_list_counts_tokens_and_knows_its_end() {
    let (texts, reach) = list(
        &load(
            "G.g4",
            "s: 'let' ID | 'a' 'a' 'a' | 'nothing'; ID: [a-z]+; WS: ' ' -> skip;",
        ),
        9,
        Effort::Glance,
        &Budget::default(),
    )
    .unwrap();
    assert_eq!(
        (texts, reach.is_all),
        (
            ["nothing", "let b", "a a a"].map(str::to_owned).to_vec(),
            true
        )
    );
}
