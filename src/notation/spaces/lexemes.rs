//! Marks the rules in which no spaces are skipped: names, numbers, strings and comments.

use super::alphabets::Alphabets;
use super::spellings::{LARGEST_SPELLING, Spellings};
use super::{any_expr, has_words, is_named, is_word, literal, references};
use crate::grammar::{Alternative, Expr, ExprKind, Layer, Relation, Rule, RuleId};
use crate::source::Span;

/// Marks the rules that spell a token, and all that they use.
pub fn mark_lexemes(rules: &mut [Rule]) {
    let references = references(rules);
    let components = references.components();
    let alphabets = Alphabets::of(rules, &components);
    let spellings = Spellings::of(rules, &components, &alphabets);
    let leads_to_phrases = leads_to_phrases(rules, &components, &references);
    let capitals_are_tokens = capitals_are_tokens(rules);
    let is_token_by_name = |rule: &Rule| {
        let is_lexical = |other: RuleId| {
            is_capitals(&rules[other.index()]) || spellings.has(other) || alphabets.is_class(other)
        };
        let is_characters =
            |expr: &Expr| matches!(expr.kind, ExprKind::Set(_)) || alphabets.is_characters(expr);
        // `SWITCH = "switch", name, bit` is a phrase, whatever its name.
        let is_name = |other: RuleId| spellings.has(other) && !spellings.is_number(other);
        let has_keyword_and_name = has_words(rule) && rule.references().into_iter().any(is_name);
        capitals_are_tokens
            && !has_keyword_and_name
            && is_capitals(rule)
            && any_expr(rule, is_characters)
            && rule.references().into_iter().all(is_lexical)
    };
    let is_lexeme = |at: &usize| {
        let rule = &rules[*at];
        let is_enclosed =
            || is_string(rule, &alphabets) || is_comment(rule) || is_token_by_name(rule);
        rule.layer == Layer::Lexeme
            || spellings.has(RuleId::at(*at))
            || has_numbered_letter(rule, &spellings)
            || !leads_to_phrases[*at] && is_enclosed()
    };
    let lexemes = references.reachable((0..rules.len()).filter(is_lexeme));
    for at in lexemes.ones() {
        rules[at].layer = Layer::Lexeme;
    }
}

/// The first place outside the lexemes where characters stand side by side, as in
/// `factor = name | digit digit`. Spaces are skipped there, which is unlikely to be meant.
pub fn characters_in_a_phrase(rules: &[Rule]) -> Option<Span> {
    let alphabets = Alphabets::of(rules, &references(rules).components());
    let phrases = rules.iter().filter(|rule| rule.layer == Layer::Phrase);
    let alternatives = phrases.flat_map(|rule| &rule.alternatives);
    let mut pairs = alternatives.flat_map(|own| own.items.windows(2));
    let pair = pairs.find(|pair| pair.iter().all(|item| alphabets.is_characters(item)))?;
    Some(pair[0].span.to(pair[1].span))
}

/// A rule that is taken for a string, and a quote between the ends of one of its alternatives, as in
/// `'"' word '"' '+' '"' word '"'`. The doubled quote of an escape and a triple quote are none.
pub fn quote_within_a_string(rules: &[Rule]) -> Option<(String, Span)> {
    let alphabets = Alphabets::of(rules, &references(rules).components());
    let inner_quote = |own: &Alternative| {
        let quote = literal(own.items.first()?)?;
        let is_quote = |item: &Expr| literal(item) == Some(quote);
        let is_lone = |three: &&[Expr]| three.iter().map(is_quote).eq([false, true, false]);
        Some(own.items.windows(3).find(is_lone)?[1].span)
    };
    let is_taken = |rule: &&Rule| rule.layer == Layer::Lexeme && is_string(rule, &alphabets);
    rules.iter().filter(is_taken).find_map(|rule| {
        let span = rule.alternatives.iter().find_map(inner_quote)?;
        Some((rule.name.clone(), span))
    })
}

/// For each rule, whether it leads to a recursion with keywords or of expressions, as a string with
/// `${expression}` in it does.
fn leads_to_phrases(rules: &[Rule], components: &[Vec<usize>], references: &Relation) -> Vec<bool> {
    let cyclic = references.cyclic();
    let mut leads = vec![false; rules.len()];
    for cycle in components {
        let is_phrase = |at: &usize| {
            let is_expression = cycle.len() > 1 && is_named(&rules[*at], "expr expression");
            cyclic[*at] && has_words(&rules[*at]) || is_expression
        };
        let uses_phrase = |at: &usize| references.successors(*at).any(|other| leads[other]);
        let does = cycle.len() > LARGEST_SPELLING
            || cycle.iter().any(is_phrase)
            || cycle.iter().any(uses_phrase);
        for &at in cycle {
            leads[at] = does;
        }
    }
    leads
}

/// The W3C's convention, which holds only where a good part of the names are not in capitals.
fn capitals_are_tokens(rules: &[Rule]) -> bool {
    let with_small_letters = rules.iter().filter(|rule| !is_capitals(rule)).count();
    with_small_letters * 3 > rules.len()
}

/// Whether the name of `rule` sets it apart from the other `rules` as a lexer's.
pub fn is_named_as_token(rule: &Rule, rules: &[Rule]) -> bool {
    is_capitals(rule) && capitals_are_tokens(rules)
}

fn is_capitals(rule: &Rule) -> bool {
    rule.name.chars().count() > 1 && !rule.name.contains(char::is_lowercase)
}

/// Whether each alternative starts and ends with the same quote.
fn is_string(rule: &Rule, alphabets: &Alphabets) -> bool {
    const QUOTES: [char; 3] = ['"', '\'', '`'];
    let quote = |expr: &Expr| {
        let of_class = || {
            Some(
                alphabets
                    .class_of(expr)?
                    .chars()
                    .take(QUOTES.len() + 1)
                    .collect(),
            )
        };
        let text: String = literal(expr).map(str::to_owned).or_else(of_class)?;
        text.chars().all(|c| QUOTES.contains(&c)).then_some(text)
    };
    let is_quoted = |own: &Alternative| match &own.items[..] {
        [first, .., last] => quote(first).is_some_and(|opening| quote(last) == Some(opening)),
        _ => false,
    };
    !rule.alternatives.is_empty() && rule.alternatives.iter().all(is_quoted)
}

/// Whether a rule lists words, of which one is a letter and a number, as in `"R" number | "SP"`.
fn has_numbered_letter(rule: &Rule, spellings: &Spellings<'_>) -> bool {
    let is_letter =
        |expr: &Expr| literal(expr).is_some_and(|text| text.parse().is_ok_and(char::is_alphabetic));
    let is_number = |expr: &Expr| {
        expr.as_rule()
            .is_some_and(|other| spellings.is_number(other))
    };
    let is_numbered = |own: &Alternative| matches!(&own.items[..], [letter, number] if is_letter(letter) && is_number(number));
    let is_word = |own: &Alternative| matches!(&own.items[..], [only] if literal(only).is_some());
    rule.alternatives.iter().any(is_numbered)
        && rule
            .alternatives
            .iter()
            .all(|own| is_numbered(own) || is_word(own))
}

fn is_comment(rule: &Rule) -> bool {
    let starts_with_word =
        |own: &Alternative| own.items.first().and_then(literal).is_some_and(is_word);
    let is_enclosed = |own: &Alternative| own.items.len() > 1 && !starts_with_word(own);
    is_named(rule, "comment") && rule.alternatives.iter().all(is_enclosed)
}
