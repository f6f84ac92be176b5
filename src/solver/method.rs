//! The choice of solver, and what follows from it.

use super::FactorKind;
use crate::material::corotated::Dilation;
use crate::math::RotationMethod;

/// What finds a body's next shape. Bodies with different solvers meet in one world.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Solver {
    /// The fastest that is accurate. That is [`Self::QuasiNewton`], or many explicit strides for cloth and ropes.
    #[default]
    Auto,
    /// L-BFGS over a constant factor, with a line search. It takes every material.
    QuasiNewton,
    /// Local projections and global solves in turn. It takes corotated and ARAP materials.
    Projective,
    /// Assembles the Hessian in every iteration, and solves it by conjugate gradients. It takes every material.
    Newton,
    /// A fixed number of sweeps over the elements. It needs no factor, and takes a Poisson's ratio of 0.5.
    ///
    /// It is too soft unless sound crosses no more than about one cell in a step.
    PositionBased,
    /// No inertia: each step ends in equilibrium with the loads. The body needs pins that hold it.
    Static,
}

/// How a corotated material measures its change of volume.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum VolumeTerm {
    /// Exact for the position-based solver, and the trace for the others.
    #[default]
    Auto,
    /// The sum of the strains. It is faster, but a body that is stretched far loses volume.
    Trace,
    /// The determinant. The projective solver projects onto it.
    Exact,
}

/// The matrix that a solver's estimate of the Hessian starts from. It changes the cost, not the motion.
///
/// Newton's method and statics use it as their preconditioner. The other two solvers have their own.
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
    /// One number for each node. It needs no factor, and very many iterations unless the body is soft.
    Diagonal,
    /// The true Hessian, factorised in every step, and by Newton's method in every iteration. It is slow, and allocates.
    Exact,
}

/// A body's choices, with the solver's own in place of those that were left out.
#[derive(Clone, Copy, Debug)]
pub struct Method {
    pub solver: Solver,
    pub rotation: RotationMethod,
    pub dilation: Dilation,
    pub max_iterations: u32,
    /// The iterations stop at a step this much shorter than the first.
    pub tolerance: f64,
    pub history: usize,
    pub factor: FactorKind,
    /// Whether a floppy body takes strides where it can.
    pub may_stride: bool,
}

impl Method {
    /// `history` is that of the quasi-Newton solver.
    pub fn new(solver: Solver, hessian: InitialHessian, volume: VolumeTerm, history: u32) -> Self {
        let chosen = match hessian {
            InitialHessian::Auto => FactorKind::Auto,
            InitialHessian::Warped => FactorKind::Warped,
            InitialHessian::Laplacian => FactorKind::Laplacian,
            InitialHessian::Diagonal => FactorKind::None,
            InitialHessian::Exact => FactorKind::Exact,
        };
        let (max_iterations, tolerance, history, factor) = match solver {
            Solver::Auto | Solver::QuasiNewton => (16, 0.05, history as usize, chosen),
            Solver::Projective => (30, 0.02, 0, FactorKind::Projective),
            Solver::Newton => (16, 0.02, 0, chosen),
            Solver::PositionBased => (10, 0.0, 0, FactorKind::None),
            // The history gives back the negative curvature that the projection drops, which matters near buckling.
            Solver::Static => (200, 1e-4, 5, chosen),
        };
        let dilation = match (volume, solver) {
            (VolumeTerm::Exact, Solver::Projective) => Dilation::Projection,
            (VolumeTerm::Exact, _) | (VolumeTerm::Auto, Solver::PositionBased) => Dilation::Determinant,
            _ => Dilation::Trace,
        };
        Self {
            solver,
            rotation: RotationMethod::default(),
            dilation,
            max_iterations,
            tolerance,
            history,
            factor,
            may_stride: solver == Solver::Auto,
        }
    }

    /// Whether each iteration solves with the true Hessian.
    pub fn is_newton(&self) -> bool {
        matches!(self.solver, Solver::Newton | Solver::Static)
    }

    pub fn assembles(&self) -> bool {
        self.is_newton() || self.factor == FactorKind::Exact
    }

    pub fn sweeps(&self) -> bool {
        self.solver == Solver::PositionBased
    }
}
