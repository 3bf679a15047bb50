//! Comments that fill a line and speak to gramlab, such as `// @pool NAME=x,y`.

use crate::source::{FileId, Sources, Span};

/// What opens and closes such a comment, in any notation.
const COMMENTS: [(&str, &str); 7] = [
    ("//", ""),
    ("#", ""),
    (";", ""),
    ("--", ""),
    ("(*", "*)"),
    ("/*", "*/"),
    ("<!--", "-->"),
];

/// `@word name = value`
pub struct Directive<'s> {
    pub name: &'s str,
    /// All after the `=`, with its spaces.
    pub value: &'s str,
    pub span: Span,
}

/// The directives that start with `word`, in all files.
pub fn directives<'s>(sources: &'s Sources, word: &str) -> Vec<Directive<'s>> {
    let mut found = Vec::new();
    let files = sources.files().iter().enumerate();
    for (file, source) in files.filter(|(_, source)| source.text.contains(word)) {
        let mut start = 0;
        for line in source.text.split_inclusive('\n') {
            if let Some((name, value)) =
                comment(line).and_then(|comment| comment.strip_prefix(word)?.split_once('='))
            {
                let span = Span::new(FileId::at(file), start..start + line.trim_end().len());
                found.push(Directive {
                    name: name.trim(),
                    value,
                    span,
                });
            }
            start += line.len();
        }
    }
    found
}

fn comment(line: &str) -> Option<&str> {
    let mut insides = COMMENTS
        .iter()
        .filter_map(|(open, close)| line.trim().strip_prefix(open)?.strip_suffix(close));
    insides.next().map(str::trim)
}
