//! Which notation a file is in: by its extension, else by what its text looks like.

use std::path::Path;

use super::descriptor::{Claim, Sample};
use super::freeform::Glance;
use super::registry::Notation;
use crate::source::SourceFile;

pub fn detect(file: &SourceFile) -> Notation {
    let Some(named) = Notation::of_path(Path::new(&file.name)) else {
        return by_content(file)
            .or_else(|| last_resort(file))
            .unwrap_or_default();
    };
    let yields_to = named.detection.yields_to;
    if yields_to.is_empty() {
        return named;
    }
    by_content(file)
        .filter(|found| yields_to.contains(&found.name))
        .unwrap_or(named)
}

fn last_resort(file: &SourceFile) -> Option<Notation> {
    let extension = Path::new(&file.name).extension()?.to_ascii_lowercase();
    let extension = extension.to_str()?;
    Notation::all().find(|notation| notation.detection.last_resort_for.contains(&extension))
}

pub(super) fn by_content(file: &SourceFile) -> Option<Notation> {
    surest_claim(file).map(|(notation, _)| notation)
}

pub(super) fn surest_claim(file: &SourceFile) -> Option<(Notation, Claim)> {
    let sample = Sample {
        text: &file.text,
        body: without_leading_comments(&file.text),
        has_extension: Path::new(&file.name).extension().is_some(),
        glance: Glance::at(file),
    };
    let claim = |notation: Notation| (notation.detection.claim)(&sample);
    // Of equal claims `max_by_key` takes the last, so the list is gone through backwards.
    let claims = Notation::all()
        .rev()
        .map(|notation| (notation, claim(notation)));
    let (notation, claim) = claims.max_by_key(|(_, claim)| *claim)?;
    (claim > Claim::None).then_some((notation, claim))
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
            ("g.txt", "S > a", "arrow"),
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
