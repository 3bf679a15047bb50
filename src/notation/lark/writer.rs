//! Writes a file that Lark loads as it is, with `start` for its start rule.

use super::escapes::{written_regex, written_string};
use super::parser::is_legal_name;
use super::{NOTATION, START};
use crate::grammar::{Expr, ExprKind, Greed, Layer, RegexDialect, Rule};
use crate::notation::writing::{CommentForm, Dialect, Document, GrammarText, Writer};
use crate::source::Diagnostic;

pub(super) const DIALECT: Dialect = Dialect {
    legal_name,
    name: str::to_owned,
    defines: ":",
    then: " ",
    empty: "",
    end: "",
    comment: CommentForm::Line("//"),
    expr,
    files,
};

/// Lark joins all that a terminal holds into a regex with one match. So only a lexeme that is one
/// terminal already can be written as one, and any other rule is named in small letters.
fn legal_name(rule: &Rule) -> String {
    let words = words_of(&rule.name);
    let words = if is_one_terminal(rule) {
        words.to_ascii_uppercase()
    } else {
        words.to_ascii_lowercase()
    };
    match (is_legal_name(&words), is_one_terminal(rule)) {
        (true, _) => words,
        (false, true) => format!("T{words}"),
        (false, false) => format!("r{words}"),
    }
}

fn is_one_terminal(rule: &Rule) -> bool {
    let [only] = &rule.alternatives[..] else {
        return false;
    };
    let [item] = &only.items[..] else {
        return false;
    };
    let is_leaf = matches!(
        item.kind,
        ExprKind::Literal(_) | ExprKind::Set(_) | ExprKind::Pattern(_)
    );
    rule.layer == Layer::Lexeme && is_leaf
}

/// `name` in ASCII letters, digits and `_`. `ifStmt` is `if_Stmt`, and `list{x}` is `list_x`.
fn words_of(name: &str) -> String {
    if is_legal_name(name) {
        return name.to_owned();
    }
    let mut words = String::new();
    let mut previous = ' ';
    for c in name.chars() {
        match c {
            '\'' => words += "_prime",
            _ if c.is_ascii_uppercase() && previous.is_ascii_lowercase() => words.extend(['_', c]),
            _ if c.is_ascii_alphanumeric() => words.push(c),
            _ if c.is_alphanumeric() => words += &format!("u{:04x}", u32::from(c)),
            _ if !words.ends_with('_') => words.push('_'),
            _ => {}
        }
        previous = c;
    }
    words.trim_end_matches('_').to_owned()
}

/// An option is written with `?`, as Lark refuses `[a] [a]`.
fn expr(writer: &Writer<'_>, expr: &Expr) -> String {
    match &expr.kind {
        ExprKind::Literal(text) => written_string(text),
        ExprKind::Set(set) => written_regex(&RegexDialect::Python.class(set)),
        // Conversion has rewritten the patterns that Python has no regex for.
        ExprKind::Pattern(pattern) => {
            written_regex(&pattern.source_in(RegexDialect::Python).unwrap_or_default())
        }
        ExprKind::Repeat(item, repeat, _) => {
            let suffix = repeat.suffix(Greed::Greedy);
            match item.kind {
                ExprKind::Repeat(..) => format!("({}){suffix}", writer.expr(item)),
                _ => writer.expr(item) + suffix,
            }
        }
        ExprKind::Group(group) => format!("({})", writer.choice(group)),
        _ => String::new(),
    }
}

fn files(writer: &Writer<'_>, name: &str, _: Option<&str>) -> GrammarText {
    let order = &writer.document.order;
    let mut file = GrammarText::default();
    let start = order.first().map(|id| writer.name(*id));
    if let Some(start) = start.filter(|start| start != START) {
        if writer.is_name(START) {
            return with_start_freed(writer.document, name);
        }
        file.text = format!("{START} : {start}\n");
    }
    for id in order {
        file.text += &writer.rule(*id, "");
    }
    for id in &writer.document.skipped {
        file.text += &format!("%ignore {}\n", writer.name(*id));
    }
    file
}

/// Writes a grammar in which `start` is not the start rule, and so gets another name.
fn with_start_freed(document: &Document<'_>, name: &str) -> GrammarText {
    const OTHER_NAME: &str = "start_rule";
    let mut renamed = document.clone();
    for id in &document.order[1..] {
        let rule = &mut renamed.rules[id.index()];
        if legal_name(rule) == START {
            rule.name = OTHER_NAME.to_owned();
        }
    }
    let mut file = Writer::new(&renamed, &NOTATION).write(name, None);
    let message = format!("the rule `{START}` is now `{OTHER_NAME}`, as it is not the start rule");
    file.note = Some(Diagnostic::note(message));
    file
}
