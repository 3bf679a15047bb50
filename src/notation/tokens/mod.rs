//! Tokens that a grammar uses and never defines, such as `NUMBER` and `<identifier>`.

mod customary;
mod declared;
mod described;
#[cfg(test)]
mod tests;
mod undefined;

pub use customary::{Class, Usual, is_customary, is_never_keyword, usual_texts, words};
pub use declared::Declarations;
pub use undefined::{AssumedTokens, Use, UseKind, is_end_name, keywords};
