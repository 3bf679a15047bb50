//! The versions of the format, and what it takes to read and write each.
//!
//! In memory a workbook always means what version 2 does. Version 1 differs in two ways: it has no
//! key `readers`, as its own always apply, and its `skip_whitespace = false` only says that
//! skipping was not asked for. Both are put right as a workbook is read, and undone as it is
//! written. A workbook stays in version 1 for as long as that can say all of it.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Expression, MeaningSection, Workbook};
use crate::notation::Readers;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "i64", into = "i64")]
pub enum Version {
    One,
    #[default]
    Two,
}

/// The values that the key `notation` can have in version 1.
const NOTATIONS_OF_VERSION_1: [&str; 5] = ["antlr", "ebnf", "bnf", "arrow", "grambler"];

impl From<Version> for i64 {
    fn from(version: Version) -> Self {
        match version {
            Version::One => 1,
            Version::Two => 2,
        }
    }
}

impl TryFrom<i64> for Version {
    type Error = String;

    fn try_from(number: i64) -> Result<Self, String> {
        match number {
            1 => Ok(Self::One),
            2 => Ok(Self::Two),
            _ => Err(format!(
                "this workbook has version {number}, and this gramlab reads versions 1 and 2"
            )),
        }
    }
}

impl Workbook {
    /// The version that it is saved in.
    pub(super) fn needed_version(&self) -> Version {
        if self.fits_version_1() {
            self.version
        } else {
            Version::Two
        }
    }

    /// Whether both say the same, in whichever version each was read.
    pub(super) fn means_same_as(&self, other: &Self) -> bool {
        let version = self.version;
        *self
            == Self {
                version,
                ..other.clone()
            }
    }

    fn fits_version_1(&self) -> bool {
        let grammar = &self.grammar;
        let has_known_notation = grammar
            .notation
            .is_none_or(|notation| NOTATIONS_OF_VERSION_1.contains(&notation.name));
        grammar.readers == Readers::Version1
            && has_known_notation
            && self.typed.is_none()
            && self.typed_given.is_empty()
            && self.meaning == MeaningSection::default()
            && grammar.skip_whitespace != Some(false)
            && grammar.assume.is_empty()
            && grammar.tokens.is_empty()
            && self.constraints().fit_version_1()
            && self.expressions.iter().all(Expression::fits_version_1)
    }
}

// `Workbook::serialize` and `Workbook::deserialize` are the derived functions, which take each key
// as it stands.

impl Serialize for Workbook {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut written = self.clone();
        written.version = self.needed_version();
        if written.version == Version::One {
            written.grammar.readers = Readers::default();
        }
        Workbook::serialize(&written, serializer)
    }
}

impl<'de> Deserialize<'de> for Workbook {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut workbook = Workbook::deserialize(deserializer)?;
        if workbook.version == Version::One {
            let grammar = &mut workbook.grammar;
            grammar.readers = Readers::Version1;
            grammar.skip_whitespace = grammar.skip_whitespace.filter(|is_asked| *is_asked);
        }
        Ok(workbook)
    }
}
