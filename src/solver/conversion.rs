//! A body's motion, from its mesh's nodes to its reduced model and back.

use super::rigid_modes::follow_frame;
use super::{Modal, Motion, Placement};
use crate::math::{Field, Vector, best_fit};
use crate::reduced::anchors;

impl Modal<'_> {
    pub fn on_nodes(&self, placement: &Placement) -> Placement {
        let mut displacement = Field::zeros(self.full.node_count());
        self.reduced.basis().fill(0, &self.pose(placement).q, &mut displacement.blocks);
        // The padding must stay zero.
        displacement.nodes_mut()[self.full.node_count()..].fill([0.0; 4]);
        Placement { frame: placement.frame, displacement }
    }

    /// A velocity, or the like.
    pub fn rate_on_nodes(&self, rate: &Field) -> Field {
        self.reduced.cloud.on_nodes(self.mesh(), |point| rate.get(point))
    }

    /// Forces on the points, as forces on the nodes that do the same.
    pub fn forces_on_nodes(&self, forces: &[Vector]) -> Vec<Vector> {
        let scale = forces.len() as f64 / self.full.mass;
        let accelerations = self.reduced.cloud.on_nodes(self.mesh(), |point| forces[point] * scale);
        (0..self.full.node_count()).map(|node| accelerations.get(node) * self.full.node_mass(node)).collect()
    }

    /// `residue` is added to the shape, in its frame.
    pub fn expand(&self, motion: &Motion, residue: Option<&Field>) -> Motion {
        let place = |placement: &Placement| {
            let mut own = self.on_nodes(placement);
            residue.iter().for_each(|residue| own.displacement.add_scaled(1.0, residue));
            own
        };
        motion.mapped(place, |rate| self.rate_on_nodes(rate), self.full.elements.unturned())
    }

    /// The nearest motion of the reduced model, and what that lacks of the present shape.
    pub fn reduce(&self, motion: &Motion) -> (Motion, Field) {
        let cloud = &self.reduced.cloud;
        let gather = |field: &Field| {
            let scale = cloud.rest.len() as f64 / self.full.mass;
            let momenta = (0..self.full.node_count())
                .map(|node| (node, field.get(node) * (self.full.node_mass(node) * scale)));
            let values: Vec<_> = cloud.share_out(self.mesh(), momenta).collect();
            Field::from_fn(values.len(), |point| values[point])
        };
        let place = |placement: &Placement| {
            let Placement { frame, displacement } = self.aligned(placement);
            let mut displacement = gather(&displacement);
            cloud.displace(&self.coordinates(&displacement)[..self.in_use()], &mut displacement);
            Placement { frame, displacement }
        };
        let reduced = motion.mapped(place, gather, self.reduced.unturned());
        let (whole, kept) =
            (self.aligned(&motion.now).displacement, self.on_nodes(&reduced.now).displacement);
        let lack = |node| {
            if self.full.node_mass(node) > 0.0 { whole.get(node) - kept.get(node) } else { Vector::zeros() }
        };
        (reduced, Field::from_fn(self.full.node_count(), lack))
    }

    /// The same positions, in the frame that follows the pins or the mass most closely.
    fn aligned(&self, placement: &Placement) -> Placement {
        let anchors = anchors(self.reduced.pins(), self.full.node_count(), |node| self.full.node_mass(node));
        let fit = best_fit(
            anchors
                .iter()
                .map(|&(node, weight)| (self.full.rest[node], placement.local(self.full, node), weight)),
        );
        let mut displacement = placement.displacement.clone();
        follow_frame(self.full, &fit, &mut displacement);
        Placement { frame: placement.frame.after(fit), displacement }
    }
}
