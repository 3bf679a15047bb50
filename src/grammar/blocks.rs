//! Unicode's blocks, by name.

use std::sync::LazyLock;

use unicode_blocks::{self as blocks, UnicodeBlock};

use super::CharSet;

static BLOCKS: LazyLock<Vec<UnicodeBlock>> = LazyLock::new(|| {
    // Every block starts at a multiple of 16.
    let starts = ('\0'..=char::MAX).step_by(16);
    let mut all: Vec<_> = starts.filter_map(blocks::find_unicode_block).collect();
    all.dedup_by_key(|block| block.start());
    // No `char` lies in these.
    all.extend([
        blocks::HIGH_SURROGATES,
        blocks::HIGH_PRIVATE_USE_SURROGATES,
        blocks::LOW_SURROGATES,
    ]);
    all
});

/// Unicode compares names without their case, spaces, hyphens and underscores.
fn loose(name: &str) -> String {
    name.replace(['_', '-', ' '], "").to_ascii_lowercase()
}

fn members(block: &UnicodeBlock) -> CharSet {
    CharSet::of_code_points(block.start(), block.end())
}

impl CharSet {
    /// The characters of a Unicode block, by any of its names.
    pub fn block(name: &str) -> Option<Self> {
        let wanted = loose(name);
        if matches!(wanted.as_str(), "nb" | "noblock") {
            return Some(outside_all_blocks());
        }
        let start = start_by_alias(&wanted);
        BLOCKS
            .iter()
            .find(|block| Some(block.start()) == start || loose(block.name()) == wanted)
            .map(members)
    }
}

fn outside_all_blocks() -> CharSet {
    let ranges = |block| members(block).ranges().to_vec();
    CharSet::new(BLOCKS.iter().flat_map(ranges)).negated()
}

fn start_by_alias(loose_name: &str) -> Option<u32> {
    let is_named = |aliases: &[&str]| aliases.iter().any(|alias| loose(alias) == loose_name);
    let (start, _) = ALIASES.iter().find(|(_, aliases)| is_named(aliases))?;
    Some(*start)
}

/// Where a block starts, and the names that it has beside its long one in Unicode 17's
/// `PropertyValueAliases.txt`. The crate `unicode-blocks` has only the long ones.
const ALIASES: &[(u32, &[&str])] = &[
    (0x0000, &["ASCII"]),
    (0x0080, &["Latin_1_Sup", "Latin_1"]),
    (0x0100, &["Latin_Ext_A"]),
    (0x0180, &["Latin_Ext_B"]),
    (0x0250, &["IPA_Ext"]),
    (0x02B0, &["Modifier_Letters"]),
    (0x0300, &["Diacriticals"]),
    (0x0370, &["Greek"]),
    (0x0500, &["Cyrillic_Sup", "Cyrillic_Supplementary"]),
    (0x0750, &["Arabic_Sup"]),
    (0x0860, &["Syriac_Sup"]),
    (0x0870, &["Arabic_Ext_B"]),
    (0x08A0, &["Arabic_Ext_A"]),
    (0x1100, &["Jamo"]),
    (0x1380, &["Ethiopic_Sup"]),
    (0x1400, &["UCAS", "Canadian_Syllabics"]),
    (0x18B0, &["UCAS_Ext"]),
    (0x1AB0, &["Diacriticals_Ext"]),
    (0x1C80, &["Cyrillic_Ext_C"]),
    (0x1C90, &["Georgian_Ext"]),
    (0x1CC0, &["Sundanese_Sup"]),
    (0x1CD0, &["Vedic_Ext"]),
    (0x1D00, &["Phonetic_Ext"]),
    (0x1D80, &["Phonetic_Ext_Sup"]),
    (0x1DC0, &["Diacriticals_Sup"]),
    (0x1E00, &["Latin_Ext_Additional"]),
    (0x1F00, &["Greek_Ext"]),
    (0x2000, &["Punctuation"]),
    (0x2070, &["Super_And_Sub"]),
    (
        0x20D0,
        &["Diacriticals_For_Symbols", "Combining_Marks_For_Symbols"],
    ),
    (0x2200, &["Math_Operators"]),
    (0x2300, &["Misc_Technical"]),
    (0x2440, &["OCR"]),
    (0x2460, &["Enclosed_Alphanum"]),
    (0x2600, &["Misc_Symbols"]),
    (0x27C0, &["Misc_Math_Symbols_A"]),
    (0x27F0, &["Sup_Arrows_A"]),
    (0x2800, &["Braille"]),
    (0x2900, &["Sup_Arrows_B"]),
    (0x2980, &["Misc_Math_Symbols_B"]),
    (0x2A00, &["Sup_Math_Operators"]),
    (0x2B00, &["Misc_Arrows"]),
    (0x2C60, &["Latin_Ext_C"]),
    (0x2D00, &["Georgian_Sup"]),
    (0x2D80, &["Ethiopic_Ext"]),
    (0x2DE0, &["Cyrillic_Ext_A"]),
    (0x2E00, &["Sup_Punctuation"]),
    (0x2E80, &["CJK_Radicals_Sup"]),
    (0x2F00, &["Kangxi"]),
    (0x2FF0, &["IDC"]),
    (0x3000, &["CJK_Symbols"]),
    (0x3130, &["Compat_Jamo"]),
    (0x31A0, &["Bopomofo_Ext"]),
    (0x31F0, &["Katakana_Ext"]),
    (0x3200, &["Enclosed_CJK"]),
    (0x3300, &["CJK_Compat"]),
    (0x3400, &["CJK_Ext_A"]),
    (0x4DC0, &["Yijing"]),
    (0x4E00, &["CJK"]),
    (0xA640, &["Cyrillic_Ext_B"]),
    (0xA720, &["Latin_Ext_D"]),
    (0xA830, &["Indic_Number_Forms"]),
    (0xA8E0, &["Devanagari_Ext"]),
    (0xA960, &["Jamo_Ext_A"]),
    (0xA9E0, &["Myanmar_Ext_B"]),
    (0xAA60, &["Myanmar_Ext_A"]),
    (0xAAE0, &["Meetei_Mayek_Ext"]),
    (0xAB00, &["Ethiopic_Ext_A"]),
    (0xAB30, &["Latin_Ext_E"]),
    (0xAB70, &["Cherokee_Sup"]),
    (0xAC00, &["Hangul"]),
    (0xD7B0, &["Jamo_Ext_B"]),
    (0xDB80, &["High_PU_Surrogates"]),
    (0xE000, &["PUA", "Private_Use"]),
    (0xF900, &["CJK_Compat_Ideographs"]),
    (0xFB00, &["Alphabetic_PF"]),
    (0xFB50, &["Arabic_PF_A"]),
    (0xFE00, &["VS"]),
    (0xFE20, &["Half_Marks"]),
    (0xFE30, &["CJK_Compat_Forms"]),
    (0xFE50, &["Small_Forms"]),
    (0xFE70, &["Arabic_PF_B"]),
    (0xFF00, &["Half_And_Full_Forms"]),
    (0x101D0, &["Phaistos"]),
    (0x10780, &["Latin_Ext_F"]),
    (0x10E60, &["Rumi"]),
    (0x10EC0, &["Arabic_Ext_C"]),
    (0x11660, &["Mongolian_Sup"]),
    (0x116D0, &["Myanmar_Ext_C"]),
    (0x11AB0, &["UCAS_Ext_A"]),
    (0x11B00, &["Devanagari_Ext_A"]),
    (0x11FB0, &["Lisu_Sup"]),
    (0x11FC0, &["Tamil_Sup"]),
    (0x12400, &["Cuneiform_Numbers"]),
    (0x13460, &["Egyptian_Hieroglyphs_Ext_A"]),
    (0x16800, &["Bamum_Sup"]),
    (0x16FE0, &["Ideographic_Symbols"]),
    (0x18D00, &["Tangut_Sup"]),
    (0x1AFF0, &["Kana_Ext_B"]),
    (0x1B000, &["Kana_Sup"]),
    (0x1B100, &["Kana_Ext_A"]),
    (0x1B130, &["Small_Kana_Ext"]),
    (0x1CC00, &["Symbols_For_Legacy_Computing_Sup"]),
    (0x1CF00, &["Znamenny_Music"]),
    (0x1D000, &["Byzantine_Music"]),
    (0x1D100, &["Music"]),
    (0x1D200, &["Ancient_Greek_Music"]),
    (0x1D300, &["Tai_Xuan_Jing"]),
    (0x1D360, &["Counting_Rod"]),
    (0x1D400, &["Math_Alphanum"]),
    (0x1DF00, &["Latin_Ext_G"]),
    (0x1E000, &["Glagolitic_Sup"]),
    (0x1E030, &["Cyrillic_Ext_D"]),
    (0x1E7E0, &["Ethiopic_Ext_B"]),
    (0x1EE00, &["Arabic_Math"]),
    (0x1F000, &["Mahjong"]),
    (0x1F030, &["Domino"]),
    (0x1F100, &["Enclosed_Alphanum_Sup"]),
    (0x1F200, &["Enclosed_Ideographic_Sup"]),
    (0x1F300, &["Misc_Pictographs"]),
    (0x1F680, &["Transport_And_Map"]),
    (0x1F700, &["Alchemical"]),
    (0x1F780, &["Geometric_Shapes_Ext"]),
    (0x1F800, &["Sup_Arrows_C"]),
    (0x1F900, &["Sup_Symbols_And_Pictographs"]),
    (0x1FA70, &["Symbols_And_Pictographs_Ext_A"]),
    (0x20000, &["CJK_Ext_B"]),
    (0x2A700, &["CJK_Ext_C"]),
    (0x2B740, &["CJK_Ext_D"]),
    (0x2B820, &["CJK_Ext_E"]),
    (0x2CEB0, &["CJK_Ext_F"]),
    (0x2EBF0, &["CJK_Ext_I"]),
    (0x2F800, &["CJK_Compat_Ideographs_Sup"]),
    (0x30000, &["CJK_Ext_G"]),
    (0x31350, &["CJK_Ext_H"]),
    (0xE0100, &["VS_Sup"]),
    (0xF0000, &["Sup_PUA_A"]),
    (0x100000, &["Sup_PUA_B"]),
];

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{check_language, load};

    #[test]
    fn every_alias_names_its_own_block() {
        for (start, aliases) in ALIASES {
            let block = BLOCKS.iter().find(|block| block.start() == *start).unwrap();
            for alias in *aliases {
                assert_eq!(CharSet::block(alias), Some(members(block)), "{alias}");
            }
        }
    }

    #[test]
    fn blocks_have_their_short_names_in_antlr() {
        let grammar =
            r"grammar G; s: A EOF; A: [\p{InGreek}\p{InASCII}\p{Blk=Latin_1_Sup}\p{InNB}];";
        check_language(&load("G.g4", grammar), &["α", "a", "é", "\u{2fe0}"], &["я"]);
    }
}
