//! What the host does to a body between steps: forces, impulses, teleports and resets.

use super::body::Body;
use super::desc::{check_nodes, check_vectors};
use super::detail::stepped_model;
use super::queries::Outline;
use super::{BodyId, EventKind, Filter, Pose, World};
use crate::error::{Error, Result, check_range, check_vector};
use crate::limits::{MAX_FORCE, MAX_SPEED};
use crate::math::{Frame, Vector};

impl World {
    /// Adds a force in N, spread over the body by mass. It acts during the next `step` or `advance` only.
    pub fn apply_force(&mut self, body: BodyId, force: [f64; 3]) -> Result<()> {
        let body = self.bodies.get_mut(body)?;
        check_vector("force", force, MAX_FORCE)?;
        body.loads.applied.whole += Vector::from(force);
        Ok(())
    }

    /// Adds a force in N to each of `nodes`. They act during the next `step` or `advance` only.
    pub fn apply_node_forces(&mut self, body: BodyId, nodes: &[u32], forces: &[[f64; 3]]) -> Result<()> {
        let body = self.bodies.get_mut(body)?;
        let node_count = body.asset.model().node_count();
        check_nodes("nodes", nodes, node_count)?;
        check_vectors("forces", forces, nodes.len(), MAX_FORCE)?;
        if let Some(modal) = body.detail.as_ref().and_then(|detail| detail.modal(&body.asset)) {
            let (cloud, given) = (
                &modal.reduced.cloud,
                nodes.iter().zip(forces).map(|(&node, &force)| (node as usize, force.into())),
            );
            let totals = body.loads.on_nodes(cloud.rest.len()).iter_mut();
            totals.zip(cloud.share_out(modal.mesh(), given)).for_each(|(total, force)| *total += force);
            return Ok(());
        }
        let totals = body.loads.on_nodes(node_count);
        nodes.iter().zip(forces).for_each(|(&node, &force)| totals[node as usize] += Vector::from(force));
        Ok(())
    }

    /// Changes the body's momentum at once by `impulse` in N·s, spread by mass.
    pub fn apply_impulse(&mut self, body: BodyId, impulse: [f64; 3]) -> Result<()> {
        let count = self.bodies.get(body)?.model().node_count();
        let Body { asset, motion, rest, .. } = &mut self.bodies[body];
        let speed_change = speed_change("impulse", impulse, asset.mass())?;
        (0..count).for_each(|node| motion.kick(node, speed_change, self.step));
        if impulse != [0.0; 3] {
            rest.stir();
        }
        Ok(())
    }

    /// Changes the momentum of each of `nodes` at once, by its impulse in N·s.
    pub fn apply_node_impulses(&mut self, body: BodyId, nodes: &[u32], impulses: &[[f64; 3]]) -> Result<()> {
        let Body { asset, motion, rest, detail, .. } = self.bodies.get_mut(body)?;
        check_nodes("nodes", nodes, asset.model().node_count())?;
        check_vectors("impulses", impulses, nodes.len(), MAX_FORCE)?;
        let changes = || {
            let pairs = nodes.iter().map(|&node| node as usize).zip(impulses);
            pairs.map(|(node, &impulse)| {
                Ok((node, speed_change("impulses", impulse, asset.model().node_mass(node))?))
            })
        };
        changes().try_for_each(|change: Result<_>| change.map(drop))?;
        if let Some(modal) = detail.as_ref().and_then(|detail| detail.modal(asset)) {
            let (cloud, full) = (&modal.reduced.cloud, modal.full);
            let scale = cloud.rest.len() as f64 / full.mass;
            let given =
                changes().flatten().map(|(node, change)| (node, change * full.node_mass(node) * scale));
            cloud
                .share_out(modal.mesh(), given)
                .enumerate()
                .for_each(|(point, change)| motion.kick(point, change, self.step));
        } else {
            changes().flatten().for_each(|(node, change)| motion.kick(node, change, self.step));
        }
        if impulses.iter().any(|&impulse| impulse != [0.0; 3]) {
            rest.stir();
        }
        Ok(())
    }

    /// Contracts the body's [fibres](crate::Fibre), from 0 for relaxed to 1. Give one number, or one for each region.
    pub fn set_activation(&mut self, body: BodyId, activation: &[f64]) -> Result<()> {
        let body = self.bodies.get_mut(body)?;
        let materials = body.asset.materials();
        if materials.iter().all(|material| material.fibre.young == 0.0) {
            return Err(Error::invalid("activation", "needs a material with fibres: give it a fibre.young"));
        } else if ![1, materials.len()].contains(&activation.len()) {
            let (given, regions) = (activation.len(), materials.len());
            let problem = format_args!("has {given} entries: give one, or one for each of {regions} regions");
            return Err(Error::invalid("activation", problem));
        }
        activation
            .iter()
            .try_for_each(|&share| check_range("activation", share, 0.0..=1.0, "0 is relaxed"))?;
        let by_region = || activation.iter().cycle().take(materials.len()).map(|&share| share as f32);
        if !by_region().eq(body.activation.iter().copied()) {
            body.activation.clear();
            body.activation.extend(by_region());
            body.work.forget_energy();
            body.rest.stir();
        }
        Ok(())
    }

    /// Wakes a body, and in the next step all that it touches.
    pub fn wake(&mut self, body: BodyId) -> Result<()> {
        self.bodies.get_mut(body)?.rest.stir();
        Ok(())
    }

    /// Changes which bodies and colliders a body meets.
    pub fn set_body_filter(&mut self, body: BodyId, filter: Filter) -> Result<()> {
        let body = self.bodies.get_mut(body)?;
        if std::mem::replace(&mut body.filter, filter) != filter {
            body.rest.stir();
        }
        Ok(())
    }

    /// Moves a body rigidly, with its pins, guides, grabs and bones, so that its [pose](super::BodyInfo::pose) becomes `pose`.
    ///
    /// It keeps its deformation and the velocity of its centre. Its motion about the centre turns with it.
    pub fn teleport(&mut self, body: BodyId, pose: &Pose) -> Result<()> {
        let Body { asset, motion, holds, shown, rest, outline, detail, .. } = self.bodies.get_mut(body)?;
        let (from, to) = (motion.now.frame, pose.to_frame(asset.model().centre)?);
        let by = Frame::turning_about(from.origin, to.rotation / from.rotation, to.origin - from.origin);
        motion.carry(stepped_model(asset, detail.as_deref()), by);
        let poses = detail.iter_mut().flat_map(|detail| &mut detail.shown).map(|pose| &mut pose.frame);
        let base = holds.base.iter_mut().flat_map(|base| [&mut base.anchor, &mut base.goal]);
        poses.chain(base).for_each(|frame| *frame = by.after(*frame));
        shown.iter_mut().flatten().for_each(|transforms| transforms.carry(by));
        outline.get_mut().into_iter().for_each(Outline::forget);
        rest.stir();
        for held in holds.all_mut() {
            (held.anchor, held.goal) = (by.to_world(held.anchor), by.to_world(held.goal));
            [held.force, held.normal, held.velocity] =
                [held.force, held.normal, held.velocity].map(|it| by.rotation * it);
        }
        self.grabs
            .values_mut()
            .filter(|grab| grab.body == body)
            .for_each(|grab| grab.target = by.to_world(grab.target));
        self.unsettle_pairs_of(body);
        Ok(())
    }

    /// Puts a body back as it was added, with the pins and the filter that it had then. Its guides, grabs and
    /// attachments are removed, its bones released and its fibres relaxed.
    ///
    /// It loses its dents. If it has torn, it is whole again, with an [`EventKind::Torn`], and its pieces are removed.
    pub fn reset(&mut self, body: BodyId) -> Result<()> {
        let state = self.bodies.get(body)?;
        if state.damage.source.is_some() {
            return Err(Error::invalid("body", "is a piece of another (reset its source, or remove it)"));
        }
        let fresh = Body::new(
            &state.damage.whole,
            &state.desc,
            &self.surroundings().with_log(self.warnings.log.as_ref()),
        )?;
        let (pieces, was_torn) = (state.damage.pieces.clone(), !state.asset.source_nodes().is_empty());
        // The host may have removed some already.
        pieces.into_iter().for_each(|piece| drop(self.remove_body(piece)));
        if was_torn {
            self.tell(EventKind::Torn, body, None, fresh.motion.now.frame.origin);
        }
        self.let_go_of(body)?;
        self.unsettle_pairs_of(body);
        self.bodies[body] = fresh;
        Ok(())
    }
}

/// A node with no mass takes no impulse.
fn speed_change(parameter: &'static str, impulse: [f64; 3], mass: f64) -> Result<Vector> {
    check_vector(parameter, impulse, MAX_FORCE)?;
    let change = if mass > 0.0 { Vector::from(impulse) / mass } else { Vector::zeros() };
    if change.amax() > MAX_SPEED {
        let problem = format_args!("would add {:.1e} m/s, past the limit of {MAX_SPEED:e}", change.amax());
        return Err(Error::invalid(parameter, problem));
    }
    Ok(change)
}
