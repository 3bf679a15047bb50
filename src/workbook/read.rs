//! Reads a workbook from its TOML, and says where that is at fault.

use std::ops::Range;

use serde::Deserialize;
use toml::Spanned;

use super::{VERSION, Workbook};
use crate::source::{Diagnostic, Failure, FileId, Limit, SourceFile, Sources, Span};

impl Workbook {
    pub fn read(file: &SourceFile) -> Result<Self, Failure> {
        Limit::TextBytes.check(file.text.len())?;
        // The version comes first: a newer file will have keys that are unknown here.
        check_version(file)?;
        let workbook: Self =
            toml::from_str(&file.text).map_err(|error| toml_failure(&error, file))?;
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

fn check_version(file: &SourceFile) -> Result<(), Failure> {
    #[derive(Deserialize)]
    struct Head {
        version: Option<Spanned<i64>>,
    }
    let head: Head = toml::from_str(&file.text).map_err(|error| toml_failure(&error, file))?;
    let Some(written) = head.version else {
        let error = Diagnostic::error("this is not a workbook")
            .help("a workbook starts with `version = 1`");
        return Err(located(error, 0..0, file));
    };
    let version = *written.get_ref();
    if version == VERSION {
        return Ok(());
    }
    let message =
        format!("this workbook has version {version}, and this gramlab reads version {VERSION}");
    let help = if version > VERSION {
        "it is from a newer gramlab: upgrade to open it"
    } else {
        "write `version = 1`"
    };
    Err(located(
        Diagnostic::error(message).help(help),
        written.span(),
        file,
    ))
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
