//! Eight 3×3 matrices at once, general and symmetric.

use std::ops::{Add, Mul, Sub};

use fearless_simd::mask32x8;
use fearless_simd::prelude::*;

use super::{Lanes, Matrix, Pack, Vec3, splat, staged};

/// A matrix by its columns.
#[derive(Clone, Copy)]
pub struct Mat3<S: Simd> {
    pub x: Vec3<S>,
    pub y: Vec3<S>,
    pub z: Vec3<S>,
}

impl<S: Simd> Mat3<S> {
    #[inline(always)]
    pub fn new(x: Vec3<S>, y: Vec3<S>, z: Vec3<S>) -> Self {
        Self { x, y, z }
    }

    #[inline(always)]
    pub fn zero(simd: S) -> Self {
        Self::new(Vec3::zero(simd), Vec3::zero(simd), Vec3::zero(simd))
    }

    #[inline(always)]
    pub fn identity(simd: S) -> Self {
        Self::zero(simd).plus_identity()
    }

    #[inline(always)]
    pub fn splat(simd: S, matrix: &Matrix) -> Self {
        Self::new(
            Vec3::splat(simd, &matrix.column(0).into()),
            Vec3::splat(simd, &matrix.column(1).into()),
            Vec3::splat(simd, &matrix.column(2).into()),
        )
    }

    #[inline(always)]
    pub fn load(simd: S, [x, y, z]: &[[Pack; 3]; 3]) -> Self {
        Self::new(Vec3::load(simd, x), Vec3::load(simd, y), Vec3::load(simd, z))
    }

    #[inline(always)]
    pub fn store(self, [x, y, z]: &mut [[Pack; 3]; 3]) {
        self.x.store(x);
        self.y.store(y);
        self.z.store(z);
    }

    #[inline(always)]
    pub fn select(mask: mask32x8<S>, yes: Self, no: Self) -> Self {
        let (x, y) = (Vec3::select(mask, yes.x, no.x), Vec3::select(mask, yes.y, no.y));
        Self::new(x, y, Vec3::select(mask, yes.z, no.z))
    }

    /// `self · diag(factors)`.
    #[inline(always)]
    pub fn columns_scaled(self, factors: Vec3<S>) -> Self {
        Self::new(self.x * factors.x, self.y * factors.y, self.z * factors.z)
    }

    /// The sum of the products of their entries.
    #[inline(always)]
    pub fn dot(self, other: Self) -> Lanes<S> {
        self.x.dot(other.x) + self.y.dot(other.y) + self.z.dot(other.z)
    }

    #[inline(always)]
    pub fn transpose(self) -> Self {
        let Self { x, y, z } = self;
        Self::new(Vec3::new(x.x, y.x, z.x), Vec3::new(x.y, y.y, z.y), Vec3::new(x.z, y.z, z.z))
    }

    #[inline(always)]
    pub fn plus_identity(mut self) -> Self {
        staged!(self.x.x.simd => {
        self.x.x += 1.0;
        self.y.y += 1.0;
        self.z.z += 1.0;
        self
        })
    }

    /// `self + a bᵀ`.
    #[inline(always)]
    pub fn plus_outer(self, a: Vec3<S>, b: Vec3<S>) -> Self {
        staged!(self.x.x.simd => {
        Self::new(a.mul_add(b.x, self.x), a.mul_add(b.y, self.y), a.mul_add(b.z, self.z))
        })
    }

    /// `self · vector + offset`.
    #[inline(always)]
    pub fn mul_add(self, vector: Vec3<S>, offset: Vec3<S>) -> Vec3<S> {
        self.x.mul_add(vector.x, self.y.mul_add(vector.y, self.z.mul_add(vector.z, offset)))
    }

    #[inline(always)]
    pub fn scaled(self, factor: Lanes<S>) -> Self {
        Self::new(self.x * factor, self.y * factor, self.z * factor)
    }

    /// The inverse transpose times the determinant.
    #[inline(always)]
    pub fn cofactors(self) -> Self {
        Self::new(self.y.cross(self.z), self.z.cross(self.x), self.x.cross(self.y))
    }

    #[inline(always)]
    pub fn norm_squared(self) -> Lanes<S> {
        self.dot(self)
    }

    #[inline(always)]
    pub fn symmetric_part(self) -> Sym3<S> {
        staged!(self.x.x.simd => {
        let Self { x, y, z } = self;
        let off = Vec3::new(y.z + z.y, z.x + x.z, x.y + y.x) * splat(x.x.simd, 0.5);
        Sym3 { diagonal: Vec3::new(x.x, y.y, z.z), off }
        })
    }

    /// The vector `a` with `self − selfᵀ = [a]×`.
    #[inline(always)]
    pub fn axial(self) -> Vec3<S> {
        staged!(self.x.x.simd => {
        let Self { x, y, z } = self;
        Vec3::new(y.z - z.y, z.x - x.z, x.y - y.x)
        })
    }

    /// The sum over the lanes.
    #[inline(always)]
    pub fn sum(self) -> Matrix {
        Matrix::from_columns(&[self.x.sum(), self.y.sum(), self.z.sum()])
    }
}

impl<S: Simd> Add for Mat3<S> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y, self.z + other.z)
    }
}

impl<S: Simd> Sub for Mat3<S> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y, self.z - other.z)
    }
}

impl<S: Simd> Mul<Vec3<S>> for Mat3<S> {
    type Output = Vec3<S>;

    #[inline(always)]
    fn mul(self, vector: Vec3<S>) -> Vec3<S> {
        staged!(self.x.x.simd => {
        self.x.mul_add(vector.x, self.y.mul_add(vector.y, self.z * vector.z))
        })
    }
}

impl<S: Simd> Mul for Mat3<S> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        staged!(self.x.x.simd => {
        Self::new(self * other.x, self * other.y, self * other.z)
        })
    }
}

/// A symmetric matrix.
#[derive(Clone, Copy)]
pub struct Sym3<S: Simd> {
    pub diagonal: Vec3<S>,
    /// The entries yz, zx and xy.
    pub off: Vec3<S>,
}

impl<S: Simd> Sym3<S> {
    #[inline(always)]
    pub fn load(simd: S, [diagonal, off]: &[[Pack; 3]; 2]) -> Self {
        Self { diagonal: Vec3::load(simd, diagonal), off: Vec3::load(simd, off) }
    }

    #[inline(always)]
    pub fn store(self, [diagonal, off]: &mut [[Pack; 3]; 2]) {
        self.diagonal.store(diagonal);
        self.off.store(off);
    }

    #[inline(always)]
    pub fn full(self) -> Mat3<S> {
        let Self { diagonal, off } = self;
        Mat3::new(
            Vec3::new(diagonal.x, off.z, off.y),
            Vec3::new(off.z, diagonal.y, off.x),
            Vec3::new(off.y, off.x, diagonal.z),
        )
    }

    #[inline(always)]
    pub fn trace(self) -> Lanes<S> {
        self.diagonal.x + self.diagonal.y + self.diagonal.z
    }

    #[inline(always)]
    pub fn norm_squared(self) -> Lanes<S> {
        self.off.dot(self.off).mul_add(2.0, self.diagonal.dot(self.diagonal))
    }

    #[inline(always)]
    pub fn scaled(self, factor: Lanes<S>) -> Self {
        Self { diagonal: self.diagonal * factor, off: self.off * factor }
    }

    /// `self · factor + offset`.
    #[inline(always)]
    pub fn mul_add(self, factor: Lanes<S>, offset: Self) -> Self {
        Self {
            diagonal: self.diagonal.mul_add(factor, offset.diagonal),
            off: self.off.mul_add(factor, offset.off),
        }
    }

    /// `self + amount · I`.
    #[inline(always)]
    pub fn shifted(self, amount: Lanes<S>) -> Self {
        Self { diagonal: self.diagonal + Vec3::repeat(amount), off: self.off }
    }

    /// The inverse times the determinant, and the determinant.
    #[inline(always)]
    pub fn adjugate(self) -> (Self, Lanes<S>) {
        staged!(self.off.x.simd => {
        let Self { diagonal: d, off: o } = self;
        let diagonal =
            Vec3::new(d.y.mul_sub(d.z, o.x * o.x), d.z.mul_sub(d.x, o.y * o.y), d.x.mul_sub(d.y, o.z * o.z));
        let off =
            Vec3::new(o.y.mul_sub(o.z, o.x * d.x), o.z.mul_sub(o.x, o.y * d.y), o.x.mul_sub(o.y, o.z * d.z));
        (Self { diagonal, off }, d.x.mul_add(diagonal.x, o.z.mul_add(off.z, o.y * off.y)))
        })
    }
}

impl<S: Simd> Sub for Sym3<S> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { diagonal: self.diagonal - other.diagonal, off: self.off - other.off }
    }
}
