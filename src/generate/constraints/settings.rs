//! The kinds of value that constraints on a text's meaning take. What such a value says is known
//! only to the grammar's meaning, so the front ends pass it on as it is written.

use super::Constraints;

/// A constraint whose value is a few words of the grammar's language.
pub struct Phrase {
    pub kind: PhraseKind,
    pub(super) read: fn(&Constraints) -> Option<&str>,
    pub(super) write: fn(&mut Constraints, Option<String>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PhraseKind {
    /// The name of one of the meaning's types.
    Type,
    /// A value or a range, which may start with a minus sign.
    Value,
}

impl Phrase {
    pub fn get<'a>(&self, constraints: &'a Constraints) -> Option<&'a str> {
        (self.read)(constraints)
    }

    /// A blank phrase, which is what an empty field of a form gives, unsets the constraint.
    pub fn set(&self, constraints: &mut Constraints, phrase: Option<String>) {
        (self.write)(constraints, phrase.filter(|own| !own.trim().is_empty()));
    }
}

/// A constraint whose value is a list of declarations in the grammar's language.
pub struct Declarations {
    pub(super) read: fn(&Constraints) -> &[String],
    pub(super) write: fn(&mut Constraints, Vec<String>),
}

impl Declarations {
    pub fn get<'a>(&self, constraints: &'a Constraints) -> &'a [String] {
        (self.read)(constraints)
    }

    pub fn set(&self, constraints: &mut Constraints, declarations: Vec<String>) {
        (self.write)(constraints, declarations);
    }
}

/// A constraint that is on or off. It is off unless it is set.
pub struct Toggle {
    pub(super) read: fn(&Constraints) -> bool,
    pub(super) write: fn(&mut Constraints, bool),
}

impl Toggle {
    pub fn get(&self, constraints: &Constraints) -> bool {
        (self.read)(constraints)
    }

    pub fn set(&self, constraints: &mut Constraints, is_on: bool) {
        (self.write)(constraints, is_on);
    }
}

/// A constraint whose value is one of a few fixed names.
pub struct Choice {
    pub names: &'static [&'static str],
    pub(super) read: fn(&Constraints) -> Option<&'static str>,
    pub(super) write: fn(&mut Constraints, Option<&str>),
}

impl Choice {
    pub fn get(&self, constraints: &Constraints) -> Option<&'static str> {
        (self.read)(constraints)
    }

    /// `name` is one of its names.
    pub fn set(&self, constraints: &mut Constraints, name: Option<&str>) {
        debug_assert!(name.is_none_or(|name| self.names.contains(&name)));
        (self.write)(constraints, name);
    }
}
