//! The rules of one file, from pairs to the model.

use rustc_hash::FxHashSet;

use super::options::case_of;
use super::{Pair, Rule, escapes};
use crate::grammar::{
    self, Alternative, Assoc, Case, CharSet, Command, Expr, ExprKind, Greed, ModeId, Repeat,
    RuleKind,
};
use crate::notation::builder::{Builder, IfUndefined};
use crate::notation::syntax::{children, inside, span_of};
use crate::source::{Assumption, Diagnostic, FileId, Span};

pub(super) struct Reader<'a> {
    pub builder: &'a mut Builder,
    file: FileId,
    /// The kind and case of the rule being read.
    kind: RuleKind,
    case: Case,
    /// The rules that take arguments, so that brackets after their names are not sets.
    with_parameters: FxHashSet<String>,
    declared_tokens: Vec<(String, Span)>,
    declared_modes: FxHashSet<ModeId>,
    used_modes: Vec<(ModeId, Span)>,
    actions: Vec<Span>,
}

impl<'a> Reader<'a> {
    pub fn new(builder: &'a mut Builder) -> Self {
        Self {
            builder,
            file: FileId::default(),
            kind: RuleKind::Syntax,
            case: Case::Sensitive,
            with_parameters: FxHashSet::default(),
            declared_tokens: Vec::new(),
            declared_modes: FxHashSet::from_iter([ModeId::default()]),
            used_modes: Vec::new(),
            actions: Vec::new(),
        }
    }

    /// Remembers which of a file's rules take arguments.
    pub fn note_parameters(&mut self, file: &Pair<'_>) {
        for rule in children(file, Rule::rule) {
            if children(&rule, Rule::parameters).next().is_some() {
                let names = children(&rule, Rule::name).map(|name| name.as_str().to_owned());
                self.with_parameters.extend(names);
            }
        }
    }

    pub fn file(&mut self, file: &Pair<'_>, id: FileId, case: Case) {
        self.file = id;
        let mut mode = ModeId::default();
        for part in file.clone().into_inner() {
            let mut names = children(&part, Rule::name)
                .map(|name| (name.as_str().to_owned(), span_of(&name, id)));
            match part.as_rule() {
                Rule::tokens => {
                    self.declared_tokens.extend(names);
                    self.builder.add_statement(span_of(&part, id));
                }
                Rule::options if case == Case::Insensitive => {
                    self.builder.add_statement(span_of(&part, id))
                }
                Rule::channels => self
                    .builder
                    .lexer
                    .channels
                    .extend(names.map(|(name, _)| name)),
                Rule::named_action => self.actions.push(span_of(&part, id)),
                Rule::mode => {
                    mode = names.next().map_or(mode, |(name, _)| self.mode(&name));
                    self.declared_modes.insert(mode);
                    self.builder.add_statement(span_of(&part, id));
                }
                Rule::rule => {
                    names.for_each(|(name, span)| self.rule(&part, name, span, mode, case))
                }
                _ => {}
            }
        }
    }

    /// Reports what only shows once all files are read.
    pub fn finish(self) {
        for (name, span) in &self.declared_tokens {
            if self.builder.definition(name).is_none() {
                self.builder.declare_token(name, *span);
            }
        }
        for (mode, span) in self
            .used_modes
            .iter()
            .filter(|(mode, _)| !self.declared_modes.contains(mode))
        {
            let name = self.builder.lexer.modes[mode.index()].clone();
            let error = Diagnostic::error(format!("there is no mode `{name}`")).at(*span);
            self.builder
                .report(error.help(format!("start one with `mode {name};`")));
        }
        if let Some(first) = self.actions.first() {
            let warning =
                Diagnostic::warning("actions are skipped, and predicates count as true").at(*first);
            let count = self.actions.len();
            self.builder.report(warning.help(format!(
                "the grammar has {count}; ANTLR's verdicts may differ where they matter"
            )));
        }
    }

    fn mode(&mut self, name: &str) -> ModeId {
        let modes = &mut self.builder.lexer.modes;
        let known = modes
            .iter()
            .position(|mode| mode == name)
            .or(name.parse().ok().filter(|at| *at < modes.len()));
        ModeId::at(known.unwrap_or_else(|| {
            modes.push(name.to_owned());
            modes.len() - 1
        }))
    }

    fn rule(&mut self, pair: &Pair<'_>, name: String, name_span: Span, mode: ModeId, case: Case) {
        let is_overridden = self
            .builder
            .definition(&name)
            .is_some_and(|first| first.span.file != self.file);
        if is_overridden {
            return;
        }
        self.case = case_of(pair, case);
        if name.starts_with(char::is_uppercase) {
            self.builder.lexer.case = case;
        }
        self.kind = match children(pair, Rule::modifier).any(|word| word.as_str() == "fragment") {
            _ if !name.starts_with(char::is_uppercase) => RuleKind::Syntax,
            true => RuleKind::Fragment,
            false => RuleKind::Token(mode),
        };
        let code = pair
            .clone()
            .into_inner()
            .filter(|part| matches!(part.as_rule(), Rule::named_action | Rule::action));
        self.actions
            .extend(code.map(|action| span_of(&action, name_span.file)));
        let mut alternatives = self.choice(pair);
        for (alternative, written) in alternatives
            .iter_mut()
            .zip(children(pair, Rule::alternative))
        {
            let commands = children(&written, Rule::commands).flat_map(Pair::into_inner);
            alternative.commands = commands
                .filter_map(|command| self.command(command))
                .collect();
        }
        let whole = span_of(pair, self.file);
        let span = children(pair, Rule::semicolon)
            .next()
            .map_or(whole, |end| whole.to(span_of(&end, self.file)));
        self.builder.add_statement(span);
        self.builder.define(grammar::Rule {
            name,
            kind: self.kind,
            alternatives,
            case: self.case,
            name_span,
            span,
        });
    }

    fn command(&mut self, pair: Pair<'_>) -> Option<Command> {
        let span = span_of(&pair, self.file);
        if self.kind == RuleKind::Syntax {
            let error = Diagnostic::error("only a lexer rule can have a command").at(span);
            self.builder
                .report(error.help("start the rule's name with a capital letter"));
            return None;
        }
        let mut parts = pair.into_inner().map(|part| part.as_str());
        let (name, value) = (parts.next()?.to_ascii_lowercase(), parts.next());
        Some(match (name.as_str(), value) {
            ("skip", None) => Command::Skip,
            ("more", None) => Command::More,
            ("popmode", None) => Command::PopMode,
            ("type", Some("EOF")) => Command::End,
            ("type", Some(token)) => Command::Type(self.builder.name_of(
                token,
                span,
                IfUndefined::TokenWithoutText,
            )),
            ("channel", Some("0" | "DEFAULT_TOKEN_CHANNEL")) => Command::Show,
            ("channel", Some(_)) => Command::Hide,
            ("mode" | "pushmode", Some(mode)) => {
                let mode = self.mode(mode);
                self.used_modes.push((mode, span));
                if name == "mode" {
                    Command::Mode(mode)
                } else {
                    Command::PushMode(mode)
                }
            }
            _ => {
                let help = "use skip, more, popMode, type(T), channel(C), mode(M) or pushMode(M)";
                self.builder.report(
                    Diagnostic::error("this is not a lexer command")
                        .at(span)
                        .help(help),
                );
                return None;
            }
        })
    }

    fn choice(&mut self, pair: &Pair<'_>) -> Vec<Alternative> {
        children(pair, Rule::alternative)
            .map(|alternative| self.alternative(&alternative))
            .collect()
    }

    fn alternative(&mut self, pair: &Pair<'_>) -> Alternative {
        let mut items: Vec<Expr> = Vec::new();
        let mut awaits_arguments = false;
        for element in children(pair, Rule::element) {
            let Some(atom) = element
                .clone()
                .into_inner()
                .find(|part| part.as_rule() != Rule::label)
            else {
                continue;
            };
            let suffix = children(&element, Rule::suffix).next();
            let takes_arguments = suffix.is_none() && self.with_parameters.contains(atom.as_str());
            let item = match atom.as_rule() {
                Rule::action => {
                    self.actions.push(span_of(&atom, self.file));
                    None
                }
                Rule::set if awaits_arguments => items.pop(),
                _ => Some(self.atom(&atom)),
            };
            awaits_arguments = takes_arguments;
            items.extend(item.map(|item| match suffix {
                Some(suffix) => repeated(item, &suffix, self.file),
                None => item,
            }));
        }
        let written = span_of(pair, self.file);
        let span = items.first().zip(items.last()).map_or(
            Span {
                end: written.start,
                ..written
            },
            |(a, z)| a.span.to(z.span),
        );
        let mut settings = children(pair, Rule::settings).flat_map(Pair::into_inner);
        let is_right = settings.any(|setting| {
            setting
                .into_inner()
                .map(|part| part.as_str())
                .eq(["assoc", "right"])
        });
        Alternative {
            assoc: if is_right { Assoc::Right } else { Assoc::Left },
            ..Alternative::new(items, span)
        }
    }

    fn atom(&mut self, pair: &Pair<'_>) -> Expr {
        let span = span_of(pair, self.file);
        let in_parser = self.kind == RuleKind::Syntax;
        let kind = match pair.as_rule() {
            Rule::name | Rule::call => {
                Ok(self.reference(pair.as_str().split('[').next().unwrap_or(""), span))
            }
            Rule::group => {
                if let Some(misplaced) = children(pair, Rule::alternative)
                    .find_map(|a| children(&a, Rule::commands).next())
                {
                    let error = Diagnostic::error("a command cannot stand inside brackets")
                        .at(span_of(&misplaced, self.file));
                    self.builder
                        .report(error.help("move it to the end of the rule"));
                }
                Ok(ExprKind::Group(self.choice(pair)))
            }
            Rule::literal => {
                escapes::literal(inside(pair.as_str()), span, self.builder).map(|points| {
                    // Text never holds a lone surrogate, so a literal with one matches nothing.
                    let text: Option<String> = points.into_iter().map(char::from_u32).collect();
                    text.map_or(ExprKind::Group(Vec::new()), ExprKind::Literal)
                })
            }
            Rule::any if in_parser => Ok(ExprKind::AnyTokenBut(Vec::new())),
            Rule::any => Ok(ExprKind::Set(CharSet::any())),
            Rule::not if in_parser => self.barred_tokens(pair),
            _ => {
                if in_parser {
                    let note =
                        Diagnostic::note("a character set in a parser rule matches one character");
                    self.builder.assume(
                        Assumption::SetInParserRule,
                        note.at(span)
                            .help("ANTLR itself allows sets only in lexer rules"),
                    );
                }
                self.set(pair).map(ExprKind::Set)
            }
        };
        kind.map_or_else(
            |error| self.builder.invalid(error),
            |kind| Expr::new(kind, span),
        )
    }

    fn reference(&mut self, name: &str, span: Span) -> ExprKind {
        let (is_token, in_parser) = (
            name.starts_with(char::is_uppercase),
            self.kind == RuleKind::Syntax,
        );
        if name == "EOF" {
            return ExprKind::Eof;
        }
        if !is_token && !in_parser {
            let error =
                Diagnostic::error(format!("a lexer rule cannot use the parser rule `{name}`"))
                    .at(span);
            self.builder.report(error.help(
                "the names of lexer rules start with a capital letter, and parser rules' do not",
            ));
        }
        let if_undefined = if is_token && in_parser {
            IfUndefined::TokenWithoutText
        } else {
            IfUndefined::Error
        };
        ExprKind::Rule(self.builder.name_of(name, span, if_undefined))
    }

    /// What `~` applies to: one thing, or a group of single things.
    fn members<'t>(&self, not: &Pair<'t>) -> Result<Vec<Pair<'t>>, Diagnostic> {
        let (mut open, mut members): (Vec<_>, _) = (not.clone().into_inner().collect(), Vec::new());
        while let Some(pair) = open.pop() {
            match pair.as_rule() {
                Rule::group | Rule::element => open.extend(pair.into_inner().rev()),
                Rule::alternative if children(&pair, Rule::element).count() == 1 => {
                    open.extend(pair.into_inner())
                }
                Rule::name | Rule::literal | Rule::range | Rule::set => members.push(pair),
                Rule::bar | Rule::close | Rule::settings => {}
                _ => return Err(self.not_single(&pair)),
            }
        }
        Ok(members)
    }

    fn not_single(&self, pair: &Pair<'_>) -> Diagnostic {
        let (unit, example) = if self.kind == RuleKind::Syntax {
            ("token", "~(A | ';')")
        } else {
            ("character", "~('a' | [0-9])")
        };
        let error = Diagnostic::error(format!("only single {unit}s can stand in a set or a range"));
        error
            .at(span_of(pair, self.file))
            .help(format!("write them out, as in {example}"))
    }

    fn barred_tokens(&mut self, not: &Pair<'_>) -> Result<ExprKind, Diagnostic> {
        let members = self.members(not)?;
        match members
            .iter()
            .find(|member| member.as_str().starts_with(char::is_lowercase))
        {
            Some(rule) => Err(self.not_single(rule)),
            None => Ok(ExprKind::AnyTokenBut(
                members.iter().map(|member| self.atom(member)).collect(),
            )),
        }
    }

    fn code_point(&mut self, literal: &Pair<'_>) -> Result<u32, Diagnostic> {
        match escapes::literal(
            inside(literal.as_str()),
            span_of(literal, self.file),
            self.builder,
        )?[..]
        {
            [point] => Ok(point),
            _ => Err(self.not_single(literal)),
        }
    }

    fn set(&mut self, pair: &Pair<'_>) -> Result<CharSet, Diagnostic> {
        let span = span_of(pair, self.file);
        match pair.as_rule() {
            Rule::set => escapes::set(inside(pair.as_str()), span, self.case, self.builder),
            Rule::not => {
                let members: Result<Vec<_>, _> = self
                    .members(pair)?
                    .iter()
                    .map(|member| self.set(member))
                    .collect();
                Ok(CharSet::new(members?.iter().flat_map(CharSet::ranges).copied()).negated())
            }
            Rule::literal => self
                .code_point(pair)
                .and_then(|point| escapes::range(point, point, self.case, span)),
            Rule::range => {
                let ends = pair
                    .clone()
                    .into_inner()
                    .map(|end| self.code_point(&end))
                    .collect::<Result<Vec<_>, _>>()?;
                escapes::range(ends[0], ends[ends.len() - 1], self.case, span)
            }
            _ => Err(self.not_single(pair)),
        }
    }
}

fn repeated(item: Expr, suffix: &Pair<'_>, file: FileId) -> Expr {
    let text = suffix.as_str();
    let repeat = match text.as_bytes().first() {
        Some(b'*') => Repeat::Star,
        Some(b'+') => Repeat::Plus,
        _ => Repeat::Optional,
    };
    let greed = if text.len() > 1 {
        Greed::Lazy
    } else {
        Greed::Greedy
    };
    let span = item.span.to(span_of(suffix, file));
    Expr::new(ExprKind::Repeat(Box::new(item), repeat, greed), span)
}
