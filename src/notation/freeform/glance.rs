//! What can be seen of how a file's rules are written, before its notation is known.

use super::head::Sign;
use super::quotes::Backslash;
use super::reader::{survey, without_comments};
use crate::source::SourceFile;

/// The start of a file tells its notation, so no more than this many bytes are looked at.
const LONGEST_SAMPLE: usize = 200_000;

#[derive(Clone, Copy, Debug)]
pub struct Glance {
    /// The sign that most rules are defined with.
    pub sign: Sign,
    /// Whether most rules end in `;`.
    pub has_semicolons: bool,
    pub has_capital_names: bool,
    pub has_small_names: bool,
}

impl Glance {
    /// `None` if no line looks like a rule.
    pub fn at(file: &SourceFile) -> Option<Self> {
        let sample = &file.text[..file.text.floor_char_boundary(LONGEST_SAMPLE)];
        let (mut masked, mut comments) = without_comments(&file.name, sample, Backslash::Escapes);
        let survey = survey(&mut masked, &mut comments, |_| true)?;
        let is_end = |line: &&str| {
            line.split("//")
                .next()
                .is_some_and(|rule| rule.trim_end().ends_with(';'))
                || line.trim_end().ends_with(';')
        };
        let ends = masked.text().lines().filter(is_end).count();
        let has_name =
            |starts: fn(char) -> bool| survey.names.iter().any(|name| name.starts_with(starts));
        Some(Self {
            sign: survey.sign,
            has_semicolons: ends * 2 >= survey.heads.len() && ends > 0,
            has_capital_names: has_name(char::is_uppercase),
            has_small_names: has_name(char::is_lowercase),
        })
    }
}
