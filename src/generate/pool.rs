//! Pools: the values that a user supplies for a rule.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::constraints::{Field, Refusal};
use crate::grammar::{ModeId, Role, RuleId, Step};
use crate::recognize::Recognizer;
use crate::recognize::lexer::{Effect, Lexer, Modes};
use crate::source::words::{clipped, quoted};
use crate::source::{Budget, Diagnostic, Limit};

/// The values of `a,b,c`. A backslash makes the comma or backslash after it a part of the value.
pub fn split_values(list: &str) -> Vec<String> {
    let (mut values, mut value, mut chars) = (Vec::new(), String::new(), list.chars().peekable());
    while let Some(c) = chars.next() {
        match c {
            ',' => values.push(std::mem::take(&mut value)),
            '\\' => value.push(
                chars
                    .next_if(|next| matches!(next, ',' | '\\'))
                    .unwrap_or(c),
            ),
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
    values
        .iter()
        .map(|value| value.replace('\\', "\\\\").replace(',', "\\,"))
        .collect::<Vec<_>>()
        .join(",")
}

/// The values of `1..20`, `01..12` or `a..e`.
fn range(value: &str) -> Option<Box<dyn Iterator<Item = String>>> {
    let (first, last) = value.split_once("..")?;
    if let (Ok(low), Ok(high)) = (first.parse::<i64>(), last.parse::<i64>()) {
        let width = if first.starts_with('0') {
            first.len()
        } else {
            0
        };
        return Some(Box::new(
            (low..=high).map(move |number| format!("{number:0width$}")),
        ));
    }
    let (low, high) = (first.parse::<char>().ok()?, last.parse::<char>().ok()?);
    (low.is_alphabetic() && high.is_alphabetic())
        .then(|| Box::new((low..=high).map(String::from)) as _)
}

#[derive(Clone, Debug, Default)]
pub struct Pool {
    /// The values, by their number of tokens.
    pub groups: Vec<(u32, Vec<String>)>,
    members: FxHashMap<String, u32>,
    /// For a token, the lexer mode that has it.
    pub mode: ModeId,
    /// The rules that the trees of the values have nodes of.
    nodes: BTreeSet<RuleId>,
    /// The tokens of the values. Which rules spell them is not known.
    tokens: BTreeSet<RuleId>,
}

pub type Pools = BTreeMap<RuleId, Pool>;

impl Pool {
    /// The number of tokens of `value`, if it is one of the pool's.
    pub fn tokens_of(&self, value: &str) -> Option<u32> {
        self.members.get(value).copied()
    }

    /// One of `rules` that a value may hold, out of sight beneath the leaf.
    pub fn hides(&self, recognizer: &Recognizer, rules: &[RuleId]) -> Option<RuleId> {
        if rules.is_empty() {
            return None;
        }
        let tokens = self.tokens.iter().map(|rule| rule.index());
        let in_tokens = recognizer.grammar.references().reachable(tokens);
        let is_held = |rule: &RuleId| self.nodes.contains(rule) || in_tokens[rule.index()];
        rules.iter().copied().find(is_held)
    }

    fn add_rules_of(&mut self, recognizer: &Recognizer, steps: &[Step]) {
        for step in steps {
            match *step {
                Step::Expand(id) => {
                    if let Role::Rule(rule) = recognizer.cfg.role(id) {
                        self.nodes.insert(rule);
                    }
                }
                Step::Token { token, .. } => {
                    self.tokens
                        .extend(recognizer.grammar.vocabulary().rule_of(token));
                }
                _ => {}
            }
        }
    }

    fn new(
        recognizer: &Recognizer,
        rule: RuleId,
        written: &[String],
        budget: &Budget,
    ) -> Result<Self, Diagnostic> {
        let grammar = &recognizer.grammar;
        let name = &grammar.rule(rule).name;
        let mut values = Vec::new();
        for value in written {
            let before = values.len();
            match range(value) {
                Some(range) => values.extend(range.take(Limit::PoolValues.value() as usize + 1)),
                None => values.push(value.clone()),
            }
            Limit::PoolValues.check(values.len())?;
            if values.len() == before {
                return Err(Diagnostic::error(format!(
                    "the range `{value}` in the pool of `{name}` runs backwards"
                )));
            }
        }
        let token = recognizer
            .lexer
            .as_ref()
            .zip(grammar.vocabulary().named(rule));
        let own = token
            .is_none()
            .then(|| Recognizer::new(grammar.clone(), rule, budget))
            .transpose()?;
        let (mut pool, mut groups) = (Self::default(), BTreeMap::<u32, Vec<String>>::new());
        for value in values {
            let refuse = |why: String| {
                Diagnostic::error(format!(
                    "`{name}` does not match {}, a value of its pool",
                    quoted(&clipped(&value, 60), '\'')
                ))
                .help(why)
            };
            let mut tokens = 1;
            if let Some((lexer, _)) = token {
                pool.mode = mode_of(recognizer, lexer, rule, &value).map_err(refuse)?;
                pool.tokens.insert(rule);
            } else if let Some(own) = &own {
                let parse = own
                    .parse(&value, budget)?
                    .map_err(|rejection| refuse(rejection.diagnostic().summary()))?;
                pool.add_rules_of(own, &parse.derivation(own, 0)?);
                tokens = if own.lexer.is_some() {
                    parse.tokens().len() as u32
                } else {
                    1
                };
            }
            if pool.members.insert(value.clone(), tokens).is_none() {
                groups.entry(tokens).or_default().push(value);
            }
        }
        Ok(Self {
            groups: groups.into_iter().collect(),
            ..pool
        })
    }
}

/// The mode in which the lexer reads `value` as the token `rule`, or what it makes of it instead.
fn mode_of(
    recognizer: &Recognizer,
    lexer: &Lexer,
    rule: RuleId,
    value: &str,
) -> Result<ModeId, String> {
    let (grammar, dfa) = (&recognizer.grammar, &mut *recognizer.dfa());
    let mut instead = "the lexer does not read it as one token".to_owned();
    for mode in (0..grammar.lexer.modes.len()).map(ModeId::at) {
        let state = lexer.run(dfa, mode, value);
        let Some(accept) = dfa.accept(state) else {
            continue;
        };
        let token = match lexer.apply(accept, &mut Modes::default()) {
            Effect::Emit(token) => token,
            _ => lexer.own_type(accept.matcher),
        };
        if Some(token) == grammar.vocabulary().named(rule) {
            return Ok(mode);
        }
        instead = format!(
            "the lexer reads it as the token {}",
            grammar.show_token(token)
        );
    }
    Err(instead)
}

/// The pools that the user gave.
pub(super) fn given(
    recognizer: &Recognizer,
    pools: &BTreeMap<String, Vec<String>>,
    budget: &Budget,
) -> Result<Pools, Refusal> {
    let pool = |(name, values): (&String, &Vec<String>)| {
        let rule = recognizer.grammar.find(name)?;
        Ok((rule, Pool::new(recognizer, rule, values, budget)?))
    };
    pools
        .iter()
        .map(pool)
        .collect::<Result<_, Diagnostic>>()
        .map_err(|error| Refusal::of(Field::Pools, error))
}

/// The pools that the grammar brings. A faulty one is a warning.
pub(super) fn defaults(recognizer: &Recognizer, budget: &Budget) -> (Pools, Vec<Diagnostic>) {
    let mut pools = Pools::new();
    let mut warnings = Vec::new();
    for default in &recognizer.grammar.default_pools {
        match Pool::new(
            recognizer,
            default.rule,
            &split_values(&default.values),
            budget,
        ) {
            Ok(pool) => drop(pools.insert(default.rule, pool)),
            Err(error) => warnings.push(
                Diagnostic::warning(format!("this pool is ignored: {}", error.summary()))
                    .at(default.span),
            ),
        }
    }
    (pools, warnings)
}

/// A warning for each `@pool` comment whose values its rule does not match.
pub fn check_default_pools(recognizer: &Recognizer, budget: &Budget) -> Vec<Diagnostic> {
    defaults(recognizer, budget).1
}
