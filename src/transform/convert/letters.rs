//! Fits a grammar to a notation in which each character is a symbol, and a capital is a variable.

use super::Conversion;
use crate::grammar::{CharSet, Expr, ExprKind, Grammar};
use crate::notation::Notation;
use crate::source::{Diagnostic, Span, Stop};
use crate::transform::draft::DraftGrammar;
use crate::transform::loss::LossKind;

/// The capitals from A to Z.
const MOST_VARIABLES: usize = 26;

/// A larger set loses all but its ASCII in a later step, so only so many members need a look.
const MOST_MEMBERS_SEEN: usize = 512;

/// A capital would be read as a variable, and the others as the empty text.
fn is_reserved(c: char) -> bool {
    c.is_uppercase() || matches!(c, 'λ' | 'ε')
}

/// Splits each literal into characters, and takes the capitals out of each set that has more.
pub fn split(draft: &mut DraftGrammar<'_>, conversion: &Conversion<'_>) -> Result<(), Stop> {
    let target = conversion.target;
    if !target.forms.has_only_letters() {
        return Ok(());
    }
    draft.rewrite(|draft, _, expr| match &mut expr.kind {
        ExprKind::Literal(text) if text.chars().count() > 1 => {
            draft.lose(LossKind::LongTerminals(target), Some(expr.span));
            let characters = text.chars().map(|c| Expr::literal(c, expr.span));
            *expr = Expr::sequence(characters.collect(), expr.span);
        }
        ExprKind::Set(set) => {
            let members = set.chars().take(MOST_MEMBERS_SEEN);
            let reserved = CharSet::new(members.filter(|c| is_reserved(*c)).map(|c| (c, c)));
            if !reserved.is_empty() && reserved != *set {
                draft.lose(LossKind::CapitalsInSets(target), Some(expr.span));
                *set = set.minus(&reserved);
            }
        }
        _ => {}
    });
    Ok(())
}

/// Fails if the finished `draft` could only be written as another language.
pub fn check(draft: &DraftGrammar<'_>, target: Notation) -> Result<(), Diagnostic> {
    if !target.forms.has_only_letters() {
        return Ok(());
    }
    let title = target.title;
    let order = draft.order();
    if order.len() > MOST_VARIABLES {
        let message = format!(
            "{title} has {MOST_VARIABLES} capitals for variables, and this grammar needs {}",
            order.len()
        );
        let help = "each group, loop and set takes a variable too; cut the grammar down";
        return Err(Diagnostic::error(message).help(help));
    }
    let mut reserved = None;
    for id in order {
        draft.rule(id).walk(|expr| match &expr.kind {
            ExprKind::Literal(text) if text.contains(is_reserved) => {
                reserved.get_or_insert((text, expr.span));
            }
            _ => {}
        });
    }
    let Some((text, span)) = reserved else {
        return Ok(());
    };
    Err(reserved_terminal(draft.origin, target, text, span))
}

/// The error for `part`, which is what [`split`] has left of the terminal at `span`.
fn reserved_terminal(origin: &Grammar, target: Notation, part: &str, span: Span) -> Diagnostic {
    let mut whole = part;
    let mut remedy = "use other characters".to_owned();
    let mut advice = remedy.clone();
    for (_, rule) in origin.rules() {
        rule.walk(|expr| match &expr.kind {
            ExprKind::Literal(text) if expr.span == span && text.contains(part) => {
                whole = text.as_str();
                // A token that a reader has made up has no span.
                if *text == rule.name && rule.span.range().is_empty() {
                    advice = format!("give this token other texts with `@token {text} = REGEX`");
                    remedy = format!(
                        "this token matches its own name, so give it other texts \
                         with `--token '{text}=REGEX'`"
                    );
                }
            }
            _ => {}
        });
    }
    let message = format!("{} cannot have the terminal `{whole}`", target.title);
    let reason = "there a capital is a variable, and `λ` and `ε` are the empty text";
    Diagnostic::error(message)
        .at(span)
        .help(format!("{reason}: {remedy}"))
        .advice(format!("{reason}: {advice}"))
}
