//! Leaves only literals and names of tokens as the terminals of the parser's rules.

use rustc_hash::{FxHashMap, FxHashSet};

use super::regex::has_one_spelling;
use crate::grammar::{
    Alternative, Case, Expr, ExprKind, Grammar, ModeId, RuleId, RuleKind, Spelling, TokenType,
};
use crate::notation::{Notation, is_end_name};
use crate::source::Stop;
use crate::transform::convert::{Conversion, eof};
use crate::transform::draft::{DraftGrammar, any_of, reference, set_of};

pub fn name_terminals(draft: &mut DraftGrammar<'_>, _: &Conversion<'_>) -> Result<(), Stop> {
    let vocabulary = draft.origin.vocabulary();
    let terminals = terminals_by_type(draft);
    let mut ends = FxHashSet::default();
    let mut replacement = |expr: &Expr| {
        if let Some(token) = expr.as_end_token() {
            ends.insert(token);
            return Some(reference(token));
        }
        if expr.as_rule().is_some() {
            return None;
        }
        let types = vocabulary.matched_by(expr)?;
        let choices = types.iter().filter_map(|own| terminals.get(own));
        Some(any_of(choices.cloned()))
    };
    for rule in draft.rules.iter_mut().filter(|rule| rule.is_syntax()) {
        for item in rule.alternatives.iter_mut().flat_map(|own| &mut own.items) {
            replace_terminals(item, &mut replacement);
        }
    }
    name_ends(draft, &ends);
    eof::remove(draft);
    Ok(())
}

/// A terminal for each type of token but those that the lexer keeps from the parser.
fn terminals_by_type(draft: &mut DraftGrammar<'_>) -> FxHashMap<TokenType, Expr> {
    let origin = draft.origin;
    let given = given_tokens(origin);
    let mut terminals = FxHashMap::default();
    for (token, spelling) in origin.vocabulary().types() {
        let terminal = match spelling {
            Spelling::Named(rule) if given.contains(rule) => reference(*rule),
            Spelling::Named(_) => continue,
            Spelling::Literal(text, case, span) if has_one_spelling(text, *case) => {
                Expr::literal(text, *span)
            }
            Spelling::Literal(text, case, span) => add_token(
                draft,
                &text.to_uppercase(),
                Expr::literal(text, *span),
                *case,
            ),
            Spelling::Set(set, span) => {
                add_token(draft, "CHAR", set_of(set.clone(), *span), Case::Sensitive)
            }
        };
        terminals.insert(token, terminal);
    }
    terminals
}

fn add_token(draft: &mut DraftGrammar<'_>, name: &str, body: Expr, case: Case) -> Expr {
    let kind = RuleKind::Token(ModeId::default());
    let id = draft.add_of_kind(name, kind, vec![Alternative::of(body)]);
    draft.rule_mut(id).case = case;
    draft.roots.push(id);
    reference(id)
}

/// The named tokens that some rule of the lexer gives to the parser.
fn given_tokens(grammar: &Grammar) -> FxHashSet<RuleId> {
    let mut given = FxHashSet::default();
    for (id, rule) in grammar.rules() {
        if let RuleKind::Token(_) = rule.kind {
            given.extend(rule.alternatives.iter().filter_map(|own| own.yields(id)));
        }
    }
    given
}

/// Puts what `replacement` gives in the place of each expression, parents first.
fn replace_terminals(expr: &mut Expr, replacement: &mut impl FnMut(&Expr) -> Option<Expr>) {
    if let Some(new) = replacement(expr) {
        expr.kind = new.kind;
        return;
    }
    match &mut expr.kind {
        ExprKind::Group(group) => {
            for item in group.iter_mut().flat_map(|own| &mut own.items) {
                replace_terminals(item, replacement);
            }
        }
        ExprKind::Repeat(item, ..) => replace_terminals(item, replacement),
        _ => {}
    }
}

/// The target knows by its name whether a token is the end of the text.
fn name_ends(draft: &mut DraftGrammar<'_>, ends: &FxHashSet<RuleId>) {
    let is_from_yacc = Notation::of(draft.origin).forms.only_declares_tokens;
    for (at, rule) in draft.rules.iter_mut().enumerate() {
        if rule.is_syntax() {
            continue;
        }
        match (ends.contains(&RuleId::at(at)), is_end_name(&rule.name)) {
            (true, false) => "EOF".clone_into(&mut rule.name),
            (false, true) if !is_from_yacc => rule.name.insert_str(0, "KEYWORD_"),
            _ => {}
        }
    }
}
