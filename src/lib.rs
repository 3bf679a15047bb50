//! Parses and generates texts of a grammar in ANTLR 4, BNF, EBNF, textbook arrows, yacc, ABNF,
//! Lark, JFLAP or Grambler.
//!
//! ```
//! let grammar = gramlab::Grammar::new("sum: sum '+' N | N; N: [0-9]+;")?;
//! let tree = grammar.parse("1+23")?;
//! assert_eq!(tree.root().child("N").map(|node| node.text()), Some("23"));
//!
//! let error = grammar.parse("1++2").unwrap_err();
//! assert_eq!((error.position().map(|at| at.column), error.matched()), (Some(3), "1+"));
//!
//! let mut constraints = gramlab::Constraints::default();
//! constraints.min_tokens = Some(5);
//! constraints.max_tokens = Some(5);
//! let generated = grammar.generator(&constraints)?.generate(42)?;
//! assert_eq!(generated.text().matches('+').count(), 2);
//! # Ok::<(), gramlab::Error>(())
//! ```

mod analysis;
mod api;
mod cli;
mod compare;
mod exercise;
mod files;
mod generate;
mod grammar;
mod language;
mod meaning;
mod notation;
mod operations;
mod recognize;
mod report;
#[cfg(feature = "server")]
mod server;
mod source;
#[cfg(test)]
mod testing;
mod transform;
mod tree;
mod workbench;
mod workbook;

pub use api::{Error, ErrorKind, Evaluation, Grammar};
#[doc(hidden)]
pub use cli::run_command_line;
pub use generate::{Constraints, Fails, Generated, Generator, Range, Ranges};
pub use source::Position;
pub use tree::{Node, Tree};
