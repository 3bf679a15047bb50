//! What stands between the quotes of a literal and the brackets of a set.

use crate::grammar::{Case, CharSet};
use crate::notation::Builder;
use crate::source::{Diagnostic, Span};

/// Takes one character or escape from `rest`, as a code point. `plain` may be escaped and then mean themselves.
fn take(
    rest: &mut &str,
    plain: &[char],
    span: Span,
    builder: &mut Builder,
) -> Result<u32, Diagnostic> {
    let mut chars = rest.chars();
    let (first, second) = (chars.next().unwrap_or('\\'), chars.clone().next());
    let Some(escaped) = second.filter(|_| first == '\\') else {
        *rest = chars.as_str();
        return Ok(first as u32);
    };
    chars.next();
    *rest = chars.as_str();
    Ok(match escaped {
        'n' => 0x0A,
        'r' => 0x0D,
        't' => 0x09,
        'b' => 0x08,
        'f' => 0x0C,
        'u' => {
            let braced = rest
                .strip_prefix('{')
                .and_then(|braced| braced.split_once('}'));
            let digits = braced.or_else(|| rest.split_at_checked(4));
            let point = digits
                .and_then(|(digits, tail)| Some((u32::from_str_radix(digits, 16).ok()?, tail)));
            let (point, tail) = point
                .filter(|(point, _)| *point <= char::MAX as u32)
                .ok_or_else(|| {
                    Diagnostic::error("bad `\\u` escape")
                        .at(span)
                        .help("write four hex digits, or up to 10FFFF in braces")
                })?;
            *rest = tail;
            point
        }
        _ => {
            if escaped != '\\' && !plain.contains(&escaped) {
                let warning = Diagnostic::warning(format!(
                    "`\\{escaped}` is not an escape, and is read as `{escaped}`"
                ));
                builder.report(warning.at(span).help("write `\\\\` for a backslash"));
            }
            escaped as u32
        }
    })
}

/// The code points of a literal. A surrogate pair is the one character that it encodes.
pub fn literal(mut rest: &str, span: Span, builder: &mut Builder) -> Result<Vec<u32>, Diagnostic> {
    if rest.is_empty() {
        return Err(Diagnostic::error("a literal cannot be empty")
            .at(span)
            .help("leave the alternative empty instead"));
    }
    let mut points: Vec<u32> = Vec::new();
    while !rest.is_empty() {
        match (take(&mut rest, &['\''], span, builder)?, points.last_mut()) {
            (low @ 0xDC00..=0xDFFF, Some(high @ 0xD800..=0xDBFF)) => {
                *high = 0x10000 + ((*high - 0xD800) << 10) + (low - 0xDC00)
            }
            (point, _) => points.push(point),
        }
    }
    Ok(points)
}

pub fn range(low: u32, high: u32, case: Case, span: Span) -> Result<CharSet, Diagnostic> {
    match (char::from_u32(low), char::from_u32(high), case) {
        _ if low > high => Err(Diagnostic::error("this range runs backwards")
            .at(span)
            .help("put its lower end first")),
        (Some(low), Some(high), Case::Insensitive) => Ok(CharSet::either_case_range(low, high)),
        _ => Ok(CharSet::of_code_points(low, high)),
    }
}

pub fn set(
    mut rest: &str,
    span: Span,
    case: Case,
    builder: &mut Builder,
) -> Result<CharSet, Diagnostic> {
    if rest.is_empty() {
        return Err(Diagnostic::error("a set cannot be empty")
            .at(span)
            .help("write `\\]` for a closing bracket"));
    }
    let mut ranges = Vec::new();
    while !rest.is_empty() {
        let named = rest
            .strip_prefix("\\p{")
            .or(rest.strip_prefix("\\P{"))
            .and_then(|named| named.split_once('}'));
        let members = if let Some((name, tail)) = named {
            let members = property(name).ok_or_else(|| {
                let help =
                    "use a general category, script, block, binary property or break property, such as Lu or Greek";
                Diagnostic::error(format!("the Unicode property `{name}` is not known")).at(span).help(help)
            })?;
            if std::mem::replace(&mut rest, tail).starts_with("\\P") {
                members.negated()
            } else {
                members
            }
        } else {
            let low = take(&mut rest, &['-', ']'], span, builder)?;
            let mut high = low;
            if let Some(tail) = rest.strip_prefix('-').filter(|tail| !tail.is_empty()) {
                rest = tail;
                high = take(&mut rest, &['-', ']'], span, builder)?;
            }
            range(low, high, case, span)?
        };
        ranges.extend(members.ranges());
    }
    Ok(CharSet::new(ranges))
}

fn property(name: &str) -> Option<CharSet> {
    let squeezed = |name: &str| name.replace(['_', '-', ' '], "").to_ascii_lowercase();
    let of = CharSet::property;
    let key = squeezed(name);
    let keycaps = || {
        Some(
            CharSet::new([
                ('#', '#'),
                ('*', '*'),
                ('0', '9'),
                ('©', '©'),
                ('®', '®'),
                ('™', '™'),
                ('〰', '〰'),
                ('〽', '〽'),
            ])
            .union(&of("RI")?),
        )
    };
    let graph = || {
        Some(
            of("White_Space")?
                .union(&of("Cc")?)
                .union(&of("Cn")?)
                .negated(),
        )
    };
    // These are names that ANTLR or ICU add to Unicode's.
    match key.as_str() {
        "emojipresentation=emojidefault" => {
            Some(of("Emoji")?.intersection(&of("Emoji_Presentation")?))
        }
        "emojipresentation=textdefault" => Some(of("Emoji")?.minus(&of("Emoji_Presentation")?)),
        "emojipresentation=text" => Some(of("Emoji")?.negated()),
        "emojirk" => keycaps(),
        "emojinrk" => Some(of("Emoji")?.minus(&keycaps()?)),
        "alnum" => Some(of("Alphabetic")?.union(&of("Nd")?)),
        "blank" => Some(of("Zs")?.union(&CharSet::single('\t'))),
        "graph" => graph(),
        "print" => Some(graph()?.union(&of("Zs")?)),
        "xdigit" => Some(of("Hex_Digit")?.union(&of("Nd")?)),
        "cs" | "surrogate" | "gc=cs" | "generalcategory=surrogate" => Some(CharSet::default()),
        _ => of(name).or_else(|| {
            let wanted = ["in", "block=", "blk="]
                .iter()
                .find_map(|prefix| key.strip_prefix(prefix))?;
            CharSet::block(wanted)
        }),
    }
}
