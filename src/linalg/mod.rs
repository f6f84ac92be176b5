//! Sparse symmetric systems over a mesh's nodes, conjugate gradients, and the L-BFGS update.

mod conjugate;
pub mod dense;
mod edges;
mod factor;
mod graph;
mod lbfgs;
mod nonnegative;
mod ordering;
mod pattern;
mod sets;
mod solve;

pub use conjugate::{ConjugateGradients, System};
pub use edges::{EdgeMatrix, Edges};
pub use factor::{Analysis, Factor, check_factor_size};
pub use graph::Graph;
pub use lbfgs::Lbfgs;
pub use nonnegative::LeastSquares;
pub use pattern::{BlockMatrix, Pattern};
pub(crate) use sets::Sets;
