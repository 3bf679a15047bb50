//! Bytes to text, places in text, diagnostics, and the limits on work.

mod budget;
mod decode;
mod diagnostic;
mod failure;
mod hint;
mod kind;
mod limit;
mod position;
mod render;
mod span;
pub mod words;

pub use budget::Budget;
pub use decode::{Decoded, SavedForm, decode, unify_line_ends};
pub use diagnostic::{Diagnostic, Severity};
pub use failure::Failure;
pub use hint::Fix;
pub use kind::{Assumption, DiagnosticKind};
pub use limit::{Limit, Maximum, Stop};
pub use position::Position;
pub use render::Paint;
pub use span::{FileId, SourceFile, Sources, Span};

/// Declares a `u32` index into an arena.
macro_rules! id_type {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            /// The limits keep every arena far below `u32::MAX` entries.
            pub fn at(index: usize) -> Self {
                Self(index as u32)
            }

            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(crate) use id_type;
