//! A scene brought to life: its world, the actions that drive it, and what is read back each frame.

mod attachment;
mod collider;
pub mod costs;

use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use nalgebra::Isometry3;
use sinew::limits::MAX_COORDINATE;
use sinew::{BodyId, Event, Log, SkinLayout, World, WorldDesc};

use self::attachment::LiveAttachment;
pub use self::collider::LiveCollider;
use self::costs::StageTimes;
use crate::failure::Result;
use crate::geometry::Vector;
use crate::scene::material::has_fibres;
use crate::scene::{Mesh, Scene, Script, Setup, Tick, isometry};

pub struct Simulation {
    world: World,
    bodies: Vec<LiveBody>,
    colliders: Vec<LiveCollider>,
    attachments: Vec<LiveAttachment>,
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

pub struct LiveBody {
    pub id: BodyId,
    pub mesh: Rc<Mesh>,
    pub setup: Arc<Setup>,
    /// Of each region's fibres, from 0 to 1. The world hears of it before each step.
    pub activation: Vec<f64>,
    /// The first body with the same cells and skin.
    pub family: usize,
    /// The world position of each used node.
    pub points: Vec<[f64; 3]>,
    /// Each vertex's position, from `skin_origin`, and its normal. Empty without a skin.
    skin: Vec<[[f32; 3]; 2]>,
    skin_origin: Vector,
    script: Script,
}

impl Simulation {
    pub fn new(scene: &Scene, threads: usize, log: Log) -> Result<Self> {
        let mut desc = WorldDesc::default();
        desc.step = scene.dt / f64::from(scene.substeps);
        desc.gravity = scene.gravity.into();
        (desc.max_substeps, desc.step_budget) = (scene.max_substeps, scene.step_budget);
        desc.threads = threads;
        desc.sleep = scene.sleep;
        desc.sleep_speed = scene.sleep_speed.unwrap_or(desc.sleep_speed);
        desc.log = Some(log);
        let mut world = World::new(&desc).map_err(|error| scene.blame(error))?;
        let tick = Tick::first(desc.step);
        let colliders = scene.colliders.iter().map(|own| LiveCollider::new(own.clone(), &mut world, tick));
        let colliders = colliders.collect::<Result<_>>()?;
        let (mut bodies, mut families) = (Vec::new(), HashMap::new());
        for (index, body) in scene.bodies.iter().enumerate() {
            let asset = &body.mesh.asset;
            bodies.push(LiveBody {
                id: world.add_body(asset, &body.desc).map_err(|error| body.blame(error))?,
                mesh: body.mesh.clone(),
                setup: Arc::new(Setup { asset: asset.clone(), desc: body.desc.clone() }),
                activation: vec![0.0; asset.materials().len()],
                family: *families.entry(Rc::as_ptr(&body.mesh)).or_insert(index),
                points: Vec::new(),
                skin: vec![Default::default(); asset.skin().map_or(0, |skin| skin.positions().len())],
                skin_origin: Vector::zeros(),
                script: body.script.clone(),
            });
        }
        let mut simulation = Self {
            world,
            bodies,
            colliders,
            attachments: scene.attachments.iter().cloned().map(LiveAttachment::new).collect(),
            substeps: scene.substeps,
            tick,
            frame: 0,
            substep: 0,
            stage_times: StageTimes::default(),
            solver_steps: 0,
            fraction: 1.0,
        };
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
        std::iter::from_fn(|| self.world.poll_event()).for_each(hear);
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
        self.bodies.iter_mut().try_for_each(|body| body.read_back(&self.world))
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
        self.world.reconfigure_body(body.id, &setup.asset, &setup.desc)?;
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

    /// In scene order.
    pub fn colliders(&self) -> &[LiveCollider] {
        &self.colliders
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

impl LiveBody {
    /// In world coordinates.
    pub fn skin_positions(&self) -> impl Iterator<Item = Vector> {
        self.skin.iter().map(|[position, _]| self.skin_origin + Vector::from(position.map(f64::from)))
    }

    pub fn skin_normals(&self) -> impl Iterator<Item = Vector> {
        self.skin.iter().map(|[_, normal]| normal.map(f64::from).into())
    }

    /// Where a node is, unless no element uses it.
    pub fn point_of(&self, node: u32) -> Option<Vector> {
        self.mesh.used_nodes.binary_search(&node).ok().map(|point| self.points[point].into())
    }

    /// The nodes that are pinned as the step `tick` begins.
    pub fn pinned(&self, tick: Tick) -> impl Iterator<Item = u32> {
        self.script.pinned(tick)
    }

    fn play(&mut self, world: &mut World, tick: Tick) -> Result<()> {
        self.script.play(world, self.id, &mut self.setup, &mut self.activation, tick)?;
        if self.setup.asset.materials().iter().any(has_fibres) {
            world.set_activation(self.id, &self.activation)?;
        }
        Ok(())
    }

    fn read_back(&mut self, world: &World) -> Result<()> {
        self.points.clear();
        self.points.extend(self.mesh.of_used(world.positions(self.id)?));
        if self.skin.is_empty() {
            return Ok(());
        }
        let mut layout = SkinLayout::default();
        layout.stride = size_of_val(&self.skin[0]);
        layout.normal = Some(size_of::<[f32; 3]>());
        // Single precision keeps its digits near the body, wherever in the world that is.
        layout.origin = self.points[0].map(|at| at.clamp(-MAX_COORDINATE, MAX_COORDINATE));
        self.skin_origin = layout.origin.into();
        world.write_skin(self.id, &layout, bytemuck::cast_slice_mut(&mut self.skin))?;
        Ok(())
    }
}
