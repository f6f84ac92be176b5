//! Mooney-Rivlin: `Ψ = C₁₀ (I₁ − 3) + C₀₁ (I₂ − 3) − (2C₁₀ + 4C₀₁) ln J + (λ − 4C₀₁)/2 (ln J)²`.
//!
//! With `2 (C₁₀ + C₀₁) = μ`, its shape term is the neo-Hookean one of the stretches, mixed with that of the areas.

use fearless_simd::prelude::*;

use super::neo_hookean::{self, of_stretch};
use super::stretches::{Jet, Terms, area_strains};
use crate::math::{Lanes, Sym3, Vec3};

/// `share` is `C₀₁ / (C₁₀ + C₀₁)`.
#[inline(always)]
pub fn terms<S: Simd>(e: Vec3<S>, share: Lanes<S>) -> Terms<S> {
    let (Terms { shape, volume }, areas, stretches) = (neo_hookean::terms(e), area_strains(e), e.plus(1.0));
    let by_area = Jet::separable([of_stretch(areas.x).0, of_stretch(areas.y).0, of_stretch(areas.z).0]);
    let (slopes, curvatures) = (by_area.slope, by_area.curvature.diagonal);
    let of_areas = Jet {
        value: by_area.value,
        slope: crosswise(slopes, stretches),
        curvature: Sym3 {
            diagonal: crosswise(curvatures, stretches.times(stretches)),
            off: curvatures.times(stretches.products()) + slopes,
        },
    };
    Terms { shape: of_areas.mul_add(share, shape.mul_add(-share, shape)), volume }
}

/// `aⱼbₖ + aₖbⱼ` for each axis `i`.
#[inline(always)]
fn crosswise<S: Simd>(a: Vec3<S>, b: Vec3<S>) -> Vec3<S> {
    Vec3::new(a.y.mul_add(b.z, a.z * b.y), a.z.mul_add(b.x, a.x * b.z), a.x.mul_add(b.y, a.y * b.x))
}
