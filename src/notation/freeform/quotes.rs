//! Quoted terminals: straight, curly and backward quotes, escapes, and quotes within quotes.

use super::mask::is_space;

/// A literal is sought in no more than this many bytes, which keeps a line of stray quotes linear.
const LONGEST_LITERAL: usize = 4_096;

/// What a backslash is in a literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Backslash {
    Escapes,
    Itself,
}

/// The characters that can close a literal which `opening` opens.
///
/// A word processor guesses which way a quote should curl, and often guesses wrong.
fn closers(opening: char) -> Option<&'static [char]> {
    Some(match opening {
        '\'' => &['\'', '’'],
        '"' => &['"', '”'],
        '‘' | '’' => &['’', '‘', '\''],
        '“' | '”' | '„' => &['”', '“', '"'],
        '`' => &['`', '\'', '´'],
        _ => return None,
    })
}

pub fn is_quote(c: char) -> bool {
    closers(c).is_some()
}

/// Whether `text` has a literal that is one backslash, as `"\"`, which no file with escapes can
/// have.
pub fn quotes_lone_backslash(text: &str) -> bool {
    // In `"(\"" x "\")"` the last literal only looks like one.
    let with_backslash = text.lines().filter(|line| line.contains('\\'));
    let broken = |backslash| {
        with_backslash
            .clone()
            .filter(|line| has_open_quote(line, backslash))
            .count()
    };
    let ends_in_escaped_quote = text.contains(r#"\"""#) || text.contains(r"\''");
    let has_escapes =
        || ends_in_escaped_quote && broken(Backslash::Itself) > broken(Backslash::Escapes);
    seems_to_quote_backslash(text) && !has_escapes()
}

fn has_open_quote(line: &str, backslash: Backslash) -> bool {
    let mut rest = line;
    while let Some(start) = rest.find(['"', '\'']) {
        let Some((_, length)) = literal(&rest[start..], backslash) else {
            return true;
        };
        rest = &rest[start + length..];
    }
    false
}

fn seems_to_quote_backslash(text: &str) -> bool {
    let parts = |c: char| is_space(c) || "|,;()[]{}=.".contains(c);
    text.match_indices('\\').any(|(at, _)| {
        let mut before = text[..at].chars().rev();
        let mut after = text[at + 1..].chars();
        let closers = before.next().filter(|c| *c != '`').and_then(closers);
        closers
            .zip(after.next())
            .is_some_and(|(closers, c)| closers.contains(&c))
            && before.next().is_none_or(parts)
            && after.next().is_none_or(parts)
    })
}

/// The text and the length of the literal that `rest` starts with, if one closes on this line.
pub fn literal(rest: &str, backslash: Backslash) -> Option<(String, usize)> {
    let near = &rest[..rest.floor_char_boundary(LONGEST_LITERAL)];
    let opening = near.chars().next()?;
    let closers = closers(opening)?;
    let inside = &near[opening.len_utf8()..];
    let backslash = if opening == '`' {
        Backslash::Itself
    } else {
        backslash
    };
    // A straight quote is closed by a curly one only if no straight one follows.
    let by_own_kind = || content(inside, &closers[..1], backslash);
    let (text, after) = quote_alone(inside, opening, closers)
        .or_else(|| opening.is_ascii().then(by_own_kind).flatten())
        .or_else(|| content(inside, closers, backslash))?;
    Some((text, near.len() - after.len()))
}

/// `"""` and `""""` are both the quote itself.
fn quote_alone<'t>(inside: &'t str, opening: char, closers: &[char]) -> Option<(String, &'t str)> {
    let after = inside.trim_start_matches([opening, closers[0]]);
    let count = inside[..inside.len() - after.len()].chars().count();
    let ends = !after.starts_with(char::is_alphanumeric);
    let straight = closers.iter().find(|c| c.is_ascii())?;
    (matches!(count, 2 | 3) && ends).then(|| (straight.to_string(), after))
}

/// The text up to one of `closers`, and what follows that.
fn content<'t>(
    mut rest: &'t str,
    closers: &[char],
    backslash: Backslash,
) -> Option<(String, &'t str)> {
    let mut text = String::new();
    loop {
        let c = rest.chars().next().filter(|c| *c != '\n')?;
        rest = &rest[c.len_utf8()..];
        if closers.contains(&c) {
            // In `'don''t'` the quote is doubled, while `'a''b'` and `'('')'` are two literals.
            let is_word = text.chars().count() > 1 && text.contains(char::is_alphanumeric);
            match rest.strip_prefix(c) {
                Some(after) if is_word => rest = after,
                _ => return Some((text, rest)),
            }
            text.push(c);
        } else if let (Backslash::Escapes, '\\', Some((meant, length))) =
            (backslash, c, escape(rest))
        {
            text.push(meant);
            rest = &rest[length..];
        } else {
            text.push(c);
        }
    }
}

/// The character that a backslash before `rest` stands for, and how much of `rest` that takes.
/// Before anything else, a backslash is itself.
pub fn escape(rest: &str) -> Option<(char, usize)> {
    let code = |digits: usize| {
        let hex = rest
            .get(1..=digits)
            .filter(|hex| hex.bytes().all(|digit| digit.is_ascii_hexdigit()))?;
        Some((
            char::from_u32(u32::from_str_radix(hex, 16).ok()?)?,
            1 + digits,
        ))
    };
    match rest.chars().next()? {
        'n' => Some(('\n', 1)),
        't' => Some(('\t', 1)),
        'r' => Some(('\r', 1)),
        c @ ('"' | '\'' | '\\') => Some((c, 1)),
        'x' => code(2),
        'u' => code(4),
        _ => None,
    }
}
