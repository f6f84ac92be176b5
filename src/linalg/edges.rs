//! A symmetric block-sparse matrix whose rows sum to zero, as those of a stiffness do.
//!
//! It keeps one block for each two neighbours, and multiplies their difference. So a translation has no force,
//! however the blocks are rounded.

use fearless_simd::prelude::*;
use fearless_simd::u32x8;

use super::{BlockMatrix, Graph};
use crate::heap::heap;
use crate::math::{Field, LANES, Mat3, Matrix, Vec3, vectorize};

/// Which blocks exist.
pub struct Edges {
    /// The lower and the higher node of eight edges. Spare lanes join node 0 to itself.
    ends: Vec<[[u32; LANES]; 2]>,
    /// For each of the pairs that it was made from, their edges.
    slots: Vec<[u32; LANES]>,
}

heap!(Edges: ends, slots);

impl Edges {
    /// `pairs` gives eight pairs of nodes at a time, the same on each call.
    pub fn new<'a, I: Iterator<Item = [&'a [u32; LANES]; 2]>>(
        node_count: usize,
        pairs: impl Fn() -> I,
    ) -> Self {
        let ordered = |[a, b]: [&[u32; LANES]; 2]| -> [_; LANES] {
            std::array::from_fn(|lane| (a[lane].min(b[lane]), a[lane].max(b[lane])))
        };
        let graph = Graph::new(node_count, || pairs().flat_map(ordered));
        let mut ends = vec![[[0; LANES]; 2]; graph.entries.len().div_ceil(LANES)];
        for low in 0..node_count {
            for (&high, edge) in graph.list(low).iter().zip(graph.offsets[low]..) {
                (ends[edge / LANES][0][edge % LANES], ends[edge / LANES][1][edge % LANES]) =
                    (low as u32, high);
            }
        }
        let slot = |(low, high): (u32, u32)| {
            (graph.offsets[low as usize] + graph.list(low as usize).partition_point(|&other| other < high))
                as u32
        };
        Self { ends, slots: pairs().map(|pair| ordered(pair).map(slot)).collect() }
    }
}

/// The block in the row of each edge's lower node, by its columns.
#[derive(Default)]
pub struct EdgeMatrix([Field; 3]);

heap!(EdgeMatrix: 0);

impl EdgeMatrix {
    pub fn make_room(&mut self, edges: &Edges) {
        self.0.iter_mut().for_each(|column| column.resize(edges.ends.len() * LANES));
    }

    pub fn clear(&mut self) {
        self.0.iter_mut().for_each(Field::clear);
    }

    /// Adds the block in the rows of the first `nodes` and the columns of the second, which are the `pair`-th pairs.
    #[inline(always)]
    pub fn add<S: Simd>(&mut self, edges: &Edges, pair: usize, nodes: [&[u32; LANES]; 2], block: Mat3<S>) {
        let simd = block.x.x.simd;
        let is_in_order =
            u32x8::load_array_ref(simd, nodes[0]).simd_le(u32x8::load_array_ref(simd, nodes[1]));
        let block = Mat3::select(is_in_order, block, block.transpose());
        block.x.scatter_add(self.0[0].nodes_mut(), &edges.slots[pair]);
        block.y.scatter_add(self.0[1].nodes_mut(), &edges.slots[pair]);
        block.z.scatter_add(self.0[2].nodes_mut(), &edges.slots[pair]);
    }

    /// `product ← product + self · field`.
    pub fn multiply(&self, edges: &Edges, field: &Field, product: &mut Field) {
        let (field, product, [x, y, z]) = (field.nodes(), product.nodes_mut(), &self.0);
        vectorize!(simd => {
            for (index, [low, high]) in edges.ends.iter().enumerate() {
                let block = Mat3::new(x.blocks[index].load(simd), y.blocks[index].load(simd), z.blocks[index].load(simd));
                let way = Vec3::gather(simd, field, high) - Vec3::gather(simd, field, low);
                (block * way).scatter_add(product, low);
                (block.transpose() * -way).scatter_add(product, high);
            }
        });
    }

    pub fn add_to(&self, edges: &Edges, matrix: &mut BlockMatrix<'_, 3>) {
        for edge in 0..edges.ends.len() * LANES {
            let [low, high] = edges.ends[edge / LANES].map(|nodes| nodes[edge % LANES]);
            if low != high {
                let block = Matrix::from_columns(&self.0.each_ref().map(|column| column.get(edge)));
                matrix.add(low, high, || block);
                matrix.add(high, low, || block.transpose());
                matrix.add(low, low, || -block.symmetric_part());
                matrix.add(high, high, || -block.symmetric_part());
            }
        }
    }
}
