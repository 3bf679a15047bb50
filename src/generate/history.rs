//! A value for each node of a plan at each level, stored only where it changes.

use super::plan::NodeId;

/// The levels are filled in order, from 0. A node has the default value until it is set, and then
/// keeps that value at all higher levels until it is set again.
#[derive(Debug)]
pub struct History<T> {
    /// For each node, its changes from the lowest level up.
    changes: Vec<Vec<ValueFrom<T>>>,
    /// For each level that is filled, the nodes that changed at it.
    changed: Vec<Vec<NodeId>>,
}

/// A value, and the level from which it holds.
#[derive(Clone, Copy, Debug)]
struct ValueFrom<T> {
    level: u32,
    value: T,
}

impl<T: Copy + Default> History<T> {
    pub fn new(nodes: usize) -> Self {
        Self {
            changes: vec![Vec::new(); nodes],
            changed: Vec::new(),
        }
    }

    #[inline]
    pub fn at(&self, node: NodeId, level: u32) -> T {
        match &self.changes[node.index()][..] {
            // Most questions are about the latest value, which takes no search.
            [.., latest] if latest.level <= level => latest.value,
            changes => {
                let so_far = &changes[..changes.partition_point(|change| change.level <= level)];
                so_far.last().map_or(T::default(), |change| change.value)
            }
        }
    }

    /// The lowest level at which `node` was set.
    pub fn first_change(&self, node: NodeId) -> Option<u32> {
        Some(self.changes[node.index()].first()?.level)
    }

    /// The nodes that changed at `level`. There are none at a level that is not filled.
    pub fn changed_at(&self, level: u32) -> &[NodeId] {
        self.changed.get(level as usize).map_or(&[], Vec::as_slice)
    }

    /// Whether nothing changed at the last level that is filled.
    pub fn is_settled(&self) -> bool {
        self.changed.last().is_some_and(Vec::is_empty)
    }

    /// The lowest level that is not filled yet.
    pub fn next_level(&self) -> u32 {
        self.changed.len() as u32
    }

    /// Gives `node` a new value from the next level on.
    pub fn set(&mut self, node: NodeId, value: T) {
        let level = self.next_level();
        self.changes[node.index()].push(ValueFrom { level, value });
    }

    /// Counts the next level as filled. `changed` lists the nodes that were set at it.
    pub fn end_level(&mut self, changed: Vec<NodeId>) {
        self.changed.push(changed);
    }
}
