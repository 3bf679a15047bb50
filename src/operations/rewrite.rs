//! The files that a converted or normalized grammar is written to.

use std::path::{Path, PathBuf};

use crate::files;
use crate::grammar::Grammar;
use crate::notation::{Notation, stem};
use crate::report::losses;
use crate::source::Diagnostic;
use crate::source::words::listed;
use crate::transform::Rewritten;

/// A rewritten grammar as text, ready to be shown or saved.
pub struct GrammarFiles {
    pub text: String,
    /// The lexer, where the notation needs it in a file of its own.
    pub lexer: Option<LexerFile>,
    /// What the user should know: what is lost, and which rules had to be renamed. These may point
    /// into the files of the original grammar.
    pub remarks: Vec<Diagnostic>,
}

pub struct LexerFile {
    pub path: PathBuf,
    pub text: String,
}

impl GrammarFiles {
    /// Writes `rewritten`, which was made from `original`, in `notation`. If the text is meant for
    /// the file at `path`, the grammar is named after that, and its lexer can go beside it.
    pub fn new(
        original: &Grammar,
        rewritten: &Rewritten<'_>,
        notation: Notation,
        path: Option<&Path>,
    ) -> Self {
        let name = path
            .filter(|path| path.extension().is_some())
            .and_then(Path::to_str)
            .map_or(original.name.as_str(), stem);
        let regular_path = path.filter(|path| files::is_regular(path));
        let lexer_name = lexer_name(name);
        let offered_name = regular_path.map(|_| lexer_name.as_str());
        let written = notation.write(&rewritten.document, name, offered_name);

        let lexer = regular_path
            .zip(written.lexer)
            .map(|(path, text)| LexerFile {
                path: path.with_file_name(format!("{lexer_name}.{}", notation.extension())),
                text,
            });
        let mut remarks = losses::warnings(rewritten);
        remarks.extend(renaming_note(original, &written.renamed, notation));
        if lexer.is_none() {
            remarks.extend(written.note);
        }
        Self {
            text: written.text,
            lexer,
            remarks,
        }
    }
}

/// The name of the lexer of the grammar `name`, as an identifier: `1-my calc` has `my_calcTokens`.
fn lexer_name(name: &str) -> String {
    let joined = name.replace(|c: char| !c.is_alphanumeric(), "_");
    let identifier = joined.trim_start_matches(|c: char| !c.is_alphabetic());
    format!("{identifier}Tokens")
}

/// Lists the user's own rules that have a new name. Nobody knew the old name of a helper rule.
fn renaming_note(
    original: &Grammar,
    renamed: &[(String, String)],
    notation: Notation,
) -> Option<Diagnostic> {
    let own = renamed.iter().filter(|(old, _)| original.has_rule(old));
    let changes = listed(own.map(|(old, new)| format!("`{old}` is `{new}`")), "and");
    if changes.is_empty() {
        return None;
    }
    Some(Diagnostic::note(format!("in {notation}, {changes}")))
}
