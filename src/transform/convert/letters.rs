//! Fits a grammar to a notation in which each character is a symbol, and a capital is a variable.

use super::Conversion;
use crate::grammar::{CharSet, Expr, ExprKind};
use crate::notation::Notation;
use crate::source::{Diagnostic, Stop};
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
    let error = Diagnostic::error(format!("{title} cannot have the terminal `{text}`"));
    let help = "there a capital is a variable, and `λ` and `ε` are the empty text: \
        use another character";
    Err(error.at(span).help(help))
}
