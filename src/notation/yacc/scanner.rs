//! Cuts a file into pieces, up to its second `%%`. Comments and prologues leave none.

use super::Tool;
use super::code::{self, length_through, length_while};
use crate::source::{Diagnostic, DiagnosticKind, FileId, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PieceKind {
    Name,
    Number,
    /// `'+'`
    Character,
    /// `"<="`
    String,
    /// `<int>`
    Tag,
    /// Program code in braces.
    Code,
    /// Whatever stands in square brackets: a symbol's local name, or an attribute.
    Label,
    /// `%token`
    Directive,
    /// `%%`
    Section,
    Sign(char),
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Piece<'t> {
    pub kind: PieceKind,
    pub text: &'t str,
    pub span: Span,
}

/// The last piece is always [`PieceKind::End`].
pub fn scan(text: &str, tool: Tool) -> Result<Vec<Piece<'_>>, Diagnostic> {
    let mut scanner = Scanner {
        text,
        tool,
        at: 0,
        has_attributes: tool == Tool::Bison && has_inherited_attributes(text),
    };
    let mut pieces = Vec::new();
    let mut is_in_rules = false;
    loop {
        let mut piece = scanner.next_piece()?;
        if piece.kind == PieceKind::Section && is_in_rules {
            piece.kind = PieceKind::End;
        }
        is_in_rules |= piece.kind == PieceKind::Section;
        pieces.push(piece);
        if piece.kind == PieceKind::End {
            return Ok(pieces);
        }
    }
}

pub fn syntax_error(message: impl Into<String>, span: Span) -> Diagnostic {
    Diagnostic::error(message)
        .of_kind(DiagnosticKind::Syntax)
        .at(span)
}

/// Whether a head has parameters, as btyacc's `decl($scope):` has. They only carry values.
fn has_inherited_attributes(text: &str) -> bool {
    text.lines().any(|line| {
        let parameters = line.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
        parameters.starts_with("($") && parameters.contains("):")
    })
}

struct Scanner<'t> {
    text: &'t str,
    tool: Tool,
    at: usize,
    has_attributes: bool,
}

impl<'t> Scanner<'t> {
    fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    fn span(&self, length: usize) -> Span {
        Span::new(FileId::default(), self.at..self.at + length)
    }

    fn next_piece(&mut self) -> Result<Piece<'t>, Diagnostic> {
        while let Some(length) = self.gap_length()? {
            self.at += length;
        }
        let (kind, length) = self.classify()?;
        let piece = Piece {
            kind,
            text: &self.rest()[..length],
            span: self.span(length),
        };
        self.at += length;
        if kind == PieceKind::Name && self.has_attributes && self.rest().starts_with('(') {
            self.at += self.bracketed(['(', ')'], "bracket")?;
        }
        Ok(piece)
    }

    /// `length`, unless what opens here has no end.
    fn closed(&self, length: Option<usize>, what: &str) -> Result<usize, Diagnostic> {
        length.ok_or_else(|| syntax_error(format!("this {what} is never closed"), self.span(1)))
    }

    fn bracketed(&self, brackets: [char; 2], what: &str) -> Result<usize, Diagnostic> {
        self.closed(
            code::bracketed_length(self.rest(), brackets, self.tool),
            what,
        )
    }

    /// The length of the spaces, the comment or the prologue that is next, if one is.
    fn gap_length(&self) -> Result<Option<usize>, Diagnostic> {
        let rest = self.rest();
        let length = if rest.starts_with(char::is_whitespace) {
            length_while(rest, char::is_whitespace)
        } else if rest.starts_with("//") || rest.starts_with("#line ") {
            code::line_length(rest)
        } else if rest.starts_with("/*") {
            self.closed(length_through(rest, 2, "*/"), "comment")?
        } else if rest.starts_with("(*") && self.tool == Tool::Menhir {
            self.closed(code::ocaml_comment_length(rest), "comment")?
        } else if rest.starts_with("%{") {
            self.closed(code::prologue_length(rest, self.tool), "`%{`")?
        } else {
            return Ok(None);
        };
        Ok(Some(length))
    }

    /// The kind and the length of the next piece.
    fn classify(&self) -> Result<(PieceKind, usize), Diagnostic> {
        let rest = self.rest();
        let Some(first) = rest.chars().next() else {
            return Ok((PieceKind::End, 0));
        };
        let quoted = || self.closed(code::quoted_length(rest), "quote");
        Ok(match first {
            '%' if rest.starts_with("%%") => (PieceKind::Section, 2),
            '%' if rest.starts_with("%?") => (PieceKind::Directive, 2),
            '%' => (PieceKind::Directive, 1 + self.name_length(&rest[1..])),
            '\'' => (PieceKind::Character, quoted()?),
            '"' => (PieceKind::String, quoted()?),
            '{' => (PieceKind::Code, self.bracketed(['{', '}'], "action")?),
            '[' => (PieceKind::Label, self.bracketed(['[', ']'], "bracket")?),
            '<' => {
                let length = code::tag_length(rest, self.tool);
                (PieceKind::Tag, self.closed(length, "type")?)
            }
            '0'..='9' => (PieceKind::Number, self.name_length(rest)),
            '-' => (PieceKind::Sign(first), 1),
            _ => match self.name_length(rest) {
                0 => (PieceKind::Sign(first), first.len_utf8()),
                length => (PieceKind::Name, length),
            },
        })
    }

    fn name_length(&self, text: &str) -> usize {
        let signs = match self.tool {
            Tool::Bison => "_.-",
            Tool::Menhir => "_'",
        };
        length_while(text, |c| c.is_alphanumeric() || signs.contains(c))
    }
}
