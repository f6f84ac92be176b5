//! The events of a run, as `--report` lists them.

use std::collections::HashMap;

use serde::Serialize;
use sinew::{Event, EventKind};

use crate::scene::{Scene, label};
use crate::simulation::Simulation;

/// Most events in a report. Later ones are only counted.
const MAX_EVENTS: usize = 1_000_000;

pub struct EventLog {
    limit: usize,
    /// Each with its frame.
    kept: Vec<(u32, Event)>,
    pub left_out: u64,
}

#[derive(Serialize)]
pub struct Entry {
    frame: u32,
    kind: &'static str,
    body: Option<String>,
    other: Option<String>,
    point: [f64; 3],
    normal: [f64; 3],
    impulse: [f64; 3],
}

impl EventLog {
    /// A log that is not wanted keeps nothing.
    pub fn new(is_wanted: bool) -> Self {
        Self { limit: if is_wanted { MAX_EVENTS } else { 0 }, kept: Vec::new(), left_out: 0 }
    }

    pub fn add(&mut self, frame: u32, event: Event) {
        if self.kept.len() < self.limit {
            self.kept.push((frame, event));
        } else {
            self.left_out += 1;
        }
    }

    pub fn entries(&self, scene: &Scene, simulation: &Simulation) -> Vec<Entry> {
        let colliders: HashMap<_, _> = simulation.colliders().iter().map(|live| live.id).zip(0..).collect();
        let rigids: HashMap<_, usize> =
            simulation.colliders().iter().map(|live| live.rigid).zip(0..).collect();
        let body = |id| simulation.owner_of(id).map(|at| label(&scene.bodies[at].name, "body", at));
        let collider = |id| colliders.get(&Some(id)).map(|&at: &usize| scene.label_of(at));
        let joint = |id| {
            simulation
                .joints()
                .iter()
                .position(|&own| own == id)
                .map(|at| label(&scene.joints[at].name, "joint", at))
        };
        let entry = |&(frame, event): &(u32, Event)| Entry {
            frame,
            kind: kind_name(event.kind),
            body: event
                .body
                .and_then(body)
                .or_else(|| rigids.get(&event.rigid).map(|&at| scene.label_of(at))),
            other: event
                .other_body
                .and_then(body)
                .or_else(|| event.collider.and_then(collider))
                .or_else(|| joint(event.joint?)),
            point: event.point,
            normal: event.normal,
            impulse: event.impulse,
        };
        self.kept.iter().map(entry).collect()
    }
}

fn kind_name(kind: EventKind) -> &'static str {
    match kind {
        EventKind::ContactBegin => "contact_begin",
        EventKind::ContactEnd => "contact_end",
        EventKind::TriggerEnter => "trigger_enter",
        EventKind::TriggerExit => "trigger_exit",
        EventKind::Torn => "torn",
        EventKind::Split => "split",
        EventKind::TearingStopped => "tearing_stopped",
        EventKind::JointBroken => "joint_broken",
        EventKind::JointRemoved => "joint_removed",
        _ => "other",
    }
}
