//! One instance of an asset: its state, and how it starts.

use std::sync::Mutex;

use super::clock::View;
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
use crate::skin::NodeTransforms;
use crate::solver::{
    Air, Hold, Holds, InitialHessian, Model, Motion, Placement, Problem, Soft, Solver, Workspace,
};

pub(super) struct Body {
    pub asset: Asset,
    pub desc: BodyDesc,
    pub filter: Filter,
    pub plan: Plan,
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

heap!(Body: desc, plan, activation, history, damage, air, motion, holds, attachments, loads, work, shown, outline);

impl Body {
    pub fn new(asset: &Asset, desc: &BodyDesc, world: &Surroundings<'_>) -> Result<Self> {
        let model = asset.model();
        desc.check(model.node_count())?;
        let (start, step) = (starting_placement(model, desc)?, world.substep(world.level));

        let mut pinned = desc.pins.clone();
        pinned.sort_unstable();
        pinned.dedup();
        let pins = pinned.iter().map(|&node| Hold::pin(node, start.position(model, node as usize)));
        let mut holds = Holds::default();
        let held = if immobilize(model, &pinned) { &pinned[..] } else { &[] };
        (if held.is_empty() { &mut holds.pins } else { &mut holds.held }).extend(pins);

        let mut body = Self {
            plan: Plan::new(asset, desc, held, world)?,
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
            has_converged: true,
        };
        body.history.fit(&model.elements);
        if desc.settled {
            body.settle(held, world)?;
        }
        body.motion.origin = (world.max_substeps > 1).then(|| body.motion.now.clone());
        body.refit();
        // Twice, so that the frame before the first is the same.
        (0..2).for_each(|_| body.show(View::default(), true));
        Ok(body)
    }

    /// Moves a new body to its equilibrium under gravity.
    fn settle(&mut self, held: &[u32], world: &Surroundings<'_>) -> Result<()> {
        if held.is_empty() {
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
        let desc =
            BodyDesc { solver, initial_hessian, volume_term: self.desc.volume_term, ..BodyDesc::default() };
        let statics =
            Plan::new(&self.asset, &desc, held, &Surroundings { max_substeps: 1, level: 0, ..*world })?;
        let own = std::mem::replace(&mut self.plan, statics);
        let _mode = FloatMode::enter();
        self.resize();
        self.has_converged = self.soft(world.gravity).settle();
        (self.plan, self.work) = (own, Workspace::new(self.asset.envelope()));
        self.bounds = self.motion.now.bounds(self.asset.model());
        if let Some(log) = world.log.filter(|_| !self.has_converged) {
            log.write(
                LogLevel::Warning,
                format_args!("a body did not settle, and starts in the best shape found"),
            );
        }
        Ok(())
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
            (&self.desc, &self.plan),
            (&self.loads, &self.air),
            (&self.activation, &self.history),
            gravity,
        )
    }

    /// The body as the solver sees it.
    pub fn soft(&mut self, gravity: Vector) -> Soft<'_> {
        let problem = problem(
            &self.asset,
            (&self.desc, &self.plan),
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

fn problem<'a>(
    asset: &'a Asset,
    (desc, plan): (&BodyDesc, &'a Plan),
    (loads, air): (&'a Loads, &'a Air),
    (activation, history): (&'a [f32], &'a History),
    gravity: Vector,
) -> Problem<'a> {
    let Stage { scheme, lossless, factors } = plan.stage();
    Problem {
        model: asset.model(),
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
