//! Python's `\d`, `\s` and `\w`, and its idea of case.

use std::sync::LazyLock;

use crate::grammar::CharSet;
use crate::grammar::pattern::classes::{self, Repertoire, unicode};
use crate::grammar::pattern::node::RegexNode;

/// One class under the flag `a`, and without it.
struct NamedClass {
    ascii: CharSet,
    unicode: CharSet,
}

impl NamedClass {
    fn of(&self, repertoire: Repertoire) -> &CharSet {
        match repertoire {
            Repertoire::Ascii => &self.ascii,
            Repertoire::Unicode => &self.unicode,
        }
    }
}

static DIGIT: LazyLock<NamedClass> = LazyLock::new(|| NamedClass {
    ascii: CharSet::new([('0', '9')]),
    unicode: unicode(&["Nd"]),
});

/// Python counts the four separators from U+001C on as spaces, which Unicode does not.
static SPACE: LazyLock<NamedClass> = LazyLock::new(|| NamedClass {
    ascii: CharSet::new([('\t', '\r'), (' ', ' ')]),
    unicode: unicode(&["White_Space"]).union(&CharSet::new([('\x1c', '\x1f')])),
});

static WORD: LazyLock<NamedClass> = LazyLock::new(|| NamedClass {
    ascii: classes::word(Repertoire::Ascii),
    unicode: unicode(&["L", "N"]).union(&CharSet::single('_')),
});

pub fn digit(repertoire: Repertoire) -> &'static CharSet {
    DIGIT.of(repertoire)
}

pub fn space(repertoire: Repertoire) -> &'static CharSet {
    SPACE.of(repertoire)
}

pub fn word(repertoire: Repertoire) -> &'static CharSet {
    WORD.of(repertoire)
}

/// Python takes the Turkish letters for cases of `i`, which Unicode's case folding does not.
const CASES_OF_I: [char; 4] = ['i', 'I', 'ı', 'İ'];

/// No character beyond this has another case.
const LAST_CASED: char = '\u{1ffff}';

/// The members of `set`, and their other cases.
pub fn in_any_case(set: &CharSet, repertoire: Repertoire) -> CharSet {
    let last = match repertoire {
        Repertoire::Ascii => '\x7f',
        Repertoire::Unicode => LAST_CASED,
    };
    let cased = CharSet::new([('\0', last)]);
    let mut class = set.intersection(&cased).class();
    class.case_fold_simple();
    let mut others = CharSet::from(&class);
    let is_cased_member = |c: &char| set.contains(*c) && *c <= last;
    if CASES_OF_I.iter().any(is_cased_member) {
        others = others.union(&CharSet::new(CASES_OF_I.map(|c| (c, c))));
    }
    set.union(&others.intersection(&cased))
}

/// Whether `node` is what the flag `i` makes of a text with at least one letter.
pub fn is_text_in_any_case(node: &RegexNode) -> bool {
    let RegexNode::Sequence(items) = node else {
        return false;
    };
    let mut has_letter = false;
    for item in items {
        let RegexNode::Set(set) = item else {
            return false;
        };
        let first = CharSet::new(set.chars().take(1).map(|c| (c, c)));
        if **set != in_any_case(&first, Repertoire::Unicode) {
            return false;
        }
        has_letter |= **set != first;
    }
    has_letter
}
