//! BNF, with the W3C forms.

mod reader;
pub mod writer;

pub use reader::read;

use super::syntax::Syntax;

#[derive(pest_derive::Parser)]
#[grammar = "notation/bnf/bnf.pest"]
struct BnfParser;

impl Syntax for Rule {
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
