//! Parts of a grammar as messages, traces and charts show them, in one style for every notation.

use std::fmt::{self, Write};
use std::ptr;

use super::{
    CharSet, Expr, ExprKind, Grammar, Greed, Pattern, Repeat, Rule, RuleId, Spelling, Terminal,
    TokenType,
};
use crate::source::words::{clipped, is_invisible, quoted};

/// A set is cut after this many characters, since a Unicode property has hundreds of ranges.
const MOST_SET_CHARS: usize = 40;

/// A set with more members than this has nearly all of Unicode's 1.1 million.
const NEARLY_ALL: usize = 1 << 20;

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
        self.contains(char::MAX) && (self.contains('\0') || self.len() > NEARLY_ALL)
    }
}

/// As ANTLR writes it.
impl fmt::Display for CharSet {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.reads_negated() {
            return write!(out, "[{}]", self.members(spell_in_set));
        }
        let left_out = self.negated();
        if left_out.is_empty() {
            out.write_char('.')
        } else {
            write!(out, "~[{}]", left_out.members(spell_in_set))
        }
    }
}

fn spell_in_set(c: char) -> String {
    let code = u32::from(c);
    match c {
        '\\' | ']' | '-' => format!("\\{c}"),
        '\n' | '\r' | '\t' => c.escape_default().to_string(),
        _ if code > 0xFFFF => format!("\\u{{{code:X}}}"),
        _ if is_invisible(c) || !(c.is_ascii() || c.is_alphanumeric()) => format!("\\u{code:04X}"),
        _ => c.to_string(),
    }
}

impl Repeat {
    pub fn suffix(self, greed: Greed) -> &'static str {
        match (self, greed) {
            (Self::Optional, Greed::Greedy) => "?",
            (Self::Star, Greed::Greedy) => "*",
            (Self::Plus, Greed::Greedy) => "+",
            (Self::Optional, Greed::Lazy) => "??",
            (Self::Star, Greed::Lazy) => "*?",
            (Self::Plus, Greed::Lazy) => "+?",
        }
    }
}

impl Rule {
    /// A token or a lexeme as ANTLR would name it: by its literal if it has one.
    pub fn shown_as_token(&self) -> String {
        match self.sole_literal() {
            Some(text) => show_literal(text),
            None => self.name.clone(),
        }
    }
}

impl Grammar {
    /// A token type as ANTLR names it: by its literal if it has one.
    pub fn show_token(&self, token: TokenType) -> String {
        match self.vocabulary().spelling(token) {
            Spelling::Named(rule) => self.rule(*rule).shown_as_token(),
            Spelling::Literal(text, ..) => show_literal(text),
            Spelling::Set(set, _) => show_set(set),
        }
    }

    /// Each thing that a terminal matches.
    pub fn show_terminal(&self, terminal: &Terminal) -> Vec<String> {
        match terminal {
            Terminal::Tokens(types) => types.iter().map(|token| self.show_token(*token)).collect(),
            Terminal::Eof => vec!["<EOF>".to_owned()],
            Terminal::Literal(text, _) => vec![show_literal(text)],
            Terminal::Set(set) => vec![show_set(set)],
            Terminal::Pattern(pattern) => vec![show_pattern(pattern)],
        }
    }

    pub fn show_items(&self, items: &[Expr]) -> String {
        self.show_dotted(items, None)
    }

    /// `items`, with a dot before the expression `dot`, which is known by its address.
    pub fn show_dotted(&self, items: &[Expr], dot: Option<&Expr>) -> String {
        if items.is_empty() {
            return "ε".to_owned();
        }
        let shown: Vec<String> = items.iter().map(|item| self.show_expr(item, dot)).collect();
        shown.join(" ")
    }

    fn show_expr(&self, expr: &Expr, dot: Option<&Expr>) -> String {
        let operand = |item: &Expr| self.show_operand(item, dot);
        let shown = match &expr.kind {
            ExprKind::Literal(text) => show_literal(text),
            ExprKind::Set(set) => show_set(set),
            ExprKind::Pattern(pattern) => show_pattern(pattern),
            ExprKind::Rule(rule) => self.show_reference(*rule),
            ExprKind::Eof => "EOF".to_owned(),
            ExprKind::AnyTokenBut(items) if items.is_empty() => ".".to_owned(),
            ExprKind::AnyTokenBut(items) => format!("~{}", show_choice(items.iter().map(operand))),
            ExprKind::Group(group) => {
                show_choice(group.iter().map(|own| self.show_dotted(&own.items, dot)))
            }
            ExprKind::Repeat(item, repeat, greed) => operand(item) + repeat.suffix(*greed),
            ExprKind::Times(item, count) => format!("{}{{{count}}}", operand(item)),
            ExprKind::Except(item, unless) => format!("({} - {})", operand(item), operand(unless)),
        };
        if has_dot(expr, dot) {
            format!("• {shown}")
        } else {
            shown
        }
    }

    /// An operand gets brackets if it has a suffix of its own, or the dot.
    fn show_operand(&self, item: &Expr, dot: Option<&Expr>) -> String {
        let shown = self.show_expr(item, dot);
        let has_suffix = matches!(item.kind, ExprKind::Repeat(..) | ExprKind::Times(..));
        if has_suffix || has_dot(item, dot) {
            format!("({shown})")
        } else {
            shown
        }
    }

    fn show_reference(&self, rule: RuleId) -> String {
        let name = &self.rule(rule).name;
        if name.contains(' ') {
            format!("<{name}>")
        } else {
            name.clone()
        }
    }
}

fn has_dot(expr: &Expr, dot: Option<&Expr>) -> bool {
    dot.is_some_and(|dot| ptr::eq(dot, expr))
}

fn show_literal(text: &str) -> String {
    quoted(text, '\'')
}

fn show_set(set: &CharSet) -> String {
    clipped(&set.to_string(), MOST_SET_CHARS)
}

fn show_pattern(pattern: &Pattern) -> String {
    format!("/{}/", pattern.source())
}

fn show_choice(alternatives: impl Iterator<Item = String>) -> String {
    format!("({})", alternatives.collect::<Vec<_>>().join(" | "))
}
