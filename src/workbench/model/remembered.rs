//! What popups remember from one opening to the next, until the workbench ends.

use crate::exercise::{ExerciseKind, SheetFormat};

#[derive(Default)]
pub struct Remembered {
    /// The names of the commands that were last chosen in the palette, the latest first.
    pub commands: Vec<&'static str>,
    pub sheet: SheetValues,
}

/// The sheet's form as the user has filled it in. An empty text stands for the default.
#[derive(Clone, Default, PartialEq)]
pub struct SheetValues {
    pub title: String,
    pub kind: ExerciseKind,
    /// What holds while there are kept expressions.
    pub source: SheetSource,
    /// How many each student gets. What suits one source seldom suits the other.
    pub kept_count: String,
    pub fresh_count: String,
    pub students: String,
    pub format: SheetFormat,
    pub file: String,
}

/// Which expressions a sheet is made of.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum SheetSource {
    #[default]
    Kept,
    Fresh,
}
