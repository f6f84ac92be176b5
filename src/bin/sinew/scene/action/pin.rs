//! `pin`: nodes that are held from the start, and may move at a steady velocity or be let go.

use std::collections::HashSet;

use super::{Action, Stage, Tick};
use crate::failure::Result;
use crate::geometry::Vector;
use crate::scene::files::Files;
use crate::scene::mesh::Mesh;
use crate::scene::selection;
use crate::scene::value::Value;

#[derive(Clone)]
pub struct Pin {
    nodes: Vec<u32>,
    velocity: Option<Vector>,
    until: f64,
    /// Where moving nodes would have been at time zero. Counting from there gathers no round-off.
    origins: Vec<Vector>,
}

/// One [`Pin`] for each entry. A node that several entries select belongs to the last of them.
pub fn read_pins(entries: &[Value], mesh: &Mesh, files: &mut Files) -> Result<Vec<Pin>> {
    let mut pins = entries.iter().map(|entry| Pin::read(entry, mesh, files)).collect::<Result<Vec<_>>>()?;
    let mut taken = HashSet::new();
    for pin in pins.iter_mut().rev() {
        pin.nodes.retain(|&node| taken.insert(node));
    }
    Ok(pins)
}

impl Pin {
    fn read(value: &Value, mesh: &Mesh, files: &mut Files) -> Result<Self> {
        let table = value.table(&["min", "max", "file", "velocity", "until"])?;
        Ok(Self {
            nodes: selection::nodes(table, mesh, files)?,
            velocity: table.optional("velocity", Value::vector)?,
            until: table.optional("until", Value::time)?.unwrap_or(f64::INFINITY),
            origins: Vec::new(),
        })
    }

    pub fn nodes(&self) -> &[u32] {
        &self.nodes
    }

    fn advance(&mut self, stage: &mut Stage, velocity: Vector) -> sinew::Result<()> {
        if self.origins.is_empty() || stage.jumped {
            let positions: Vec<_> = stage.world.positions(stage.body)?.map(Vector::from).collect();
            let travelled = velocity * stage.tick.start();
            self.origins = self.nodes.iter().map(|&node| positions[node as usize] - travelled).collect();
        }
        let travelled = velocity * stage.tick.end();
        let targets: Vec<[f64; 3]> = self.origins.iter().map(|origin| (origin + travelled).into()).collect();
        stage.world.move_pins(stage.body, &self.nodes, &targets)
    }
}

impl Action for Pin {
    fn act(&mut self, stage: &mut Stage) -> sinew::Result<()> {
        if !stage.tick.has_reached(self.until) {
            self.velocity.map_or(Ok(()), |velocity| self.advance(stage, velocity))
        } else if stage.tick.is_at(self.until) || stage.was_reset {
            stage.world.remove_pins(stage.body, &self.nodes)
        } else {
            Ok(())
        }
    }

    fn pinned(&self, tick: Tick) -> &[u32] {
        if tick.had_reached(self.until) { &[] } else { &self.nodes }
    }
}
