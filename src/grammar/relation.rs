//! One directed graph type for all propagation and cycle finding. Nothing here recurses.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;

#[derive(Clone, Debug)]
pub struct Relation {
    starts: Vec<u32>,
    targets: Vec<u32>,
}

impl Relation {
    /// A relation on `0..size`. Each node keeps its edges in the order given.
    pub fn new(size: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> Self {
        let edges: Vec<(usize, usize)> = edges.into_iter().collect();
        let mut starts = vec![0u32; size + 1];
        edges.iter().for_each(|&(from, _)| starts[from + 1] += 1);
        (0..size).for_each(|node| starts[node + 1] += starts[node]);
        let mut next = starts.clone();
        let mut targets = vec![0; edges.len()];
        for (from, to) in edges {
            targets[next[from] as usize] = to as u32;
            next[from] += 1;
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
        let mut open: Vec<usize> = roots.into_iter().filter(|root| !seen.put(*root)).collect();
        while let Some(node) = open.pop() {
            open.extend(self.successors(node).filter(|to| !seen.put(*to)));
        }
        seen
    }

    /// The fewest edges from `root` to each node; `u32::MAX / 2` where there is no path.
    pub fn distances(&self, root: usize) -> Vec<u32> {
        let (mut distances, mut open) =
            (vec![u32::MAX / 2; self.size()], VecDeque::from([(root, 0)]));
        while let Some((node, distance)) = open.pop_front() {
            if distance < distances[node] {
                distances[node] = distance;
                open.extend(self.successors(node).map(|to| (to, distance + 1)));
            }
        }
        distances
    }

    /// The strongly connected components, each after all that it leads to (Tarjan's algorithm).
    pub fn components(&self) -> Vec<Vec<usize>> {
        const DONE: usize = usize::MAX;
        // `low` is 0 before a node's visit, then the lowest place on `path` that it reaches, counted from 1.
        let mut low = vec![0; self.size()];
        let (mut components, mut path, mut calls) = (Vec::new(), Vec::new(), Vec::new());
        for root in 0..self.size() {
            let mut entering = (low[root] == 0).then_some(root);
            loop {
                if let Some(node) = entering.take() {
                    path.push(node);
                    low[node] = path.len();
                    calls.push((node, path.len(), 0));
                }
                let Some((node, place, edge)) = calls.last_mut() else {
                    break;
                };
                match self.row(*node).get(*edge).map(|to| *to as usize) {
                    Some(to) if low[to] == 0 => entering = Some(to),
                    Some(to) => {
                        low[*node] = low[*node].min(low[to]);
                        *edge += 1;
                    }
                    None => {
                        if low[*node] == *place {
                            let component = path.split_off(*place - 1);
                            component.iter().for_each(|member| low[*member] = DONE);
                            components.push(component);
                        }
                        calls.pop();
                    }
                }
            }
        }
        components
    }

    /// The components that hold a cycle.
    pub fn cycles(&self) -> impl Iterator<Item = Vec<usize>> + '_ {
        self.components()
            .into_iter()
            .filter(|nodes| nodes.len() > 1 || self.row(nodes[0]).contains(&(nodes[0] as u32)))
    }

    /// The nodes that lead back to themselves.
    pub fn cyclic(&self) -> FixedBitSet {
        let mut nodes = FixedBitSet::with_capacity(self.size());
        nodes.extend(self.cycles().flatten());
        nodes
    }

    /// A shortest path from `node` back to itself, without its last step.
    pub fn cycle_through(&self, node: usize) -> Option<Vec<usize>> {
        let mut came_from = rustc_hash::FxHashMap::default();
        let mut open = VecDeque::from([node]);
        while let Some(from) = open.pop_front() {
            for to in self.successors(from) {
                if to == node {
                    let mut path: Vec<usize> =
                        std::iter::successors(Some(from), |at| came_from.get(at).copied())
                            .collect();
                    path.reverse();
                    return Some(path);
                }
                came_from.entry(to).or_insert_with(|| {
                    open.push_back(to);
                    from
                });
            }
        }
        None
    }

    /// Adds to each node's set the sets of all that it leads to.
    pub fn gather(&self, sets: &mut [FixedBitSet]) {
        for component in self.components() {
            let mut all = sets[component[0]].clone();
            for &member in &component {
                all.union_with(&sets[member]);
                self.successors(member)
                    .for_each(|to| all.union_with(&sets[to]));
            }
            component
                .iter()
                .for_each(|member| sets[*member].clone_from(&all));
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
        assert_eq!(relation.cyclic().ones().collect::<Vec<_>>(), [1, 2, 4]);
        assert_eq!(relation.cycle_through(2), Some(vec![2, 1]));
        assert_eq!(relation.cycle_through(0), None);
    }
}
