//! Texts that are well typed and run.
//!
//! The shape of a text is settled by tables, and its leaves by search:
//!
//! 1. `request` checks what is asked of the value, and `leaves` gives the tokens pools of values
//!    that the language knows.
//! 2. `kinds` and `reach` find which types each rule can have, and `refined` makes a copy of it for each. The
//!    result is a context-free grammar like any other, so the feasibility tables serve it unchanged,
//!    and a type is met exactly together with all other constraints.
//! 3. When a text has been drawn from that grammar, `tuning` declares its variables and changes its
//!    leaves until it runs, has the value that is wanted, and can be done in the head. To draw a
//!    new text at each failure would favour those without a division or an index.

mod kinds;
mod leaves;
mod reach;
mod refined;
mod remarks;
mod request;
#[cfg(test)]
mod tests;
mod tuning;

pub use refined::Refined;
pub use remarks::add_remarks;
pub use request::{TypedRequest, first_asked};
pub use tuning::{Evaluated, Overrides, Tuning};
