//! A grammar as a sheet prints it: its author's own text, less all that has no bearing on the language.

use std::ops::Range;

use super::{Options, read};
use crate::grammar::{Expr, ExprKind, Grammar, Notation, Rule};
use crate::source::{FileId, SourceFile, Span};

/// A tab is set as this many spaces.
const TAB: &str = "    ";

/// The rules and declarations of `grammar`, if they take at most `most_lines` lines.
///
/// Students work from this text and are marked against the grammar itself, so it is read back
/// before it is given out. Should cutting the comments have changed a rule, they stay.
pub fn listing(grammar: &Grammar, most_lines: usize) -> Option<String> {
    if grammar.statements.len() > most_lines {
        return None;
    }
    let symbols = symbol_spans(grammar);
    let plain = join(grammar, |span| without_comments(grammar, span, &symbols));
    let verbatim = join(grammar, |span| grammar.sources.slice(span).to_owned());
    [plain, verbatim]
        .into_iter()
        .filter(|text| text.lines().count() <= most_lines)
        .find(|text| reads_back(text, grammar))
}

/// Each statement from a new line, with no blank lines.
fn join(grammar: &Grammar, text_of: impl Fn(Span) -> String) -> String {
    let mut lines = Vec::new();
    for &span in &grammar.statements {
        let statement = indentation(grammar, span).to_owned() + &text_of(span);
        let filled = statement
            .lines()
            .map(str::trim_end)
            .filter(|line| !line.is_empty());
        lines.extend(filled.map(expand_leading_tabs));
    }
    lines.join("\n")
}

/// Only the tabs before the first quote are replaced, as one after it may be part of a terminal.
fn expand_leading_tabs(line: &str) -> String {
    let quote = line.find(['\'', '"', '[', '‘', '“']).unwrap_or(line.len());
    line[..quote].replace('\t', TAB) + &line[quote..]
}

/// The spaces before a statement that starts its line.
fn indentation(grammar: &Grammar, statement: Span) -> &str {
    let before = &grammar.sources.text(statement.file)[..statement.start as usize];
    let line = before.rsplit('\n').next().unwrap_or(before);
    if line.trim().is_empty() { line } else { "" }
}

/// Where the terminals and names are written, in order. What looks like a comment there is none.
fn symbol_spans(grammar: &Grammar) -> Vec<Span> {
    let is_symbol = |expr: &Expr| {
        matches!(
            expr.kind,
            ExprKind::Literal(_) | ExprKind::Set(_) | ExprKind::Pattern(_) | ExprKind::Rule(_)
        )
    };
    let mut spans = Vec::new();
    for (_, rule) in grammar.rules() {
        spans.push(rule.name_span);
        rule.walk(|expr| {
            if is_symbol(expr) {
                spans.push(expr.span);
            }
        });
    }
    spans.sort_unstable();
    spans
}

/// How the comments of a notation open and close.
fn comment_marks(notation: Notation) -> &'static [(&'static str, &'static str)] {
    match notation {
        Notation::Antlr | Notation::Grambler => &[("//", "\n"), ("/*", "*/")],
        Notation::Ebnf => &[("(*", "*)")],
        Notation::Bnf => &[
            ("//", "\n"),
            ("#", "\n"),
            (";", "\n"),
            ("/*", "*/"),
            ("(*", "*)"),
        ],
        Notation::Arrow => &[("//", "\n"), ("#", "\n")],
    }
}

fn without_comments(grammar: &Grammar, statement: Span, symbols: &[Span]) -> String {
    let text = &grammar.sources.text(statement.file)[..statement.end as usize];
    let mut kept = String::new();
    let mut at = statement.start as usize;
    while at < text.len() {
        let symbol = symbol_at(symbols, statement.file, at);
        if let (None, Some(length)) = (&symbol, comment_length(&text[at..], grammar.notation)) {
            // Spaces in its place keep the symbols on either side apart, and the columns straight.
            let comment = text[at..at + length].chars();
            kept.extend(comment.map(|c| if c == '\n' { c } else { ' ' }));
            at += length;
            continue;
        }
        let end = text.ceil_char_boundary(symbol.map_or(at + 1, |bytes| bytes.end));
        kept += &text[at..end];
        at = end;
    }
    kept
}

fn symbol_at(symbols: &[Span], file: FileId, offset: usize) -> Option<Range<usize>> {
    let next = symbols.partition_point(|span| (span.file, span.start as usize) <= (file, offset));
    let span = symbols[..next].last().filter(|span| span.file == file)?;
    span.range().contains(&offset).then(|| span.range())
}

/// The length of the comment that `text` starts with.
fn comment_length(text: &str, notation: Notation) -> Option<usize> {
    let marks = comment_marks(notation);
    let (opening, closing) = marks
        .iter()
        .find(|(opening, _)| text.starts_with(opening))?;
    let inside = text[opening.len()..].find(closing);
    Some(inside.map_or(text.len(), |inside| opening.len() + inside + closing.len()))
}

fn reads_back(text: &str, grammar: &Grammar) -> bool {
    let options = Options {
        notation: Some(grammar.notation),
        whitespace: grammar.whitespace,
    };
    let reading = read(SourceFile::grammar("listing", text), options, &Vec::new());
    reading.grammar.is_some_and(|read| {
        let mut pairs = read.rules().zip(grammar.rules());
        read.rules().len() == grammar.rules().len()
            && pairs.all(|((_, one), (_, other))| is_same_rule((&read, one), (grammar, other)))
    })
}

fn is_same_rule(
    (grammar, one): (&Grammar, &Rule),
    (its_grammar, other): (&Grammar, &Rule),
) -> bool {
    let mut alternatives = one.alternatives.iter().zip(&other.alternatives);
    (&one.name, one.kind, one.case) == (&other.name, other.kind, other.case)
        && one.alternatives.len() == other.alternatives.len()
        && alternatives.all(|(one, other)| {
            (one.assoc, &one.commands) == (other.assoc, &other.commands)
                && grammar.show_items(&one.items) == its_grammar.show_items(&other.items)
        })
}

#[cfg(test)]
mod tests {
    use super::listing;
    use crate::testing::{accepts, all_texts, for_all, load, load_files, toys};
    use crate::workbook::BUILTINS;

    fn listed(name: &str, text: &str) -> String {
        listing(&load(name, text).grammar, 50).unwrap()
    }

    #[test]
    fn a_line_that_starts_with_a_comment_keeps_its_alternative() {
        let text = "grammar G; // top\ns : 'a'\n/* b */ | '//' s /* x */\n// | 'old'\n  ;\n// end";
        assert_eq!(listed("G.g4", text), "s : 'a'\n        | '//' s\n  ;");
        let text = "s = 'a'\n(* b *) | ('b')\n;";
        assert_eq!(listed("g.ebnf", text), "s = 'a'\n        | ('b')\n;");
        let text = "s ::= 'a' ; first\n/* b */ | ('b') /* last */\n/* t */ t ::= #x41";
        assert_eq!(
            listed("g.bnf", text),
            "s ::= 'a'\n        | ('b')\nt ::= #x41"
        );
    }

    #[test]
    fn a_head_that_comes_again_is_printed_again() {
        let text = "# title\nS -> a # T   # why\nT -> t\n\n# more\nS -> b";
        assert_eq!(listed("g.txt", text), "S -> a # T\nT -> t\nS -> b");
    }

    #[test]
    fn declarations_that_change_the_language_are_printed() {
        let text = "lexer grammar L;\noptions { caseInsensitive = true; }\nA: 'a' -> mode(M);\nmode M;\nB: 'b';";
        assert_eq!(listed("L.g4", text), text.split_once('\n').unwrap().1);
    }

    #[test]
    fn comments_stay_where_cutting_them_would_cut_a_rule() {
        let text = "s: 'a' { log(\"//\"); } | 'b';";
        assert_eq!(listed("G.g4", text), text);
    }

    #[test]
    fn imports_are_printed_without_the_rules_that_are_overridden() {
        let files = [
            ("A.g4", "grammar A; import B; s: b c; c: 'own';"),
            ("B.g4", "parser grammar B; b: 'b'; c: 'lost';"),
        ];
        let printed = listing(&load_files(&files, None).grammar, 50);
        assert_eq!(printed.unwrap(), "s: b c;\nc: 'own';\nb: 'b';");
    }

    #[test]
    fn every_builtin_fits_on_a_sheet_without_its_comments() {
        for builtin in BUILTINS {
            let printed = listing(&load(builtin.file, builtin.source).grammar, 36).unwrap();
            assert!(!printed.contains("@pool"), "{printed}");
        }
    }

    #[test]
    fn what_is_printed_has_the_same_language() {
        for_all(60, toys(), |toy| {
            for (name, text) in [("G.g4", toy.antlr()), ("g.bnf", toy.bnf())] {
                let commented = text.replace('|', "\n/* or */ | /* else */\n// | 'c'\n");
                let original = load_files(&[(name, &commented)], Some("r0"));
                let printed = listing(&original.grammar, 100).unwrap();
                assert!(!printed.contains('/'), "{printed}");
                let read_back = load_files(&[(name, &printed)], Some("r0"));
                for text in all_texts("ab", 4) {
                    assert_eq!(accepts(&read_back, &text), accepts(&original, &text));
                }
            }
        });
    }
}
