//! The parser that `bnf.pest` describes, and the words for its syntax errors.

use crate::notation::syntax::{self, PestRule, inside};
use crate::source::{Diagnostic, FileId};

#[derive(pest_derive::Parser)]
#[grammar = "notation/version1/bnf/bnf.pest"]
struct BnfParser;

pub type Pair<'t> = pest::iterators::Pair<'t, Rule>;

pub fn parse(top: Rule, text: &str) -> Result<Pair<'_>, Diagnostic> {
    syntax::parse::<BnfParser, _>(top, text, FileId::default())
}

/// A name without its angle brackets, and with single spaces between its words.
pub fn name_of(pair: &Pair<'_>) -> String {
    let text = pair.as_str();
    let is_angled = text.starts_with(['<', '⟨']);
    let name = if is_angled { inside(text) } else { text };
    name.split_whitespace().collect::<Vec<_>>().join(" ")
}

impl PestRule for Rule {
    fn describe(self) -> Option<&'static str> {
        Some(match self {
            Self::rule | Self::file => "a rule",
            Self::term | Self::item | Self::name | Self::sequence => "a name or a quoted terminal",
            Self::defines => "`::=`",
            Self::bar => "`|`",
            Self::close_group => "`)`",
            Self::close_repeated => "`}`",
            _ => return None,
        })
    }

    fn nests(self) -> bool {
        matches!(self, Self::group | Self::repeated | Self::optional)
    }
}
