//! One reading of the file: its scene, the simulation, and all that the user has done to them.

use std::collections::BTreeMap;
use std::rc::Rc;

use sinew::{Asset, Log};

use super::hand::Hand;
use super::tuning::Tuner;
use crate::failure::Result;
use crate::scene::{Mesh, Scene, Setup};
use crate::simulation::Simulation;

pub struct Session {
    pub scene: Scene,
    pub simulation: Simulation,
    pub tuner: Tuner,
    pub hand: Option<Hand>,
    /// In N/m. With this the hand holds one point, and has no limit to its force.
    pub grip: Option<f64>,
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
            grip: None,
            activations: BTreeMap::new(),
            log,
        })
    }

    /// Another, with the same threads and log.
    pub fn beside(&self, scene: Scene) -> Result<Self> {
        Self::new(scene, self.simulation.world().threads(), self.log.clone())
    }

    /// Gives an asset of the same cells to a body and to all that share its own, and restarts.
    pub fn replace_asset(&mut self, body: usize, asset: Asset) -> Result<()> {
        let family = self.simulation.bodies()[body].family;
        let mesh = Rc::new(Mesh { asset, ..Mesh::clone(&self.scene.bodies[body].mesh) });
        for (own, live) in self.scene.bodies.iter_mut().zip(self.simulation.bodies()) {
            if live.family == family {
                own.mesh = mesh.clone();
            }
        }
        self.restart()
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
                // The live one may have the factors already, unless the scene's has been replaced since.
                let own = Setup { asset: body.mesh.asset.clone(), desc: body.desc.clone() };
                let from = if Rc::ptr_eq(&body.mesh, &live.mesh) { &live.setup } else { &own };
                let asset = from.changed(&start.materials, start.desc.clone())?.asset;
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
