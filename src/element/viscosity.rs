//! Stiffness damping over one step: the energy `weight/2 · |strain − reference|²`, in the rest stiffness's norm.
//!
//! The strain is Green's, so that a rigid turn is not damped however large it is.

use super::Elements;
use super::thin::References;
use crate::heap::heap;
use crate::math::{Field, Pack, splat, vectorize};

#[derive(Default)]
pub struct Viscosity {
    pub(super) weight: f32,
    /// One per batch, in the order of [`Rotations`](super::Rotations).
    pub(super) strains: Vec<[[Pack; 3]; 2]>,
    /// One per hex batch.
    pub(super) hourglass_modes: Vec<[[Pack; 3]; 4]>,
    pub(super) thin: References,
}

heap!(Viscosity: strains, hourglass_modes, thin);

impl Viscosity {
    pub fn make_room(&mut self, elements: &Elements) {
        self.strains.resize(elements.tets.len() + elements.hexes.len(), Default::default());
        self.hourglass_modes.resize(elements.hexes.len(), Default::default());
    }

    /// Takes as the reference the strains of `now`, carried on by `lead` times their change since `before`.
    pub fn prepare(&mut self, elements: &Elements, weight: f64, lead: f64, now: &Field, before: &Field) {
        self.weight = weight as f32;
        if let Some(thin) = &elements.thin {
            return thin.prepare(&mut self.thin, weight > 0.0, lead, [now, before]);
        } else if self.weight == 0.0 {
            return;
        }
        self.make_room(elements);
        let (tet_strains, hex_strains) = self.strains.split_at_mut(elements.tets.len());
        let shapes = [now.nodes(), before.nodes()];
        vectorize!(simd => {
            let lead = splat(simd, lead as f32);
            for (batch, strain) in elements.tets.iter().zip(tet_strains) {
                batch.damping_reference(simd, shapes, lead, strain);
            }
            for ((batch, strain), modes) in elements.hexes.iter().zip(hex_strains).zip(&mut self.hourglass_modes) {
                batch.damping_reference(simd, shapes, lead, strain, modes);
            }
        });
    }

    /// What the damping now adds to the Hessian, in units of the stiffness.
    pub fn weight(&self) -> f64 {
        self.weight.into()
    }

    /// Leaves the damping out of the passes that follow.
    pub fn suspend(&mut self) {
        self.weight = 0.0;
    }
}
