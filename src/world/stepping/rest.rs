//! Sleep: an island that has been still for a while costs nothing until something disturbs it.

use super::Actor;
use crate::world::World;

/// How long all of an island must be still, in s.
const TIME_TO_SLEEP: f64 = 0.5;

/// Whether a soft or a rigid body takes part in steps.
#[derive(Default)]
pub struct Rest {
    is_asleep: bool,
    /// In s.
    still_for: f64,
    /// Its place among the actors of the step that is being taken.
    pub(super) seat: Option<u32>,
    /// It has been started on the step that is being taken.
    pub(super) is_started: bool,
}

impl Rest {
    pub fn is_asleep(&self) -> bool {
        self.is_asleep
    }

    /// It takes part in the step that is being taken.
    pub fn is_stepping(&self) -> bool {
        self.seat.is_some()
    }

    /// Wakes it, and restarts the wait for sleep. What it touches wakes in the next step.
    pub fn stir(&mut self) {
        (self.is_asleep, self.still_for) = (false, 0.0);
    }

    /// Wakes it for a neighbour's sake. If that is still, both can soon sleep again.
    pub(super) fn rouse(&mut self) {
        if self.is_asleep {
            (self.is_asleep, self.still_for) = (false, 0.5 * TIME_TO_SLEEP);
        }
    }

    pub(super) fn note_speed(&mut self, speed: f64, limit: Option<f64>, step: f64) {
        self.still_for = if limit.is_some_and(|limit| speed <= limit) { self.still_for + step } else { 0.0 };
    }
}

impl World {
    pub(in crate::world) fn rest_mut(&mut self, actor: Actor) -> &mut Rest {
        match actor {
            Actor::Body(body) => &mut self.bodies[body].rest,
            Actor::Rigid(rigid) => &mut self.rigids[rigid].rest,
        }
    }

    pub(super) fn rest(&self, actor: Actor) -> &Rest {
        match actor {
            Actor::Body(body) => &self.bodies[body].rest,
            Actor::Rigid(rigid) => &self.rigids[rigid].rest,
        }
    }

    /// Puts to sleep each island in which all is still, and unseats every actor.
    pub(super) fn update_sleep(&mut self) {
        for index in 0..self.stepper.seats.len() {
            let seat = self.stepper.seats[index];
            let is_ready = self.rest(seat.actor).still_for >= TIME_TO_SLEEP;
            self.stepper.islands[seat.island as usize].is_still &= is_ready;
        }
        for index in 0..self.stepper.seats.len() {
            let seat = self.stepper.seats[index];
            let falls_asleep = self.stepper.islands[seat.island as usize].is_still;
            let rest = self.rest_mut(seat.actor);
            (rest.is_asleep, rest.seat, rest.is_started) = (falls_asleep, None, false);
            match seat.actor {
                Actor::Body(body) if falls_asleep => self.bodies[body].fall_asleep(),
                Actor::Rigid(rigid) if falls_asleep => {
                    let mirror = &mut self.rigids[rigid];
                    (mirror.drift, mirror.state.velocity) = (-mirror.state.velocity, Default::default());
                    if mirror.is_owned() {
                        mirror.state.start = mirror.state.frame;
                        for &collider in &mirror.colliders {
                            let collider = &mut self.colliders[collider];
                            collider.mount.into_iter().for_each(|(_, offset)| {
                                collider.set_frames([mirror.state.frame.after(offset); 2])
                            });
                        }
                    }
                }
                _ => {}
            }
        }
    }
}
