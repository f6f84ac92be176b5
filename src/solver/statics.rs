//! Equilibrium under load, by Newton's method with the load in steps (Lewin, section 5.1.1).
//!
//! What is unbalanced at the start is withheld, and let in by steps that each move the body a fraction of its size.

use super::{Soft, Twist};

/// How far one step of load may move a node, against the body's radius and displacement.
const STRIDE: f64 = 0.3;
/// The next step of load comes after an iteration that is this much shorter.
const CAUGHT_UP: f64 = 0.05;
/// Equilibrium is an iteration this much shorter than the displacement.
const BALANCED: f64 = 1e-4;

impl Soft<'_> {
    /// Moves the trial to equilibrium, with the constraints' forces held. Returns whether it got there.
    pub(super) fn equilibrate(&mut self) -> bool {
        let (model, least_tolerance) = (self.problem.model, 1e-12 * self.problem.model.radius);
        self.work.withheld_share = 0.0;
        self.find_direction();
        self.work.withheld.copy_from(&self.work.residual);
        if self.work.is_loaded {
            self.work.withheld.add_scaled(1.0, &self.work.applied);
        }
        let (mut left, mut is_due, mut is_balanced) = (1.0, true, false);
        for _ in 0..self.problem.method.max_iterations {
            let shape = &self.work.trial.displacement;
            let stride = STRIDE * (model.radius + 0.5 * model.longest(shape));
            self.work.tolerance = BALANCED * model.mean_square(shape).sqrt() + least_tolerance;
            if is_due {
                // The direction answers the whole load here.
                left *= (1.0 - stride / model.longest(&self.work.direction)).max(0.0);
                self.work.withheld_share = left;
                if left > 0.0 {
                    self.find_direction();
                }
            }
            let size = self.advance(&Twist::zeros(), 0.0);
            is_balanced = self.work.is_waiting && left == 0.0;
            if self.work.is_waiting {
                self.take_waiting_step();
                self.evaluate();
            }
            if is_balanced || !size.is_finite() {
                break;
            }
            is_due = left > 0.0 && size <= CAUGHT_UP * stride;
            if is_due {
                self.work.withheld_share = 0.0;
            }
            self.find_direction();
        }
        self.work.withheld_share = 0.0;
        is_balanced
    }

    /// Leaves a new body at rest in its equilibrium, and returns whether that was reached. Its solver must be static.
    pub fn settle(&mut self) -> bool {
        self.start();
        if !self.is_finite() {
            self.motion.rotations.reset();
            return false;
        }
        self.note_reactions();
        self.motion.settle_at(&self.work.trial);
        self.work.is_balanced
    }
}
