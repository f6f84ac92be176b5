//! One body's share of an iteration: a direction from its inverse Hessian, and a line search along that.

use super::hessian::Evaluated;
use super::integrator::Rule;
use super::rigid_modes::{MAX_TURN, RigidModes, Twist, follow_frame, split, twist};
use super::{Problem, Soft, Workspace};
use crate::math::Frame;

/// The step that ends the iterations is no longer than this, in node spacings, however violent the first was.
const LONGEST_UNCHECKED: f64 = 0.03;
/// Past this ratio of stiffness to inertia, a change of shape has no momentum to carry it on.
const QUASI_STATIC: f64 = 30.0;
const MAX_BACKTRACKS: usize = 8;
/// The share of the energy that rounding can hide.
const ENERGY_NOISE: f64 = 1e-3;

/// What is known of the direction in the workspace.
struct Direction {
    rigid_motion: Twist,
    /// Of the objective along the deformation, with the constraints' forces held.
    slope: f64,
    /// The part of the objective's second derivative that is inertia.
    curvature: f64,
}

/// The share of a rigid motion that its linear model can be trusted with.
fn longest_turn(motion: &Twist) -> f64 {
    (MAX_TURN / split(motion).1.norm()).min(1.0)
}

impl Soft<'_> {
    /// Finds the deformation that balances the body under the constraints' last forces.
    pub(super) fn find_direction(&mut self) {
        let (Problem { model, scheme, .. }, work) = (&self.problem, &mut *self.work);
        if self.holds.is_free() {
            work.hessian.rigid = Some(RigidModes::new(model, &work.trial.displacement, &work.target));
        }
        if work.is_waiting {
            return;
        }
        let trial = Evaluated { displacement: &work.trial.displacement, memory: &mut work.memory };
        work.hessian.adapt(&self.problem, trial, &work.response, &mut self.motion.rotations);
        work.residual.copy_from(&work.target);
        work.residual.add_scaled(-1.0, &work.trial.displacement);
        model.weigh(&mut work.residual, scheme.inertia);
        work.residual.add_scaled(-1.0, &work.gradient);
        if work.withheld_share > 0.0 {
            work.residual.add_scaled(-work.withheld_share, &work.withheld);
        }
        work.direction.copy_from(&work.residual);
        if work.is_loaded {
            work.direction.add_scaled(1.0, &work.applied);
        }
        let trial = Evaluated { displacement: &work.trial.displacement, memory: &mut work.memory };
        work.hessian.apply(&self.problem, trial, &mut work.direction);
        if self.problem.method.sweeps() {
            self.correct_positions();
        }
    }

    /// Moves along the direction and a rigid motion in world axes. Returns the RMS distance that they would take the mass.
    pub(super) fn advance(&mut self, rigid_motion: &Twist, floor: f64) -> f64 {
        let (Problem { model, scheme, method, .. }, work) = (&self.problem, &mut *self.work);
        let ((shift, turn), back) = (split(rigid_motion), work.trial.frame.rotation.inverse());
        let (rigid_motion, mean_square) =
            (twist(back * shift, back * turn), model.mean_square(&work.direction));
        let size =
            (mean_square + work.hessian.rigid.map_or(0.0, |rigid| rigid.mean_square(&rigid_motion))).sqrt();
        // So short a step cannot overshoot by much, and checking it would cost a pass over the elements.
        let is_short = size <= work.tolerance + floor;
        work.is_waiting = if method.sweeps() { work.sweeps.count >= method.max_iterations } else { is_short };
        if !size.is_finite() {
            work.response.energy = f64::NAN;
        } else if work.is_waiting {
            self.move_rigidly(&rigid_motion);
        } else if method.sweeps() {
            let length = longest_turn(&rigid_motion);
            work.trial.displacement.add_scaled(1.0, &work.direction);
            // It has sweeps left, so it is not a straggler that the island may leave behind.
            work.was_cut_short = true;
            self.move_rigidly(&(rigid_motion * length));
        } else {
            let support = if work.is_loaded { work.applied.dot(&work.direction) } else { 0.0 };
            let slope = -work.residual.dot(&work.direction) - support;
            let curvature = scheme.inertia * model.mass * mean_square;
            let length = self.search_line(&Direction { rigid_motion, slope, curvature });
            self.work.was_cut_short = length < 1.0;
            self.learn(length);
            self.move_rigidly(&(rigid_motion * length));
        }
        size
    }

    pub(super) fn widen_tolerance(&mut self, by: f64) {
        self.work.tolerance += by.min(LONGEST_UNCHECKED * self.problem.model.spacing);
    }

    /// Moves the shape along the direction until the objective has fallen, and returns the length taken.
    fn search_line(&mut self, direction: &Direction) -> f64 {
        let start_energy = self.work.response.energy;
        let inertial_slope = direction.slope - self.work.gradient.dot(&self.work.direction);
        let (mut taken, mut length) = (0.0, longest_turn(&direction.rigid_motion));
        let mut turn = 0.0;
        std::mem::swap(&mut self.work.gradient, &mut self.work.last_gradient);
        for _ in 0..MAX_BACKTRACKS {
            self.work.trial.displacement.add_scaled(length - taken, &self.work.direction);
            taken = length;
            self.evaluate_in_place();
            turn += self.work.response.turn;
            let rise = self.work.response.energy - start_energy
                + length * (inertial_slope + 0.5 * length * direction.curvature);
            let end_slope = || {
                inertial_slope + length * direction.curvature + self.work.gradient.dot(&self.work.direction)
            };
            let fell = rise <= 1e-4 * length * direction.slope;
            if fell
                || direction.slope >= 0.0
                || rise <= ENERGY_NOISE * start_energy && end_slope() <= -0.9 * direction.slope
            {
                break;
            }
            let parabola_minimum = 0.5 * length * direction.slope / (length * direction.slope - rise);
            length *= if parabola_minimum.is_finite() { parabola_minimum.clamp(0.1, 0.5) } else { 0.1 };
        }
        self.work.response.turn = turn;
        taken
    }

    /// Tells L-BFGS how the gradient changed over the step just taken.
    fn learn(&mut self, length: f64) {
        let Workspace { hessian, direction, gradient, last_gradient, .. } = &mut *self.work;
        if let Some(modal) = &self.problem.modal {
            return hessian.modal.learn(
                (&self.problem, modal),
                (direction, length),
                [last_gradient, gradient],
            );
        }
        hessian.history.push(|step, change| {
            step.copy_from(direction);
            step.scale(length);
            change.copy_from(step);
            self.problem.model.weigh(change, self.problem.scheme.inertia);
            last_gradient.blend(-1.0, 1.0, gradient);
            change.add_scaled(1.0, last_gradient);
        });
    }

    pub(super) fn take_waiting_step(&mut self) {
        if std::mem::take(&mut self.work.is_waiting) {
            self.work.trial.displacement.add_scaled(1.0, &self.work.direction);
        }
    }

    pub(super) fn enforce_pins(&mut self) {
        // A few modes cannot put every node where it is wanted.
        if self.problem.modal.is_none() {
            self.holds.enforce_pins(self.problem.model, &mut self.work.trial);
        }
    }

    pub(super) fn is_finite(&self) -> bool {
        let Workspace { trial, response, .. } = &*self.work;
        let shape = response.energy + self.problem.model.mean_square(&trial.displacement);
        (shape + trial.frame.origin.norm() + trial.frame.rotation.w).is_finite()
    }

    /// Ends the step at the trial. `iterations` is `None` if they ran into the cap.
    pub(super) fn arrive(&mut self, iterations: Option<u32>) {
        let Problem { model, scheme, .. } = self.problem;
        let quasi_static = model.softest_bend > QUASI_STATIC * scheme.shift();
        self.motion.unsettled = iterations.is_none_or(|count| quasi_static && count > 1);
        if scheme.rule != Rule::Midpoint {
            self.note_reactions();
        }
        self.motion.arrive(model, scheme, &self.work.trial);
        self.work.memory.count_step();
        self.keep_ledger();
    }

    /// Gives each pin that the factor leaves out the force that balances its node.
    pub(super) fn note_reactions(&mut self) {
        let (Problem { model, scheme, .. }, work) = (&self.problem, &*self.work);
        let to_world = work.trial.frame.matrix();
        for pin in &mut self.holds.held {
            let node = pin.node as usize;
            let lag = work.trial.displacement.get(node) - work.target.get(node);
            pin.force = to_world * (work.gradient.get(node) + lag * (scheme.inertia * model.node_mass(node)));
        }
    }

    /// Evaluates the trial, and keeps the gradient that it replaces.
    pub(super) fn evaluate(&mut self) {
        std::mem::swap(&mut self.work.gradient, &mut self.work.last_gradient);
        self.evaluate_in_place();
    }

    fn evaluate_in_place(&mut self) {
        let (settings, work) = (self.problem.settings(), &mut *self.work);
        let state = (&mut work.memory, &mut self.motion.rotations);
        let (shape, gradient) = (&work.trial.displacement, &mut work.gradient);
        work.response = match &self.problem.modal {
            Some(modal) => work.hessian.modal.evaluate((&self.problem, modal), state, shape, gradient),
            None => self.problem.model.elements.evaluate(&settings, state, shape, gradient),
        };
    }

    fn move_rigidly(&mut self, motion: &Twist) {
        if let Some(rigid) = self.work.hessian.rigid {
            self.move_frame(&rigid.exact_motion(motion));
        }
    }

    /// Moves the trial by `motion`, given in its own frame. Its shape, and so its elastic energy, stays.
    pub(super) fn move_frame(&mut self, motion: &Frame) {
        self.work.trial.frame = self.work.trial.frame.after(*motion);
        follow_frame(self.problem.model, motion, &mut self.work.target);
    }
}
