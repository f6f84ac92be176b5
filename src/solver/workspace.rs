//! The memory that a body's step works in.

use super::hessian::InverseHessian;
use super::motion::Placement;
use super::{Factors, Holds, Model, Scheme};
use crate::collision::{Envelope, Sweep};
use crate::element::{Response, Viscosity};
use crate::heap::heap;
use crate::math::{Field, Pack};

#[derive(Default)]
pub struct Workspace {
    /// The present iterate.
    pub(super) trial: Placement,
    /// `x̃`, as a displacement in the trial's frame.
    pub(super) target: Field,
    /// Of the elastic and damping energy, at the trial and at the iterate before it.
    pub(super) gradient: Field,
    pub(super) last_gradient: Field,
    /// The unbalanced force of inertia and elasticity.
    pub(super) residual: Field,
    pub(super) direction: Field,
    /// The direction is too short to be worth a pass over the elements. It waits to be added at the end.
    pub(super) is_waiting: bool,
    /// The last line search took less than the whole step.
    pub(super) was_cut_short: bool,
    /// The length of a step that ends the iterations.
    pub(super) tolerance: f64,
    /// The RMS distance by which the last change of velocity moves the mass in a step.
    pub(super) swerve: f64,
    /// The furthest that the first guess or a hold takes a node.
    pub travel: f64,
    /// The RMS distance that the last iteration would take the mass.
    pub(super) step_size: f64,
    /// About the furthest that its own momentum, loads and strain could take it in this step.
    pub(super) scale_of_motion: f64,
    /// Of the last pass over the elements.
    pub(super) response: Response,
    pub(super) viscosity: Viscosity,
    pub(super) hessian: InverseHessian,

    /// `μ`: the constraints' forces that the deformation answers. It lasts from step to step.
    pub(super) applied: Field,
    /// Whether `applied` may be other than zero.
    pub(super) is_loaded: bool,
    /// The new and the last search direction as forces, and the deformations that they cause.
    pub(super) pushes: [Field; 2],
    pub(super) moves: [Field; 2],
    /// How far a newton moves each node while its neighbours stand. Zero where the factor leaves the node out.
    pub(super) compliances: Vec<Pack>,
    pub(super) is_pinned: Vec<bool>,

    pub sweep: Sweep,
    /// The trial that the sweep ends at.
    pub(super) swept: Placement,
    /// Whether the sweep is of this step, and if so whether it has faces.
    pub(super) swept_faces: Option<bool>,
}

heap!(Workspace: trial, target, gradient, last_gradient, residual, direction, viscosity, hessian, applied, pushes, moves,
    compliances, is_pinned, sweep, swept);

impl Workspace {
    pub fn new(envelope: &Envelope) -> Self {
        Self { sweep: Sweep::new(envelope), ..Self::default() }
    }

    /// Sizes everything for a body, so that no step has to. Call it again when its pins or factors change.
    pub fn fit(&mut self, model: &Model, factors: &Factors, scheme: &Scheme, holds: &Holds) {
        let Self { trial, target, gradient, last_gradient, residual, direction, applied, swept, .. } = self;
        let node_count = model.node_count();
        let singles = [
            &mut trial.displacement,
            target,
            gradient,
            last_gradient,
            residual,
            direction,
            applied,
            &mut swept.displacement,
        ];
        singles
            .into_iter()
            .chain(&mut self.pushes)
            .chain(&mut self.moves)
            .for_each(|field| field.resize(node_count));
        if scheme.viscosity > 0.0 {
            self.viscosity.make_room(&model.elements);
        }
        self.hessian.make_room(model, factors);

        self.compliances.resize(model.masses.len(), Pack::default());
        let compliances: &mut [f32] = bytemuck::cast_slice_mut(&mut self.compliances);
        for (node, compliance) in compliances[..node_count].iter_mut().enumerate() {
            let stiffness = model.own_stiffness(scheme, node);
            *compliance = if stiffness > 0.0 { stiffness.recip() as f32 } else { 0.0 };
        }
        holds.held.iter().for_each(|pin| compliances[pin.node as usize] = 0.0);
        self.is_pinned.clear();
        self.is_pinned.resize(node_count, false);
        holds.all_pins().for_each(|pin| self.is_pinned[pin.node as usize] = true);
    }

    /// Drops the warm start of the constraints.
    pub fn forget_forces(&mut self) {
        self.applied.clear();
        self.is_loaded = false;
    }

    #[inline]
    pub(super) fn compliance(&self, node: u32) -> f32 {
        bytemuck::cast_slice::<_, f32>(&self.compliances)[node as usize]
    }
}
