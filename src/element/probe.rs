//! Each element's strain and stress, for analysis.

use fearless_simd::prelude::*;

use super::{Elements, Memory, Rotations, Settings, Stencils};
use crate::material::law;
use crate::math::{Field, LANES, Mat3, Matrix, Pack, Quat, Sym3, vectorize};

/// Integrals over one element, in the body's axes.
#[derive(Clone, Copy, Default)]
pub struct Reading {
    pub volume: f64,
    /// Of `R (S − I) Rᵀ`.
    pub strain: Matrix,
    /// Of `P Rᵀ`.
    pub stress: Matrix,
}

/// Adds a batch's strain, and its stress times its volume, to the readings of its elements, which have these volumes.
#[inline(always)]
pub fn record<S: Simd>(
    lanes: (&[u32; LANES], &Pack),
    strain: Sym3<S>,
    stress: Mat3<S>,
    readings: &mut [Reading],
) {
    let mut packs = [[[Pack::default(); 3]; 3]; 2];
    strain.full().store(&mut packs[0]);
    stress.store(&mut packs[1]);
    add_lanes(lanes, &packs, readings);
}

fn add_lanes(
    (elements, volumes): (&[u32; LANES], &Pack),
    packs: &[[[Pack; 3]; 3]; 2],
    readings: &mut [Reading],
) {
    for lane in (0..LANES).filter(|&lane| volumes.0[lane] > 0.0) {
        let [strain, stress] =
            packs.map(|packs| Matrix::from_fn(|row, column| packs[column][row].0[lane].into()));
        let (reading, volume) = (&mut readings[elements[lane] as usize], f64::from(volumes.0[lane]));
        reading.volume += volume;
        reading.strain += strain * volume;
        reading.stress += stress.symmetric_part();
    }
}

impl Elements {
    /// Adds to the `readings` of the mesh's elements, at the `displacement` that was last evaluated.
    pub fn probe(
        &self,
        stencils: &Stencils,
        settings: &Settings<'_>,
        (memory, rotations): (&Memory, &Rotations),
        displacement: &Field,
        readings: &mut [Reading],
    ) {
        if let Some(thin) = &self.thin {
            return thin.probe(&self.ids, settings.history, displacement, readings);
        }
        let conditions = self.conditions(settings, memory);
        vectorize!(simd => {
            for (batch, stencil) in stencils.0.iter().enumerate() {
                let (h, rotation) =
                    (stencil.displacement_gradient(simd, displacement.nodes()), Quat::load(simd, &rotations.0[batch]));
                let h = settings.history.elastic_part(batch, h);
                let mut state = law::state(simd, self.material(batch), &conditions, h, rotation);
                memory.dilations.add_pressure(batch, &mut state);
                let back = rotation.matrix_less_identity().plus_identity().transpose();
                let strain = state.principal.compose(state.principal.strains) * back;
                record((&stencil.elements, &stencil.volumes), strain.symmetric_part(), state.stress() * back, readings);
            }
        });
    }
}
