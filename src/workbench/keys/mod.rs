//! Keys, and which action each has where.

mod key;
mod keymap;

pub use key::Key;
pub use keymap::Keymap;
