//! Resolves names.
//!
//! Each use of a name gets a provisional `RuleId`, which is its number among all uses. Once every
//! rule is known, each of those is replaced by the id of the rule with that name.

use std::mem;

use std::cell::LazyCell;

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::Builder;
use crate::grammar::{Command, Expr, ExprKind, Lexing, Rule, RuleId, RuleKind};
use crate::notation::Notation;
use crate::source::words::likely;
use crate::source::{Diagnostic, DiagnosticKind, Fix, Span};

/// Finding the likely name looks at every rule, so only this many undefined names get one.
const MOST_SUGGESTIONS: usize = 100;

/// What a name that heads no rule is.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum IfUndefined {
    Error,
    TokenWithoutText,
    /// A terminal has taken the place of this use, so it needs no rule.
    Replaced,
}

/// One use of a name.
pub(super) struct Reference {
    pub name: String,
    pub span: Span,
    pub if_undefined: IfUndefined,
}

impl Builder {
    /// Notes a use of `name`, and gives its provisional id.
    pub fn name_of(&mut self, name: &str, span: Span, if_undefined: IfUndefined) -> RuleId {
        self.references.push(Reference {
            name: name.to_owned(),
            span,
            if_undefined,
        });
        RuleId::at(self.references.len() - 1)
    }

    /// A use of a name that has to head a rule.
    pub fn reference(&mut self, name: &str, span: Span) -> Expr {
        let id = self.name_of(name, span, IfUndefined::Error);
        Expr::new(ExprKind::Rule(id), span)
    }

    /// If a name has no rule, this reports an error and leaves the ids provisional.
    pub(super) fn resolve_names(&mut self) {
        let references = mem::take(&mut self.references);
        self.report_undefined(&references);
        let target_of = |reference: &Reference| {
            if reference.if_undefined == IfUndefined::Replaced {
                return Some(RuleId::default());
            }
            let index = self.defined.get(&reference.name)?;
            Some(RuleId::at(*index))
        };
        let Some(targets) = references.iter().map(target_of).collect::<Option<Vec<_>>>() else {
            debug_assert!(self.diagnostics.iter().any(Diagnostic::is_error));
            return;
        };
        for rule in &mut self.rules {
            replace_ids(rule, &targets);
        }
    }

    /// Reports the names that have no rule, and declares those that may be tokens without one.
    fn report_undefined(&mut self, references: &[Reference]) {
        let mut reported = FxHashSet::default();
        let spans = references.iter().map(|own| (own.name.as_str(), own.span));
        let uses = LazyCell::new(|| spans.into_group_map());
        for reference in references {
            if self.is_defined(reference)
                || reported.contains(&(&reference.name, reference.if_undefined))
            {
                continue;
            }
            let suggestion = if reported.len() < MOST_SUGGESTIONS {
                self.likely_name(&reference.name)
            } else {
                None
            };
            let diagnostic =
                self.undefined_with_fixes(reference, suggestion, &uses[reference.name.as_str()]);
            self.report(diagnostic);
            reported.insert((&reference.name, reference.if_undefined));
            if reference.if_undefined == IfUndefined::TokenWithoutText {
                self.declare_token(&reference.name, reference.span);
            }
        }
    }

    fn undefined_with_fixes(
        &self,
        reference: &Reference,
        suggestion: Option<&str>,
        uses: &[Span],
    ) -> Diagnostic {
        let diagnostic = undefined(reference, suggestion, self.semantics.lexing);
        let name = &reference.name;
        let define = diagnostic.is_error().then(|| Fix::Define {
            span: reference.span,
            name: name.clone(),
        });
        let token = self.token_fix(reference);
        let fixes = match suggestion {
            Some(right) => vec![
                Some(Fix::rename(uses.to_vec(), name, right)),
                token.or(define),
            ],
            None => {
                let notation = Notation::named(self.notation);
                let is_quotable =
                    diagnostic.is_error() && notation.is_some_and(Notation::quotes_terminals);
                let quote = is_quotable.then(|| Fix::Quote {
                    uses: uses.to_vec(),
                    name: name.clone(),
                });
                vec![define, quote, token]
            }
        };
        fixes
            .into_iter()
            .flatten()
            .fold(diagnostic, Diagnostic::fix)
    }

    /// With a lexer, only a name that is written like a token's can become one. Its rule goes into
    /// the opened file, which must then be the only one.
    fn token_fix(&self, reference: &Reference) -> Option<Fix> {
        let name = reference.name.clone();
        if self.semantics.lexing == Lexing::Scannerless {
            return Some(Fix::MakeToken(name));
        }
        let is_token = reference.if_undefined == IfUndefined::TokenWithoutText;
        (is_token && self.sources.files().len() == 1).then_some(Fix::GiveTexts(name))
    }

    fn is_defined(&self, reference: &Reference) -> bool {
        match self.definition(&reference.name).map(|rule| rule.kind) {
            None => reference.if_undefined == IfUndefined::Replaced,
            Some(RuleKind::Declared) => reference.if_undefined == IfUndefined::TokenWithoutText,
            Some(_) => true,
        }
    }

    fn likely_name(&self, name: &str) -> Option<&str> {
        let rules = self.rules.iter();
        let with_text = rules.filter(|rule| rule.kind != RuleKind::Declared);
        likely(name, with_text.map(|rule| rule.name.as_str()))
    }
}

/// The fix that changes each use of `wrong`.
pub(super) fn renaming(references: &[Reference], wrong: &str, right: &str) -> Fix {
    let uses = references.iter().filter(|own| own.name == wrong);
    Fix::rename(uses.map(|own| own.span).collect(), wrong, right)
}

fn undefined(reference: &Reference, suggestion: Option<&str>, lexing: Lexing) -> Diagnostic {
    let name = &reference.name;
    let (diagnostic, advice) = match reference.if_undefined {
        IfUndefined::Error | IfUndefined::Replaced => (
            Diagnostic::error(format!("`{name}` is not defined")),
            "define it, or quote it if it is a terminal",
        ),
        IfUndefined::TokenWithoutText => (
            Diagnostic::warning(format!("the token `{name}` has no rule")),
            "give it a lexer rule",
        ),
    };
    let as_token = format!("make it a token with a line `// @token {name} = REGEX`");
    let help = match (suggestion, lexing) {
        (Some(other), Lexing::Scannerless) => format!("did you mean `{other}`? If not, {as_token}"),
        (Some(other), _) => format!("did you mean `{other}`?"),
        (None, Lexing::Scannerless) => format!("{advice}, or {as_token}"),
        (None, _) => advice.to_owned(),
    };
    diagnostic
        .of_kind(DiagnosticKind::Undefined)
        .at(reference.span)
        .help(help)
}

/// `targets` has the true id for each provisional one.
fn replace_ids(rule: &mut Rule, targets: &[RuleId]) {
    rule.rewrite(|expr| {
        if let ExprKind::Rule(id) = &mut expr.kind {
            *id = targets[id.index()];
        }
    });
    for alternative in &mut rule.alternatives {
        for command in &mut alternative.commands {
            if let Command::Type(id) = command {
                *id = targets[id.index()];
            }
        }
    }
}
