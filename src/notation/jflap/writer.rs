//! Writes a `.jff` file, for rules that are nothing but alternatives of capitals and characters.

use quick_xml::escape::partial_escape;

use crate::grammar::{Expr, ExprKind, Rule};
use crate::notation::writing::{CommentForm, Dialect, GrammarText, Writer};

const OPENING: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n\
    <structure>\n\t<type>grammar</type>\n";
const CLOSING: &str = "</structure>\n";

pub(super) const DIALECT: Dialect = Dialect {
    legal_name,
    name: str::to_owned,
    defines: "->",
    then: "",
    empty: "",
    end: "",
    // JFLAP drops a comment when it saves a file.
    comment: CommentForm::None,
    expr,
    files,
};

/// A capital stays as it is. Any other name gives its first letter.
fn legal_name(rule: &Rule) -> String {
    if rule.name.parse().is_ok_and(char::is_uppercase) {
        return rule.name.clone();
    }
    let initial = rule.name.chars().find(char::is_ascii_alphabetic);
    initial.unwrap_or('X').to_ascii_uppercase().to_string()
}

fn expr(_: &Writer<'_>, expr: &Expr) -> String {
    match &expr.kind {
        ExprKind::Literal(text) => partial_escape(text).into_owned(),
        _ => String::new(),
    }
}

fn files(writer: &Writer<'_>, _: &str, _: Option<&str>) -> GrammarText {
    let mut text = OPENING.to_owned();
    for &id in &writer.document.order {
        let left = writer.name(id);
        for alternative in &writer.document.rule(id).alternatives {
            let symbols = alternative.items.iter().map(|item| writer.expr(item));
            let right: String = symbols.collect();
            text += &format!(
                "\t<production>\n\t\t<left>{left}</left>\n\
                 \t\t<right>{right}</right>\n\t</production>\n"
            );
        }
    }
    GrammarText {
        text: text + CLOSING,
        ..GrammarText::default()
    }
}
