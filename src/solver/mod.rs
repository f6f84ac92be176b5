//! One implicit step of one island.
//!
//! The step minimises `a/2 |x − x̃|²_M + W(x)` over the island's bodies under their constraints, where the
//! integrator gives `a` and `x̃`, and `W` is the elastic and damping energy. Positions are `x = frame(X + u)`: a
//! rigid frame in f64 around rest positions `X` and displacements `u` in f32.

mod air;
mod borrowed;
mod constraints;
mod conversion;
mod descent;
mod estimate;
mod factors;
mod guess;
mod hessian;
mod holds;
mod integrator;
mod island;
mod link;
mod lossless;
mod method;
mod modal;
mod model;
mod motion;
mod position_based;
mod rigid;
mod rigid_modes;
mod soft;
mod statics;
mod strides;
mod tables;
mod workspace;

pub(crate) use air::{Air, Blowing};
pub(crate) use factors::{FactorCache, FactorKind, Factors};
pub(crate) use holds::{Base, Hold, Holds};
pub(crate) use integrator::Scheme;
pub use integrator::{Damping, Integrator};
pub(crate) use island::{Island, Outcome, Scratch};
pub(crate) use link::{Bond, Contact, Grip, Link, Manifold, Side};
pub(crate) use method::Method;
pub use method::{InitialHessian, Solver, VolumeTerm};
pub(crate) use modal::Modal;
pub(crate) use model::Model;
pub(crate) use motion::{Motion, Placement};
pub(crate) use rigid::Rigid;
pub use rigid::RigidMotion;
pub(crate) use rigid_modes::{Twist, split, twist};
pub(crate) use soft::{Problem, Soft};
pub(crate) use workspace::Workspace;
