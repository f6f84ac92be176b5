//! One instance of an asset: its state, and how it starts.

use std::sync::{Arc, Mutex};

use super::clock::View;
use super::loads::Loads;
use super::queries::Outline;
use super::stepping::Rest;
use super::{AttachmentId, BodyDesc, Filter, WorldDesc};
use crate::asset::Asset;
use crate::collision::Swept;
use crate::error::Result;
use crate::heap::heap;
use crate::log::Log;
use crate::math::{Field, Vector};
use crate::mesh::Aabb;
use crate::skin::NodeTransforms;
use crate::solver::{Factors, Hold, Holds, Model, Motion, Placement, Problem, Scheme, Soft, Workspace};

const DEFAULT_ITERATIONS: u32 = 16;

pub(super) struct Body {
    pub asset: Asset,
    pub desc: BodyDesc,
    pub filter: Filter,
    pub scheme: Scheme,
    pub factors: Arc<Factors>,
    pub motion: Motion,
    pub holds: Holds,
    pub attachments: Vec<AttachmentId>,
    pub loads: Loads,
    pub work: Workspace,
    pub rest: Rest,

    /// Around it over the step, by the first guess.
    pub bounds: Aabb,
    /// How far that guess takes it as a whole.
    pub drift: Vector,
    /// How far something else may knock it in this step.
    pub kick: f64,
    pub is_swept_backwards: bool,

    /// The skin's transforms in the host's last frame, and in the one before.
    pub shown: Option<[NodeTransforms; 2]>,
    pub outline: Mutex<Outline>,
    /// How many of the host's frames have ended with it asleep.
    pub frames_asleep: u8,
    /// These two are of the last step.
    pub iterations: u32,
    pub contact_force: Vector,
}

heap!(Body: desc, motion, holds, attachments, loads, work, shown, outline);

impl Body {
    pub fn new(asset: &Asset, desc: &BodyDesc, step: f64, log: Option<&Log>) -> Result<Self> {
        let model = asset.model();
        desc.check(model.node_count())?;
        let (scheme, start) =
            (Scheme::new(desc.integrator, desc.damping, step), starting_placement(model, desc)?);

        let mut pinned = desc.pins.clone();
        pinned.sort_unstable();
        pinned.dedup();
        let pins = pinned.iter().map(|&node| Hold::pin(node, start.position(model, node as usize)));
        let mut holds = Holds::default();
        let held = if immobilize(model, &pinned) { &pinned[..] } else { &[] };
        (if held.is_empty() { &mut holds.pins } else { &mut holds.held }).extend(pins);

        let mut body = Self {
            factors: asset.factors(&scheme, held, desc.initial_hessian, log)?,
            bounds: start.bounds(model),
            motion: Motion::new(model, start, desc.velocity.into(), desc.spin.into(), step),
            asset: asset.clone(),
            desc: desc.clone(),
            scheme,
            holds,
            filter: desc.filter,
            attachments: Vec::new(),
            work: Workspace::new(asset.envelope()),
            rest: Rest::default(),
            drift: Vector::zeros(),
            kick: 0.0,
            is_swept_backwards: false,
            outline: Mutex::default(),
            frames_asleep: 0,
            contact_force: Vector::zeros(),
            loads: Loads::default(),
            shown: asset.skin().map(|_| [(); 2].map(|()| NodeTransforms::new(model.node_count()))),
            iterations: 0,
        };
        body.refit();
        // Twice, so that the frame before the first is the same.
        (0..2).for_each(|_| body.show(View::default(), true));
        Ok(body)
    }

    /// Call it when the pins or the factors have changed.
    pub fn refit(&mut self) {
        self.work.fit(self.asset.model(), &self.factors, &self.scheme, &self.holds);
        self.rest.stir();
    }

    /// The body as the solver sees it.
    pub fn soft(&mut self, gravity: Vector) -> Soft<'_> {
        let problem = Problem {
            model: self.asset.model(),
            envelope: self.asset.envelope(),
            factors: &self.factors,
            scheme: &self.scheme,
            rotation_method: self.desc.rotation_method,
            max_iterations: self.desc.iterations.unwrap_or(DEFAULT_ITERATIONS),
            self_collision: self.desc.self_collision,
            gravity,
            force: self.loads.mean.whole,
            node_forces: &self.loads.mean.nodes,
        };
        Soft { problem, motion: &mut self.motion, holds: &mut self.holds, work: &mut self.work }
    }

    pub fn fall_asleep(&mut self) {
        self.soft(Vector::zeros()).fall_asleep();
        (self.drift, self.is_swept_backwards) = (Vector::zeros(), true);
    }

    /// Whether the host may read anything of it that it did not read a frame ago.
    pub fn looks_different(&self) -> bool {
        !self.rest.is_asleep() || self.frames_asleep < 2
    }

    /// Its surface from the end of the last step back to the start.
    pub fn swept_backwards(&mut self) -> Swept<'_> {
        let (envelope, sweep) = (self.asset.envelope(), &mut self.work.sweep);
        if !std::mem::replace(&mut self.is_swept_backwards, true) {
            for (placement, positions) in
                [&self.motion.now, &self.motion.before].into_iter().zip(&mut sweep.positions)
            {
                envelope.place(&placement.frame, &placement.displacement, positions);
            }
            sweep.fit(envelope, true);
        }
        Swept { envelope, sweep }
    }
}

impl Asset {
    /// Builds the factors that such a body would need in such a world, as adding it would.
    ///
    /// Call it on a loading thread to keep that work out of a frame, or before [`Self::cook`] to store them.
    pub fn prepare(&self, world: &WorldDesc, body: &BodyDesc) -> Result<()> {
        world.check()?;
        Body::new(self, body, world.step, None).map(drop)
    }
}

/// The frame's origin goes to the centre of mass of the starting shape.
pub(super) fn starting_placement(model: &Model, desc: &BodyDesc) -> Result<Placement> {
    let offset = |node: usize| {
        desc.start
            .get(node)
            .map_or(Vector::zeros(), |&start| Vector::from(start) - model.centre - model.rest[node])
    };
    let mean =
        (0..model.node_count()).map(|node| offset(node) * model.node_mass(node)).sum::<Vector>() / model.mass;
    let displacement = Field::from_fn(model.node_count(), |node| offset(node) - mean);
    Ok(Placement { frame: desc.pose.to_frame(model.centre + mean)?, displacement })
}

/// Whether holding `nodes` leaves no rigid motion: those with mass are not all on one line.
pub(super) fn immobilize(model: &Model, nodes: &[u32]) -> bool {
    let points = || {
        nodes
            .iter()
            .filter(|&&node| model.node_mass(node as usize) > 0.0)
            .map(|&node| model.rest[node as usize])
    };
    let Some(first) = points().next() else { return false };
    let furthest = points().map(|point| point - first).max_by(|a, b| a.norm().total_cmp(&b.norm()));
    let Some(axis) = furthest.and_then(|way| way.try_normalize(0.0)) else { return false };
    points().any(|point| (point - first).cross(&axis).norm() > 0.1 * model.spacing)
}
