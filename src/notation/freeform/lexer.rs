//! Cuts a file into tokens. Nothing is an error here: a quote that never closes is a sign.

use super::comments::is_character_code;
use super::head::{self, Head, Sign};
use super::mask::{PRIMES, is_epsilon, is_letter, is_space};
use super::quotes::{self, Backslash};
use super::sets;
use super::survey::Survey;
use super::token::{Gap, Token, TokenKind};
use super::{empty, words};

/// Editors show a tab as a jump to the next multiple of this.
const TAB_WIDTH: usize = 8;
/// A regex or a special sequence is sought in no more than this many bytes.
const LONGEST_TERMINAL: usize = 1_000;

pub struct Lexer<'t, 's> {
    pub text: &'t str,
    pub survey: &'s Survey,
    /// `None` if quotes are terminals like any other sign.
    pub quotes: Option<Backslash>,
    /// Whether a body such as `\d+` is one regex.
    pub has_bare_regexes: bool,
}

impl<'t> Lexer<'t, '_> {
    pub fn tokens(&self) -> Vec<Token<'t>> {
        let mut tokens: Vec<Token<'t>> = Vec::new();
        let mut at = 0;
        while let Some(skipped) = self.text[at..].find(|c| !is_space(c)) {
            let start = at + skipped;
            let gap = gap(&self.text[at..start], tokens.is_empty());
            let (kind, length) = match self.head(start, gap, tokens.last()) {
                Some(head) => {
                    let length = head.end - start;
                    (TokenKind::Head(Box::new(head)), length)
                }
                None => self.symbol(start, gap, tokens.last()),
            };
            at = start + length;
            tokens.push(Token {
                kind,
                text: &self.text[start..at],
                start,
                gap,
            });
        }
        tokens
    }

    /// A rule starts a line, or follows the end of another, or has a sign that is nothing else.
    fn head(&self, start: usize, gap: Gap, previous: Option<&Token<'_>>) -> Option<Head> {
        if gap >= Gap::Line(0) {
            return self.survey.heads.get(&start).cloned();
        }
        let previous = previous?;
        let follows_end = previous.is_one_of(";.,");
        if !follows_end && (self.survey.sign != Sign::Backus || gap == Gap::None) {
            return None;
        }
        let head = Head::at(self.text, start).filter(|head| head.sign == self.survey.sign)?;
        let is_on_this_line = !self.text[start..head.end].contains('\n');
        let is_head = match head.sign {
            Sign::Backus => !head.has_several_words() || previous.is_one_of(";."),
            Sign::Arrow => {
                !head.has_several_words()
                    && (head.is_angled || head.name.starts_with(char::is_uppercase))
            }
            // Only where terminals are quoted is a bare `=` or `:` sure to be a defining sign.
            _ => !previous.is(',') && self.survey.has_quotes,
        };
        (is_head && is_on_this_line && head.is_angled == self.survey.has_angled_names)
            .then_some(head)
    }

    /// A weight or an escaped sign, which only what stands before it tells from bare signs.
    fn suffix(
        &self,
        rest: &str,
        gap: Gap,
        previous: Option<&Token<'_>>,
    ) -> Option<(TokenKind, usize)> {
        match rest.chars().next()? {
            '#' | ':' if self.survey.sign == Sign::Arrow => marked_weight(rest, 1),
            '0' | '1'
                if self.survey.sign == Sign::Arrow
                    && gap != Gap::None
                    && gap < Gap::Line(0)
                    && previous.is_some_and(Token::ends_symbol) =>
            {
                marked_weight(rest, 0).filter(|(_, length)| *length > 1)
            }
            '\\' if gap == Gap::None => escaped_after_set(rest, previous),
            _ => None,
        }
    }

    /// A token that its place shows, whatever character it starts with.
    fn by_place(
        &self,
        rest: &str,
        gap: Gap,
        previous: Option<&Token<'_>>,
    ) -> Option<(TokenKind, usize)> {
        if gap >= Gap::Line(0)
            && let Some(length) = continuing_length(rest, self.survey.sign)
        {
            return Some((TokenKind::Bar, length));
        }
        if let Some(length) = self.bare_regex_length(rest, previous) {
            return Some((TokenKind::BareRegex, length));
        }
        Some((TokenKind::Word, self.odd_name_length(rest, gap)?))
    }

    fn symbol(&self, start: usize, gap: Gap, previous: Option<&Token<'_>>) -> (TokenKind, usize) {
        let rest = &self.text[start..];
        let first = rest.chars().next().unwrap_or(' ');
        let follows_symbol = previous.is_some_and(Token::ends_symbol);
        let touches_symbol = follows_symbol && gap == Gap::None;
        let found = match first {
            _ if let Some(found) = self.by_place(rest, gap, previous) => Some(found),
            '|' if rest.split(is_space).next() == Some("||") && gap != Gap::None => {
                Some((TokenKind::Word, 2))
            }
            '|' | '∣' | '│' | '｜' => Some((TokenKind::Bar, first.len_utf8())),
            _ if let Some(bracket) = self.old_bracket(rest) => Some((TokenKind::Sign(bracket), 2)),
            '<' | '⟨' | '〈' => self.angled(rest),
            // An index, as in `row[0]`.
            '[' if touches_symbol
                && previous.is_some_and(Token::is_word)
                && rest.chars().nth(2) == Some(']') =>
            {
                None
            }
            '[' => sets::token(rest, self.survey),
            _ if let Some(found) = self.suffix(rest, gap, previous) => Some(found),
            '(' => bracketed_special_length(rest).map(|length| (TokenKind::Special, length)),
            '#' if is_character_code(rest) => Some((TokenKind::Code, 1 + word_length(&rest[1..]))),
            '.' | '…' | '⋯' => {
                ellipsis_length(rest).map(|length| (TokenKind::Ellipsis, length))
            }
            '/' if !touches_symbol => regex_length(rest).map(|length| (TokenKind::Regex, length)),
            '?' if !touches_symbol => {
                special_length(rest, follows_symbol).map(|length| (TokenKind::Special, length))
            }
            '%' | '\\' => empty_command_length(rest).map(|length| (TokenKind::Epsilon, length)),
            'r' | '#' if let Some(length) = raw_string_length(rest) => {
                Some((TokenKind::Regex, length))
            }
            _ if is_epsilon(first) => Some((TokenKind::Epsilon, first.len_utf8())),
            _ if is_letter(first) => Some((TokenKind::Word, self.word_length(rest))),
            _ if gap == Gap::None && previous.is_some_and(|token| token.is('\\')) => None,
            _ => self.quoted(rest),
        };
        found.unwrap_or((TokenKind::Sign(first), first.len_utf8()))
    }

    fn is_name(&self, written: &str) -> bool {
        self.survey.names.contains(&head::plain_name(written))
    }

    /// The length of a body that is one regex with nothing around it, as in `NUM -> \d+(\.\d+)?`.
    fn bare_regex_length(&self, rest: &str, previous: Option<&Token<'_>>) -> Option<usize> {
        if !self.has_bare_regexes || !matches!(previous?.kind, TokenKind::Head(_)) {
            return None;
        }
        let body = near_line(rest).trim_end();
        if self.survey.has_slashed_regexes && is_slashed(body) && regex_length(body).is_none() {
            return Some(body.len());
        }
        let is_unmarked =
            !body.starts_with(|c| quotes::is_quote(c) || matches!(c, '/' | '?' | 'r' | '#'));
        if !is_unmarked || body.contains(is_space) || body.ends_with(';') {
            return None;
        }
        let outside = sets::outside_sets_and_escapes(body)?;
        let mut words = outside.split(|c| !is_letter(c));
        let has_symbols =
            outside.contains(['<', '"', '\'']) || words.any(|word| self.is_name(word));
        (!has_symbols).then_some(body.len())
    }

    /// The length of a name with signs in it, such as `PRP$`, which spaces set off.
    fn odd_name_length(&self, rest: &str, gap: Gap) -> Option<usize> {
        if self.survey.sign != Sign::Arrow || gap == Gap::None || self.survey.has_angled_names {
            return None;
        }
        let chunk = rest.split(is_space).next()?;
        (!chunk.starts_with('<') && self.is_name(chunk)).then_some(chunk.len())
    }

    /// ISO's spellings of `[ ] { }` for keyboards that lack them.
    fn old_bracket(&self, rest: &str) -> Option<char> {
        const SPELLINGS: [(&str, char); 4] = [("(/", '['), ("/)", ']'), ("(:", '{'), (":)", '}')];
        let (_, bracket) = SPELLINGS
            .iter()
            .find(|(spelling, _)| rest.starts_with(spelling))?;
        (self.survey.sign == Sign::Equals && self.survey.has_quotes).then_some(*bracket)
    }

    fn angled(&self, rest: &str) -> Option<(TokenKind, usize)> {
        let length = head::angled_length(rest)?;
        // Between bare symbols, as in `S -> <b> S </b>`, the brackets are terminals.
        let is_name = self.survey.has_angled_names
            || self.survey.sign != Sign::Arrow
            || self.is_name(&rest[..length])
            || words::is_token(&head::plain_name(&rest[..length])) && !self.survey.has_end_tags
            || empty::means_empty(&rest[..length]) && length > "<e>".len();
        is_name.then_some((TokenKind::Angled, length))
    }

    fn quoted(&self, rest: &str) -> Option<(TokenKind, usize)> {
        let (text, length) = quotes::literal(rest, self.quotes?)?;
        Some((TokenKind::Quoted(text), length))
    }

    /// A word takes in its hyphens, as in `if-stmt`, unless they stand beside a name, as in `E-T`.
    fn word_length(&self, rest: &str) -> usize {
        let first = word_length(rest);
        let mut ends = vec![first];
        while let Some(end) = ends.last().copied().filter(|end| joins(rest, *end)) {
            ends.push(end + 1 + word_length(&rest[end + 1..]));
        }
        let whole = ends[ends.len() - 1];
        let named = ends
            .iter()
            .rev()
            .take(MOST_HYPHENS)
            .find_map(|end| self.name_length(rest, *end));
        let is_difference = self.is_name(&rest[(first + 1).min(whole)..whole]);
        let is_range = rest[..whole].chars().count() == 3;
        match named {
            Some(length) if length >= whole || is_difference || length == 1 => length,
            _ if is_difference && first == 1 || is_range && rest[first..].starts_with('-') => first,
            _ if self.survey.has_primes => {
                rest.len() - rest[whole..].trim_start_matches(PRIMES).len()
            }
            _ => whole,
        }
    }

    /// The length of the name that ends at `end`, or at one of the primes after that.
    fn name_length(&self, rest: &str, end: usize) -> Option<usize> {
        let primes = rest[end..]
            .char_indices()
            .take(MOST_HYPHENS)
            .take_while(|(_, c)| PRIMES.contains(c));
        let ends = std::iter::once(end).chain(primes.map(|(at, c)| end + at + c.len_utf8()));
        ends.filter(|end| self.is_name(&rest[..*end])).last()
    }
}

/// No name has more hyphens or primes than this, so no more are tried.
const MOST_HYPHENS: usize = 16;

fn gap(spaces: &str, is_first: bool) -> Gap {
    let line_ends = spaces.matches('\n').count();
    let indentation = spaces.rsplit('\n').next().unwrap_or(spaces);
    let column = indentation.chars().fold(0, |column, c| match c {
        '\t' => (column / TAB_WIDTH + 1) * TAB_WIDTH,
        _ => column + 1,
    });
    match (line_ends, column) {
        _ if is_first => Gap::Paragraph(column),
        (0, 0) => Gap::None,
        (0, 1) => Gap::Space,
        (0, _) => Gap::Wide,
        (1, _) => Gap::Line(column),
        _ => Gap::Paragraph(column),
    }
}

fn word_length(rest: &str) -> usize {
    rest.find(|c| !is_letter(c)).unwrap_or(rest.len())
}

/// Whether the word that ends at `end` goes on after a hyphen, or the number after a point.
fn joins(rest: &str, end: usize) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    match rest[end..].strip_prefix('.') {
        Some(after) => rest[..end].ends_with(is_digit) && after.starts_with(is_digit),
        None => rest[end..]
            .strip_prefix('-')
            .is_some_and(|after| after.starts_with(is_letter)),
    }
}

/// A line that starts with the defining sign, or with a number and a bar, adds an alternative.
fn continuing_length(line: &str, main: Sign) -> Option<usize> {
    let number = head::number_length(line);
    let rest = &line[number..];
    match Sign::at(rest) {
        Some((sign, length))
            if sign == main && (sign.is_unmistakable() || rest[length..].starts_with(is_space)) =>
        {
            Some(number + length)
        }
        // In `0 | 1` the digit is a terminal, while a rule's number stands far to the left.
        _ => (line[..number].ends_with("  ") && rest.starts_with('|')).then_some(number + 1),
    }
}

fn ellipsis_length(rest: &str) -> Option<usize> {
    let spellings = ["....", "...", ". . .", "..", "…", "⋯"];
    spellings
        .into_iter()
        .find(|dots| rest.starts_with(dots))
        .map(str::len)
}

/// `%empty`, and TeX's commands for the empty text.
fn empty_command_length(rest: &str) -> Option<usize> {
    let length = 1 + word_length(&rest[1..]);
    matches!(
        &rest[..length],
        "%empty" | r"\epsilon" | r"\varepsilon" | r"\lambda" | r"\eps"
    )
    .then_some(length)
}

fn near_line(rest: &str) -> &str {
    let near = &rest[..rest.floor_char_boundary(LONGEST_TERMINAL)];
    near.split('\n').next().unwrap_or(near)
}

/// Slashes hold a regex only if it plainly is one, with a class or an escape, and no space at its
/// ends.
fn regex_length(rest: &str) -> Option<usize> {
    let inside = &near_line(rest)[1..];
    let end = unescaped_place(inside, '/')?;
    let source = &inside[..end];
    let is_set_off =
        !source.starts_with(is_space) && !source.ends_with(is_space) && !source.contains(" | ");
    (is_set_off && source.contains(['[', '\\'])).then_some(end + 2)
}

/// Whether all of `body` stands between two slashes, with no space or bar that could part symbols.
pub fn is_slashed(body: &str) -> bool {
    let inside = body
        .strip_prefix('/')
        .and_then(|rest| rest.strip_suffix('/'));
    inside.is_some_and(|inside| !inside.is_empty() && !inside.contains(|c| is_space(c) || c == '|'))
}

/// `# 0.5`, `:0.5` or a bare `0.5` at the end of an alternative.
fn marked_weight(rest: &str, mark_length: usize) -> Option<(TokenKind, usize)> {
    let marked = near_line(rest).split('|').next()?.trim_end();
    Some((
        TokenKind::Weight(sets::weight(&marked[mark_length..])?),
        marked.len(),
    ))
}

/// The `\.` of `[0-9]\.[0-9]` and `[0-9]+\.`.
fn escaped_after_set(rest: &str, previous: Option<&Token<'_>>) -> Option<(TokenKind, usize)> {
    let sign = rest.chars().nth(1).filter(char::is_ascii_punctuation)?;
    let previous = previous?;
    (matches!(previous.kind, TokenKind::Set) || previous.is_one_of("*+?"))
        .then(|| (TokenKind::Quoted(sign.to_string()), 2))
}

/// Python's `r"\d+"` or Clojure's `#"\d+"`, if it holds a regex.
fn raw_string_length(rest: &str) -> Option<usize> {
    let quoted = near_line(rest).strip_prefix(['r', '#'])?;
    let quote = quoted.chars().next().filter(|c| matches!(c, '"' | '\''))?;
    let source = &quoted[1..=unescaped_place(&quoted[1..], quote)?];
    let is_regex = source.len() > 1 && source.contains(['[', '\\', '+', '*']);
    is_regex.then_some(source.len() + "r''".len())
}

/// Where `wanted` first stands with no backslash to escape it.
fn unescaped_place(text: &str, wanted: char) -> Option<usize> {
    let mut is_escaped = false;
    for (at, c) in text.char_indices() {
        if c == wanted && !is_escaped {
            return Some(at);
        }
        is_escaped = c == '\\' && !is_escaped;
    }
    None
}

/// `(? … ?)`, unless that is a group of several special sequences.
fn bracketed_special_length(rest: &str) -> Option<usize> {
    let (inside, _) = near_line(rest.strip_prefix("(? ")?).split_once("?)")?;
    (!inside.contains(" ?")).then_some(inside.len() + "(? ?)".len())
}

/// ISO's `? … ?`. After a symbol a `?` is more likely an option, unless prose or a regex follows.
fn special_length(rest: &str, follows_symbol: bool) -> Option<usize> {
    let line = near_line(rest);
    // A regex with no space in it may hold a `?`, if spaces set it off from the two that enclose
    // it.
    if let Some(spaced) = line.strip_prefix("? ")
        && let Some((regex, after)) = spaced.split_once(' ')
        && after.starts_with('?')
        && regex.contains(['[', '\\'])
        && !regex.ends_with("?,")
    {
        return Some(regex.len() + 4);
    }
    let inside = &line[1..1 + line[1..].find('?')?];
    let is_empty = !inside.contains(|c: char| c.is_alphanumeric() || matches!(c, '[' | '\\' | '.'));
    let parts_alternatives =
        inside.trim_start().starts_with('|') || inside.trim_end().ends_with('|');
    (!follows_symbol && !is_empty && !parts_alternatives).then_some(inside.len() + 2)
}
