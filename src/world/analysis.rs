//! What an engineer reads from a body: strain, stress, energy and reactions. Each of these allocates.

use super::body::Body;
use super::{BodyId, World};
use crate::element::probe::Reading;
use crate::element::{Memory, Rotations, Settings};
use crate::error::Result;
use crate::math::{Field, Matrix, RotationMethod, Vector};

/// A body's energy, in J.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Energy {
    /// What its strain stores.
    pub elastic: f64,
    /// Of all its motion.
    pub kinetic: f64,
}

impl World {
    /// Each element's stress in Pa, in world axes: xx, yy, zz, xy, yz and zx. Tension is positive.
    ///
    /// It is force per area at rest, in the material, however little of the cell that fills. It costs about a step.
    pub fn stresses(&self, body: BodyId) -> Result<impl ExactSizeIterator<Item = [f64; 6]> + use<>> {
        let body = self.bodies.get(body)?;
        Ok(body.tensors(|element, reading| reading.stress / body.asset.mesh().fill(element)))
    }

    /// Each element's strain, as [`Self::stresses`] gives its stress. A bar of twice its length has a strain of one.
    pub fn strains(&self, body: BodyId) -> Result<impl ExactSizeIterator<Item = [f64; 6]> + use<>> {
        Ok(self.bodies.get(body)?.tensors(|_, reading| reading.strain))
    }

    /// The body's energy at the end of the last step.
    pub fn energy(&self, body: BodyId) -> Result<Energy> {
        let body = self.bodies.get(body)?;
        Ok(Energy { elastic: body.evaluate().0, kinetic: body.motion.kinetic_energy(body.model()) })
    }

    /// The force that pins and guides put on each node in the last step, in N and in world axes.
    ///
    /// A reduced body's base knows only its total, with that of any attachments, and shares it out evenly.
    pub fn reactions(&self, body: BodyId) -> Result<impl ExactSizeIterator<Item = [f64; 3]> + use<>> {
        let body @ Body { asset, holds, work, motion, .. } = self.bodies.get(body)?;
        let mut forces = vec![Vector::zeros(); asset.model().node_count()];
        if body.detail.is_some() {
            holds.pins.iter().chain(&holds.guides).for_each(|hold| forces[hold.node as usize] += hold.force);
            let others = holds.active().map(|hold| hold.force).sum::<Vector>() + body.contact_force;
            let (pins, total) = (body.base_pins(), body.problem(Vector::zeros()).base_force(work) - others);
            pins.iter().for_each(|&pin| forces[pin as usize] = total / pins.len() as f64);
            return Ok(forces.into_iter().map(Into::into));
        }
        holds.held.iter().for_each(|pin| forces[pin.node as usize] = pin.force);
        for hold in holds.pins.iter().chain(holds.guides.iter().filter(|guide| !work.is_pinned(guide.node))) {
            // A stiff spring magnifies what the iterations leave. With no rigid motion, the deformation knows better.
            let answered = motion.now.frame.rotation * work.answered_force(hold.node);
            let own =
                if answered.dot(&hold.normal) < 0.0 { Vector::zeros() } else { hold.held_part(answered) };
            forces[hold.node as usize] += if holds.held.is_empty() { hold.force } else { own };
        }
        Ok(forces.into_iter().map(Into::into))
    }
}

impl Body {
    fn settings(&self) -> Settings<'_> {
        Settings { rotation: RotationMethod::Svd, ..self.problem(Vector::zeros()).settings() }
    }

    /// The elastic energy, from a pass that leaves the body's own memory alone.
    fn evaluate(&self) -> (f64, Memory, Rotations) {
        let model = self.asset.model();
        let (mut memory, mut rotations) = (Memory::default(), model.elements.unturned());
        model.elements.make_room(&mut memory, false);
        let (shape, gradient) =
            (&self.on_nodes(&self.motion.now).displacement, &mut Field::zeros(model.node_count()));
        let response =
            model.elements.evaluate(&self.settings(), (&mut memory, &mut rotations), shape, gradient);
        (response.energy, memory, rotations)
    }

    /// The mean over each element of what `integral` picks, in world axes.
    fn tensors(&self, integral: impl Fn(usize, &Reading) -> Matrix) -> std::vec::IntoIter<[f64; 6]> {
        let (now, mut readings) =
            (self.on_nodes(&self.motion.now), vec![Reading::default(); self.asset.mesh().element_count()]);
        if self.plan.method.sweeps() {
            self.work.sweeps.probe(&self.problem(Vector::zeros()), &now.displacement, &mut readings);
        } else {
            let ((_, memory, rotations), elements) = (self.evaluate(), &self.asset.model().elements);
            elements.probe(
                self.asset.stencils(),
                &self.settings(),
                (&memory, &rotations),
                &now.displacement,
                &mut readings,
            );
        }
        let turn = now.frame.matrix();
        let tensors = readings.iter().enumerate().map(|(element, reading)| {
            let s =
                turn * integral(element, reading) * turn.transpose() / reading.volume.max(f64::MIN_POSITIVE);
            [s.m11, s.m22, s.m33, s.m12, s.m23, s.m31]
        });
        tensors.collect::<Vec<_>>().into_iter()
    }
}
