//! Names and terminals, from tokens to expressions.

use std::sync::Arc;

use super::habits::Habits;
use super::head::{Sign, angled_length, plain_name};
use super::lexer::is_slashed;
use super::quotes::{Backslash, is_quote};
use super::survey::Survey;
use super::token::{LONGEST_SHOWN, Token, TokenKind, span_of};
use super::words::Meaning;
use super::{empty, letters, prose, ranges, sets};
use crate::grammar::{Alternative, CharSet, Expr, ExprKind, Matching, Pattern, Repeat};
use crate::notation::Builder;
use crate::notation::counts::Repeater;
use crate::notation::habit::Habit;
use crate::notation::spaced_names::{Commas, SpacedNames, Word};
use crate::notation::syntax::inside;
use crate::source::words::clipped;
use crate::source::{Assumption, Diagnostic, DiagnosticKind, Fix, Severity, Span};

/// Signs that are each a terminal of their own, while others run together, as in `:=`.
const LONE_SIGNS: &str = "()[]{},;";

/// Signs that stand for the empty text where `ε` could not be typed, or was lost.
const SIGNS_FOR_EMPTY: &str = "?$~#@&^`";

/// Signs that are operators in no kind of EBNF.
const NEVER_OPERATORS: [&str; 7] = ["=", ":", ":=", "==", "!=", "<=", ">="];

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
        let is_quoted = word.quoted().is_some() && word.quoted() == habits.words.quoted_for_empty;
        let is_letter = is_null || is_quoted || habits.words.letter_for_empty == Some(word.text);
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

    /// The token for a whole alternative such as `any character except newline`.
    pub fn bare_prose(&mut self, tokens: &[Token<'_>], habits: &Habits) -> Option<Expr> {
        let is_prose = prose::is_description(tokens, self.survey, &habits.words);
        let span = span_of(tokens).filter(|_| is_prose)?;
        let mut text = String::new();
        for token in tokens {
            if !token.touches_previous() {
                text.push(' ');
            }
            text.push_str(token.text);
        }
        Some(self.prose(&text, span))
    }

    /// The token for a description. In `name = ? name ?` it must not be the rule itself.
    pub fn prose(&mut self, text: &str, span: Span) -> Expr {
        if self.survey.names.contains(text.trim()) {
            self.builder.prose(&format!("?{}?", text.trim()), span)
        } else {
            self.builder.prose(text, span)
        }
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
            TokenKind::Quoted(text) => self.quoted(token, text),
            TokenKind::BareRegex if is_slashed(token.text) => self.regex(inside(token.text), span),
            TokenKind::BareRegex => self.regex(token.text, span),
            TokenKind::Epsilon => Expr::literal("", span),
            TokenKind::Set | TokenKind::Code => self.set(token),
            TokenKind::Regex => self.regex(inside(token.text.trim_start_matches(['r', '#'])), span),
            TokenKind::Special => {
                let marked = token
                    .text
                    .strip_prefix('(')
                    .map_or(token.text, |_| inside(token.text));
                self.special(inside(marked).trim(), span)
            }
            TokenKind::Sign('.') if habits.dot_is_any => self.any_character(span),
            TokenKind::Sign('.') if self.is_dot_a_terminal(habits) => Expr::literal(".", span),
            _ => return self.signs(tokens, habits, items),
        });
        Ok(1)
    }

    fn quoted(&mut self, token: &Token<'_>, text: &str) -> Expr {
        let span = token.span();
        let range = self.quoted_range(token, text);
        let special = range.or_else(|| self.name_between_quotes(token, text));
        special.unwrap_or_else(|| Expr::literal(text, span))
    }

    fn quoted_range(&mut self, token: &Token<'_>, text: &str) -> Option<Expr> {
        let set = ranges::within_quotes(text)?;
        let is_range = self.builder.decide(Habit::QuotedRanges, true);
        let message = format!("`{}` is read as one character of a range", token.text);
        let warning = Diagnostic::warning(message).at(token.span());
        self.builder
            .doubt(Habit::QuotedRanges, Assumption::SignIsOperator, warning);
        is_range.then(|| Expr::new(ExprKind::Set(set), token.span()))
    }

    /// In `" <chars> "` the quotes are terminals, also in a file whose other quotes are not.
    fn name_between_quotes(&mut self, token: &Token<'_>, text: &str) -> Option<Expr> {
        let span = token.span();
        let inside = text
            .strip_prefix(' ')
            .and_then(|rest| rest.strip_suffix(' '));
        let angled = inside.filter(|inside| angled_length(inside) == Some(inside.len()));
        let name = angled
            .map(plain_name)
            .filter(|name| self.survey.names.contains(name))?;
        let is_name = self.builder.decide(Habit::QuotedNames, true);
        if !is_name {
            return None;
        }
        let quote = Expr::literal(&token.text[..token.text.ceil_char_boundary(1)], span);
        let items = vec![quote.clone(), self.builder.reference(&name, span), quote];
        Some(Expr::group(vec![Alternative::new(items, span)], span))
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
                let warning = self.doubtful_terminal(word, span, name.as_deref());
                self.builder
                    .assume_of(word, Assumption::WordIsTerminal, warning);
                Expr::literal(word, span)
            }
        }
    }

    /// `likely` is the rule that the word may be a slip for.
    fn doubtful_terminal(&self, word: &str, span: Span, likely: Option<&str>) -> Diagnostic {
        let warning = Diagnostic::warning(format!("`{word}` heads no rule, so it is a terminal"));
        let name = word.to_owned();
        let define = Fix::Define {
            span,
            name: name.clone(),
        };
        let warning = match likely {
            Some(rule) => warning
                .help(format!("did you mean the rule `{rule}`? If not, quote it"))
                .fix(Fix::rename(vec![span], word, rule)),
            None if letters::is_compact(word, &self.survey.names) => warning
                .help("put spaces between its symbols, define it, or quote it")
                .advice("if it is several symbols, put spaces between them")
                .fix(define),
            None => warning.help("define it, or quote it").fix(define),
        };
        let uses = vec![span];
        warning.at(span).fix(Fix::Quote { uses, name })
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

    /// Among quoted signs a bare `.` is a slip, unless the user has said that it is no wildcard.
    fn is_dot_a_terminal(&self, habits: &Habits) -> bool {
        habits.quotes_signs && self.builder.is_switched(Habit::Wildcards)
    }

    fn any_character(&mut self, span: Span) -> Expr {
        let warning = Diagnostic::warning("`.` is read as any character, as in a regex");
        let warning = warning.at(span).help("quote it if it is a terminal");
        self.builder
            .doubt(Habit::Wildcards, Assumption::SignIsOperator, warning);
        Expr::new(ExprKind::Set(CharSet::any()), span)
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
            self.prose(text, span)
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
        if habits.quotes_some_sign && first.sign().is_some_and(is_quote) {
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
        let span = span_of(run).unwrap_or_default();
        if habits.quotes_signs && !first.is_one_of("()") {
            self.excuse_missing_quotes(&text, first, span)?;
        }
        items.push(Expr::literal(text, span));
        Ok(run.len())
    }

    /// A sign that can be no operator, nor the start of another rule, can only be a terminal.
    fn excuse_missing_quotes(
        &mut self,
        text: &str,
        first: &Token<'_>,
        span: Span,
    ) -> Result<(), Diagnostic> {
        let defines = Sign::at(text)
            .is_some_and(|(sign, length)| sign == self.survey.sign && length == text.len());
        if defines
            || first.touches_previous()
            || first.indentation().is_some()
            || !NEVER_OPERATORS.contains(&text)
        {
            return Err(stray(first));
        }
        let is_terminal = self.builder.decide(Habit::LooseSigns, true);
        if !is_terminal {
            return Err(stray(first));
        }
        let message = format!("`{text}` is read as a terminal, though the other signs are quoted");
        let warning = Diagnostic::warning(message).at(span).help("quote it");
        let warning = warning.fix(Fix::Write {
            span,
            text: format!("\"{text}\""),
        });
        self.builder
            .doubt_of(text, Habit::LooseSigns, Assumption::SignIsTerminal, warning);
        Ok(())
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
