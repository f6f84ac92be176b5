//! One reading of the file: its scene, the simulation, and all that the user has done to them.

use std::collections::BTreeMap;
use std::rc::Rc;

use sinew::Log;

use super::hand::Hand;
use super::tuning::Tuner;
use crate::failure::Result;
use crate::scene::{Mesh, Scene};
use crate::simulation::Simulation;

pub struct Session {
    pub scene: Scene,
    pub simulation: Simulation,
    pub tuner: Tuner,
    pub hand: Option<Hand>,
    /// Those that the user has set, by body and region.
    activations: BTreeMap<(usize, usize), f64>,
    log: Log,
}

impl Session {
    pub fn new(scene: Scene, threads: usize, log: Log) -> Result<Self> {
        let simulation = Simulation::new(&scene, threads, log.clone())?;
        Ok(Self {
            tuner: Tuner::new(&scene),
            scene,
            simulation,
            hand: None,
            activations: BTreeMap::new(),
            log,
        })
    }

    pub fn activate(&mut self, body: usize, region: usize, activation: f64) {
        self.activations.insert((body, region), activation);
        self.simulation.activate(body, region, activation);
    }

    /// Goes back to time zero. What the user has changed stays, and what the scene has changed does not.
    pub fn restart(&mut self) -> Result<()> {
        let bodies = self.scene.bodies.iter_mut().zip(self.simulation.bodies());
        for ((body, live), start) in bodies.zip(self.tuner.starts()) {
            if start.materials != body.mesh.asset.materials() {
                let asset = live.setup.changed(&start.materials, start.desc.clone())?.asset;
                body.mesh = Rc::new(Mesh { asset, ..Mesh::clone(&body.mesh) });
            }
            body.desc = start.desc.clone();
        }
        (self.scene.substeps, self.scene.wind) = (self.simulation.substeps(), self.simulation.wind());
        self.simulation = Simulation::new(&self.scene, self.simulation.world().threads(), self.log.clone())?;
        for (&(body, region), &activation) in &self.activations {
            self.simulation.activate(body, region, activation);
        }
        self.hand = None;
        Ok(())
    }
}
