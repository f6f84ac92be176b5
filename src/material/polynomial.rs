//! Liu's fourth power of the strains, over Hooke's law: `Ψ = μ Σ (eᵢ² + s eᵢ⁴/2) + λ/2 (J − 1)²`.

use fearless_simd::prelude::*;

use super::stretches::{Jet, Taylor, Terms, volume_change};
use crate::math::{Lanes, Vec3};

#[inline(always)]
pub fn terms<S: Simd>(e: Vec3<S>, stiffening: Lanes<S>) -> Terms<S> {
    let shape = Jet::separable([one(e.x, stiffening), one(e.y, stiffening), one(e.z, stiffening)]);
    Terms { shape, volume: volume_change(e) }
}

#[inline(always)]
fn one<S: Simd>(strain: Lanes<S>, stiffening: Lanes<S>) -> Taylor<S> {
    let more = stiffening * strain * strain;
    [strain * strain * more.mul_add(0.5, 1.0), strain * more.mul_add(2.0, 2.0), more.mul_add(6.0, 2.0)]
}
