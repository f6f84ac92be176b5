//! Ragdolls
//!
//! A ragdoll is a skeleton's rigids and joints. It is animated, limp or driven, as the host last
//! asked. All poses are in world coordinates, and in the order of its bones.

use std::mem::MaybeUninit;

use super::filter::SinewFilter;
use super::geometry::{SinewPose, SinewVec3};
use super::joint::{SinewJointId, direction};
use super::rigid::SinewRigidId;
use super::status::SinewStatus;
use super::world::{SinewWorld, change, read};
use crate::capi::arguments::{array, output, write_out};
use crate::capi::growable::{self, Growable, check_reserved};
use crate::limits::MAX_RAGDOLL_BONES;
use crate::{JointId, Pose, RagdollBone, RagdollDesc, RagdollId, Result, RigidId};

/// Names a ragdoll of one world.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct SinewRagdollId {
    /// Opaque. Zero is null.
    pub bits: u64,
}

/// One bone of a ragdoll's skeleton, at rest.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct SinewRagdollBone {
    /// An earlier bone, or negative for none.
    pub parent: i32,
    /// Must be zero.
    pub reserved: u32,
    /// In the world. Its origin is its joint.
    pub pose: SinewPose,
    /// The other end of its capsule, in its own coordinates.
    pub tip: SinewVec3,
    /// Of its capsule, in m. With zero it has no rigid, and follows its parent.
    pub radius: f64,
    /// The axis of a hinge, in its own coordinates. Zero makes a ball, which twists about the way to its tip.
    pub hinge: SinewVec3,
    /// The least of that turn from rest, in rad.
    pub range_min: f64,
    /// The most of the same.
    pub range_max: f64,
    /// The most that a ball swings from rest, or that the rod which ends here bends, in rad. Zero is 0.8.
    pub swing: f64,
}

/// How to make a ragdoll.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct SinewRagdollDesc {
    /// Set by sinew_ragdoll_desc_init.
    pub struct_size: u32,
    /// Up to SINEW_MAX_RAGDOLL_BONES.
    pub bone_count: u32,
    /// At least one must have a radius.
    pub bones: *const SinewRagdollBone,
    /// The bone at whose origin the spine's rod starts.
    pub rod_base: u32,
    /// The descendant at whose origin it ends. Those between get no rigid. Default: 0, for a jointed spine.
    pub rod_top: u32,
    /// Of each capsule, in kg/m^3. Default: 1000.
    pub density: f64,
    /// Default: 0.5.
    pub friction: f64,
    /// Default: on the lowest layer, and it meets all.
    pub filter: SinewFilter,
    /// How fast a limp joint loses its speed, in 1/s. Default: 1.
    pub damping: f64,
}

/// Fills `desc` with the defaults. `size` is its sizeof.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_ragdoll_desc_init(desc: *mut SinewRagdollDesc, size: u32) -> SinewStatus {
    // SAFETY: by the caller's contract, `size` bytes are writable.
    unsafe { growable::init("desc", desc, size) }
}

/// Adds a limp ragdoll at rest, which the world owns.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_ragdoll_add(
    world: Option<&mut SinewWorld>,
    desc: *const SinewRagdollDesc,
    ragdoll: Option<&mut MaybeUninit<SinewRagdollId>>,
) -> SinewStatus {
    change(world, |world| {
        // SAFETY: by the caller's contract, the descriptor and its bones are as long as it says.
        let desc = unsafe { growable::read("desc", desc)?.convert() }?;
        output("ragdoll", ragdoll, || Ok(SinewRagdollId { bits: world.add_ragdoll(&desc)?.to_bits() }))
    })
}

/// Removes a ragdoll, with the joints and attachments on its rigids.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_ragdoll_remove(
    world: Option<&mut SinewWorld>,
    ragdoll: SinewRagdollId,
) -> SinewStatus {
    change(world, |world| world.remove_ragdoll(ragdoll.into()))
}

/// Takes each bone to its pose over the next sinew_world_step or sinew_world_advance, whatever is in its way. One
/// that was limp or driven jumps there, so blend the animation in from sinew_ragdoll_get_poses.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_ragdoll_animate(
    world: Option<&mut SinewWorld>,
    ragdoll: SinewRagdollId,
    poses: *const SinewPose,
    pose_count: u32,
) -> SinewStatus {
    change(world, |world| {
        // SAFETY: by the caller's contract, there are `pose_count` poses.
        let poses = unsafe { self::poses(poses, pose_count) }?;
        world.animate_ragdoll(ragdoll.into(), poses)
    })
}

/// Lets it go limp, from the pose and with the speed that the last step left it.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_ragdoll_release(
    world: Option<&mut SinewWorld>,
    ragdoll: SinewRagdollId,
) -> SinewStatus {
    change(world, |world| world.release_ragdoll(ragdoll.into()))
}

/// Drives each joint towards the angle that it has in `poses`, as a critically damped spring of `frequency` in Hz.
/// Nothing holds the root up, and bones with no rigid take their places from `poses` too.
/// About 3 is soft, and 10 is firm.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_ragdoll_drive(
    world: Option<&mut SinewWorld>,
    ragdoll: SinewRagdollId,
    poses: *const SinewPose,
    pose_count: u32,
    frequency: f64,
) -> SinewStatus {
    change(world, |world| {
        // SAFETY: by the caller's contract, there are `pose_count` poses.
        let poses = unsafe { self::poses(poses, pose_count) }?;
        world.drive_ragdoll(ragdoll.into(), poses, frequency)
    })
}

/// Writes each bone's pose, at the time that sinew_body_get_positions has the soft bodies at.
///
/// Threads: reads the world.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_ragdoll_get_poses(
    world: Option<&SinewWorld>,
    ragdoll: SinewRagdollId,
    poses: *mut SinewPose,
    capacity: u32,
) -> SinewStatus {
    read(world, |world| {
        let own = world.ragdoll_poses(ragdoll.into())?.map(Into::into);
        // SAFETY: by the caller's contract, there is room for `capacity` poses.
        unsafe { write_out("poses", own, poses, capacity) }
    })
}

/// Gives a bone's rigid, for impulses, joints, further colliders and flesh. It is null if the bone has none.
///
/// Threads: reads the world.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_ragdoll_get_rigid(
    world: Option<&SinewWorld>,
    ragdoll: SinewRagdollId,
    bone: u32,
    rigid: Option<&mut MaybeUninit<SinewRigidId>>,
) -> SinewStatus {
    read(world, |world| {
        output("rigid", rigid, || {
            Ok(SinewRigidId { bits: world.ragdoll_rigid(ragdoll.into(), bone)?.map_or(0, RigidId::to_bits) })
        })
    })
}

/// Gives the joint that holds a bone, to read it. It is null if the bone has none. The rod gets a new id whenever
/// the ragdoll leaves an animation.
///
/// Threads: reads the world.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_ragdoll_get_joint(
    world: Option<&SinewWorld>,
    ragdoll: SinewRagdollId,
    bone: u32,
    joint: Option<&mut MaybeUninit<SinewJointId>>,
) -> SinewStatus {
    read(world, |world| {
        output("joint", joint, || {
            Ok(SinewJointId { bits: world.ragdoll_joint(ragdoll.into(), bone)?.map_or(0, JointId::to_bits) })
        })
    })
}

/// # Safety
///
/// There must be `count` of them.
unsafe fn poses<'a>(poses: *const SinewPose, count: u32) -> Result<&'a [Pose]> {
    const { assert!(size_of::<Pose>() == size_of::<SinewPose>()) };
    // SAFETY: both are the same seven doubles, and the count is the caller's to vouch for.
    unsafe { array("poses", poses.cast(), count as usize, MAX_RAGDOLL_BONES) }
}

impl From<SinewRagdollId> for RagdollId {
    fn from(id: SinewRagdollId) -> Self {
        Self::from_bits(id.bits)
    }
}

// SAFETY: it begins with its size and holds only numbers and pointers, with no padding.
unsafe impl Growable for SinewRagdollDesc {}

impl Default for SinewRagdollDesc {
    fn default() -> Self {
        let RagdollDesc { density, friction, filter, damping, .. } = RagdollDesc::default();
        Self {
            struct_size: 0,
            bone_count: 0,
            bones: std::ptr::null(),
            rod_base: 0,
            rod_top: 0,
            density,
            friction,
            filter: filter.into(),
            damping,
        }
    }
}

impl SinewRagdollDesc {
    /// # Safety
    ///
    /// It must have as many bones as it says.
    unsafe fn convert(self) -> Result<RagdollDesc> {
        let Self { density, friction, filter, damping, rod_base, rod_top, .. } = self;
        // SAFETY: passed on to the caller.
        let bones = unsafe { array("bones", self.bones, self.bone_count as usize, MAX_RAGDOLL_BONES) }?;
        let bone = |own: &SinewRagdollBone| {
            check_reserved(own.reserved)?;
            Ok(RagdollBone {
                parent: own.parent.try_into().ok(),
                pose: own.pose.into(),
                tip: own.tip.into(),
                radius: own.radius,
                hinge: direction(own.hinge),
                range: [own.range_min, own.range_max],
                swing: if own.swing == 0.0 { RagdollBone::default().swing } else { own.swing },
            })
        };
        let (bones, rod) =
            (bones.iter().map(bone).collect::<Result<_>>()?, (rod_top != 0).then_some([rod_base, rod_top]));
        Ok(RagdollDesc { bones, rod, density, friction, filter: filter.into(), damping })
    }
}
