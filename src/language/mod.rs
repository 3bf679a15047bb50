//! The texts of a language, shortest first.
//!
//! A *letter* is a token or a character, and a *word* is a row of letters that the productions
//! derive. `graph` turns the productions into unions and concatenations, `enumerate` finds their
//! words in order, and `speller` writes a word as a text. `search` joins the three, and keeps only
//! the texts that the real lexer and recognizer accept. Where there are lexemes, `tokens` marks the
//! letters before which a space may go.

mod alphabet;
mod enumerate;
mod graph;
mod lengths;
mod list;
mod search;
mod speller;
#[cfg(test)]
mod tests;
mod tokens;

pub use alphabet::alphabet;
pub use list::list;
pub use search::{Effort, Reach, TextSearch};
pub use speller::{Letter, Speller, Unit};
