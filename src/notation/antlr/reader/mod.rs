//! Reads ANTLR's declarations and rules, from pairs to the model. One reader is given each file of
//! a grammar in turn.

mod commands;
mod elements;
mod sets;

use rustc_hash::FxHashSet;

use super::options::case_of;
use super::parser::{Pair, Rule, is_token_name};
use crate::grammar::{self, Case, ModeId, RuleKind};
use crate::notation::Builder;
use crate::notation::syntax::{child, children, span_in};
use crate::source::{Diagnostic, FileId, Span};

pub struct AntlrReader<'a> {
    pub builder: &'a mut Builder,
    /// The file that is being read.
    file: FileId,
    /// The kind of the rule that is being read.
    kind: RuleKind,
    /// The case of the rule that is being read.
    case: Case,
    /// The rules that take arguments, so that brackets after their names are not sets.
    with_parameters: FxHashSet<String>,
    declared_tokens: Vec<DeclaredToken>,
    declared_modes: FxHashSet<ModeId>,
    mode_uses: Vec<ModeUse>,
    /// Where there is code in the target language, which gramlab cannot run.
    actions: Vec<Span>,
}

/// A name in `tokens { }`.
struct DeclaredToken {
    name: String,
    span: Span,
}

/// A command that enters a mode.
struct ModeUse {
    mode: ModeId,
    span: Span,
}

impl<'a> AntlrReader<'a> {
    pub fn new(builder: &'a mut Builder) -> Self {
        Self {
            builder,
            file: FileId::default(),
            kind: RuleKind::Syntax,
            case: Case::Sensitive,
            with_parameters: FxHashSet::default(),
            declared_tokens: Vec::new(),
            declared_modes: FxHashSet::from_iter([ModeId::default()]),
            mode_uses: Vec::new(),
            actions: Vec::new(),
        }
    }

    fn span_of(&self, pair: &Pair<'_>) -> Span {
        span_in(pair, self.file)
    }

    fn is_in_parser_rule(&self) -> bool {
        self.kind == RuleKind::Syntax
    }

    /// Remembers which of a file's rules take arguments.
    pub fn note_parameters(&mut self, file: &Pair<'_>) {
        for rule in children(file, Rule::rule) {
            if child(&rule, Rule::parameters).is_some() {
                self.with_parameters.extend(names_in(&rule));
            }
        }
    }

    /// Reads a file whose rules have this `case`, unless they say otherwise.
    pub fn read_file(&mut self, file: &Pair<'_>, id: FileId, case: Case) {
        self.file = id;
        let mut mode = ModeId::default();
        for statement in file.clone().into_inner() {
            let span = self.span_of(&statement);
            match statement.as_rule() {
                Rule::tokens => self.read_tokens(&statement),
                Rule::options if case == Case::Insensitive => self.builder.add_statement(span),
                Rule::channels => self.builder.lexer.channels.extend(names_in(&statement)),
                Rule::named_action => self.actions.push(span),
                Rule::mode => mode = self.read_mode(&statement).unwrap_or(mode),
                Rule::rule => self.read_rule(&statement, mode, case),
                _ => {}
            }
        }
    }

    fn read_tokens(&mut self, list: &Pair<'_>) {
        for name in children(list, Rule::name) {
            self.declared_tokens.push(DeclaredToken {
                name: name.as_str().to_owned(),
                span: self.span_of(&name),
            });
        }
        self.builder.add_statement(self.span_of(list));
    }

    fn read_mode(&mut self, statement: &Pair<'_>) -> Option<ModeId> {
        let mode = self.mode_named(child(statement, Rule::name)?.as_str());
        self.declared_modes.insert(mode);
        self.builder.add_statement(self.span_of(statement));
        Some(mode)
    }

    /// The mode of this name or number. A command may name one before it is declared.
    fn mode_named(&mut self, name: &str) -> ModeId {
        let modes = &mut self.builder.lexer.modes;
        let by_name = modes.iter().position(|mode| mode == name);
        let by_number = name.parse().ok().filter(|number| *number < modes.len());
        if let Some(index) = by_name.or(by_number) {
            return ModeId::at(index);
        }
        modes.push(name.to_owned());
        ModeId::at(modes.len() - 1)
    }

    fn read_rule(&mut self, pair: &Pair<'_>, mode: ModeId, file_case: Case) {
        let Some(head) = child(pair, Rule::name) else {
            return;
        };
        let name = head.as_str();
        if self.is_overridden(name) {
            return;
        }
        self.kind = rule_kind(pair, name, mode);
        self.case = case_of(pair, file_case);
        if !self.is_in_parser_rule() {
            self.builder.lexer.case = file_case;
        }
        for part in pair.clone().into_inner() {
            if matches!(part.as_rule(), Rule::named_action | Rule::action) {
                self.actions.push(self.span_of(&part));
            }
        }
        let mut alternatives = self.choice(pair);
        let written = children(pair, Rule::alternative);
        for (alternative, written) in alternatives.iter_mut().zip(written) {
            alternative.commands = self.commands(&written);
        }
        let span = self.span_up_to_semicolon(pair);
        self.builder.add_statement(span);
        self.builder.define(grammar::Rule {
            name: name.to_owned(),
            kind: self.kind,
            alternatives,
            case: self.case,
            layer: grammar::Layer::Phrase,
            prominence: grammar::Prominence::Own,
            name_span: self.span_of(&head),
            span,
        });
    }

    /// Whether a file that was read before this one has a rule of this name.
    fn is_overridden(&self, name: &str) -> bool {
        let first = self.builder.definition(name);
        first.is_some_and(|first| first.span.file != self.file)
    }

    /// The span of a rule without its `catch` and `finally`, and without the comments after it.
    fn span_up_to_semicolon(&self, rule: &Pair<'_>) -> Span {
        let whole = self.span_of(rule);
        match child(rule, Rule::semicolon) {
            Some(semicolon) => whole.to(self.span_of(&semicolon)),
            None => whole,
        }
    }

    /// Does what has to wait until all files are read.
    pub fn finish(mut self) {
        for token in &self.declared_tokens {
            if self.builder.definition(&token.name).is_none() {
                self.builder.declare_token(&token.name, token.span);
            }
        }
        self.report_undeclared_modes();
        self.warn_of_actions();
    }

    fn report_undeclared_modes(&mut self) {
        for ModeUse { mode, span } in &self.mode_uses {
            if !self.declared_modes.contains(mode) {
                let name = &self.builder.lexer.modes[mode.index()];
                let error = Diagnostic::error(format!("there is no mode `{name}`"))
                    .at(*span)
                    .help(format!("start one with `mode {name};`"));
                self.builder.report(error);
            }
        }
    }

    fn warn_of_actions(&mut self) {
        let Some(first) = self.actions.first() else {
            return;
        };
        let count = self.actions.len();
        let help =
            format!("the grammar has {count}; ANTLR's verdicts may differ where they matter");
        let warning = Diagnostic::warning("actions are skipped, and predicates count as true");
        self.builder.report(warning.at(*first).help(help));
    }
}

fn names_in<'t>(pair: &Pair<'t>) -> impl Iterator<Item = String> + use<'t> {
    children(pair, Rule::name).map(|name| name.as_str().to_owned())
}

fn rule_kind(rule: &Pair<'_>, name: &str, mode: ModeId) -> RuleKind {
    if !is_token_name(name) {
        RuleKind::Syntax
    } else if children(rule, Rule::modifier).any(|word| word.as_str() == "fragment") {
        RuleKind::Fragment
    } else {
        RuleKind::Token(mode)
    }
}
