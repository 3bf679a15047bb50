//! The things that a user can have done, each written once for all front ends.
//!
//! A front end gathers what the user asks for, calls an operation, and shows what comes back. An
//! operation prints nothing, and does not know whether a terminal, a request or a program asks.

mod check;
mod evaluate;
mod export;
mod generate;
mod json;
mod load;
mod rewrite;
mod sheet;
mod valuation;

pub use check::{Checked, Findings};
pub use evaluate::{Cause, Evaluated, NoValue, evaluate, require_meaning};
pub use export::{exported_module, pin_defaults};
pub use generate::{generate_one, shortage};
pub use json::{JsonTrees, accepted_json, generated_json, rejected_json};
pub use load::{Compilation, Loaded, start_rule};
pub use rewrite::GrammarFiles;
pub use sheet::{RenderedSheet, SheetFiles, kept_texts, make_sheet, sheet_generator};
pub use valuation::Valuation;
