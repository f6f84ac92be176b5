//! The hexahedron with one quadrature point (Lewin, section 4.3).
//!
//! `H` is the mean of the displacement gradient over the cell. The corners go through a Hadamard transform:
//! three of its outputs give `H` for a cube, and the other four are the hourglass modes.

use std::sync::Arc;

use fearless_simd::prelude::*;

use super::continuum::{Fabric, Pass, extrapolated_strain};
use super::denting::relieve_mode;
use super::hourglass::{Hourglass, MODES, Stiffness, pattern};
use super::rest::{Origin, RestElement, batch_fabric, batch_nodes};
use crate::heap::Heap;
use crate::math::{LANES, Lanes, Mat3, Pack, Vec3, Vector, staged};
use crate::mesh::shape;

/// The mesh's corner for each corner here, where the bits of the index are the coordinates.
pub const BINARY_ORDER: [usize; 8] = [0, 1, 3, 2, 4, 5, 7, 6];
/// The patterns ξ, η and ζ, by their place in the Hadamard transform.
const LINEAR: [usize; 3] = [1, 2, 4];
/// How far from a cube, relatively, a cell may be and still take the short path.
const CUBE_TOLERANCE: f64 = 1e-7;
/// How far apart, relatively, two cells' corners may be for them to share their integrals.
const SAME_SHAPE: f64 = 1e-11;

/// The last hex that was integrated. In a voxelised mesh all the others have its shape.
pub struct Shapes {
    last: Option<([Vector; 8], RestElement<8>)>,
    hourglass_scale: f64,
}

impl Shapes {
    pub fn new(hourglass_scale: f64) -> Self {
        Self { last: None, hourglass_scale }
    }

    pub fn at_rest(
        &mut self,
        nodes: [u32; 8],
        corners: &[Vector; 8],
        Origin { index, stuff, is_sliver }: Origin,
    ) -> RestElement<8> {
        let (arms, nodes) =
            (corners.map(|corner| corner - corners[0]), BINARY_ORDER.map(|corner| nodes[corner]));
        let tolerance = SAME_SHAPE * arms[6].amax();
        if let Some((_, last)) =
            self.last.as_ref().filter(|(last, _)| (0..8).all(|i| (last[i] - arms[i]).amax() <= tolerance))
        {
            return RestElement { index, is_sliver, nodes, stuff, ..last.clone() };
        }
        let (integrals, volume) = (shape::hex_integrals(corners), shape::hex_volume(corners));
        let gradients = BINARY_ORDER.map(|corner| integrals.gradients[corner] / volume);
        // A badly folded corner would get a negative mass.
        let shares = BINARY_ORDER.map(|corner| (integrals.volumes[corner] / volume).max(0.01));
        let shares = shares.map(|share| share / shares.iter().sum::<f64>());
        let hourglass = Some(Arc::new(Hourglass::new(
            &BINARY_ORDER.map(|corner| arms[corner]),
            &gradients,
            volume * self.hourglass_scale,
        )));
        let element = RestElement { index, is_sliver, nodes, gradients, shares, volume, stuff, hourglass };
        self.last.insert((arms, element)).1.clone()
    }
}

/// Of the strain, and of the hourglass modes.
type DampingReference<'a> = (&'a [[Pack; 3]; 2], &'a [[Pack; 3]; 4]);

pub struct HexBatch {
    nodes: [[u32; LANES]; 8],
    /// What each linear pattern adds to `H`.
    gradients: [[Pack; 3]; 3],
    pub(super) fabric: Fabric,
    hourglass_stiffness: Pack,
    irregular: Option<Box<Irregular>>,
}

impl Heap for HexBatch {
    fn heap_bytes(&self) -> usize {
        self.irregular.as_deref().map_or(0, size_of_val)
    }
}

/// What a batch needs unless all its cells are cubes.
#[derive(Default)]
struct Irregular {
    /// What each hourglass pattern adds to `H`.
    gradients: [[Pack; 3]; 4],
    rest_modes: [[Pack; 3]; 4],
    anisotropic_stiffness: [[Pack; 3]; 2],
}

impl HexBatch {
    pub fn new(hexes: &[RestElement<8>]) -> Self {
        let (mut gradients, mut hourglass_stiffness) = (<[[Pack; 3]; 3]>::default(), Pack::default());
        let (mut irregular, mut all_cubes) = (Box::<Irregular>::default(), true);
        for (lane, hex) in hexes.iter().enumerate() {
            let patterns = LINEAR.iter().chain(&MODES);
            for (packs, &mode) in gradients.iter_mut().chain(&mut irregular.gradients).zip(patterns) {
                let gradient: Vector =
                    (0..8).map(|corner| hex.gradients[corner] * pattern(mode, corner) / 8.0).sum();
                Pack::set_lane(packs, lane, gradient.as_slice());
            }
            let Some(Hourglass { stiffness: k, range: (least, most), rest_modes }) = hex.hourglass.as_deref()
            else {
                // A Gauss point's `H` has a share of every pattern.
                all_cubes = false;
                continue;
            };
            Pack::set_lane(
                irregular.rest_modes.as_flattened_mut(),
                lane,
                rest_modes.map(<[f64; 3]>::from).as_flattened(),
            );
            let excess = [k.m11 - least, k.m22 - least, k.m33 - least, k.m23, k.m13, k.m12];
            Pack::set_lane(
                irregular.anisotropic_stiffness.as_flattened_mut(),
                lane,
                &excess.map(|part| part * hex.stuff.young),
            );
            hourglass_stiffness.0[lane] = (least * hex.stuff.young) as f32;
            all_cubes &= most - least <= CUBE_TOLERANCE * most
                && rest_modes.iter().all(|mode| mode.norm() <= CUBE_TOLERANCE * hex.volume.cbrt());
        }
        let irregular = (!all_cubes).then_some(irregular);
        Self {
            nodes: batch_nodes(hexes),
            gradients,
            fabric: batch_fabric(hexes),
            hourglass_stiffness,
            irregular,
        }
    }

    #[inline(always)]
    pub fn evaluate<S: Simd>(
        &self,
        pass: &mut Pass<'_, '_, S>,
        displacement: &[[f32; 4]],
        damping_reference: Option<DampingReference<'_>>,
        rotation: &mut [Pack; 4],
        gradient: &mut [[f32; 4]],
    ) {
        let simd = pass.simd;
        let (h, modes) = self.deformation(simd, displacement);
        let (strain_reference, mode_references) = damping_reference.unzip();
        let mut stress = pass.stress(&self.fabric, h, strain_reference, rotation);

        let anisotropic = self.irregular.as_ref().map(|irregular| &irregular.anisotropic_stiffness);
        let stiffness = Stiffness { isotropic: self.hourglass_stiffness.load(simd), anisotropic };
        let mut forces = [Vec3::zero(simd); 8];
        for index in 0..4 {
            let damping = match mode_references {
                Some(references) => Some((pass.viscous_weight, &references[index])),
                None => None,
            };
            forces[MODES[index]] =
                stiffness.respond(modes[index], h.plus_identity(), damping, &mut pass.energy, &mut stress);
        }
        if let Some((law, at_rest)) = pass.dents() {
            for index in 0..4 {
                let scales = [self.side(simd), stiffness.isotropic];
                let (energy, force, more) =
                    relieve_mode(simd, law, (modes[index], h.plus_identity()), &at_rest[index], scales);
                (pass.energy, forces[MODES[index]], stress) =
                    (pass.energy + energy, forces[MODES[index]] + force, stress + more);
            }
        }
        if let Some(irregular) = &self.irregular {
            for (&mode, rest) in MODES.iter().zip(&irregular.rest_modes) {
                stress = stress.plus_outer(-forces[mode], Vec3::load(simd, rest));
            }
            for (&mode, slope) in MODES.iter().zip(&irregular.gradients) {
                forces[mode] = stress.mul_add(Vec3::load(simd, slope), forces[mode]);
            }
        }
        let linear = stress * Mat3::load(simd, &self.gradients);
        [forces[LINEAR[0]], forces[LINEAR[1]], forces[LINEAR[2]]] = [linear.x, linear.y, linear.z];

        for [low, high] in BUTTERFLIES {
            (forces[low], forces[high]) = (forces[low] - forces[high], forces[low] + forces[high]);
        }
        for (force, nodes) in forces.iter().zip(&self.nodes) {
            force.scatter_add(gradient, nodes);
        }
    }

    #[inline(always)]
    pub fn damping_reference<S: Simd>(
        &self,
        simd: S,
        [now, before]: [&[[f32; 4]]; 2],
        lead: Lanes<S>,
        strain: &mut [[Pack; 3]; 2],
        modes: &mut [[Pack; 3]; 4],
    ) {
        let (now, before) = (self.deformation(simd, now), self.deformation(simd, before));
        extrapolated_strain(now.0, before.0, lead).store(strain);
        for (index, reference) in modes.iter_mut().enumerate() {
            let mode = now.0.plus_identity().transpose() * now.1[index];
            (mode - before.0.plus_identity().transpose() * before.1[index])
                .mul_add(lead, mode)
                .store(reference);
        }
    }

    /// About the length of an edge.
    #[inline(always)]
    pub(super) fn side<S: Simd>(&self, simd: S) -> Lanes<S> {
        (Mat3::load(simd, &self.gradients).norm_squared().max(1e-30) * (16.0 / 3.0)).sqrt().recip()
    }

    /// `H`, and the hourglass modes.
    #[inline(always)]
    pub(super) fn deformation<S: Simd>(&self, simd: S, displacement: &[[f32; 4]]) -> (Mat3<S>, [Vec3<S>; 4]) {
        staged!(simd => {
            let mut sums = [Vec3::zero(simd); 8];
            for (sum, nodes) in sums.iter_mut().zip(&self.nodes) {
                *sum = Vec3::gather(simd, displacement, nodes);
            }
            for [low, high] in BUTTERFLIES {
                (sums[low], sums[high]) = (sums[high] + sums[low], sums[high] - sums[low]);
            }
            let linear = Mat3::new(sums[LINEAR[0]], sums[LINEAR[1]], sums[LINEAR[2]]);
            let mut h = linear * Mat3::load(simd, &self.gradients).transpose();
            let mut modes = [sums[MODES[0]], sums[MODES[1]], sums[MODES[2]], sums[MODES[3]]];
            if let Some(irregular) = &self.irregular {
                for (&mode, slope) in modes.iter().zip(&irregular.gradients) {
                    h = h.plus_outer(mode, Vec3::load(simd, slope));
                }
                for (mode, rest) in modes.iter_mut().zip(&irregular.rest_modes) {
                    *mode = *mode - h * Vec3::load(simd, rest);
                }
            }
            (h, modes)
        })
    }
}

/// The pairs of the Hadamard transform: along ξ, then η, then ζ.
const BUTTERFLIES: [[usize; 2]; 12] =
    [[0, 1], [2, 3], [4, 5], [6, 7], [0, 2], [1, 3], [4, 6], [5, 7], [0, 4], [1, 5], [2, 6], [3, 7]];
