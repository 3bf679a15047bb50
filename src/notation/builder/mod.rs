//! Collects what a reader finds, and makes a grammar of it.
//!
//! A reader gives the [`Builder`] its rules and its complaints, in the order of the file. A rule
//! may use a name that is defined later, so names are only noted at first. [`Builder::finish`]
//! resolves them, reads the `@pool` comments and makes the checks.

mod assumptions;
mod checks;
mod names;
mod pools;
mod spacing;
mod start;

use std::mem;

use rustc_hash::{FxHashMap, FxHashSet};

pub use assumptions::Assumptions;
pub use names::IfUndefined;

use super::resolver::stem;
use crate::grammar::{
    Alternative, DeclaredPrecedence, Expr, Grammar, Grouping, LexerSettings, Lexing,
    PrecedenceLevel, Rule, RuleId, RuleKind, Semantics, TokenName,
};
use crate::source::{Assumption, Diagnostic, DiagnosticKind, SourceFile, Sources, Span};
use names::Reference;

pub struct Builder {
    pub name: String,
    pub sources: Sources,
    pub lexer: LexerSettings,
    pub semantics: Semantics,
    pub assumptions: Assumptions,
    pub precedence: DeclaredPrecedence,
    /// What stands within statements and has no bearing on the language.
    pub asides: Vec<Span>,
    /// The text of the rules, if they are not those that stand in the file.
    pub written_out: Option<String>,
    notation: &'static str,
    rules: Vec<Rule>,
    statements: Vec<Span>,
    /// The index in `rules` of each name.
    defined: FxHashMap<String, usize>,
    /// Until the names are resolved, a `RuleId` in a rule is an index into this.
    references: Vec<Reference>,
    /// The indices in `rules` of those whose texts are skipped.
    skipped: Vec<usize>,
    diagnostics: Vec<Diagnostic>,
    /// The assumptions that have been reported, each with the symbol that it was made of.
    assumed: FxHashSet<(Assumption, String)>,
}

impl Builder {
    pub fn new(notation: &'static str, semantics: Semantics, file: SourceFile) -> Self {
        Self {
            name: stem(&file.name).to_owned(),
            sources: Sources::of(file),
            lexer: LexerSettings::default(),
            assumptions: Assumptions::default(),
            precedence: DeclaredPrecedence::default(),
            semantics,
            notation,
            rules: Vec::new(),
            statements: Vec::new(),
            asides: Vec::new(),
            written_out: None,
            defined: FxHashMap::default(),
            references: Vec::new(),
            skipped: Vec::new(),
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

    /// A quoted terminal of a notation that has no escapes, and writes a line end as `line_end`.
    pub fn raw_literal(&mut self, text: &str, span: Span, line_end: &str) -> Expr {
        if matches!(text, r"\n" | r"\t" | r"\r" | r"\r\n") {
            let notation = self.notation;
            let message = format!("{notation} has no escapes, so a backslash stands for itself");
            let note = Diagnostic::note(message)
                .at(span)
                .help(format!("a line end is written {line_end}"));
            self.assume(Assumption::NoEscapes, note);
        }
        Expr::literal(text, span)
    }

    /// Records a part of the file that bears on the language: a rule, or a declaration.
    pub fn add_statement(&mut self, span: Span) {
        self.statements.push(span);
    }

    /// For a reader that does not find the statements in the order of the file.
    pub fn sort_statements(&mut self) {
        self.statements.sort_unstable();
    }

    /// Adds a level of precedence, which binds more tightly than those before it, and records its
    /// `span` as a statement.
    pub fn declare_level(&mut self, grouping: Grouping, tokens: Vec<TokenName>, span: Span) {
        self.add_statement(span);
        self.precedence
            .levels
            .push(PrecedenceLevel { grouping, tokens });
    }

    /// A token that is only declared does not count.
    pub fn has_rules(&self) -> bool {
        self.rules
            .iter()
            .any(|rule| rule.kind != RuleKind::Declared)
    }

    pub fn definition(&self, name: &str) -> Option<&Rule> {
        self.defined.get(name).map(|at| &self.rules[*at])
    }

    /// Adds a rule. It is an error if its name is taken.
    pub fn define(&mut self, rule: Rule) {
        if let Some(first) = self.definition(&rule.name) {
            let error = Diagnostic::error(format!("`{}` is defined twice", rule.name))
                .of_kind(DiagnosticKind::Duplicate)
                .at(rule.name_span)
                .related(first.name_span, "first defined here")
                .help("rename one, or join them with `|`");
            self.report(error);
            return;
        }
        self.defined.insert(rule.name.clone(), self.rules.len());
        self.rules.push(rule);
    }

    /// Adds a parser rule, and records its `span` as a statement.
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

    /// Defines a parser rule, or adds to it where its head is repeated.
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

    /// Says that the texts of a rule, which has been defined, are skipped between the terminals and
    /// lexemes of phrases. It becomes a lexeme, with all that it uses.
    pub fn declare_skipped(&mut self, name: &str) {
        debug_assert!(self.defined.contains_key(name));
        self.skipped.extend(self.defined.get(name));
    }

    /// Adds a token that has a name but no text.
    pub fn declare_token(&mut self, name: &str, span: Span) {
        self.define(Rule {
            name_span: span,
            span,
            ..Rule::new(name, RuleKind::Declared, Vec::new())
        });
    }

    /// Makes sense of what the file leaves open, and gives each name its rule.
    pub fn settle(&mut self) {
        if self.semantics.lexing == Lexing::Scannerless {
            self.assume_tokens();
        }
        self.resolve_names();
        if !has_errors(&self.diagnostics) {
            self.assume_spaces();
            self.check_start();
        }
    }

    /// After [`Self::settle`]: the grammar unless there is an error, and all diagnostics, the gravest
    /// first. `check` makes the notation's own checks.
    pub fn finish(
        mut self,
        check: fn(&Grammar) -> Vec<Diagnostic>,
    ) -> (Option<Grammar>, Vec<Diagnostic>) {
        let mut diagnostics = mem::take(&mut self.diagnostics);
        let mut usable = None;
        if !has_errors(&diagnostics) {
            let mut grammar = self.into_grammar();
            pools::add_declared(&mut grammar, &mut diagnostics);
            diagnostics.extend(checks::recursive_exceptions(&grammar));
            diagnostics.extend(start::doubt(&grammar));
            diagnostics.extend(check(&grammar));
            usable = (!has_errors(&diagnostics)).then_some(grammar);
        }
        diagnostics.sort_by_key(|diagnostic| (diagnostic.severity, diagnostic.span));
        (usable, diagnostics)
    }

    fn into_grammar(self) -> Grammar {
        let mut grammar = Grammar::new(self.rules, self.semantics);
        grammar.name = self.name;
        grammar.default_pools = self.assumptions.pools;
        grammar.supplied_tokens = self.assumptions.supplied_tokens;
        grammar.declared_start = self
            .assumptions
            .start
            .and_then(|(name, _)| grammar.find(&name).ok());
        grammar.notation = self.notation;
        grammar.sources = self.sources;
        grammar.lexer = self.lexer;
        grammar.precedence = self.precedence;
        grammar.statements = self.statements;
        grammar.asides = self.asides;
        grammar.written_out = self.written_out;
        grammar.skip(self.skipped.into_iter().map(RuleId::at).collect());
        grammar
    }
}

fn has_errors(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(Diagnostic::is_error)
}
