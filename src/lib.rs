//! A workbench for grammars: generate texts that meet constraints, parse texts, and make exercises.

mod generate;
mod grammar;
mod notation;
mod recognize;
mod source;
mod tree;
