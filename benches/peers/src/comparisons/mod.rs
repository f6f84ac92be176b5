//! The comparisons, one file each: which engines run a scene, and how their accuracy is judged.

mod beam;
mod drape;
mod drop;
mod pile;
mod ragdolls;

use crate::Result;

/// Measures the engines on one scene and prints its tables.
pub type Comparison = fn() -> Result<()>;

/// By the names that the command line uses.
pub const COMPARISONS: [(&str, Comparison); 5] = [
    ("beam", beam::compare),
    ("drop", drop::compare),
    ("pile", pile::compare),
    ("drape", drape::compare),
    ("ragdolls", ragdolls::compare),
];
