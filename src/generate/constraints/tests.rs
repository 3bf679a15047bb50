//! The table agrees with itself and with `Constraints`.

use super::{CONSTRAINTS, Constraint, Constraints, form_rows};

#[test]
fn each_bound_reads_what_it_writes_and_nothing_else() {
    let bounds = || CONSTRAINTS.iter().filter_map(Constraint::bound);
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
    for constraint in CONSTRAINTS {
        let shown = rows.iter().flat_map(|row| &row.constraints);
        assert_eq!(shown.filter(|own| **own == constraint).count(), 1);
        assert_eq!(
            Constraint::of(constraint.field).unwrap().key,
            constraint.key
        );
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
