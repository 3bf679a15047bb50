//! The token types of an ANTLR grammar: named ones, and those that its parser rules imply.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Alternative, Case, CharSet, Command, Expr, ExprKind, Rule, RuleId, RuleKind};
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
    /// The implied types come first, as they do in the lexer.
    types: Vec<Spelling>,
    named: FxHashMap<RuleId, TokenType>,
    literals: FxHashMap<String, TokenType>,
}

impl Rule {
    /// The literal of a rule that is nothing else, such as `PLUS: '+';`.
    pub fn sole_literal(&self) -> Option<&str> {
        match &self.alternatives[..] {
            [Alternative { items, .. }] => match &items[..] {
                [
                    Expr {
                        kind: ExprKind::Literal(text),
                        ..
                    },
                ] => Some(text),
                _ => None,
            },
            _ => None,
        }
    }
}

impl Vocabulary {
    pub(super) fn of(rules: &[Rule]) -> Self {
        let rules = || {
            rules
                .iter()
                .enumerate()
                .map(|(at, rule)| (RuleId::at(at), rule))
        };
        let tokens = || rules().filter(|(_, rule)| matches!(rule.kind, RuleKind::Token(_)));
        let mut aliases = FxHashMap::default();
        for (id, rule) in tokens() {
            rule.sole_literal()
                .map(|text| aliases.entry(text).or_insert(id));
        }
        let mut vocabulary = Self::default();
        let (mut sets, mut used) = (Vec::new(), FxHashSet::default());
        for (_, rule) in rules().filter(|(_, rule)| rule.is_syntax()) {
            rule.walk(|expr| match &expr.kind {
                ExprKind::Literal(text)
                    if !aliases.contains_key(&**text)
                        && !vocabulary.literals.contains_key(text) =>
                {
                    vocabulary
                        .literals
                        .insert(text.clone(), TokenType::at(vocabulary.types.len()));
                    vocabulary
                        .types
                        .push(Spelling::Literal(text.clone(), rule.case, expr.span));
                }
                ExprKind::Set(set) => sets.push((set, expr.span)),
                ExprKind::Rule(to) => drop(used.insert(*to)),
                _ => {}
            });
        }
        let spelled = vocabulary
            .literals
            .keys()
            .map(String::as_str)
            .chain(aliases.keys().copied());
        let taken = CharSet::new(spelled.filter_map(|text| text.parse().ok()).map(|c| (c, c)));
        let distinct: std::collections::BTreeMap<_, _> = sets.into_iter().rev().collect();
        for atom in CharSet::atoms(distinct.keys().copied())
            .iter()
            .map(|atom| atom.minus(&taken))
        {
            let first_use = distinct
                .iter()
                .find(|(set, _)| !set.intersection(&atom).is_empty());
            vocabulary
                .types
                .extend(first_use.map(|(_, span)| Spelling::Set(atom, *span)));
        }
        for (_, rule) in tokens() {
            used.extend(rule.alternatives.iter().filter_map(Alternative::retyped));
        }
        for (id, rule) in rules().filter(|(_, rule)| !rule.is_syntax()) {
            if rule.kind != RuleKind::Fragment || used.contains(&id) {
                vocabulary
                    .named
                    .insert(id, TokenType::at(vocabulary.types.len()));
                vocabulary.types.push(Spelling::Named(id));
            }
        }
        for (text, id) in aliases {
            vocabulary
                .literals
                .insert(text.to_owned(), vocabulary.named[&id]);
        }
        vocabulary
    }

    pub fn len(&self) -> usize {
        self.types.len()
    }

    pub fn types(&self) -> impl Iterator<Item = (TokenType, &Spelling)> {
        self.types
            .iter()
            .enumerate()
            .map(|(at, spelling)| (TokenType::at(at), spelling))
    }

    pub fn spelling(&self, token: TokenType) -> &Spelling {
        &self.types[token.index()]
    }

    pub fn rule_of(&self, token: TokenType) -> Option<RuleId> {
        if let Spelling::Named(rule) = self.spelling(token) {
            Some(*rule)
        } else {
            None
        }
    }

    pub fn named(&self, rule: RuleId) -> Option<TokenType> {
        self.named.get(&rule).copied()
    }

    /// The types that a leaf of a parser rule matches, in order; `None` if `expr` is no such leaf.
    pub fn matched_by(&self, expr: &Expr) -> Option<Vec<TokenType>> {
        let mut types: Vec<TokenType> = match &expr.kind {
            ExprKind::Literal(text) => vec![*self.literals.get(text)?],
            ExprKind::Rule(rule) => vec![self.named(*rule)?],
            ExprKind::Set(set) => {
                let literals = self
                    .literals
                    .iter()
                    .filter(|(text, _)| text.parse().is_ok_and(|c| set.contains(c)));
                let within = |spelling: &Spelling| matches!(spelling, Spelling::Set(atom, _) if atom.minus(set).is_empty());
                let atoms = self
                    .types()
                    .filter(|(_, spelling)| within(spelling))
                    .map(|(token, _)| token);
                literals.map(|(_, token)| *token).chain(atoms).collect()
            }
            ExprKind::AnyTokenBut(items) => {
                let barred: FxHashSet<_> = items
                    .iter()
                    .filter_map(|item| self.matched_by(item))
                    .flatten()
                    .collect();
                self.types()
                    .map(|(token, _)| token)
                    .filter(|token| !barred.contains(token))
                    .collect()
            }
            _ => return None,
        };
        types.sort_unstable();
        Some(types)
    }
}

impl Alternative {
    /// The last command that sets the type: `skip`, `more` or `type`.
    fn typing(&self) -> Option<Command> {
        let sets_type = |c: &&Command| {
            matches!(
                c,
                Command::Skip | Command::More | Command::Type(_) | Command::End
            )
        };
        self.commands.iter().rfind(sets_type).copied()
    }

    fn retyped(&self) -> Option<RuleId> {
        if let Some(Command::Type(rule)) = self.typing() {
            Some(rule)
        } else {
            None
        }
    }

    /// The token that the parser sees when this alternative of the lexer rule `own` matches.
    pub fn yields(&self, own: RuleId) -> Option<RuleId> {
        let channel = self
            .commands
            .iter()
            .rfind(|command| matches!(command, Command::Hide | Command::Show));
        match self.typing() {
            _ if channel == Some(&Command::Hide) => None,
            None => Some(own),
            Some(_) => self.retyped(),
        }
    }
}
