//! What tets and hexes share: from the displacement gradient `H = F − I` at one point to energy and stress.

use fearless_simd::prelude::*;
use fearless_simd_macros::simd;

use super::History;
use super::nodal_volume::Dilations;
use crate::material::corotated::Lame;
use crate::material::law::{self, Conditions, Law};
use crate::math::{Lanes, Mat3, Pack, Quat, RotationMethod, Sym3, Vec3, rotation, splat, sum};

/// The norm of a strain past which the stiffness at rest no longer describes an element. Inversion is past it.
const ROUGH_STRAIN: f32 = 0.7;

/// The four hourglass modes of a batch of hexes at rest.
type RestModes = [[Pack; 3]; 4];

/// What a pass over the elements found.
#[derive(Clone, Copy, Debug, Default)]
pub struct Response {
    /// Elastic and damping energy, in J.
    pub energy: f64,
    /// The share of the elements that are crushed, inverted or stretched far.
    pub rough_share: f64,
    /// The most that any element turned since the last pass, in rad.
    pub turn: f64,
}

/// What eight elements are made of.
#[derive(Default)]
pub struct Fabric {
    pub lame: Lame,
    /// One, but zero for a spare lane and for a sliver, whose strain says nothing of the body's.
    pub is_sound: Pack,
}

/// What a pass needs for materials that are not plain.
pub struct Laws<'a> {
    pub laws: &'a [Law],
    pub conditions: Conditions<'a>,
    pub dilations: &'a mut Dilations,
    pub history: &'a History,
    pub step: f32,
    /// How many elements this pass has found inside out so far.
    pub inverted: f64,
    /// The next.
    pub batch: usize,
}

/// The energy and the stress of the next batch. It is a call of its own, so that plain materials pay nothing for it.
#[simd]
fn respond<S: Simd>(
    simd: S,
    laws: &mut Laws<'_>,
    fabric: &Fabric,
    h: Mat3<S>,
    tracked: &mut [Pack; 4],
) -> (Lanes<S>, Mat3<S>) {
    let (batch, law) = (laws.batch, &laws.laws[laws.batch.min(laws.laws.len() - 1)]);
    laws.batch += 1;
    let unturned = Quat { v: Vec3::zero(simd), w: splat(simd, 1.0) };
    let rotation = Quat::select(law.linear_lanes(simd), unturned, Quat::load(simd, tracked));
    rotation.store(tracked);
    let mut state = law::state(simd, (law, &fabric.lame), &laws.conditions, h, rotation);
    let Vec3 { x, y, z } = state.principal.strains;
    law.relieve(&fabric.lame, &mut state, laws.history.spent.get(batch), laws.step);
    let undoing = laws.history.undoing(simd, batch);
    let is_inverted = (x.min(y).min(z) * fabric.is_sound.load(simd)).simd_lt(-1.0);
    if is_inverted.any_true() {
        laws.inverted += sum(is_inverted.select(splat(simd, 1.0), splat(simd, 0.0)));
    }
    if let Some(value) = laws.dilations.values.get_mut(batch) {
        value.store(state.volume.value);
        by_whole(state.principal.compose(state.volume.slope), undoing)
            .store(&mut laws.dilations.slopes[batch]);
    }
    (state.energy(), by_whole(state.stress(), undoing))
}

/// A derivative by `Fₑ`, as one by `F`.
#[inline(always)]
fn by_whole<S: Simd>(slope: Mat3<S>, undoing: Option<Mat3<S>>) -> Mat3<S> {
    match undoing {
        Some(undoing) => slope * undoing.transpose(),
        None => slope,
    }
}

#[simd]
fn elastic_part<S: Simd>(_simd: S, laws: &Laws<'_>, h: Mat3<S>) -> Mat3<S> {
    laws.history.elastic_part(laws.batch, h)
}

/// The settings and running sums of one pass.
pub struct Pass<'p, 'a, S: Simd> {
    pub simd: S,
    laws: Option<&'p mut Laws<'a>>,
    method: RotationMethod,
    pub viscous_weight: Lanes<S>,
    pub energy: Lanes<S>,
    rough: Lanes<S>,
    /// The least cosine of half the turn.
    steadiest: Lanes<S>,
}

impl<'p, 'a, S: Simd> Pass<'p, 'a, S> {
    #[inline(always)]
    pub fn new(simd: S, method: RotationMethod, viscous_weight: f32, laws: Option<&'p mut Laws<'a>>) -> Self {
        let (zero, viscous_weight) = (splat(simd, 0.0), splat(simd, viscous_weight));
        Self { simd, laws, method, viscous_weight, energy: zero, rough: zero, steadiest: splat(simd, 1.0) }
    }

    /// Adds the batch's energy, updates its rotation, and returns its stress `P` times its volume.
    #[inline(always)]
    pub fn stress(
        &mut self,
        fabric: &Fabric,
        h: Mat3<S>,
        damping_reference: Option<&[[Pack; 3]; 2]>,
        tracked: &mut [Pack; 4],
    ) -> Mat3<S> {
        let simd = self.simd;
        let last = Quat::load(simd, tracked);
        let elastic_h = match &self.laws {
            Some(laws) if !laws.history.cells.is_empty() => elastic_part(simd, laws, h),
            _ => h,
        };
        let rotation = rotation::find(self.method, elastic_h, last);
        rotation.store(tracked);
        self.steadiest = self.steadiest.min(rotation.dot(last).abs());

        let turn = rotation.matrix_less_identity();
        let strain = rotation::unrotate(elastic_h, turn).symmetric_part();
        let is_rough = strain.norm_squared().simd_gt(ROUGH_STRAIN * ROUGH_STRAIN);
        self.rough = is_rough.select(self.rough + fabric.is_sound.load(simd), self.rough);

        let (energy, elastic) = match &mut self.laws {
            None => {
                let (energy, stress) = fabric.lame.hooke(simd, strain);
                (energy, turn.plus_identity() * stress.full())
            }
            Some(laws) => respond(simd, laws, fabric, elastic_h, tracked),
        };
        self.energy += energy;
        let Some(reference) = damping_reference else { return elastic };
        let (energy, stress) = fabric.lame.hooke(simd, green_strain(h) - Sym3::load(simd, reference));
        self.energy = energy.mul_add(self.viscous_weight, self.energy);
        elastic + h.plus_identity() * stress.scaled(self.viscous_weight).full()
    }

    /// For hexes that can flow, whose batch was the last: their law, the step, and their modes at rest.
    #[inline(always)]
    pub fn dents(&self) -> Option<((&'a Law, f32), &'a RestModes)> {
        let Laws { laws, history, step, batch, .. } = self.laws.as_deref()?;
        let modes = history.modes.get((batch + history.modes.len()).checked_sub(history.cells.len() + 1)?)?;
        Some(((&laws[(batch - 1).min(laws.len() - 1)], *step), modes))
    }

    #[inline(always)]
    pub fn finish(self, element_count: usize) -> Response {
        Response {
            energy: sum(self.energy),
            rough_share: sum(self.rough) / element_count as f64,
            turn: 2.0 * f64::from(self.steadiest.reduce_min()).acos(),
        }
    }
}

/// `(FᵀF − I) / 2`.
#[inline(always)]
pub fn green_strain<S: Simd>(h: Mat3<S>) -> Sym3<S> {
    (h.transpose() * h).symmetric_part().mul_add(splat(h.x.x.simd, 0.5), h.symmetric_part())
}

/// Green's strain of `now`, carried on by `lead` times its change since `before`.
#[inline(always)]
pub fn extrapolated_strain<S: Simd>(now: Mat3<S>, before: Mat3<S>, lead: Lanes<S>) -> Sym3<S> {
    let now = green_strain(now);
    (now - green_strain(before)).mul_add(lead, now)
}
