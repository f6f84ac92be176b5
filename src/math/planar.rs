//! Eight symmetric 2×2 matrices at once.

use std::ops::{Add, Sub};

use fearless_simd::prelude::*;

use super::{Lanes, Pack, Vec3, splat, staged};

#[derive(Clone, Copy)]
pub struct Sym2<S: Simd> {
    pub xx: Lanes<S>,
    pub yy: Lanes<S>,
    pub xy: Lanes<S>,
}

impl<S: Simd> Sym2<S> {
    #[inline(always)]
    pub fn load(simd: S, [xx, yy, xy]: &[Pack; 3]) -> Self {
        Self { xx: xx.load(simd), yy: yy.load(simd), xy: xy.load(simd) }
    }

    #[inline(always)]
    pub fn store(self, packs: &mut [Pack; 3]) {
        Vec3::new(self.xx, self.yy, self.xy).store(packs);
    }

    #[inline(always)]
    pub fn scaled(self, factor: Lanes<S>) -> Self {
        staged!(factor.simd => Self { xx: self.xx * factor, yy: self.yy * factor, xy: self.xy * factor })
    }

    /// `self + amount · I`.
    #[inline(always)]
    pub fn shifted(self, amount: Lanes<S>) -> Self {
        Self { xx: self.xx + amount, yy: self.yy + amount, xy: self.xy }
    }

    /// The sum of the products of their entries.
    #[inline(always)]
    pub fn dot(self, other: Self) -> Lanes<S> {
        staged!(self.xx.simd => self.xx.mul_add(other.xx, self.yy.mul_add(other.yy, self.xy * (other.xy + other.xy))))
    }

    #[inline(always)]
    pub fn determinant(self) -> Lanes<S> {
        self.xx.mul_sub(self.yy, self.xy * self.xy)
    }

    #[inline(always)]
    pub fn adjugate(self) -> Self {
        Self { xx: self.yy, yy: self.xx, xy: -self.xy }
    }

    /// The product with a matrix that has the same eigenvectors.
    #[inline(always)]
    pub fn times(self, other: Self) -> Self {
        staged!(self.xx.simd => {
            let cross = self.xy * other.xy;
            let xy = self.xx.mul_add(other.xy, self.xy * other.yy);
            Self { xx: self.xx.mul_add(other.xx, cross), yy: self.yy.mul_add(other.yy, cross), xy }
        })
    }

    /// `self · inner · self`.
    #[inline(always)]
    pub fn around(self, inner: Self) -> Self {
        staged!(self.xx.simd => {
            let Self { xx, yy, xy } = self;
            let top = [xx.mul_add(inner.xx, xy * inner.xy), xx.mul_add(inner.xy, xy * inner.yy)];
            let bottom = [xy.mul_add(inner.xx, yy * inner.xy), xy.mul_add(inner.xy, yy * inner.yy)];
            Self {
                xx: top[0].mul_add(xx, top[1] * xy),
                yy: bottom[0].mul_add(xy, bottom[1] * yy),
                xy: top[0].mul_add(xy, top[1] * yy),
            }
        })
    }

    /// `[u v] · self`, by its columns.
    #[inline(always)]
    pub fn after(self, [u, v]: [Vec3<S>; 2]) -> [Vec3<S>; 2] {
        [u.mul_add(self.xx, v * self.xy), u.mul_add(self.xy, v * self.yy)]
    }

    /// The mean of its eigenvalues, and how far they lie from that.
    #[inline(always)]
    pub fn spectrum(self) -> (Lanes<S>, Lanes<S>) {
        let half_gap = (self.xx - self.yy) * 0.5;
        ((self.xx + self.yy) * 0.5, half_gap.mul_add(half_gap, self.xy * self.xy).sqrt())
    }

    /// The same, with its eigenvalues brought into a range.
    #[inline(always)]
    pub fn clamped(self, [least, most]: [Lanes<S>; 2]) -> Self {
        staged!(self.xx.simd => {
            let (mean, radius) = self.spectrum();
            let (high, low) = ((mean + radius).max(least).min(most), (mean - radius).max(least).min(most));
            let kept = ((high - low) * 0.5 / radius.max(1e-18)).min(splat(mean.simd, 1.0));
            self.shifted(-mean).scaled(kept).shifted((high + low) * 0.5)
        })
    }
}

impl<S: Simd> Add for Sym2<S> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        staged!(self.xx.simd => Self { xx: self.xx + other.xx, yy: self.yy + other.yy, xy: self.xy + other.xy })
    }
}

impl<S: Simd> Sub for Sym2<S> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        staged!(self.xx.simd => Self { xx: self.xx - other.xx, yy: self.yy - other.yy, xy: self.xy - other.xy })
    }
}
