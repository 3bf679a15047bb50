//! What a bare word is: a rule, a token, a keyword, the empty text, or a slip.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::empty::{letter_for_empty, lone_signs, means_empty, quoted_for_empty};
use super::head::plain_name;
use super::layout::{Statement, all_tokens};
use super::slips;
use super::survey::Survey;
use super::token::Token;
use super::{Family, letters};
use crate::notation::habit::Habit;
use crate::notation::{Builder, tokens};

/// Words that are keywords in so many languages that they are never taken for a misspelt name.
const KEYWORDS: &str = "and array begin bool boolean break call case char class const continue \
    def default do double elif else elseif end false float for from function goto if import in \
    int integer is let loop mod new nil not null of or print procedure program public read real \
    record repeat return select static string struct switch then this to true type until var \
    void where while with write";
/// Token names that show a file to have no bare signs among its terminals.
const SIGN_NAMES: &str =
    "lparen rparen lpar rpar lp rp semi semicolon comma lbrace rbrace plus minus";
/// A longer word with a rule's letter in it is a word, and no run of symbols such as `aSb`.
const LONGEST_COMPACT: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Style {
    /// Terminals are quoted, so a bare word is a name.
    Names,
    /// A word that heads no rule is a keyword, unless it is plainly a token's name.
    Keywords,
    /// All heads are single capitals, as in a textbook, and every other word is a terminal.
    Symbols,
    /// So they are, and somewhere one touches another letter: every character is a symbol.
    Letters,
}

impl Style {
    fn is_textbook(self) -> bool {
        matches!(self, Self::Symbols | Self::Letters)
    }
}

#[derive(Debug)]
pub struct Words {
    style: Style,
    family: Family,
    /// Whether some bare word is a terminal, and no token.
    has_bare_terminals: bool,
    /// Whether the file quotes its keywords, which makes a bare one suspect.
    quotes_words: bool,
    /// Those of [`OPERAND_WORDS`] that stand as tokens do.
    operands: Vec<&'static str>,
    /// The signs that are all of an alternative in a rule whose others have several symbols.
    pub lone_signs: Vec<char>,
    pub letter_for_empty: Option<&'static str>,
    pub quoted_for_empty: Option<&'static str>,
    /// Whether a textbook's `id` and `num` have their usual texts.
    has_textbook_tokens: bool,
    /// Whether the bare keywords start with small letters, so that `Integer` is none.
    has_small_keywords: bool,
    /// Whether half the rules or more are named by a capital, so that another is likely a name too.
    has_capital_heads: bool,
    /// The bare words that are nearly the name of a rule, each with that name.
    slips: FxHashMap<String, String>,
    /// The words that are only close to a name, with that name.
    near_misses: FxHashMap<String, String>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// A rule, a token, or an error that the builder reports.
    Name,
    /// `args_opt` where there is a rule `args`.
    OptionalName(String),
    Terminal,
    /// A terminal that may be meant as a name, and the name that it is close to.
    DoubtfulTerminal(Option<String>),
}

pub fn is_keyword(word: &str) -> bool {
    KEYWORDS
        .split(' ')
        .any(|keyword| keyword.eq_ignore_ascii_case(word))
}

pub fn names_a_sign(token: &Token<'_>) -> bool {
    token.is_word()
        && token.text.starts_with(char::is_uppercase)
        && SIGN_NAMES
            .split(' ')
            .any(|name| name.eq_ignore_ascii_case(token.text))
}

fn is_capitals(word: &str) -> bool {
    word.chars().count() > 1
        && word.starts_with(char::is_uppercase)
        && !word.contains(char::is_lowercase)
}

/// `arg_list`, `arg-list` and `argList` are shaped as names, and not as keywords.
fn is_compound(word: &str) -> bool {
    let has_inner_capital =
        word.chars().skip(1).any(char::is_uppercase) && word.contains(char::is_lowercase);
    word.starts_with(char::is_alphabetic) && (word.contains(['_', '-']) || has_inner_capital)
}

/// The words among a file's terminals.
struct Vocabulary<'a> {
    /// Those that stand bare and head no rule.
    bare: BTreeSet<&'a str>,
    /// How many of those are well-known keywords.
    keywords: usize,
    /// How many different words are quoted.
    quoted: usize,
    has_quotes: bool,
    /// Whether the bodies have every name in angle brackets, whatever the heads have.
    has_angled_uses: bool,
}

impl<'a> Vocabulary<'a> {
    fn of(statements: &'a [Statement<'_>], survey: &Survey) -> Self {
        let is_word =
            |text: &&str| text.chars().count() > 1 && text.chars().all(char::is_alphabetic);
        let literals = all_tokens(statements).filter_map(Token::quoted);
        let quoted: BTreeSet<&str> = literals.clone().filter(is_word).collect();
        let is_defined =
            |word: &str| !survey.has_angled_names && survey.names.contains(&plain_name(word));
        let words = all_tokens(statements)
            .filter(|token| token.is_word())
            .map(|token| token.text);
        let bare: BTreeSet<&str> = words
            .filter(|word| !is_defined(word) && !means_empty(word))
            .collect();
        let keywords = bare
            .iter()
            .filter(|word| is_keyword(word) && !is_token(word))
            .count();
        let mut uses = all_tokens(statements)
            .filter(|token| token.is_name() && survey.names.contains(&plain_name(token.text)));
        let has_angled_uses = uses.clone().count() > 1 && uses.all(|token| !token.is_word());
        Self {
            has_angled_uses,
            bare,
            keywords,
            quoted: quoted.len(),
            has_quotes: literals.count() > 0,
        }
    }

    fn bare_words_are_terminals(
        &self,
        survey: &Survey,
        family: Family,
        builder: &mut Builder,
    ) -> bool {
        let may_be_terminal = |word: &&str| !self.has_quotes || !is_capitals(word);
        if !self.bare.iter().any(may_be_terminal) {
            return false;
        }
        // One bare keyword among quoted ones is a slip, and several are a habit.
        let has_bare_keywords = self.keywords > self.quoted.max(1);
        let is_likely = family == Family::Arrow
            || survey.has_angled_names
            || self.has_angled_uses
            || !self.has_quotes
            || has_bare_keywords;
        builder.decide(Habit::BareWords, is_likely)
    }

    /// In `F -> ( E ) | id` a course means the two letters. Any other customary name, such as `num`,
    /// shows that it means tokens.
    fn has_textbook_tokens(&self, style: Style, builder: &mut Builder) -> bool {
        let mut customary = self
            .bare
            .iter()
            .filter(|word| tokens::is_never_keyword(word));
        if customary.clone().next().is_none() || !style.is_textbook() {
            return false;
        }
        let is_likely = customary.any(|word| *word != "id");
        builder.decide(Habit::Tokens, is_likely)
    }

    fn has_small_keywords(&self) -> bool {
        let mut keywords = self
            .bare
            .iter()
            .filter(|word| is_keyword(word) && !is_token(word));
        self.keywords > 1 && keywords.all(|word| word.starts_with(char::is_lowercase))
    }

    fn style(&self, survey: &Survey, family: Family, builder: &mut Builder) -> Style {
        let are_terminals = self.bare_words_are_terminals(survey, family, builder);
        let mut compact = self
            .bare
            .iter()
            .filter(|word| letters::is_compact(word, &survey.names))
            .peekable();
        if compact.peek().is_some() || builder.is_switched(Habit::Letters) {
            // Among keywords, `Cond` is more likely a name with no rule than four symbols.
            let are_words = self.keywords > 0 && compact.all(|word| letters::reads_as_word(word));
            let is_likely = are_terminals && survey.is_textbook && !are_words;
            let are_letters = builder.decide(Habit::Letters, is_likely);
            if are_letters {
                return Style::Letters;
            }
        }
        if !are_terminals {
            Style::Names
        } else if survey.is_textbook {
            Style::Symbols
        } else {
            Style::Keywords
        }
    }
}

/// Whether a name with no rule is a token by its shape, or by custom.
pub fn is_token(word: &str) -> bool {
    is_capitals(word) || tokens::is_customary(word)
}

/// Customary names that are keywords in some languages, and tokens in more.
const OPERAND_WORDS: [&str; 5] = ["name", "word", "constant", "integer", "string"];

/// Such a word is a token if it is all of an alternative, in a rule that lists no types. Where
/// names have angle brackets, a token would have them too.
fn operands(statements: &[Statement<'_>], survey: &Survey) -> Vec<&'static str> {
    let of_values = statements
        .iter()
        .filter(|statement| !statement.head.name.to_lowercase().contains("type"));
    let is_operand = |word: &&str| {
        let mut alternatives = of_values.clone().flat_map(Statement::alternatives);
        !survey.has_angled_names && alternatives.any(|own| is_only(own, word))
    };
    OPERAND_WORDS.into_iter().filter(is_operand).collect()
}

/// Whether `word` is all of an alternative, but for a mark that may end the rule.
fn is_only(alternative: &[Token<'_>], word: &str) -> bool {
    match alternative {
        [only] => only.text == word,
        [only, end] => only.text == word && end.is_one_of(";."),
        _ => false,
    }
}

impl Words {
    pub fn settle(
        statements: &[Statement<'_>],
        survey: &Survey,
        family: Family,
        builder: &mut Builder,
    ) -> Self {
        let vocabulary = Vocabulary::of(statements, survey);
        let style = vocabulary.style(survey, family, builder);
        let capitals = survey.names.iter().filter(|name| letters::is_capital(name));
        let has_textbook_tokens = vocabulary.has_textbook_tokens(style, builder);
        Self {
            style,
            family,
            has_bare_terminals: style != Style::Names
                && !vocabulary.bare.iter().all(|word| is_token(word)),
            quotes_words: vocabulary.quoted > 0 && vocabulary.quoted >= vocabulary.keywords,
            operands: operands(statements, survey),
            lone_signs: lone_signs(statements),
            letter_for_empty: letter_for_empty(statements, survey),
            quoted_for_empty: quoted_for_empty(statements),
            has_textbook_tokens,
            has_small_keywords: vocabulary.has_small_keywords(),
            has_capital_heads: !survey.has_angled_names
                && capitals.count() * 2 >= survey.names.len(),
            slips: slips::likely_names(&vocabulary.bare, statements, survey),
            near_misses: slips::near_names(&vocabulary.bare, statements, survey),
        }
    }

    pub fn has_bare_terminals(&self) -> bool {
        self.has_bare_terminals
    }

    pub fn are_textbook_symbols(&self) -> bool {
        self.style.is_textbook()
    }

    pub fn quotes_keywords(&self) -> bool {
        self.quotes_words
    }

    /// The rules that are named after a bare keyword, and have it in each alternative.
    pub fn names_of_own_keywords(
        &self,
        statements: &[Statement<'_>],
        survey: &Survey,
    ) -> BTreeSet<String> {
        if self.style != Style::Keywords || survey.has_angled_names {
            return BTreeSet::new();
        }
        let named = statements.iter().filter(|own| is_keyword(&own.head.name));
        let mut names: BTreeSet<String> = named.clone().map(|own| own.head.name.clone()).collect();
        for statement in named {
            let has_name =
                |own: &[Token<'_>]| own.iter().any(|token| token.text == statement.head.name);
            if !statement.alternatives().all(has_name) {
                names.remove(&statement.head.name);
            }
        }
        names
    }

    pub fn are_letters(&self) -> bool {
        self.style == Style::Letters
    }

    pub fn meaning(&self, word: &str, survey: &Survey) -> Meaning {
        let is_defined = survey.names.contains(&plain_name(word));
        if is_defined
            && (!survey.has_angled_names || self.quotes_words || self.style == Style::Names)
        {
            return Meaning::Name;
        }
        let stem = word
            .strip_suffix("opt")
            .map(|stem| stem.trim_end_matches(['_', '-']));
        if let Some(stem) =
            stem.filter(|stem| survey.names.contains(*stem) && !survey.has_angled_names)
        {
            return Meaning::OptionalName(stem.to_owned());
        }
        match self.style {
            Style::Names if word.starts_with(char::is_numeric) => Meaning::Terminal,
            Style::Names => Meaning::Name,
            Style::Symbols | Style::Letters if word.parse().is_ok_and(char::is_uppercase) => {
                Meaning::DoubtfulTerminal(None)
            }
            Style::Symbols | Style::Letters
                if self.has_textbook_tokens && tokens::is_never_keyword(word) =>
            {
                Meaning::Name
            }
            Style::Symbols
                if letters::reads_as_word(word) && letters::is_compact(word, &survey.names) =>
            {
                Meaning::DoubtfulTerminal(None)
            }
            Style::Symbols | Style::Letters => Meaning::Terminal,
            Style::Keywords => self.meaning_among_keywords(word, survey),
        }
    }

    fn meaning_among_keywords(&self, word: &str, survey: &Survey) -> Meaning {
        let stands_out = self.has_small_keywords && word.starts_with(char::is_uppercase);
        let is_customary = if self.quotes_words || stands_out {
            tokens::is_customary(word)
        } else {
            tokens::is_never_keyword(word) || self.operands.contains(&word)
        };
        let is_description = word.starts_with("any_") || word.starts_with("any-");
        if is_customary
            || is_description
            || is_capitals(word) && !letters::is_compact(word, &survey.names)
        {
            return Meaning::Name;
        }
        if is_keyword(word) && !self.quotes_words || !word.starts_with(char::is_alphabetic) {
            return Meaning::Terminal;
        }
        let slip = self.slips.get(word);
        let is_like_name = !survey.has_angled_names && (slip.is_some() || is_compound(word));
        if is_like_name && (self.family != Family::Arrow || self.quotes_words) {
            Meaning::Name
        } else if let Some(name) = self.near_misses.get(word) {
            Meaning::DoubtfulTerminal(Some(name.clone()))
        } else if is_like_name
            || slip.is_some()
            || self.quotes_words
            || self.has_capital_heads && letters::is_capital(word)
            || letters::is_compact(word, &survey.names) && word.len() <= LONGEST_COMPACT
        {
            Meaning::DoubtfulTerminal(slip.cloned())
        } else {
            Meaning::Terminal
        }
    }
}
