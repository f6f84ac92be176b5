//! Joints
//!
//! A joint holds the rigid `a` to `b`, or to the world, as they stand when it is added. The world must own one of
//! them. docs/rigid.md describes each kind.

use std::mem::MaybeUninit;

use super::geometry::{SinewPose, SinewQuat, SinewVec3};
use super::rigid::SinewRigidId;
use super::status::SinewStatus;
use super::world::{SinewWorld, change, read};
use crate::capi::arguments::{flag, output};
use crate::capi::growable::{self, Growable, check_reserved};
use crate::{Drive, Error, JointDesc, JointId, JointInfo, JointKind, Result};

/// Names a joint of one world.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct SinewJointId {
    /// Opaque. Zero is null.
    pub bits: u64,
}

/// What a joint leaves free: one of SINEW_JOINT_* below.
pub type SinewJointKind = i32;

/// Any turn about the anchor.
pub const SINEW_JOINT_BALL: SinewJointKind = 0;
/// A turn about the axis.
pub const SINEW_JOINT_HINGE: SinewJointKind = 1;
/// A shift along the axis.
pub const SINEW_JOINT_SLIDER: SinewJointKind = 2;
/// Nothing.
pub const SINEW_JOINT_FIXED: SinewJointKind = 3;
/// All but the distance between the two anchors.
pub const SINEW_JOINT_DISTANCE: SinewJointKind = 4;
/// The bend and the twist of a circular arc between the two anchors. It starts with the default drive.
pub const SINEW_JOINT_ROD: SinewJointKind = 5;

/// How to join two rigids. All is in world coordinates.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct SinewJointDesc {
    /// Set by sinew_joint_desc_init.
    pub struct_size: u32,
    /// Default: SINEW_JOINT_BALL.
    pub kind: SinewJointKind,
    /// It must be set.
    pub a: SinewRigidId,
    /// Default: null, for the world.
    pub b: SinewRigidId,
    /// Where it holds `a`. Default: the origin.
    pub anchor: SinewVec3,
    /// Where it holds `b`, with `has_anchor_b`.
    pub anchor_b: SinewVec3,
    /// What `a` twists about or slides along, or the way in which a rod goes into it. Default: zero, for x or a
    /// rod's chord.
    pub axis: SinewVec3,
    /// The middle of a ball's swing, on `b`. Default: zero, for the axis.
    pub axis_b: SinewVec3,
    /// With `has_range`: the least of the twist in rad, or of a slider's shift in m, counted from how they stand.
    /// For a distance joint it is a length.
    pub range_min: f64,
    /// The most of the same.
    pub range_max: f64,
    /// The most that the axis of a ball swings or that a rod bends, in rad. Default: 0, for no limit, or 2.6 for
    /// a rod.
    pub swing: f64,
    /// It breaks after a step whose mean force is greater, in N. Default: infinity.
    pub break_force: f64,
    /// The same for the torque about the anchor, in N m. Default: infinity.
    pub break_torque: f64,
    /// 1 if `anchor_b` is set, which a rod needs. With 0 it is the same place as `anchor`. Default: 0.
    pub has_anchor_b: u32,
    /// 1 if the range is set. With 0 there is no limit, and a distance joint keeps its length. Default: 0.
    pub has_range: u32,
    /// 1 if the two still collide, else 0. Default: 0.
    pub collide: u32,
    /// Must be zero.
    pub reserved: u32,
}

/// A spring and a damper on what a joint leaves free. For a shift, read m for rad and N for N m. The defaults are
/// like a human spine.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct SinewDriveDesc {
    /// Set by sinew_drive_desc_init.
    pub struct_size: u32,
    /// 1 if `position` is set, else 0. Default: 0.
    pub has_position: u32,
    /// In N m/rad. Default: 400.
    pub stiffness: f64,
    /// In N m s/rad. Default: 20.
    pub damping: f64,
    /// The twist of a ball or a rod has this many times both. Default: 1.
    pub twist_share: f64,
    /// In N m, about each axis. Default: infinity.
    pub max_force: f64,
    /// The target of a ball, a rod or a hinge: the rotation of `a` in the coordinates of `b`. Default: all zero,
    /// for as it was made.
    pub rotation: SinewQuat,
    /// The target of a hinge, a slider or a distance joint, in the terms of its range. It wins over `rotation`.
    pub position: f64,
    /// The rate of that which the damper pulls towards. With no stiffness it makes a motor. Default: 0.
    pub speed: f64,
}

/// A joint at the end of the last step.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct SinewJointInfo {
    /// Set by sinew_joint_get_info.
    pub struct_size: u32,
    /// Zero.
    pub reserved: u32,
    /// The mean that it put on `a` over that step, in N and in world axes.
    pub force: SinewVec3,
    /// The same about the anchor, in N m.
    pub torque: SinewVec3,
    /// What its range limits: the twist, the shift or the distance.
    pub position: f64,
    /// In rad.
    pub swing: f64,
    /// How far the anchor on `a` is from where the joint lets it be, in m.
    pub separation: f64,
}

/// Fills `desc` with the defaults. `size` is its sizeof.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_joint_desc_init(desc: *mut SinewJointDesc, size: u32) -> SinewStatus {
    // SAFETY: by the caller's contract, `size` bytes are writable.
    unsafe { growable::init("desc", desc, size) }
}

/// Fills `desc` with the defaults. `size` is its sizeof.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_drive_desc_init(desc: *mut SinewDriveDesc, size: u32) -> SinewStatus {
    // SAFETY: by the caller's contract, `size` bytes are writable.
    unsafe { growable::init("desc", desc, size) }
}

/// Adds a joint, which the world owns.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_joint_add(
    world: Option<&mut SinewWorld>,
    desc: *const SinewJointDesc,
    joint: Option<&mut MaybeUninit<SinewJointId>>,
) -> SinewStatus {
    change(world, |world| {
        // SAFETY: by the caller's contract, the descriptor is as long as it says.
        let desc = unsafe { growable::read("desc", desc) }?;
        let b = (desc.b.bits != 0).then(|| desc.b.into());
        output("joint", joint, || {
            Ok(SinewJointId { bits: world.add_joint(desc.a.into(), b, &desc.convert()?)?.to_bits() })
        })
    })
}

/// Removes a joint, and wakes its rigids.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_joint_remove(world: Option<&mut SinewWorld>, joint: SinewJointId) -> SinewStatus {
    change(world, |world| world.remove_joint(joint.into()))
}

/// Gives a joint another drive. One with no stiffness and no damping is none.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_joint_set_drive(
    world: Option<&mut SinewWorld>,
    joint: SinewJointId,
    desc: *const SinewDriveDesc,
) -> SinewStatus {
    change(world, |world| {
        // SAFETY: by the caller's contract, the descriptor is as long as it says.
        let drive = unsafe { growable::read("desc", desc) }?.convert()?;
        world.set_drive(joint.into(), Some(drive).filter(|own| own.stiffness != 0.0 || own.damping != 0.0))
    })
}

/// Fills `info`. `size` is its sizeof.
///
/// Threads: reads the world.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_joint_get_info(
    world: Option<&SinewWorld>,
    joint: SinewJointId,
    info: *mut SinewJointInfo,
    size: u32,
) -> SinewStatus {
    read(world, |world| {
        let JointInfo { force, torque, position, swing, separation } = world.joint_info(joint.into())?;
        let value = SinewJointInfo {
            struct_size: 0,
            reserved: 0,
            force: force.into(),
            torque: torque.into(),
            position,
            swing,
            separation,
        };
        // SAFETY: by the caller's contract, `size` bytes are writable.
        unsafe { growable::write("info", value, info, size) }
    })
}

/// Gives the frame of a rod at `share` of its way from `b` to `a`, for drawing. Its x is the tangent.
///
/// Threads: reads the world.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_joint_get_rod_pose(
    world: Option<&SinewWorld>,
    joint: SinewJointId,
    share: f64,
    pose: Option<&mut MaybeUninit<SinewPose>>,
) -> SinewStatus {
    read(world, |world| output("pose", pose, || Ok(world.rod_pose(joint.into(), share)?.into())))
}

impl From<SinewJointId> for JointId {
    fn from(id: SinewJointId) -> Self {
        Self::from_bits(id.bits)
    }
}

// SAFETY: it begins with its size and holds only numbers and pointers, with no padding.
unsafe impl Growable for SinewJointDesc {}

// SAFETY: it begins with its size and holds only numbers and pointers, with no padding.
unsafe impl Growable for SinewDriveDesc {}

// SAFETY: it begins with its size and holds only numbers and pointers, with no padding.
unsafe impl Growable for SinewJointInfo {}

impl Default for SinewJointDesc {
    fn default() -> Self {
        let (JointDesc { break_force, break_torque, .. }, null, zero) =
            (JointDesc::default(), SinewRigidId { bits: 0 }, [0.0; 3].into());
        Self {
            struct_size: 0,
            kind: SINEW_JOINT_BALL,
            a: null,
            b: null,
            anchor: zero,
            anchor_b: zero,
            axis: zero,
            axis_b: zero,
            range_min: 0.0,
            range_max: 0.0,
            swing: 0.0,
            break_force,
            break_torque,
            has_anchor_b: 0,
            has_range: 0,
            collide: 0,
            reserved: 0,
        }
    }
}

impl Default for SinewDriveDesc {
    fn default() -> Self {
        let Drive { stiffness, damping, twist_share, max_force, speed, .. } = Drive::default();
        let rotation = SinewQuat { x: 0.0, y: 0.0, z: 0.0, w: 0.0 };
        Self {
            struct_size: 0,
            has_position: 0,
            stiffness,
            damping,
            twist_share,
            max_force,
            rotation,
            position: 0.0,
            speed,
        }
    }
}

/// `None` for zero.
pub(super) fn direction(vector: SinewVec3) -> Option<[f64; 3]> {
    Some(vector.into()).filter(|own| *own != [0.0; 3])
}

impl SinewJointDesc {
    fn convert(self) -> Result<JointDesc> {
        check_reserved(self.reserved)?;
        Ok(JointDesc {
            kind: match self.kind {
                SINEW_JOINT_BALL => JointKind::Ball,
                SINEW_JOINT_HINGE => JointKind::Hinge,
                SINEW_JOINT_SLIDER => JointKind::Slider,
                SINEW_JOINT_FIXED => JointKind::Fixed,
                SINEW_JOINT_DISTANCE => JointKind::Distance,
                SINEW_JOINT_ROD => JointKind::Rod,
                kind => return Err(Error::invalid("kind", format_args!("= {kind} is no SinewJointKind"))),
            },
            anchor: self.anchor.into(),
            anchor_b: flag("has_anchor_b", self.has_anchor_b)?.then(|| self.anchor_b.into()),
            axis: direction(self.axis),
            axis_b: direction(self.axis_b),
            range: flag("has_range", self.has_range)?.then_some([self.range_min, self.range_max]),
            swing: (self.swing != 0.0).then_some(self.swing),
            drive: None,
            break_force: self.break_force,
            break_torque: self.break_torque,
            collide: flag("collide", self.collide)?,
        })
    }
}

impl SinewDriveDesc {
    fn convert(self) -> Result<Drive> {
        let Self {
            stiffness,
            damping,
            twist_share,
            max_force,
            speed,
            rotation: SinewQuat { x, y, z, w },
            ..
        } = self;
        let (rotation, position) = (
            Some([x, y, z, w]).filter(|own| *own != [0.0; 4]),
            flag("has_position", self.has_position)?.then_some(self.position),
        );
        Ok(Drive { stiffness, damping, twist_share, max_force, rotation, position, speed })
    }
}
