//! Reading a body

use super::body::SinewBodyId;
use super::geometry::{SinewPose, SinewVec3};
use super::status::SinewStatus;
use super::vectors::SinewVectorBuffer;
use super::world::{SinewWorld, read};
use crate::BodyInfo;
use crate::capi::growable::{self, Growable};

/// A body as a whole, at the end of the last step.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct SinewBodyInfo {
    /// Set by sinew_body_get_info.
    pub struct_size: u32,
    /// How many nodes its mesh has.
    pub node_count: u32,
    /// The rigid part of its motion. It follows the mass of a free body, and the pins of one that they hold.
    pub pose: SinewPose,
    /// In m, in world coordinates.
    pub centre_of_mass: SinewVec3,
    /// Of the centre of mass, in m/s.
    pub velocity: SinewVec3,
    /// In kg.
    pub mass: f64,
    /// How many iterations the last step took.
    pub iterations: u32,
    /// 1 if it is at rest and steps pass it by, else 0.
    pub asleep: u32,
    /// The total that other bodies and colliders put on it, in N. A body that sleeps keeps its last.
    pub contact_force: SinewVec3,
    /// 1 if the last step's iterations ended before their cap. If 0, the shape is the best that they found.
    pub converged: u32,
    /// How many pieces a body that the host added has become, itself among them. A piece has 1.
    pub pieces: u32,
    /// Of a piece that has come off: the body that the host added. Otherwise null.
    pub source: SinewBodyId,
    /// How many modes it uses. It is 0 unless the body is reduced.
    pub modes: u32,
    /// Zero.
    pub reserved: u32,
}

/// Writes the position of every node, in m and in world coordinates. After sinew_world_advance they are
/// interpolated. A node that no element uses moves with the body's pose.
///
/// Threads: reads the world.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_body_get_positions(
    world: Option<&SinewWorld>,
    body: SinewBodyId,
    positions: SinewVectorBuffer,
) -> SinewStatus {
    // SAFETY: by the caller's contract, the buffer has the room that it says.
    read(world, |world| unsafe { positions.write("positions", world.positions(body.into())?) })
}

/// Writes the velocity of every node at the end of the last step, in m/s and in world axes.
///
/// Threads: reads the world.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_body_get_velocities(
    world: Option<&SinewWorld>,
    body: SinewBodyId,
    velocities: SinewVectorBuffer,
) -> SinewStatus {
    // SAFETY: by the caller's contract, the buffer has the room that it says.
    read(world, |world| unsafe { velocities.write("velocities", world.velocities(body.into())?) })
}

/// Fills `info`. `size` is its sizeof.
///
/// Threads: reads the world.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_body_get_info(
    world: Option<&SinewWorld>,
    body: SinewBodyId,
    info: *mut SinewBodyInfo,
    size: u32,
) -> SinewStatus {
    // SAFETY: by the caller's contract, `size` bytes are writable.
    read(world, |world| unsafe { growable::write("info", world.body_info(body.into())?.into(), info, size) })
}

// SAFETY: it begins with its size and holds only numbers, with no padding.
unsafe impl Growable for SinewBodyInfo {}

impl From<BodyInfo> for SinewBodyInfo {
    fn from(info: BodyInfo) -> Self {
        let BodyInfo {
            pose,
            centre_of_mass,
            velocity,
            mass,
            node_count,
            iterations,
            converged,
            asleep,
            contact_force,
            source,
            pieces,
            modes,
        } = info;
        Self {
            struct_size: 0,
            node_count: node_count as u32,
            pose: pose.into(),
            centre_of_mass: centre_of_mass.into(),
            velocity: velocity.into(),
            mass,
            iterations,
            asleep: asleep.into(),
            contact_force: contact_force.into(),
            converged: converged.into(),
            pieces,
            modes,
            reserved: 0,
            source: source.map(Into::into).unwrap_or_default(),
        }
    }
}
