//! Pins
//!
//! A pinned node is exactly where the host puts it, whatever force that takes.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use super::body::SinewBodyId;
use super::geometry::SinewPose;
use super::status::SinewStatus;
use super::vectors::SinewVectors;
use super::world::{SinewWorld, change, change_nodes, node_list};
use crate::capi::arguments::{copy_out, output, utf8};
use crate::capi::entry::entry;
use crate::read_pins;

/// Holds `nodes` where they are. A node that is pinned already stays as it is.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_body_add_pins(
    world: Option<&mut SinewWorld>,
    body: SinewBodyId,
    nodes: *const u32,
    node_count: u32,
) -> SinewStatus {
    // SAFETY: by the caller's contract, the array is as long as its count says.
    change(world, |world| world.add_pins(body.into(), unsafe { node_list(nodes, node_count) }?))
}

/// Puts pinned `nodes` at `positions`, which has one for each entry of `nodes`, in m and in world coordinates.
/// They are read there at once, and drag the body along during the next step or advance. A pin that has gone with a
/// piece of the body is still moved, and removed, by its old number.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_body_move_pins(
    world: Option<&mut SinewWorld>,
    body: SinewBodyId,
    nodes: *const u32,
    node_count: u32,
    positions: SinewVectors,
) -> SinewStatus {
    // SAFETY: by the caller's contract, both arrays are as long as their counts say.
    unsafe {
        change_nodes(world, (nodes, node_count), ("positions", positions), |world, nodes, positions| {
            world.move_pins(body.into(), nodes, positions)
        })
    }
}

/// Moves all the pins that a body was made with, to where they would be if it were at rest at `pose`. The body
/// follows during the next step or advance, and feels the acceleration. For a reduced body the cost is constant.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_body_move_base(
    world: Option<&mut SinewWorld>,
    body: SinewBodyId,
    pose: SinewPose,
) -> SinewStatus {
    change(world, |world| world.move_base(body.into(), &pose.into()))
}

/// Lets pinned `nodes` go. Removing a pin of the SinewBodyDesc moves the body to its asset's factor for no
/// pins, which this call builds if no body has needed it yet.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_body_remove_pins(
    world: Option<&mut SinewWorld>,
    body: SinewBodyId,
    nodes: *const u32,
    node_count: u32,
) -> SinewStatus {
    // SAFETY: by the caller's contract, the array is as long as its count says.
    change(world, |world| world.remove_pins(body.into(), unsafe { node_list(nodes, node_count) }?))
}

/// Reads a Vega .bou file, which numbers nodes from 1. Writes their indices from 0 to the caller's `nodes`,
/// in the file's order, and how many there are to `count`. With null `nodes` and a `capacity` of 0, it only
/// counts them.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_read_pins(
    path: *const c_char,
    nodes: *mut u32,
    capacity: u32,
    count: Option<&mut MaybeUninit<u32>>,
) -> SinewStatus {
    let read = || {
        // SAFETY: by the caller's contract, the path is terminated.
        let pins = read_pins(unsafe { utf8("path", path) }?)?;
        if !nodes.is_null() || capacity > 0 {
            // SAFETY: by the caller's contract, there is room for `capacity` indices.
            unsafe { copy_out("nodes", &pins, nodes, capacity) }?;
        }
        Ok(pins.len() as u32)
    };
    entry(|| output("count", count, read))
}
