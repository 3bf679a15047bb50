//! Names may hold spaces, so where commas are missing, a run of words has to be cut into names.

use rustc_hash::FxHashMap;

/// The names that head rules, by their letters alone: ISO/IEC 14977 ignores the gaps in a name.
#[derive(Default)]
pub struct Names {
    by_letters: FxHashMap<String, String>,
    most_words: usize,
}

/// A name, and how many words of a run it takes.
pub type Cut<'n> = Vec<(&'n str, usize)>;

impl Names {
    /// Returns the spelling that the name goes by: its first one.
    pub fn add(&mut self, words: &[&str]) -> &str {
        self.most_words = self.most_words.max(words.len().min(32));
        self.by_letters
            .entry(words.concat())
            .or_insert_with(|| words.join(" "))
    }

    pub fn find(&self, words: &[&str]) -> Option<&str> {
        self.by_letters.get(&words.concat()).map(String::as_str)
    }

    /// Up to two of the ways to cut `words` into names.
    pub fn cuts(&self, words: &[&str]) -> Vec<Cut<'_>> {
        // For each place, the first name of up to two cuts of the rest, and which cut of what follows it goes on with.
        let mut ways: Vec<Vec<(&str, usize, usize)>> = vec![Vec::new(); words.len()];
        for start in (0..words.len()).rev() {
            for end in start + 1..=words.len().min(start + self.most_words) {
                let Some(name) = self.find(&words[start..end]) else {
                    continue;
                };
                let onward = ways.get(end).map_or(1, Vec::len);
                let room = 2 - ways[start].len();
                ways[start].extend(
                    (0..onward)
                        .map(|which| (name, end - start, which))
                        .take(room),
                );
            }
        }
        let follow = |mut which: usize| {
            let (mut cut, mut at) = (Vec::new(), 0);
            while let Some(&(name, length, next)) = ways.get(at).and_then(|ways| ways.get(which)) {
                cut.push((name, length));
                (at, which) = (at + length, next);
            }
            cut
        };
        (0..ways.first().map_or(0, Vec::len)).map(follow).collect()
    }
}
