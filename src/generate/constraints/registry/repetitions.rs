//! The rounds of `*`, and of `+` after the first, in the whole tree.

use crate::generate::constraints::description::{
    Bound, Constraint, ConstraintRef, End, Measure, MetBy, Setting, WhenUnset,
};
use crate::generate::fallback::{Loosening, STEPS};
use crate::source::Limit;
use crate::source::words::counted;

pub const CONSTRAINTS: &[ConstraintRef] = &[MAX_REPETITIONS];

const REPETITIONS: &Measure = &Measure {
    key: "repetitions",
    label: "repeats",
    noun: "number of repetitions",
    read: |text| text.measures.repetitions,
    in_words: |value| value.to_string(),
    range: |ranges| Some(ranges.repetitions),
};

pub const MAX_REPETITIONS: ConstraintRef = &Constraint {
    flag: "max-repetitions",
    help: "The rounds of `*` and `+` in the whole tree [default: 20, or what is needed]",
    key: "max_repetitions",
    http_field: "maxRepetitions",
    setting: Setting::Bound(Bound {
        measure: REPETITIONS,
        end: End::Most,
        maximum: Limit::Repetitions.maximum(),
        read: |constraints| constraints.max_repetitions,
        write: |constraints, value| constraints.max_repetitions = value,
        when_unset: WhenUnset::Stretching(|space| space.repetitions),
        in_words: |value| format!("at most {}", counted(value, "repetition")),
        ranks_with: None,
    }),
    met_by: MetBy::Tables {
        give_way: Some(raise_maximum),
    },
};

fn raise_maximum(loosening: &mut Loosening<'_>) {
    for step in STEPS {
        let most = loosening.first.repetitions + step;
        loosening.request.set_bound(MAX_REPETITIONS, Some(most));
        loosening.offer(MAX_REPETITIONS);
    }
}
