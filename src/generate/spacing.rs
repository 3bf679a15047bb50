//! Where a person would put spaces: `if (x < 3) f(-y, z[0]);`
//!
//! A grammar's literals tell which family of languages it is like. Within that, a space depends on
//! the next token and on the class of the one before: `-` is a prefix after `(`, and a sign between
//! operands after `x`.

use crate::grammar::{CharSet, Level, NonterminalId, Production, Spelling, Symbol, Terminal};
use crate::recognize::Recognizer;

/// Words that a grammar spells out, but that are operands all the same.
const VALUE_WORDS: [&str; 12] = [
    "true", "false", "null", "nil", "none", "this", "self", "super", "id", "ident", "num", "number",
];

/// A choice of this many letters is an alphabet. Fewer are more likely the names of variables.
const SMALLEST_ALPHABET: usize = 8;

/// The habits of a family of languages.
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
        let terminals = recognizer.cfg.terminals.iter();
        let mut literals: Vec<Option<&str>> =
            terminals.map(|own| literal(recognizer, own)).collect();
        forget_spellings(recognizer, &mut literals);
        let has = |wanted: &str| literals.contains(&Some(wanted));
        let text_of = |symbol: &Symbol| match symbol {
            Symbol::Terminal(id) => literals[id.index()],
            Symbol::Nonterminal(_) => None,
        };
        let is_bracket = |symbol: &Symbol| text_of(symbol) == Some("(");
        let is_word = |text: &str| text.starts_with(char::is_alphabetic);
        // As in `'(' 'define' …`.
        let is_form = |production: &&Production| match &production.body[..] {
            [first, second, ..] => is_bracket(first) && text_of(second).is_some_and(is_word),
            _ => false,
        };
        // As in `name '(' …`.
        let is_call = |production: &&Production| production.body.iter().skip(1).any(is_bracket);
        let forms = recognizer.cfg.productions.iter().filter(is_form).count();
        let calls = recognizer.cfg.productions.iter().filter(is_call).count();

        if !has_words(recognizer, &literals) {
            Self::None
        } else if has("/>") || has("</") {
            Self::Markup
        } else if forms > calls || (calls == 0 && !has(",") && !has("+")) {
            Self::Lisp
        } else if has(";") {
            Self::Blocks
        } else {
            Self::Plain
        }
    }
}

/// The one text of a terminal that the parser sees, if it has just one.
fn literal<'a>(recognizer: &'a Recognizer, terminal: &'a Terminal) -> Option<&'a str> {
    let grammar = &recognizer.grammar;
    match terminal {
        Terminal::Tokens(types) => match grammar.vocabulary().spelling(*types.first()?) {
            Spelling::Named(rule) => grammar.rule(*rule).sole_literal(),
            Spelling::Literal(text, ..) => Some(text),
            Spelling::Set(..) => None,
        },
        Terminal::Literal(text, _) if recognizer.cfg.level == Level::Characters => Some(text),
        _ => None,
    }
}

/// The productions of a grammar's phrases.
fn phrases(recognizer: &Recognizer) -> impl Iterator<Item = &Production> {
    let productions = recognizer.cfg.productions.iter();
    productions.filter(|own| !recognizer.lexemes.contains(own.head))
}

/// Takes away the literals that only spell lexemes, as the signs in a string say nothing of style.
fn forget_spellings(recognizer: &Recognizer, literals: &mut [Option<&str>]) {
    if recognizer.lexemes.is_empty() {
        return;
    }
    let cfg = &recognizer.cfg;
    let mut is_token = vec![false; literals.len()];
    for symbol in phrases(recognizer).flat_map(|own| &own.body) {
        let token = match *symbol {
            Symbol::Terminal(id) => Some(id),
            Symbol::Nonterminal(id) => sole_symbol(recognizer, id).and_then(Symbol::terminal),
        };
        if let Some(id) = token {
            is_token[id.index()] = true;
        }
    }
    for at in (0..cfg.terminals.len()).filter(|at| !is_token[*at]) {
        literals[at] = None;
    }
}

/// The symbol of a nonterminal that is nothing else.
fn sole_symbol(recognizer: &Recognizer, id: NonterminalId) -> Option<Symbol> {
    let mut productions = recognizer.cfg.productions_of(id);
    let first = recognizer.cfg.production(productions.next()?);
    match (&first.body[..], productions.next()) {
        ([only], None) => Some(*only),
        _ => None,
    }
}

/// The letters and digits that a grammar without a lexer has as members of an alphabet, and not as
/// words. In `<c><c>.<c>`, with `<c> ::= 0 | 1 | …`, they spell one number.
pub fn loose_characters(recognizer: &Recognizer) -> CharSet {
    let cfg = &recognizer.cfg;
    if cfg.level == Level::Tokens || !recognizer.grammar.skips_text() {
        return CharSet::default();
    }
    let mut ranges = Vec::new();
    for id in (0..cfg.nonterminals.len()).map(NonterminalId::at) {
        let character = |body: &[Symbol]| match cfg.terminal(body.first()?.terminal()?) {
            Terminal::Literal(text, _) if body.len() == 1 => text.parse::<char>().ok(),
            _ => None,
        };
        let bodies = cfg
            .productions_of(id)
            .map(|own| &cfg.production(own).body[..]);
        let mut members: Vec<char> = bodies.filter_map(character).collect();
        members.retain(|c| c.is_alphanumeric());
        let is_alphabet = members.len() >= SMALLEST_ALPHABET
            || (members.len() > 1 && members.iter().all(char::is_ascii_digit))
            || recognizer.lexemes.contains(id);
        if is_alphabet {
            ranges.extend(members.into_iter().map(|c| (c, c)));
        }
    }
    for terminal in &cfg.terminals {
        if let Terminal::Set(set) = terminal {
            ranges.extend(set.ranges());
        }
    }
    CharSet::new(ranges)
}

/// Whether a text is made of words, which want spaces, and not just of single signs.
fn has_words(recognizer: &Recognizer, literals: &[Option<&str>]) -> bool {
    match recognizer.cfg.level {
        Level::Characters => {
            let is_long = |text: &&str| text.chars().count() > 1;
            let lexemes = &recognizer.lexemes;
            let mut used = phrases(recognizer).flat_map(Production::nonterminals);
            recognizer.grammar.skips_text()
                && (lexemes.is_empty() || lexemes.are_tokens())
                && (literals.iter().flatten().any(is_long) || used.any(|id| lexemes.is_word(id)))
        }
        Level::Tokens => {
            let mut terminals = recognizer.cfg.terminals.iter().zip(literals);
            terminals.any(|(terminal, literal)| {
                matches!(terminal, Terminal::Tokens(_))
                    && literal.is_none_or(|text| text.contains(char::is_alphanumeric))
            })
        }
    }
}

/// What a token is, as far as the space after it depends on that.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum TokenClass {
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

impl TokenClass {
    fn is_word(self) -> bool {
        matches!(self, Self::Operand | Self::Keyword)
    }
}

/// What the text so far means for the next space.
#[derive(Clone, Copy, Debug, Default)]
pub struct SpacingState {
    last: TokenClass,
    /// The `?`s that still wait for their `:`.
    open_questions: u32,
    /// A bit for each open bracket, the innermost lowest, which is set if it opens an index.
    open_indexes: u32,
    /// Whether the text ends with loose characters, or with those and a point.
    is_in_run: bool,
}

impl SpacingState {
    /// Moves past the token `text`, and returns whether it goes on with a run of loose characters.
    pub fn continues_run(&mut self, text: &str, is_loose: bool) -> bool {
        let continues = self.is_in_run && (is_loose || text == ".");
        self.is_in_run = is_loose || continues;
        continues
    }

    /// Moves past the token `text`, and returns whether a space goes before it.
    pub fn advance(&mut self, spacing: Spacing, text: &str, is_keyword: bool) -> bool {
        let last = self.last;
        let (wants_space, class) = self.classify(spacing, text, is_keyword);
        self.last = class;
        self.open_questions = match text {
            "?" => self.open_questions + 1,
            ":" => self.open_questions.saturating_sub(1),
            ";" => 0,
            _ => self.open_questions,
        };
        self.open_indexes = match text {
            "(" | "[" | "{" => self.open_indexes << 1 | u32::from(text == "[" && !wants_space),
            ")" | "]" | "}" => self.open_indexes >> 1,
            _ => self.open_indexes,
        };
        match spacing {
            Spacing::None => false,
            Spacing::Markup => wants_space && last.is_word() && class.is_word(),
            _ => wants_space && !matches!(last, TokenClass::Tight | TokenClass::Dot),
        }
    }

    /// Whether the token `text` would like a space before it, and its class.
    fn classify(self, spacing: Spacing, text: &str, is_keyword: bool) -> (bool, TokenClass) {
        use TokenClass::{Brace, Dot, Keyword, Operand, Sign, Tight};
        let follows_operand = self.last == Operand;
        let is_lisp = spacing == Spacing::Lisp;
        let is_in_word = |c: char| c.is_alphanumeric() || "\"'_$".contains(c);
        match text {
            _ if text.ends_with(char::is_whitespace) => (false, Tight),
            _ if text.starts_with(char::is_whitespace) => (false, Operand),
            "{" if spacing == Spacing::Blocks => (true, Brace),
            "}" if spacing == Spacing::Blocks => (true, Keyword),
            "(" | "[" => (is_lisp || !follows_operand, Tight),
            "{" => (true, Tight),
            ")" | "]" | "}" => (false, Operand),
            ";" if self.last == Brace => (true, Sign),
            "," | ";" => (false, Sign),
            // A slice, as in `s[1:3]`.
            ":" if self.open_questions == 0 && self.open_indexes & 1 == 1 => (false, Tight),
            ":" => (self.open_questions > 0, Sign),
            "." | "::" | ".." if !is_lisp => (self.last == Sign, Dot),
            // Postfix operators, prefix operators, and the marks that are always prefixes.
            "++" | "--" | "!" | "'" if follows_operand && !is_lisp => (false, Operand),
            "-" | "+" | "*" | "&" | "++" | "--" | "!" | "~" if !follows_operand && !is_lisp => {
                (true, Tight)
            }
            "@" | "#" | "¬" | "λ" | "\\" | "'" | "`" => (true, Tight),
            "$" if is_keyword => (true, Tight),
            _ if !text.contains(is_in_word) => (true, Sign),
            _ if is_keyword && self.last != Dot && !reads_as_value(text) => (true, Keyword),
            _ => (true, Operand),
        }
    }
}

/// Whether a word that the grammar spells out is an operand: a single letter, or one like `true`.
fn reads_as_value(word: &str) -> bool {
    let is_it = |value: &&str| value.eq_ignore_ascii_case(word);
    word.chars().nth(1).is_none() || VALUE_WORDS.iter().any(is_it)
}
