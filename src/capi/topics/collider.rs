//! Colliders
//!
//! A collider is a solid that bodies cannot enter, or a trigger that only notices them.

use std::mem::MaybeUninit;

use super::filter::SinewFilter;
use super::geometry::SinewPose;
use super::rigid::SinewRigidId;
use super::shape::SinewShapeDesc;
use super::status::SinewStatus;
use super::world::{SinewWorld, change};
use crate::capi::arguments::{flag, output};
use crate::capi::growable::{self, Growable};
use crate::{ColliderDesc, ColliderId, Result};

/// Names a collider of one world.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct SinewColliderId {
    /// Opaque. Zero is null.
    pub bits: u64,
}

/// How to make a collider from a shape.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct SinewColliderDesc {
    /// Set by sinew_collider_desc_init.
    pub struct_size: u32,
    /// 1 if bodies pass through it and the host hears of that by events, else 0. Default: 0.
    pub trigger: u32,
    /// Places the shape in the world, or on its rigid. Default: neither turned nor moved.
    pub pose: SinewPose,
    /// Coulomb's coefficient, from 0 to 100. A contact uses the geometric mean of its two sides. Default: 0.5.
    pub friction: f64,
    /// Which bodies it meets. Default: on the lowest layer, and it meets all.
    pub filter: SinewFilter,
    /// The rigid that it is a part of, which a plane or a height field cannot be. Default: null, with which
    /// only the host moves it.
    pub rigid: SinewRigidId,
    /// The share of its speed that a rigid bounces off with, from 0 to 1. A contact uses the greater of its two sides.
    /// Default: 0.
    pub restitution: f64,
    /// In kg/m^3. A rigid has the mass of its colliders that have one, if any do. Default: 0.
    pub density: f64,
}

/// Fills `desc` with the defaults. `size` is its sizeof.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_collider_desc_init(desc: *mut SinewColliderDesc, size: u32) -> SinewStatus {
    // SAFETY: by the caller's contract, `size` bytes are writable.
    unsafe { growable::init("desc", desc, size) }
}

/// Adds a collider, which the world owns. The shape's arrays are copied. It wakes the bodies that it touches.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_collider_add(
    world: Option<&mut SinewWorld>,
    shape: *const SinewShapeDesc,
    desc: *const SinewColliderDesc,
    collider: Option<&mut MaybeUninit<SinewColliderId>>,
) -> SinewStatus {
    change(world, |world| {
        output("collider", collider, || {
            // SAFETY: by the caller's contract, the descriptors and their arrays are as long as they say.
            let desc = unsafe { growable::read("desc", desc)?.convert(growable::read("shape", shape)?) }?;
            Ok(SinewColliderId { bits: world.add_collider(&desc)?.to_bits() })
        })
    })
}

/// Removes a collider. The id becomes stale. What rested on it wakes, and its contacts end with events.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_collider_remove(
    world: Option<&mut SinewWorld>,
    collider: SinewColliderId,
) -> SinewStatus {
    change(world, |world| world.remove_collider(collider.into()))
}

/// Moves a collider to `pose` over the next sinew_world_step or sinew_world_advance. Bodies feel the speed of
/// that, in friction too. A part of a rigid is refused.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_collider_move(
    world: Option<&mut SinewWorld>,
    collider: SinewColliderId,
    pose: SinewPose,
) -> SinewStatus {
    change(world, |world| world.move_collider(collider.into(), &pose.into()))
}

/// Puts a collider at `pose` at once, with no speed. Bodies that it lands in come out gently. A part of a
/// rigid is refused.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_collider_teleport(
    world: Option<&mut SinewWorld>,
    collider: SinewColliderId,
    pose: SinewPose,
) -> SinewStatus {
    change(world, |world| world.teleport_collider(collider.into(), &pose.into()))
}

/// Changes which bodies a collider meets.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_collider_set_filter(
    world: Option<&mut SinewWorld>,
    collider: SinewColliderId,
    filter: SinewFilter,
) -> SinewStatus {
    change(world, |world| world.set_collider_filter(collider.into(), filter.into()))
}

impl From<SinewColliderId> for ColliderId {
    fn from(id: SinewColliderId) -> Self {
        Self::from_bits(id.bits)
    }
}

// SAFETY: it begins with its size and holds only numbers, with no padding.
unsafe impl Growable for SinewColliderDesc {}

impl Default for SinewColliderDesc {
    fn default() -> Self {
        let ColliderDesc { shape: _, pose, friction, restitution, density, filter, trigger, rigid: _ } =
            ColliderDesc::default();
        Self {
            struct_size: 0,
            trigger: trigger.into(),
            pose: pose.into(),
            friction,
            filter: filter.into(),
            rigid: SinewRigidId { bits: 0 },
            restitution,
            density,
        }
    }
}

impl SinewColliderDesc {
    /// # Safety
    ///
    /// As [`SinewShapeDesc::convert`].
    unsafe fn convert(self, shape: SinewShapeDesc) -> Result<ColliderDesc> {
        let Self { struct_size: _, trigger, pose, friction, filter, rigid, restitution, density } = self;
        Ok(ColliderDesc {
            trigger: flag("trigger", trigger)?,
            pose: pose.into(),
            friction,
            filter: filter.into(),
            rigid: (rigid.bits != 0).then(|| rigid.into()),
            restitution,
            density,
            // SAFETY: passed on to the caller.
            shape: unsafe { shape.convert() }?,
        })
    }
}
