//! What textbooks write without quotes and do not mean as a terminal, in arrows and in BNF alike.

use super::Builder;
use crate::grammar::{Alternative, Expr, ExprKind};
use crate::source::{Assumption, Diagnostic, Span};

/// Wherever it stands.
pub fn is_epsilon(symbol: &str) -> bool {
    matches!(symbol, "ε" | "ϵ" | "ɛ" | "𝜀" | "𝜖" | "𝛆")
}

/// Whether `word`, as all of an alternative, is the empty text. A word that could be a keyword gets a note.
pub fn means_empty(builder: &mut Builder, word: &str, span: Span) -> bool {
    if word == "lambda" {
        let note = Diagnostic::note("`lambda` on its own is read as the empty text").at(span);
        builder.assume(
            Assumption::WordIsEmpty,
            note.help("quote it if it is a terminal"),
        );
    }
    is_epsilon(word)
        || matches!(
            word,
            "λ" | "𝜆"
                | "Λ"
                | "∈"
                | "eps"
                | "epsilon"
                | "lambda"
                | r"\epsilon"
                | r"\varepsilon"
                | r"\lambda"
        )
}

pub fn is_ellipsis(word: &str) -> bool {
    matches!(word, "..." | ".." | "…" | "⋯")
}

/// One alternative of a rule, as it was written.
pub enum Written {
    Symbols(Alternative),
    Ellipsis(Span),
}

/// Reads `a | b | ... | z` as all the letters.
pub fn fill_ellipses(builder: &mut Builder, written: &[Written]) -> Vec<Alternative> {
    let character = |at: Option<usize>| match written.get(at?)? {
        Written::Symbols(Alternative { items, .. }) => match &items[..] {
            [
                Expr {
                    kind: ExprKind::Literal(text),
                    ..
                },
            ] => text
                .parse::<char>()
                .ok()
                .filter(char::is_ascii_alphanumeric),
            _ => None,
        },
        Written::Ellipsis(_) => None,
    };
    let mut all = Vec::new();
    for (at, own) in written.iter().enumerate() {
        let span = match own {
            Written::Symbols(alternative) => {
                all.push(alternative.clone());
                continue;
            }
            Written::Ellipsis(span) => *span,
        };
        let ends = character(at.checked_sub(1)).zip(character(Some(at + 1)));
        match ends
            .filter(|(low, high)| low < high && (*low..*high).all(|c| c.is_ascii_alphanumeric()))
        {
            Some((low, high)) => all.extend(
                (low..high)
                    .skip(1)
                    .map(|c| Alternative::of(Expr::literal(c, span))),
            ),
            None => builder.report(
                Diagnostic::error("these dots do not stand between two letters or two digits")
                    .at(span)
                    .help("write the alternatives out, or quote the dots if they are a terminal"),
            ),
        }
    }
    all
}
