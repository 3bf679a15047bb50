//! The registry agrees with itself and with `Constraints`.

pub mod characters;
mod searched;

use std::collections::BTreeSet;

use self::characters::MAX_CHARACTERS;
use super::{Constraint, ConstraintRef, Constraints, Fails, Store, form_rows};

/// Asks only for the tests' own constraint, which is kept in the store.
pub fn within_characters(most: u64) -> Constraints {
    let mut constraints = Constraints::default();
    let bound = MAX_CHARACTERS.bound().unwrap();
    bound.set(&mut constraints, Some(most));
    constraints
}

#[test]
fn each_maximum_fits_in_32_bits() {
    for bound in Constraint::listed().filter_map(Constraint::bound) {
        assert!(
            u32::try_from(bound.maximum.value).is_ok(),
            "{:?}",
            bound.maximum
        );
    }
}

#[test]
fn no_two_constraints_share_a_name() {
    let names: [fn(ConstraintRef) -> &'static str; 3] =
        [|own| own.flag, |own| own.key, |own| own.http_field];
    for name in names {
        let distinct = BTreeSet::from_iter(Constraint::by_protection().map(name));
        assert_eq!(distinct.len(), Constraint::by_protection().count());
    }
}

#[test]
fn a_store_is_empty_again_once_all_is_unset() {
    let mut store = Store::default();
    store.set_number("a", Some(0));
    assert_eq!(store.number("a"), Some(0));
    store.set_number("a", None);
    assert_eq!(store, Store::default());
}

#[test]
fn each_bound_reads_what_it_writes_and_nothing_else() {
    let bounds = || Constraint::by_protection().filter_map(Constraint::bound);
    let mut constraints = Constraints::default();
    for (value, bound) in (1..).zip(bounds()) {
        bound.set(&mut constraints, Some(value));
    }
    for (value, bound) in (1..).zip(bounds()) {
        assert_eq!(bound.get(&constraints), Some(value));
    }
}

#[test]
fn the_form_has_each_constraint_once() {
    let rows = form_rows();
    for constraint in Constraint::listed().filter(|own| *own != MAX_CHARACTERS) {
        let shown = rows.iter().flat_map(|row| &row.constraints);
        assert_eq!(shown.filter(|own| **own == constraint).count(), 1);
    }
}

#[test]
fn an_override_replaces_only_what_it_sets() {
    let names = |name: &str| vec![name.to_owned()];
    let pool = |rule: &str, value: &str| (rule.to_owned(), names(value));
    let mut saved = Constraints {
        include: names("a"),
        exclude: names("b"),
        min_depth: Some(1),
        max_depth: Some(9),
        pools: [pool("X", "1"), pool("Y", "2")].into(),
        ..Constraints::default()
    };
    let given = Constraints {
        include: names("c"),
        min_depth: Some(0),
        pools: [pool("Y", "3")].into(),
        ..Constraints::default()
    };
    saved.override_with(&given);
    let expected = Constraints {
        exclude: names("b"),
        max_depth: Some(9),
        pools: [pool("X", "1"), pool("Y", "3")].into(),
        ..given
    };
    assert_eq!(saved, expected);
}

#[test]
fn an_override_replaces_only_the_constraints_on_meaning_that_it_sets() {
    let mut saved = Constraints {
        result_type: Some("int".to_owned()),
        given: vec!["x = 1".to_owned(), "y = 2".to_owned()],
        tricky: true,
        fails: Some(Fails::Type),
        ..Constraints::default()
    };
    let given = Constraints {
        value: Some("-3..3".to_owned()),
        given: vec!["z = 3".to_owned()],
        fails: Some(Fails::Run),
        syntax_only: true,
        ..Constraints::default()
    };
    saved.override_with(&given);
    let expected = Constraints {
        result_type: Some("int".to_owned()),
        tricky: true,
        ..given
    };
    assert_eq!(saved, expected);
}
