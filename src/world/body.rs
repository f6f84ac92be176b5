//! One instance of an asset: its state, and how it starts.

use std::sync::Mutex;

use super::clock::View;
use super::detail::{Detail, stepped_model};
use super::loads::Loads;
use super::plan::{Plan, Stage, Surroundings};
use super::queries::Outline;
use super::stepping::Rest;
use super::tearing::Damage;
use super::{AttachmentId, BodyDesc, Filter, WorldDesc};
use crate::asset::Asset;
use crate::collision::Swept;
use crate::element::History;
use crate::element::thin::Gas;
use crate::error::{Error, Result};
use crate::heap::heap;
use crate::log::LogLevel;
use crate::math::{Field, FloatMode, Vector};
use crate::mesh::Aabb;
use crate::reduced::Surface;
use crate::skin::NodeTransforms;
use crate::solver::{
    Air, Hold, Holds, InitialHessian, Model, Motion, Placement, Problem, Soft, Solver, Workspace,
};

pub(super) struct Body {
    pub asset: Asset,
    pub desc: BodyDesc,
    pub filter: Filter,
    pub plan: Plan,
    /// While it is reduced.
    pub detail: Option<Box<Detail>>,
    /// Of each region's fibres, or empty.
    pub activation: Vec<f32>,
    pub history: History,
    /// For how many steps a thin body has been due to change between slack and taut.
    pub due_steps: u32,
    pub damage: Damage,
    pub air: Air,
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
    /// These three are of the last step.
    pub iterations: u32,
    pub has_converged: bool,
    pub contact_force: Vector,
}

heap!(Body: desc, plan, detail, activation, history, damage, air, motion, holds, attachments, loads, work, shown, outline);

impl Body {
    pub fn new(asset: &Asset, desc: &BodyDesc, world: &Surroundings<'_>) -> Result<Self> {
        desc.check(asset.model().node_count())?;
        // At rest in its frame, a reduced body needs no pass over the mesh.
        let reduced = asset.reduced_for(desc);
        let detail = reduced.filter(|_| desc.start.is_empty()).map(|own| Detail::new(own, desc));
        let model = stepped_model(asset, detail.as_deref());
        let (start, step) = (starting_placement(model, desc)?, world.substep(world.level));
        let mut pinned = [&desc.pins[..], asset.reduction().map_or(&[], |own| own.pins)].concat();
        pinned.sort_unstable();
        pinned.dedup();
        let place = |node: usize| {
            if detail.is_some() {
                start.frame.to_world(asset.model().rest[node])
            } else {
                start.position(model, node)
            }
        };
        let pins = pinned.iter().map(|&node| Hold::pin(node, place(node as usize)));
        let mut holds = Holds::default();
        let held = if asset.model().is_held_by(&pinned) { &pinned[..] } else { &[] };
        (if held.is_empty() { &mut holds.pins } else { &mut holds.held }).extend(pins);

        let mut body = Self {
            plan: Plan::new(asset, desc, if reduced.is_some() { &[] } else { held }, world)?,
            activation: Vec::with_capacity(asset.materials().len()),
            history: History::default(),
            due_steps: 0,
            damage: Damage::none(asset),
            air: Air::default(),
            bounds: start.bounds(model),
            motion: Motion::new(model, start, desc.velocity.into(), desc.spin.into(), step),
            asset: asset.clone(),
            desc: desc.clone(),
            holds,
            filter: desc.filter,
            attachments: Vec::new(),
            work: Workspace::default(),
            rest: Rest::default(),
            drift: Vector::zeros(),
            kick: 0.0,
            is_swept_backwards: false,
            outline: Mutex::default(),
            frames_asleep: 0,
            contact_force: Vector::zeros(),
            loads: Loads::default(),
            shown: asset
                .skin()
                .filter(|_| detail.is_none())
                .map(|_| [(); 2].map(|()| NodeTransforms::new(model.node_count()))),
            iterations: 0,
            has_converged: true,
            detail,
        };
        body.history.fit(&asset.model().elements);
        if let Some(own) = reduced.filter(|_| body.detail.is_some()) {
            body.motion.rotations = own.reduced.unturned();
            body.take_base();
        } else if reduced.is_some() {
            body.reduce();
            body.end_fade();
        } else {
            body.start_afresh();
        }
        if desc.settled {
            body.settle(world)?;
        }
        body.motion.origin = (world.max_substeps > 1).then(|| body.motion.now.clone());
        body.refit();
        // Twice, so that the frame before the first is the same.
        (0..2).for_each(|_| body.show(View::default(), true));
        Ok(body)
    }

    /// Moves a new body to its equilibrium under gravity.
    fn settle(&mut self, world: &Surroundings<'_>) -> Result<()> {
        if self.holds.is_free() {
            return Err(Error::invalid(
                "settled",
                "needs pins that hold the body, not all on one line (pin it, or let it fall)",
            ));
        } else if self.asset.materials().iter().any(|material| material.is_incompressible()) {
            return Err(Error::invalid(
                "settled",
                "cannot have a Poisson's ratio of 0.5 (use a ratio up to 0.4999)",
            ));
        }
        let (solver, initial_hessian) = (Solver::Static, InitialHessian::Auto);
        let desc = BodyDesc {
            solver,
            initial_hessian,
            volume_term: self.desc.volume_term,
            modes: self.desc.modes,
            ..BodyDesc::default()
        };
        let statics = Plan::new(
            &self.asset,
            &desc,
            self.plan.held(),
            &Surroundings { max_substeps: 1, level: 0, ..*world },
        )?;
        let own = std::mem::replace(&mut self.plan, statics);
        let _mode = FloatMode::enter();
        self.resize();
        self.has_converged = self.soft(world.gravity).settle();
        self.plan = own;
        self.start_afresh();
        if let Some(log) = world.log.filter(|_| !self.has_converged) {
            log.write(
                LogLevel::Warning,
                format_args!("a body did not settle, and starts in the best shape found"),
            );
        }
        Ok(())
    }

    /// Drops all that its steps have left behind. It then needs a refit.
    pub fn start_afresh(&mut self) {
        self.work =
            if self.detail.is_some() { Workspace::default() } else { Workspace::new(self.asset.envelope()) };
        (self.bounds, self.air, self.is_swept_backwards) =
            (self.bounds_of(&self.motion.now), Air::default(), false);
        self.outline = Mutex::default();
    }

    pub fn bounds_of(&self, placement: &Placement) -> Aabb {
        self.modal().map_or_else(|| placement.bounds(self.asset.model()), |modal| modal.bounds(placement))
    }

    /// Call it when the pins or the plan have changed.
    pub fn refit(&mut self) {
        self.history.fit(&self.asset.model().elements);
        let (present, is_slack) = (self.plan.level, self.plan.is_slack && self.attachments.is_empty());
        // No later change of stage may allocate.
        for level in (0..self.plan.level_count()).filter(|&level| level != present).chain([present]) {
            for slack in [!is_slack, is_slack] {
                (self.plan.level, self.plan.is_slack) = (level, slack);
                if slack == is_slack || self.plan.slack_softening().is_some() {
                    self.resize();
                }
            }
        }
        self.rest.stir();
    }

    /// Fits all that depends on the length of the step.
    pub fn resize(&mut self) {
        self.tune_ties();
        self.soft(Vector::zeros()).fit();
    }

    pub fn problem(&self, gravity: Vector) -> Problem<'_> {
        problem(
            &self.asset,
            (&self.desc, &self.plan, self.detail.as_deref()),
            (&self.loads, &self.air),
            (&self.activation, &self.history),
            gravity,
        )
    }

    /// The body as the solver sees it.
    pub fn soft(&mut self, gravity: Vector) -> Soft<'_> {
        let problem = problem(
            &self.asset,
            (&self.desc, &self.plan, self.detail.as_deref()),
            (&self.loads, &self.air),
            (&self.activation, &self.history),
            gravity,
        );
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
    pub fn swept_backwards(&mut self) -> Surface<'_> {
        if let Some(modal) = self.detail.as_ref().and_then(|detail| detail.modal(&self.asset)) {
            return modal.surface(self.asset.envelope(), [&self.motion.now, &self.motion.before]);
        }
        let (envelope, sweep) = (self.asset.envelope(), &mut self.work.sweep);
        if !std::mem::replace(&mut self.is_swept_backwards, true) {
            for (placement, positions) in
                [&self.motion.now, &self.motion.before].into_iter().zip(&mut sweep.positions)
            {
                envelope.place(&placement.frame, &placement.displacement, positions);
            }
            sweep.fit(envelope, true);
        }
        Surface::Whole(Swept { envelope, sweep })
    }
}

fn problem<'a>(
    asset: &'a Asset,
    (desc, plan, detail): (&BodyDesc, &'a Plan, Option<&Detail>),
    (loads, air): (&'a Loads, &'a Air),
    (activation, history): (&'a [f32], &'a History),
    gravity: Vector,
) -> Problem<'a> {
    let Stage { scheme, lossless, factors } = plan.stage();
    Problem {
        model: stepped_model(asset, detail),
        modal: detail.and_then(|detail| detail.modal(asset)),
        envelope: asset.envelope(),
        factors,
        scheme,
        lossless: lossless.as_ref(),
        method: &plan.method,
        activation,
        history,
        gas: desc.pressure.map(|pressure| Gas { pressure, ambient: desc.ambient_pressure }),
        air_forces: &air.forces,
        self_collision: desc.self_collision,
        gravity,
        force: loads.mean.whole,
        node_forces: &loads.mean.nodes,
    }
}

impl Asset {
    /// Builds the factors that such a body would need in such a world, as adding it would.
    ///
    /// Call it on a loading thread to keep that work out of a frame, or before [`Self::cook`] to store them.
    pub fn prepare(&self, world: &WorldDesc, body: &BodyDesc) -> Result<()> {
        world.check()?;
        Body::new(self, body, &Surroundings::of(world)).map(drop)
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
