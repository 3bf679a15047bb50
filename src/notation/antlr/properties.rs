//! The names that can stand in `\p{…}`: Unicode's properties and blocks, and a few that ANTLR or
//! ICU add to those.

use crate::grammar::CharSet;

const BLOCK_PREFIXES: [&str; 3] = ["in", "block=", "blk="];

/// Case, spaces, `_` and `-` in a name do not matter.
pub fn named(name: &str) -> Option<CharSet> {
    let key = name.replace(['_', '-', ' '], "").to_ascii_lowercase();
    added_by_antlr(&key)
        .or_else(|| CharSet::property(name))
        .or_else(|| block(&key))
}

fn added_by_antlr(key: &str) -> Option<CharSet> {
    let of = CharSet::property;
    Some(match key {
        "emojipresentation=emojidefault" => of("Emoji")?.intersection(&of("Emoji_Presentation")?),
        "emojipresentation=textdefault" => of("Emoji")?.minus(&of("Emoji_Presentation")?),
        "emojipresentation=text" => of("Emoji")?.negated(),
        "emojirk" => regional_indicators_and_keycaps()?,
        "emojinrk" => of("Emoji")?.minus(&regional_indicators_and_keycaps()?),
        "alnum" => of("Alphabetic")?.union(&of("Nd")?),
        "blank" => of("Zs")?.union(&CharSet::single('\t')),
        "graph" => visible()?,
        "print" => visible()?.union(&of("Zs")?),
        "xdigit" => of("Hex_Digit")?.union(&of("Nd")?),
        // Text never holds a surrogate.
        "cs" | "surrogate" | "gc=cs" | "generalcategory=surrogate" => CharSet::default(),
        _ => return None,
    })
}

fn regional_indicators_and_keycaps() -> Option<CharSet> {
    let keycaps = CharSet::new("#*0123456789©®™〰〽".chars().map(|c| (c, c)));
    Some(keycaps.union(&CharSet::property("RI")?))
}

/// All but white space, control characters and unassigned code points.
fn visible() -> Option<CharSet> {
    let of = CharSet::property;
    let invisible = of("White_Space")?.union(&of("Cc")?).union(&of("Cn")?);
    Some(invisible.negated())
}

fn block(key: &str) -> Option<CharSet> {
    let name = BLOCK_PREFIXES
        .iter()
        .find_map(|prefix| key.strip_prefix(prefix))?;
    CharSet::block(name)
}
