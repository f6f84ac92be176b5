//! What a world costs: the time of each stage of a frame, and its memory.

use std::collections::HashSet;
use std::time::{Duration, Instant};

use super::World;
use crate::heap::{Heap, with_items};

/// The wall time of the last [`World::step`] or [`World::advance`], summed over its steps.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Timings {
    /// How many steps it took.
    pub steps: u32,
    /// How many parts those were cut into, in all: see [`WorldDesc::max_substeps`](super::WorldDesc::max_substeps).
    pub substeps: u32,
    /// Taking in forces, and moving pins and colliders.
    pub input: Duration,
    /// The first guess at each body's motion, with one pass over its elements.
    pub predict: Duration,
    /// Finding what is near what, and forming islands.
    pub meet: Duration,
    /// Finding contacts and iterating.
    pub solve: Duration,
    /// Events, impulses on rigid bodies, and sleep.
    pub report: Duration,
    /// The skins' transforms.
    pub skin: Duration,
    /// The sum of the stages.
    pub total: Duration,
}

/// The memory that a world holds, in bytes, with the room that it keeps to grow into.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Memory {
    /// Each asset that its bodies use, once. Other worlds may share them.
    pub assets: usize,
    /// The bodies' state, and what they step in.
    pub bodies: usize,
    /// The colliders and their shapes.
    pub colliders: usize,
    /// The broad phase, the contacts, and what each thread solves them in.
    pub contacts: usize,
    /// Rigid bodies, attachments, grabs and events.
    pub other: usize,
    /// The sum of all these.
    pub total: usize,
}

pub(super) struct Stopwatch {
    pub timings: Timings,
    last_lap: Instant,
}

impl Stopwatch {
    pub fn start() -> Self {
        Self { timings: Timings::default(), last_lap: Instant::now() }
    }

    /// Gives the time since the last lap to a stage.
    pub fn lap(&mut self, stage: fn(&mut Timings) -> &mut Duration) {
        let now = Instant::now();
        let time = now - std::mem::replace(&mut self.last_lap, now);
        *stage(&mut self.timings) += time;
        self.timings.total += time;
    }
}

impl World {
    /// Where the time of the last `step` or `advance` went.
    pub fn timings(&self) -> Timings {
        self.stopwatch.timings
    }

    /// What the world holds. This goes through all of it, and allocates.
    pub fn memory(&self) -> Memory {
        let mut counted = HashSet::new();
        let assets =
            self.bodies.iter().map(|(_, body)| &body.asset).filter(|it| counted.insert(it.address()));
        let links = self.rigids.heap_bytes()
            + self.joints.heap_bytes()
            + self.ragdolls.heap_bytes()
            + self.attachments.heap_bytes()
            + self.grabs.heap_bytes();
        let parts @ [assets, bodies, colliders, contacts, other] = [
            assets.map(crate::Asset::memory_bytes).sum(),
            self.bodies.heap_bytes(),
            self.colliders.heap_bytes(),
            self.stepper.heap_bytes() + with_items(&self.scratches),
            size_of::<Self>() + links + self.events.heap_bytes(),
        ];
        Memory { assets, bodies, colliders, contacts, other, total: parts.iter().sum() }
    }
}
