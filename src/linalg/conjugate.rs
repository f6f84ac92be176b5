//! Preconditioned conjugate gradients (Martín, section 4.3).

use crate::heap::heap;
use crate::math::Field;

/// A positive definite system.
pub trait System {
    fn multiply(&mut self, field: &Field, product: &mut Field);

    /// Applies an estimate of the inverse. It is also the filter: what it never gives, the solution never has.
    fn precondition(&mut self, field: &mut Field);
}

/// The memory that it works in.
#[derive(Default)]
pub struct ConjugateGradients {
    residual: Field,
    direction: Field,
    scratch: Field,
}

heap!(ConjugateGradients: residual, direction, scratch);

impl ConjugateGradients {
    pub fn make_room(&mut self, node_count: usize) {
        [&mut self.residual, &mut self.direction, &mut self.scratch]
            .into_iter()
            .for_each(|it| it.resize(node_count));
    }

    /// Replaces `field` by the solution, once the residual is down to `tolerance` of its first, or after `cap` steps.
    pub fn solve(&mut self, system: &mut impl System, field: &mut Field, tolerance: f64, cap: u32) {
        let Self { residual, direction, scratch } = self;
        residual.copy_from(field);
        direction.copy_from(field);
        system.precondition(direction);
        field.clear();
        let first = residual.dot(direction);
        let mut size = first;
        for step in 0..cap {
            system.multiply(direction, scratch);
            let length = size / direction.dot(scratch);
            if !(length > 0.0 && length.is_finite()) {
                // Rounding has hidden the curvature, so the estimate is the best that is known.
                return if step == 0 {
                    field.copy_from(direction)
                };
            }
            field.add_scaled(length, direction);
            residual.add_scaled(-length, scratch);
            scratch.copy_from(residual);
            system.precondition(scratch);
            let last = std::mem::replace(&mut size, residual.dot(scratch));
            if size <= tolerance * tolerance * first {
                return;
            }
            direction.blend(size / last, 1.0, scratch);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::Vector;

    const NODES: usize = 8;

    /// A chain of unit springs, whose first node the filter holds.
    struct Chain;

    impl System for Chain {
        fn multiply(&mut self, field: &Field, product: &mut Field) {
            product.clear();
            for node in 1..NODES {
                let tension = field.get(node) - field.get(node - 1);
                product.add(node, tension);
                product.add(node - 1, -tension);
            }
        }

        fn precondition(&mut self, field: &mut Field) {
            field.set(0, Vector::zeros());
        }
    }

    #[test]
    fn a_chain_that_is_pulled_at_its_end_stretches_evenly() {
        let (mut solver, mut field) = (ConjugateGradients::default(), Field::zeros(NODES));
        solver.make_room(NODES);
        field.set(NODES - 1, Vector::x());
        solver.solve(&mut Chain, &mut field, 1e-6, NODES as u32);
        (0..NODES).for_each(|node| assert!((field.get(node) - Vector::x() * node as f64).norm() < 1e-4));
    }
}
