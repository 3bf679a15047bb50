//! The wording of results, which the front ends share.

pub mod analysis;
pub mod chart;
pub mod normalization;
pub mod trace;
pub mod tree;

use crate::generate::Generated;

/// The JSON fields that say how a generated text came out.
pub fn measures_json(item: &Generated) -> String {
    format!(
        r#""seed":{},"depth":{},"tokens":{},"repetitions":{},"ambiguous":{},"warnings":{},"notes":{}"#,
        item.seed(),
        item.depth(),
        item.tokens(),
        item.repetitions(),
        item.is_ambiguous(),
        serde_json::json!(item.warnings().collect::<Vec<_>>()),
        serde_json::json!(item.notes().collect::<Vec<_>>()),
    )
}
