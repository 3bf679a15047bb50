//! Trees in plain text: an outline, and a top-down drawing with box characters.

use std::fmt::{self, Display};
use std::ops::Range;

use super::{Layout, Shape, children};

/// A node to a line. A name with nothing but one piece of text beneath it shares its line with that.
pub fn outline(shape: &(impl Shape + ?Sized)) -> impl Display + '_ {
    /// Deeper nodes are given their depth as a number, or the size of the outline would be quadratic.
    const MOST_INDENTED: usize = 32;
    fmt::from_fn(move |out| {
        // For each open node, where it ends and how long the guides before it are.
        let (mut open, mut guides): (Vec<(usize, usize)>, String) = Default::default();
        let mut node = 0;
        while node < shape.size() {
            while let Some((_, length)) = open.pop_if(|(end, _)| *end <= node) {
                guides.truncate(length);
            }
            let (end, length) = (shape.after(node), guides.len());
            if open.len() > MOST_INDENTED {
                write!(out, "┆ {} ", open.len())?;
            } else if let Some((parent_end, _)) = open.last() {
                out.write_str(&guides)?;
                out.write_str(if end == *parent_end {
                    "└─ "
                } else {
                    "├─ "
                })?;
                guides.push_str(if end == *parent_end { "   " } else { "│  " });
            }
            out.write_str(&shape.label(node))?;
            if shape.is_name(node) && end == node + 2 && !shape.is_name(node + 1) {
                node += 1;
                out.write_str(" ")?;
                out.write_str(&shape.label(node))?;
            }
            out.write_str("\n")?;
            open.push((end, length));
            node += 1;
        }
        Ok(())
    })
}

/// Rows of labels, with a row of lines between each two. Any window of it can be drawn alone.
#[derive(Clone, Debug)]
pub struct BoxDrawing {
    pub layout: Layout,
    /// The nodes of each level, from left to right.
    levels: Vec<Vec<usize>>,
}

impl BoxDrawing {
    pub fn new(shape: &(impl Shape + ?Sized)) -> Self {
        let layout = Layout::new(shape, 2);
        let mut levels = vec![Vec::new(); layout.levels];
        layout
            .places
            .iter()
            .enumerate()
            .for_each(|(node, place)| levels[place.level].push(node));
        Self { layout, levels }
    }

    /// The nodes of `level` whose labels reach into `columns`.
    pub fn labels(&self, level: usize, columns: Range<usize>) -> &[usize] {
        let (nodes, places) = (
            self.levels.get(level).map_or(&[][..], Vec::as_slice),
            &self.layout.places,
        );
        let nodes = &nodes[nodes
            .partition_point(|node| places[*node].left + places[*node].width <= columns.start)..];
        &nodes[..nodes.partition_point(|node| places[*node].left < columns.end)]
    }

    /// The lines beneath `level`, one character for each of `columns`. Only parents that `shows` allows have any.
    pub fn lines(
        &self,
        shape: &(impl Shape + ?Sized),
        level: usize,
        columns: Range<usize>,
        shows: impl Fn(usize) -> bool,
    ) -> String {
        let mut row = vec![' '; columns.len()];
        let (nodes, middle) = (
            self.levels.get(level).map_or(&[][..], Vec::as_slice),
            |node: usize| self.layout.places[node].middle(),
        );
        // The lines of a node may reach into the window when its label does not, but not past a neighbour's.
        let first = nodes
            .partition_point(|node| middle(*node) < columns.start)
            .saturating_sub(1);
        let last = (nodes.partition_point(|node| middle(*node) < columns.end) + 1).min(nodes.len());
        for &node in nodes[first..last].iter().filter(|node| shows(**node)) {
            let stems: Vec<usize> = children(shape, node).map(middle).collect();
            let Some((&left, &right)) = stems.first().zip(stems.last()) else {
                continue;
            };
            for column in left.max(columns.start)..(right + 1).min(columns.end) {
                let (up, down) = (column == middle(node), stems.binary_search(&column).is_ok());
                row[column - columns.start] = match (up, down, column > left, column < right) {
                    (_, _, false, false) => '│',
                    (true, true, true, true) => '┼',
                    (true, _, false, _) => '├',
                    (true, _, _, false) => '┤',
                    (true, false, ..) => '┴',
                    (_, _, false, _) => '┌',
                    (_, _, _, false) => '┐',
                    (_, true, ..) => '┬',
                    _ => '─',
                };
            }
        }
        row.into_iter().collect()
    }

    /// The whole drawing.
    pub fn to_text(&self, shape: &(impl Shape + ?Sized)) -> String {
        let (mut out, columns) = (String::new(), 0..self.layout.columns);
        for level in 0..self.layout.levels {
            if level > 0 {
                out += self
                    .lines(shape, level - 1, columns.clone(), |_| true)
                    .trim_end();
                out.push('\n');
            }
            let mut column = 0;
            for &node in self.labels(level, columns.clone()) {
                let place = self.layout.places[node];
                out.extend(std::iter::repeat_n(' ', place.left - column));
                out += &shape.label(node);
                column = place.left + place.width;
            }
            out.push('\n');
        }
        out
    }
}
