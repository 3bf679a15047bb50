//! What the readers share in using `pest`: running a parser, finding one's way in the tree of
//! *pairs* that it gives, and wording its failure.

mod failure;
mod pairs;

use pest::error::{Error, ErrorVariant, InputLocation};
use pest::iterators::{Pair, Pairs};
use pest::{Parser, RuleType, Token};

pub use failure::missing_semicolon;
pub use pairs::{child, children, descendants, inside, span_in, span_of};

use crate::source::{Diagnostic, DiagnosticKind, FileId, Limit, Span, Stop};

/// What a notation says about the rules of its `.pest` file.
pub trait PestRule: RuleType {
    /// What a message calls this rule, if it is worth naming as expected.
    fn describe(self) -> Option<&'static str>;

    /// Whether this rule adds a level of nesting.
    fn nests(self) -> bool;

    /// A better account of a failure between `before` and `after`, where a common slip explains it.
    fn explain(_before: &str, _after: &str, _file: FileId) -> Option<Diagnostic> {
        None
    }
}

/// Parses `text` as a `rule`. What is nested too deeply is refused, so a reader may recurse.
pub fn parse<P: Parser<R>, R: PestRule>(
    rule: R,
    text: &str,
    file: FileId,
) -> Result<Pair<'_, R>, Diagnostic> {
    let mut pairs = P::parse(rule, text).map_err(|error| diagnose(error, text, file))?;
    if let Some(offset) = first_too_deep(&pairs) {
        return Err(too_deep(text, offset, file));
    }
    pairs
        .next()
        .ok_or_else(|| Diagnostic::error("this file has no rules"))
}

fn diagnose<R: PestRule>(error: Error<R>, text: &str, file: FileId) -> Diagnostic {
    let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = error.location;
    match error.variant {
        ErrorVariant::ParsingError { positives, .. } => {
            failure::unexpected(text, offset, &positives, file).of_kind(DiagnosticKind::Syntax)
        }
        // The only other failure is that pest itself gave up on the depth.
        _ => too_deep(text, offset, file),
    }
}

/// Where the first thing starts that is past the limit on nesting.
fn first_too_deep<R: PestRule>(pairs: &Pairs<'_, R>) -> Option<usize> {
    let mut depth = 0;
    for token in pairs.clone().tokens() {
        match token {
            Token::Start { rule, pos } if rule.nests() => {
                depth += 1;
                if Limit::Nesting.check(depth).is_err() {
                    return Some(pos.pos());
                }
            }
            Token::End { rule, .. } if rule.nests() => depth -= 1,
            _ => {}
        }
    }
    None
}

fn too_deep(text: &str, offset: usize, file: FileId) -> Diagnostic {
    Diagnostic::from(Stop::Past(Limit::Nesting, Limit::Nesting.value()))
        .at(Span::new(file, offset..text.ceil_char_boundary(offset + 1)))
        .help("move a part into a rule of its own")
}
