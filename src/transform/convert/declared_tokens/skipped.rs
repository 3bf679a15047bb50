//! Keeps the skipping of spaces, and notes what else a lexer skipped.

use rustc_hash::FxHashSet;

use super::regex::pattern;
use crate::grammar::{
    Alternative, CharSet, Command, Expr, ExprKind, ModeId, Rule, RuleId, RuleKind,
};
use crate::notation::Notation;
use crate::source::Span;
use crate::transform::convert::spaces::space_characters;
use crate::transform::draft::{DraftGrammar, find_in, set_of};
use crate::transform::loss::LossKind;

/// If any of `tokens` skips a space, this adds the one rule that stands for all skipping.
pub fn keep_spaces(draft: &mut DraftGrammar<'_>, tokens: &[RuleId], target: Notation) {
    let mut tokens = tokens.to_vec();
    tokens.retain(|id| draft.rule(*id).kind == RuleKind::Token(ModeId::default()));
    let mut skipped = tokens.clone();
    skipped.retain(|id| is_skipped(*id, draft.rule(*id)));

    let mut lost = skipped.clone();
    lost.retain(|id| !is_blank(draft, *id));
    if let Some(first) = lost.first() {
        let span = draft.rule(*first).name_span;
        draft.lose(LossKind::SkippedTokens(lost), Some(span));
    }
    if !any_matches(draft, &skipped, ' ') {
        return;
    }
    // The target skips each space that is no token, where the lexer may have refused it.
    let was_read = |space| any_matches(draft, &tokens, space) || is_parser_literal(draft, space);
    if !was_read('\t') || !was_read('\n') {
        draft.lose(LossKind::SignificantSpaces(target), None);
    }
    let mut only = Alternative::of(set_of(space_characters(), Span::default()));
    only.commands.push(Command::Skip);
    let spaces = draft.add_of_kind("SPACES", RuleKind::Token(ModeId::default()), vec![only]);
    draft.roots.push(spaces);
}

fn is_skipped(id: RuleId, rule: &Rule) -> bool {
    let mut alternatives = rule.alternatives.iter();
    alternatives.any(|own| own.yields(id).is_none() && !own.commands.contains(&Command::More))
}

fn any_matches(draft: &DraftGrammar<'_>, tokens: &[RuleId], space: char) -> bool {
    let mut rules = tokens.iter().map(|id| draft.rule(*id));
    rules.any(|rule| {
        // A regex is costly to make, and most tokens have no space in them.
        characters_of(draft, rule).contains(space)
            && pattern(&rule.alternatives, rule.case, &draft.rules)
                .is_some_and(|regex| regex.matches_all_of(&space.to_string()))
    })
}

fn is_parser_literal(draft: &DraftGrammar<'_>, space: char) -> bool {
    let is_it =
        |expr: &Expr| matches!(&expr.kind, ExprKind::Literal(text) if text.parse() == Ok(space));
    let mut syntax = draft.rules.iter().filter(|rule| rule.is_syntax());
    syntax.any(|rule| find_in(rule, is_it).is_some())
}

fn is_blank(draft: &DraftGrammar<'_>, id: RuleId) -> bool {
    let characters = characters_of(draft, draft.rule(id));
    characters.chars().all(char::is_whitespace)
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
            ExprKind::Rule(id) if !seen.contains(id) => {
                seen.insert(*id);
                waiting.push(draft.rule(*id));
            }
            _ => {}
        });
    }
    CharSet::new(ranges)
}
