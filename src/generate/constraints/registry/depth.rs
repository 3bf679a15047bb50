//! The depth of the tree: the edges on its longest path of rule nodes.

use crate::generate::constraints::description::{
    Bound, Constraint, ConstraintRef, End, Measure, MetBy, Setting, WhenUnset,
};
use crate::generate::fallback::{Loosening, STEPS};
use crate::source::Limit;

pub const CONSTRAINTS: &[ConstraintRef] = &[MIN_DEPTH, MAX_DEPTH];

pub const DEPTH: &Measure = &Measure {
    key: "depth",
    label: "depth",
    noun: "depth",
    read: |text| text.measures.depth,
    in_words: |value| format!("depth {value}"),
    range: |ranges| Some(ranges.depth),
};

pub const MIN_DEPTH: ConstraintRef = &Constraint {
    flag: "min-depth",
    help: "The least depth of the tree [default: 0]",
    key: "min_depth",
    http_field: "minDepth",
    setting: Setting::Bound(Bound {
        measure: DEPTH,
        end: End::Least,
        maximum: Limit::Depth.maximum(),
        read: |constraints| constraints.min_depth,
        write: |constraints, value| constraints.min_depth = value,
        when_unset: WhenUnset::Fixed(0),
        in_words: |value| format!("depth {value} or more"),
        ranks_with: None,
    }),
    met_by: MetBy::Tables {
        give_way: Some(lower_minimum),
    },
};

pub const MAX_DEPTH: ConstraintRef = &Constraint {
    flag: "max-depth",
    help: "The greatest depth of the tree [default: 20, or what is needed]",
    key: "max_depth",
    http_field: "maxDepth",
    setting: Setting::Bound(Bound {
        measure: DEPTH,
        end: End::Most,
        maximum: Limit::Depth.maximum(),
        read: |constraints| constraints.max_depth,
        write: |constraints, value| constraints.max_depth = value,
        when_unset: WhenUnset::Stretching(|space| space.max_depth),
        in_words: |value| format!("depth {value} or less"),
        ranks_with: None,
    }),
    met_by: MetBy::Tables {
        give_way: Some(raise_maximum),
    },
};

/// The last step goes all the way to 0.
fn lower_minimum(loosening: &mut Loosening<'_>) {
    let granted = loosening.first.min_depth;
    if granted == 0 {
        return;
    }
    for step in STEPS.into_iter().chain([granted]) {
        let least = granted.saturating_sub(step);
        loosening.request.set_bound(MIN_DEPTH, Some(least));
        loosening.offer(MIN_DEPTH);
    }
}

fn raise_maximum(loosening: &mut Loosening<'_>) {
    for step in STEPS {
        let most = loosening.first.max_depth + step;
        loosening.request.set_bound(MAX_DEPTH, Some(most));
        loosening.offer(MAX_DEPTH);
    }
}
