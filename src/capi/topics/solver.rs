//! Solver choices
//!
//! These go in a SinewBodyDesc. The defaults suit most bodies.

use crate::capi::arguments::Enumeration;
use crate::{InitialHessian, Integrator, RotationMethod, Solver, VolumeTerm};

/// What finds a body's next shape: a SINEW_SOLVER_* constant. docs/choosing.md says which suits what.
pub type SinewSolver = i32;

/// The fastest that is accurate. Today that is quasi-Newton.
pub const SINEW_SOLVER_AUTO: SinewSolver = 0;
/// L-BFGS over a constant factor, with a line search. It takes every material.
pub const SINEW_SOLVER_QUASI_NEWTON: SinewSolver = 1;
/// Local projections and global solves in turn. It takes corotated and ARAP materials.
pub const SINEW_SOLVER_PROJECTIVE: SinewSolver = 2;
/// Assembles the Hessian in every iteration. It takes every material.
pub const SINEW_SOLVER_NEWTON: SinewSolver = 3;
/// A fixed number of sweeps over the elements. It needs no factor, and takes a Poisson's ratio of 0.5. It is
/// too soft unless sound crosses no more than about one cell in a step.
pub const SINEW_SOLVER_POSITION_BASED: SinewSolver = 4;
/// No inertia: each step ends in equilibrium with the loads. The body needs pins that hold it.
pub const SINEW_SOLVER_STATIC: SinewSolver = 5;

pub(super) const SOLVERS: Enumeration<Solver> = Enumeration {
    prefix: "SINEW_SOLVER_",
    values: &[
        (SINEW_SOLVER_AUTO, Solver::Auto),
        (SINEW_SOLVER_QUASI_NEWTON, Solver::QuasiNewton),
        (SINEW_SOLVER_PROJECTIVE, Solver::Projective),
        (SINEW_SOLVER_NEWTON, Solver::Newton),
        (SINEW_SOLVER_POSITION_BASED, Solver::PositionBased),
        (SINEW_SOLVER_STATIC, Solver::Static),
    ],
};

/// How a body moves from one step to the next: a SINEW_INTEGRATOR_* constant.
pub type SinewIntegrator = i32;

/// Second-order backward differences. It keeps the motion that the step can resolve.
pub const SINEW_INTEGRATOR_BDF2: SinewIntegrator = 0;
/// Backward Euler. It loses energy quickly, and more at longer steps.
pub const SINEW_INTEGRATOR_EULER: SinewIntegrator = 1;
/// Implicit midpoint. It keeps energy and angular momentum. A body takes BDF2 steps while it touches
/// something, or if its energy has grown from nothing.
pub const SINEW_INTEGRATOR_MIDPOINT: SinewIntegrator = 2;
/// Newmark's average acceleration. It keeps energy, and gives way to BDF2 as midpoint does.
pub const SINEW_INTEGRATOR_NEWMARK: SinewIntegrator = 3;

pub(super) const INTEGRATORS: Enumeration<Integrator> = Enumeration {
    prefix: "SINEW_INTEGRATOR_",
    values: &[
        (SINEW_INTEGRATOR_BDF2, Integrator::Bdf2),
        (SINEW_INTEGRATOR_EULER, Integrator::Euler),
        (SINEW_INTEGRATOR_MIDPOINT, Integrator::Midpoint),
        (SINEW_INTEGRATOR_NEWMARK, Integrator::Newmark),
    ],
};

/// How each element's rotation is found: a SINEW_ROTATION_* constant. All but the last give the same motion.
pub type SinewRotationMethod = i32;

/// Tracks the rotation from its last value. The fastest.
pub const SINEW_ROTATION_SPIN: SinewRotationMethod = 0;
/// Polar decomposition.
pub const SINEW_ROTATION_POLAR: SinewRotationMethod = 1;
/// Singular value decomposition.
pub const SINEW_ROTATION_SVD: SinewRotationMethod = 2;
/// A frame built on three edges. It errs where the shear is large.
pub const SINEW_ROTATION_EDGES: SinewRotationMethod = 3;

pub(super) const ROTATION_METHODS: Enumeration<RotationMethod> = Enumeration {
    prefix: "SINEW_ROTATION_",
    values: &[
        (SINEW_ROTATION_SPIN, RotationMethod::Spin),
        (SINEW_ROTATION_POLAR, RotationMethod::Polar),
        (SINEW_ROTATION_SVD, RotationMethod::Svd),
        (SINEW_ROTATION_EDGES, RotationMethod::Edges),
    ],
};

/// The matrix that a solver's estimate of the Hessian starts from: a SINEW_HESSIAN_* constant. It changes the
/// cost, not the motion. Newton's method and statics use it as their preconditioner.
pub type SinewInitialHessian = i32;

/// The warped stiffness, but the Laplacian for a body that is very soft, very large or crushed.
pub const SINEW_HESSIAN_AUTO: SinewInitialHessian = 0;
/// The stiffness at rest, turned node by node. It needs few iterations at any stiffness.
pub const SINEW_HESSIAN_WARPED: SinewInitialHessian = 1;
/// The Laplacian. It is about a tenth of the size, but a stiff or thin body needs many iterations.
pub const SINEW_HESSIAN_LAPLACIAN: SinewInitialHessian = 2;
/// One number for each node. It needs no factor, and very many iterations unless the body is soft.
pub const SINEW_HESSIAN_DIAGONAL: SinewInitialHessian = 3;
/// The true Hessian, factorised in every step, or by Newton's method in every iteration. It is slow, and
/// allocates.
pub const SINEW_HESSIAN_EXACT: SinewInitialHessian = 4;

pub(super) const INITIAL_HESSIANS: Enumeration<InitialHessian> = Enumeration {
    prefix: "SINEW_HESSIAN_",
    values: &[
        (SINEW_HESSIAN_AUTO, InitialHessian::Auto),
        (SINEW_HESSIAN_WARPED, InitialHessian::Warped),
        (SINEW_HESSIAN_LAPLACIAN, InitialHessian::Laplacian),
        (SINEW_HESSIAN_DIAGONAL, InitialHessian::Diagonal),
        (SINEW_HESSIAN_EXACT, InitialHessian::Exact),
    ],
};

/// How a corotated material measures its change of volume: a SINEW_VOLUME_* constant.
pub type SinewVolumeTerm = i32;

/// Exact for the position-based solver, and the trace for the others.
pub const SINEW_VOLUME_AUTO: SinewVolumeTerm = 0;
/// The sum of the strains. It is faster, but a body that is stretched far loses volume.
pub const SINEW_VOLUME_TRACE: SinewVolumeTerm = 1;
/// The determinant.
pub const SINEW_VOLUME_EXACT: SinewVolumeTerm = 2;

pub(super) const VOLUME_TERMS: Enumeration<VolumeTerm> = Enumeration {
    prefix: "SINEW_VOLUME_",
    values: &[
        (SINEW_VOLUME_AUTO, VolumeTerm::Auto),
        (SINEW_VOLUME_TRACE, VolumeTerm::Trace),
        (SINEW_VOLUME_EXACT, VolumeTerm::Exact),
    ],
};
