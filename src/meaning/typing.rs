//! The signatures of a course as one finite automaton, which reads a node's items from left to
//! right and tells the node's type.
//!
//! An item is a word or the type of a child, so `1 + 2.5` is read as `int`, `+`, `float`. Loops in
//! a grammar make shapes of any length, which is why a table of shapes would not do. The automaton
//! is made by the subset construction: a row is a set of places in the patterns. Once an infix
//! operator has both operands the automaton goes on as after one operand of the result's type, so
//! that it also types a flat `□+□-□`.

use rustc_hash::FxHashMap;

use super::course::{Risk, Signature, USUAL};

/// A type, or a class of words that stand in just the same places of the patterns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Letter {
    Type(u32),
    Words(u32),
}

/// What an item is to the automaton.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Sort {
    pub letter: Letter,
    /// Whether it holds the one type error that a text was asked to have.
    pub is_faulty: bool,
}

impl From<Letter> for Sort {
    fn from(letter: Letter) -> Self {
        Self {
            letter,
            is_faulty: false,
        }
    }
}

/// How far the automaton has come in a node. The default is before the first item.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct State {
    row: u32,
    /// The one item that has been read, or that a whole infix operation counts as.
    only: Option<Letter>,
    /// Whether an infix operation has been completed.
    has_operator: bool,
    is_faulty: bool,
}

/// What the signatures that some items complete say about choosing those.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Appeal {
    pub odds: u64,
    pub may_fail: bool,
}

impl Appeal {
    pub const PLAIN: Self = Self {
        odds: USUAL,
        may_fail: false,
    };

    pub fn and(self, other: Self) -> Self {
        Self {
            odds: (self.odds * other.odds / USUAL).max(1),
            may_fail: self.may_fail || other.may_fail,
        }
    }
}

/// What a pattern gives.
#[derive(Clone, Copy, Debug)]
struct Conclusion {
    sort: Sort,
    appeal: Appeal,
    is_infix: bool,
}

/// A place in a pattern: before a word or a hole, at a loop's edge, or at the end.
#[derive(Debug, Default)]
struct PatternPlace {
    /// The letters that lead on to the next place.
    letters: Vec<Letter>,
    /// The places that are reached from here without reading anything.
    jumps: Vec<usize>,
    conclusion: Option<Conclusion>,
}

#[derive(Debug, Default)]
struct Row {
    /// Sorted by their letters.
    edges: Vec<(Letter, u32)>,
    conclusion: Option<Conclusion>,
}

#[derive(Debug, Default)]
pub struct Typing {
    types: Vec<String>,
    words: FxHashMap<String, Letter>,
    rows: Vec<Row>,
}

/// The row of no places, from which nothing leads on. The first row is the start.
const DEAD_END: u32 = 1;

impl Typing {
    pub fn new(signatures: &[Signature]) -> Self {
        let mut typing = Self::default();
        let mut places = Vec::new();
        let mut firsts = Vec::new();
        let mut words = Vec::new();
        for signature in signatures {
            firsts.push(places.len());
            typing.add_pattern(signature, &mut places, &mut words);
        }
        typing.classify(words, &mut places);
        typing.add_rows(&places, firsts);
        typing
    }

    /// Adds the places of a pattern. Its words go into `words`, each with its place.
    fn add_pattern<'s>(
        &mut self,
        signature: &'s Signature,
        places: &mut Vec<PatternPlace>,
        words: &mut Vec<(&'s str, usize)>,
    ) {
        let parts: Vec<&str> = signature.pattern.split_whitespace().collect();
        let mut loops = Vec::new();
        for part in &parts {
            let here = places.len();
            let mut place = PatternPlace::default();
            match (*part, types_in(part)) {
                ("*{", _) => {
                    loops.push(here);
                    place.jumps.push(here + 1);
                }
                ("}*", _) => {
                    debug_assert!(!loops.is_empty(), "{signature:?}");
                    let opening = loops.pop().unwrap_or(here - 1);
                    places[opening].jumps.push(here + 1);
                    place.jumps.push(opening);
                }
                (_, Some(types)) => place.letters = types.map(|own| self.add_type(own)).collect(),
                (_, None) => words.extend(words_in(part).into_iter().map(|word| (word, here))),
            }
            places.push(place);
        }
        let is_hole = |part: &&str| types_in(part).is_some();
        let conclusion = Conclusion {
            sort: Sort {
                letter: self.add_type(&signature.result),
                is_faulty: signature.risk == Risk::IllTyped,
            },
            appeal: Appeal {
                odds: signature.odds,
                may_fail: signature.risk == Risk::MayFail,
            },
            is_infix: parts.iter().map(is_hole).eq([true, false, true]),
        };
        places.push(PatternPlace {
            conclusion: Some(conclusion),
            ..PatternPlace::default()
        });
    }

    pub fn add_type(&mut self, name: &str) -> Letter {
        self.letter_of_type(name).unwrap_or_else(|| {
            self.types.push(name.to_owned());
            Letter::Type(self.types.len() as u32 - 1)
        })
    }

    /// Gives words that stand in the same places one letter, so that they share what is made of it.
    fn classify(&mut self, mut words: Vec<(&str, usize)>, places: &mut [PatternPlace]) {
        words.sort_unstable();
        let mut classes: FxHashMap<Vec<usize>, Letter> = FxHashMap::default();
        for uses in words.chunk_by(|a, b| a.0 == b.0) {
            let new = Letter::Words(classes.len() as u32);
            let own_places = uses.iter().map(|(_, place)| *place).collect();
            let letter = *classes.entry(own_places).or_insert(new);
            if letter == new {
                for (_, place) in uses {
                    places[*place].letters.push(letter);
                }
            }
            self.words.insert(uses[0].0.to_owned(), letter);
        }
    }

    fn add_rows(&mut self, places: &[PatternPlace], firsts: Vec<usize>) {
        let mut sets = vec![closure(places, firsts), Vec::new()];
        let mut numbers: FxHashMap<Vec<usize>, u32> = FxHashMap::default();
        while let Some(set) = sets.get(self.rows.len()) {
            let mut moves = Vec::new();
            for &at in set {
                moves.extend(places[at].letters.iter().map(|letter| (*letter, at + 1)));
            }
            moves.sort_unstable();
            let mut row = Row {
                edges: Vec::new(),
                conclusion: set.iter().find_map(|at| places[*at].conclusion),
            };
            for alike in moves.chunk_by(|a, b| a.0 == b.0) {
                let next = closure(places, alike.iter().map(|(_, at)| *at).collect());
                let number = numbers.entry(next).or_insert_with_key(|next| {
                    sets.push(next.clone());
                    sets.len() as u32 - 1
                });
                row.edges.push((alike[0].0, *number));
            }
            self.rows.push(row);
        }
    }

    pub fn letter_of_type(&self, name: &str) -> Option<Letter> {
        let at = self.types.iter().position(|own| own == name)?;
        Some(Letter::Type(at as u32))
    }

    pub fn type_of_letter(&self, letter: Letter) -> Option<&str> {
        match letter {
            Letter::Type(at) => Some(&self.types[at as usize]),
            Letter::Words(_) => None,
        }
    }

    pub fn letter_of_word(&self, word: &str) -> Option<Letter> {
        self.words.get(word).copied()
    }

    /// In no order.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        self.words.keys().map(String::as_str)
    }

    fn follow(&self, row: u32, letter: Letter) -> Option<u32> {
        let edges = &self.rows[row as usize].edges;
        let at = edges.binary_search_by_key(&letter, |(own, _)| *own).ok()?;
        Some(edges[at].1)
    }

    /// The state after a first item.
    fn after_only(&self, sort: Sort) -> State {
        State {
            row: self
                .follow(State::default().row, sort.letter)
                .unwrap_or(DEAD_END),
            only: Some(sort.letter),
            has_operator: false,
            is_faulty: sort.is_faulty,
        }
    }

    /// Reads one more item. `None` if no signature goes on so, or there would be two type errors.
    pub fn step(&self, state: State, sort: Sort) -> Option<(State, Appeal)> {
        if state == State::default() {
            return Some((self.after_only(sort), Appeal::PLAIN));
        }
        let next = State {
            row: self.follow(state.row, sort.letter)?,
            only: None,
            has_operator: false,
            is_faulty: at_most_one(state.is_faulty, sort.is_faulty)?,
        };
        let row = &self.rows[next.row as usize];
        if !row
            .conclusion
            .is_some_and(|own| own.is_infix && row.edges.is_empty())
        {
            return Some((next, Appeal::PLAIN));
        }
        let (result, appeal) = self.finish(next)?;
        let folded = State {
            has_operator: true,
            ..self.after_only(result)
        };
        Some((folded, appeal))
    }

    /// The sort of a node whose items end here. One with a single item is what that item is.
    pub fn finish(&self, state: State) -> Option<(Sort, Appeal)> {
        let (sort, appeal) = match (state.only, self.rows[state.row as usize].conclusion) {
            (Some(letter), _) => (letter.into(), Appeal::PLAIN),
            (None, conclusion) => conclusion.map(|own| (own.sort, own.appeal))?,
        };
        let is_faulty = at_most_one(state.is_faulty, sort.is_faulty)?;
        Some((Sort { is_faulty, ..sort }, appeal))
    }

    /// Whether a node whose items end here has a signature, and does not just pass on one item.
    pub fn has_signature(&self, state: State) -> bool {
        self.finish(state).is_some() && (state.only.is_none() || state.has_operator)
    }
}

/// Whether either holds, unless both do.
fn at_most_one(a: bool, b: bool) -> Option<bool> {
    (!(a && b)).then_some(a || b)
}

/// The types of a hole such as `<int|float>`. `<->` is a word.
fn types_in(part: &str) -> Option<impl Iterator<Item = &str>> {
    let inside = part.strip_prefix('<')?.strip_suffix('>')?;
    inside
        .starts_with(char::is_alphabetic)
        .then(|| inside.split('|'))
}

/// The words of `+|-`. `||` is one word.
fn words_in(part: &str) -> Vec<&str> {
    if part.split('|').any(str::is_empty) {
        return vec![part];
    }
    part.split('|').collect()
}

/// The places that read or conclude something, among `set` and all that its jumps lead to.
fn closure(places: &[PatternPlace], mut set: Vec<usize>) -> Vec<usize> {
    let mut done = 0;
    while let Some(&at) = set.get(done) {
        for jump in &places[at].jumps {
            if !set.contains(jump) {
                set.push(*jump);
            }
        }
        done += 1;
    }
    set.retain(|at| places[*at].jumps.is_empty());
    set.sort_unstable();
    set
}
