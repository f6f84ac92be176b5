//! A collider as it comes, moves and goes. For one with a mass, the command is the host of a rigid body.

use std::rc::Rc;

use sinew::{ColliderId, Pose, RigidId, RigidState, World};

use crate::failure::Result;
use crate::scene::{Collider, Tick};

pub struct LiveCollider {
    collider: Rc<Collider>,
    /// It is kept once the collider has gone, since events name it.
    pub id: Option<ColliderId>,
    /// The same, if it has a mass.
    pub rigid: Option<RigidId>,
    pub exists: bool,
    /// The velocities are those of a collider with a mass.
    pub state: RigidState,
    /// Where it was before the last step.
    pub last_pose: Pose,
}

impl LiveCollider {
    /// Adds it to the world if it exists at the step `tick`.
    pub fn new(collider: Rc<Collider>, world: &mut World, tick: Tick) -> Result<Self> {
        let resting = RigidState { pose: collider.desc.pose, ..RigidState::default() };
        let state = collider.rigid.as_ref().map_or(resting, |rigid| rigid.state);
        let mut live = Self { collider, id: None, rigid: None, exists: false, state, last_pose: state.pose };
        live.come_or_go(world, tick).map_err(|error| live.collider.source.blame(error))?;
        Ok(live)
    }

    /// Gives the world this collider's input for the step `tick`.
    pub fn play(&mut self, world: &mut World, tick: Tick) -> Result<()> {
        self.last_pose = self.state.pose;
        let played = self.come_or_go(world, tick).and_then(|()| self.drive(world, tick));
        played.map_err(|error| self.collider.source.blame(error))
    }

    /// With no engine of its own to step a rigid body, the command takes the mirror's word for where it is.
    pub fn read_back(&mut self, world: &World) -> sinew::Result<()> {
        if let Some(rigid) = self.rigid.filter(|_| self.exists) {
            self.state = world.rigid_state(rigid)?;
        }
        Ok(())
    }

    fn come_or_go(&mut self, world: &mut World, tick: Tick) -> sinew::Result<()> {
        let existed = std::mem::replace(&mut self.exists, tick.is_in(self.collider.span));
        match (existed, self.exists) {
            (false, true) => self.add(world),
            (true, false) => self.remove(world),
            _ => Ok(()),
        }
    }

    fn add(&mut self, world: &mut World) -> sinew::Result<()> {
        self.rigid = self.collider.rigid.as_ref().map(|rigid| world.add_rigid(rigid)).transpose()?;
        let mut desc = self.collider.desc.clone();
        desc.rigid = self.rigid;
        desc.pose = if self.rigid.is_some() { Pose::default() } else { self.state.pose };
        self.id = Some(world.add_collider(&desc)?);
        Ok(())
    }

    fn remove(&mut self, world: &mut World) -> sinew::Result<()> {
        match self.rigid {
            Some(rigid) => world.remove_rigid(rigid),
            None => self.id.map_or(Ok(()), |id| world.remove_collider(id)),
        }
    }

    fn drive(&mut self, world: &mut World, tick: Tick) -> sinew::Result<()> {
        let Some(pose) = self.collider.motion.advance(&self.state.pose, tick) else { return Ok(()) };
        self.state.pose = pose;
        match (self.rigid, self.id.filter(|_| self.exists)) {
            (_, None) => Ok(()),
            (Some(rigid), _) => world.move_rigid(rigid, &pose),
            (None, Some(id)) => world.move_collider(id, &pose),
        }
    }
}
