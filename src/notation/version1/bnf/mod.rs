//! BNF, with the W3C forms.

mod parser;
mod reader;
mod sets;
#[cfg(test)]
mod tests;
mod unquoted;

pub use reader::read;
