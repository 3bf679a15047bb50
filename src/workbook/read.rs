//! Reads a workbook from its TOML, and says where that is at fault.

use std::collections::BTreeMap;
use std::ops::Range;

use serde::Deserialize;
use serde::de::IgnoredAny;
use toml::Spanned;

use super::{Version, Workbook};
use crate::source::{Diagnostic, Failure, FileId, Limit, SourceFile, Sources, Span};

impl Workbook {
    pub fn read(file: &SourceFile) -> Result<Self, Failure> {
        Limit::TextBytes.check(file.text.len())?;
        // The version comes first: a newer file will have keys that are unknown here.
        let version = read_version(file)?;
        let workbook: Self =
            toml::from_str(&file.text).map_err(|error| toml_failure(&error, file))?;
        if version == Version::One {
            refuse_newer_keys(file)?;
        }
        if workbook.grammar.path.is_some() == workbook.grammar.source.is_some() {
            // An inline table has no such heading, and its error is put at the top of the file.
            let heading = file.text.find("[grammar").unwrap_or(0);
            let error = Diagnostic::error("the grammar needs either a `path` or a `source`")
                .help("give exactly one");
            return Err(located(error, heading..heading, file));
        }
        Ok(workbook)
    }
}

fn read_version(file: &SourceFile) -> Result<Version, Failure> {
    #[derive(Deserialize)]
    struct Head {
        version: Option<Spanned<i64>>,
    }
    let head: Head = toml::from_str(&file.text).map_err(|error| toml_failure(&error, file))?;
    let Some(written) = head.version else {
        let error = Diagnostic::error("this is not a workbook")
            .help("a workbook starts with `version = 2`");
        return Err(located(error, 0..0, file));
    };
    let number = *written.get_ref();
    Version::try_from(number).map_err(|message| {
        let help = if number > i64::from(Version::default()) {
            "it is from a newer gramlab: upgrade to open it"
        } else {
            "write `version = 2`"
        };
        located(Diagnostic::error(message).help(help), written.span(), file)
    })
}

/// The keys that say how version 2 reads a grammar would have no effect in version 1.
fn refuse_newer_keys(file: &SourceFile) -> Result<(), Failure> {
    const NEWER: [&str; 3] = ["readers", "assume", "tokens"];
    #[derive(Deserialize)]
    struct Keys {
        grammar: BTreeMap<Spanned<String>, IgnoredAny>,
    }
    let keys: Keys = toml::from_str(&file.text).map_err(|error| toml_failure(&error, file))?;
    let mut keys = keys.grammar.keys();
    let Some(key) = keys.find(|key| NEWER.contains(&key.get_ref().as_str())) else {
        return Ok(());
    };
    let error = Diagnostic::error(format!("`{}` is a key of version 2", key.get_ref())).help(
        "write `version = 2`; the grammar is then read by its habits, \
         unless you add `readers = \"version-1\"`, and `skip_whitespace = false` refuses skipping",
    );
    Err(located(error, key.span(), file))
}

/// A TOML error, located in `file`. It speaks of keys, as TOML does, where serde says fields.
pub fn toml_failure(error: &toml::de::Error, file: &SourceFile) -> Failure {
    let message = error
        .message()
        .trim()
        .replace("unknown field", "unknown key")
        .replace("missing field", "missing key");
    located(
        Diagnostic::error(message),
        error.span().unwrap_or(0..0),
        file,
    )
}

fn located(error: Diagnostic, bytes: Range<usize>, file: &SourceFile) -> Failure {
    let span = Span::new(FileId::default(), bytes);
    Failure::new(error.at(span), &Sources::of(file.clone()))
}
