//! Finds the grammar on a page: in Markdown's code blocks, and between an RFC's page breaks.

use std::ops::Range;

use crate::notation::freeform::{Masked, fenced_blocks, is_page, lines};

/// Where no block says `abnf`, a block with one of these languages may hold it.
const OTHER_LANGUAGES: [&str; 8] = [
    "",
    "text",
    "txt",
    "plain",
    "plaintext",
    "bnf",
    "ebnf",
    "grammar",
];

/// The text with all that is certainly no rule blanked out. Every byte keeps its offset.
pub fn grammar_text(name: &str, text: &str) -> Masked {
    let mut masked = Masked::new(text);
    let blocks = if is_page(name, text) {
        grammar_blocks(text)
    } else {
        Vec::new()
    };
    if !blocks.is_empty() {
        let mut from = 0;
        for bytes in blocks {
            masked.blank(from..bytes.start);
            from = bytes.end;
        }
        masked.blank(from..text.len());
    }
    blank_page_breaks(text, &mut masked);
    masked
}

/// Whether a code block of `text` says that it is ABNF.
pub fn has_labelled_block(text: &str) -> bool {
    !blocks_in(text, &["abnf"]).is_empty()
}

fn grammar_blocks(text: &str) -> Vec<Range<usize>> {
    if has_labelled_block(text) {
        return blocks_in(text, &["abnf"]);
    }
    let mut blocks = blocks_in(text, &OTHER_LANGUAGES);
    blocks.retain(|bytes| text[bytes.clone()].contains('='));
    blocks
}

fn blocks_in(text: &str, languages: &[&str]) -> Vec<Range<usize>> {
    let blocks = fenced_blocks(text).into_iter();
    let wanted = blocks.filter(|block| languages.contains(&block.language.to_lowercase().as_str()));
    wanted.map(|block| block.bytes).collect()
}

/// A page ends in a line such as `Name  Standards Track  [Page 7]`, and the next one starts with a
/// line that names the document.
fn blank_page_breaks(text: &str, masked: &mut Masked) {
    let mut follows_footer = false;
    for (offset, line) in lines(text).filter(|(_, line)| !line.trim().is_empty()) {
        let content = line.trim();
        let names_document = content.starts_with("RFC ") || content.starts_with("Internet-Draft");
        let is_header = follows_footer && names_document;
        follows_footer = is_footer(content);
        if is_header || follows_footer {
            masked.blank(offset..offset + line.len());
        }
    }
}

fn is_footer(line: &str) -> bool {
    let Some((before, number)) = line.rsplit_once("[Page ") else {
        return false;
    };
    let number = number.strip_suffix(']').unwrap_or_default();
    number.parse::<u32>().is_ok() && !before.contains([';', '='])
}
