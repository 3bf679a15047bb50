//! Writing a regex so that it can stand between double quotes on one line.

use super::anchor::LineEnds;

/// `source` with `\x{…}` for each character that cannot stand there. Between `\Q` and `\E` no
/// escape counts, so such a stretch is closed before the character and opened again after it.
pub fn escaped_for_quotes(source: &str) -> String {
    let mut out = String::new();
    let mut is_quoted = false;
    let mut chars = source.chars().peekable();
    while let Some(first) = chars.next() {
        let escaped = chars.next_if(|next| first == '\\' && (!is_quoted || *next == 'E'));
        let c = escaped.unwrap_or(first);
        let is_awkward = LineEnds::Any.chars().contains(&c)
            || (c == '"' && escaped.is_none())
            || (c == '\\' && chars.peek().is_none());
        if is_awkward && is_quoted {
            out.push_str(&format!(r"\E\x{{{:X}}}\Q", u32::from(c)));
        } else if is_awkward {
            out.push_str(&format!(r"\x{{{:X}}}", u32::from(c)));
        } else {
            out.push(first);
            out.extend(escaped);
        }
        match escaped {
            Some('Q') => is_quoted = true,
            Some('E') => is_quoted = false,
            _ => {}
        }
    }
    if out.is_empty() { "()".to_owned() } else { out }
}
