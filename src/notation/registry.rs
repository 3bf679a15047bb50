//! The list of notations, and the handle by which the rest of the program refers to one.

use std::fmt;
use std::ops::Deref;
use std::path::Path;
use std::sync::LazyLock;

use clap::builder::PossibleValue;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::descriptor::Descriptor;
use super::writing::{Document, GrammarText, Writer};
use crate::grammar::{Grammar, Lexing};

/// A way to write grammars.
#[derive(Clone, Copy)]
pub struct Notation(&'static Descriptor);

impl Notation {
    /// The first is the default, and wins a tie in detection.
    pub const ALL: &[Self] = &[
        Self(&super::antlr::NOTATION),
        Self(&super::ebnf::NOTATION),
        Self(&super::bnf::NOTATION),
        Self(&super::arrow::NOTATION),
        Self(&super::grambler::NOTATION),
        Self(&super::yacc::BISON),
        Self(&super::yacc::MENHIR),
        Self(&super::abnf::NOTATION),
        Self(&super::jflap::NOTATION),
        Self(&super::lark::NOTATION),
    ];

    pub fn all() -> impl DoubleEndedIterator<Item = Self> + Clone {
        Self::ALL.iter().copied()
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|notation| notation.name == name)
    }

    /// The notation that `grammar` was read from.
    pub fn of(grammar: &Grammar) -> Self {
        Self::named(grammar.notation).unwrap_or_default()
    }

    /// The notation that the extension of `path` stands for.
    pub fn of_path(path: &Path) -> Option<Self> {
        let extension = path.extension()?.to_str()?.to_ascii_lowercase();
        Self::all().find(|notation| notation.detection.extensions.contains(&extension.as_str()))
    }

    /// The extension that a new file gets.
    pub fn extension(self) -> &'static str {
        self.detection.usual_extension
    }

    pub fn has_lexer(self) -> bool {
        self.semantics.lexing == Lexing::LongestMatch
    }

    /// A rule's name as it stands in a rule, such as `<expr>` in BNF.
    pub fn show_name(self, name: &str) -> String {
        (self.dialect.name)(name)
    }

    /// Writes the grammar `name`. With `lexer_name`, a lexer that needs a file of its own gets one.
    pub fn write(
        self,
        document: &Document<'_>,
        name: &str,
        lexer_name: Option<&str>,
    ) -> GrammarText {
        Writer::new(document, self.0).write(name, lexer_name)
    }
}

impl Default for Notation {
    fn default() -> Self {
        Self::ALL[0]
    }
}

impl Deref for Notation {
    type Target = Descriptor;

    fn deref(&self) -> &Descriptor {
        self.0
    }
}

impl PartialEq for Notation {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Notation {}

impl fmt::Display for Notation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name)
    }
}

impl fmt::Debug for Notation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name)
    }
}

impl clap::ValueEnum for Notation {
    fn value_variants<'a>() -> &'a [Self] {
        Self::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(PossibleValue::new(self.name).help(self.about))
    }
}

impl Serialize for Notation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name)
    }
}

impl<'de> Deserialize<'de> for Notation {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        static NAMES: LazyLock<Vec<&str>> =
            LazyLock::new(|| Notation::all().map(|notation| notation.name).collect());
        let name = String::deserialize(deserializer)?;
        Self::named(&name).ok_or_else(|| serde::de::Error::unknown_variant(&name, &NAMES))
    }
}
