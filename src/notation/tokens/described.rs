//! The characters that a description names, as `any letter from 'a' to 'f'` and `digit1-9` do.

use std::sync::LazyLock;

use regex::{Captures, Regex};

use super::customary::words;
use crate::grammar::CharSet;

/// With one of these words, a description is of more than one character.
const WORDS_FOR_SEVERAL: &str = "sequence string followed more letters digits characters chars";
/// What follows one of these words is left out.
const WORDS_FOR_EXCEPTION: [&str; 5] = ["except", "but ", "not ", "other than", "excluding"];

/// A range of characters, a range of code points, or one code point.
static MENTION: LazyLock<Option<Regex>> = LazyLock::new(|| {
    let joint = r"(?: ?(?:-|–|\.\.\.?|…) ?| to | through | <= \w <= )";
    let low = r#"(?:['"](?<quoted_low>\S)['"]|(?:\b|digit|letter)(?<low>[[:alnum:]]))"#;
    let high = r#"(?:['"](?<quoted_high>\S)['"]|(?<high>[[:alnum:]])\b)"#;
    let first = r"[Uu]\+(?<first>[[:xdigit:]]{4,6})";
    let last = r"[Uu]\+(?<last>[[:xdigit:]]{4,6})";
    Regex::new(&format!("{first}(?:{joint}{last})?|{low}{joint}{high}")).ok()
});

/// `None` unless the text is about one character, and gives a range or a code point.
pub fn characters(description: &str) -> Option<CharSet> {
    let is_several = |word: &String| WORDS_FOR_SEVERAL.split(' ').any(|own| own == word);
    let exception = WORDS_FOR_EXCEPTION
        .iter()
        .filter_map(|word| description.find(word))
        .min();
    let (wanted, unwanted) = description.split_at(exception.unwrap_or(description.len()));
    if words(wanted).iter().any(is_several) {
        return None;
    }
    let set = mentioned(wanted)
        .minus(&mentioned(unwanted))
        .minus(&quoted(unwanted));
    (!set.is_empty()).then_some(set)
}

/// The characters that stand in quotes, as in `any char except "a"`.
pub fn quoted(description: &str) -> CharSet {
    let chars: Vec<char> = description.chars().collect();
    let quoted = chars
        .windows(3)
        .filter(|three| matches!(three[0], '"' | '\'') && three[0] == three[2]);
    CharSet::new(quoted.map(|three| (three[1], three[1])))
}

fn mentioned(text: &str) -> CharSet {
    let mentions = MENTION.iter().flat_map(|regex| regex.captures_iter(text));
    CharSet::new(mentions.filter_map(|mention| range(&mention)))
}

fn range(mention: &Captures<'_>) -> Option<(char, char)> {
    let text = |group: &str| Some(mention.name(group)?.as_str());
    let character = |group: &str| text(group)?.parse().ok();
    let point = |group: &str| char::from_u32(u32::from_str_radix(text(group)?, 16).ok()?);
    let low = character("low")
        .or(character("quoted_low"))
        .or(point("first"))?;
    let high = character("high")
        .or(character("quoted_high"))
        .or(point("last"));
    let high = high.unwrap_or(low);
    (low <= high).then_some((low, high))
}
