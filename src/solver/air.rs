//! The force of moving air on a body's surface.
//!
//! A face of area `A` that meets the flow at the angle `α` from its normal gets `ρ v² A cos α / 2` times
//! `drag · v̂ + lift · (n − cos α · v̂)`. A rope gets the drag of the flow across it.

use super::{Modal, Model, Motion};
use crate::collision::{Envelope, Site};
use crate::heap::heap;
use crate::math::Vector;
use crate::math::geometry::area_vector;
use crate::reduced::MAX_POINTS;

/// A leaf may have this many times the area for its mass that the whole body has, and still be stable.
const LIGHTEST_SAIL: f64 = 8.0;

/// The air around one body.
#[derive(Clone, Copy)]
pub struct Blowing {
    pub velocity: Vector,
    /// Each coefficient times half the air's density.
    pub drag: f64,
    pub lift: f64,
    /// Of a rope.
    pub radius: f64,
}

#[derive(Default)]
pub struct Air {
    /// On each node, or empty.
    pub forces: Vec<Vector>,
    /// For each node, the force at the coming step's speed, and how fast that falls with the speed.
    wanted: Vec<(Vector, f64)>,
    positions: Vec<Vector>,
    /// The air's velocity against each vertex.
    flows: Vec<Vector>,
}

heap!(Air: forces, wanted, positions, flows);

impl Air {
    pub fn with_forces(&self, from: impl Fn(&[Vector]) -> Vec<Vector>) -> Self {
        Self { forces: from(&self.forces), ..Self::default() }
    }

    /// Finds the forces for the coming step.
    ///
    /// The force at the present speed would throw a light sheet past the wind. So each goes from its last value to the
    /// one that a free node would have at the end of the step. That is stable, and exact in a steady flow.
    pub fn blow(
        &mut self,
        blowing: &Blowing,
        (model, envelope): (&Model, &Envelope),
        motion: &Motion,
        step: f64,
    ) {
        self.forces.resize(model.node_count(), Vector::zeros());
        self.wanted.clear();
        self.wanted.resize(model.node_count(), Default::default());
        envelope.place(&motion.now.frame, &motion.now.displacement, &mut self.positions);
        self.flows.clear();
        self.flows.extend((0..self.positions.len() as u32).map(|vertex| {
            let mut flow = blowing.velocity;
            envelope.for_each_carrier(&Site::new([vertex], [1.0]), |node, weight| {
                flow -= (motion.velocity.get(node as usize) + motion.velocity_change.get(node as usize))
                    * f64::from(weight)
            });
            flow
        }));
        for vertices in envelope.triangles() {
            let is_rope = vertices[1] == vertices[2];
            let weights = if is_rope { [0.5, 0.5, 0.0] } else { [1.0 / 3.0; 3] };
            let flow = (0..3).map(|corner| self.flows[vertices[corner] as usize] * weights[corner]).sum();
            let corners = vertices.map(|vertex| self.positions[vertex as usize]);
            let (force, fall) = if is_rope {
                blowing.on_rope(corners, flow)
            } else {
                blowing.on_area(area_vector(&corners) / 2.0, flow, envelope.is_thin())
            };
            envelope.for_each_carrier(&Site::new(vertices, weights), |node, weight| {
                let (total, total_fall) = &mut self.wanted[node as usize];
                (*total, *total_fall) =
                    (*total + force * f64::from(weight), *total_fall + fall * f64::from(weight.abs()));
            });
        }
        for (node, (force, &(wanted, fall))) in self.forces.iter_mut().zip(&self.wanted).enumerate() {
            let mass = model.node_mass(node);
            *force += (wanted - *force) * (mass / (mass + fall * step).max(f64::MIN_POSITIVE));
        }
    }

    /// As [`Self::blow`], on the sails of a reduced body. The forces are on its cloud.
    pub fn blow_on_sails(&mut self, blowing: &Blowing, modal: &Modal<'_>, motion: &Motion, step: f64) {
        let (count, pose) = (modal.reduced.cloud.rest.len(), modal.pose(&motion.now));
        let mut points = [[0.0; 3]; MAX_POINTS];
        for ((point, velocity), change) in
            points[..count].iter_mut().zip(motion.velocity.nodes()).zip(motion.velocity_change.nodes())
        {
            *point = [0, 1, 2].map(|axis| velocity[axis] + change[axis]);
        }
        let (turn, mut fall) = (pose.frame.matrix(), 0.0);
        modal.reduced.sails.catch(&pose.q, &mut points[..count], |area, velocity| {
            let (force, own_fall) = blowing.on_area(turn * area, blowing.velocity - velocity, false);
            fall += own_fall;
            force
        });
        let share = modal.full.mass / (modal.full.mass + LIGHTEST_SAIL * fall * step);
        self.forces.resize(count, Vector::zeros());
        for (force, wanted) in self.forces.iter_mut().zip(points) {
            *force += (Vector::from(wanted.map(f64::from)) - *force) * share;
        }
    }
}

impl Blowing {
    /// `area` is along the face's normal. The lee side of a solid gets none.
    fn on_area(&self, area: Vector, flow: Vector, is_two_sided: bool) -> (Vector, f64) {
        let speed = flow.norm();
        let (passing, size) = (area.dot(&flow), area.norm());
        if passing > 0.0 && !is_two_sided || size * speed == 0.0 {
            return Default::default();
        }
        let across = area * (speed * passing.signum() / size) - flow * (passing.abs() / (size * speed));
        (
            (flow * self.drag + across * self.lift) * passing.abs(),
            2.0 * self.drag.max(self.lift) * size * speed,
        )
    }

    fn on_rope(&self, [from, to, _]: [Vector; 3], flow: Vector) -> (Vector, f64) {
        let way = to - from;
        let across = flow - way * (way.dot(&flow) / way.norm_squared().max(f64::MIN_POSITIVE));
        let resistance = self.drag * 2.0 * self.radius * way.norm() * across.norm();
        (across * resistance, 2.0 * resistance)
    }
}
