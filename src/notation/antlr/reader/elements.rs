//! The body of a rule: alternatives, which are made of elements. An element is an atom with perhaps
//! a label and a suffix, or it is an action. Labels, arguments and actions are dropped.

use super::AntlrReader;
use crate::grammar::{Alternative, Assoc, CharSet, Expr, ExprKind, Greed};
use crate::notation::antlr::escapes;
use crate::notation::antlr::parser::{Pair, Rule, is_token_name};
use crate::notation::assemble;
use crate::notation::builder::IfUndefined;
use crate::notation::syntax::{child, children, inside};
use crate::source::{Assumption, Diagnostic, Span};

impl AntlrReader<'_> {
    /// The alternatives of a rule, or of a pair of brackets.
    pub(super) fn choice(&mut self, pair: &Pair<'_>) -> Vec<Alternative> {
        children(pair, Rule::alternative)
            .map(|alternative| self.alternative(&alternative))
            .collect()
    }

    fn alternative(&mut self, pair: &Pair<'_>) -> Alternative {
        let start = pair.as_span().start();
        let if_empty = Span::new(self.file, start..start);
        Alternative {
            assoc: associativity(pair),
            ..assemble::alternative(self.items(pair), if_empty)
        }
    }

    fn items(&mut self, alternative: &Pair<'_>) -> Vec<Expr> {
        let mut items = Vec::new();
        let mut awaits_arguments = false;
        for element in children(alternative, Rule::element) {
            let mut parts = element.clone().into_inner();
            let Some(atom) = parts.find(|part| part.as_rule() != Rule::label) else {
                continue;
            };
            match atom.as_rule() {
                Rule::action => self.actions.push(self.span_of(&atom)),
                // In `e[1]*`, the parser takes the arguments for a set. The suffix is the call's.
                Rule::set if awaits_arguments => {}
                _ => items.push(self.atom(&atom)),
            }
            let suffix = child(&element, Rule::suffix);
            awaits_arguments = suffix.is_none() && self.with_parameters.contains(atom.as_str());
            if let Some(suffix) = suffix {
                let repeated = items.pop().map(|item| self.repeated(item, &suffix));
                items.extend(repeated);
            }
        }
        items
    }

    /// A second character in the suffix, as in `*?`, makes it lazy.
    fn repeated(&self, item: Expr, suffix: &Pair<'_>) -> Expr {
        let repeat = assemble::repeat_of(suffix.as_str());
        let greed = match suffix.as_str().len() {
            1 => Greed::Greedy,
            _ => Greed::Lazy,
        };
        let span = item.span.to(self.span_of(suffix));
        Expr::new(ExprKind::Repeat(Box::new(item), repeat, greed), span)
    }

    fn atom(&mut self, pair: &Pair<'_>) -> Expr {
        let is_in_parser = self.is_in_parser_rule();
        let kind = match pair.as_rule() {
            Rule::name => Ok(self.reference(pair)),
            Rule::call => self.call(pair),
            Rule::group => Ok(self.group(pair)),
            Rule::literal => self.literal(pair),
            Rule::any if is_in_parser => Ok(ExprKind::AnyTokenBut(Vec::new())),
            Rule::any => Ok(ExprKind::Set(CharSet::any())),
            Rule::not if is_in_parser => self.any_token_but(pair),
            _ => self.character_class(pair),
        };
        match kind {
            Ok(kind) => Expr::new(kind, self.span_of(pair)),
            Err(error) => self.builder.invalid(error),
        }
    }

    /// A name with brackets that cannot be a set.
    fn call(&mut self, pair: &Pair<'_>) -> Result<ExprKind, Diagnostic> {
        let name = child(pair, Rule::name).unwrap_or_else(|| pair.clone());
        if self.with_parameters.contains(name.as_str()) {
            return Ok(self.reference(&name));
        }
        let message = format!("`{}` takes no arguments", name.as_str());
        let help = "if this is a set, keep it on one line, and write a `]` in it as `\\]`";
        Err(Diagnostic::error(message).at(self.span_of(pair)).help(help))
    }

    fn reference(&mut self, pair: &Pair<'_>) -> ExprKind {
        let span = self.span_of(pair);
        let name = pair.as_str();
        if name == "EOF" {
            return ExprKind::Eof;
        }
        if !self.is_in_parser_rule() && !is_token_name(name) {
            let message = format!("a lexer rule cannot use the parser rule `{name}`");
            let help =
                "the names of lexer rules start with a capital letter, and parser rules' do not";
            self.builder
                .report(Diagnostic::error(message).at(span).help(help));
        }
        let if_undefined = if self.is_in_parser_rule() && is_token_name(name) {
            IfUndefined::TokenWithoutText
        } else {
            IfUndefined::Error
        };
        ExprKind::Rule(self.builder.name_of(name, span, if_undefined))
    }

    fn group(&mut self, pair: &Pair<'_>) -> ExprKind {
        let mut alternatives = children(pair, Rule::alternative);
        if let Some(commands) = alternatives.find_map(|own| child(&own, Rule::commands)) {
            let error = Diagnostic::error("a command cannot stand inside brackets")
                .at(self.span_of(&commands))
                .help("move it to the end of the rule");
            self.builder.report(error);
        }
        ExprKind::Group(self.choice(pair))
    }

    fn literal(&mut self, pair: &Pair<'_>) -> Result<ExprKind, Diagnostic> {
        let points = escapes::literal(inside(pair.as_str()), self.span_of(pair), self.builder)?;
        Ok(match points.into_iter().map(char::from_u32).collect() {
            Some(text) => ExprKind::Literal(text),
            // Text never holds a lone surrogate, so a literal with one matches nothing.
            None => ExprKind::Group(Vec::new()),
        })
    }

    /// `~(A | ';')` in a parser rule.
    fn any_token_but(&mut self, not: &Pair<'_>) -> Result<ExprKind, Diagnostic> {
        let members = self.members_of_negation(not)?;
        let is_parser_rule = |member: &&Pair<'_>| member.as_str().starts_with(char::is_lowercase);
        if let Some(rule) = members.iter().find(is_parser_rule) {
            return Err(self.not_single(rule));
        }
        let tokens = members.iter().map(|member| self.atom(member));
        Ok(ExprKind::AnyTokenBut(tokens.collect()))
    }

    /// A set, a range, or a `~` of characters.
    fn character_class(&mut self, pair: &Pair<'_>) -> Result<ExprKind, Diagnostic> {
        if self.is_in_parser_rule() {
            let note = Diagnostic::note("a character set in a parser rule matches one character")
                .at(self.span_of(pair))
                .help("ANTLR itself allows sets only in lexer rules");
            self.builder.assume(Assumption::SetInParserRule, note);
        }
        self.set(pair).map(ExprKind::Set)
    }
}

/// An operator groups to the left, unless its alternative starts with `<assoc=right>`.
fn associativity(alternative: &Pair<'_>) -> Assoc {
    for setting in children(alternative, Rule::settings).flat_map(Pair::into_inner) {
        let words = setting.into_inner().map(|part| part.as_str());
        if words.eq(["assoc", "right"]) {
            return Assoc::Right;
        }
    }
    Assoc::Left
}
