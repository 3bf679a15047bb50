//! Keys, numbers and constraints, as a workbook and an HTTP request both read them.

use std::fmt;

use serde::de::{self, DeserializeSeed, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::generate::{Constraints, Setting};
use crate::source::words::listed;

/// For `skip_serializing_if`: a workbook leaves out what is not set.
pub(super) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// A whole number. TOML's end at 2^63 and JavaScript's sooner, so it may also be written as a
/// string.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Number(pub u64);

impl Serialize for Number {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match i64::try_from(self.0) {
            Ok(number) => serializer.serialize_i64(number),
            Err(_) => serializer.collect_str(&self.0),
        }
    }
}

impl<'de> Deserialize<'de> for Number {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(untagged)]
        enum Spelling {
            Number(u64),
            Text(String),
        }
        let number = match Spelling::deserialize(deserializer) {
            Ok(Spelling::Number(number)) => Some(number),
            Ok(Spelling::Text(text)) => text.parse().ok(),
            Err(_) => None,
        };
        number
            .map(Self)
            .ok_or_else(|| de::Error::custom("expected a whole number from 0 up"))
    }
}

/// A few words of a grammar's language. If they are a number, they need no quotes.
struct Words(String);

impl<'de> Deserialize<'de> for Words {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(untagged)]
        enum Spelling {
            Signed(i64),
            Unsigned(u64),
            Decimal(f64),
            Text(String),
        }
        match Spelling::deserialize(deserializer) {
            Ok(Spelling::Signed(number)) => Ok(Self(number.to_string())),
            Ok(Spelling::Unsigned(number)) => Ok(Self(number.to_string())),
            // This form keeps the point of `3.0`, which tells its type.
            Ok(Spelling::Decimal(number)) => Ok(Self(format!("{number:?}"))),
            Ok(Spelling::Text(text)) => Ok(Self(text)),
            Err(_) => Err(de::Error::custom("expected a string or a number")),
        }
    }
}

/// Reads one of a choice's names, or `null`.
struct KnownName(&'static [&'static str]);

impl<'de> DeserializeSeed<'de> for KnownName {
    type Value = Option<String>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        match Option::<String>::deserialize(deserializer)? {
            Some(name) if !self.0.contains(&name.as_str()) => {
                let known = listed(self.0.iter().map(|own| format!("`{own}`")), "or");
                Err(de::Error::custom(format!("expected {known}")))
            }
            name => Ok(name),
        }
    }
}

/// Reads the value of the entry whose key was just read. A `null` leaves the constraint unset.
pub fn read_setting<'de, A: MapAccess<'de>>(
    setting: &Setting,
    entries: &mut A,
    constraints: &mut Constraints,
) -> Result<(), A::Error> {
    match setting {
        Setting::Rules(list) => list.set(constraints, value_or_default(entries)?),
        Setting::Bound(bound) => {
            let value: Option<Number> = entries.next_value()?;
            bound.set(constraints, value.map(|number| number.0));
        }
        Setting::Pools => constraints.pools = value_or_default(entries)?,
        Setting::Phrase(phrase) => {
            let value: Option<Words> = entries.next_value()?;
            phrase.set(constraints, value.map(|words| words.0));
        }
        Setting::Declarations(list) => list.set(constraints, value_or_default(entries)?),
        Setting::Toggle(toggle) => toggle.set(constraints, value_or_default(entries)?),
        Setting::Choice(choice) => {
            let name = entries.next_value_seed(KnownName(choice.names))?;
            choice.set(constraints, name.as_deref());
        }
    }
    Ok(())
}

fn value_or_default<'de, A: MapAccess<'de>, T: Default + Deserialize<'de>>(
    entries: &mut A,
) -> Result<T, A::Error> {
    Ok(entries.next_value::<Option<T>>()?.unwrap_or_default())
}

/// Reads a key that must be one of these. It refuses another while that is being read, so that the
/// error points at the key.
#[derive(Clone, Copy)]
pub struct KnownKey(pub &'static [&'static str]);

impl<'de> DeserializeSeed<'de> for KnownKey {
    type Value = &'static str;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_identifier(self)
    }
}

impl Visitor<'_> for KnownKey {
    type Value = &'static str;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a key")
    }

    fn visit_str<E: de::Error>(self, key: &str) -> Result<Self::Value, E> {
        let known = self.0.iter().copied().find(|known| *known == key);
        known.ok_or_else(|| E::unknown_field(key, self.0))
    }
}
