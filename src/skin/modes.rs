//! The skin of a reduced body, straight from its coordinates.
//!
//! A vertex and the two directions along the skin there are linear in the nodes, and so in `q`. The normal is their
//! cross product. That is what [blending](super::blend) the nodes' transforms would give.

use fearless_simd::prelude::*;

use super::blend::{Output, blend, direction};
use super::{Bounds, NodeTransforms, Skin, SkinLayout};
use crate::error::Result;
use crate::heap::heap;
use crate::math::{Field, Frame, LANES, Mat3, Pack, Vec3, Vector, splat, vectorize};

type Vectors = [Pack; 3];

/// Each list has, for each batch of vertices, its value at rest and then in each mode.
pub struct SkinModes {
    mode_count: usize,
    positions: Vec<Vectors>,
    tangents: Vec<Vectors>,
    bitangents: Vec<Vectors>,
}

heap!(SkinModes: positions, tangents, bitangents);

impl SkinModes {
    /// `rest` is that of the nodes, and `shape` gives a node's displacement in a mode.
    pub fn new(
        skin: &Skin,
        (rest, node_count): (&Field, usize),
        mode_count: usize,
        shape: impl Fn(usize, usize) -> Vector,
    ) -> Self {
        let (width, normals) = (mode_count + 1, skin.surface.normals());
        let [mut positions, mut tangents, mut bitangents] =
            [(); 3].map(|()| vec![Vectors::default(); skin.batches.len() * width]);
        for slot in 0..skin.batches.len() * LANES {
            let (vertex, at) = (slot.min(skin.vertex_count() - 1), slot / LANES * width);
            let normal = Vector::from(normals[vertex].map(f64::from));
            let given = Vector::from_fn(|axis, _| skin.surface.tangents()[vertex][axis].into());
            let across = normal.cross(&given).try_normalize(1e-6);
            let bitangent = across
                .or_else(|| normal.cross(&Vector::ith(normal.iamin(), 1.0)).try_normalize(0.0))
                .unwrap_or_default();
            Pack::set_lane(&mut tangents[at], slot % LANES, bitangent.cross(&normal).as_slice());
            Pack::set_lane(&mut bitangents[at], slot % LANES, bitangent.as_slice());
            positions[at] = skin.batches[slot / LANES].position;
        }
        let mut transforms = NodeTransforms::new(node_count);
        for mode in 0..mode_count {
            transforms.update(
                skin,
                rest,
                Vector::zeros(),
                (0..node_count).map(|node| shape(node, mode).into()),
            );
            vectorize!(simd => {
                for (index, batch) in skin.batches.iter().enumerate() {
                    let ((half, offset), at) = (blend(simd, &transforms, &skin.cells, batch), index * width);
                    half.mul_add(Vec3::load(simd, &batch.position), offset).store(&mut positions[at + 1 + mode]);
                    for list in [&mut tangents, &mut bitangents] {
                        (half * Vec3::load(simd, &list[at]) * splat(simd, 2.0)).store(&mut list[at + 1 + mode]);
                    }
                }
            });
        }
        Self { mode_count, positions, tangents, bitangents }
    }

    /// A vertex's position, tangent and bitangent: at rest and about the body's centre for `entry` 0, and then in each mode.
    pub fn get(&self, vertex: usize, entry: usize) -> [[f32; 3]; 3] {
        let at = vertex / LANES * (self.mode_count + 1) + entry;
        [&self.positions, &self.tangents, &self.bitangents]
            .map(|list| list[at].map(|pack| pack.0[vertex % LANES]))
    }

    /// As [`Skin::write`], from the frame and the coordinates now and in the frame before.
    pub fn write(
        &self,
        skin: &Skin,
        [now, before]: [(Frame, &[f32]); 2],
        layout: &SkinLayout,
        buffer: &mut [u8],
    ) -> Result<Bounds> {
        layout.check(skin.vertex_count(), buffer.len())?;
        let origin = Vector::from(layout.origin);
        let (low, high) = vectorize!(simd => {
            let (turn, shift) = (Mat3::splat(simd, &now.0.matrix()), Vec3::splat(simd, &(now.0.origin - origin)));
            let (last_turn, last_shift) = (Mat3::splat(simd, &before.0.matrix()), Vec3::splat(simd, &(before.0.origin - origin)));
            let mut low = Vec3::splat(simd, &Vector::repeat(f64::INFINITY));
            let mut high = -low;
            for index in 0..skin.batches.len() {
                let (mut output, at) = (Output::new(buffer, layout, index, skin.vertex_count()), index * (self.mode_count + 1));
                let position = turn * combine(simd, &self.positions[at..], now.1);
                (low, high) = (low.min(position), high.max(position));
                if let Some(offset) = layout.position {
                    output.put(offset, position + shift);
                }
                if let Some(offset) = layout.previous_position {
                    output.put(offset, last_turn.mul_add(combine(simd, &self.positions[at..], before.1), last_shift));
                }
                if layout.normal.is_none() && layout.tangent.is_none() {
                    continue;
                }
                let tangent = combine(simd, &self.tangents[at..], now.1);
                if let Some(offset) = layout.tangent {
                    output.put(offset, turn * direction(tangent, Vec3::load(simd, &self.tangents[at])));
                }
                if let Some(offset) = layout.normal {
                    let normal = tangent.cross(combine(simd, &self.bitangents[at..], now.1));
                    output.put(offset, turn * direction(normal, Vec3::load(simd, &skin.batches[index].normal)));
                }
            }
            (low.least(), -(-high).least())
        });
        skin.write_handedness(layout, buffer);
        Ok(Bounds { min: (now.0.origin + low).into(), max: (now.0.origin + high).into() })
    }
}

#[inline(always)]
fn combine<S: Simd>(simd: S, values: &[Vectors], q: &[f32]) -> Vec3<S> {
    let mut total = Vec3::load(simd, &values[0]);
    for (value, &amount) in values[1..].iter().zip(q) {
        total = Vec3::load(simd, value).mul_add(splat(simd, amount), total);
    }
    total
}
