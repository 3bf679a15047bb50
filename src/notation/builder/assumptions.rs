//! What is assumed of a file where it is silent, and how the user is told.

use itertools::Itertools;
use rustc_hash::{FxHashMap, FxHashSet};

use super::names::renaming;
use super::{Builder, IfUndefined};
use crate::grammar::{Alternative, DefaultPool, Expr, Layer, Rule, RuleId, RuleKind, Whitespace};
use crate::notation::directives;
use crate::notation::habit::{Habit, Switch, Switches};
use crate::notation::tokens::{self, AssumedTokens, Declarations, Use, UseKind};
use crate::source::words::listed;
use crate::source::{Assumption, Diagnostic, DiagnosticKind, Fix, Span};

/// The user's word on how to read a file, and what has been decided so far.
#[derive(Default)]
pub struct Assumptions {
    pub switches: Switches,
    /// Whether spaces are skipped, if the user has said.
    pub whitespace: Option<Whitespace>,
    pub declarations: Declarations,
    /// Whether the reader leaves it to the rules to show that a grammar is about tokens.
    pub infers_spaces: bool,
    /// Each habit that mattered in this file, in the order of its first use.
    pub decided: Vec<Switch>,
    /// The habits of which the user has been told that they could be otherwise.
    pub doubted: Vec<Habit>,
    pub(super) start: Option<(String, Span)>,
    pub(super) pools: Vec<DefaultPool>,
    pub(super) supplied_tokens: Vec<RuleId>,
    pub(super) tokens: AssumedTokens,
    /// The rules that stand for a whole token, and not for one character.
    pub(super) token_rules: Vec<RuleId>,
    prose: FxHashSet<String>,
}

impl Builder {
    /// Whether the file has `habit`: as the user says, or else as `is_likely` does.
    pub fn decide(&mut self, habit: Habit, is_likely: bool) -> bool {
        let assumptions = &mut self.assumptions;
        let is_on = assumptions
            .switches
            .get(&habit)
            .copied()
            .unwrap_or(is_likely);
        if assumptions
            .decided
            .iter()
            .all(|switch| switch.habit != habit)
        {
            assumptions.decided.push(Switch { habit, is_on });
        }
        is_on
    }

    pub fn is_switched(&self, habit: Habit) -> bool {
        self.assumptions.switches.contains_key(&habit)
    }

    /// Reports that `habit` could have been decided otherwise, unless the user has decided it.
    /// The diagnostic's help, if it has any, says how to settle that in the file.
    pub fn doubt(&mut self, habit: Habit, assumption: Assumption, diagnostic: Diagnostic) {
        self.doubt_of("", habit, assumption, diagnostic);
    }

    /// Reports a doubt where it is first had of `symbol`.
    pub fn doubt_of(
        &mut self,
        symbol: &str,
        habit: Habit,
        assumption: Assumption,
        diagnostic: Diagnostic,
    ) {
        if self.is_switched(habit) {
            return;
        }
        if !self.assumptions.doubted.contains(&habit) {
            self.assumptions.doubted.push(habit);
        }
        let [on, off] = [true, false].map(|is_on| Switch { habit, is_on });
        let in_file = diagnostic.help.as_deref();
        let in_file = in_file.unwrap_or("quote the terminals to settle it");
        let help = format!("{in_file}, or say `--assume {on}` or `--assume {off}`");
        // The likelier fix is the one that changes how the file is read.
        let is_on = self.assumptions.decided.contains(&on);
        let other = Switch {
            habit,
            is_on: !is_on,
        };
        let diagnostic = diagnostic
            .help(help)
            .fix(Fix::Assume(other.to_string()))
            .fix(Fix::Assume(other.opposite().to_string()));
        self.assume_of(&format!("{on} {symbol}"), assumption, diagnostic);
    }

    /// A description in place of a symbol, such as `? any letter ?`.
    pub fn prose(&mut self, text: &str, span: Span) -> Expr {
        let name = text.split_whitespace().collect::<Vec<_>>().join(" ");
        let name = if name.is_empty() {
            "?".to_owned()
        } else {
            name
        };
        self.assumptions.prose.insert(name.clone());
        self.reference(&name, span)
    }

    pub fn declare_start(&mut self, name: &str, span: Span) {
        self.assumptions.start = Some((name.to_owned(), span));
    }

    pub(super) fn check_start(&mut self) {
        let Some((name, span)) = self.assumptions.start.clone() else {
            return;
        };
        if !self.defined.contains_key(&name) {
            let error = Diagnostic::error(format!("the start rule `{name}` is not defined"));
            self.report(error.of_kind(DiagnosticKind::Undefined).at(span));
        }
    }

    /// Gives a rule that has been made up the values to generate, as a `@pool` lists them.
    pub fn assume_pool(&mut self, name: &str, values: String) {
        if let Some(at) = self.defined.get(name) {
            self.assumptions.pools.push(DefaultPool {
                rule: RuleId::at(*at),
                values,
                span: self.rules[*at].name_span,
            });
        }
    }

    /// Says that a rule spells a token, so that no spaces are skipped within it.
    pub fn declare_lexeme(&mut self, name: &str) {
        if let Some(at) = self.defined.get(name) {
            self.rules[*at].layer = Layer::Lexeme;
        }
    }

    /// Before names are resolved: gives a meaning to each undefined name that is a token.
    pub(super) fn assume_tokens(&mut self) {
        let type_names = self.names_of_types();
        let heads = self.heads_of_lone_names();
        let mut terminals = FxHashMap::default();
        let mut assumed: Vec<(String, Span)> = Vec::new();
        for (name, span) in self.undefined_names() {
            let kind = if self.assumptions.prose.contains(&name) {
                UseKind::Prose
            } else {
                UseKind::Name
            };
            let mut token = Use {
                name: &name,
                span,
                kind,
                names_a_type: type_names.contains(&name),
                body_of: heads.get(&name).map(String::as_str),
            };
            let is_declared = self.define_declared(&name, span);
            if is_declared || !token.is_token() {
                continue;
            }
            if token.is_keyword_of_type() {
                token.names_a_type = self.is_keyword_of_type(&name, span);
            }
            match self.customary_rule(&token) {
                Some(rule) => self.define_token(rule),
                None => {
                    terminals.insert(name.clone(), token.terminal(span));
                }
            }
            assumed.push((name, span));
        }
        self.replace_references(&terminals);
        self.report_tokens(&assumed);
    }

    /// In `type ::= integer | real` the names may be keywords, or any numbers. In capitals they
    /// leave little doubt, as a lexer has other names for the numbers.
    fn is_keyword_of_type(&mut self, name: &str, span: Span) -> bool {
        let is_keyword = self.decide(Habit::TypeKeywords, true);
        if !name.starts_with(char::is_uppercase) {
            let message = format!("`{name}` seems to name a type, so it matches only itself");
            let warning = Diagnostic::warning(message)
                .at(span)
                .help("quote it if it is a keyword");
            self.doubt(Habit::TypeKeywords, Assumption::TokenIsItself, warning);
        }
        is_keyword
    }

    /// For each name that is the whole body of a rule, the name of that rule.
    fn heads_of_lone_names(&self) -> FxHashMap<String, String> {
        let with_head = |rule: &Rule| {
            let [only] = &rule.alternatives[..] else {
                return None;
            };
            let [item] = &only.items[..] else { return None };
            let name = &self.references[item.as_rule()?.index()].name;
            Some((name.clone(), rule.name.clone()))
        };
        self.rules.iter().filter_map(with_head).collect()
    }

    /// The rule for the usual texts of a token, if it has any and the user wants them.
    fn customary_rule(&mut self, token: &Use<'_>) -> Option<Rule> {
        let usual = token.usual()?;
        let has_usual_texts = self.decide(Habit::Tokens, true);
        if !has_usual_texts {
            return None;
        }
        self.assumptions.tokens.rule(token, usual)
    }

    /// Each name that no rule defines, with its first use.
    fn undefined_names(&self) -> Vec<(String, Span)> {
        let open = self
            .references
            .iter()
            .filter(|reference| reference.if_undefined == IfUndefined::Error);
        open.filter(|reference| !self.defined.contains_key(&reference.name))
            .unique_by(|reference| &reference.name)
            .map(|reference| (reference.name.clone(), reference.span))
            .collect()
    }

    /// The names that are an alternative of a rule such as `type`, or stand before an identifier as
    /// in `INT ID`.
    pub fn names_of_types(&self) -> FxHashSet<String> {
        let name = |expr: &Expr| Some(&self.references[expr.as_rule()?.index()].name);
        let is_identifier = |name: &String| {
            tokens::words(name)
                .last()
                .is_some_and(|word| word.starts_with("id"))
        };
        let mut found = FxHashSet::default();
        for rule in &self.rules {
            let is_of_types = tokens::words(&rule.name).iter().any(|word| {
                word.starts_with("type") || word.starts_with("spec") || word.ends_with("type")
            });
            for Alternative { items, .. } in &rule.alternatives {
                if is_of_types {
                    found.extend(items.first().and_then(name).cloned());
                }
                let declared = items
                    .windows(2)
                    .filter(|pair| name(&pair[1]).is_some_and(is_identifier));
                found.extend(declared.filter_map(|pair| name(&pair[0])).cloned());
            }
        }
        found
    }

    /// Defines `name` if the user has declared it a token, and says whether they have.
    fn define_declared(&mut self, name: &str, span: Span) -> bool {
        let Some(terminal) = self.assumptions.declarations.terminal(name, span) else {
            return false;
        };
        let terminal = terminal.unwrap_or_else(|error| self.invalid(error));
        if let Some(comment) = self.assumptions.declarations.comment(name) {
            self.add_statement(comment);
        }
        let span = terminal.span;
        let rule = Rule::new(name, RuleKind::Syntax, vec![Alternative::of(terminal)]);
        self.define_token(Rule {
            layer: Layer::Lexeme,
            name_span: span,
            span,
            ..rule
        });
        true
    }

    /// Adds the rule of a token whose texts the file does not give.
    pub fn define_token(&mut self, rule: Rule) {
        let id = RuleId::at(self.rules.len());
        self.assumptions.supplied_tokens.push(id);
        if rule.layer == Layer::Lexeme {
            self.assumptions
                .token_rules
                .push(RuleId::at(self.rules.len()));
        }
        self.define(rule);
    }

    /// Puts a terminal in the place of each reference to one of these names.
    fn replace_references(&mut self, terminals: &FxHashMap<String, Expr>) {
        for rule in &mut self.rules {
            rule.rewrite(|expr| {
                let name = expr.as_rule().map(|id| &self.references[id.index()].name);
                if let Some(terminal) = name.and_then(|name| terminals.get(name)) {
                    let span = expr.span;
                    *expr = terminal.clone();
                    expr.rewrite(&mut |part| part.span = span);
                }
            });
        }
        for reference in &mut self.references {
            if terminals.contains_key(&reference.name) {
                reference.if_undefined = IfUndefined::Replaced;
            }
        }
    }

    fn report_tokens(&mut self, assumed: &[(String, Span)]) {
        let Some((first, span)) = assumed.first() else {
            return;
        };
        let names = listed(assumed.iter().map(|(name, _)| format!("`{name}`")), "and");
        let message = match assumed.len() {
            1 => format!("{names} has no rule, and is taken as a token"),
            _ => format!("{names} have no rules, and are taken as tokens"),
        };
        let slip = self.likely_slip(assumed);
        let fix = match slip {
            Some((name, rule)) => renaming(&self.references, name, rule),
            None => Fix::GiveTexts(first.clone()),
        };
        let help = match slip {
            Some((name, rule)) => format!("did you mean the rule `{rule}` for `{name}`?"),
            None => format!(
                "a token matches its own name, and a customary one its usual texts; \
                 `// @token {first} = REGEX` gives it others"
            ),
        };
        let warning = Diagnostic::warning(message)
            .of_kind(DiagnosticKind::Assumption(Assumption::NameIsToken));
        self.report(warning.at(*span).help(help).fix(fix));
    }

    /// A token whose name is close to that of a rule which nothing uses.
    fn likely_slip<'a>(&'a self, assumed: &'a [(String, Span)]) -> Option<(&'a str, &'a str)> {
        /// Each name is held against each rule, so only so many of either are.
        const MOST_COMPARED: usize = 100;
        let used: FxHashSet<&str> = self
            .references
            .iter()
            .map(|reference| reference.name.as_str())
            .collect();
        let unused = self
            .rules
            .iter()
            .skip(1)
            .map(|rule| rule.name.as_str())
            .filter(|name| !used.contains(name));
        let unused: Vec<&str> = unused.take(MOST_COMPARED).collect();
        let mut names = assumed.iter().take(MOST_COMPARED);
        names.find_map(|(name, _)| {
            Some((
                name.as_str(),
                crate::source::words::likely(name, unused.iter().copied())?,
            ))
        })
    }

    /// Takes the switches of the file's `@assume` comments, where the user has not said otherwise.
    pub fn take_switches(&mut self) {
        let mut errors = Vec::new();
        for (list, span) in directives::lines(&self.sources, "@assume") {
            for name in list.split([',', ' ']).filter(|name| !name.is_empty()) {
                match name.parse::<Switch>() {
                    Ok(Switch { habit, is_on }) => {
                        _ = self.assumptions.switches.entry(habit).or_insert(is_on)
                    }
                    Err(message) => errors.push(Diagnostic::error(message).at(span)),
                }
            }
        }
        self.diagnostics.extend(errors);
    }
}
