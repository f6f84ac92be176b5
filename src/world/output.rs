//! What the host reads from a body.

use super::body::Body;
use super::clock::View;
use super::{BodyId, Pose, World};
use crate::error::Result;

/// A body as a whole, at the end of the last step.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct BodyInfo {
    /// The rigid part of its motion. It follows the mass of a free body, and the pins of one that they hold.
    pub pose: Pose,
    /// In m.
    pub centre_of_mass: [f64; 3],
    /// Of the centre of mass, in m/s.
    pub velocity: [f64; 3],
    /// In kg.
    pub mass: f64,
    /// The count of its mesh's nodes.
    pub node_count: usize,
    /// How many iterations the last step took.
    pub iterations: u32,
    /// They ended before their cap. If not, the shape is the best that they found, and later steps go on from it.
    pub converged: bool,
    /// It is at rest, and steps pass it by.
    pub asleep: bool,
    /// The total that other bodies and colliders put on it, in N. A body that sleeps keeps its last.
    pub contact_force: [f64; 3],
    /// Of a piece that has come off: the body that the host added.
    pub source: Option<BodyId>,
    /// How many pieces a body that the host added has become, itself among them. A piece has 1.
    pub pieces: u32,
}

impl World {
    /// The position of every node of the body's mesh, in m and in world coordinates.
    ///
    /// A node that no element uses moves with the body's pose.
    pub fn positions(&self, body: BodyId) -> Result<impl ExactSizeIterator<Item = [f64; 3]>> {
        Ok(self.bodies.get(body)?.positions(self.view))
    }

    /// The velocity of every node of the body's mesh, in m/s and in world axes.
    pub fn velocities(&self, body: BodyId) -> Result<impl ExactSizeIterator<Item = [f64; 3]>> {
        let body = self.bodies.get(body)?;
        Ok((0..body.asset.model().node_count()).map(|node| body.motion.velocity.get(node).into()))
    }

    /// The body's pose, centre, velocity and sizes.
    pub fn body_info(&self, body: BodyId) -> Result<BodyInfo> {
        let body = self.bodies.get(body)?;
        let (model, now) = (body.asset.model(), &body.motion.now);
        Ok(BodyInfo {
            pose: Pose::from_frame(now.frame, model.centre),
            centre_of_mass: now.frame.to_world(model.mean(&now.displacement)).into(),
            velocity: model.mean(&body.motion.velocity).into(),
            mass: model.mass,
            node_count: model.node_count(),
            iterations: body.iterations,
            converged: body.has_converged,
            asleep: body.rest.is_asleep(),
            contact_force: body.contact_force.into(),
            source: body.damage.source,
            pieces: body.damage.pieces.len() as u32 + 1,
        })
    }
}

impl Body {
    pub(super) fn positions(&self, View { lag, pins_lag }: View) -> impl ExactSizeIterator<Item = [f64; 3]> {
        let (model, now, before) = (self.asset.model(), &self.motion.now, self.motion.last_shown());
        let (turn, last_turn) = (now.frame.matrix(), before.frame.matrix());
        let mut pins = [&self.holds.held, &self.holds.pins].map(|pins| pins.iter().peekable());
        (0..model.node_count()).map(move |node| {
            if let Some(pin) = pins.iter_mut().find_map(|pins| pins.next_if(|pin| pin.node as usize == node))
                && !(pins_lag && pin.goal == pin.anchor)
            {
                return pin.goal.into();
            }
            let mut position = now.frame.origin + turn * now.local(model, node);
            if lag > 0.0 {
                position += (before.frame.origin + last_turn * before.local(model, node) - position) * lag;
            }
            position.into()
        })
    }
}
