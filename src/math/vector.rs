//! Eight 3-vectors at once.

use std::ops::{Add, Mul, Neg, Sub};

use fearless_simd::mask32x8;
use fearless_simd::prelude::*;

use super::indices::{add_rows, pick};
use super::lanes::{lanes_to_rows, rows_to_lanes};
use super::{LANES, Lanes, Pack, Vector, splat, staged, sum};

#[derive(Clone, Copy)]
pub struct Vec3<S: Simd> {
    pub x: Lanes<S>,
    pub y: Lanes<S>,
    pub z: Lanes<S>,
}

impl<S: Simd> Vec3<S> {
    #[inline(always)]
    pub fn new(x: Lanes<S>, y: Lanes<S>, z: Lanes<S>) -> Self {
        Self { x, y, z }
    }

    #[inline(always)]
    pub fn zero(simd: S) -> Self {
        Self::splat(simd, &Vector::zeros())
    }

    #[inline(always)]
    pub fn splat(simd: S, vector: &Vector) -> Self {
        Self::new(splat(simd, vector.x as f32), splat(simd, vector.y as f32), splat(simd, vector.z as f32))
    }

    #[inline(always)]
    pub fn repeat(value: Lanes<S>) -> Self {
        Self::new(value, value, value)
    }

    #[inline(always)]
    pub fn load(simd: S, [x, y, z]: &[Pack; 3]) -> Self {
        staged!(simd => {
        Self::new(x.load(simd), y.load(simd), z.load(simd))
        })
    }

    #[inline(always)]
    pub fn store(self, [x, y, z]: &mut [Pack; 3]) {
        x.store(self.x);
        y.store(self.y);
        z.store(self.z);
    }

    /// The vectors of the eight nodes `at`.
    #[inline(always)]
    pub fn gather(simd: S, nodes: &[[f32; 4]], at: &[u32; LANES]) -> Self {
        staged!(simd => {
        let [x, y, z, _] = rows_to_lanes(simd, pick(simd, nodes, at));
        Self::new(x, y, z)
        })
    }

    /// Adds each lane to its node. Lanes may share a node.
    #[inline(always)]
    pub fn scatter_add(self, nodes: &mut [[f32; 4]], at: &[u32; LANES]) {
        staged!(self.x.simd => {
        let simd = self.x.simd;
            add_rows(simd, nodes, at, lanes_to_rows([self.x, self.y, self.z, splat(simd, 0.0)]));
        })
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> Lanes<S> {
        staged!(self.x.simd => {
        self.x.mul_add(other.x, self.y.mul_add(other.y, self.z * other.z))
        })
    }

    #[inline(always)]
    pub fn cross(self, other: Self) -> Self {
        staged!(self.x.simd => {
        Self::new(
            self.y.mul_sub(other.z, self.z * other.y),
            self.z.mul_sub(other.x, self.x * other.z),
            self.x.mul_sub(other.y, self.y * other.x),
        )
        })
    }

    /// `self · factor + offset`.
    #[inline(always)]
    pub fn mul_add(self, factor: Lanes<S>, offset: Self) -> Self {
        staged!(self.x.simd => {
        Self::new(
            self.x.mul_add(factor, offset.x),
            self.y.mul_add(factor, offset.y),
            self.z.mul_add(factor, offset.z),
        )
        })
    }

    /// Adds `amount` to each component.
    #[inline(always)]
    pub fn plus(self, amount: f32) -> Self {
        self + Self::repeat(splat(self.x.simd, amount))
    }

    /// Component by component.
    #[inline(always)]
    pub fn times(self, other: Self) -> Self {
        staged!(self.x.simd => Self::new(self.x * other.x, self.y * other.y, self.z * other.z))
    }

    /// `yz`, `zx` and `xy`.
    #[inline(always)]
    pub fn products(self) -> Self {
        Self::new(self.y, self.z, self.x).times(Self::new(self.z, self.x, self.y))
    }

    /// `x + y + z`.
    #[inline(always)]
    pub fn total(self) -> Lanes<S> {
        self.x + self.y + self.z
    }

    #[inline(always)]
    pub fn normalized(self) -> Self {
        staged!(self.x.simd => {
        self * self.dot(self).sqrt().recip()
        })
    }

    #[inline(always)]
    pub fn select(mask: mask32x8<S>, yes: Self, no: Self) -> Self {
        staged!(yes.x.simd => {
        Self::new(mask.select(yes.x, no.x), mask.select(yes.y, no.y), mask.select(yes.z, no.z))
        })
    }

    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        Self::new(self.x.min(other.x), self.y.min(other.y), self.z.min(other.z))
    }

    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        Self::new(self.x.max(other.x), self.y.max(other.y), self.z.max(other.z))
    }

    /// The least of each component over the lanes.
    #[inline(always)]
    pub fn least(self) -> Vector {
        Vector::new(self.x.reduce_min().into(), self.y.reduce_min().into(), self.z.reduce_min().into())
    }

    /// The sum over the lanes.
    #[inline(always)]
    pub fn sum(self) -> Vector {
        Vector::new(sum(self.x), sum(self.y), sum(self.z))
    }
}

impl<S: Simd> Add for Vec3<S> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        staged!(self.x.simd => {
        Self::new(self.x + other.x, self.y + other.y, self.z + other.z)
        })
    }
}

impl<S: Simd> Sub for Vec3<S> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        staged!(self.x.simd => {
        Self::new(self.x - other.x, self.y - other.y, self.z - other.z)
        })
    }
}

impl<S: Simd> Neg for Vec3<S> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        staged!(self.x.simd => {
        Self::new(-self.x, -self.y, -self.z)
        })
    }
}

impl<S: Simd> Mul<Lanes<S>> for Vec3<S> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: Lanes<S>) -> Self {
        staged!(self.x.simd => {
        Self::new(self.x * factor, self.y * factor, self.z * factor)
        })
    }
}
