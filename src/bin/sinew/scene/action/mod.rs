//! What a scene does to a body or a collider while it runs, standing in for a host.

mod activation;
mod animation;
mod change;
mod cut;
mod grab;
mod guide;
mod jump;
mod motion;
mod pin;
mod push;
mod time;

use std::sync::Arc;

use dyn_clone::DynClone;
pub use motion::Motion;
pub use pin::read_pins;
use sinew::{BodyDesc, BodyId, Pose, World};
pub use time::{Span, Tick};

use super::files::Files;
use super::material::{NEEDS_FIBRES, has_fibres};
use super::mesh::Mesh;
use super::settings::Setup;
use super::value::{Table, Value};
use crate::failure::Result;

type Reader = fn(&Value, &Mesh) -> Result<Box<dyn Action>>;

/// Each of these keys of a body holds a list. Within a step they act in this order, then the animation,
/// the activation, the guides and the pins.
pub const KINDS: &[(&str, Reader)] = &[
    ("change", change::read),
    ("reset", jump::read_reset),
    ("teleport", jump::read_teleport),
    ("cut", cut::read),
    ("force", push::read_force),
    ("impulse", push::read_impulse),
    ("grab", grab::read),
];

pub trait Action: DynClone {
    /// Called before every step.
    fn act(&mut self, stage: &mut Stage) -> sinew::Result<()>;

    /// The nodes that it holds as the step `tick` begins.
    fn pinned(&self, _tick: Tick) -> &[u32] {
        &[]
    }
}

dyn_clone::clone_trait_object!(Action);

/// What an action acts on.
pub struct Stage<'a> {
    world: &'a mut World,
    body: BodyId,
    /// What has torn off it, up to the last step.
    torn_off: &'a [BodyId],
    setup: &'a mut Arc<Setup>,
    /// Of each region's fibres.
    activation: &'a mut [f64],
    tick: Tick,
    /// Whether an earlier action of this step has put the body somewhere else.
    jumped: bool,
    /// Whether that was a reset, which also restores its pins and removes its grabs and guides.
    was_reset: bool,
    /// The pose of the last teleport of this step.
    teleported_to: Option<Pose>,
}

impl Stage<'_> {
    /// The body, and what has torn off it.
    fn pieces(&self) -> Vec<BodyId> {
        [self.body].into_iter().chain(self.torn_off.iter().copied().filter(|_| !self.was_reset)).collect()
    }
}

/// All of one body's actions, each with the entry that it was read from.
#[derive(Clone, Default)]
pub struct Script(Vec<(Box<dyn Action>, Value)>);

impl Script {
    pub(super) fn read(
        body: Table,
        mesh: &Mesh,
        desc: &BodyDesc,
        pins: Vec<pin::Pin>,
        files: &mut Files,
    ) -> Result<Self> {
        let history = change::rehearse(body, mesh, desc)?;
        let ever = |region: usize| history.iter().any(|materials| has_fibres(&materials[region]));
        let has_fibres: Vec<_> = (0..history[0].len()).map(ever).collect();
        if let Some(value) = body.get("fibres").filter(|_| !has_fibres.contains(&true)) {
            return Err(value.fail(format_args!("fibres {NEEDS_FIBRES}")));
        }

        let mut actions = Vec::new();
        for (key, read) in KINDS {
            for entry in body.items(key)? {
                actions.push((read(entry, mesh)?, entry.clone()));
            }
        }
        if let Some(entry) = body.get("animation") {
            actions.push((animation::read(entry, body, mesh)?, entry.clone()));
        }
        if let Some(list) = body.get("activation") {
            actions.push((activation::read(list.list()?, mesh, &has_fibres)?, list.clone()));
        }
        if let Some(list) = body.get("guide") {
            actions.push((guide::read(list.list()?, mesh, files)?, list.clone()));
        }
        for (pin, entry) in pins.into_iter().zip(body.items("pin")?) {
            actions.push((Box::new(pin), entry.clone()));
        }
        Ok(Self(actions))
    }

    /// Gives the world this body's input for the step `tick`.
    pub fn play(
        &mut self,
        world: &mut World,
        (body, torn_off): (BodyId, &[BodyId]),
        setup: &mut Arc<Setup>,
        activation: &mut [f64],
        tick: Tick,
    ) -> Result<()> {
        let mut stage = Stage {
            world,
            body,
            torn_off,
            setup,
            activation,
            tick,
            jumped: false,
            was_reset: false,
            teleported_to: None,
        };
        for (action, source) in &mut self.0 {
            action.act(&mut stage).map_err(|error| source.blame(error))?;
        }
        Ok(())
    }

    /// The nodes that are pinned as the step `tick` begins.
    pub fn pinned(&self, tick: Tick) -> impl Iterator<Item = u32> {
        self.0.iter().flat_map(move |(action, _)| action.pinned(tick)).copied()
    }
}
