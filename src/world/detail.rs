//! A reduced body's level of detail: how many modes it uses, and its way to and from the whole mesh.
//!
//! What a coarser level lacks fades away, so that nothing jumps.

use std::borrow::Cow;

use super::body::Body;
use super::clock::View;
use super::{BodyDesc, BodyId, Pose, World};
use crate::asset::{Asset, ReducedModel};
use crate::error::{Error, Result};
use crate::heap::heap;
use crate::linalg::dense;
use crate::math::{Field, Vector};
use crate::reduced::{Coordinates, ModalPose};
use crate::skin::NodeTransforms;
use crate::solver::{Base, Hold, Modal, Model, Placement};

/// In s.
const FADE: f64 = 0.3;
/// A residue that is shorter than this share of the body's radius is rounding.
const UNSEEN: f64 = 1e-5;

/// What a body has while it is reduced.
#[derive(Default)]
pub(super) struct Detail {
    pub modes: usize,
    /// The time that is left of a fade, and the share of what fades that the present step keeps.
    fade: Option<(f64, f64)>,
    /// What the whole mesh had beyond the modes, in the body's frame. It is drawn, but nothing feels it.
    pub residue: Option<Field>,
    /// In the host's last frame, and in the one before.
    pub shown: [ModalPose; 2],
}

heap!(Detail: residue);

impl Detail {
    pub fn new(own: &ReducedModel, desc: &BodyDesc) -> Box<Self> {
        Box::new(Self { modes: own.reduced.mode_count().min(desc.modes as usize), ..Self::default() })
    }

    pub fn modal<'a>(&self, asset: &'a Asset) -> Option<Modal<'a>> {
        let (reduced, kept) = (&asset.reduced_model()?.reduced, self.fade.map(|(_, kept)| kept));
        Some(Modal { reduced, full: asset.model(), modes: self.modes, kept })
    }
}

/// What a body's motion is over: the mesh's nodes, or the points of a cloud.
pub(super) fn stepped_model<'a>(asset: &'a Asset, detail: Option<&Detail>) -> &'a Model {
    detail.and(asset.reduced_model()).map_or(asset.model(), |own| &own.model)
}

impl Asset {
    /// Its reduced model, if such a body uses it.
    pub(super) fn reduced_for(&self, desc: &BodyDesc) -> Option<&ReducedModel> {
        self.reduced_model().filter(|_| desc.modes > 0)
    }
}

impl World {
    /// Changes how many modes a body of a reduced asset uses, as [`BodyDesc::modes`] says. Nothing jumps.
    ///
    /// A change between two counts is quick. One to or from zero passes over the mesh, and may build a factor.
    pub fn set_modes(&mut self, body: BodyId, modes: u32) -> Result<()> {
        let own = self.bodies.get_mut(body)?;
        own.asset.required_reduced_model()?;
        if (modes == 0) != (own.desc.modes == 0) {
            let (asset, desc) = (own.asset.clone(), BodyDesc { modes, ..own.desc.clone() });
            return self.reconfigure_body(body, &asset, &desc);
        }
        own.desc.modes = modes;
        own.use_modes();
        Ok(())
    }

    /// Writes a reduced body's coordinates as the host reads them now, and returns its pose then. It allocates nothing.
    ///
    /// `coordinates` needs room for all of the asset's modes. With [`Asset::skin_basis`], these are all that a shader needs.
    pub fn modal_state(&self, body: BodyId, coordinates: &mut [f32]) -> Result<Pose> {
        let body = self.bodies.get(body)?;
        let (Some(modal), Some(ModalPose { frame, q })) = (body.modal(), body.modal_pose(self.view)) else {
            return Err(Error::invalid("body", "is not reduced, and has no coordinates (read its skin)"));
        };
        let (count, given) = (modal.reduced.mode_count(), coordinates.len());
        let Some(own) = coordinates.get_mut(..count) else {
            return Err(Error::invalid(
                "coordinates",
                format_args!("has room for {given}, but there are {count} modes"),
            ));
        };
        own.fill(0.0);
        own[..q.values().len()].copy_from_slice(q.values());
        Ok(Pose::from_frame(frame, modal.full.centre))
    }
}

impl Body {
    pub(super) fn modal(&self) -> Option<Modal<'_>> {
        self.detail.as_ref()?.modal(&self.asset)
    }

    pub(super) fn model(&self) -> &Model {
        stepped_model(&self.asset, self.detail.as_deref())
    }

    pub(super) fn modal_pose(&self, View { lag, .. }: View) -> Option<ModalPose> {
        let (modal, now, before) = (self.modal()?, &self.motion.now, self.motion.last_shown());
        if lag == 0.0 {
            return Some(modal.pose(now));
        }
        let mut q = modal.coordinates(&now.displacement).map(|amount| amount * (1.0 - lag));
        dense::add_scaled(&mut q, lag, &modal.coordinates(&before.displacement));
        Some(ModalPose {
            frame: now.frame.towards(before.frame, lag),
            q: Coordinates::new(&q[..modal.in_use()]),
        })
    }

    /// One of its placements over the mesh's nodes. That allocates for a reduced body.
    pub(super) fn on_nodes<'a>(&self, placement: &'a Placement) -> Cow<'a, Placement> {
        self.modal().map_or(Cow::Borrowed(placement), |modal| Cow::Owned(modal.on_nodes(placement)))
    }

    /// Where a node of the mesh is in one of its placements.
    pub(super) fn position(&self, placement: &Placement, node: u32) -> Vector {
        match self.modal() {
            Some(modal) => modal.position(&modal.pose(placement), node as usize),
            None => placement.position(self.asset.model(), node as usize),
        }
    }

    /// The pins that a reduced body has its base for.
    pub(super) fn base_pins(&self) -> &[u32] {
        self.modal().map_or(&[], |modal| modal.reduced.pins())
    }

    /// Follows its descriptor, if it stays reduced.
    pub(super) fn use_modes(&mut self) {
        let (Some(detail), Some(own)) = (&mut self.detail, self.asset.reduced_model()) else { return };
        let modes = own.reduced.mode_count().min(self.desc.modes as usize);
        if modes < detail.modes {
            detail.fade = Some((FADE, 1.0));
        }
        if std::mem::replace(&mut detail.modes, modes) != modes {
            self.rest.stir();
        }
    }

    /// Begins a step.
    pub(super) fn fade(&mut self, step: f64) {
        let Some(detail) = self.detail.as_mut().filter(|detail| detail.fade.is_some()) else { return };
        // A smooth step, so that the speed does not jump either.
        let level = |left: f64| (left / FADE).powi(2) * (3.0 - 2.0 * left / FADE);
        detail.fade = detail.fade.filter(|&(left, _)| left > 0.0).map(|(left, _)| {
            let next = (left - step).max(0.0);
            (next, level(next) / level(left))
        });
        match detail.fade {
            Some((_, kept)) => detail.residue.iter_mut().for_each(|residue| residue.scale(kept)),
            None => (detail.residue, self.shown) = (None, None),
        }
        self.rest.stir();
    }

    /// For a body that nobody has seen yet.
    pub(super) fn end_fade(&mut self) {
        if let Some(detail) = &mut self.detail {
            (detail.fade, detail.residue, self.shown) = (None, None, None);
        }
    }

    /// Moves a reduced body to its whole mesh, held by its base's pins. It then needs a plan and a refit.
    pub(super) fn expand(&mut self) {
        let Some(detail) = self.detail.take() else { return };
        let Some(modal) = detail.modal(&self.asset) else { return };
        self.motion = modal.expand(&self.motion, detail.residue.as_ref());
        self.loads = self
            .loads
            .shared(1.0, |forces| if forces.is_empty() { Vec::new() } else { modal.forces_on_nodes(forces) });
        if let Some(Base { anchor, goal }) = self.holds.base.take() {
            let pin = |&node: &u32| {
                let rest = modal.full.rest[node as usize];
                Hold { goal: goal.to_world(rest), ..Hold::pin(node, anchor.to_world(rest)) }
            };
            self.holds.held = modal.reduced.pins().iter().map(pin).collect();
        }
        if self.shown.is_none() {
            self.shown = self
                .asset
                .skin_data()
                .map(|_| detail.shown.each_ref().map(|pose| self.transforms_of(&modal, pose)));
        }
        self.start_afresh();
    }

    pub(super) fn transforms_of(&self, modal: &Modal<'_>, pose: &ModalPose) -> NodeTransforms {
        let mut transforms = NodeTransforms::new(modal.full.node_count());
        if let Some(skin) = self.asset.skin_data() {
            let positions = (0..modal.full.node_count()).map(|node| modal.position(pose, node).into());
            transforms.update(skin, &modal.full.rest_field, pose.frame.origin, positions);
        }
        transforms
    }

    /// Moves a body from its whole mesh to the reduced model, if its descriptor asks for that. It then needs a plan and a refit.
    pub(super) fn reduce(&mut self) {
        let Some(own) = self.asset.reduced_for(&self.desc) else { return };
        let mut detail = Detail::new(own, &self.desc);
        detail.fade = Some((FADE, 1.0));
        let Some(modal) = detail.modal(&self.asset) else { return };
        let (motion, residue) = modal.reduce(&self.motion);
        let on_points = |forces: &[Vector]| match forces {
            [] => Vec::new(),
            _ => own.reduced.cloud.share_out(modal.mesh(), forces.iter().copied().enumerate()).collect(),
        };
        detail.shown = [&motion.now, motion.last_shown()].map(|placement| modal.pose(placement));
        detail.residue = (modal.full.longest(&residue) > UNSEEN * modal.full.radius).then_some(residue);
        if detail.residue.is_none() {
            self.shown = None;
        }
        (self.motion, self.loads, self.detail) = (motion, self.loads.shared(1.0, on_points), Some(detail));
        self.take_base();
    }

    /// Makes a base of its pins, once it is reduced.
    pub(super) fn take_base(&mut self) {
        let Some(modal) = self.detail.as_ref().and_then(|detail| detail.modal(&self.asset)) else { return };
        let pins = modal.reduced.pins();
        let mut all: Vec<Hold> = self.holds.held.drain(..).chain(self.holds.pins.drain(..)).collect();
        all.sort_by_key(|pin| pin.node);
        let (base, others): (Vec<Hold>, _) =
            all.into_iter().partition(|pin| pins.binary_search(&pin.node).is_ok());
        self.holds.base = (!pins.is_empty()).then(|| {
            let mut own = Base::at(self.motion.now.frame);
            own.follow(base.iter().map(|pin| (modal.full.rest[pin.node as usize], pin.goal)));
            own
        });
        (self.holds.held, self.holds.pins, self.holds.ties) = (Vec::new(), others, Vec::new());
        self.start_afresh();
    }

    /// The nodes that the factors would leave out, if it had this asset and descriptor.
    pub(super) fn held_with(&self, asset: &Asset, desc: &BodyDesc) -> Result<Vec<u32>> {
        let Some(own) = asset.reduced_for(desc) else {
            return Ok(if self.detail.is_some() { self.base_pins() } else { self.plan.held() }.to_vec());
        };
        if own.reduced.pins().iter().all(|&node| self.is_pinned(node)) {
            return Ok(Vec::new());
        }
        Err(Error::invalid(
            "modes",
            "need the body to be pinned at all of the reduced model's pins (add those, or use 0 modes)",
        ))
    }
}
