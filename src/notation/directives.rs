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

/// The directives `word name = value`, in all files.
pub fn directives<'s>(sources: &'s Sources, word: &str) -> Vec<Directive<'s>> {
    let directive = |(rest, span): (&'s str, Span)| {
        let (name, value) = rest.split_once('=')?;
        Some(Directive {
            name: name.trim(),
            value,
            span,
        })
    };
    lines(sources, word)
        .into_iter()
        .filter_map(directive)
        .collect()
}

/// What follows `word` in each comment that starts with it, and the place of that comment.
pub fn lines<'s>(sources: &'s Sources, word: &str) -> Vec<(&'s str, Span)> {
    let mut found = Vec::new();
    let files = sources.files().iter().enumerate();
    // Most files have none, and one search is quicker than a look at every line.
    for (file, source) in files.filter(|(_, source)| source.text.contains(word)) {
        let mut start = 0;
        for line in source.text.split_inclusive('\n') {
            if let Some(rest) = comment(line).and_then(|comment| comment.strip_prefix(word)) {
                let bytes = start..start + line.trim_end().len();
                found.push((rest, Span::new(FileId::at(file), bytes)));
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
