//! Time and memory

use super::status::SinewStatus;
use super::world::{SinewWorld, read};
use crate::capi::growable::{self, Growable};
use crate::{Memory, Timings};

/// The wall time of the last sinew_world_step or sinew_world_advance, in s and summed over its steps.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct SinewTimings {
    /// Set by sinew_world_get_timings.
    pub struct_size: u32,
    /// How many steps it took.
    pub steps: u32,
    /// Taking in forces, and moving pins and colliders.
    pub input: f64,
    /// The first guess at each body's motion, with one pass over its elements.
    pub predict: f64,
    /// Finding what is near what, and forming islands.
    pub meet: f64,
    /// Finding contacts and iterating.
    pub solve: f64,
    /// Events, impulses on rigids, and sleep.
    pub report: f64,
    /// The skins' transforms.
    pub skin: f64,
    /// The sum of the stages.
    pub total: f64,
    /// How many parts the steps were cut into, in all: see `max_substeps`.
    pub substeps: u32,
    /// Zero.
    pub reserved: u32,
}

/// The memory that a world holds, in bytes, with the room that it keeps to grow into.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct SinewMemory {
    /// Set by sinew_world_get_memory.
    pub struct_size: u32,
    /// Zero.
    pub reserved: u32,
    /// Each asset that its bodies use, once. Other worlds may share them.
    pub assets: u64,
    /// The bodies' state, and what they step in.
    pub bodies: u64,
    /// The colliders and their shapes.
    pub colliders: u64,
    /// The broad phase, the contacts, and what each thread solves them in.
    pub contacts: u64,
    /// Rigids, attachments, grabs and events.
    pub other: u64,
    /// The sum of all these.
    pub total: u64,
}

/// Fills `timings`. `size` is its sizeof.
///
/// Threads: reads the world.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_world_get_timings(
    world: Option<&SinewWorld>,
    timings: *mut SinewTimings,
    size: u32,
) -> SinewStatus {
    // SAFETY: by the caller's contract, `size` bytes are writable.
    read(world, |world| unsafe { growable::write("timings", world.timings().into(), timings, size) })
}

/// Fills `memory`. `size` is its sizeof. This goes through the whole world, and allocates.
///
/// Threads: reads the world.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_world_get_memory(
    world: Option<&SinewWorld>,
    memory: *mut SinewMemory,
    size: u32,
) -> SinewStatus {
    // SAFETY: by the caller's contract, `size` bytes are writable.
    read(world, |world| unsafe { growable::write("memory", world.memory().into(), memory, size) })
}

// SAFETY: it begins with its size and holds only numbers, with no padding.
unsafe impl Growable for SinewTimings {}
// SAFETY: as above.
unsafe impl Growable for SinewMemory {}

impl From<Timings> for SinewTimings {
    fn from(Timings { steps, substeps, input, predict, meet, solve, report, skin, total }: Timings) -> Self {
        let [input, predict, meet, solve, report, skin, total] =
            [input, predict, meet, solve, report, skin, total].map(|time| time.as_secs_f64());
        Self {
            struct_size: 0,
            reserved: 0,
            steps,
            substeps,
            input,
            predict,
            meet,
            solve,
            report,
            skin,
            total,
        }
    }
}

impl From<Memory> for SinewMemory {
    fn from(Memory { assets, bodies, colliders, contacts, other, total }: Memory) -> Self {
        let [assets, bodies, colliders, contacts, other, total] =
            [assets, bodies, colliders, contacts, other, total].map(|bytes| bytes as u64);
        Self { struct_size: 0, reserved: 0, assets, bodies, colliders, contacts, other, total }
    }
}
