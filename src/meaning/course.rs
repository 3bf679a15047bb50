//! A language as a first course teaches it, which is what the generator writes.
//!
//! Evaluation follows the real language, in which `True + 1` is 2. Generation keeps to the
//! [`Signature`]s here, which leave that out.

use super::terms::Terms;
use super::{Scope, Value};
use crate::tree::AbstractTree;

/// The odds of a signature or a type about which nothing is special.
pub const USUAL: u64 = 8;

/// The type that every leaf has which can name a variable. It is for the places that bind one.
pub const ANY_NAME: &str = "name";

/// The type of what only defines something. A text that can hold one is a program, and gets no
/// declarations. The names of finer types of definitions start with this.
pub const DEFINITION: &str = "Definition";

/// Room for five operators or so, which is as many as anybody will do in the head.
const USUAL_SPREAD: u32 = 9;

pub trait Course: Sync {
    /// The types that a text can be asked to have, each with its odds when none is asked for. An
    /// unknown variable has the first.
    fn types(&self) -> &'static [(&'static str, u64)];

    /// How many tokens an expression usually has beyond the fewest, at most. A program has twice that.
    fn spread(&self) -> u32 {
        USUAL_SPREAD
    }

    /// The types that a range of values can be asked of.
    fn number_types(&self) -> &'static [&'static str];

    /// All signatures, with those of the functions that `given` defines. Where several fit a node,
    /// the first counts.
    fn signatures(&self, given: &Scope) -> Vec<Signature>;

    /// Literals of each type, for a token that has no pool.
    fn literals(&self) -> &'static [&'static str];

    /// Customary names of variables, each with its type.
    fn names(&self) -> &'static [(&'static str, &'static str)];

    /// What a variable of this type may be declared to be.
    fn values(&self, type_name: &str) -> Vec<Value>;

    fn declaration(&self, name: &str, value: &Value) -> String;

    /// The declaration that a text needs if it has this word, such as that of a customary function.
    fn definition_for(&self, _word: &str) -> Option<&'static str> {
        None
    }

    /// How many parts of a text make it a poor exercise, whatever their values are.
    fn dull_parts(&self, _terms: &Terms) -> u32 {
        0
    }

    /// For a text that must define all that it uses, chooses its names so that it does.
    fn bind(&self, _tree: &AbstractTree, _given: &Scope, _names: &mut dyn Renaming) -> Binding {
        Binding::Own
    }
}

/// Changes the leaves of a text that has just been drawn.
pub trait Renaming {
    /// Gives the leaf `node` a text that `fits`, among those that have the same part in the same
    /// signatures. That may be the one that it has. `None` if there is none.
    fn rename(&mut self, node: usize, fits: &dyn Fn(&str) -> bool) -> Option<String>;
}

/// How the names of a drawn text get their values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binding {
    /// It defines them itself, if it must.
    Own,
    /// So it does, but it defines what it does not use, or nothing. Another text is preferred.
    Idle,
    /// It should, but no choice of names makes it.
    Impossible,
}

/// A shape with a type for each hole, and the type that it then has.
///
/// Spaces part the pattern. `<int|float>` is a child of either type, `+|-` is either word, and what
/// stands between `*{` and `}*` comes any number of times: `[ <int> *{ , <int> }* ]`. A word may be a
/// piece or a leaf.
#[derive(Clone, Debug)]
pub struct Signature {
    pub pattern: String,
    pub result: String,
    pub odds: u64,
    pub risk: Risk,
    /// Its odds where a trick or a run-time error is asked for, if few others can give one.
    pub pitfall_odds: Option<u64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Risk {
    None,
    /// It fails for some values, or its values grow fast. A long text does without it, if it must.
    MayFail,
    /// It is a type error, which is made only on request. Its result is what its writer expected.
    IllTyped,
}

impl Signature {
    pub fn new(pattern: impl Into<String>, result: impl Into<String>) -> Self {
        Self {
            pattern: pattern.into(),
            result: result.into(),
            odds: USUAL,
            risk: Risk::None,
            pitfall_odds: None,
        }
    }

    /// Sets how likely it is, beside [`USUAL`].
    pub fn odds(self, odds: u64) -> Self {
        Self { odds, ..self }
    }

    pub fn pitfall(self, odds: u64) -> Self {
        let pitfall_odds = Some(odds);
        Self {
            pitfall_odds,
            ..self
        }
    }

    pub fn may_fail(self) -> Self {
        let risk = Risk::MayFail;
        Self { risk, ..self }
    }

    pub fn ill_typed(self) -> Self {
        let risk = Risk::IllTyped;
        Self { risk, ..self }
    }
}
