//! For a start rule that is matched on characters: keeps the rules that are, too.

use super::{Conversion, eof};
use crate::grammar::{Case, ExprKind, Level, Rule, RuleKind, Terminal};
use crate::source::{Span, Stop};
use crate::transform::draft::DraftGrammar;

pub fn keep_rules(draft: &mut DraftGrammar<'_>, conversion: &Conversion<'_>) -> Result<(), Stop> {
    if conversion.source_has_lexer() {
        return Ok(());
    }
    let origin = draft.origin;
    draft.roots.retain(|id| {
        origin.level(*id) == Level::Characters && origin.rule(*id).kind != RuleKind::Declared
    });
    // On characters, "any token but these" is a set.
    draft.rewrite(|_, _, expr| {
        if matches!(expr.kind, ExprKind::AnyTokenBut(_))
            && let Some(Terminal::Set(set)) =
                Terminal::of(origin, expr, Level::Characters, Case::Sensitive)
        {
            expr.kind = ExprKind::Set(set);
        }
    });
    for rule in &mut draft.rules {
        detach_from_lexer(rule);
        if !conversion.target_has_lexer_rules() {
            rule.kind = RuleKind::Syntax;
        }
    }
    eof::remove(draft);
    Ok(())
}

/// Takes away a rule's commands, and its place in the file, from which a lexer rule is copied.
pub fn detach_from_lexer(rule: &mut Rule) {
    rule.span = Span::default();
    for alternative in &mut rule.alternatives {
        alternative.commands.clear();
    }
}
