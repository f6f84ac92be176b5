//! A scene brought to life: its world, the actions that drive it, and what is read back each frame.

mod attachment;
mod body;
mod collider;
pub mod costs;
mod piece;

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;
use std::sync::Arc;

use nalgebra::Isometry3;
use sinew::{BodyId, Event, EventKind, JointId, Log, World, WorldDesc};

use self::attachment::LiveAttachment;
pub use self::body::LiveBody;
pub use self::collider::LiveCollider;
use self::costs::StageTimes;
pub use self::piece::Piece;
use crate::failure::Result;
use crate::scene::{Scene, Setup, Tick, Wind, isometry};

pub struct Simulation {
    world: World,
    bodies: Vec<LiveBody>,
    /// The scene's body for each of the world's that there has been.
    owners: HashMap<BodyId, usize>,
    /// How many times the pieces have changed.
    tears: u64,
    /// Those of a cut between the steps, which the next step's listener hears.
    unheard: Vec<Event>,
    wind: Wind,
    colliders: Vec<LiveCollider>,
    attachments: Vec<LiveAttachment>,
    /// In scene order. One that has broken is stale.
    joints: Vec<JointId>,
    substeps: u32,
    /// The step that comes next.
    tick: Tick,
    /// The frames that are complete, and the steps taken of the next.
    frame: u64,
    substep: u32,
    /// Of all steps so far.
    stage_times: StageTimes,
    /// The parts that the library has cut those steps into, in all.
    solver_steps: u64,
    /// How far through the last step the bodies were read.
    fraction: f64,
}

impl Simulation {
    pub fn new(scene: &Scene, threads: usize, log: Log) -> Result<Self> {
        let mut desc = WorldDesc::default();
        desc.step = scene.dt / f64::from(scene.substeps);
        desc.gravity = scene.gravity.into();
        (desc.max_substeps, desc.step_budget) = (scene.max_substeps, scene.step_budget);
        desc.threads = threads;
        desc.sleep = scene.sleep;
        desc.rigid_substeps = scene.rigid_substeps.unwrap_or(desc.rigid_substeps);
        desc.sleep_speed = scene.sleep_speed.unwrap_or(desc.sleep_speed);
        desc.log = Some(log);
        let mut world = World::new(&desc).map_err(|error| scene.blame(error))?;
        let tick = Tick::first(desc.step);
        let colliders = scene.colliders.iter().map(|own| LiveCollider::new(own.clone(), &mut world, tick));
        let colliders = colliders.collect::<Result<Vec<_>>>()?;
        let joints = scene
            .joints
            .iter()
            .map(|joint| joint.add(&mut world, |at| colliders[at].rigid))
            .collect::<Result<_>>()?;
        let (mut bodies, mut families) = (Vec::new(), HashMap::new());
        for (index, body) in scene.bodies.iter().enumerate() {
            let family = *families.entry(Rc::as_ptr(&body.mesh)).or_insert(index);
            bodies.push(LiveBody::new(body, family, &mut world)?);
        }
        let mut simulation = Self {
            world,
            owners: bodies.iter().map(|body| body.id).zip(0..).collect(),
            tears: 0,
            unheard: Vec::new(),
            wind: Wind::default(),
            bodies,
            colliders,
            attachments: scene.attachments.iter().cloned().map(LiveAttachment::new).collect(),
            substeps: scene.substeps,
            joints,
            tick,
            frame: 0,
            substep: 0,
            stage_times: StageTimes::default(),
            solver_steps: 0,
            fraction: 1.0,
        };
        simulation.set_wind(scene.wind).map_err(|error| scene.blame_wind(error))?;
        simulation.read_back()?;
        Ok(simulation)
    }

    /// Does all that a host would in a frame: gives its input, steps, hears the events, and reads the results back.
    pub fn advance_frame(&mut self, mut hear: impl FnMut(Event)) -> Result<()> {
        (self.substep..self.substeps).try_for_each(|_| self.step(&mut hear))?;
        self.read_back()
    }

    /// Takes one of a frame's steps. The bodies are not read back.
    pub fn step(&mut self, hear: impl FnMut(Event)) -> Result<()> {
        // Actions read the world too, and must not depend on when it was drawn.
        if std::mem::replace(&mut self.fraction, 1.0) < 1.0 {
            self.world.interpolate(1.0)?;
        }
        self.give_input()?;
        self.world.step();
        self.stage_times.add(&self.world.timings());
        self.solver_steps += u64::from(self.world.timings().substeps);
        self.take_events()?;
        self.unheard.drain(..).for_each(hear);
        self.tick = self.tick.next();
        self.substep = (self.substep + 1) % self.substeps;
        self.frame += u64::from(self.substep == 0);
        Ok(self.colliders.iter_mut().try_for_each(|collider| collider.read_back(&self.world))?)
    }

    /// Reads the bodies back as they were a `fraction` of the way through the last step.
    pub fn read_back_at(&mut self, fraction: f64) -> Result<()> {
        self.world.interpolate(fraction)?;
        self.fraction = fraction;
        self.read_back()
    }

    fn read_back(&mut self) -> Result<()> {
        self.bodies
            .iter_mut()
            .flat_map(|body| &mut body.pieces)
            .try_for_each(|piece| piece.read_back(&self.world))
    }

    /// Takes the world's events, and follows its tears.
    fn take_events(&mut self) -> Result<()> {
        let mut changed: BTreeMap<usize, Vec<BodyId>> = BTreeMap::new();
        while let Some(event) = self.world.poll_event() {
            if let (EventKind::Torn | EventKind::Split, Some(body)) = (event.kind, event.body) {
                let owner = self.owners[&event.other_body.unwrap_or(body)];
                self.owners.insert(body, owner);
                changed.entry(owner).or_default().push(body);
                self.tears += 1;
            }
            self.unheard.push(event);
        }
        changed.into_iter().try_for_each(|(owner, ids)| self.bodies[owner].renew(&ids, &self.world))
    }

    /// Draws a blade through every body that can be cut.
    pub fn cut(&mut self, from: [[f64; 3]; 2], to: [[f64; 3]; 2]) -> Result<()> {
        let ids: Vec<_> = self.pieces().map(|(_, piece)| piece.id).collect();
        let cuts = ids.into_iter().map(|id| self.world.cut_with_blade(id, from, to));
        let refusal =
            cuts.filter_map(|cut| cut.err()).filter(|error| error.parameter() != Some("body")).last();
        self.take_events()?;
        refusal.map_or(Ok(()), |error| Err(error.into()))
    }

    pub fn wind(&self) -> Wind {
        self.wind
    }

    pub fn set_wind(&mut self, wind: Wind) -> sinew::Result<()> {
        self.world.set_wind(wind.velocity, wind.density).map(|()| self.wind = wind)
    }

    /// Cuts later frames into `substeps`, once this one is finished.
    pub fn set_substeps(&mut self, substeps: u32, dt: f64) -> Result<()> {
        while self.is_within_frame() {
            self.step(drop)?;
        }
        let step = dt / f64::from(substeps);
        self.world.set_step(step)?;
        (self.tick, self.substeps) = (self.tick.with_length(step), substeps);
        self.read_back()
    }

    pub fn reconfigure(&mut self, body: usize, setup: Arc<Setup>) -> Result<()> {
        let body = &mut self.bodies[body];
        for piece in &body.pieces {
            self.world.reconfigure_body(piece.id, &setup.asset, &setup.desc)?;
        }
        body.setup = setup;
        Ok(())
    }

    /// It lasts until the scene's own `activation` next acts.
    pub fn activate(&mut self, body: usize, region: usize, activation: f64) {
        self.bodies[body].activation[region] = activation;
    }

    /// The step that comes next.
    pub fn tick(&self) -> Tick {
        self.tick
    }

    /// How many frames are complete.
    pub fn frame(&self) -> u64 {
        self.frame
    }

    pub fn substeps(&self) -> u32 {
        self.substeps
    }

    pub fn is_within_frame(&self) -> bool {
        self.substep > 0
    }

    /// Of all steps so far.
    pub fn stage_times(&self) -> StageTimes {
        self.stage_times
    }

    /// So far. Each part that `max_substeps` has cut a step into counts as one.
    pub fn solver_steps(&self) -> u64 {
        self.solver_steps
    }

    /// In scene order.
    pub fn bodies(&self) -> &[LiveBody] {
        &self.bodies
    }

    /// Those of each body in turn, with that body's index.
    pub fn pieces(&self) -> impl Iterator<Item = (usize, &Piece)> {
        self.bodies
            .iter()
            .enumerate()
            .flat_map(|(index, body)| body.pieces.iter().map(move |piece| (index, piece)))
    }

    /// The index of the scene's body that one of the world's is, or was, a piece of.
    pub fn owner_of(&self, piece: BodyId) -> Option<usize> {
        self.owners.get(&piece).copied()
    }

    /// It grows whenever [`Self::pieces`] or their meshes change.
    pub fn tears(&self) -> u64 {
        self.tears
    }

    /// In scene order.
    pub fn colliders(&self) -> &[LiveCollider] {
        &self.colliders
    }

    pub fn joints(&self) -> &[JointId] {
        &self.joints
    }

    /// Where a collider was when the bodies were read, if it exists.
    pub fn collider_pose(&self, collider: usize) -> Option<Isometry3<f64>> {
        let live = &self.colliders[collider];
        let [last, now] = [&live.last_pose, &live.state.pose].map(isometry);
        live.exists.then(|| last.try_lerp_slerp(&now, self.fraction, 1e-9).unwrap_or(now))
    }

    pub fn world(&self) -> &World {
        &self.world
    }

    pub fn world_mut(&mut self) -> &mut World {
        &mut self.world
    }

    /// Attachments come last, so that they join things where the others have put them.
    fn give_input(&mut self) -> Result<()> {
        let Self { world, bodies, colliders, attachments, tick, .. } = self;
        colliders.iter_mut().try_for_each(|collider| collider.play(world, *tick))?;
        bodies.iter_mut().try_for_each(|body| body.play(world, *tick))?;
        attachments.iter_mut().try_for_each(|attachment| attachment.play(world, *tick, bodies, colliders))
    }
}
