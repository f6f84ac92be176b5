//! `teleport` and `reset`: a body is put somewhere else at once.

use sinew::Pose;

use super::{Action, Stage};
use crate::failure::Result;
use crate::scene::mesh::Mesh;
use crate::scene::placement;
use crate::scene::value::Value;

#[derive(Clone)]
struct Jump {
    at: f64,
    /// `None` goes back to how the body began.
    pose: Option<Pose>,
}

pub fn read_reset(value: &Value, _: &Mesh) -> Result<Box<dyn Action>> {
    Ok(Box::new(Jump { at: value.time()?, pose: None }))
}

pub fn read_teleport(value: &Value, _: &Mesh) -> Result<Box<dyn Action>> {
    let table = value.table(&["at", "position", "rotation"])?;
    Ok(Box::new(Jump { at: table.required("at")?.time()?, pose: Some(placement::pose(table)?) }))
}

impl Action for Jump {
    fn act(&mut self, stage: &mut Stage) -> sinew::Result<()> {
        if !stage.tick.is_at(self.at) {
            return Ok(());
        }
        stage.jumped = true;
        stage.was_reset |= self.pose.is_none();
        stage.teleported_to = self.pose;
        match &self.pose {
            Some(pose) => stage.world.teleport(stage.body, pose),
            None => stage.world.reset(stage.body),
        }
    }
}
