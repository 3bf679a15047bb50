//! What real files have that the RFCs do not allow. Each is read, with a warning where it first is.

use crate::source::{Diagnostic, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Departure {
    Bar,
    SingleQuotes,
    List,
    /// `1* DIGIT`
    DetachedCount,
    /// `a*b`
    CountBetween,
    HeadlessExtension,
    ExtensionOfNothing,
    Repeated,
    /// `<name>`, where `name` is a rule.
    BracketedName,
    Prose,
}

impl Departure {
    pub fn warning(self, span: Span) -> Diagnostic {
        let (message, help) = match self {
            Self::Bar => ("`|` is read as `/`", "ABNF parts alternatives with `/`"),
            Self::SingleQuotes => (
                "a string in single quotes is read as matching only in this case",
                "ABNF writes that `%s\"text\"`, and `\"text\"` for either case",
            ),
            Self::List => (
                "`#` is read as HTTP's list: items with a comma between them, \
                 and any spaces and tabs around that",
                "write `item *(\",\" item)` for a list without spaces",
            ),
            Self::DetachedCount | Self::CountBetween => (
                "this is read as repeating what follows it",
                "ABNF sets a count after a space and right before its element, as in `a *b`",
            ),
            Self::HeadlessExtension => (
                "this `=/` is read as adding to the rule above",
                "write the rule's name before it",
            ),
            Self::ExtensionOfNothing => (
                "`=/` adds to a rule that this file does not define, \
                 so that has only the alternatives given here",
                "copy in the definition with `=`",
            ),
            Self::Repeated => (
                "this rule is written twice alike, and is read once",
                "remove one of the two",
            ),
            Self::BracketedName => (
                "this is read as the name of a rule, and not as prose",
                "ABNF needs no angle brackets around a name",
            ),
            Self::Prose => (
                "this line is no rule, and is skipped, as are any others like it",
                "start a comment with `;`, or indent the line if it continues a rule",
            ),
        };
        Diagnostic::warning(message).at(span).help(help)
    }
}
