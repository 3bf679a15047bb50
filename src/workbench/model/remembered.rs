//! What popups remember from one opening to the next, until the workbench ends.

#[derive(Default)]
pub struct Remembered {
    /// The names of the commands that were last chosen in the palette, the latest first.
    pub commands: Vec<&'static str>,
}
