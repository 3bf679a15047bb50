//! Notations that look like those that gramlab reads, but mean something else.
//!
//! A parsing expression grammar, or PEG, would often read as EBNF without an error, and then have
//! another language. So these files are refused by name.

mod marks;
#[cfg(test)]
mod tests;

use std::path::Path;

use self::marks::Code;
use super::descriptor::Claim;
use super::detect::surest_claim;
use super::registry::Notation;
use crate::source::{Diagnostic, FileId, Fix, SourceFile, Span};

const PEG_REASON: &str = "a PEG takes the first alternative that matches, never gives back what a \
    loop has taken, and can look ahead, so the same rules would be another language here";
const PROGRAM_REASON: &str = "such a grammar is a JavaScript program, and its language depends \
    on that tool's lexer, precedences and external scanners";

struct Foreign {
    /// What such a file is, in a sentence.
    title: &'static str,
    /// Why it cannot be read.
    reason: &'static str,
    /// The extensions that stand for it whatever the file holds, in small letters.
    extensions: &'static [&'static str],
    /// Whether the text has what only this notation has.
    is_marked: fn(&Code) -> bool,
}

/// The last PEG is known by less than the others, so it has to come after them.
const FOREIGN: [Foreign; 8] = [
    Foreign {
        title: "a tree-sitter grammar",
        reason: PROGRAM_REASON,
        extensions: &[],
        is_marked: marks::is_tree_sitter,
    },
    peg("a PEG for pest", &["pest"], marks::is_pest),
    peg("a PEG for TatSu", &["tatsu"], marks::is_tatsu),
    peg("a PEG for Ohm", &["ohm"], marks::is_ohm),
    peg("a PEG for Python's pegen", &[], marks::is_pegen),
    peg("a PEG for parsimonious", &[], marks::is_parsimonious),
    peg(
        "a PEG for PEG.js or Peggy",
        &["pegjs", "peggy"],
        marks::is_peggy,
    ),
    peg("a PEG", &["peg", "leg"], marks::is_peg),
];

const fn peg(
    title: &'static str,
    extensions: &'static [&'static str],
    is_marked: fn(&Code) -> bool,
) -> Foreign {
    Foreign {
        title,
        reason: PEG_REASON,
        extensions,
        is_marked,
    }
}

/// The error for a file in one of these notations.
pub fn refusal(file: &SourceFile) -> Option<Diagnostic> {
    let foreign = recognize(file)?;
    let message = format!(
        "this is {}, which gramlab does not read: {}",
        foreign.title, foreign.reason
    );
    let text = file.text.trim_start();
    let start = file.text.len() - text.len();
    let first_line = start..start + text.lines().next().map_or(0, str::len);
    let help = "write it as a context-free grammar; if it is one already, \
        say in which notation, as with `--notation ebnf`";
    let span = Span::new(FileId::default(), first_line);
    let error = Diagnostic::error(message).at(span).help(help);
    let error = error.advice("write it as a context-free grammar, unless it is one");
    Some(error.fix(Fix::ChooseNotation))
}

fn recognize(file: &SourceFile) -> Option<&'static Foreign> {
    let path = Path::new(&file.name);
    if Notation::of_path(path).is_some_and(|named| named.detection.yields_to.is_empty()) {
        return None;
    }
    let extension = path.extension().unwrap_or_default().to_string_lossy();
    let extension = extension.to_lowercase();
    let code = Code::of(file, &extension);
    let marked = FOREIGN.iter().find(|foreign| (foreign.is_marked)(&code));
    let named = FOREIGN
        .iter()
        .find(|foreign| foreign.extensions.contains(&extension.as_str()));
    if let Some(named) = named {
        // Several tools share `.peg`, and the text may tell which it is for.
        return marked.filter(|_| extension == "peg").or(Some(named));
    }
    // A yacc file is full of program code, which can have any mark.
    if file.text.lines().any(|line| line.trim_end() == "%%") {
        return None;
    }
    marked.filter(|_| !is_surely_known(file, &code))
}

/// Whether the file shows beyond doubt that it is in a notation that gramlab reads.
fn is_surely_known(file: &SourceFile, code: &Code) -> bool {
    match surest_claim(file) {
        Some((_, Claim::Certain)) => !marks::is_tree_sitter(code),
        Some((notation, claim)) => claim >= notation.detection.beyond_doubt,
        None => false,
    }
}
