//! Makes a syntax tree of a file's pieces.
//!
//! A rule needs no `;`, and a declaration has no end mark either, so each goes on until the next
//! begins: at a `%` word, or at a name that a colon follows.

mod declarations;
mod rules;

use rustc_hash::FxHashSet;

use super::Tool;
use super::escapes::unescaped;
use super::scanner::{Piece, PieceKind, scan, syntax_error};
use super::syntax::{Mention, Written, YaccFile};
use crate::grammar::ParserKind;
use crate::source::words::clipped;
use crate::source::{Diagnostic, Span};

/// A message shows this much of a piece, as an action can be long.
const MOST_SHOWN: usize = 20;

pub fn parse(text: &str, tool: Tool) -> Result<YaccFile, Diagnostic> {
    let mut parser = Parser {
        pieces: scan(text, tool)?,
        at: 0,
        tool,
        file: YaccFile::default(),
        warned_of: FxHashSet::default(),
    };
    if tool == Tool::Menhir {
        parser.file.parser = ParserKind::Lr1;
    }
    while parser.peek().kind != PieceKind::End {
        parser.statement()?;
    }
    Ok(parser.file)
}

struct Parser<'t> {
    pieces: Vec<Piece<'t>>,
    at: usize,
    tool: Tool,
    file: YaccFile,
    /// The marks that have had their warning.
    warned_of: FxHashSet<String>,
}

impl<'t> Parser<'t> {
    fn statement(&mut self) -> Result<(), Diagnostic> {
        let piece = self.peek();
        match piece.kind {
            _ if self.is_at_rule() => self.rule()?,
            PieceKind::Directive => self.declaration()?,
            PieceKind::Section => {
                self.file.statements.push(piece.span);
                self.advance();
            }
            PieceKind::Sign(';') => {
                self.advance();
            }
            PieceKind::Name => {
                self.refuse_new_syntax()?;
                let message = format!("expected `:` after `{}`", piece.text);
                return Err(syntax_error(message, piece.span)
                    .help("a rule starts here, as the one before it has ended"));
            }
            _ => return Err(self.expected("a rule or a declaration")),
        }
        Ok(())
    }

    fn peek(&self) -> Piece<'t> {
        self.ahead(0)
    }

    fn ahead(&self, count: usize) -> Piece<'t> {
        self.pieces[(self.at + count).min(self.pieces.len() - 1)]
    }

    fn advance(&mut self) -> Piece<'t> {
        let piece = self.peek();
        self.at = (self.at + 1).min(self.pieces.len() - 1);
        piece
    }

    fn is_at(&self, kind: PieceKind) -> bool {
        self.peek().kind == kind
    }

    fn take_if(&mut self, kind: PieceKind) -> Option<Piece<'t>> {
        self.is_at(kind).then(|| self.advance())
    }

    fn expect(&mut self, kind: PieceKind, what: &str) -> Result<Piece<'t>, Diagnostic> {
        self.take_if(kind).ok_or_else(|| self.expected(what))
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let piece = self.peek();
        let message = match piece.kind {
            PieceKind::End => format!("expected {what} before the end of the rules"),
            _ => format!("expected {what}, not `{}`", clipped(piece.text, MOST_SHOWN)),
        };
        syntax_error(message, piece.span)
    }

    /// The span of the piece that was taken last.
    fn last_span(&self) -> Span {
        self.pieces[self.at.saturating_sub(1)].span
    }

    /// Whether a head is next: `name:`, `name[label]:`, `name(x, y):` or `%inline`.
    fn is_at_rule(&self) -> bool {
        if matches!(self.peek().text, "%inline" | "%public") {
            return true;
        }
        if !self.is_at(PieceKind::Name) {
            return false;
        }
        let kind = |count| self.ahead(count).kind;
        let mut count = 1;
        while kind(count) == PieceKind::Label {
            count += 1;
        }
        if self.tool == Tool::Menhir && kind(count) == PieceKind::Sign('(') {
            count += 1;
            while matches!(kind(count), PieceKind::Name | PieceKind::Sign(',')) {
                count += 1;
            }
            count += 1;
        }
        kind(count) == PieceKind::Sign(':')
    }

    fn is_at_symbol(&self) -> bool {
        match self.peek().kind {
            PieceKind::Character | PieceKind::String => true,
            PieceKind::Name => !self.is_at_rule(),
            _ => false,
        }
    }

    fn symbol(&mut self) -> Result<Mention, Diagnostic> {
        if !self.is_at_symbol() {
            return Err(self.expected("a symbol"));
        }
        self.refuse_new_syntax()?;
        let piece = self.advance();
        let written = match piece.kind {
            PieceKind::Character => Written::Character(self.literal(piece)?),
            PieceKind::String => Written::String(self.literal(piece)?),
            _ => Written::Name(piece.text.to_owned()),
        };
        Ok(Mention {
            written,
            span: piece.span,
        })
    }

    fn literal(&self, piece: Piece<'_>) -> Result<String, Diagnostic> {
        let inside = &piece.text[1..piece.text.len() - 1];
        match unescaped(inside) {
            Some(text) if text.is_empty() => Err(syntax_error("a token needs a text", piece.span)
                .help("an empty alternative has no symbols at all")),
            Some(text) => Ok(text),
            None if self.tool == Tool::Menhir => Ok(inside.to_owned()),
            None => Err(
                syntax_error("this literal has an unknown escape", piece.span)
                    .help("a backslash is written `\\\\`"),
            ),
        }
    }

    fn refuse_new_syntax(&self) -> Result<(), Diagnostic> {
        if self.tool == Tool::Menhir && self.peek().text == "let" {
            let message = "Menhir's rules with `let` are not read";
            return Err(Diagnostic::error(message)
                .at(self.peek().span)
                .help("write it as `name: symbols { action }`"));
        }
        Ok(())
    }
}
