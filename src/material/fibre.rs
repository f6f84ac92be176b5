//! Fibres along a direction `a`: `Ψ = k/2 (|F a| − ℓ)²` while they are taut, where activation shortens `ℓ` from one.
//!
//! They never push. That makes the energy convex, so no fibre holds an element inside out.

use fearless_simd::prelude::*;

use crate::error::{Error, Result, check_range, check_vector};
use crate::math::{Lanes, Mat3, Pack, Sym3, Vec3, Vector, splat};

/// A fibre that is no slacker than this has its stiffness, so that one at rest does.
const NEARLY_TAUT: f32 = -1e-6;

/// Fibres that run through a material of any model. Like cords, they pull and do not push.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fibre {
    /// What they add to Young's modulus along them, in Pa. Default: 0, for no fibres.
    pub young: f64,
    /// In the mesh's axes, unless [`AssetDesc::fibres`](crate::AssetDesc::fibres) gives each element's. Default: x.
    pub direction: [f64; 3],
    /// The share of their length that they lose at full [activation](crate::World::set_activation). Default: 0.3.
    pub contraction: f64,
}

impl Fibre {
    pub(super) const NONE: Self = Self { young: 0.0, direction: [1.0, 0.0, 0.0], contraction: 0.3 };

    pub(super) fn check(&self) -> Result<()> {
        check_range("fibre.young", self.young, 0.0..=1e13, "in Pa: 0 is no fibres")?;
        check_range("fibre.contraction", self.contraction, 0.0..=0.9, "muscle has about 0.3")?;
        check_vector("fibre.direction", self.direction, 1e100)?;
        match Vector::from(self.direction).try_normalize(1e-100) {
            Some(_) => Ok(()),
            None => Err(Error::invalid("fibre.direction", "must not be zero")),
        }
    }
}

impl Default for Fibre {
    fn default() -> Self {
        Self::NONE
    }
}

/// The fibres of eight elements.
#[derive(Clone, Copy, Default)]
pub struct Fibres {
    pub direction: [Pack; 3],
    /// `k`, times the element's volume.
    pub stiffness: Pack,
    pub contraction: Pack,
}

/// Fibres in one state.
#[derive(Clone, Copy)]
pub struct Pull<S: Simd> {
    /// `a`, and `F a` at length one.
    pub at_rest: Vec3<S>,
    along: Vec3<S>,
    length: Lanes<S>,
    stiffness: Lanes<S>,
    /// `|F a| − ℓ`.
    strain: Lanes<S>,
}

impl Fibres {
    #[inline(always)]
    pub fn pull<S: Simd>(&self, h: Mat3<S>, activation: Lanes<S>) -> Pull<S> {
        let simd = activation.simd;
        let at_rest = Vec3::load(simd, &self.direction);
        let change = h * at_rest;
        let now = at_rest + change;
        let length = now.dot(now).sqrt().max(1e-6);
        let strain =
            self.contraction.load(simd).mul_add(activation, change.dot(at_rest + now) / (length + 1.0));
        Pull { at_rest, along: now * length.recip(), length, stiffness: self.stiffness.load(simd), strain }
    }
}

impl<S: Simd> Pull<S> {
    #[inline(always)]
    fn tension(&self) -> Lanes<S> {
        self.stiffness * self.strain.max(0.0)
    }

    #[inline(always)]
    pub fn energy(&self) -> Lanes<S> {
        self.tension() * self.strain * 0.5
    }

    /// `stress + ∂Ψ/∂F`.
    #[inline(always)]
    pub fn add_stress(&self, stress: Mat3<S>) -> Mat3<S> {
        stress.plus_outer(self.along * self.tension(), self.at_rest)
    }

    /// The second derivative by `F a`.
    #[inline(always)]
    pub fn curvature(&self) -> Mat3<S> {
        let across = self.tension() / self.length;
        let along = self.strain.simd_ge(NEARLY_TAUT).select(self.stiffness, splat(across.simd, 0.0));
        let outer = Sym3 { diagonal: self.along.times(self.along), off: self.along.products() };
        outer.scaled(along - across).shifted(across).full()
    }
}
