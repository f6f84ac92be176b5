//! How a body's deformation answers a force. This is where the solvers differ: L-BFGS over a first estimate, with no
//! history for projective dynamics, or conjugate gradients on the true Hessian for Newton's method.

use super::estimate::Estimate;
use super::modal::ModalWork;
use super::rigid_modes::RigidModes;
use super::{Holds, Problem};
use crate::element::{Memory, Response, Rotations};
use crate::heap::heap;
use crate::linalg::{ConjugateGradients, EdgeMatrix, Lbfgs, System};
use crate::math::Field;

/// The share of its residual that a solve by conjugate gradients leaves, and the most steps that it takes.
const SOLVED: f64 = 0.01;
const MAX_STEPS: u32 = 300;

#[derive(Default)]
pub struct InverseHessian {
    pub history: Lbfgs,
    /// `None` for a body that its pins hold.
    pub rigid: Option<RigidModes>,
    pub estimate: Estimate,
    pub modal: ModalWork,
    /// Of the elastic and damping energy, for a body that assembles it.
    matrix: EdgeMatrix,
    gradients: ConjugateGradients,
}

heap!(InverseHessian: history, estimate, modal, matrix, gradients);

/// A body's trial, as it was last evaluated.
pub struct Evaluated<'a> {
    pub displacement: &'a Field,
    pub memory: &'a mut Memory,
}

impl InverseHessian {
    pub fn fit(&mut self, problem: &Problem<'_>, holds: &Holds) {
        if problem.modal.is_some() {
            return;
        }
        let Problem { model, method, .. } = problem;
        self.history.make_room(model.node_count(), method.history);
        self.estimate.fit(problem, holds);
        if method.assembles() {
            self.matrix.make_room(model.tables.assembly().1);
            self.gradients.make_room(model.node_count());
        }
    }

    pub fn restart(&mut self) {
        self.history.restart();
        self.estimate.restart();
        self.rigid = None;
    }

    /// Brings it up to the state that gave `response`.
    pub fn adapt(
        &mut self,
        problem: &Problem<'_>,
        trial: Evaluated<'_>,
        response: &Response,
        rotations: &mut Rotations,
    ) {
        if let Some(modal) = &problem.modal {
            return self.modal.adapt(problem, modal, trial.displacement, rotations);
        }
        let Problem { model, method, factors, scheme, .. } = problem;
        self.estimate.adapt(problem, self.rigid.is_some(), (trial.displacement, response), rotations);
        if method.is_newton() || method.assembles() && !self.estimate.has_exact() {
            let (tables, state) = (model.tables.assembly(), (&*trial.memory, &*rotations));
            model.elements.assemble(tables, &problem.settings(), state, trial.displacement, &mut self.matrix);
            self.estimate.set_exact(factors.exact(model, scheme.inertia, &self.matrix));
        }
    }

    /// Replaces forces by the deformation that they cause. It has no rigid part.
    pub fn apply(&mut self, problem: &Problem<'_>, trial: Evaluated<'_>, field: &mut Field) {
        if let Some(modal) = &problem.modal {
            return self.modal.apply(modal, field);
        }
        let Self { history, rigid, estimate, matrix, gradients, .. } = self;
        let displacement = trial.displacement;
        without_rigid_part(problem, rigid, displacement, field, |field| {
            history.apply(field, |field| {
                if problem.method.is_newton() {
                    gradients.solve(
                        &mut Newton { problem, trial, rigid, estimate, matrix },
                        field,
                        SOLVED,
                        MAX_STEPS,
                    );
                } else {
                    estimate.apply(problem, displacement, field);
                }
            });
        });
    }
}

fn without_rigid_part(
    problem: &Problem<'_>,
    rigid: &Option<RigidModes>,
    displacement: &Field,
    field: &mut Field,
    respond: impl FnOnce(&mut Field),
) {
    rigid.iter().for_each(|rigid| rigid.remove_from::<true>(problem.model, displacement, 1.0, field));
    respond(field);
    rigid.iter().for_each(|rigid| rigid.remove_from::<false>(problem.model, displacement, 1.0, field));
}

/// The system of one Newton iteration. Its filter holds the pinned nodes, or the rigid motion (Martín, section 4.1).
struct Newton<'a, 'b> {
    problem: &'a Problem<'b>,
    trial: Evaluated<'a>,
    rigid: &'a Option<RigidModes>,
    estimate: &'a mut Estimate,
    matrix: &'a EdgeMatrix,
}

impl System for Newton<'_, '_> {
    fn multiply(&mut self, field: &Field, product: &mut Field) {
        let Problem { model, scheme, .. } = self.problem;
        product.copy_from(field);
        model.weigh(product, scheme.inertia);
        self.matrix.multiply(model.tables.assembly().1, field, product);
        model.elements.multiply_averaged(self.trial.memory, field, product);
    }

    fn precondition(&mut self, field: &mut Field) {
        let Self { problem, trial, rigid, estimate, .. } = self;
        without_rigid_part(problem, rigid, trial.displacement, field, |field| {
            estimate.apply(problem, trial.displacement, field)
        });
    }
}
