//! `force` and `impulse`: a total, spread over a body by mass or equally over the nodes in a box.

use super::time::Span;
use super::{Action, Stage};
use crate::failure::Result;
use crate::geometry::Vector;
use crate::scene::mesh::Mesh;
use crate::scene::selection;
use crate::scene::value::{Table, Value};

#[derive(Clone)]
struct Force {
    load: Load,
    span: Span,
}

#[derive(Clone)]
struct Impulse {
    load: Load,
    at: f64,
}

#[derive(Clone)]
struct Load {
    total: Vector,
    /// `None` is the whole body.
    nodes: Option<Vec<u32>>,
}

pub fn read_force(value: &Value, mesh: &Mesh) -> Result<Box<dyn Action>> {
    let table = value.table(&["value", "from", "until", "min", "max"])?;
    Ok(Box::new(Force { load: Load::read(table, mesh)?, span: Span::read(table)? }))
}

pub fn read_impulse(value: &Value, mesh: &Mesh) -> Result<Box<dyn Action>> {
    let table = value.table(&["value", "at", "min", "max"])?;
    let at = table.optional("at", Value::time)?.unwrap_or(0.0);
    Ok(Box::new(Impulse { load: Load::read(table, mesh)?, at }))
}

impl Load {
    fn read(table: Table, mesh: &Mesh) -> Result<Self> {
        Ok(Self { total: table.required("value")?.vector()?, nodes: selection::in_box(table, mesh)? })
    }
}

fn spread(total: Vector, nodes: &[u32]) -> Vec<[f64; 3]> {
    vec![(total / nodes.len() as f64).into(); nodes.len()]
}

impl Action for Force {
    fn act(&mut self, stage: &mut Stage) -> sinew::Result<()> {
        // A step that the span cuts gets its share, so the momentum given does not depend on the step.
        let share = stage.tick.share_in(self.span);
        let force = self.load.total * share;
        match &self.load.nodes {
            _ if share == 0.0 => Ok(()),
            Some(nodes) => stage.world.apply_node_forces(stage.body, nodes, &spread(force, nodes)),
            None => stage.world.apply_force(stage.body, force.into()),
        }
    }
}

impl Action for Impulse {
    fn act(&mut self, stage: &mut Stage) -> sinew::Result<()> {
        let impulse = self.load.total;
        match &self.load.nodes {
            _ if !stage.tick.is_at(self.at) => Ok(()),
            Some(nodes) => stage.world.apply_node_impulses(stage.body, nodes, &spread(impulse, nodes)),
            None => stage.world.apply_impulse(stage.body, impulse.into()),
        }
    }
}
