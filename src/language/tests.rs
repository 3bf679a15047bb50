use super::{Effort, list};
use crate::source::Budget;
use crate::testing::{accepts, all_texts, for_all, layered, load, toys};

#[test]
fn the_list_is_that_of_brute_force() {
    for_all(200, toys(), |toy| {
        let recognizer = toy.recognizer();
        let mut expected = all_texts("ab", 6);
        expected.retain(|text| accepts(&recognizer, text));
        expected.truncate(9);
        let (mut texts, _) = list(&recognizer, 9, Effort::Thorough, &Budget::default()).unwrap();
        texts.retain(|text| text.len() <= 6);
        assert_eq!(texts, expected);
    });
}

#[test]
fn a_list_counts_tokens_and_knows_its_end() {
    let grammar = "s: 'let' ID | 'a' 'a' 'a' | 'nothing'; ID: [a-z]+; WS: ' ' -> skip;";
    let recognizer = load("G.g4", grammar);
    let (texts, reach) = list(&recognizer, 9, Effort::Glance, &Budget::default()).unwrap();
    assert_eq!(texts, ["nothing", "let b", "a a a"]);
    assert!(reach.is_all);
}

#[test]
fn a_list_parts_lexemes_and_has_each_of_their_texts() {
    let grammar = "s = name, [name] | '<', name ; name = 'a', ['b' | 'a'] ;";
    let recognizer = layered(grammar, &["name"], &[]);
    let (texts, reach) = list(&recognizer, 20, Effort::Glance, &Budget::default()).unwrap();
    let expected = "a,< a,aa,a a,ab,< aa,< ab,aa a,a aa,a ab,ab a,aa aa,aa ab,ab aa,ab ab";
    assert_eq!(texts.join(","), expected);
    assert!(reach.is_all);
}
