//! Keeping a spreadsheet from retyping a cell: `000111` as 111, `1/2` as a date, `=a` as a formula.
//!
//! CSV has no types, but a cell that starts with an apostrophe stays text. What counts as a number
//! or a date depends on the program and its locale, so this does not try to recognize those. A
//! text with a digit in it is marked unless it has a sign that no such value has.

/// What starts a formula, or an error value such as `#N/A`. Excel also takes the full-width forms.
const FORMULA_STARTS: [char; 9] = ['=', '+', '-', '@', '#', '＝', '＋', '－', '＠'];

/// These occur in no number, amount, date or time.
const NEVER_IN_A_VALUE: &str = "*^=<>[]{}|&!?\";_\\~\n□⇒";

/// The words for true and false in LibreOffice's locales, as far as their letters are ASCII.
const TRUTH_VALUES: &str = "\
    a si ngoho, ala, ao, aplams, asiyonyaniso, bana, been, benar, berdat, beru, braero, breug, \
    chabodza, choona, daabi, dhugaa, diso, dogry, egiazkoa, eqqortoq, eqqunngitsoq, exacte, fals, \
    falsa, falsch, false, falsk, falskt, falso, falsum, faltsua, falz, farsu, faus, faux, fauz, \
    fo, gaskiya, giaman, gua'u, gwir, halale, hamis, haqiqiy, hewa, igaz, ih, jetnu, jitfa, karya, \
    kituufu, kweli, lepat, leres, mamala, marina, mpenzá, mpya, nepravda, net wier, netacno, \
    neteisingai, ngoho, ngunti, nibyo, nkalon, no berdat, ntiyiso, onwaar, oploms, palso, patiess, \
    pravda, prawda, prawje, prowda, pudno, qiniso, rangt, rast, run, sai, salah, sand, sann, sant, \
    sibyo, sikweli, soba, sonn, soxta, ssi kituufu, tacno, te'ete, teigha, teisingai, tosi, tru, \
    true, tuod, ubbaw, usann, uthui, vals, veira, veo, ver, vera, verai, verdadeiro, verdadero, \
    veritat, vero, vertat, veru, verum, vrai, vraiy, vre, vunwa, waahr, waar, wahr, waor, wier, \
    wopak, wouer, xara, yinyaniso, yiw";

/// Excel shows a longer number with an exponent, and saves it so. It keeps only 15 digits at all.
const MOST_DIGITS_SHOWN: usize = 11;

/// The cell for `text`. Taking one leading apostrophe off it always gives `text` back.
pub fn text(text: String) -> String {
    if text.starts_with(['\t', '\r', '\'']) || may_be_retyped(text.trim()) {
        format!("'{text}")
    } else {
        text
    }
}

/// The cell for a seed, which is of no use once a digit is lost.
pub fn seed(seed: u64) -> String {
    let digits = seed.to_string();
    if digits.len() > MOST_DIGITS_SHOWN {
        format!("'{digits}")
    } else {
        digits
    }
}

fn may_be_retyped(text: &str) -> bool {
    if text.starts_with(FORMULA_STARTS) {
        return true;
    }
    if text.contains(|c| NEVER_IN_A_VALUE.contains(c)) || is_sum(text) {
        return false;
    }
    text.contains(char::is_numeric) || may_be_truth_value(text)
}

/// Whether a `+` stands between two digits, and so is no sign of a number, exponent or time zone.
fn is_sum(text: &str) -> bool {
    let is_operator = |(at, _): (usize, &str)| {
        text[..at].trim_end().ends_with(char::is_numeric)
            && text[at + 1..].trim_start().starts_with(char::is_numeric)
    };
    !text.contains(':') && text.match_indices('+').any(is_operator)
}

/// Words with letters beyond ASCII are not listed, so any of them may be one.
fn may_be_truth_value(text: &str) -> bool {
    text.contains(|c: char| c.is_alphabetic() && !c.is_ascii())
        || TRUTH_VALUES
            .split(',')
            .any(|word| word.trim().eq_ignore_ascii_case(text))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_a_spreadsheet_would_retype_is_marked() {
        let values = "000111|7|20E5|1e+5|1.50|1,5|1 000|1'000|.5|(5)|5-|5+| 5 |٣|50%|$5|5 €|12 kr|\
            1/2|1 1/2|1-2|1.2.3|Jan 5|5. Mai|2020-01-02T03:04:05+01:00|1:30|3 PM|2020年1月2日|\
            true|False|WAHR|faux|ИСТИНА|#N/A|=a|+a|-a|@a| =a|＝a|\ta|'a";
        for value in values.split('|') {
            assert_eq!(text(value.to_owned()), format!("'{value}"));
        }
    }

    #[test]
    fn other_texts_are_left_alone() {
        for plain in [
            "",
            "abba",
            "1+2",
            "3 + 4 / 2",
            "2*3",
            "[1, 2]",
            "p ∧ q",
            "true or x",
        ] {
            assert_eq!(text(plain.to_owned()), plain);
        }
    }

    #[test]
    fn only_a_long_seed_is_marked() {
        assert_eq!(seed(99_999_999_999), "99999999999");
        assert_eq!(seed(4_503_599_629_370_495), "'4503599629370495");
    }
}
