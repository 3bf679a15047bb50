//! Where the nodes of a top-down drawing go, in columns and levels.

use unicode_width::UnicodeWidthStr;

use super::{Shape, children};

#[derive(Clone, Copy, Debug, Default)]
pub struct Placement {
    /// The first column of the label, and its width.
    pub left: usize,
    pub width: usize,
    pub level: usize,
}

impl Placement {
    pub fn middle(self) -> usize {
        self.left + self.width.saturating_sub(1) / 2
    }
}

/// Subtrees stand as close as their outlines allow, and a parent over the middle of its children
/// (Reingold and Tilford, 1981).
#[derive(Clone, Debug)]
pub struct Layout {
    pub places: Vec<Placement>,
    pub columns: usize,
    pub levels: usize,
}

/// One side of a subtree's outline: a column for each level, the deepest first, each less `shift`.
#[derive(Default)]
struct Side {
    columns: Vec<isize>,
    shift: isize,
}

impl Side {
    fn downwards(&self) -> impl Iterator<Item = isize> + '_ {
        self.columns.iter().rev().map(|column| column + self.shift)
    }

    /// This side, and beneath its end the rest of `behind`. The work is that of the shorter.
    fn before(self, mut behind: Side) -> Side {
        if self.columns.len() >= behind.columns.len() {
            return self;
        }
        behind
            .columns
            .iter_mut()
            .rev()
            .zip(self.downwards())
            .for_each(|(column, own)| *column = own - behind.shift);
        behind
    }
}

impl Layout {
    /// `gap` is the least number of columns between two labels.
    pub fn new(shape: &(impl Shape + ?Sized), gap: usize) -> Self {
        let size = shape.size();
        let mut places: Vec<Placement> = (0..size)
            .map(|node| Placement {
                width: shape.label(node).width().max(1),
                ..Placement::default()
            })
            .collect();
        // The column of each node's middle, at first from its parent's; and the outlines of the subtrees whose parents are still to come.
        let (mut middles, mut outlines) = (vec![0isize; size], Vec::<(Side, Side)>::new());
        for node in (0..size).rev() {
            let (mut left, mut right, mut last) = (Side::default(), Side::default(), 0);
            for child in children(shape, node) {
                let (mut own_left, mut own_right) = outlines.pop().unwrap_or_default();
                last = right
                    .downwards()
                    .zip(own_left.downwards())
                    .map(|(end, start)| end + gap as isize - start)
                    .max()
                    .unwrap_or(0);
                (middles[child], own_left.shift, own_right.shift) =
                    (last, own_left.shift + last, own_right.shift + last);
                (left, right) = (left.before(own_left), own_right.before(right));
            }
            children(shape, node).for_each(|child| middles[child] -= last / 2);
            let start = -(places[node].middle() as isize);
            for (side, column) in [
                (&mut left, start),
                (&mut right, start + places[node].width as isize),
            ] {
                side.shift -= last / 2;
                side.columns.push(column - side.shift);
            }
            outlines.push((left, right));
        }
        let (left, right) = outlines.pop().unwrap_or_default();
        let first = left.downwards().min().unwrap_or(0);
        for node in 0..size {
            places[node].left = (middles[node] - first) as usize - places[node].middle();
            for child in children(shape, node) {
                middles[child] += middles[node];
                places[child].level = places[node].level + 1;
            }
        }
        Self {
            places,
            columns: (right.downwards().max().unwrap_or(0) - first) as usize,
            levels: left.columns.len(),
        }
    }
}
