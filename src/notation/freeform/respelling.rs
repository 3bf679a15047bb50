//! Ways of setting a whole file that are undone before anything else is read.

use rustc_hash::FxHashSet;

use super::head::{Head, Sign};
use super::mask::{Masked, is_letter, is_space, lines};

/// Fewer lines with a mark before them may be a comment that only mentions a rule.
const SHORTEST_MARGIN: usize = 3;

/// Blanks the frame of a file that is all one comment with a star before each line, as a grammar
/// copied from the head of a parser is.
pub fn remove_margin(masked: &mut Masked) {
    let mut frame = Vec::new();
    for (offset, line) in lines(masked.text()) {
        let content = line.trim_start_matches(is_space);
        let Some(length) = margin_length(content) else {
            return;
        };
        let start = offset + line.len() - content.len();
        if length > 0 {
            frame.push(start..start + length);
        }
    }
    if frame.len() >= SHORTEST_MARGIN {
        for bytes in frame {
            masked.blank(bytes);
        }
    }
}

/// Blanks the `#` before each rule of a file that has nothing else, where it is a bullet.
pub fn remove_bullets(masked: &mut Masked) {
    let mut bullets = Vec::new();
    for (offset, line) in lines(masked.text()).filter(|(_, line)| !line.trim().is_empty()) {
        let rule = line.strip_prefix('#').map(str::trim_start);
        if rule.is_some_and(|rule| Head::at(rule, 0).is_some()) {
            bullets.push(offset);
        } else if !line.trim_start().starts_with('|') {
            return;
        }
    }
    if bullets.len() >= SHORTEST_MARGIN {
        for offset in bullets {
            masked.overwrite(offset, ' ');
        }
    }
}

/// The length of the frame that a line starts with. `None` if it has text and no frame.
fn margin_length(line: &str) -> Option<usize> {
    let after_opening = line.strip_prefix('/').unwrap_or(line);
    let after_stars = after_opening.trim_start_matches('*');
    if after_stars.len() == after_opening.len() {
        return line.is_empty().then_some(0);
    }
    let is_closing = after_stars.trim_end() == "/";
    let is_margin = after_stars.is_empty() || after_stars.starts_with(is_space);
    (is_closing || is_margin).then(|| line.len() - after_stars.len() + usize::from(is_closing))
}

/// Puts angle brackets around each name that heads a rule in square ones, as in `[Digit] ::= …`.
pub fn angle_square_names(masked: &mut Masked) {
    let text = masked.text();
    let heads = text.lines().filter_map(|line| {
        let line = line.trim_start_matches(is_space);
        let name = square_name(line)?;
        let (sign, _) = Sign::at(line[name.len()..].trim_start_matches(is_space))?;
        sign.is_unmistakable().then_some(name)
    });
    let heads: FxHashSet<&str> = heads.collect();
    let uses = text.match_indices('[').filter_map(|(at, _)| {
        let name = square_name(&text[at..]).filter(|name| heads.contains(name))?;
        Some((at, at + name.len() - 1))
    });
    for (open, close) in uses.collect::<Vec<_>>() {
        masked.overwrite(open, '<');
        masked.overwrite(close, '>');
    }
}

/// The `[Name]` that `text` starts with.
fn square_name(text: &str) -> Option<&str> {
    let inside = text.strip_prefix('[')?;
    let after = inside.trim_start_matches(|c| is_letter(c) || c == '-');
    let is_name = inside.starts_with(char::is_alphabetic) && after.starts_with(']');
    is_name.then(|| &text[..=text.len() - after.len()])
}
