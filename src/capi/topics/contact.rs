//! Contacts

use std::mem::MaybeUninit;

use super::body::SinewBodyId;
use super::collider::SinewColliderId;
use super::geometry::SinewVec3;
use super::status::SinewStatus;
use super::world::{SinewWorld, read};
use crate::capi::arguments::Tally;
use crate::capi::growable::{self, Growable};
use crate::{BodyId, ColliderId, Contact};

/// A point at which something pressed on a body in its last step. Its vectors are in world coordinates.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct SinewContact {
    /// Set by sinew_body_get_contacts.
    pub struct_size: u32,
    /// Zero.
    pub reserved: u32,
    /// The other side if that is a body, else null. It is the body itself where two of its parts meet.
    pub other_body: SinewBodyId,
    /// The other side if that is a collider, else null.
    pub collider: SinewColliderId,
    /// In m.
    pub point: SinewVec3,
    /// From the other side into the body, of length one.
    pub normal: SinewVec3,
    /// On the body, with friction, in N. The forces add up to the contact_force of its SinewBodyInfo.
    pub force: SinewVec3,
}

/// Writes as many of a body's contacts as fit, and how many it wrote to `count`. Unless `total` is null, it gets
/// how many there are. `size` is the sizeof one contact, and `capacity` counts contacts. A body that sleeps
/// keeps its last. This looks at every pair of things that are near each other.
///
/// Threads: reads the world.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_body_get_contacts(
    world: Option<&SinewWorld>,
    body: SinewBodyId,
    contacts: *mut SinewContact,
    size: u32,
    capacity: u32,
    count: Option<&mut MaybeUninit<u32>>,
    total: Option<&mut MaybeUninit<u32>>,
) -> SinewStatus {
    read(world, |world| {
        let found = world.contacts(body.into())?;
        Tally::new(("contacts", contacts), capacity, count, total)?.fill(found.clone().count(), |count| {
            // SAFETY: by the caller's contract, there is room for `capacity` contacts of `size` bytes.
            unsafe { growable::write_array("contacts", found.take(count).map(Into::into), contacts, size) }
        })
    })
}

// SAFETY: it begins with its size and holds only numbers, with no padding.
unsafe impl Growable for SinewContact {}

impl From<Contact> for SinewContact {
    fn from(Contact { other_body, collider, point, normal, force }: Contact) -> Self {
        Self {
            struct_size: 0,
            reserved: 0,
            other_body: SinewBodyId { bits: other_body.map_or(0, BodyId::to_bits) },
            collider: SinewColliderId { bits: collider.map_or(0, ColliderId::to_bits) },
            point: point.into(),
            normal: normal.into(),
            force: force.into(),
        }
    }
}
