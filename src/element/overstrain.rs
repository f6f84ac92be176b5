//! The elements that are stretched past their material's tear strain.

use fearless_simd::prelude::*;

use super::continuum::green_strain;
use super::history::NO_ELEMENT;
use super::{Elements, History};
use crate::math::{Field, LANES, Lanes, Pack, Vec3, Vector, eigen, vectorize};

/// The tip of a crack multiplies the strain, so one in a solid runs on through this share of the tear strain.
pub const RUNNING: f32 = 0.5;

#[derive(Clone, Copy)]
pub struct Overstrain {
    pub element: u32,
    /// Its greatest strain over the tear strain.
    pub ratio: f32,
    /// Of that strain, at rest.
    pub direction: Vector,
}

impl Elements {
    /// If there are any, fills `found` with all that a crack could [run](RUNNING) through. The strain is the whole, plastic or not.
    pub fn find_overstrained(&self, history: &History, displacement: &Field, found: &mut Vec<Overstrain>) {
        self.find_past(1.0, history, displacement, found);
        if !found.is_empty() && self.thin.is_none() {
            self.find_past(RUNNING, history, displacement, found);
        }
    }

    fn find_past(&self, share: f32, history: &History, displacement: &Field, found: &mut Vec<Overstrain>) {
        found.clear();
        let nodes = displacement.nodes();
        vectorize!(simd => {
            for (batch, limit) in self.tear_strains.iter().enumerate() {
                let limit = limit.load(simd) * share;
                let (strain, direction) = match &self.thin {
                    Some(thin) => thin.greatest_strain(simd, batch, history, nodes),
                    None => {
                        let green = green_strain(self.displacement_gradient(simd, batch, nodes));
                        if green.norm_squared().simd_lt(limit * limit).all_true() {
                            continue;
                        }
                        let (values, axes) = eigen(simd, green);
                        let most = values.x.max(values.y).max(values.z);
                        let later = Vec3::select(values.y.simd_eq(most), axes.y, axes.z);
                        (most.mul_add(2.0, 1.0).max(0.0).sqrt() - 1.0, Vec3::select(values.x.simd_eq(most), axes.x, later))
                    }
                };
                self.report(batch, strain / limit, direction, found);
            }
        });
        found.iter_mut().for_each(|own| own.ratio *= share);
    }

    #[inline(always)]
    fn report<S: Simd>(
        &self,
        batch: usize,
        ratio: Lanes<S>,
        direction: Vec3<S>,
        found: &mut Vec<Overstrain>,
    ) {
        if ratio.simd_gt(1.0).any_true() {
            let mut directions = [Pack::default(); 3];
            direction.store(&mut directions);
            list(&self.ids[batch * LANES..][..LANES], ratio.to_array(), &directions, found);
        }
    }
}

fn list(ids: &[u32], ratios: [f32; LANES], directions: &[Pack; 3], found: &mut Vec<Overstrain>) {
    for (lane, (&element, ratio)) in ids.iter().zip(ratios).enumerate() {
        if element != NO_ELEMENT && ratio > 1.0 {
            found.push(Overstrain {
                element,
                ratio,
                direction: Vector::from_fn(|axis, _| directions[axis].0[lane].into()),
            });
        }
    }
}
