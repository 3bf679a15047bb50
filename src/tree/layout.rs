//! Where the nodes of a top-down drawing go, in columns and levels (Reingold and Tilford, 1981).
//!
//! Subtrees are laid out from the leaves up. Of each, only its contour is kept: its first and last
//! column on every level. A subtree is pushed against its left siblings until their contours are
//! one gap apart on some level, and the parent goes over the middle of its children. Here `4` comes
//! close to `□*□`, as it has no level on which it could meet `300`:
//!
//! ```text
//!    □+□
//!   ┌─┴─┐
//!  □*□  4
//! ┌─┴─┐
//! 2  300
//! ```
//!
//! That gives each node's distance from its parent. A last pass, from the root down, adds them up.

use unicode_width::UnicodeWidthStr;

use super::{Shape, children};

/// Where the label of a node is.
#[derive(Clone, Copy, Debug, Default)]
pub struct Placement {
    /// The first column of the label.
    pub left: usize,
    pub width: usize,
    pub level: usize,
}

impl Placement {
    pub fn middle(self) -> usize {
        self.left + self.width.saturating_sub(1) / 2
    }

    /// The first column after the label.
    pub fn right(self) -> usize {
        self.left + self.width
    }
}

#[derive(Clone, Debug)]
pub struct Layout {
    /// One for each node.
    pub places: Vec<Placement>,
    pub columns: usize,
    pub levels: usize,
}

impl Layout {
    /// `gap` is the least number of columns between two labels.
    pub fn new(shape: &(impl Shape + ?Sized), gap: usize) -> Self {
        Self::with_widths(shape, gap, |node| shape.label(node).width())
    }

    /// For nodes that take other columns than their labels do.
    pub fn with_widths(
        shape: &(impl Shape + ?Sized),
        gap: usize,
        width: impl Fn(usize) -> usize,
    ) -> Self {
        let unplaced = |node: usize| Placement {
            width: width(node).max(1),
            ..Placement::default()
        };
        let mut places: Vec<Placement> = (0..shape.size()).map(unplaced).collect();
        let mut middles = vec![0; shape.size()];
        let contour = pack(shape, &places, gap as isize, &mut middles);

        // The root's middle is column 0 of its contour, which so reaches both ways from there.
        let first = contour.left.downwards().fold(0, isize::min);
        let end = contour.right.downwards().fold(0, isize::max);
        for node in 0..shape.size() {
            let half_width = places[node].middle();
            places[node].left = (middles[node] - first) as usize - half_width;
            for child in children(shape, node) {
                middles[child] += middles[node];
                places[child].level = places[node].level + 1;
            }
        }
        Self {
            places,
            columns: (end - first) as usize,
            levels: contour.left.columns.len(),
        }
    }
}

/// Gives the contour of the whole tree, and sets `middles` to the distance of each node's middle
/// from its parent's. `labels` all start at column 0.
fn pack(
    shape: &(impl Shape + ?Sized),
    labels: &[Placement],
    gap: isize,
    middles: &mut [isize],
) -> Contour {
    // The subtrees whose parents are still to come. Going backwards leaves a first child on top.
    let mut subtrees: Vec<Contour> = Vec::new();
    for node in (0..shape.size()).rev() {
        let mut contour = Contour::default();
        // The middle of the latest child, from that of the first.
        let mut distance = 0;
        for child in children(shape, node) {
            debug_assert!(!subtrees.is_empty(), "a child comes after its parent");
            let mut subtree = subtrees.pop().unwrap_or_default();
            distance = contour.least_distance(&subtree, gap);
            middles[child] = distance;
            subtree.move_by(distance);
            contour = contour.beside(subtree);
        }
        let centre = distance / 2;
        for child in children(shape, node) {
            middles[child] -= centre;
        }
        contour.move_by(-centre);
        contour.put_on_top(labels[node]);
        subtrees.push(contour);
    }
    subtrees.pop().unwrap_or_default()
}

/// The extent of a subtree, or of several siblings, on each level.
#[derive(Default)]
struct Contour {
    /// The first column that is taken.
    left: Flank,
    /// The first column that is free again.
    right: Flank,
}

impl Contour {
    /// How far `next` has to move to be `gap` to the right of this, on all levels that both have.
    fn least_distance(&self, next: &Self, gap: isize) -> isize {
        let facing = self.right.downwards().zip(next.left.downwards());
        let distances = facing.map(|(end, start)| end + gap - start);
        // A first child faces nothing, and stays where it is.
        distances.max().unwrap_or(0)
    }

    fn move_by(&mut self, columns: isize) {
        self.left.shift += columns;
        self.right.shift += columns;
    }

    /// The contour of this together with `next`, which is to its right.
    fn beside(self, next: Self) -> Self {
        Self {
            left: self.left.in_front_of(next.left),
            right: next.right.in_front_of(self.right),
        }
    }

    /// Adds a level for a label whose middle is at column 0.
    fn put_on_top(&mut self, label: Placement) {
        let start = -(label.middle() as isize);
        self.left.put_on_top(start);
        self.right.put_on_top(start + label.width as isize);
    }
}

/// One side of a contour.
#[derive(Default)]
struct Flank {
    /// A column for each level, the deepest first.
    columns: Vec<isize>,
    /// What has to be added to each of them, so that moving a subtree takes one addition.
    shift: isize,
}

impl Flank {
    fn downwards(&self) -> impl Iterator<Item = isize> + '_ {
        self.columns.iter().rev().map(|column| column + self.shift)
    }

    fn put_on_top(&mut self, column: isize) {
        self.columns.push(column - self.shift);
    }

    /// This flank, and beneath its end the rest of `behind`. The work is that of the shorter, which
    /// keeps the whole layout linear.
    fn in_front_of(self, mut behind: Self) -> Self {
        if self.columns.len() >= behind.columns.len() {
            return self;
        }
        for (hidden, own) in behind.columns.iter_mut().rev().zip(self.downwards()) {
            *hidden = own - behind.shift;
        }
        behind
    }
}
