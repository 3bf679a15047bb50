//! The treatment that a rule's own texts call for.
//!
//! Operators and keywords have few texts, and short ones, so those can be listed: `cmp: '<' '='?`
//! has `<` and `<=`. The listing gives up as soon as a rule has many, and such a rule is a node.

use std::collections::BTreeSet;

use super::Treatment;
use crate::grammar::{
    Alternative, Expr, ExprKind, Grammar, Relation, Repeat, Rule, RuleId, RuleKind,
};

/// A rule with more texts is taken for data, as few languages have more operators of one sort.
const MOST_TEXTS: usize = 32;
/// No keyword is longer, and the bound keeps rules that double their texts from filling memory.
const MOST_TEXT_BYTES: usize = 64;
/// A larger set, such as the letters, is taken for data without listing it.
const MOST_SET_MEMBERS: usize = 16;
/// Enough for `>>>=`, or for two signs beyond ASCII.
const MOST_SIGN_BYTES: usize = 8;

/// All the texts of something, in small letters.
type Texts = BTreeSet<String>;

/// The treatment of each rule; `None` for a choice of words, where its uses decide.
pub fn treatments(grammar: &Grammar, references: &Relation) -> Vec<Option<Treatment>> {
    let mut listed: Vec<Option<Texts>> = vec![None; references.size()];
    // A rule comes after those that it uses. A recursive one so meets a rule that is not listed.
    for at in references.targets_first() {
        let rule = grammar.rule(RuleId::at(at));
        if !has_phrase(grammar, rule) {
            listed[at] = texts_of_choice(&rule.alternatives, &listed);
        }
    }
    let rules = grammar.rules();
    rules
        .map(|(id, rule)| treatment(rule, grammar.is_lexeme(id), listed[id.index()].as_ref()))
        .collect()
}

/// Whether `rule` puts another syntax rule together with something, which gives it a structure.
fn has_phrase(grammar: &Grammar, rule: &Rule) -> bool {
    let is_syntax = |item: &Expr| {
        let used = item.as_rule();
        used.is_some_and(|used| grammar.rule(used).is_syntax())
    };
    let is_phrase = |own: &Alternative| own.items.len() > 1 && own.items.iter().any(is_syntax);
    rule.is_syntax() && rule.alternatives.iter().any(is_phrase)
}

fn treatment(rule: &Rule, is_lexeme: bool, texts: Option<&Texts>) -> Option<Treatment> {
    let texts = match texts {
        // A token that is only declared gets its texts from other rules.
        Some(texts) if rule.kind != RuleKind::Declared => texts,
        _ => return Some(Treatment::Node),
    };
    // A lone letter or digit may be a part of a name, or a whole one.
    let is_keyword = texts.len() == 1
        && (!rule.is_syntax() || (is_lexeme && texts.iter().all(|text| is_word(text))));
    if is_keyword || texts.iter().all(|text| is_sign(text)) {
        Some(Treatment::Piece)
    } else if texts.iter().all(|text| is_sign(text) || is_word(text)) {
        None
    } else {
        Some(Treatment::Node)
    }
}

fn is_sign(text: &str) -> bool {
    text.len() <= MOST_SIGN_BYTES && !text.contains(char::is_alphanumeric)
}

/// A lone letter is a variable, and no word.
fn is_word(text: &str) -> bool {
    text.chars().count() > 1 && !text.contains(char::is_numeric)
}

/// The texts of `choice`, if they are few. `listed` has those of the rules.
fn texts_of_choice(choice: &[Alternative], listed: &[Option<Texts>]) -> Option<Texts> {
    let mut texts = Texts::new();
    for alternative in choice {
        texts.append(&mut texts_of_sequence(&alternative.items, listed)?);
    }
    (texts.len() <= MOST_TEXTS).then_some(texts)
}

fn texts_of_sequence(items: &[Expr], listed: &[Option<Texts>]) -> Option<Texts> {
    let mut texts = Texts::from([String::new()]);
    for item in items {
        let ends = texts_of_item(item, listed)?;
        let mut longer = Texts::new();
        for start in &texts {
            longer.extend(ends.iter().map(|end| format!("{start}{end}")));
        }
        if longer.len() > MOST_TEXTS || longer.iter().any(|text| text.len() > MOST_TEXT_BYTES) {
            return None;
        }
        texts = longer;
    }
    Some(texts)
}

fn texts_of_item(expr: &Expr, listed: &[Option<Texts>]) -> Option<Texts> {
    match &expr.kind {
        ExprKind::Literal(text) => Some(Texts::from([text.to_lowercase()])),
        ExprKind::Set(set) if set.chars().nth(MOST_SET_MEMBERS).is_none() => {
            Some(set.chars().map(|c| c.to_lowercase().collect()).collect())
        }
        ExprKind::Pattern(pattern) => texts_of_item(pattern.shape(), listed),
        ExprKind::Rule(rule) => listed[rule.index()].clone(),
        ExprKind::Group(group) => texts_of_choice(group, listed),
        ExprKind::Repeat(item, Repeat::Optional, _) => {
            let mut texts = texts_of_item(item, listed)?;
            texts.insert(String::new());
            Some(texts)
        }
        _ => None,
    }
}
