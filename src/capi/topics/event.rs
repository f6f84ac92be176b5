//! Events
//!
//! Steps, cuts and removals queue events, which wait until the host takes them. To take them all:
//!
//! ```c
//! SinewEvent events[64];
//! uint32_t count;
//! while (sinew_world_poll_events(world, events, sizeof *events, 64, &count, NULL) == SINEW_OK && count > 0)
//!     for (uint32_t index = 0; index < count; index++) react_to(&events[index]);
//! ```

use std::mem::MaybeUninit;

use super::body::SinewBodyId;
use super::collider::SinewColliderId;
use super::geometry::SinewVec3;
use super::joint::SinewJointId;
use super::rigid::SinewRigidId;
use super::status::SinewStatus;
use super::world::{SinewWorld, change};
use crate::capi::arguments::Tally;
use crate::capi::growable::{self, Growable};
use crate::{BodyId, ColliderId, Event, EventKind, JointId, RigidId};

/// What happened: a SINEW_EVENT_* constant. Later versions may add kinds, so skip those that are unknown.
pub type SinewEventKind = i32;

/// The two began to press on each other.
pub const SINEW_EVENT_CONTACT_BEGIN: SinewEventKind = 0;
/// They have parted, or one of them was removed.
pub const SINEW_EVENT_CONTACT_END: SinewEventKind = 1;
/// The body came into a trigger.
pub const SINEW_EVENT_TRIGGER_ENTER: SinewEventKind = 2;
/// It has left the trigger, or one of them was removed.
pub const SINEW_EVENT_TRIGGER_EXIT: SinewEventKind = 3;
/// It was torn or cut, or reset after that, and has a new asset with another mesh and skin. Its nodes keep
/// their numbers.
pub const SINEW_EVENT_TORN: SinewEventKind = 4;
/// It is a new body: a piece that has come off `other_body`.
pub const SINEW_EVENT_SPLIT: SinewEventKind = 5;
/// It tears no further, and nor do its pieces, as there would be more than its `max_pieces`.
pub const SINEW_EVENT_TEARING_STOPPED: SinewEventKind = 6;
/// The joint bore more than it could, and is gone.
pub const SINEW_EVENT_JOINT_BROKEN: SinewEventKind = 7;
/// The joint is gone, as one of its rigids was removed.
pub const SINEW_EVENT_JOINT_REMOVED: SinewEventKind = 8;

/// A change between a body and another body or a collider. An id may be stale by the time that it is read.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct SinewEvent {
    /// Set by sinew_world_poll_events.
    pub struct_size: u32,
    /// What happened.
    pub kind: SinewEventKind,
    /// The soft body that it happened to, or null if it was `rigid`.
    pub body: SinewBodyId,
    /// The other side if that is a body, else null. Two bodies get one event between them.
    pub other_body: SinewBodyId,
    /// The other side if that is a collider, else null.
    pub collider: SinewColliderId,
    /// The centre of pressure, in m and in world coordinates. An end repeats the last, a trigger gives the
    /// body's origin, and a tear its middle.
    pub point: SinewVec3,
    /// From the other side into the body, of length one. It is zero for a trigger and a tear.
    pub normal: SinewVec3,
    /// What the body got from the contact in the step that it began, in N s. It is zero for the other kinds.
    pub impulse: SinewVec3,
    /// If `body` is null: the rigid that it happened to, which for a joint is its `a`.
    pub rigid: SinewRigidId,
    /// The joint that is gone, or null.
    pub joint: SinewJointId,
}

/// Takes the oldest events that wait, as many as fit, and writes how many it took to `count`. The rest go on
/// waiting, up to SINEW_MAX_EVENTS of them. Unless `total` is null, it gets how many waited before the call,
/// so a capacity of 0 only counts them. `size` is the sizeof one event, and `capacity` counts events.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_world_poll_events(
    world: Option<&mut SinewWorld>,
    events: *mut SinewEvent,
    size: u32,
    capacity: u32,
    count: Option<&mut MaybeUninit<u32>>,
    total: Option<&mut MaybeUninit<u32>>,
) -> SinewStatus {
    change(world, |world| {
        Tally::new(("events", events), capacity, count, total)?.fill(world.event_count(), |count| {
            let taken = (0..count).map(|_| world.poll_event().expect("an event that was counted").into());
            // SAFETY: by the caller's contract, there is room for `capacity` events of `size` bytes.
            unsafe { growable::write_array("events", taken, events, size) }
        })
    })
}

// SAFETY: it begins with its size and holds only numbers, with no padding.
unsafe impl Growable for SinewEvent {}

impl From<Event> for SinewEvent {
    fn from(Event { kind, body, rigid, joint, other_body, collider, point, normal, impulse }: Event) -> Self {
        Self {
            struct_size: 0,
            kind: match kind {
                EventKind::ContactBegin => SINEW_EVENT_CONTACT_BEGIN,
                EventKind::ContactEnd => SINEW_EVENT_CONTACT_END,
                EventKind::TriggerEnter => SINEW_EVENT_TRIGGER_ENTER,
                EventKind::TriggerExit => SINEW_EVENT_TRIGGER_EXIT,
                EventKind::Torn => SINEW_EVENT_TORN,
                EventKind::Split => SINEW_EVENT_SPLIT,
                EventKind::TearingStopped => SINEW_EVENT_TEARING_STOPPED,
                EventKind::JointBroken => SINEW_EVENT_JOINT_BROKEN,
                EventKind::JointRemoved => SINEW_EVENT_JOINT_REMOVED,
            },
            body: SinewBodyId { bits: body.map_or(0, BodyId::to_bits) },
            rigid: SinewRigidId { bits: rigid.map_or(0, RigidId::to_bits) },
            joint: SinewJointId { bits: joint.map_or(0, JointId::to_bits) },
            other_body: SinewBodyId { bits: other_body.map_or(0, BodyId::to_bits) },
            collider: SinewColliderId { bits: collider.map_or(0, ColliderId::to_bits) },
            point: point.into(),
            normal: normal.into(),
            impulse: impulse.into(),
        }
    }
}
