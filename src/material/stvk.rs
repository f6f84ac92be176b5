//! St. Venant-Kirchhoff: Hooke's law of Green's strain `gᵢ = (σᵢ² − 1) / 2`.
//!
//! That law gives way below a stretch of `1/√3`, and takes an inverted element for a sound one. So below
//! [`CRUSHED`], `g` goes on along its tangent.

use fearless_simd::prelude::*;

use super::stretches::{Jet, Taylor, Terms};
use crate::math::{Lanes, Vec3, splat};

/// As a strain.
pub const CRUSHED: f32 = -0.4;

#[inline(always)]
pub fn terms<S: Simd>(e: Vec3<S>) -> Terms<S> {
    let [x, y, z] = [green(e.x), green(e.y), green(e.z)];
    Terms { shape: Jet::separable([square(x), square(y), square(z)]), volume: Jet::separable([x, y, z]) }
}

#[inline(always)]
fn green<S: Simd>(strain: Lanes<S>) -> Taylor<S> {
    let (sound, simd) = (strain.max(CRUSHED), strain.simd);
    let curvature = strain.simd_lt(CRUSHED).select(splat(simd, 0.0), splat(simd, 1.0));
    [sound.mul_add(strain - sound * 0.5, strain), sound + 1.0, curvature]
}

#[inline(always)]
fn square<S: Simd>([value, slope, curvature]: Taylor<S>) -> Taylor<S> {
    [value * value, value * slope * 2.0, value.mul_add(curvature, slope * slope) * 2.0]
}
