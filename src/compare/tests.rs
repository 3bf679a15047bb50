use super::{Side, compare};
use crate::source::Budget;
use crate::testing::load;

#[test]
fn comparing_finds_the_shortest_difference() {
    let difference = |one: (&str, &str), other: (&str, &str)| {
        compare(
            &load(one.0, one.1),
            &load(other.0, other.1),
            &Budget::default(),
        )
        .unwrap()
        .difference
    };
    assert_eq!(
        difference(("a.txt", "S -> aSb | SS | ε"), ("b.txt", "S -> aSb | ε")),
        Some(("abab".to_owned(), Side::First))
    );
    assert_eq!(
        difference(
            ("a.g4", "s: ID; ID: [a-z]+;"),
            ("b.ebnf", "s = ? [a-z][a-z_]* ?;")
        ),
        Some(("a_".to_owned(), Side::Second))
    );
    assert_eq!(
        difference(
            ("a.g4", "s: 'a' '+'; WS: ' ' -> skip;"),
            ("b.g4", "s: 'a' '+';")
        ),
        Some(("a +".to_owned(), Side::First))
    );
    assert_eq!(
        difference(("a.txt", "S -> aSb | ε"), ("b.bnf", "s ::= ('a' s 'b')?")),
        None
    );
}
