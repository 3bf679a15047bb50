//! For a target that only declares its tokens, as yacc does: keeps the parser's rules on tokens, and
//! makes each token a literal or one regex.
//!
//! `s: NUM '+' NUM; NUM: DIGIT+; fragment DIGIT: [0-9];` keeps `s`, and `NUM` becomes `[0-9]+`. Such
//! a target can skip spaces, and nothing else.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::spaces::space_characters;
use super::{Conversion, eof};
use crate::grammar::{
    Alternative, Case, CharSet, Command, Expr, ExprKind, Grammar, Matching, ModeId, Pattern, Rule,
    RuleId, RuleKind, Spelling, TokenType,
};
use crate::notation::{Notation, is_end_name, token_regex};
use crate::source::{Span, Stop};
use crate::transform::draft::{DraftGrammar, any_of, reference, set_of};
use crate::transform::loss::LossKind;

/// Leaves only literals and names of tokens as the terminals of a grammar that has a lexer.
pub fn name_terminals(draft: &mut DraftGrammar<'_>, _: &Conversion<'_>) -> Result<(), Stop> {
    let origin = draft.origin;
    let mut implied: FxHashMap<TokenType, Expr> = FxHashMap::default();
    let given = given_tokens(origin);
    for (token, spelling) in origin.vocabulary().types() {
        // A wildcard has all types, also those that the lexer keeps from the parser.
        if !matches!(spelling, Spelling::Named(rule) if !given.contains(rule)) {
            implied.insert(token, terminal_for(draft, spelling));
        }
    }
    let mut ends = Vec::new();
    let syntax = origin.rules().filter(|(_, rule)| rule.is_syntax());
    let syntax: Vec<RuleId> = syntax.map(|(id, _)| id).collect();
    for id in syntax {
        let mut alternatives = origin.rule(id).alternatives.clone();
        for item in alternatives.iter_mut().flat_map(|own| &mut own.items) {
            replace_terminals(item, &mut |expr| {
                if let Some(token) = end_token(expr) {
                    ends.push(token);
                    return Some(reference(token));
                }
                if expr.as_rule().is_some() {
                    return None;
                }
                let types = origin.vocabulary().matched_by(expr)?;
                Some(any_of(
                    types.iter().filter_map(|own| implied.get(own)).cloned(),
                ))
            });
        }
        draft.rule_mut(id).alternatives = alternatives;
    }
    name_ends(draft, &ends);
    eof::remove(draft);
    Ok(())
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

fn terminal_for(draft: &mut DraftGrammar<'_>, spelling: &Spelling) -> Expr {
    let (name, body, case) = match spelling {
        Spelling::Named(rule) => return reference(*rule),
        Spelling::Literal(text, Case::Sensitive, span) => return Expr::literal(text, *span),
        Spelling::Literal(text, _, span) if text.to_lowercase() == text.to_uppercase() => {
            return Expr::literal(text, *span);
        }
        Spelling::Literal(text, case, span) => {
            (text.to_uppercase(), Expr::literal(text, *span), *case)
        }
        Spelling::Set(set, span) => (
            "CHAR".to_owned(),
            set_of(set.clone(), *span),
            Case::Sensitive,
        ),
    };
    let kind = RuleKind::Token(ModeId::default());
    let id = draft.add_of_kind(name, kind, vec![Alternative::of(body)]);
    draft.rule_mut(id).case = case;
    draft.roots.push(id);
    reference(id)
}

/// The token of an expression that is the end of the text or else that token, as yacc's `EOF` is.
fn end_token(expr: &Expr) -> Option<RuleId> {
    let ExprKind::Group(group) = &expr.kind else {
        return None;
    };
    let [end, token] = &group[..] else {
        return None;
    };
    match (&end.items[..], &token.items[..]) {
        ([end], [item]) if matches!(end.kind, ExprKind::Eof) && token.weight.is_some() => {
            item.as_rule()
        }
        _ => None,
    }
}

/// The target knows by its name whether a token is the end of the text.
fn name_ends(draft: &mut DraftGrammar<'_>, ends: &[RuleId]) {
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

/// Makes each token rule a literal, a regex or just a name, and drops the rest of the lexer.
pub fn flatten(draft: &mut DraftGrammar<'_>, conversion: &Conversion<'_>) -> Result<(), Stop> {
    if !conversion.target.forms.only_declares_tokens {
        return Ok(());
    }
    let mut tokens = draft.order();
    tokens.retain(|id| {
        matches!(
            draft.rule(*id).kind,
            RuleKind::Token(_) | RuleKind::Declared
        )
    });
    note_commands(draft, &tokens);
    let bodies = bodies_by_token(draft, &tokens);
    let spaces = note_skipped(draft, &tokens, conversion);
    let mut flat = Vec::new();
    for id in tokens.iter().filter(|id| bodies.contains_key(id)) {
        conversion.budget.poll()?;
        flat.push((
            *id,
            flat_token(&bodies[id], draft.rule(*id).case, &draft.rules),
        ));
    }
    let rules = &draft.rules;
    draft.roots.retain(|id| rules[id.index()].is_syntax());
    let mut textless = Vec::new();
    for (id, body) in flat {
        if body.is_none() && !bodies[&id].is_empty() {
            textless.push(id);
        }
        let rule = draft.rule_mut(id);
        rule.alternatives = Vec::from_iter(body.map(Alternative::of));
        if rule.alternatives.is_empty() {
            rule.kind = RuleKind::Declared;
        }
        draft.roots.push(id);
    }
    if let Some(spaces) = spaces {
        let mut only = Alternative::of(set_of(space_characters(), Span::default()));
        only.commands.push(Command::Skip);
        draft.rule_mut(spaces).alternatives = vec![only];
        draft.roots.push(spaces);
    }
    if let Some(first) = textless.first() {
        let span = draft.rule(*first).name_span;
        draft.lose(LossKind::TokenTexts(textless), Some(span));
    }
    Ok(())
}

fn note_commands(draft: &mut DraftGrammar<'_>, tokens: &[RuleId]) {
    for id in tokens {
        let rule = draft.rule(*id);
        let span = Some(rule.name_span);
        let has_more = rule
            .alternatives
            .iter()
            .any(|own| own.commands.contains(&Command::More));
        if matches!(rule.kind, RuleKind::Token(mode) if mode != ModeId::default()) {
            draft.lose(LossKind::OtherModes, span);
        } else if has_more {
            draft.lose(LossKind::MoreCommand, span);
        }
    }
}

/// For each token that the parser can see, the alternatives that make it in the default mode.
fn bodies_by_token(
    draft: &DraftGrammar<'_>,
    tokens: &[RuleId],
) -> FxHashMap<RuleId, Vec<Alternative>> {
    let mut bodies: FxHashMap<RuleId, Vec<Alternative>> = FxHashMap::default();
    for id in tokens {
        let rule = draft.rule(*id);
        if rule.alternatives.is_empty() {
            bodies.entry(*id).or_default();
        }
        for alternative in &rule.alternatives {
            let Some(token) = alternative.yields(*id) else {
                continue;
            };
            let body = bodies.entry(token).or_default();
            if rule.kind == RuleKind::Token(ModeId::default()) {
                body.push(alternative.clone());
            }
        }
    }
    // A parser rule may name a token that the lexer never gives it.
    let syntax = draft.rules.iter().filter(|rule| rule.is_syntax());
    for used in syntax.flat_map(Rule::references) {
        if !draft.rule(used).is_syntax() {
            bodies.entry(used).or_default();
        }
    }
    bodies
}

fn flat_token(alternatives: &[Alternative], case: Case, rules: &[Rule]) -> Option<Expr> {
    if let [only] = alternatives
        && let [item] = &only.items[..]
        && let ExprKind::Literal(text) = &item.kind
        && (case == Case::Sensitive || text.to_lowercase() == text.to_uppercase())
    {
        return Some(item.clone());
    }
    let regex = token_regex(alternatives, case, rules).filter(|regex| !regex.is_empty())?;
    let pattern = Pattern::new(&regex, Matching::EveryLength, Span::default()).ok()?;
    Some(Expr::new(
        ExprKind::Pattern(Arc::new(pattern)),
        Span::default(),
    ))
}

/// Notes how the target's skipping differs. If spaces were skipped, it gives a new rule for them.
fn note_skipped(
    draft: &mut DraftGrammar<'_>,
    tokens: &[RuleId],
    conversion: &Conversion<'_>,
) -> Option<RuleId> {
    let mut skips_spaces = false;
    let mut lost = Vec::new();
    let mut unmatched = space_characters();
    for id in tokens {
        let rule = draft.rule(*id);
        if rule.kind != RuleKind::Token(ModeId::default()) {
            continue;
        }
        let is_skipped =
            |own: &Alternative| own.yields(*id).is_none() && !own.commands.contains(&Command::More);
        let characters = characters_of(draft, rule);
        let is_blank = characters.chars().all(char::is_whitespace);
        if is_blank {
            unmatched = unmatched.minus(&characters);
        }
        if rule.alternatives.iter().any(is_skipped) {
            skips_spaces |= characters.contains(' ') && is_blank;
            if !is_blank {
                lost.push(*id);
            }
        }
    }
    if let Some(first) = lost.first() {
        let span = draft.rule(*first).name_span;
        draft.lose(LossKind::SkippedTokens(lost), Some(span));
    }
    if !skips_spaces {
        return None;
    }
    let is_from_yacc = Notation::of(draft.origin).forms.only_declares_tokens;
    if !is_from_yacc && (unmatched.contains('\n') || unmatched.contains('\t')) {
        draft.lose(LossKind::SignificantSpaces(conversion.target), None);
    }
    Some(draft.add_of_kind("SPACES", RuleKind::Token(ModeId::default()), Vec::new()))
}

/// The characters that a lexer rule and the rules that it uses have.
fn characters_of(draft: &DraftGrammar<'_>, rule: &Rule) -> CharSet {
    let mut ranges = Vec::new();
    let mut seen = FxHashSet::default();
    let mut waiting = vec![rule];
    while let Some(rule) = waiting.pop() {
        rule.walk(|expr| match &expr.kind {
            ExprKind::Literal(text) => ranges.extend(text.chars().map(|c| (c, c))),
            ExprKind::Set(set) => ranges.extend(set.ranges()),
            ExprKind::Rule(id) if seen.insert(*id) => waiting.push(draft.rule(*id)),
            _ => {}
        });
    }
    CharSet::new(ranges)
}
