//! Tells a yacc file by its text, and the files of other tools that also end in `.y`.

use super::Tool;
use crate::notation::descriptor::{Claim, Sample};
use crate::source::{Diagnostic, FileId, Span};

/// What starts a line only in a file for OCaml.
const OCAML_LINES: [&str; 7] = [
    "%start <",
    "%start<",
    "%inline",
    "%public",
    "%parameter",
    "(*",
    "open ",
];

/// Other tools: each with a declaration that only it has, and the way in which it differs.
const OTHER_TOOLS: [(&str, &str, &str); 4] = [
    ("%tokentype", "Happy", "tokens are patterns of Haskell"),
    ("%token_type", "Lemon", "rules are written with `::=`"),
    ("%syntax_error", "Lemon", "rules are written with `::=`"),
    ("%lex", "Jison", "files hold a lexer as well"),
];

pub fn claim(sample: &Sample<'_>, tool: Tool) -> Claim {
    if has_rules_section(sample.text)
        && !starts_with_bare_list(sample.text)
        && likely_tool(sample.text) == tool
    {
        Claim::Certain
    } else {
        Claim::None
    }
}

/// Whether a `%%` is followed by rules that are defined with a bare colon.
fn has_rules_section(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim);
    let has_mark = lines.any(|line| line.split_whitespace().next() == Some("%%"));
    let is_head = |head: &str| {
        head.chars()
            .all(|c| c.is_alphanumeric() || "_.- \t".contains(c))
    };
    let first_rule = lines.find_map(|line| line.split_once(':').filter(|(head, _)| is_head(head)));
    has_mark && first_rule.is_some_and(|(_, body)| !body.starts_with([':', '=']))
}

/// Whether nothing but bare names stands before the `%%`, as in the input of a course's own tool.
fn starts_with_bare_list(text: &str) -> bool {
    let (list, _) = text.split_once("%%").unwrap_or_default();
    let is_plain = |c: char| c.is_alphanumeric() || c.is_whitespace() || "_,".contains(c);
    !list.trim().is_empty() && list.chars().all(is_plain)
}

/// An action in C gives its value to `$$`, and one in OCaml is its value.
fn likely_tool(text: &str) -> Tool {
    let is_ocaml = |line: &str| OCAML_LINES.iter().any(|start| line.starts_with(start));
    let has_typed_start = text.contains("%start") && text.contains("%type");
    let has_ocaml = text.lines().map(str::trim_start).any(is_ocaml) || has_typed_start;
    let has_c = ["$$", "#include", "%union", "%define"]
        .iter()
        .any(|sign| text.contains(sign));
    if has_ocaml && !has_c {
        Tool::Menhir
    } else {
        Tool::Bison
    }
}

/// Fails on a file that only looks like one for yacc.
pub fn refuse_other_tools(text: &str) -> Result<(), Diagnostic> {
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        let word = line.split([' ', '\t', '\n', '{']).next().unwrap_or(line);
        if word == "%%" {
            break;
        }
        if let Some((_, tool, reason)) = OTHER_TOOLS.iter().find(|(own, ..)| *own == word) {
            let message = format!("this is a grammar for {tool}, which gramlab does not read");
            let span = Span::new(FileId::default(), start..start + word.len());
            return Err(Diagnostic::error(message)
                .at(span)
                .help(format!("its {reason}; rewrite it for Bison, or as BNF")));
        }
        start += line.len();
    }
    Ok(())
}
