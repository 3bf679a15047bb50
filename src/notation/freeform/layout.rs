//! Which lines belong to which rule, and which are titles or prose between the rules.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::head::{Head, Sign, plain_name};
use super::survey::Survey;
use super::token::{Gap, LONGEST_SHOWN, Token, TokenKind, span_of};
use super::words;
use crate::source::words::clipped;
use crate::source::{Diagnostic, DiagnosticKind, Span};

/// A rule as it stands in the file.
#[derive(Debug)]
pub struct Statement<'t> {
    pub head: Head,
    /// From its number or its name to its last token.
    pub span: Span,
    /// The column at which its first line starts.
    pub indentation: usize,
    pub body: Vec<Token<'t>>,
}

impl<'t> Statement<'t> {
    /// The body cut at every bar, whether or not brackets enclose that.
    pub fn alternatives(&self) -> impl Iterator<Item = &[Token<'t>]> + Clone {
        self.body.split(Token::is_bar)
    }
}

pub fn all_tokens<'a, 't>(
    statements: &'a [Statement<'t>],
) -> impl Iterator<Item = &'a Token<'t>> + Clone {
    statements.iter().flat_map(|statement| &statement.body)
}

/// Each two tokens that follow each other in a body.
pub fn all_pairs<'a, 't>(
    statements: &'a [Statement<'t>],
) -> impl Iterator<Item = (&'a Token<'t>, &'a Token<'t>)> + Clone {
    let windows = statements
        .iter()
        .flat_map(|statement| statement.body.windows(2));
    windows.map(|pair| (&pair[0], &pair[1]))
}

#[derive(Debug, Default)]
pub struct Layout<'t> {
    pub statements: Vec<Statement<'t>>,
    /// The lines that are skipped as no part of the grammar.
    pub prose: Vec<Span>,
    /// The lines that are taken to continue a rule, though nothing shows that they do.
    pub loose_lines: Vec<Span>,
    /// The name in a line such as `Start symbol: E`.
    pub start: Option<Range<usize>>,
}

/// What a line without a head is.
enum Line {
    Continuation,
    LooseContinuation,
    Prose,
    /// It looks like a rule, but has no defining sign.
    BrokenRule,
}

struct Reader<'t, 's> {
    survey: &'s Survey,
    layout: Layout<'t>,
    /// The names that some rule uses and none defines.
    wanted: FxHashSet<String>,
    /// Whether the last statement can still go on.
    is_open: bool,
}

impl<'t> Layout<'t> {
    pub fn of(tokens: &[Token<'t>], survey: &Survey) -> Result<Self, Diagnostic> {
        match Self::past_slips(tokens, survey) {
            (layout, None) => Ok(layout),
            (_, Some(slip)) => Err(slip),
        }
    }

    /// Leaves out each line that is a broken rule, and gives the error of the first.
    pub fn past_slips(tokens: &[Token<'t>], survey: &Survey) -> (Self, Option<Diagnostic>) {
        let lines: Vec<&[Token<'t>]> = tokens
            .chunk_by(|_, next| next.indentation().is_none())
            .collect();
        let mut reader = Reader {
            survey,
            layout: Self::default(),
            wanted: wanted_names(&lines, survey),
            is_open: false,
        };
        let mut first_slip = None;
        for line in lines {
            if let Err(slip) = reader.take(line) {
                first_slip.get_or_insert(slip);
            }
        }
        (reader.layout, first_slip)
    }
}

fn is_head(token: &Token<'_>) -> bool {
    matches!(token.kind, TokenKind::Head(_))
}

fn wanted_names(lines: &[&[Token<'_>]], survey: &Survey) -> FxHashSet<String> {
    let of_rules = lines
        .iter()
        .filter(|line| is_head(&line[0]) || line[0].is_bar());
    let names = of_rules
        .flat_map(|line| line.iter())
        .filter(|token| token.is_name());
    names
        .map(|token| plain_name(token.text))
        .filter(|name| !survey.names.contains(name))
        .collect()
}

impl<'t> Reader<'t, '_> {
    fn take(&mut self, line: &[Token<'t>]) -> Result<(), Diagnostic> {
        let span = span_of(line).unwrap_or_default();
        if let Some(name) = self.declared_start(line) {
            self.layout.start = Some(name.bytes());
            self.is_open = false;
            return Ok(());
        }
        if !is_head(&line[0]) {
            match self.classify(line) {
                Line::Continuation => {}
                Line::LooseContinuation => self.layout.loose_lines.push(span),
                Line::BrokenRule => return Err(self.missing_sign(line)),
                Line::Prose => {
                    self.layout.prose.push(span);
                    self.is_open = false;
                    return Ok(());
                }
            }
        }
        for token in line {
            self.add(token, line[0].indentation().unwrap_or(0));
        }
        Ok(())
    }

    /// The name of the rule that `line` declares to be the start.
    fn declared_start<'a>(&self, line: &'a [Token<'t>]) -> Option<&'a Token<'t>> {
        const WORDS: [&str; 8] = [
            "start",
            "symbol",
            "rule",
            "variable",
            "nonterminal",
            "is",
            ":",
            "=",
        ];
        let (name, before) = line.split_last()?;
        let is_known = |token: &Token<'_>| WORDS.contains(&&*token.text.to_lowercase());
        let is_declaration = before.len() > 1
            && before[0].text.eq_ignore_ascii_case("start")
            && before.iter().all(is_known)
            && self.is_defined(name);
        is_declaration.then_some(name)
    }

    fn add(&mut self, token: &Token<'t>, indentation: usize) {
        let statements = &mut self.layout.statements;
        if let TokenKind::Head(head) = &token.kind {
            // What parts two rules of one line is no terminal, even if no mark ends the last.
            if token.indentation().is_none()
                && self.survey.is_textbook
                && let Some(before) = statements.last_mut()
            {
                before.body.pop_if(|last| last.is_one_of(";,"));
            }
            let head = (**head).clone();
            statements.push(Statement {
                head,
                span: token.span(),
                indentation,
                body: Vec::new(),
            });
            self.is_open = true;
        } else if let Some(statement) = statements.last_mut() {
            statement.span = statement.span.to(token.span());
            statement.body.push(token.clone());
        }
    }

    fn classify(&self, line: &[Token<'t>]) -> Line {
        let first = &line[0];
        let is_apart = matches!(first.gap, Gap::Paragraph(_));
        let statement = self.layout.statements.last();
        let Some(statement) = statement.filter(|_| self.is_open || first.is_bar()) else {
            return self.classify_stray(line);
        };
        let previous = statement.body.last();
        let is_indented = first.indentation() > Some(statement.indentation);
        let is_awaited = previous.is_none_or(|token| token.is_bar() || token.is_one_of(",([{"));
        let has_ended = previous.is_some_and(|token| token.is_one_of(";."));
        let closes = first.is_one_of(";.,)]}") && (line.len() == 1 || !is_apart);
        // After a blank line, only symbols show that a line is no prose.
        let may_go_on = !is_apart || !has_ended && self.has_symbols(line) && !is_title(line);
        if first.is_bar() || closes || may_go_on && (is_awaited || is_indented) {
            return Line::Continuation;
        }
        if is_apart || is_title(line) {
            return self.classify_stray(line);
        }
        match self.classify_stray(line) {
            Line::BrokenRule
                if self.is_wanted(first) && line.len() > 1 && !self.ends_rule(line) =>
            {
                Line::BrokenRule
            }
            _ if !has_ended && self.has_symbols(line) && !has_mangled_sign(line) => {
                Line::LooseContinuation
            }
            Line::Prose if has_ended || self.is_caption(line) => Line::Prose,
            _ => Line::BrokenRule,
        }
    }

    /// A line that continues no rule.
    fn classify_stray(&self, line: &[Token<'t>]) -> Line {
        let first = &line[0];
        let is_named = self.is_wanted(first) || self.is_defined(first);
        let has_body = line[1..]
            .iter()
            .any(|token| token.is_bar() || token.quoted().is_some());
        let is_angled = matches!(first.kind, TokenKind::Angled) && self.survey.has_angled_names;
        let is_sentence = !is_named && !has_body && starts_sentence(&line[1..]);
        let looks_like_rule = is_angled && line.len() > 1 && !is_sentence
            || is_named && (has_body || has_mangled_sign(line));
        let is_in_table = self.layout.statements.is_empty() && self.is_row_of_tokens(line);
        if looks_like_rule && !is_title(line) && !is_in_table {
            Line::BrokenRule
        } else {
            Line::Prose
        }
    }

    /// `Input: aab`, among rules whose sign is nothing like a colon.
    fn is_caption(&self, line: &[Token<'_>]) -> bool {
        let words = line.iter().take_while(|token| token.is_word()).count();
        self.survey.sign.is_unmistakable()
            && words > 0
            && line[0].text.chars().count() > 1
            && line.get(words).is_some_and(|token| token.is(':'))
            && !line[words + 1..]
                .first()
                .is_some_and(|next| next.is_one_of(":="))
            && !line.iter().any(Token::is_bar)
    }

    /// `ASSIGN =` or `PLUS '+'`: a token's name, and how it is spelled.
    fn is_row_of_tokens(&self, line: &[Token<'_>]) -> bool {
        let [name, spelling @ ..] = line else {
            return false;
        };
        let is_spelling = match spelling {
            [only] if only.quoted().is_some() => true,
            _ => spelling.iter().all(|token| !token.is_symbol()),
        };
        name.is_word() && words::is_token(name.text) && !self.is_defined(name) && is_spelling
    }

    fn is_wanted(&self, token: &Token<'_>) -> bool {
        token.is_name() && self.wanted.contains(&plain_name(token.text))
    }

    fn is_defined(&self, token: &Token<'_>) -> bool {
        token.is_name() && self.survey.names.contains(&plain_name(token.text))
    }

    fn has_symbols(&self, line: &[Token<'_>]) -> bool {
        let is_plain_symbol =
            |token: &Token<'_>| token.quoted().is_some() || matches!(token.kind, TokenKind::Angled);
        line.iter()
            .any(|token| is_plain_symbol(token) || self.is_defined(token))
    }

    /// Whether `line` could be the end of the rule above, as it ends in `;` or `.` and defines
    /// nothing.
    fn ends_rule(&self, line: &[Token<'_>]) -> bool {
        line.last().is_some_and(|token| token.is_one_of(";."))
            && !has_mangled_sign(line)
            && !line.iter().any(Token::is_bar)
    }

    fn missing_sign(&self, line: &[Token<'_>]) -> Diagnostic {
        let sign = match self.survey.sign {
            Sign::Backus => "::=",
            Sign::Arrow => "->",
            Sign::Assignment => ":=",
            Sign::Equals => "=",
            Sign::Colon => ":",
        };
        let token = line
            .get(1)
            .filter(|_| line[0].is_name())
            .unwrap_or(&line[0]);
        let shown = clipped(token.text, LONGEST_SHOWN);
        Diagnostic::error(format!("unexpected `{shown}`"))
            .of_kind(DiagnosticKind::Syntax)
            .at(token.span())
            .help(format!(
                "expected `{sign}` after the one name that heads a rule; \
                 indent this line if it continues the rule above, or make it a comment"
            ))
    }
}

/// Whether `tokens` start with more bare words in a row than a rule would.
fn starts_sentence(tokens: &[Token<'_>]) -> bool {
    const FEWEST_WORDS: usize = 5;
    tokens.iter().take_while(|token| token.is_word()).count() >= FEWEST_WORDS
}

/// `Expressions:`
fn is_title(line: &[Token<'_>]) -> bool {
    line.last().is_some_and(|token| token.is(':'))
        && line
            .iter()
            .all(|token| token.quoted().is_none() && !token.is_bar())
}

/// Whether the first words are followed by something like a defining sign, as in `S - > a` or
/// `A B -> c`.
fn has_mangled_sign(line: &[Token<'_>]) -> bool {
    let names = line.iter().take_while(|token| token.is_name()).count();
    let signs: String = line[names..].iter().map_while(Token::sign).collect();
    names > 0
        && (signs.starts_with([':', '=', '→', '>'])
            || signs.starts_with('-') && signs.contains('>'))
}
