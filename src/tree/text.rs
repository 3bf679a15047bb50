//! Trees in plain text: an outline, and a top-down drawing with box characters.
//!
//! ```text
//! □+□         □+□
//! ├─ 1        ┌┴─┐
//! └─ 2        1  2
//! ```

use std::fmt::{self, Display, Formatter};
use std::ops::Range;

use super::{Layout, Shape, children};

/// Deeper nodes are given their depth as a number, or the size of an outline would be quadratic.
const MOST_INDENTED: usize = 32;
/// The least columns between two labels of a drawing. One would look like a space within a label.
const DRAWING_GAP: usize = 2;

/// A node to a line. A name with nothing but one piece of text beneath it shares its line with it.
/// A caption comes after two spaces.
pub fn outline(shape: &(impl Shape + ?Sized)) -> impl Display + '_ {
    fmt::from_fn(move |out| {
        let mut indentation = Indentation::default();
        let mut node = 0;
        while node < shape.size() {
            let after = shape.after(node);
            indentation.start_line(out, node..after)?;
            out.write_str(&shape.label(node))?;
            let has_lone_leaf = after == node + 2 && !shape.is_name(node + 1);
            if shape.is_name(node) && has_lone_leaf {
                node += 1;
                out.write_str(" ")?;
                out.write_str(&shape.label(node))?;
            }
            if let Some(caption) = shape.caption(node) {
                write!(out, "  {caption}")?;
            }
            out.write_str("\n")?;
            node += 1;
        }
        Ok(())
    })
}

/// What stands before the labels of an outline.
#[derive(Default)]
struct Indentation {
    ancestors: Vec<Ancestor>,
    /// The lines that run down from the ancestors to their later siblings.
    guides: String,
}

struct Ancestor {
    /// The first node after its subtree.
    after: usize,
    /// The length of the guides before it added its own.
    guides_length: usize,
}

impl Indentation {
    /// Writes what goes before the root of `subtree`, which then is an ancestor itself.
    fn start_line(&mut self, out: &mut Formatter<'_>, subtree: Range<usize>) -> fmt::Result {
        while let Some(finished) = self.ancestors.pop_if(|own| own.after <= subtree.start) {
            self.guides.truncate(finished.guides_length);
        }
        let guides_length = self.guides.len();
        if self.ancestors.len() > MOST_INDENTED {
            write!(out, "┆ {} ", self.ancestors.len())?;
        } else if let Some(parent) = self.ancestors.last() {
            let is_last_child = subtree.end == parent.after;
            out.write_str(&self.guides)?;
            out.write_str(if is_last_child { "└─ " } else { "├─ " })?;
            self.guides += if is_last_child { "   " } else { "│  " };
        }
        self.ancestors.push(Ancestor {
            after: subtree.end,
            guides_length,
        });
        Ok(())
    }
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
        Self::of(Layout::new(shape, DRAWING_GAP))
    }

    /// For nodes that take other columns than their labels do.
    pub fn with_widths(shape: &(impl Shape + ?Sized), width: impl Fn(usize) -> usize) -> Self {
        Self::of(Layout::with_widths(shape, DRAWING_GAP, width))
    }

    fn of(layout: Layout) -> Self {
        let mut levels = vec![Vec::new(); layout.levels];
        for (node, place) in layout.places.iter().enumerate() {
            levels[place.level].push(node);
        }
        Self { layout, levels }
    }

    /// The nodes of `level` whose labels reach into `columns`.
    pub fn labels(&self, level: usize, columns: Range<usize>) -> &[usize] {
        let places = &self.layout.places;
        let nodes = self.nodes_of(level);
        let before = nodes.partition_point(|node| places[*node].right() <= columns.start);
        let rest = &nodes[before..];
        let within = rest.partition_point(|node| places[*node].left < columns.end);
        &rest[..within]
    }

    /// The lines beneath `level`, one character for each of `columns`. Only the parents that
    /// `shows` allows have any.
    pub fn lines(
        &self,
        shape: &(impl Shape + ?Sized),
        level: usize,
        columns: Range<usize>,
        shows: impl Fn(usize) -> bool,
    ) -> String {
        let mut row = vec![' '; columns.len()];
        for &node in self.parents_near(level, &columns) {
            if !shows(node) {
                continue;
            }
            let fork = Fork {
                parent: self.middle(node),
                children: children(shape, node).map(|own| self.middle(own)).collect(),
            };
            let span = fork.span();
            for column in span.start.max(columns.start)..span.end.min(columns.end) {
                row[column - columns.start] = fork.character_at(column);
            }
        }
        row.into_iter().collect()
    }

    /// The whole drawing.
    pub fn to_text(&self, shape: &(impl Shape + ?Sized)) -> String {
        let mut out = String::new();
        for (level, nodes) in self.levels.iter().enumerate() {
            if level > 0 {
                let lines = self.lines(shape, level - 1, 0..self.layout.columns, |_| true);
                out += lines.trim_end();
                out.push('\n');
            }
            let mut column = 0;
            for &node in nodes {
                let place = self.layout.places[node];
                out.extend(std::iter::repeat_n(' ', place.left - column));
                out += &shape.label(node);
                column = place.right();
            }
            out.push('\n');
        }
        out
    }

    /// A window may reach beneath the last level, where there are no nodes.
    fn nodes_of(&self, level: usize) -> &[usize] {
        self.levels.get(level).map_or(&[], Vec::as_slice)
    }

    fn middle(&self, node: usize) -> usize {
        self.layout.places[node].middle()
    }

    /// The nodes of `level` within `columns`, and one more at either side. The lines of a node may
    /// reach into the window when its label does not, but not past a neighbour's.
    fn parents_near(&self, level: usize, columns: &Range<usize>) -> &[usize] {
        let nodes = self.nodes_of(level);
        let start = nodes.partition_point(|node| self.middle(*node) < columns.start);
        let end = nodes.partition_point(|node| self.middle(*node) < columns.end);
        &nodes[start.saturating_sub(1)..nodes.len().min(end + 1)]
    }
}

/// The lines that join a parent to its children, given by the columns of their middles.
struct Fork {
    parent: usize,
    children: Vec<usize>,
}

impl Fork {
    /// The columns from the first child to the last.
    fn span(&self) -> Range<usize> {
        match (self.children.first(), self.children.last()) {
            (Some(&first), Some(&last)) => first..last + 1,
            _ => 0..0,
        }
    }

    fn character_at(&self, column: usize) -> char {
        let span = self.span();
        let up = column == self.parent;
        let down = self.children.binary_search(&column).is_ok();
        let left = column > span.start;
        let right = column + 1 < span.end;
        // At either end there is a child, so a line always goes down from there.
        match (left, right) {
            (false, false) => '│',
            (false, true) if up => '├',
            (false, true) => '┌',
            (true, false) if up => '┤',
            (true, false) => '┐',
            (true, true) if up && down => '┼',
            (true, true) if up => '┴',
            (true, true) if down => '┬',
            (true, true) => '─',
        }
    }
}
