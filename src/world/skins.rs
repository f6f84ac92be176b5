//! What a host does with a body's skin and skeleton.

use std::borrow::Cow;

use nalgebra::Matrix3x4;

use super::body::Body;
use super::clock::View;
use super::{BodyId, World};
use crate::error::{Error, Result, check_vector};
use crate::limits::MAX_COORDINATE;
use crate::math::Vector;
use crate::skin::{Bounds, SkinLayout, Tie};
use crate::solver::Hold;

/// The stiffest tie, against its node's own stiffness. It is finite so that a bone may push into the ground.
const STIFFEST_TIE: f64 = 300.0;

impl World {
    /// Writes the body's skin as the last `step` or `advance` left it, and returns its bounds.
    ///
    /// The vertices are in the order of [`Asset::skin`](crate::Asset::skin). The buffer needs no alignment, and its
    /// other bytes are left alone. Several threads may call this at once, and it allocates nothing.
    pub fn write_skin(&self, body: BodyId, layout: &SkinLayout, buffer: &mut [u8]) -> Result<Bounds> {
        let body = self.bodies.get(body)?;
        let (skin, modes) =
            (body.asset.skin_data(), body.asset.reduced_model().and_then(|own| own.skin.as_ref()));
        match (skin, &body.shown, body.detail.as_ref().zip(modes)) {
            (Some(skin), Some(shown), _) => skin.write(shown, layout, buffer),
            (Some(skin), None, Some((detail, modes))) => modes.write(
                skin,
                detail.shown.each_ref().map(|pose| (pose.frame, pose.q.values())),
                layout,
                buffer,
            ),
            _ => Err(no_skin()),
        }
    }

    /// Each node's transform, as the rows of a 3×4 matrix, for a host that skins on the GPU.
    ///
    /// Sum them by [`Asset::skin_weights`](crate::Asset::skin_weights), as in linear blend skinning. The sum takes a
    /// vertex from rest to its position less `origin`. It takes a tangent, and its inverse transpose takes a
    /// normal, to a vector that must then be scaled to length one. For a reduced body this allocates, and
    /// [`Self::modal_state`] is far cheaper.
    pub fn skin_transforms(
        &self,
        body: BodyId,
        origin: [f64; 3],
    ) -> Result<impl ExactSizeIterator<Item = [[f32; 4]; 3]>> {
        let body = self.bodies.get(body)?;
        check_vector("origin", origin, MAX_COORDINATE)?;
        let transforms = match (&body.shown, body.detail.as_ref().zip(body.modal())) {
            (Some([now, _]), _) => Cow::Borrowed(now),
            (None, Some((detail, modal))) if body.asset.skin().is_some() => {
                Cow::Owned(body.transforms_of(&modal, &detail.shown[0]))
            }
            _ => return Err(no_skin()),
        };
        let model = body.asset.model();
        Ok((0..model.node_count()).map(move |node| transforms.rows(node, model.centre, origin.into())))
    }

    /// Poses the body's skeleton. The nodes near its bones follow during the next `step` or `advance`.
    ///
    /// Each of the asset's bones gets the rows of the 3×4 matrix that takes the mesh at rest to the world: its pose
    /// times its inverse bind pose. The nodes stay tied to that pose until [`Self::release_bones`].
    pub fn set_bones(&mut self, body: BodyId, bones: &[[[f64; 4]; 3]]) -> Result<()> {
        let body = self.bodies.get_mut(body)?;
        let asset = &body.asset;
        if bones.len() != asset.bone_count() || bones.is_empty() {
            let problem =
                format_args!("has {} entries, and the asset has {} bones", bones.len(), asset.bone_count());
            return Err(Error::invalid("bones", problem));
        }
        if body.detail.is_some() {
            return Err(Error::invalid(
                "body",
                "is reduced, and cannot follow bones (move its base, or give it 0 modes)",
            ));
        }
        for (index, column) in bones
            .iter()
            .enumerate()
            .flat_map(|(index, rows)| (0..4).map(move |at| (index, rows.map(|row| row[at]))))
        {
            check_vector("bones", column, MAX_COORDINATE)
                .map_err(|error| error.at(format_args!("entry {index}")))?;
        }
        if body.holds.ties.is_empty() {
            let place = |node: u32| body.motion.now.position(asset.model(), node as usize);
            body.holds.ties.extend(asset.ties().iter().map(|tie| Hold::pin(tie.node, place(tie.node))));
            body.tune_ties();
        }
        let Body { asset, holds, rest: sleep, .. } = body;
        for (hold, tie) in holds.ties.iter_mut().zip(asset.ties()) {
            let rest = Vector::from(asset.mesh().nodes()[tie.node as usize]).push(1.0);
            let posed = |bone: u16| Matrix3x4::from_row_slice(bones[usize::from(bone)].as_flattened()) * rest;
            let weights = tie.bones.weights.map(f64::from);
            let sum: Vector =
                tie.bones.bones.into_iter().zip(weights).map(|(bone, weight)| posed(bone) * weight).sum();
            // In f32 the weights miss one by enough to matter far from the origin.
            let goal = sum / weights.iter().sum::<f64>();
            if std::mem::replace(&mut hold.goal, goal) != goal {
                sleep.stir();
            }
        }
        Ok(())
    }

    /// Lets the body go limp, until its bones are set again.
    pub fn release_bones(&mut self, body: BodyId) -> Result<()> {
        let body = self.bodies.get_mut(body)?;
        if !body.holds.ties.is_empty() {
            body.rest.stir();
        }
        body.holds.ties.clear();
        Ok(())
    }
}

fn no_skin() -> Error {
    Error::invalid("body", "has no skin: its asset was given none")
}

impl Body {
    /// Gives the ties to the bones the stiffness that suits the body's material and step.
    pub(super) fn tune_ties(&mut self) {
        let model = self.asset.model();
        for (hold, &Tie { node, softness, .. }) in self.holds.ties.iter_mut().zip(self.asset.ties()) {
            if self.asset.mesh().is_thin() {
                hold.leash = Some(f64::from(softness) * self.asset.formulation().max_distance);
                continue;
            }
            let painted = model.stiffnesses[node as usize] * f64::from((1.0 - softness) / softness).powi(2);
            hold.stiffness =
                painted.min(STIFFEST_TIE * model.own_stiffness(&self.plan.stage().scheme, node as usize));
        }
    }

    /// Makes what the host reads now the skin's present. The present becomes its past if it `was_drawn`.
    pub(super) fn show(&mut self, view: View, was_drawn: bool) {
        if let (Some(pose), Some(detail)) = (self.modal_pose(view), &mut self.detail) {
            detail.shown = [pose, detail.shown[usize::from(!was_drawn)]];
        }
        let Some((skin, mut shown)) = self.asset.skin_data().zip(self.shown.take()) else { return };
        if was_drawn {
            shown.swap(0, 1);
        }
        let (rest, origin) = (&self.asset.model().rest_field, self.motion.now.frame.origin);
        shown[0].update(skin, rest, origin, self.positions(view));
        self.shown = Some(shown);
    }
}
