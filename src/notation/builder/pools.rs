//! The comments that give a rule its default pool of values, such as `// @pool ID=x,y,z`.
//!
//! Such a comment fills its line, so it is found without the help of any notation's reader.

use crate::grammar::{DefaultPool, Grammar};
use crate::source::{Diagnostic, FileId, Span};

const KEYWORD: &str = "@pool";

/// What opens and closes a comment, in any notation.
const COMMENT_SIGNS: [(&str, &str); 4] = [("//", ""), ("#", ""), ("(*", "*)"), ("/*", "*/")];

struct PoolComment<'t> {
    rule: &'t str,
    values: &'t str,
    span: Span,
}

/// The pools of all the grammar's files. One that names no rule gets a warning.
pub fn read(grammar: &Grammar, diagnostics: &mut Vec<Diagnostic>) -> Vec<DefaultPool> {
    let mut pools = Vec::new();
    for (index, file) in grammar.sources.files().iter().enumerate() {
        for comment in pool_comments(&file.text, FileId::at(index)) {
            match grammar.find(comment.rule) {
                Ok(rule) => pools.push(DefaultPool {
                    rule,
                    values: comment.values.to_owned(),
                    span: comment.span,
                }),
                Err(error) => {
                    let message = format!("this pool is ignored: {}", error.summary());
                    diagnostics.push(Diagnostic::warning(message).at(comment.span));
                }
            }
        }
    }
    pools
}

fn pool_comments(text: &str, file: FileId) -> Vec<PoolComment<'_>> {
    let mut comments = Vec::new();
    // Most files have none, and one search is quicker than a look at every line.
    if !text.contains(KEYWORD) {
        return comments;
    }
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        let span = Span::new(file, start..start + line.trim_end().len());
        comments.extend(pool_comment(line.trim(), span));
        start += line.len();
    }
    comments
}

fn pool_comment(line: &str, span: Span) -> Option<PoolComment<'_>> {
    let content = COMMENT_SIGNS
        .iter()
        .find_map(|(open, close)| line.strip_prefix(open)?.strip_suffix(close))?;
    let (rule, values) = content.trim().strip_prefix(KEYWORD)?.split_once('=')?;
    Some(PoolComment {
        rule: rule.trim(),
        values,
        span,
    })
}
