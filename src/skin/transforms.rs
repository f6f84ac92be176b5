//! Each node's affine transform, from the positions that a frame shows.

use fearless_simd::f32x4;
use fearless_simd::prelude::*;

use super::Skin;
use crate::element::{RestElement, RestElements};
use crate::heap::heap;
use crate::math::{Field, Frame, Pack, Vector, vectorize};

/// The three columns of `Fᵢ/2` and then `xᵢ − Fᵢ Xᵢ/2`, each padded to four numbers.
type Transform = [Pack; 2];

/// The elements around the nodes that the skin uses.
pub(super) struct Sampler {
    tets: Vec<Cell<4>>,
    hexes: Vec<Cell<8>>,
    /// For each node, a half over the sum of its elements' weights, or zero if it has none.
    scales: Vec<f32>,
}

heap!(Sampler: tets, hexes, scales);

struct Cell<const N: usize> {
    nodes: [u32; N],
    /// The shape gradients, times the element's weight in the mean.
    gradients: [[f32; 3]; N],
}

impl Sampler {
    pub fn new(elements: &RestElements, skinned: &[[u32; 8]]) -> Self {
        let (mut used, mut totals) = (vec![false; elements.node_count], vec![0.0; elements.node_count]);
        skinned.as_flattened().iter().for_each(|&node| used[node as usize] = true);
        let (tets, hexes) =
            (cells(&elements.tets, &used, &mut totals), cells(&elements.hexes, &used, &mut totals));
        Self {
            tets,
            hexes,
            scales: totals
                .into_iter()
                .map(|total| if total > 0.0 { (0.5 / total) as f32 } else { 0.0 })
                .collect(),
        }
    }
}

fn cells<const N: usize>(elements: &[RestElement<N>], used: &[bool], totals: &mut [f64]) -> Vec<Cell<N>> {
    let needed = elements.iter().filter(|element| element.nodes.iter().any(|&node| used[node as usize]));
    let cell = |element: &RestElement<N>| {
        // By mass, so that a cell which is nearly empty, and so easily crushed, says little.
        let weight = element.volume * element.stuff.density;
        element.nodes.iter().for_each(|&node| totals[node as usize] += weight);
        Cell {
            nodes: element.nodes,
            gradients: element.gradients.map(|gradient| (gradient * weight).cast().into()),
        }
    };
    needed.map(cell).collect()
}

impl<const N: usize> Cell<N> {
    /// Adds the weighted `F` to the first three columns of each corner, from the positions in the fourth.
    #[inline(always)]
    fn add_gradient<S: Simd>(&self, simd: S, nodes: &mut [[[f32; 4]; 4]]) {
        let (first, mut columns) =
            (f32x4::load_array(simd, nodes[self.nodes[0] as usize][3]), [f32x4::splat(simd, 0.0); 3]);
        for (&node, gradient) in self.nodes.iter().zip(&self.gradients).skip(1) {
            let edge = f32x4::load_array(simd, nodes[node as usize][3]) - first;
            for axis in 0..3 {
                columns[axis] = edge.mul_add(gradient[axis], columns[axis]);
            }
        }
        for &node in &self.nodes {
            for (sum, &column) in nodes[node as usize].iter_mut().zip(&columns) {
                (f32x4::load_array_ref(simd, sum) + column).store_array(sum);
            }
        }
    }
}

/// What takes a rest position about the asset's centre to a position about `origin`, in world axes.
#[derive(Clone)]
pub struct NodeTransforms {
    pub(super) origin: Vector,
    pub(super) nodes: Vec<Transform>,
}

heap!(NodeTransforms: nodes);

impl NodeTransforms {
    pub fn new(node_count: usize) -> Self {
        Self { origin: Vector::zeros(), nodes: vec![Transform::default(); node_count] }
    }

    /// `origin` is any point near the body.
    pub fn update(
        &mut self,
        skin: &Skin,
        rest: &Field,
        origin: Vector,
        positions: impl Iterator<Item = [f64; 3]>,
    ) {
        self.origin = origin;
        let (nodes, sampler): (&mut [[[f32; 4]; 4]], _) =
            (bytemuck::cast_slice_mut(&mut self.nodes), &skin.sampler);
        for (node, [x, y, z]) in nodes.iter_mut().zip(positions) {
            *node = [
                [0.0; 4],
                [0.0; 4],
                [0.0; 4],
                [x - origin.x, y - origin.y, z - origin.z, 0.0].map(|it| it as f32),
            ];
        }
        vectorize!(simd => {
            for tet in &sampler.tets {
                tet.add_gradient(simd, nodes);
            }
            for hex in &sampler.hexes {
                hex.add_gradient(simd, nodes);
            }
            for ((node, &scale), rest) in nodes.iter_mut().zip(&sampler.scales).zip(rest.nodes()) {
                let mut shift = f32x4::load_array(simd, node[3]);
                for axis in 0..3 {
                    let column = f32x4::load_array(simd, node[axis]) * scale;
                    column.store_array(&mut node[axis]);
                    shift = column.mul_add(-rest[axis], shift);
                }
                shift.store_array(&mut node[3]);
            }
        });
    }

    pub fn carry(&mut self, by: Frame) {
        self.origin = by.to_world(self.origin);
        let turn = by.matrix().cast::<f32>().to_homogeneous();
        for column in bytemuck::cast_slice_mut::<_, [f32; 4]>(&mut self.nodes) {
            *column = (turn * nalgebra::Vector4::from(*column)).into();
        }
    }

    /// Keeps what they show, for an asset whose centre is `shift` further along.
    pub fn change_centre(&mut self, shift: Vector) {
        for [x, y, z, offset] in bytemuck::cast_slice_mut::<_, [[f32; 4]; 4]>(&mut self.nodes) {
            for row in 0..3 {
                offset[row] += Vector::from([x[row], y[row], z[row]].map(f64::from)).dot(&shift) as f32;
            }
        }
    }

    /// The rows of each node's transform from the mesh's coordinates to positions about `origin`.
    pub fn rows(&self, centre: Vector, origin: Vector) -> impl ExactSizeIterator<Item = [[f32; 4]; 3]> {
        bytemuck::cast_slice::<_, [[f32; 4]; 4]>(&self.nodes).iter().map(move |columns| {
            std::array::from_fn(|row| {
                let [x, y, z, shift] = columns.map(|column| column[row]);
                let at_centre = Vector::from([x, y, z].map(f64::from)).dot(&centre);
                [x, y, z, (f64::from(shift) - at_centre + self.origin[row] - origin[row]) as f32]
            })
        })
    }
}
