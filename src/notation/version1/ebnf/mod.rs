//! ISO/IEC 14977.

mod parser;
mod reader;
mod special;
#[cfg(test)]
mod tests;

pub use reader::read;
