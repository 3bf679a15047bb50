//! The wording of traces, charts and analyses, which the front ends share.

pub mod chart;
pub mod trace;
pub mod tree;
