//! One directed graph type for all propagation and cycle finding. Nothing here recurses.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;
use std::iter;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

/// The distance to a node that no path leads to. It is above every real one, and can be added to.
const UNREACHABLE: u32 = u32::MAX / 2;

/// Edges between the nodes `0..size`. The targets of all edges stand in one list, node by node.
#[derive(Clone, Debug)]
pub struct Relation {
    /// Where the row of each node starts in `targets`, and where the last row ends.
    starts: Vec<u32>,
    targets: Vec<u32>,
}

impl Relation {
    /// A relation on `0..size`. Each node keeps its edges in the order given.
    pub fn new(size: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> Self {
        let edges: Vec<(usize, usize)> = edges.into_iter().collect();
        // The length of each row, and then the running total of those.
        let mut starts = vec![0u32; size + 1];
        for &(from, _) in &edges {
            starts[from + 1] += 1;
        }
        for node in 0..size {
            starts[node + 1] += starts[node];
        }
        let mut next_free = starts.clone();
        let mut targets = vec![0; edges.len()];
        for (from, to) in edges {
            targets[next_free[from] as usize] = to as u32;
            next_free[from] += 1;
        }
        Self { starts, targets }
    }

    pub fn size(&self) -> usize {
        self.starts.len() - 1
    }

    fn row(&self, node: usize) -> &[u32] {
        &self.targets[self.starts[node] as usize..self.starts[node + 1] as usize]
    }

    pub fn successors(&self, node: usize) -> impl ExactSizeIterator<Item = usize> + Clone + '_ {
        self.row(node).iter().map(|to| *to as usize)
    }

    pub fn edges(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        (0..self.size()).flat_map(|from| self.successors(from).map(move |to| (from, to)))
    }

    /// The roots and all that they lead to.
    pub fn reachable(&self, roots: impl IntoIterator<Item = usize>) -> FixedBitSet {
        let mut seen = FixedBitSet::with_capacity(self.size());
        let mut open: Vec<usize> = roots.into_iter().collect();
        seen.extend(open.iter().copied());
        while let Some(node) = open.pop() {
            for to in self.successors(node) {
                let was_seen = seen.put(to);
                if !was_seen {
                    open.push(to);
                }
            }
        }
        seen
    }

    /// The fewest edges from `root` to each node, or [`UNREACHABLE`].
    pub fn distances(&self, root: usize) -> Vec<u32> {
        let mut distances = vec![UNREACHABLE; self.size()];
        let mut open = VecDeque::from([(root, 0)]);
        while let Some((node, distance)) = open.pop_front() {
            if distance < distances[node] {
                distances[node] = distance;
                open.extend(self.successors(node).map(|to| (to, distance + 1)));
            }
        }
        distances
    }

    /// The strongly connected components, each after all that it leads to.
    pub fn components(&self) -> Vec<Vec<usize>> {
        self.find_components().iter().map(Vec::from).collect()
    }

    /// Every node, after all that it leads to and that do not lead back to it.
    pub fn targets_first(&self) -> Vec<usize> {
        self.find_components().nodes
    }

    fn find_components(&self) -> Components {
        let mut search = ComponentSearch {
            relation: self,
            low: vec![UNVISITED; self.size()],
            unplaced: Vec::new(),
            path: Vec::new(),
            components: Components {
                nodes: Vec::with_capacity(self.size()),
                starts: vec![0],
            },
        };
        for root in 0..self.size() {
            if search.low[root] == UNVISITED {
                search.explore(root);
            }
        }
        search.components
    }

    /// The components that hold a cycle.
    pub fn cycles(&self) -> impl Iterator<Item = Vec<usize>> + '_ {
        let has_loop = |node: usize| self.row(node).contains(&(node as u32));
        let components = self.find_components();
        let cycles = components
            .iter()
            .filter(|nodes| nodes.len() > 1 || has_loop(nodes[0]));
        cycles.map(Vec::from).collect::<Vec<_>>().into_iter()
    }

    /// The nodes that lead back to themselves.
    pub fn cyclic(&self) -> FixedBitSet {
        let mut nodes = FixedBitSet::with_capacity(self.size());
        nodes.extend(self.cycles().flatten());
        nodes
    }

    /// A shortest path from `node` back to itself, without its last step.
    pub fn cycle_through(&self, node: usize) -> Option<Vec<usize>> {
        let mut came_from = FxHashMap::default();
        let mut open = VecDeque::from([node]);
        while let Some(from) = open.pop_front() {
            for to in self.successors(from) {
                if to == node {
                    let backwards = iter::successors(Some(from), |at| came_from.get(at).copied());
                    let mut path: Vec<usize> = backwards.collect();
                    path.reverse();
                    return Some(path);
                }
                if let Entry::Vacant(unseen) = came_from.entry(to) {
                    unseen.insert(from);
                    open.push_back(to);
                }
            }
        }
        None
    }

    /// Adds to each node's set the sets of all that it leads to. The nodes of a component end with
    /// one and the same set, and what they lead to is finished before them.
    pub fn gather(&self, sets: &mut [FixedBitSet]) {
        for component in self.find_components().iter() {
            let mut all = sets[component[0]].clone();
            for &member in component {
                all.union_with(&sets[member]);
                for to in self.successors(member) {
                    all.union_with(&sets[to]);
                }
            }
            for &member in component {
                sets[member].clone_from(&all);
            }
        }
    }
}

/// The nodes of all components in one list, as most components are a single node.
struct Components {
    nodes: Vec<usize>,
    /// Where each component starts in `nodes`, and where the last ends.
    starts: Vec<usize>,
}

impl Components {
    fn iter(&self) -> impl Iterator<Item = &[usize]> {
        let bounds = self.starts.windows(2);
        bounds.map(|own| &self.nodes[own[0]..own[1]])
    }
}

/// In [`ComponentSearch::low`], a node that has not been reached.
const UNVISITED: usize = 0;

/// There, a node that is in a finished component. It is too high to lower any other.
const PLACED: usize = usize::MAX;

/// Tarjan's algorithm. A depth-first search piles up the nodes that it enters, and notes for each
/// the lowest in the pile that it can reach. If it leaves a node that reaches none below itself,
/// that node and all above it are a component.
///
/// With the edges 0 → 1, 1 → 2 and 2 → 1, the pile grows to `[0, 1, 2]`. Node 2 reaches 1, and so
/// stays. Node 1 reaches nothing lower, so `[1, 2]` comes off, and then `[0]`.
struct ComponentSearch<'r> {
    relation: &'r Relation,
    /// For each node of the pile, the lowest height that it reaches, counted from 1.
    low: Vec<usize>,
    /// The pile.
    unplaced: Vec<usize>,
    path: Vec<PathNode>,
    components: Components,
}

/// A node that the search has entered and not left.
struct PathNode {
    node: usize,
    /// Its place in the pile, counted from 1.
    height: usize,
    edges_done: usize,
}

impl ComponentSearch<'_> {
    fn explore(&mut self, root: usize) {
        self.enter(root);
        while let Some(top) = self.path.last_mut() {
            let edge = self.relation.row(top.node).get(top.edges_done);
            match edge.map(|to| *to as usize) {
                // This edge is looked at again when the search comes back.
                Some(to) if self.low[to] == UNVISITED => self.enter(to),
                Some(to) => {
                    self.low[top.node] = self.low[top.node].min(self.low[to]);
                    top.edges_done += 1;
                }
                None => self.leave(),
            }
        }
    }

    fn enter(&mut self, node: usize) {
        self.unplaced.push(node);
        let height = self.unplaced.len();
        self.low[node] = height;
        self.path.push(PathNode {
            node,
            height,
            edges_done: 0,
        });
    }

    fn leave(&mut self) {
        let Some(left) = self.path.pop() else {
            return;
        };
        if self.low[left.node] == left.height {
            for member in self.unplaced.drain(left.height - 1..) {
                self.low[member] = PLACED;
                self.components.nodes.push(member);
            }
            self.components.starts.push(self.components.nodes.len());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn components_come_after_what_they_lead_to() {
        let relation = Relation::new(5, [(0, 1), (1, 2), (2, 1), (2, 3), (4, 4), (4, 0)]);
        assert_eq!(
            relation.components(),
            [vec![3], vec![1, 2], vec![0], vec![4]]
        );
        assert_eq!(relation.targets_first(), [3, 1, 2, 0, 4]);
        assert_eq!(relation.cyclic().ones().collect::<Vec<_>>(), [1, 2, 4]);
        assert_eq!(relation.cycle_through(2), Some(vec![2, 1]));
        assert_eq!(relation.cycle_through(0), None);
    }
}
