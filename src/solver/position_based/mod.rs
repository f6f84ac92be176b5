//! Position-based finite elements: an iteration is one sweep over the elements, each of which corrects its nodes.
//!
//! The sum of the corrections stands in for the elastic gradient, and mass alone for the Hessian. Contacts and holds
//! are then solved between the sweeps as they are for any body.

mod colours;
mod constraints;

use fearless_simd::prelude::*;

pub use self::colours::Colours;
use self::constraints::{Element, ModeStrains, Strains, Sweep, dilation};
use super::{Problem, Soft, Workspace};
use crate::element::Rotations;
use crate::element::probe::{Reading, record};
use crate::heap::heap;
use crate::math::{Field, Quat, Sym3, Vec3, rotation, splat, vectorize};

/// A body's share of the constraints, by batch of [`Colours`].
#[derive(Default)]
pub struct Sweeps {
    /// How many this step has made.
    pub count: u32,
    /// Each node's displacement and compliance.
    nodes: Field,
    rotations: Rotations,
    forces: Vec<Strains>,
    mode_forces: Vec<ModeStrains>,
    /// What stiffness damping draws the strains to. Empty if there is none.
    references: Vec<Strains>,
    mode_references: Vec<ModeStrains>,
}

heap!(Sweeps: nodes, rotations, forces, mode_forces, references, mode_references);

impl Sweeps {
    pub(super) fn fit(&mut self, problem: &Problem<'_>) {
        let Colours { batches, hex_batch_count } = problem.model.tables.colours();
        let is_damped = usize::from(problem.scheme.viscosity > 0.0);
        self.nodes.resize(problem.model.node_count());
        self.rotations.resize(batches.len());
        self.forces.resize(batches.len(), Default::default());
        self.mode_forces.resize(*hex_batch_count, Default::default());
        self.references.resize(batches.len() * is_damped, Default::default());
        self.mode_references.resize(hex_batch_count * is_damped, Default::default());
    }

    /// After a step that diverged.
    pub(super) fn forget(&mut self) {
        self.rotations.reset();
        self.forces.fill(Default::default());
    }

    /// `now` is the displacement at the start of the step.
    pub(super) fn restart(&mut self, problem: &Problem<'_>, now: &Field) {
        self.count = 0;
        self.forces.fill(Default::default());
        self.mode_forces.fill(Default::default());
        let (batches, viscosity) = (&problem.model.tables.colours().batches, damping_weight(problem));
        vectorize!(simd => {
            let share = splat(simd, viscosity / (1.0 + viscosity));
            for (index, (reference, batch)) in self.references.iter_mut().zip(batches).enumerate() {
                let h = batch.stencil.displacement_gradient(simd, now.nodes());
                let turn = Quat::load(simd, &self.rotations.0[index]).matrix_less_identity();
                rotation::unrotate(h, turn).symmetric_part().scaled(share).store(&mut reference.shape);
                reference.volume.store(dilation(problem.method.dilation, h, turn).0 * share);
                let Some(modes) = &batch.stencil.modes else { continue };
                let mut amounts = [Vec3::zero(simd); 4];
                for (at, corner) in batch.stencil.corners.iter().enumerate() {
                    let own = Vec3::gather(simd, now.nodes(), &corner.nodes);
                    for (amount, weight) in amounts.iter_mut().zip(modes.weights(at, Vec3::load(simd, &corner.gradient))) {
                        *amount = own.mul_add(weight, *amount);
                    }
                }
                for (amount, reference) in amounts.into_iter().zip(&mut self.mode_references[index]) {
                    (turn.plus_identity().transpose() * amount * share).store(reference);
                }
            }
        });
    }

    /// Every other sweep runs backwards, so that two together favour no direction.
    fn sweep(&mut self, problem: &Problem<'_>, gradient: &mut Field) {
        let (Colours { batches, hex_batch_count }, method) = (problem.model.tables.colours(), problem.method);
        let sweep = Sweep {
            rotation: method.rotation,
            dilation: method.dilation,
            stiffening: 1.0 + damping_weight(problem),
        };
        let (nodes, gradient, undamped) = (self.nodes.nodes_mut(), gradient.nodes_mut(), Default::default());
        let (undamped_modes, is_backwards) = (Default::default(), self.count % 2 == 1);
        vectorize!(simd => {
            for turn in 0..batches.len() {
                let index = if is_backwards { batches.len() - 1 - turn } else { turn };
                let element = Element {
                    rotation: &mut self.rotations.0[index],
                    forces: &mut self.forces[index],
                    mode_forces: self.mode_forces.get_mut(index),
                    reference: self.references.get(index).unwrap_or(&undamped),
                    mode_references: self.mode_references.get(index).unwrap_or(&undamped_modes),
                };
                if index < *hex_batch_count {
                    sweep.project::<_, 8>(simd, &batches[index], element, nodes, gradient);
                } else {
                    sweep.project::<_, 4>(simd, &batches[index], element, nodes, gradient);
                }
            }
        });
        self.count += 1;
    }

    /// Adds to the `readings` of the mesh's elements. The stress is that which the last step's constraints gave.
    pub fn probe(&self, problem: &Problem<'_>, displacement: &Field, readings: &mut [Reading]) {
        let batches = &problem.model.tables.colours().batches;
        vectorize!(simd => {
            for ((batch, forces), tracked) in batches.iter().zip(&self.forces).zip(&self.rotations.0) {
                let h = batch.stencil.displacement_gradient(simd, displacement.nodes());
                let turn = Quat::load(simd, tracked).matrix_less_identity();
                let (back, slope) = (turn.plus_identity().transpose(), dilation(problem.method.dilation, h, turn).1);
                let stress = turn.plus_identity() * Sym3::load(simd, &forces.shape).full() + slope.scaled(forces.volume.load(simd));
                record((&batch.stencil.elements, &batch.stencil.volumes), ((h - turn) * back).symmetric_part(), stress * back, readings);
            }
        });
    }
}

/// Of the change of strain over the step, by backward Euler.
fn damping_weight(problem: &Problem<'_>) -> f32 {
    (problem.scheme.viscosity * problem.scheme.stage / problem.scheme.step) as f32
}

impl Soft<'_> {
    /// Adds one sweep's corrections to the direction, and their forces to the gradient.
    pub(super) fn correct_positions(&mut self) {
        let Workspace { sweeps, trial, direction, gradient, hessian, residual: before, .. } = &mut *self.work;
        before.copy_from(&trial.displacement);
        before.add_scaled(1.0, direction);
        sweeps.nodes.copy_from(before);
        let compliances: &[f32] = bytemuck::cast_slice(&hessian.estimate.compliances);
        sweeps
            .nodes
            .nodes_mut()
            .iter_mut()
            .zip(compliances)
            .for_each(|(node, &compliance)| node[3] = compliance);
        sweeps.sweep(&self.problem, gradient);
        vectorize!(simd => {
            for (index, compliance) in hessian.estimate.compliances.iter().enumerate() {
                let (way, compliance) = (sweeps.nodes.blocks[index].load(simd) - before.blocks[index].load(simd), compliance.load(simd));
                let stiffness = compliance.simd_gt(0.0).select(compliance.recip(), compliance);
                let (gradient, direction) = (&mut gradient.blocks[index], &mut direction.blocks[index]);
                gradient.store(way.mul_add(-stiffness, gradient.load(simd)));
                direction.store(direction.load(simd) + way);
            }
        });
        if let Some(rigid) = &hessian.rigid {
            rigid.remove_from::<false>(self.problem.model, &trial.displacement, 1.0, direction);
        }
    }
}
