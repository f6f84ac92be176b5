//! One f32 vector per node, laid out both for gathering single nodes and for sweeping all of them.

use bytemuck::{Pod, Zeroable};
use fearless_simd::prelude::*;

use super::lanes::{lanes_to_rows, rows_to_lanes};
use super::{LANES, Pack, Vec3, Vector, splat, sum, vectorize};
use crate::heap::heap;

/// Eight nodes, each `[x, y, z, 0]`.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct Block(pub [[f32; 4]; LANES]);

impl Block {
    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> Vec3<S> {
        let [x, y, z, _] = rows_to_lanes(simd, self.0.each_ref());
        Vec3::new(x, y, z)
    }

    #[inline(always)]
    pub fn store<S: Simd>(&mut self, vectors: Vec3<S>) {
        let rows = lanes_to_rows([vectors.x, vectors.y, vectors.z, splat(vectors.x.simd, 0.0)]);
        for (row, place) in rows.iter().zip(&mut self.0) {
            row.store_array(place);
        }
    }
}

/// A vector per node, padded to whole blocks with nodes that have no mass.
#[derive(Clone, Debug, Default)]
pub struct Field {
    pub blocks: Vec<Block>,
}

heap!(Field: blocks);

impl Field {
    pub fn zeros(node_count: usize) -> Self {
        Self { blocks: vec![Block::default(); node_count.div_ceil(LANES)] }
    }

    pub fn from_fn(node_count: usize, mut value: impl FnMut(usize) -> Vector) -> Self {
        let mut field = Self::zeros(node_count);
        (0..node_count).for_each(|node| field.set(node, value(node)));
        field
    }

    /// Changes the length and leaves the values unspecified. It allocates only past the longest so far.
    pub fn resize(&mut self, node_count: usize) {
        self.blocks.resize(node_count.div_ceil(LANES), Block::default());
    }

    #[inline(always)]
    pub fn nodes(&self) -> &[[f32; 4]] {
        bytemuck::cast_slice(&self.blocks)
    }

    #[inline(always)]
    pub fn nodes_mut(&mut self) -> &mut [[f32; 4]] {
        bytemuck::cast_slice_mut(&mut self.blocks)
    }

    #[inline]
    pub fn get(&self, node: usize) -> Vector {
        let [x, y, z, _] = self.nodes()[node];
        Vector::new(x.into(), y.into(), z.into())
    }

    #[inline]
    pub fn set(&mut self, node: usize, value: Vector) {
        self.nodes_mut()[node] = [value.x as f32, value.y as f32, value.z as f32, 0.0];
    }

    #[inline]
    pub fn add(&mut self, node: usize, value: Vector) {
        self.set(node, self.get(node) + value);
    }

    pub fn clear(&mut self) {
        self.blocks.fill(Block::default());
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.blocks.copy_from_slice(&other.blocks);
    }

    pub fn dot(&self, other: &Self) -> f64 {
        let (left, right) = (self.quads(), other.quads());
        vectorize!(simd => {
            let mut sums = [splat(simd, 0.0); 4];
            for (left, right) in left.iter().zip(right) {
                for part in 0..4 {
                    sums[part] = left[part].load(simd).mul_add(right[part].load(simd), sums[part]);
                }
            }
            sum((sums[0] + sums[1]) + (sums[2] + sums[3]))
        })
    }

    /// `self ← keep · self + factor · other`.
    pub fn blend(&mut self, keep: f64, factor: f64, other: &Self) {
        let own: &mut [Pack] = bytemuck::cast_slice_mut(&mut self.blocks);
        let other = other.quads().as_flattened();
        vectorize!(simd => {
            for (own, other) in own.iter_mut().zip(other) {
                own.store(other.load(simd).mul_add(factor as f32, own.load(simd) * keep as f32));
            }
        });
    }

    /// `self ← self + factor · other`.
    pub fn add_scaled(&mut self, factor: f64, other: &Self) {
        self.blend(1.0, factor, other);
    }

    pub fn scale(&mut self, factor: f64) {
        let own: &mut [Pack] = bytemuck::cast_slice_mut(&mut self.blocks);
        vectorize!(simd => {
            for own in own {
                own.store(own.load(simd) * factor as f32);
            }
        });
    }

    /// Adds the same vector to every node.
    pub fn shift(&mut self, by: Vector) {
        let by = [by.x as f32, by.y as f32, by.z as f32, 0.0];
        for node in self.nodes_mut() {
            *node = std::array::from_fn(|axis| node[axis] + by[axis]);
        }
    }

    fn quads(&self) -> &[[Pack; 4]] {
        bytemuck::cast_slice(&self.blocks)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::on_every_instruction_set;

    #[test]
    fn each_node_of_a_block_lands_in_its_own_lane() {
        let field = Field::from_fn(LANES, |node| Vector::new(0.0, 10.0, 20.0).add_scalar(node as f64));
        on_every_instruction_set(|| {
            let mut copy = Block::default();
            let y = vectorize!(simd => {
                let lanes = field.blocks[0].load(simd);
                copy.store(lanes);
                lanes.y.to_array()
            });
            assert_eq!(y, [10.0, 11.0, 12.0, 13.0, 14.0, 15.0, 16.0, 17.0]);
            assert_eq!(copy.0, field.blocks[0].0);
        });
    }
}
