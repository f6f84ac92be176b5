//! A rigid body as the soft ones see it, during a step.
//!
//! The host, or [the world in its place](crate::rigid), adds an impulse and then moves the body at its new velocity. Its share of a contact's force is spread
//! over the steps with the weights of BDF2, as the soft side's is, so that momentum balances after every step.

use super::{Twist, split, twist};
use crate::math::{Frame, Matrix, Vector};

const LEAD: f64 = 1.0 / 3.0;
/// What is left of an impulse is dropped once it would move the body less than this share of its radius.
const NEGLIGIBLE: f64 = 1e-12;

/// Against its own, the mass that soft bodies find in a kinematic body.
const IMMOVABLE: f64 = 1e6;

/// What moves a rigid body.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum RigidMotion {
    /// The host's engine, which is told what the world's own bodies did to it.
    #[default]
    Mirrored,
    /// The world: gravity, contacts and joints.
    Dynamic,
    /// The host, by poses. Nothing can push it.
    Kinematic,
}

#[derive(Clone, Default)]
pub struct Rigid {
    pub motion: RigidMotion,
    /// Of its velocity and its spin, in 1/s.
    pub damping: [f64; 2],
    pub mass: f64,
    /// About the centre of mass, in the body's axes.
    pub inertia: Matrix,
    pub inverse_inertia: Matrix,
    /// Its origin is the centre of mass.
    pub frame: Frame,
    /// This and all that follow are in world axes.
    pub velocity: Twist,
    /// Where the last step began, and how it moved then.
    pub start: Frame,
    pub start_velocity: Twist,
    /// The change of velocity that gravity and the soft bodies made in that step.
    pub outer_change: Twist,

    /// What the world's own bodies gave it in the last step.
    pub impulse: Twist,
    /// How far its colliders reach from the centre.
    pub radius: f64,
    /// The change of velocity that the soft bodies' forces made in the last step.
    carried: Twist,
    /// A change of velocity from the impact guard. It came after the body was placed, so it waits a step.
    deferred: Twist,
    /// The velocity at the end of the step if only gravity acts.
    falling: Twist,
    /// Where it goes with no new force, where the trial has it go, and where its contacts were found.
    pub(super) free_travel: Twist,
    pub travel: Twist,
    pub(super) swept_travel: Twist,
    /// The change of velocity over the last step.
    pub velocity_change: Twist,
    /// The force and torque of the contacts that the host solves itself.
    pub(super) support: Twist,
    was_loaded: bool,
}

impl Rigid {
    pub fn set_mass(&mut self, mass: f64, inertia: Matrix) {
        let scale = if self.motion == RigidMotion::Kinematic { IMMOVABLE } else { 1.0 };
        (self.mass, self.inertia) = (mass * scale, inertia * scale);
        self.inverse_inertia = self.inertia.try_inverse().unwrap_or_default();
    }

    pub fn predict(&mut self, gravity: Vector, step: f64) {
        (self.start, self.start_velocity, self.outer_change) =
            (self.frame, self.velocity, twist(gravity * step, Vector::zeros()));
        self.falling = self.velocity + self.outer_change;
        self.free_travel = (self.falling + self.carried * LEAD + self.deferred) * step;
        self.travel = if self.was_loaded { self.velocity * step } else { self.free_travel };
        self.swept_travel = self.travel;
    }

    pub(super) fn moved(&self, travel: &Twist) -> Frame {
        self.frame.moved_by(travel)
    }

    /// At the start, and where its contacts are looked for.
    pub fn swept_frames(&self) -> [Frame; 2] {
        [self.frame, self.moved(&self.swept_travel)]
    }

    /// The furthest that a motion takes any of its points.
    pub fn distance(&self, motion: &Twist) -> f64 {
        let (shift, turn) = split(motion);
        shift.norm() + turn.norm() * self.radius
    }

    /// `a`.
    pub(super) fn inertia_rate(step: f64) -> f64 {
        1.0 / ((1.0 - LEAD) * step * step)
    }

    pub(super) fn world_inertia(&self) -> Matrix {
        let turn = self.frame.matrix();
        turn * self.inertia * turn.transpose()
    }

    pub fn momentum(&self, velocity: &Twist) -> Twist {
        let (linear, angular) = split(velocity);
        twist(linear * self.mass, self.world_inertia() * angular)
    }

    /// Takes an impulse once its step is over.
    pub fn receive(&mut self, impulse: &Twist) {
        self.impulse += impulse;
        self.velocity += self.response(impulse);
    }

    pub fn response(&self, impulse: &Twist) -> Twist {
        let (linear, angular) = split(impulse);
        twist(
            linear / self.mass,
            self.frame.rotation
                * (self.inverse_inertia * self.frame.rotation.inverse_transform_vector(&angular)),
        )
    }

    /// Ends a step at the trial.
    pub(super) fn arrive(&mut self, step: f64) {
        let (velocity, support) = (self.travel / step, std::mem::take(&mut self.support));
        let own = velocity - self.falling - self.response(&support) * ((1.0 - LEAD) * step);
        (self.impulse, self.carried, self.deferred) =
            (self.momentum(&own), own - self.deferred, Twist::zeros());
        (self.frame, self.velocity_change, self.velocity) =
            (self.moved(&self.travel), velocity - self.velocity, velocity);
        self.was_loaded = self.travel != self.free_travel;
        self.outer_change += own;
    }

    /// Ends a step in which it touched no soft body.
    pub fn coast(&mut self, step: f64) {
        if self.motion != RigidMotion::Mirrored && self.carried + self.deferred == Twist::zeros() {
            return self.forget_forces();
        }
        let is_spent = self.distance(&(self.carried + self.deferred)) * step < NEGLIGIBLE * self.radius;
        self.travel = self.free_travel;
        self.arrive(step);
        if is_spent {
            self.forget_forces();
        }
    }

    pub fn forget_forces(&mut self) {
        (self.impulse, self.carried, self.deferred, self.was_loaded) = Default::default();
    }

    /// Takes the guard's impulse on `v`, or on `Δv`.
    pub(super) fn kick(&mut self, of_history: bool, impulse: &Twist) {
        let own = self.response(impulse);
        *(if of_history { &mut self.carried } else { &mut self.deferred }) += own;
    }
}
