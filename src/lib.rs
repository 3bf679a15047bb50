//! A workbench for grammars: generate texts that meet constraints, parse texts, and make exercises.

mod cli;
mod files;
mod generate;
mod grammar;
mod notation;
mod recognize;
mod report;
mod source;
mod transform;
mod tree;
mod workbook;

pub use cli::run_command_line;
