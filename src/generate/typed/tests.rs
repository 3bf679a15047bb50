//! Typed generation.
