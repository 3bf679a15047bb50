//! The Earley chart as a textbook lists it: every item, in the user's own rules, with no shortcut.
//!
//! The dot stands within an alternative as it is written, as in `list → item (',' • item)*`, so
//! brackets and loops need no made-up rules. `network` finds the places where a dot can stand, and
//! `fill` is the textbook's algorithm over them. ANTLR's precedence chooses among trees, and plays
//! no part here.

mod fill;
mod network;

use std::ops::Range;
use std::{fmt, mem};

use self::network::{DotId, Network};
use super::Recognizer;
use super::input::Input;
use crate::source::{Budget, Limit, Stop};

/// What put an item into the chart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EarleyOperation {
    Predict,
    Scan,
    Complete,
}

impl fmt::Display for EarleyOperation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Predict => "predict",
            Self::Scan => "scan",
            Self::Complete => "complete",
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub struct ChartItem {
    dot: DotId,
    /// The row in which the item's rule began.
    pub origin: usize,
    pub operation: EarleyOperation,
}

#[derive(Clone, Debug)]
pub struct ChartRow {
    /// The token or character that comes next.
    pub bytes: Range<usize>,
    pub items: Vec<ChartItem>,
}

/// A row before each token or character, and one after the last.
#[derive(Debug)]
pub struct Chart {
    pub rows: Vec<ChartRow>,
    network: Network,
}

impl Chart {
    pub fn new(recognizer: &Recognizer, text: &str, budget: &Budget) -> Result<Self, Stop> {
        let tokens = recognizer.tokenize(text, budget)?;
        let input = recognizer.input(text, tokens.as_ref());
        budget.check(Limit::ShownChart, input.end())?;
        let network = Network::new(recognizer, budget)?;
        let mut sets = fill::fill(recognizer, &network, input, budget)?;

        // Without a lexer a position is a byte, but only a whole character has a row.
        let has_row = |position: &usize| tokens.is_some() || text.is_char_boundary(*position);
        let positions: Vec<usize> = (0..=input.end()).filter(has_row).collect();
        let mut rows = Vec::with_capacity(positions.len());
        for &position in &positions {
            let mut items = mem::take(&mut sets[position].items);
            for item in &mut items {
                item.origin = positions.partition_point(|earlier| *earlier < item.origin);
            }
            let bytes = match input {
                Input::Tokens(..) => input.bytes_at(position),
                Input::Characters(..) => position..text.ceil_char_boundary(position + 1),
            };
            rows.push(ChartRow { bytes, items });
        }
        Ok(Self { rows, network })
    }

    /// The last row that has an item, or the first if none has.
    pub fn last_live_row(&self) -> usize {
        let is_live = |row: &ChartRow| !row.items.is_empty();
        self.rows.iter().rposition(is_live).unwrap_or(0)
    }

    /// `expr → expr • '+' term`
    pub fn dotted_rule(&self, item: ChartItem) -> String {
        self.network.show(item.dot)
    }
}
