//! One scalar constraint in each lane, and the pass over them that contacts and joints share.

use fearless_simd::prelude::*;

use super::bodies::{Bodies, Twists};
use crate::math::{LANES, Lanes, Mat3, Pack, Sym3, Vec3, Vector, splat, staged};

/// Stands for no limit. Its square is finite.
pub const ENDLESS: f32 = 1e18;

/// A coordinate whose rate is `along · (v₀ − v₁) + arms[0] · ω₀ + arms[1] · ω₁`.
#[derive(Clone, Copy, Default)]
pub struct Row {
    /// `along`, and the two arms.
    jacobian: [[Pack; 3]; 3],
    /// The spins that an impulse of one gives.
    spins: [[Pack; 3]; 2],
    /// The rate that it gives, and the inverse of that and of any compliance.
    response: Pack,
    mass: Pack,
    /// The least and the most that its rate may be, and that its correction may.
    rates: [Pack; 2],
    corrections: [Pack; 2],
    pub most_impulse: Pack,
    /// Of the last substep.
    pub impulse: Pack,
}

/// The two sides of each lane.
#[derive(Clone, Copy, Default)]
pub struct Ends {
    pub slots: [[u32; LANES]; 2],
    /// From the second's centre to the first's, at the start.
    pub apart: [Pack; 3],
    /// Where it acts on each, from the centre and in world axes at the start.
    pub anchors: [[Pack; 3]; 2],
    inverse_masses: [Pack; 2],
    /// Over the step: the impulse on the first, and the angular ones about each centre.
    totals: [[Pack; 3]; 3],
    /// How many lanes are in use.
    pub count: usize,
}

/// The velocities or the corrections of both sides.
#[derive(Clone, Copy)]
pub struct Motion<S: Simd> {
    /// The first's against the second's, and the two spins.
    parts: [Vec3<S>; 3],
}

impl Ends {
    pub fn set(&mut self, lane: usize, bodies: &Bodies, sides: [(u32, Vector, Vector); 2]) {
        for (side, (slot, centre, anchor)) in sides.into_iter().enumerate() {
            self.slots[side][lane] = slot;
            self.inverse_masses[side].0[lane] = bodies.inverse_masses[slot as usize];
            Pack::set_lane(&mut self.anchors[side], lane, (anchor - centre).as_slice());
        }
        Pack::set_lane(&mut self.apart, lane, (sides[0].1 - sides[1].1).as_slice());
        self.count = lane + 1;
    }

    pub fn totals(&self, lane: usize) -> [Vector; 3] {
        self.totals.each_ref().map(|packs| Vector::from_fn(|axis, _| packs[axis].0[lane].into()))
    }

    /// From the second's centre to the first's, now.
    #[inline(always)]
    pub fn between<S: Simd>(&self, simd: S, bodies: &Bodies) -> Vec3<S> {
        let shifts = bodies.shifts.nodes();
        Vec3::load(simd, &self.apart) + Vec3::gather(simd, shifts, &self.slots[0])
            - Vec3::gather(simd, shifts, &self.slots[1])
    }

    #[inline(always)]
    pub fn read<S: Simd>(&self, simd: S, [linear, angular]: &Twists) -> Motion<S> {
        let ([first, second], linear, angular) = (&self.slots, linear.nodes(), angular.nodes());
        let relative = Vec3::gather(simd, linear, first) - Vec3::gather(simd, linear, second);
        Motion { parts: [relative, Vec3::gather(simd, angular, first), Vec3::gather(simd, angular, second)] }
    }

    /// `change` has the impulse in place of its linear part.
    #[inline(always)]
    fn add<S: Simd>(&self, simd: S, change: Motion<S>, [linear, angular]: &mut Twists) {
        let [impulse, first, second] = change.parts;
        (impulse * self.inverse_masses[0].load(simd)).scatter_add(linear.nodes_mut(), &self.slots[0]);
        (impulse * -self.inverse_masses[1].load(simd)).scatter_add(linear.nodes_mut(), &self.slots[1]);
        first.scatter_add(angular.nodes_mut(), &self.slots[0]);
        second.scatter_add(angular.nodes_mut(), &self.slots[1]);
    }

    #[inline(always)]
    fn inverse_mass<S: Simd>(&self, simd: S) -> Lanes<S> {
        self.inverse_masses[0].load(simd) + self.inverse_masses[1].load(simd)
    }

    /// Finds each row's response, and gives the bodies the last impulses again.
    ///
    /// Each row is first made independent of the `locked` ones before it, so that one pass solves those together.
    #[inline(always)]
    pub fn weigh<S: Simd>(&self, simd: S, rows: &mut [Row], locked: usize, bodies: &mut Bodies) {
        staged!(simd => {
        let [first, second] = [inverse_inertia(simd, bodies, &self.slots[0]), inverse_inertia(simd, bodies, &self.slots[1])];
        let (inverse_mass, mut change) = (self.inverse_mass(simd), Motion::zero(simd));
        for index in 0..rows.len() {
            let (earlier, [row, ..]) = rows.split_at_mut(index) else { break };
            let mut own = row.jacobian(simd);
            for other in &earlier[..locked.min(index)] {
                let (theirs, spins) = (other.jacobian(simd), &other.spins);
                let coupling = own[0].dot(theirs[0]) * inverse_mass + own[1].dot(Vec3::load(simd, &spins[0])) + own[2].dot(Vec3::load(simd, &spins[1]));
                let share = -coupling * other.mass.load(simd);
                own = [theirs[0].mul_add(share, own[0]), theirs[1].mul_add(share, own[1]), theirs[2].mul_add(share, own[2])];
                for bound in &mut row.corrections {
                    bound.store(other.corrections[0].load(simd).mul_add(share, bound.load(simd)));
                }
            }
            let spins = [first * own[1], second * own[2]];
            let response = own[0].dot(own[0]) * inverse_mass + own[1].dot(spins[0]) + own[2].dot(spins[1]);
            row.store_jacobian(own);
            spins[0].store(&mut row.spins[0]);
            spins[1].store(&mut row.spins[1]);
            row.response.store(response);
            row.mass.store(response.simd_gt(1e-18).select(splat(simd, 1.0) / response, splat(simd, 0.0)));
            change = change.pushed(simd, row, row.impulse.load(simd));
        }
        self.add(simd, change, &mut bodies.changes);
        })
    }

    /// One pass for the motion. With `friction`, the second and third rows are held within the first one's cone.
    #[inline(always)]
    pub fn solve<S: Simd>(
        &mut self,
        simd: S,
        rows: &mut [Row],
        friction: Option<&Pack>,
        bodies: &mut Bodies,
    ) {
        staged!(simd => {
        let (inverse_mass, before) = (self.inverse_mass(simd), self.read(simd, &bodies.velocities));
        let (plain, rubbing) = rows.split_at_mut(if friction.is_some() { 1 } else { rows.len() });
        let mut change = Motion::zero(simd);
        for row in plain.iter_mut() {
            let (last, most) = (row.impulse.load(simd), row.most_impulse.load(simd));
            let free = row.rate(simd, before.plus(change, inverse_mass)) - last * row.response.load(simd);
            let allowed = free.max(row.rates[0].load(simd)).min(row.rates[1].load(simd));
            let impulse = ((allowed - free) * row.mass.load(simd)).max(-most).min(most);
            row.impulse.store(impulse);
            change = change.pushed(simd, row, impulse - last);
        }
        if let (Some(friction), [u, v]) = (friction, rubbing) {
            // One mass for both, or the force would not oppose the slip.
            let (now, mass) = (before.plus(change, inverse_mass), u.mass.load(simd).min(v.mass.load(simd)));
            let last = [u.impulse.load(simd), v.impulse.load(simd)];
            let wanted = [last[0] - u.rate(simd, now) * mass, last[1] - v.rate(simd, now) * mass];
            let size = (wanted[0] * wanted[0] + wanted[1] * wanted[1]).sqrt().max(1e-30);
            let share = (friction.load(simd) * plain[0].impulse.load(simd) / size).min(1.0);
            u.impulse.store(wanted[0] * share);
            v.impulse.store(wanted[1] * share);
            change = change.pushed(simd, u, wanted[0] * share - last[0]).pushed(simd, v, wanted[1] * share - last[1]);
        }
        self.add(simd, change, &mut bodies.velocities);
        })
    }

    /// Ends a substep.
    #[inline(always)]
    pub fn add_to_totals<S: Simd>(&mut self, simd: S, rows: &[Row]) {
        staged!(simd => {
        for (part, total) in self.totals.iter_mut().enumerate() {
            let mut sum = Vec3::load(simd, total);
            for row in rows {
                sum = Vec3::load(simd, &row.jacobian[part]).mul_add(row.impulse.load(simd), sum);
            }
            sum.store(total);
        }
        })
    }

    /// One pass for the errors.
    #[inline(always)]
    pub fn correct<S: Simd>(&self, simd: S, rows: &[Row], bodies: &mut Bodies) {
        staged!(simd => {
        let (inverse_mass, before) = (self.inverse_mass(simd), self.read(simd, &bodies.changes));
        let mut change = Motion::zero(simd);
        for row in rows {
            let now = row.rate(simd, before.plus(change, inverse_mass));
            let allowed = now.max(row.corrections[0].load(simd)).min(row.corrections[1].load(simd));
            change = change.pushed(simd, row, (allowed - now) * row.mass.load(simd));
        }
        self.add(simd, change, &mut bodies.changes);
        })
    }
}

#[inline(always)]
fn inverse_inertia<S: Simd>(simd: S, bodies: &Bodies, slots: &[u32; LANES]) -> Mat3<S> {
    let [diagonal, off] = &bodies.responses;
    Sym3 {
        diagonal: Vec3::gather(simd, diagonal.nodes(), slots),
        off: Vec3::gather(simd, off.nodes(), slots),
    }
    .full()
}

impl<S: Simd> Motion<S> {
    #[inline(always)]
    fn zero(simd: S) -> Self {
        Self { parts: [Vec3::zero(simd); 3] }
    }

    #[inline(always)]
    fn pushed(self, simd: S, row: &Row, impulse: Lanes<S>) -> Self {
        let [linear, first, second] = self.parts;
        let own = [
            Vec3::load(simd, &row.jacobian[0]),
            Vec3::load(simd, &row.spins[0]),
            Vec3::load(simd, &row.spins[1]),
        ];
        Self {
            parts: [
                own[0].mul_add(impulse, linear),
                own[1].mul_add(impulse, first),
                own[2].mul_add(impulse, second),
            ],
        }
    }

    #[inline(always)]
    fn plus(self, Self { parts: change }: Self, inverse_mass: Lanes<S>) -> Self {
        Self {
            parts: [
                change[0].mul_add(inverse_mass, self.parts[0]),
                change[1] + self.parts[1],
                change[2] + self.parts[2],
            ],
        }
    }
}

impl Row {
    #[inline(always)]
    fn jacobian<S: Simd>(&self, simd: S) -> [Vec3<S>; 3] {
        [
            Vec3::load(simd, &self.jacobian[0]),
            Vec3::load(simd, &self.jacobian[1]),
            Vec3::load(simd, &self.jacobian[2]),
        ]
    }

    #[inline(always)]
    pub fn store_jacobian<S: Simd>(&mut self, [along, first, second]: [Vec3<S>; 3]) {
        along.store(&mut self.jacobian[0]);
        first.store(&mut self.jacobian[1]);
        second.store(&mut self.jacobian[2]);
    }

    #[inline(always)]
    pub fn rate<S: Simd>(&self, simd: S, Motion { parts }: Motion<S>) -> Lanes<S> {
        let own = self.jacobian(simd);
        own[0].dot(parts[0]) + own[1].dot(parts[1]) + own[2].dot(parts[2])
    }

    #[inline(always)]
    pub fn bound<S: Simd>(&mut self, rates: [Lanes<S>; 2], corrections: [Lanes<S>; 2]) {
        for side in 0..2 {
            self.rates[side].store(rates[side]);
            self.corrections[side].store(corrections[side]);
        }
        self.most_impulse = Pack([ENDLESS; LANES]);
    }

    /// Keeps the coordinate at zero.
    #[inline(always)]
    pub fn lock<S: Simd>(&mut self, jacobian: [Vec3<S>; 3], value: Lanes<S>) {
        self.store_jacobian(jacobian);
        self.bound([splat(value.simd, 0.0); 2], [-value; 2]);
    }

    /// Keeps it within a range, which it may reach in a substep of this `length`.
    #[inline(always)]
    pub fn limit<S: Simd>(
        &mut self,
        jacobian: [Vec3<S>; 3],
        value: Lanes<S>,
        [least, most]: &[Pack; 2],
        length: f32,
    ) {
        let room = [least.load(value.simd) - value, most.load(value.simd) - value];
        self.store_jacobian(jacobian);
        self.bound([room[0].min(0.0) * length.recip(), room[1].max(0.0) * length.recip()], room);
    }

    /// Makes a row that has been weighed an implicit spring and damper, which is off its target by `error`.
    #[inline(always)]
    pub fn soften<S: Simd>(
        &mut self,
        error: Lanes<S>,
        [stiffness, damping, speed, most]: [Lanes<S>; 4],
        length: f32,
    ) {
        let simd = error.simd;
        // One pass cannot hold a spring that is far quicker than the substep, or one with no damping at all.
        let stiffness = stiffness.min(self.mass.load(simd) * (4.0 / (length * length)));
        let resistance = (stiffness * length + damping.max(stiffness * length)).max(1e-12);
        let (rate, endless) = ((damping * speed - stiffness * error) / resistance, splat(simd, ENDLESS));
        self.bound([rate; 2], [-endless, endless]);
        self.mass.store(resistance * length / (self.response.load(simd) * resistance * length + 1.0));
        self.most_impulse.store(most * length);
    }
}
