//! Gathers the definitions of each name, and makes a rule of them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::departure::Departure;
use super::layout::Layout;
use super::syntax::{Concatenation, Definition, Element, ElementKind};
use super::terminals::{self, rule_case};
use super::values::syntax_error;
use super::{core_rules, lexer, page, parser};
use crate::grammar::{Alternative, Case, Expr, Rule, RuleKind};
use crate::notation::counts::Repeater;
use crate::notation::{Builder, assemble};
use crate::source::{Diagnostic, DiagnosticKind, FileId, Span, Stop};

pub fn read(builder: &mut Builder, text: &str) -> Result<(), Diagnostic> {
    let masked = page::grammar_text(builder.sources.name(FileId::default()), text);
    let layout = Layout::of(&lexer::lines_of_tokens(masked.text()));
    let definitions = definitions(&layout)?;
    let mut reader = Reader::new(builder, &definitions);
    if let Some(first) = layout.prose.first() {
        reader.depart(Departure::Prose, *first);
    }
    for definitions in by_name(&definitions) {
        reader.define(&definitions)?;
    }
    reader.define_core_rules()
}

/// Fails with the first slip of the file.
fn definitions<'t>(layout: &Layout<'t>) -> Result<Vec<Definition<'t>>, Diagnostic> {
    let parsed: Result<Vec<_>, _> = layout.statements.iter().map(parser::parse).collect();
    let only_prose = layout
        .prose
        .first()
        .filter(|_| layout.statements.is_empty());
    let Some(&line) = layout.broken.first().or(only_prose) else {
        return parsed;
    };
    match parsed {
        Err(error) if error.span < Some(line) => Err(error),
        _ => Err(syntax_error("this line is no rule", line).help(
            "a rule starts with a name and `=`, and its further lines are indented beneath that",
        )),
    }
}

/// Names are the same in any case.
fn key(name: &str) -> String {
    name.to_lowercase()
}

/// The definitions of each name, in the order of the file.
fn by_name<'d, 't>(definitions: &'d [Definition<'t>]) -> Vec<Vec<&'d Definition<'t>>> {
    let mut places = FxHashMap::default();
    let mut groups: Vec<Vec<&Definition<'_>>> = Vec::new();
    for definition in definitions {
        let place = *places.entry(key(definition.name)).or_insert(groups.len());
        if place == groups.len() {
            groups.push(Vec::new());
        }
        groups[place].push(definition);
    }
    groups
}

struct Reader<'b> {
    builder: &'b mut Builder,
    /// The one spelling of each name that has been met: that of its definition, or of its first use.
    spellings: FxHashMap<String, String>,
    /// The keys of the names that the file defines.
    defined: FxHashSet<String>,
    /// The core rules that are used and not defined, each with its first use.
    core_rules: Vec<(&'static str, Span)>,
    departed: FxHashSet<Departure>,
    repeater: Repeater,
    /// The key of the rule that is being read, and the case in which its literals match.
    own_key: String,
    own_case: Case,
}

impl<'b> Reader<'b> {
    fn new(builder: &'b mut Builder, definitions: &[Definition<'_>]) -> Self {
        let mut reader = Self {
            builder,
            spellings: FxHashMap::default(),
            defined: FxHashSet::default(),
            core_rules: Vec::new(),
            departed: FxHashSet::default(),
            repeater: Repeater::default(),
            own_key: String::new(),
            own_case: Case::Sensitive,
        };
        for definition in definitions {
            let spelling = reader.spellings.entry(key(definition.name));
            spelling.or_insert_with(|| definition.name.to_owned());
            reader.defined.insert(key(definition.name));
            reader.builder.add_statement(definition.span);
            for (departure, span) in &definition.departures {
                reader.depart(*departure, *span);
            }
        }
        reader
    }

    fn depart(&mut self, departure: Departure, span: Span) {
        let is_first = self.departed.insert(departure);
        if is_first {
            self.builder.report(departure.warning(span));
        }
    }

    /// Makes one rule of all the definitions of a name.
    fn define(&mut self, definitions: &[&Definition<'_>]) -> Result<(), Diagnostic> {
        let first = definitions[0];
        let mut kept = self.without_repeats(definitions);
        let core_name = core_rules::named(first.name);
        if core_name.is_some() {
            // As in `DIGIT = <defined in RFC 5234>`.
            kept.retain(|own| !own.sole_prose().is_some_and(|words| words.contains("RFC")));
        }
        self.own_key = key(first.name);
        self.own_case = rule_case(&kept);
        let mut alternatives = Vec::new();
        if kept.iter().all(|own| own.is_extension) {
            match core_name {
                Some(name) => alternatives = self.core_alternatives(name, first.name_span)?,
                None => self.depart(Departure::ExtensionOfNothing, first.name_span),
            }
        }
        for definition in kept {
            alternatives.extend(self.choice(&definition.alternatives)?);
        }
        self.builder.define(Rule {
            case: self.own_case,
            name_span: first.name_span,
            span: first.span,
            ..Rule::new(first.name, RuleKind::Syntax, alternatives)
        });
        Ok(())
    }

    /// A document may give a rule in its text and again in an appendix. If the two differ, that is
    /// an error.
    fn without_repeats<'d, 't>(
        &mut self,
        definitions: &[&'d Definition<'t>],
    ) -> Vec<&'d Definition<'t>> {
        let mut kept = Vec::new();
        let mut seen = FxHashSet::default();
        let mut base = None;
        for &definition in definitions {
            let written = self.builder.sources.slice(definition.span);
            let is_new = seen.insert(lexer::without_layout(written));
            if !is_new {
                self.depart(Departure::Repeated, definition.name_span);
            } else if definition.is_extension {
                kept.push(definition);
            } else if let Some(first) = base {
                self.builder.report(defined_twice(definition, first));
            } else {
                base = Some(definition.name_span);
                kept.push(definition);
            }
        }
        kept
    }

    /// One core rule may use another, which then joins the list.
    fn define_core_rules(&mut self) -> Result<(), Diagnostic> {
        self.own_case = Case::Sensitive;
        let mut done = 0;
        while let Some(&(name, span)) = self.core_rules.get(done) {
            let alternatives = self.core_alternatives(name, span)?;
            self.builder.define(Rule {
                name_span: span,
                span,
                ..Rule::new(name, RuleKind::Syntax, alternatives)
            });
            done += 1;
        }
        Ok(())
    }

    fn core_alternatives(
        &mut self,
        name: &str,
        span: Span,
    ) -> Result<Vec<Alternative>, Diagnostic> {
        self.choice(&core_rules::alternatives(name, span))
    }

    fn choice(&mut self, choice: &[Concatenation<'_>]) -> Result<Vec<Alternative>, Diagnostic> {
        let mut alternatives = Vec::new();
        for Concatenation { elements, span } in choice {
            let items: Result<_, _> = elements.iter().map(|own| self.expr(own)).collect();
            alternatives.push(Alternative::new(items?, *span));
        }
        Ok(alternatives)
    }

    fn expr(&mut self, element: &Element<'_>) -> Result<Expr, Diagnostic> {
        let span = element.span;
        let too_large = |stop: Stop| Diagnostic::from(stop).at(span);
        Ok(match &element.kind {
            ElementKind::Name(name) => self.reference(name, span),
            ElementKind::Prose(words) => self.prose(words, span),
            ElementKind::Values(set) => terminals::one_of(set, self.own_case, span),
            ElementKind::Text(text, case) => {
                let literal = self.builder.raw_literal(text, span, "`LF` or `CRLF`");
                terminals::in_case(literal, *case, self.own_case)
            }
            ElementKind::Group(choice) => match terminals::joined_values(choice) {
                Some(set) => terminals::one_of(&set, self.own_case, span),
                None => assemble::bracketed(self.choice(choice)?, span),
            },
            // What comes no time need not be defined, as in `0<pchar>`.
            ElementKind::Repetition(_, count) | ElementKind::List(_, count)
                if count.most == Some(0) =>
            {
                Expr::literal("", span)
            }
            ElementKind::Repetition(item, count) => {
                let item = self.expr(item)?;
                let repeated = self.repeater.repeated(item, *count, span);
                repeated.map_err(too_large)?
            }
            ElementKind::List(item, count) => {
                let item = self.expr(item)?;
                let listed = self.repeater.listed(item, *count, span);
                listed.map_err(too_large)?
            }
        })
    }

    fn reference(&mut self, name: &str, span: Span) -> Expr {
        let spelling = self.spellings.entry(key(name)).or_insert_with(|| {
            let Some(core_name) = core_rules::named(name) else {
                return name.to_owned();
            };
            self.core_rules.push((core_name, span));
            core_name.to_owned()
        });
        self.builder.reference(spelling, span)
    }

    fn prose(&mut self, words: &str, span: Span) -> Expr {
        if key(words) == self.own_key {
            // In `host = <host>` the token needs a name other than the rule's.
            return self.builder.prose(&format!("<{words}>"), span);
        }
        if self.defined.contains(&key(words)) || core_rules::named(words) == Some(words) {
            self.depart(Departure::BracketedName, span);
            return self.reference(words, span);
        }
        self.builder.prose(words, span)
    }
}

fn defined_twice(definition: &Definition<'_>, first: Span) -> Diagnostic {
    Diagnostic::error(format!("`{}` is defined twice", definition.name))
        .of_kind(DiagnosticKind::Duplicate)
        .at(definition.name_span)
        .related(first, "first defined here")
        .help("write `=/` to add alternatives; names that differ only in case are the same")
}
