//! `--report`: what the run cost, its events, and each body and collider as it ended, as JSON.

use std::io::Write;
use std::time::Duration;

use serde::Serialize;
use serde_json::{Map, Value, json};
use sinew::World;

use super::OutputFile;
use super::events::{Entry, EventLog};
use crate::failure::Result;
use crate::geometry::Vector;
use crate::info::{reduction, repairs};
use crate::scene::{Body, Scene};
use crate::simulation::costs::{MEMORY, STAGES};
use crate::simulation::{LiveBody, Simulation};

pub struct Report {
    setup: Duration,
    frames: Vec<Duration>,
    pub events: EventLog,
}

#[derive(Serialize)]
struct Document {
    simd: &'static str,
    threads: usize,
    setup_ms: f64,
    step_ms: Vec<f64>,
    solver_steps: u64,
    stage_ms: Map<String, Value>,
    memory_bytes: Map<String, Value>,
    bodies: Vec<Value>,
    colliders: Vec<Value>,
    rigids: Vec<Value>,
    joints: Vec<Value>,
    events: Vec<Entry>,
    events_left_out: u64,
}

impl Report {
    pub fn new(setup: Duration, keeps_events: bool) -> Self {
        Self { setup, frames: Vec::new(), events: EventLog::new(keeps_events) }
    }

    pub fn add_frame(&mut self, cost: Duration) {
        self.frames.push(cost);
    }

    pub fn setup_ms(&self) -> f64 {
        milliseconds(&self.setup)
    }

    pub fn mean_frame_ms(&self) -> f64 {
        milliseconds(&self.frames.iter().sum()) / self.frames.len().max(1) as f64
    }

    pub fn write(&self, mut file: OutputFile, scene: &Scene, simulation: &Simulation) -> Result<OutputFile> {
        let bodies = scene.bodies.iter().zip(simulation.bodies());
        let bodies = bodies.map(|(body, live)| describe(body, live, simulation.world()));
        let mut colliders = scene.colliders.iter().zip(simulation.colliders()).map(|(collider, live)| {
            let with_mass = |vector| collider.rigid.as_ref().map(|_| vector);
            json!({
                "name": collider.name,
                "position": live.state.pose.position,
                "rotation": live.state.pose.rotation,
                "velocity": with_mass(live.state.velocity),
                "spin": with_mass(live.state.spin),
            })
        });
        let means = simulation.stage_times().0.map(|sum| 1e3 * sum / self.frames.len().max(1) as f64);
        let memory = simulation.world().memory();
        let document = Document {
            simd: sinew::instruction_set(),
            threads: simulation.world().threads(),
            setup_ms: self.setup_ms(),
            step_ms: self.frames.iter().map(milliseconds).collect(),
            solver_steps: simulation.solver_steps(),
            stage_ms: STAGES.iter().zip(means).map(|(&(name, _), mean)| (name.into(), mean.into())).collect(),
            memory_bytes: MEMORY.iter().map(|&(name, read)| (name.into(), read(&memory).into())).collect(),
            bodies: bodies.collect::<Result<_>>()?,
            colliders: colliders.by_ref().take(scene.first_rigid).collect(),
rigids: colliders.collect(),
joints: scene.joints.iter().zip(simulation.joints()).map(|(joint, &id)| {
let info = simulation.world().joint_info(id).ok();
json!({ "name": joint.name, "gone": info.is_none(), "force": info.map(|own| own.force), "torque": info.map(|own| own.torque), "separation": info.map(|own| own.separation) })
}).collect(),
            events: self.events.entries(scene, simulation),
            events_left_out: self.events.left_out,
        };
        let written = serde_json::to_writer_pretty(&mut file, &document).map_err(std::io::Error::from);
        written.and_then(|()| writeln!(file)).map_err(|error| file.failure(error))?;
        Ok(file)
    }
}

/// The figures are those of all its pieces together.
fn describe(body: &Body, live: &LiveBody, world: &World) -> Result<Value> {
    let (mut infos, mut reaction, [mut elastic, mut kinetic]) = (Vec::new(), Vector::zeros(), [0.0; 2]);
    for piece in &live.pieces {
        let energy = world.energy(piece.id)?;
        (elastic, kinetic) = (elastic + energy.elastic, kinetic + energy.kinetic);
        reaction += world.reactions(piece.id)?.map(Vector::from).sum::<Vector>();
        infos.push(world.body_info(piece.id)?);
    }
    let contact_force: Vector = infos.iter().map(|info| Vector::from(info.contact_force)).sum();
    let mut figures = json!({
    "name": body.name,
        "nodes": body.mesh.used_nodes.len(),
        "elements": body.mesh.element_count(),
        "repairs": repairs(&body.mesh.cells().quality()),
        "mass": infos.iter().map(|info| info.mass).sum::<f64>(),
        "pieces": infos.len(),
        "asleep": infos.iter().all(|info| info.asleep),
        "contact_force": contact_force.as_slice(),
        "reaction": reaction.as_slice(),
        "converged": infos.iter().all(|info| info.converged),
        "iterations": infos.iter().map(|info| info.iterations).max(),
        "energy": { "elastic": elastic, "kinetic": kinetic },
    });
    if let Some(own) = world.asset(live.id)?.reduction() {
        (figures["frequencies_hz"], figures["modes"]) = (own.frequencies.into(), infos[0].modes.into());
        figures["reduced"] = reduction(&own);
    }
    Ok(figures)
}

fn milliseconds(time: &Duration) -> f64 {
    time.as_nanos() as f64 / 1e6
}
