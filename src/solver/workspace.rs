//! The memory that a body's step works in.

use super::hessian::InverseHessian;
use super::integrator::Rule;
use super::lossless::Ledger;
use super::motion::Placement;
use super::position_based::Sweeps;
use super::strides::Strides;
use super::{Problem, Soft};
use crate::collision::{Envelope, Sweep};
use crate::element::{Memory, Response};
use crate::heap::heap;
use crate::math::{Field, Vector};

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
    pub(super) memory: Memory,
    pub(super) hessian: InverseHessian,
    pub sweeps: Sweeps,
    pub(super) strides: Strides,
    pub(super) ledger: Ledger,
    /// Of a static body: what was unbalanced at the start, and the share of that which has not been let in.
    pub(super) withheld: Field,
    pub(super) withheld_share: f64,
    /// The first guess of a static body is its equilibrium.
    pub(super) is_balanced: bool,

    /// `μ`: the constraints' forces that the deformation answers. It lasts from step to step.
    pub(super) applied: Field,
    /// Whether `applied` may be other than zero.
    pub(super) is_loaded: bool,
    /// The new and the last search direction as forces, and the deformations that they cause.
    pub(super) pushes: [Field; 2],
    pub(super) moves: [Field; 2],
    pub(super) is_pinned: Vec<bool>,

    pub sweep: Sweep,
    /// The trial that the sweep ends at.
    pub(super) swept: Placement,
    /// Whether the sweep is of this step, and if so whether it has faces.
    pub(super) swept_faces: Option<bool>,
}

heap!(Workspace: trial, target, gradient, last_gradient, residual, direction, memory, hessian, sweeps, strides, withheld, applied,
    pushes, moves, is_pinned, sweep, swept);

impl Workspace {
    pub fn new(envelope: &Envelope) -> Self {
        Self { sweep: Sweep::new(envelope), ..Self::default() }
    }

    /// A reduced body gets this only once something holds or touches it, as most of a crowd never do.
    pub(super) fn make_room_for_rows(&mut self, node_count: usize) {
        self.pushes
            .iter_mut()
            .chain(&mut self.moves)
            .chain([&mut self.applied])
            .for_each(|field| field.resize(node_count));
    }

    /// Drops the warm start of the constraints.
    pub fn forget_forces(&mut self) {
        self.applied.clear();
        self.is_loaded = false;
    }

    /// Call it when the host has changed the energy of the body's present shape.
    pub fn forget_energy(&mut self) {
        self.ledger.elastic = None;
    }

    /// The constraints' force on a node that the deformation is in balance with, in the body's axes.
    pub fn answered_force(&self, node: u32) -> Vector {
        self.applied.get(node as usize)
    }

    pub fn is_pinned(&self, node: u32) -> bool {
        self.is_pinned.get(node as usize) == Some(&true)
    }

    #[inline]
    pub(super) fn compliance(&self, node: u32) -> f32 {
        bytemuck::cast_slice::<_, f32>(&self.hessian.estimate.compliances)[node as usize]
    }
}

impl Problem<'_> {
    /// What all that held or touched a reduced body gave it in its last step, in world axes: what its inertia asks beyond its loads.
    pub fn base_force(&self, work: &Workspace) -> Vector {
        let lag = self.model.mean(&work.trial.displacement) - self.model.mean(&work.target);
        work.trial.frame.rotation * lag * (self.scheme.inertia * self.model.mass)
    }
}

impl Soft<'_> {
    /// Sizes everything for the body, so that no step has to. Call it again when its pins or its solver change.
    pub fn fit(&mut self) {
        let (Problem { model, scheme, method, lossless, .. }, work) = (&self.problem, &mut *self.work);
        let Workspace { trial, target, gradient, last_gradient, residual, direction, swept, .. } = work;
        let node_count = model.node_count();
        let singles = [
            &mut trial.displacement,
            target,
            gradient,
            last_gradient,
            residual,
            direction,
            &mut swept.displacement,
        ];
        singles
            .into_iter()
            .chain((scheme.rule == Rule::Static).then_some(&mut work.withheld))
            .chain(lossless.filter(|own| own.rule == Rule::Newmark).map(|_| &mut self.motion.acceleration))
            .for_each(|field| field.resize(node_count));
        model.elements.make_room(&mut work.memory, scheme.viscosity > 0.0 && !method.sweeps());
        work.hessian.fit(&self.problem, self.holds);
        match &self.problem.modal {
            Some(modal) => {
                work.hessian.modal.fit(modal, scheme.viscosity > 0.0, &mut work.memory);
                work.swept.copy_from(&self.motion.now);
            }
            None => work.make_room_for_rows(node_count),
        }
        if method.sweeps() {
            work.sweeps.fit(&self.problem);
        }
        work.ledger = Ledger::default();
        work.is_pinned.clear();
        work.is_pinned.resize(node_count, false);
        if self.problem.modal.is_none() {
            self.holds.all_pins().for_each(|pin| work.is_pinned[pin.node as usize] = true);
        }
        work.strides.fit(&self.problem, &work.is_pinned);
    }
}
