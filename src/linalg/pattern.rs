//! Assembly of a symmetric matrix with one `D × D` block for each pair of neighbouring nodes.

use nalgebra::SMatrix;

use super::graph::{ABSENT, Graph, places};
use super::ordering;
use crate::heap::heap;

/// Which blocks exist, with the nodes in the order of elimination. Nodes that are held have none.
#[derive(Clone)]
pub struct Pattern {
    /// The free nodes, in the order of elimination.
    pub order: Vec<u32>,
    /// Each node's place in `order`.
    pub(super) places: Vec<u32>,
    /// For each place, the places up to itself that it is joined to.
    upper: Graph,
}

heap!(Pattern: order, places, upper);

impl Pattern {
    /// `neighbours` is symmetric, and lists each free node among its own neighbours.
    ///
    /// `known` is an [order](Self::order) from before, which is used if it is of the same nodes.
    pub fn new(neighbours: &Graph, free_nodes: &[u32], known: Option<&[u32]>) -> Self {
        let is_of_free_nodes = |order: &&[u32]| {
            let mut nodes = order.to_vec();
            nodes.sort_unstable();
            nodes == free_nodes
        };
        let order = match known.filter(is_of_free_nodes) {
            Some(order) => order.to_vec(),
            None if free_nodes.is_empty() => Vec::new(),
            None => {
                let order = ordering::fill_reducing(&neighbours.renumbered(free_nodes));
                order.into_iter().map(|index| free_nodes[index as usize]).collect()
            }
        };
        let ordered = &neighbours.renumbered(&order);
        let upper = Graph::new(order.len(), || {
            (0..order.len() as u32).flat_map(|column| {
                ordered
                    .list(column as usize)
                    .iter()
                    .take_while(move |&&row| row <= column)
                    .map(move |&row| (column, row))
            })
        });
        Self { places: places(&order, neighbours.len()), order, upper }
    }

    /// Calls `visit(block, row in block, column in block, row)` on each scalar of the upper triangle, in
    /// compressed-column order, and returns where each column starts.
    pub(super) fn for_each_scalar<const D: usize>(
        &self,
        mut visit: impl FnMut(usize, usize, usize, usize),
    ) -> Vec<usize> {
        let (mut offsets, mut count) = (vec![0], 0);
        for (place, j) in (0..self.order.len()).flat_map(|place| (0..D).map(move |j| (place, j))) {
            for (&other, block) in self.upper.list(place).iter().zip(self.upper.offsets[place]..) {
                for i in 0..if other as usize == place { j + 1 } else { D } {
                    visit(block, i, j, D * other as usize + i);
                    count += 1;
                }
            }
            offsets.push(count);
        }
        offsets
    }
}

pub struct BlockMatrix<'a, const D: usize> {
    pattern: &'a Pattern,
    blocks: Vec<SMatrix<f64, D, D>>,
}

impl<'a, const D: usize> BlockMatrix<'a, D> {
    pub(super) fn zeros(pattern: &'a Pattern) -> Self {
        Self { pattern, blocks: vec![SMatrix::zeros(); pattern.upper.entries.len()] }
    }

    /// Adds to the block of two nodes. Both `(i, j)` and `(j, i)` must be offered; `block` is called for one.
    #[inline]
    pub fn add(&mut self, i: u32, j: u32, block: impl FnOnce() -> SMatrix<f64, D, D>) {
        let Pattern { places, upper, .. } = self.pattern;
        let (row, column) = (places[i as usize], places[j as usize]);
        if row <= column && column != ABSENT {
            let within = upper.list(column as usize).binary_search(&row).expect("the nodes are neighbours");
            self.blocks[upper.offsets[column as usize] + within] += block();
        }
    }

    /// The upper triangle's values, in compressed-column order.
    pub(super) fn into_values(self) -> Vec<f64> {
        let mut values = Vec::new();
        self.pattern.for_each_scalar::<D>(|block, i, j, _| values.push(self.blocks[block][(i, j)]));
        values
    }
}
