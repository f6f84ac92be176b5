//! The guard that keeps the integrator from bouncing bodies off their contacts.
//!
//! BDF2 reads a node that has just been stopped as one that is turning round, and would throw it back as fast as
//! it came. So the part of `v` and `Δv` that leaves the contacts is taken out, along the response of the bodies to
//! their forces. That is all of a rigid body, and a thin layer of a soft one, whose strain still gives its bounce.
//!
//! Each patch gets one unknown: how much of its own forces to take back. Any freer choice could lever a body round.

use super::Constraints;
use super::pcg::{respond, rigid_part, soft_part};
use super::rows::{Patch, Row, Source};
use super::subspace::Part;
use crate::math::{Mat3, Matrix, Vector, vectorize};
use crate::solver::integrator::Rule;
use crate::solver::rigid_modes::RigidModes;
use crate::solver::{Island, Soft, Twist, split, twist};

/// A false bounce lower than this, in slops per step, is not worth a solve.
const HARMLESS: f64 = 0.1;
const MAX_SWEEPS: usize = 500;
/// The sweeps end when one gains less than this share of what all have.
const CONVERGED: f64 = 1e-6;

/// `v` and `Δv`, in this order.
const RATES: [usize; 2] = [0, 1];

/// A patch's stopping forces, as one constraint.
#[derive(Clone, Default)]
pub struct Stop {
    patch: usize,
    is_bouncing: bool,
    /// The work of the forces on each rate. It is positive if the sides are leaving.
    works: [f64; 2],
    /// For each side: the force and torque, and the work on the body's deformation.
    loads: [Twist; 2],
    bends: [f64; 2],
    /// The work of the forces on their own response, and the part of that which the members' motions leave out.
    compliance: f64,
    local_compliance: f64,
    /// The share of the forces that is taken back.
    share: f64,
}

impl Constraints {
    /// Acting costs one solve with the factor, in each body that would bounce.
    pub fn guard_impacts(&mut self, island: &mut Island<'_, '_>) {
        self.find_stops(island);
        if !self.stops.iter().any(|stop| stop.is_bouncing) {
            return;
        }
        let bouncing =
            self.stops.iter().filter(|stop| stop.is_bouncing).map(|stop| &self.rows.patches[stop.patch]);
        self.rows.spread(island, bouncing, stopping_force);
        let inertia_rate = self.load_masses(island);
        self.measure_stops(island);
        for rate in RATES {
            self.cancel(rate);
            // Half of `Δv` is momentum that is still to come.
            self.book_impulses(island, [1.0, 0.5][rate] / inertia_rate);
            island.softs.iter_mut().zip(&self.subspace.parts).for_each(|(soft, part)| kick(soft, part, rate));
            self.kick_rigids(island, rate, inertia_rate);
        }
    }

    fn find_stops(&mut self, island: &Island<'_, '_>) {
        self.stops.clear();
        for (index, patch) in self
            .rows
            .patches
            .iter()
            .enumerate()
            .filter(|(_, patch)| matches!(patch.source, Source::Contacts(_)))
        {
            let (mut works, mut total_force) = ([0.0; 2], 0.0);
            for row in self.rows.loaded(patch) {
                let force = stopping_force(row);
                RATES
                    .into_iter()
                    .for_each(|rate| works[rate] += force.dot(&self.relative(island, patch, row, rate)));
                total_force += force.norm();
            }
            let is_bouncing =
                island.softs.get(patch.first).map(|soft| soft.problem.scheme).is_some_and(|scheme| {
                    (works[0].max(0.0) + scheme.lead * works[1].max(0.0)) * scheme.step
                        > HARMLESS * patch.slop * total_force
                });
            if total_force > 0.0 {
                self.stops.push(Stop { patch: index, is_bouncing, works, ..Stop::default() });
            }
        }
    }

    /// A rate of the first end against the second.
    #[inline]
    fn relative(&self, island: &Island<'_, '_>, patch: &Patch, row: &Row, rate: usize) -> Vector {
        let mut total = if rate == 0 { -row.fixed_velocity } else { Vector::zeros() };
        for (side, member, sign) in patch.sides() {
            let own = match island.softs.get(member) {
                Some(soft) if rate == 1 && soft.problem.scheme.lead == 0.0 => Vector::zeros(),
                Some(soft) => row.ends[side]
                    .gather(&self.rows.taps, [&soft.motion.velocity, &soft.motion.velocity_change][rate]),
                None => {
                    let rigid = &island.rigids[member - island.softs.len()];
                    let (linear, angular) = split([&rigid.velocity, &rigid.velocity_change][rate]);
                    linear + angular.cross(&(row.point - rigid.frame.origin))
                }
            };
            total += own * sign;
        }
        total
    }

    /// Gives every member the same `a`, which it returns, so that what one loses of its momentum another gains.
    /// Each part's `turning` becomes its inverse.
    fn load_masses(&mut self, island: &mut Island<'_, '_>) -> f64 {
        let moving = island.softs.iter().map(|soft| soft.problem.scheme).find(|own| own.rule != Rule::Static);
        let (rate, parts) =
            (moving.unwrap_or(island.softs[0].problem.scheme).inertia, &mut self.subspace.parts);
        parts.clear();
        for soft in island.softs.iter_mut() {
            let (model, work) = (soft.problem.model, &mut *soft.work);
            let shape = &work.trial.displacement;
            work.hessian.rigid.iter_mut().for_each(|modes| *modes = RigidModes::new(model, shape, shape));
            let mut part = soft_part(soft, rate);
            if model.longest(&soft.work.pushes[0]) > 0.0 {
                respond(soft, &mut part);
            }
            parts.push(part);
        }
        parts.extend(island.rigids.iter().map(|rigid| rigid_part(rigid, rigid.frame.origin, rate)));
        parts
            .iter_mut()
            .for_each(|part| part.turning = part.turning.try_inverse().unwrap_or(Matrix::zeros()));
        rate
    }

    fn measure_stops(&mut self, island: &Island<'_, '_>) {
        for stop in &mut self.stops {
            let (patch, mut of_bends) = (&self.rows.patches[stop.patch], 0.0);
            for (side, member, sign) in patch.sides() {
                let part = &self.subspace.parts[member];
                let bending = island
                    .softs
                    .get(member)
                    .filter(|_| part.is_searching)
                    .map(|soft| (soft.work.trial.frame.matrix(), &soft.work.moves[0]));
                // Both sides of one body add up in the first.
                let set = patch.set_of(member);
                for row in self.rows.loaded(patch) {
                    let force = stopping_force(row) * sign;
                    stop.loads[set] += twist(force, (row.point - part.centre).cross(&force));
                    stop.bends[set] += bending.map_or(0.0, |(turn, way)| {
                        force.dot(&(turn * row.ends[side].gather(&self.rows.taps, way)))
                    });
                }
            }
            for (set, member) in patch.members() {
                let (motion, share) = response(&self.subspace.parts[member], stop, set);
                (stop.compliance, of_bends) =
                    (stop.compliance + motion.dot(&stop.loads[set]), of_bends + share * stop.bends[set]);
            }
            // One deformation to a body cannot answer all its patches, and each node gives at least by itself.
            let of_nodes: f64 =
                self.rows.loaded(patch).map(|row| stopping_force(row).norm_squared() * row.compliance).sum();
            stop.local_compliance = (0.5 * of_nodes - of_bends).max(0.0);
            stop.compliance += of_bends + stop.local_compliance;
        }
    }

    /// Finds the shares that leave no patch leaving, by Gauss and Seidel, and the members' motions from them.
    fn cancel(&mut self, rate: usize) {
        let (parts, mut total_gain) = (&mut self.subspace.parts, 0.0);
        parts.iter_mut().for_each(|part| (part.motion, part.shares) = Default::default());
        self.stops.iter_mut().for_each(|stop| stop.share = 0.0);
        for _ in 0..MAX_SWEEPS {
            let mut gain = 0.0;
            for stop in self.stops.iter_mut().filter(|stop| stop.compliance > 0.0) {
                let patch = &self.rows.patches[stop.patch];
                let own = if stop.is_bouncing { stop.works[rate] } else { stop.works[rate].min(0.0) };
                let of_members = patch.members().map(|(set, member)| {
                    parts[member].motion.dot(&stop.loads[set]) + parts[member].shares.x * stop.bends[set]
                });
                let leaving = own + of_members.sum::<f64>() - stop.share * stop.local_compliance;
                let change = (leaving / stop.compliance).max(-stop.share);
                for (set, member) in patch.members().filter(|_| change != 0.0) {
                    let (motion, share) = response(&parts[member], stop, set);
                    parts[member].motion -= motion * change;
                    parts[member].shares.x -= share * change;
                }
                (stop.share, gain) = (stop.share + change, gain + change * change * stop.compliance);
            }
            total_gain += gain;
            if gain <= CONVERGED * total_gain {
                break;
            }
        }
    }

    fn book_impulses(&self, island: &mut Island<'_, '_>, scale: f64) {
        for stop in self.stops.iter().filter(|stop| stop.share > 0.0) {
            let patch = &self.rows.patches[stop.patch];
            self.for_each_contact(island, patch, |contact, row| {
                contact.impulse -= stopping_force(row) * (stop.share * scale)
            });
        }
    }

    /// Only what comes from soft bodies is theirs to keep.
    fn kick_rigids(&self, island: &mut Island<'_, '_>, rate: usize, inertia_rate: f64) {
        let first_rigid = island.softs.len();
        for stop in &self.stops {
            let patch = &self.rows.patches[stop.patch];
            if let Some(member) =
                patch.second.filter(|&second| patch.first < first_rigid && second >= first_rigid)
            {
                island.rigids[member - first_rigid]
                    .kick(rate == 1, &(stop.loads[1] * (-stop.share / inertia_rate)));
            }
        }
    }
}

/// The rigid motion, and the share of its deformation, with which a member answers a patch's forces.
fn response(part: &Part, stop: &Stop, set: usize) -> (Twist, f64) {
    let (force, torque) = split(&stop.loads[set]);
    let motion =
        if part.weight > 0.0 { twist(force / part.weight, part.turning * torque) } else { Twist::zeros() };
    (motion, if part.is_searching { stop.bends[set] / part.curvatures.m11 } else { 0.0 })
}

/// The part of a contact's force that holds its node still: friction counts only while it sticks.
fn stopping_force(row: &Row) -> Vector {
    if row.is_slipping { row.normal * row.force.dot(&row.normal) } else { row.force }
}

fn kick(soft: &mut Soft<'_>, part: &Part, rate: usize) {
    if part.motion == Twist::zeros() && part.shares.x == 0.0 {
        return;
    }
    let (work, motion) = (&mut *soft.work, &mut *soft.motion);
    let (change, to_world, (shift, turn)) =
        (&mut work.direction, work.trial.frame.matrix(), split(&part.motion));
    change.clear();
    if part.is_searching {
        change.add_scaled(part.shares.x, &work.moves[0]);
    }
    if let Some(modes) = &work.hessian.rigid {
        let local = twist(to_world.tr_mul(&shift), to_world.tr_mul(&turn));
        modes.add_to::<false>(soft.problem.model, &work.trial.displacement, &local, change);
    }
    let field = if rate == 0 { &mut motion.velocity } else { &mut motion.velocity_change };
    vectorize!(simd => {
        let to_world = Mat3::splat(simd, &to_world);
        for (total, change) in field.blocks.iter_mut().zip(&change.blocks) {
            total.store(to_world.mul_add(change.load(simd), total.load(simd)));
        }
    });
}
