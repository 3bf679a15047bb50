//! Tells a Lark file from the many others whose rules have a colon.

use super::lexer::{self, Lexeme};
use super::syntax::Statement;
use super::{START, parser};
use crate::notation::descriptor::{Claim, Sample};
use crate::source::FileId;

/// No other notation has these.
const OWN_DIRECTIVES: [&str; 2] = ["%import ", "%ignore "];

pub fn claim(sample: &Sample<'_>) -> Claim {
    let is_directive = |line: &str| {
        let line = line.trim_start();
        OWN_DIRECTIVES.iter().any(|word| line.starts_with(word))
    };
    // A Markdown page that shows a Lark grammar is no Lark file.
    let is_page = sample.text.lines().any(|line| line.starts_with("```"));
    if !is_page && sample.text.lines().any(is_directive) {
        return Claim::Certain;
    }
    let file = FileId::default();
    let Ok(statements) = parser::parse(sample.text, file) else {
        return Claim::None;
    };
    let is_own = |statement: &Statement| match statement {
        Statement::Define(_, definition) => {
            definition.name.text == START || sample.text[definition.span.range()].starts_with('?')
        }
        _ => true,
    };
    let tokens = lexer::tokens(sample.text, file).unwrap_or_default();
    // In `a: b / c / d` the slashes part alternatives.
    let has_regex = tokens.iter().any(|token| {
        token.lexeme == Lexeme::Regex && !sample.text[token.span.range()].starts_with("/ ")
    });
    let has_slashes = !has_regex && tokens.iter().any(|token| token.lexeme == Lexeme::Regex);
    if has_regex || (!has_slashes && statements.iter().any(is_own)) {
        Claim::Strong
    } else {
        Claim::None
    }
}
