//! The grammar in a Markdown page: its code blocks that hold rules, or else its lines that are
//! rules.

use std::ops::Range;

use super::head::{Head, Sign};
use super::mask::{Masked, is_space, lines};
use super::survey::Survey;
use crate::source::SourceFile;

/// A fenced block with one of these languages is a grammar, whatever it looks like.
const LANGUAGES: [&str; 7] = ["bnf", "ebnf", "abnf", "grammar", "cfg", "antlr", "lark"];
/// With one of these, or with none, it is a grammar if it looks like one.
const NEUTRAL: [&str; 5] = ["", "text", "txt", "plain", "plaintext"];

/// Markup, and what it stands for. Each pair has one length, so that offsets stay.
const MARKUP: [(&str, &str); 13] = [
    ("&lt;", "   <"),
    ("&gt;", ">   "),
    ("&rarr;", " ->   "),
    ("&epsilon;", " ε      "),
    ("<code>", "      "),
    ("</code>", "       "),
    ("<pre>", "     "),
    ("</pre>", "      "),
    ("<br>", "    "),
    ("<br/>", "     "),
    ("\\<", " <"),
    ("\\>", "> "),
    ("\\|", " |"),
];

pub struct Block<'t> {
    pub language: &'t str,
    pub bytes: Range<usize>,
}

pub fn is_page(name: &str, text: &str) -> bool {
    let name = name.to_lowercase();
    name.ends_with(".md")
        || name.ends_with(".markdown")
        || text.lines().filter(|line| line.starts_with("```")).count() > 1
}

/// The text of `file` with all but its grammar blanked out, if it is a page.
pub fn grammar_of_page(file: &SourceFile) -> Option<String> {
    if !is_page(&file.name, &file.text) {
        return None;
    }
    let mut masked = Masked::new(&file.text);
    keep_grammar(&mut masked);
    Some(masked.text().to_owned())
}

/// Blanks all of a page but its grammar. If it has several, returns where the second starts.
pub fn keep_grammar(masked: &mut Masked) -> Option<usize> {
    let text = masked.text().to_owned();
    let blocks = fenced_blocks(&text);
    let mut kept = grammar_blocks(&text, &blocks);
    let second = second_grammar(&text, &kept);
    kept.retain(|bytes| second.is_none_or(|second| bytes.end <= second));
    if kept.is_empty() {
        for block in &blocks {
            masked.blank(block.bytes.clone());
        }
        remove_markup(masked);
        kept = rule_lines(masked.text());
    }
    let mut from = 0;
    for bytes in kept {
        masked.blank(from..bytes.start);
        from = bytes.end;
    }
    masked.blank(from..text.len());
    second
}

/// A block that defines the page's very first rule again is another grammar, or another draft of
/// it.
fn second_grammar(text: &str, blocks: &[Range<usize>]) -> Option<usize> {
    let first_head = |bytes: &Range<usize>| {
        let heads = Survey::of(&text[bytes.clone()])?.heads;
        let (start, head) = heads.into_iter().min_by_key(|(start, _)| *start)?;
        Some((bytes.start + start, head.name))
    };
    let mut heads = blocks.iter().filter_map(first_head);
    let (_, first) = heads.next()?;
    heads
        .find(|(_, name)| *name == first)
        .map(|(start, _)| start)
}

pub fn fenced_blocks(text: &str) -> Vec<Block<'_>> {
    let mut blocks = Vec::new();
    let mut open: Option<(&str, Block<'_>)> = None;
    for (offset, line) in lines(text) {
        let content = line.trim_matches(is_space);
        let fence = ["```", "~~~"]
            .into_iter()
            .find(|fence| content.starts_with(fence));
        let Some(fence) = fence else { continue };
        match open.take() {
            Some((own, block)) if own == fence => blocks.push(Block {
                bytes: block.bytes.start..offset,
                ..block
            }),
            Some(other) => open = Some(other),
            None => {
                let language = content
                    .trim_start_matches(['`', '~'])
                    .split_whitespace()
                    .next()
                    .unwrap_or("");
                open = Some((
                    fence,
                    Block {
                        language,
                        bytes: offset + line.len()..text.len(),
                    },
                ));
            }
        }
    }
    blocks.extend(open.map(|(_, block)| block));
    blocks
}

/// The blocks that say they are grammars. Without any, those that define rules in the page's main
/// way.
fn grammar_blocks(text: &str, blocks: &[Block<'_>]) -> Vec<Range<usize>> {
    let is_one_of = |block: &Block<'_>, names: &[&str]| {
        names
            .iter()
            .any(|name| block.language.eq_ignore_ascii_case(name))
    };
    let labelled: Vec<Range<usize>> = blocks
        .iter()
        .filter(|block| is_one_of(block, &LANGUAGES))
        .map(|block| block.bytes.clone())
        .collect();
    if !labelled.is_empty() {
        return labelled;
    }
    let surveyed = blocks.iter().filter_map(|block| {
        let code = &text[block.bytes.clone()];
        let survey = Survey::of(code)?;
        // A program has `=` and `:` too, but hardly a bar between alternatives.
        let is_grammar = survey.sign.is_unmistakable()
            && (is_one_of(block, &NEUTRAL) || survey.heads.len() > 1)
            || code.contains(" | ") && is_one_of(block, &NEUTRAL);
        is_grammar.then_some((survey.sign, survey.heads.len(), block.bytes.clone()))
    });
    let surveyed: Vec<(Sign, usize, Range<usize>)> = surveyed.collect();
    let main = surveyed
        .iter()
        .max_by_key(|(_, rules, _)| *rules)
        .map(|(sign, ..)| *sign);
    surveyed
        .into_iter()
        .filter(|(sign, ..)| Some(*sign) == main)
        .map(|(.., bytes)| bytes)
        .collect()
}

/// Whether a line sets each symbol of a rule as code, so that its backticks are no quotes.
fn has_head_in_code_span(line: &str) -> bool {
    let mut pieces = line.split('`').skip(2);
    let sign = pieces.next().and_then(|after| Sign::at(after.trim_start()));
    sign.is_some_and(|(sign, _)| sign.is_unmistakable())
}

fn remove_markup(masked: &mut Masked) {
    for (written, meant) in MARKUP {
        masked.respell(written, meant);
    }
    masked.respell("**", "  ");
    // An alternative that is an item of a list.
    masked.respell(" - | ", "   | ");
    if masked.text().lines().any(has_head_in_code_span) {
        masked.respell("`", " ");
    }
    let text = masked.text().to_owned();
    for (offset, line) in lines(&text) {
        // A rule that is all in one code span has only prose after it.
        let ticks: Vec<usize> = line.match_indices('`').map(|(at, _)| offset + at).collect();
        if let [open, close] = ticks[..]
            && Head::at(&text, open + 1).is_some_and(|head| head.end <= close)
        {
            masked.blank(open..open + 1);
            masked.blank(close..offset + line.len());
        }
        // Words in italics.
        let mut start = offset;
        for word in line.split(' ') {
            let is_within = |mark: char| word.starts_with(mark) && word.ends_with(mark);
            if word.len() > 2 && (is_within('*') || is_within('_')) {
                masked.blank(start..start + 1);
                masked.blank(start + word.len() - 1..start + word.len());
            }
            start += word.len() + 1;
        }
    }
}

/// The lines that start a rule, and those right after them that are indented or start with a bar.
fn rule_lines(text: &str) -> Vec<Range<usize>> {
    let Some(survey) = Survey::of(text) else {
        return Vec::new();
    };
    let mut kept = Vec::new();
    let mut margin = None;
    let mut follows_blank = false;
    for (offset, line) in lines(text) {
        let content = line.trim_start_matches(is_space);
        let indentation = line.len() - content.len();
        let head = survey.heads.get(&(offset + indentation));
        if head.is_some_and(|head| head.sign == survey.sign) {
            margin = Some(indentation);
        } else if !content.is_empty()
            && !content.starts_with('|')
            && (follows_blank || margin.is_some_and(|margin| indentation <= margin))
        {
            margin = None;
        }
        follows_blank = content.is_empty();
        if margin.is_some() {
            kept.push(offset..offset + line.len());
        }
    }
    kept
}
