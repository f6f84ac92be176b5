//! Grabs: soft handles on a patch of a body.

use super::body::Body;
use super::{BodyId, GrabDesc, GrabId, World};
use crate::error::{Result, check_vector};
use crate::heap::heap;
use crate::limits::MAX_COORDINATE;
use crate::math::Vector;
use crate::solver::Hold;

pub(super) struct Grab {
    pub body: BodyId,
    pub target: Vector,
}

heap!(Grab:);

impl World {
    /// Grabs a body. Each grabbed node is pulled towards the place that it had relative to the target.
    pub fn add_grab(&mut self, body: BodyId, desc: &GrabDesc) -> Result<GrabId> {
        let state = self.bodies.get_mut(body)?;
        desc.check()?;
        let site = desc.handle.map(|handle| state.site(handle)).transpose()?;
        let point = site.map_or(desc.point.into(), |site| state.site_position(&state.motion.now, &site));
        let grab = self.grabs.insert(Grab { body, target: point });
        let spring = |node: usize, anchor: Vector, share: f64| Hold {
            owner: grab.to_bits(),
            ..Hold::spring(node as u32, anchor, desc.stiffness * share, desc.max_force * share)
        };
        if site.is_some() && desc.radius == 0.0 {
            state.holds.grabs.push(Hold { site, ..spring(0, point, 1.0) });
        } else {
            for (node, share) in state.patch(point, desc.radius) {
                state.holds.grabs.push(spring(node, state.position(&state.motion.now, node as u32), share));
            }
        }
        state.rest.stir();
        Ok(grab)
    }

    /// Moves a grab's target, in world coordinates.
    pub fn move_grab(&mut self, grab: GrabId, target: [f64; 3]) -> Result<()> {
        let state = self.grabs.get_mut(grab)?;
        check_vector("target", target, MAX_COORDINATE)?;
        let body = &mut self.bodies[state.body];
        let shift = Vector::from(target) - std::mem::replace(&mut state.target, target.into());
        if shift != Vector::zeros() {
            body.rest.stir();
        }
        body.holds
            .grabs
            .iter_mut()
            .filter(|spring| spring.owner == grab.to_bits())
            .for_each(|spring| spring.goal += shift);
        Ok(())
    }

    /// Lets go.
    pub fn remove_grab(&mut self, grab: GrabId) -> Result<()> {
        let body = &mut self.bodies[self.grabs.remove(grab)?.body];
        body.holds.grabs.retain(|spring| spring.owner != grab.to_bits());
        body.rest.stir();
        Ok(())
    }
}

impl Body {
    /// The nodes around a point, with shares that add up to one and fade towards the radius.
    pub(super) fn patch(&self, point: Vector, radius: f64) -> Vec<(usize, f64)> {
        let (model, now) = (self.asset.model(), self.on_nodes(&self.motion.now));
        let distances = || {
            let solid = (0..model.node_count()).filter(|&node| model.node_mass(node) > 0.0);
            solid.map(|node| (node, (now.position(model, node) - point).norm()))
        };
        let weight =
            |node, distance: f64| model.node_mass(node) * (1.0 - (distance / radius).powi(2)).powi(2);
        let within = distances().filter(|&(_, distance)| distance < 0.999 * radius);
        let mut weights: Vec<_> = within.map(|(node, distance)| (node, weight(node, distance))).collect();
        if weights.is_empty() {
            weights.extend(distances().min_by(|a, b| a.1.total_cmp(&b.1)).map(|(node, _)| (node, 1.0)));
        }
        let total: f64 = weights.iter().map(|(_, weight)| weight).sum();
        weights.into_iter().map(|(node, weight)| (node, weight / total)).collect()
    }
}
