//! The wording of results, which the front ends share.

pub mod analysis;
pub mod assumed;
pub mod chart;
pub mod derivation;
pub mod losses;
pub mod normalization;
pub mod trace;
pub mod tree;
pub mod value;
