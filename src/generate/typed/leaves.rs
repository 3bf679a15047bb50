//! The pools of a typed grammar. A leaf's type must be known before it is spelled, so its text comes
//! from a pool: the user's, the grammar's, or else one of the language's usual texts.

use super::TypedRequest;
use crate::generate::pool::{Pool, Pools};
use crate::grammar::{Role, RuleId};
use crate::meaning::{Aim, FaultKind, Wanted};
use crate::recognize::Recognizer;
use crate::source::{Budget, Stop};

/// The usual numbers go up to this, and reach a value of about this size in few steps.
const GREATEST_USUAL_NUMBER: u32 = 12;

/// For a greater value, the pools of numbers get so many more, evenly spread up to it.
const FURTHER_NUMBERS: u32 = 24;

impl TypedRequest {
    /// Adapts the grammar's `defaults` to the request, and adds a pool for each token that has none.
    /// `own` are the user's pools, which stay as they are.
    pub fn settle_pools(
        &mut self,
        recognizer: &Recognizer,
        own: &Pools,
        defaults: &mut Pools,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let usual = self.lesson.usual_texts();
        for rule in leaf_rules(recognizer) {
            let pool = Pool::of_matches(recognizer, rule, usual.clone(), budget)?;
            self.matched
                .insert(rule, pool.values().map(str::to_owned).collect());
            // A keyword is better spelled as it stands.
            if pool.values().nth(1).is_some() {
                defaults.entry(rule).or_insert(pool);
            }
        }
        for (rule, pool) in own.iter().chain(defaults.iter()) {
            let usual_type = self.lesson.meaning.usual_types(*rule).first().cloned();
            for (name, type_name) in pool.values().zip(usual_type.iter().cycle()) {
                self.lesson.assume(name, type_name);
            }
        }
        for (rule, pool) in defaults {
            if let Some(values) = self.adapted(pool) {
                *pool = Pool::of_matches(recognizer, *rule, values, budget)?;
            }
        }
        let literals = own.values().flat_map(Pool::values);
        let literals: Vec<_> = literals
            .filter_map(|text| self.lesson.literal(text))
            .collect();
        let given = self
            .lesson
            .given
            .iter()
            .filter_map(|(name, _)| self.lesson.given.value(name));
        self.aim.easy_up_to = Aim::easy_bound(self.aim.value.as_ref(), given.chain(&literals));
        Ok(())
    }

    /// The values that a default pool is to have, if they are not its own. Given variables take the
    /// place of its variables, and it gains the given functions and what helps to reach the value.
    fn adapted(&self, pool: &Pool) -> Option<Vec<String>> {
        let lesson = &self.lesson;
        let is_variable = |text: &str| lesson.type_of_variable(text).is_some();
        let is_word = |text: &str| lesson.typing.letter_of_word(text).is_some();
        let has_variables = pool.values().any(is_variable);
        let has_words = pool.values().any(is_word);
        let given = lesson.given.iter().map(|(name, _)| name);
        let fits = |name: &&str| {
            if is_variable(name) {
                has_variables
            } else {
                has_words
            }
        };
        let mut added: Vec<String> = given.filter(fits).map(str::to_owned).collect();
        let has_given = lesson.given.iter().any(|(name, _)| is_variable(name));
        // A pool of one number or two, such as that of exponents, is meant to be so small.
        let literals = pool.values().filter(|text| lesson.literal(text).is_some());
        if literals.count() > 2 {
            added.extend(self.helpful_literals());
        }
        if added.is_empty() && !(has_given && has_variables) {
            return None;
        }
        let kept = pool
            .values()
            .filter(|text| !(has_given && is_variable(text)));
        Some(kept.map(str::to_owned).chain(added).collect())
    }

    /// Literals without which the value or the fault that is wanted might be out of reach.
    fn helpful_literals(&self) -> Vec<String> {
        match &self.aim.value {
            Some(Wanted::Exactly(value)) if value.as_fraction().is_none() => {
                vec![self.lesson.meaning.answer(value).value]
            }
            Some(wanted) if wanted.magnitude() > 2 * GREATEST_USUAL_NUMBER => {
                let most = wanted.magnitude();
                let step = most.div_ceil(FURTHER_NUMBERS) as usize;
                let spread = (GREATEST_USUAL_NUMBER..most).rev().step_by(step);
                spread.chain([most]).map(|own| own.to_string()).collect()
            }
            None if self.aim.fault == Some(FaultKind::Run) => vec!["0".to_owned()],
            _ => Vec::new(),
        }
    }
}

/// The named tokens and the lexemes that the start rule leads to.
fn leaf_rules(recognizer: &Recognizer) -> Vec<RuleId> {
    let cfg = &recognizer.cfg;
    let vocabulary = recognizer.grammar.vocabulary();
    let token = |role: Role| match role {
        Role::Token(token) => vocabulary.rule_of(token),
        _ => None,
    };
    let tokens = cfg.nonterminals.iter().filter_map(|own| token(own.role));
    let lexemes = recognizer.lexemes.tokens(cfg).into_iter();
    tokens
        .chain(lexemes.map(|id| cfg.nonterminal(id).owner))
        .collect()
}
