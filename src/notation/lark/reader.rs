//! Gives the builder a rule for each of Lark's rules, and one for each terminal that they use.
//!
//! A terminal that is only a part of others lives on in their regexes, and gets no rule.

use std::mem;
use std::ops::RangeInclusive;

use rustc_hash::FxHashSet;

use super::definitions::{Definitions, EntryId, NameTable, Origin};
use super::imports::{self, Gathered};
use super::joining::{Joined, Joiner};
use super::syntax::{Choice, Definition, Form, Item, Name, is_terminal};
use super::templates::{Argument, Arguments, Instances, wrong_count};
use super::terminals::Patterns;
use super::{START, priorities};
use crate::grammar::{Alternative, Expr, ExprKind, Layer, Prominence, Rule, RuleKind};
use crate::notation::assemble::bracketed;
use crate::notation::counts::{Count, Repeater};
use crate::notation::{Builder, Resolver};
use crate::source::{Diagnostic, DiagnosticKind, Limit, Span};

/// A long name or string counts as one more symbol for this many bytes, as each copy takes memory.
const BYTES_PER_SYMBOL: usize = 32;

/// A wide count is written out in binary, which never takes more copies of its item than this.
const MOST_COPIES: u32 = 600;

type Made<T> = Result<T, Diagnostic>;

struct LarkReader<'a> {
    builder: &'a mut Builder,
    definitions: &'a Definitions,
    scope: &'a NameTable,
    joiner: Joiner<'a>,
    patterns: Patterns,
    instances: Instances,
    repeater: Repeater,
    /// The definitions that a rule or an `%ignore` names.
    used: FxHashSet<EntryId>,
    /// How many expressions have been made. Templates and counts multiply those that are written.
    symbols: usize,
}

pub fn read(builder: &mut Builder, resolver: &dyn Resolver) -> Made<()> {
    let Gathered {
        mut definitions,
        scope,
        ignored,
    } = imports::gather(builder, resolver)?;
    for diagnostic in mem::take(&mut definitions.diagnostics) {
        builder.report(diagnostic);
    }
    let mut ids: Vec<EntryId> = scope.values().chain(&ignored).copied().collect();
    ids.sort_by_key(|id| (definitions.entries[*id].origin != Origin::Opened, *id));
    ids.dedup();
    let (terminals, rules): (Vec<EntryId>, Vec<EntryId>) = ids
        .iter()
        .partition(|id| is_terminal(&definitions.get(**id).name.text));
    let mut reader = LarkReader {
        builder,
        definitions: &definitions,
        scope: &scope,
        joiner: Joiner::new(&definitions),
        patterns: Patterns::default(),
        instances: Instances::default(),
        repeater: Repeater::default(),
        used: ignored.iter().copied().collect(),
        symbols: 0,
    };
    reader.add_rules(&rules)?;
    reader.add_terminals(&terminals)?;
    reader.add_ignored(&ignored)?;
    reader.note_priorities(&ids);
    if let Some(span) = builder.definition(START).map(|rule| rule.name_span) {
        builder.declare_start(START, span);
    }
    Ok(())
}

/// A rule that stands where `definition` does.
fn rule_of(name: &str, definition: &Definition, alternatives: Vec<Alternative>) -> Rule {
    let prominence = if name.starts_with('_') {
        Prominence::Inlined
    } else {
        Prominence::Own
    };
    Rule {
        prominence,
        name_span: definition.name.span,
        span: definition.span,
        ..Rule::new(name, RuleKind::Syntax, alternatives)
    }
}

impl LarkReader<'_> {
    /// A name that is only declared gets no rule, so the builder takes it for a token.
    fn add_rules(&mut self, rules: &[EntryId]) -> Made<()> {
        for id in rules {
            let entry = &self.definitions.entries[*id];
            let definition = &entry.definition;
            if definition.parameters.is_empty() && entry.origin != Origin::Declared {
                self.add_rule(&definition.name.text, definition, &Arguments::default())?;
            }
        }
        while let Some(instance) = self.instances.waiting.pop_front() {
            let template = self.definitions.get(instance.template);
            self.add_rule(&instance.name, template, &instance.arguments)?;
        }
        Ok(())
    }

    fn add_rule(&mut self, name: &str, definition: &Definition, arguments: &Arguments) -> Made<()> {
        let alternatives = self.alternatives(&definition.body, arguments)?;
        self.builder.define(rule_of(name, definition, alternatives));
        Ok(())
    }

    fn add_terminals(&mut self, terminals: &[EntryId]) -> Made<()> {
        let entries = &self.definitions.entries;
        let parts: FxHashSet<&EntryId> =
            entries.iter().flat_map(|own| own.parts.values()).collect();
        for id in terminals {
            let entry = &entries[*id];
            let is_used = self.used.contains(id);
            let is_spare = entry.origin == Origin::Opened && !parts.contains(id);
            if entry.origin == Origin::Declared || !(is_used || is_spare) {
                continue;
            }
            match self.add_terminal(*id) {
                // Lark, too, does not mind a bad terminal that nothing uses.
                Err(error) if !is_used && error.kind == DiagnosticKind::General => {
                    let name = &entry.definition.name;
                    let message = format!(
                        "`{}` is not used, and is left out: {}",
                        name.text, error.message
                    );
                    let warning = Diagnostic::warning(message);
                    self.builder
                        .report(warning.at(error.span.unwrap_or(name.span)));
                }
                outcome => outcome?,
            }
        }
        Ok(())
    }

    fn add_terminal(&mut self, id: EntryId) -> Made<()> {
        let definition = self.definitions.get(id);
        let joined = self.joiner.terminal(id, definition.name.span)?;
        let expr = self.patterns.expr(joined, definition.body.span)?;
        if self.used.contains(&id) {
            self.warn_if_empty(&expr);
        }
        let rule = rule_of(
            &definition.name.text,
            definition,
            vec![Alternative::of(expr)],
        );
        self.builder.define(Rule {
            layer: Layer::Lexeme,
            ..rule
        });
        Ok(())
    }

    fn warn_if_empty(&mut self, terminal: &Expr) {
        if matches!(&terminal.kind, ExprKind::Pattern(pattern) if pattern.may_be_empty()) {
            let warning =
                Diagnostic::warning("Lark refuses a terminal that can match the empty text")
                    .at(terminal.span)
                    .help("let it take one character at least, and put `?` where it is used");
            self.builder.report(warning);
        }
    }

    fn add_ignored(&mut self, ignored: &[EntryId]) -> Made<()> {
        for id in ignored {
            let name = &self.definitions.get(*id).name;
            // This fails for a terminal that is only declared.
            self.joiner.terminal(*id, name.span)?;
            self.builder.declare_skipped(&name.text);
        }
        Ok(())
    }

    fn note_priorities(&mut self, ids: &[EntryId]) {
        let mut definitions = ids.iter().map(|id| self.definitions.get(*id));
        if let Some(first) = definitions.find(|definition| definition.priority != 0) {
            let message = "a priority only moves the alternatives that name its rule or terminal";
            let help = "a text with several trees may have another first one in Lark";
            self.builder
                .report(Diagnostic::note(message).at(first.name.span).help(help));
        }
    }

    fn alternatives(&mut self, choice: &Choice, arguments: &Arguments) -> Made<Vec<Alternative>> {
        let priority = |name: &str| {
            let name = match arguments.get(name) {
                Some(Argument::Name(given)) => &given.text,
                _ => name,
            };
            self.scope
                .get(name)
                .map_or(0, |id| self.definitions.get(*id).priority)
        };
        let mut alternatives = Vec::new();
        for sequence in priorities::in_order(choice, &priority) {
            self.count(1, sequence.span)?;
            let items = sequence.items.iter().map(|item| self.expr(item, arguments));
            alternatives.push(Alternative::new(items.collect::<Made<_>>()?, sequence.span));
        }
        Ok(alternatives)
    }

    fn count(&mut self, symbols: usize, place: Span) -> Made<()> {
        self.symbols = self.symbols.saturating_add(symbols);
        let size = Limit::GrammarSymbols.check(self.symbols);
        size.map_err(|stop| Diagnostic::from(stop).at(place))
    }

    fn expr(&mut self, item: &Item, arguments: &Arguments) -> Made<Expr> {
        let span = item.span;
        self.count(1, span)?;
        Ok(match &item.form {
            Form::Group(choice) => bracketed(self.alternatives(choice, arguments)?, span),
            Form::Repeated(item, repeat) => self.expr(item, arguments)?.repeated(*repeat, span),
            Form::Counted { item, least, most } => {
                self.counted(item, *least..=most.unwrap_or(*least), arguments, span)?
            }
            _ => match self.value(item, arguments)? {
                Argument::Name(name) => self.reference(&name)?,
                Argument::Terminal(expr, _) => expr,
            },
        })
    }

    fn counted(
        &mut self,
        item: &Item,
        rounds: RangeInclusive<u32>,
        arguments: &Arguments,
        span: Span,
    ) -> Made<Expr> {
        let before = self.symbols;
        let round = self.expr(item, arguments)?;
        let more_copies = (rounds.end() - rounds.start()).min(MOST_COPIES);
        self.count((self.symbols - before) * more_copies as usize, span)?;
        let count = Count {
            least: (*rounds.start()).into(),
            most: Some((*rounds.end()).into()),
        };
        let repeated = self.repeater.repeated(round, count, span);
        repeated.map_err(|stop| Diagnostic::from(stop).at(span))
    }

    /// An item with no brackets and no suffix, as a template can be given it.
    fn value(&mut self, item: &Item, arguments: &Arguments) -> Made<Argument> {
        let span = item.span;
        self.count(span.range().len() / BYTES_PER_SYMBOL, span)?;
        let text = match &item.form {
            Form::Name(name) => match arguments.get(name) {
                Some(argument) => return Ok(argument.clone()),
                None => name.clone(),
            },
            Form::Instance(template, given) => self.instance(template, given, arguments)?,
            _ => {
                let expr = self.patterns.expr(Joined::of_leaf(item)?, span)?;
                self.warn_if_empty(&expr);
                let written = self.builder.sources.slice(span).to_owned();
                return Ok(Argument::Terminal(expr, written));
            }
        };
        Ok(Argument::Name(Name { text, span }))
    }

    /// The name of the rule that `template` makes with the arguments `given`.
    fn instance(&mut self, template: &Name, given: &[Item], arguments: &Arguments) -> Made<String> {
        let template = match arguments.get(&template.text) {
            Some(Argument::Name(passed)) => passed,
            _ => template,
        };
        let Some(id) = self.scope.get(&template.text) else {
            let error =
                Diagnostic::error(format!("the template `{}` is not defined", template.text));
            return Err(error.of_kind(DiagnosticKind::Undefined).at(template.span));
        };
        self.count(given.len(), template.span)?;
        let values = given.iter().map(|item| self.value(item, arguments));
        let values = values.collect::<Made<_>>()?;
        self.instances
            .name_for(template, *id, self.definitions.get(*id), values)
    }

    fn reference(&mut self, name: &Name) -> Made<Expr> {
        if let Some(id) = self.scope.get(&name.text) {
            let definition = self.definitions.get(*id);
            if !definition.parameters.is_empty() {
                return Err(wrong_count(name, definition, 0));
            }
            self.used.insert(*id);
        }
        Ok(self.builder.reference(&name.text, name.span))
    }
}
