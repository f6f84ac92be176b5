//! Stable neo-Hookean (Martín, equation 2.51): `Ψ = μ/2 (Σ σᵢ² − 3) − μ (J − 1) + (λ + μ)/2 (J − 1)²`.
//!
//! That energy has a second minimum where an element is crushed to a point. A spring of stiffness `μ` on each
//! stretch below [`CRUSHED`] removes it.

use fearless_simd::prelude::*;

use super::stretches::{Jet, Terms, outside, volume_change};
use super::stvk::CRUSHED;
use crate::math::{Sym3, Vec3, splat};

#[inline(always)]
pub fn terms<S: Simd>(e: Vec3<S>) -> Terms<S> {
    let (one, volume, pairs) = (splat(e.x.simd, 1.0), volume_change(e), e.products());
    let first_two = Jet {
        value: e.dot(e) * 0.5 - pairs.x.mul_add(e.x, pairs.total()),
        slope: e + e - pairs - Vec3::repeat(e.total()),
        curvature: Sym3 { diagonal: Vec3::repeat(one), off: -e.plus(1.0) },
    };
    let guard = outside(e, [one * CRUSHED, one * f32::MAX]);
    Terms { shape: guard.mul_add(one, volume.half_square().mul_add(one, first_two)), volume }
}
