//! One step of the world.

mod broad;
mod contacts;
mod islands;
mod meeting;
mod pairs;
mod rest;

use self::broad::Broad;
pub use self::contacts::Contact;
pub(super) use self::islands::Scratch;
use self::islands::{Group, Lists, Seat};
pub(super) use self::pairs::Party;
use self::pairs::{Key, Pair};
pub(super) use self::rest::Rest;
use super::body::Body;
use super::{BodyId, ColliderId, RigidId, World};
use crate::collision::{Points, Sweep, Touch};
use crate::heap::heap;
use crate::math::Vector;
use crate::solver::{Blowing, RigidMotion};

/// What a step can move.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Actor {
    Body(BodyId),
    Rigid(RigidId),
}

/// What a world keeps for its steps.
#[derive(Default)]
pub(super) struct Stepper {
    near_bodies: Broad<BodyId>,
    near_colliders: Broad<ColliderId>,
    /// These have no bounds, so the tree lacks them.
    planes: Vec<ColliderId>,
    /// Those that move in this step, or have changed since the last.
    active_colliders: Vec<ColliderId>,
    /// In the order of their keys.
    pairs: Vec<Pair>,
    /// The pairs that this step has met.
    met: Vec<Key>,
    seats: Vec<Seat>,
    islands: Vec<Group>,
    lists: Lists<'static>,
    touches: Vec<Touch>,
    points: Points,
    /// For the parts of two reduced bodies.
    rooms: [Sweep; 2],
}

heap!(Stepper: near_bodies, near_colliders, planes, active_colliders, met, seats, islands, lists, touches, rooms; each pairs);

impl Stepper {
    /// Call it when a body or a collider comes or goes.
    pub fn forget_layout(&mut self, of: Party) {
        match of {
            Party::Body(_) => self.near_bodies.forget(),
            Party::Collider(_) => self.near_colliders.forget(),
        }
    }
}

impl World {
    /// `load_share` of the step lies in the host's present frame, and it goes `pin_share` of the way to that frame's end.
    pub(super) fn take_step(&mut self, load_share: f64, pin_share: f64) {
        self.bodies.values_mut().for_each(|body| body.apply_host_input(self.step, load_share, pin_share));
        self.move_colliders(pin_share);
        self.stopwatch.lap(|timings| &mut timings.input);
        if self.is_astir() {
            self.wake_the_disturbed();
            self.predict();
            self.stopwatch.lap(|timings| &mut timings.predict);
            self.meet();
            self.form_islands();
            self.meet_fixed_colliders();
            self.renew_pairs();
            self.stopwatch.lap(|timings| &mut timings.meet);
            self.solve_islands();
            self.stopwatch.lap(|timings| &mut timings.solve);
            self.finish_actors();
            self.finish_materials();
            self.report_pairs();
            self.hand_impulses_to_rigids();
            self.update_sleep();
            self.break_joints();
            self.tear();
        } else {
            self.hand_impulses_to_rigids();
        }
        self.stepper
            .active_colliders
            .drain(..)
            .for_each(|collider| self.colliders[collider].is_stirred = false);
        self.warnings.count_step();
        self.stopwatch.timings.substeps += 1;
        self.stopwatch.lap(|timings| &mut timings.report);
    }

    fn is_astir(&self) -> bool {
        !self.stepper.active_colliders.is_empty()
            || self.bodies.iter().any(|(_, body)| !body.rest.is_asleep())
            || self.rigids.iter().any(|(_, mirror)| mirror.pulls())
    }

    fn move_colliders(&mut self, share: f64) {
        for index in 0..self.rigids.len() {
            let rigid = self.rigids.id_at(index);
            if !self.rigids[rigid].rest.is_asleep() {
                let own = &mut self.rigids[rigid];
                if own.state.motion == RigidMotion::Kinematic {
                    own.state.velocity = own.state.frame.travel_to(&own.goal) * (share / self.step);
                }
                self.start_rigid(rigid);
            }
        }
        for (id, collider) in self.colliders.iter_mut() {
            let now = collider.frames[1];
            if collider.mount.is_none() && now != collider.goal {
                collider.set_frames([
                    now,
                    if share < 1.0 { now.towards(collider.goal, share) } else { collider.goal },
                ]);
            } else if collider.frames[0] != now
                && collider.mount.is_none_or(|(rigid, _)| self.rigids[rigid].rest.is_asleep())
            {
                collider.set_frames([now; 2]);
            }
            if collider.is_active()
                || collider.mount.is_some_and(|(rigid, _)| self.rigids[rigid].rest.is_started)
            {
                self.stepper.active_colliders.push(id);
            }
        }
    }

    fn start_rigid(&mut self, rigid: RigidId) {
        let mirror = &mut self.rigids[rigid];
        let weight = if mirror.state.motion == RigidMotion::Kinematic { 0.0 } else { mirror.gravity_scale };
        mirror.state.predict(self.gravity * weight, self.step);
        mirror.rest.is_started = true;
        let frames = mirror.state.swept_frames();
        for &collider in &mirror.colliders {
            let collider = &mut self.colliders[collider];
            collider
                .mount
                .into_iter()
                .for_each(|(_, offset)| collider.set_frames(frames.map(|frame| frame.after(offset))));
        }
    }

    /// Guesses where each body that is awake will go, and fits the broad phase to that.
    fn predict(&mut self) {
        let Self { bodies, colliders, stepper, gravity, wind, .. } = self;
        self.pool.for_each(bodies.values_mut(), &mut self.scratches, |body, _| {
            body.kick = 0.0;
            if !body.rest.is_asleep() {
                body.start(*gravity, *wind);
            }
        });
        stepper.near_bodies.fit(bodies.iter().map(|(id, _)| id), |body| bodies[body].bounds);
        let having_bounds = |wanted: bool| {
            colliders.iter().filter(move |(_, own)| own.solid.bounds.is_some() == wanted).map(|(id, _)| id)
        };
        if stepper.near_colliders.is_stale() {
            stepper.planes.clear();
            stepper.planes.extend(having_bounds(false));
        } else if stepper.active_colliders.is_empty() {
            return;
        }
        stepper.near_colliders.fit(having_bounds(true), |collider| colliders[collider].bounds);
    }

    fn hand_impulses_to_rigids(&mut self) {
        for mirror in self.rigids.values_mut() {
            if mirror.rest.is_asleep() {
                // The host goes on applying gravity, so the soft bodies go on holding the body up.
                mirror.impulse += mirror.state.momentum(&std::mem::take(&mut mirror.drift));
            } else if mirror.rest.seat.is_none() {
                if !std::mem::take(&mut mirror.rest.is_started) {
                    mirror.state.predict(self.gravity * mirror.gravity_scale, self.step);
                }
                mirror.state.coast(self.step);
            }
            mirror.impulse += mirror.state.impulse;
        }
    }
}

impl Body {
    fn apply_host_input(&mut self, step: f64, load_share: f64, pin_share: f64) {
        self.loads.collect(load_share);
        if self.loads.mean.is_acting() {
            self.rest.stir();
        }
        if self.rest.is_asleep() {
            return;
        }
        self.fade(step);
        self.move_guides(step);
        if let Some(base) = self.holds.base.as_mut().filter(|base| base.anchor != base.goal) {
            base.anchor = if pin_share < 1.0 { base.anchor.towards(base.goal, pin_share) } else { base.goal };
            self.rest.stir();
        }
        for hold in self.holds.all_mut().filter(|hold| hold.anchor != hold.goal) {
            hold.anchor = hold.goal + (hold.anchor - hold.goal) * (1.0 - pin_share);
            self.rest.stir();
        }
    }

    fn start(&mut self, gravity: Vector, (velocity, density): (Vector, f64)) {
        let [drag, lift] = [self.desc.drag, self.desc.lift].map(|coefficient| coefficient * density / 2.0);
        if drag + lift > 0.0 {
            let (blowing, asset) =
                (Blowing { velocity, drag, lift, radius: self.asset.mesh().radius() }, &self.asset);
            let step = self.plan.stage().scheme.step;
            match self.detail.as_ref().and_then(|detail| detail.modal(asset)) {
                Some(modal) => self.air.blow_on_sails(&blowing, &modal, &self.motion, step),
                None => self.air.blow(&blowing, (asset.model(), asset.envelope()), &self.motion, step),
            }
        } else {
            self.air.forces.clear();
        }
        let margin = self.asset.envelope().reach.margin;
        let mut soft = self.soft(gravity);
        soft.start();
        let [start, end] = soft.bounds();
        (self.bounds, self.drift) = (start.union(end).grown(margin), end.centre() - start.centre());
        (self.rest.is_started, self.contact_force, self.is_swept_backwards) = (true, Vector::zeros(), false);
    }
}
