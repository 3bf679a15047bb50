//! Where the nodes of a top-down drawing go, in columns and levels.

use unicode_width::UnicodeWidthStr;

use super::{Shape, children};

#[derive(Clone, Copy, Debug, Default)]
pub struct Place {
    /// The first column of the label, and its width.
    pub left: usize,
    pub width: usize,
    pub level: usize,
}

impl Place {
    pub fn middle(self) -> usize {
        self.left + self.width.saturating_sub(1) / 2
    }
}

/// Each subtree has its own band of columns, and a parent stands over the middle of its children.
#[derive(Clone, Debug)]
pub struct Layout {
    pub places: Vec<Place>,
    pub columns: usize,
    pub levels: usize,
}

impl Layout {
    /// `gap` is the least number of columns between two labels.
    pub fn new(shape: &(impl Shape + ?Sized), gap: usize) -> Self {
        let size = shape.size();
        let mut places: Vec<Place> =
            (0..size).map(|node| Place { width: shape.label(node).width().max(1), ..Place::default() }).collect();
        // The width of each subtree's band, and where it starts within its parent's.
        let (mut bands, mut starts) = (vec![0; size], vec![0; size]);
        for node in (0..size).rev() {
            let (mut next, mut ends) = (0, None);
            for child in children(shape, node) {
                starts[child] = next;
                let middle = next + places[child].middle();
                ends = Some((ends.map_or(middle, |(first, _)| first), middle));
                next += bands[child] + gap;
            }
            let half = places[node].middle();
            let middle = ends.map_or(half, |(first, last)| (first + last) / 2);
            let shift = half.saturating_sub(middle);
            children(shape, node).for_each(|child| starts[child] += shift);
            places[node].left = middle + shift - half;
            bands[node] = (next.saturating_sub(gap) + shift).max(places[node].left + places[node].width);
        }
        for node in 0..size {
            places[node].left += starts[node];
            for child in children(shape, node) {
                starts[child] += starts[node];
                places[child].level = places[node].level + 1;
            }
        }
        let levels = places.iter().map(|place| place.level + 1).max().unwrap_or(0);
        Self { places, columns: bands.first().copied().unwrap_or(0), levels }
    }
}
