//! Textbook arrows.

mod parser;
mod reader;
mod symbols;
#[cfg(test)]
mod tests;

pub use reader::read;
