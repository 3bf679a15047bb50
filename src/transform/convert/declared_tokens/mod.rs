//! For a target that only declares its tokens, as yacc does: keeps the parser's rules on tokens,
//! and makes each token a literal or one regex.
//!
//! `s: NUM '+' NUM; NUM: DIGIT+; fragment DIGIT: [0-9];` keeps `s`, and `NUM` becomes `[0-9]+`.
//! Such a target can skip spaces, and nothing else.

mod flatten;
mod regex;
mod skipped;
mod terminals;

pub use flatten::flatten;
pub use terminals::name_terminals;
