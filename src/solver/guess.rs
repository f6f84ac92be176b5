//! The start of a body's step: its inertial target, and a first guess at where it ends.

use super::estimate::is_rough;
use super::integrator::Rule;
use super::rigid_modes::RigidModes;
use super::{Motion, Problem, Soft};
use crate::math::{Frame, Vector, best_fit};

impl Soft<'_> {
    /// Begins a step, with a first guess at its end.
    pub fn start(&mut self) {
        self.work.hessian.restart();
        (self.work.is_waiting, self.work.swept_faces) = (false, None);
        let model = self.problem.model;
        if model.elements.has_linear && self.holds.held.is_empty() {
            self.align_frame();
        }
        self.predict();
        let [thrown, strained] =
            [&self.work.target, &self.motion.now.displacement].map(|field| model.longest(field));
        self.guess();
        // A static body may go far in one step, and what lies on its way must be found from this guess.
        if self.problem.scheme.rule == Rule::Static
            && self.holds.active().next().is_none()
            && !self.work.is_loaded
        {
            self.work.is_balanced = self.equilibrate();
        }
        let travel = model.mean_square(&self.motion.position_change).sqrt();
        self.work.swerve = model.mean_square(&self.motion.velocity_change).sqrt() * self.problem.scheme.step;
        self.work.travel = self.travel();
        self.work.scale_of_motion = thrown + strained + self.work.travel + model.radius;
        // All that rounding leaves of a step.
        let rounding = if self.problem.scheme.rule == Rule::Static { 1e-4 } else { 2e-6 };
        self.work.tolerance = rounding * model.mean_square(&self.work.trial.displacement).sqrt()
            + 1e-6 * travel
            + 1e-8 * model.radius;
    }

    /// A linear material takes any turn against the frame for a swelling, so the frame must leave none.
    fn align_frame(&mut self) {
        let (model, at_rest) = (self.problem.model, &mut self.work.residual);
        at_rest.clear();
        let fit = RigidModes::new(model, at_rest, &self.motion.now.displacement).best_fit();
        self.motion.turn_frames(model, &fit);
    }

    fn predict(&mut self) {
        let (Problem { model, scheme, .. }, work) = (&self.problem, &mut *self.work);
        let unbalanced = if scheme.rule == Rule::Static { Vector::zeros() } else { self.problem.gravity };
        self.motion.complete_history(unbalanced, scheme.step);
        self.motion.predict(scheme, self.problem.gravity + self.problem.force / model.mass, &mut work.target);
        let Motion { now, before, .. } = &*self.motion;
        for (node, force) in self.problem.loads().filter(|&(node, _)| model.node_mass(node) > 0.0) {
            let reach = 1.0 / (scheme.inertia * model.node_mass(node));
            work.target.add(node, now.frame.rotation.inverse_transform_vector(force) * reach);
        }
        if self.problem.method.sweeps() {
            work.sweeps.restart(&self.problem, &now.displacement);
            work.gradient.clear();
            work.response = Default::default();
        } else {
            let (now, before) = (&now.displacement, &before.displacement);
            work.memory.viscosity.prepare(
                &model.elements,
                scheme.viscosity,
                scheme.strain_lead(),
                now,
                before,
            );
            if let Some(modal) = self.problem.modal.filter(|_| scheme.viscosity > 0.0) {
                work.hessian.modal.prepare_damping(
                    &modal,
                    scheme.strain_lead(),
                    [now, before],
                    &mut work.memory,
                );
            }
        }
    }

    /// Starts from the last step's change of shape repeated. Where that is in doubt, it must beat the shape as it is.
    fn guess(&mut self) {
        self.work.trial.frame = self.motion.now.frame;
        let span = self.problem.scheme.span();
        self.set_shape(1.0 + span);
        let motion = match self.holds.base {
            Some(base) => self.motion.now.frame.inverse().after(base.anchor),
            None if self.holds.held.is_empty() => self.follow_momentum(),
            None => self.follow_pins(),
        };
        self.move_frame(&motion);
        self.place_held_nodes();
        if self.problem.method.sweeps() {
            return;
        }
        self.evaluate();
        if span > 0.0 && (is_rough(&self.work.response) || self.motion.unsettled) {
            let extrapolated = (self.objective(), self.work.response);
            self.set_shape(1.0);
            self.place_held_nodes();
            self.evaluate();
            if extrapolated.0 < self.objective() {
                self.set_shape(1.0 + span);
                self.place_held_nodes();
                std::mem::swap(&mut self.work.gradient, &mut self.work.last_gradient);
                self.work.response = extrapolated.1;
                if self.problem.method.assembles() || self.problem.modal.is_some() {
                    // The Hessian needs the rotations and the pressures of this shape too.
                    self.evaluate();
                }
            }
        }
    }

    /// The shape after `steps` times the last change, counted from the shape before it.
    fn set_shape(&mut self, steps: f64) {
        let shape = &mut self.work.trial.displacement;
        shape.copy_from(&self.motion.now.displacement);
        shape.blend(steps, 1.0 - steps, &self.motion.before.displacement);
        self.problem.modal.iter().for_each(|modal| modal.confine(shape, &self.motion.now.displacement));
    }

    /// A body in flight goes where inertia takes it. One that is supported does as it did.
    fn follow_momentum(&mut self) -> Frame {
        let work = &mut *self.work;
        let supported = work.is_loaded || self.holds.active().next().is_some();
        if supported {
            self.motion.repeat_last_step(self.problem.scheme.span(), &mut work.direction);
        }
        let goal = if supported { &work.direction } else { &work.target };
        RigidModes::new(self.problem.model, &work.trial.displacement, goal).best_fit()
    }

    /// The frame of a body that is held goes with its pins, so that displacements stay small wherever they go.
    fn follow_pins(&self) -> Frame {
        let (model, now, held) = (self.problem.model, &self.motion.now, &self.holds.held);
        let ends =
            held.iter().map(|pin| (now.local(model, pin.node as usize), now.frame.to_local(pin.anchor), 1.0));
        let have_stayed = ends.clone().all(|(from, to, _)| (to - from).norm() <= 1e-6 * model.radius);
        if have_stayed { Frame::default() } else { best_fit(ends) }
    }

    fn place_held_nodes(&mut self) {
        for pin in &self.holds.held {
            self.work.trial.put(self.problem.model, pin.node as usize, pin.anchor);
        }
    }

    /// The inertial and elastic energy of the trial, as it was last evaluated.
    fn objective(&mut self) -> f64 {
        let (Problem { model, scheme, .. }, work) = (&self.problem, &mut *self.work);
        work.residual.copy_from(&work.target);
        work.residual.add_scaled(-1.0, &work.trial.displacement);
        work.response.energy + 0.5 * scheme.inertia * model.mass * model.mean_square(&work.residual)
    }
}
