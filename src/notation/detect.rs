//! Which notation a file is in: by its extension, else by what its text looks like.

use std::path::Path;

use super::descriptor::{Claim, Sample};
use super::registry::Notation;
use crate::source::SourceFile;

pub fn detect(file: &SourceFile) -> Notation {
    let by_name = Notation::of_path(Path::new(&file.name));
    match (by_name, by_content(&file.text)) {
        (Some(named), Some(found)) if named.detection.yields_to.contains(&found.name) => found,
        (named, found) => named.or(found).unwrap_or_default(),
    }
}

/// Whether a rule in one notation is easily taken for a rule in the other.
pub(super) fn are_alike(one: Notation, other: Notation) -> bool {
    one.colouring.defines == other.colouring.defines
}

pub(super) fn by_content(text: &str) -> Option<Notation> {
    let body = without_leading_comments(text);
    let sign = first_defining_sign(body);
    let claim = |notation: Notation| {
        let has_own_sign = sign.is_some_and(|sign| notation.colouring.defines.contains(&sign));
        (notation.detection.claim)(&Sample {
            text,
            body,
            has_own_sign,
        })
    };
    // Of equal claims `max_by_key` takes the last, so the list is gone through backwards.
    let claims = Notation::all()
        .rev()
        .map(|notation| (notation, claim(notation)));
    let (notation, claim) = claims.max_by_key(|(_, claim)| *claim)?;
    (claim > Claim::None).then_some(notation)
}

/// The earliest sign with which any notation defines a rule, and there the longest.
fn first_defining_sign(text: &str) -> Option<&'static str> {
    let signs = Notation::all().flat_map(|notation| notation.colouring.defines);
    let found = signs.filter_map(|sign| Some((text.find(sign)?, *sign)));
    let first = found.min_by_key(|(at, sign)| (*at, std::cmp::Reverse(sign.len())));
    first.map(|(_, sign)| sign)
}

/// The notation is not known yet, so the comments of all are skipped.
fn without_leading_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        match Notation::all().find_map(|notation| notation.colouring.comment_length(text)) {
            Some(length) => text = &text[length..],
            None => return text,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_extension_decides_and_then_the_first_rule() {
        for (name, text, notation) in [
            ("G.G4", "s -> a", "antlr"),
            ("g", "// a = b\ngrammar G;", "antlr"),
            ("g", r#"s: '"' ["] '\\'; WS: ' ' -> skip;"#, "antlr"),
            ("g", r#"s: '\'' "\d+";"#, "grambler"),
            ("g", "(* a -> b *) grammar = rule, ':';", "ebnf"),
            ("g.ebnf", "[1] s ::= 'a'", "bnf"),
            ("g.txt", "# x: y\nS → a := b", "arrow"),
        ] {
            assert_eq!(
                detect(&SourceFile::grammar(name, text)).name,
                notation,
                "{text}"
            );
        }
    }
}
