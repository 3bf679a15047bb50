//! Names and terminals, from tokens to expressions.

use std::sync::Arc;

use super::habits::Habits;
use super::head::plain_name;
use super::quotes::{Backslash, is_quote};
use super::survey::Survey;
use super::token::{LONGEST_SHOWN, Token, TokenKind, span_of};
use super::words::Meaning;
use super::{empty, letters, sets};
use crate::grammar::{Expr, ExprKind, Matching, Pattern, Repeat};
use crate::notation::Builder;
use crate::notation::counts::Repeater;
use crate::notation::habit::Habit;
use crate::notation::spaced_names::{Commas, SpacedNames, Word};
use crate::notation::syntax::inside;
use crate::source::words::clipped;
use crate::source::{Assumption, Diagnostic, DiagnosticKind, Severity, Span};

/// Signs that are each a terminal of their own, while others run together, as in `:=`.
const LONE_SIGNS: &str = "()[]{},;";

/// Signs that stand for the empty text where `ε` could not be typed, or was lost.
const SIGNS_FOR_EMPTY: &str = "?$~#@&^";

pub struct Symbols<'s> {
    pub builder: &'s mut Builder,
    pub survey: &'s Survey,
    pub backslash: Backslash,
    pub repeater: Repeater,
    /// The names, if some have several words.
    pub spaced_names: Option<SpacedNames>,
}

impl Symbols<'_> {
    /// No name has more words than this, and no terminal more signs.
    pub const LONGEST_RUN: usize = 64;

    /// Whether a whole alternative is a word for the empty text.
    pub fn is_empty_text(&mut self, tokens: &[Token<'_>], habits: &Habits) -> bool {
        let word = match tokens {
            [word] => word,
            [open, word, close] if open.is('(') && close.is(')') => word,
            _ => return false,
        };
        // No textbook spells `null` letter by letter.
        let is_null = habits.words.are_letters() && word.text.eq_ignore_ascii_case("null");
        let is_letter = is_null || habits.words.letter_for_empty == Some(word.text);
        let is_word = word.quoted().is_none()
            && empty::means_empty(word.text)
            && !self.survey.names.contains(&plain_name(word.text));
        let is_lone =
            |sign: char| self.survey.is_textbook || habits.words.lone_signs.contains(&sign);
        if !is_letter && word.is_one_of(SIGNS_FOR_EMPTY) && word.sign().is_some_and(is_lone) {
            return self.is_sign_for_empty(word);
        }
        if !(is_letter || is_word) {
            return false;
        }
        let is_empty = self.builder.decide(Habit::EmptyWords, true);
        if is_empty && (is_letter || ["lambda", "nothing"].contains(&word.text)) {
            let severity = if is_letter {
                Severity::Warning
            } else {
                Severity::Note
            };
            let message = format!("`{}` on its own is read as the empty text", word.text);
            let doubt = Diagnostic::new(severity, message).at(word.span());
            self.builder
                .doubt(Habit::EmptyWords, Assumption::WordIsEmpty, doubt);
        }
        is_empty
    }

    /// A lone sign that some write for `ε` is a terminal, unless the user says otherwise.
    fn is_sign_for_empty(&mut self, sign: &Token<'_>) -> bool {
        let message = format!("`{}` on its own is read as a terminal", sign.text);
        let warning = Diagnostic::warning(message).at(sign.span());
        self.builder
            .doubt(Habit::EmptyWords, Assumption::SignIsTerminal, warning);
        if !self.builder.is_switched(Habit::EmptyWords) {
            return false;
        }
        self.builder.decide(Habit::EmptyWords, false)
    }

    /// The token for a whole alternative such as `any character except newline`. Its words could
    /// be terminals only in a file that marks neither those nor its names.
    pub fn bare_prose(&mut self, tokens: &[Token<'_>]) -> Option<Expr> {
        let words: Vec<&str> = tokens.iter().map(|token| token.text).collect();
        let is_prose = self.survey.has_quotes
            && matches!(words[..], ["any" | "Any", _, ..])
            && tokens
                .iter()
                .all(|token| token.is_word() || token.quoted().is_some())
            && tokens[1].is_word()
            && !self.survey.names.contains(words[0])
            && !self.survey.names.contains(&words.join(" "));
        let span = span_of(tokens).filter(|_| is_prose)?;
        Some(self.builder.prose(&words.join(" "), span))
    }

    /// Adds the symbols that `tokens` start with to `items`, and returns how many tokens that
    /// takes.
    pub fn take(
        &mut self,
        tokens: &[Token<'_>],
        habits: &Habits,
        items: &mut Vec<Expr>,
    ) -> Result<usize, Diagnostic> {
        let token = &tokens[0];
        let span = token.span();
        items.push(match &token.kind {
            TokenKind::Word => return Ok(self.words(tokens, habits, items)),
            TokenKind::Angled => self.angled(token),
            TokenKind::Quoted(text) => Expr::literal(text, span),
            TokenKind::Epsilon => Expr::literal("", span),
            TokenKind::Set | TokenKind::Code => self.set(token),
            TokenKind::Regex => self.regex(inside(token.text.trim_start_matches('r')), span),
            TokenKind::Special => {
                let marked = token
                    .text
                    .strip_prefix('(')
                    .map_or(token.text, |_| inside(token.text));
                self.special(inside(marked).trim(), span)
            }
            _ => return self.signs(tokens, habits, items),
        });
        Ok(1)
    }

    fn angled(&mut self, token: &Token<'_>) -> Expr {
        let name = plain_name(token.text);
        if self.survey.has_angled_names || self.survey.names.contains(&name) {
            self.builder.reference(&name, token.span())
        } else {
            self.builder.prose(&name, token.span())
        }
    }

    fn words(&mut self, tokens: &[Token<'_>], habits: &Habits, items: &mut Vec<Expr>) -> usize {
        let run = &tokens[..tokens.iter().take_while(|token| token.is_word()).count()];
        if let Some(names) = self.spaced_run(run, habits) {
            items.extend(names);
            return run.len();
        }
        let word = &tokens[0];
        let stem = word.text.trim_start_matches(|c: char| c.is_ascii_digit());
        if stem.len() < word.text.len()
            && !self.survey.has_angled_names
            && !habits.words.are_letters()
            && self.survey.names.contains(stem)
        {
            // `0rest` is a digit and a name.
            let digits = &word.text[..word.text.len() - stem.len()];
            items.push(Expr::literal(digits, word.span()));
            items.push(self.builder.reference(stem, word.span()));
            return 1;
        }
        if !habits.words.are_letters() || self.survey.names.contains(&plain_name(word.text)) {
            items.push(self.word(word.text, word.span(), habits));
            return 1;
        }
        let mut start = word.start;
        for letter in letters::cut(word.text, &self.survey.names) {
            let span = Span::new(word.span().file, start..start + letter.len());
            items.push(self.word(letter, span, habits));
            start += letter.len();
        }
        1
    }

    /// A run of words as names of several words, where the file has such names or parts all symbols
    /// by commas.
    fn spaced_run(&mut self, run: &[Token<'_>], habits: &Habits) -> Option<Vec<Expr>> {
        let names = self.spaced_names.as_ref()?;
        let words: Vec<Word<'_>> = run
            .iter()
            .map(|token| Word {
                text: token.text,
                span: token.span(),
            })
            .collect();
        let is_one_plain_word = run.len() == 1 && names.find(&words).is_none();
        if is_one_plain_word || habits.words.has_bare_terminals() && names.find(&words).is_none() {
            return None;
        }
        let commas = if habits.never_omits_commas {
            Commas::Everywhere
        } else {
            Commas::Omitted
        };
        Some(names.references(self.builder, &words, commas))
    }

    fn word(&mut self, word: &str, span: Span, habits: &Habits) -> Expr {
        match habits.words.meaning(word, self.survey) {
            Meaning::Name => self.builder.reference(&plain_name(word), span),
            Meaning::OptionalName(name) => self
                .builder
                .reference(&name, span)
                .repeated(Repeat::Optional, span),
            Meaning::Terminal => Expr::literal(word, span),
            Meaning::DoubtfulTerminal(name) => {
                let help = match name {
                    Some(name) => format!("did you mean the rule `{name}`? If not, quote it"),
                    None if letters::is_compact(word, &self.survey.names) => {
                        "put spaces between its symbols, or quote it".to_owned()
                    }
                    None => "define it, or quote it".to_owned(),
                };
                let warning =
                    Diagnostic::warning(format!("`{word}` heads no rule, so it is a terminal"));
                self.builder.assume_of(
                    word,
                    Assumption::WordIsTerminal,
                    warning.at(span).help(help),
                );
                Expr::literal(word, span)
            }
        }
    }

    fn set(&mut self, token: &Token<'_>) -> Expr {
        let span = token.span();
        let is_code = matches!(token.kind, TokenKind::Code);
        let members = if is_code {
            token.text
        } else {
            inside(token.text)
        };
        if !is_code
            && members.chars().count() > 2
            && members.chars().all(char::is_lowercase)
            && !members.as_bytes().is_sorted()
        {
            let warning = Diagnostic::warning(format!(
                "`{}` is read as a set of characters, as no rule has this name",
                token.text
            ));
            self.builder.assume_of(
                members,
                Assumption::WordIsTerminal,
                warning
                    .at(span)
                    .help("put spaces inside the brackets of an option"),
            );
        }
        match sets::characters(members, self.backslash) {
            Ok(set) if is_code => Expr::literal(set.chars().collect::<String>(), span),
            Ok(set) => Expr::new(ExprKind::Set(set), span),
            Err(message) => self.builder.invalid(Diagnostic::error(message).at(span)),
        }
    }

    fn regex(&mut self, source: &str, span: Span) -> Expr {
        match Pattern::new(source, Matching::EveryLength, span) {
            Ok(pattern) => Expr::new(ExprKind::Pattern(Arc::new(pattern)), span),
            Err(error) => self
                .builder
                .invalid(Diagnostic::error(error.message).at(span)),
        }
    }

    /// ISO's `? … ?` holds a regex, or else prose.
    fn special(&mut self, text: &str, span: Span) -> Expr {
        let has_operators = text.contains(['[', '\\', '*', '+', '|', '{', '?', '(']) || text == ".";
        let is_word = |piece: &str| piece.len() > 1 && piece.chars().all(char::is_alphabetic);
        let is_prose = text.contains(char::is_whitespace) && text.split_whitespace().any(is_word);
        if has_operators && !is_prose {
            self.regex(text, span)
        } else {
            self.builder.prose(text, span)
        }
    }

    /// Bare signs that are no operators: terminals, or in a file that quotes its signs a slip.
    fn signs(
        &mut self,
        tokens: &[Token<'_>],
        habits: &Habits,
        items: &mut Vec<Expr>,
    ) -> Result<usize, Diagnostic> {
        let first = &tokens[0];
        let is_bracket = first.is_one_of("()");
        if habits.quotes_signs && !is_bracket
            || habits.quotes_some_sign && first.sign().is_some_and(is_quote)
        {
            return Err(stray(first));
        }
        let runs_on = |token: &Token<'_>| {
            token.sign().is_some() && !token.is_one_of(LONE_SIGNS) && !habits.words.are_letters()
        };
        let more = tokens[1..]
            .iter()
            .take_while(|token| runs_on(first) && runs_on(token) && token.touches_previous());
        let run = &tokens[..1 + more.count()];
        let text: String = run.iter().map(|token| token.text).collect();
        items.push(Expr::literal(text, span_of(run).unwrap_or_default()));
        Ok(run.len())
    }
}

fn stray(token: &Token<'_>) -> Diagnostic {
    let error = if token.sign().is_some_and(is_quote) {
        Diagnostic::error("this quote is never closed")
            .help(format!("add `{}` on this line", token.text))
    } else if token.is_one_of(";.") {
        Diagnostic::error(format!(
            "this `{}` ends the rule, but more follows",
            token.text
        ))
        .help("remove it, quote it, or start the next rule with its name and sign")
    } else {
        Diagnostic::error(format!(
            "unexpected `{}`",
            clipped(token.text, LONGEST_SHOWN)
        ))
        .help("quote it if it is a terminal, as the others are")
    };
    error.of_kind(DiagnosticKind::Syntax).at(token.span())
}
