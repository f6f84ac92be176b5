//! What the host reads from a body.

use std::borrow::Cow;
use std::ops::Range;

use super::body::Body;
use super::clock::View;
use super::{BodyId, Pose, World};
use crate::error::Result;
use crate::math::{Block, LANES, Vector};

/// Positions are found so many at a time.
const RUN: usize = 4 * LANES;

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
    /// How many modes it uses. It is zero unless the body is reduced.
    pub modes: u32,
}

impl World {
    /// The position of every node of the body's mesh, in m and in world coordinates.
    ///
    /// A node that no element uses moves with the body's pose.
    pub fn positions(&self, body: BodyId) -> Result<impl ExactSizeIterator<Item = [f64; 3]>> {
        Ok(self.bodies.get(body)?.positions(self.view))
    }

    /// The velocity of every node of the body's mesh, in m/s and in world axes. It allocates for a reduced body.
    pub fn velocities(&self, body: BodyId) -> Result<impl ExactSizeIterator<Item = [f64; 3]>> {
        let body = self.bodies.get(body)?;
        let own = &body.motion.velocity;
        let field = body.modal().map_or(Cow::Borrowed(own), |modal| Cow::Owned(modal.rate_on_nodes(own)));
        Ok((0..body.asset.model().node_count()).map(move |node| field.get(node).into()))
    }

    /// The body's pose, centre, velocity and sizes.
    pub fn body_info(&self, body: BodyId) -> Result<BodyInfo> {
        let body = self.bodies.get(body)?;
        let (model, now) = (body.model(), &body.motion.now);
        Ok(BodyInfo {
            pose: Pose::from_frame(now.frame, model.centre),
            centre_of_mass: now.frame.to_world(model.mean(&now.displacement)).into(),
            velocity: model.mean(&body.motion.velocity).into(),
            mass: model.mass,
            node_count: body.asset.model().node_count(),
            modes: body.modal().map_or(0, |modal| modal.modes as u32),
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
    pub(super) fn positions(
        &self,
        view @ View { lag, pins_lag }: View,
    ) -> impl ExactSizeIterator<Item = [f64; 3]> {
        let (model, now, before) = (self.asset.model(), &self.motion.now, self.motion.last_shown());
        let mut pins = [&self.holds.held, &self.holds.pins].map(|pins| pins.iter().peekable());
        let reduced = self.modal().zip(self.modal_pose(view));
        let frame = reduced.as_ref().map_or(now.frame, |(_, pose)| pose.frame);
        let (turn, last_turn) = (frame.matrix(), before.frame.matrix());
        let residue = self.detail.as_ref().and_then(|detail| detail.residue.as_ref());
        Runs::new(model.node_count(), move |first, run: &mut [[f64; 3]]| {
            let mut blocks = [Block::default(); RUN / LANES];
            let displacements = match &reduced {
                Some((modal, pose)) => {
                    modal.reduced.basis().fill(first, &pose.q, &mut blocks);
                    bytemuck::cast_slice(&blocks)
                }
                None => &now.displacement.nodes()[first..],
            };
            for ((position, rest), &[x, y, z, _]) in
                run.iter_mut().zip(&model.rest[first..]).zip(displacements)
            {
                *position = (frame.origin + turn * (rest + Vector::new(x.into(), y.into(), z.into()))).into();
            }
            if let Some(residue) = residue {
                for (position, node) in run.iter_mut().zip(first..) {
                    *position = (Vector::from(*position) + turn * residue.get(node)).into();
                }
            }
            if reduced.is_some() {
                return;
            }
            for (position, node) in run.iter_mut().zip(first..).filter(|_| lag > 0.0) {
                let (now, then) =
                    (Vector::from(*position), before.frame.origin + last_turn * before.local(model, node));
                *position = (now + (then - now) * lag).into();
            }
            for pins in pins.iter_mut().rev() {
                while let Some(pin) = pins.next_if(|pin| (pin.node as usize) < first + run.len()) {
                    if !(pins_lag && pin.goal == pin.anchor) {
                        run[pin.node as usize - first] = pin.goal.into();
                    }
                }
            }
        })
    }
}

/// Positions that `fill` makes a run at a time, given the first one's index. Its loops are then tight, whoever reads.
struct Runs<F> {
    nodes: Range<usize>,
    run: [[f64; 3]; RUN],
    fill: F,
}

impl<F: FnMut(usize, &mut [[f64; 3]])> Runs<F> {
    fn new(count: usize, fill: F) -> Self {
        Self { nodes: 0..count, run: [[0.0; 3]; RUN], fill }
    }

    #[inline(never)]
    fn refill(&mut self, first: usize) {
        (self.fill)(first, &mut self.run[..RUN.min(self.nodes.end - first)]);
    }
}

impl<F: FnMut(usize, &mut [[f64; 3]])> Iterator for Runs<F> {
    type Item = [f64; 3];

    #[inline]
    fn next(&mut self) -> Option<[f64; 3]> {
        let node = self.nodes.next()?;
        if node % RUN == 0 {
            self.refill(node);
        }
        Some(self.run[node % RUN])
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.nodes.size_hint()
    }
}

impl<F: FnMut(usize, &mut [[f64; 3]])> ExactSizeIterator for Runs<F> {}
