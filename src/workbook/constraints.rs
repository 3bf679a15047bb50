//! A workbook's `[constraints]`. Its keys come from the registry of constraints.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::LazyLock;

use serde::de::{MapAccess, Visitor};
use serde::ser::SerializeMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::values::{KnownKey, Number, read_setting};
use crate::generate::{Constraint, Constraints, Setting};

/// A workbook's `[pools]`: the values of each rule that has some.
pub type PoolsSection = BTreeMap<String, Vec<String>>;

const SEED_KEY: &str = "seed";

/// What serde's messages call the section.
const SECTION_NAME: &str = "ConstraintsSection";

static KEYS: LazyLock<Vec<&str>> = LazyLock::new(|| {
    Constraint::listed()
        .filter(|constraint| !matches!(constraint.setting, Setting::Pools))
        .map(|constraint| constraint.key)
        .chain([SEED_KEY])
        .collect()
});

#[derive(Clone, Debug, Default, PartialEq)]
pub struct ConstraintsSection {
    /// These have no pools, which are a section of their own.
    constraints: Constraints,
    pub seed: Option<Number>,
}

impl ConstraintsSection {
    pub fn new(constraints: &Constraints, seed: Option<Number>) -> Self {
        let constraints = Constraints {
            pools: PoolsSection::new(),
            ..constraints.clone()
        };
        Self { constraints, seed }
    }

    pub fn with_pools(&self, pools: &PoolsSection) -> Constraints {
        Constraints {
            pools: pools.clone(),
            ..self.constraints.clone()
        }
    }
}

impl Serialize for ConstraintsSection {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut section = serializer.serialize_map(None)?;
        let values = &self.constraints;
        for constraint in Constraint::listed().filter(|own| own.is_set(values)) {
            let key = constraint.key;
            match &constraint.setting {
                Setting::Rules(list) => section.serialize_entry(key, list.get(values))?,
                Setting::Bound(bound) => {
                    section.serialize_entry(key, &bound.get(values).map(Number))?
                }
                Setting::Pools => {}
                Setting::Phrase(phrase) => section.serialize_entry(key, &phrase.get(values))?,
                Setting::Declarations(list) => section.serialize_entry(key, list.get(values))?,
                Setting::Toggle(toggle) => section.serialize_entry(key, &toggle.get(values))?,
                Setting::Choice(choice) => section.serialize_entry(key, &choice.get(values))?,
            }
        }
        if let Some(seed) = &self.seed {
            section.serialize_entry(SEED_KEY, seed)?;
        }
        section.end()
    }
}

impl<'de> Deserialize<'de> for ConstraintsSection {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_struct(SECTION_NAME, &KEYS, SectionVisitor)
    }
}

struct SectionVisitor;

impl<'de> Visitor<'de> for SectionVisitor {
    type Value = ConstraintsSection;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "struct {SECTION_NAME}")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Self::Value, A::Error> {
        let mut section = ConstraintsSection::default();
        while let Some(key) = entries.next_key_seed(KnownKey(&KEYS))? {
            if let Some(constraint) = Constraint::listed().find(|own| own.key == key) {
                read_setting(&constraint.setting, &mut entries, &mut section.constraints)?;
            } else {
                debug_assert_eq!(key, SEED_KEY);
                section.seed = entries.next_value()?;
            }
        }
        Ok(section)
    }
}
