//! The bending of a rope at a node: `EI / (2 ℓ) · |t₂ − t₁|²` of its two directions. A rope is straight at rest.

use super::rest::Bend;
use crate::math::{Field, Vector};

impl Bend {
    /// Each segment's direction, and the inverse of its length.
    fn segments(&self, displacement: &Field) -> [(Vector, f64); 2] {
        [0, 1].map(|at| {
            let [from, to] = [at, at + 1].map(|corner| displacement.get(self.nodes[corner] as usize));
            let way = self.rest[at] + to - from;
            let inverse = way.norm_squared().max(1e-4 * self.rest[at].norm_squared()).sqrt().recip();
            (way * inverse, inverse)
        })
    }

    pub fn curvature(&self, displacement: &Field) -> f64 {
        let [first, second] = self.segments(displacement);
        (second.0 - first.0).norm()
    }

    /// Adds the gradient, and returns the energy. Damping draws the curvature to `reference`.
    pub fn evaluate(
        &self,
        (reference, viscosity): (f64, f64),
        displacement: &Field,
        gradient: &mut Field,
    ) -> f64 {
        let segments = self.segments(displacement);
        let turn = segments[1].0 - segments[0].0;
        let size = turn.norm().max(1e-12);
        let moment = turn * (self.stiffness * (1.0 + viscosity * (1.0 - reference / size)));
        let [first, second] = segments.map(|(way, inverse)| (moment - way * way.dot(&moment)) * inverse);
        for (node, force) in self.nodes.into_iter().zip([first, -first - second, second]) {
            gradient.add(node as usize, force);
        }
        0.5 * self.stiffness * (size * size + viscosity * (size - reference).powi(2))
    }
}
