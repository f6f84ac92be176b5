//! The solver's estimate of the inverse Hessian of the deformation: L-BFGS over a constant factor.

use super::rigid_modes::RigidModes;
use super::{Factors, Model, Problem};
use crate::element::{NodeRotations, Response, Rotations};
use crate::heap::heap;
use crate::linalg::Lbfgs;
use crate::math::{Field, Pack};

/// The share of rough elements past which the Laplacian does better than the warped stiffness.
const ROUGH_SHARE: f64 = 0.02;
/// How far an element may turn, in rad, before the nodes' rotations are averaged again.
const STALE_TURN: f64 = 0.03;

/// The constant matrix that the solver starts from in each step. It changes the cost, not the motion.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum InitialHessian {
    /// The warped stiffness, but the Laplacian for a body that is very soft, very large or crushed.
    #[default]
    Auto,
    /// The stiffness at rest, turned node by node. It needs few iterations at any stiffness.
    Warped,
    /// The Laplacian. It is about a tenth of the size, but a stiff or thin body needs many iterations.
    Laplacian,
}

#[derive(Default)]
pub struct InverseHessian {
    pub history: Lbfgs,
    /// `None` for a body that its pins hold.
    pub rigid: Option<RigidModes>,
    rotations: NodeRotations,
    /// How far any element may have turned since `rotations` was averaged.
    turn: f64,
    warped: bool,
    /// The rigid modes of the rest shape, and the share of them to remove on each side of the factor.
    tamed_modes: Option<(RigidModes, f64)>,
    scratch: Vec<Pack>,
}

heap!(InverseHessian: history, rotations, scratch);

pub fn is_rough(response: &Response) -> bool {
    response.rough_share > ROUGH_SHARE
}

impl InverseHessian {
    pub fn make_room(&mut self, model: &Model, factors: &Factors) {
        self.history.make_room(model.node_count());
        self.rotations.make_room(&model.elements, &model.incidence);
        self.scratch.resize(self.scratch.len().max(factors.scratch_length()), Pack::default());
    }

    pub fn restart(&mut self) {
        self.history.restart();
        (self.turn, self.rigid, self.tamed_modes) = (f64::INFINITY, None, None);
    }

    /// Picks the factor that suits the state that gave `response`.
    pub fn adapt(&mut self, problem: &Problem<'_>, response: &Response, rotations: &Rotations) {
        let Factors { warped, laplacian, .. } = problem.factors;
        self.warped = warped.is_some() && (laplacian.is_none() || !is_rough(response));
        self.turn += response.turn;
        if self.warped && self.turn > STALE_TURN {
            self.tame_rigid_modes(problem);
            self.rotations.update(&problem.model.incidence, rotations);
            self.turn = 0.0;
        }
    }

    /// Warping leaves balanced forces with a net force, which only inertia resists in the factor of a free body.
    /// In a stiff, bent body that would swamp the step, so those modes are made as stiff as its softest bend.
    fn tame_rigid_modes(&mut self, problem: &Problem<'_>) {
        let kept = (problem.scheme.shift() / problem.model.softest_bend).sqrt();
        if self.rigid.is_some() && self.tamed_modes.is_none() && kept < 1.0 {
            self.tamed_modes = Some((RigidModes::at_rest(problem.model), 1.0 - kept));
        }
    }

    /// Replaces forces by the deformation that they cause. It has no rigid part.
    pub fn apply(&mut self, problem: &Problem<'_>, displacement: &Field, field: &mut Field) {
        if let Some(rigid) = &self.rigid {
            rigid.remove_from::<true>(problem.model, displacement, 1.0, field);
        }
        self.history.apply(field, |field| {
            match (&problem.factors.warped, &problem.factors.laplacian) {
                (Some(stiffness), _) if self.warped => {
                    self.rotations.rotate::<true>(field);
                    let tamed = self.tamed_modes.iter();
                    tamed.clone().for_each(|(modes, share)| {
                        modes.remove_from::<true>(problem.model, displacement, *share, field)
                    });
                    stiffness.solve(field, &mut self.scratch);
                    tamed.for_each(|(modes, share)| {
                        modes.remove_from::<false>(problem.model, displacement, *share, field)
                    });
                    self.rotations.rotate::<false>(field);
                }
                (_, laplacian) => {
                    laplacian.as_ref().expect("one factor exists").solve(field, &mut self.scratch)
                }
            }
            if problem.scheme.viscosity > 0.0 {
                field.scale(1.0 / (1.0 + problem.scheme.viscosity));
            }
        });
        if let Some(rigid) = &self.rigid {
            rigid.remove_from::<false>(problem.model, displacement, 1.0, field);
        }
    }
}
