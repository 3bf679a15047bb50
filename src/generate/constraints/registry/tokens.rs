//! The number of tokens. Its two bounds rank alike, and give way together.

use crate::generate::constraints::Request;
use crate::generate::constraints::description::{
    Bound, Constraint, ConstraintRef, End, Measure, MetBy, Setting, WhenUnset,
};
use crate::generate::fallback::{Loosening, STEPS};
use crate::source::Limit;
use crate::source::words::counted;

pub const CONSTRAINTS: &[ConstraintRef] = &[MIN_TOKENS, MAX_TOKENS];

pub const TOKENS: &Measure = &Measure {
    key: "tokens",
    label: "tokens",
    noun: "number of tokens",
    read: |text| text.measures.tokens,
    in_words: |value| value.to_string(),
    range: |ranges| Some(ranges.tokens),
};

pub const MIN_TOKENS: ConstraintRef = &Constraint {
    flag: "min-tokens",
    help: "The least number of tokens",
    key: "min_tokens",
    http_field: "minTokens",
    setting: Setting::Bound(Bound {
        measure: TOKENS,
        end: End::Least,
        maximum: Limit::MinTokens.maximum(),
        read: |constraints| constraints.min_tokens,
        write: |constraints, value| constraints.min_tokens = value,
        when_unset: WhenUnset::Unbounded,
        in_words: |value| format!("{} or more", counted(value, "token")),
        ranks_with: None,
    }),
    met_by: MetBy::Tables {
        give_way: Some(widen),
    },
};

pub const MAX_TOKENS: ConstraintRef = &Constraint {
    flag: "max-tokens",
    help: "The greatest number of tokens",
    key: "max_tokens",
    http_field: "maxTokens",
    setting: Setting::Bound(Bound {
        measure: TOKENS,
        end: End::Most,
        maximum: Limit::MaxTokens.maximum(),
        read: |constraints| constraints.max_tokens,
        write: |constraints, value| constraints.max_tokens = value,
        when_unset: WhenUnset::Unbounded,
        in_words: |value| format!("at most {}", counted(value, "token")),
        ranks_with: Some(MIN_TOKENS),
    }),
    met_by: MetBy::Tables { give_way: None },
};

impl Request {
    pub fn bounds_tokens(&self) -> bool {
        self.bound(MIN_TOKENS).is_some() || self.bound(MAX_TOKENS).is_some()
    }
}

/// Moves both bounds outwards, and then drops them for the fallbacks that follow.
fn widen(loosening: &mut Loosening<'_>) {
    let granted = &loosening.first.granted;
    if !granted.bounds_tokens() {
        return;
    }
    for step in STEPS {
        let least = granted
            .bound(MIN_TOKENS)
            .map(|own| own.saturating_sub(step));
        let most = granted.bound(MAX_TOKENS).map(|own| own + step);
        loosening.request.set_bound(MIN_TOKENS, least);
        loosening.request.set_bound(MAX_TOKENS, most);
        loosening.offer(MIN_TOKENS);
    }
    loosening.request.set_bound(MIN_TOKENS, None);
    loosening.request.set_bound(MAX_TOKENS, None);
}
