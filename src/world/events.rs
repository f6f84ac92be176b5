//! What the host hears of contacts, triggers, tears and joints.

use std::collections::VecDeque;

use super::{BodyId, ColliderId, JointId, RigidId, World};
use crate::heap::heap;
use crate::limits::MAX_EVENTS;
use crate::math::Vector;

/// What happened.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EventKind {
    /// The two began to press on each other.
    ContactBegin,
    /// They have parted, or one of them was removed.
    ContactEnd,
    /// The body came into a trigger.
    TriggerEnter,
    /// It has left the trigger, or one of them was removed.
    TriggerExit,
    /// It was torn or cut, and has a new [asset](World::asset), with another mesh and skin. Its nodes keep their numbers.
    Torn,
    /// It is a new body: a piece that has come off `other_body`.
    Split,
    /// It tears no further, and nor do its pieces, as there would be more than its [`max_pieces`](super::BodyDesc::max_pieces).
    TearingStopped,
    /// The joint bore more than it could, and is gone.
    JointBroken,
    /// The joint is gone, as one of its rigid bodies was removed.
    JointRemoved,
}

/// A change between a soft or rigid body and something else. An id may be stale by the time that it is read.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Event {
    /// What happened.
    pub kind: EventKind,
    /// The soft body that it happened to. There is this or else a `rigid`.
    pub body: Option<BodyId>,
    /// The rigid body that it happened to, which for a joint is its `a`.
    pub rigid: Option<RigidId>,
    /// The joint that is gone.
    pub joint: Option<JointId>,
    /// The other side, if that is a body. Two bodies get one event between them.
    pub other_body: Option<BodyId>,
    /// The other side, if that is a collider.
    pub collider: Option<ColliderId>,
    /// The centre of pressure, in world coordinates. An end repeats the last, a trigger gives the body's origin,
    /// a tear its middle, and a joint its anchor.
    pub point: [f64; 3],
    /// From the other side into the body, of length one. It is zero for a trigger and a tear.
    pub normal: [f64; 3],
    /// What the contact gave the body in the step that it began, in N·s. A joint gives its last.
    ///
    /// BDF2 passes a part of it on to the velocity over the next few steps.
    pub impulse: [f64; 3],
}

impl Event {
    pub(super) fn new(kind: EventKind, point: Vector) -> Self {
        let (point, normal, impulse) = (point.into(), [0.0; 3], [0.0; 3]);
        Self {
            kind,
            body: None,
            rigid: None,
            joint: None,
            other_body: None,
            collider: None,
            point,
            normal,
            impulse,
        }
    }
}

#[derive(Default)]
pub(super) struct Events {
    queue: VecDeque<Event>,
    /// Some were dropped since the host last took one, and whether it has been told so.
    dropping: Option<bool>,
}

heap!(Events: queue);

impl Events {
    pub fn push(&mut self, event: Event) {
        if self.queue.len() == MAX_EVENTS {
            self.queue.pop_front();
            self.dropping.get_or_insert(false);
        }
        self.queue.push_back(event);
    }

    /// True only once for a host that never polls.
    pub fn has_begun_to_drop(&mut self) -> bool {
        self.dropping.as_mut().is_some_and(|is_told| !std::mem::replace(is_told, true))
    }
}

impl World {
    /// Takes the oldest event that waits. Events wait until they are taken, up to [`MAX_EVENTS`] of them.
    pub fn poll_event(&mut self) -> Option<Event> {
        self.events.dropping = None;
        self.events.queue.pop_front()
    }

    /// How many events wait.
    pub fn event_count(&self) -> usize {
        self.events.queue.len()
    }
}
