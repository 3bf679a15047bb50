//! The escapes of Grambler's literals, and those of the Java strings in its saved classes.

/// Grambler replaces each of these throughout before it looks for the next, so the backslash that
/// the first leaves can start one of the others.
const LITERAL_ESCAPES: [(&str, &str); 7] = [
    (r"\\", "\\"),
    (r"\n", "\n"),
    (r"\t", "\t"),
    (r"\r", "\r"),
    (r"\f", "\x0c"),
    (r"\b", "\x08"),
    (r"\'", "'"),
];

/// The text of a literal. Any other backslash stays, so `\"` is two characters.
pub fn literal(content: &str) -> String {
    let mut text = content.to_owned();
    for (escape, meaning) in LITERAL_ESCAPES {
        text = text.replace(escape, meaning);
    }
    text
}

/// Whether a `\\` in a literal ends up as the start of another escape.
pub fn has_double_escape(content: &str) -> bool {
    let mut pieces = content.split(r"\\").skip(1);
    pieces.any(|piece| piece.starts_with(['n', 't', 'r', 'f', 'b', '\'']))
}

/// The value of a Java string. A backslash that starts no escape stays.
pub fn java_string(mut rest: &str) -> String {
    let mut units: Vec<u16> = Vec::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        let (unit, after) = java_escape(escape).unwrap_or((b'\\'.into(), escape));
        units.extend(plain.encode_utf16());
        units.push(unit);
        rest = after;
    }
    units.extend(rest.encode_utf16());
    String::from_utf16_lossy(&units)
}

/// The UTF-16 unit that `text` gives after a backslash, and the rest of `text`.
fn java_escape(text: &str) -> Option<(u16, &str)> {
    let first = *text.as_bytes().first()?;
    let byte = match first {
        b'n' => b'\n',
        b't' => b'\t',
        b'r' => b'\r',
        b'f' => 0x0C,
        b'b' => 0x08,
        b'\\' | b'\'' | b'"' => first,
        b'u' => {
            let (digits, rest) = text.trim_start_matches('u').split_at_checked(4)?;
            return Some((u16::from_str_radix(digits, 16).ok()?, rest));
        }
        // An octal escape takes up to three digits, as far as its value fits in a byte.
        b'0'..=b'7' => {
            return (1..=3).rev().find_map(|length| {
                let (digits, rest) = text.split_at_checked(length)?;
                Some((u8::from_str_radix(digits, 8).ok()?.into(), rest))
            });
        }
        _ => return None,
    };
    Some((byte.into(), &text[1..]))
}
