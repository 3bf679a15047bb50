//! The order of the Samples tab's rows.
//!
//! A new listing has the kept expressions first. After that, keeping a text or letting it go moves
//! no row, so a slip is mended by the same key. The kept rows are always in the workbook's order.

use std::collections::{HashMap, HashSet};

use crate::workbook::Expression;

pub struct Row {
    pub expression: Expression,
    /// Its place among the workbook's expressions, if it is kept.
    pub kept: Option<usize>,
}

#[derive(Default)]
pub struct Listing {
    pub rows: Vec<Row>,
    /// How many rows were put before the samples.
    pub leading: usize,
}

impl Listing {
    pub fn new(kept: &[Expression], samples: &[Expression]) -> Self {
        let texts: HashSet<&str> = kept.iter().map(|kept| kept.text.as_str()).collect();
        let is_fresh = |sample: &&Expression| !texts.contains(sample.text.as_str());
        let row = |sample: &Expression| Row {
            expression: sample.clone(),
            kept: None,
        };
        let mut listing = Self {
            rows: samples.iter().filter(is_fresh).map(row).collect(),
            leading: 0,
        };
        listing.follow(kept);
        listing
    }

    /// Gives each kept expression a row. Those that have one share out their rows anew, in order.
    pub fn follow(&mut self, kept: &[Expression]) {
        let mut places = self.places_of(kept);
        for row in &mut self.rows {
            row.kept = None;
        }
        let mut free: Vec<usize> = places.iter().flatten().copied().collect();
        free.sort_unstable();
        for (place, free) in places.iter_mut().flatten().zip(free) {
            *place = free;
        }
        let mut inserted = 0;
        let mut next = 0;
        for (at, place) in places.into_iter().enumerate() {
            let row = Row {
                expression: kept[at].clone(),
                kept: Some(at),
            };
            if let Some(place) = place {
                next = place + inserted;
                self.rows[next] = row;
            } else {
                self.rows.insert(next, row);
                inserted += 1;
            }
            next += 1;
        }
        self.leading += inserted;
    }

    /// The row that each of `kept` has. A workbook may hold a text twice, and so may the rows.
    fn places_of(&self, kept: &[Expression]) -> Vec<Option<usize>> {
        let mut places: HashMap<&str, Vec<usize>> = HashMap::new();
        for (at, row) in self.rows.iter().enumerate().rev() {
            places.entry(&row.expression.text).or_default().push(at);
        }
        let place = |kept: &Expression| places.get_mut(kept.text.as_str())?.pop();
        kept.iter().map(place).collect()
    }

    pub fn remove(&mut self, at: usize) {
        self.rows.remove(at);
        if at < self.leading {
            self.leading -= 1;
        }
    }

    pub fn kept_before(&self, at: usize) -> usize {
        self.rows[..at].iter().filter_map(|row| row.kept).count()
    }

    /// The row of the kept expression that has this place in the workbook.
    pub fn row_of(&self, place: usize) -> Option<usize> {
        self.rows.iter().position(|row| row.kept == Some(place))
    }

    /// How many rows it takes to show all that are kept.
    pub fn kept_extent(&self) -> usize {
        let last = self.rows.iter().rposition(|row| row.kept.is_some());
        last.map_or(0, |at| at + 1)
    }
}
