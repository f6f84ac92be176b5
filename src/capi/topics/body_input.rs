//! Pushing and placing a body
//!
//! Vectors are in world axes. Forces add up, and act during the next sinew_world_step or sinew_world_advance
//! only, so apply a steady force every frame. Impulses act at once. Both wake a body that sleeps.

use super::body::SinewBodyId;
use super::geometry::{SinewPose, SinewVec3};
use super::status::SinewStatus;
use super::vectors::SinewVectors;
use super::world::{SinewWorld, change, change_nodes};
use crate::capi::arguments::array;
use crate::limits::MAX_ELEMENTS;

/// Adds a force in N, spread over the body by mass.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_body_apply_force(
    world: Option<&mut SinewWorld>,
    body: SinewBodyId,
    force: SinewVec3,
) -> SinewStatus {
    change(world, |world| world.apply_force(body.into(), force.into()))
}

/// Adds a force in N to each of `nodes`. `forces` has one for each entry of `nodes`.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_body_apply_node_forces(
    world: Option<&mut SinewWorld>,
    body: SinewBodyId,
    nodes: *const u32,
    node_count: u32,
    forces: SinewVectors,
) -> SinewStatus {
    // SAFETY: by the caller's contract, both arrays are as long as their counts say.
    unsafe {
        change_nodes(world, (nodes, node_count), ("forces", forces), |world, nodes, forces| {
            world.apply_node_forces(body.into(), nodes, forces)
        })
    }
}

/// Changes the body's momentum by `impulse` in N s, spread by mass.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_body_apply_impulse(
    world: Option<&mut SinewWorld>,
    body: SinewBodyId,
    impulse: SinewVec3,
) -> SinewStatus {
    change(world, |world| world.apply_impulse(body.into(), impulse.into()))
}

/// Changes the momentum of each of `nodes`, in N s. `impulses` has one for each entry of `nodes`.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_body_apply_node_impulses(
    world: Option<&mut SinewWorld>,
    body: SinewBodyId,
    nodes: *const u32,
    node_count: u32,
    impulses: SinewVectors,
) -> SinewStatus {
    // SAFETY: by the caller's contract, both arrays are as long as their counts say.
    unsafe {
        change_nodes(world, (nodes, node_count), ("impulses", impulses), |world, nodes, impulses| {
            world.apply_node_impulses(body.into(), nodes, impulses)
        })
    }
}

/// Moves a body rigidly, with its pins, guides, grabs and bones, so that the pose in its SinewBodyInfo becomes
/// `pose`. It keeps its deformation and the velocity of its centre. Its motion about the centre turns with it.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_body_teleport(
    world: Option<&mut SinewWorld>,
    body: SinewBodyId,
    pose: SinewPose,
) -> SinewStatus {
    change(world, |world| world.teleport(body.into(), &pose.into()))
}

/// Contracts the body's fibres, from 0 for relaxed to 1. `activation_count` is 1, or the count of its mesh's
/// regions for one each.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_body_set_activation(
    world: Option<&mut SinewWorld>,
    body: SinewBodyId,
    activations: *const f64,
    activation_count: u32,
) -> SinewStatus {
    change(world, |world| {
        // SAFETY: by the caller's contract, the array is as long as its count says.
        let activations =
            unsafe { array("activations", activations, activation_count as usize, MAX_ELEMENTS) }?;
        world.set_activation(body.into(), activations)
    })
}

/// Wakes a body, and in the next step all that it touches.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_body_wake(world: Option<&mut SinewWorld>, body: SinewBodyId) -> SinewStatus {
    change(world, |world| world.wake(body.into()))
}

/// Puts a body back as it was added, with the pins and the filter that it had then. Its guides, grabs and
/// attachments are removed, its bones are released, its fibres relax, and its id stays. It loses its dents. If it
/// has torn, it is whole again, with a SINEW_EVENT_TORN, and its pieces are removed. A piece cannot be reset.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_body_reset(world: Option<&mut SinewWorld>, body: SinewBodyId) -> SinewStatus {
    change(world, |world| world.reset(body.into()))
}
