//! Finds where only a lexer could have said what the token rules mean.
//!
//! A lexer takes the longest match, and of two as long the first rule. Ordinary rules take any
//! match. That matters only if a token shares a text with an earlier one, or can run on into a
//! token that may follow it, so a loss is noted only then.

use rustc_hash::FxHashSet;

use super::{Conversion, GapHandling};
use crate::analysis::Sets;
use crate::grammar::plain::PlainGrammar;
use crate::grammar::{Command, Expr, ExprKind, Grammar, Greed, Role, Rule, RuleId, TokenType};
use crate::recognize::lexer::{Lexer, Rivalry};
use crate::source::{Span, Stop};
use crate::transform::draft::{DraftGrammar, find_in};
use crate::transform::loss::LossKind;

/// `skipped` are the token rules whose texts the parser does not see.
pub fn note(
    draft: &mut DraftGrammar<'_>,
    conversion: &Conversion<'_>,
    skipped: &[RuleId],
) -> Result<(), Stop> {
    let Some(lexer) = &conversion.recognizer.lexer else {
        return Ok(());
    };
    note_features(draft);
    note_gaps(draft, conversion, skipped);
    let kept_gaps = match conversion.gaps() {
        GapHandling::Kept => skipped,
        GapHandling::Dropped | GapHandling::Implied => &[],
    };
    note_choices(draft, conversion, lexer, kept_gaps)
}

/// Modes, `more` and loops that are not greedy.
fn note_features(draft: &mut DraftGrammar<'_>) {
    let origin = draft.origin;
    let changes_mode =
        |command: &Command| matches!(command, Command::Mode(_) | Command::PushMode(_));
    if let Some(span) = first_rule_with(origin, changes_mode) {
        draft.lose(LossKind::LexerModes, Some(span));
    }
    if let Some(span) = first_rule_with(origin, |command| *command == Command::More) {
        draft.lose(LossKind::MoreCommand, Some(span));
    }
    let is_lazy = |expr: &Expr| matches!(expr.kind, ExprKind::Repeat(_, _, Greed::Lazy));
    let mut lexer_rules = origin.rules().filter(|(_, rule)| !rule.is_syntax());
    if let Some(span) = lexer_rules.find_map(|(_, rule)| find_in(rule, is_lazy)) {
        draft.lose(LossKind::LazyLoops, Some(span));
    }
}

fn first_rule_with(grammar: &Grammar, wanted: impl Fn(&Command) -> bool) -> Option<Span> {
    let (_, rule) = grammar.rules().find(|(_, rule)| {
        let mut commands = rule.alternatives.iter().flat_map(|own| &own.commands);
        commands.any(&wanted)
    })?;
    Some(rule.name_span)
}

fn note_gaps(draft: &mut DraftGrammar<'_>, conversion: &Conversion<'_>, skipped: &[RuleId]) {
    let is_dropped = |id: &RuleId| match conversion.gaps() {
        GapHandling::Kept => false,
        GapHandling::Dropped => true,
        GapHandling::Implied => !is_only_spaces(draft.origin.rule(*id)),
    };
    let dropped: Vec<RuleId> = skipped.iter().copied().filter(is_dropped).collect();
    if !dropped.is_empty() {
        draft.lose(LossKind::SkippedTokens(dropped), None);
    }
    if conversion.gaps() == GapHandling::Implied {
        draft.lose(LossKind::UnbrokenTokens(conversion.target), None);
    }
}

fn is_only_spaces(rule: &Rule) -> bool {
    let may_be_other = |expr: &Expr| match &expr.kind {
        ExprKind::Set(set) => !set.chars().all(char::is_whitespace),
        ExprKind::Literal(text) => !text.trim().is_empty(),
        ExprKind::Rule(_) => true,
        _ => false,
    };
    find_in(rule, may_be_other).is_none()
}

/// A token that is in the converted grammar.
struct KeptToken {
    token: TokenType,
    /// Whether it stands between the others.
    is_gap: bool,
    rivalry: Rivalry,
}

/// The lexer's two choices. `gaps` are the skipped rules that stay in the grammar.
fn note_choices(
    draft: &mut DraftGrammar<'_>,
    conversion: &Conversion<'_>,
    lexer: &Lexer,
    gaps: &[RuleId],
) -> Result<(), Stop> {
    let plain = PlainGrammar::new(draft.origin, draft.start, &[], conversion.budget)?;
    let Some(kept) = kept_tokens(&plain, conversion, lexer, gaps)? else {
        draft.lose(LossKind::LexerChoices, None);
        return Ok(());
    };
    if let Some(loss) = lost_first_rule(&kept, lexer) {
        draft.lose(loss, None);
    }
    if let Some(loss) = lost_longest_match(&kept, &plain) {
        draft.lose(loss, None);
    }
    Ok(())
}

/// `None` if the rivals of one of them are too costly to find.
fn kept_tokens(
    plain: &PlainGrammar<'_>,
    conversion: &Conversion<'_>,
    lexer: &Lexer,
    gaps: &[RuleId],
) -> Result<Option<Vec<KeptToken>>, Stop> {
    let mut used = FxHashSet::default();
    for (_, rule) in plain.rules() {
        if let Role::Token(token) = rule.origin.role {
            used.insert(token);
        }
    }
    let dfa = &mut *conversion.recognizer.dfa();
    let mut kept = Vec::new();
    for (matcher, token, _) in lexer.matchers() {
        let rule = plain.written().vocabulary().rule_of(token);
        let is_gap = rule.is_some_and(|rule| gaps.contains(&rule));
        if !is_gap && !used.contains(&token) {
            continue;
        }
        conversion.budget.poll()?;
        let Some(rivalry) = lexer.rivalry(dfa, matcher) else {
            return Ok(None);
        };
        kept.push(KeptToken {
            token,
            is_gap,
            rivalry,
        });
    }
    Ok(Some(kept))
}

fn lost_first_rule(kept: &[KeptToken], lexer: &Lexer) -> Option<LossKind> {
    kept.iter().find_map(|own| {
        let winner = own.rivalry.winners.first()?;
        Some(LossKind::FirstRule {
            loser: own.token,
            winner: lexer.own_type(*winner),
        })
    })
}

fn lost_longest_match(kept: &[KeptToken], plain: &PlainGrammar<'_>) -> Option<LossKind> {
    let followers = Sets::new(plain).token_followers();
    for first in kept.iter().filter(|own| !own.rivalry.goes_on.is_empty()) {
        let followers = &followers[first.token.index()];
        for second in kept {
            let can_meet =
                first.is_gap != second.is_gap || followers.binary_search(&second.token).is_ok();
            let shared = || first.rivalry.goes_on.intersection(&second.rivalry.starts);
            if can_meet && !shared().is_empty() {
                return Some(LossKind::LongestMatch {
                    first: first.token,
                    second: second.token,
                });
            }
        }
    }
    None
}
