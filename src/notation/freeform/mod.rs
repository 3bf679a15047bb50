//! BNF, EBNF and arrows as people write them.
//!
//! Few such files follow a standard, but each follows its author's habits. So the reader finds
//! those from the whole file first, and only then reads the rules by them:
//!
//! 1. `markdown`, `respelling`, `comments` and `headers` blank out what is certainly no rule.
//! 2. `survey` finds the defining sign and the names, with which `lexer` cuts the text into tokens.
//! 3. `remarks`, `notes` and `layout` sort the tokens into rules, remarks and prose.
//! 4. `habits` decides what the signs and the bare words mean in this file.
//! 5. `body` and `symbols` make each rule's expressions.
//!
//! Every decision goes through [`Builder::decide`], which tells the user of it and lets them
//! overrule it.

mod actions;
mod body;
mod census;
mod colours;
mod comments;
mod drafts;
mod empty;
mod glance;
mod habits;
mod head;
mod headers;
mod layout;
mod letters;
mod lexer;
mod markdown;
mod mask;
mod notes;
mod odd_signs;
mod pinning;
mod prose;
mod punctuation;
mod quoted_sets;
mod quotes;
mod ranges;
mod reader;
mod remarks;
mod respelling;
mod sets;
mod signs;
mod slips;
mod survey;
mod symbols;
#[cfg(test)]
mod tests;
mod token;
mod words;

pub use colours::scan;
pub use glance::Glance;
pub use head::Sign;
pub use markdown::grammar_of_page;
pub use markdown::{fenced_blocks, is_page};
pub use mask::{Masked, lines};
pub use pinning::Manner;
pub use reader::read;

/// Which of the three notations a file was taken for. It only tips the scales where the file does
/// not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Bnf,
    Ebnf,
    Arrow,
}
