//! Java that a grammar rejects only because the subset lacks it, which is no syntax error.

use super::literal::is_in_name;
use crate::meaning::reading::MOST_SHOWN;
use crate::meaning::words::is_among;
use crate::source::words::clipped;

const OPERATORS: &str = "++ -- -> :: << >> += -= *= /= %= instanceof switch";

/// These are operators only alone: `&&` is within the subset, and `&&&` is nothing.
const SINGLE_SIGNS: [char; 5] = ['&', '|', '^', '~', '='];

/// The types that a first course might cast to, besides those of the subset's casts.
const CAST_TYPES: &str = "byte short long float boolean String Object Integer Double Character";

/// The members that the grammar does have.
const MEMBERS: &str = "abs min max length charAt substring equals";

/// What follows the first digits in a literal such as `010`, `0x1F`, `1_000`, `1L` or `1.5f`.
const IN_NUMBER: &str = "0123456789_lLfFdD";
const RADIX_MARKS: [char; 4] = ['x', 'X', 'b', 'B'];

/// What stands where a text was rejected, between `before` and `rest`, if Java has that.
pub fn feature(before: &str, rest: &str) -> Option<String> {
    let described = |words: &str| Some(words.to_owned());
    if continues_number(before, rest) {
        return described("`long`, `float`, octal, hex or `_` in numbers");
    }
    if before.ends_with('/') && rest.starts_with(['/', '*']) {
        return described("comments");
    }
    if before.ends_with("\"\"") && rest.starts_with('"') {
        return described("text blocks");
    }
    if let Some(sign) = operator(before, rest) {
        return Some(format!("`{sign}`"));
    }
    construct(before.trim_end(), rest)
}

fn last_word(text: &str) -> &str {
    &text[text.trim_end_matches(is_in_name).len()..]
}

fn continues_number(before: &str, rest: &str) -> bool {
    let digits = last_word(before);
    digits.starts_with(|c: char| c.is_ascii_digit())
        && (rest.starts_with(|c| IN_NUMBER.contains(c))
            || (digits == "0" && rest.starts_with(RADIX_MARKS)))
}

/// The grammar may have taken the operator's first sign for one of its own.
fn operator<'a>(before: &str, rest: &'a str) -> Option<&'a str> {
    let is_here = |sign: &&str| {
        let (first, others) = sign.split_at(1);
        rest.starts_with(sign) || (before.ends_with(first) && rest.starts_with(others))
    };
    let single = || {
        let sign = rest.get(..1).filter(|own| own.starts_with(SINGLE_SIGNS))?;
        (!before.ends_with(sign) && !rest[1..].starts_with(sign)).then_some(sign)
    };
    OPERATORS.split(' ').find(is_here).or_else(single)
}

/// `before` has no space at its end.
fn construct(before: &str, rest: &str) -> Option<String> {
    let is_name = |word: &str| word.starts_with(|c: char| !c.is_ascii_digit());
    let next = &rest[..rest.len() - rest.trim_start_matches(is_in_name).len()];
    let last = last_word(before);
    let inside = |bracket: char| before.strip_suffix(bracket).map(str::trim_end);
    let cast = inside(')').map(last_word);
    if before.ends_with('.') && is_name(next) && !is_among(next, MEMBERS) {
        Some(format!("`.{}`", clipped(next, MOST_SHOWN)))
    } else if last == "new" || inside('[').map(last_word) == Some("int") {
        Some("`new` but that of `new int[] {…}`".to_owned())
    } else if rest.starts_with('(') && is_name(last) {
        Some(format!("such call of `{}`", clipped(last, MOST_SHOWN)))
    } else if before.ends_with(',') && rest.starts_with('}') {
        Some("comma before `}`".to_owned())
    } else {
        let target = cast.filter(|word| is_among(word, CAST_TYPES))?;
        Some(format!("cast to `{target}`"))
    }
}
