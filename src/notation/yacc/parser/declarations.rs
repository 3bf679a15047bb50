//! The declarations. Most only shape the program that the tool writes, and are passed over.

use super::Parser;
use crate::grammar::{Grouping, ParserKind};
use crate::notation::yacc::scanner::{Piece, PieceKind, syntax_error};
use crate::notation::yacc::syntax::{LevelDeclaration, Mention, TokenDeclaration, Written};
use crate::notation::yacc::tokens::is_in_capitals;
use crate::source::words::likely;
use crate::source::{Diagnostic, Fix};

/// The declarations that are read.
const MEANINGFUL: &str = "token left right nonassoc precedence start type nterm term binary \
    default-prec no-default-prec glr-parser define expect";

/// The declarations that are known to have no bearing on the language.
const IGNORED: &str = "attribute code debug defines destructor error-verbose expect-rr \
    file-prefix fixed-output-files header ident initial-action language lex-param locations \
    name-prefix no-lines on-error-reduce output param parameter parse-param printer \
    pure-parser require skeleton token-table union verbose yacc";

/// The word of a directive, in the one of its spellings that the lists above have.
fn word_of(directive: Piece<'_>) -> String {
    directive.text[1..].replace('_', "-").to_lowercase()
}

pub fn is_declaration(directive: Piece<'_>) -> bool {
    let word = word_of(directive);
    let mut known = MEANINGFUL.split(' ').chain(IGNORED.split(' '));
    known.any(|own| own == word)
}

impl Parser<'_> {
    pub(super) fn declaration(&mut self) -> Result<(), Diagnostic> {
        let directive = self.advance();
        match word_of(directive).as_str() {
            "left" => return self.level(Grouping::Left, directive),
            "right" => return self.level(Grouping::Right, directive),
            "nonassoc" | "binary" => return self.level(Grouping::Forbidden, directive),
            "precedence" => return self.level(Grouping::Unsaid, directive),
            "type" | "nterm" => return self.types(directive),
            "expect" => {
                self.expected_conflicts();
                return Ok(());
            }
            "token" | "term" => self.tokens()?,
            "start" => self.start()?,
            "no-default-prec" => self.file.needs_prec = true,
            "default-prec" => self.file.needs_prec = false,
            "glr-parser" => self.file.parser = ParserKind::Glr,
            "define" if self.peek().text == "lr.type" => self.parser_kind(),
            word => {
                self.warn_if_unknown(word, directive);
                self.skip_arguments();
                return Ok(());
            }
        }
        let span = directive.span.to(self.last_span());
        self.file.statements.push(span);
        Ok(())
    }

    fn warn_if_unknown(&mut self, word: &str, directive: Piece<'_>) {
        let is_attribute = word.is_empty() && self.is_at(PieceKind::Label);
        if is_attribute || is_declaration(directive) {
            return;
        }
        let message = format!(
            "`{}` is an unknown declaration, and is skipped",
            directive.text
        );
        let mut warning = Diagnostic::warning(message).at(directive.span);
        if let Some(other) = likely(word, MEANINGFUL.split(' ')) {
            let fix = Fix::rename(vec![directive.span], word, other);
            warning = warning.help(format!("did you mean `%{other}`?")).fix(fix);
        }
        self.file.remarks.push(warning);
    }

    fn skip_arguments(&mut self) {
        use PieceKind::{Directive, End, Section};
        while !matches!(self.peek().kind, Directive | Section | End) && !self.is_at_rule() {
            self.advance();
        }
    }

    fn expected_conflicts(&mut self) {
        self.file.expected_conflicts = self.peek().text.parse().unwrap_or(0);
        self.skip_arguments();
    }

    fn parser_kind(&mut self) {
        self.advance();
        let is_exact = !self.peek().text.contains("lalr");
        if is_exact && self.file.parser == ParserKind::Lalr {
            self.file.parser = ParserKind::Lr1;
        }
        self.skip_arguments();
    }

    /// Reads symbols, with the types and commas among them. `each` reads what follows a symbol.
    fn symbols(
        &mut self,
        mut each: impl FnMut(&mut Self, Mention) -> Result<(), Diagnostic>,
    ) -> Result<(), Diagnostic> {
        let mut is_typed = false;
        loop {
            match self.peek().kind {
                PieceKind::Tag => is_typed = true,
                PieceKind::Label | PieceKind::Sign(',') => {}
                _ if self.is_at_symbol() => {
                    let symbol = self.symbol()?;
                    if is_typed {
                        self.file.typed.push(symbol.written.text().to_owned());
                    }
                    each(self, symbol)?;
                    continue;
                }
                _ => return Ok(()),
            }
            self.advance();
        }
    }

    fn tokens(&mut self) -> Result<(), Diagnostic> {
        self.symbols(|parser, token| {
            let number = parser.take_if(PieceKind::Number);
            let alias = parser.alias(&token)?;
            let last_span = parser.last_span();
            parser.file.tokens.push(TokenDeclaration {
                token,
                alias,
                last_span,
                is_end: number.is_some_and(|number| number.text == "0"),
            });
            Ok(())
        })
    }

    /// `"text"`, or `_("text")` if it is to be translated.
    fn alias(&mut self, token: &Mention) -> Result<Option<String>, Diagnostic> {
        let is_translated = self.peek().text == "_" && self.ahead(1).text == "(";
        if is_translated {
            self.at += 2;
        } else if !self.is_at(PieceKind::String) || matches!(token.written, Written::String(_)) {
            return Ok(None);
        }
        let alias = self.expect(PieceKind::String, "an alias in double quotes")?;
        if is_translated {
            self.expect(PieceKind::Sign(')'), "`)`")?;
        }
        self.literal(alias).map(Some)
    }

    fn level(&mut self, grouping: Grouping, directive: Piece<'_>) -> Result<(), Diagnostic> {
        let mut tokens = Vec::new();
        self.symbols(|parser, token| {
            parser.take_if(PieceKind::Number);
            tokens.push(token);
            Ok(())
        })?;
        if tokens.is_empty() {
            let message = format!("`{}` names no token", directive.text);
            return Err(syntax_error(message, directive.span));
        }
        self.file.levels.push(LevelDeclaration {
            grouping,
            tokens,
            span: directive.span.to(self.last_span()),
        });
        Ok(())
    }

    /// A type bears on the language only if a token gets it: see `usual`.
    fn types(&mut self, directive: Piece<'_>) -> Result<(), Diagnostic> {
        let mut types_a_token = false;
        self.symbols(|_, symbol| {
            types_a_token |= is_in_capitals(symbol.written.text());
            Ok(())
        })?;
        // Menhir also gives types to such as `list(expr)`.
        self.skip_arguments();
        if types_a_token {
            let span = directive.span.to(self.last_span());
            self.file.statements.push(span);
        }
        Ok(())
    }

    fn start(&mut self) -> Result<(), Diagnostic> {
        self.take_if(PieceKind::Tag);
        let first = self.expect(PieceKind::Name, "the name of the start rule")?;
        if self.file.start.is_none() {
            self.file.start = Some((first.text.to_owned(), first.span));
        }
        self.symbols(|_, _| Ok(()))
    }
}
