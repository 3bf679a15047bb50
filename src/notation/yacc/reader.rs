//! Gives a file's rules, tokens and precedence to the builder.

use std::mem;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Tool;
use super::detect::refuse_other_tools;
use super::expand::{Expansion, Instance, Meaning, PlainProduction};
use super::lexer::MadeLexer;
use super::library::LIBRARY;
use super::parser::parse;
use super::syntax::{Mention, Written, YaccFile};
use super::tokens::TokenTable;
use super::written_out::rules_text;
use crate::grammar::{Alternative, Expr, ParserKind, Rule, RuleKind, TokenName, YaccMarks};
use crate::notation::builder::Builder;
use crate::notation::habit::Habit;
use crate::notation::tokens::Declarations;
use crate::source::words::counted;
use crate::source::{Diagnostic, DiagnosticKind, Span};

pub fn read(builder: &mut Builder, text: &str, tool: Tool) -> Result<(), Diagnostic> {
    refuse_other_tools(text)?;
    let file = parse(text, tool)?;
    let declarations = mem::take(&mut builder.assumptions.declarations);
    let outcome = build(builder, &file, &declarations, tool);
    builder.assumptions.declarations = declarations;
    outcome
}

fn build(
    builder: &mut Builder,
    file: &YaccFile,
    declarations: &Declarations,
    tool: Tool,
) -> Result<(), Diagnostic> {
    let library = match tool {
        Tool::Bison => Vec::new(),
        Tool::Menhir => parse(LIBRARY, tool)?.rules,
    };
    let tokens = TokenTable::declared_in(file)?;
    check_tokens_have_no_rules(file, &tokens)?;
    let mut expansion = Expansion::new(&file.rules, &library, tokens, declarations);
    expansion.run(&file.rules)?;
    let instances = expansion.instances;
    let mut tokens = expansion.tokens;
    let kept: Vec<&Instance<'_>> = instances.iter().filter(|own| !own.is_inline).collect();
    if kept.is_empty() {
        return Ok(());
    }
    count_uses(builder, file, &kept, &mut tokens)?;
    let mut reader = Reader {
        lexer: MadeLexer::new(builder, &tokens, declarations),
        builder,
        tokens: &tokens,
        instances: &instances,
    };
    for instance in &kept {
        reader.define(instance);
    }
    reader.declare_precedence(file);
    reader.lexer.define_tokens(reader.builder, file);
    note_recovery(builder, &kept);
    builder.written_out = rules_text(&instances, &tokens);
    record_the_rest(builder, file);
    Ok(())
}

fn check_tokens_have_no_rules(file: &YaccFile, tokens: &TokenTable) -> Result<(), Diagnostic> {
    let find = |name: &str| tokens.find(&Written::Name(name.to_owned()));
    for rule in &file.rules {
        if let Some(id) = find(&rule.name) {
            return Err(
                Diagnostic::error(format!("`{}` is a token, and has a rule", rule.name))
                    .of_kind(DiagnosticKind::Duplicate)
                    .at(rule.name_span)
                    .related(tokens.get(id).span, "declared a token here"),
            );
        }
    }
    match &file.start {
        Some((name, span)) if find(name).is_some() => {
            Err(Diagnostic::error(format!("the start rule `{name}` is a token")).at(*span))
        }
        _ => Ok(()),
    }
}

/// Counts the uses of each token, and adds those that only a `%prec` names.
fn count_uses(
    builder: &mut Builder,
    file: &YaccFile,
    instances: &[&Instance<'_>],
    tokens: &mut TokenTable,
) -> Result<(), Diagnostic> {
    let heads: FxHashSet<&str> = file.rules.iter().map(|rule| rule.name.as_str()).collect();
    let productions = instances.iter().flat_map(|own| own.productions.iter());
    for production in productions.filter(|own| own.recovery().is_none()) {
        for (meaning, _) in &production.symbols {
            if let Meaning::Token(id) = meaning {
                tokens.count_use(*id);
            }
        }
        let Some(prec) = production.prec else {
            continue;
        };
        let name = prec.written.text();
        if prec.written.as_name().is_some() && heads.contains(name) {
            let message = format!("`%prec` wants a token, and `{name}` is a rule");
            return Err(Diagnostic::error(message).at(prec.span));
        }
        if tokens.find(&prec.written).is_none() {
            let message = format!("`{name}` has no precedence, so this alternative has none");
            builder.report(Diagnostic::warning(message).at(prec.span));
            tokens.add(prec);
        }
    }
    Ok(())
}

struct Reader<'a> {
    builder: &'a mut Builder,
    tokens: &'a TokenTable,
    lexer: MadeLexer<'a>,
    instances: &'a [Instance<'a>],
}

impl Reader<'_> {
    fn define(&mut self, instance: &Instance<'_>) {
        let productions = instance.productions.iter();
        let kept = productions.filter(|production| production.recovery().is_none());
        let alternatives = kept.map(|own| self.alternative(own)).collect();
        self.builder.define(Rule {
            name_span: instance.name_span,
            span: instance.span,
            ..Rule::new(&instance.name, RuleKind::Syntax, alternatives)
        });
    }

    fn alternative(&mut self, production: &PlainProduction<'_>) -> Alternative {
        let symbols = production.symbols.iter();
        let items = symbols.filter_map(|(meaning, span)| self.item(*meaning, *span));
        let mut alternative = Alternative::new(items.collect(), production.span);
        if production.prec.is_some() || !production.actions.is_empty() {
            alternative.marks = Some(Box::new(YaccMarks {
                prec: production.prec.and_then(|prec| self.token_name(prec)),
                actions: production.actions.to_vec(),
            }));
        }
        alternative
    }

    fn item(&mut self, meaning: Meaning<'_>, span: Span) -> Option<Expr> {
        match meaning {
            Meaning::Token(id) => Some(self.lexer.terminal(self.builder, id, span)),
            Meaning::Rule(at) => Some(self.builder.reference(&self.instances[at].name, span)),
            Meaning::Undefined(name) => Some(self.builder.reference(name, span)),
            Meaning::Template(_) | Meaning::Recovery => None,
        }
    }

    fn token_name(&self, mention: &Mention) -> Option<TokenName> {
        Some(self.lexer.name(self.tokens.find(&mention.written)?))
    }

    fn declare_precedence(&mut self, file: &YaccFile) {
        self.builder.precedence.needs_prec = file.needs_prec;
        self.builder.precedence.expected_conflicts = file.expected_conflicts;
        self.builder.precedence.parser = parser_kind(self.builder, file);
        let mut first_places = FxHashMap::default();
        for level in &file.levels {
            let mut names = Vec::new();
            for mention in &level.tokens {
                let token = self.tokens.find(&mention.written);
                let first = *first_places.entry(token).or_insert(mention.span);
                if first == mention.span {
                    names.extend(self.token_name(mention));
                } else {
                    self.builder.report(second_precedence(mention, first));
                }
            }
            self.builder
                .declare_level(level.grouping, names, level.span);
        }
    }
}

/// The parser that the file asks for, unless the user has said otherwise.
fn parser_kind(builder: &mut Builder, file: &YaccFile) -> ParserKind {
    if !builder.is_switched(Habit::Glr) {
        return file.parser;
    }
    match (builder.decide(Habit::Glr, false), file.parser) {
        (true, _) => ParserKind::Glr,
        (false, ParserKind::Glr) => ParserKind::Lalr,
        (false, own) => own,
    }
}

fn second_precedence(mention: &Mention, first: Span) -> Diagnostic {
    let name = mention.written.text();
    Diagnostic::error(format!("`{name}` is given a precedence twice"))
        .of_kind(DiagnosticKind::Duplicate)
        .at(mention.span)
        .related(first, "first given one here")
}

fn note_recovery(builder: &mut Builder, instances: &[&Instance<'_>]) {
    let productions = instances.iter().flat_map(|own| own.productions.iter());
    let places: Vec<Span> = productions.filter_map(PlainProduction::recovery).collect();
    if let Some(first) = places.iter().min() {
        let message = format!(
            "`error` only serves to recover from mistakes, so gramlab leaves out {} with it",
            counted(places.len(), "alternative")
        );
        builder.report(Diagnostic::note(message).at(*first));
    }
}

fn record_the_rest(builder: &mut Builder, file: &YaccFile) {
    if let Some((name, span)) = &file.start {
        builder.declare_start(name, *span);
    }
    for remark in &file.remarks {
        builder.report(remark.clone());
    }
    for span in &file.statements {
        builder.add_statement(*span);
    }
    if builder.written_out.is_none() {
        for rule in &file.rules {
            builder.add_statement(rule.span);
        }
    }
    builder.sort_statements();
    builder.asides.extend(&file.asides);
}
