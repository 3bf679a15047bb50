//! Parts of a grammar as messages, traces and charts show them: one compact style for every notation.

use std::fmt::{self, Write};

use super::{
    Alternative, CharSet, Expr, ExprKind, Grammar, Greed, Repeat, Spelling, Terminal, TokenType,
};
use crate::source::words::{clipped, is_invisible, quoted};

impl CharSet {
    /// The members for a pair of square brackets, with each character spelled by `spell`.
    pub fn members(&self, spell: impl Fn(char) -> String) -> String {
        let range = |&(low, high): &(char, char)| match high as u32 - low as u32 {
            0 => spell(low),
            1 => spell(low) + &spell(high),
            _ => format!("{}-{}", spell(low), spell(high)),
        };
        self.ranges().iter().map(range).collect()
    }

    /// Whether it is shorter to list what is left out.
    pub fn reads_negated(&self) -> bool {
        self.contains(char::MAX) && (self.contains('\0') || self.len() > 1 << 20)
    }
}

/// As ANTLR writes it.
impl fmt::Display for CharSet {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spell = |c: char| match c {
            '\\' | ']' | '-' => format!("\\{c}"),
            '\n' | '\r' | '\t' => c.escape_default().to_string(),
            _ if c as u32 > 0xFFFF => format!("\\u{{{:X}}}", c as u32),
            _ if is_invisible(c) || !(c.is_ascii() || c.is_alphanumeric()) => {
                format!("\\u{:04X}", c as u32)
            }
            _ => c.to_string(),
        };
        match self.reads_negated().then(|| self.negated()) {
            Some(rest) if rest.is_empty() => out.write_char('.'),
            Some(rest) => write!(out, "~[{}]", rest.members(spell)),
            None => write!(out, "[{}]", self.members(spell)),
        }
    }
}

impl Repeat {
    pub fn suffix(self, greed: Greed) -> &'static str {
        let lazy = match self {
            Self::Optional => "??",
            Self::Star => "*?",
            Self::Plus => "+?",
        };
        if greed == Greed::Lazy {
            lazy
        } else {
            &lazy[..1]
        }
    }
}

impl Grammar {
    /// A token type as ANTLR names it: by its literal if it has one.
    pub fn show_token(&self, token: TokenType) -> String {
        match self.vocabulary().spelling(token) {
            Spelling::Named(rule) => {
                let rule = self.rule(*rule);
                rule.sole_literal()
                    .map_or_else(|| rule.name.clone(), |text| quoted(text, '\''))
            }
            Spelling::Literal(text, ..) => quoted(text, '\''),
            Spelling::Set(set, _) => clipped(&set.to_string(), 40),
        }
    }

    /// Each thing that a terminal matches.
    pub fn show_terminal(&self, terminal: &Terminal) -> Vec<String> {
        vec![match terminal {
            Terminal::Tokens(types) => {
                return types.iter().map(|token| self.show_token(*token)).collect();
            }
            Terminal::Eof => "<EOF>".to_owned(),
            Terminal::Literal(text, _) => quoted(text, '\''),
            Terminal::Set(set) => clipped(&set.to_string(), 40),
            Terminal::Pattern(pattern) => format!("/{}/", pattern.source()),
        }]
    }

    pub fn show_items(&self, items: &[Expr]) -> String {
        self.show_dotted(items, None)
    }

    /// `items`, with a dot before the expression `dot`, which is known by its address.
    pub fn show_dotted(&self, items: &[Expr], dot: Option<&Expr>) -> String {
        let shown: Vec<String> = items.iter().map(|item| self.show_expr(item, dot)).collect();
        if shown.is_empty() {
            "ε".to_owned()
        } else {
            shown.join(" ")
        }
    }

    fn show_expr(&self, expr: &Expr, dot: Option<&Expr>) -> String {
        let is_dot = |expr: &Expr| dot.is_some_and(|dot| std::ptr::eq(dot, expr));
        let operand = |item: &Expr| match item.kind {
            ExprKind::Repeat(..) | ExprKind::Times(..) => {
                format!("({})", self.show_expr(item, dot))
            }
            _ if is_dot(item) => format!("({})", self.show_expr(item, dot)),
            _ => self.show_expr(item, dot),
        };
        let shown = match &expr.kind {
            ExprKind::Literal(text) => quoted(text, '\''),
            ExprKind::Set(set) => clipped(&set.to_string(), 40),
            ExprKind::Pattern(pattern) => format!("/{}/", pattern.source()),
            ExprKind::Rule(rule) if self.rule(*rule).name.contains(' ') => {
                format!("<{}>", self.rule(*rule).name)
            }
            ExprKind::Rule(rule) => self.rule(*rule).name.clone(),
            ExprKind::Eof => "EOF".to_owned(),
            ExprKind::AnyTokenBut(items) if items.is_empty() => ".".to_owned(),
            ExprKind::AnyTokenBut(items) => format!(
                "~({})",
                items.iter().map(operand).collect::<Vec<_>>().join(" | ")
            ),
            ExprKind::Group(group) => {
                let show = |alternative: &Alternative| self.show_dotted(&alternative.items, dot);
                format!(
                    "({})",
                    group.iter().map(show).collect::<Vec<_>>().join(" | ")
                )
            }
            ExprKind::Repeat(item, repeat, greed) => operand(item) + repeat.suffix(*greed),
            ExprKind::Times(item, count) => format!("{}{{{count}}}", operand(item)),
            ExprKind::Except(item, unless) => format!("({} - {})", operand(item), operand(unless)),
        };
        if is_dot(expr) {
            format!("• {shown}")
        } else {
            shown
        }
    }
}
