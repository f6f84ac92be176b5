//! Worlds
//!
//! A world holds bodies and all that acts on them, and steps them together by one fixed step.

use std::ffi::c_void;
use std::mem::MaybeUninit;

use super::geometry::SinewVec3;
use super::hooks::{self, SinewLog, SinewRunJobs};
use super::status::SinewStatus;
use super::vectors::SinewVectors;
use crate::capi::arguments::{array, flag, null, output};
use crate::capi::entry::{PanicLatch, entry};
use crate::capi::growable::{self, Growable};
use crate::limits::MAX_NODES;
use crate::{Result, World, WorldDesc};

/// A world, which its creator owns.
pub struct SinewWorld {
    world: World,
    /// The vectors of the present call, packed as the Rust API takes them.
    scratch: Vec<f64>,
    latch: PanicLatch,
}

/// How to create a world.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct SinewWorldDesc {
    /// Set by sinew_world_desc_init.
    pub struct_size: u32,
    /// How many threads step the bodies, the caller among them. Zero is one per core. Default: 1.
    pub threads: u32,
    /// The fixed step in s, from 1e-6 to 1. Default: 1/60.
    pub step: f64,
    /// In m/s^2, each component within 1e6 of zero. Default: 0, -9.81, 0.
    pub gravity: SinewVec3,
    /// The most steps that one sinew_world_advance takes, from 1 to 1e6. Time past that is dropped. Default: 4.
    pub max_steps: u32,
    /// 1 if bodies that have come to rest stop being stepped until something disturbs them, else 0. Default: 1.
    pub sleep: u32,
    /// Bodies that touch sleep once none of their points has been faster than this for half a second. In m/s.
    /// Default: 0.005.
    pub sleep_speed: f64,
    /// The host's job system. With it, no thread is started, and `threads` is the most jobs at once.
    /// Default: null.
    pub run_jobs: SinewRunJobs,
    /// Handed to `run_jobs`. It may be null.
    pub jobs_context: *mut c_void,
    /// Default: null, with which nothing is logged.
    pub log: SinewLog,
    /// Handed to `log`. It may be null.
    pub log_context: *mut c_void,
    /// Lets the world cut each step into as many as this many parts: 1, 2, 4, 8 or 16. They double after a step
    /// that did not converge, and halve after 30 that did. Each length needs its factors. Default: 1.
    pub max_substeps: u32,
    /// How many parts the world's own rigids take each step in. Each is one pass over their constraints. Default: 8.
    pub rigid_substeps: u32,
    /// With this, the parts are instead as many as fit in so many seconds of computing, so that runs differ.
    /// Default: 0, for none.
    pub step_budget: f64,
}

/// Fills `desc` with the defaults. `size` is its sizeof.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_world_desc_init(desc: *mut SinewWorldDesc, size: u32) -> SinewStatus {
    // SAFETY: by the caller's contract, `size` bytes are writable.
    unsafe { growable::init("desc", desc, size) }
}

/// Creates an empty world and starts its threads. The caller owns `*world` and must destroy it.
///
/// Threads: any.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sinew_world_create(
    desc: *const SinewWorldDesc,
    world: Option<&mut MaybeUninit<*mut SinewWorld>>,
) -> SinewStatus {
    let build = || {
        // SAFETY: by the caller's contract, the descriptor is as long as it says, and its hooks outlast the world.
        let desc = unsafe { growable::read("desc", desc)?.convert() }?;
        Ok(Box::into_raw(SinewWorld::new(&desc)?))
    };
    entry(|| output("world", world, build))
}

/// Destroys a world with all that is in it, and joins its threads. Null is ignored.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_world_destroy(world: Option<Box<SinewWorld>>) {
    entry(|| {
        drop(world);
        Ok(())
    });
}

/// Takes exactly one step. Reads then give the state at its end.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_world_step(world: Option<&mut SinewWorld>) -> SinewStatus {
    change(world, |world| {
        world.step();
        Ok(())
    })
}

/// Lets `elapsed` seconds pass, takes the steps that fall due, and writes how many to `steps` unless that is
/// null. Positions are then read between the last two steps, one step behind the host's time, so that motion
/// is smooth at any frame rate. Zero seconds take no step, which is how to pause.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_world_advance(
    world: Option<&mut SinewWorld>,
    elapsed: f64,
    steps: Option<&mut MaybeUninit<u32>>,
) -> SinewStatus {
    change(world, |world| {
        steps.unwrap_or(&mut MaybeUninit::uninit()).write(world.advance(elapsed)?);
        Ok(())
    })
}

/// Puts reads `fraction` of the way through the last step, from 0 to 1. It is for a host that calls
/// sinew_world_step from its own fixed loop, once for each frame that it draws. From then on, and until a
/// sinew_world_advance, a skin's previous_position is that of the call before.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_world_interpolate(world: Option<&mut SinewWorld>, fraction: f64) -> SinewStatus {
    change(world, |world| world.interpolate(fraction))
}

/// Changes the fixed step, in s. Bodies keep their shape and speed, and wake. Each needs a factor for the new
/// step, and this call builds those that sinew_asset_prepare has not, so it is not for every frame.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_world_set_step(world: Option<&mut SinewWorld>, step: f64) -> SinewStatus {
    change(world, |world| world.set_step(step))
}

/// Sets gravity, in m/s^2.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_world_set_gravity(world: Option<&mut SinewWorld>, gravity: SinewVec3) -> SinewStatus {
    change(world, |world| world.set_gravity(gravity.into()))
}

/// Fills the world with air that moves at `velocity`, in m/s. `density` is in kg/m^3, and air has 1.2. A new
/// world has none, and so no drag. A change wakes every body.
///
/// Threads: changes the world.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_world_set_wind(
    world: Option<&mut SinewWorld>,
    velocity: SinewVec3,
    density: f64,
) -> SinewStatus {
    change(world, |world| world.set_wind(velocity.into(), density))
}

/// Gives how many threads step the bodies, the caller among them.
///
/// Threads: reads the world.
#[unsafe(no_mangle)]
pub extern "C" fn sinew_world_get_threads(
    world: Option<&SinewWorld>,
    threads: Option<&mut MaybeUninit<u32>>,
) -> SinewStatus {
    read(world, |world| output("threads", threads, || Ok(world.threads() as u32)))
}

// SAFETY: it begins with its size and holds only numbers and pointers that may be null, with no padding.
unsafe impl Growable for SinewWorldDesc {}

impl Default for SinewWorldDesc {
    fn default() -> Self {
        let WorldDesc {
            step,
            gravity,
            threads,
            max_steps,
            sleep,
            sleep_speed,
            max_substeps,
            rigid_substeps,
            ..
        } = WorldDesc::default();
        Self {
            struct_size: 0,
            threads: threads as u32,
            step,
            gravity: gravity.into(),
            max_steps,
            sleep: sleep.into(),
            sleep_speed,
            run_jobs: None,
            jobs_context: std::ptr::null_mut(),
            log: None,
            log_context: std::ptr::null_mut(),
            max_substeps,
            rigid_substeps,
            step_budget: 0.0,
        }
    }
}

impl SinewWorldDesc {
    /// # Safety
    ///
    /// Its hooks must keep their contracts for as long as a world that is made from it.
    pub(super) unsafe fn convert(self) -> Result<WorldDesc> {
        let Self { threads, step, gravity, max_steps, sleep, sleep_speed, max_substeps, step_budget, .. } =
            self;
        // SAFETY: passed on to the caller.
        let (jobs, log) = unsafe {
            (hooks::jobs(self.run_jobs, self.jobs_context), hooks::log(self.log, self.log_context))
        };
        Ok(WorldDesc {
            step,
            gravity: gravity.into(),
            threads: threads as usize,
            max_steps,
            sleep: flag("sleep", sleep)?,
            sleep_speed,
            jobs,
            log,
            max_substeps,
            rigid_substeps: self.rigid_substeps,
            step_budget: (step_budget != 0.0).then_some(step_budget),
        })
    }
}

impl SinewWorld {
    fn new(desc: &WorldDesc) -> Result<Box<Self>> {
        Ok(Box::new(Self { world: World::new(desc)?, scratch: Vec::new(), latch: PanicLatch::default() }))
    }
}

// The header lets a world move between threads, and be read by many at once.
const _: () = {
    const fn shareable<T: Send + Sync>() {}
    shareable::<SinewWorld>();
};

/// The entry of a call that only reads a world.
pub(super) fn read(handle: Option<&SinewWorld>, call: impl FnOnce(&World) -> Result<()>) -> SinewStatus {
    let Some(SinewWorld { world, latch, .. }) = handle else { return refuse_null() };
    latch.entry(|| call(world))
}

/// The entry of a call that changes a world.
pub(super) fn change(
    handle: Option<&mut SinewWorld>,
    call: impl FnOnce(&mut World) -> Result<()>,
) -> SinewStatus {
    let Some(SinewWorld { world, latch, .. }) = handle else { return refuse_null() };
    latch.entry(|| call(world))
}

/// The entry of a call that takes up to `limit` vectors of `N` numbers, which are called `parameter`.
///
/// # Safety
///
/// The array must hold as much as its count says.
pub(super) unsafe fn change_by_vectors<const N: usize>(
    handle: Option<&mut SinewWorld>,
    (parameter, vectors): (&'static str, SinewVectors),
    limit: usize,
    call: impl FnOnce(&mut World, &[[f64; N]]) -> Result<()>,
) -> SinewStatus {
    let Some(SinewWorld { world, scratch, latch }) = handle else { return refuse_null() };
    latch.entry(|| {
        scratch.clear();
        // SAFETY: passed on to the caller.
        scratch.extend(unsafe { vectors.read::<N>(parameter, limit) }?.flatten());
        call(world, scratch.as_chunks().0)
    })
}

/// The entry of a call that takes a list of nodes, and a named vector for each.
///
/// # Safety
///
/// Both arrays must hold as much as their counts say.
pub(super) unsafe fn change_nodes(
    handle: Option<&mut SinewWorld>,
    (nodes, node_count): (*const u32, u32),
    vectors: (&'static str, SinewVectors),
    call: impl FnOnce(&mut World, &[u32], &[[f64; 3]]) -> Result<()>,
) -> SinewStatus {
    // SAFETY: passed on to the caller.
    unsafe {
        change_by_vectors(handle, vectors, MAX_NODES, |world, vectors| {
            call(world, node_list(nodes, node_count)?, vectors)
        })
    }
}

/// # Safety
///
/// As [`array`].
pub(super) unsafe fn node_list<'a>(nodes: *const u32, count: u32) -> Result<&'a [u32]> {
    // SAFETY: passed on to the caller.
    unsafe { array("nodes", nodes, count as usize, MAX_NODES) }
}

fn refuse_null() -> SinewStatus {
    entry(|| Err(null("world")))
}

#[cfg(test)]
mod tests {
    use super::super::status::{SINEW_ERROR_PANIC, SINEW_OK};
    use super::*;
    use crate::capi::entry::last_message;

    #[test]
    fn a_world_that_panicked_says_so_can_be_destroyed_and_spares_the_others() {
        let desc = WorldDesc { threads: 2, ..WorldDesc::default() };
        let [mut broken, mut other] = [(); 2].map(|()| SinewWorld::new(&desc).unwrap());
        assert_eq!(change(Some(&mut broken), |world| panic!("lost {}", world.threads())), SINEW_ERROR_PANIC);
        assert!(last_message().ends_with("lost 2"));

        assert_eq!(sinew_world_step(Some(&mut broken)), SINEW_ERROR_PANIC);
        assert_eq!(
            sinew_world_get_threads(Some(&broken), Some(&mut MaybeUninit::uninit())),
            SINEW_ERROR_PANIC
        );
        assert!(last_message().contains("can only be destroyed") && last_message().ends_with("lost 2"));
        sinew_world_destroy(Some(broken));
        assert_eq!(sinew_world_step(Some(&mut other)), SINEW_OK);
    }
}
