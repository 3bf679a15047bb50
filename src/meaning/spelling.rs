//! The ways to write a value that several languages share. They are for a program that marks an
//! answer letter by letter.

use num_bigint::BigInt;
use num_traits::{Pow, Signed};

use super::Value;
use super::value::Fraction;

/// Nobody works out more decimal places in place of a fraction.
const MOST_PLACES: usize = 10;

/// Each level of a nested value multiplies its spellings, so its items keep only so many.
const MOST_OF_AN_ITEM: usize = 4;

/// For `0.5` that, `0.50` and `.5`. There are none for what is not digits around a point.
pub fn decimals(written: &str) -> Vec<String> {
    let size = written.trim_start_matches('-');
    let sign = &written[..written.len() - size.len()];
    let are_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let parts = size.split_once('.');
    let Some((whole, places)) = parts.filter(|(a, b)| are_digits(a) && are_digits(b)) else {
        return Vec::new();
    };
    let mut all = vec![written.to_owned(), format!("{written}0")];
    if whole == "0" {
        all.push(format!("{sign}.{places}"));
    }
    if places == "0" {
        all.push(format!("{sign}{whole}."));
    }
    all
}

/// An exact number as it is shown, and in decimals if those end.
pub fn exact(number: &Fraction) -> Vec<String> {
    let mut all = vec![number.to_string()];
    let scaled = |places: usize| number.abs() * Pow::pow(BigInt::from(10), places);
    if let Some(places) = (1..=MOST_PLACES).find(|places| scaled(*places).is_integer()) {
        let sign = if number.is_negative() { "-" } else { "" };
        let digits = scaled(places).to_string();
        let digits = format!("{digits:0>width$}", width = places + 1);
        let (whole, rest) = digits.split_at(digits.len() - places);
        all.extend(decimals(&format!("{sign}{whole}.{rest}")));
    }
    all
}

/// Rows with a spelling of each item: all in their first way, all in their second, and so on. Who
/// writes one string in double quotes does so with the next.
pub fn rows(items: &[Value], spell: fn(&Value) -> Vec<String>) -> Vec<Vec<String>> {
    let spelled: Vec<Vec<String>> = items.iter().map(spell).collect();
    let ways = spelled.iter().map(Vec::len).fold(1, usize::max);
    let row = |way: usize| {
        let chosen = spelled
            .iter()
            .filter_map(|own| own.get(way).or(own.first()));
        chosen.cloned().collect()
    };
    (0..ways.min(MOST_OF_AN_ITEM)).map(row).collect()
}

/// Each row between two brackets, with and without spaces.
pub fn with_commas(rows: &[Vec<String>], open: &str, close: &str) -> Vec<String> {
    let mut all = Vec::new();
    for (comma, padding) in [(", ", ""), (",", ""), (", ", " "), (",", " "), (" , ", " ")] {
        for row in rows {
            let inside = match row.is_empty() {
                true => padding.to_owned(),
                false => format!("{padding}{}{padding}", row.join(comma)),
            };
            all.push(format!("{open}{inside}{close}"));
        }
    }
    all
}
