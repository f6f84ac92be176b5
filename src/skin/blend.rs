//! The skin's vertices, written in their own order into the host's buffer.

use fearless_simd::prelude::*;

use super::{NodeTransforms, Skin, VertexBatch};
use crate::error::{Error, Result, check_vector};
use crate::limits::MAX_COORDINATE;
use crate::math::{Block, LANES, Mat3, Pack, Vec3, Vector, pick, splat, vectorize};

/// Where a vertex buffer keeps what: byte offsets within a vertex, of attributes in `f32`.
///
/// An attribute that is `None` is not computed. Attributes in separate buffers take one call each.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SkinLayout {
    /// Bytes from one vertex to the next. Default: 12.
    pub stride: usize,
    /// Three numbers, in m. Default: at 0.
    pub position: Option<usize>,
    /// Three numbers, of length one.
    pub normal: Option<usize>,
    /// Three numbers of length one, and the sign of the bitangent.
    pub tangent: Option<usize>,
    /// Three numbers: the position one `step` or `advance` ago, for motion vectors.
    pub previous_position: Option<usize>,
    /// Is subtracted from positions, so that f32 serves far from the world's origin. In m.
    pub origin: [f64; 3],
}

impl Default for SkinLayout {
    fn default() -> Self {
        Self {
            stride: 12,
            position: Some(0),
            normal: None,
            tangent: None,
            previous_position: None,
            origin: [0.0; 3],
        }
    }
}

impl SkinLayout {
    pub(super) fn check(&self, vertex_count: usize, buffer_length: usize) -> Result<()> {
        check_vector("origin", self.origin, MAX_COORDINATE)?;
        let names = ["position", "normal", "tangent", "previous_position"];
        let places =
            [(self.position, 12), (self.normal, 12), (self.tangent, 16), (self.previous_position, 12)];
        let spans = || {
            names
                .into_iter()
                .zip(places)
                .filter_map(|(name, (start, size))| Some((name, start?, start?.saturating_add(size))))
        };
        for (index, (name, start, end)) in spans().enumerate() {
            if end > self.stride {
                return Err(Error::invalid(
                    name,
                    format_args!("ends at byte {end}, past the stride of {}", self.stride),
                ));
            } else if let Some((other, ..)) =
                spans().take(index).find(|&(_, from, to)| from < end && start < to)
            {
                return Err(Error::invalid(name, format_args!("at byte {start} overlaps {other}")));
            }
        }
        let needed =
            spans().map(|(.., end)| (vertex_count - 1).saturating_mul(self.stride).saturating_add(end)).max();
        match needed.filter(|&needed| needed > buffer_length) {
            None => Ok(()),
            Some(needed) => Err(Error::invalid(
                "buffer",
                format_args!("has {buffer_length} bytes, and {vertex_count} vertices need {needed}"),
            )),
        }
    }
}

/// A box along the world's axes, in m.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// The least of each coordinate.
    pub min: [f64; 3],
    /// The greatest of each coordinate.
    pub max: [f64; 3],
}

impl Skin {
    pub fn write(
        &self,
        [now, before]: &[NodeTransforms; 2],
        layout: &SkinLayout,
        buffer: &mut [u8],
    ) -> Result<Bounds> {
        layout.check(self.vertex_count(), buffer.len())?;
        let (low, high) = vectorize!(simd => self.write_batches(simd, now, before, layout, buffer));
        self.write_handedness(layout, buffer);
        Ok(Bounds { min: (now.origin + low).into(), max: (now.origin + high).into() })
    }

    pub(super) fn write_handedness(&self, layout: &SkinLayout, buffer: &mut [u8]) {
        if let Some(offset) = layout.tangent {
            for (vertex, tangent) in self.surface.tangents().iter().enumerate() {
                buffer[vertex * layout.stride + offset + 12..][..4]
                    .copy_from_slice(&tangent[3].to_ne_bytes());
            }
        }
    }

    #[inline(always)]
    fn write_batches<S: Simd>(
        &self,
        simd: S,
        now: &NodeTransforms,
        before: &NodeTransforms,
        layout: &SkinLayout,
        buffer: &mut [u8],
    ) -> (Vector, Vector) {
        let origin = Vector::from(layout.origin);
        let (shift, last_shift) =
            (Vec3::splat(simd, &(now.origin - origin)), Vec3::splat(simd, &(before.origin - origin)));
        let mut low = Vec3::splat(simd, &Vector::repeat(f64::INFINITY));
        let mut high = -low;
        for (index, batch) in self.batches.iter().enumerate() {
            let mut output = Output::new(buffer, layout, index, self.vertex_count());
            let (rest, (linear, offset)) =
                (Vec3::load(simd, &batch.position), blend(simd, now, &self.cells, batch));
            let position = linear.mul_add(rest, offset);
            (low, high) = (low.min(position), high.max(position));
            if let Some(at) = layout.position {
                output.put(at, position + shift);
            }
            if let Some(at) = layout.normal {
                let normal = Vec3::load(simd, &batch.normal);
                output.put(at, direction(linear.cofactors() * normal, normal));
            }
            if let Some(at) = layout.tangent {
                let tangent = Vec3::load(simd, &self.tangents[index]);
                output.put(at, direction(linear * tangent, tangent));
            }
            if let Some(at) = layout.previous_position {
                let (linear, offset) = blend(simd, before, &self.cells, batch);
                output.put(at, linear.mul_add(rest, offset) + last_shift);
            }
        }
        (low.least(), -(-high).least())
    }
}

/// The weighted sum of the nodes' transforms for each vertex.
#[inline(always)]
pub(super) fn blend<S: Simd>(
    simd: S,
    transforms: &NodeTransforms,
    cells: &[[u32; 8]],
    batch: &VertexBatch,
) -> (Mat3<S>, Vec3<S>) {
    let mut blended = [[Pack::default(); 2]; LANES];
    for ((halves, &cell), weights) in blended.iter_mut().zip(&batch.cells).zip(&batch.weights) {
        let (nodes, mut sums) = (pick(simd, &transforms.nodes, &cells[cell as usize]), [splat(simd, 0.0); 2]);
        for corner in 0..8 {
            let ([first, second], weight) = (nodes[corner], splat(simd, weights[corner]));
            sums = [first.load(simd).mul_add(weight, sums[0]), second.load(simd).mul_add(weight, sums[1])];
        }
        halves[0].store(sums[0]);
        halves[1].store(sums[1]);
    }
    const FIRSTS: [u32; LANES] = [0, 4, 8, 12, 16, 20, 24, 28];
    let (rows, mut columns) = (bytemuck::cast_slice(&blended), [Vec3::zero(simd); 4]);
    for (index, column) in columns.iter_mut().enumerate() {
        *column = Vec3::gather(simd, &rows[index..], &FIRSTS);
    }
    (Mat3::new(columns[0], columns[1], columns[2]), columns[3])
}

/// `way` at length one. Where the body is crushed to nothing, it is the direction at rest.
#[inline(always)]
pub(super) fn direction<S: Simd>(way: Vec3<S>, at_rest: Vec3<S>) -> Vec3<S> {
    Vec3::select(way.dot(way).simd_gt(1e-20), way.normalized(), at_rest)
}

/// The vertices of one batch in the host's buffer.
pub(super) struct Output<'a> {
    buffer: &'a mut [u8],
    first: usize,
    count: usize,
    stride: usize,
}

impl<'a> Output<'a> {
    #[inline(always)]
    pub(super) fn new(buffer: &'a mut [u8], layout: &SkinLayout, batch: usize, vertex_count: usize) -> Self {
        Self {
            buffer,
            first: batch * LANES,
            count: LANES.min(vertex_count - batch * LANES),
            stride: layout.stride,
        }
    }

    #[inline(always)]
    pub(super) fn put<S: Simd>(&mut self, offset: usize, vectors: Vec3<S>) {
        let mut rows = Block::default();
        rows.store(vectors);
        let places = &mut self.buffer[self.first * self.stride + offset..];
        for (lane, row) in rows.0[..self.count].iter().enumerate() {
            places[lane * self.stride..][..12].copy_from_slice(bytemuck::cast_slice(&row[..3]));
        }
    }
}
