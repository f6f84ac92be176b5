//! The host's forces on a body.
//!
//! A force acts over the host's next frame, which need not line up with the steps. Each step gets the mean
//! force over its own time, so the impulse is the same at any frame rate.

use crate::heap::heap;
use crate::math::Vector;

#[derive(Default)]
pub(super) struct Load {
    /// Spread over the body by mass.
    pub whole: Vector,
    /// On each node, or empty.
    pub nodes: Vec<Vector>,
}

heap!(Load: nodes);

impl Load {
    pub fn is_acting(&self) -> bool {
        self.nodes.iter().chain([&self.whole]).any(|force| *force != Vector::zeros())
    }

    /// Moves `share` of the way to `other`.
    fn approach(&mut self, other: &Self, share: f64) {
        self.whole = self.whole.lerp(&other.whole, share);
        if share == 1.0 {
            self.nodes.clone_from(&other.nodes);
            return;
        }
        self.nodes.resize(self.nodes.len().max(other.nodes.len()), Vector::zeros());
        for (node, force) in self.nodes.iter_mut().enumerate() {
            *force = force.lerp(other.nodes.get(node).unwrap_or(&Vector::zeros()), share);
        }
    }
}

#[derive(Default)]
pub(super) struct Loads {
    /// What the host has applied for its next frame.
    pub applied: Load,
    /// The mean over the time that the coming step has collected.
    pub mean: Load,
}

heap!(Loads: applied, mean);

impl Loads {
    /// Those of a piece with so great a `share` of the mass.
    pub fn shared(&self, share: f64, of_nodes: impl Fn(&[Vector]) -> Vec<Vector>) -> Self {
        let [applied, mean] = [&self.applied, &self.mean]
            .map(|load| Load { whole: load.whole * share, nodes: of_nodes(&load.nodes) });
        Self { applied, mean }
    }

    /// The applied force on each node, to add to.
    pub fn on_nodes(&mut self, node_count: usize) -> &mut [Vector] {
        self.mean.nodes.reserve(node_count - self.mean.nodes.len());
        self.applied.nodes.resize(node_count, Vector::zeros());
        &mut self.applied.nodes
    }

    /// Lets the applied force act for `share` of the time that the coming step has collected.
    pub fn collect(&mut self, share: f64) {
        self.mean.approach(&self.applied, share);
    }

    pub fn end_frame(&mut self) {
        self.applied.whole = Vector::zeros();
        self.applied.nodes.clear();
    }
}
