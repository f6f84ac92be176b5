//! Rigid bodies
//!
//! A rigid's shapes are colliders that name it. Sinew moves a dynamic one, and the host poses a kinematic one.
//!
//! By default a rigid mirrors a body of the host's own engine. Sinew
//! solves contacts and attachments against its mass, and gives back the impulse. In each fixed step:
//!
//! ```text
//! 1. sinew_rigid_set_state, with the host's state
//! 2. sinew_world_step
//! 3. sinew_rigid_get_info, and the host applies the two impulses to its body
//! 4. the host takes its own step, of the same length and with the same gravity
//! ```
//!
//! Mirror what the body stands on too: those contacts stay the host's, but they tell how hard the body is to
//! push. samples/cpp/bullet_mirror.hpp does all this for Bullet.

use std::mem::MaybeUninit;

use super::geometry::{SinewPose, SinewVec3};
use super::status::SinewStatus;
use super::world::{SinewWorld, change, read};
use crate::capi::arguments::output;
use crate::capi::growable::{self, Growable};
use crate::{Error, Result, RigidDesc, RigidId, RigidImpulse, RigidMass, RigidMotion, RigidState};

/// Names a rigid of one world.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct SinewRigidId {
    /// Opaque. Zero is null.
    pub bits: u64,
}

/// What moves a rigid: one of SINEW_RIGID_* below.
pub type SinewRigidMotion = i32;

/// The host's engine, which is told what the world's own bodies did to it.
pub const SINEW_RIGID_MIRRORED: SinewRigidMotion = 0;
/// The world: gravity, contacts and joints.
pub const SINEW_RIGID_DYNAMIC: SinewRigidMotion = 1;
/// The host, by sinew_rigid_move. Nothing can push it.
pub const SINEW_RIGID_KINEMATIC: SinewRigidMotion = 2;

/// Where a rigid body is and how it moves.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct SinewRigidState {
    /// Places the body's own coordinates, in which its colliders and its centre of mass are given.
    pub pose: SinewPose,
    /// Of the centre of mass, in m/s and in world axes.
    pub velocity: SinewVec3,
    /// In rad/s, in world axes.
    pub spin: SinewVec3,
}

/// How to make a rigid.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct SinewRigidDesc {
    /// Set by sinew_rigid_desc_init.
    pub struct_size: u32,
    /// Default: SINEW_RIGID_MIRRORED.
    pub motion: SinewRigidMotion,
    /// Default: at rest at the origin.
    pub state: SinewRigidState,
    /// In kg, from 1e-9 to 1e15. Colliders with a density replace this and the next two. Default: 1.
    pub mass: f64,
    /// In m, in the body's own coordinates. Default: their origin.
    pub centre_of_mass: SinewVec3,
    /// The tensor about the centre of mass, in kg m^2 and in the body's own axes. It must be symmetric, with
    /// positive principal moments. Default: 1 on the diagonal.
    pub inertia: [[f64; 3]; 3],
    /// How much of the world's gravity it gets, from -1000 to 1000. Default: 1.
    pub gravity_scale: f64,
    /// How fast a dynamic one loses its velocity, in 1/s. Default: 0.
    pub damping: f64,
    /// The same for its spin. Without it a ball rolls for ever. Default: 0.
    pub spin_damping: f64,
}

/// What the last sinew_world_step or sinew_world_advance did to a rigid.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct SinewRigidInfo {
    /// Set by sinew_rigid_get_info.
    pub struct_size: u32,
    /// 1 if it rests among bodies that sleep, and the impulses only keep it there, else 0.
    pub asleep: u32,
    /// What the soft bodies gave it by contacts and attachments, at its centre of mass. In N s, in world axes.
    /// A force is spread over steps, so the impulse fades over a few of them after a contact ends.
    pub linear_impulse: SinewVec3,
    /// The same about its centre of mass. In N m s, in world axes.
    pub angular_impulse: SinewVec3,
    /// Where the step left it. The host's own body ends there too, if nothing else acts on it.
    pub state: SinewRigidState,
    /// Where to draw it: at the time that sinew_body_get_positions has the soft bodies at.
    pub pose: SinewPose,
    /// In kg, from its colliders' densities or else from its descriptor.
    pub mass: f64,
    /// In m, in its own coordinates.
    pub centre_of_mass: SinewVec3,
    /// About that, in kg m^2 and in its own axes.
    pub inertia: [[f64; 3]; 3],
}

/// Fills `desc` with the defaults. `size` is its sizeof.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_rigid_desc_init(desc: *mut SinewRigidDesc, size: u32) -> SinewStatus {
    // SAFETY: by the caller's contract, `size` bytes are writable.
    unsafe { growable::init("desc", desc, size) }
}

/// Adds a rigid with no shape yet, which the world owns.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_rigid_add(
    world: Option<&mut SinewWorld>,
    desc: *const SinewRigidDesc,
    rigid: Option<&mut MaybeUninit<SinewRigidId>>,
) -> SinewStatus {
    change(world, |world| {
        // SAFETY: by the caller's contract, the descriptor is as long as it says.
        let desc = unsafe { growable::read("desc", desc) }?.convert()?;
        output("rigid", rigid, || Ok(SinewRigidId { bits: world.add_rigid(&desc)?.to_bits() }))
    })
}

/// Removes a rigid with its colliders, attachments and joints. Their ids become stale, and an event tells of each
/// joint. A part of a ragdoll is refused.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_rigid_remove(world: Option<&mut SinewWorld>, rigid: SinewRigidId) -> SinewStatus {
    change(world, |world| world.remove_rigid(rigid.into()))
}

/// Tells where the host has a mirror and how it moves, or teleports any other rigid.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_rigid_set_state(
    world: Option<&mut SinewWorld>,
    rigid: SinewRigidId,
    state: SinewRigidState,
) -> SinewStatus {
    change(world, |world| world.set_rigid_state(rigid.into(), &state.into()))
}

/// Changes what moves it. It keeps its velocity, and a kinematic one then stops unless it is moved.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_rigid_set_motion(
    world: Option<&mut SinewWorld>,
    rigid: SinewRigidId,
    motion: SinewRigidMotion,
) -> SinewStatus {
    change(world, |world| world.set_rigid_motion(rigid.into(), self::motion(motion)?))
}

/// Moves a kinematic rigid to `pose` over the next sinew_world_step or sinew_world_advance.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_rigid_move(
    world: Option<&mut SinewWorld>,
    rigid: SinewRigidId,
    pose: SinewPose,
) -> SinewStatus {
    change(world, |world| world.move_rigid(rigid.into(), &pose.into()))
}

/// Gives a dynamic rigid an impulse in N s, at a point in world coordinates.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_rigid_apply_impulse(
    world: Option<&mut SinewWorld>,
    rigid: SinewRigidId,
    impulse: SinewVec3,
    point: SinewVec3,
) -> SinewStatus {
    change(world, |world| world.apply_rigid_impulse(rigid.into(), impulse.into(), point.into()))
}

/// Fills `info`. `size` is its sizeof.
///
/// Threads: reads the world.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_rigid_get_info(
    world: Option<&SinewWorld>,
    rigid: SinewRigidId,
    info: *mut SinewRigidInfo,
    size: u32,
) -> SinewStatus {
    read(world, |world| {
        let RigidImpulse { linear, angular, asleep } = world.rigid_impulse(rigid.into())?;
        let RigidMass { mass, centre_of_mass, inertia } = world.rigid_mass(rigid.into())?;
        let value = SinewRigidInfo {
            pose: world.rigid_pose(rigid.into())?.into(),
            mass,
            centre_of_mass: centre_of_mass.into(),
            inertia,
            struct_size: 0,
            asleep: asleep.into(),
            linear_impulse: linear.into(),
            angular_impulse: angular.into(),
            state: world.rigid_state(rigid.into())?.into(),
        };
        // SAFETY: by the caller's contract, `size` bytes are writable.
        unsafe { growable::write("info", value, info, size) }
    })
}

fn motion(motion: SinewRigidMotion) -> Result<RigidMotion> {
    match motion {
        SINEW_RIGID_MIRRORED => Ok(RigidMotion::Mirrored),
        SINEW_RIGID_DYNAMIC => Ok(RigidMotion::Dynamic),
        SINEW_RIGID_KINEMATIC => Ok(RigidMotion::Kinematic),
        _ => Err(Error::invalid("motion", format_args!("= {motion} is no SinewRigidMotion"))),
    }
}

impl From<SinewRigidId> for RigidId {
    fn from(id: SinewRigidId) -> Self {
        Self::from_bits(id.bits)
    }
}

impl From<RigidState> for SinewRigidState {
    fn from(RigidState { pose, velocity, spin }: RigidState) -> Self {
        Self { pose: pose.into(), velocity: velocity.into(), spin: spin.into() }
    }
}

impl From<SinewRigidState> for RigidState {
    fn from(SinewRigidState { pose, velocity, spin }: SinewRigidState) -> Self {
        Self { pose: pose.into(), velocity: velocity.into(), spin: spin.into() }
    }
}

// SAFETY: it begins with its size and holds only numbers, with no padding.
unsafe impl Growable for SinewRigidInfo {}

// SAFETY: it begins with its size and holds only numbers, with no padding.
unsafe impl Growable for SinewRigidDesc {}

impl Default for SinewRigidDesc {
    fn default() -> Self {
        let RigidDesc { state, mass, centre_of_mass, inertia, gravity_scale, damping, spin_damping, .. } =
            RigidDesc::default();
        let (state, centre_of_mass) = (state.into(), centre_of_mass.into());
        Self {
            struct_size: 0,
            motion: SINEW_RIGID_MIRRORED,
            damping,
            spin_damping,
            state,
            mass,
            centre_of_mass,
            inertia,
            gravity_scale,
        }
    }
}

impl SinewRigidDesc {
    fn convert(self) -> Result<RigidDesc> {
        let Self {
            struct_size: _,
            motion,
            damping,
            spin_damping,
            state,
            mass,
            centre_of_mass,
            inertia,
            gravity_scale,
        } = self;
        let motion = self::motion(motion)?;
        let (state, centre_of_mass) = (state.into(), centre_of_mass.into());
        Ok(RigidDesc { motion, damping, spin_damping, state, mass, centre_of_mass, inertia, gravity_scale })
    }
}
