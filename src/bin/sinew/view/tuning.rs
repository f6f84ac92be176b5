//! The panel's changes of material and solver. Their factors are built on another thread while the scene runs on.

use std::ops::Range;
use std::sync::Arc;
use std::thread::{self, JoinHandle};

use sinew::{BodyDesc, Material, WorldDesc};

use crate::failure::{Failure, Result};
use crate::scene::{Scene, Setup};
use crate::simulation::Simulation;

/// A [`Setup`] that is yet to be built.
pub struct Draft {
    /// One for each region.
    pub materials: Vec<Material>,
    pub desc: BodyDesc,
}

pub type Edit<T> = Box<dyn Fn(&mut T)>;

pub enum Change {
    Bodies(Range<usize>, Edit<Draft>),
    Substeps(u32),
}

pub struct Tuner {
    /// Each body as the scene starts it, with the changes that have been made.
    starts: Vec<Draft>,
    /// Those that are not made yet, oldest first.
    waiting: Vec<Change>,
    build: Option<Build>,
    dt: f64,
    max_substeps: u32,
}

/// Builds all that the first `count` waiting changes need.
struct Build {
    count: usize,
    substeps: u32,
    /// The bodies that they affect, each with the setup that it had.
    bodies: Vec<(usize, Arc<Setup>)>,
    thread: JoinHandle<sinew::Result<Vec<Setup>>>,
}

impl Change {
    fn affects(&self, body: usize) -> bool {
        match self {
            Self::Bodies(bodies, _) => bodies.contains(&body),
            Self::Substeps(_) => true,
        }
    }

    fn apply(&self, body: usize, draft: &mut Draft) {
        match self {
            Self::Bodies(bodies, edit) if bodies.contains(&body) => edit(draft),
            _ => {}
        }
    }
}

impl Tuner {
    pub fn new(scene: &Scene) -> Self {
        let starts = scene
            .bodies
            .iter()
            .map(|body| Draft { materials: body.mesh.asset.materials().to_vec(), desc: body.desc.clone() });
        Self {
            starts: starts.collect(),
            waiting: Vec::new(),
            build: None,
            dt: scene.dt,
            max_substeps: scene.max_substeps,
        }
    }

    pub fn request(&mut self, change: Change) {
        self.waiting.push(change);
    }

    pub fn is_busy(&self) -> bool {
        !self.waiting.is_empty()
    }

    pub fn starts(&self) -> &[Draft] {
        &self.starts
    }

    /// What a body will be once every change is made.
    pub fn draft(&self, simulation: &Simulation, body: usize) -> Draft {
        let Setup { asset, desc } = &*simulation.bodies()[body].setup;
        let mut draft = Draft { materials: asset.materials().to_vec(), desc: desc.clone() };
        self.waiting.iter().for_each(|change| change.apply(body, &mut draft));
        draft
    }

    /// What they will be once every change is made.
    pub fn substeps(&self, simulation: &Simulation) -> u32 {
        self.waiting.iter().fold(simulation.substeps(), |substeps, change| match change {
            Change::Substeps(asked) => *asked,
            Change::Bodies(..) => substeps,
        })
    }

    /// Makes the changes whose factors are ready, and tells whether there were any. Those that fail are forgotten.
    pub fn poll(&mut self, simulation: &mut Simulation) -> Result<bool> {
        let finished = self.build.take_if(|build| build.thread.is_finished());
        let has_changed = finished.map_or(Ok(false), |build| self.finish(build, simulation))?;
        if self.build.is_none() && self.is_busy() {
            self.build = Some(self.begin(simulation).inspect_err(|_| self.waiting.clear())?);
        }
        Ok(has_changed)
    }

    fn begin(&self, simulation: &Simulation) -> Result<Build> {
        let all = simulation.bodies().iter().map(|body| body.setup.clone()).enumerate();
        let bodies: Vec<_> =
            all.filter(|(body, _)| self.waiting.iter().any(|it| it.affects(*body))).collect();
        let orders = bodies.iter().map(|(body, setup)| (setup.clone(), self.draft(simulation, *body)));
        let families = bodies.iter().map(|(body, _)| simulation.bodies()[*body].family);
        let (orders, substeps) = (families.zip(orders).collect(), self.substeps(simulation));
        let mut world = WorldDesc::default();
        world.step = self.dt / f64::from(substeps);
        world.max_substeps = self.max_substeps;
        let thread = thread::Builder::new().spawn(move || build(orders, &world));
        let thread = thread.map_err(|error| Failure::System(format!("cannot start a thread: {error}")))?;
        Ok(Build { count: self.waiting.len(), substeps, bodies, thread })
    }

    fn finish(&mut self, build: Build, simulation: &mut Simulation) -> Result<bool> {
        // After a restart, or a `change` of the scene's own, the build is of no use and is done again.
        if build.bodies.iter().any(|(body, setup)| !Arc::ptr_eq(setup, &simulation.bodies()[*body].setup)) {
            return Ok(false);
        }
        let changes: Vec<_> = self.waiting.drain(..build.count).collect();
        let setups = build.thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
        if build.substeps != simulation.substeps() {
            simulation.set_substeps(build.substeps, self.dt)?;
        }
        for (done, (&(body, _), setup)) in build.bodies.iter().zip(setups).enumerate() {
            // The build knows a body as it began. One that has since lost its pins can still be refused.
            if let Err(refusal) = simulation.reconfigure(body, Arc::new(setup)) {
                for (body, before) in &build.bodies[..done] {
                    simulation.reconfigure(*body, before.clone())?;
                }
                return Err(refusal);
            }
        }
        for (body, _) in build.bodies {
            changes.iter().for_each(|change| change.apply(body, &mut self.starts[body]));
        }
        Ok(true)
    }
}

/// Bodies of one family that end with the same materials share an asset, and so its factors.
fn build(orders: Vec<(usize, (Arc<Setup>, Draft))>, world: &WorldDesc) -> sinew::Result<Vec<Setup>> {
    let mut built: Vec<(usize, Setup)> = Vec::new();
    for (family, (present, draft)) in orders {
        let twin = built.iter().find(|(own, it)| *own == family && it.asset.materials() == draft.materials);
        let setup = twin.map_or(&*present, |(_, twin)| twin).changed(&draft.materials, draft.desc)?;
        setup.asset.prepare(world, &setup.desc)?;
        built.push((family, setup));
    }
    Ok(built.into_iter().map(|(_, setup)| setup).collect())
}
