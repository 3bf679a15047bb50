//! Pools in a grammar's comments that the generator cannot use.

use super::Linted;
use crate::generate::check_default_pools;
use crate::source::{Diagnostic, Stop};

pub fn check(linted: &Linted<'_>) -> Result<Vec<Diagnostic>, Stop> {
    Ok(check_default_pools(linted.recognizer, linted.budget))
}
