//! The saved TOML document: a grammar, its constraints, kept expressions and tests.

mod builtin;
mod export;
mod save;
mod suite;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

pub use builtin::{BUILTINS, Builtin};
pub use export::{embedded_workbook, rust_module, updated_module};
use serde::{Deserialize, Serialize};
pub use suite::{Expectation, Test, junit};

use crate::generate::Constraints;
use crate::grammar::{Grammar, Whitespace};
use crate::notation::{Notation, Options};
use crate::source::{Diagnostic, Failure, FileId, SourceFile, Sources, Span};
use crate::tree::{Abstraction, Treatment};

const VERSION: i64 = 1;

type Pools = BTreeMap<String, Vec<String>>;

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Workbook {
    version: Version,
    pub grammar: GrammarSection,
    #[serde(default, skip_serializing_if = "is_default")]
    constraints: ConstraintsSection,
    #[serde(default, skip_serializing_if = "is_default")]
    pools: Pools,
    /// What a rule becomes in the abstract tree, where the automatic choice is not wanted.
    #[serde(default, skip_serializing_if = "is_default")]
    pub tree: BTreeMap<String, Treatment>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub expressions: Vec<Expression>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub tests: Vec<Test>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct Version(i64);

impl Default for Version {
    fn default() -> Self {
        Self(VERSION)
    }
}

/// Exactly one of `path` and `source` is given.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct GrammarSection {
    /// Relative to the workbook's folder.
    pub path: Option<String>,
    /// What messages call an inline grammar.
    pub name: Option<String>,
    pub notation: Option<Notation>,
    pub start: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub skip_whitespace: bool,
    pub source: Option<String>,
    /// The other files of an inline grammar, by their names.
    #[serde(default, skip_serializing_if = "is_default")]
    pub files: BTreeMap<String, String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, default)]
struct ConstraintsSection {
    #[serde(skip_serializing_if = "is_default")]
    include: Vec<String>,
    #[serde(skip_serializing_if = "is_default")]
    exclude: Vec<String>,
    min_depth: Option<Number>,
    max_depth: Option<Number>,
    max_repetitions: Option<Number>,
    min_tokens: Option<Number>,
    max_tokens: Option<Number>,
    seed: Option<Number>,
}

impl ConstraintsSection {
    fn new(constraints: &Constraints, seed: Option<Number>) -> Self {
        Self {
            include: constraints.include.clone(),
            exclude: constraints.exclude.clone(),
            min_depth: constraints.min_depth.map(Number),
            max_depth: constraints.max_depth.map(Number),
            max_repetitions: constraints.max_repetitions.map(Number),
            min_tokens: constraints.min_tokens.map(Number),
            max_tokens: constraints.max_tokens.map(Number),
            seed,
        }
    }

    fn with_pools(&self, pools: &Pools) -> Constraints {
        let number = |number: Option<Number>| number.map(|number| number.0);
        Constraints {
            include: self.include.clone(),
            exclude: self.exclude.clone(),
            min_depth: number(self.min_depth),
            max_depth: number(self.max_depth),
            max_repetitions: number(self.max_repetitions),
            min_tokens: number(self.min_tokens),
            max_tokens: number(self.max_tokens),
            pools: pools.clone(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Expression {
    pub text: String,
    /// `None` for a text that was typed.
    pub seed: Option<Number>,
    /// With the pools, what was in force when the seed gave the text.
    #[serde(default, skip_serializing_if = "is_default")]
    constraints: ConstraintsSection,
    #[serde(default, skip_serializing_if = "is_default")]
    pools: Pools,
}

/// What gives a generated text again, with the same grammar.
#[derive(Clone, Debug, PartialEq)]
pub struct Recipe {
    pub seed: u64,
    pub constraints: Constraints,
}

impl Expression {
    pub fn new(text: String, recipe: Option<Recipe>) -> Self {
        let seed = recipe.as_ref().map(|recipe| Number(recipe.seed));
        let constraints = recipe.map(|recipe| recipe.constraints).unwrap_or_default();
        Self {
            text,
            seed,
            constraints: ConstraintsSection::new(&constraints, None),
            pools: constraints.pools,
        }
    }

    pub fn recipe(&self) -> Option<Recipe> {
        Some(Recipe {
            seed: self.seed?.0,
            constraints: self.constraints.with_pools(&self.pools),
        })
    }
}

/// A whole number. TOML's end at 2^63 and JavaScript's sooner, so it may also be written as a string.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Number(pub u64);

impl Serialize for Number {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match i64::try_from(self.0) {
            Ok(number) => serializer.serialize_i64(number),
            Err(_) => serializer.collect_str(&self.0),
        }
    }
}

impl<'de> Deserialize<'de> for Number {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(untagged)]
        enum Written {
            Number(u64),
            Text(String),
        }
        let number = Written::deserialize(deserializer)
            .ok()
            .and_then(|written| match written {
                Written::Number(number) => Some(number),
                Written::Text(text) => text.parse().ok(),
            });
        number
            .map(Self)
            .ok_or_else(|| serde::de::Error::custom("expected a whole number from 0 up"))
    }
}

/// A TOML error, located in `file`.
pub fn toml_failure(error: &toml::de::Error, file: &SourceFile) -> Failure {
    let message = error
        .message()
        .trim()
        .replace("unknown field", "unknown key")
        .replace("missing field", "missing key");
    let span = Span::new(FileId::default(), error.span().unwrap_or(0..0));
    Failure::new(
        Diagnostic::error(message).at(span),
        &Sources::of(file.clone()),
    )
}

impl Workbook {
    pub fn read(file: &SourceFile) -> Result<Self, Failure> {
        #[derive(Deserialize)]
        struct Head {
            version: Option<toml::Spanned<i64>>,
        }
        let fail = |error: Diagnostic, bytes| {
            Failure::new(
                error.at(Span::new(FileId::default(), bytes)),
                &Sources::of(file.clone()),
            )
        };
        crate::source::Limit::TextBytes.check(file.text.len())?;
        // The version comes first: a newer file will have keys that are unknown here.
        match toml::from_str::<Head>(&file.text)
            .map_err(|error| toml_failure(&error, file))?
            .version
        {
            None => {
                return Err(fail(
                    Diagnostic::error("this is not a workbook")
                        .help("a workbook starts with `version = 1`"),
                    0..0,
                ));
            }
            Some(version) if *version.get_ref() != VERSION => {
                let message = format!(
                    "this workbook has version {}, and this gramlab reads version {VERSION}",
                    version.get_ref()
                );
                let help = if *version.get_ref() > VERSION {
                    "it is from a newer gramlab: upgrade to open it"
                } else {
                    "write `version = 1`"
                };
                return Err(fail(Diagnostic::error(message).help(help), version.span()));
            }
            Some(_) => {}
        }
        let workbook: Self =
            toml::from_str(&file.text).map_err(|error| toml_failure(&error, file))?;
        if workbook.grammar.path.is_some() == workbook.grammar.source.is_some() {
            let at = file.text.find("[grammar").unwrap_or(0);
            return Err(fail(
                Diagnostic::error("the grammar needs either a `path` or a `source`")
                    .help("give exactly one"),
                at..at,
            ));
        }
        Ok(workbook)
    }

    pub fn options(&self) -> Options {
        let whitespace = if self.grammar.skip_whitespace {
            Whitespace::Skipped
        } else {
            Whitespace::Significant
        };
        Options {
            notation: self.grammar.notation,
            whitespace,
        }
    }

    /// The files of an inline grammar, the main one first.
    pub fn inline_files(&self) -> Vec<SourceFile> {
        let main = self.grammar.source.iter().map(|source| {
            SourceFile::grammar(self.grammar.name.as_deref().unwrap_or("grammar"), source)
        });
        main.chain(
            self.grammar
                .files
                .iter()
                .map(|(name, source)| SourceFile::grammar(name, source)),
        )
        .collect()
    }

    /// Puts a grammar's files, the main one first, into the workbook itself.
    pub fn embed(&mut self, files: &[SourceFile]) {
        let name = |file: &SourceFile| {
            file.name
                .rsplit(['/', '\\'])
                .next()
                .unwrap_or_default()
                .to_owned()
        };
        self.grammar.path = None;
        self.grammar.name = files.first().map(name).filter(|name| name != "grammar");
        self.grammar.source = files.first().map(|file| file.text.clone());
        self.grammar.files = files
            .iter()
            .skip(1)
            .map(|file| (name(file), file.text.clone()))
            .collect();
    }

    pub fn constraints(&self) -> Constraints {
        self.constraints.with_pools(&self.pools)
    }

    pub fn set_constraints(&mut self, constraints: Constraints) {
        self.constraints = ConstraintsSection::new(&constraints, self.constraints.seed);
        self.pools = constraints.pools;
    }

    pub fn seed(&self) -> Option<u64> {
        self.constraints.seed.map(|seed| seed.0)
    }

    pub fn set_seed(&mut self, seed: Option<u64>) {
        self.constraints.seed = seed.map(Number);
    }

    pub fn abstraction(&self, grammar: &Grammar) -> Result<Abstraction, Diagnostic> {
        let resolve = |(name, treatment): (&String, &Treatment)| match grammar.find(name) {
            Ok(rule) => Ok((rule, *treatment)),
            Err(error) => Err(Diagnostic {
                message: format!("in the workbook's `[tree]`: {}", error.message),
                ..error
            }),
        };
        Ok(Abstraction::new(
            grammar,
            &self
                .tree
                .iter()
                .map(resolve)
                .collect::<Result<Vec<_>, _>>()?,
        ))
    }
}
