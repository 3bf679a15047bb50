//! The rules, as Bison and as Menhir write them.

use super::Parser;
use super::declarations::is_declaration;
use crate::notation::assemble::repeat_of;
use crate::notation::yacc::Tool;
use crate::notation::yacc::scanner::{Piece, PieceKind, syntax_error};
use crate::notation::yacc::syntax::{RuleDefinition, Term, WrittenProduction};
use crate::source::{Diagnostic, Limit, Span};

const BAR: PieceKind = PieceKind::Sign('|');
const SEMICOLON: PieceKind = PieceKind::Sign(';');

/// A production in the course of being read.
#[derive(Default)]
struct OpenProduction {
    production: WrittenProduction,
    /// Whether an action has come since the last symbol.
    ends_in_action: bool,
    /// Its `%empty`.
    empty_mark: Option<Span>,
}

impl OpenProduction {
    /// Something follows, so the last action, if any, is in the middle.
    fn go_on(&mut self) {
        if self.ends_in_action {
            self.production.actions.push(self.production.terms.len());
        }
        self.ends_in_action = false;
    }
}

impl Parser<'_> {
    pub(super) fn rule(&mut self) -> Result<(), Diagnostic> {
        let start = self.peek().span;
        let mut is_inline = false;
        while self.is_at(PieceKind::Directive) {
            is_inline |= self.advance().text == "%inline";
        }
        self.refuse_new_syntax()?;
        let name = self.expect(PieceKind::Name, "the name of a rule")?;
        self.skip_labels();
        let parameters = self.parameters()?;
        self.expect(PieceKind::Sign(':'), "`:`")?;
        let productions = self.productions(0)?;
        self.file.rules.push(RuleDefinition {
            name: name.text.to_owned(),
            name_span: name.span,
            span: start.to(self.last_span()),
            parameters,
            is_inline,
            productions,
        });
        Ok(())
    }

    fn skip_labels(&mut self) {
        while self.is_at(PieceKind::Label) {
            let label = self.advance();
            self.file.asides.push(label.span);
        }
    }

    fn parameters(&mut self) -> Result<Vec<String>, Diagnostic> {
        let mut parameters = Vec::new();
        if self.is_at(PieceKind::Sign('(')) {
            self.advance();
            while self.is_at(PieceKind::Name) {
                parameters.push(self.advance().text.to_owned());
                self.take_if(PieceKind::Sign(','));
            }
            self.expect(PieceKind::Sign(')'), "`)`")?;
        }
        Ok(parameters)
    }

    /// `depth` counts the brackets of arguments around them.
    fn productions(&mut self, depth: usize) -> Result<Vec<WrittenProduction>, Diagnostic> {
        // To Bison, a first bar follows an empty alternative.
        if self.tool == Tool::Menhir {
            self.take_if(BAR);
        }
        let mut productions: Vec<WrittenProduction> = Vec::new();
        // In Menhir, the productions from this one on share the next action.
        let mut first_sharing = 0;
        let mut has_kept_any = false;
        loop {
            let opening = self.last_span();
            let open = self.production(depth)?;
            if open.production.recovers() {
                self.set_aside_recovery(opening, has_kept_any);
            } else {
                has_kept_any = true;
            }
            if self.tool == Tool::Menhir && open.ends_in_action {
                self.share_prec(&open.production, &mut productions[first_sharing..]);
                first_sharing = productions.len() + 1;
            }
            productions.push(open.production);
            while self.is_at(SEMICOLON) {
                self.advance();
            }
            if !self.is_at(BAR) {
                return Ok(productions);
            }
            self.advance();
        }
    }

    /// Notes the production that was just read as an aside, with one of the bars around it.
    /// `opening` is the bar or the colon before it.
    fn set_aside_recovery(&mut self, opening: Span, has_earlier: bool) {
        if has_earlier {
            self.file.asides.push(opening.to(self.last_span()));
        } else if self.is_at(BAR) {
            let bytes = opening.range().end..self.peek().span.range().end;
            self.file.asides.push(Span::new(opening.file, bytes));
        }
    }

    /// A `%prec` after an action holds for all the productions that share the action.
    fn share_prec(&self, last: &WrittenProduction, others: &mut [WrittenProduction]) {
        let Some(prec) = &last.prec else { return };
        if prec.span == self.last_span() {
            for other in others {
                other.prec.get_or_insert_with(|| prec.clone());
            }
        }
    }

    fn production(&mut self, depth: usize) -> Result<OpenProduction, Diagnostic> {
        let mut open = OpenProduction::default();
        let opening = self.last_span();
        while !self.is_at_production_end(depth) {
            self.part(&mut open, depth)?;
        }
        let terms = &open.production.terms;
        open.production.span = match (terms.first(), terms.last(), open.empty_mark) {
            (Some(_), _, Some(mark)) => {
                return Err(syntax_error(
                    "`%empty` stands in an alternative with symbols",
                    mark,
                ));
            }
            (Some(first), Some(last), None) => first.span().to(last.span()),
            (.., mark) => mark.unwrap_or(opening),
        };
        Ok(open)
    }

    fn is_at_production_end(&self, depth: usize) -> bool {
        let piece = self.peek();
        match piece.kind {
            BAR | PieceKind::End | PieceKind::Section => true,
            SEMICOLON => self.tool == Tool::Bison,
            PieceKind::Sign(',' | ')') => depth > 0,
            PieceKind::Directive if is_declaration(piece) && !piece.text.starts_with("%expect") => {
                true
            }
            _ => self.is_at_rule(),
        }
    }

    /// Reads a symbol, or something else that stands among the symbols.
    fn part(&mut self, open: &mut OpenProduction, depth: usize) -> Result<(), Diagnostic> {
        let piece = self.peek();
        let is_before_action = self.ahead(1).kind == PieceKind::Code;
        match piece.kind {
            PieceKind::Directive => self.mark(open)?,
            PieceKind::Code => self.action(open),
            PieceKind::Label => self.skip_labels(),
            SEMICOLON => self.at += 1,
            // An action may have a type, and in the first yacc it came after `=`.
            PieceKind::Tag | PieceKind::Sign('=') if is_before_action => {
                self.file.asides.push(piece.span);
                self.advance();
            }
            _ if !self.is_at_symbol() => return Err(self.stray_sign()),
            _ if self.tool == Tool::Menhir && open.ends_in_action => {
                self.refuse_new_syntax()?;
                return Err(self.expected("`|` or a new rule after the action"));
            }
            _ => {
                open.go_on();
                open.production.terms.push(self.term(depth)?);
            }
        }
        Ok(())
    }

    fn stray_sign(&self) -> Diagnostic {
        let error = self.expected("a symbol or an action");
        match self.peek().kind {
            PieceKind::Sign('(' | '*' | '+' | '?') if self.tool == Tool::Bison => {
                error.help("yacc has no groups or loops; quote it if it is a token")
            }
            PieceKind::Sign(_) if self.tool == Tool::Bison => {
                error.help("quote it if it is a token")
            }
            _ => error,
        }
    }

    fn action(&mut self, open: &mut OpenProduction) {
        let mut span = self.advance().span;
        // Its braces are all that shows an empty production of Menhir's.
        if self.tool == Tool::Menhir && open.production.terms.is_empty() {
            span = Span::new(span.file, span.range().start + 1..span.range().end - 1);
        }
        self.file.asides.push(span);
        open.go_on();
        open.ends_in_action = true;
    }

    fn mark(&mut self, open: &mut OpenProduction) -> Result<(), Diagnostic> {
        let directive = self.advance();
        match directive.text {
            "%prec" if open.production.prec.is_some() => {
                return Err(syntax_error(
                    "an alternative has only one `%prec`",
                    directive.span,
                ));
            }
            "%prec" => open.production.prec = Some(self.symbol()?),
            "%empty" => open.empty_mark = Some(directive.span),
            "%?" => self.ignore_mark(directive, PieceKind::Code, "a predicate")?,
            "%merge" => self.ignore_mark(directive, PieceKind::Tag, "a function's name")?,
            "%dprec" | "%expect" | "%expect-rr" => {
                self.ignore_mark(directive, PieceKind::Number, "a number")?;
            }
            other => {
                let message = format!("`{other}` cannot stand in a rule");
                return Err(syntax_error(message, directive.span)
                    .help("a rule may have `%prec` and `%empty`; a token is written `'%'`"));
            }
        }
        Ok(())
    }

    /// Passes over a mark and its argument. One that steers a GLR parser gets a warning, once.
    fn ignore_mark(
        &mut self,
        directive: Piece<'_>,
        argument: PieceKind,
        what: &str,
    ) -> Result<(), Diagnostic> {
        let argument = self.expect(argument, what)?;
        self.file.asides.push(directive.span.to(argument.span));
        let effect = match directive.text {
            "%?" => "texts that its predicate would reject are accepted",
            "%dprec" | "%merge" => "a text may have several trees, of which any may come first",
            _ => return Ok(()),
        };
        let is_first = self.warned_of.insert(directive.text.to_owned());
        if is_first {
            let message = format!("`{}` is ignored, so {effect}", directive.text);
            let warning = Diagnostic::warning(message).at(directive.span);
            self.file.remarks.push(warning);
        }
        Ok(())
    }

    fn term(&mut self, mut depth: usize) -> Result<Term, Diagnostic> {
        if self.tool == Tool::Bison {
            return self.symbol().map(Term::Symbol);
        }
        if self.is_at(PieceKind::Name) && self.ahead(1).kind == PieceKind::Sign('=') {
            let binding = self.peek().span;
            self.at += 2;
            let bytes = binding.range().start..self.peek().span.range().start;
            self.file.asides.push(Span::new(binding.file, bytes));
        }
        let mut term = self.application(depth)?;
        while matches!(self.peek().kind, PieceKind::Sign('?' | '*' | '+')) {
            depth = self.deeper(depth)?;
            let suffix = self.advance();
            let span = term.span().to(suffix.span);
            term = Term::Repeated(Box::new(term), repeat_of(suffix.text), span);
        }
        Ok(term)
    }

    fn deeper(&self, depth: usize) -> Result<usize, Diagnostic> {
        let check = Limit::Nesting.check(depth + 1);
        check.map_err(|stop| Diagnostic::from(stop).at(self.peek().span))?;
        Ok(depth + 1)
    }

    fn application(&mut self, depth: usize) -> Result<Term, Diagnostic> {
        let mut symbol = self.symbol()?;
        if !self.is_at(PieceKind::Sign('(')) {
            return Ok(Term::Symbol(symbol));
        }
        let depth = self.deeper(depth)?;
        let mut arguments = Vec::new();
        while arguments.is_empty() || self.is_at(PieceKind::Sign(',')) {
            self.advance();
            arguments.push(self.argument(depth)?);
        }
        let close = self.expect(PieceKind::Sign(')'), "`)`")?;
        symbol.span = symbol.span.to(close.span);
        Ok(Term::Applied(symbol, arguments))
    }

    fn argument(&mut self, depth: usize) -> Result<Term, Diagnostic> {
        let start = self.peek().span;
        if matches!(self.peek().kind, PieceKind::Sign(',' | ')')) {
            return Err(self.expected("an argument"));
        }
        let mut productions = self.productions(depth)?;
        if let [only] = &mut productions[..]
            && only.prec.is_none()
            && only.terms.len() == 1
        {
            return Ok(only.terms.remove(0));
        }
        Ok(Term::Anonymous(productions, start.to(self.last_span())))
    }
}
