//! The linear tetrahedron: `H = Σᵢ (uᵢ − u₀) bᵢᵀ`, with the constant shape gradients `bᵢ` (Lewin, section 4.2).

use fearless_simd::prelude::*;

use super::continuum::{Fabric, Pass, extrapolated_strain};
use super::rest::{Origin, RestElement, batch_fabric, batch_nodes};
use crate::math::{LANES, Lanes, Mat3, Pack, Vec3, Vector};
use crate::mesh::shape;

pub fn at_rest(
    nodes: [u32; 4],
    corners: &[Vector; 4],
    Origin { index, stuff, is_sliver }: Origin,
) -> Option<RestElement<4>> {
    let (volume, inverse) = (shape::tet_volume(corners), shape::tet_edges(corners).try_inverse()?);
    let [a, b, c] = [0, 1, 2].map(|row| inverse.row(row).transpose());
    let gradients = [-a - b - c, a, b, c];
    Some(RestElement {
        index,
        is_sliver,
        nodes,
        gradients,
        shares: [0.25; 4],
        volume,
        stuff,
        hourglass: None,
    })
}

pub struct TetBatch {
    pub(super) nodes: [[u32; LANES]; 4],
    /// Of the corners 1, 2 and 3.
    gradients: [[Pack; 3]; 3],
    pub(super) fabric: Fabric,
}

impl TetBatch {
    pub fn new(tets: &[RestElement<4>]) -> Self {
        let mut batch =
            Self { nodes: batch_nodes(tets), gradients: Default::default(), fabric: batch_fabric(tets) };
        for (lane, tet) in tets.iter().enumerate() {
            for (packs, gradient) in batch.gradients.iter_mut().zip(&tet.gradients[1..]) {
                Pack::set_lane(packs, lane, gradient.as_slice());
            }
        }
        batch
    }

    #[inline(always)]
    pub fn evaluate<S: Simd>(
        &self,
        pass: &mut Pass<'_, '_, S>,
        displacement: &[[f32; 4]],
        damping_reference: Option<&[[Pack; 3]; 2]>,
        rotation: &mut [Pack; 4],
        gradient: &mut [[f32; 4]],
    ) {
        let h = self.displacement_gradient(pass.simd, displacement);
        self.scatter(pass.simd, pass.stress(&self.fabric, h, damping_reference, rotation), gradient);
    }

    /// Adds the forces of a stress times the volume.
    #[inline(always)]
    pub(super) fn scatter<S: Simd>(&self, simd: S, stress: Mat3<S>, gradient: &mut [[f32; 4]]) {
        let forces = stress * Mat3::load(simd, &self.gradients);
        (-forces.x - forces.y - forces.z).scatter_add(gradient, &self.nodes[0]);
        forces.x.scatter_add(gradient, &self.nodes[1]);
        forces.y.scatter_add(gradient, &self.nodes[2]);
        forces.z.scatter_add(gradient, &self.nodes[3]);
    }

    #[inline(always)]
    pub fn damping_reference<S: Simd>(
        &self,
        simd: S,
        [now, before]: [&[[f32; 4]]; 2],
        lead: Lanes<S>,
        strain: &mut [[Pack; 3]; 2],
    ) {
        let (now, before) = (self.displacement_gradient(simd, now), self.displacement_gradient(simd, before));
        extrapolated_strain(now, before, lead).store(strain);
    }

    #[inline(always)]
    pub(super) fn displacement_gradient<S: Simd>(&self, simd: S, displacement: &[[f32; 4]]) -> Mat3<S> {
        let first = Vec3::gather(simd, displacement, &self.nodes[0]);
        let edges = Mat3::new(
            Vec3::gather(simd, displacement, &self.nodes[1]) - first,
            Vec3::gather(simd, displacement, &self.nodes[2]) - first,
            Vec3::gather(simd, displacement, &self.nodes[3]) - first,
        );
        edges * Mat3::load(simd, &self.gradients).transpose()
    }
}
