//! Tokens that the user declares by a regex: in a `@token` comment, a flag or a workbook.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::grammar::{Expr, ExprKind, Matching, Pattern};
use crate::notation::directives::directives;
use crate::source::{Diagnostic, Sources, Span};

/// The regex of each token, by its name.
#[derive(Debug, Default)]
pub struct Declarations(BTreeMap<String, Declaration>);

#[derive(Debug)]
struct Declaration {
    regex: String,
    /// The comment that holds it, unless it was given from outside.
    comment: Option<Span>,
}

impl Declarations {
    /// What is `given` from outside overrules a comment.
    pub fn new(sources: &Sources, given: &BTreeMap<String, String>) -> Self {
        let mut all = BTreeMap::new();
        for directive in directives(sources, "@token") {
            let regex = directive.value.trim().to_owned();
            all.insert(
                bare(directive.name),
                Declaration {
                    regex,
                    comment: Some(directive.span),
                },
            );
        }
        for (name, regex) in given {
            all.insert(
                bare(name),
                Declaration {
                    regex: regex.clone(),
                    comment: None,
                },
            );
        }
        Self(all)
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    /// The comment that declares `name`.
    pub fn comment(&self, name: &str) -> Option<Span> {
        self.0.get(name)?.comment
    }

    /// The terminal that `name` is declared as. It is first used at `span`.
    pub fn terminal(&self, name: &str, span: Span) -> Option<Result<Expr, Diagnostic>> {
        let Declaration { regex, comment } = self.0.get(name)?;
        let span = comment.unwrap_or(span);
        Some(match Pattern::new(regex, Matching::EveryLength, span) {
            Ok(pattern) => Ok(Expr::new(ExprKind::Pattern(Arc::new(pattern)), span)),
            Err(error) => {
                Err(Diagnostic::error(format!("in the token `{name}`: {}", error.message)).at(span))
            }
        })
    }
}

fn bare(name: &str) -> String {
    name.trim()
        .trim_start_matches('<')
        .trim_end_matches('>')
        .to_owned()
}
