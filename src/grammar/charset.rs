//! Sets of characters.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};

use crate::source::words::is_invisible;

/// Sorted ranges that neither overlap nor touch. Surrogates are never members.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CharSet(Vec<(char, char)>);

impl CharSet {
    pub fn new(ranges: impl IntoIterator<Item = (char, char)>) -> Self {
        Self::from(&ClassUnicode::new(
            ranges
                .into_iter()
                .map(|(low, high)| ClassUnicodeRange::new(low, high)),
        ))
    }

    pub fn any() -> Self {
        Self(vec![('\0', char::MAX)])
    }

    pub fn single(c: char) -> Self {
        Self(vec![(c, c)])
    }

    /// The characters among the code points `low..=high`.
    pub fn of_code_points(low: u32, high: u32) -> Self {
        let low = char::from_u32(low).unwrap_or('\u{e000}');
        let high = char::from_u32(high.min(char::MAX as u32)).unwrap_or('\u{d7ff}');
        Self::new((low <= high).then_some((low, high)))
    }

    /// The characters of a Unicode property, named as in `\p{…}`.
    pub fn property(name: &str) -> Option<Self> {
        if name.contains(['{', '}']) {
            return None;
        }
        match regex_syntax::parse(&format!("\\p{{{name}}}")).ok()?.kind() {
            HirKind::Class(Class::Unicode(class)) => Some(Self::from(class)),
            HirKind::Literal(literal) => str::from_utf8(&literal.0)
                .ok()?
                .chars()
                .next()
                .map(Self::single),
            _ => Some(Self::default()),
        }
    }

    /// The characters of a Unicode block, by any of its names.
    pub fn block(name: &str) -> Option<Self> {
        super::blocks::named(name)
    }

    pub(super) fn class(&self) -> ClassUnicode {
        ClassUnicode::new(
            self.0
                .iter()
                .map(|&(low, high)| ClassUnicodeRange::new(low, high)),
        )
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
        let (small, capital) = ((lower(low), lower(high)), (upper(low), upper(high)));
        let mixed = (small.0 == low) != (small.1 == high);
        if mixed || width(small) != width(capital) {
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
        self.0
            .get(self.0.partition_point(|range| range.1 < c))
            .is_some_and(|range| range.0 <= c)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(|&(low, high)| (low..=high).count()).sum()
    }

    /// The printable ASCII characters and the common spaces, those that read best first. Some come twice.
    pub fn readable_ascii() -> impl Iterator<Item = char> {
        ('a'..='z')
            .chain('1'..='9')
            .chain('A'..='Z')
            .chain('!'..='~')
            .chain([' ', '\n', '\t'])
    }

    /// The member that reads best in an example.
    pub fn example(&self) -> Option<char> {
        let ascii = Self::readable_ascii();
        let others = self
            .0
            .iter()
            .flat_map(|&(low, high)| (low..=high).take(200));
        (ascii
            .filter(|c| self.contains(*c))
            .chain(others.filter(|c| !is_invisible(*c))))
        .chain(self.chars())
        .next()
    }

    /// The coarsest sets that do not overlap and of which each of `sets` is a union.
    pub fn atoms<'a>(sets: impl IntoIterator<Item = &'a CharSet>) -> Vec<CharSet> {
        let mut atoms: Vec<CharSet> = Vec::new();
        let mut covered = CharSet::default();
        for set in sets {
            let parts = atoms
                .iter()
                .flat_map(|atom| [atom.intersection(set), atom.minus(set)]);
            atoms = parts
                .chain([set.minus(&covered)])
                .filter(|part| !part.is_empty())
                .collect();
            covered = covered.union(set);
        }
        atoms
    }
}

impl From<&ClassUnicode> for CharSet {
    fn from(class: &ClassUnicode) -> Self {
        Self(
            class
                .iter()
                .map(|range| (range.start(), range.end()))
                .collect(),
        )
    }
}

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
