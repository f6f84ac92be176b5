//! Plasticity of tets and hexes: von Mises flow, which keeps volume, in `F = Fₑ Q⁻¹`.

use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

use super::continuum::green_strain;
use super::{Elements, History, Rotations};
use crate::material::law::Law;
use crate::math::{Field, Lanes, Mat3, Pack, Quat, RotationMethod, Vec3, eigen, rotation, splat, vectorize};

/// An element with a stretch below this is crushed, and does not flow.
const CRUSHED: f32 = 0.2;
/// The size of a hex's hourglass mode when it yields, against its side and the size of the strain that does.
const MODE_YIELD: f32 = 6.0;

impl History {
    /// `Q`, if the batch can flow.
    #[inline(always)]
    pub(super) fn undoing<S: Simd>(&self, simd: S, batch: usize) -> Option<Mat3<S>> {
        Some(Mat3::load(simd, self.cells.get(batch)?).plus_identity())
    }

    /// `Fₑ − I`.
    #[inline(always)]
    pub(super) fn elastic_part<S: Simd>(&self, batch: usize, h: Mat3<S>) -> Mat3<S> {
        match self.cells.get(batch) {
            Some(undone) => h + h.plus_identity() * Mat3::load(h.x.x.simd, undone),
            None => h,
        }
    }
}

/// One hourglass mode of hexes that can flow.
pub struct Mode<S: Simd> {
    /// Less what it has at rest.
    strained: Vec3<S>,
    /// The share of that which flows in this step, and what that takes off half its square.
    flowing: Lanes<S>,
    relief: Lanes<S>,
}

impl<S: Simd> Mode<S> {
    #[inline(always)]
    fn new(law: &Law, (mode, f): (Vec3<S>, Mat3<S>), at_rest: Vec3<S>, side: Lanes<S>, step: f32) -> Self {
        let (kept, zero) = (f * at_rest, side * 0.0);
        let strained = mode - kept;
        let Some(yielding) = &law.yielding else { return Self { strained, flowing: zero, relief: zero } };
        let size = strained.dot(strained).sqrt().max(1e-18);
        let flow = yielding.scaled(side * MODE_YIELD).flow(size, kept.dot(strained) / size, step);
        Self { strained, flowing: flow.amount / size, relief: flow.relief }
    }
}

/// What plasticity adds to the energy of a mode whose stiffness is `stiffness`, to its force, and to the stress.
#[simd]
pub fn relieve_mode<S: Simd>(
    simd: S,
    (law, step): (&Law, f32),
    (mode, f): (Vec3<S>, Mat3<S>),
    at_rest: &[Pack; 3],
    [side, stiffness]: [Lanes<S>; 2],
) -> (Lanes<S>, Vec3<S>, Mat3<S>) {
    let at_rest = Vec3::load(simd, at_rest);
    let Mode { strained, flowing, relief } = Mode::new(law, (mode, f), at_rest, side, step);
    let force = strained * (stiffness - stiffness * flowing);
    let energy = ((strained.dot(strained) - mode.dot(mode)) * 0.5 - relief) * stiffness;
    (energy, force - mode * stiffness, Mat3::zero(simd).plus_outer(-force, at_rest))
}

impl Elements {
    /// Makes what flowed in a step that ended at `displacement` last, and returns the most of that.
    pub(super) fn dent(
        &self,
        (method, step): (RotationMethod, f32),
        history: &mut History,
        rotations: &Rotations,
        displacement: &Field,
    ) -> f32 {
        let nodes = displacement.nodes();
        vectorize!(simd => {
            let mut most = splat(simd, 0.0);
            for batch in 0..history.cells.len() {
                let (law, h) = (self.material(batch).0, self.displacement_gradient(simd, batch, nodes));
                if let Some(hex) = batch.checked_sub(self.tets.len()).filter(|_| law.yielding.is_some()) {
                    let (own, f) = (&self.hexes[hex], h.plus_identity());
                    let back = f.cofactors().transpose().scaled(f.x.dot(f.y.cross(f.z)).max(CRUSHED).recip());
                    for (mode, at_rest) in own.deformation(simd, nodes).1.into_iter().zip(&mut history.modes[hex]) {
                        let before = Vec3::load(simd, at_rest);
                        let mode = Mode::new(law, (mode, f), before, own.side(simd), step);
                        back.mul_add(mode.strained * mode.flowing, before).store(at_rest);
                    }
                }
                let h = history.elastic_part(batch, h);
                let turn = rotation::find(method, h, Quat::load(simd, &rotations.0[batch])).matrix_less_identity();
                let past = (&mut history.cells[batch], &mut history.spent[batch]);
                most = most.max(flow(simd, law, rotation::unrotate(h, turn), step, past));
            }
            most.reduce_max()
        })
    }
}

#[simd]
fn flow<S: Simd>(
    simd: S,
    law: &Law,
    unturned: Mat3<S>,
    step: f32,
    (undone, spent): (&mut [[Pack; 3]; 3], &mut Pack),
) -> Lanes<S> {
    let Some(yielding) = &law.yielding else { return splat(simd, 0.0) };
    let (strain, mut own) = (unturned.symmetric_part(), Mat3::load(simd, undone));
    let deviator = strain.shifted(strain.trace() * (-1.0 / 3.0));
    let size = deviator.norm_squared().sqrt().max(1e-18);
    let share = yielding.flow(size, spent.load(simd), step).amount / size;
    if share.simd_gt(0.0).any_true() {
        let ((strains, axes), one) = (eigen(simd, strain), splat(simd, 1.0));
        let (stretches, flowed) =
            (strains.plus(1.0), (strains - Vec3::repeat(strains.total() * (1.0 / 3.0))) * share);
        let is_sound = stretches.x.min(stretches.y).min(stretches.z).simd_gt(CRUSHED);
        let change = -Vec3::new(flowed.x / stretches.x, flowed.y / stretches.y, flowed.z / stretches.z);
        // Newton's method for the cube root that takes the volume back.
        let (gained, mut scale) =
            (change.total() + change.products().total() + change.x * change.y * change.z, one * 0.0);
        for _ in 0..3 {
            let square = (scale + 1.0) * (scale + 1.0);
            scale -=
                (scale.mul_add(scale + 3.0, one * 3.0) * scale + gained / (gained + 1.0)) / (square * 3.0);
        }
        let change = Vec3::select(is_sound, change.plus(1.0).mul_add(scale, change), Vec3::zero(simd));
        own = own + own.plus_identity() * (axes.columns_scaled(change) * axes.transpose());
        own.store(undone);
    }
    // `Q` shrinks where the element has been drawn out.
    let drawn = green_strain(own.plus_identity().cofactors().transpose() - Mat3::identity(simd));
    let is_onward = green_strain(own).full().dot(deviator.full()).simd_lt(0.0);
    let square = drawn.norm_squared().sqrt();
    spent.store(is_onward.select(square.mul_add(2.0, 1.0).sqrt() - 1.0, square * 0.0));
    share * size
}
