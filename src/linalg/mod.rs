//! Sparse symmetric systems over a mesh's nodes, conjugate gradients, and the L-BFGS update.

mod conjugate;
mod edges;
mod factor;
mod graph;
mod lbfgs;
mod ordering;
mod pattern;
mod sets;
mod solve;

pub use conjugate::{ConjugateGradients, System};
pub use edges::{EdgeMatrix, Edges};
pub use factor::{Analysis, Factor};
pub use graph::Graph;
pub use lbfgs::Lbfgs;
pub use pattern::{BlockMatrix, Pattern};
pub(crate) use sets::Sets;
