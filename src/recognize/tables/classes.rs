//! The alphabet of the recognizer's lookahead.
//!
//! What comes next in a text falls into one *class*, which is a small number. With a lexer it is
//! the type of the next token, and without one it is the next byte. One more class, the last,
//! stands for the end of the text. So the terminal `'if'` starts with the class `b'i'`, and `[0-9]`
//! with any of ten.

use fixedbitset::FixedBitSet;

use crate::grammar::{Cfg, CharSet, Level, Relation, Terminal, TerminalId, Whitespace};
use crate::recognize::input::Input;

/// The class of what comes next in a text. `None` rules nothing out.
pub type NextClass = Option<usize>;

/// The number of classes that are bytes.
const BYTES: usize = 256;

#[derive(Debug)]
pub struct Classes {
    /// The class of the end of the text.
    end: usize,
    /// Whether a terminal can start with a space, so that skipped spaces cannot be looked past.
    reads_spaces: bool,
    /// The terminals that can start with each class. One more row has all the terminals.
    terminals: Relation,
}

impl Classes {
    /// `of_terminal` has the classes that each terminal can start with.
    pub fn new(of_terminal: &[FixedBitSet], end: usize) -> Self {
        let row_of_all = end + 1;
        let by_class = of_terminal
            .iter()
            .enumerate()
            .flat_map(|(terminal, classes)| classes.ones().map(move |class| (class, terminal)));
        let all = (0..of_terminal.len()).map(|terminal| (row_of_all, terminal));
        let mut used = of_terminal.iter().flat_map(FixedBitSet::ones);
        Self {
            end,
            reads_spaces: used.any(|class| class < end && may_start_space(class)),
            terminals: Relation::new(row_of_all + 1, by_class.chain(all)),
        }
    }

    #[inline]
    pub fn count(&self) -> usize {
        self.end + 1
    }

    /// The terminals that may match where `next` comes next.
    pub fn terminals(&self, next: NextClass) -> impl Iterator<Item = TerminalId> + '_ {
        let row = next.unwrap_or(self.count());
        self.terminals.successors(row).map(TerminalId::at)
    }

    /// The class of what comes next at `position`.
    pub fn next_at(&self, input: Input<'_>, position: usize) -> NextClass {
        match input {
            Input::Tokens(_, tokens) => match tokens.list.get(position) {
                Some(token) => Some(token.kind.index()),
                None => tokens.unreadable.is_none().then_some(self.end),
            },
            Input::Characters(text, whitespace) => {
                let next = match whitespace {
                    Whitespace::Skipped => input.bytes_at(position).start,
                    Whitespace::Significant => position,
                };
                let byte = text.as_bytes().get(next);
                let class = byte.map_or(self.end, |byte| usize::from(*byte));
                (next == position || !self.reads_spaces).then_some(class)
            }
        }
    }
}

/// Unicode has spaces beyond ASCII, so any byte from there may be the first of one.
fn may_start_space(byte: usize) -> bool {
    byte >= 0x80 || char::from(byte as u8).is_whitespace()
}

/// The class of the end of the text, which comes after all the others.
pub fn end_class(level: Level, token_types: usize) -> usize {
    match level {
        Level::Tokens => token_types,
        Level::Characters => BYTES,
    }
}

/// For each terminal, the classes that it can start with.
pub fn starting_classes(cfg: &Cfg, end_class: usize) -> Vec<FixedBitSet> {
    let of_terminal = |terminal| classes_of(terminal, cfg.level, end_class);
    cfg.terminals.iter().map(of_terminal).collect()
}

fn classes_of(terminal: &Terminal, level: Level, end_class: usize) -> FixedBitSet {
    let mut classes = FixedBitSet::with_capacity(end_class + 1);
    match (terminal, level) {
        (Terminal::Eof, _) => classes.insert(end_class),
        (Terminal::Tokens(types), _) => classes.extend(types.iter().map(|token| token.index())),
        // With a lexer, the other terminals only spell tokens, and the recognizer never meets them.
        (_, Level::Tokens) => {}
        (_, Level::Characters) => add_set(&terminal.first_characters(), &mut classes),
    }
    classes
}

/// UTF-8 keeps the order of characters, so a range of them starts with a range of bytes.
fn add_set(set: &CharSet, bytes: &mut FixedBitSet) {
    let first_byte = |c: char| usize::from(c.encode_utf8(&mut [0; 4]).as_bytes()[0]);
    for &(low, high) in set.ranges() {
        bytes.insert_range(first_byte(low)..first_byte(high) + 1);
    }
}
