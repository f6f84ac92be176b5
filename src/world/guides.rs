//! Guides: constraints on the velocity of nodes, in one direction, two or all (Martín, section 4.1).

use super::body::Body;
use super::desc::check_nodes;
use super::{BodyId, World};
use crate::error::{Error, Result, check_vector};
use crate::limits::MAX_SPEED;
use crate::math::Vector;
use crate::solver::Hold;

/// Where a guided node may still move as it likes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Freedom {
    /// In the plane across the axis.
    #[default]
    Plane,
    /// Along the axis.
    Line,
    /// Nowhere.
    None,
}

/// A roller, a rail or a drive. It has no friction.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct GuideDesc {
    /// Default: a plane.
    pub freedom: Freedom,
    /// In world axes. Default: y.
    pub axis: [f64; 3],
    /// What the nodes keep in the directions that are not free, in m/s and in world axes. Default: zero.
    pub velocity: [f64; 3],
}

impl Default for GuideDesc {
    fn default() -> Self {
        Self { freedom: Freedom::Plane, axis: [0.0, 1.0, 0.0], velocity: [0.0; 3] }
    }
}

impl GuideDesc {
    /// Those of each node's holds.
    fn normals(&self) -> Result<Vec<Vector>> {
        check_vector("velocity", self.velocity, MAX_SPEED)?;
        check_vector("axis", self.axis, 1e100)?;
        let axis = Vector::from(self.axis)
            .try_normalize(1e-100)
            .ok_or_else(|| Error::invalid("axis", "must not be zero"))?;
        let across = axis.cross(&Vector::ith(axis.iamin(), 1.0)).normalize();
        Ok(match self.freedom {
            Freedom::Plane => vec![axis, -axis],
            Freedom::Line => vec![across, -across, axis.cross(&across), across.cross(&axis)],
            Freedom::None => vec![Vector::zeros()],
        })
    }
}

impl World {
    /// Guides `nodes` from where they are, in place of any guide that they had. A pin wins over a guide.
    pub fn add_guides(&mut self, body: BodyId, nodes: &[u32], desc: &GuideDesc) -> Result<()> {
        let body = self.bodies.get_mut(body)?;
        let (normals, nodes) = (desc.normals()?, body.drop_guides(nodes)?);
        for node in nodes {
            let pin = Hold::pin(node, body.position(&body.motion.now, node));
            body.holds.guides.extend(normals.iter().map(|&normal| {
                let limit = if normal == Vector::zeros() { f64::INFINITY } else { 0.0 };
                Hold { normal, limit, velocity: desc.velocity.into(), ..pin }
            }));
        }
        Ok(())
    }

    /// Lets `nodes` go from their guides. A node that has none stays as it is.
    pub fn remove_guides(&mut self, body: BodyId, nodes: &[u32]) -> Result<()> {
        self.bodies.get_mut(body)?.drop_guides(nodes).map(drop)
    }
}

impl Body {
    /// Returns the nodes in order, each once.
    fn drop_guides(&mut self, nodes: &[u32]) -> Result<Vec<u32>> {
        check_nodes("nodes", nodes, self.asset.model().node_count())?;
        let mut nodes = nodes.to_vec();
        nodes.sort_unstable();
        nodes.dedup();
        self.holds.guides.retain(|guide| nodes.binary_search(&guide.node).is_err());
        self.rest.stir();
        Ok(nodes)
    }

    /// Moves each anchor over one step, and keeps it beside its node in the directions that are free.
    pub(super) fn move_guides(&mut self, step: f64) {
        for index in 0..self.holds.guides.len() {
            let position = self.position(&self.motion.now, self.holds.guides[index].node);
            let guide = &mut self.holds.guides[index];
            let way = guide.held_part(guide.velocity);
            let is_pinned = self.work.is_pinned(guide.node);
            guide.stiffness = if is_pinned { 0.0 } else { f64::INFINITY };
            guide.anchor = if is_pinned {
                position
            } else {
                position + guide.held_part(guide.anchor - position) + way * step
            };
            guide.goal = guide.anchor;
            if way != Vector::zeros() && !is_pinned {
                self.rest.stir();
            }
        }
    }
}
