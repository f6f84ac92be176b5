//! Attachments: a patch of a soft body that is joined to another body, soft or rigid.

use nalgebra::{Matrix4, Vector4};

use super::body::Body;
use super::stepping::Actor;
use super::{AttachmentId, BodyId, RigidId, World};
use crate::error::{Error, Result, check_range, check_vector};
use crate::heap::heap;
use crate::limits::MAX_COORDINATE;
use crate::math::Vector;
use crate::math::geometry::{blend, nearest_on_triangle};
use crate::mesh::SkinWeights;
use crate::solver::{Bond, Grip};

/// How to attach a body: its nodes around a point keep the places that they now have in the other.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct AttachmentDesc {
    /// Where the two are joined, in world coordinates.
    pub point: [f64; 3],
    /// The nodes this near to the point are attached, or the nearest if there are none. In m. Default: 0.
    pub radius: f64,
    /// Of the whole attachment, in N/m. Default: infinite.
    pub stiffness: f64,
    /// The most force that the whole attachment gives, in N. Default: no limit.
    pub max_force: f64,
    /// Whether the two still collide. Default: no.
    pub collide: bool,
}

impl Default for AttachmentDesc {
    fn default() -> Self {
        Self {
            point: [0.0; 3],
            radius: 0.0,
            stiffness: f64::INFINITY,
            max_force: f64::INFINITY,
            collide: false,
        }
    }
}

pub(super) struct Attachment {
    pub body: BodyId,
    pub other: Actor,
    pub collide: bool,
    pub bonds: Vec<Bond>,
}

heap!(Attachment: bonds);

impl World {
    /// Attaches a patch of `body` to another soft body.
    pub fn attach_to_body(
        &mut self,
        body: BodyId,
        other: BodyId,
        desc: &AttachmentDesc,
    ) -> Result<AttachmentId> {
        let holder = self.bodies.get(other)?;
        if body == other {
            return Err(Error::invalid("other", "is the body itself"));
        }
        let bonds = self.bodies.get(body)?.bonds(desc, |point| Grip::Cell(holder.weights_at(point)))?;
        Ok(self.add_attachment(Attachment { body, other: Actor::Body(other), collide: desc.collide, bonds }))
    }

    /// Attaches a patch of `body` to a rigid body, in the state that was last set.
    pub fn attach_to_rigid(
        &mut self,
        body: BodyId,
        rigid: RigidId,
        desc: &AttachmentDesc,
    ) -> Result<AttachmentId> {
        let frame = self.rigids.get(rigid)?.state.frame;
        let bonds = self.bodies.get(body)?.bonds(desc, |point| Grip::Point(frame.to_local(point)))?;
        Ok(self.add_attachment(Attachment { body, other: Actor::Rigid(rigid), collide: desc.collide, bonds }))
    }

    /// Lets go.
    pub fn remove_attachment(&mut self, attachment: AttachmentId) -> Result<()> {
        let Attachment { body, other, .. } = self.attachments.remove(attachment)?;
        for actor in [Actor::Body(body), other] {
            self.stirred_attachments(actor).retain(|&own| own != attachment);
        }
        Ok(())
    }

    fn add_attachment(&mut self, attachment: Attachment) -> AttachmentId {
        let (actors, id) =
            ([Actor::Body(attachment.body), attachment.other], self.attachments.insert(attachment));
        for actor in actors {
            self.stirred_attachments(actor).push(id);
            if let Actor::Body(body) = actor {
                self.bodies[body].tighten();
            }
        }
        id
    }

    fn stirred_attachments(&mut self, actor: Actor) -> &mut Vec<AttachmentId> {
        self.rest_mut(actor).stir();
        match actor {
            Actor::Body(body) => &mut self.bodies[body].attachments,
            Actor::Rigid(rigid) => &mut self.rigids[rigid].attachments,
        }
    }

    /// Removes the grabs and attachments of a body that exists.
    pub(super) fn let_go_of(&mut self, body: BodyId) -> Result<()> {
        self.grabs.retain(|grab| grab.body != body);
        while let Some(&attachment) = self.bodies[body].attachments.last() {
            self.remove_attachment(attachment)?;
        }
        Ok(())
    }
}

impl Body {
    fn bonds(&self, desc: &AttachmentDesc, grip: impl Fn(Vector) -> Grip) -> Result<Vec<Bond>> {
        check_vector("point", desc.point, MAX_COORDINATE)?;
        check_range("radius", desc.radius, 0.0..=MAX_COORDINATE, "in m")?;
        check_range("stiffness", desc.stiffness, 1e-9..=f64::INFINITY, "in N/m: infinite does not give")?;
        check_range("max_force", desc.max_force, 0.0..=f64::INFINITY, "in N")?;
        let bond = |(node, share): (usize, f64)| Bond {
            node: node as u32,
            grip: grip(self.position(&self.motion.now, node as u32)),
            stiffness: desc.stiffness * share,
            limit: desc.max_force * share,
            force: Vector::zeros(),
        };
        Ok(self.patch(desc.point.into(), desc.radius).into_iter().map(bond).collect())
    }

    /// The weights that give `point` from the nodes of the nearest cell, as the body is now. It may lie outside.
    /// A thin body gives its nearest point.
    pub(super) fn weights_at(&self, point: Vector) -> SkinWeights {
        let (mesh, model) = (self.asset.mesh(), self.asset.model());
        let now = self.on_nodes(&self.motion.now);
        let point = now.frame.to_local(point);
        let nearest = |nodes: [u32; 3]| {
            let corners = nodes.map(|node| now.local(model, node as usize));
            let weights = nearest_on_triangle(point, &corners);
            ((blend(&corners, &weights) - point).norm(), SkinWeights::of(&nodes, &weights))
        };
        if let Some((_, weights)) = self
            .asset
            .envelope()
            .triangles()
            .filter(|_| mesh.is_thin())
            .map(nearest)
            .min_by(|a, b| a.0.total_cmp(&b.0))
        {
            return weights;
        }
        let arm = |node: u32| (now.local(model, node as usize) - point) / model.spacing;
        let cells = mesh.tets().iter().map(|tet| &tet[..]).chain(mesh.hexes().iter().map(|hex| &hex[..]));
        // A sliver would give huge weights, and a cell that is nearly empty would give way.
        let cost = |index: usize, nodes: &[u32]| {
            let centre = nodes.iter().map(|&node| arm(node)).sum::<Vector>() / nodes.len() as f64;
            centre.norm() + 1.0 - mesh.fill(index)
        };
        let sound =
            cells.enumerate().zip(mesh.soundness()).filter(|&(_, kept)| kept == 1.0).map(|(cell, _)| cell);
        let nodes =
            sound.map(|(index, nodes)| (cost(index, nodes), nodes)).min_by(|a, b| a.0.total_cmp(&b.0));
        let nodes = nodes.map_or(&[0][..], |(_, nodes)| nodes);
        // The least weights that sum to one and have their centre at the point.
        let moments: Matrix4<f64> =
            nodes.iter().map(|&node| arm(node).push(1.0)).map(|row| row * row.transpose()).sum();
        let dual =
            moments.try_inverse().map_or(Vector4::w() / nodes.len() as f64, |inverse| inverse * Vector4::w());
        let weight = |at: usize| nodes.get(at).map_or(0.0, |&node| dual.dot(&arm(node).push(1.0)) as f32);
        SkinWeights {
            nodes: std::array::from_fn(|at| *nodes.get(at).unwrap_or(&nodes[0])),
            weights: std::array::from_fn(weight),
        }
    }
}
