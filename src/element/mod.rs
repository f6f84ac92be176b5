//! A mesh's elements in SIMD batches, and the one pass over them that gives rotations, energy and gradient.

mod continuum;
mod hex;
mod hourglass;
mod node_rotations;
mod rest;
mod stress;
#[cfg(test)]
mod tests;
mod tet;

use fearless_simd::prelude::*;

use self::continuum::Pass;
pub use self::continuum::Response;
use self::hex::HexBatch;
pub use self::node_rotations::{Incidence, NodeRotations};
pub use self::rest::{RestElement, RestElements};
use self::tet::TetBatch;
use crate::heap::heap;
use crate::math::{Field, LANES, Pack, RotationMethod, vectorize};

/// What is constant about the elements.
pub struct Elements {
    tets: Vec<TetBatch>,
    hexes: Vec<HexBatch>,
    count: usize,
}

heap!(Elements: tets; each hexes);

/// Each element's rotation in its body's frame: the tet batches, then the hex batches.
#[derive(Clone)]
pub struct Rotations(Vec<[Pack; 4]>);

heap!(Rotations: 0);

impl Rotations {
    pub fn reset(&mut self) {
        self.0.fill([0.0, 0.0, 0.0, 1.0].map(|part| Pack([part; LANES])));
    }
}

/// Stiffness damping over one step: the energy `weight/2 · |strain − reference|²`, in the rest stiffness's norm.
///
/// The strain is Green's, so that a rigid turn is not damped however large it is.
#[derive(Default)]
pub struct Viscosity {
    weight: f32,
    /// One per batch, in the order of [`Rotations`].
    strains: Vec<[[Pack; 3]; 2]>,
    /// One per hex batch.
    hourglass_modes: Vec<[[Pack; 3]; 4]>,
}

heap!(Viscosity: strains, hourglass_modes);

impl Viscosity {
    pub fn make_room(&mut self, elements: &Elements) {
        self.strains.resize(elements.tets.len() + elements.hexes.len(), Default::default());
        self.hourglass_modes.resize(elements.hexes.len(), Default::default());
    }

    /// Takes as the reference the strains of `now`, carried on by `lead` times their change since `before`.
    pub fn prepare(&mut self, elements: &Elements, weight: f64, lead: f64, now: &Field, before: &Field) {
        self.weight = weight as f32;
        if self.weight == 0.0 {
            return;
        }
        self.make_room(elements);
        let (tet_strains, hex_strains) = self.strains.split_at_mut(elements.tets.len());
        let shapes = [now.nodes(), before.nodes()];
        vectorize!(simd => {
            let lead = crate::math::splat(simd, lead as f32);
            for (batch, strain) in elements.tets.iter().zip(tet_strains) {
                batch.damping_reference(simd, shapes, lead, strain);
            }
            for ((batch, strain), modes) in elements.hexes.iter().zip(hex_strains).zip(&mut self.hourglass_modes) {
                batch.damping_reference(simd, shapes, lead, strain, modes);
            }
        });
    }
}

impl Elements {
    pub fn new(rest: &RestElements) -> Self {
        Self {
            tets: rest.tets.chunks(LANES).map(TetBatch::new).collect(),
            hexes: rest.hexes.chunks(LANES).map(HexBatch::new).collect(),
            count: rest.tets.len() + rest.hexes.len(),
        }
    }

    pub fn unturned(&self) -> Rotations {
        let mut rotations = Rotations(vec![Default::default(); self.tets.len() + self.hexes.len()]);
        rotations.reset();
        rotations
    }

    /// Updates `rotations` to `displacement`, and writes the gradient of the elastic and damping energy.
    pub fn evaluate(
        &self,
        method: RotationMethod,
        viscosity: &Viscosity,
        displacement: &Field,
        rotations: &mut Rotations,
        gradient: &mut Field,
    ) -> Response {
        gradient.clear();
        let (displacement, gradient) = (displacement.nodes(), gradient.nodes_mut());
        let (tet_rotations, hex_rotations) = rotations.0.split_at_mut(self.tets.len());
        vectorize!(simd => {
            let mut pass = Pass::new(simd, method, viscosity.weight);
            self.evaluate_tets(&mut pass, viscosity, displacement, tet_rotations, gradient);
            self.evaluate_hexes(&mut pass, viscosity, displacement, hex_rotations, gradient);
            pass.finish(self.count)
        })
    }

    #[inline(always)]
    fn evaluate_tets<S: Simd>(
        &self,
        pass: &mut Pass<S>,
        viscosity: &Viscosity,
        displacement: &[[f32; 4]],
        rotations: &mut [[Pack; 4]],
        gradient: &mut [[f32; 4]],
    ) {
        for (index, (batch, rotation)) in self.tets.iter().zip(rotations).enumerate() {
            let reference = if viscosity.weight > 0.0 { Some(&viscosity.strains[index]) } else { None };
            batch.evaluate(pass, displacement, reference, rotation, gradient);
        }
    }

    #[inline(always)]
    fn evaluate_hexes<S: Simd>(
        &self,
        pass: &mut Pass<S>,
        viscosity: &Viscosity,
        displacement: &[[f32; 4]],
        rotations: &mut [[Pack; 4]],
        gradient: &mut [[f32; 4]],
    ) {
        for (index, (batch, rotation)) in self.hexes.iter().zip(rotations).enumerate() {
            let reference = if viscosity.weight > 0.0 {
                Some((&viscosity.strains[self.tets.len() + index], &viscosity.hourglass_modes[index]))
            } else {
                None
            };
            batch.evaluate(pass, displacement, reference, rotation, gradient);
        }
    }
}
