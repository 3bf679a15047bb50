//! Pools: the values that a user or a grammar supplies for a rule, each checked against that rule.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::constraints::{POOLS, Refusal};
use crate::grammar::{Grammar, ModeId, Role, RuleId, Step, TokenType};
use crate::recognize::Recognizer;
use crate::recognize::lexer::{Effect, Lexer, Modes};
use crate::source::words::{clipped, quoted};
use crate::source::{Budget, Diagnostic, Limit, Stop};

/// A message shows this much of a value, which keeps it to about one line.
const MOST_SHOWN: usize = 60;

/// The values of `a,b,c`. A backslash makes the comma or backslash after it a part of the value.
pub fn split_values(list: &str) -> Vec<String> {
    let mut values = Vec::new();
    let mut value = String::new();
    let mut chars = list.chars().peekable();
    while let Some(c) = chars.next() {
        match c {
            ',' => values.push(std::mem::take(&mut value)),
            '\\' => {
                let escaped = chars.next_if(|next| matches!(next, ',' | '\\'));
                value.push(escaped.unwrap_or(c));
            }
            _ => value.push(c),
        }
    }
    values.push(value);
    values
        .iter()
        .map(|value| value.trim().to_owned())
        .filter(|value| !value.is_empty())
        .collect()
}

/// The inverse of [`split_values`].
pub fn join_values(values: &[String]) -> String {
    let escape = |value: &String| value.replace('\\', "\\\\").replace(',', "\\,");
    values.iter().map(escape).collect::<Vec<_>>().join(",")
}

/// The first `most` values of a range such as `1..20`, `01..12` or `a..e`, if `value` is one.
fn range_values(value: &str, most: usize) -> Option<Vec<String>> {
    let (first, last) = value.split_once("..")?;
    if let (Ok(low), Ok(high)) = (first.parse::<i64>(), last.parse::<i64>()) {
        let is_padded = first.starts_with('0');
        let width = if is_padded { first.len() } else { 0 };
        let numbers = (low..=high).take(most);
        return Some(numbers.map(|number| format!("{number:0width$}")).collect());
    }
    let letter = |text: &str| text.parse::<char>().ok().filter(|c| c.is_alphabetic());
    let letters = letter(first)?..=letter(last)?;
    Some(letters.take(most).map(String::from).collect())
}

/// The values of the pool of the rule `name`, with its ranges written out.
fn expand_ranges(name: &str, written: &[String]) -> Result<Vec<String>, Diagnostic> {
    let past_limit = Limit::PoolValues.value() as usize + 1;
    let mut values = Vec::new();
    for value in written {
        match range_values(value, past_limit) {
            Some(range) if range.is_empty() => {
                let message = format!("the range `{value}` in the pool of `{name}` runs backwards");
                return Err(Diagnostic::error(message));
            }
            Some(range) => values.extend(range),
            None => values.push(value.clone()),
        }
        Limit::PoolValues.check(values.len())?;
    }
    Ok(values)
}

#[derive(Clone, Debug, Default)]
pub struct Pool {
    /// The values, from those with the fewest tokens up.
    pub groups: Vec<ValueGroup>,
    /// The number of tokens of each value.
    members: FxHashMap<String, u32>,
    /// For a token, the lexer mode that has it.
    pub mode: ModeId,
    /// The rules that the trees of the values have nodes of.
    node_rules: BTreeSet<RuleId>,
    /// The tokens of the values. Which rules spell them is not known.
    token_rules: BTreeSet<RuleId>,
}

/// The values of a pool that have one number of tokens.
#[derive(Clone, Debug)]
pub struct ValueGroup {
    pub tokens: u32,
    pub values: Vec<String>,
}

pub type Pools = BTreeMap<RuleId, Pool>;

impl Pool {
    fn new(
        recognizer: &Recognizer,
        rule: RuleId,
        written: &[String],
        budget: &Budget,
    ) -> Result<Self, Diagnostic> {
        let grammar = &recognizer.grammar;
        let values = expand_ranges(&grammar.rule(rule).name, written)?;
        match &recognizer.lexer {
            Some(lexer) if grammar.vocabulary().named(rule).is_some() => {
                Self::of_token(recognizer, lexer, rule, values)
            }
            _ => {
                let from_rule = Recognizer::new(grammar.clone(), rule, budget)?;
                Self::of_rule(&from_rule, rule, values, budget)
            }
        }
    }

    /// The pool of those among `values` that `rule` matches.
    pub(super) fn of_matches(
        recognizer: &Recognizer,
        rule: RuleId,
        mut values: Vec<String>,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let grammar = &recognizer.grammar;
        let pool = match &recognizer.lexer {
            Some(lexer) if grammar.vocabulary().named(rule).is_some() => {
                values.retain(|value| is_token(recognizer, lexer, rule, value));
                Self::of_token(recognizer, lexer, rule, values)
            }
            _ => Recognizer::new(grammar.clone(), rule, budget).and_then(|from_rule| {
                values.retain(|value| from_rule.accepts(value, budget) == Ok(true));
                Self::of_rule(&from_rule, rule, values, budget)
            }),
        };
        budget.poll()?;
        Ok(pool.unwrap_or_default())
    }

    /// The lexer must read each value as the token `rule`.
    fn of_token(
        recognizer: &Recognizer,
        lexer: &Lexer,
        rule: RuleId,
        values: Vec<String>,
    ) -> Result<Self, Diagnostic> {
        let mut pool = Self::default();
        for value in values {
            pool.mode = mode_of(recognizer, lexer, rule, &value)
                .map_err(|why| mismatch(&recognizer.grammar, rule, &value).help(why))?;
            pool.token_rules.insert(rule);
            pool.add(value, 1);
        }
        Ok(pool)
    }

    /// Each value must parse as `rule`, which `recognizer` starts from.
    fn of_rule(
        recognizer: &Recognizer,
        rule: RuleId,
        values: Vec<String>,
        budget: &Budget,
    ) -> Result<Self, Diagnostic> {
        let mut pool = Self::default();
        for value in values {
            let parse = recognizer.parse(&value, budget)?.map_err(|rejection| {
                mismatch(&recognizer.grammar, rule, &value).help(rejection.diagnostic().summary())
            })?;
            pool.add_rules_of(recognizer, &parse.derivation(recognizer, 0)?);
            let tokens = match recognizer.lexer {
                Some(_) => parse.tokens().len() as u32,
                None => 1,
            };
            pool.add(value, tokens);
        }
        Ok(pool)
    }

    /// Adds a value, unless the pool has it.
    fn add(&mut self, value: String, tokens: u32) {
        if self.members.contains_key(&value) {
            return;
        }
        self.members.insert(value.clone(), tokens);
        match self.groups.binary_search_by_key(&tokens, |own| own.tokens) {
            Ok(at) => self.groups[at].values.push(value),
            Err(at) => {
                let values = vec![value];
                self.groups.insert(at, ValueGroup { tokens, values });
            }
        }
    }

    fn add_rules_of(&mut self, recognizer: &Recognizer, steps: &[Step]) {
        for step in steps {
            match *step {
                Step::Expand(id) => {
                    if let Role::Rule(rule) = recognizer.cfg.role(id) {
                        self.node_rules.insert(rule);
                    }
                }
                Step::Token { token, .. } => {
                    if let Some(rule) = recognizer.grammar.vocabulary().rule_of(token) {
                        self.token_rules.insert(rule);
                    }
                }
                Step::Match { .. } | Step::Pooled { .. } => {}
            }
        }
    }

    pub fn values(&self) -> impl Iterator<Item = &str> {
        let all = self.groups.iter().flat_map(|group| &group.values);
        all.map(String::as_str)
    }

    /// The values that are one token each.
    pub fn single_tokens(&self) -> &[String] {
        let group = self.groups.iter().find(|group| group.tokens == 1);
        group.map_or(&[], |group| &group.values)
    }

    /// A pool to draw from, which has only these of its values.
    pub fn part(&self, values: Vec<&str>) -> Self {
        let mut part = Self {
            mode: self.mode,
            ..Self::default()
        };
        for value in values {
            part.add(value.to_owned(), self.members[value]);
        }
        part
    }

    /// The number of tokens of `value`, if it is one of the pool's.
    pub fn tokens_of(&self, value: &str) -> Option<u32> {
        self.members.get(value).copied()
    }

    /// One of `rules` that a value may hold, out of sight beneath the leaf.
    pub fn hides(&self, recognizer: &Recognizer, rules: &[RuleId]) -> Option<RuleId> {
        if rules.is_empty() {
            return None;
        }
        let tokens = self.token_rules.iter().map(|rule| rule.index());
        let in_tokens = recognizer.grammar.references().reachable(tokens);
        let is_held = |rule: &RuleId| self.node_rules.contains(rule) || in_tokens[rule.index()];
        rules.iter().copied().find(is_held)
    }
}

fn mismatch(grammar: &Grammar, rule: RuleId, value: &str) -> Diagnostic {
    let name = &grammar.rule(rule).name;
    let value = quoted(&clipped(value, MOST_SHOWN), '\'');
    Diagnostic::error(format!(
        "`{name}` does not match {value}, a value of its pool"
    ))
}

/// Whether the lexer, as it starts, reads `value` as the token `rule`.
fn is_token(recognizer: &Recognizer, lexer: &Lexer, rule: RuleId, value: &str) -> bool {
    let token = token_in(recognizer, lexer, ModeId::default(), value);
    token.is_some() && token == recognizer.grammar.vocabulary().named(rule)
}

/// The one token that the lexer reads `value` as in this mode, if any.
fn token_in(
    recognizer: &Recognizer,
    lexer: &Lexer,
    mode: ModeId,
    value: &str,
) -> Option<TokenType> {
    let dfa = &mut *recognizer.dfa();
    let state = lexer.run(dfa, mode, value);
    let accept = dfa.accept(state)?;
    Some(match lexer.apply(accept, &mut Modes::default()) {
        Effect::Emit(token) => token,
        _ => lexer.own_type(accept.matcher),
    })
}

/// The mode in which the lexer reads `value` as the token `rule`, or what it makes of it instead.
fn mode_of(
    recognizer: &Recognizer,
    lexer: &Lexer,
    rule: RuleId,
    value: &str,
) -> Result<ModeId, String> {
    let grammar = &recognizer.grammar;
    let mut instead = "the lexer does not read it as one token".to_owned();
    for mode in (0..grammar.lexer.modes.len()).map(ModeId::at) {
        let Some(token) = token_in(recognizer, lexer, mode, value) else {
            continue;
        };
        if Some(token) == grammar.vocabulary().named(rule) {
            return Ok(mode);
        }
        let name = grammar.show_token(token);
        instead = format!("the lexer reads it as the token {name}");
    }
    Err(instead)
}

/// The pools that the user gave.
pub(super) fn given(
    recognizer: &Recognizer,
    written: &BTreeMap<String, Vec<String>>,
    budget: &Budget,
) -> Result<Pools, Refusal> {
    let refuse = |error| Refusal::of(POOLS, error);
    let mut pools = Pools::new();
    for (name, values) in written {
        let rule = recognizer.grammar.find(name).map_err(refuse)?;
        let pool = Pool::new(recognizer, rule, values, budget).map_err(refuse)?;
        pools.insert(rule, pool);
    }
    Ok(pools)
}

/// The pools that the grammar brings, and a warning for each faulty one.
pub(super) fn defaults(recognizer: &Recognizer, budget: &Budget) -> (Pools, Vec<Diagnostic>) {
    let mut pools = Pools::new();
    let mut warnings = Vec::new();
    for default in &recognizer.grammar.default_pools {
        let values = split_values(&default.values);
        match Pool::new(recognizer, default.rule, &values, budget) {
            Ok(pool) if pool.groups.is_empty() => {}
            Ok(pool) => {
                pools.insert(default.rule, pool);
            }
            Err(error) => {
                let message = format!("this pool is ignored: {}", error.summary());
                warnings.push(Diagnostic::warning(message).at(default.span));
            }
        }
    }
    (pools, warnings)
}

/// A warning for each `@pool` comment whose values its rule does not match.
pub fn check_default_pools(recognizer: &Recognizer, budget: &Budget) -> Vec<Diagnostic> {
    let (_, warnings) = defaults(recognizer, budget);
    warnings
}
