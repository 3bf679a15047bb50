//! Sorts lines into rules and prose.
//!
//! A rule starts with a line that has a name and `=` or `=/`, however far it is indented. It goes on
//! over the lines that are indented further, and over those that brackets or a `/` tie to it.

use super::lexer::{Line, Token, TokenKind};
use crate::source::Span;

/// A `=` among the first so many tokens of a line shows that it is meant as a rule: `a ::= b`.
const HEAD_TOKENS: usize = 4;

#[derive(Default)]
pub struct Layout<'t> {
    pub statements: Vec<Statement<'t>>,
    /// The lines that are skipped.
    pub prose: Vec<Span>,
    /// The lines that are neither a part of a rule nor like prose.
    pub broken: Vec<Span>,
}

/// One definition, with `=` or `=/`.
pub struct Statement<'t> {
    pub head: Token<'t>,
    /// The defining sign and all after it.
    pub tokens: Vec<Token<'t>>,
    /// Whether it starts with `=/`, and has the head of the statement before it.
    pub is_headless: bool,
    margin: usize,
    open_brackets: usize,
}

impl<'t> Layout<'t> {
    pub fn of(lines: &[Line<'t>]) -> Self {
        let mut layout = Self::default();
        let mut open: Option<Statement<'t>> = None;
        for (at, line) in lines.iter().enumerate() {
            if has_head(line, lines.get(at + 1), open.as_ref()) {
                layout.statements.extend(open);
                let mut statement = Statement::new(line.first, line.indentation);
                statement.add(&line.tokens[1..]);
                open = Some(statement);
                continue;
            }
            match open.take() {
                Some(statement) if statement.is_extended_by(line) => {
                    let mut extension = Statement::new(statement.head, statement.margin);
                    extension.is_headless = true;
                    extension.add(&line.tokens);
                    layout.statements.push(statement);
                    open = Some(extension);
                }
                Some(mut statement) if statement.goes_on_in(line) => {
                    statement.add(&line.tokens);
                    open = Some(statement);
                }
                ended => {
                    layout.skip(line, ended.is_some() && !line.follows_blank);
                    layout.statements.extend(ended);
                }
            }
        }
        layout.statements.extend(open);
        layout
    }

    fn skip(&mut self, line: &Line<'_>, touches_rule: bool) {
        let last = line.tokens.last().unwrap_or(&line.first);
        let span = line.first.span.to(last.span);
        if touches_rule || is_meant_as_rule(line) {
            self.broken.push(span);
        } else {
            self.prose.push(span);
        }
    }
}

impl<'t> Statement<'t> {
    fn new(head: Token<'t>, margin: usize) -> Self {
        Self {
            head,
            tokens: Vec::new(),
            is_headless: false,
            margin,
            open_brackets: 0,
        }
    }

    fn add(&mut self, tokens: &[Token<'t>]) {
        for token in tokens {
            match token.kind {
                TokenKind::Open => self.open_brackets += 1,
                TokenKind::Close => self.open_brackets = self.open_brackets.saturating_sub(1),
                _ => {}
            }
        }
        self.tokens.extend(tokens);
    }

    fn is_extended_by(&self, line: &Line<'_>) -> bool {
        line.first.kind == TokenKind::Extends && !self.tokens.is_empty()
    }

    fn goes_on_in(&self, line: &Line<'_>) -> bool {
        let awaits_more = self
            .tokens
            .last()
            .is_none_or(|last| last.kind == TokenKind::Or || is_sign(last));
        line.indentation > self.margin
            || line.first.kind == TokenKind::Or
            || self.open_brackets > 0
            || awaits_more
    }
}

fn is_sign(token: &Token<'_>) -> bool {
    matches!(token.kind, TokenKind::Defines | TokenKind::Extends)
}

/// The sign may stand on the `next` line. But a name that is indented beneath the `open` rule is a
/// part of that, if only `=/` follows it.
fn has_head(line: &Line<'_>, next: Option<&Line<'_>>, open: Option<&Statement<'_>>) -> bool {
    if !matches!(line.first.kind, TokenKind::Name | TokenKind::Prose) {
        return false;
    }
    if let Some(second) = line.tokens.get(1) {
        return is_sign(second);
    }
    match next.map(|next| next.first.kind) {
        Some(TokenKind::Defines) => true,
        Some(TokenKind::Extends) => open.is_none_or(|open| line.indentation <= open.margin),
        _ => false,
    }
}

/// Whether a line that is no rule has too much of one to be skipped as prose.
fn is_meant_as_rule(line: &Line<'_>) -> bool {
    let tokens = &line.tokens;
    let has = |kind| tokens.iter().any(|token| token.kind == kind);
    // A ruler of `=` is no rule.
    let has_early_sign = tokens.iter().take(HEAD_TOKENS).any(is_sign) && has(TokenKind::Name);
    let has_terminal = has(TokenKind::Quoted) || has(TokenKind::Numeric);
    let is_like_body =
        has_terminal && !has(TokenKind::Stray) && (has(TokenKind::Or) || tokens.len() <= 2);
    has_early_sign || is_like_body || line.first.text == "/"
}
