//! The limited-memory BFGS update of an initial inverse Hessian (Liu), by the two-loop recursion.

use crate::heap::heap;
use crate::limits::MAX_HISTORY;
use crate::math::Field;

/// The last few steps, and the change of gradient over each.
#[derive(Default)]
pub struct Lbfgs {
    /// Newest first. The one past the history is where the next is written. Empty for no history.
    pairs: Vec<Pair>,
    count: usize,
}

heap!(Lbfgs: each pairs);

#[derive(Default)]
struct Pair {
    step: Field,
    change: Field,
    curvature: f64,
}

heap!(Pair: step, change);

impl Lbfgs {
    pub fn make_room(&mut self, node_count: usize, history: usize) {
        self.pairs.resize_with(if history > 0 { history + 1 } else { 0 }, Pair::default);
        self.restart();
        // Most steps use only the first pair or two, and the rest then stay out of the cache.
        for pair in &mut self.pairs {
            pair.step.resize(node_count);
            pair.change.resize(node_count);
        }
    }

    pub fn restart(&mut self) {
        self.count = 0;
    }

    /// Learns the step and change of gradient that `write` fills in, unless the curvature along it is not positive.
    pub fn push(&mut self, write: impl FnOnce(&mut Field, &mut Field)) {
        let Some(pair) = self.pairs.get_mut(self.count) else { return };
        write(&mut pair.step, &mut pair.change);
        pair.curvature = pair.step.dot(&pair.change);
        if pair.curvature > 0.0 && pair.curvature.is_finite() {
            self.pairs[..=self.count].rotate_right(1);
            self.count = (self.count + 1).min(self.pairs.len() - 1);
        }
    }

    /// Multiplies `field` by the inverse Hessian, of which `initial` applies the first estimate.
    pub fn apply(&self, field: &mut Field, initial: impl FnOnce(&mut Field)) {
        let pairs = &self.pairs[..self.count];
        let mut weights = [0.0; MAX_HISTORY as usize];
        for (pair, weight) in pairs.iter().zip(&mut weights) {
            *weight = pair.step.dot(field) / pair.curvature;
            field.add_scaled(-*weight, &pair.change);
        }
        initial(field);
        for (pair, weight) in pairs.iter().zip(weights).rev() {
            field.add_scaled(weight - pair.change.dot(field) / pair.curvature, &pair.step);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::Vector;

    #[test]
    fn update_satisfies_the_secant_equation() {
        let mut random = fastrand::Rng::with_seed(3);
        let mut lbfgs = Lbfgs::default();
        lbfgs.make_room(10, 5);
        for _ in 0..12 {
            let step = Field::from_fn(10, |_| Vector::from_fn(|_, _| random.f64() - 0.5));
            let mut change = Field::from_fn(10, |node| step.get(node) * (1.0 + node as f64));
            lbfgs.push(|s, y| (*s, *y) = (step.clone(), change.clone()));
            lbfgs.apply(&mut change, |field| field.scale(0.3));
            change.add_scaled(-1.0, &step);
            assert!(change.dot(&change) < 1e-10);
        }
    }
}
