//! Lines that an editor adds to a grammar, to settle what a diagnostic has asked.

use std::ops::Range;

use super::habit::Switch;
use super::registry::Notation;
use super::tokens::usual_texts;
use super::writing::CommentForm;
use super::yacc::MENHIR;
use crate::source::words::quoted;

/// Every reader takes a directive in this form, if its notation has no comments of its own.
const USUAL_COMMENT: CommentForm = CommentForm::Line("//");

/// A line that defines a token.
pub struct TokenLine {
    pub text: String,
    /// The bytes that say what the token matches.
    pub pattern: Range<usize>,
    /// Whether it is a lexer rule, which goes after the others. A comment goes before them.
    pub is_rule: bool,
}

impl Notation {
    /// The comment that settles a habit, if this notation has comments.
    pub fn assumption_line(self, switch: Switch) -> Option<String> {
        let line = self.dialect.comment.line(&format!("@assume {switch}"));
        self.dialect.has_comments().then_some(line)
    }

    /// Whether quotes alone make a terminal. JFLAP has none, and Menhir wants a declared token.
    pub fn quotes_terminals(self) -> bool {
        !self.forms.has_only_letters() && self.name != MENHIR.name
    }

    /// A name in the quotes that this notation's example has. In yacc, single quotes hold only one
    /// character.
    pub fn terminal(self, name: &str) -> String {
        let needs_double =
            name.contains('\'') || (self.forms.only_declares_tokens && name.chars().count() > 1);
        let is_single = self.example.contains('\'') && !needs_double;
        quoted(name, if is_single { '\'' } else { '"' })
    }

    /// A first definition of the token `name`, for the user to change.
    pub fn token_line(self, name: &str) -> TokenLine {
        let is_rule = self.has_lexer() && !self.forms.only_declares_tokens;
        let pattern;
        let text;
        if is_rule {
            pattern = quoted(name, '\'');
            text = format!("{name} : {pattern} ;\n");
        } else {
            let comment = match self.dialect.comment {
                CommentForm::None => USUAL_COMMENT,
                own => own,
            };
            pattern = first_regex(name, comment);
            text = comment.line(&format!("@token {name} = {pattern}"));
        }
        let start = text.rfind(&pattern).unwrap_or_default();
        TokenLine {
            pattern: start..start + pattern.len(),
            text,
            is_rule,
        }
    }
}

/// The usual texts of a customary name, unless they would end the comment; else the name itself.
fn first_regex(name: &str, comment: CommentForm) -> String {
    let fits = |regex: &&str| match comment {
        CommentForm::Block(_, close) => !regex.contains(close),
        CommentForm::Line(_) | CommentForm::None => true,
    };
    let usual = usual_texts(name).map(|usual| usual.regex).filter(fits);
    usual.map_or_else(|| regex_syntax::escape(name), str::to_owned)
}
