//! Writes ANTLR 4. A lexer rule that was read from ANTLR is copied, so that it tokenizes as before.

use crate::grammar::{Case, CharSet, Expr, ExprKind, ModeId, Rule, RuleId, RuleKind};
use crate::notation::writing::{CommentForm, Dialect, Writer, Written, plain_name};
use crate::source::Diagnostic;
use crate::source::words::quoted;

pub(super) const DIALECT: Dialect = Dialect {
    legal_name,
    name: str::to_owned,
    defines: ":",
    then: " ",
    empty: "",
    end: " ;",
    comment: CommentForm::Line("//"),
    expr,
    files,
};

fn legal_name(rule: &Rule) -> String {
    const RESERVED: &str = "EOF catch channels finally fragment grammar import lexer locals mode options parser private protected public returns throws tokens";
    let name = plain_name(&rule.name, |_| false);
    let (first, rest) = name.split_at(name.ceil_char_boundary(1));
    let name = match rule.is_syntax() {
        true if !name.contains(char::is_lowercase) => name.to_lowercase(),
        true => first.to_lowercase() + rest,
        false => first.to_uppercase() + rest,
    };
    if RESERVED.split(' ').any(|word| word == name) {
        name + "_"
    } else {
        name
    }
}

fn expr(writer: &Writer<'_>, expr: &Expr) -> String {
    match &expr.kind {
        ExprKind::Literal(text) => quoted(text, '\''),
        // In a parser rule, `.` is any token.
        ExprKind::Set(set) if *set == CharSet::any() => r"[\u0000-\u{10FFFF}]".to_owned(),
        ExprKind::Set(set) => set.to_string(),
        ExprKind::Eof => "EOF".to_owned(),
        ExprKind::AnyTokenBut(items) if items.is_empty() => ".".to_owned(),
        ExprKind::AnyTokenBut(items) => {
            format!(
                "~({})",
                items
                    .iter()
                    .map(|item| writer.expr(item))
                    .collect::<Vec<_>>()
                    .join(" | ")
            )
        }
        ExprKind::Group(group) if !group.is_empty() => format!("({})", writer.choice(group)),
        ExprKind::Repeat(item, repeat, greed) if matches!(item.kind, ExprKind::Repeat(..)) => {
            format!("({}){}", writer.expr(item), repeat.suffix(*greed))
        }
        ExprKind::Repeat(item, repeat, greed) => writer.expr(item) + repeat.suffix(*greed),
        // A lone surrogate, which no text holds.
        _ => r"'\uD800'".to_owned(),
    }
}

fn files(writer: &Writer<'_>, name: &str, lexer_name: Option<&str>) -> Written {
    let (origin, rules) = (writer.document.origin, &writer.document.rules);
    let of_kind = |wanted: &dyn Fn(RuleKind) -> bool| -> Vec<RuleId> {
        writer
            .document
            .order
            .iter()
            .copied()
            .filter(|id| wanted(rules[id.index()].kind))
            .collect()
    };
    let is_copied =
        |id: &RuleId| !rules[id.index()].is_syntax() && !rules[id.index()].span.range().is_empty();
    let lexer_rule = |id: RuleId| match &rules[id.index()] {
        rule if is_copied(&id) => {
            format!("{}{}\n", writer.pool(id), origin.sources.slice(rule.span))
        }
        rule => writer.rule(
            id,
            if rule.kind == RuleKind::Fragment {
                "fragment "
            } else {
                ""
            },
        ),
    };
    let parser: String = of_kind(&|kind| kind == RuleKind::Syntax)
        .into_iter()
        .map(|id| writer.rule(id, ""))
        .collect();
    let (mut prequel, mut lexer) = (String::new(), String::new());
    let is_origins_lexer = writer.document.order.iter().any(is_copied)
        || rules.iter().any(|rule| rule.case == Case::Insensitive);
    if is_origins_lexer
        && (origin.lexer.case == Case::Insensitive
            || rules
                .iter()
                .any(|rule| rule.is_syntax() && rule.case == Case::Insensitive))
    {
        prequel += "options { caseInsensitive = true; }\n";
    }
    let declared: Vec<String> = of_kind(&|kind| kind == RuleKind::Declared)
        .into_iter()
        .map(|id| writer.name(id))
        .collect();
    for (word, names) in [("tokens", &declared), ("channels", &origin.lexer.channels)] {
        if is_origins_lexer && !names.is_empty() || word == "tokens" && !names.is_empty() {
            prequel += &format!("{word} {{ {} }}\n", names.join(", "));
        }
    }
    let mut has_modes = false;
    for (at, mode) in origin.lexer.modes.iter().enumerate() {
        let own = of_kind(&|kind| {
            kind == RuleKind::Token(ModeId::at(at)) || (kind == RuleKind::Fragment && at == 0)
        });
        if at > 0 && is_origins_lexer {
            (lexer, has_modes) = (format!("{lexer}\nmode {mode};\n"), true);
        }
        lexer.extend(own.into_iter().map(lexer_rule));
    }
    let (name, join) = (plain_name(name, |_| false), |parts: &[&str]| {
        parts
            .iter()
            .filter(|part| !part.is_empty())
            .copied()
            .collect::<Vec<_>>()
            .join("\n")
    });
    match lexer_name
        .filter(|_| !parser.is_empty() && (has_modes || prequel.contains("channels {")))
        .map(|name| plain_name(name, |_| false))
    {
        Some(lexer_name) => Written {
            text: join(&[
                &format!("parser grammar {name};\noptions {{ tokenVocab = {lexer_name}; }}\n"),
                &parser,
            ]),
            lexer: Some(join(&[
                &format!("lexer grammar {lexer_name};\n{prequel}"),
                &lexer,
            ])),
            ..Written::default()
        },
        None => Written {
            text: join(&[&format!("grammar {name};\n{prequel}"), &parser, &lexer]),
            note: has_modes.then(|| {
                Diagnostic::note("ANTLR itself wants lexer modes in a file of their own")
                    .help("`-o FILE` writes such a pair")
            }),
            ..Written::default()
        },
    }
}
