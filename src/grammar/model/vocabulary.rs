//! The token types of an ANTLR grammar: named ones, and those that its parser rules imply.
//!
//! ```text
//! s: 'if' ID '+' [0-9];    ID: [a-z]+;    PLUS: '+';
//! ```
//!
//! This has four types. `'if'` is implied, since no lexer rule stands for it, and so is `[0-9]`.
//! `ID` and `PLUS` are named, and `'+'` is only an *alias* of `PLUS`. The implied types come first,
//! as they do in the lexer, which is why `if` is not an `ID`.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::expr::{Alternative, Expr, ExprKind};
use super::lexer::Case;
use super::rule::{Rule, RuleKind};
use super::{RuleId, numbered};
use crate::grammar::CharSet;
use crate::source::{Span, id_type};

id_type! {
    /// What the parser knows of a token.
    TokenType
}

/// Where the text of a token type comes from.
#[derive(Clone, Debug)]
pub enum Spelling {
    Named(RuleId),
    /// A literal of a parser rule that no lexer rule stands for, and its first use.
    Literal(String, Case, Span),
    /// Characters that the sets in parser rules all treat alike.
    Set(CharSet, Span),
}

#[derive(Clone, Debug, Default)]
pub struct Vocabulary {
    types: Vec<Spelling>,
    named: FxHashMap<RuleId, TokenType>,
    /// The implied literals, and the aliases.
    literals: FxHashMap<String, TokenType>,
}

/// For each literal that is all of a token rule, the first such rule.
type Aliases<'r> = FxHashMap<&'r str, RuleId>;

impl Vocabulary {
    pub(super) fn of(rules: &[Rule]) -> Self {
        let aliases = aliases(rules);
        let mut vocabulary = Self::default();
        // Each set of the parser rules, with its first use.
        let mut sets = BTreeMap::new();
        let mut used_as_tokens = retyping_targets(rules);
        for rule in rules.iter().filter(|rule| rule.is_syntax()) {
            rule.walk(|expr| match &expr.kind {
                ExprKind::Literal(text) if !aliases.contains_key(text.as_str()) => {
                    vocabulary.imply_literal(text, rule.case, expr.span);
                }
                ExprKind::Set(set) => {
                    sets.entry(set).or_insert(expr.span);
                }
                ExprKind::Rule(used) => {
                    used_as_tokens.insert(*used);
                }
                _ => {}
            });
        }
        vocabulary.imply_sets(&sets, &aliases);
        vocabulary.add_named(rules, &used_as_tokens);
        for (text, rule) in aliases {
            let token = vocabulary.named[&rule];
            vocabulary.literals.insert(text.to_owned(), token);
        }
        vocabulary
    }

    fn add(&mut self, spelling: Spelling) -> TokenType {
        self.types.push(spelling);
        TokenType::at(self.types.len() - 1)
    }

    fn imply_literal(&mut self, text: &str, case: Case, span: Span) {
        if !self.literals.contains_key(text) {
            let token = self.add(Spelling::Literal(text.to_owned(), case, span));
            self.literals.insert(text.to_owned(), token);
        }
    }

    /// A character can have only one type, so sets are cut where they overlap, and lose the
    /// characters that are literals.
    fn imply_sets(&mut self, first_uses: &BTreeMap<&CharSet, Span>, aliases: &Aliases<'_>) {
        let implied = self.literals.keys().map(String::as_str);
        let literals = implied.chain(aliases.keys().copied());
        let single_characters = literals.filter_map(|text| text.parse::<char>().ok());
        let taken = CharSet::new(single_characters.map(|c| (c, c)));
        for atom in CharSet::atoms(first_uses.keys().copied()) {
            let atom = atom.minus(&taken);
            let overlaps = |set: &CharSet| !set.intersection(&atom).is_empty();
            if let Some((_, span)) = first_uses.iter().find(|(set, _)| overlaps(set)) {
                self.add(Spelling::Set(atom, *span));
            }
        }
    }

    /// A fragment has a type only if it is used as a token.
    fn add_named(&mut self, rules: &[Rule], used_as_tokens: &FxHashSet<RuleId>) {
        for (id, rule) in numbered(rules) {
            let has_type = match rule.kind {
                RuleKind::Syntax => false,
                RuleKind::Fragment => used_as_tokens.contains(&id),
                RuleKind::Token(_) | RuleKind::Declared => true,
            };
            if has_type {
                let token = self.add(Spelling::Named(id));
                self.named.insert(id, token);
            }
        }
    }

    pub fn len(&self) -> usize {
        self.types.len()
    }

    pub fn types(&self) -> impl Iterator<Item = (TokenType, &Spelling)> {
        let indexed = self.types.iter().enumerate();
        indexed.map(|(at, spelling)| (TokenType::at(at), spelling))
    }

    pub fn spelling(&self, token: TokenType) -> &Spelling {
        &self.types[token.index()]
    }

    /// The rule of a named type.
    pub fn rule_of(&self, token: TokenType) -> Option<RuleId> {
        match self.spelling(token) {
            Spelling::Named(rule) => Some(*rule),
            Spelling::Literal(..) | Spelling::Set(..) => None,
        }
    }

    /// The type of a lexer rule, if it has one.
    pub fn named(&self, rule: RuleId) -> Option<TokenType> {
        self.named.get(&rule).copied()
    }

    /// The types that a leaf of a parser rule matches, in order; `None` if `expr` is no such leaf.
    pub fn matched_by(&self, expr: &Expr) -> Option<Vec<TokenType>> {
        let mut types = match &expr.kind {
            ExprKind::Literal(text) => vec![*self.literals.get(text)?],
            ExprKind::Rule(rule) => vec![self.named(*rule)?],
            ExprKind::Set(set) => self.types_within(set),
            ExprKind::AnyTokenBut(items) => self.types_other_than(items),
            _ => return None,
        };
        types.sort_unstable();
        Some(types)
    }

    fn types_within(&self, set: &CharSet) -> Vec<TokenType> {
        let mut types = Vec::new();
        for (text, token) in &self.literals {
            if text.parse().is_ok_and(|c| set.contains(c)) {
                types.push(*token);
            }
        }
        for (token, spelling) in self.types() {
            if matches!(spelling, Spelling::Set(atom, _) if atom.minus(set).is_empty()) {
                types.push(token);
            }
        }
        types
    }

    fn types_other_than(&self, items: &[Expr]) -> Vec<TokenType> {
        let of_items = items.iter().filter_map(|item| self.matched_by(item));
        let barred: FxHashSet<TokenType> = of_items.flatten().collect();
        let all = self.types().map(|(token, _)| token);
        all.filter(|token| !barred.contains(token)).collect()
    }
}

fn token_rules(rules: &[Rule]) -> impl Iterator<Item = (RuleId, &Rule)> {
    numbered(rules).filter(|(_, rule)| matches!(rule.kind, RuleKind::Token(_)))
}

fn aliases(rules: &[Rule]) -> Aliases<'_> {
    let mut aliases = Aliases::default();
    for (id, rule) in token_rules(rules) {
        if let Some(text) = rule.sole_literal() {
            aliases.entry(text).or_insert(id);
        }
    }
    aliases
}

/// The rules that a `type` command names.
fn retyping_targets(rules: &[Rule]) -> FxHashSet<RuleId> {
    let alternatives = token_rules(rules).flat_map(|(_, rule)| &rule.alternatives);
    alternatives.filter_map(Alternative::retyped).collect()
}
