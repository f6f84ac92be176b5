//! One rotation per node, for warping the stiffness: the mean of the rotations of the elements around it.

use fearless_simd::prelude::*;

use super::{Elements, RestElements, Rotations};
use crate::heap::heap;
use crate::linalg::Graph;
use crate::math::{Block, Field, LANES, Pack, Quat, Vec3, splat, vectorize};

/// The elements around each node, eight nodes at a time.
pub struct Incidence {
    /// For each block of nodes, how many rows of `elements` are its own.
    counts: Vec<u32>,
    /// Lanes of [`Rotations`]. A node with fewer elements than its block has rows names the lane past the end.
    elements: Vec<[u32; LANES]>,
}

heap!(Incidence: counts, elements);

impl Incidence {
    pub fn new(rest: &RestElements) -> Self {
        let first_hex = rest.tets.len().next_multiple_of(LANES) as u32;
        let thin_count = rest.thin.as_ref().map_or(0, |thin| thin.membranes.len() + thin.links.len());
        let none = first_hex + (rest.hex_points().len() + thin_count).next_multiple_of(LANES) as u32;
        let corners = || {
            let tets = rest
                .tets
                .iter()
                .zip(0..)
                .flat_map(|(tet, lane)| tet.nodes.map(|node| (node, lane, tet.is_sliver)));
            let thin =
                rest.thin.iter().flat_map(|thin| thin.corners()).map(|(node, lane)| (node, lane, false));
            tets.chain(thin).chain(
                rest.hex_points()
                    .iter()
                    .zip(first_hex..)
                    .flat_map(|(hex, lane)| hex.nodes.map(|node| (node, lane, hex.is_sliver))),
            )
        };
        // The least motion can flip a sliver, so its rotation counts only at a node that has no other.
        let mut has_sound = vec![false; rest.node_count];
        corners().for_each(|(node, _, is_sliver)| has_sound[node as usize] |= !is_sliver);
        let around = Graph::new(rest.node_count.next_multiple_of(LANES), || {
            corners()
                .filter(|&(node, _, is_sliver)| !(is_sliver && has_sound[node as usize]))
                .map(|(node, lane, _)| (node, lane))
        });
        let mut incidence = Self { counts: Vec::new(), elements: Vec::new() };
        for first in (0..around.len()).step_by(LANES) {
            let lists: [&[u32]; LANES] = std::array::from_fn(|lane| around.list(first + lane));
            let count = lists.iter().map(|list| list.len()).max().unwrap_or(0);
            incidence.counts.push(count as u32);
            incidence
                .elements
                .extend((0..count).map(|row| lists.map(|list| list.get(row).copied().unwrap_or(none))));
        }
        incidence
    }
}

#[derive(Default)]
pub struct NodeRotations {
    /// The elements' rotations as rows, and then a block of zeros.
    element_rows: Vec<Block>,
    nodes: Vec<[Pack; 4]>,
}

heap!(NodeRotations: element_rows, nodes);

impl NodeRotations {
    pub fn make_room(&mut self, elements: &Elements, incidence: &Incidence) {
        self.element_rows.resize(elements.batch_count() + 1, Block::default());
        self.nodes.resize(incidence.counts.len(), Default::default());
    }

    pub fn update(&mut self, incidence: &Incidence, rotations: &Rotations) {
        self.element_rows[rotations.0.len()] = Block::default();
        vectorize!(simd => {
            for (batch, rows) in rotations.0.iter().zip(&mut self.element_rows) {
                Quat::load(simd, batch).store_rows(rows);
            }
            let (rows, mut later) = (bytemuck::cast_slice(&self.element_rows), &incidence.elements[..]);
            for (mean, &count) in self.nodes.iter_mut().zip(&incidence.counts) {
                let around;
                (around, later) = later.split_at(count as usize);
                // The small start gives a node with no element a rotation.
                let mut sum = Quat { v: Vec3::zero(simd), w: splat(simd, 1e-12) };
                for elements in around {
                    let next = Quat::gather(simd, rows, elements);
                    let sign = splat(simd, 1.0).copysign(next.dot(sum));
                    sum = Quat { v: next.v.mul_add(sign, sum.v), w: next.w.mul_add(sign, sum.w) };
                }
                sum.normalized().store(mean);
            }
        });
    }

    /// Turns each node's vector by its rotation, or back.
    pub fn rotate<const BACK: bool>(&self, field: &mut Field) {
        vectorize!(simd => {
            for (block, rotation) in field.blocks.iter_mut().zip(&self.nodes) {
                let rotation = if BACK { Quat::load(simd, rotation).conjugate() } else { Quat::load(simd, rotation) };
                block.store(rotation.rotate(block.load(simd)));
            }
        });
    }
}
