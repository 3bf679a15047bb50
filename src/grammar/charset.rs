//! Sets of characters.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

use crate::source::words::is_invisible;

/// The characters on either side of the surrogates, which are code points but not characters.
const BEFORE_SURROGATES: char = '\u{d7ff}';
const AFTER_SURROGATES: char = '\u{e000}';

/// An example is sought among this many characters of each range. That is more than any run of
/// invisible ones.
const EXAMPLES_TRIED: usize = 200;

/// Sorted ranges that neither overlap nor touch. Surrogates are never members.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CharSet(Vec<(char, char)>);

impl CharSet {
    pub fn new(ranges: impl IntoIterator<Item = (char, char)>) -> Self {
        Self::from(&class_of(ranges))
    }

    pub fn any() -> Self {
        Self(vec![('\0', char::MAX)])
    }

    /// What a grammar that skips spaces skips: the characters of `char::is_whitespace`.
    pub fn spaces() -> Self {
        Self::property("White_Space").unwrap_or_default()
    }

    pub fn single(c: char) -> Self {
        Self(vec![(c, c)])
    }

    /// The characters among the code points `low..=high`.
    pub fn of_code_points(low: u32, high: u32) -> Self {
        let low = char::from_u32(low).unwrap_or(AFTER_SURROGATES);
        let high = char::from_u32(high.min(char::MAX as u32)).unwrap_or(BEFORE_SURROGATES);
        Self::new((low <= high).then_some((low, high)))
    }

    /// The characters of a Unicode property, named as in `\p{…}`.
    pub fn property(name: &str) -> Option<Self> {
        if name.contains(['{', '}']) {
            return None;
        }
        match regex_syntax::parse(&format!("\\p{{{name}}}")).ok()?.kind() {
            HirKind::Class(Class::Unicode(class)) => Some(Self::from(class)),
            HirKind::Literal(literal) => {
                let only_member = str::from_utf8(&literal.0).ok()?.chars().next()?;
                Some(Self::single(only_member))
            }
            _ => Some(Self::default()),
        }
    }

    pub(super) fn class(&self) -> ClassUnicode {
        class_of(self.0.iter().copied())
    }

    pub fn union(&self, other: &Self) -> Self {
        Self::new(self.0.iter().chain(&other.0).copied())
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let mut class = self.class();
        class.intersect(&other.class());
        Self::from(&class)
    }

    pub fn minus(&self, other: &Self) -> Self {
        let mut class = self.class();
        class.difference(&other.class());
        Self::from(&class)
    }

    pub fn negated(&self) -> Self {
        Self::any().minus(self)
    }

    /// `c` in both cases.
    pub fn either_case(c: char) -> Self {
        Self::new([c, lower(c), upper(c)].map(|c| (c, c)))
    }

    /// A range in both cases, as ANTLR takes it: one whose ends differ in case stays as it is.
    pub fn either_case_range(low: char, high: char) -> Self {
        let width = |(low, high): (char, char)| high as i64 - low as i64;
        let small = (lower(low), lower(high));
        let capital = (upper(low), upper(high));
        let ends_differ_in_case = (lower(low) == low) != (lower(high) == high);
        if ends_differ_in_case || width(small) != width(capital) {
            Self::new([(low, high)])
        } else {
            Self::new([small, capital])
        }
    }

    pub fn ranges(&self) -> &[(char, char)] {
        &self.0
    }

    pub fn chars(&self) -> impl Iterator<Item = char> + '_ {
        self.0.iter().flat_map(|&(low, high)| low..=high)
    }

    pub fn contains(&self, c: char) -> bool {
        let ranges_below = self.0.partition_point(|&(_, high)| high < c);
        self.0.get(ranges_below).is_some_and(|&(low, _)| low <= c)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(|&(low, high)| (low..=high).count()).sum()
    }

    /// The printable ASCII characters and the common spaces, those that read best first.
    /// Some come twice.
    pub fn readable_ascii() -> impl Iterator<Item = char> {
        ('a'..='z')
            .chain('1'..='9')
            .chain('A'..='Z')
            .chain('!'..='~')
            .chain([' ', '\n', '\t'])
    }

    /// The member that reads best in an example.
    pub fn example(&self) -> Option<char> {
        let ranges = self.0.iter();
        let mut others = ranges.flat_map(|&(low, high)| (low..=high).take(EXAMPLES_TRIED));
        Self::readable_ascii()
            .find(|c| self.contains(*c))
            .or_else(|| others.find(|c| !is_invisible(*c)))
            .or_else(|| self.chars().next())
    }

    /// The coarsest sets that do not overlap and of which each of `sets` is a union. For `[a-z]`
    /// and `[0-9a-f]` these are `[a-f]`, `[g-z]` and `[0-9]`.
    pub fn atoms<'a>(sets: impl IntoIterator<Item = &'a CharSet>) -> Vec<CharSet> {
        let mut atoms: Vec<CharSet> = Vec::new();
        let mut covered = CharSet::default();
        for set in sets {
            // The set cuts each atom in two, and what it has beyond them all is one more.
            let cut = |atom: &CharSet| [atom.intersection(set), atom.minus(set)];
            let parts = atoms.iter().flat_map(cut).chain([set.minus(&covered)]);
            atoms = parts.filter(|part| !part.is_empty()).collect();
            covered = covered.union(set);
        }
        atoms
    }
}

impl From<&ClassUnicode> for CharSet {
    fn from(class: &ClassUnicode) -> Self {
        let ranges = class.iter().map(|range| (range.start(), range.end()));
        Self(ranges.collect())
    }
}

/// `regex-syntax` sorts and merges the ranges, and does the arithmetic on them.
fn class_of(ranges: impl IntoIterator<Item = (char, char)>) -> ClassUnicode {
    let range = |(low, high)| ClassUnicodeRange::new(low, high);
    ClassUnicode::new(ranges.into_iter().map(range))
}

/// A character whose other case takes several, as that of `ß` does, is taken to have none.
fn only(mut chars: impl ExactSizeIterator<Item = char>) -> Option<char> {
    if chars.len() == 1 { chars.next() } else { None }
}

fn lower(c: char) -> char {
    only(c.to_lowercase()).unwrap_or(c)
}

pub(super) fn upper(c: char) -> char {
    only(c.to_uppercase()).unwrap_or(c)
}

/// Whether `found` is in [`CharSet::either_case`] of `written`.
pub fn same_but_for_case(written: char, found: char) -> bool {
    found == written || found == lower(written) || found == upper(written)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn surrogates_are_left_out() {
        assert!(CharSet::of_code_points(0xD800, 0xDBFF).is_empty());
        assert_eq!(CharSet::of_code_points(0xD7FF, 0xE000).len(), 2);
    }

    #[test]
    fn atoms_split_where_sets_overlap() {
        let atoms = CharSet::atoms(&[
            CharSet::new([('a', 'z')]),
            CharSet::new([('0', '9'), ('a', 'f')]),
        ]);
        assert_eq!(
            atoms,
            [('a', 'f'), ('g', 'z'), ('0', '9')].map(|range| CharSet::new([range]))
        );
    }
}
