//! Strain, stress, energy and reactions
//!
//! All are of the end of the last step. These calls allocate, and all but the last cost about a step.

use super::body::SinewBodyId;
use super::status::SinewStatus;
use super::vectors::SinewVectorBuffer;
use super::world::{SinewWorld, read};
use crate::Energy;
use crate::capi::growable::{self, Growable};

/// A body's energy.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct SinewEnergy {
    /// Set by sinew_body_get_energy.
    pub struct_size: u32,
    /// Zero.
    pub reserved: u32,
    /// What its strain stores, in J.
    pub elastic: f64,
    /// Of all its motion, in J.
    pub kinetic: f64,
}

/// Writes the stress in every element, as 6 numbers in Pa and in world axes: xx, yy, zz, xy, yz, zx. Tension
/// is positive. It is force per area at rest, in the material, however little of the element is filled.
///
/// Threads: reads the world.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_body_get_stresses(
    world: Option<&SinewWorld>,
    body: SinewBodyId,
    stresses: SinewVectorBuffer,
) -> SinewStatus {
    // SAFETY: by the caller's contract, the buffer has the room that it says.
    read(world, |world| unsafe { stresses.write("stresses", world.stresses(body.into())?) })
}

/// Writes the strain in every element, as 6 numbers in the order of the stresses. A bar of twice its length
/// has a strain of 1.
///
/// Threads: reads the world.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_body_get_strains(
    world: Option<&SinewWorld>,
    body: SinewBodyId,
    strains: SinewVectorBuffer,
) -> SinewStatus {
    // SAFETY: by the caller's contract, the buffer has the room that it says.
    read(world, |world| unsafe { strains.write("strains", world.strains(body.into())?) })
}

/// Fills `energy`. `size` is its sizeof.
///
/// Threads: reads the world.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_body_get_energy(
    world: Option<&SinewWorld>,
    body: SinewBodyId,
    energy: *mut SinewEnergy,
    size: u32,
) -> SinewStatus {
    read(world, |world| {
        let Energy { elastic, kinetic } = world.energy(body.into())?;
        // SAFETY: by the caller's contract, `size` bytes are writable.
        unsafe {
            growable::write(
                "energy",
                SinewEnergy { struct_size: 0, reserved: 0, elastic, kinetic },
                energy,
                size,
            )
        }
    })
}

/// Writes the force that pins and guides put on every node, in N and in world axes.
///
/// Threads: reads the world.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_body_get_reactions(
    world: Option<&SinewWorld>,
    body: SinewBodyId,
    forces: SinewVectorBuffer,
) -> SinewStatus {
    // SAFETY: by the caller's contract, the buffer has the room that it says.
    read(world, |world| unsafe { forces.write("forces", world.reactions(body.into())?) })
}

// SAFETY: it begins with its size and holds only numbers, with no padding.
unsafe impl Growable for SinewEnergy {}
