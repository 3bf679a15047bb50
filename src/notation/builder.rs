//! Collects what a reader finds, resolves names, and makes the checks that all notations share.

use rustc_hash::{FxHashMap, FxHashSet};

use super::resolver::stem;
use crate::grammar::{
    Alternative, Command, DefaultPool, Expr, ExprKind, Grammar, LexerSettings, Rule, RuleId,
    RuleKind, Semantics,
};
use crate::source::words::likely;
use crate::source::{Assumption, Diagnostic, DiagnosticKind, FileId, SourceFile, Sources, Span};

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
    pub lexer: LexerSettings,
    pub semantics: Semantics,
    notation: &'static str,
    rules: Vec<Rule>,
    statements: Vec<Span>,
    defined: FxHashMap<String, usize>,
    /// Until `finish`, a `RuleId` in an expression is an index into this.
    references: Vec<Reference>,
    diagnostics: Vec<Diagnostic>,
    assumed: FxHashSet<(Assumption, String)>,
}

impl Builder {
    pub fn new(notation: &'static str, semantics: Semantics, file: SourceFile) -> Self {
        Self {
            name: stem(&file.name).to_owned(),
            sources: Sources::of(file),
            lexer: LexerSettings::default(),
            semantics,
            notation,
            rules: Vec::new(),
            statements: Vec::new(),
            defined: FxHashMap::default(),
            references: Vec::new(),
            diagnostics: Vec::new(),
            assumed: FxHashSet::default(),
        }
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    /// Reports an assumption where it is first made.
    pub fn assume(&mut self, assumption: Assumption, diagnostic: Diagnostic) {
        self.assume_of("", assumption, diagnostic);
    }

    /// Reports an assumption where it is first made of `symbol`.
    pub fn assume_of(&mut self, symbol: &str, assumption: Assumption, diagnostic: Diagnostic) {
        let is_new = self.assumed.insert((assumption, symbol.to_owned()));
        if is_new {
            self.report(diagnostic.of_kind(DiagnosticKind::Assumption(assumption)));
        }
    }

    /// Reports an error, and gives an expression to go on with.
    pub fn invalid(&mut self, error: Diagnostic) -> Expr {
        let span = error.span.unwrap_or_default();
        self.report(error);
        Expr::literal("", span)
    }

    pub fn has_rules(&self) -> bool {
        self.rules
            .iter()
            .any(|rule| rule.kind != RuleKind::Declared)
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
            self.assume(
                Assumption::NoEscapes,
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
            let error = Diagnostic::error(format!("`{}` is defined twice", rule.name))
                .of_kind(DiagnosticKind::Duplicate)
                .at(rule.name_span);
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

    /// The grammar unless there is an error, and all diagnostics. `check` makes the notation's own checks.
    pub fn finish(
        mut self,
        check: fn(&Grammar) -> Vec<Diagnostic>,
    ) -> (Option<Grammar>, Vec<Diagnostic>) {
        self.resolve();
        let mut diagnostics = std::mem::take(&mut self.diagnostics);
        let has_errors = |diagnostics: &[Diagnostic]| diagnostics.iter().any(Diagnostic::is_error);
        let mut grammar = (!has_errors(&diagnostics)).then(|| self.into_grammar());
        if let Some(grammar) = &mut grammar {
            grammar.default_pools = default_pools(grammar, &mut diagnostics);
            diagnostics.extend(recursive_exceptions(grammar));
            diagnostics.extend(check(grammar));
        }
        diagnostics.sort_by_key(|diagnostic| (diagnostic.severity, diagnostic.span));
        (grammar.filter(|_| !has_errors(&diagnostics)), diagnostics)
    }

    fn into_grammar(self) -> Grammar {
        let mut grammar = Grammar::new(self.rules, self.semantics);
        grammar.name = self.name;
        grammar.notation = self.notation;
        grammar.sources = self.sources;
        grammar.lexer = self.lexer;
        grammar.statements = self.statements;
        grammar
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
                self.report(
                    diagnostic
                        .of_kind(DiagnosticKind::Undefined)
                        .at(span)
                        .help(help),
                );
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
