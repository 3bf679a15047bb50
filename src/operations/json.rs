//! The results of parsing and generating, as JSON.
//!
//! These are written out piece by piece, not built as a `serde_json::Value`: a tree can be far
//! deeper than the stack would allow such a value to be.

use std::fmt::{self, Display};

use serde_json::Value;

use super::NoValue;
use crate::generate::{Generated, Measure};
use crate::recognize::{Count, Rejection};
use crate::tree::{AbstractTree, Json, Tree};

/// The trees that an answer holds.
#[derive(Clone, Copy)]
pub enum JsonTrees<'a> {
    /// The field `tree`.
    Concrete(&'a Tree),
    /// The field `tree`.
    Abstract(&'a AbstractTree),
    /// The fields `tree` and `abstractTree`.
    Both(&'a Tree, &'a AbstractTree),
}

impl Display for JsonTrees<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Concrete(tree) => write!(out, r#""tree":{}"#, Json::Concrete(tree)),
            Self::Abstract(tree) => write!(out, r#""tree":{}"#, Json::Abstract(tree)),
            Self::Both(concrete, abstracted) => {
                write!(out, "{},", Self::Concrete(concrete))?;
                write!(out, r#""abstractTree":{}"#, Json::Abstract(abstracted))
            }
        }
    }
}

/// The verdict on a text that has `count` trees, of which `trees` is the first.
pub fn accepted_json(count: &Count, trees: JsonTrees<'_>) -> impl Display {
    fmt::from_fn(move |out| write!(out, r#"{{"accepted":true,"trees":"{count}",{trees}}}"#))
}

pub fn rejected_json(rejection: &Rejection) -> String {
    format!(r#"{{"accepted":false,"error":{}}}"#, rejection.to_json())
}

/// A generated text under the name `text_field`, how it came out, and its trees.
pub fn generated_json(text_field: &str, item: &Generated, trees: JsonTrees<'_>) -> String {
    let json = fmt::from_fn(|out| {
        write!(out, r#"{{"{text_field}":{},"#, Json::String(item.text()))?;
        write_outcome(item, out)?;
        write!(out, r#""seed":{},"#, item.seed())?;
        for measure in Measure::listed() {
            write!(out, r#""{}":{},"#, measure.key, measure.of(item))?;
        }
        write!(out, r#""ambiguous":{},"#, item.is_ambiguous())?;
        write!(out, r#""warnings":{},"#, Value::from_iter(item.warnings()))?;
        write!(out, r#""notes":{},"#, Value::from_iter(item.notes()))?;
        write!(out, "{trees}}}")
    });
    json.to_string()
}

/// The fields of a text that was made by a meaning, each with a comma after it.
fn write_outcome(item: &Generated, out: &mut fmt::Formatter<'_>) -> fmt::Result {
    let Some(outcome) = item.outcome() else {
        return Ok(());
    };
    write!(out, r#""given":{},"#, Value::from(item.given()))?;
    match outcome {
        Ok(answer) => {
            write!(out, r#""type":{},"#, Json::String(&answer.type_name))?;
            write!(out, r#""value":{},"#, Json::String(&answer.value))
        }
        Err(fault) => {
            let error = NoValue::of(fault, item.text()).to_json();
            write!(out, r#""error":{error},"#)
        }
    }
}
