//! What only an ANTLR lexer has: modes, channels, commands and insensitivity to case.

use super::RuleId;
use crate::source::id_type;

id_type! {
    /// A lexer mode. The default is `DEFAULT_MODE`.
    ModeId
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Case {
    #[default]
    Sensitive,
    Insensitive,
}

/// What follows `->` in a lexer rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Skip,
    More,
    Type(RuleId),
    /// `type(EOF)`
    End,
    /// Any channel but the parser's.
    Hide,
    /// The parser's channel.
    Show,
    Mode(ModeId),
    PushMode(ModeId),
    PopMode,
}

impl Command {
    /// Whether it decides what kind of token a match is, if any.
    pub(super) fn sets_type(self) -> bool {
        matches!(self, Self::Skip | Self::More | Self::Type(_) | Self::End)
    }

    pub(super) fn sets_channel(self) -> bool {
        matches!(self, Self::Hide | Self::Show)
    }
}

/// What an ANTLR lexer declares beside its rules.
#[derive(Clone, Debug)]
pub struct LexerSettings {
    pub modes: Vec<String>,
    pub channels: Vec<String>,
    /// For the rules that do not say.
    pub case: Case,
}

impl Default for LexerSettings {
    fn default() -> Self {
        Self {
            modes: vec!["DEFAULT_MODE".to_owned()],
            channels: Vec::new(),
            case: Case::Sensitive,
        }
    }
}
