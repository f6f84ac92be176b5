//! Isotropic energies as functions of the principal strains `eᵢ = σᵢ − 1`, with their first two derivatives.
//!
//! Nothing here subtracts terms of size one, so a strain of 1e-9 keeps its precision. The least stretch `σ` of an
//! inverted element is negative.

use fearless_simd::prelude::*;

use crate::math::{Lanes, Sym3, Vec3, splat, staged};

/// A function of one number: its value, slope and curvature.
pub type Taylor<S> = [Lanes<S>; 3];

/// A function of the three strains.
#[derive(Clone, Copy)]
pub struct Jet<S: Simd> {
    pub value: Lanes<S>,
    pub slope: Vec3<S>,
    pub curvature: Sym3<S>,
}

/// A model's energy `μ · shape + λ/2 · volume²`. At small strain, `shape` is `Σ eᵢ²` and `volume` is `Σ eᵢ`.
#[derive(Clone, Copy)]
pub struct Terms<S: Simd> {
    pub shape: Jet<S>,
    pub volume: Jet<S>,
}

impl<S: Simd> Jet<S> {
    #[inline(always)]
    pub fn zero(simd: S) -> Self {
        let zero = Vec3::zero(simd);
        Self { value: zero.x, slope: zero, curvature: Sym3 { diagonal: zero, off: zero } }
    }

    /// The sum of one function of each strain.
    #[inline(always)]
    pub fn separable([x, y, z]: [Taylor<S>; 3]) -> Self {
        Self {
            value: x[0] + y[0] + z[0],
            slope: Vec3::new(x[1], y[1], z[1]),
            curvature: Sym3 { diagonal: Vec3::new(x[2], y[2], z[2]), off: Vec3::zero(x[0].simd) },
        }
    }

    /// `self · factor + offset`.
    #[inline(always)]
    pub fn mul_add(self, factor: Lanes<S>, offset: Self) -> Self {
        staged!(factor.simd => Self {
            value: self.value.mul_add(factor, offset.value),
            slope: self.slope.mul_add(factor, offset.slope),
            curvature: self.curvature.mul_add(factor, offset.curvature),
        })
    }

    /// `self² / 2`.
    #[inline(always)]
    pub fn half_square(self) -> Self {
        staged!(self.value.simd => {
            let Self { value, slope, curvature } = self;
            let outer = Sym3 { diagonal: slope.times(slope), off: slope.products() };
            Self { value: value * value * 0.5, slope: slope * value, curvature: curvature.mul_add(value, outer) }
        })
    }
}

/// `Σ eᵢ²`.
#[inline(always)]
pub fn squares<S: Simd>(e: Vec3<S>) -> Jet<S> {
    let two = splat(e.x.simd, 2.0);
    Jet::separable([[e.x * e.x, e.x * two, two], [e.y * e.y, e.y * two, two], [e.z * e.z, e.z * two, two]])
}

/// `Σ eᵢ`.
#[inline(always)]
pub fn trace<S: Simd>(e: Vec3<S>) -> Jet<S> {
    let (zero, one) = (splat(e.x.simd, 0.0), splat(e.x.simd, 1.0));
    Jet::separable([[e.x, one, zero], [e.y, one, zero], [e.z, one, zero]])
}

/// `σⱼσₖ − 1`: the strain of the area across each axis.
#[inline(always)]
pub fn area_strains<S: Simd>(e: Vec3<S>) -> Vec3<S> {
    e.products() + Vec3::new(e.y + e.z, e.z + e.x, e.x + e.y)
}

/// `J − 1`.
#[inline(always)]
pub fn volume_change<S: Simd>(e: Vec3<S>) -> Jet<S> {
    staged!(e.x.simd => {
        let areas = area_strains(e);
        let curvature = Sym3 { diagonal: Vec3::zero(e.x.simd), off: e.plus(1.0) };
        Jet { value: areas.x.mul_add(e.x, areas.x + e.x), slope: areas.plus(1.0), curvature }
    })
}

/// `Σ dᵢ² / 2`, where `dᵢ` is how far a strain lies outside a range.
#[inline(always)]
pub fn outside<S: Simd>(e: Vec3<S>, [least, most]: [Lanes<S>; 2]) -> Jet<S> {
    #[inline(always)]
    fn one<S: Simd>(strain: Lanes<S>, least: Lanes<S>, most: Lanes<S>) -> Taylor<S> {
        let past = strain - strain.max(least).min(most);
        [past * past * 0.5, past, past.simd_eq(0.0).select(past, splat(past.simd, 1.0))]
    }
    Jet::separable([one(e.x, least, most), one(e.y, least, most), one(e.z, least, most)])
}
