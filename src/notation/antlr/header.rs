//! What a file says of itself, and of the other files that it needs.

use super::options::option;
use super::parser::{Pair, Rule};
use crate::notation::syntax::{child, children, span_in};
use crate::source::{FileId, Span};

/// Another grammar, and where a file names it.
pub struct GrammarName {
    pub name: String,
    pub span: Span,
}

/// The first `part` of a header such as `lexer grammar Name;`.
fn header_part<'t>(file: &Pair<'t>, part: Rule) -> Option<&'t str> {
    let found = children(file, Rule::header).find_map(|header| child(&header, part))?;
    Some(found.as_str())
}

pub fn name<'t>(file: &Pair<'t>) -> Option<&'t str> {
    header_part(file, Rule::name)
}

pub fn is_lexer_grammar(file: &Pair<'_>) -> bool {
    header_part(file, Rule::kind) == Some("lexer")
}

/// The lexer that `options { tokenVocab = … }` names, without any quotes or folder.
pub fn token_vocabulary(file: &Pair<'_>, id: FileId) -> Option<GrammarName> {
    let value = option(file, "tokenVocab")?;
    let path = value.as_str().trim_matches('\'');
    Some(GrammarName {
        name: path.rsplit('/').next()?.to_owned(),
        span: span_in(&value, id),
    })
}

/// The grammars that `file` imports, in order. In `import X=Y;` that is `Y`.
pub fn imports(file: &Pair<'_>, id: FileId) -> Vec<GrammarName> {
    children(file, Rule::imports)
        .flat_map(|list| children(&list, Rule::import))
        .filter_map(|import| children(&import, Rule::name).last())
        .map(|name| GrammarName {
            name: name.as_str().to_owned(),
            span: span_in(&name, id),
        })
        .collect()
}
