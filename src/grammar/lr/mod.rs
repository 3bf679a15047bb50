//! The LR parser that Bison makes of a grammar, which says what a yacc file means.
//!
//! An LR parser keeps a stack of *states*. Its top state and the next token decide whether it
//! *shifts* that token, or *reduces* the symbols on top of the stack by a rule. Where both would
//! do, or two rules would, there is a *conflict*, and the way it is settled decides the tree.
//!
//! 1. `rules` numbers the productions as Bison does, and gives them an end mark.
//! 2. `states` builds the LR(0) automaton, and `lookaheads` makes it LALR(1). For a file that asks
//!    for LR(1), `split` parts the states that LALR(1) has merged.
//! 3. `table` finds the conflicts, and `settle` applies the declared precedence to them.
//! 4. `bans` reads off the table which productions cannot stand where, and `copies` builds that
//!    into a [`Cfg`](super::Cfg), for the generator.

mod bans;
mod copies;
mod lookaheads;
mod rules;
mod settle;
mod split;
mod states;
mod table;

pub use copies::Copies;
pub use rules::{DottedRule, LrRuleId};
pub use states::StateId;
pub use table::{Action, Cell, Choices, ParseTable};
