//! A strain limit: a stiff spring to the nearest `F` whose stretches are all in range (Lewin, section 5.4).

use super::Material;

/// Against Young's modulus.
const STIFFNESS: f64 = 50.0;

/// The least and the most strain.
pub fn range(limit: f64) -> [f64; 2] {
    [-limit / (1.0 + limit), limit]
}

/// What it adds past that range, in units of Young's modulus.
pub fn stiffness(material: &Material) -> f64 {
    if material.strain_limit.is_some() { STIFFNESS - 1.0 } else { 0.0 }
}
