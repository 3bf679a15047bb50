//! Where a person would put spaces: `if (x < 3) f(-y, z[0]);`

use crate::grammar::{Grammar, Level, Spelling, Terminal, Whitespace};
use crate::recognize::Recognizer;

/// What the last token was, as far as the next space depends on it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Last {
    /// The start, an opening bracket, a prefix or a line end: nothing follows at a distance.
    #[default]
    Tight,
    /// As tight, and the word after it is a member's name.
    Dot,
    /// A name, a number or a closing bracket.
    Operand,
    Keyword,
    /// The start of a block.
    Brace,
    Sign,
}

/// What the text so far means for the next space.
#[derive(Clone, Copy, Debug, Default)]
pub struct Context {
    last: Last,
    /// Each `?` that still waits for its `:`.
    questions: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spacing {
    None,
    /// Calls are `f(x)`, and data is `{a: 1}`.
    Plain,
    /// Like `Plain`, with blocks `{ a; }`.
    Blocks,
    /// Calls are `(f x)`.
    Lisp,
    /// `<a b="c"/>`
    Markup,
}

impl Spacing {
    pub fn of(recognizer: &Recognizer) -> Self {
        let (grammar, cfg): (&Grammar, _) = (&recognizer.grammar, &recognizer.cfg);
        let literal_of = |token| match grammar.vocabulary().spelling(token) {
            Spelling::Named(rule) => grammar.rule(*rule).sole_literal(),
            Spelling::Literal(text, ..) => Some(text.as_str()),
            Spelling::Set(..) => None,
        };
        let literals: Vec<Option<&str>> = (cfg.terminals.iter())
            .map(|terminal| match terminal {
                Terminal::Tokens(types) => types.first().and_then(|token| literal_of(*token)),
                Terminal::Literal(text, _) if cfg.level == Level::Characters => Some(text.as_str()),
                _ => None,
            })
            .collect();
        let has = |wanted: &str| literals.contains(&Some(wanted));
        let is_spaced = match cfg.level {
            Level::Characters => {
                grammar.semantics.whitespace == Whitespace::Skipped
                    && literals
                        .iter()
                        .flatten()
                        .any(|text| text.chars().count() > 1)
            }
            Level::Tokens => cfg
                .terminals
                .iter()
                .zip(&literals)
                .any(|(terminal, literal)| {
                    matches!(terminal, Terminal::Tokens(_))
                        && literal.is_none_or(|text| text.contains(char::is_alphanumeric))
                }),
        };
        let literal = |symbol: &crate::grammar::Symbol| {
            if let crate::grammar::Symbol::Terminal(id) = symbol {
                literals[id.index()]
            } else {
                None
            }
        };
        let is_form = |body: &[crate::grammar::Symbol]| match body {
            [open, word, ..] => {
                literal(open) == Some("(")
                    && literal(word).is_some_and(|word| word.starts_with(char::is_alphabetic))
            }
            _ => false,
        };
        let forms = cfg
            .productions
            .iter()
            .filter(|production| is_form(&production.body))
            .count();
        let calls = cfg
            .productions
            .iter()
            .filter(|production| {
                production
                    .body
                    .iter()
                    .skip(1)
                    .any(|s| literal(s) == Some("("))
            })
            .count();
        match () {
            () if !is_spaced => Self::None,
            () if has("/>") || has("</") => Self::Markup,
            () if forms > calls || (calls == 0 && !has(",") && !has("+")) => Self::Lisp,
            () if has(";") => Self::Blocks,
            () => Self::Plain,
        }
    }

    /// Whether a space goes before `text`, and what it then is to the next token.
    pub fn before(
        self,
        Context { last, questions }: Context,
        text: &str,
        is_keyword: bool,
    ) -> (bool, Context) {
        const VALUES: [&str; 12] = [
            "true", "false", "null", "nil", "none", "this", "self", "super", "id", "ident", "num",
            "number",
        ];
        let (follows_operand, is_lisp) = (last == Last::Operand, self == Self::Lisp);
        let (space, now) = match text {
            _ if text.ends_with(char::is_whitespace) => (false, Last::Tight),
            _ if text.starts_with(char::is_whitespace) => (false, Last::Operand),
            "{" if self == Self::Blocks => (true, Last::Brace),
            "}" if self == Self::Blocks => (true, Last::Keyword),
            "(" | "[" => (is_lisp || !follows_operand, Last::Tight),
            "{" => (true, Last::Tight),
            ")" | "]" | "}" => (false, Last::Operand),
            ";" if last == Last::Brace => (true, Last::Sign),
            "," | ";" | ":" => (text == ":" && questions > 0, Last::Sign),
            "." | "::" | ".." if !is_lisp => (last == Last::Sign, Last::Dot),
            "++" | "--" | "!" | "'" if follows_operand && !is_lisp => (false, Last::Operand),
            "-" | "+" | "*" | "&" | "++" | "--" | "!" | "~" if !follows_operand && !is_lisp => {
                (true, Last::Tight)
            }
            "@" | "#" | "$" | "¬" | "λ" | "\\" | "'" | "`"
                if is_keyword || !text.starts_with('$') =>
            {
                (true, Last::Tight)
            }
            _ if !text.contains(|c: char| c.is_alphanumeric() || "\"'_$".contains(c)) => {
                (true, Last::Sign)
            }
            _ if is_keyword
                && last != Last::Dot
                && text.chars().nth(1).is_some()
                && !VALUES.iter().any(|value| value.eq_ignore_ascii_case(text)) =>
            {
                (true, Last::Keyword)
            }
            _ => (true, Last::Operand),
        };
        let questions = match text {
            "?" => questions + 1,
            ":" => questions.saturating_sub(1),
            ";" => 0,
            _ => questions,
        };
        let is_word = |token: Last| matches!(token, Last::Operand | Last::Keyword);
        let space = space && (self != Self::Markup || (is_word(last) && is_word(now)));
        (
            space && !matches!(last, Last::Tight | Last::Dot) && self != Self::None,
            Context {
                last: now,
                questions,
            },
        )
    }
}
