//! Collects what a reader finds, resolves names, and makes the checks that all notations share.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Reading, stem};
use crate::grammar::{
    Alternative, Command, DefaultPool, Expr, ExprKind, Grammar, LexerSettings, Notation, Rule,
    RuleId, RuleKind, Whitespace,
};
use crate::source::words::likely;
use crate::source::{Diagnostic, FileId, SourceFile, Sources, Span};

/// What a name that heads no rule is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum IfUndefined {
    Error,
    TokenWithoutText,
}

struct Reference {
    name: String,
    span: Span,
    if_undefined: IfUndefined,
}

pub struct Builder {
    pub name: String,
    pub sources: Sources,
    pub antlr: LexerSettings,
    notation: Notation,
    rules: Vec<Rule>,
    statements: Vec<Span>,
    defined: FxHashMap<String, usize>,
    /// Until `finish`, a `RuleId` in an expression is an index into this.
    references: Vec<Reference>,
    diagnostics: Vec<Diagnostic>,
}

impl Builder {
    pub fn new(notation: Notation, file: SourceFile) -> Self {
        Self {
            name: stem(&file.name).to_owned(),
            sources: Sources::of(file),
            antlr: LexerSettings::default(),
            notation,
            rules: Vec::new(),
            statements: Vec::new(),
            defined: FxHashMap::default(),
            references: Vec::new(),
            diagnostics: Vec::new(),
        }
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    /// Reports `diagnostic` unless its message was reported before.
    pub fn report_once(&mut self, diagnostic: Diagnostic) {
        if self
            .diagnostics
            .iter()
            .take(1000)
            .all(|earlier| earlier.message != diagnostic.message)
        {
            self.report(diagnostic);
        }
    }

    /// Reports an error, and gives an expression to go on with.
    pub fn invalid(&mut self, error: Diagnostic) -> Expr {
        let span = error.span.unwrap_or_default();
        self.report(error);
        Expr::literal("", span)
    }

    pub fn no_rules(&self) -> Diagnostic {
        let example = match self.notation {
            Notation::Antlr | Notation::Grambler => "s : 'a' s | 'b' ;",
            Notation::Ebnf => "s = 'a', s | 'b' ;",
            Notation::Bnf => "<s> ::= \"a\" <s> | \"b\"",
            Notation::Arrow => "S -> a S | b",
        };
        Diagnostic::error(format!(
            "`{}` has no rules",
            self.sources.name(FileId::default())
        ))
        .help(format!("write one, such as {example}"))
    }

    pub fn name_of(&mut self, name: &str, span: Span, if_undefined: IfUndefined) -> RuleId {
        self.references.push(Reference {
            name: name.to_owned(),
            span,
            if_undefined,
        });
        RuleId::at(self.references.len() - 1)
    }

    pub fn reference(&mut self, name: &str, span: Span) -> Expr {
        Expr::new(
            ExprKind::Rule(self.name_of(name, span, IfUndefined::Error)),
            span,
        )
    }

    /// A quoted terminal of a notation that has no escapes.
    pub fn raw_literal(&mut self, text: &str, span: Span, line_end: &str) -> Expr {
        if matches!(text, "\\n" | "\\t" | "\\r" | "\\r\\n") {
            let note = Diagnostic::note(format!(
                "{} has no escapes, so a backslash stands for itself",
                self.notation
            ));
            self.report_once(
                note.at(span)
                    .help(format!("a line end is written {line_end}")),
            );
        }
        Expr::literal(text, span)
    }

    /// Records a part of the file that bears on the language: a rule, or a declaration.
    pub fn add_statement(&mut self, span: Span) {
        self.statements.push(span);
    }

    pub fn definition(&self, name: &str) -> Option<&Rule> {
        self.defined.get(name).map(|at| &self.rules[*at])
    }

    pub fn define(&mut self, rule: Rule) {
        if let Some(first) = self.definition(&rule.name) {
            let error =
                Diagnostic::error(format!("`{}` is defined twice", rule.name)).at(rule.name_span);
            self.report(
                error
                    .related(first.name_span, "first defined here")
                    .help("rename one, or join them with `|`"),
            );
        } else {
            self.defined.insert(rule.name.clone(), self.rules.len());
            self.rules.push(rule);
        }
    }

    pub fn define_syntax(
        &mut self,
        name: &str,
        name_span: Span,
        span: Span,
        alternatives: Vec<Alternative>,
    ) {
        self.add_statement(span);
        self.define(Rule {
            name_span,
            span,
            ..Rule::new(name, RuleKind::Syntax, alternatives)
        });
    }

    /// Defines a rule, or adds to it where its head is repeated.
    pub fn extend(
        &mut self,
        name: &str,
        name_span: Span,
        span: Span,
        alternatives: Vec<Alternative>,
    ) {
        match self.defined.get(name) {
            Some(at) => {
                self.rules[*at].alternatives.extend(alternatives);
                self.add_statement(span);
            }
            None => self.define_syntax(name, name_span, span, alternatives),
        }
    }

    pub fn declare_token(&mut self, name: &str, span: Span) {
        self.define(Rule {
            name_span: span,
            span,
            ..Rule::new(name, RuleKind::Declared, Vec::new())
        });
    }

    /// Ends a reading whose syntax is broken.
    pub fn fail(self, error: Diagnostic) -> Reading {
        Reading {
            notation: self.notation,
            sources: self.sources,
            grammar: None,
            diagnostics: vec![error],
        }
    }

    pub fn finish(mut self, whitespace: Whitespace) -> Reading {
        if self
            .rules
            .iter()
            .all(|rule| rule.kind == RuleKind::Declared)
        {
            let error = self.no_rules();
            return self.fail(error);
        }
        self.resolve();
        let Self {
            name,
            sources,
            antlr,
            notation,
            rules,
            statements,
            mut diagnostics,
            ..
        } = self;
        let mut grammar = None;
        if !diagnostics.iter().any(Diagnostic::is_error) {
            let mut read = Grammar::new(name, notation, sources.clone(), rules);
            read.lexer = antlr;
            read.statements = statements;
            if whitespace == Whitespace::Skipped {
                read.whitespace = whitespace;
            }
            read.default_pools = default_pools(&read, &mut diagnostics);
            diagnostics.extend(recursive_exceptions(&read));
            if notation == Notation::Antlr {
                diagnostics.extend(super::antlr::check(&read));
            }
            grammar = (!diagnostics.iter().any(Diagnostic::is_error)).then(|| Arc::new(read));
        }
        diagnostics.sort_by_key(|diagnostic| (diagnostic.severity, diagnostic.span));
        Reading {
            notation,
            sources,
            grammar,
            diagnostics,
        }
    }

    fn resolve(&mut self) {
        /// Finding the likely name looks at every rule.
        const MOST_SUGGESTIONS: usize = 100;
        let mut targets = Vec::new();
        let mut undefined = 0;
        for Reference {
            name,
            span,
            if_undefined,
        } in std::mem::take(&mut self.references)
        {
            let kind = self.definition(&name).map(|rule| rule.kind);
            if kind.is_none()
                || (kind == Some(RuleKind::Declared) && if_undefined == IfUndefined::Error)
            {
                undefined += 1;
                let names = self
                    .rules
                    .iter()
                    .filter(|rule| rule.kind != RuleKind::Declared);
                let other = (undefined <= MOST_SUGGESTIONS)
                    .then(|| likely(&name, names.map(|rule| rule.name.as_str())));
                let help = match (other.flatten(), if_undefined) {
                    (Some(other), _) => format!("did you mean `{other}`?"),
                    (None, IfUndefined::Error) => {
                        "define it, or quote it if it is a terminal".to_owned()
                    }
                    (None, IfUndefined::TokenWithoutText) => "give it a lexer rule".to_owned(),
                };
                let diagnostic = if if_undefined == IfUndefined::Error {
                    Diagnostic::error(format!("`{name}` is not defined"))
                } else {
                    self.declare_token(&name, span);
                    Diagnostic::warning(format!("the token `{name}` has no rule"))
                };
                self.report(diagnostic.at(span).help(help));
            }
            targets.push(RuleId::at(self.defined.get(&name).copied().unwrap_or(0)));
        }
        for rule in &mut self.rules {
            rule.rewrite(|expr| {
                if let ExprKind::Rule(id) = &mut expr.kind {
                    *id = targets[id.index()];
                }
            });
            for command in rule
                .alternatives
                .iter_mut()
                .flat_map(|alternative| &mut alternative.commands)
            {
                if let Command::Type(id) = command {
                    *id = targets[id.index()];
                }
            }
        }
    }
}

/// Comments that fill a line and say `@pool RULE=VALUES`.
fn default_pools(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> Vec<DefaultPool> {
    const COMMENTS: [(&str, &str); 4] = [("//", ""), ("#", ""), ("(*", "*)"), ("/*", "*/")];
    let mut pools = Vec::new();
    for (file, source) in grammar
        .sources
        .files()
        .iter()
        .enumerate()
        .filter(|(_, file)| file.text.contains("@pool"))
    {
        let mut start = 0;
        for line in source.text.split_inclusive('\n') {
            let span = Span::new(FileId::at(file), start..start + line.trim_end().len());
            start += line.len();
            let comment = COMMENTS
                .iter()
                .find_map(|(open, close)| line.trim().strip_prefix(open)?.strip_suffix(close));
            let pool =
                comment.and_then(|comment| comment.trim().strip_prefix("@pool")?.split_once('='));
            match pool.map(|(name, values)| (grammar.find(name.trim()), values)) {
                Some((Ok(rule), values)) => pools.push(DefaultPool {
                    rule,
                    values: values.to_owned(),
                    span,
                }),
                Some((Err(error), _)) => diagnostics.push(
                    Diagnostic::warning(format!("this pool is ignored: {}", error.summary()))
                        .at(span),
                ),
                None => {}
            }
        }
    }
    pools
}

/// ISO/IEC 14977 keeps the right side of an exception regular, or the language would not be context-free.
fn recursive_exceptions(grammar: &Grammar) -> Vec<Diagnostic> {
    let mut barred = Vec::new();
    for (_, rule) in grammar.rules() {
        rule.walk(|expr| {
            barred.extend(if let ExprKind::Except(_, unless) = &expr.kind {
                Some(&**unless)
            } else {
                None
            })
        });
    }
    if barred.is_empty() {
        return Vec::new();
    }
    let references = grammar.references();
    let cyclic = references.cyclic();
    let mut recursive: Vec<Option<usize>> = vec![None; references.size()];
    for rule in references.components().into_iter().flatten() {
        recursive[rule] = cyclic[rule]
            .then_some(rule)
            .or_else(|| references.successors(rule).find_map(|to| recursive[to]));
    }
    let check = |unless: &Expr| {
        let mut found = None;
        unless.walk(&mut |expr| found = found.or_else(|| recursive[expr.as_rule()?.index()]));
        let rule = grammar.rule(RuleId::at(found?));
        let error = Diagnostic::error(format!(
            "the right side of this exception is recursive, through `{}`",
            rule.name
        ));
        Some(
            error
                .at(unless.span)
                .related(rule.name_span, "refers to itself")
                .help("write it with `{ }` instead of recursion"),
        )
    };
    barred.into_iter().filter_map(check).collect()
}
