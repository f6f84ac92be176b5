//! Neo-Hookean: `Ψ = μ/2 (Σ σᵢ² − 3) − μ ln J + λ/2 (ln J)²`.
//!
//! The logarithm ends at zero. So below a stretch of a quarter, both terms go on smoothly into those of a corotated
//! material. Any steeper, and a knot of inverted elements could not come undone.

use fearless_simd::prelude::*;

use super::stretches::{Jet, Taylor, Terms};
use crate::math::{Lanes, Vec3, excess_over_log, staged};

/// As a strain.
const CRUSHED: f32 = -0.75;

#[inline(always)]
pub fn terms<S: Simd>(e: Vec3<S>) -> Terms<S> {
    let [x, y, z] = [of_stretch(e.x), of_stretch(e.y), of_stretch(e.z)];
    Terms { shape: Jet::separable([x.0, y.0, z.0]), volume: Jet::separable([x.1, y.1, z.1]) }
}

/// `(σ² − 1)/2 − ln σ`, and `ln σ`.
#[inline(always)]
pub fn of_stretch<S: Simd>(strain: Lanes<S>) -> (Taylor<S>, Taylor<S>) {
    staged!(strain.simd => {
        let sound = strain.max(CRUSHED);
        let (past, excess, inverse) = (strain - sound, excess_over_log(sound), (sound + 1.0).recip());
        let (zero, is_crushed, fading) = (past * 0.0, past.simd_lt(0.0), past.mul_add(-4.0, 1.0).recip());
        let slope = sound.mul_add(inverse, sound);
        let value = (past + slope).mul_add(past, (sound * 0.5).mul_add(sound, excess));
        let shape = [value, past.mul_add(2.0, slope), is_crushed.select(zero + 2.0, inverse.mul_add(inverse, 1.0))];
        let (spare, square) = (inverse - 1.0, fading * fading);
        let bend = is_crushed.select(spare * square * fading * 8.0, -inverse * inverse);
        (shape, [past.mul_add(spare.mul_add(fading, 1.0), sound - excess), spare.mul_add(square, 1.0), bend])
    })
}
