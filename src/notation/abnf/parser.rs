//! Makes a tree of one statement's tokens, by recursive descent.

use super::departure::Departure;
use super::layout::Statement;
use super::lexer::{Token, TokenKind};
use super::syntax::{Concatenation, Definition, Element, ElementKind};
use super::values::{self, syntax_error};
use crate::notation::counts::Count;
use crate::source::words::visible;
use crate::source::{Diagnostic, Limit, Span};

pub fn parse<'t>(statement: &Statement<'t>) -> Result<Definition<'t>, Diagnostic> {
    let head = statement.head;
    let mut parser = Parser {
        rest: &statement.tokens,
        previous: head,
        depth: 0,
        departures: Vec::new(),
        is_unmistakable: false,
    };
    let sign = parser.take().unwrap_or(head);
    if statement.is_headless {
        parser.depart(Departure::HeadlessExtension, sign.span);
    }
    let alternatives = parser.alternation()?;
    if let Some(left_over) = parser.peek() {
        return Err(misplaced(left_over));
    }
    let first = if statement.is_headless { sign } else { head };
    let is_extension = sign.kind == TokenKind::Extends;
    Ok(Definition {
        name: head.text.trim_matches(['<', '>']).trim(),
        name_span: head.span,
        span: first.span.to(parser.previous.span),
        is_extension,
        alternatives,
        departures: parser.departures,
        is_unmistakable: parser.is_unmistakable || is_extension,
    })
}

struct Parser<'s, 't> {
    rest: &'s [Token<'t>],
    /// The token that was taken last.
    previous: Token<'t>,
    depth: usize,
    departures: Vec<(Departure, Span)>,
    is_unmistakable: bool,
}

impl<'t> Parser<'_, 't> {
    fn peek(&self) -> Option<Token<'t>> {
        self.rest.first().copied()
    }

    fn peek_kind(&self) -> Option<TokenKind> {
        self.peek().map(|token| token.kind)
    }

    fn take(&mut self) -> Option<Token<'t>> {
        self.previous = *self.rest.split_off_first()?;
        Some(self.previous)
    }

    fn depart(&mut self, departure: Departure, span: Span) {
        self.departures.push((departure, span));
    }

    fn is_at_end_of_alternative(&self) -> bool {
        matches!(
            self.peek_kind(),
            None | Some(TokenKind::Or | TokenKind::Close)
        )
    }

    fn alternation(&mut self) -> Result<Vec<Concatenation<'t>>, Diagnostic> {
        let mut alternatives = vec![self.concatenation()?];
        while self.peek_kind() == Some(TokenKind::Or) {
            self.take();
            if self.previous.text == "|" {
                self.depart(Departure::Bar, self.previous.span);
            }
            alternatives.push(self.concatenation()?);
        }
        Ok(alternatives)
    }

    fn concatenation(&mut self) -> Result<Concatenation<'t>, Diagnostic> {
        let mut elements = vec![self.repetition()?];
        while !self.is_at_end_of_alternative() {
            elements.push(self.repetition()?);
        }
        let span = elements[0].span.to(self.previous.span);
        Ok(Concatenation { elements, span })
    }

    fn repetition(&mut self) -> Result<Element<'t>, Diagnostic> {
        let Some(token) = self.peek().filter(|next| next.kind == TokenKind::Count) else {
            return self.element();
        };
        self.take_count(token)?;
        let count = values::count(token)?;
        let item = Box::new(self.element()?);
        let span = token.span.to(item.span);
        let kind = if token.text.contains('#') {
            self.depart(Departure::List, token.span);
            ElementKind::List(item, count)
        } else {
            ElementKind::Repetition(item, count)
        };
        Ok(Element { kind, span })
    }

    /// Other notations set `*` after what it repeats, so its place has to leave no doubt.
    fn take_count(&mut self, count: Token<'t>) -> Result<(), Diagnostic> {
        let follows_element = !matches!(
            self.previous.kind,
            TokenKind::Defines | TokenKind::Extends | TokenKind::Or | TokenKind::Open
        );
        let touches_element_before = follows_element && self.previous.touches(count);
        self.take();
        let touches_next = self.peek().is_some_and(|next| count.touches(next));
        if self.is_at_end_of_alternative() || (touches_element_before && !touches_next) {
            let message = format!("`{}` has no element to repeat", count.text);
            let help = "in ABNF a count stands before its element, as in `*DIGIT` or `1*(a b)`";
            return Err(syntax_error(message, count.span).help(help));
        }
        if touches_element_before {
            self.depart(Departure::CountBetween, count.span);
        } else if !touches_next {
            self.depart(Departure::DetachedCount, count.span);
        } else {
            // `2x` is also a product, in a grammar whose terminals have no quotes.
            self.is_unmistakable |= count.text.contains('*') || self.is_before_long_name();
        }
        Ok(())
    }

    fn is_before_long_name(&self) -> bool {
        self.peek()
            .is_some_and(|next| next.kind == TokenKind::Name && next.text.len() > 1)
    }

    fn element(&mut self) -> Result<Element<'t>, Diagnostic> {
        let before = self.previous;
        let is_missing = self.is_at_end_of_alternative();
        let Some(token) = self.take().filter(|_| !is_missing) else {
            let error = syntax_error(format!("nothing follows `{}`", before.text), before.span);
            return Err(error.help("the empty text is written `\"\"`"));
        };
        self.is_unmistakable |= token.text.starts_with('%');
        let kind = match token.kind {
            TokenKind::Name => ElementKind::Name(token.text),
            TokenKind::Numeric => values::numeric(token)?,
            TokenKind::Prose => ElementKind::Prose(token.text[1..token.text.len() - 1].trim()),
            TokenKind::Quoted => self.quoted(token),
            TokenKind::Open => self.bracketed(token)?,
            _ => return Err(misplaced(token)),
        };
        let span = token.span.to(self.previous.span);
        Ok(Element { kind, span })
    }

    fn quoted(&mut self, token: Token<'t>) -> ElementKind<'t> {
        if token.text.starts_with('\'') {
            self.depart(Departure::SingleQuotes, token.span);
        }
        values::quoted(token)
    }

    fn bracketed(&mut self, open: Token<'t>) -> Result<ElementKind<'t>, Diagnostic> {
        self.depth += 1;
        if let Err(stop) = Limit::Nesting.check(self.depth) {
            let error = Diagnostic::from(stop).at(open.span);
            return Err(error.help("move a part into a rule of its own"));
        }
        let kind = ElementKind::Group(self.alternation()?);
        self.depth -= 1;
        let is_option = open.text == "[";
        let closing = if is_option { "]" } else { ")" };
        let Some(close) = self.take() else {
            let message = format!("this `{}` is never closed", open.text);
            return Err(syntax_error(message, open.span));
        };
        if close.text != closing {
            let error = syntax_error(format!("expected `{closing}`"), close.span);
            return Err(error.related(open.span, "opened here"));
        }
        if !is_option {
            return Ok(kind);
        }
        let span = open.span.to(close.span);
        let content = Box::new(Element { kind, span });
        Ok(ElementKind::Repetition(content, Count::OPTIONAL))
    }
}

/// The error for a token that cannot stand where it does.
fn misplaced(token: Token<'_>) -> Diagnostic {
    let text = visible(token.text);
    let message = match token.text {
        "\"" | "'" | "<" | "%" => format!("this `{text}` is not closed on its line"),
        ")" | "]" => format!("this `{text}` closes nothing"),
        _ => format!("`{text}` cannot stand here in ABNF"),
    };
    let help = match token.text {
        "\"" => "a string has no escapes, and a quote is written `DQUOTE`",
        "=" | "=/" => "a rule starts on a line of its own",
        "," => "only spaces stand between elements",
        "+" | "?" | "{" | "}" => "ABNF writes `*x` for any number, `1*x` for some, and `[x]`",
        "-" | "." => "a range is written with values, as in `%x41-5A`",
        "“" | "”" | "‘" | "’" => "use straight double quotes",
        "'" | "<" | ")" | "]" => return syntax_error(message, token.span),
        _ => "quote it if it is a terminal, or start a comment with `;`",
    };
    syntax_error(message, token.span).help(help)
}
