//! The escapes of strings and regexes, both ways.
//!
//! Lark works out `\n \r \t \f \x \u \U` and `\"` itself, even in a regex, so `/\x2e/` is `/./`.
//! Any other backslash stays: in a regex it is left to Python, and in a string it is a character.

use std::str::Chars;

use crate::source::words::is_invisible;

/// What stands between the slashes of a regex, as Python gets it.
pub fn regex_source(written: &str) -> Result<String, String> {
    unescaped(written, |code| Ok(format!("\\u{code:04x}")))
}

/// The text of what stands between the quotes of a string.
pub fn string_text(written: &str) -> Result<String, String> {
    let lone = |code| {
        Err(format!(
            "U+{code:04X} is half of a surrogate pair, and no character"
        ))
    };
    Ok(unescaped(written, lone)?.replace(r"\\", r"\"))
}

fn unescaped(
    written: &str,
    surrogate: fn(u32) -> Result<String, String>,
) -> Result<String, String> {
    let mut out = String::new();
    let mut chars = written.chars();
    while let Some(c) = chars.next() {
        if c != '\\' {
            out.push(c);
            continue;
        }
        match chars.next() {
            Some('n') => out.push('\n'),
            Some('r') => out.push('\r'),
            Some('t') => out.push('\t'),
            Some('f') => out.push('\x0c'),
            Some('"') => out.push('"'),
            // Lark drops one backslash before any quote, even if that backslash is itself escaped.
            Some('\\') if chars.as_str().starts_with('"') => out.push('\\'),
            Some(letter @ ('x' | 'u' | 'U')) => {
                let code = code_after(letter, &mut chars)?;
                match char::from_u32(code) {
                    Some(c) => out.push(c),
                    None => out += &surrogate(code)?,
                }
            }
            other => {
                out.push('\\');
                out.extend(other);
            }
        }
    }
    Ok(out)
}

/// Takes the digits of a `\x`, `\u` or `\U`.
fn code_after(letter: char, chars: &mut Chars<'_>) -> Result<u32, String> {
    let count = match letter {
        'x' => 2,
        'u' => 4,
        _ => 8,
    };
    let mut code = 0;
    for _ in 0..count {
        let Some(digit) = chars.next().and_then(|c| c.to_digit(16)) else {
            return Err(format!("`\\{letter}` takes {count} hexadecimal digits"));
        };
        code = code * 16 + digit;
    }
    if code > char::MAX.into() {
        return Err(format!("no character has the code {code:X}"));
    }
    Ok(code)
}

/// `c` as it is written where it cannot be seen, and else itself.
pub fn in_sight(c: char) -> String {
    let code = u32::from(c);
    match c {
        '\n' | '\r' | '\t' => c.escape_default().to_string(),
        '\x0c' => r"\f".to_owned(),
        _ if c == ' ' || !(is_invisible(c) || c.is_whitespace()) => c.to_string(),
        ..='\u{ff}' => format!("\\x{code:02x}"),
        '\u{100}'..='\u{ffff}' => format!("\\u{code:04x}"),
        _ => format!("\\U{code:08x}"),
    }
}

/// The string that Lark reads as `text`.
pub fn written_string(text: &str) -> String {
    let spell = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        _ => in_sight(c),
    };
    format!("\"{}\"", text.chars().map(spell).collect::<String>())
}

/// The regex, on one line, that Lark reads as Python reads `source`.
pub fn written_regex(source: &str) -> String {
    let mut out = String::new();
    let mut chars = source.chars();
    while let Some(c) = chars.next() {
        match c {
            '/' | '"' => out.extend(['\\', c]),
            '\\' => out += &written_escape(&mut chars),
            _ => out += &in_sight(c),
        }
    }
    format!("/{out}/")
}

/// Takes what follows a backslash in a regex, and writes the whole escape.
fn written_escape(chars: &mut Chars<'_>) -> String {
    let Some(letter) = chars.next() else {
        return String::new();
    };
    let escaped = match letter {
        'x' | 'u' | 'U' => code_after(letter, &mut chars.clone())
            .ok()
            .and_then(char::from_u32),
        _ => None,
    };
    if let Some(sign) = escaped.filter(char::is_ascii_punctuation) {
        // Lark would hand Python the bare sign, which may be an operator.
        let is_taken = code_after(letter, chars).is_ok();
        debug_assert!(is_taken);
        return format!("\\{sign}");
    }
    match in_sight(letter) {
        plain if plain.starts_with(letter) => format!("\\{plain}"),
        // Lark leaves an octal escape to Python, so even the flag `x` does not skip it.
        _ if letter.is_ascii() => format!("\\{:03o}", u32::from(letter)),
        hidden => hidden,
    }
}
