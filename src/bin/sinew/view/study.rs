//! A reduced body taken out of its scene, to show its modes or to have forces sketched on it.

use std::f64::consts::TAU;
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::thread::{self, JoinHandle};

use sinew::{Asset, BodyDesc, InitialHessian, MaterialModel, Progress, ReductionDesc, Sketch, Solver};

use super::session::Session;
use crate::failure::{Failure, Result};
use crate::geometry::Vector;
use crate::scene::{Mesh, Scene, isometry};

/// A mode moves its furthest node by this share of the body's diagonal, and swings at this many Hz.
const SWING: f64 = 0.12;
const PACE: f64 = 0.5;
/// Of the hand's spring while it sketches, against the body's mass times its lowest angular frequency squared.
const GRIP: f64 = 4.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Topic {
    Mode(u32),
    Sketch,
}

pub struct Study {
    pub topic: Topic,
    /// In the scene that was left.
    pub body: usize,
    pub mesh: Rc<Mesh>,
    /// One for each drag, as it was when it ended.
    pub sketches: Vec<Sketch>,
    /// That of the drag that goes on.
    pulling: Option<Sketch>,
    reducing: Option<Reducing>,
    /// The session that was left, which waits as it is.
    pub parked: Session,
}

struct Reducing {
    thread: JoinHandle<sinew::Result<Asset>>,
    /// It is cancelled once the study lets go of this.
    percent: Arc<AtomicU32>,
}

impl Study {
    /// Puts the study's own session in the place of `session`.
    pub fn begin(topic: Topic, body: usize, session: &mut Session) -> Result<Self> {
        let asset = session.simulation.bodies()[body].setup.asset.clone();
        let mesh = Rc::new(Mesh { asset, ..Mesh::clone(&session.scene.bodies[body].mesh) });
        let (mut shown, mut desc, mut grip) = (Mesh::clone(&mesh), BodyDesc::default(), None);
        (desc.pose, desc.modes) = (session.scene.bodies[body].desc.pose, 0);
        if let (Topic::Sketch, Some(own)) = (topic, mesh.asset.reduction()) {
            // The linear model, as in section 5.2 of Barbič and James.
            let mut materials = mesh.asset.materials().to_vec();
            materials
                .iter_mut()
                .for_each(|own| (own.model, own.strain_limit) = (MaterialModel::Linear, None));
            let mut plain = sinew::AssetDesc::default();
            plain.materials = materials;
            shown.asset = Asset::new(mesh.cells().clone(), &plain)?;
            (desc.solver, desc.pins) = (Solver::Static, own.pins.to_vec());
            grip = Some(GRIP * mesh.asset.mass() * (TAU * own.frequencies[0]).powi(2));
        } else {
            (desc.pins, desc.initial_hessian) = (mesh.used_nodes.clone(), InitialHessian::Diagonal);
        }
        let name = session.scene.bodies[body].name.clone();
        let mut scene = Scene::around(Path::new(""), shown, desc)?;
        (scene.gravity, scene.sleep, scene.bodies[0].name) = (Vector::zeros(), false, name);
        scene.colliders.clear();
        let mut own = session.beside(scene)?;
        own.grip = grip;
        let parked = std::mem::replace(session, own);
        Ok(Self { topic, body, mesh, sketches: Vec::new(), pulling: None, reducing: None, parked })
    }

    /// Drives the study's `session` before each picture. Returns whether a new reduced model is in the parked one.
    pub fn play(&mut self, session: &mut Session) -> Result<bool> {
        let (pose, id) = (isometry(&session.scene.bodies[0].desc.pose), session.simulation.bodies()[0].id);
        if let Topic::Mode(mode) = self.topic {
            let shape: Vec<_> =
                self.mesh.of_used(self.mesh.asset.mode_shape(mode)?).map(Vector::from).collect();
            let reach =
                SWING * self.mesh.bounds.size().norm() / shape.iter().map(Vector::norm).fold(0.0, f64::max);
            let amount = reach * (TAU * PACE * session.simulation.tick().start()).cos();
            let place = |(&node, way): (&u32, &Vector)| {
                (pose.translation.vector + pose.rotation * (self.mesh.rest_position(node) + way * amount))
                    .into()
            };
            let places: Vec<[f64; 3]> = self.mesh.used_nodes.iter().zip(&shape).map(place).collect();
            session.simulation.world_mut().move_pins(id, &self.mesh.used_nodes, &places)?;
        } else if let Some((hand, grip)) = session.hand.as_ref().zip(session.grip) {
            let force = pose.rotation.inverse() * (hand.target - hand.held(&session.simulation)?) * grip;
            let point = pose.rotation.inverse() * (hand.taken_at() - pose.translation.vector);
            let node = self.pulling.map_or_else(|| self.mesh.nearest_node(point), |own| own.node);
            self.pulling = Some(Sketch { node, force: force.into() });
        } else {
            self.sketches.extend(self.pulling.take().filter(|own| own.force != [0.0; 3]));
        }
        let Some(done) = self.reducing.take_if(|own| own.thread.is_finished()) else { return Ok(false) };
        let asset = done.thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
        self.parked.replace_asset(self.body, asset).map(|()| true)
    }

    /// Starts to reduce the asset again on another thread, from the sketches.
    pub fn reduce(&mut self) -> Result<()> {
        let (asset, mut desc) = (self.mesh.asset.clone(), ReductionDesc::default());
        if let Some(own) = asset.reduction() {
            (desc.modes, desc.method, desc.pins) = (own.modes, own.method, own.pins.to_vec());
        }
        let percent = Arc::new(AtomicU32::new(0));
        let told = Arc::downgrade(&percent);
        desc.sketches = self.sketches.clone();
        desc.progress = Some(Progress::new(move |share| {
            told.upgrade().map(|percent| percent.store((100.0 * share) as u32, Relaxed)).is_some()
        }));
        let thread = thread::Builder::new().spawn(move || asset.reduced(&desc));
        let thread = thread.map_err(|error| Failure::System(format!("cannot start a thread: {error}")))?;
        self.reducing = Some(Reducing { thread, percent });
        Ok(())
    }

    /// While it reduces.
    pub fn percent_done(&self) -> Option<u32> {
        self.reducing.as_ref().map(|own| own.percent.load(Relaxed))
    }
}
