//! The steps of implicit midpoint and Newmark, which lose no energy and so need a guard.
//!
//! An impact would ring for ever under them, and a hard nonlinear step can gain energy. So such a body starts each
//! step as BDF2, and changes over only if it touches nothing, is not crushed, and its energy has not outgrown the work done on it.

use super::Soft;
use super::estimate::is_rough;
use super::integrator::Rule;
use super::rigid_modes::follow_frame;
use crate::math::Vector;

/// The share of its energy of deformation and spin that a body may gain from nothing.
const SLACK: f64 = 0.1;
/// The share of its whole kinetic energy that rounding can hide.
const NOISE: f64 = 1e-5;
/// The share of the ledger that is kept over a step. Its own errors are thus forgotten in time.
const MEMORY: f64 = 0.99;

/// In J.
#[derive(Default)]
pub struct Ledger {
    /// At the end of the last step, if the body was alone in that.
    pub elastic: Option<f64>,
    /// At the start of this step, if the body is alone in it.
    kinetic: Option<f64>,
    /// Gained, beyond the work of the loads.
    excess: f64,
    /// About the most that its deformation and spin have lately had.
    peak: f64,
}

impl Soft<'_> {
    /// Starts the step again with the body's own integrator, if that is safe. Call it only if the body touches nothing.
    pub(super) fn restart_lossless(&mut self) -> bool {
        let Some(scheme) = self.problem.lossless else { return false };
        let (model, kinetic) = (self.problem.model, self.motion.kinetic_energy(self.problem.model));
        let ledger = &mut self.work.ledger;
        ledger.kinetic = Some(kinetic);
        if ledger.excess > SLACK * ledger.peak + NOISE * kinetic || is_rough(&self.work.response) {
            return false;
        }
        self.problem.scheme = scheme;
        if scheme.rule == Rule::Newmark && !self.motion.has_stepped {
            self.find_first_acceleration();
        }
        if scheme.rule == Rule::Midpoint {
            for hold in self.holds.all_mut() {
                hold.end = hold.anchor;
                if hold.stiffness.is_infinite() {
                    hold.anchor = hold.anchor.lerp(&self.motion.now.position(model, hold.node as usize), 0.5);
                }
            }
        }
        self.start();
        true
    }

    /// A body that starts deformed has no past to take it from.
    fn find_first_acceleration(&mut self) {
        self.work.trial.copy_from(&self.motion.now);
        self.work.memory.viscosity.suspend();
        self.evaluate();
        let (model, to_world) = (self.problem.model, self.motion.now.frame.matrix());
        let (gravity, work) = (self.problem.gravity, &*self.work);
        self.motion.set_acceleration(model.node_count(), |node| match model.node_mass(node) {
            mass if mass > 0.0 && !work.is_pinned[node] => {
                gravity - to_world * work.gradient.get(node) / mass
            }
            _ => Vector::zeros(),
        });
    }

    /// Takes a trial that is the middle of the step on to its end.
    pub(super) fn pass_midpoint(&mut self) {
        if self.problem.scheme.rule != Rule::Midpoint {
            return;
        }
        self.note_reactions();
        self.holds.all_mut().for_each(|hold| hold.anchor = hold.end);
        let (model, now, trial) = (self.problem.model, &self.motion.now, &mut self.work.trial);
        let (half, start) = (now.frame.inverse().after(trial.frame), &mut self.work.residual);
        start.copy_from(&now.displacement);
        follow_frame(model, &half, start);
        trial.displacement.blend(2.0, -1.0, start);
        trial.frame = trial.frame.after(half);
        follow_frame(model, &half, &mut trial.displacement);
    }

    /// Call it when the body has arrived.
    pub(super) fn keep_ledger(&mut self) {
        let Some(kinetic_before) = self.work.ledger.kinetic.take() else {
            self.work.ledger = Ledger::default();
            return;
        };
        let model = self.problem.model;
        if self.problem.scheme.rule != Rule::Multistep && self.problem.modal.is_none() {
            self.holds
                .all_pins()
                .for_each(|pin| self.motion.steady(pin.node as usize, self.problem.scheme.step));
        }
        self.work.memory.viscosity.suspend();
        self.evaluate();
        let (elastic, kinetic, work) =
            (self.work.response.energy, self.motion.kinetic_energy(model), self.work_done());
        let of_centre = 0.5 * model.mass * model.mean(&self.motion.velocity).norm_squared();
        let ledger = &mut self.work.ledger;
        let gain = ledger
            .elastic
            .replace(elastic)
            .map_or(0.0, |before| elastic - before + kinetic - kinetic_before - work);
        ledger.excess = (MEMORY * ledger.excess + gain).max(0.0);
        ledger.peak = (MEMORY * ledger.peak).max(elastic + kinetic - of_centre - ledger.excess);
    }

    /// By all that acted on the body over its last step.
    fn work_done(&self) -> f64 {
        let (model, travel) = (self.problem.model, &self.motion.position_change);
        let spread: Vector = self.problem.gravity * model.mass + self.problem.force;
        let on_nodes = self.problem.loads().map(|(node, force)| force.dot(&travel.get(node)));
        let of_holds = self.holds.held.iter().chain(self.holds.active()).map(|hold| match hold.site {
            None if self.problem.modal.is_none() => hold.force.dot(&travel.get(hold.node as usize)),
            _ => hold.force.norm() * model.longest(travel),
        });
        spread.dot(&model.mean(travel)) + on_nodes.chain(of_holds).sum::<f64>()
    }
}
