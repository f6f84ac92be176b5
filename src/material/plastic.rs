//! Plastic flow within a step, as part of the energy that the step minimises.
//!
//! A strain of size `d` that is past the yield strain `y` flows by `f = share · (d − y)`, up to what the cap allows.
//! Its energy is then `k (d²/2 − f (d − y) + f² / (2 share))`, and its force `k (d − f)`. So the force never passes
//! the yield stress by much, however long the step is.

use fearless_simd::prelude::*;

use super::Material;
use crate::math::{Lanes, Pack};

/// With no stiffness at all past the yield, the iterations would crawl.
const MOST_SHARE: f32 = 0.97;
/// Stands for no yield.
const NEVER: f64 = 1e15;

/// Of eight elements, in their own measure of strain.
#[derive(Clone, Copy, Default)]
pub struct Yielding {
    strain: Pack,
    cap: Pack,
    /// `1 / creep`, in s.
    delay: Pack,
}

#[derive(Clone, Copy)]
pub struct Flow<S: Simd> {
    /// `f`, and its derivative by `d`.
    pub amount: Lanes<S>,
    pub slope: Lanes<S>,
    /// What it takes off `d²/2`.
    pub relief: Lanes<S>,
}

impl Yielding {
    /// The scales take the material's yield strain, and its cap, to the element's measure.
    pub fn set_lane(&mut self, lane: usize, material: &Material, [of_strain, of_cap]: [f64; 2]) {
        self.strain.0[lane] = material.yield_strain.map_or(NEVER, |strain| strain * of_strain) as f32;
        self.cap.0[lane] = (material.max_plastic_strain * of_cap) as f32;
        self.delay.0[lane] = material.creep.recip() as f32;
    }

    #[inline(always)]
    pub fn scaled<S: Simd>(mut self, factor: Lanes<S>) -> Self {
        self.strain.store(self.strain.load(factor.simd) * factor);
        self.cap.store(self.cap.load(factor.simd) * factor);
        self
    }

    /// `spent` is how far it has already flowed this way.
    #[inline(always)]
    pub fn flow<S: Simd>(&self, size: Lanes<S>, spent: Lanes<S>, step: f32) -> Flow<S> {
        let simd = size.simd;
        let (share, excess) =
            ((self.delay.load(simd) + step).recip() * (MOST_SHARE * step), size - self.strain.load(simd));
        let amount = (excess * share).min(self.cap.load(simd) - spent).max(0.0);
        let slope = amount.simd_eq(excess * share).select(share, share * 0.0);
        Flow { amount, slope, relief: amount * (excess - amount * 0.5 / share) }
    }
}
