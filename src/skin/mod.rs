//! A render mesh carried by the cells, and the ties by which a skeleton drives them.
//!
//! Each node has a deformation gradient `Fᵢ`, the mean of its elements'. A vertex goes to
//! `Σ wᵢ (xᵢ + ½ Fᵢ (X − Xᵢ))`: halfway between interpolating the nodes, which creases at cell borders, and
//! blending their transforms (Lewin, section 5.3.2), which bulges. The two errors cancel to second order.
//! Normals and tangents go by `Σ wᵢ Fᵢ`, which is continuous from cell to cell.

mod blend;
mod bones;
mod modes;
mod transforms;

use std::collections::HashMap;

pub use self::blend::{Bounds, SkinLayout};
pub use self::bones::Bone;
pub(crate) use self::bones::{Tie, tie_to_bones};
pub(crate) use self::modes::SkinModes;
pub(crate) use self::transforms::NodeTransforms;
use self::transforms::Sampler;
use crate::element::RestElements;
use crate::heap::heap;
use crate::math::{LANES, Pack, Vector};
use crate::mesh::{SkinWeights, SurfaceMesh, VolumeMesh};

pub(crate) struct Skin {
    /// It has normals and tangents.
    pub surface: SurfaceMesh,
    /// The nodes of each element that holds a vertex.
    cells: Vec<[u32; 8]>,
    batches: Vec<VertexBatch>,
    /// Apart from the batches, as skinning is bound by memory and most hosts do not ask for them.
    tangents: Vec<[Pack; 3]>,
    sampler: Sampler,
}

heap!(Skin: surface, cells, batches, tangents, sampler);

/// Eight vertices at rest. Spare lanes repeat the last.
#[derive(Default)]
struct VertexBatch {
    cells: [u32; LANES],
    /// For each vertex, those of its cell's nodes.
    weights: [[f32; 8]; LANES],
    /// About the asset's centre.
    position: [Pack; 3],
    normal: [Pack; 3],
}

impl Skin {
    pub fn new(
        surface: SurfaceMesh,
        weights: &[SkinWeights],
        (mesh, elements): (&VolumeMesh, &RestElements),
        centre: Vector,
    ) -> Self {
        let (mut cells, mut known, mut batches, mut tangents) =
            (Vec::new(), HashMap::new(), Vec::new(), Vec::new());
        for first in (0..weights.len()).step_by(LANES) {
            let (mut batch, mut tangent) = (VertexBatch::default(), [Pack::default(); 3]);
            for lane in 0..LANES {
                let vertex = (first + lane).min(weights.len() - 1);
                batch.weights[lane] = weights[vertex].weights;
                batch.cells[lane] = *known.entry(weights[vertex].nodes).or_insert_with_key(|&nodes| {
                    cells.push(nodes);
                    cells.len() as u32 - 1
                });
                Pack::set_lane(
                    &mut batch.position,
                    lane,
                    (Vector::from(surface.positions()[vertex]) - centre).as_slice(),
                );
                Pack::set_lane(&mut batch.normal, lane, &surface.normals()[vertex].map(f64::from));
                Pack::set_lane(&mut tangent, lane, &surface.tangents()[vertex].map(f64::from));
            }
            batches.push(batch);
            tangents.push(tangent);
        }
        Self { sampler: Sampler::new(mesh, elements, &cells), surface, cells, batches, tangents }
    }

    pub fn vertex_count(&self) -> usize {
        self.surface.positions().len()
    }

    /// Those that move a vertex.
    pub fn nodes(&self, vertex: usize) -> &[u32; 8] {
        &self.cells[self.batches[vertex / LANES].cells[vertex % LANES] as usize]
    }

    pub fn weights(&self, vertex: usize) -> SkinWeights {
        let (batch, lane) = (&self.batches[vertex / LANES], vertex % LANES);
        SkinWeights { nodes: self.cells[batch.cells[lane] as usize], weights: batch.weights[lane] }
    }
}
