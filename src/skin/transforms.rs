//! Each node's affine transform, from the positions that a frame shows.

use fearless_simd::f32x4;
use fearless_simd::prelude::*;

use nalgebra::{Matrix3, UnitQuaternion, Vector3, Vector4};

use super::Skin;
use crate::element::{RestElement, RestElements};
use crate::heap::heap;
use crate::math::geometry::area_vector;
use crate::math::{Field, Frame, Pack, Vector, vectorize};
use crate::mesh::VolumeMesh;

/// The three columns of `Fᵢ/2` and then `xᵢ − Fᵢ Xᵢ/2`, each padded to four numbers.
type Transform = [Pack; 2];

/// The elements around the nodes that the skin uses.
pub(super) struct Sampler {
    tets: Vec<Cell<4>>,
    hexes: Vec<Cell<8>>,
    /// These have their normal or their direction at rest, for the part of `F` that their nodes do not give.
    triangles: Vec<(Cell<3>, Vector3<f32>)>,
    segments: Vec<([u32; 2], Vector3<f32>)>,
    /// For each node, a half over the sum of its elements' weights, or zero if it has none. A thin body takes all of
    /// `F`, as its nodes say nothing of the directions off it.
    scales: Vec<f32>,
}

heap!(Sampler: tets, hexes, triangles, segments, scales);

struct Cell<const N: usize> {
    nodes: [u32; N],
    /// The shape gradients, times the element's weight in the mean.
    gradients: [[f32; 3]; N],
}

impl Sampler {
    pub fn new(mesh: &VolumeMesh, elements: &RestElements, skinned: &[[u32; 8]]) -> Self {
        let (mut used, mut totals) = (vec![false; elements.node_count], vec![0.0; elements.node_count]);
        skinned.as_flattened().iter().for_each(|&node| used[node as usize] = true);
        let (tets, hexes) =
            (cells(&elements.tets, &used, &mut totals), cells(&elements.hexes, &used, &mut totals));
        let segment = |nodes: &[u32; 2]| {
            let [from, to] = mesh.corners(nodes);
            Some((*nodes, (to - from).try_normalize(0.0)?.cast()))
        };
        let triangle = |nodes: &[u32; 3]| {
            let corners @ [a, b, c] = mesh.corners(nodes);
            let normal = area_vector(&corners).try_normalize(0.0)?;
            let gradients = [c - b, a - c, b - a]
                .map(|edge| (normal.cross(&edge) / area_vector(&corners).norm()).cast().into());
            Some((Cell { nodes: *nodes, gradients }, normal.cast()))
        };
        let (triangles, segments): (Vec<_>, Vec<_>) = (
            mesh.triangles().iter().filter_map(triangle).collect(),
            mesh.segments().iter().filter_map(segment).collect(),
        );
        let corners = triangles
            .iter()
            .flat_map(|(cell, _)| cell.nodes)
            .chain(segments.iter().flat_map(|&(nodes, _)| nodes));
        corners.for_each(|node| totals[node as usize] += 0.5);
        Self {
            tets,
            hexes,
            triangles,
            segments,
            scales: totals
                .into_iter()
                .map(|total| if total > 0.0 { (0.5 / total) as f32 } else { 0.0 })
                .collect(),
        }
    }
}

impl Sampler {
    /// Adds the part of `F` across each triangle, and all of it for each segment. A rope has no twist of its own, so
    /// each segment takes that of the one before it.
    fn add_turns(&self, nodes: &mut [[[f32; 4]; 4]]) {
        let position = |nodes: &[[[f32; 4]; 4]], node: u32| Vector4::from(nodes[node as usize][3]).xyz();
        let add = |nodes: &mut [[[f32; 4]; 4]], corners: &[u32], part: Matrix3<f32>| {
            for (&node, axis) in corners.iter().flat_map(|node| (0..3).map(move |axis| (node, axis))) {
                let sum = &mut nodes[node as usize][axis];
                *sum = (Vector4::from(*sum) + part.column(axis).push(0.0)).into();
            }
        };
        for (cell, at_rest) in &self.triangles {
            let [a, b, c] = cell.nodes.map(|node| position(nodes, node));
            add(
                nodes,
                &cell.nodes,
                (b - a).cross(&(c - a)).try_normalize(0.0).unwrap_or_default() * at_rest.transpose(),
            );
        }
        let mut turn = UnitQuaternion::identity();
        for (ends, at_rest) in &self.segments {
            let way = position(nodes, ends[1]) - position(nodes, ends[0]);
            turn = UnitQuaternion::rotation_between(&(turn * at_rest), &way).unwrap_or_default() * turn;
            turn.renormalize_fast();
            add(nodes, ends, turn.to_rotation_matrix().into_inner());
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
        sampler.add_turns(nodes);
        vectorize!(simd => {
            for (triangle, _) in &sampler.triangles {
                triangle.add_gradient(simd, nodes);
            }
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
            *column = (turn * Vector4::from(*column)).into();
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

    /// Those of a piece, whose node `n` was this one's `sources[n]`, and whose centre is `shift` further along.
    pub fn of_piece(&self, sources: &[u32], shift: Vector) -> Self {
        let mut own = Self {
            origin: self.origin,
            nodes: sources.iter().map(|&node| self.nodes[node as usize]).collect(),
        };
        own.change_centre(shift);
        own
    }

    /// The rows of a node's transform from the mesh's coordinates to positions about `origin`.
    pub fn rows(&self, node: usize, centre: Vector, origin: Vector) -> [[f32; 4]; 3] {
        let columns: &[[f32; 4]; 4] = bytemuck::cast_ref(&self.nodes[node]);
        std::array::from_fn(|row| {
            let [x, y, z, shift] = columns.map(|column| column[row]);
            let at_centre = Vector::from([x, y, z].map(f64::from)).dot(&centre);
            [x, y, z, (f64::from(shift) - at_centre + self.origin[row] - origin[row]) as f32]
        })
    }
}
