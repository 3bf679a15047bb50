//! A bound on the length of the text, which the tables do not know and which has no public field.
//! It is all that such a constraint takes, beside its line in the registry.

use crate::generate::constraints::description::{
    Bound, Constraint, ConstraintRef, End, Measure, MetBy, Setting, WhenUnset,
};
use crate::source::Maximum;
use crate::source::words::counted;

pub const CONSTRAINTS: &[ConstraintRef] = &[MAX_CHARACTERS];

const KEY: &str = "max_characters";

pub const CHARACTERS: &Measure = &Measure {
    key: "characters",
    label: "length",
    noun: "number of characters",
    read: |text| text.text.chars().count() as u32,
    in_words: |value| value.to_string(),
    range: |_| None,
};

pub const MAX_CHARACTERS: ConstraintRef = &Constraint {
    flag: "max-characters",
    help: "The greatest number of characters",
    key: KEY,
    http_field: "maxCharacters",
    setting: Setting::Bound(Bound {
        measure: CHARACTERS,
        end: End::Most,
        maximum: Maximum::new(1_000_000, "maximum characters", "characters"),
        read: |constraints| constraints.store.number(KEY),
        write: |constraints, value| constraints.store.set_number(KEY, value),
        when_unset: WhenUnset::Unbounded,
        in_words: |value| format!("at most {}", counted(value, "character")),
        ranks_with: None,
    }),
    met_by: MetBy::Search,
};
